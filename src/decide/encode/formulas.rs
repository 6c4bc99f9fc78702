//! Connectives and quantifiers, and the scopes of their variables.

use super::constraints::require_sort;
use super::encoder::{Definition, Encoder};
use super::expressions::is_exact;
use super::shifts::note_shifts;
use crate::decide::core::{Builder, Claim, Graph, Lemmas, Lit, Node, Rule};
use crate::decide::problem::Problem;
use crate::error::Result;
use crate::logic::{Atom, Class, Forall, Formula, Op, Shapes};
use crate::term::{Term, Var};
use rustc_hash::FxHashSet;

/// Whether the problem speaks of sizes or sums.
pub fn measures(problem: &Problem) -> bool {
    let mut is_measure = |atom: &Atom| matches!(atom.op, Op::Size | Op::Sum);
    (problem.formulas.iter()).any(|formula| formula.any_atom(&mut is_measure))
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

impl<'a> Encoder<'a> {
    pub fn problem(&mut self, problem: &Problem<'a>, mut out: Builder<'_, 'a>) -> Result<Lemmas> {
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
        }
        if self.relaxed {
            self.shapes = Some(Shapes::of(problem.formulas.iter().copied(), out.budget)?);
        }
        self.nodes.reserve(free.len() + vars.len());
        self.bind(&parts, |_| true, &out.graph);
        for &var in free.iter().chain(&vars) {
            let node = self.variable(var, &mut out)?;
            require_sort(Lit::TRUE, node, problem.sort(var), &mut out);
        }
        for var in problem.wanted {
            let node = self.nodes[var];
            if !out.graph.is_interval(node) {
                out.enumerate(node);
            }
        }
        self.free = free;
        self.definitions.clear();
        self.note_locals(&vars, &out.graph);
        self.conjuncts(&parts, Lit::TRUE, &mut out)?;
        Ok(out.finish())
    }

    /// Under `guard`, the body of a quantifier holds of `element`.
    pub fn instance(
        &mut self,
        all: &'a Forall,
        captured: &[(Var, Node)],
        element: Node,
        guard: Lit,
        out: &mut Builder<'_, 'a>,
    ) -> Result<()> {
        self.nodes.extend(captured.iter().copied());
        self.nodes.insert(all.var, element);
        self.formula(&all.body, guard, out)
    }

    fn note_locals(&mut self, vars: &[Var], graph: &Graph) {
        let locals = vars.iter().map(|&var| (var, self.nodes[&var]));
        (self.locals).extend(locals.filter(|&(_, node)| graph.is_free(node)));
    }

    /// Notes the conjuncts that define a variable of this scope.
    fn bind(&mut self, parts: &[&'a Formula], is_local: impl Fn(Var) -> bool, graph: &Graph) {
        for part in parts {
            let Formula::Atom(atom @ Atom { positive: true, .. }) = part else {
                continue;
            };
            if atom.op == Op::Is && (self.relaxed || !is_exact(&atom.args[1])) {
                continue;
            }
            let mut define = |term: &Term, definition| {
                let var = term.as_var().filter(|&var| is_local(var));
                let var = var.filter(|var| !self.definitions.contains_key(var));
                (var.map(|var| self.definitions.insert(var, definition))).is_some()
            };
            match (atom.op, atom.args.as_slice()) {
                (Op::Eq, [a, b])
                    if define(a, Definition::Term(b)) || define(b, Definition::Term(a)) => {}
                (Op::Eq, [Term::Var(var), pattern] | [pattern, Term::Var(var)]) => {
                    if let Some(&node) = self.nodes.get(var) {
                        self.match_pattern(node, pattern, &is_local, graph);
                    }
                }
                (Op::ApplyTo | Op::Total, _) => {}
                _ => {
                    if let (Class::Function(op), Some(result)) = (atom.op.class(), atom.result()) {
                        define(result, Definition::Function(op, atom));
                    }
                }
            }
        }
    }

    /// Gives the variables of a pattern the parts of a node that is already built like it.
    fn match_pattern(
        &mut self,
        node: Node,
        pattern: &Term,
        is_local: &impl Fn(Var) -> bool,
        graph: &Graph,
    ) {
        match (pattern, graph.as_pair(node).zip(pattern.as_pair())) {
            (Term::Var(var), _) if is_local(*var) => {
                self.nodes.entry(*var).or_insert(node);
            }
            (_, Some((parts, patterns))) => {
                for (&part, pattern) in parts.iter().zip(patterns) {
                    self.match_pattern(part, pattern, is_local, graph);
                }
            }
            _ => {}
        }
    }

    fn formula(
        &mut self,
        formula: &'a Formula,
        guard: Lit,
        out: &mut Builder<'_, 'a>,
    ) -> Result<()> {
        let (mut vars, mut parts) = (Vec::new(), Vec::new());
        flatten(formula, &mut vars, &mut parts);
        let hidden: Vec<_> = vars.iter().map(|var| self.nodes.remove(var)).collect();
        if !vars.is_empty() {
            let locals: FxHashSet<Var> = vars.iter().copied().collect();
            self.bind(&parts, |var| locals.contains(&var), &out.graph);
            for var in &vars {
                self.variable(*var, out)?;
                self.definitions.remove(var);
            }
            self.note_locals(&vars, &out.graph);
        }
        assert!(
            self.definitions.is_empty(),
            "a definition stays in its scope"
        );
        self.conjuncts(&parts, guard, out)?;
        for (var, outer) in vars.into_iter().zip(hidden) {
            match outer {
                Some(node) => self.nodes.insert(var, node),
                None => self.nodes.remove(&var),
            };
        }
        Ok(())
    }

    /// Positive constraints go first: the sorts that they fix let the others make do with less.
    fn conjuncts(
        &mut self,
        parts: &[&'a Formula],
        guard: Lit,
        out: &mut Builder<'_, 'a>,
    ) -> Result<()> {
        for part in parts {
            if let Formula::Atom(atom @ Atom { positive: true, .. }) = part {
                self.constraint(atom, guard, out)?;
            }
        }
        for part in parts {
            match part {
                Formula::True | Formula::Atom(Atom { positive: true, .. }) => {}
                Formula::False => out.clause(Rule::Disjunction, &[!guard]),
                Formula::Atom(atom) => self.constraint(atom, guard, out)?,
                Formula::Or(cases) => {
                    let mut clause = vec![!guard];
                    for case in cases {
                        let chosen = out.guard();
                        self.formula(case, chosen, out)?;
                        clause.push(chosen);
                    }
                    out.clause(Rule::Disjunction, &clause);
                }
                Formula::Forall(all) => {
                    let mut captured = Vec::new();
                    part.each_var(&mut |var| {
                        captured.extend(self.nodes.get(&var).map(|&node| (var, node)))
                    });
                    if !out.strategy.counts {
                        note_shifts(all, &captured, &mut self.shifts, out);
                    }
                    let domain = self.term(&all.domain, out)?;
                    let claim = Claim::Formula(all, captured.into());
                    out.for_all(Rule::Quantifier, guard, domain, claim);
                }
                Formula::Collect(collect) => match &collect.restricted {
                    Some(restricted) => self.formula(restricted, guard, out)?,
                    None => self.opaque.push(guard),
                },
                Formula::And(_) | Formula::Exists(_) => self.formula(part, guard, out)?,
            }
        }
        Ok(())
    }
}
