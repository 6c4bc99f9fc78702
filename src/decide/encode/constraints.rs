//! What each constraint asks of the graph, in either polarity.

use super::encoder::Encoder;
use super::expressions::is_exact;
use super::statements::{compare, has_non_pair, is_unnatural, require_clash, require_function};
use crate::decide::core::{
    Builder, Claim, Constructor, Kind, Linear, Lit, Node, Premise, Rule, SetOp,
};
use crate::error::Result;
use crate::logic::{Atom, Class, Comparison, Function, Sort, Test, arithmetic};
use crate::term::Term;

type Args = smallvec::SmallVec<[Node; 3]>;

pub(super) fn require_sort(guard: Lit, node: Node, sort: Sort, out: &mut Builder) {
    match sort {
        Sort::Any | Sort::Expr => {}
        Sort::Int => out.require_kind(guard, node, Kind::Int),
        Sort::Set => out.require_kind(guard, node, Kind::Set),
        Sort::Rel => {
            out.require_kind(guard, node, Kind::Set);
            out.require_relation(Rule::Sort, guard, node);
        }
    }
}

impl<'a> Encoder<'a> {
    /// Under `guard`, the constraint holds.
    pub(super) fn constraint(
        &mut self,
        atom: &'a Atom,
        guard: Lit,
        out: &mut Builder<'_, 'a>,
    ) -> Result<()> {
        let mut scope = Vec::new();
        if out.log().is_some() {
            for arg in &atom.args {
                arg.each_var(&mut |var| {
                    scope.extend(self.nodes.get(&var).map(|&node| (var, node)))
                });
            }
        }
        let premises = || vec![Premise::Constraint(guard, atom, scope)];
        out.given(premises, |out| {
            let (guard, conclusion) = match atom.op.class() {
                Class::Comparison(comparison) => {
                    return self.comparison(comparison, atom, guard, out);
                }
                Class::Function(Function::Is) => (guard, self.assignment(atom, guard, out)?),
                Class::Function(op) => {
                    let (args, guard) = self.sorted(atom, guard, out)?;
                    (guard, self.result(op, atom, &args, guard, out)?)
                }
                Class::Test(test) => {
                    let (args, guard) = self.sorted(atom, guard, out)?;
                    (guard, self.test(test, atom, &args, guard, out))
                }
            };
            out.implies(Rule::Constraint, guard, conclusion);
            Ok(())
        })
    }

    /// States the sorts of the arguments. Gives their nodes, and the guard for the rest of the constraint.
    fn sorted(
        &mut self,
        atom: &Atom,
        guard: Lit,
        out: &mut Builder<'_, 'a>,
    ) -> Result<(Args, Lit)> {
        let args = atom.args.iter().map(|arg| self.term(arg, out));
        let args = args.collect::<Result<Args>>()?;
        // The negation of a relational constraint also holds if an input has a non-pair.
        let mut ways = vec![];
        for (at, (&node, &sort)) in args.iter().zip(atom.op.sorts()).enumerate() {
            let is_result = atom.op.result() == Some(at);
            let strict = sort != Sort::Rel || (atom.positive && !is_result);
            require_sort(guard, node, if strict { sort } else { Sort::Set }, out);
            if !strict && !is_result {
                ways.push(has_non_pair(node, out));
            }
        }
        ways.retain(|&way| way != Lit::FALSE);
        if ways.is_empty() {
            return Ok((args, guard));
        }
        let otherwise = out.guard();
        ways.extend([otherwise, !guard]);
        out.clause(Rule::Constraint, &ways);
        Ok((args, otherwise))
    }

