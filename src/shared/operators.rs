//! Ground constraints whose arguments may be shared sets. Where the smaller argument is enough to
//! go by, the larger is only searched. Anything else is left to [`ground::evaluate`].

use super::SharedSet;
use crate::budget::Budget;
use crate::error::Result;
use crate::logic::ground::{self, Outcome};
use crate::logic::{Atom, Class, Derived, Function, Op, Sort, Test};
use crate::term::{Args, Term};

/// A ground argument, or a variable in the place of a result.
#[derive(Clone)]
pub enum Operand {
    Plain(Term),
    Shared(SharedSet),
}

/// What the name of a constraint stands for.
#[derive(Clone, Copy)]
pub enum Operator {
    Primitive(Op),
    Derived(Derived),
}

/// As [`Outcome`].
pub enum Evaluated {
    Truth(bool),
    Value(Operand),
    Open,
}

impl Operator {
    /// Also tells whether the name states the operator or denies it.
    pub fn named(name: &str, arity: usize) -> Option<(Operator, bool)> {
        match Op::named(name, arity) {
            Some((op, positive)) => Some((Operator::Primitive(op), positive)),
            None => Derived::named(name, arity).map(|(op, stated)| (Operator::Derived(op), stated)),
        }
    }

    pub fn sorts(self) -> &'static [Sort] {
        match self {
            Operator::Primitive(op) => op.sorts(),
            Operator::Derived(op) => op.sorts(),
        }
    }

    pub fn result(self) -> Option<usize> {
        match self {
            Operator::Primitive(op) => op.result(),
            Operator::Derived(op) => op.result(),
        }
    }
}

impl Operand {
    pub fn is_shared(&self) -> bool {
        matches!(self, Operand::Shared(_))
    }

    pub fn to_term(&self, budget: &Budget) -> Result<Term> {
        match self {
            Operand::Plain(term) => Ok(term.clone()),
            Operand::Shared(set) => set.to_term(budget),
        }
    }

    /// This must be a set whose members are listed, as must the operands of the methods below.
    pub fn to_shared(&self, budget: &Budget) -> Result<SharedSet> {
        match self {
            Operand::Plain(set) => SharedSet::of(set, budget),
            Operand::Shared(set) => Ok(set.clone()),
        }
    }

    /// The number of members, if this is a set that lists them.
    pub fn size(&self) -> Option<usize> {
        match self {
            Operand::Plain(term) => term.members().map(<[Term]>::len),
            Operand::Shared(set) => Some(set.len()),
        }
    }

    fn is_var(&self) -> bool {
        matches!(self, Operand::Plain(Term::Var(_)))
    }

    fn is_value_of(&self, sort: Sort) -> bool {
        match (sort, self) {
            (Sort::Set | Sort::Rel, _) => self.size().is_some(),
            (Sort::Any, Operand::Shared(_)) => true,
            (Sort::Any, Operand::Plain(term)) => term.is_value(),
            (Sort::Int, Operand::Plain(term)) => term.is_integer(),
            (Sort::Int | Sort::Expr, _) => false,
        }
    }

    fn is_relation(&self) -> bool {
        match self {
            Operand::Plain(set) => set.elements().iter().all(|x| x.as_pair().is_some()),
            Operand::Shared(set) => set.is_relation(),
        }
    }

    fn contains(&self, member: &Term) -> bool {
        match self {
            Operand::Plain(set) => set.elements().binary_search(member).is_ok(),
            Operand::Shared(set) => set.contains(member),
        }
    }

    /// Visits the members in order while `visit` says so, and tells whether it always did.
    fn all(&self, mut visit: impl FnMut(&Term) -> Result<bool>) -> Result<bool> {
        let stop = |outcome: &Result<bool>| !matches!(outcome, Ok(true));
        let stopped = match self {
            Operand::Plain(set) => set.elements().iter().map(visit).find(stop),
            Operand::Shared(set) => set.iter().map(|member| visit(&member)).find(stop),
        };
        stopped.unwrap_or(Ok(true))
    }

    fn each(&self, mut visit: impl FnMut(&Term) -> Result<()>) -> Result<()> {
        self.all(|member| visit(member).map(|()| true)).map(drop)
    }

    /// Whether all members are in `other` or, with `inside` false, all outside it.
    fn all_within(&self, other: &Operand, inside: bool, budget: &Budget) -> Result<bool> {
        self.all(|member| budget.spend(4).map(|()| other.contains(member) == inside))
    }

    /// The members that are in `other` or, with `inside` false, those that are not.
    fn select(&self, other: &Operand, inside: bool, budget: &Budget) -> Result<Operand> {
        let mut kept = Vec::new();
        self.each(|member| {
            kept.extend((other.contains(member) == inside).then(|| member.clone()));
            budget.spend(4)
        })?;
        Ok(Operand::Plain(Term::sorted_set(kept)))
    }
}

