//! The rules on sets that bring in new variables or choices, and the order in which they are taken.
//!
//! A rule takes all the known elements of an input at once. It fires again only if the tail gets
//! bound, which a cyclic goal can do without end, so that is counted in [`Origin::depth`] and capped.

use super::propagate::Rewrite;
use super::simplify::{FEW, MAX_DISTINCT, all_distinct};
use super::store::{Origin, Store};
use crate::budget::{Budget, Standalone};
use crate::logic::{Atom, Formula, Op, ground, subsets as subsets_of};
use crate::term::Term;

/// Which constraints are split first.
#[derive(Clone, Copy)]
pub enum Urgency {
    /// The shapes of `pfun/2`, while the function is still a variable.
    Shape,
    /// Disjunctions and membership of a closed set: they make other constraints ground.
    Case,
    /// A result computed from the known elements of the inputs.
    Forward,
    Equation,
    /// Membership of a set with an unknown part.
    Growth,
    /// Inputs found from a result.
    Backward,
    /// A set of known size is written as unknowns last, as unifying with those only permutes them.
    Unknowns,
    Label,
}

impl Urgency {
    pub const COUNT: usize = Urgency::Label as usize + 1;
}

/// A rule that would open more choices than this leaves its constraint to the deciding engine.
pub const MAX_UNDECIDED: usize = 64;
/// The largest set whose subsets are enumerated.
const MAX_ENUMERATED: usize = 1_000;

/// An element that belongs to a result if `taken` holds, and may be left out if `left` does.
pub struct Candidate {
    pub element: Term,
    pub taken: Formula,
    pub left: Formula,
}

impl Candidate {
    pub fn optional(element: &Term) -> Candidate {
        Candidate {
            element: element.clone(),
            taken: Formula::True,
            left: Formula::True,
        }
    }

    /// Taken exactly when `key` is in `set` or, with `inside` false, is not.
    pub fn tested(element: &Term, key: &Term, set: &Term, inside: bool) -> Candidate {
        let test = |sign: bool| match ground::member(key, set) {
            Some(found) => (found == sign).into(),
            None => Op::In.signed(sign, [key, set]),
        };
        Candidate {
            element: element.clone(),
            taken: test(inside),
            left: test(!inside),
        }
    }
}

pub fn is_closed(set: &Term) -> bool {
    set.tail().is_none() || (set.cardinality()).is_some_and(|count| count <= MAX_UNDECIDED.into())
}

/// Whether splitting would have to make up a set. It need not to equate one with a closed set.
fn has_unknown_part(atom: &Atom) -> bool {
    let open = |set: &Term| set.tail().is_some() && set.cardinality().is_none();
    match atom.op {
        Op::Eq | Op::Id => atom.args.iter().all(open),
        Op::In => open(&atom.args[1]),
        Op::ApplyTo => open(&atom.args[0]),
        _ => atom.inputs().any(open),
    }
}

pub fn has_elements(set: &Term) -> bool {
    !set.elements().is_empty()
}

impl Store {
    pub(super) fn urgency(&self, formula: &Formula, origin: Origin) -> Option<Urgency> {
        let atom = match formula {
            _ if origin.implied || self.config.keep || self.config.unsplit => return None,
            Formula::Collect(_) => return Some(Urgency::Forward),
            _ if origin.quiet => return None,
            Formula::Or(_) => return Some(Urgency::Case),
            Formula::Atom(atom) if atom.positive => atom,
            _ => return None,
        };
        let args = atom.args.as_slice();
        let grows = || {
            atom.inputs()
                .any(|set| has_elements(set) && set.tail().is_some())
        };
        let cap = if self.enumerating { 8 } else { 4 };
        Some(match (atom.op, args) {
            (Op::Label, _) => Urgency::Label,
            (Op::Bounded, [_, _, most]) if most.is_integer() => Urgency::Shape,
            _ if self.config.closed_only && has_unknown_part(atom) => return None,
            (Op::In, [_, set]) if set.tail().is_none() => Urgency::Case,
            (Op::In, [_, Term::Interval(_)]) => return None,
            (Op::In, _) if origin.depth < cap / 2 || origin.depth < cap && args[1].is_var() => {
                Urgency::Growth
            }
            (Op::In, _) => return None,
            _ if origin.depth >= cap && (grows() || origin.depth >= 2 * cap) => return None,
            (Op::Eq, _) => Urgency::Equation,
            (Op::Size, [Term::Var(_), Term::Int(count)]) if self.enumerating || *count == 1 => {
                Urgency::Unknowns
            }
            (Op::Sum, [Term::Var(_), Term::Int(_)]) if self.enumerating => Urgency::Unknowns,
            (Op::Size | Op::Sum, [_, Term::Var(_)]) if self.config.closed_only => return None,
            (Op::Subset, [_, bound]) if self.enumerating && is_closed(bound) => Urgency::Backward,
            _ if atom.inputs().any(has_elements) => Urgency::Forward,
            _ if atom.op.yields_set() && atom.args.iter().any(is_closed) => Urgency::Backward,
            (Op::Dom | Op::Ran | Op::Id, [_, result]) if result.is_set_term() => Urgency::Backward,
            _ => return None,
        })
    }

