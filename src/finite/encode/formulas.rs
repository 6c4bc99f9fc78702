//! Connectives and quantifiers whose free variables have values.

use super::conjunctions::Conjunction;
use super::encoder::Encoder;
use crate::finite::circuit::Sink;
use crate::finite::halt::{Encoded, Halt};
use crate::finite::sat::Lit;
use crate::finite::values::Value;
use crate::logic::{Atom, Collect, Exists, Forall, Formula, Op};
use crate::term::Term;
use smallvec::SmallVec;

impl Encoder<'_> {
    pub(super) fn state(&mut self, sink: &mut Sink, formula: &Formula) -> Encoded<()> {
        if sink.has_failed() {
            return Ok(());
        }
        self.builder.pay(1)?;
        match formula {
            Formula::True => {}
            Formula::False => self.builder.circuit.state(sink, &[]),
            Formula::Atom(atom) => self.constraint(sink, atom)?,
            Formula::And(parts) => parts.iter().try_for_each(|part| self.state(sink, part))?,
            Formula::Or(cases) => self.either(sink, cases)?,
            Formula::Forall(all) => self.for_all(sink, all)?,
            Formula::Exists(some) if some.vars.is_empty() => {
                some.parts().try_for_each(|part| self.state(sink, part))?
            }
            Formula::Exists(some) => self.scoped(|this| {
                some.vars.iter().for_each(|&var| this.scope.set(var, None));
                match this.matched(sink, some)? {
                    true => this.state(sink, &some.body),
                    false => this.conjoin(sink, Conjunction::of(some.parts()), None),
                }
            })?,
            Formula::Collect(collect) => match (self.members(collect), &collect.restricted) {
                (Err(Halt::Unbounded), Some(restricted)) if self.scope.covers(restricted) => {
                    self.state(sink, restricted)?
                }
                (members, _) => self.bind(sink, &collect.set, &members?)?,
            },
        }
        Ok(())
    }

    /// Matches the member of a quantifier with its tuple, if that is all that `some` does. Most instances
    /// are such, and need no search for what defines what.
    fn matched(&mut self, sink: &mut Sink, some: &Exists) -> Encoded<bool> {
        let Some(Formula::Atom(Atom {
            op: Op::Eq,
            positive: true,
            args,
        })) = &some.given
        else {
            return Ok(false);
        };
        let (Term::Var(member), Term::List(tuple)) = (&args[0], &args[1]) else {
            return Ok(false);
        };
        let Some(Value::Known(Term::List(items))) = self.scope.get(*member) else {
            return Ok(false);
        };
        if !tuple
            .iter()
            .map(Term::as_var)
            .eq(some.vars.iter().copied().map(Some))
        {
            return Ok(false);
        } else if items.len() != tuple.len() {
            self.builder.circuit.state(sink, &[]);
            return Ok(true);
        }
        for (&var, item) in some.vars.iter().zip(items.clone().iter()) {
            self.scope.set(var, Some(Value::Known(item.clone())));
        }
        Ok(true)
    }

    /// Takes back the values that `inside` gives to variables.
    pub(super) fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> Encoded<T>) -> Encoded<T> {
        let mark = self.scope.mark();
        let result = inside(self);
        self.scope.undo(mark);
        result
    }

    /// The last case needs no literal: it has to hold unless another does.
    fn either(&mut self, sink: &mut Sink, cases: &[Formula]) -> Encoded<()> {
        let Some((last, others)) = cases.split_last() else {
            return self.state(sink, &Formula::False);
        };
        let mut lits: SmallVec<[Lit; 4]> = SmallVec::new();
        for case in others {
            let mut own = Sink::gathering();
            self.state(&mut own, case)?;
            match self.builder.circuit.truth(&own) {
                Lit::TRUE => return Ok(()),
                lit => lits.push(lit),
            }
        }
        if lits.iter().filter(|&&lit| lit != Lit::FALSE).count() > 2 {
            lits = [self.builder.circuit.or(lits)].into_iter().collect();
        }
        sink.unless(&lits, |sink| self.state(sink, last))
    }

    fn for_all(&mut self, sink: &mut Sink, all: &Forall) -> Encoded<()> {
        let domain = self.value(&all.domain)?;
        let (_, domain) = self.builder.as_set(&domain)?;
        for (member, lit) in self.builder.entries(&domain)? {
            self.scoped(|this| {
                this.scope.set(all.var, Some(member));
                sink.unless(&[!this.builder.circuit.solver.settled(lit)], |sink| {
                    this.state(sink, &all.body)
                })
            })?;
        }
        Ok(())
    }

    /// The value of an intensional set.
    pub(super) fn members(&mut self, collect: &Collect) -> Encoded<Value> {
        let (exact, mut found) = (std::mem::replace(&mut self.exact, true), Vec::new());
        let outcome = self.scoped(|this| {
            this.scope.set(collect.var, None);
            this.conjoin(
                &mut Sink::gathering(),
                Conjunction::of([&collect.body]),
                Some((collect.var, &mut found)),
            )
        });
        self.exact = exact;
        outcome?;
        Ok(Value::set(self.builder.collect(found)?))
    }
}
