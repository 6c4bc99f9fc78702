//! Random goals in which every variable has a small domain, so that brute force finds all solutions.

use std::collections::BTreeSet;

use super::evaluate::{Evaluator, Truth};
use super::generate::Generator;
use super::parse::parse;
use super::random::Random;
use super::solver::{Engine, Labels, Solver, Trouble};
use super::tree::{Sort, Tree, app, conjunction};
use super::value::Value;

const MAX_ASSIGNMENTS: usize = 1500;

/// Ways to bound a variable `Q` of each sort, each with the values that it leaves.
const DOMAINS: [&[(&str, &str)]; 4] = [
    &[
        ("Q in {a,b}", "[a,b]"),
        ("Q in {a,b,c,0,1}", "[a,b,c,0,1]"),
        ("Q in int(0,2)", "[0,1,2]"),
        ("Q in cp({a,0},{a,b})", "[[a,a],[a,b],[0,a],[0,b]]"),
        (
            "Q in {a,1,{},{a},[a,b],f(a),[a],\"a\"}",
            "[a,1,{},{a},[a,b],f(a),[a],\"a\"]",
        ),
        ("subset(Q,{a,b})", "[{},{a},{b},{a,b}]"),
        ("Q = a or Q = [b,1] or Q in int(1,2)", "[a,[b,1],1,2]"),
    ],
    &[
        ("Q in int(0,2)", "[0,1,2]"),
        ("Q in int(-2,3)", "[-2,-1,0,1,2,3]"),
        ("Q in {-3,0,2,7}", "[-3,0,2,7]"),
        ("Q in {1,2,a}", "[1,2,a]"),
        ("Q > -2 & 2*Q < 5", "[-1,0,1,2]"),
        (
            "Q in int(-3000,3000) & Q mod 1499 =:= 1",
            "[-2997,-1498,1,1500,2999]",
        ),
        ("Q in int(-90,90) & Q mod 45 =:= 2", "[-88,-43,2,47]"),
    ],
    &[
        ("subset(Q,{a,b})", "[{},{a},{b},{a,b}]"),
        (
            "subset(Q,int(0,2))",
            "[{},{0},{1},{2},{0,1},{0,2},{1,2},{0,1,2}]",
        ),
        (
            "subset(Q,{a,1,{}})",
            "[{},{a},{1},{{}},{a,1},{a,{}},{1,{}},{a,1,{}}]",
        ),
        (
            "Q in {{},{a},{0,1},{-1,2},{{a}},a}",
            "[{},{a},{0,1},{-1,2},{{a}},a]",
        ),
        ("sum(Q,2)", "[{2},{0,2}]"),
        (
            "set(Q) & foreach(W in Q, W in {b,c} or W = 1) & size(Q,2)",
            "[{b,c},{b,1},{c,1}]",
        ),
    ],
    &[
        (
            "subset(Q,{[a,a],[a,b],[b,a]})",
            "[{},{[a,a]},{[a,b]},{[b,a]},{[a,a],[a,b]},{[a,a],[b,a]},{[a,b],[b,a]},{[a,a],[a,b],[b,a]}]",
        ),
        (
            "subset(Q,{[0,1],[1,1],a})",
            "[{},{[0,1]},{[1,1]},{a},{[0,1],[1,1]},{[0,1],a},{[1,1],a},{[0,1],[1,1],a}]",
        ),
        (
            "pfun(Q) & dom(Q,{a,b}) & rres(Q,{a,0},Q) & subset(Q,cp({a,b},{a,b,0}))",
            "[{[a,a],[b,a]},{[a,a],[b,0]},{[a,0],[b,a]},{[a,0],[b,0]}]",
        ),
        (
            "dom(Q,{a,b}) & foreach(W in {a,b}, exists([J], applyTo(Q,W,J) & J in int(0,1)))",
            "[{[a,0],[b,0]},{[a,0],[b,1]},{[a,1],[b,0]},{[a,1],[b,1]}]",
        ),
        (
            "pfun(Q) & subset(Q,cp({0},int(0,2)))",
            "[{},{[0,0]},{[0,1]},{[0,2]}]",
        ),
        (
            "Q in {{},{[a,b]},{[0,1],[1,2]},{[a,1],[b,1],[b,2]},{a}}",
            "[{},{[a,b]},{[0,1],[1,2]},{[a,1],[b,1],[b,2]},{a}]",
        ),
    ],
];

