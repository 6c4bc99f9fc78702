//! Conjunctions in which some variables have no value yet: the goal itself, and existentials.

use super::encoder::Encoder;
use crate::finite::bounds::{Bound, Bounds};
use crate::finite::circuit::Sink;
use crate::finite::halt::{Encoded, Halt};
use crate::finite::params::{MAX_EXPANDED, MAX_EXPANSIONS, MAX_VALUES};
use crate::finite::sat::Lit;
use crate::finite::values::{Entry, Value};
use crate::logic::{Atom, Class, Formula, Op};
use crate::term::{Term, Var};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

#[derive(Clone)]
pub struct Conjunction<'f> {
    /// The parts that are not stated yet.
    pending: SmallVec<[&'f Formula; 4]>,
    /// The variables of the existentials that have joined it. A second copy of one has to wait.
    opened: SmallVec<[Var; 4]>,
    /// For the goal: the parts that have no encoding.
    left: Option<Vec<&'f Formula>>,
}

/// A variable, and the values that it has in the solutions so far.
type Gathered<'g> = Option<(Var, &'g mut Vec<Entry>)>;

impl<'f> Conjunction<'f> {
    pub fn of(parts: impl IntoIterator<Item = &'f Formula>) -> Self {
        Conjunction {
            pending: parts.into_iter().collect(),
            opened: SmallVec::new(),
            left: None,
        }
    }
}

/// Functions go first and quantifiers last, since what is known makes later circuits smaller.
fn turn(formula: &&Formula) -> u8 {
    match formula {
        Formula::Atom(atom) if atom.op == Op::Pfun => 0,
        Formula::Atom(_) => 1,
        _ => 2,
    }
}