    /// A set of the candidates that are taken, then `rest`. The choices go to `parts`.
    pub(super) fn gather(
        &mut self,
        candidates: impl Iterator<Item = Candidate>,
        mut rest: Term,
        parts: &mut Vec<Formula>,
    ) -> Option<Term> {
        let (mut certain, mut undecided) = (Vec::new(), 0);
        for candidate in candidates {
            match (candidate.taken, candidate.left) {
                (Formula::False, _) => {}
                (Formula::True, Formula::False) => certain.push(candidate.element),
                _ if undecided == MAX_UNDECIDED => return None,
                (taken, left) => {
                    let set = self.fresh();
                    let longer = Term::set_with(vec![candidate.element], rest.clone());
                    parts.push(Formula::or([
                        Formula::and([left, Op::Eq.of([&set, &rest])]),
                        Formula::and([taken, Op::Eq.of([&set, &longer])]),
                    ]));
                    (rest, undecided) = (set, undecided + 1);
                }
            }
        }
        Some(Term::set_with(certain, rest))
    }

    /// States that the atom's result is the candidates taken, and whatever the same operator makes
    /// of the tail of its input number `at`.
    pub(super) fn peel(
        &mut self,
        atom: &Atom,
        at: usize,
        candidates: impl Iterator<Item = Candidate>,
    ) -> Option<Formula> {
        let mut parts = Vec::new();
        let rest = atom.args[at].tail().map_or_else(Term::empty, |tail| {
            let (mut smaller, rest) = (atom.clone(), self.fresh());
            smaller.args[at] = tail.clone();
            parts.push(smaller.with_result(rest.clone()));
            rest
        });
        let result = self.gather(candidates, rest, &mut parts)?;
        parts.push(Op::Eq.of([atom.result()?, &result]));
        Some(Formula::and(parts))
    }

    /// Whether to ask of each element if it is in this set. Nothing is learnt by asking a variable.
    pub(super) fn is_worth_asking(&self, set: &Term) -> bool {
        self.enumerating || !set.is_var()
    }

    pub(super) fn split(&mut self, atom: &Atom) -> Option<Rewrite> {
        let mut atom = atom.clone();
        for arg in atom.args.iter_mut().filter(|arg| is_closed(arg)) {
            *arg = arg.clone().written_out();
        }
        Some(match (atom.op, atom.args.as_slice()) {
            (Op::Eq, [a, b]) => return self.unify_sets(a, b),
            (Op::In, [element, set]) => self.split_membership(element, set),
            (Op::Subset, [a, b]) => return self.split_subset(a, b),
            (Op::Powerset, [a, subsets]) if a.tail().is_none() && a.elements().len() <= FEW => {
                let all = subsets_of(a.elements(), &Budget::new(&Standalone, None)).ok()?;
                ("powerset_elements", Op::Eq.of([subsets, &all]))
            }
            (Op::Un, [a, b, c]) => return self.split_union(a, b, c),
            (Op::Inters, [a, b, c]) if !has_elements(a) && has_elements(b) => {
                atom.args = [b.clone(), a.clone(), c.clone()].into();
                return self.split(&atom);
            }
            (Op::Inters | Op::Diff, [a, b, _]) if has_elements(a) && self.is_worth_asking(b) => {
                let inside = atom.op == Op::Inters;
                let tested = |x| Candidate::tested(x, x, b, inside);
                let rule = if inside {
                    "inters_elements"
                } else {
                    "diff_elements"
                };
                (rule, self.peel(&atom, 0, a.elements().iter().map(tested))?)
            }
            (Op::Diff, [a @ Term::Var(_), b, c])
                if self.enumerating && is_closed(b) && is_closed(c) =>
            {
                let bound = Term::set_with(b.elements().to_vec(), c.clone());
                let parts = [
                    Op::Subset.of([a, &bound]),
                    Op::Subset.of([c, a]),
                    Op::Disj.of([b, c]),
                ];
                ("diff_bounded", Formula::and(parts))
            }
            (Op::Sdiff, [a, b, c]) if self.is_worth_asking(a) && self.is_worth_asking(b) => {
                let (left, right) = (self.fresh(), self.fresh());
                let sides = [Op::Diff.of([a, b, &left]), Op::Diff.of([b, a, &right])];
                let union = Op::Un.of([&left, &right, c]);
                (
                    "sdiff_define",
                    Formula::and(sides.into_iter().chain([union])),
                )
            }
            (Op::Size, [set @ Term::Var(_), Term::Int(count)]) => {
                if self.has_sized_superset(set) {
                    return None;
                }
                let (elements, apart) = self.distinct_unknowns(*count)?;
                let written = Op::Eq.of([set, &Term::set(elements)]);
                ("size_unknowns", Formula::and([written, apart]))
            }
            (Op::Sum, [set @ Term::Var(_), total @ Term::Int(_)]) => {
                let range = Term::app("int", [Term::Int(0), total.clone()]).written_out();
                let bound = Op::Subset.of([set, &range]);
                let is_bounded = |(_, other): (_, &Atom)| {
                    other.op == Op::Subset
                        && other.positive
                        && other.args[0] == *set
                        && is_closed(&other.args[1])
                };
                if !range.is_value() || self.atoms_on([set]).any(is_bounded) {
                    return None;
                }
                (
                    "sum_bound",
                    Formula::and([bound, Formula::Atom(atom.clone())]),
                )
            }
            (Op::Size | Op::Sum, [set, total]) => return self.split_total(atom.op, set, total),
            _ => return self.split_relation(&atom),
        })
    }

