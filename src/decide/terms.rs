//! The node of a term, and of a function's value.

use super::expressions::Linear;
use super::graph::{Constructor, Node, SetOp};
use super::prover::Prover;
use crate::error::Result;
use crate::logic::{Atom, Op};
use crate::term::{CONS, Term};

/// A run of this many consecutive integers in a set is read as an interval, which can be counted.
const LONG_RUN: usize = 12;

impl Prover<'_> {
    pub fn term(&mut self, term: &Term) -> Result<Node> {
        self.budget.spend(2)?;
        if let Term::Var(var) = term {
            return self.variable(*var);
        } else if let Some(value) = term.as_integer() {
            return Ok(self.number(&Linear::constant(value)));
        } else if let Term::Set(set) = term {
            return self.extensional(set.elements(), set.tail());
        }
        let parts = term.parts().iter().map(|part| self.term(part));
        let parts = parts.collect::<Result<super::graph::Nodes>>()?;
        Ok(match (term, parts.as_slice()) {
            (Term::List(_), &[x, y]) => self.pair(x, y),
            (Term::List(_), _) => {
                let nil = self.constant(&Term::list([]));
                parts
                    .iter()
                    .rev()
                    .fold(nil, |tail, &head| self.cons(head, tail))
            }
            (Term::Compound(call), &[head, tail]) if call.name == CONS => self.cons(head, tail),
            (Term::Compound(_), _) => {
                let constructor = self.functor(term);
                self.build(constructor, &parts)
            }
            (Term::Product(_), _) => self.set(SetOp::Product, &parts),
            (Term::Interval(_), &[low, high]) => {
                let (low, high) = (self.linear(low), self.linear(high));
                self.interval(&low, &high)
            }
            _ => self.constant(term),
        })
    }

    fn extensional(&mut self, elements: &[Term], tail: Option<&Term>) -> Result<Node> {
        let next = |a: &Term, b: &Term| matches!((a, b), (Term::Int(a), Term::Int(b)) if a.checked_add(1) == Some(*b));
        let (mut singles, mut parts) = (Vec::with_capacity(elements.len()), Vec::new());
        for run in elements.chunk_by(next) {
            if run.len() >= LONG_RUN && parts.len() < 2 {
                let limits = [run[0].clone(), run[run.len() - 1].clone()];
                parts.push(self.term(&Term::app("int", limits))?);
            } else {
                for element in run {
                    singles.push(self.term(element)?);
                }
            }
        }
        parts.extend(tail.map(|tail| self.term(tail)).transpose()?);
        let listed = self.listed(singles);
        Ok(parts
            .into_iter()
            .fold(listed, |all, part| self.set(SetOp::Union, &[all, part])))
    }

    pub fn functor(&mut self, term: &Term) -> Constructor {
        let (name, args) = term.as_callable().unwrap_or_default();
        let known = self
            .functors
            .iter()
            .position(|(n, arity)| n == name && *arity == args.len());
        Constructor::Functor(known.unwrap_or_else(|| {
            self.functors.push((name.into(), args.len()));
            self.functors.len() - 1
        }) as u32)
    }

    /// The value of a function's inputs.
    pub fn function(&mut self, atom: &Atom) -> Result<Node> {
        if atom.op == Op::Is {
            let value = self.expression(&atom.args[1], self.sat.no)?;
            return Ok(self.number(&value));
        }
        let a = self.term(&atom.args[0])?;
        let b = if atom.args.len() == 3 {
            self.term(&atom.args[1])?
        } else {
            a
        };
        Ok(match atom.op {
            Op::Un => self.set(SetOp::Union, &[a, b]),
            Op::Inters => self.set(SetOp::Inter, &[a, b]),
            Op::Diff => self.set(SetOp::Diff, &[a, b]),
            Op::Sdiff => {
                let sides = [[a, b], [b, a]].map(|side| self.set(SetOp::Diff, &side));
                self.set(SetOp::Union, &sides)
            }
            Op::Dom => self.project(0, a),
            Op::Ran => self.project(1, a),
            Op::Inv => self.set(SetOp::Inverse, &[a]),
            Op::Id => self.set(SetOp::Identity, &[a]),
            Op::Comp => self.set(SetOp::Compose, &[a, b]),
            Op::Dres | Op::Dares => self.restrict(b, 0, a, atom.op == Op::Dres),
            Op::Rres | Op::Rares => self.restrict(a, 1, b, atom.op == Op::Rres),
            Op::Rimg => self.image(a, b),
            Op::Oplus => {
                let keys = self.project(0, b);
                let kept = self.restrict(a, 0, keys, false);
                self.set(SetOp::Union, &[kept, b])
            }
            Op::Size => self.size(a),
            Op::Sum => self.sum(a),
            op => unreachable!("{op:?} has no term"),
        })
    }

    pub fn image(&mut self, relation: Node, set: Node) -> Node {
        let rows = self.restrict(relation, 0, set, true);
        self.project(1, rows)
    }
}
