//! What each constraint asks of the graph, in either polarity.

use super::graph::{Constructor, Kind, Node, SetOp, Shape};
use super::prover::Prover;
use super::sat::Lit;
use super::universals::Rule;
use crate::error::Result;
use crate::logic::{Atom, Op, Sort};
use crate::term::Term;

impl<'a> Prover<'a> {
    pub fn require_sort(&mut self, node: Node, sort: Sort, guard: Lit) {
        match sort {
            Sort::Any | Sort::Expr => {}
            Sort::Int => self.require_kind(node, Kind::Int, guard),
            Sort::Set => self.require_kind(node, Kind::Set, guard),
            Sort::Rel => {
                self.require_kind(node, Kind::Set, guard);
                self.require_relation(node, guard);
            }
        }
    }

    pub fn atom(&mut self, atom: &'a Atom, guard: Lit) -> Result<()> {
        if atom.op.is_arithmetic() {
            return self.comparison(atom, guard);
        }
        let args = atom.args.iter().map(|arg| self.term(arg));
        let args = args.collect::<Result<smallvec::SmallVec<[Node; 3]>>>()?;
        // The negation of a relational constraint also holds if an input has a non-pair.
        let mut ways = vec![];
        for (at, (&node, &sort)) in args.iter().zip(atom.op.sorts()).enumerate() {
            let is_result = atom.op.result() == Some(at);
            let strict = sort != Sort::Rel || (atom.positive && !is_result);
            self.require_sort(node, if strict { sort } else { Sort::Set }, guard);
            if !strict && !is_result {
                ways.push(self.has_non_pair(node));
            }
        }
        ways.retain(|&way| way != self.sat.no);
        if ways.is_empty() {
            return self.meaning(atom, &args, guard);
        }
        let otherwise = self.sat.atom();
        ways.extend([otherwise, !guard]);
        self.sat.clause(&ways);
        self.meaning(atom, &args, otherwise)
    }

    /// What an atom says beyond its sorts.
    fn meaning(&mut self, atom: &'a Atom, args: &[Node], guard: Lit) -> Result<()> {
        let positive = atom.positive;
        let signed = |lit: Lit| if positive { lit } else { !lit };
        let (a, last) = (args[0], args[args.len() - 1]);
        let conclusion = match atom.op {
            Op::Eq => self.compare(a, last, positive, false, guard),
            Op::In => {
                self.require_sort(last, if positive { Sort::Set } else { Sort::Any }, guard);
                signed(self.member(a, last))
            }
            Op::Subset if positive => {
                self.subset(a, last, guard);
                self.sat.yes
            }
            Op::Disj if positive => {
                let (common, none) = (self.set(SetOp::Inter, args), self.listed(Vec::new()));
                self.subset(common, none, guard);
                self.sat.yes
            }
            Op::Subset | Op::Disj => {
                let op = if atom.op == Op::Subset {
                    SetOp::Diff
                } else {
                    SetOp::Inter
                };
                let offenders = self.set(op, args);
                let witness = self.witness_for(self.is_relation(offenders, 4));
                self.member(witness, offenders)
            }
            Op::Rel | Op::Label => self.sat.constant(positive),
            Op::Pfun => self.functional(a, 0, positive, guard),
            Op::Bounded => self.bounded(args, positive, guard),
            Op::ApplyTo => {
                let [key, value] = [args[1], last].map(|node| self.listed(vec![node]));
                let (image, pair) = (self.image(a, key), self.pair(args[1], last));
                if positive {
                    self.subset(image, value, guard);
                    self.member(pair, a)
                } else {
                    self.compare(image, value, false, true, guard)
                }
            }
            Op::Set if positive => self.kind_conclusion(a, Kind::Set, guard),
            Op::Integer if positive => self.kind_conclusion(a, Kind::Int, guard),
            Op::Number | Op::Ordered if self.relaxed => self.sat.yes,
            Op::Set => !self.has_kind(a, Kind::Set),
            Op::Call => {
                self.opaque.push(guard);
                self.sat.yes
            }
            Op::Integer | Op::Number | Op::Ordered => {
                self.saw_arithmetic |= atom.op != Op::Integer;
                signed(self.has_kind(a, Kind::Int))
            }
            Op::IsAtom => {
                self[a].maybe_no_atom |= !positive;
                signed(self.has_kind(a, Kind::Atom))
            }
            Op::IsString => signed(self.has_kind(a, Kind::Str)),
            Op::Pair => signed(self.has_kind(a, Kind::Built(Constructor::Pair))),
            Op::Shaped => signed(self.is_shaped(a, &atom.args[1])),
            Op::Sum => {
                let total = self.function(atom)?;
                self.summed(a, total, last, positive, guard)
            }
            _ => {
                let value = self.function(atom)?;
                self.compare(value, last, positive, atom.op.yields_set(), guard)
            }
        };
        self.sat.implies(guard, conclusion);
        Ok(())
    }