    /// States a test, and gives what is left for `guard` to imply.
    fn test(
        &mut self,
        test: Test,
        atom: &Atom,
        args: &[Node],
        guard: Lit,
        out: &mut Builder,
    ) -> Lit {
        let positive = atom.positive;
        let signed = |lit: Lit| if positive { lit } else { !lit };
        let (a, last) = (args[0], args[args.len() - 1]);
        match test {
            Test::Eq => compare(guard, [a, last], positive, false, out),
            Test::In => {
                if positive {
                    out.require_kind(guard, last, Kind::Set);
                }
                signed(out.member(a, last))
            }
            Test::Subset if positive => {
                out.subset(Rule::Constraint, guard, a, last);
                Lit::TRUE
            }
            Test::Disj if positive => {
                let (common, none) = (out.set(SetOp::Inter, args), out.empty_set());
                out.subset(Rule::Constraint, guard, common, none);
                Lit::TRUE
            }
            Test::Subset => has_member(SetOp::Diff, args, out),
            Test::Disj => has_member(SetOp::Inter, args, out),
            Test::Rel | Test::Label => positive.into(),
            Test::Pfun if positive => {
                require_function(Rule::Constraint, guard, a, 0, out);
                Lit::TRUE
            }
            Test::Pfun => {
                require_clash(guard, a, 0, out);
                Lit::TRUE
            }
            Test::Bounded => bounded(args, positive, guard, out),
            Test::Set | Test::Integer => {
                let kind = if test == Test::Set {
                    Kind::Set
                } else {
                    Kind::Int
                };
                if positive {
                    out.require_kind(guard, a, kind);
                    return Lit::TRUE;
                }
                !out.has_kind(a, kind)
            }
            Test::Number | Test::Ordered
                if self.relaxed && !atom.args[0].as_var().is_some_and(|var| self.is_exact(var)) =>
            {
                Lit::TRUE
            }
            Test::Number | Test::Ordered => {
                self.saw_arithmetic = true;
                signed(out.has_kind(a, Kind::Int))
            }
            Test::Call => {
                self.opaque.push(guard);
                Lit::TRUE
            }
            Test::IsAtom => {
                if !positive {
                    out.mark_maybe_no_atom(a);
                }
                signed(out.has_kind(a, Kind::Atom))
            }
            Test::IsString => signed(out.has_kind(a, Kind::Str)),
            Test::Pair => signed(out.has_kind(a, Kind::PAIR)),
            Test::Shaped => signed(is_shaped(a, &atom.args[1], out)),
        }
    }

    /// States what the result of a function is or is not, and gives what is left for `guard` to imply.
    fn result(
        &mut self,
        op: Function,
        atom: &Atom,
        args: &[Node],
        guard: Lit,
        out: &mut Builder<'_, 'a>,
    ) -> Result<Lit> {
        let (positive, claimed) = (atom.positive, args[args.len() - 1]);
        Ok(match op {
            Function::ApplyTo => applied(args, positive, guard, out),
            Function::Total => {
                self.opaque.push(guard);
                Lit::TRUE
            }
            Function::Sum => {
                let total = self.function(op, atom, out)?;
                summed(args[0], [total, claimed], positive, guard, out)
            }
            // These are total, so their term says all.
            Function::Un
            | Function::Inters
            | Function::Diff
            | Function::Sdiff
            | Function::Dom
            | Function::Ran
            | Function::Inv
            | Function::Id
            | Function::Comp
            | Function::Closure
            | Function::Powerset
            | Function::Dres
            | Function::Dares
            | Function::Rres
            | Function::Rares
            | Function::Rimg
            | Function::Oplus
            | Function::Size
            | Function::Is => {
                let value = self.function(op, atom, out)?;
                if out.measures && !out.strategy.counts {
                    self.indexed.extend(indices(op, positive, args, out));
                }
                compare(guard, [value, claimed], positive, atom.op.yields_set(), out)
            }
        })
    }

    /// Whether the expressions can be stated. If not, what follows for `guard` is noted instead.
    fn can_state(&mut self, expressions: &[Term], guard: Lit, out: &mut Builder) -> bool {
        self.saw_arithmetic = true;
        if !expressions.iter().all(arithmetic::is_expression) {
            out.clause(Rule::Sort, &[!guard]);
            return false;
        }
        let is_int = |var| {
            (self.nodes.get(&var)).is_some_and(|&n| out.graph[n].kind == Some(Kind::Int))
                || self.is_exact(var)
        };
        let is_integral =
            |e: &Term| arithmetic::stays_integral(e) && !e.any_var(&mut |var| !is_int(var));
        let readable =
            (expressions.iter()).all(|e| is_exact(e) && (!self.relaxed || is_integral(e)));
        self.opaque.extend((!readable).then_some(guard));
        readable
    }

    /// States `is`, and gives what is left for `guard` to imply.
    fn assignment(&mut self, atom: &Atom, guard: Lit, out: &mut Builder<'_, 'a>) -> Result<Lit> {
        if !self.can_state(&atom.args[1..], guard, out) {
            return Ok(Lit::TRUE);
        }
        let value = self.expression(&atom.args[1], guard, out)?;
        let sides = [self.term(&atom.args[0], out)?, out.number(&value)];
        Ok(compare(guard, sides, atom.positive, false, out))
    }

