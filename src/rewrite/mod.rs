//! The rewriting engine: the solver of Cristiá, Rossi and Frydman's paper, extended to relations.
//!
//! Rules come in two kinds. Those of [`simplify`] make a constraint plainly simpler, and run
//! whenever it is posted or one of its variables is bound. Those of [`split`] bring in new variables
//! or choices, and run one at a time under [`search`], which asks the deciding engine whether a
//! branch is worth entering. Any constraint may be left as it is: the deciding engine has the last
//! word on satisfiability, so no rule has to be complete, only an equivalence.

mod alternatives;
mod evaluate;
mod functions;
mod infer;
mod intensional;
mod labeling;
mod members;
mod models;
mod propagate;
mod residue;
mod search;
mod simplify;
mod split;
mod split_relations;
mod store;
mod unify;

pub use residue::{goals, is_plainly_satisfiable, stated_sort};
pub use search::{Search, Solution};
