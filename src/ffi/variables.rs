//! Numbers the variables of a call without binding them. A binding would be seen by signal
//! handlers, and would wake the goals that other libraries have put on the variable.

use super::host::{Ref, checked};
use super::read::each_item;
use crate::error::Result;
use crate::term::Var;
use std::cmp::Ordering;
use swipl::fli::{PL_compare, PL_copy_term_ref};

/// A handle on each item of a list.
pub fn handles(list: Ref) -> Result<Vec<Ref>> {
    let mut handles = Vec::new();
    each_item(list, |item| {
        let copy = unsafe { PL_copy_term_ref(item) };
        handles.push(copy);
        checked(copy != 0)
    })?;
    Ok(handles)
}

/// Variables compare by address. Garbage collection moves them, but keeps their order.
fn compare(a: Ref, b: Ref) -> Ordering {
    unsafe { PL_compare(a, b) }.cmp(&0)
}

#[derive(Default)]
pub struct Variables {
    in_order_of_list: Vec<Ref>,
    /// Their numbers, in the standard order of the variables.
    sorted: Vec<u32>,
    /// The list comes from `term_variables/2`, so this is the likeliest to be met next.
    expected: usize,
}

impl Variables {
    /// Numbers the distinct variables in `list` from 0.
    pub fn of(list: Ref) -> Result<Variables> {
        Ok(Variables {
            in_order_of_list: handles(list)?,
            ..Variables::default()
        })
    }

    pub fn count(&self) -> u32 {
        self.in_order_of_list.len() as u32
    }

    pub fn find(&mut self, variable: Ref) -> Option<Var> {
        let all = &self.in_order_of_list;
        let is_expected = |&next: &Ref| compare(next, variable).is_eq();
        if all.get(self.expected).is_some_and(is_expected) {
            self.expected += 1;
            return Some(Var(self.expected as u32 - 1));
        }
        if self.sorted.is_empty() {
            self.sorted.extend(0..all.len() as u32);
            self.sorted
                .sort_by(|&a, &b| compare(all[a as usize], all[b as usize]));
        }
        let place =
            (self.sorted).binary_search_by(|&number| compare(all[number as usize], variable));
        let number = self.sorted[place.ok()?];
        self.expected = self.expected.max(number as usize + 1);
        Some(Var(number))
    }
}
