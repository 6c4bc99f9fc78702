//! The deterministic rules. Each takes an atom that evaluation left open, whose sorts are already
//! in the store, and gives an equivalent that is plainly simpler.

use super::propagate::Rewrite;
use super::store::Store;
use crate::logic::{Atom, Formula, Op, Sort, ground};
use crate::term::{Term, Var};
use dashu_int::IBig;

/// A constraint is spread over the known elements of a set only if they are this few.
pub const FEW: usize = 16;
/// The most terms that are said to differ by a disequation for each two.
pub const MAX_DISTINCT: usize = 200;

pub fn simplify(atom: &Atom, store: &mut Store) -> Option<Rewrite> {
    let args = atom.args.as_slice();
    match (atom.op, atom.positive) {
        (Op::Eq, true) => equation(&args[0], &args[1]),
        (Op::Eq, false) => disequation(&args[0], &args[1]),
        (Op::In, true) => membership(&args[0], &args[1], store),
        (Op::In, false) => non_membership(&args[0], &args[1]),
        (Op::Set | Op::Rel | Op::Integer, true) => Some(("sort", Formula::True)),
        (Op::Pair, true) => {
            let pair = Term::pair(store.fresh(), store.fresh());
            Some(("pair", Op::Eq.of([&args[0], &pair])))
        }
        (Op::Set | Op::Rel | Op::Integer | Op::Pair, false) => {
            other_kind(atom.op, store.sort(args[0].as_var()?))
        }
        (Op::AtMost | Op::Below | Op::Equals, positive)
            if args[0] == args[1] && args[0].is_var() =>
        {
            let holds = positive == (atom.op != Op::Below);
            let may_be_nan = store.inexact && atom.op == Op::Equals && !positive;
            let ordered = Formula::and([holds.into(), Op::Ordered.of([&args[0]])]);
            (!may_be_nan).then_some(("compare_same", ordered))
        }
        (Op::Number | Op::Ordered, positive) => match store.sort(args[0].as_var()?) {
            Sort::Any | Sort::Expr => None,
            sort => Some(("sort", ((sort == Sort::Int) == positive).into())),
        },
        (Op::Is | Op::Equals, true) => linear_equation(atom, store),
        (Op::Pfun, true) => function(&args[0]),
        (Op::Total, true) => total(&args[0], &args[1]),
        (Op::Size, true) if matches!(args[0], Term::Product(_) | Term::Interval(_)) => {
            Some(size_by_formula(&args[0], &args[1], store))
        }
        (Op::Subset, false) if args[0] == args[1] || args[0].is_empty_set() => {
            Some(("nsubset_trivial", Formula::False))
        }
        (Op::Disj, false) if args.iter().any(Term::is_empty_set) => {
            Some(("ndisj_empty", Formula::False))
        }
        (op, true) => on_sets(op, args).or_else(|| on_relations(op, args)),
        _ => None,
    }
}

fn equal(a: &Term, b: &Term) -> Formula {
    Op::Eq.of([a, b])
}

fn empty(set: &Term) -> Formula {
    equal(set, &Term::empty())
}

fn equation(a: &Term, b: &Term) -> Option<Rewrite> {
    if let Some(pairs) = ground::decompose(a, b) {
        let parts = pairs.iter().map(|(x, y)| equal(x, y));
        return Some(("eq_decompose", Formula::and(parts)));
    }
    set_equation(a, b).or_else(|| set_equation(b, a))
}

fn set_equation(a: &Term, b: &Term) -> Option<Rewrite> {
    Some(match (a, b.elements(), b.tail()) {
        (Term::Var(_), elements @ [_, ..], Some(tail)) if a == tail => {
            let parts = elements.iter().map(|element| Op::In.of([element, a]));
            ("eq_own_tail", Formula::and(parts))
        }
        (Term::Set(set), [only], None) if set.tail().is_none() => {
            let parts = set.elements().iter().map(|element| equal(element, only));
            ("eq_singleton", Formula::and(parts))
        }
        (Term::Interval(limits), [], None) => {
            ("eq_interval_empty", Op::Below.of([&limits[1], &limits[0]]))
        }
        (Term::Interval(limits), [first, .., last] | [first @ last], None) if b.is_value() => {
            let run = Term::app("int", [first.clone(), last.clone()]);
            let whole =
                run.cardinality() == b.cardinality() && b.elements().iter().all(Term::is_integer);
            let parts = [
                whole.into(),
                equal(&limits[0], first),
                equal(&limits[1], last),
            ];
            ("eq_interval_limits", Formula::and(parts))
        }
        (Term::Interval(limits), [], Some(Term::Interval(others))) => {
            ("eq_intervals", equal_intervals(limits, others))
        }
        (Term::Product(factors), [], None) => {
            ("eq_product_empty", Formula::or(factors.iter().map(empty)))
        }
        _ => return None,
    })
}

