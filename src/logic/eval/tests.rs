use super::constraints::Valuation;
use super::scope::{Scope, Value};
use super::sets::{Form, Set};
use super::*;
use crate::budget::{Budget, Standalone};
use crate::error::Result;
use crate::logic::{Atom, Formula, Op};
use crate::term::{SMALL_SET, Term, Var};

const X: Term = Term::Var(Var(0));
const Y: Term = Term::Var(Var(1));

fn interval(low: i64, high: i64) -> Term {
    Term::app("int", [Term::Int(low), Term::Int(high)])
}

/// The same hints for everything.
impl Hints for Vec<Term> {
    fn values(&mut self, _: Var) -> Result<Vec<Term>> {
        Ok(self.clone())
    }

    fn members(&mut self) -> Result<Vec<Term>> {
        Ok(self.clone())
    }
}

fn truth(parts: &[Formula], hints: &[i64]) -> Truth {
    let budget = Budget::new(&Standalone, None);
    let mut hints: Vec<Term> = hints.iter().copied().map(Term::Int).collect();
    let mut evaluator = Evaluator::new(vec![None; 2], &mut hints, SMALL_SET, &budget);
    evaluator.satisfy(parts).unwrap()
}

#[test]
fn what_it_cannot_confirm_is_not_true() {
    let between = [
        Op::Below.of([&Term::Int(3), &X]),
        Op::Below.of([&X, &Term::Int(5)]),
    ];
    assert_eq!(truth(&between, &[]), Truth::Unknown);
    assert_eq!(truth(&between, &[3, 5]), Truth::Unknown);
    assert_eq!(truth(&between, &[3, 4]), Truth::True);
}

#[test]
fn definitions_are_followed_in_any_order() {
    let claim = |size| {
        [
            Op::Eq.of([&Y, &Term::Int(size)]),
            Op::Size.of([&X, &Y]),
            Op::Un.of([&interval(1, 2), &interval(2, 3), &X]),
        ]
    };
    assert_eq!(truth(&claim(3), &[]), Truth::True);
    assert_eq!(truth(&claim(4), &[]), Truth::False);
}

#[test]
fn a_wrong_hint_hides_no_member() {
    let has_larger = |high| {
        let larger = Formula::and([Op::In.of([&Y, &interval(1, high)]), Op::Below.of([&X, &Y])]);
        [Formula::forall(
            Var(0),
            interval(1, 3),
            Formula::exists(vec![Var(1)], larger),
        )]
    };
    assert_eq!(truth(&has_larger(4), &[1]), Truth::True);
    assert_eq!(truth(&has_larger(3), &[4]), Truth::False);
}

#[test]
fn a_large_set_is_asked_but_not_written_out() {
    let (all, most) = (interval(1, 1 << 40), interval(1, (1 << 40) - 1));
    let holds = |member| {
        [
            Op::Diff.of([&all, &most, &X]),
            Op::In.of([&Term::Int(member), &X]),
        ]
    };
    assert_eq!(truth(&holds(1 << 40), &[]), Truth::True);
    assert_eq!(truth(&holds(1), &[]), Truth::False);
    let within = [Op::Subset.of([&all, &most])];
    assert_eq!(truth(&within, &[]), Truth::Unwritten);
    assert_eq!(truth(&within, &[1 << 40]), Truth::False);
    for test in [Op::Rel, Op::Pfun] {
        assert_eq!(truth(&[test.not_of([&all])], &[7]), Truth::True);
    }
}

#[test]
fn a_case_that_has_no_value_does_not_spoil_another() {
    let divides = |by| {
        Op::Equals.of([
            &Term::app("/", [Term::Int(6), Term::Int(by)]),
            &Term::Int(2),
        ])
    };
    assert_eq!(
        truth(&[Formula::or([0, 4].map(divides))], &[]),
        Truth::Unknown
    );
    assert_eq!(
        truth(&[Formula::or([0, 4, 3].map(divides))], &[]),
        Truth::True
    );
}

#[test]
fn every_operator_means_the_same_on_sets_that_are_not_written_out() {
    let [a, one, two] = [Term::atom("a"), Term::Int(1), Term::Int(2)];
    let relation = |pairs: &[[&Term; 2]]| {
        Term::set(
            pairs
                .iter()
                .map(|&[x, y]| Term::pair(x.clone(), y.clone()))
                .collect(),
        )
    };
    let samples = [
        Term::empty(),
        Term::singleton(one.clone()),
        Term::singleton(two.clone()),
        Term::set(vec![one.clone(), two.clone()]),
        relation(&[[&one, &one]]),
        relation(&[[&one, &two]]),
        relation(&[[&two, &one]]),
        relation(&[[&one, &two], [&two, &one]]),
        relation(&[[&one, &one], [&one, &two]]),
        Term::set(vec![one.clone(), Term::pair(one.clone(), two.clone())]),
        a,
        one,
        two,
    ];
    let budget = Budget::new(&Standalone, None);
    let evaluate = |atom: &Atom, values: &[&Term], large: bool| {
        let mut scope = Scope::new(vec![None; values.len()]);
        for (var, &value) in (0..).map(Var).zip(values) {
            let value = match large && value.is_set_term() {
                true => Value::Large(Set::new(Form::Plain(value.clone()))),
                false => Value::Term(value.clone()),
            };
            scope.bind(var, value);
        }
        let (hints, room, budget) = (&mut (), SMALL_SET, &budget);
        Valuation {
            scope,
            hints,
            room,
            budget,
        }
        .holds(atom)
        .unwrap()
    };
    for &op in Op::ALL.iter().filter(|&&op| op != Op::Call) {
        let arity = op.sorts().len() as u32;
        for number in 0..2 * samples.len().pow(arity) {
            let sample = |at| &samples[number / 2 / samples.len().pow(at) % samples.len()];
            let values: Vec<&Term> = (0..arity).map(sample).collect();
            let (positive, args) = (
                number % 2 == 0,
                (0..arity).map(|at| Var(at).into()).collect(),
            );
            let atom = Atom { op, positive, args };
            let plain = evaluate(&atom, &values, false);
            assert!(
                matches!(plain, Truth::True | Truth::False),
                "{atom:?} on {values:?}"
            );
            assert_eq!(
                evaluate(&atom, &values, true),
                plain,
                "{atom:?} on {values:?}"
            );
        }
    }
}
