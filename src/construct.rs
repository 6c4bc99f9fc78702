//! A solution that is built one constraint at a time and never taken back. It proves nothing by
//! failing, but it takes one pass, where a search through a long chain of steps takes many.

use crate::budget::Budget;
use crate::decide::{self, Decision, Problem};
use crate::error::{Error, Result};
use crate::logic::eval::{Evaluator, Truth};
use crate::logic::{Atom, Formula, Op, Sort, defined};
use crate::term::{SMALL_SET, Term, Var, VarSupply};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::sync::atomic::{AtomicI64, Ordering};

/// The work for the values of a few variables, where the first that come to mind will not do.
const STEP_EFFORT: u64 = 20_000;

/// The name of the values that nothing else equals.
pub const NEW: &str = "$new";

static NEXT: AtomicI64 = AtomicI64::new(0);

/// It is less than the number of any value that is made later.
pub fn new_number() -> i64 {
    NEXT.fetch_add(1, Ordering::Relaxed)
}

pub fn new_value() -> Term {
    Term::app(NEW, [Term::Int(new_number())])
}

/// The greatest number among the new values in a term.
pub fn newest(term: &Term) -> Option<i64> {
    match term.as_callable() {
        Some((NEW, &[Term::Int(number)])) => Some(number),
        _ => term.parts().iter().filter_map(newest).max(),
    }
}

/// The sort that a formula asks of a variable in plain sight.
fn asked_sort(formula: &Formula, var: Var) -> Option<Sort> {
    let is_rest = |set: &Term| set.tail().and_then(Term::as_var) == Some(var);
    match formula {
        Formula::Atom(Atom {
            op: Op::Set | Op::In,
            args,
            ..
        }) if is_rest(&args[args.len() - 1]) => Some(Sort::Set),
        Formula::Atom(Atom {
            op: Op::Integer,
            positive: true,
            ..
        }) => Some(Sort::Int),
        Formula::Atom(atom) => atom.sorted_args().find_map(|(arg, sort)| match sort {
            Sort::Set | Sort::Rel if is_rest(arg) => Some(Sort::Set),
            Sort::Int | Sort::Expr if arg.mentions(var) => Some(Sort::Int),
            _ => None,
        }),
        Formula::Forall(all) if is_rest(&all.domain) => Some(Sort::Set),
        _ => None,
    }
}

struct Construction<'c> {
    parts: &'c [&'c Formula],
    hints: FxHashMap<Var, &'c Term>,
    users: FxHashMap<Var, SmallVec<[usize; 4]>>,
    /// The first part that defines each variable, until it is taken.
    definers: FxHashMap<Var, usize>,
    done: Vec<bool>,
    evaluator: Evaluator<'c>,
    budget: &'c Budget<'c>,
}

