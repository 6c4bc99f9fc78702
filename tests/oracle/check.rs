//! What must hold of the solver on one goal.

use super::brute::BruteForce;
use super::evaluate::{Evaluator, Truth};
use super::random::Random;
use super::solver::{Answer, Engine, Outcome, Solver, Trouble};
use super::tree::{Tree, app, conjunction};
use super::variants::Variants;

pub struct Fault {
    /// What shrinking must preserve.
    pub kind: String,
    pub detail: String,
}

type Checked<T = ()> = Result<T, Fault>;

fn fault<T>(kind: impl Into<String>, detail: String) -> Checked<T> {
    Err(Fault {
        kind: kind.into(),
        detail,
    })
}

/// `None` if the solver gave up, as it may.
fn finished<T>(outcome: Outcome<T>, goal: &Tree) -> Checked<Option<T>> {
    match outcome {
        Ok(result) => Ok(Some(result)),
        Err(Trouble::Unfinished | Trouble::ZeroDivisor) => Ok(None),
        Err(Trouble::RejectedWitness) => fault("rejected witness", format!("on {goal}")),
        Err(Trouble::Error(error)) => fault(format!("error {error}"), format!("on {goal}")),
        Err(Trouble::Panic(text)) => fault(format!("panic {text}"), format!("on {goal}")),
    }
}

/// As users run it.
pub const DEFAULT: Solver = Solver {
    engine: Engine::All,
    solver_mode: false,
    groundsol: false,
    polls: 500,
};
const BRIEF: Solver = Solver {
    polls: 20,
    ..DEFAULT
};
const WITNESS: Solver = Solver {
    groundsol: true,
    ..BRIEF
};
const MOST_ANSWERS: usize = 24;

/// How much was really compared, so that a run in which the checks are idle can be told.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    pub satisfiable: usize,
    pub unsatisfiable: usize,
    pub zero_divisors: usize,
    pub undecided: usize,
    pub solved_by_brute_force: usize,
    pub witnesses_confirmed: usize,
    pub answer_instances_confirmed: usize,
    pub solutions_covered: usize,
    pub variants_agreeing: usize,
}

pub struct Checker {
    pub brute: BruteForce,
    variants: Variants,
    pub counts: Counts,
}

impl Checker {
    pub fn new() -> Self {
        Self {
            brute: BruteForce::new(),
            variants: Variants::new(),
            counts: Counts::default(),
        }
    }

    /// Returns the verdict. `hint` is tried as a solution; `seed` fixes every random choice.
    pub fn check(&mut self, goal: &Tree, hint: &Evaluator, seed: u64) -> Checked<Outcome<bool>> {
        self.brute.random = Random(seed);
        let verdict = DEFAULT.satisfiable(goal);
        let mut agreed =
            finished(verdict.clone(), goal)?.map(|holds| (holds, "all engines".to_string()));
        *match verdict {
            Ok(true) => &mut self.counts.satisfiable,
            Ok(false) => &mut self.counts.unsatisfiable,
            Err(Trouble::ZeroDivisor) => &mut self.counts.zero_divisors,
            Err(_) => &mut self.counts.undecided,
        } += 1;

        let solutions = self.solutions(goal, hint, verdict == Ok(true))?;
        if let Some(solution) = solutions.first() {
            let source = format!("brute force ({})", assignment(goal, solution));
            agree(&mut agreed, true, "brute force", source)?;
        }
        for engine in [Engine::Rewriting, Engine::Deciding, Engine::Finite] {
            if let Some(holds) = finished(Solver { engine, ..BRIEF }.satisfiable(goal), goal)? {
                agree(
                    &mut agreed,
                    holds,
                    &format!("{engine:?}"),
                    format!("{engine:?}"),
                )?;
            }
        }
        let mut random = Random(seed);
        let reordered = Some(Variants::reordered(goal, &mut random));
        for variant in [reordered, self.variants.expanded(goal, &mut random)]
            .into_iter()
            .flatten()
        {
            if let Some(holds) = finished(BRIEF.satisfiable(&variant), &variant)? {
                agree(
                    &mut agreed,
                    holds,
                    "a variant",
                    format!("the variant {variant}"),
                )?;
                self.counts.variants_agreeing += 1;
            }
        }
        let engine = *random.pick(&[Engine::All, Engine::Finite, Engine::Rewriting]);
        let solver_mode = random.percent(50);
        let groundsol = engine != Engine::Rewriting && random.percent(20);
        if let Some(holds) = self.check_answers(
            goal,
            Solver {
                engine,
                solver_mode,
                groundsol,
                ..BRIEF
            },
            &solutions,
        )? {
            agree(
                &mut agreed,
                holds,
                "the answers",
                format!("the answers of {engine:?}, solver mode {solver_mode}"),
            )?;
        }
        Ok(verdict)
    }

