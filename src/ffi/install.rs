//! Loading: the library checks that it is in the Prolog that it was built for, and then defines
//! its predicates. Another version has other constants and return types, and would misread terms.

use super::host::{Ref, Session, checked};
use super::predicate::{Predicate, semidet};
use super::{direct, ground, label, language, search, verdicts};
use crate::error::Result;
use anyhow::{Context, ensure};
use swipl::fli::{PL_VERSION_SYSTEM, PL_unify_atom_nchars, PL_version_info, PLVERSION};

const LOADER: &str = "setlog_library";
const MODULE: &str = "setlog_core";

fn dotted(version: u32) -> String {
    let (major, minor, patch) = (version / 10_000, version / 100 % 100, version % 100);
    format!("{major}.{minor}.{patch}")
}

fn check_version(running: u32) -> anyhow::Result<()> {
    ensure!(
        running == PLVERSION,
        "it was built for SWI-Prolog {}, and this is {}",
        dotted(PLVERSION),
        dotted(running)
    );
    Ok(())
}

fn define_predicates() -> anyhow::Result<()> {
    check_version(unsafe { PL_version_info(PL_VERSION_SYSTEM as _) })?;
    let groups = [
        search::PREDICATES,
        verdicts::PREDICATES,
        direct::PREDICATES,
        ground::PREDICATES,
        label::PREDICATES,
        language::PREDICATES,
    ];
    (groups.into_iter().flatten())
        .try_for_each(|predicate| predicate.register(MODULE))
        .context("it could not be installed")
}

/// `'$install'(-Problem)` leaves `Problem` unbound if all went well. Until the version is known,
/// it uses only what every version has in common.
fn install_predicates([problem]: [Ref; 1], _: &Session) -> Result<bool> {
    let Err(error) = define_predicates() else {
        return Ok(true);
    };
    let text = format!("{error:#}");
    checked(unsafe { PL_unify_atom_nchars(problem, text.len(), text.as_ptr().cast()) })?;
    Ok(true)
}

const INSTALL: Predicate = semidet!("$install", install_predicates);

/// Called when the library is opened. Prolog takes no result from it, hence the second step.
#[unsafe(no_mangle)]
pub extern "C" fn install() {
    if let Err(error) = INSTALL.register(LOADER) {
        eprintln!("setlog_rs: {error:#}");
    }
}
