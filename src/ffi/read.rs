//! Reads Prolog terms. Sets, lists and chains of connectives are as deep as they are long, so they
//! are read in loops; all other nesting is limited.

use super::host::{NAMES, Names, Ref, cells, checked, new_refs, undoing};
use crate::budget::Budget;
use crate::config::Config;
use crate::error::{Error, Result};
use crate::logic::{Dialect, Form, braces};
use crate::term::{Args, CONS, MAX_BITS, MAX_DEPTH, Term, Var};
use smol_str::SmolStr;
use std::ffi::c_uint;
use std::time::Duration;
use swipl::fli::*;

/// What a type error expects in place of a stream, a dict or a rational.
pub const SUPPORTED: &str = "setlog_term";

/// Only a term with this many parts is checked for being cyclic, as that takes a walk of its own.
const MAYBE_CYCLIC: usize = 1 << 16;
/// At this many, it is checked for sharing subterms so much that writing it out has no end in sight.
const MAYBE_SHARED: usize = 1 << 22;
/// How many times its size in Prolog a term may be once written out.
const MAX_SHARING: usize = 1_000;

pub struct Reader<'a> {
    budget: &'a Budget<'a>,
    names: &'static Names,
    /// Three handles for each level of nesting.
    handles: smallvec::SmallVec<[Ref; 4]>,
    root: Ref,
    steps: usize,
}

fn text(term: Ref, flags: c_uint) -> Result<SmolStr> {
    let (mut length, mut start) = (0, std::ptr::null_mut());
    let flags = flags | REP_UTF8 | BUF_DISCARDABLE | CVT_EXCEPTION;
    let bytes = unsafe {
        checked(PL_get_nchars(term, &mut length, &mut start, flags))?;
        std::slice::from_raw_parts(start.cast::<u8>(), length)
    };
    let lossy = || Term::Str(String::from_utf8_lossy(bytes).into());
    std::str::from_utf8(bytes)
        .map(SmolStr::new)
        .map_err(|_| Error::expected(SUPPORTED, &lossy()))
}

fn atom_text(atom: atom_t) -> Result<SmolStr> {
    let mut length = 0;
    unsafe {
        let start = PL_atom_nchars(atom, &mut length);
        if !start.is_null()
            && atom != NAMES.nil
            && let bytes = std::slice::from_raw_parts(start.cast::<u8>(), length)
            && bytes.is_ascii()
        {
            return Ok(SmolStr::new(std::str::from_utf8_unchecked(bytes)));
        }
        let term = new_refs(1)?;
        checked(PL_put_atom(term, atom))?;
        let name = match PL_term_type(term) as u32 {
            PL_ATOM => text(term, CVT_ATOM),
            _ => text(term, CVT_WRITEQ)
                .and_then(|name| Err(Error::expected(SUPPORTED, &Term::Atom(name)))),
        };
        if name.is_ok() {
            PL_reset_term_refs(term);
        }
        name
    }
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
        _ => Ok(Some((atom_text(name)?, arity))),
    }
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

pub fn config(list: Ref) -> Result<Config> {
    let mut config = Config::default();
    each_item(list, |item| {
        let option = Reader::ground(&Budget::new(&crate::budget::Standalone, None)).term(item)?;
        match option.as_callable() {
            Some(("solver", [])) => config.solver_mode = true,
            Some(("groundsol", [])) => config.groundsol = true,
            Some(("label", [])) => config.label = true,
            Some(("fix_size", [])) => config.fix_size = true,
            Some(("show_min", [])) => config.show_min = true,
            Some(("keep", [])) => config.keep = true,
            Some(("closed_only", [])) => config.closed_only = true,
            Some(("noirules", [])) => config.noirules = true,
            Some(("clppf", [])) => config.dialect = Dialect::Clppf,
            Some(("trace", [Term::Atom(what)])) if what == "sat" => config.trace_rules = true,
            Some(("trace", [Term::Atom(what)])) if what == "irules" => {
                config.trace_inferences = true
            }
            _ => return Err(Error::expected("setlog_core_option", &option)),
        }
        Ok(())
    })?;
    Ok(config)
}

/// Milliseconds, or `inf`.
pub fn timeout(term: Ref) -> Result<Option<Duration>> {
    let mut milliseconds = 0.0;
    if unsafe { PL_get_float(term, &mut milliseconds) } != 0 {
        return Ok(Duration::try_from_secs_f64(milliseconds.max(0.0) / 1000.0).ok());
    }
    match Reader::ground(&Budget::new(&crate::budget::Standalone, None)).term(term)? {
        Term::Atom(name) if name == "inf" => Ok(None),
        other => Err(Error::expected("number", &other)),
    }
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
            handles: Default::default(),
            root: 0,
            steps: 0,
        }
    }

    /// Runs `read` with the variables in the list `vars` numbered from 0, and gives their count.
    /// They are told apart by binding each to a marker for the duration.
    pub fn with_variables<T>(
        vars: Ref,
        budget: &'a Budget<'a>,
        read: impl FnOnce(&mut Reader<'a>) -> Result<T>,
    ) -> Result<(T, u32)> {
        undoing(|| {
            let (mut reader, mut count) = (Reader::ground(budget), 0_u32);
            let marker = new_refs(3)?;
            checked(unsafe { PL_put_int64(marker + 2, reader.names.seal) })?;
            each_item(vars, |var| unsafe {
                checked(PL_put_int64(marker + 1, count.into()))?;
                checked(PL_cons_functor_v(marker, reader.names.marker, marker + 1))?;
                count += 1;
                checked(PL_unify(var, marker))
            })?;
            Ok((read(&mut reader)?, count))
        })
    }

    pub fn term(&mut self, term: Ref) -> Result<Term> {
        self.root = term;
        self.read(term, 0)
    }

    pub fn goal(&mut self, goal: Ref) -> Result<Term> {
        self.root = goal;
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
                    Ok(Term::Atom(atom_text(atom)?))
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
                    let digits = text(term, CVT_INTEGER)?;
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
                        if this == self.names.marker
                            && let Some(var) = self.marked(term, depth)?
                        {
                            return Ok(var.into());
                        }
                        let name = atom_text(PL_functor_name(this))?;
                        self.arguments(&name, PL_functor_arity_sz(this), term, depth, Self::read)?
                    }
                },
                PL_FLOAT if PL_get_float(term, &mut float) != 0 => Term::Float(float.to_bits()),
                PL_STRING => Term::Str(text(term, CVT_STRING)?),
                PL_DICT => return Err(Error::expected(SUPPORTED, &Term::atom("dict"))),
                PL_VARIABLE => return Err(Error::Instantiation),
                _ => {
                    return Err(Error::expected(
                        SUPPORTED,
                        &Term::Atom(text(term, CVT_WRITEQ)?),
                    ));
                }
            })
        }
    }

    /// The variable that a marker stands for, if it is one of ours.
    fn marked(&mut self, marker: Ref, depth: usize) -> Result<Option<Var>> {
        let ([arg, ..], mut numbers) = (self.handles(depth)?, [0; 2]);
        for (at, number) in numbers.iter_mut().enumerate() {
            unsafe {
                _PL_get_arg_sz(at + 1, marker, arg);
                PL_get_int64(arg, number);
            }
        }
        Ok((numbers[1] == self.names.seal).then_some(Var(numbers[0] as u32)))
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
