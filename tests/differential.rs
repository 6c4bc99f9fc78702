//! Compares rewriting, deciding and brute force on random goals over the whole language.
//!
//! `SETLOG_SEED` is the number of the first goal and `SETLOG_GOALS` how many to try, so a reported
//! seed is repeated with `SETLOG_GOALS=1`. For a long run:
//!
//! ```sh
//! SETLOG_GOALS=1000000 cargo test --release --test differential random_goals -- --nocapture
//! ```
//!
//! `SETLOG_CASES='unsat X in X'` stands in for the fixed goals of `oracle/regressions.txt`.
//! `SETLOG_TRACE=1` prints each goal before the solver gets it, to find one that aborts the process.

mod oracle;

use std::sync::{Mutex, MutexGuard, PoisonError};

use oracle::brute::BruteForce;
use oracle::check::Checker;
use oracle::evaluate::{Evaluator, Truth};
use oracle::parse::parse;
use oracle::random::Random;
use oracle::run::{Run, random_goal, setting};
use oracle::variants::Variants;

/// The solver counts rejected witnesses for the whole process, so its tests take turns.
fn solver_turn() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    TURN.lock().unwrap_or_else(PoisonError::into_inner)
}

#[test]
fn random_goals_show_no_disagreement() {
    let _turn = solver_turn();
    let first = setting("SETLOG_SEED", 0);
    let goals = setting(
        "SETLOG_GOALS",
        if cfg!(debug_assertions) { 500 } else { 4000 },
    );
    let mut run = Run::new();
    (first..first + goals).for_each(|number| run.try_goal(number));
    run.summarise();
    assert!(run.faults.is_empty(), "the faults are printed above");

    let counts = run.checker.counts;
    let checked = [
        counts.unsatisfiable,
        counts.solved_by_brute_force,
        counts.witnesses_confirmed,
        counts.answer_instances_confirmed,
        counts.solutions_covered,
        counts.variants_agreeing,
    ];
    let fraction = |divisor| goals as usize / divisor;
    assert!(
        goals < 200 || checked.iter().all(|&count| count > fraction(8)),
        "a check is idle"
    );
    assert!(
        goals < 200 || counts.undecided < fraction(30),
        "too many goals are undecided"
    );
}

#[test]
fn fixed_goals_get_their_verdicts() {
    let _turn = solver_turn();
    let mut checker = Checker::new();
    let cases =
        std::env::var("SETLOG_CASES").unwrap_or(include_str!("oracle/regressions.txt").into());
    for line in cases
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('%'))
    {
        let (expected, text) = line.split_once(' ').expect("a verdict and a goal");
        // The seed picks the variants, the engine, the mode and the solutions to cover.
        for seed in 0..8 {
            match checker.check(&parse(text), &Evaluator::default(), seed) {
                Ok(verdict) => assert_eq!(verdict, Ok(expected == "sat"), "{text}"),
                Err(fault) => panic!("{text}: {}: {}", fault.kind, fault.detail),
            }
        }
    }
}

#[test]
fn the_evaluator_follows_the_manual() {
    let (holds, fails, neither) = (
        (Truth::True, Truth::False),
        (Truth::False, Truth::True),
        (Truth::False, Truth::False),
    );
    for (text, expected) in [
        ("f({a,b}) = f({b,a,a})", holds),
        ("int(1,2) = {2/{1}} & int(2,1) = cp({a},{})", holds),
        ("1 in a", fails),
        ("un(a,{},{})", neither),
        ("{1/a} = b", neither),
        ("dom({1},{})", fails),
        ("oplus({[a,1],[b,2]},{[a,3]},{[b,2],[a,3]})", holds),
        ("applyTo({[1,2],[2,3],[2,4]},1,2)", holds),
        ("apply({[1,2],[2,3],[2,4]},1,2)", fails),
        ("-4 is -7 div 2 & -1 is 7 mod -2", holds),
        ("{[5,1]} = ris([X,Y] in {1,[0,3],[5,1]}, X >= Y)", holds),
        (
            "ris(X in {1,2},[Y],[X,Y] in {[1,a],[3,c]},[X,Y]) = {[1,a]}",
            holds,
        ),
        ("foreach(N in {1,2}, exists(M in {1,2}, N < M))", fails),
        (
            "let([A], un({1},{2},A), size(A,2) & sum(A,3) & smin(A,1))",
            holds,
        ),
    ] {
        let truth = |text: &str| Evaluator::default().holds(&parse(text));
        assert_eq!(
            (truth(text), truth(&format!("neg({text})"))),
            expected,
            "{text}"
        );
    }
}

#[test]
fn goals_read_back_and_variants_keep_no_false_solution() {
    let (mut brute, variants) = (BruteForce::new(), Variants::new());
    for number in 0..300 {
        let (goal, _) = random_goal(number, &mut brute);
        assert_eq!(parse(&goal.to_string()), goal);
        let Some(variant) = variants.expanded(&goal, &mut Random(number)) else {
            continue;
        };
        for mut solution in brute.solutions(
            &variant,
            &variant.free_variables(),
            &Evaluator::default(),
            3,
            120,
        ) {
            assert_ne!(solution.holds(&goal), Truth::False, "{variant} for {goal}");
        }
    }
}
