//! From a model to values: making sure that different classes are different things, writing them
//! out, and checking the problem on them.

use super::graph::{Constructor, Kind, Node, SetOp, Shape};
use super::intervals::Segment;
use super::prover::Prover;
use super::{Decision, REJECTED_WITNESSES};
use crate::error::{Error, Result};
use crate::logic::Formula;
use crate::term::{MAX_DEPTH, MAX_MEMBERS, Term, Var};
use dashu_int::IBig;
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::format_smolstr;
use std::sync::atomic::Ordering;

/// A witness with more anonymous members than this is not written out just to be evaluated. Its
/// counts have been checked exactly, and nothing else reads those members.
const MAX_EVALUATED: usize = 2_000;

#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Int(IBig),
    /// The classes of its named members, and its regions.
    Set(Vec<Node>, Vec<usize>),
}

impl Prover<'_> {
    fn regions_of(&self, set: Node) -> Vec<usize> {
        let regions = self.counting.regions.iter().enumerate();
        let held =
            regions.filter(|(_, region)| self.holds_region(set, region, &mut FxHashMap::default()));
        held.map(|(at, _)| at).collect()
    }

    fn identity(&self, root: Node) -> Option<Identity> {
        Some(
            match (self.classes.kind(root)?, self.classes.of(root).container) {
                (Kind::Int, _) => Identity::Int(self.int_value(root)),
                (Kind::Set, None) => Identity::Set(Vec::new(), Vec::new()),
                (Kind::Set, Some(set)) => {
                    let mut members: Vec<Node> = self
                        .members
                        .of(set)
                        .map(|m| self.classes.root(m.element))
                        .collect();
                    members.sort_unstable();
                    Identity::Set(members, self.regions_of(set))
                }
                _ => return None,
            },
        )
    }

    /// Two classes with one value are equal, or differ in size or in a member (extensionality).
    pub fn check_identities(&mut self) -> Result<()> {
        let mut seen = vec![false; self.classes.count()];
        let mut owners: FxHashMap<Identity, Node> = FxHashMap::default();
        for node in self.classes.nodes() {
            let root = self.classes.root(node);
            if !self[node].element || std::mem::replace(&mut seen[root.index()], true) {
                continue;
            }
            let Some(identity) = self.identity(root) else {
                continue;
            };
            let kind = if matches!(identity, Identity::Int(_)) {
                Kind::Int
            } else {
                Kind::Set
            };
            let Some(other) = owners.insert(identity, node) else {
                continue;
            };
            self.budget.spend(20)?;
            let mut clause = vec![self.equal(node, other)];
            clause.extend([node, other].map(|each| !self.has_kind(each, kind)));
            if kind == Kind::Int {
                let (a, b) = (self.linear(node), self.linear(other));
                clause.extend([self.below(&a, &b), self.below(&b, &a)]);
            } else {
                let differ = self.sat.atom();
                self.generation = 1 + self[node].generation.max(self[other].generation);
                self.frontier = self.frontier.max(self.generation - 1);
                self.guesses.cause = Some(differ);
                self.require_difference(node, other, differ);
                self.guesses.cause = None;
                clause.push(differ);
            }
            self.sat.clause(&clause);
        }
        Ok(())
    }

    /// The sorts of the problem's variables, as formulas.
    pub fn sort_checks(&self) -> Vec<Formula> {
        let check = |&var: &Var| self.problem.sorts.get(var.index())?.of(var);
        self.scope.free.iter().filter_map(check).collect()
    }

    /// The decision that the model justifies.
    pub fn witness(&self) -> Result<Decision> {
        let problem = self.problem;
        if self.relaxed || self.opaque.iter().any(|&guard| self.sat.is_true(guard)) {
            return Ok(Decision::Unknown);
        }
        let mut writer = Writer::new(self);
        let wanted = problem
            .wanted
            .iter()
            .map(|var| writer.value(self.scope.nodes[var], 0));
        let wanted = wanted.collect::<Result<Vec<_>>>()?;
        writer.room = MAX_EVALUATED;
        let mut table = vec![None; problem.supply.0 as usize];

        for var in &self.scope.free {
            let node = self.scope.nodes[var];
            // The model need not show all of a set that an operator defines. Evaluation finds it.
            if self.set_op(node).is_some() && !self[node].listed {
                continue;
            }
            let value = match writer.value(node, 0) {
                Err(Error::TooLarge | Error::TooDeep) => return Ok(Decision::Sat(wanted)),
                other => other?,
            };
            table[var.index()] = Some(value);
        }
        let sorts = self.sort_checks();
        let checks = sorts.iter().chain(problem.formulas.iter().copied());
        let checks = checks.map(|formula| formula.substitute(table.as_slice(), self.budget));
        if crate::rewrite::refutes(
            Formula::And(checks.collect::<Result<_>>()?),
            problem.supply,
            self.budget,
        )? {
            REJECTED_WITNESSES.fetch_add(1, Ordering::Relaxed);
            return Ok(Decision::Unknown);
        }
        Ok(Decision::Sat(wanted))
    }
}

pub struct Writer<'p, 'a> {
    prover: &'p Prover<'a>,
    /// By root.
    values: Vec<Option<Term>>,
    regions: Vec<Option<Vec<Term>>>,
    /// The integers in use, once an anonymous one is needed.
    taken: FxHashSet<IBig>,
    /// How many more anonymous members may be written out.
    room: usize,
    names: usize,
}

