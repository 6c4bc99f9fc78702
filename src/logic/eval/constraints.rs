//! The truth of one constraint whose variables have values. That is [`ground::evaluate`], except
//! where a set is too large to write out.

use super::scope::{Scope, Value};
use super::sets::{Form, Set};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::logic::functions::{function, is_function, is_relation};
use crate::logic::ground::{self, Outcome};
use crate::logic::{Atom, Class, Function, Sort, Test, arithmetic};
use crate::term::{Args, SMALL_SET, Term, Var};

/// In order: a conjunction is as true as the least of its parts, a disjunction as the greatest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Truth {
    False,
    Unknown,
    /// True, but for what it says of sets that are too large to write out.
    Unwritten,
    True,
}

impl From<bool> for Truth {
    fn from(truth: bool) -> Truth {
        if truth { Truth::True } else { Truth::False }
    }
}

impl Truth {
    /// What is left of a constraint whose evaluation ended in an error, unless that ends the call.
    pub(super) fn after(error: Error) -> Result<Truth> {
        match error {
            Error::TooLarge => Ok(Truth::Unwritten),
            Error::TimeOut | Error::Host | Error::Memory => Err(error),
            _ => Ok(Truth::Unknown),
        }
    }
}

/// Values worth trying where the formula does not say which.
pub trait Hints {
    /// For a variable of an existential.
    fn values(&mut self, _var: Var) -> Result<Vec<Term>> {
        Ok(Vec::new())
    }

    /// For a member of a large set.
    fn members(&mut self) -> Result<Vec<Term>> {
        Ok(Vec::new())
    }
}

/// No hints.
impl Hints for () {}

/// Its methods fail with [`Error::Instantiation`] on a term that means nothing, such as `{a/b}`.
pub struct Valuation<'v> {
    pub scope: Scope,
    pub hints: &'v mut dyn Hints,
    /// The most members that an interval or a product is written out with.
    pub room: usize,
    pub budget: &'v Budget<'v>,
}

