use super::*;
use Relation::{AtMost, Equal};

fn dense(factors: &[i128], relation: Relation, bound: i128) -> Constraint {
    let terms = factors
        .iter()
        .map(|&factor| IBig::from(factor))
        .enumerate()
        .collect();
    Constraint {
        terms,
        relation,
        bound: bound.into(),
    }
}

fn between(lower: i128, factors: &[i128], upper: i128) -> [Constraint; 2] {
    let negated: Vec<i128> = factors.iter().map(|factor| -factor).collect();
    [
        dense(&negated, AtMost, -lower),
        dense(factors, AtMost, upper),
    ]
}

fn holds(constraint: &Constraint, model: &[IBig]) -> bool {
    let sum: IBig = constraint
        .terms
        .iter()
        .map(|(x, factor)| factor * &model[*x])
        .sum();
    match constraint.relation {
        AtMost => sum <= constraint.bound,
        Equal => sum == constraint.bound,
    }
}

/// The outcomes of the whole procedure and of its complete search alone, with models checked.
fn both_ways(variables: usize, constraints: &[Constraint]) -> [Outcome; 2] {
    let rows = constraints
        .iter()
        .enumerate()
        .map(Row::from_constraint)
        .collect();
    let outcomes = [
        solve(variables, constraints, &mut || true),
        outcome(complete::solve(
            variables,
            rows,
            &mut Pulse::new(&mut || true),
        )),
    ];
    for outcome in &outcomes {
        if let Outcome::Model(model) = outcome {
            assert_eq!(model.len(), variables);
            assert!(
                constraints.iter().all(|c| holds(c, model)),
                "{model:?} breaks {constraints:?}"
            );
        }
    }
    let [first, second] = outcomes.each_ref().map(std::mem::discriminant);
    assert_eq!(first, second, "{constraints:?}");
    outcomes
}

fn decided(variables: usize, constraints: &[Constraint]) -> Outcome {
    let [outcome, _] = both_ways(variables, constraints);
    outcome
}

fn model(values: &[i128]) -> Outcome {
    Outcome::Model(values.iter().map(|&value| value.into()).collect())
}

#[test]
fn values_rest_at_the_bound_nearest_zero() {
    let constraints = [
        between(3, &[1], 9),
        between(-9, &[0, 2], -3),
        between(-5, &[0, 0, 1], 5),
    ];
    assert_eq!(
        decided(4, constraints.as_flattened()),
        model(&[3, -2, 0, 0])
    );
}

#[test]
fn terms_may_be_untidy() {
    let terms = [(1, 2), (0, 0), (2, 5), (1, 1), (2, -5)].map(|(x, factor)| (x, factor.into()));
    let untidy = Constraint {
        terms: terms.to_vec(),
        relation: Equal,
        bound: 6.into(),
    };
    assert_eq!(
        decided(3, &[untidy, dense(&[], AtMost, 0)]),
        model(&[0, 2, 0])
    );
    let constants = [dense(&[], Equal, 0), dense(&[], Equal, 1)];
    assert_eq!(decided(0, &constants), Outcome::Conflict(vec![1]));
}

#[test]
fn a_conflict_leaves_out_what_it_does_not_need() {
    let constraints = [
        dense(&[1, -1, 0], AtMost, -1),
        dense(&[1, 1, 1], AtMost, 100),
        dense(&[0, 1, -1], AtMost, -1),
        dense(&[-1, 0, 1], AtMost, 1),
    ];
    assert_eq!(decided(3, &constraints), Outcome::Conflict(vec![0, 2, 3]));
}

#[test]
fn unbounded_problems_without_integer_points_end() {
    assert_eq!(
        decided(2, &[dense(&[2, 2], Equal, 1)]),
        Outcome::Conflict(vec![0])
    );
    assert_eq!(
        decided(2, &between(1, &[3, -3], 2)),
        Outcome::Conflict(vec![0, 1])
    );
    let odd_and_even = [dense(&[1, -2, 0], Equal, 0), dense(&[1, 0, -2], Equal, 1)];
    assert_eq!(decided(3, &odd_and_even), Outcome::Conflict(vec![0, 1]));
    // Pugh's parallelogram, drawn out along a third direction.
    let prism = [
        between(27, &[11, 13, -24], 45),
        between(-10, &[7, -9, 2], 4),
    ];
    assert_eq!(
        decided(3, prism.as_flattened()),
        Outcome::Conflict(vec![0, 1, 2, 3])
    );
}