    /// Solutions that the evaluator confirms: the hint, those of brute force, and the solver's witness.
    fn solutions(
        &mut self,
        goal: &Tree,
        hint: &Evaluator,
        said_satisfiable: bool,
    ) -> Checked<Vec<Evaluator>> {
        let free = goal.free_variables();
        let steps = if said_satisfiable { 180 } else { 900 };
        let mut found = self
            .brute
            .solutions(goal, &free, &Evaluator::default(), 3, steps);
        found.extend(self.brute.solutions(goal, &free, hint, 1, 6));
        self.counts.solved_by_brute_force += usize::from(!found.is_empty());
        if said_satisfiable && let Some(mut witness) = witness(goal)? {
            match witness.holds(goal) {
                Truth::False => return fault("false witness", assignment(goal, &witness)),
                Truth::Unknown => {}
                Truth::True => {
                    self.counts.witnesses_confirmed += 1;
                    found.push(witness);
                }
            }
        }
        Ok(found)
    }

    /// Returns whether the answers show the goal satisfiable, if they tell.
    fn check_answers(
        &mut self,
        goal: &Tree,
        solver: Solver,
        solutions: &[Evaluator],
    ) -> Checked<Option<bool>> {
        let Some(answers) = finished(solver.answers(goal, MOST_ANSWERS), goal)? else {
            return Ok(None);
        };
        let mode = format!("{solver:?}");
        let mut ground = Vec::new();
        for (place, answer) in answers.found.iter().enumerate() {
            if solver.groundsol && answer.certain {
                check_ground(goal, answer)?;
            }
            if let Some(values) = answer.instance(&mut Evaluator::default()) {
                if ground.contains(&values) && answer.constraints.conjuncts().is_empty() {
                    return fault(
                        "ground answer repeated",
                        format!("{} ({mode})", answer.formula()),
                    );
                }
                ground.push(values);
            }
            if place < 2 || self.brute.random.percent(20) {
                self.check_truth(goal, answer, &mode)?;
            }
        }
        for solution in solutions
            .iter()
            .filter(|_| answers.complete && !solver.groundsol)
        {
            match covers(&answers.found, solution)? {
                Truth::False => {
                    return fault(
                        "solution lost",
                        format!("{} ({mode})", assignment(goal, solution)),
                    );
                }
                covered => self.counts.solutions_covered += usize::from(covered == Truth::True),
            }
        }
        let certain = answers.found.iter().any(|answer| answer.certain);
        Ok((certain || answers.complete && answers.found.is_empty()).then_some(certain))
    }

    /// An answer must imply the goal, and have a solution if it claims to.
    fn check_truth(&mut self, goal: &Tree, answer: &Answer, mode: &str) -> Checked {
        let formula = answer.formula();
        let variables = formula.free_variables();
        let mut instances =
            self.brute
                .solutions(&formula, &variables, &Evaluator::default(), 3, 120);
        if instances.is_empty() && answer.certain {
            if finished(BRIEF.satisfiable(&formula), &formula)? == Some(false) {
                return fault("unsatisfiable answer", format!("{formula} ({mode})"));
            }
            let mut found = witness(&formula)?;
            instances.extend(found.take_if(|found| found.holds(&formula) == Truth::True));
        }
        for mut values in instances
            .iter_mut()
            .filter_map(|instance| answer.instance(instance))
        {
            match values.holds(goal) {
                Truth::False => {
                    return fault(
                        "false answer",
                        format!("{formula} allows {} ({mode})", assignment(goal, &values)),
                    );
                }
                truth => {
                    self.counts.answer_instances_confirmed += usize::from(truth == Truth::True)
                }
            }
        }
        Ok(())
    }
}