impl Valuation<'_> {
    pub fn holds(&mut self, atom: &Atom) -> Result<Truth> {
        let truth = match self.with_values(atom) {
            Ok(known) if known.args.iter().all(Term::is_ground) => {
                match ground::evaluate(&known, self.budget) {
                    Ok(Outcome::Truth(truth)) => Ok(truth),
                    Ok(_) | Err(Error::TooLarge) => self.holds_of_large(&known),
                    Err(error) => Err(error),
                }
            }
            known => known.and_then(|known| self.holds_of_large(&known)),
        };
        truth.map(Truth::from).or_else(Truth::after)
    }

    /// The value of a function of known inputs, if it has one.
    pub fn result(&mut self, op: Function, atom: &Atom) -> Result<Option<Value>> {
        let atom = self.with_values(atom)?;
        let well_sorted = |(at, (arg, sort))| Some(at) == atom.op.result() || has_sort(arg, sort);
        if !atom.sorted_args().enumerate().all(well_sorted) {
            return Ok(None);
        }
        match function(op, &atom, self.budget) {
            Ok(Outcome::Value(value)) => Ok(Some(Value::Term(value))),
            Ok(Outcome::Truth(_)) => Ok(None),
            Ok(Outcome::Open) | Err(Error::TooLarge) => self.large_result(op, &atom),
            Err(error) => Err(error),
        }
    }

    pub fn value(&self, term: &Term) -> Result<Value> {
        let term = term.substitute(&self.scope, self.budget)?;
        Ok(match is_set(&term) {
            _ if term.is_ground() => Value::Term(term),
            true => Value::Large(self.set(&term)?),
            false => Value::Term(self.written(&term)?),
        })
    }

    pub fn is_written(&self, term: &Term) -> bool {
        (term.substitute(&self.scope, self.budget)).is_ok_and(|term| term.is_value())
    }

    /// The members of a term, as a set that is a value. What is no set has none.
    pub fn members(&self, term: &Term) -> Result<Term> {
        let term = term.substitute(&self.scope, self.budget)?;
        match is_set(&term) {
            true => self.written(&term),
            false => Ok(Term::empty()),
        }
    }

    /// The atom with its expressions worked out, and its variables replaced unless they are large sets.
    fn with_values(&self, atom: &Atom) -> Result<Atom> {
        let args = atom.sorted_args().map(|(arg, sort)| {
            let arg = arg.substitute(&self.scope, self.budget)?;
            match sort == Sort::Expr && !arg.is_number() && has_sort(&arg, sort) {
                true => integer(&arg, self.budget),
                false => Ok(arg),
            }
        });
        let args = args.collect::<Result<Args>>()?;
        Ok(Atom { args, ..*atom })
    }

    // From here on, terms are substituted: their only variables are large sets.

    fn set(&self, term: &Term) -> Result<Set> {
        Ok(Set::new(match term {
            Term::Var(var) => match self.scope.value(*var) {
                Some(Value::Large(set)) => return Ok(set.clone()),
                _ => return Err(Error::Instantiation),
            },
            Term::Set(set) if set.is_value() => Form::Plain(term.clone()),
            Term::Set(set) => {
                let elements = set.elements().iter().map(|element| self.written(element));
                let elements = Form::Plain(Term::set(elements.collect::<Result<_>>()?));
                match set.tail() {
                    Some(tail) => Form::Union(Set::new(elements), self.set(tail)?),
                    None => elements,
                }
            }
            Term::Interval(_) if term.cardinality().is_some() => Form::Plain(term.clone()),
            Term::Product(factors) => Form::Product(self.set(&factors[0])?, self.set(&factors[1])?),
            _ => return Err(Error::Instantiation),
        }))
    }

    /// The term as a value.
    pub fn written(&self, term: &Term) -> Result<Term> {
        if term.is_value() {
            return Ok(term.clone());
        } else if is_set(term) {
            return self.set(term)?.written(self.room, self.budget);
        }
        let parts = term.parts().iter().map(|part| self.written(part));
        Ok(term.with_parts(parts.collect::<Result<Args>>()?))
    }

    /// Whether a set passes a test that all its subsets then pass too. If it is large, the hints
    /// among its members may be enough to fail it.
    fn passes(&mut self, set: &Set, test: fn(&[Term]) -> bool) -> Result<bool> {
        if *set.bound() > SMALL_SET.into() {
            let mut sample = Vec::new();
            for hint in self.hints.members()? {
                if hint.is_value() && set.contains(&hint, self.budget)? {
                    sample.push(hint);
                }
            }
            if !test(Term::set(sample).elements()) {
                return Ok(false);
            }
        }
        Ok(test(set.written(self.room, self.budget)?.elements()))
    }

    fn is_empty(&mut self, set: &Set) -> Result<bool> {
        self.passes(set, <[Term]>::is_empty)
    }

    fn is_relation(&mut self, set: &Set) -> Result<bool> {
        Ok(set.is_plainly_relation(self.budget)? || self.passes(set, is_relation)?)
    }

    /// A member that tells them apart settles it, even if the other side is too large.
    fn same_sets(&mut self, a: &Set, b: &Set) -> Result<bool> {
        match self.is_empty(&a.difference(b)) {
            Ok(within) => Ok(within && self.is_empty(&b.difference(a))?),
            Err(Error::TooLarge) if !self.is_empty(&b.difference(a))? => Ok(false),
            Err(error) => Err(error),
        }
    }

    fn same(&mut self, a: &Term, b: &Term) -> Result<bool> {
        match (is_set(a), is_set(b)) {
            (true, true) => Ok(a == b || self.same_sets(&self.set(a)?, &self.set(b)?)?),
            (false, false) => Ok(self.written(a)? == self.written(b)?),
            _ => Ok(false),
        }
    }

    fn holds_of_large(&mut self, atom: &Atom) -> Result<bool> {
        if !(atom.sorted_args()).all(|(arg, sort)| has_sort(arg, sort)) {
            return Ok(false);
        }
        let (a, last) = (&atom.args[0], &atom.args[atom.args.len() - 1]);
        let truth = match atom.op.class() {
            Class::Function(op) => match (self.result(op, atom)?, atom.result()) {
                (Some(Value::Term(value)), Some(result)) => self.same(&value, result)?,
                (Some(Value::Large(set)), Some(result)) => {
                    self.same_sets(&set, &self.set(result)?)?
                }
                _ => false,
            },
            Class::Test(Test::Eq) => self.same(a, last)?,
            Class::Test(Test::In) => {
                is_set(last) && self.set(last)?.contains(&self.written(a)?, self.budget)?
            }
            Class::Test(Test::Subset) => {
                self.is_empty(&self.set(a)?.difference(&self.set(last)?))?
            }
            Class::Test(Test::Disj) => {
                self.is_empty(&Set::new(Form::Inter(self.set(a)?, self.set(last)?)))?
            }
            Class::Test(Test::Rel) => self.is_relation(&self.set(a)?)?,
            Class::Test(Test::Pfun | Test::Bounded)
                if !self.passes(&self.set(a)?, is_function)? =>
            {
                false
            }
            Class::Test(Test::Set) => is_set(a),
            Class::Test(
                Test::Pair
                | Test::Integer
                | Test::IsAtom
                | Test::IsString
                | Test::Number
                | Test::Ordered
                | Test::Shaped,
            ) if is_set(a) => false,
            // Writing the arguments out is right for any constraint, if there is room.
            Class::Test(_) | Class::Comparison(_) => {
                let args = atom.args.iter().map(|arg| self.written(arg));
                let args = args.collect::<Result<Args>>()?;
                return match ground::evaluate(&Atom { args, ..*atom }, self.budget)? {
                    Outcome::Truth(truth) => Ok(truth),
                    Outcome::Value(_) | Outcome::Open => Err(Error::Instantiation),
                };
            }
        };
        Ok(truth == atom.positive)
    }

    fn large_result(&mut self, op: Function, atom: &Atom) -> Result<Option<Value>> {
        for (arg, _) in (atom.inputs().zip(atom.op.sorts())).filter(|(_, sort)| **sort == Sort::Rel)
        {
            if !self.is_relation(&self.set(arg)?)? {
                return Ok(None);
            }
        }
        let set = |at: usize| self.set(&atom.args[at]);
        let keys = |relation: Set, side: usize| {
            let pairs = relation.written(self.room, self.budget)?;
            let keys = pairs
                .elements()
                .iter()
                .map(|pair| pair.parts()[side].clone());
            Ok(Form::Plain(Term::set(keys.collect())))
        };
        let form = match op {
            Function::Un => Form::Union(set(0)?, set(1)?),
            Function::Inters => Form::Inter(set(0)?, set(1)?),
            Function::Diff => Form::Diff(set(0)?, set(1)?),
            Function::Sdiff => {
                Form::Union(set(0)?.difference(&set(1)?), set(1)?.difference(&set(0)?))
            }
            Function::Inv => Form::Inverse(set(0)?),
            Function::Id => Form::Identity(set(0)?),
            Function::Powerset => Form::Power(set(0)?),
            Function::Dres | Function::Dares => {
                Form::Restricted(set(1)?, 0, set(0)?, op == Function::Dres)
            }
            Function::Rres | Function::Rares => {
                Form::Restricted(set(0)?, 1, set(1)?, op == Function::Rres)
            }
            Function::Rimg => keys(Set::new(Form::Restricted(set(0)?, 0, set(1)?, true)), 1)?,
            Function::Oplus => {
                let kept = Form::Restricted(set(0)?, 0, Set::new(keys(set(1)?, 0)?), false);
                Form::Union(Set::new(kept), set(1)?)
            }
            // Writing the inputs out is right for any function, if there is room.
            _ => {
                let mut written = atom.clone();
                for (at, arg) in written.args.iter_mut().enumerate() {
                    if Some(at) != atom.op.result() {
                        *arg = self.written(arg)?;
                    }
                }
                return match function(op, &written, self.budget)? {
                    Outcome::Value(value) => Ok(Some(Value::Term(value))),
                    Outcome::Truth(_) => Ok(None),
                    Outcome::Open => Err(Error::Instantiation),
                };
            }
        };
        let set = Set::new(form);
        Ok(Some(match *set.bound() <= SMALL_SET.into() {
            true => Value::Term(set.written(SMALL_SET, self.budget)?),
            false => Value::Large(set),
        }))
    }
}

/// Of a substituted term, whose only variables are large sets.
fn is_set(term: &Term) -> bool {
    term.is_set_term() || term.is_var()
}

fn has_sort(term: &Term, sort: Sort) -> bool {
    match sort {
        Sort::Any => true,
        Sort::Set | Sort::Rel => is_set(term),
        Sort::Int => term.is_integer(),
        Sort::Expr => term.is_ground() && arithmetic::is_expression(term),
    }
}

/// The value of an expression that stays among the integers. The host might raise an error on any
/// other, though the case that holds it need not be the one that makes a disjunction true.
fn integer(expression: &Term, budget: &Budget) -> Result<Term> {
    let Some((name, args)) = expression.as_callable() else {
        return Ok(expression.clone());
    };
    let args = args.iter().map(|arg| integer(arg, budget));
    let args = args.collect::<Result<Args>>()?;
    let apply = |name| match Term::app(name, args.clone()) {
        call if arithmetic::stays_integral(&call) => arithmetic::evaluate(&call, budget),
        _ => Err(Error::Instantiation),
    };
    match name {
        "/" if apply("rem")? == Term::Int(0) => apply("//"),
        _ => apply(name),
    }
}
