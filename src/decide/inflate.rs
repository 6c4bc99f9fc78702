//! Large witnesses from small ones. A model that needs many more members like one it has named would
//! name them one a round. Instead, that member's own constants are copied, in every set at once,
//! which keeps most structure. It is only a guess: it counts if evaluation proves it a solution.

use super::counting::Region;
use super::graph::{Kind, Node};
use super::prover::Prover;
use super::witness::Writer;
use crate::error::{Error, Result};
use crate::logic::Formula;
use crate::term::Term;
use dashu_int::IBig;

/// Fewer members than this are named as usual, and more are not written out.
const COPIES: std::ops::RangeInclusive<usize> = 3..=2_000_000;

fn mentions(term: &Term, originals: &[Term]) -> bool {
    originals.contains(term) || term.parts().iter().any(|part| mentions(part, originals))
}

fn replaced(term: &Term, originals: &[Term], copies: &[Term]) -> Term {
    if let Some(at) = originals.iter().position(|original| original == term) {
        return copies[at].clone();
    }
    let parts = term
        .parts()
        .iter()
        .map(|part| replaced(part, originals, copies));
    if term.is_set_term() {
        Term::set(parts.collect())
    } else {
        term.with_parts(parts)
    }
}

impl Prover<'_> {
    /// The wanted values of a solution in which the `read` regions are filled with copies.
    pub fn inflate(&self, read: &[Region]) -> Result<Option<Vec<Term>>> {
        let total: IBig = read.iter().map(|region| &region.count).sum();
        if self.relaxed || !usize::try_from(total).is_ok_and(|total| COPIES.contains(&total)) {
            return Ok(None);
        }
        // Copying only the key of a pair keeps its value, which may be all that is allowed.
        for keys_only in [false, true] {
            match self.try_copies(read, keys_only) {
                Ok(None) | Err(Error::TooLarge | Error::TooDeep | Error::ZeroDivisor) => {}
                other => return other,
            }
        }
        Ok(None)
    }

    /// The classes within a member that nothing pins down: new atoms and strings, and integers.
    fn own_constants(&self, node: Node, found: &mut Vec<Node>, depth: usize) {
        match (self.classes.of(node).value, self.classes.kind(node)) {
            (Some(built), _) if depth < 8 => self[built]
                .args
                .iter()
                .for_each(|&part| self.own_constants(part, found, depth + 1)),
            (None, None | Some(Kind::Atom | Kind::Str | Kind::Int)) => found.push(node),
            _ => {}
        }
    }

    fn try_copies(&self, read: &[Region], keys_only: bool) -> Result<Option<Vec<Term>>> {
        let (mut writer, problem) = (Writer::new(self), self.problem);
        let mut table = vec![None; problem.supply.0 as usize];
        // Whatever an operator defines is left to evaluation.
        for var in self
            .scope
            .free
            .iter()
            .filter(|var| self.is_free(self.scope.nodes[var]))
        {
            table[var.index()] = Some(writer.value(self.scope.nodes[var], 0)?);
        }
        let integers = self.named_integers();
        let mut above = integers.iter().max().cloned().unwrap_or_default();
        let mut below = integers.iter().min().cloned().unwrap_or_default();
        let mut copied: Vec<Term> = Vec::new();
        for region in read {
            let holds = |element: Node, set: Node| {
                self.members.status(set, self.classes.root(element)) == Some(true)
            };
            let alike = |&element: &Node| {
                self.counting
                    .sized
                    .iter()
                    .all(|&set| holds(element, set) == region.inside.contains(&set))
            };
            let named = self
                .members
                .of(region.inside[0])
                .map(|member| member.element);
            let Some(model) = named.filter(alike).max() else {
                return Ok(None);
            };
            let mut own = Vec::new();
            self.own_constants(
                self.as_pair(model)
                    .filter(|_| keys_only)
                    .map_or(model, |[key, _]| key),
                &mut own,
                0,
            );
            let originals = own
                .into_iter()
                .map(|node| writer.value(node, 0))
                .collect::<Result<Vec<_>>>()?;
            // Copying a pair has already filled the regions of its components.
            if originals.iter().any(|original| copied.contains(original)) {
                continue;
            }
            let mut copy = |original: &Term| match original {
                Term::Atom(_) => writer.new_constant(Term::Atom),
                Term::Str(_) => writer.new_constant(Term::Str),
                _ => {
                    let (edge, step) = if *original < Term::Int(0) {
                        (&mut below, -1)
                    } else {
                        (&mut above, 1)
                    };
                    *edge += step;
                    Term::integer(edge.clone())
                }
            };
            let mut copies: Vec<Vec<Term>> = Vec::new();
            for _ in 0..usize::try_from(&region.count).unwrap_or(0) {
                self.budget.spend(4)?;
                copies.push(originals.iter().map(&mut copy).collect());
            }
            for set in table
                .iter_mut()
                .flatten()
                .filter(|value| value.members().is_some())
            {
                let mut members = set.elements().to_vec();
                for member in set
                    .elements()
                    .iter()
                    .filter(|member| mentions(member, &originals))
                {
                    self.budget.spend(4 * copies.len())?;
                    members.extend(copies.iter().map(|copy| replaced(member, &originals, copy)));
                }
                *set = Term::set(members);
            }
            copied.extend(originals);
        }
        let mut checks = self.sort_checks();
        checks.extend(problem.formulas.iter().map(|&formula| formula.clone()));
        let check = Formula::And(checks).substitute(table.as_slice(), self.budget)?;
        let wanted = problem
            .wanted
            .iter()
            .map(|&var| Term::Var(var).substitute(table.as_slice(), self.budget));
        crate::rewrite::evaluates(
            check,
            &wanted.collect::<Result<Vec<_>>>()?,
            problem.supply,
            self.budget,
        )
    }
}
