//! A solver for constraints over finite sets, relations, partial functions and integers.
//! `docs/architecture.md` is the map.

pub mod budget;
mod config;
mod construct;
pub mod decide;
mod doubts;
pub mod error;
#[allow(unsafe_code)]
mod ffi;
mod finite;
pub mod labeller;
mod lia;
pub mod logic;
mod query;
mod rewrite;
mod shared;
pub mod statement;
mod store;
mod tactics;
pub mod term;

pub use config::{Config, Engine};
pub use query::{Answer, Query, Verdict};
