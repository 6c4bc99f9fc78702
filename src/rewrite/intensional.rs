//! Intensional sets: listed by a search of their own, or restated in quantifiers.

use super::propagate::Rewrite;
use super::search::Search;
use crate::budget::Budget;
use crate::config::Config;
use crate::error::{Error, Result};
use crate::logic::{Collect, Op};
use crate::term::{MAX_MEMBERS, Term, Var, VarSupply};

impl Search {
    /// Writes out an intensional set that depends on no variable, if its members can be listed.
    pub(super) fn collect(&self, collect: &Collect, budget: &Budget) -> Result<Option<Rewrite>> {
        let restated = || {
            let restricted = collect.restricted.clone().filter(|_| !collect.set.is_var());
            Ok(restricted.map(|formula| ("intensional_restate", formula)))
        };
        if collect.body.any_var(|var| var != collect.var) {
            return restated();
        }
        let config = Config {
            engine: self.store.config.engine,
            solver_mode: true,
            label: true,
            ..Config::default()
        };
        let rename = &mut |term: &Term| {
            Ok(term.renamed(&mut |var| match var == collect.var {
                true => Var(0),
                false => Var(var.0 + 1),
            }))
        };
        let supply = VarSupply(self.store.supply.0 + 1);
        let mut search = Search::new(collect.body.map(rename)?, 1, supply, config);
        let mut members = Vec::new();
        while let Some(mut solution) = search.next(budget)? {
            if !solution.certain || !solution.values[0].is_ground() {
                return restated();
            }
            if members.len() == MAX_MEMBERS {
                return Err(Error::TooLarge);
            }
            members.append(&mut solution.values);
        }
        Ok(Some((
            "intensional_collect",
            Op::Eq.of([&collect.set, &Term::set(members)]),
        )))
    }
}
