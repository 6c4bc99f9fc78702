//! The splitting rules for relations: the paper's for `dom` and `comp` (its Figures 1 and 2),
//! generalised from functions to relations, and their counterparts for the other operators.
//!
//! Sort inference has run, so the known elements of a relation are pairs.

use super::propagate::Rewrite;
use super::simplify::FEW;
use super::split::{Candidate, has_elements};
use super::store::Store;
use crate::logic::{Atom, Formula, Op, ground};
use crate::term::Term;

/// The most pairs of pairs that a composition with unknowns looks at.
const MAX_JOINED: usize = 1_000_000;

fn pairs(relation: &Term) -> impl Iterator<Item = &[Term; 2]> {
    relation.elements().iter().filter_map(Term::as_pair)
}

fn certain(element: Term) -> Candidate {
    Candidate {
        element,
        taken: Formula::True,
        left: Formula::False,
    }
}

fn pair(x: &Term, y: &Term) -> Term {
    Term::pair(x.clone(), y.clone())
}

impl Store {
    pub(super) fn split_relation(&mut self, atom: &Atom) -> Option<Rewrite> {
        let args = atom.args.as_slice();
        Some(match (atom.op, args) {
            (Op::Dom | Op::Ran | Op::Inv, [r, _]) if has_elements(r) => {
                let (rule, image): (_, fn(&[Term; 2]) -> Term) = match atom.op {
                    Op::Dom => ("dom_elements", |[x, _]| x.clone()),
                    Op::Ran => ("ran_elements", |[_, y]| y.clone()),
                    _ => ("inv_elements", |[x, y]| pair(y, x)),
                };
                (rule, self.peel(atom, 0, pairs(r).map(image).map(certain))?)
            }
            (Op::Dom | Op::Ran, [r @ Term::Var(_), a]) => return self.find_relation(atom.op, r, a),
            (Op::Id, [a, _]) if has_elements(a) => {
                let doubled = a.elements().iter().map(|x| certain(pair(x, x)));
                ("id_elements", self.peel(atom, 0, doubled)?)
            }
            (Op::Id, [a @ Term::Var(_), r]) if has_elements(r) => {
                let rest = self.fresh();
                let keys = Term::set_with(pairs(r).map(|[x, _]| x.clone()).collect(), rest.clone());
                let whole = [Op::Eq.of([a, &keys]), Op::Id.of([&rest, &r.rest()])];
                let doubled = pairs(r).map(|[x, y]| Op::Eq.of([x, y]));
                ("id_result", Formula::and(doubled.chain(whole)))
            }
            (Op::Comp, [r, s, t]) => return self.split_composition(r, s, t),
            (Op::Dres | Op::Dares, [a, r, _]) | (Op::Rres | Op::Rares | Op::Rimg, [r, a, _])
                if has_elements(r) && self.is_worth_asking(a) =>
            {
                let op = atom.op;
                let inside = !matches!(op, Op::Dares | Op::Rares);
                let tested = pairs(r).map(|[x, y]| match op {
                    Op::Rimg => Candidate::tested(y, x, a, inside),
                    Op::Dres | Op::Dares => Candidate::tested(&pair(x, y), x, a, inside),
                    _ => Candidate::tested(&pair(x, y), y, a, inside),
                });
                let at = usize::from(matches!(op, Op::Dres | Op::Dares));
                ("restrict_elements", self.peel(atom, at, tested)?)
            }
            (Op::Oplus, [r, s, t]) if has_elements(r) && s.tail().is_none() => {
                let keys = Term::set(pairs(s).map(|[x, _]| x.clone()).collect());
                let kept = self.fresh();
                let parts = [Op::Dares.of([&keys, r, &kept]), Op::Un.of([&kept, s, t])];
                ("oplus_define", Formula::and(parts))
            }
            (Op::ApplyTo, [r, x, y]) if r.is_value() => {
                let rows = r
                    .elements()
                    .chunk_by(|p, q| p.parts().first() == q.parts().first());
                let single = rows
                    .filter(|row| row.len() == 1)
                    .flatten()
                    .cloned()
                    .collect();
                let belongs = Op::In.of([&pair(x, y), &Term::sorted_set(single)]);
                ("apply_ground", belongs)
            }
            (Op::ApplyTo, [r, x, y]) if has_elements(r) => {
                let [key, image] = [x, y].map(|term| Term::singleton(term.clone()));
                ("apply_define", Op::Rimg.of([r, &key, &image]))
            }
            (Op::Pfun, [r]) => ("pfun_elements", self.split_function(r)?),
            (Op::Bounded, [r, least, most]) => ("pfun_shapes", self.shapes(r, least, most)?),
            _ => return None,
        })
    }

    /// A relation with a known domain or range has a pair for each member, and maybe more of the same.
    fn find_relation(&mut self, op: Op, relation: &Term, side: &Term) -> Option<Rewrite> {
        let function = op == Op::Dom && self.holds(&Op::Pfun.of([relation]));
        let side = side.clone().written_out();
        if side.tail().is_some() || (!function && side.elements().len() > FEW) {
            return None;
        }
        let oriented = |known: &Term, other: &Term| match op {
            Op::Dom => pair(known, other),
            _ => pair(other, known),
        };
        let elements = side.elements().iter().map(|x| oriented(x, &self.fresh()));
        let elements = elements.collect();
        if function {
            return Some(("dom_function", Op::Eq.of([relation, &Term::set(elements)])));
        }
        let (rest, member) = (self.fresh(), self.supply.var());
        let (known, other) = (self.supply.var(), self.supply.var());
        let within = Formula::given(
            vec![known, other],
            Op::Eq.of([&member.into(), &oriented(&known.into(), &other.into())]),
            Op::In.of([&known.into(), &side]),
        );
        let written = Op::Eq.of([relation, &Term::set_with(elements, rest.clone())]);
        let rule = if op == Op::Dom {
            "dom_result"
        } else {
            "ran_result"
        };
        Some((
            rule,
            Formula::and([written, Formula::forall(member, rest, within)]),
        ))
    }