type Solution = Vec<Value>;

#[derive(Debug, Default)]
pub struct Tally {
    pub unsatisfiable: usize,
    pub satisfiable: usize,
    pub solutions: usize,
    pub optimised: usize,
    /// Beyond the evaluator, or a divisor of zero.
    pub unjudged: usize,
    /// A local variable had no bound, so the labelling was refused or unfinished.
    pub unlabelled: usize,
}

pub struct Bounded {
    pub goal: Tree,
    free: Vec<usize>,
    domains: Vec<Vec<Value>>,
}

fn value(tree: &Tree) -> Value {
    Evaluator::default().value(tree).expect("a ground term")
}

impl Bounded {
    pub fn random(random: &mut Random) -> Bounded {
        let mut generator = Generator::new(Random(random.below(usize::MAX) as u64));
        let (mut parts, mut free, mut domains) = (Vec::new(), Vec::new(), Vec::<Vec<Value>>::new());
        for _ in 0..1 + random.below(3) {
            let conjunct = generator.conjunct();
            let mut new = conjunct.free_variables();
            new.retain(|x| !free.contains(x));
            let chosen: Vec<_> = new
                .iter()
                .map(|&x| *random.pick(DOMAINS[Sort::of(x) as usize]))
                .collect();
            let values: Vec<Vec<Value>> = chosen
                .iter()
                .map(|(_, values)| parse(values).one_or_many().into_iter().map(value).collect())
                .collect();
            if domains
                .iter()
                .chain(&values)
                .map(Vec::len)
                .product::<usize>()
                > MAX_ASSIGNMENTS
            {
                continue;
            }
            for (&x, (bound, _)) in new.iter().zip(chosen) {
                let bound = parse(bound);
                let own = bound.free_variables()[0];
                parts.push(bound.substitute(&|y| {
                    if y == own {
                        Tree::Var(x)
                    } else {
                        Sort::Element.variable(5 + y % 2)
                    }
                }));
            }
            parts.push(conjunct);
            free.extend(new);
            domains.extend(values);
        }
        random.shuffle(&mut parts);
        Bounded {
            goal: conjunction(parts),
            free,
            domains,
        }
    }

    /// False if the evaluator cannot tell of some assignment.
    fn solve(
        &self,
        values: &mut Evaluator,
        chosen: &mut Solution,
        found: &mut BTreeSet<Solution>,
    ) -> bool {
        let Some(domain) = self.domains.get(chosen.len()) else {
            let truth = values.holds(&self.goal);
            found.extend((truth == Truth::True).then(|| chosen.clone()));
            return truth != Truth::Unknown;
        };
        domain.iter().all(|value| {
            chosen.push(value.clone());
            let judged = values.assuming(self.free[chosen.len() - 1], value, |values| {
                self.solve(values, chosen, found)
            });
            chosen.pop();
            judged
        })
    }

    /// What the solver gets wrong, if anything.
    pub fn check(&self, random: &mut Random, tally: &mut Tally) -> Result<(), String> {
        let mut expected = BTreeSet::new();
        if !self.solve(&mut Evaluator::default(), &mut Vec::new(), &mut expected) {
            tally.unjudged += 1;
            return Ok(());
        }
        let solver = |engine, solver_mode| Solver {
            engine,
            solver_mode,
            groundsol: false,
            polls: 5000,
        };
        for engine in [Engine::All, Engine::Finite] {
            match solver(engine, false).satisfiable(&self.goal) {
                Ok(holds) if holds != expected.is_empty() => {}
                Err(Trouble::ZeroDivisor) => {
                    tally.unjudged += 1;
                    return Ok(());
                }
                other => {
                    return Err(format!(
                        "{engine:?} says {other:?} of {} solutions",
                        expected.len()
                    ));
                }
            }
        }
        *(if expected.is_empty() {
            &mut tally.unsatisfiable
        } else {
            &mut tally.satisfiable
        }) += 1;
        tally.solutions += expected.len();
        self.check_answers(solver(Engine::Finite, random.percent(50)), &expected)?;
        self.check_labels(solver(Engine::All, false), &expected, random, tally)
    }

