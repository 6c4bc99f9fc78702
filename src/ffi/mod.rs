//! The foreign predicates of module `setlog_core`. This folder is the only code that knows
//! SWI-Prolog, and the only `unsafe`. `prolog/setlog/core.pl` documents what callers see.
//!
//! Safety, for this whole folder: everything here runs inside a foreign predicate, so an engine is
//! attached, and each handle is an argument of that predicate or was made during the call.
//!
//! Every output argument is a new variable, so unifying it cannot fail and skip an answer.

mod blobs;
mod direct;
mod exception;
mod ground;
mod handle;
mod host;
mod install;
mod label;
mod language;
mod memory;
mod options;
mod predicate;
mod read;
mod search;
mod stack;
mod stored;
mod text;
mod variables;
mod verdicts;
mod weight;
mod write;