/// Both are empty, or they have the same limits.
fn equal_intervals([a, b]: &[Term; 2], [c, d]: &[Term; 2]) -> Formula {
    let same = Formula::and([equal(a, c), equal(b, d), Op::AtMost.of([a, b])]);
    let both_empty = Formula::and([Op::Below.of([b, a]), Op::Below.of([d, c])]);
    Formula::or([same, both_empty])
}

fn disequation(a: &Term, b: &Term) -> Option<Rewrite> {
    if let (([x], None), ([y], None)) = ((a.elements(), a.tail()), (b.elements(), b.tail())) {
        return Some(("neq_singleton", Op::Eq.not_of([x, y])));
    }
    let mut pairs = ground::decompose(a, b)?;
    pairs.retain(|(x, y)| x != y);
    let [(x, y)] = pairs.as_slice() else {
        return None;
    };
    Some(("neq_decompose", Op::Eq.not_of([x, y])))
}

fn membership(element: &Term, set: &Term, store: &mut Store) -> Option<Rewrite> {
    Some(match set {
        Term::Product(factors) => {
            let (x, y) = (store.fresh(), store.fresh());
            let parts = [
                equal(element, &Term::pair(x.clone(), y.clone())),
                Op::In.of([&x, &factors[0]]),
                Op::In.of([&y, &factors[1]]),
            ];
            ("in_product", Formula::and(parts))
        }
        Term::Interval(limits) => match set.cardinality() {
            Some(count) if count.is_zero() => ("in_empty", Formula::False),
            Some(count) if count.is_one() => ("in_singleton", equal(element, &limits[0])),
            Some(_) => return None,
            None => {
                let parts = [
                    Op::Integer.of([element]),
                    Op::AtMost.of([&limits[0], element]),
                    Op::AtMost.of([element, &limits[1]]),
                ];
                ("in_interval", Formula::and(parts))
            }
        },
        _ => match (set.elements(), set.tail()) {
            ([only], None) => ("in_singleton", equal(element, only)),
            _ => return None,
        },
    })
}

fn non_membership(element: &Term, set: &Term) -> Option<Rewrite> {
    let Term::Set(set) = set else {
        let empty = set.cardinality().is_some_and(|count| count.is_zero());
        return empty.then_some(("nin_empty", Formula::True));
    };
    let rivals = set.elements().iter();
    let rivals = rivals.filter(|other| ground::equal(element, other) != Some(false));
    let mut parts: Vec<_> = (rivals.take(FEW + 1))
        .map(|other| Op::Eq.not_of([element, other]))
        .collect();
    if parts.len() > FEW {
        return None;
    }
    parts.extend(set.tail().map(|tail| Op::In.not_of([element, tail])));
    Some(("nin_elements", Formula::and(parts)))
}

fn other_kind(op: Op, sort: Sort) -> Option<Rewrite> {
    let truth = match (op, sort) {
        (_, Sort::Any) | (Op::Rel, Sort::Set) => return None,
        (Op::Set | Op::Rel, Sort::Set | Sort::Rel) | (Op::Integer, Sort::Int) => false,
        _ => true,
    };
    Some(("sort", truth.into()))
}

/// Spreads a test of membership in `other` over the known elements of `set`.
fn spread(op: Op, set: &Term, other: &Term) -> Option<Formula> {
    let elements = set.elements();
    if elements.is_empty() || (elements.len() > FEW && !other.is_value()) {
        return None;
    }
    let each = (elements.iter()).map(|element| Op::In.signed(op == Op::Subset, [element, other]));
    let rest = set.tail().map(|tail| op.of([tail, other]));
    Some(Formula::and(each.chain(rest)))
}

/// That no two terms are equal, unless that takes too many disequations.
pub fn all_distinct(terms: &[Term]) -> Option<Formula> {
    let others = |at: usize| {
        terms[at + 1..]
            .iter()
            .map(move |other| Op::Eq.not_of([&terms[at], other]))
    };
    (terms.len() <= MAX_DISTINCT).then(|| Formula::and((0..terms.len()).flat_map(others)))
}

