//! Reads Prolog terms. Sets, lists and chains of connectives are as deep as they are long, so they
//! are read in loops; all other nesting is limited.

use super::host::{NAMES, Names, Ref, cells, checked, new_refs};
use super::variables::Variables;
use super::{handle, text};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::logic::{Form, braces};
use crate::shared::SharedSet;
use crate::term::{Args, CONS, MAX_BITS, MAX_DEPTH, Term, Var};
use smol_str::SmolStr;
use swipl::fli::*;

/// What a type error expects in place of a stream, a dict or a rational.
pub const SUPPORTED: &str = "setlog_term";

/// Only a term with this many parts is checked for being cyclic, as that takes a walk of its own.
const MAYBE_CYCLIC: usize = 1 << 16;
/// At this many, it is checked for sharing subterms so much that writing it out has no end in sight.
const MAYBE_SHARED: usize = 1 << 22;
/// How many times its size in Prolog a term may be once written out.
const MAX_SHARING: usize = 1_000;

/// What [`Reader::term_with_handles`] leaves in the place of a handle on a set.
const HANDLE: Var = Var(u32::MAX);

pub struct Reader<'a> {
    budget: &'a Budget<'a>,
    names: &'static Names,
    variables: Variables,
    /// Three handles for each level of nesting.
    handles: smallvec::SmallVec<[Ref; 4]>,
    root: Ref,
    steps: usize,
    writes_out_handles: bool,
    /// The sets of the handles that the last [`Reader::term_with_handles`] met.
    pub shared: Vec<SharedSet>,
}

pub fn stands_for_handle(term: &Term) -> bool {
    term.as_var() == Some(HANDLE)
}

pub fn is_variable(term: Ref) -> bool {
    unsafe { PL_is_variable(term) != 0 }
}

/// The name and arity of an atom or compound.
pub fn functor(term: Ref) -> Result<Option<(SmolStr, usize)>> {
    let (mut name, mut arity) = (0, 0);
    if unsafe { PL_is_compound(term) == 0 && PL_term_type(term) as u32 != PL_ATOM } {
        return Ok(None);
    }
    match unsafe { PL_get_name_arity_sz(term, &mut name, &mut arity) } {
        0 => Ok(None),
        _ => Ok(Some((text::of_atom(name)?, arity))),
    }
}

pub fn is_atom(term: Ref, name: &str) -> Result<bool> {
    Ok(functor(term)?.is_some_and(|(found, arity)| arity == 0 && found == name))
}

/// A handle on an argument, counted from 0.
pub fn argument(term: Ref, at: usize) -> Result<Ref> {
    let arg = new_refs(1)?;
    match unsafe { PL_get_arg_sz(at + 1, term, arg) } {
        0 => Err(Error::Instantiation),
        _ => Ok(arg),
    }
}

/// Visits the items of a list, through one handle.
pub fn each_item(list: Ref, mut visit: impl FnMut(Ref) -> Result<()>) -> Result<()> {
    let head = new_refs(2)?;
    checked(unsafe { PL_put_term(head + 1, list) })?;
    while unsafe { PL_get_list(head + 1, head, head + 1) } != 0 {
        visit(head)?;
    }
    Ok(())
}

/// Joins goals pairwise, so that the term is shallow.
pub fn joined(connective: &str, mut goals: Vec<Term>) -> Term {
    while goals.len() > 1 {
        let mut rest = goals.into_iter();
        goals = Vec::with_capacity(rest.len().div_ceil(2));
        while let Some(left) = rest.next() {
            goals.push(match rest.next() {
                Some(right) => Term::app(connective, [left, right]),
                None => left,
            });
        }
    }
    goals.pop().unwrap_or_else(|| Term::atom("true"))
}