    /// If so, that one is written out instead, and this one is then chosen from its elements.
    fn has_sized_superset(&self, set: &Term) -> bool {
        let stated = |op, of| {
            self.atoms_on([of])
                .filter(move |(_, a)| a.op == op && a.positive && a.args[0] == *of)
        };
        let is_sized = |other| {
            stated(Op::Size, other).any(|(_, size)| matches!(size.args[1], Term::Int(..=64)))
        };
        self.enumerating
            && stated(Op::Subset, set).any(|(_, subset)| {
                let other = &subset.args[1];
                other.is_var()
                    && is_sized(other)
                    && stated(Op::Subset, other).all(|(_, up)| up.args[1] != *set)
            })
    }

    pub(super) fn distinct_unknowns(&mut self, count: i64) -> Option<(Vec<Term>, Formula)> {
        let count = usize::try_from(count)
            .ok()
            .filter(|&count| count <= MAX_DISTINCT)?;
        let unknowns: Vec<Term> = (0..count).map(|_| self.fresh()).collect();
        let apart = all_distinct(&unknowns)?;
        Some((unknowns, apart))
    }

    /// The cases exclude each other where that is cheap to say, so that answers do not overlap.
    fn split_membership(&mut self, element: &Term, set: &Term) -> Rewrite {
        if let Some(base) = self.base_of_powerset(set) {
            return ("in_powerset", Op::Subset.of([element, base]));
        } else if set.is_var() {
            let rest = self.fresh();
            let parts = [
                Op::Eq.of([set, &Term::set_with(vec![element.clone()], rest.clone())]),
                Op::Set.of([&rest]),
                Op::In.not_of([element, &rest]),
            ];
            return ("in_variable", Formula::and(parts));
        }
        let rivals = set.elements().iter();
        let rivals: Vec<_> =
            (rivals.filter(|x| ground::equal(element, x) != Some(false))).collect();
        let cases = rivals.iter().map(|rival| Op::Eq.of([element, rival]));
        let cases = cases.chain(set.tail().map(|tail| Op::In.of([element, tail])));
        let exclusive = cases.enumerate().map(|(at, case)| {
            let earlier = if rivals.len() <= FEW {
                &rivals[..at]
            } else {
                &[]
            };
            let apart = earlier.iter().map(|rival| Op::Eq.not_of([element, rival]));
            Formula::and(apart.chain([case]))
        });
        ("in_elements", Formula::or(exclusive))
    }

