//! What the pigeonhole principle may apply to. Clause learning takes exponential time to find it out.

use super::value::Table;
use crate::budget::Budget;
use crate::error::Result;
use crate::finite::sat::Lit;
use crate::term::Term;
use rustc_hash::{FxHashMap, FxHashSet};

/// A set of the values that some row has.
pub struct Image {
    pub table: Table,
    pub rows: Vec<Vec<(Term, Lit)>>,
    /// No row has two at once.
    pub exclusive: bool,
    /// It has at least so many members.
    pub least: usize,
}

#[derive(Default)]
pub struct Pigeonholes {
    /// By the address of their tables, and those in the order of their making.
    pub images: FxHashMap<usize, Image>,
    pub order: Vec<usize>,
    /// The cases of the unknowns that differ from some other.
    pub unknowns: Vec<Table>,
    numbers: FxHashMap<Table, usize>,
    /// For each unknown, those that it differs from. This is not stated yet.
    pub different: Vec<Vec<usize>>,
}

impl Pigeonholes {
    pub fn note_different(&mut self, tables: [Table; 2]) {
        let [a, b] = tables.map(|table| {
            *self.numbers.entry(table).or_insert_with_key(|table| {
                self.unknowns.push(table.clone());
                self.different.push(Vec::new());
                self.unknowns.len() - 1
            })
        });
        self.different[a].push(b);
        self.different[b].push(a);
    }
}

/// Cliques that cover the edges of a graph, each grown greedily. A loop is a clique of one node twice.
pub fn cliques(neighbours: &[Vec<usize>], budget: &Budget) -> Result<Vec<Vec<usize>>> {
    let edges = || (0..neighbours.len()).flat_map(|a| neighbours[a].iter().map(move |&b| (a, b)));
    let all: FxHashSet<(usize, usize)> = edges().filter(|(a, b)| a != b).collect();
    let (mut covered, mut cliques) = (FxHashSet::default(), Vec::new());
    for (a, b) in edges() {
        if covered.contains(&(a, b)) {
            continue;
        }
        let mut clique = vec![a, b];
        // Neighbours by edges not yet covered go first, or the rows of a grid would be found again.
        for fresh in [true, false].into_iter().filter(|_| a != b) {
            for &next in &neighbours[a] {
                let is_new = || !covered.contains(&(a, next)) || !covered.contains(&(b, next));
                if (!fresh || is_new())
                    && clique
                        .iter()
                        .rev()
                        .all(|&member| all.contains(&(member, next)))
                {
                    clique.push(next);
                }
            }
        }
        budget.spend(neighbours[a].len() + clique.len().pow(2))?;
        covered.extend(
            clique
                .iter()
                .flat_map(|&x| clique.iter().map(move |&y| (x, y)))
                .filter(|(x, y)| x != y),
        );
        cliques.push(clique);
    }
    Ok(cliques)
}
