//! A change of variables that lines them up with a system's thin directions.
//!
//! Branching is hopeless in a long, thin, slanted region, as large coefficients make them. With each
//! row weighted by its narrowness, a reduced basis of the columns has its thinnest directions last
//! (Krishnamoorthy and Pataki, "Column basis reduction and decomposable knapsack problems"). The
//! reduction is the all-integer form of the Lenstra-Lenstra-Lovász algorithm. It affects speed only.

use super::equalities::{Change, Definition};
use super::int::Int;
use super::system::{Row, System, collect_terms};
use super::{Pulse, Step};

/// Beyond this many variables reduction costs more than it saves.
const MAX_VARIABLES: usize = 24;

/// The system in a reduced basis, where that is likely to help.
pub fn reduce(system: System, changes: &mut Vec<Change>, pulse: &mut Pulse) -> Step<System> {
    let terms = || system.forms.iter().flatten();
    let mut live: Vec<usize> = terms().map(|term| term.0).collect();
    live.sort_unstable();
    live.dedup();
    if live.len() > MAX_VARIABLES || terms().all(|term| term.1.abs() <= Int::Small(3)) {
        return Ok(system);
    }
    let variables = system.variables;
    let mut rows = system.into_rows();
    let mut basis = Basis::new(gram_matrix(&rows, &live, pulse)?, pulse)?;
    basis.reduce(pulse)?;
    // Branching starts from the first variable, so that one gets the last vector.
    let definition = |(old, &variable): (usize, &usize)| {
        let terms = live
            .iter()
            .zip(basis.vectors.iter().rev())
            .map(|(new, vector)| (*new, vector[old].clone()));
        Definition {
            variable,
            terms: collect_terms(terms.collect()),
            constant: Int::ZERO,
        }
    };
    let change = Change(live.iter().enumerate().map(definition).collect());
    for row in &mut rows {
        pulse.spend(row.terms.len() * live.len())?;
        change.apply(row);
    }
    changes.push(change);
    System::new(variables, rows.into_iter(), pulse)
}

type Matrix = Vec<Vec<Int>>;

fn identity(size: usize) -> Matrix {
    (0..size)
        .map(|i| (0..size).map(|j| Int::Small(i64::from(i == j))).collect())
        .collect()
}

/// Inner products of the weighted columns, plus the identity to keep them independent.
fn gram_matrix(rows: &[Row], live: &[usize], pulse: &mut Pulse) -> Step<Matrix> {
    let count = |row: &Row| row.range.width().map(|width| &width + &Int::ONE);
    let widest = rows.iter().filter_map(count).max().unwrap_or(Int::ONE);
    let full_weight = &widest * &Int::Small(16);
    let mut gram = identity(live.len());
    for row in rows {
        let weight = count(row).map_or(Int::ONE, |count| full_weight.div_floor(&count));
        let weighted: Vec<(usize, Int)> = (row.terms.iter())
            .filter_map(|(x, factor)| Some((live.binary_search(x).ok()?, factor * &weight)))
            .collect();
        for (i, a) in &weighted {
            for (j, b) in &weighted {
                gram[*i][*j] = &gram[*i][*j] + &(a * b);
            }
        }
        pulse.spend(weighted.len() * weighted.len())?;
    }
    Ok(gram)
}

struct Basis {
    vectors: Matrix,
    /// `volumes[k]` is the Gram determinant of the first `k` vectors.
    volumes: Vec<Int>,
    /// `overlaps[k][j] / volumes[j + 1]` is the Gram-Schmidt coefficient of vector `k` on `j < k`.
    overlaps: Matrix,
}

impl Basis {
    fn new(mut overlaps: Matrix, pulse: &mut Pulse) -> Step<Self> {
        let size = overlaps.len();
        let mut volumes = vec![Int::ONE];
        for k in 0..size {
            for j in 0..=k {
                for i in 0..j {
                    let scaled = &volumes[i + 1] * &overlaps[k][j];
                    let projection = &overlaps[k][i] * &overlaps[j][i];
                    overlaps[k][j] = (&scaled - &projection).div_floor(&volumes[i]);
                }
                pulse.spend(8 * j)?;
            }
            volumes.push(overlaps[k][k].clone());
        }
        Ok(Self {
            vectors: identity(size),
            volumes,
            overlaps,
        })
    }

    fn reduce(&mut self, pulse: &mut Pulse) -> Step<()> {
        let mut k = 1;
        while k < self.vectors.len() {
            pulse.check()?;
            self.shorten(k, k - 1);
            let overlap = &self.overlaps[k][k - 1];
            let product = &(&self.volumes[k + 1] * &self.volumes[k - 1]) + &(overlap * overlap);
            let swapped_volume = product.div_floor(&self.volumes[k]);
            if &swapped_volume * &Int::Small(4) < &self.volumes[k] * &Int::Small(3) {
                self.swap(k, swapped_volume);
                k = (k - 1).max(1);
            } else {
                (0..k - 1).rev().for_each(|j| self.shorten(k, j));
                k += 1;
            }
        }
        Ok(())
    }

    /// Takes from vector `k` the multiple of vector `j` that leaves the least overlap.
    fn shorten(&mut self, k: usize, j: usize) {
        let times = self.overlaps[k][j].div_nearest(&self.volumes[j + 1]);
        if times.is_zero() {
            return;
        }
        for i in 0..self.vectors.len() {
            self.vectors[k][i] = &self.vectors[k][i] - &(&times * &self.vectors[j][i]);
        }
        self.overlaps[k][j] = &self.overlaps[k][j] - &(&times * &self.volumes[j + 1]);
        for i in 0..j {
            self.overlaps[k][i] = &self.overlaps[k][i] - &(&times * &self.overlaps[j][i]);
        }
    }

    /// Exchanges vectors `k - 1` and `k`, after which the first `k` have the given volume.
    fn swap(&mut self, k: usize, volume: Int) {
        self.vectors.swap(k - 1, k);
        let (before, from_k) = self.overlaps.split_at_mut(k);
        before[k - 1][..k - 1].swap_with_slice(&mut from_k[0][..k - 1]);
        let overlap = from_k[0][k - 1].clone();
        for later in &mut from_k[1..] {
            let on_k = later[k].clone();
            let scaled = &(&self.volumes[k + 1] * &later[k - 1]) - &(&overlap * &on_k);
            later[k] = scaled.div_floor(&self.volumes[k]);
            let scaled = &(&volume * &on_k) + &(&overlap * &later[k]);
            later[k - 1] = scaled.div_floor(&self.volumes[k + 1]);
        }
        self.volumes[k] = volume;
    }
}
