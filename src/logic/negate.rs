//! Negation. The hard case is an existential variable, since formulas have no unrestricted "for all".
//! Such a variable can go when the others determine it or confine it to a set:
//!
//! ```text
//! not (exists D. dom(R,D) & F)   =   nrel(R)  or  let D be dom(R) in not F
//! not (exists X. X in S & F)     =   for all X in S, not F
//! ```

use super::{Atom, Collect, Formula, Op, Sort, arithmetic};
use crate::budget::Budget;
use crate::error::Error;
use crate::term::{Term, Var, VarSupply};
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Negation {
    /// What `neg` means: sorts and definitions still hold.
    Sorted,
    /// True exactly where the formula is not.
    Complement,
}

pub enum Stuck {
    /// Nothing determines or confines these variables.
    Unbounded(Vec<Var>),
    Error(Error),
}

impl From<Error> for Stuck {
    fn from(error: Error) -> Stuck {
        Stuck::Error(error)
    }
}

type Negated = Result<Formula, Stuck>;

pub struct Negator<'a> {
    pub negation: Negation,
    pub supply: &'a mut VarSupply,
    pub budget: &'a Budget<'a>,
    /// Variables and their new names, so that an error can name the one the user wrote.
    pub renamed: Vec<(Var, Term)>,
}

/// The ways to make progress on existential variables.
enum Handle {
    /// A variable equals a term.
    Substitute(Var, Term),
    /// Two structures are equal.
    Decompose,
    /// A known term equals a list or compound.
    Match(Term, Term),
    /// A function of known inputs.
    Function,
    /// A binder whose parts may offer one of the others.
    Open,
    /// A term is a member of a known set.
    Member(Term, Term),
    /// A known set equals known elements and an unknown tail.
    Tail(Term, Term),
    Cases,
}

/// Elimination nests one binder for each step, so the number of steps is limited like any depth.
const MAX_STEPS: usize = 400;

