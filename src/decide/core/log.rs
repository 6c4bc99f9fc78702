//! The record of a search: every clause with its rule, grouped into inferences.

use super::lemma::{Lemmas, Lit};
use super::node::Node;
use super::universal::UniversalId;
use crate::logic::Atom;
use crate::term::Var;

/// What an inference takes as given.
#[derive(Clone)]
pub enum Premise<'a> {
    /// Under its guard, this universal holds.
    Universal(UniversalId),
    /// Under the guard, a constraint of the goal holds, with these nodes for its variables.
    Constraint(Lit, &'a Atom, Vec<(Var, Node)>),
}

/// Wherever its premises hold, the unknowns and guards that an inference brings in have values that
/// make its clauses and universals true. The numbers say where its own start; they end at the next one's.
pub struct Inference<'a> {
    pub premises: Vec<Premise<'a>>,
    pub nodes: usize,
    pub variables: usize,
    pub universals: usize,
    pub clauses: usize,
}

#[derive(Default)]
pub struct Log<'a> {
    pub inferences: Vec<Inference<'a>>,
    pub clauses: Lemmas,
    /// The unknowns that stand for variables of the goal. No inference may choose their values.
    pub variables: Vec<Node>,
}