#[test]
fn a_thin_cone_has_a_far_point() {
    let cone = [
        dense(&[1_000_000, -1_000_001], AtMost, -1),
        dense(&[-1_000_001, 1_000_002], AtMost, -1),
    ];
    assert!(matches!(decided(2, &cone), Outcome::Model(_)));
}

#[test]
fn large_coefficients_do_not_mean_long_searches() {
    let residue = between(1, &[6_364_136_223_846_793_005, -(1 << 64)], 1 << 24);
    let within = |limit| [residue.clone(), between(1, &[1], limit)].concat();
    assert!(matches!(decided(2, &within(1 << 30)), Outcome::Conflict(_)));
    assert!(matches!(decided(2, &within(1 << 50)), Outcome::Model(_)));
}

#[test]
fn words_overflow_into_big_numbers() {
    let least = i128::from(i64::MIN);
    let chain = [
        dense(&[least], Equal, least * 4),
        dense(&[least, 1], Equal, least),
    ];
    assert_eq!(decided(2, &chain), model(&[4, -3 * least]));
}

#[test]
fn an_interruption_is_obeyed_wherever_it_comes() {
    let prism = [
        between(27, &[11, 13, -24], 45),
        between(-10, &[7, -9, 2], 4),
    ];
    for allowed in 0.. {
        let mut calls = 0;
        let outcome = solve(3, prism.as_flattened(), &mut || {
            calls += 1;
            calls <= allowed
        });
        if outcome != Outcome::Interrupted {
            assert!(calls == allowed && allowed > 0);
            break;
        }
        assert_eq!(calls, allowed + 1);
    }
}

struct Random(u64);

impl Random {
    fn within(&mut self, limit: i128) -> i128 {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        i128::from(self.0 >> 33) % (2 * limit + 1) - limit
    }

    /// Thin slabs, equalities and half-spaces, so that most problems need integer reasoning.
    fn problem(&mut self, variables: usize) -> Vec<Constraint> {
        let size = 6 + self.within(4);
        let mut constraints = Vec::new();
        for _ in 0..3 + self.within(2) {
            let factors: Vec<i128> = (0..variables).map(|_| self.within(size)).collect();
            let bound = self.within(12);
            match self.within(2) {
                0 => constraints.push(dense(&factors, Equal, bound)),
                1 | 2 => constraints.extend(between(bound, &factors, bound + 3 + self.within(2))),
                _ => constraints.push(dense(&factors, AtMost, bound)),
            }
        }
        constraints
    }
}

fn has_small_solution(variables: usize, constraints: &[&Constraint]) -> bool {
    const SIDE: usize = 9;
    (0..SIDE.pow(variables as u32)).any(|code| {
        let coordinate = |x| IBig::from(code / SIDE.pow(x as u32) % SIDE) - IBig::from(SIDE / 2);
        let point: Vec<IBig> = (0..variables).map(coordinate).collect();
        constraints
            .iter()
            .all(|constraint| holds(constraint, &point))
    })
}

#[test]
fn random_problems_agree_with_brute_force() {
    let mut random = Random(1);
    let mut conflicts = 0;
    for round in 0..1500 {
        let variables = 1 + round % 3;
        let constraints = random.problem(variables);
        for outcome in both_ways(variables, &constraints) {
            if let Outcome::Conflict(used) = outcome {
                conflicts += 1;
                let core: Vec<&Constraint> =
                    used.iter().map(|&index| &constraints[index]).collect();
                assert!(
                    !has_small_solution(variables, &core),
                    "{used:?} of {constraints:?}"
                );
            }
        }
    }
    assert!(
        (500..2500).contains(&conflicts),
        "{conflicts} conflicts: the mix is one-sided"
    );
}

#[test]
fn a_planted_solution_is_never_refuted() {
    let mut random = Random(2);
    for round in 0..600 {
        let variables = 2 + round % 7;
        let point: Vec<IBig> = (0..variables)
            .map(|_| random.within(1_000_000).into())
            .collect();
        let mut constraints = random.problem(variables);
        for constraint in &mut constraints {
            let slack = if constraint.relation == Equal {
                0
            } else {
                1 + random.within(1)
            };
            let sum: IBig = constraint
                .terms
                .iter()
                .map(|(x, factor)| factor * &point[*x])
                .sum();
            constraint.bound = sum + slack;
        }
        assert!(
            matches!(decided(variables, &constraints), Outcome::Model(_)),
            "{constraints:?}"
        );
    }
}