impl Negator<'_> {
    pub fn negate(&mut self, formula: &Formula) -> Negated {
        self.budget.spend(1)?;
        Ok(match formula {
            Formula::True => Formula::False,
            Formula::False => Formula::True,
            Formula::Atom(atom) => {
                let positive = !atom.positive;
                let flipped = Formula::Atom(Atom {
                    positive,
                    ..atom.clone()
                });
                Formula::or([flipped, self.ill_sorted(atom.sorted_args())])
            }
            Formula::And(parts) => Formula::or(self.negate_each(parts)?),
            Formula::Or(parts) => Formula::and(self.negate_each(parts)?),
            Formula::Forall(all) => {
                let belongs = Op::In.of([&all.var.into(), &all.domain]);
                let broken = Formula::and([belongs, self.negate(&all.body)?]);
                Formula::exists(vec![all.var], broken)
            }
            Formula::Exists(some) => match (&some.given, self.negation) {
                (Some(given), Negation::Sorted) => {
                    Formula::given(some.vars.clone(), given.clone(), self.negate(&some.body)?)
                }
                _ => {
                    let body =
                        self.with_local_sorts(&Formula::and(some.parts().cloned()), &some.vars);
                    self.eliminate(some.vars.clone(), body.conjuncts().to_vec(), 0)?
                }
            },
            Formula::Collect(collect) => {
                let (name, definition) = self.renamed_collect(collect)?;
                let differs = Op::Eq.not_of([&name.into(), &collect.set]);
                Formula::given(vec![name], definition, differs)
            }
        })
    }

    fn negate_each(&mut self, parts: &[Formula]) -> Result<Vec<Formula>, Stuck> {
        parts.iter().map(|part| self.negate(part)).collect()
    }

    /// For a complement, the condition that some argument is not of its sort.
    fn ill_sorted<'t>(&self, args: impl Iterator<Item = (&'t Term, Sort)>) -> Formula {
        if self.negation == Negation::Sorted {
            return Formula::False;
        }
        Formula::or(args.map(|(arg, sort)| match sort {
            Sort::Any => Formula::False,
            Sort::Set | Sort::Rel => Op::Set.not_of([arg]),
            Sort::Int => Op::Integer.not_of([arg]),
            Sort::Expr => arithmetic::undefined(arg),
        }))
    }

    /// States the sorts of the locals as conditions of their own. Left implicit, they would be kept by
    /// the negation, which would then be false where a local is merely of the wrong sort.
    fn with_local_sorts(&self, formula: &Formula, locals: &[Var]) -> Formula {
        let is_local = |formula: &Formula| formula.any_var(|var| locals.contains(&var));
        let inner = |formula| self.with_local_sorts(formula, locals);
        match formula {
            _ if self.negation == Negation::Complement || !is_local(formula) => formula.clone(),
            Formula::Atom(atom) => {
                let sorts = atom
                    .sorted_args()
                    .flat_map(|(arg, sort)| sort_conditions(arg, sort, locals));
                Formula::and(sorts.chain([formula.clone()]))
            }
            Formula::And(parts) => Formula::and(parts.iter().map(inner)),
            Formula::Or(parts) => Formula::or(parts.iter().map(inner)),
            Formula::Forall(all) => Formula::forall(all.var, all.domain.clone(), inner(&all.body)),
            Formula::Exists(some) => match &some.given {
                None => Formula::exists(some.vars.clone(), inner(&some.body)),
                Some(sorts) if some.vars.is_empty() => {
                    let (local, outer): (Vec<_>, Vec<_>) =
                        sorts.conjuncts().iter().cloned().partition(is_local);
                    let rest = Formula::given(Vec::new(), Formula::and(outer), inner(&some.body));
                    Formula::and(local.into_iter().chain([rest]))
                }
                Some(given) => {
                    let lacking = sorts_of_locals(given, locals);
                    Formula::and(lacking.into_iter().chain([Formula::given(
                        some.vars.clone(),
                        given.clone(),
                        inner(&some.body),
                    )]))
                }
            },
            _ => formula.clone(),
        }
    }

    /// The negation of "some `vars` satisfy all `parts`".
    fn eliminate(&mut self, mut vars: Vec<Var>, parts: Vec<Formula>, steps: usize) -> Negated {
        if steps > MAX_STEPS {
            return Err(Error::TooDeep.into());
        }

        let (mut open, closed): (Vec<_>, Vec<_>) =
            (parts.into_iter()).partition(|part| part.any_var(|var| vars.contains(&var)));
        let is_sort = |part: &Formula| {
            matches!(
                part,
                Formula::Atom(Atom {
                    op: Op::Set | Op::Integer,
                    positive: true,
                    ..
                })
            )
        };
        let (sorts, closed): (Vec<_>, Vec<_>) = closed.into_iter().partition(is_sort);
        let mut ways = self.negate_each(&closed)?;
        if !open.is_empty() {
            vars.retain(|&var| open.iter().any(|part| part.any_var(|other| other == var)));
            let handles = open.iter().enumerate();
            let best = handles.filter_map(|(at, part)| Some((handle(part, &vars)?, at)));
            // A function whose result is a structure defines no variable by itself, so it can wait.
            let can_wait = |at: usize| matches!(&open[at], Formula::Atom(atom) if atom.op != Op::ApplyTo && atom.result().is_some_and(|result| !result.is_var()));
            let Some((handle, at)) =
                best.min_by_key(|(handle, at)| (can_wait(*at), handle.rank(), *at))
            else {
                for (old, new) in self.renamed.iter().rev() {
                    let renamed = vars.iter_mut().filter(|var| new.as_var() == Some(**var));
                    renamed.for_each(|var| *var = *old);
                }
                return Err(Stuck::Unbounded(vars));
            };
            let part = open.remove(at);
            ways.push(self.apply(handle, part, vars, open, steps + 1)?);
        }
        // The other parts may hold terms that mean something only where these sorts hold.
        let mut ill_sorted = self.negate_each(&sorts)?;
        ill_sorted.push(match Formula::or(ways) {
            Formula::False => Formula::False,
            others => Formula::given(Vec::new(), Formula::and(sorts), others),
        });
        Ok(Formula::or(ill_sorted))
    }

    fn apply(
        &mut self,
        handle: Handle,
        part: Formula,
        mut vars: Vec<Var>,
        mut rest: Vec<Formula>,
        steps: usize,
    ) -> Negated {
        match (handle, &part) {
            (Handle::Substitute(var, term), _) => {
                self.substitute(&mut rest, var, term)?;
                self.eliminate(vars, rest, steps)
            }
            (Handle::Decompose, Formula::Atom(atom)) => {
                match super::ground::decompose(&atom.args[0], &atom.args[1]) {
                    Some(pairs) => rest.extend(pairs.iter().map(|(a, b)| Op::Eq.of([a, b]))),
                    None => return Ok(Formula::True),
                }
                self.eliminate(vars, rest, steps)
            }
            (Handle::Match(known, pattern), _) => {
                let names: Vec<Var> = pattern.parts().iter().map(|_| self.supply.var()).collect();
                let parts = names.iter().zip(pattern.parts());
                rest.extend(parts.map(|(&name, part)| Op::Eq.of([&name.into(), part])));
                let named = pattern.with_parts(names.iter().map(|&name| name.into()));
                let shape = pattern.with_parts(names.iter().map(|_| Term::Int(0)));
                let inner = self.eliminate(vars, rest, steps)?;
                Ok(Formula::or([
                    Op::Shaped.not_of([&known, &shape]),
                    Formula::given(names, Op::Eq.of([&known, &named]), inner),
                ]))
            }
            (Handle::Function, Formula::Atom(atom)) => {
                let name = self.supply.var();
                if let (Some(result), Some(at)) = (atom.result(), atom.op.result()) {
                    let sort = if atom.op == Op::Is {
                        Sort::Expr
                    } else {
                        atom.op.sorts()[at]
                    };
                    let implied = sort_conditions(result, sort, &vars);
                    rest.retain(|part| !result.is_var() || !implied.contains(part));
                    rest.push(Op::Eq.of([&name.into(), result]));
                }
                let inner = self.eliminate(vars, rest, steps)?;
                let defined = Formula::given(vec![name], atom.with_result(name.into()), inner);
                Ok(Formula::or([self.outside_domain(atom), defined]))
            }
            (Handle::Function, Formula::Collect(collect)) => {
                let (name, definition) = self.renamed_collect(collect)?;
                rest.push(Op::Eq.of([&name.into(), &collect.set]));
                let inner = self.eliminate(vars, rest, steps)?;
                Ok(Formula::given(vec![name], definition, inner))
            }
            (Handle::Open, Formula::Exists(some))
                if some.vars.is_empty() && self.negation == Negation::Sorted =>
            {
                rest.extend_from_slice(some.body.conjuncts());
                let sorts = some.given.clone().unwrap_or(Formula::True);
                Ok(Formula::given(
                    Vec::new(),
                    sorts,
                    self.eliminate(vars, rest, steps)?,
                ))
            }
            (Handle::Open, Formula::Exists(some)) => {
                // Copies of one binder share their variables, so those are renamed on the way out.
                let change: Vec<_> = some.vars.iter().map(|&v| (v, self.supply.term())).collect();
                vars.extend(change.iter().filter_map(|(_, new)| new.as_var()));
                let inner = Formula::and(some.parts().cloned())
                    .substitute(change.as_slice(), self.budget)?;
                rest.extend_from_slice(self.with_local_sorts(&inner, &vars).conjuncts());
                self.renamed.extend(change);
                self.eliminate(vars, rest, steps)
            }
            (Handle::Member(element, set), _) => {
                let member = self.supply.var();
                if !matches!(&part, Formula::Atom(atom) if atom.op == Op::In) {
                    rest.push(part);
                }
                rest.push(Op::Eq.of([&member.into(), &element]));
                let inner = self.eliminate(vars, rest, steps)?;
                Ok(Formula::forall(member, set, inner))
            }
            (Handle::Tail(known, pattern), _) => {
                // known = {x/T} leaves T two values: known, and known without x.
                let (first, others) = pattern.elements().split_at(1);
                let (without, tail) = (self.supply.var(), self.supply.var());
                let remainder = Term::set_with(others.to_vec(), pattern.rest());
                rest.push(Op::Eq.of([&tail.into(), &remainder]));
                let both = Term::set(vec![known.clone(), without.into()]);
                let inner = Formula::forall(tail, both, self.eliminate(vars, rest, steps)?);
                let removal = Op::Diff.of([&known, &Term::set(first.to_vec()), &without.into()]);
                Ok(Formula::or([
                    Op::In.not_of([&first[0], &known]),
                    Formula::given(vec![without], removal, inner),
                ]))
            }
            (Handle::Cases, Formula::Or(cases)) => {
                let each = cases.iter().map(|case| {
                    let parts = rest.iter().chain(case.conjuncts()).cloned().collect();
                    self.eliminate(vars.clone(), parts, steps)
                });
                Ok(Formula::and(each.collect::<Result<Vec<_>, _>>()?))
            }
            _ => unreachable!("a handle belongs to the part it was found in"),
        }
    }

    fn substitute(&self, parts: &mut [Formula], var: Var, term: Term) -> Result<(), Error> {
        let change = [(var, term)];
        for part in parts {
            *part = part.substitute(change.as_slice(), self.budget)?;
        }
        Ok(())
    }

    /// The condition that a function has no value on its inputs.
    fn outside_domain(&mut self, atom: &Atom) -> Formula {
        let result = atom.op.result();
        let indexed = atom.sorted_args().enumerate();
        let inputs: Vec<_> = (indexed.filter(|(at, _)| Some(*at) != result))
            .map(|(_, input)| input)
            .collect();
        let relations = inputs.iter().filter(|(_, sort)| *sort == Sort::Rel);
        let mut ways: Vec<_> = relations.map(|(arg, _)| Op::Rel.not_of([arg])).collect();
        ways.push(self.ill_sorted(inputs.into_iter()));
        if atom.op == Op::Sum {
            let var = self.supply.var();
            let unnatural = Formula::or([
                Op::Integer.not_of([&var.into()]),
                Op::Below.of([&var.into(), &Term::Int(0)]),
            ]);
            let belongs = Op::In.of([&var.into(), &atom.args[0]]);
            ways.push(Formula::exists(
                vec![var],
                Formula::and([belongs, unnatural]),
            ));
        }
        Formula::or(ways)
    }

    /// The same intensional set under a new name.
    fn renamed_collect(&mut self, collect: &Collect) -> Result<(Var, Formula), Stuck> {
        let name = self.supply.var();
        // Only a name that the body does not use can be told from the body's own variables.
        let old = collect.set.as_var();
        let old = old.filter(|&old| !collect.body.any_var(|var| var == old));
        let restricted = match (old, &collect.restricted) {
            (Some(old), Some(formula)) => {
                Some(formula.substitute([(old, name.into())].as_slice(), self.budget)?)
            }
            _ => None,
        };
        let renamed = Collect {
            set: name.into(),
            var: collect.var,
            body: collect.body.clone(),
            restricted,
        };
        Ok((name, Formula::Collect(Arc::new(renamed))))
    }
}

