//! Compares the three engines and brute force on random goals over the whole language.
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

use std::collections::HashSet;
use std::sync::{Mutex, MutexGuard, PoisonError};

use oracle::brute::BruteForce;
use oracle::check::Checker;
use oracle::evaluate::{Evaluator, Truth};
use oracle::finite::{Bounded, Tally};
use oracle::parse::parse;
use oracle::random::Random;
use oracle::run::{Run, random_goal, setting};
use oracle::solver::confirms;
use oracle::tree::Tree;
use oracle::variants::Variants;
use setlog_rs::logic::{Derived, Op};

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
fn bounded_goals_have_the_solutions_of_brute_force() {
    let _turn = solver_turn();
    let (first, goals) = (
        setting("SETLOG_SEED", 0),
        setting(
            "SETLOG_GOALS",
            if cfg!(debug_assertions) { 500 } else { 4000 },
        ),
    );
    let (mut tally, mut faults) = (Tally::default(), 0);
    for number in first..first + goals {
        let mut random = Random(number);
        let bounded = Bounded::random(&mut random);
        if let Err(fault) = bounded.check(&mut random, &mut tally) {
            println!("FAULT at seed {number}: {fault}\n    {}.", bounded.goal);
            faults += 1;
        }
    }
    println!("{tally:?}");
    assert_eq!(faults, 0, "the faults are printed above");
    let share = |divisor| goals as usize / divisor;
    let is_busy =
        tally.satisfiable.min(tally.unsatisfiable) > share(5) && tally.optimised > share(50);
    assert!(goals < 200 || is_busy && tally.unjudged + tally.unlabelled < share(15));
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
        ("ris([N,M] in {b,[2,2],[4,7]}, N < M) = {[4,7]}", holds),
        (
            "ris(X in {1,2},[Y],[X,Y] in {[1,a],[3,c]},[X,Y]) = {[1,a]}",
            holds,
        ),
        ("foreach(N in {1,2}, exists(M in {1,2}, N < M))", fails),
        ("foreach(K in {{a}},[N],N = {b},N is K)", fails),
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
fn the_check_of_witnesses_agrees_with_brute_force() {
    let (first, goals) = (setting("SETLOG_SEED", 0), setting("SETLOG_GOALS", 2000));
    let (mut brute, mut compared, mut agreed) = (BruteForce::new(), 0, [0; 2]);
    for number in first..first + goals {
        let (goal, _) = random_goal(number, &mut brute);
        let (free, start) = (goal.free_variables(), Evaluator::default());
        // The solutions of one conjunct are mostly no solutions of the next.
        let parts = goal.conjuncts();
        for mut values in parts
            .iter()
            .take(3)
            .flat_map(|part| brute.solutions(part, &free, &start, 2, 60))
        {
            for part in &parts {
                let (expected, found) = (values.holds(part), confirms(part, &values));
                compared += usize::from(expected != Truth::Unknown);
                if expected != Truth::Unknown && found != Truth::Unknown {
                    let shown = || {
                        free.iter().map(|&x| {
                            format!("{} = {} & ", Tree::Var(x), values.get(x).unwrap().to_tree())
                        })
                    };
                    assert_eq!(found, expected, "{}{part}", shown().collect::<String>());
                    agreed[usize::from(found == Truth::True)] += 1;
                }
            }
        }
    }
    println!("{compared} compared: {agreed:?} false and true");
    assert!(
        agreed[0] + agreed[1] >= compared * 9 / 10
            && agreed.iter().all(|&count| count >= compared / 10)
    );
}

#[test]
fn the_random_goals_use_every_constraint() {
    let mut brute = BruteForce::new();
    let goals = (0..2000).map(|number| random_goal(number, &mut brute).0.to_string());
    let text = goals.collect::<Vec<_>>().join(" ");
    let words: HashSet<&str> = text.split([' ', '(', ')', ',', '[', ']']).collect();
    // The types state the first two, and the last only asks for answers in another form.
    let is_due = |name: &&str| {
        !name.is_empty()
            && !name.starts_with('$')
            && !["is_atom", "is_string", "labeling"].contains(name)
    };
    let primitive = Op::ALL
        .iter()
        .flat_map(|op| [op.name(true), op.name(false)]);
    let derived = Derived::ALL
        .iter()
        .flat_map(|op| [op.name(true), op.name(false)]);
    let names = primitive.chain(derived).filter(is_due);
    let missing: Vec<_> = names.filter(|name| !words.contains(name)).collect();
    assert!(missing.is_empty(), "tests/oracle lacks {missing:?}");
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