impl Encoder<'_> {
    /// States the parts of a goal, given the bounds that they imply, and gives those that it cannot.
    pub fn goal<'f>(
        &mut self,
        parts: &[&'f Formula],
        bounds: &Bounds,
    ) -> Encoded<Vec<&'f Formula>> {
        let (mut goal, mut sink) = (Conjunction::of(parts.iter().copied()), Sink::default());
        goal.left = Some(Vec::new());
        let mut bounded = Vec::new();
        for var in self.open_variables(&goal) {
            bounded.extend(bounds.get(var).literals().map(|literals| (literals, var)));
        }
        while !sink.has_failed() && !self.builder.circuit.solver.is_refuted() {
            goal.pending.sort_by_key(turn);
            self.advance(&mut sink, &mut goal)?;
            bounded.retain(|&(_, var)| self.scope.lacks(var));
            if bounded.is_empty() {
                break;
            }
            for var in self.to_choose(&goal, &bounded) {
                let value = self.builder.unknown(bounds.get(var));
                bounded.retain(|&(_, other)| value.is_ok() || other != var);
                match value {
                    Err(Halt::Unbounded) => {}
                    value => {
                        self.scope.set(var, Some(value?));
                        self.chosen.push(var);
                    }
                }
            }
        }
        Ok(goal
            .left
            .into_iter()
            .flatten()
            .chain(goal.pending)
            .collect())
    }

    /// In order of first occurrence.
    fn open_variables(&self, conjunction: &Conjunction) -> Vec<Var> {
        let (mut seen, mut vars) = (FxHashSet::default(), Vec::new());
        for part in &conjunction.pending {
            part.each_var(&mut |var| {
                vars.extend((self.scope.lacks(var) && seen.insert(var)).then_some(var))
            });
        }
        vars
    }

    /// Of variables and the literals that they take: all that nothing will define, or else the cheapest.
    fn to_choose(&self, conjunction: &Conjunction, bounded: &[(u64, Var)]) -> Vec<Var> {
        let mut definable = FxHashSet::default();
        let mut note = |pattern: &Term| {
            if self.is_pattern(pattern) {
                pattern.each_var(&mut |var| _ = definable.insert(var));
            }
        };
        for part in &conjunction.pending {
            match part {
                Formula::Atom(atom) if atom.positive && atom.op == Op::Eq => match &atom.args[..] {
                    [var @ Term::Var(_), _] | [_, var @ Term::Var(_)] => note(var),
                    _ => {}
                },
                Formula::Atom(atom) if atom.positive => {
                    atom.result().into_iter().for_each(&mut note)
                }
                Formula::Collect(collect) => note(&collect.set),
                _ => {}
            }
        }
        let free = bounded
            .iter()
            .map(|&(_, var)| var)
            .filter(|var| !definable.contains(var));
        match free.collect::<Vec<_>>() {
            free if free.is_empty() => bounded
                .iter()
                .min()
                .map(|&(_, var)| var)
                .into_iter()
                .collect(),
            free => free,
        }
    }

    /// States and defines what it can. Each pass runs the other way, so a chain of definitions takes few.
    fn advance<'f>(&mut self, sink: &mut Sink, conjunction: &mut Conjunction<'f>) -> Encoded<()> {
        for pass in 0.. {
            let (start, mut open) = (self.scope.mark(), std::mem::take(&mut conjunction.pending));
            if pass == 0 {
                open.reverse();
            }
            while let Some(part) = open.pop().filter(|_| !sink.has_failed()) {
                let outcome = match part {
                    Formula::And(parts) => {
                        open.extend(parts.iter().rev());
                        continue;
                    }
                    _ if self.scope.covers(part) => self.state(sink, part).map(|()| true),
                    Formula::Exists(some)
                        if conjunction.left.is_none()
                            && !some.vars.iter().any(|var| conjunction.opened.contains(var)) =>
                    {
                        some.vars.iter().for_each(|&var| self.scope.set(var, None));
                        conjunction.opened.extend_from_slice(&some.vars);
                        open.extend([&some.body].into_iter().chain(&some.given));
                        continue;
                    }
                    _ => self.define(sink, part),
                };
                match (outcome, &mut conjunction.left) {
                    (Ok(true), _) => {}
                    (Ok(false), _) => conjunction.pending.push(part),
                    (Err(Halt::Unbounded), Some(left)) => left.push(part),
                    (Err(halt), _) => return Err(halt),
                }
            }
            if self.scope.mark() == start || conjunction.pending.is_empty() || sink.has_failed() {
                if pass % 2 == 1 {
                    conjunction.pending.reverse();
                }
                break;
            }
        }
        Ok(())
    }

    /// States a formula that leaves its variables one value each, if it is such a one.
    fn define(&mut self, sink: &mut Sink, formula: &Formula) -> Encoded<bool> {
        self.builder.pay(1)?;
        let (pattern, value) = match formula {
            Formula::Atom(atom) if atom.positive && atom.op == Op::Eq => {
                let sides = [[0, 1], [1, 0]].map(|at| at.map(|at| &atom.args[at]));
                match sides
                    .into_iter()
                    .find(|[known, pattern]| self.scope.knows(known) && self.is_pattern(pattern))
                {
                    Some([known, pattern]) => (pattern, self.value(known)?),
                    None => return Ok(false),
                }
            }
            Formula::Atom(atom)
                if atom.positive && atom.inputs().all(|input| self.scope.knows(input)) =>
            {
                match (atom.op.class(), atom.result()) {
                    (Class::Function(function), Some(pattern)) if self.is_pattern(pattern) => {
                        let (defined, value) = self.function(sink, function, atom)?;
                        self.builder.circuit.state(sink, &[defined]);
                        (pattern, value)
                    }
                    _ => return Ok(false),
                }
            }
            Formula::Collect(collect)
                if self.is_pattern(&collect.set)
                    && !collect
                        .body
                        .any_var(|var| var != collect.var && self.scope.lacks(var)) =>
            {
                (&collect.set, self.members(collect)?)
            }
            _ => return Ok(false),
        };
        self.bind(sink, pattern, &value)?;
        Ok(true)
    }

    /// States that some values of the open variables satisfy the conjunction; or gathers all such.
    pub(super) fn conjoin(
        &mut self,
        sink: &mut Sink,
        mut conjunction: Conjunction,
        mut gathered: Gathered,
    ) -> Encoded<()> {
        loop {
            self.advance(sink, &mut conjunction)?;
            if sink.has_failed() {
                return Ok(());
            } else if conjunction.pending.is_empty() {
                if let Some((var, found)) = gathered {
                    let member = self.scope.get(var).ok_or(Halt::Unbounded)?.clone();
                    found.push((member, self.builder.circuit.truth(sink)));
                }
                return Ok(());
            }
            let membership = self.open_membership(&conjunction)?;
            if let Some((at, pattern, entries)) = &membership {
                let lits: Vec<Lit> = entries.iter().map(|&(_, lit)| lit).collect();
                let known: Option<Vec<_>> = entries
                    .iter()
                    .map(|(value, lit)| Some((value.known()?.clone(), *lit)))
                    .collect();
                if let Some(cases) = known
                    .filter(|_| gathered.is_none() && self.builder.circuit.are_exclusive(&lits))
                {
                    let (some, member) = self.builder.choice(cases)?;
                    self.builder.circuit.state(sink, &[some]);
                    self.bind(sink, pattern, &member)?;
                    conjunction.pending.remove(*at);
                    continue;
                }
            }
            let is_few = |count: usize| {
                self.exact || (self.expansions < MAX_EXPANSIONS && count <= MAX_EXPANDED)
            };
            if !membership
                .as_ref()
                .is_some_and(|(.., entries)| is_few(entries.len()))
            {
                match self.bounded_variables(&conjunction)? {
                    None => return self.state(sink, &Formula::False),
                    Some(vars) if vars.is_empty() => {}
                    Some(mut vars) if self.exact => {
                        let (var, bound) = vars.swap_remove(0);
                        self.builder.expect(
                            bound
                                .count()
                                .filter(|&count| count <= MAX_VALUES)
                                .unwrap_or(u64::MAX),
                        )?;
                        let values = bound.values(self.builder.budget)?.into_iter();
                        let entries = values
                            .map(|value| (Value::Known(value), Lit::TRUE))
                            .collect();
                        return self.expand(sink, &conjunction, &var.into(), entries, gathered);
                    }
                    Some(vars) => {
                        for (var, bound) in vars {
                            let value = self.builder.unknown(&bound)?;
                            self.locals.push((var, value.clone()));
                            self.scope.set(var, Some(value));
                        }
                        continue;
                    }
                }
            }
            if let Some((at, pattern, entries)) = membership {
                conjunction.pending.remove(at);
                return self.expand(sink, &conjunction, pattern, entries, gathered);
            }
            let at = conjunction
                .pending
                .iter()
                .position(|part| matches!(part, Formula::Or(_)));
            let Formula::Or(cases) = conjunction.pending.remove(at.ok_or(Halt::Unbounded)?) else {
                unreachable!("it was found to be one");
            };
            return self.any_case(
                sink,
                cases,
                gathered.as_mut().map(|(var, found)| (*var, &mut **found)),
                |_, _, case| {
                    let mut rest = conjunction.clone();
                    rest.pending.push(case);
                    Ok(rest)
                },
            );
        }
    }

    /// The pattern in a known set that has the fewest candidates: its place, itself, and those.
    fn open_membership<'f>(
        &mut self,
        conjunction: &Conjunction<'f>,
    ) -> Encoded<Option<(usize, &'f Term, Vec<Entry>)>> {
        let mut best: Option<(usize, &Term, Vec<Entry>)> = None;
        for (at, part) in conjunction.pending.iter().enumerate() {
            let Formula::Atom(Atom {
                op: Op::In,
                positive: true,
                args,
            }) = part
            else {
                continue;
            };
            let (pattern, set) = (&args[0], &args[1]);
            if !self.scope.knows(set) || !self.is_pattern(pattern) {
                continue;
            }
            let set = self.value(set)?;
            let (_, set) = self.builder.as_set(&set)?;
            let key = match pattern {
                Term::List(items) if items.len() > 1 && self.scope.knows(&items[0]) => {
                    Some(self.value(&items[0])?)
                }
                _ => None,
            };
            if key.is_none() && !self.exact && set.width(&self.builder.circuit) > MAX_VALUES {
                continue;
            }
            let entries = self
                .builder
                .rivals(&set, key.as_ref().and_then(Value::known))?;
            if best
                .as_ref()
                .is_none_or(|(.., others)| entries.len() < others.len())
            {
                best = Some((at, pattern, entries));
            }
        }
        Ok(best)
    }

    /// The variables to give values next, with their bounds; `None` if there is no solution.
    fn bounded_variables(
        &mut self,
        conjunction: &Conjunction,
    ) -> Encoded<Option<Vec<(Var, Bound)>>> {
        let (budget, mut known) = (self.builder.budget, FxHashSet::default());
        let mut bounds = Bounds::new(self.inexact, budget);
        conjunction
            .pending
            .iter()
            .for_each(|part| part.each_var(&mut |var| _ = known.insert(var)));
        for (var, value) in known
            .into_iter()
            .filter_map(|var| Some((var, self.scope.get(var)?)))
        {
            bounds.set(var, value.bound(&self.builder.circuit, budget)?);
        }
        bounds.settle(&conjunction.pending)?;
        let open = self.open_variables(conjunction).into_iter();
        let bounded: Vec<_> = open
            .filter_map(|var| Some((bounds.get(var).literals()?, var)))
            .collect();
        let chosen = self.to_choose(conjunction, &bounded).into_iter();
        Ok((!bounds.is_refuted())
            .then(|| chosen.map(|var| (var, bounds.get(var).clone())).collect()))
    }

    fn expand(
        &mut self,
        sink: &mut Sink,
        rest: &Conjunction,
        pattern: &Term,
        entries: Vec<Entry>,
        gathered: Gathered,
    ) -> Encoded<()> {
        self.any_case(sink, &entries, gathered, |this, sink, (member, lit)| {
            this.builder.circuit.state(sink, &[*lit]);
            this.bind(sink, pattern, member)?;
            Ok(rest.clone())
        })
    }

    /// States that in one of the cases, what `enter` states and the conjunction that it gives hold.
    fn any_case<'c, 'f, Case>(
        &mut self,
        sink: &mut Sink,
        cases: &'c [Case],
        mut gathered: Gathered,
        enter: impl Fn(&mut Self, &mut Sink, &'c Case) -> Encoded<Conjunction<'f>>,
    ) -> Encoded<()> {
        let mut ways = Vec::with_capacity(cases.len());
        for case in cases {
            let mut own = if gathered.is_some() {
                sink.clone()
            } else {
                Sink::gathering()
            };
            self.expansions += 1;
            let outcome = self.scoped(|this| {
                let rest = enter(this, &mut own, case)?;
                this.conjoin(
                    &mut own,
                    rest,
                    gathered.as_mut().map(|(var, found)| (*var, &mut **found)),
                )
            });
            self.expansions -= 1;
            outcome?;
            self.builder.pay(2)?;
            if gathered.is_none() {
                match self.builder.circuit.truth(&own) {
                    Lit::TRUE => return Ok(()),
                    way => ways.push(way),
                }
            }
        }
        if gathered.is_none() {
            self.builder.circuit.state(sink, &ways);
        }
        Ok(())
    }
}
