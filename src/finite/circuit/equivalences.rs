//! The literals that imply each other by clauses of two: the strongly connected components of those
//! implications, by Kosaraju's algorithm. The reversed graph is the same one, negated.

use crate::finite::sat::{Lit, Solver};

/// By variable: the literal that stands for its component.
pub fn representatives(solver: &Solver) -> Vec<Lit> {
    let is_open = |lit: Lit| solver.settled(lit).variable() != 0;
    let variables = (0..solver.variables()).map(Lit::positive);
    let mut seen = vec![false; 2 * solver.variables()];
    let (mut finished, mut path) = (Vec::new(), Vec::new());
    for root in variables.clone().flat_map(|lit| [lit, !lit]) {
        let mut next = Some(root);
        loop {
            if let Some(lit) = next.filter(|&lit| is_open(lit) && !seen[lit.index()]) {
                seen[lit.index()] = true;
                path.push((lit, solver.implied_by(lit).iter()));
            }
            let Some((lit, successors)) = path.last_mut() else {
                break;
            };
            next = successors.next().copied();
            if next.is_none() {
                finished.push(*lit);
                path.pop();
            }
        }
    }
    let mut representatives: Vec<Lit> = variables.collect();
    let mut open = Vec::new();
    for &root in finished.iter().rev() {
        open.push(root);
        while let Some(lit) = open.pop() {
            if std::mem::take(&mut seen[lit.index()]) {
                representatives[lit.variable()] = root.signed(lit.is_positive());
                open.extend(solver.implied_by(!lit).iter().map(|&other| !other));
            }
        }
    }
    representatives
}