/// May take the terms out of `args`, which spares a small call the copying.
#[inline]
pub fn evaluate(
    operator: Operator,
    positive: bool,
    args: &mut [Operand],
    budget: &Budget,
) -> Result<Evaluated> {
    match operator {
        Operator::Primitive(op) if !args.iter().any(Operand::is_shared) => {
            let mut terms = Args::new();
            for arg in args {
                if let Operand::Plain(term) = arg {
                    terms.push(std::mem::replace(term, Term::Int(0)));
                }
            }
            on_terms(op, positive, terms, budget)
        }
        Operator::Primitive(op) => primitive(op, positive, args, budget),
        Operator::Derived(op) if positive && has_sorts(operator, args) => derived(op, args, budget),
        Operator::Derived(_) => Ok(Evaluated::Open),
    }
}

fn has_sorts(operator: Operator, args: &[Operand]) -> bool {
    let fits = |(at, (arg, sort)): (usize, (&Operand, &Sort))| {
        arg.is_value_of(*sort) || arg.is_var() && operator.result() == Some(at)
    };
    args.iter().zip(operator.sorts()).enumerate().all(fits)
}

fn primitive(op: Op, positive: bool, args: &[Operand], budget: &Budget) -> Result<Evaluated> {
    if args.iter().any(Operand::is_shared) && has_sorts(Operator::Primitive(op), args) {
        let evaluated = match op.class() {
            Class::Test(test) => {
                holds(test, args, budget)?.map_or(Evaluated::Open, Evaluated::Truth)
            }
            Class::Function(function) => value(op, function, args, budget)?,
            Class::Comparison(_) => Evaluated::Open,
        };
        match compared(evaluated, &args[args.len() - 1], budget)? {
            Evaluated::Truth(truth) => return Ok(Evaluated::Truth(truth == positive)),
            Evaluated::Value(value) => return Ok(Evaluated::Value(value)),
            Evaluated::Open => {}
        }
    }
    let mut terms = Args::new();
    for arg in args {
        terms.push(arg.to_term(budget)?);
    }
    on_terms(op, positive, terms, budget)
}

#[inline]
fn on_terms(op: Op, positive: bool, args: Args, budget: &Budget) -> Result<Evaluated> {
    Ok(
        match ground::evaluate(&Atom { op, positive, args }, budget)? {
            Outcome::Truth(truth) => Evaluated::Truth(truth),
            Outcome::Value(value) => Evaluated::Value(Operand::Plain(value)),
            Outcome::Open => Evaluated::Open,
        },
    )
}

/// A value becomes a truth if the result was given.
fn compared(evaluated: Evaluated, result: &Operand, budget: &Budget) -> Result<Evaluated> {
    Ok(match evaluated {
        Evaluated::Value(value) if !result.is_var() => {
            Evaluated::Truth(equal(&value, result, budget)?)
        }
        other => other,
    })
}

/// Of two values.
fn equal(a: &Operand, b: &Operand, budget: &Budget) -> Result<bool> {
    Ok(match (a, b) {
        (Operand::Plain(a), Operand::Plain(b)) => a == b,
        (Operand::Shared(a), Operand::Shared(b)) if a.is_copy_of(b) => true,
        _ => a.size() == b.size() && a.all_within(b, true, budget)?,
    })
}

fn by_size<'a>(a: &'a Operand, b: &'a Operand) -> (&'a Operand, &'a Operand) {
    if a.size() <= b.size() { (a, b) } else { (b, a) }
}

fn holds(test: Test, args: &[Operand], budget: &Budget) -> Result<Option<bool>> {
    Ok(Some(match (test, args) {
        (Test::Eq, [a, b]) => equal(a, b, budget)?,
        (Test::In, [member, Operand::Shared(set)]) => set.contains(&member.to_term(budget)?),
        (Test::Subset, [a, b]) => a.size() <= b.size() && a.all_within(b, true, budget)?,
        (Test::Disj, [a, b]) => {
            let (smaller, larger) = by_size(a, b);
            smaller.all_within(larger, false, budget)?
        }
        (Test::Rel, [Operand::Shared(set)]) => set.is_relation(),
        (Test::Pfun, [Operand::Shared(set)]) => set.is_function(),
        (Test::Set, _) => true,
        _ => return Ok(None),
    }))
}

