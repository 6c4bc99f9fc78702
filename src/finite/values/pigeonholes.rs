//! What the pigeonhole principle may apply to. Clause learning takes exponential time to find it out.

use super::value::Table;
use crate::finite::sat::Lit;
use crate::term::Term;
use rustc_hash::FxHashMap;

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