fn on_sets(op: Op, args: &[Term]) -> Option<Rewrite> {
    let none = Term::is_empty_set;
    Some(match (op, args) {
        (Op::Subset, [a, b]) if none(a) || a == b => ("subset_trivial", Formula::True),
        (Op::Subset, [a, b]) if none(b) => ("subset_empty", empty(a)),
        (Op::Subset, [a, b]) => ("subset_elements", spread(op, a, b)?),
        (Op::Disj, [a, b]) if none(a) || none(b) => ("disj_empty", Formula::True),
        (Op::Disj, [a, b]) if a == b => ("disj_same", empty(a)),
        (Op::Disj, [a, b]) => (
            "disj_elements",
            spread(op, a, b).or_else(|| spread(op, b, a))?,
        ),
        (Op::Un, [a, b, c]) if none(a) || a == b => ("un_neutral", equal(b, c)),
        (Op::Un, [a, b, c]) if none(b) => ("un_neutral", equal(a, c)),
        (Op::Un, [a, b, c]) if none(c) => ("un_empty", Formula::and([empty(a), empty(b)])),
        (Op::Un, [a, b, c]) if b == c => ("un_absorbed", Op::Subset.of([a, b])),
        (Op::Un, [a, b, c]) if a == c => ("un_absorbed", Op::Subset.of([b, a])),
        (Op::Inters, [a, b, c]) if none(a) || none(b) => ("inters_empty", empty(c)),
        (Op::Inters, [a, b, c]) if a == b => ("inters_same", equal(a, c)),
        (Op::Inters, [a, b, c]) if none(c) => ("inters_disjoint", Op::Disj.of([a, b])),
        (Op::Inters, [a, b, c]) if a == c => ("inters_absorbed", Op::Subset.of([a, b])),
        (Op::Inters, [a, b, c]) if b == c => ("inters_absorbed", Op::Subset.of([b, a])),
        (Op::Diff, [a, b, c]) if none(a) || a == b => ("diff_empty", empty(c)),
        (Op::Diff, [a, b, c]) if none(b) => ("diff_neutral", equal(a, c)),
        (Op::Diff, [a, b, c]) if none(c) => ("diff_subset", Op::Subset.of([a, b])),
        (Op::Diff, [a, b, c]) if a == c => ("diff_disjoint", Op::Disj.of([a, b])),
        (Op::Sdiff, [a, b, c]) if none(a) => ("sdiff_neutral", equal(b, c)),
        (Op::Sdiff, [a, b, c]) if none(b) => ("sdiff_neutral", equal(a, c)),
        (Op::Sdiff, [a, b, c]) if none(c) => ("sdiff_empty", equal(a, b)),
        (Op::Size, [a, Term::Int(0)]) => ("size_zero", empty(a)),
        (Op::Size | Op::Sum, [_, Term::Int(..0)]) => ("size_negative", Formula::False),
        (Op::Size, [a, n])
            if a.tail().is_none() && n.is_integer() && *n >= a.elements().len().into() =>
        {
            let full = *n == a.elements().len().into();
            (
                "size_full",
                if full {
                    all_distinct(a.elements())?
                } else {
                    Formula::False
                },
            )
        }
        (Op::Size, [a, n]) if a.tail().is_none() && a.elements().len() == 1 => {
            ("size_singleton", equal(n, &Term::Int(1)))
        }
        _ => return None,
    })
}

fn on_relations(op: Op, args: &[Term]) -> Option<Rewrite> {
    let none = Term::is_empty_set;
    let both_empty = |a, b| Formula::and([empty(a), empty(b)]);
    Some(match (op, args) {
        (Op::Dom, [r, a]) if r == a && r.is_var() => ("dom_same", empty(r)),
        (Op::Ran, [r, a]) if r == a && r.is_var() => ("ran_same", empty(r)),
        (Op::Dom, [r, a]) if none(a) => ("dom_empty", empty(r)),
        (Op::Ran, [r, a]) if none(a) => ("ran_empty", empty(r)),
        (Op::Id, [a, r]) if none(r) => ("id_empty", empty(a)),
        (Op::Inv, [r, s]) if r.is_var() && s.is_set_term() => ("inv_swap", Op::Inv.of([s, r])),
        (Op::Comp, [r, s, t]) if none(r) || none(s) => ("comp_empty_input", empty(t)),
        (Op::Dres | Op::Rres | Op::Rimg, [a, b, c]) if none(a) || none(b) => {
            ("restrict_empty", empty(c))
        }
        (Op::Dares, [a, r, s]) | (Op::Rares, [r, a, s]) if none(a) || none(r) => {
            ("subtract_empty", equal(r, s))
        }
        (Op::Oplus, [r, s, t]) if none(r) || r == s => ("oplus_neutral", equal(s, t)),
        (Op::Oplus, [r, s, t]) if none(s) => ("oplus_neutral", equal(r, t)),
        (Op::Oplus, [r, s, t]) if none(t) => ("oplus_empty", both_empty(r, s)),
        (Op::ApplyTo, [r, _, _]) if none(r) => ("apply_empty", Formula::False),
        _ => return None,
    })
}

