//! The exact complement of a formula. The hard case is an existential variable, since formulas have no
//! unrestricted "for all". Such a variable can go when the others determine it or confine it to a set:
//!
//! ```text
//! not (exists D. dom(R,D) & F)   =   nset(R)  or  nrel(R)  or  let D be dom(R) in not F
//! not (exists X. X in S & F)     =   for all X in S, not F
//! ```

use super::{Atom, Collect, Formula, Op, Sort, arithmetic};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::term::{Term, Var, VarSupply};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use std::sync::Arc;

/// The predicate and name of each local variable, for errors.
pub type Origins = FxHashMap<Var, (Term, SmolStr)>;

/// An existential that the host is to refute by a search, once it has values for `params`.
pub struct Deferred {
    pub params: Vec<Var>,
    pub formula: Formula,
    pub origin: (Term, SmolStr),
    /// For when no values come.
    pub complement: Option<Formula>,
}

pub struct Complementer<'a> {
    pub supply: &'a mut VarSupply,
    pub budget: &'a Budget<'a>,
    pub origins: &'a mut Origins,
    /// Sorts that hold wherever the complement is used.
    pub assumed: &'a [Formula],
    /// Without it, a variable that nothing determines or confines is an error.
    pub deferred: Option<&'a mut Vec<Deferred>>,
    /// Whether variables go even from among the host's goals, which run best in the order written.
    pub eager: bool,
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

/// The complement of a formula, if it has one in restricted quantifiers.
pub fn complement(
    formula: &Formula,
    supply: &mut VarSupply,
    budget: &Budget,
) -> Result<Option<Formula>> {
    let mut complementer = Complementer {
        supply,
        budget,
        origins: &mut Origins::default(),
        assumed: &[],
        deferred: None,
        eager: false,
    };
    match complementer.of(formula) {
        Err(Error::Negation { .. } | Error::TooDeep) => Ok(None),
        other => other.map(Some),
    }
}