impl Construction<'_> {
    fn open_vars(&self, at: usize) -> SmallVec<[Var; 4]> {
        let mut vars = SmallVec::new();
        self.parts[at].each_var(&mut |var| vars.extend(self.evaluator.lacks(var).then_some(var)));
        vars.sort_unstable();
        vars.dedup();
        vars
    }

    /// Satisfies a part, after those that define its variables.
    fn take(&mut self, first: usize) -> Result<bool> {
        let mut path: SmallVec<[usize; 8]> = smallvec::smallvec![first];
        while let Some(&at) = path.last() {
            self.budget.spend(4)?;
            let open = self.open_vars(at);
            let own = defined(self.parts[at]).filter(|var| open.contains(var));
            own.and_then(|var| self.definers.remove(&var));
            if let Some(definer) = open.iter().find_map(|var| self.definers.remove(var)) {
                path.push(definer);
                continue;
            }
            path.pop();
            if !self.done[at] && !self.satisfy(at, &open, own)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn first_guess(&self, var: Var) -> Term {
        if let Some(&hint) = self.hints.get(&var) {
            return hint.clone();
        }
        match self.users[&var]
            .iter()
            .find_map(|&at| asked_sort(self.parts[at], var))
        {
            Some(Sort::Int) => Term::Int(new_number()),
            Some(_) => Term::empty(),
            None => new_value(),
        }
    }

    /// Gives the `open` variables of a part values that suit it, and every part that then lacks none.
    fn satisfy(&mut self, at: usize, open: &[Var], own: Option<Var>) -> Result<bool> {
        let mut group: SmallVec<[usize; 8]> = smallvec::smallvec![at];
        self.done[at] = true;
        for &other in open.iter().flat_map(|var| &self.users[var]) {
            self.budget.spend(1)?;
            let is_open = |var| self.evaluator.lacks(var) && open.binary_search(&var).is_err();
            if !self.done[other] && !self.parts[other].any_var(is_open) {
                self.done[other] = true;
                group.push(other);
            }
        }
        let parts = || group.iter().map(|&at| self.parts[at]);
        let inputs = open.iter().filter(|&&var| Some(var) != own);
        let guesses: SmallVec<[_; 4]> = inputs.map(|&var| (var, self.first_guess(var))).collect();
        if self.evaluator.satisfy_with(&guesses, parts())? == Truth::True {
            return Ok(true);
        } else if open.is_empty() {
            return Ok(false);
        }
        // Small numbers keep the search small.
        let (mut numbers, mut change) = (FxHashMap::default(), Vec::new());
        let mut number = |var| {
            let next = Var(numbers.len() as u32);
            *numbers.entry(var).or_insert(next)
        };
        let wanted: Vec<Var> = open.iter().map(|&var| number(var)).collect();
        let formula = Formula::and(parts().cloned());
        for var in formula.free_vars() {
            change.extend(self.evaluator.value(var)?.map(|value| (var, value)));
        }
        let formula = formula.substitute(change.as_slice(), self.budget)?;
        let formula = formula.map(&mut |term: &Term| Ok(term.renamed(&mut number)))?;
        let problem = Problem {
            wanted: &wanted,
            ..Problem::new(&formula, VarSupply(numbers.len() as u32))
        };
        let Decision::Sat(values) = decide::decide(&problem, Some(STEP_EFFORT), self.budget)?
        else {
            return Ok(false);
        };
        let values: Vec<_> = open.iter().copied().zip(values).collect();
        Ok(self.evaluator.satisfy_with(&values, [])? == Truth::True)
    }
}

/// What to build a solution from.
pub struct Plan<'p> {
    pub parts: &'p [&'p Formula],
    pub supply: VarSupply,
    /// Values that the solution must have.
    pub fixed: &'p [(Var, Term)],
    /// Values to try first.
    pub hints: &'p [(Var, Term)],
    /// The work after which to give up.
    pub effort: u64,
}

/// The values of `wanted`, as far as the parts have those, in a solution; `None` if none was found.
pub fn construct(
    plan: &Plan,
    wanted: &[Var],
    budget: &Budget,
) -> Result<Option<Vec<Option<Term>>>> {
    match build(plan, wanted, budget) {
        Err(Error::TooLarge | Error::TooDeep | Error::TooLong) => Ok(None),
        outcome => outcome,
    }
}

fn build(plan: &Plan, wanted: &[Var], budget: &Budget) -> Result<Option<Vec<Option<Term>>>> {
    let (mut table, limit) = (
        vec![None; plan.supply.0 as usize],
        budget.spent().saturating_add(plan.effort),
    );
    plan.fixed
        .iter()
        .for_each(|(var, value)| table[var.index()] = Some(value.clone()));
    let mut no_hints = ();
    let mut construction = Construction {
        parts: plan.parts,
        hints: plan
            .hints
            .iter()
            .map(|(var, value)| (*var, value))
            .collect(),
        users: FxHashMap::default(),
        definers: FxHashMap::default(),
        done: vec![false; plan.parts.len()],
        evaluator: Evaluator::new(table, &mut no_hints, SMALL_SET, budget),
        budget,
    };
    for (at, part) in plan.parts.iter().enumerate() {
        part.each_var(&mut |var| construction.users.entry(var).or_default().push(at));
        defined(part).map(|var| construction.definers.entry(var).or_insert(at));
    }
    for at in 0..plan.parts.len() {
        if !construction.done[at] && (budget.spent() > limit || !construction.take(at)?) {
            return Ok(None);
        }
    }
    let values = wanted.iter().map(|&var| construction.evaluator.value(var));
    values.collect::<Result<_>>().map(Some)
}
