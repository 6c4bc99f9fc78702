//! A run over many random goals, and its report.

use std::collections::BTreeMap;

use super::brute::BruteForce;
use super::check::{Checker, DEFAULT, Fault};
use super::evaluate::Evaluator;
use super::generate::Generator;
use super::random::Random;
use super::shrink::shrink;
use super::solver::Trouble;
use super::tree::{Tree, conjunction};

/// Later faults of one kind are only counted.
const SHOWN_PER_KIND: usize = 4;
const UNDECIDED_SHOWN: usize = 5;

/// A number from the environment.
pub fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| {
        text.parse()
            .unwrap_or_else(|_| panic!("{name} must be a number"))
    })
}

/// The goal with this number. A third are built around a solution, which comes with them: that
/// catches a wrong `failure` on goals whose solutions brute force would not hit.
pub fn random_goal(number: u64, brute: &mut BruteForce) -> (Tree, Evaluator) {
    let mut random = Random(number);
    brute.random = Random(random.below(usize::MAX) as u64);
    let mut generator = Generator::new(Random(random.below(usize::MAX) as u64));
    let mut solution = Evaluator::default();
    let planted = random.percent(33);
    let (length, mut conjuncts) = (1 + random.below(8), Vec::new());
    for _ in 0..3 * length {
        let conjunct = generator.conjunct();
        match brute
            .solutions(&conjunct, &conjunct.free_variables(), &solution, 1, 90)
            .pop()
        {
            Some(extended) if planted => solution = extended,
            // A conjunct that fails by itself would hide the others, so few of those are kept.
            None if planted || random.percent(75) => continue,
            _ => {}
        }
        conjuncts.push(conjunct);
        if conjuncts.len() == length {
            break;
        }
    }
    (conjunction(conjuncts), solution)
}

pub struct Run {
    pub checker: Checker,
    /// How many goals showed each kind of fault.
    pub faults: BTreeMap<String, usize>,
    undecided: Vec<Tree>,
}

impl Run {
    pub fn new() -> Self {
        Self {
            checker: Checker::new(),
            faults: BTreeMap::new(),
            undecided: Vec::new(),
        }
    }

    pub fn try_goal(&mut self, number: u64) {
        let (goal, hint) = random_goal(number, &mut self.checker.brute);
        match self.checker.check(&goal, &hint, number) {
            Ok(Err(Trouble::Unfinished)) => self.undecided.push(goal),
            Ok(_) => {}
            Err(fault) => self.report(goal, &hint, number, fault),
        }
    }

    fn report(&mut self, goal: Tree, hint: &Evaluator, number: u64, mut fault: Fault) {
        let seen = self.faults.entry(fault.kind.clone()).or_default();
        *seen += 1;
        if *seen > SHOWN_PER_KIND {
            return;
        }
        let counts = self.checker.counts;
        let goal = shrink(goal, |smaller| {
            match self.checker.check(smaller, hint, number) {
                Err(again) if again.kind == fault.kind => {
                    fault = again;
                    true
                }
                _ => false,
            }
        });
        self.checker.counts = counts;
        println!(
            "FAULT at seed {number}: {}\n    {goal}.\n    {}",
            fault.kind, fault.detail
        );
    }

    pub fn summarise(&mut self) {
        println!("{:?}\nfaults: {:#?}", self.checker.counts, self.faults);
        self.undecided.sort_by_cached_key(Tree::size);
        let undecided = |goal: &Tree| DEFAULT.satisfiable(goal) == Err(Trouble::Unfinished);
        for goal in self.undecided.iter().take(UNDECIDED_SHOWN) {
            println!("undecided: {}.", shrink(goal.clone(), undecided));
        }
    }
}
