use super::*;
use crate::budget::{Budget, Standalone};
use crate::finite::random::Random;

type Test = Box<dyn Fn(&dyn Fn(Lit) -> bool) -> bool>;

const VARIABLES: usize = 11;

fn some_lits(random: &mut Random, count: usize) -> Vec<Lit> {
    let mut lit = |_| Lit::positive(1 + random.below(VARIABLES)).signed(random.below(2) == 0);
    (0..count).map(&mut lit).collect()
}

/// States a constraint of any kind, and gives its meaning.
fn some_constraint(solver: &mut Solver, ladders: &[LadderId], random: &mut Random) -> Test {
    let count = 2 + random.below(3);
    let lits = some_lits(random, count);
    match random.below(5) {
        0 | 1 => {
            solver.add_clause(&lits);
            Box::new(move |holds| lits.iter().any(|&lit| holds(lit)))
        }
        2 => {
            solver.add_at_most_one(&lits);
            Box::new(move |holds| lits.iter().filter(|&&lit| holds(lit)).count() <= 1)
        }
        _ => {
            let stated = Inequality {
                guard: [Lit::TRUE, some_lits(random, 1)[0]][random.below(2)],
                lits: lits
                    .iter()
                    .map(|&lit| (1 + random.below(5) as i64, lit))
                    .collect(),
                ladders: ladders
                    .iter()
                    .map(|&id| ([-2, -1, 1, 3][random.below(4)], id))
                    .collect(),
                bound: random.below(16) as i64,
            };
            solver.add_inequality(stated.clone());
            let copy = |&(factor, id): &(i64, LadderId)| {
                let (values, steps) = solver.ladder(id);
                (factor, values.to_vec(), steps.to_vec())
            };
            let ladders: Vec<_> = stated.ladders.iter().map(copy).collect();
            Box::new(move |holds| {
                let weights = stated
                    .lits
                    .iter()
                    .map(|&(weight, lit)| weight * i64::from(holds(lit)));
                let multiples = ladders.iter().map(|(factor, values, steps)| {
                    factor * values[steps.iter().filter(|&&step| holds(step)).count()]
                });
                !holds(stated.guard) || weights.chain(multiples).sum::<i64>() <= stated.bound
            })
        }
    }
}

#[test]
fn models_are_those_of_brute_force() {
    let (budget, mut totals) = (Budget::new(&Standalone, None), [0; 2]);
    for seed in 0..600 {
        let (mut solver, mut random) = (Solver::new(), Random::new(seed));
        let lits: Vec<Lit> = (0..VARIABLES).map(|_| solver.variable(true)).collect();
        let mut tests: Vec<Test> = Vec::new();
        let ladders = [&lits[..3], &lits[3..6]].map(|steps| {
            for two in steps.windows(2) {
                let (lower, higher) = (two[0], two[1]);
                solver.add_clause(&[lower, !higher]);
                tests.push(Box::new(move |holds| holds(lower) || !holds(higher)));
            }
            solver.add_ladder(vec![-2, 0, 1, 4], steps.to_vec())
        });
        for _ in 0..3 + random.below(12) {
            tests.push(some_constraint(&mut solver, &ladders, &mut random));
        }
        let is_model = |bits: &usize| {
            let holds = |lit: Lit| ((2 * bits + 1) >> lit.variable() & 1 == 1) == lit.is_positive();
            tests.iter().all(|test| test(&holds))
        };
        let expected = (0..1 << VARIABLES).filter(is_model).count();
        let request = Request {
            assumptions: &[],
            order: &[],
            pause_at: u64::MAX,
        };
        let mut found = 0;
        while solver.solve(request, &budget).unwrap() == Outcome::Model {
            assert!(
                tests.iter().all(|test| test(&|lit| solver.is_true(lit))),
                "seed {seed}"
            );
            let other: Vec<Lit> = solver.decisions().map(|lit| !lit).collect();
            solver.add_clause(&other);
            found += 1;
        }
        assert_eq!(found, expected, "seed {seed}");
        totals[usize::from(found > 0)] += 1;
    }
    assert!(totals.iter().all(|&count| count > 50), "{totals:?}");
}