/// What it takes for the locals in an argument to be of its sort.
fn sort_conditions(arg: &Term, sort: Sort, locals: &[Var]) -> Vec<Formula> {
    let op = match sort {
        Sort::Set | Sort::Rel if arg.is_var() => Op::Set,
        Sort::Int if arg.is_var() => Op::Integer,
        Sort::Expr => Op::Number,
        _ => return Vec::new(),
    };
    let mut conditions = Vec::new();
    arg.each_var(&mut |var| conditions.extend(locals.contains(&var).then(|| op.of([&var.into()]))));
    conditions
}

/// The sorts that a definition needs its locals to have.
fn sorts_of_locals(definition: &Formula, locals: &[Var]) -> Vec<Formula> {
    match definition {
        Formula::Atom(
            atom @ Atom {
                op: Op::Set | Op::Integer,
                positive: true,
                ..
            },
        ) => {
            let is_local = atom.args[0]
                .as_var()
                .is_some_and(|var| locals.contains(&var));
            Vec::from_iter(is_local.then(|| definition.clone()))
        }
        Formula::Atom(atom) => atom
            .sorted_args()
            .flat_map(|(arg, sort)| sort_conditions(arg, sort, locals))
            .collect(),
        Formula::And(parts) => parts
            .iter()
            .flat_map(|part| sorts_of_locals(part, locals))
            .collect(),
        Formula::Exists(some) => some
            .parts()
            .flat_map(|part| sorts_of_locals(part, locals))
            .collect(),
        _ => Vec::new(),
    }
}