impl Complementer<'_> {
    pub fn of(&mut self, formula: &Formula) -> Result<Formula> {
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
                Formula::or([
                    guarded(atom, flipped),
                    self.ill_sorted(atom.op, atom.sorted_args()),
                ])
            }
            Formula::And(parts) => Formula::or(self.of_each(parts)?),
            Formula::Or(parts) => Formula::and(self.of_each(parts)?),
            Formula::Forall(all) => {
                let belongs = Op::In.of([&all.var.into(), &all.domain]);
                let broken = Formula::and([belongs, self.of(&all.body)?]);
                Formula::exists(vec![all.var], broken)
            }
            Formula::Exists(some) if !self.eager && !some.vars.is_empty() && formula.has_call() => {
                self.eager = true;
                let complement = self.of(formula);
                self.eager = false;
                let complement = match complement {
                    Err(Error::TooDeep) => None,
                    other => Some(other?),
                };
                self.defer(formula.clone(), &some.vars, complement)?
            }
            Formula::Exists(some) => {
                let body = Formula::and(some.parts().cloned());
                self.eliminate(some.vars.clone(), body.conjuncts().to_vec(), 0)?
            }
            Formula::Collect(collect) => {
                let (name, definition) = self.renamed_collect(collect)?;
                let differs = Op::Eq.not_of([&name.into(), &collect.set]);
                Formula::given(vec![name], definition, differs)
            }
        })
    }

    fn of_each(&mut self, parts: &[Formula]) -> Result<Vec<Formula>> {
        parts.iter().map(|part| self.of(part)).collect()
    }

    /// The condition that some argument is not of its sort.
    fn ill_sorted<'t>(&self, op: Op, args: impl Iterator<Item = (&'t Term, Sort)>) -> Formula {
        let lacks = |test: Op, term: &Term| match self.assumed.contains(&test.of([term])) {
            true => Formula::False,
            false => test.not_of([term]),
        };
        Formula::or(args.map(|(arg, sort)| match sort {
            Sort::Any => Formula::False,
            Sort::Set | Sort::Rel if arg.is_set_term() => Formula::False,
            Sort::Set | Sort::Rel => lacks(Op::Set, arg),
            Sort::Int => lacks(Op::Integer, arg),
            Sort::Expr => arithmetic::undefined(arg, |operand| lacks(op.operand_test(), operand)),
        }))
    }

    /// Leaves it to the host to show that an existential over `vars` is false.
    fn defer(
        &mut self,
        formula: Formula,
        vars: &[Var],
        complement: Option<Formula>,
    ) -> Result<Formula> {
        let known = vars.iter().find_map(|var| self.origins.get(var)).cloned();
        let unnamed = || {
            (
                Term::app("/", [Term::atom("exists"), Term::Int(2)]),
                "_".into(),
            )
        };
        let origin = known.unwrap_or_else(unnamed);
        let Some(deferred) = &mut self.deferred else {
            let (predicate, variable) = (Box::new(origin.0), origin.1);
            return Err(Error::Negation {
                predicate,
                variable,
            });
        };
        let params = formula.free_vars();
        let which = Term::app("deferred", [deferred.len().into()]);
        let call = Op::Call.not_of([&which, &Term::list(params.iter().copied().map(Term::Var))]);
        deferred.push(Deferred {
            params,
            formula,
            origin,
            complement,
        });
        Ok(call)
    }

    /// The complement of "some `vars` satisfy all `parts`".
    fn eliminate(
        &mut self,
        mut vars: Vec<Var>,
        parts: Vec<Formula>,
        steps: usize,
    ) -> Result<Formula> {
        if steps > MAX_STEPS {
            return Err(Error::TooDeep);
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
        let mut ways = self.of_each(&closed)?;
        if !open.is_empty() {
            vars.retain(|&var| open.iter().any(|part| part.any_var(|other| other == var)));
            let handles = open.iter().enumerate();
            let best = handles.filter_map(|(at, part)| Some((handle(part, &vars)?, at)));
            // A function whose result is a structure defines no variable by itself, so it can wait.
            let can_wait = |at: usize| matches!(&open[at], Formula::Atom(atom) if atom.op != Op::ApplyTo && atom.result().is_some_and(|result| !result.is_var()));
            let best = best.min_by_key(|(handle, at)| (can_wait(*at), handle.rank(), *at));
            ways.push(match best {
                Some((handle, at)) => {
                    let part = open.remove(at);
                    self.apply(handle, part, vars, open, steps + 1)?
                }
                None => self.defer(
                    Formula::exists(vars.clone(), Formula::and(open)),
                    &vars,
                    None,
                )?,
            });
        }
        // The other parts may hold terms that mean something only where these sorts hold.
        let sorts: Vec<_> = sorts
            .into_iter()
            .filter(|sort| !self.assumed.contains(sort))
            .collect();
        let mut ill_sorted = self.of_each(&sorts)?;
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
    ) -> Result<Formula> {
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
                rest.extend(
                    atom.result()
                        .map(|result| Op::Eq.of([&name.into(), result])),
                );
                let inner = self.eliminate(vars, rest, steps)?;
                let defined = Formula::given(vec![name], atom.with_result(name.into()), inner);
                Ok(Formula::or([
                    self.outside_domain(atom),
                    guarded(atom, defined),
                ]))
            }
            (Handle::Function, Formula::Collect(collect)) => {
                let (name, definition) = self.renamed_collect(collect)?;
                rest.push(Op::Eq.of([&name.into(), &collect.set]));
                let inner = self.eliminate(vars, rest, steps)?;
                Ok(Formula::given(vec![name], definition, inner))
            }
            (Handle::Open, Formula::Exists(some)) => {
                // Copies of one binder share their variables, so those are renamed on the way out.
                let change: Vec<_> = some.vars.iter().map(|&v| (v, self.supply.term())).collect();
                for (old, new) in change
                    .iter()
                    .filter_map(|(old, new)| Some((old, new.as_var()?)))
                {
                    vars.push(new);
                    let origin = self.origins.get(old).cloned();
                    self.origins.extend(origin.map(|origin| (new, origin)));
                }
                let inner = Formula::and(some.parts().cloned())
                    .substitute(change.as_slice(), self.budget)?;
                rest.extend_from_slice(inner.conjuncts());
                self.eliminate(vars, rest, steps)
            }
            (Handle::Member(element, set), _) => {
                let member = self.supply.var();
                if let Formula::Atom(atom) = &part {
                    rest.extend(beyond_membership(atom, &element, &set, member));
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
                Ok(Formula::and(each.collect::<Result<Vec<_>>>()?))
            }
            _ => unreachable!("a handle belongs to the part it was found in"),
        }
    }

    fn substitute(&self, parts: &mut [Formula], var: Var, term: Term) -> Result<()> {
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
        ways.push(self.ill_sorted(atom.op, inputs.into_iter()));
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
        if atom.op == Op::Total {
            let vars = [self.supply.var(), self.supply.var()];
            let belongs = Op::In.of([&Term::pair(vars[0].into(), vars[1].into()), &atom.args[0]]);
            let unfit = Formula::and([belongs, Op::Integer.not_of([&vars[1].into()])]);
            ways.push(Formula::exists(vars.to_vec(), unfit));
        }
        Formula::or(ways)
    }

    /// The same intensional set under a new name.
    fn renamed_collect(&mut self, collect: &Collect) -> Result<(Var, Formula)> {
        let name = self.supply.var();
        // Only a name that the body does not use can be told from the body's own variables.
        let old = collect.set.as_var();
        let old = old.filter(|&old| !collect.body.any_var(|var| var == old));
        let restricted = match (old, &collect.restricted) {
            (Some(old), Some(formula)) => {
                Some(formula.substitute([(old, name.into())].as_slice(), self.budget)?)
            }
            (None, Some(_)) => self.restated(name, collect.var, &collect.body)?,
            (_, None) => None,
        };
        let renamed = Collect {
            set: name.into(),
            var: collect.var,
            body: collect.body.clone(),
            restricted,
        };
        Ok((name, Formula::Collect(Arc::new(renamed))))
    }

    /// That `name` is the set of each `var` that satisfies `body`, in restricted quantifiers if it can be.
    pub fn restated(&mut self, name: Var, var: Var, body: &Formula) -> Result<Option<Formula>> {
        let set = Term::Var(name);
        let left_out = Formula::and([body.clone(), Op::In.not_of([&var.into(), &set])]);
        match self.of(&Formula::exists(vec![var], left_out)) {
            Ok(complete) => {
                let sound = Formula::forall(var, set.clone(), body.clone());
                Ok(Some(Formula::and([Op::Set.of([&set]), sound, complete])))
            }
            Err(Error::Negation { .. }) => Ok(None),
            Err(other) => Err(other),
        }
    }
}