impl<'p, 'a> Writer<'p, 'a> {
    pub fn new(prover: &'p Prover<'a>) -> Self {
        Writer {
            prover,
            values: vec![None; prover.classes.count()],
            regions: vec![None; prover.counting.regions.len()],
            taken: FxHashSet::default(),
            room: MAX_MEMBERS,
            names: 0,
        }
    }
    /// A constant `n0`, `n1`, … that the problem does not use.
    pub fn new_constant(&mut self, make: fn(smol_str::SmolStr) -> Term) -> Term {
        loop {
            let term = make(format_smolstr!("n{}", self.names));
            self.names += 1;
            let key = (Shape::Constant(term.clone()), Default::default());
            if !self.prover.interned.contains_key(&key) {
                return term;
            }
        }
    }

    pub fn value(&mut self, node: Node, depth: usize) -> Result<Term> {
        let prover = self.prover;
        let root = prover.classes.root(node);
        if let Some(known) = &self.values[root.index()] {
            return Ok(known.clone());
        } else if depth > MAX_DEPTH / 2 {
            return Err(Error::TooDeep);
        }
        let class = prover.classes.of(root);
        let value = match (prover.classes.kind(root), class.value) {
            (Some(Kind::Int), _) => Term::integer(prover.int_value(root)),
            (Some(Kind::Set), _) => self.set(node, class.container, depth)?,
            (_, Some(known)) => match &prover[known].shape {
                Shape::Constant(term) => term.clone(),
                _ => self.built(known, depth)?,
            },
            (Some(Kind::Str), _) => self.new_constant(Term::Str),
            (None, _)
                if prover
                    .classes
                    .nodes()
                    .any(|n| prover[n].maybe_no_atom && prover.classes.root(n) == root) =>
            {
                Term::app("n", [self.new_constant(Term::Atom)])
            }
            _ => self.new_constant(Term::Atom),
        };
        self.values[root.index()] = Some(value.clone());
        Ok(value)
    }

    fn built(&mut self, mut node: Node, depth: usize) -> Result<Term> {
        let (prover, mut heads) = (self.prover, Vec::new());
        let is_cons = |node: Node| prover[node].shape == Shape::Built(Constructor::Cons);
        let mut tail = None;
        while is_cons(node) && tail.is_none() {
            heads.push(self.value(prover[node].args[0], depth + 1)?);
            let rest = prover[node].args[1];
            match prover
                .classes
                .of(rest)
                .value
                .filter(|&next| prover.is_built(next))
            {
                Some(next) => node = next,
                None => tail = Some(self.value(rest, depth + 1)?),
            }
        }
        if tail.is_none() {
            let parts = prover[node]
                .args
                .iter()
                .map(|&part| self.value(part, depth + 1));
            let parts = parts.collect::<Result<Vec<_>>>()?;
            let Shape::Built(Constructor::Functor(id)) = prover[node].shape else {
                return Ok(Term::list(heads.into_iter().chain(parts)));
            };
            tail = Some(Term::app(&prover.functors[id as usize].0, parts));
        }
        if depth + heads.len() > MAX_DEPTH {
            return Err(Error::TooDeep);
        }
        let cons = |rest, head| Term::app(crate::term::CONS, [head, rest]);
        Ok(heads
            .into_iter()
            .rev()
            .fold(tail.unwrap_or_else(|| Term::list([])), cons))
    }

    fn set(&mut self, node: Node, container: Option<Node>, depth: usize) -> Result<Term> {
        let prover = self.prover;
        let Some(set) = container else {
            return Ok(Term::empty());
        };
        if prover.set_op(node) == Some(SetOp::Interval) {
            let limits = prover[node]
                .args
                .iter()
                .map(|&limit| Term::integer(prover.int_value(limit)));
            return Ok(Term::app("int", limits).written_out());
        }
        let members = prover
            .members
            .of(set)
            .map(|member| self.value(member.element, depth + 1));
        let mut members = members.collect::<Result<Vec<_>>>()?;
        for region in prover.regions_of(set) {
            if self.regions[region].is_none() {
                self.regions[region] = Some(self.anonymous(region)?);
            }
            members.extend(self.regions[region].iter().flatten().cloned());
        }
        prover.budget.spend(members.len())?;
        Ok(Term::set(members))
    }

    fn anonymous(&mut self, region: usize) -> Result<Vec<Term>> {
        let prover = self.prover;
        let region = &prover.counting.regions[region];
        let count = usize::try_from(&region.count)
            .ok()
            .filter(|&count| count <= self.room);
        let count = count.ok_or(Error::TooLarge)?;
        self.room -= count;
        let inside = prover.intervals_among(&region.inside);
        if inside.is_empty() {
            let constant = |_| {
                prover
                    .budget
                    .spend(2)
                    .map(|()| self.new_constant(Term::Atom))
            };
            return (0..count).map(constant).collect();
        }
        if self.taken.is_empty() {
            self.taken = prover.named_integers();
        }
        let segments = prover
            .segments()
            .into_iter()
            .filter(|segment| segment.inside == inside);
        let values = segments.flat_map(|Segment { start, end, .. }| {
            (0_u64..)
                .map(move |step| &start + step)
                .take_while(move |value| *value < end)
        });
        let free = values.filter(|value| self.taken.insert(value.clone()));
        free.take(count)
            .map(|value| prover.budget.spend(4).map(|()| Term::integer(value)))
            .collect()
    }
}
