//! The integers of the model, by linear arithmetic.

use super::graph::{Kind, Node, Shape};

use super::prover::Prover;
use super::sat::Lit;
use crate::error::{Error, Result};
use crate::lia::{self, Constraint, Outcome, Relation};
use dashu_int::IBig;

use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Numbers {
    /// For each node, its value in the model, if it has one.
    values: Vec<Option<IBig>>,
    pub products: Vec<Node>,
    pub sums: Vec<Node>,
}

/// Why a linear constraint holds.
#[derive(Clone, Copy)]
pub enum Because {
    Always,
    Atom(Lit),
    Equal(Node, Node),
    /// The inclusions of this group hold, and it counts what is not named.
    Group(usize),
    /// Also, the set has at least or at most this many named members.
    AtLeast(usize, Node, usize),
    AtMost(usize, Node, usize),
    /// Also, the set holds this element, or does not.
    Holds(usize, Node, Node, bool),
}

/// A solution, or the reasons of some constraints that cannot all hold.
pub type Solved<T> = std::result::Result<T, Vec<Because>>;

/// A conjunction of linear constraints. The nodes' variables come first.
#[derive(Clone, Default)]
pub struct System {
    pub variables: usize,
    /// The variable of each node that has one.
    of_node: Vec<Option<usize>>,
    pub constraints: Vec<Constraint>,
    pub reasons: Vec<Because>,
}

impl System {
    pub fn terms(&mut self, terms: &[(Node, IBig)]) -> Vec<(usize, IBig)> {
        let numbered = terms.iter().map(|(node, coefficient)| {
            if self.of_node.len() <= node.index() {
                self.of_node.resize(node.index() + 1, None);
            }
            let variable = self.of_node[node.index()].get_or_insert_with(|| {
                self.variables += 1;
                self.variables - 1
            });
            (*variable, coefficient.clone())
        });
        numbered.collect()
    }

    pub fn add(
        &mut self,
        terms: Vec<(usize, IBig)>,
        relation: Relation,
        bound: IBig,
        why: Because,
    ) {
        self.constraints.push(Constraint {
            terms,
            relation,
            bound,
        });
        self.reasons.push(why);
    }
}

/// The simplex tableau is dense, and made in one piece.
const MAX_TABLEAU: usize = 30_000_000;

impl Prover<'_> {
    pub fn solve_system(&self, system: &System) -> Result<Solved<Vec<IBig>>> {
        let size = system.constraints.len();
        self.budget.spend(4 * size)?;
        let rows = system
            .constraints
            .iter()
            .filter(|row| row.terms.len() > 1)
            .count();
        if rows.saturating_mul(system.variables) > MAX_TABLEAU {
            return Err(Error::TooLarge);
        }
        let mut keep_going = || {
            self.budget
                .spend(4 + size + rows * system.variables / 64)
                .is_ok()
        };
        match lia::solve(system.variables, &system.constraints, &mut keep_going) {
            Outcome::Model(values) => Ok(Ok(values)),
            Outcome::Conflict(core) => Ok(Err(core.iter().map(|&at| system.reasons[at]).collect())),
            Outcome::Interrupted => Err(self.budget.spend(0).err().unwrap_or(Error::TimeOut)),
        }
    }

    /// The true bounds, and the equalities within classes.
    fn asserted(&mut self) -> System {
        let mut system = System::default();
        for bound in self
            .bounds
            .all
            .iter()
            .filter(|bound| self.sat.is_true(bound.lit))
        {
            let terms = system.terms(&bound.terms);
            system.add(
                terms,
                Relation::AtMost,
                bound.limit.clone(),
                Because::Atom(bound.lit),
            );
        }
        let mut first = vec![
            None;
            if self.classes.merged {
                self.classes.count()
            } else {
                0
            }
        ];
        for node in self.classes.nodes().take(first.len()) {
            if self[node].numeric {
                let other = *first[self.classes.root(node).index()].get_or_insert(node);
                if other != node {
                    let difference = self.linear(node).minus(&self.linear(other));
                    let terms = system.terms(&difference.terms);
                    system.add(
                        terms,
                        Relation::Equal,
                        -difference.constant,
                        Because::Equal(node, other),
                    );
                }
            }
        }
        system
    }

    pub fn check_arithmetic(&mut self) -> Result<()> {
        let mut system = self.asserted();
        // Arithmetic alone goes first: it is cheaper than counting, and its lemmas are shorter.
        let mut solution = Some(Vec::new());
        if !system.constraints.is_empty() {
            match self.solve_system(&system)? {
                Ok(values) => solution = Some(values),
                Err(core) => return self.refute(&core),
            }
        }
        if !self.counting.is_idle() {
            solution = self.count(&mut system)?;
        }
        if let Some(solution) = solution {
            self.assign_numbers(&system, &solution);
        }
        Ok(())
    }
    /// Adds the lemma that these reasons cannot all hold.
    pub fn refute(&mut self, core: &[Because]) -> Result<()> {
        let (mut clause, mut counted) = (Vec::new(), false);
        for &why in core {
            match why {
                Because::Always => {}
                Because::Atom(lit) => clause.push(!lit),
                Because::Equal(a, b) => self.unless_equal(a, b, &mut clause),
                _ => {
                    counted = true;
                    self.unless_counted(why, &mut clause)?;
                }
            }
        }
        if counted {
            self.sat.clause(&clause)
        } else {
            self.sat.lemma(&clause)
        }
        Ok(())
    }

    /// Integers that arithmetic leaves free take values that nothing else has.
    fn assign_numbers(&mut self, system: &System, solution: &[IBig]) {
        let mut values: Vec<Option<IBig>> = vec![None; self.classes.count()];
        if !self
            .classes
            .nodes()
            .any(|node| self.classes.kind(node) == Some(Kind::Int))
        {
            self.numbers.values = values;
            return;
        }
        for (node, variable) in self.classes.nodes().zip(&system.of_node) {
            values[node.index()] = variable.map(|at| solution[at].clone());
        }
        for node in self.classes.nodes() {
            let value = match &self[node].shape {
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
        for node in self.classes.nodes() {
            if let Some(value) = values[node.index()].clone() {
                values[self.classes.root(node).index()] = Some(value);
            }
        }
        let mut unused = None;
        for node in self
            .classes
            .nodes()
            .filter(|&node| self.classes.kind(node) == Some(Kind::Int))
        {
            let root = self.classes.root(node).index();
            if values[root].is_none() {
                let unused = unused.get_or_insert_with(|| {
                    let taken: FxHashSet<IBig> = values.iter().flatten().cloned().collect();
                    (0_u64..)
                        .map(IBig::from)
                        .filter(move |value| !taken.contains(value))
                });
                values[root] = unused.next();
            }
            values[node.index()] = values[root].clone();
        }
        self.numbers.values = values;
    }

    pub fn int_value(&self, node: Node) -> IBig {
        let known = self.numbers.values.get(node.index()).cloned().flatten();
        known.unwrap_or_default()
    }
}
