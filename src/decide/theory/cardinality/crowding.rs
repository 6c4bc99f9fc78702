//! The pigeonhole principle for known sets. It follows from equality alone, but only by a search of
//! every way to place the unknowns.

use super::counter::at_least;
use crate::decide::core::{Builder, Lemmas, Lit, Node, Rule, SetOp};
use crate::decide::params::{MAX_CROWD, MIN_CROWDED_ROOM};
use crate::error::Result;

/// States that no known set holds more distinct unknowns than it has members.
pub fn limit_crowding(mut out: Builder) -> Result<Lemmas> {
    for set in out.graph.nodes() {
        let args = out.graph[set].args.clone();
        let room = match out.graph.set_op(set) {
            Some(SetOp::Extensional) => Some(args.len()),
            Some(SetOp::Interval) => {
                let length = out.length(set);
                (length.as_constant()).and_then(|length| usize::try_from(length).ok())
            }
            _ => None,
        };
        let outsider = |node: &Node| !out.graph[*node].ground && args.binary_search(node).is_err();
        let crowd: Vec<Node> = out.asked(set).iter().copied().filter(outsider).collect();
        if let Some(room) = room
            && (MIN_CROWDED_ROOM..crowd.len()).contains(&room)
            && crowd.len() <= MAX_CROWD
        {
            let firsts = distinct_members(&crowd, set, &mut out);
            let crowded = at_least(&firsts, room + 1, &mut out)?;
            out.clause(Rule::Crowding, &[!crowded]);
        }
    }
    Ok(out.finish())
}

/// For each element, the literal that it is in the set and equals no earlier one that is.
fn distinct_members(crowd: &[Node], set: Node, out: &mut Builder) -> Vec<Lit> {
    let inside: Vec<Lit> = crowd.iter().map(|&node| out.member(node, set)).collect();
    let firsts = (0..crowd.len()).map(|at| {
        let repeats = (0..at).map(|other| {
            let same = out.equal(crowd[at], crowd[other]);
            out.and(same, inside[other])
        });
        let repeats = repeats.collect();
        let repeated = out.any(repeats);
        out.and(inside[at], !repeated)
    });
    firsts.collect()
}