    fn kind_conclusion(&mut self, node: Node, kind: Kind, guard: Lit) -> Lit {
        self.require_kind(node, kind, guard);
        self.sat.yes
    }

    /// States that two nodes are equal or differ, and gives what is left for `guard` to imply.
    pub fn compare(&mut self, a: Node, b: Node, equal: bool, sets: bool, guard: Lit) -> Lit {
        let sets = sets
            || [a, b]
                .iter()
                .all(|&node| self[node].kind == Some(Kind::Set));
        match (equal, sets) {
            _ if a == b => return self.sat.constant(equal),
            // Equal sets need to be one class only where their sizes or sums could be compared.
            (true, true) if self.counts() => return self.equality(a, b, true),
            (true, true) => [(a, b), (b, a)]
                .into_iter()
                .for_each(|(x, y)| self.subset(x, y, guard)),
            (true, false) => return self.equal(a, b),
            (false, true) => self.require_difference(a, b, guard),
            (false, false) => {
                [a, b].into_iter().for_each(|node| self.mark_element(node));
                return !self.equal(a, b);
            }
        }
        self.sat.yes
    }

    /// States whether the pairs of a relation are told apart by one component.
    pub fn functional(&mut self, relation: Node, side: usize, positive: bool, guard: Lit) -> Lit {
        if positive {
            self.for_all(relation, guard, Rule::Functional(side));
            return self.sat.yes;
        }
        let (key, values) = (self.unknown(), [self.unknown(), self.unknown()]);
        for value in values {
            let pair = if side == 0 {
                self.pair(key, value)
            } else {
                self.pair(value, key)
            };
            let belongs = self.member(pair, relation);
            self.sat.implies(guard, belongs);
        }
        !self.equal(values[0], values[1])
    }

    fn bounded(&mut self, args: &[Node], positive: bool, guard: Lit) -> Lit {
        let size = self.size(args[0]);
        let [size, least, most] = [size, args[1], args[2]].map(|node| self.linear(node));
        if positive {
            let within = [self.at_most(&least, &size), self.at_most(&size, &most)];
            within
                .into_iter()
                .for_each(|bound| self.sat.implies(guard, bound));
            return self.functional(args[0], 0, true, guard);
        }
        let ways = [
            self.sat.atom(),
            self.below(&size, &least),
            self.below(&most, &size),
        ];
        let clash = self.functional(args[0], 0, false, ways[0]);
        self.sat.implies(ways[0], clash);
        self.sat.any(ways.to_vec())
    }

    fn is_shaped(&mut self, mut node: Node, shape: &Term) -> Lit {
        let mut all = self.sat.yes;
        let constructor = match shape {
            Term::List(items) => {
                for _ in 2..items.len() {
                    let Some((longer, built)) = self.destructure(node, Constructor::Cons) else {
                        return self.sat.no;
                    };
                    (all, node) = (self.sat.and(all, longer), self[built].args[1]);
                }
                if items.len() == 1 {
                    Constructor::Single
                } else {
                    Constructor::Pair
                }
            }
            _ if shape.as_cons().is_some() => {
                let lists = [Constructor::Single, Constructor::Pair, Constructor::Cons];
                let cases = lists.map(|list| self.has_kind(node, Kind::Built(list)));
                return self.sat.any(cases.to_vec());
            }
            _ => self.functor(shape),
        };
        let built = self.has_kind(node, Kind::Built(constructor));
        self.sat.and(all, built)
    }

    pub fn is_free(&self, node: Node) -> bool {
        matches!(self[node].shape, Shape::Free)
    }
}
