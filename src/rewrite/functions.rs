//! Which relations the constraints show to be functions, by rules that follow a chain of steps once.
//! The deciding engine proves the same, but in a number of rounds that grows with the square of the chain.

use super::store::Store;
use crate::logic::{Atom, Formula, Op};
use crate::term::{Term, Var};
use rustc_hash::FxHashSet;

struct Functions<'s> {
    store: &'s Store,
    known: FxHashSet<Var>,
}

impl<'s> Functions<'s> {
    fn has(&self, relation: &Term) -> bool {
        match (relation.elements(), relation.tail()) {
            ([], Some(Term::Var(var))) => self.known.contains(var),
            ([only], None) => only.as_pair().is_some(),
            _ => relation.is_empty_set(),
        }
    }

    fn domain(&self, relation: &Term) -> Option<&'s Term> {
        self.store.result_of(Op::Dom, relation)
    }

    /// Whether no key of `added` is one of `relation`'s.
    fn has_new_keys(&self, added: &Term, relation: &Term) -> bool {
        let Some(keys) = self.domain(relation) else {
            return false;
        };
        let are_apart = |own: &Term| {
            [[own, keys], [keys, own]]
                .iter()
                .any(|&sets| self.store.holds(&Op::Disj.of(sets)))
        };
        match added.elements() {
            [only] if added.tail().is_none() => only
                .as_pair()
                .is_some_and(|[key, _]| self.store.holds(&Op::In.not_of([key, keys]))),
            _ => self.domain(added).is_some_and(are_apart),
        }
    }

    /// The relation that a constraint shows to be a function, given those that are known.
    fn conclusion<'a>(&self, atom: &'a Atom) -> Option<&'a Term> {
        let follows = match (atom.op, &atom.args[..]) {
            (Op::Pfun, [relation]) => return Some(relation),
            (Op::Subset, [part, whole]) => return self.has(whole).then_some(part),
            (Op::Id, _) => true,
            (Op::Diff | Op::Rres | Op::Rares, [relation, ..])
            | (Op::Dres | Op::Dares, [_, relation, _]) => self.has(relation),
            (Op::Inters, [a, b, _]) => self.has(a) || self.has(b),
            (Op::Oplus | Op::Comp, [a, b, _]) => self.has(a) && self.has(b),
            (Op::Un, [a, b, _]) => {
                self.has(a) && self.has(b) && (self.has_new_keys(a, b) || self.has_new_keys(b, a))
            }
            _ => false,
        };
        atom.result().filter(|_| follows)
    }
}

/// A relation that is said to be no function, though it has to be one.
pub fn denied_function(store: &Store) -> Option<&Formula> {
    let denial = |formula: &Formula| match formula {
        Formula::Atom(Atom {
            op: Op::Pfun,
            positive: false,
            args,
        }) => args[0].as_var(),
        _ => None,
    };
    store.stated().find_map(|(_, formula)| denial(formula))?;
    let mut functions = Functions {
        store,
        known: FxHashSet::default(),
    };
    let atoms = store.stated().filter_map(|(_, formula)| match formula {
        Formula::Atom(atom) => Some(atom),
        _ => None,
    });
    let mut open: Vec<&Atom> = atoms.collect();
    while let Some(atom) = open.pop() {
        if let Some(function @ Term::Var(var)) =
            functions.conclusion(atom).filter(|_| atom.positive)
            && functions.known.insert(*var)
        {
            open.extend(store.atoms_on([function]).map(|(_, atom)| atom));
        }
    }
    let mut denials = store.stated().map(|(_, formula)| formula);
    denials.find(|formula| denial(formula).is_some_and(|var| functions.known.contains(&var)))
}