fn agree(agreed: &mut Option<(bool, String)>, holds: bool, who: &str, source: String) -> Checked {
    let verdict = |holds| if holds { "sat" } else { "unsat" };
    match agreed.get_or_insert((holds, source.clone())) {
        (first, _) if *first == holds => Ok(()),
        (first, first_source) => fault(
            format!("{} by {who} is contradicted", verdict(holds)),
            format!(
                "{} by {first_source}; {} by {source}",
                verdict(*first),
                verdict(holds)
            ),
        ),
    }
}

fn assignment(goal: &Tree, values: &Evaluator) -> String {
    let equation = |x| Some(app("=", [Tree::Var(x), values.get(x)?.to_tree()]));
    conjunction(goal.free_variables().into_iter().filter_map(equation)).to_string()
}

/// The solver's ground solution, not yet checked.
fn witness(goal: &Tree) -> Checked<Option<Evaluator>> {
    let answers = finished(WITNESS.answers(goal, 1), goal)?;
    let Some(answer) = answers
        .and_then(|mut answers| answers.found.pop())
        .filter(|answer| answer.certain)
    else {
        return Ok(None);
    };
    check_ground(goal, &answer)?;
    Ok(answer.instance(&mut Evaluator::default()))
}

fn check_ground(goal: &Tree, answer: &Answer) -> Checked {
    if answer
        .bindings
        .iter()
        .any(|(_, term)| !term.free_variables().is_empty())
    {
        return fault(
            "witness not ground",
            format!("{} for {goal}", answer.formula()),
        );
    }
    let mut values = Evaluator::default();
    if answer
        .bindings
        .iter()
        .any(|(_, term)| values.value(term) == Err(Truth::False))
    {
        return fault(
            "ill-formed witness",
            format!("{} for {goal}", answer.formula()),
        );
    }
    Ok(())
}

/// Is the solution an instance of some answer? The evaluator settles most cases. Where an answer
/// has variables that it cannot enumerate, the solver is asked, and its witness is evaluated.
fn covers(answers: &[Answer], solution: &Evaluator) -> Checked<Truth> {
    let mut open = Vec::new();
    for answer in answers {
        let equation =
            |(x, term): &(usize, Tree)| Some(app("=", [term.clone(), solution.get(*x)?.to_tree()]));
        let formula = conjunction(
            answer
                .bindings
                .iter()
                .filter_map(equation)
                .chain([answer.constraints.clone()]),
        );
        match Evaluator::default().some(
            &formula.free_variables(),
            &formula.conjuncts(),
            &mut |_| Truth::True,
        ) {
            Truth::True => return Ok(Truth::True),
            Truth::Unknown => open.push(formula),
            Truth::False => {}
        }
    }
    let mut covered = Truth::False;
    for formula in open {
        if finished(BRIEF.satisfiable(&formula), &formula)? != Some(false) {
            covered = Truth::Unknown;
            if witness(&formula)?.is_some_and(|mut found| found.holds(&formula) == Truth::True) {
                return Ok(Truth::True);
            }
        }
    }
    Ok(covered)
}

impl Answer {
    fn formula(&self) -> Tree {
        let equations = self
            .bindings
            .iter()
            .map(|(x, term)| app("=", [Tree::Var(*x), term.clone()]));
        conjunction(equations.chain(self.constraints.conjuncts().into_iter().cloned()))
    }

    /// The goal's variables' values, given those of the answer's.
    fn instance(&self, values: &mut Evaluator) -> Option<Evaluator> {
        let mut instance = Evaluator::default();
        for (variable, term) in &self.bindings {
            instance.set(*variable, Some(values.value(term).ok()?));
        }
        Some(instance)
    }
}
