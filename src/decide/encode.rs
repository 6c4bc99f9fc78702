//! Turns formulas into clauses. A formula is always stated under a guard literal, and only in that
//! direction: nothing follows from a guard being false.
//!
//! A variable that a conjunct defines, like `C` in `un(A,B,C)`, is replaced by the defining term.

use super::graph::{Node, SetOp};
use super::prover::Prover;
use super::sat::Lit;
use super::universals::Rule;
use crate::error::Result;
use crate::logic::{Atom, Formula, Op, Sort};
use crate::term::{Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// Definitions are not stacked higher than this, which bounds every recursion over set operators.
const MAX_HEIGHT: u32 = 100;
#[derive(Default)]
pub struct Scope<'a> {
    pub nodes: FxHashMap<Var, Node>,
    definitions: FxHashMap<Var, Definition<'a>>,
    nesting: u32,
    /// The problem's free variables.
    pub free: Vec<Var>,
}

#[derive(Clone, Copy)]
enum Definition<'a> {
    Term(&'a Term),
    Function(&'a Atom),
}

/// Gathers the conjuncts of `formula`, and the variables of the existentials around them.
fn flatten<'a>(formula: &'a Formula, vars: &mut Vec<Var>, parts: &mut Vec<&'a Formula>) {
    match formula {
        Formula::And(inner) => inner.iter().for_each(|part| flatten(part, vars, parts)),
        // Copies of one binder share their variables, so only the first can join this scope.
        Formula::Exists(some) if !some.vars.iter().any(|var| vars.contains(var)) => {
            vars.extend(&some.vars);
            some.parts().for_each(|part| flatten(part, vars, parts));
        }
        _ => parts.push(formula),
    }
}

impl<'a> Prover<'a> {
    pub fn encode(&mut self) -> Result<()> {
        let problem = self.problem;
        let (mut vars, mut parts) = (Vec::new(), Vec::with_capacity(problem.formulas.len()));
        let mut free = Vec::with_capacity(16);
        let mut seen = vec![false; problem.supply.0 as usize];
        let mut note = |var: Var| {
            if !std::mem::replace(&mut seen[var.index()], true) {
                free.push(var);
            }
        };
        problem.wanted.iter().copied().for_each(&mut note);
        for formula in &problem.formulas {
            formula.each_var(&mut note);
            flatten(formula, &mut vars, &mut parts);
            self.counting.used |=
                formula.any_atom(&mut |atom| matches!(atom.op, Op::Size | Op::Sum));
        }
        self.scope.nodes.reserve(free.len() + vars.len());
        self.bind(&parts, |_| true);
        let sort = |var: &Var| problem.sorts.get(var.index()).copied().unwrap_or(Sort::Any);
        for var in free.iter().chain(&vars) {
            let node = self.variable(*var)?;
            self.require_sort(node, sort(var), self.sat.yes);
        }
        for var in problem.wanted {
            let node = self.scope.nodes[var];
            if self.set_op(node) != Some(SetOp::Interval) {
                self.list(node);
            }
        }
        self.scope.free = free;
        self.scope.definitions.clear();
        self.conjuncts(&parts, self.sat.yes)
    }

