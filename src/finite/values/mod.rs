//! Terms whose value a model decides. A set is a literal for each of its candidates, and an operator
//! is a circuit (Torlak and Jackson, "Kodkod: a relational model finder", 2007).

mod builder;
mod cliques;
mod counting;
mod model;
mod pigeonholes;
mod relations;
mod scalars;
mod sets;
mod value;

pub use builder::Builder;
pub use model::{describe, literals, read};
pub use value::{Entry, Set, Value};