fn size_by_formula(set: &Term, size: &Term, store: &mut Store) -> Rewrite {
    let (a, b) = (&set.parts()[0], &set.parts()[1]);
    if let Term::Product(_) = set {
        let sizes = [store.fresh(), store.fresh()];
        let factors = [Op::Size.of([a, &sizes[0]]), Op::Size.of([b, &sizes[1]])];
        let product = Op::Is.of([size, &Term::app("*", sizes)]);
        return (
            "size_product",
            Formula::and(factors.into_iter().chain([product])),
        );
    }
    let length = Term::app("+", [Term::app("-", [b.clone(), a.clone()]), Term::Int(1)]);
    let nonempty = size.is_integer() && *size > Term::Int(0);
    let value = if nonempty {
        length
    } else {
        Term::app("max", [Term::Int(0), length])
    };
    ("size_interval", Op::Is.of([size, &value]))
}

/// Elements are sorted, so pairs that are written with the same key are neighbours.
fn function(relation: &Term) -> Option<Rewrite> {
    let pairs = relation.elements().iter().map(Term::as_pair);
    let pairs: Vec<&[Term; 2]> = pairs.collect::<Option<_>>()?;
    if let Some(at) = pairs.windows(2).position(|two| two[0][0] == two[1][0]) {
        let mut others = relation.elements().to_vec();
        others.remove(at);
        let rest = Op::Pfun.of([&Term::set_with(others, relation.rest())]);
        let same = equal(&pairs[at][1], &pairs[at + 1][1]);
        return Some(("pfun_same_key", Formula::and([same, rest])));
    }
    let distinct = pairs.len() == 1 || pairs.iter().all(|[key, _]| key.is_value());
    (relation.tail().is_none() && distinct).then_some(("pfun_distinct_keys", Formula::True))
}

/// Pairs with distinct known keys all count. They are added in halves, to keep the term shallow.
fn total(relation: &Term, sum: &Term) -> Option<Rewrite> {
    fn added(pairs: &[&[Term; 2]]) -> Term {
        match pairs {
            [] => Term::Int(0),
            [[_, only]] => only.clone(),
            _ => Term::app(
                "+",
                <[_; 2]>::from(pairs.split_at(pairs.len() / 2)).map(added),
            ),
        }
    }
    let pairs = relation
        .elements()
        .iter()
        .map(|pair| pair.as_pair().filter(|[key, _]| key.is_value()));
    let pairs: Vec<&[Term; 2]> = pairs.collect::<Option<_>>()?;
    if relation.tail().is_some() || pairs.windows(2).any(|two| two[0][0] == two[1][0]) {
        return None;
    }
    let integers = pairs.iter().map(|[_, image]| Op::Integer.of([image]));
    Some((
        "total_elements",
        Formula::and(integers.chain([Op::Is.of([sum, &added(&pairs)])])),
    ))
}

/// An expression as `slope * var + offset`, if it is linear in the one variable it may have.
fn affine(expression: &Term, var: &mut Option<Var>) -> Option<(IBig, IBig)> {
    let Some((name, args)) = expression.as_callable() else {
        return match expression {
            Term::Var(this) => {
                (*var.get_or_insert(*this) == *this).then_some((IBig::ONE, IBig::ZERO))
            }
            _ => Some((IBig::ZERO, expression.as_integer()?)),
        };
    };
    let (a, b) = affine(args.first()?, var)?;
    let second = args.get(1).map(|arg| affine(arg, var));
    match (name, second) {
        ("-", None) => Some((-a, -b)),
        ("+", Some(Some((c, d)))) => Some((a + c, b + d)),
        ("-", Some(Some((c, d)))) => Some((a - c, b - d)),
        ("*", Some(Some((c, d)))) if a.is_zero() || c.is_zero() => Some((&a * &d + c * &b, b * d)),
        _ => None,
    }
}

fn linear_equation(atom: &Atom, store: &Store) -> Option<Rewrite> {
    if atom.op == Op::Is && !atom.args[0].is_var() && !atom.args[0].is_number() {
        return Some(("is_number", Formula::False));
    }
    let mut var = None;
    let (a, b) = affine(&atom.args[0], &mut var)?;
    let (c, d) = affine(&atom.args[1], &mut var)?;
    let (slope, target) = (a - c, d - b);
    if slope.is_zero() || (store.inexact && store.sort(var?) != Sort::Int) {
        return None;
    }
    let solution = equal(&var?.into(), &Term::integer(&target / &slope));
    let exact = (target % slope).is_zero();
    Some((
        "solve_linear",
        if exact { solution } else { Formula::False },
    ))
}