impl Handle {
    fn rank(&self) -> u8 {
        match self {
            Handle::Substitute(..) => 1,
            Handle::Decompose => 2,
            Handle::Match(..) => 3,
            Handle::Function => 4,
            Handle::Member(..) => 5,
            Handle::Open => 6,
            Handle::Tail(..) => 7,
            Handle::Cases => 8,
        }
    }
}

fn handle(part: &Formula, vars: &[Var]) -> Option<Handle> {
    let known = |term: &Term| !term.any_var(&mut |var| vars.contains(&var));
    let atom = match part {
        Formula::Atom(atom) if atom.positive => atom,
        Formula::Or(_) => return Some(Handle::Cases),
        Formula::Exists(_) => return Some(Handle::Open),
        Formula::Collect(collect) if !collect.body.any_var(|var| vars.contains(&var)) => {
            return Some(Handle::Function);
        }
        _ => return None,
    };
    match (atom.op, atom.args.as_slice()) {
        (Op::Eq, [a, b]) => [(a, b), (b, a)]
            .into_iter()
            .filter_map(|(side, pattern)| equation_handle(side, pattern, vars))
            .min_by_key(Handle::rank),
        (Op::In, [element, set]) if known(set) => {
            Some(Handle::Member(element.clone(), set.clone()))
        }
        (Op::ApplyTo, [function, x, y]) => known(function)
            .then(|| Handle::Member(Term::pair(x.clone(), y.clone()), function.clone())),
        _ => (atom.op.result().is_some() && atom.inputs().all(known)).then_some(Handle::Function),
    }
}

fn equation_handle(side: &Term, pattern: &Term, vars: &[Var]) -> Option<Handle> {
    let known = |term: &Term| !term.any_var(&mut |var| vars.contains(&var));
    let structure = |term: &Term| matches!(term, Term::List(_) | Term::Compound(_));
    match pattern {
        Term::Var(var) if vars.contains(var) && !side.mentions(*var) => {
            Some(Handle::Substitute(*var, side.clone()))
        }
        _ if structure(side) && structure(pattern) => Some(Handle::Decompose),
        _ if !known(side) => None,
        _ if structure(pattern) => Some(Handle::Match(side.clone(), pattern.clone())),
        Term::Set(set) => match set.elements().iter().find(|element| !known(element)) {
            Some(element) => Some(Handle::Member(element.clone(), side.clone())),
            None => Some(Handle::Tail(side.clone(), pattern.clone())),
        },
        _ => None,
    }
}