    fn comparison(
        &mut self,
        comparison: Comparison,
        atom: &Atom,
        guard: Lit,
        out: &mut Builder<'_, 'a>,
    ) -> Result<()> {
        if !self.can_state(&atom.args, guard, out) {
            return Ok(());
        }
        let right = self.expression(&atom.args[1], guard, out)?;
        let left = self.expression(&atom.args[0], guard, out)?;
        let ways = match (comparison, atom.positive) {
            (Comparison::AtMost, true) => [out.at_most(&left, &right), Lit::FALSE],
            (Comparison::AtMost, false) => [out.below(&right, &left), Lit::FALSE],
            (Comparison::Below, true) => [out.below(&left, &right), Lit::FALSE],
            (Comparison::Below, false) => [out.at_most(&right, &left), Lit::FALSE],
            (Comparison::Equals, false) => [out.below(&left, &right), out.below(&right, &left)],
            (Comparison::Equals, true) => {
                out.equate(Rule::Constraint, guard, &left, &right);
                return Ok(());
            }
        };
        out.clause(Rule::Constraint, &[!guard, ways[0], ways[1]]);
        Ok(())
    }
}

/// A relation, and the interval that a constraint suggests for its domain.
fn indices(op: Function, positive: bool, args: &[Node], out: &mut Builder) -> Option<[Node; 2]> {
    match op {
        Function::Dom if out.graph.is_interval(args[1]) => Some([args[0], args[1]]),
        Function::Size if !positive => {
            let length = out.linear(args[1]);
            Some([args[0], out.interval(&Linear::constant(1), &length)])
        }
        _ => None,
    }
}

/// A literal that implies that the result of an operator is not empty.
fn has_member(op: SetOp, args: &[Node], out: &mut Builder) -> Lit {
    let set = out.set(op, args);
    let witness = out.witness(out.graph.is_relation(set));
    out.member(witness, set)
}

// Each of the next three states a constraint or its negation, and gives what is left for `guard` to imply.

fn applied(args: &[Node], positive: bool, guard: Lit, out: &mut Builder) -> Lit {
    if !positive {
        let [key, value] = [args[1], args[2]].map(|node| out.extensional(vec![node]));
        let image = out.image(args[0], key);
        return compare(guard, [image, value], false, true, out);
    }
    let pair = out.pair(args[1], args[2]);
    out.for_all(
        Rule::Constraint,
        guard,
        args[0],
        Claim::Applied([args[1], args[2]]),
    );
    out.member(pair, args[0])
}

fn bounded(args: &[Node], positive: bool, guard: Lit, out: &mut Builder) -> Lit {
    let size = out.size(args[0]);
    let [size, least, most] = [size, args[1], args[2]].map(|node| out.linear(node));
    if positive {
        for bound in [out.at_most(&least, &size), out.at_most(&size, &most)] {
            out.implies(Rule::Constraint, guard, bound);
        }
        require_function(Rule::Constraint, guard, args[0], 0, out);
        return Lit::TRUE;
    }
    let ways = vec![
        out.guard(),
        out.below(&size, &least),
        out.below(&most, &size),
    ];
    require_clash(ways[0], args[0], 0, out);
    out.any(ways)
}

fn summed(set: Node, sides: [Node; 2], positive: bool, guard: Lit, out: &mut Builder) -> Lit {
    if positive {
        out.for_all(Rule::Constraint, guard, set, Claim::Natural);
        return out.equal(sides[0], sides[1]);
    }
    let (ways, witness) = ([out.guard(), out.guard()], out.unknown());
    for fact in [out.member(witness, set), is_unnatural(witness, out)] {
        out.implies(Rule::Constraint, ways[0], fact);
    }
    let differs = compare(ways[1], sides, false, false, out);
    out.implies(Rule::Constraint, ways[1], differs);
    out.or(ways[0], ways[1])
}

fn is_shaped(mut node: Node, shape: &Term, out: &mut Builder) -> Lit {
    let mut all = Lit::TRUE;
    let constructor = match shape {
        Term::List(items) => {
            for _ in 2..items.len() {
                let Some((longer, built)) = out.destructure(node, Constructor::Cons) else {
                    return Lit::FALSE;
                };
                (all, node) = (out.and(all, longer), out.graph[built].args[1]);
            }
            match items.len() {
                1 => Constructor::Single,
                _ => Constructor::Pair,
            }
        }
        _ if shape.as_cons().is_some() => {
            let lists = [Constructor::Single, Constructor::Pair, Constructor::Cons];
            let cases = lists.map(|list| out.has_kind(node, Kind::Built(list)));
            return out.any(cases.to_vec());
        }
        _ => {
            let (name, args) = shape.as_callable().unwrap_or_default();
            out.functor(name, args.len())
        }
    };
    let built = out.has_kind(node, Kind::Built(constructor));
    out.and(all, built)
}