impl<'a> Reader<'a> {
    /// A reader to which a variable is an instantiation error.
    pub fn ground(budget: &'a Budget<'a>) -> Reader<'a> {
        Reader {
            budget,
            names: &NAMES,
            variables: Variables::default(),
            handles: Default::default(),
            root: 0,
            steps: 0,
            writes_out_handles: true,
            shared: Vec::new(),
        }
    }

    /// A reader to which the variables in the list `vars` are numbered from 0.
    pub fn with_variables(vars: Ref, budget: &'a Budget<'a>) -> Result<Reader<'a>> {
        Ok(Reader {
            variables: Variables::of(vars)?,
            ..Reader::ground(budget)
        })
    }

    /// How many variables it was given.
    pub fn variables(&self) -> u32 {
        self.variables.count()
    }

    pub fn term(&mut self, term: Ref) -> Result<Term> {
        (self.root, self.steps) = (term, 0);
        self.read(term, 0)
    }

    /// As [`Reader::term`], but keeps the sets of its handles apart. See [`stands_for_handle`].
    #[inline]
    pub fn term_with_handles(&mut self, term: Ref) -> Result<Term> {
        self.shared.clear();
        self.writes_out_handles = false;
        let read = self.term(term);
        self.writes_out_handles = true;
        read
    }

    pub fn goal(&mut self, goal: Ref) -> Result<Term> {
        (self.root, self.steps) = (goal, 0);
        self.read_goal(goal, 0)
    }

    fn is_cyclic(&self) -> bool {
        unsafe { PL_is_acyclic(self.root) == 0 }
    }

    #[inline]
    fn step(&mut self) -> Result<()> {
        self.steps += 1;
        if self.steps == MAYBE_CYCLIC && self.is_cyclic() {
            return Err(Error::Cyclic);
        } else if self.steps.is_multiple_of(MAYBE_SHARED)
            && self.steps / MAX_SHARING > cells(self.root)?
        {
            return Err(Error::TooLarge);
        }
        self.budget.spend(1)
    }

    #[inline]
    fn handles(&mut self, depth: usize) -> Result<[Ref; 3]> {
        while depth >= self.handles.len() {
            if depth >= MAX_DEPTH {
                return Err(if self.is_cyclic() {
                    Error::Cyclic
                } else {
                    Error::TooDeep
                });
            }
            self.handles.push(new_refs(3)?);
        }
        let first = self.handles[depth];
        Ok([first, first + 1, first + 2])
    }

    fn read_goal(&mut self, goal: Ref, depth: usize) -> Result<Term> {
        let Some((name, arity @ 1..)) = functor(goal)? else {
            return self.read(goal, depth);
        };
        match Form::named(&name, arity) {
            Some(Form::Junction { .. }) => self.chain(&name, goal, depth),
            Some(_) => self.arguments(&name, arity, goal, depth, Self::read_goal),
            None => self.read(goal, depth),
        }
    }

    fn chain(&mut self, connective: &str, goal: Ref, depth: usize) -> Result<Term> {
        let (mut this, mut goals) = (0, Vec::with_capacity(16));
        self.handles(depth)?;
        unsafe { PL_get_functor(goal, &mut this) };
        let mut open = vec![goal];
        while let Some(goal) = open.pop() {
            self.step()?;
            if unsafe { PL_is_functor(goal, this) } != 0 {
                open.extend([argument(goal, 1)?, argument(goal, 0)?]);
            } else {
                goals.push(self.read_goal(goal, depth + 1)?);
            }
        }
        Ok(joined(connective, goals))
    }

    fn arguments(
        &mut self,
        name: &str,
        arity: usize,
        term: Ref,
        depth: usize,
        read: fn(&mut Self, Ref, usize) -> Result<Term>,
    ) -> Result<Term> {
        let ([arg, ..], mut args) = (self.handles(depth)?, Args::new());
        for at in 1..=arity {
            unsafe { _PL_get_arg_sz(at, term, arg) };
            args.push(read(self, arg, depth + 1)?);
        }
        Ok(Term::app(name, args))
    }

    #[inline(always)]
    fn read(&mut self, term: Ref, depth: usize) -> Result<Term> {
        self.step()?;
        let (mut small, mut atom) = (0, 0);
        unsafe {
            match PL_term_type(term) as u32 {
                PL_INTEGER if PL_get_int64(term, &mut small) != 0 => Ok(Term::Int(small)),
                PL_ATOM if PL_get_atom(term, &mut atom) != 0 && atom != self.names.empty => {
                    Ok(Term::Atom(text::of_atom(atom)?))
                }
                PL_LIST_PAIR | PL_NIL => self.list(term, depth),
                kind => self.read_other(kind, term, depth),
            }
        }
    }

    /// Whatever is no small integer, list or ordinary atom.
    fn read_other(&mut self, kind: u32, term: Ref, depth: usize) -> Result<Term> {
        let (mut float, mut this) = (0.0, 0);
        unsafe {
            Ok(match kind {
                PL_INTEGER => {
                    let digits = text::get(term, CVT_INTEGER)?;
                    if digits.len() > MAX_BITS * 3 / 10 {
                        return Err(Error::TooLong);
                    }
                    self.budget.spend(digits.len())?;
                    Term::integer(
                        digits
                            .parse()
                            .map_err(|_| Error::expected("integer", &Term::Str(digits)))?,
                    )
                }
                PL_ATOM => Term::empty(),
                PL_TERM if PL_get_functor(term, &mut this) != 0 => match this {
                    _ if this == self.names.curly => self.set(term, depth)?,
                    _ => {
                        let name = text::of_atom(PL_functor_name(this))?;
                        self.arguments(&name, PL_functor_arity_sz(this), term, depth, Self::read)?
                    }
                },
                PL_FLOAT if PL_get_float(term, &mut float) != 0 => Term::Float(float.to_bits()),
                PL_STRING => Term::Str(text::get(term, CVT_STRING)?),
                PL_DICT => return Err(Error::expected(SUPPORTED, &Term::atom("dict"))),
                PL_VARIABLE => self
                    .variables
                    .find(term)
                    .ok_or(Error::Instantiation)?
                    .into(),
                _ => self.blob(term, depth)?,
            })
        }
    }

    fn blob(&mut self, term: Ref, depth: usize) -> Result<Term> {
        let set = handle::get(term).ok_or_else(|| text::unsupported(term))?;
        if !self.writes_out_handles {
            self.shared.push(set);
            return Ok(HANDLE.into());
        }
        match set.to_term(self.budget)? {
            Term::Set(set) if depth + set.depth() > MAX_DEPTH => Err(Error::TooDeep),
            written_out => Ok(written_out),
        }
    }

    fn list(&mut self, list: Ref, depth: usize) -> Result<Term> {
        let ([head, rest, _], mut items) = (self.handles(depth)?, Args::new());
        let next = |cell| unsafe { PL_get_list(cell, head, rest) != 0 };
        if !next(list) {
            return Ok(Term::list([]));
        }
        let first = self.read(head, depth + 1)?;
        if next(rest) {
            let second = self.read(head, depth + 1)?;
            if unsafe { PL_get_nil(rest) } != 0 {
                return Ok(Term::pair(first, second));
            }
            items.extend([first, second]);
        } else {
            items.push(first);
        }
        while next(rest) {
            items.push(self.read(head, depth + 1)?);
        }
        if unsafe { PL_get_nil(rest) } != 0 {
            return Ok(Term::list(items));
        } else if depth + items.len() > MAX_DEPTH {
            return Err(Error::TooDeep);
        }
        let tail = self.read(rest, depth + items.len())?;
        Ok(items
            .into_iter()
            .rev()
            .fold(tail, |tail, head| Term::app(CONS, [head, tail])))
    }

    fn set(&mut self, set: Ref, depth: usize) -> Result<Term> {
        let ([body, item, tail], names) = (self.handles(depth)?, self.names);
        let is = |term, functor| unsafe { PL_is_functor(term, functor) != 0 };
        let take = |at, term, into| unsafe { _PL_get_arg_sz(at, term, into) };
        let mut elements = Vec::new();
        take(1, set, body);
        loop {
            let barred = is(body, names.bar);
            if barred {
                take(2, body, tail);
                take(1, body, body);
            }
            while is(body, names.comma) {
                take(1, body, item);
                elements.push(self.read(item, depth + 1)?);
                take(2, body, body);
            }
            // Under Prolog's own priorities, `t:a/R` comes as `t:(a/R)`.
            let mut qualifier = None;
            if !barred && is(body, names.colon) && take(2, body, item) != 0 && is(item, names.slash)
            {
                take(1, body, item);
                qualifier = Some(self.read(item, depth + 1)?);
                take(2, body, body);
            }
            let slashed = !barred && (is(body, names.slash) || is(body, names.backslash));
            if slashed {
                take(2, body, tail);
                take(1, body, body);
            }
            let last = self.read(body, depth + 1)?;
            elements.push(
                qualifier
                    .into_iter()
                    .fold(last, |name, module| Term::app(":", [module, name])),
            );
            if !barred && !slashed {
                return Ok(match elements.len() {
                    1 => braces(elements.swap_remove(0)),
                    _ => Term::set(elements),
                });
            }
            // A tail that may be a `{X : F}` is no list of further elements.
            if !is(tail, names.curly) || (take(1, tail, item) != 0 && is(item, names.colon)) {
                return Ok(Term::set_with(elements, self.read(tail, depth + 1)?));
            }
            take(1, tail, body);
        }
    }
}