/// `Truth(false)` where the function has no value.
fn value(op: Op, function: Function, args: &[Operand], budget: &Budget) -> Result<Evaluated> {
    use Operand::{Plain, Shared};
    let inputs = &args[..args.len() - 1];
    let is_no_relation = |(arg, sort): (&Operand, &Sort)| *sort == Sort::Rel && !arg.is_relation();
    if inputs.iter().zip(op.sorts()).any(is_no_relation) {
        return Ok(Evaluated::Truth(false));
    }
    Ok(Evaluated::Value(match (function, inputs) {
        (Function::Size, [Shared(set)]) => Plain(set.len().into()),
        (Function::Un | Function::Sdiff, [a, b]) => {
            let (few, Shared(many)) = by_size(a, b) else {
                return Ok(Evaluated::Open);
            };
            changed(many, few, |set, member| {
                if function == Function::Sdiff && set.contains(member) {
                    set.remove(member, budget)
                } else {
                    set.insert(member, budget)
                }
            })?
        }
        (Function::Inters, [a, b]) => {
            let (smaller, larger) = by_size(a, b);
            smaller.select(larger, true, budget)?
        }
        (Function::Diff, [Shared(set), few]) if few.size() <= Some(set.len()) => {
            changed(set, few, |set, member| set.remove(member, budget))?
        }
        (Function::Diff, [a, b]) => a.select(b, false, budget)?,
        (Function::ApplyTo, [Shared(relation), key]) => {
            match <[Term; 1]>::try_from(relation.images(&key.to_term(budget)?)) {
                Ok([only]) => Plain(only),
                Err(_) => return Ok(Evaluated::Truth(false)),
            }
        }
        (Function::Rimg, [Shared(relation), keys]) => {
            Plain(Term::set(rows(relation, keys, |_, image| image, budget)?))
        }
        (Function::Dres, [keys, Shared(relation)]) => {
            Plain(Term::sorted_set(rows(relation, keys, Term::pair, budget)?))
        }
        (Function::Dares, [keys, Shared(relation)]) => {
            changed(relation, keys, |set, key| set.remove_key(key, budget))?
        }
        (Function::Oplus, [Shared(relation), newer]) => {
            let mut last_key = None;
            changed(relation, newer, |set, pair| {
                let (key, image) = (&pair.parts()[0], &pair.parts()[1]);
                match last_key.replace(key.clone()) {
                    Some(last) if last == *key => set.insert(pair, budget),
                    _ => set.replace(key, image, budget),
                }
            })?
        }
        _ => return Ok(Evaluated::Open),
    }))
}

/// `set`, after a change for each member of `by`.
fn changed(
    set: &SharedSet,
    by: &Operand,
    mut change: impl FnMut(&mut SharedSet, &Term) -> Result<()>,
) -> Result<Operand> {
    let mut set = set.clone();
    by.each(|member| change(&mut set, member))?;
    Ok(Operand::Shared(set))
}

/// What `item` makes of each pair of `relation` that starts with one of `keys`.
fn rows(
    relation: &SharedSet,
    keys: &Operand,
    item: fn(Term, Term) -> Term,
    budget: &Budget,
) -> Result<Vec<Term>> {
    let mut items = Vec::new();
    keys.each(|key| {
        let images = relation.images(key);
        budget.spend(4 + images.len())?;
        items.extend(images.into_iter().map(|image| item(key.clone(), image)));
        Ok(())
    })?;
    Ok(items)
}

/// The engines get these as formulas, which would write a shared set out.
fn derived(op: Derived, args: &[Operand], budget: &Budget) -> Result<Evaluated> {
    let on_functions = |op, functions: &[Operand]| {
        for function in functions.chunks(1) {
            match primitive(Op::Pfun, true, function, budget)? {
                Evaluated::Truth(true) => {}
                other => return Ok(other),
            }
        }
        primitive(op, true, args, budget)
    };
    match op {
        Derived::Apply => on_functions(Op::ApplyTo, &args[..1]),
        Derived::Dompf => on_functions(Op::Dom, &args[..1]),
        Derived::Comppf => on_functions(Op::Comp, &args[..2]),
        Derived::Drespf => on_functions(Op::Dres, &args[1..2]),
        Derived::Ssubset if args[0].size() >= args[1].size() => Ok(Evaluated::Truth(false)),
        Derived::Ssubset => primitive(Op::Subset, true, args, budget),
        Derived::Smin | Derived::Smax => {
            let Some((least, greatest)) = integer_limits(&args[0]) else {
                return Ok(match args[0].size() {
                    Some(0) => Evaluated::Truth(false),
                    _ => Evaluated::Open,
                });
            };
            let limit = if op == Derived::Smin { least } else { greatest };
            compared(Evaluated::Value(Operand::Plain(limit)), &args[1], budget)
        }
        Derived::Pfun => Ok(Evaluated::Open),
    }
}

fn integer_limits(set: &Operand) -> Option<(Term, Term)> {
    match set {
        Operand::Shared(set) => set.integer_limits(),
        Operand::Plain(set) => {
            let members = Some(set.elements()).filter(|all| all.iter().all(Term::is_integer))?;
            Some((members.first()?.clone(), members.last()?.clone()))
        }
    }
}
