//! The node of a variable, of a term, and of a function's value.
//!
//! A variable that a conjunct defines, like `C` in `un(A,B,C)`, is replaced by the defining term.

use super::encoder::{Definition, Encoder};
use super::expressions::expression;
use crate::decide::core::{Builder, Linear, Lit, Node, Nodes, SetOp};
use crate::decide::params::{LONG_RUN, MAX_HEIGHT, MAX_RUNS, MAX_TERM_DEFINITIONS};
use crate::error::Result;
use crate::logic::{Atom, Function};
use crate::term::{CONS, Term, Var};

impl<'a> Encoder<'a> {
    pub(super) fn variable(&mut self, var: Var, out: &mut Builder<'_, 'a>) -> Result<Node> {
        if let Some(&node) = self.nodes.get(&var) {
            return Ok(node);
        }
        self.nesting += 1;
        let defined = match self.definitions.remove(&var) {
            _ if self.nesting > MAX_HEIGHT => None,
            Some(Definition::Term(term)) if self.nesting < MAX_TERM_DEFINITIONS => {
                Some(self.term(term, out)?)
            }
            Some(Definition::Function(op, atom)) => Some(self.function(op, atom, out)?),
            _ => None,
        };
        self.nesting -= 1;
        // A cyclic definition has met the variable already, and made it an unknown.
        if let Some(&node) = self.nodes.get(&var) {
            return Ok(node);
        }
        let node = defined.filter(|&node| out.graph[node].height <= MAX_HEIGHT);
        let node = node.unwrap_or_else(|| out.variable());
        self.nodes.insert(var, node);
        Ok(node)
    }

    pub(super) fn term(&mut self, term: &Term, out: &mut Builder<'_, 'a>) -> Result<Node> {
        out.budget.spend(2)?;
        if let Term::Var(var) = term {
            return self.variable(*var, out);
        } else if let Some(value) = term.as_integer() {
            return Ok(out.number(&Linear::constant(value)));
        } else if let Term::Set(set) = term {
            return self.extensional(set.elements(), set.tail(), out);
        }
        let parts = term.parts().iter().map(|part| self.term(part, out));
        let parts = parts.collect::<Result<Nodes>>()?;
        Ok(match (term, parts.as_slice()) {
            (Term::List(_), &[x, y]) => out.pair(x, y),
            (Term::List(_), _) => {
                let nil = out.constant(&Term::list([]));
                (parts.iter().rev()).fold(nil, |tail, &head| out.cons(head, tail))
            }
            (Term::Compound(call), &[head, tail]) if call.name == CONS => out.cons(head, tail),
            (Term::Compound(call), _) => {
                let constructor = out.functor(&call.name, parts.len());
                out.build(constructor, &parts)
            }
            (Term::Product(_), _) => out.set(SetOp::Product, &parts),
            (Term::Interval(_), &[low, high]) => {
                let (low, high) = (out.linear(low), out.linear(high));
                out.interval(&low, &high)
            }
            _ => out.constant(term),
        })
    }

    fn extensional(
        &mut self,
        elements: &[Term],
        tail: Option<&Term>,
        out: &mut Builder<'_, 'a>,
    ) -> Result<Node> {
        let next = |a: &Term, b: &Term| matches!((a, b), (Term::Int(a), Term::Int(b)) if a.checked_add(1) == Some(*b));
        let (mut singles, mut parts) = (Vec::with_capacity(elements.len()), Vec::new());
        for run in elements.chunk_by(next) {
            if run.len() >= LONG_RUN && parts.len() < MAX_RUNS {
                let limits = [run[0].clone(), run[run.len() - 1].clone()];
                parts.push(self.term(&Term::app("int", limits), out)?);
            } else {
                for element in run {
                    singles.push(self.term(element, out)?);
                }
            }
        }
        parts.extend(tail.map(|tail| self.term(tail, out)).transpose()?);
        let singles = out.extensional(singles);
        Ok((parts.into_iter()).fold(singles, |all, part| out.set(SetOp::Union, &[all, part])))
    }

    /// The value of an exact expression. Under `guard`, it has one.
    pub(super) fn expression(
        &mut self,
        term: &Term,
        guard: Lit,
        out: &mut Builder<'_, 'a>,
    ) -> Result<Linear> {
        expression(term, guard, &mut |var, out| self.variable(var, out), out)
    }

    /// The value of a function's inputs.
    pub(super) fn function(
        &mut self,
        op: Function,
        atom: &Atom,
        out: &mut Builder<'_, 'a>,
    ) -> Result<Node> {
        if op == Function::Is {
            let value = self.expression(&atom.args[1], Lit::FALSE, out)?;
            return Ok(out.number(&value));
        }
        let a = self.term(&atom.args[0], out)?;
        let b = match atom.args.len() {
            3 => self.term(&atom.args[1], out)?,
            _ => a,
        };
        Ok(match op {
            Function::Un => out.set(SetOp::Union, &[a, b]),
            Function::Inters => out.set(SetOp::Inter, &[a, b]),
            Function::Diff => out.set(SetOp::Diff, &[a, b]),
            Function::Sdiff => {
                let sides = [[a, b], [b, a]].map(|side| out.set(SetOp::Diff, &side));
                out.set(SetOp::Union, &sides)
            }
            Function::Dom => out.project(0, a),
            Function::Ran => out.project(1, a),
            Function::Inv => out.set(SetOp::Inverse, &[a]),
            Function::Id => out.set(SetOp::Identity, &[a]),
            Function::Comp => out.set(SetOp::Compose, &[a, b]),
            Function::Closure => out.set(SetOp::Closure, &[a]),
            Function::Powerset => out.set(SetOp::Power, &[a]),
            Function::Dres | Function::Dares => out.restrict(b, 0, a, op == Function::Dres),
            Function::Rres | Function::Rares => out.restrict(a, 1, b, op == Function::Rres),
            Function::Rimg => out.image(a, b),
            Function::Oplus => {
                let keys = out.project(0, b);
                let kept = out.restrict(a, 0, keys, false);
                out.set(SetOp::Union, &[kept, b])
            }
            Function::Size => out.size(a),
            Function::Sum => out.sum(a),
            Function::ApplyTo | Function::Total | Function::Is => {
                unreachable!("{op:?} is no operator of the graph")
            }
        })
    }
}
