//! From a solution of the linear constraints to a value for every integer of the model.

use super::system::System;
use crate::decide::core::{Graph, Shape};
use crate::decide::model::{Integers, Model};
use dashu_int::IBig;
use rustc_hash::FxHashSet;

/// Integers that arithmetic leaves free take values that nothing else has.
pub fn integers<R: Copy>(
    system: &System<R>,
    solution: &[IBig],
    model: &Model,
    graph: &Graph,
) -> Integers {
    let classes = &model.classes;
    if !classes.nodes().any(|node| model.is_integer(node)) {
        return Integers::default();
    }
    let solved = |node| system.variable_of(node).map(|at| solution[at].clone());
    let mut values: Vec<Option<IBig>> = classes.nodes().map(solved).collect();
    for node in classes.nodes() {
        let value = match &graph[node].shape {
            Shape::Number(linear) => {
                (linear.terms.iter()).fold(linear.constant.clone(), |sum, (part, factor)| {
                    sum + factor * &*values[part.index()].get_or_insert(IBig::ZERO)
                })
            }
            Shape::Int(_) => values[node.index()].clone().unwrap_or_default(),
            _ => continue,
        };
        values[node.index()] = Some(value);
    }
    for node in classes.nodes() {
        if let Some(value) = values[node.index()].clone() {
            values[classes.root(node).index()] = Some(value);
        }
    }
    let mut unused = None;
    for node in classes.nodes().filter(|&node| model.is_integer(node)) {
        let root = classes.root(node).index();
        if values[root].is_none() {
            let unused = unused.get_or_insert_with(|| {
                let taken: FxHashSet<IBig> = values.iter().flatten().cloned().collect();
                ((0_u64..).map(IBig::from)).filter(move |value| !taken.contains(value))
            });
            values[root] = unused.next();
        }
        values[node.index()] = values[root].clone();
    }
    Integers(values)
}