    fn split_subset(&mut self, a: &Term, b: &Term) -> Option<Rewrite> {
        if a.is_value() && b.is_var() {
            let rest = self.fresh();
            let written = Term::set_with(a.elements().to_vec(), rest.clone());
            let parts = [Op::Eq.of([b, &written]), Op::Disj.of([a, &rest])];
            return Some(("subset_ground", Formula::and(parts)));
        }
        if !(self.enumerating && a.is_var() && b.tail().is_none()) {
            return None;
        }
        // One element at a time is slower, but lets the other constraints on the subset prune.
        let constrained = self.atoms_on([a]).nth(1).is_some();
        if let Some((first, others)) = b.elements().split_first().filter(|_| constrained) {
            let (rest, others) = (self.fresh(), Term::sorted_set(others.to_vec()));
            let taken = [
                Op::Eq.of([a, &Term::set_with(vec![first.clone()], rest.clone())]),
                Op::In.not_of([first, &rest]),
                Op::Subset.of([&rest, &others]),
            ];
            let cases = Formula::or([Formula::and(taken), Op::Subset.of([a, &others])]);
            return (others.elements().len() < MAX_ENUMERATED).then_some(("subset_element", cases));
        }
        let mut parts = Vec::new();
        let optional = b.elements().iter().rev().map(Candidate::optional);
        let chosen = self.gather(optional, Term::empty(), &mut parts)?;
        parts.push(Op::Eq.of([a, &chosen]));
        Some(("subset_enumerate", Formula::and(parts)))
    }

    fn split_union(&mut self, a: &Term, b: &Term, c: &Term) -> Option<Rewrite> {
        if !has_elements(a) && !has_elements(b) {
            return self.enumerate_union(a, b, c);
        }
        let (rest, tails) = match (a.tail(), b.tail()) {
            (None, _) => (b.rest(), Formula::True),
            (_, None) => (a.rest(), Formula::True),
            (Some(x), Some(y)) => {
                let rest = self.fresh();
                (rest.clone(), Op::Un.of([x, y, &rest]))
            }
        };
        let union = Term::set_with([a.elements(), b.elements()].concat(), rest);
        Some(("un_elements", Formula::and([tails, Op::Eq.of([c, &union])])))
    }

    /// Each element of the union goes to the left, the right, or both.
    fn enumerate_union(&mut self, a: &Term, b: &Term, c: &Term) -> Option<Rewrite> {
        if !self.enumerating || c.tail().is_some() || c.elements().len() > MAX_UNDECIDED {
            return None;
        }
        let (mut sides, mut parts) = ([a.clone(), b.clone()], Vec::new());
        for element in c.elements() {
            let rests = [self.fresh(), self.fresh()];
            let side = |at: usize, takes: bool| {
                let taken = takes.then(|| element.clone()).into_iter().collect();
                Op::Eq.of([&sides[at], &Term::set_with(taken, rests[at].clone())])
            };
            let cases = [(true, false), (false, true), (true, true)];
            let cases = cases.map(|(left, right)| Formula::and([side(0, left), side(1, right)]));
            parts.push(Formula::or(cases));
            sides = rests;
        }
        parts.extend(sides.iter().map(|side| Op::Eq.of([side, &Term::empty()])));
        Some(("un_enumerate", Formula::and(parts)))
    }

    /// Each element counts unless a later one equals it. They must be known to be outside the tail.
    fn split_total(&mut self, op: Op, set: &Term, total: &Term) -> Option<Rewrite> {
        let outside = |element| {
            set.tail()
                .is_none_or(|tail| self.holds(&Op::In.not_of([element, tail])))
        };
        if !has_elements(set) || set.elements().len() > FEW || !set.elements().iter().all(outside) {
            return None;
        }
        let (mut sum, mut parts) = (Term::Int(0), Vec::new());
        for (at, element) in set.elements().iter().enumerate() {
            let (share, later) = (self.fresh(), Term::set(set.elements()[at + 1..].to_vec()));
            let worth = if op == Op::Sum {
                element
            } else {
                &Term::Int(1)
            };
            parts.push(Op::Integer.of([worth]));
            parts.push(Op::AtMost.of([&Term::Int(0), worth]));
            parts.push(Formula::or([
                Formula::and([Op::In.not_of([element, &later]), Op::Eq.of([&share, worth])]),
                Formula::and([
                    Op::In.of([element, &later]),
                    Op::Eq.of([&share, &Term::Int(0)]),
                ]),
            ]));
            sum = if at == 0 {
                share
            } else {
                Term::app("+", [sum, share])
            };
        }
        if let Some(tail) = set.tail() {
            let rest = self.fresh();
            parts.push(op.of([tail, &rest]));
            sum = Term::app("+", [sum, rest]);
        }
        parts.push(Op::Is.of([total, &sum]));
        let rule = if op == Op::Sum {
            "sum_elements"
        } else {
            "size_elements"
        };
        Some((rule, Formula::and(parts)))
    }
}
