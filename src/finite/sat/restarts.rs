//! When to restart and to forget. Two modes take turns, as in CaDiCaL (Biere and Fleury, 2020). The
//! stable one is first: it heads for the longest assignment so far, and decides on the goal's own unknowns.
//! The focused one restarts often, decides on gates too, and suits refutations.

use super::lit::Lit;
use crate::finite::params::{
    FIRST_FORGETTING, FIRST_MODE, FOCUSED_DECAY, FORGETTING_STEP, RESTART_MARGIN, STABLE_DECAY,
    STABLE_UNIT,
};

#[derive(Default)]
pub struct Restarts {
    pub conflicts: u64,
    /// Moving averages of the glue.
    recent: f64,
    lasting: f64,
    since_restart: u64,
    stable_restarts: u64,
    /// How many modes have ended, and the conflicts in this one.
    modes: u64,
    in_mode: u64,
    forgettings: u64,
    since_forgetting: u64,
    /// By variable: its value in the longest assignment without a conflict.
    target: Vec<Option<bool>>,
    target_length: usize,
}

/// 1, 1, 2, 1, 1, 2, 4, …, counted from 1.
fn luby(mut index: u64) -> u64 {
    while !(index + 1).is_power_of_two() {
        index -= (1 << index.ilog2()) - 1;
    }
    index.div_ceil(2)
}

impl Restarts {
    pub fn is_stable(&self) -> bool {
        self.modes.is_multiple_of(2)
    }

    pub fn decay(&self) -> f64 {
        if self.is_stable() {
            STABLE_DECAY
        } else {
            FOCUSED_DECAY
        }
    }

    /// Counts a conflict. `consistent` is the part of the trail before its level.
    pub fn note_conflict(&mut self, consistent: &[Lit], variables: usize) {
        self.conflicts += 1;
        self.since_restart += 1;
        self.in_mode += 1;
        self.since_forgetting += 1;
        if self.is_stable() && consistent.len() > self.target_length {
            self.target_length = consistent.len();
            self.target.resize(variables, None);
            for lit in consistent {
                self.target[lit.variable()] = Some(lit.is_positive());
            }
        }
    }

    pub fn note_glue(&mut self, glue: u32) {
        let window = |length: u64| length.min(self.conflicts) as f64;
        self.recent += (f64::from(glue) - self.recent) / window(32);
        self.lasting += (f64::from(glue) - self.lasting) / window(4096);
    }

    pub fn target(&self, variable: usize) -> Option<bool> {
        *self.target.get(variable)?
    }

    pub fn forget_target(&mut self) {
        self.target.clear();
        self.target_length = 0;
    }

    pub fn take_restart(&mut self) -> bool {
        let due = if self.in_mode >= FIRST_MODE * (1 + self.modes / 2).pow(2) {
            (self.modes, self.in_mode, self.stable_restarts) = (self.modes + 1, 0, 0);
            self.forget_target();
            true
        } else if self.is_stable() {
            self.since_restart >= STABLE_UNIT * luby(self.stable_restarts + 1)
        } else {
            self.since_restart >= 8 && self.recent > RESTART_MARGIN * self.lasting
        };
        if due {
            (self.since_restart, self.target_length) = (0, 0);
            self.stable_restarts += 1;
        }
        due
    }

    pub fn take_forgetting(&mut self) -> bool {
        let due = self.since_forgetting >= FIRST_FORGETTING + FORGETTING_STEP * self.forgettings;
        if due {
            (self.since_forgetting, self.forgettings) = (0, self.forgettings + 1);
        }
        due
    }
}
