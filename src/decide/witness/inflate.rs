//! Large witnesses from small ones. A model that needs many more members like one it has named would
//! name them one a round. Instead, that member's own constants are copied, in every set at once,
//! which keeps most structure. It is only a guess: it counts if evaluation proves it a solution.

use super::writer::Writer;
use crate::decide::core::{Graph, Kind, Node};
use crate::decide::model::Model;
use crate::decide::params::COPY_DEPTH;
use crate::error::Result;
use crate::term::Term;

fn mentions(term: &Term, originals: &[Term]) -> bool {
    originals.contains(term) || term.parts().iter().any(|part| mentions(part, originals))
}

fn replaced(term: &Term, originals: &[Term], copies: &[Term]) -> Term {
    if let Some(at) = originals.iter().position(|original| original == term) {
        return copies[at].clone();
    }
    let parts = (term.parts().iter()).map(|part| replaced(part, originals, copies));
    match term {
        Term::Set(_) => Term::set(parts.collect()),
        _ => term.with_parts(parts),
    }
}

/// The classes within a member that nothing pins down: new atoms and strings, and integers.
fn own_constants(node: Node, depth: usize, model: &Model, graph: &Graph, found: &mut Vec<Node>) {
    match (model.classes.of(node).value, model.classes.kind(node)) {
        (Some(built), _) if depth < COPY_DEPTH => {
            for &part in &graph[built].args {
                own_constants(part, depth + 1, model, graph, found);
            }
        }
        (None, None | Some(Kind::Atom | Kind::Str | Kind::Int)) => found.push(node),
        _ => {}
    }
}

/// Adds to the sets among `values` the members of the regions that some rule reads; false if one of
/// those has no named member to copy.
pub fn fill(values: &mut [Option<Term>], keys_only: bool, writer: &mut Writer) -> Result<bool> {
    let (context, model, graph) = (writer.context, writer.model, &writer.context.graph);
    let integers = model.named_integers(graph);
    let mut above = integers.iter().max().cloned().unwrap_or_default();
    let mut below = integers.iter().min().cloned().unwrap_or_default();
    let mut copied: Vec<Term> = Vec::new();
    for region in &model.counts.read {
        let alike = |&element: &Node| {
            (context.sized.iter())
                .all(|&set| model.holds(set, element) == region.inside.contains(&set))
        };
        let Some(sample) = model.members.elements(region.inside[0]).filter(alike).max() else {
            return Ok(false);
        };
        let (key, mut own) = (graph.as_pair(sample).filter(|_| keys_only), Vec::new());
        own_constants(
            key.map_or(sample, |[key, _]| key),
            0,
            model,
            graph,
            &mut own,
        );
        let originals = own.into_iter().map(|node| writer.value(node));
        let originals = originals.collect::<Result<Vec<_>>>()?;
        // Copying a pair has already filled the regions of its components.
        if originals.iter().any(|original| copied.contains(original)) {
            continue;
        }
        let mut copy = |original: &Term| match original {
            Term::Atom(_) => writer.new_constant(Term::Atom),
            Term::Str(_) => writer.new_constant(Term::Str),
            _ => {
                let (edge, step) = match *original < Term::Int(0) {
                    true => (&mut below, -1),
                    false => (&mut above, 1),
                };
                *edge += step;
                Term::integer(edge.clone())
            }
        };
        let mut copies: Vec<Vec<Term>> = Vec::new();
        for _ in 0..usize::try_from(&region.count).unwrap_or(0) {
            context.budget.spend(4)?;
            copies.push(originals.iter().map(&mut copy).collect());
        }
        for set in (values.iter_mut().flatten()).filter(|value| value.members().is_some()) {
            let mut members = set.elements().to_vec();
            for member in (set.elements().iter()).filter(|member| mentions(member, &originals)) {
                context.budget.spend(4 * copies.len())?;
                members.extend(copies.iter().map(|copy| replaced(member, &originals, copy)));
            }
            *set = Term::set(members);
        }
        copied.extend(originals);
    }
    Ok(true)
}