    /// Under [`Engine::Finite`], the search hands over at its first choice.
    fn check_answers(&self, solver: Solver, expected: &BTreeSet<Solution>) -> Result<(), String> {
        let answers = match solver.answers(&self.goal, 2 * MAX_ASSIGNMENTS) {
            Ok(answers) if answers.complete => answers.found,
            Ok(_) | Err(Trouble::ZeroDivisor) => return Ok(()),
            Err(trouble) => return Err(format!("{trouble:?} from {solver:?}")),
        };
        let (mut found, mut all_ground) = (BTreeSet::new(), true);
        for answer in &answers {
            let of = |x: &usize| {
                answer
                    .bindings
                    .iter()
                    .find(|(own, _)| own == x)
                    .map(|(_, tree)| tree)
            };
            match self
                .free
                .iter()
                .map(|x| Evaluator::default().value(of(x)?).ok())
                .collect()
            {
                Some(solution) if answer.certain => _ = found.insert(solution),
                _ => all_ground = false,
            }
        }
        match found.is_subset(expected)
            && (!all_ground || (found == *expected && found.len() == answers.len()))
        {
            true => Ok(()),
            false => Err(format!(
                "{solver:?} gives {} answers for {} solutions",
                answers.len(),
                expected.len()
            )),
        }
    }

    fn check_labels(
        &self,
        solver: Solver,
        expected: &BTreeSet<Solution>,
        random: &mut Random,
        tally: &mut Tally,
    ) -> Result<(), String> {
        let mut places: Vec<usize> = (0..self.free.len())
            .filter(|_| random.percent(75))
            .collect();
        random.shuffle(&mut places);
        let expected: BTreeSet<Solution> = expected
            .iter()
            .map(|all| places.iter().map(|&at| all[at].clone()).collect())
            .collect();
        let is_cost = |at: &usize| {
            self.domains[places[*at]]
                .iter()
                .all(|value| value.integer().is_some())
        };
        let costs: Vec<usize> = (0..places.len())
            .filter(is_cost)
            .filter(|_| random.percent(50))
            .collect();
        let vars: Vec<usize> = places.iter().map(|&at| self.free[at]).collect();
        let seed = random.percent(30).then(|| random.below(100) as u64);
        let asked = format!(
            "labelling {} by {costs:?}, seed {seed:?}",
            app("f", vars.iter().map(|&x| Tree::Var(x)).collect::<Vec<_>>())
        );
        let Labels {
            better,
            answers,
            count,
        } = match solver.labels(
            &self.goal,
            &vars,
            &costs.iter().map(|&at| vars[at]).collect::<Vec<_>>(),
            seed,
        ) {
            Ok(Some(labels)) => labels,
            Ok(None) | Err(Trouble::Unfinished | Trouble::ZeroDivisor) => {
                tally.unlabelled += 1;
                return Ok(());
            }
            Err(trouble) => return Err(format!("{trouble:?} in {asked}")),
        };
        let [better, answers] = [better, answers].map(|rows| {
            rows.iter()
                .map(|row| row.iter().map(value).collect())
                .collect::<Vec<Solution>>()
        });
        let cost = |solution: &Solution| {
            costs
                .iter()
                .map(|&at| solution[at].integer())
                .collect::<Vec<_>>()
        };
        let improves = better.windows(2).all(|two| cost(&two[1]) < cost(&two[0]))
            && better.iter().all(|solution| expected.contains(solution))
            && (costs.is_empty() || better.last().map(cost) == answers.first().map(cost));
        tally.optimised += usize::from(!better.is_empty());
        match answers.iter().cloned().collect::<BTreeSet<_>>() == expected
            && [answers.len(), count] == [expected.len(); 2]
        {
            true if answers.is_sorted_by_key(cost) && improves => Ok(()),
            true => Err(format!("the order is wrong in {asked}")),
            false => Err(format!(
                "{} answers and a count of {count} for {} in {asked}",
                answers.len(),
                expected.len()
            )),
        }
    }
}
