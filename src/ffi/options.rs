//! Reads the options and the time limit of a call.

use super::host::Ref;
use super::read::{Reader, each_item};
use crate::budget::{Budget, Standalone};
use crate::config::Config;
use crate::error::{Error, Result};
use crate::logic::Dialect;
use crate::term::Term;
use std::time::Duration;
use swipl::fli::PL_get_float;

pub fn config(list: Ref) -> Result<Config> {
    let mut config = Config::default();
    each_item(list, |item| {
        let option = Reader::ground(&Budget::new(&Standalone, None)).term(item)?;
        match option.as_callable() {
            Some(("solver", [])) => config.solver_mode = true,
            Some(("groundsol", [])) => config.groundsol = true,
            Some(("label", [])) => config.label = true,
            Some(("fix_size", [])) => config.fix_size = true,
            Some(("show_min", [])) => config.show_min = true,
            Some(("keep", [])) => config.keep = true,
            Some(("closed_only", [])) => config.closed_only = true,
            Some(("quiet", [])) => config.quiet = true,
            Some(("unsplit", [])) => config.unsplit = true,
            Some(("noirules", [])) => config.noirules = true,
            Some(("clppf", [])) => config.dialect = Dialect::Clppf,
            Some(("trace", [Term::Atom(what)])) if what == "sat" => config.trace_rules = true,
            Some(("trace", [Term::Atom(what)])) if what == "irules" => {
                config.trace_inferences = true
            }
            _ => return Err(Error::expected("setlog_core_option", &option)),
        }
        Ok(())
    })?;
    Ok(config)
}

/// Milliseconds, or `inf`.
pub fn timeout(term: Ref) -> Result<Option<Duration>> {
    let mut milliseconds = 0.0;
    if unsafe { PL_get_float(term, &mut milliseconds) } != 0 {
        return Ok(Duration::try_from_secs_f64(milliseconds.max(0.0) / 1000.0).ok());
    }
    match Reader::ground(&Budget::new(&Standalone, None)).term(term)? {
        Term::Atom(name) if name == "inf" => Ok(None),
        other => Err(Error::expected("number", &other)),
    }
}
