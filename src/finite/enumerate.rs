//! All the values of some variables, each once and one at a time.
//!
//! The decisions behind an answer split what is left: some one of them is false, and those before it
//! are true. Going through those cases depth first needs no clause to block an answer, so memory stays
//! flat (Gebser, Kaufmann and Schaub, "Solution enumeration for projected Boolean search problems", 2009).

use super::params::ORDERED_WORK;
use super::random::Random;
use super::sat::{Lit, Outcome, Request};
use super::search::{Finite, Witness};
use super::values::literals;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::term::{Term, Var};
use dashu_int::IBig;
use rustc_hash::FxHashSet;

#[derive(Clone, Debug)]
pub enum Order {
    /// By the first variable, then the next, for as long as that is quick. Then from the witness on.
    Ascending(Witness),
    Random {
        seed: u64,
    },
}

pub struct Enumeration {
    pub(super) finite: Finite,
    pub(super) vars: Vec<Var>,
    /// The literals that tell answers apart, as the search should try them.
    order: Vec<Lit>,
    is_in_order: Vec<bool>,
    /// What to try first once keeping the order is too slow; `None` from then on.
    fallback: Option<Witness>,
    /// What all answers hold of, and then the decisions of this one.
    path: Vec<Lit>,
    /// The places in the path whose other case is still to come.
    open: Vec<usize>,
    /// Whether the case of the path is still to be searched.
    pending: bool,
    /// The answers so far, if the literals can differ on one answer.
    given: Option<FxHashSet<Vec<Term>>>,
}

impl Enumeration {
    /// The encoding must cover `vars`.
    pub fn new(mut finite: Finite, vars: Vec<Var>, order: Order, budget: &Budget) -> Result<Self> {
        let fallback = match &order {
            Order::Ascending(witness) => witness.clone(),
            Order::Random { .. } => Vec::new(),
        };
        let (mut lits, mut unique) = (Vec::new(), true);
        finite.build(budget, |builder, scope| {
            for value in vars.iter().filter_map(|&var| scope.get(var)) {
                let canonical = builder.canonical(value)?;
                unique &= canonical.is_some();
                literals(
                    canonical.as_ref().unwrap_or(value),
                    &builder.circuit,
                    &mut lits,
                );
            }
            Ok(())
        })?;
        if let Order::Random { seed } = order {
            let mut random = Random::new(seed);
            random.shuffle(&mut lits);
            lits.iter_mut()
                .for_each(|lit| *lit = lit.signed(random.below(2) == 0));
            finite.circuit.solver.prefer(lits.clone());
        }
        let mut is_in_order = vec![false; finite.circuit.solver.variables()];
        lits.retain(|lit| !std::mem::replace(&mut is_in_order[lit.variable()], true));
        Ok(Enumeration {
            finite,
            vars,
            order: lits,
            is_in_order,
            fallback: Some(fallback),
            path: Vec::new(),
            open: Vec::new(),
            pending: true,
            given: (!unique).then(FxHashSet::default),
        })
    }

    /// Starts anew, with the answers that make these literals true. `witness` is one of them.
    pub(super) fn restart(&mut self, assumptions: Vec<Lit>, witness: Witness) {
        (self.path, self.pending, self.fallback) = (assumptions, true, Some(witness));
        self.open.clear();
    }

    pub fn is_exhausted(&self) -> bool {
        !self.pending && self.open.is_empty()
    }

    /// The values of `wanted` in the next answer, and whether it is known to be one. It is unless
    /// the conjuncts that have no encoding could not be decided.
    pub fn next(&mut self, wanted: &[Var], budget: &Budget) -> Result<Option<(Vec<Term>, bool)>> {
        while let Some(certain) = self.find_model(budget)? {
            let values = self.finite.values(wanted, budget)?;
            let is_new = match &mut self.given {
                Some(given) => given.insert(self.finite.values(&self.vars, budget)?),
                None => true,
            };
            self.follow_model(budget)?;
            if is_new {
                return Ok(Some((values, certain)));
            }
        }
        Ok(None)
    }

    /// The number of answers that are left.
    pub(super) fn count(mut self, budget: &Budget) -> Result<IBig> {
        let solver = &self.finite.circuit.solver;
        let is_plain = self.given.is_none() && !self.finite.has_leftovers();
        let is_free = |lit: &Lit| {
            is_plain
                && solver.settled(*lit) == *lit
                && lit.variable() > 0
                && solver.is_unconstrained(*lit)
        };
        let free = self
            .order
            .extract_if(.., |lit| is_free(lit))
            .inspect(|lit| self.is_in_order[lit.variable()] = false)
            .count();
        let mut count: u64 = 0;
        while let Some((_, certain)) = self.next(&[], budget)? {
            count += certain.then_some(1).ok_or(Error::Undecided)?;
        }
        Ok(IBig::from(count) << free)
    }

    fn find_model(&mut self, budget: &Budget) -> Result<Option<bool>> {
        let patience =
            budget.spent() + ORDERED_WORK + 8 * self.finite.circuit.solver.variables() as u64;
        loop {
            if !self.pending {
                let Some(at) = self.open.pop() else {
                    return Ok(None);
                };
                self.path.truncate(at + 1);
                (self.path[at], self.pending) = (!self.path[at], true);
            }
            let (order, pause_at) = match self.fallback {
                Some(_) => (&self.order[..], patience),
                None => (&[][..], u64::MAX),
            };
            let assumptions = &self.path;
            match self.finite.solve(
                Request {
                    assumptions,
                    order,
                    pause_at,
                },
                budget,
            )? {
                None => return Ok(Some(false)),
                Some(Outcome::Model) => return Ok(Some(true)),
                Some(Outcome::Paused) => self
                    .finite
                    .prefer(&self.fallback.take().unwrap_or_default()),
                Some(Outcome::Refuted(count)) => {
                    self.open
                        .truncate(self.open.partition_point(|&at| at < count));
                    self.pending = false;
                }
            }
        }
    }

    /// Adds to the path the decisions that give this model's answer.
    fn follow_model(&mut self, budget: &Budget) -> Result<()> {
        let solver = &mut self.finite.circuit.solver;
        if self.fallback.is_none() {
            let order: Vec<Lit> = self
                .order
                .iter()
                .map(|&lit| lit.signed(solver.is_true(lit)))
                .collect();
            let request = Request {
                assumptions: &self.path,
                order: &order,
                pause_at: u64::MAX,
            };
            let outcome = solver.solve(request, budget)?;
            assert_eq!(outcome, Outcome::Model, "it had one just now");
        }
        let is_in_order = |lit: &Lit| self.is_in_order.get(lit.variable()) == Some(&true);
        for lit in solver
            .decisions()
            .skip(self.path.len())
            .take_while(is_in_order)
        {
            self.open.push(self.path.len());
            self.path.push(lit);
        }
        self.pending = false;
        Ok(())
    }
}