    /// Notes the conjuncts that define a variable of this scope.
    fn bind(&mut self, parts: &[&'a Formula], is_local: impl Fn(Var) -> bool) {
        for part in parts {
            let Formula::Atom(atom @ Atom { positive: true, .. }) = part else {
                continue;
            };
            if atom.op == Op::Is && (self.relaxed || !self.is_exact(&atom.args[1])) {
                continue;
            }
            let mut define = |term: &Term, definition| {
                let var = term.as_var().filter(|&var| is_local(var));
                let var = var.filter(|var| !self.scope.definitions.contains_key(var));
                var.map(|var| self.scope.definitions.insert(var, definition))
                    .is_some()
            };
            match (atom.op, atom.args.as_slice()) {
                (Op::Eq, [a, b])
                    if define(a, Definition::Term(b)) || define(b, Definition::Term(a)) => {}
                (Op::Eq, [Term::Var(var), pattern] | [pattern, Term::Var(var)]) => {
                    if let Some(&node) = self.scope.nodes.get(var) {
                        self.match_pattern(node, pattern, &is_local);
                    }
                }
                (Op::ApplyTo, _) => {}
                _ => drop(
                    atom.result()
                        .map(|result| define(result, Definition::Function(atom))),
                ),
            }
        }
    }

    /// Gives the variables of a pattern the parts of a node that is already built like it.
    fn match_pattern(&mut self, node: Node, pattern: &Term, is_local: &impl Fn(Var) -> bool) {
        match (pattern, self.as_pair(node).zip(pattern.as_pair())) {
            (Term::Var(var), _) if is_local(*var) => {
                self.scope.nodes.entry(*var).or_insert(node);
            }
            (_, Some((parts, patterns))) => {
                (parts.iter().zip(patterns)).for_each(|(&n, p)| self.match_pattern(n, p, is_local));
            }
            _ => {}
        }
    }

    pub fn variable(&mut self, var: Var) -> Result<Node> {
        if let Some(&node) = self.scope.nodes.get(&var) {
            return Ok(node);
        }
        self.scope.nesting += 1;
        let defined = match self.scope.definitions.remove(&var) {
            _ if self.scope.nesting > MAX_HEIGHT => None,
            Some(Definition::Term(term)) if self.scope.nesting < 8 => Some(self.term(term)?),
            Some(Definition::Function(atom)) => Some(self.function(atom)?),
            _ => None,
        };
        self.scope.nesting -= 1;
        // A cyclic definition has met the variable already, and made it an unknown.
        if let Some(&node) = self.scope.nodes.get(&var) {
            return Ok(node);
        }
        let node = defined.filter(|&node| self[node].height <= MAX_HEIGHT);
        let node = node.unwrap_or_else(|| self.unknown());
        self.scope.nodes.insert(var, node);
        Ok(node)
    }

    pub fn formula(&mut self, formula: &'a Formula, guard: Lit) -> Result<()> {
        let (mut vars, mut parts) = (Vec::new(), Vec::new());
        flatten(formula, &mut vars, &mut parts);
        let hidden: Vec<_> = vars
            .iter()
            .map(|var| self.scope.nodes.remove(var))
            .collect();
        if !vars.is_empty() {
            let locals: FxHashSet<Var> = vars.iter().copied().collect();
            self.bind(&parts, |var| locals.contains(&var));
            for var in &vars {
                self.variable(*var)?;
                self.scope.definitions.remove(var);
            }
        }
        self.conjuncts(&parts, guard)?;
        for (var, outer) in vars.into_iter().zip(hidden) {
            match outer {
                Some(node) => self.scope.nodes.insert(var, node),
                None => self.scope.nodes.remove(&var),
            };
        }
        Ok(())
    }

    /// Positive atoms go first: the sorts that they fix let the others make do with less.
    fn conjuncts(&mut self, parts: &[&'a Formula], guard: Lit) -> Result<()> {
        for part in parts {
            if let Formula::Atom(atom @ Atom { positive: true, .. }) = part {
                self.atom(atom, guard)?;
            }
        }
        for part in parts {
            match part {
                Formula::True | Formula::Atom(Atom { positive: true, .. }) => {}
                Formula::False => self.sat.clause(&[!guard]),
                Formula::Atom(atom) => self.atom(atom, guard)?,
                Formula::Or(cases) => {
                    let mut clause = vec![!guard];
                    for case in cases {
                        let chosen = self.sat.atom();
                        self.formula(case, chosen)?;
                        clause.push(chosen);
                    }
                    self.sat.clause(&clause);
                }
                Formula::Forall(all) => {
                    let mut captured = Vec::new();
                    part.each_var(&mut |var| {
                        captured.extend(self.scope.nodes.get(&var).map(|&n| (var, n)))
                    });
                    let domain = self.term(&all.domain)?;
                    self.for_all(domain, guard, Rule::Formula(all, captured.into()));
                }
                Formula::Collect(collect) => match &collect.restricted {
                    Some(restricted) => self.formula(restricted, guard)?,
                    None => self.opaque.push(guard),
                },
                Formula::And(_) | Formula::Exists(_) => self.formula(part, guard)?,
            }
        }
        Ok(())
    }
}
