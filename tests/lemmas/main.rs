//! Checks each rule of the deciding engine by itself, on small finite models.
//!
//! Every strategy searches random goals and those of `goals.txt`, and logs what it states. The
//! goal's variables are then given random small values, whether or not those solve it. Each inference
//! whose premises hold must have values for its own witnesses and guards that make it true. The engine
//! takes no part in that: terms are evaluated in `world.rs`, and constraints by `src/logic`.
//!
//! `SETLOG_SEED` and `SETLOG_GOALS` choose the random goals, as in `differential.rs`:
//!
//! ```sh
//! SETLOG_GOALS=50000 cargo test --release --test lemmas every_rule_holds -- --nocapture
//! ```

mod extend;
#[allow(dead_code)]
#[path = "../oracle/mod.rs"]
mod oracle;
mod plan;
mod transcript;
mod values;
mod world;

use std::collections::BTreeSet;

use extend::Report;
use oracle::brute::BruteForce;
use oracle::random::Random;
use oracle::run::{random_goal, setting};
use oracle::solver::read;
use oracle::tree::Tree;
use setlog_rs::budget::{Budget, Standalone};
use setlog_rs::decide::proof::{Basis, Claim, Lit, Node, Rule};
use setlog_rs::decide::{Problem, export_smt, trace_strategies};
use transcript::{Meaning, Transcript};

/// The work of each search, and the models that it is tried on.
const RANDOM: (u64, usize) = (4_000, 10);
const FIXED: (u64, usize) = (60_000, 300);

/// Whether a wrong lemma of this rule would show. What only restates the goal is as false as the
/// goal, an assumption is evaluated as not made, and an enumeration states nothing. The base of the
/// half-lines has to lie below limits that are made later, so a model where it does not is dropped.
fn is_checked(rule: Rule) -> bool {
    matches!(rule.basis(), Basis::Sets | Basis::Logic)
        && !matches!(rule, Rule::Enumeration | Rule::HalfLineBase)
}

fn each_search(goal: &Tree, effort: u64, mut visit: impl FnMut(Transcript)) {
    let budget = Budget::new(&Standalone, None);
    // A goal may be refused, or divide by zero. It then has no lemmas to check.
    if let Ok((formula, supply)) = read(goal, &budget) {
        let problem = Problem::new(&formula, supply);
        let _ = trace_strategies(&problem, effort, &budget, |context| {
            visit(Transcript::new(context, supply));
        });
    }
}

fn fixed_goals() -> impl Iterator<Item = Tree> {
    let lines = include_str!("goals.txt").lines();
    (lines.filter(|line| !line.is_empty() && !line.starts_with('%'))).map(oracle::parse::parse)
}

#[test]
fn every_rule_holds_on_small_models() {
    let (first, goals) = (
        setting("SETLOG_SEED", 0),
        setting(
            "SETLOG_GOALS",
            if cfg!(debug_assertions) { 100 } else { 1000 },
        ),
    );
    let (mut brute, mut report) = (BruteForce::new(), Report::default());
    let random = (first..first + goals).map(|seed| (random_goal(seed, &mut brute).0, seed, RANDOM));
    for (goal, seed, (effort, models)) in
        fixed_goals().map(|goal| (goal, first, FIXED)).chain(random)
    {
        let (known, mut random) = (report.faults.len(), Random(seed));
        each_search(&goal, effort, |transcript| {
            report.check(&transcript, models, &mut random);
        });
        if let Some(fault) = report.faults.get(known) {
            println!(
                "FAULT at seed {seed} in {:?}\n    {goal}.\n    {}",
                fault.rules, fault.detail
            );
        }
    }
    println!("{report}");
    assert!(report.faults.is_empty(), "the faults are printed above");
    let is_idle = |&&rule: &&Rule| is_checked(rule) && report.tally(rule).tight == 0;
    let idle: Vec<_> = Rule::ALL.iter().filter(is_idle).collect();
    assert!(
        idle.is_empty(),
        "goals.txt needs a goal that puts these to the test: {idle:?}"
    );
}

/// Whether the rule is blamed once `plant` has changed what the searches of the fixed goals stated.
fn caught(rule: Rule, plant: impl Fn(&mut Transcript)) -> bool {
    let (mut report, mut random) = (Report::default(), Random(0));
    fixed_goals().any(|goal| {
        each_search(&goal, FIXED.0, |mut transcript| {
            if transcript.uses(rule) {
                plant(&mut transcript);
                report.check(&transcript, FIXED.1, &mut random);
            }
        });
        report
            .faults
            .iter()
            .any(|fault| fault.rules.contains(&rule))
    })
}

#[test]
fn a_size_lemma_that_is_off_by_one_is_caught() {
    assert!(caught(Rule::Counting, |transcript| {
        let meanings = &mut transcript.meanings;
        for clause in (transcript.clauses.iter_mut()).filter(|clause| clause.rule == Rule::Counting)
        {
            for lit in &mut clause.lits {
                if let Meaning::Bound(terms, limit) = &meanings[lit.variable()] {
                    meanings.push(Meaning::Bound(terms.clone(), limit + 1));
                    *lit = !Lit::of(meanings.len() - 1);
                    break;
                }
            }
        }
    }));
}

#[test]
fn a_composition_that_does_not_compare_its_middles_is_caught() {
    assert!(caught(Rule::Composition, |transcript| {
        let is_equation =
            |lit: &Lit| matches!(transcript.meanings[lit.variable()], Meaning::Equal(..));
        for clause in
            (transcript.clauses.iter_mut()).filter(|clause| clause.rule == Rule::Composition)
        {
            clause.lits.retain(|lit| !is_equation(lit));
        }
    }));
}

/// Its clauses lose their last literal, and its inclusions name the wrong set.
#[test]
fn a_fault_in_any_rule_is_caught() {
    let spoil = |rule: Rule, transcript: &mut Transcript| {
        for clause in (transcript.clauses.iter_mut()).filter(|clause| clause.rule == rule) {
            clause.lits.pop();
        }
        for universal in (transcript.universals.iter_mut()).filter(|each| each.rule == rule) {
            if let Claim::Within(large) = &mut universal.claim {
                *large = Node(0);
            }
        }
    };
    let checked = Rule::ALL.iter().copied().filter(|&rule| is_checked(rule));
    let missed: BTreeSet<Rule> = checked
        .filter(|&rule| !caught(rule, |each| spoil(rule, each)))
        .collect();
    assert_eq!(missed, BTreeSet::new());
}

#[test]
fn an_exported_refutation_names_the_rule_of_each_instance() {
    let goal = oracle::parse::parse("dom(R,A) & subset(R,S) & dom(S,B) & nsubset(A,B)");
    let budget = Budget::new(&Standalone, None);
    let (formula, supply) = read(&goal, &budget).unwrap();
    let script = export_smt(&Problem::new(&formula, supply), &budget)
        .unwrap()
        .1
        .unwrap();
    let clauses = script.lines().filter(|line| line.contains("(or false"));
    let named = |line| Some(str::split_once(line, ":named ")?.1.split_once('.')?.0);
    let names: BTreeSet<&str> = clauses.map(|line| named(line).expect(line)).collect();
    assert!(names.is_subset(&Rule::ALL.iter().map(|rule| rule.name()).collect()));
    assert!(names.is_superset(&["projection", "projection_witness", "subset"].into()));
}