/// What `atom` says beyond that `element`, now known as `member`, is in `set`. It must not offer the
/// same handle again while a set in `element` is still being matched.
fn beyond_membership(atom: &Atom, element: &Term, set: &Term, member: Var) -> Option<Formula> {
    fn has_open_set(term: &Term) -> bool {
        !term.is_value() && (term.is_set_term() || term.parts().iter().any(has_open_set))
    }
    match (atom.op, atom.args.as_slice()) {
        (Op::In, _) => None,
        (Op::Eq, [a, b]) => {
            let pattern = if a == set { b } else { a };
            let others = pattern.elements().iter().filter(|other| *other != element);
            let elements = others.cloned().chain([member.into()]).collect();
            Some(Op::Eq.of([set, &Term::set_with(elements, pattern.rest())]))
        }
        (Op::ApplyTo, [function, x, y]) if has_open_set(element) => {
            let [key, image] = [x, y].map(|term| Term::singleton(term.clone()));
            Some(Op::Rimg.of([function, &key, &image]))
        }
        _ => Some(Formula::Atom(atom.clone())),
    }
}

/// `formula`, where no divisor of `atom` is zero.
fn guarded(atom: &Atom, formula: Formula) -> Formula {
    let mut parts = Vec::new();
    for (expression, _) in atom.sorted_args().filter(|&(_, sort)| sort == Sort::Expr) {
        arithmetic::each_divisor(expression, &mut |divisor| {
            parts.push(arithmetic::nonzero(divisor))
        });
    }
    parts.push(formula);
    Formula::and(parts)
}

const _: () = {
    let mut at = 0;
    while at < Op::ALL.len() {
        let op = Op::ALL[at];
        let is_known = op.result().is_none()
            || op.is_total()
            || matches!(op, Op::Sum | Op::Total | Op::ApplyTo);
        assert!(
            is_known,
            "`outside_domain` has to say where a partial function has no value"
        );
        at += 1;
    }
};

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
