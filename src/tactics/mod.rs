//! What is tried on a goal that lasts, beside the engines' own search of it: its independent parts
//! by themselves, a solution among few values, a slice of its conjuncts, and lemmas that it implies.
//! `docs/deciding.md` describes them.

mod beside;
mod extension;
mod images;
mod induction;
mod params;
mod rounds;
mod scopes;
mod slices;

pub use rounds::decide;
