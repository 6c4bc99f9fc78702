//! The options of one call.

use crate::logic::Dialect;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    #[default]
    All,
    /// Rewriting alone, for tests: what is not plainly satisfiable stays uncertain.
    Rewriting,
    /// Deciding alone, for tests of verdicts.
    Deciding,
    /// For tests: a verdict comes from the finite engine, and a search hands over to it at its first choice.
    Finite,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Config {
    pub engine: Engine,
    pub dialect: Dialect,
    /// `mode(solver)`: enumerate wherever the solutions are finitely many.
    pub solver_mode: bool,
    pub groundsol: bool,
    /// Enumerate every bounded integer at the end.
    pub label: bool,
    pub fix_size: bool,
    pub show_min: bool,
    /// Take the goal for an answer's constraints: satisfiable, and not to be split.
    pub keep: bool,
    /// For Prolog's own `=`, which is syntactic: split only on sets with no unknown part, and bind no
    /// variable to a set that is not ground.
    pub closed_only: bool,
    /// Make no choice for the goal's constraints, in this call or a later one.
    pub quiet: bool,
    /// Make no choice in this call, for any constraint.
    pub unsplit: bool,
    /// There are more constraints on the variables than the search is given.
    pub partial: bool,
    pub noirules: bool,
    pub trace_rules: bool,
    pub trace_inferences: bool,
}