    fn split_composition(&mut self, r: &Term, s: &Term, t: &Term) -> Option<Rewrite> {
        if t.is_empty_set() && (has_elements(r) || has_elements(s)) {
            let (ran, dom) = (self.fresh(), self.fresh());
            let parts = [
                Op::Ran.of([r, &ran]),
                Op::Dom.of([s, &dom]),
                Op::Disj.of([&ran, &dom]),
            ];
            return Some(("comp_empty", Formula::and(parts)));
        }
        if has_elements(r) && has_elements(s) {
            return Some(("comp_elements", self.join(r, s, t)?));
        }
        if !has_elements(t) || t.tail().is_some() || t.elements().len() > FEW / 4 {
            return None;
        }
        // Each pair of the result has a path, and there is no path beside those.
        let (other, member) = (self.fresh(), self.supply.var());
        let mut parts = if self.is_function(r) && self.is_function(s) {
            let keys = Term::set(pairs(t).map(|[x, _]| x.clone()).collect());
            vec![
                Op::Dares.of([&keys, r, &other]),
                Op::Comp.of([&other, s, &Term::empty()]),
            ]
        } else {
            let within = Op::In.of([&member.into(), t]);
            vec![
                Op::Comp.of([r, s, &other]),
                Formula::forall(member, other, within),
            ]
        };
        for [x, z] in pairs(t) {
            let y = self.fresh();
            parts.extend([Op::In.of([&pair(x, &y), r]), Op::In.of([&pair(&y, z), s])]);
        }
        Some(("comp_result", Formula::and(parts)))
    }

    fn is_function(&self, relation: &Term) -> bool {
        (relation.tail().is_none() && relation.elements().len() == 1)
            || self.holds(&Op::Pfun.of([relation]))
    }

    fn join(&mut self, r: &Term, s: &Term, t: &Term) -> Option<Formula> {
        if r.elements().len().saturating_mul(s.elements().len()) > MAX_JOINED {
            return None;
        }
        let mut parts = Vec::new();
        let known = Term::set(r.elements().to_vec());
        let [from_r, from_s] = [(&r.rest(), s), (&known, &s.rest())].map(|(left, right)| {
            if left.is_empty_set() || right.is_empty_set() {
                return Term::empty();
            }
            let result = self.fresh();
            parts.push(Op::Comp.of([left, right, &result]));
            result
        });
        let rest = self.fresh();
        parts.push(Op::Un.of([&from_r, &from_s, &rest]));
        let paths = pairs(r).flat_map(|[x, y]| {
            let meeting = pairs(s).filter(move |[key, _]| ground::equal(y, key) != Some(false));
            meeting.map(move |[key, z]| {
                Candidate::tested(&pair(x, z), y, &Term::singleton(key.clone()), true)
            })
        });
        let result = self.gather(paths, rest, &mut parts)?;
        parts.push(Op::Eq.of([t, &result]));
        Some(Formula::and(parts))
    }

    /// Known pairs agree with each other, and their keys are new to a tail that lacks those pairs.
    fn split_function(&mut self, function: &Term) -> Option<Formula> {
        let elements = function.elements();
        if elements.len() > FEW {
            return None;
        }
        let mut parts = Vec::new();
        if let Some(tail) = function.tail() {
            if !elements
                .iter()
                .all(|pair| self.holds(&Op::In.not_of([pair, tail])))
            {
                return None;
            }
            let keys = self.fresh();
            parts.extend([Op::Pfun.of([tail]), Op::Dom.of([tail, &keys])]);
            parts.extend(pairs(function).map(|[x, _]| Op::In.not_of([x, &keys])));
        }
        for (at, [x, y]) in pairs(function).enumerate() {
            for [u, v] in pairs(function).skip(at + 1) {
                let same = Formula::and([Op::Eq.of([x, u]), Op::Eq.of([y, v])]);
                parts.push(Formula::or([Op::Eq.not_of([x, u]), same]));
            }
        }
        Some(Formula::and(parts))
    }

    /// The paper's labelling: a function of exactly `least` pairs, or of more.
    fn shapes(&mut self, function: &Term, least: &Term, most: &Term) -> Option<Formula> {
        let Term::Int(count) = *least else {
            return None;
        };
        if least > most {
            return Some(Formula::False);
        }
        if !function.is_var() {
            let size = self.fresh();
            let range = Term::app("int", [least.clone(), most.clone()]);
            let open = function.tail().filter(|tail| tail.is_var());
            let parts = [
                Op::Pfun.of([function]),
                Op::Size.of([function, &size]),
                Op::In.of([&size, &range]),
                open.map_or(Formula::True, |tail| {
                    Op::Bounded.of([tail, &Term::Int(0), most])
                }),
            ];
            return Some(Formula::and(parts));
        }
        let (keys, apart) = self.distinct_unknowns(count)?;
        let elements = keys.iter().map(|key| pair(key, &self.fresh())).collect();
        let exact = Formula::and([Op::Eq.of([function, &Term::set(elements)]), apart]);
        let more = Op::Bounded.of([function, &Term::Int(count + 1), most]);
        Some(Formula::or([
            exact,
            if least < most { more } else { Formula::False },
        ]))
    }
}
