//! Cliques that cover the edges of a graph, each grown greedily.

/// Keeps the nodes that are among the sorted `others`.
fn keep_among(nodes: &mut Vec<usize>, others: &[usize]) {
    nodes.retain(|node| others.binary_search(node).is_ok());
}

/// A loop is a clique of one node twice.
pub fn cliques(neighbours: &mut [Vec<usize>]) -> Vec<Vec<usize>> {
    let mut cliques = Vec::new();
    for (node, own) in neighbours.iter_mut().enumerate() {
        own.sort_unstable();
        own.dedup();
        cliques.extend(
            own.extract_if(.., |other| *other == node)
                .map(|_| vec![node, node]),
        );
    }
    let mut uncovered = neighbours.to_vec();
    for first in 0..neighbours.len() {
        while !uncovered[first].is_empty() {
            let (mut clique, mut candidates) = (vec![first], neighbours[first].clone());
            // New edges go first, or the rows of a grid would be found again and again.
            let mut fresh = uncovered[first].clone();
            while let Some(&next) = fresh.first().or(candidates.first()) {
                clique.push(next);
                keep_among(&mut candidates, &neighbours[next]);
                keep_among(&mut fresh, &neighbours[next]);
            }
            clique.sort_unstable();
            for &member in &clique {
                uncovered[member].retain(|other| clique.binary_search(other).is_err());
            }
            cliques.push(clique);
        }
    }
    cliques
}
