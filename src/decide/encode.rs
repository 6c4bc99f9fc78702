//! Turns formulas into clauses. A formula is always stated under a guard literal, and only in that
//! direction: nothing follows from a guard being false.
//!
//! A variable that a conjunct defines, like `C` in `un(A,B,C)`, is replaced by the defining term.

use super::expressions::Linear;
use super::graph::{Constructor, Kind, Node, SetOp, Shape};
use super::instances::Rule;
use super::prover::Prover;
use super::sat::Lit;
use crate::error::Result;
use crate::logic::{Atom, Formula, Op, Sort};
use crate::term::{CONS, Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// Definitions are not stacked higher than this, which bounds every recursion over set operators.
const MAX_HEIGHT: u32 = 100;
/// A run of this many consecutive integers in a set is read as an interval, which can be counted.
const LONG_RUN: usize = 12;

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

    pub fn term(&mut self, term: &Term) -> Result<Node> {
        self.budget.spend(2)?;
        if let Term::Var(var) = term {
            return self.variable(*var);
        } else if let Some(value) = term.as_integer() {
            return Ok(self.number(&Linear::constant(value)));
        } else if let Term::Set(set) = term {
            return self.extensional(set.elements(), set.tail());
        }
        let parts = term.parts().iter().map(|part| self.term(part));
        let parts = parts.collect::<Result<super::graph::Nodes>>()?;
        Ok(match (term, parts.as_slice()) {
            (Term::List(_), &[x, y]) => self.pair(x, y),
            (Term::List(_), _) => {
                let nil = self.constant(&Term::list([]));
                parts
                    .iter()
                    .rev()
                    .fold(nil, |tail, &head| self.cons(head, tail))
            }
            (Term::Compound(call), &[head, tail]) if call.name == CONS => self.cons(head, tail),
            (Term::Compound(_), _) => {
                let constructor = self.functor(term);
                self.build(constructor, &parts)
            }
            (Term::Product(_), _) => self.set(SetOp::Product, &parts),
            (Term::Interval(_), &[low, high]) => {
                let (low, high) = (self.linear(low), self.linear(high));
                self.interval(&low, &high)
            }
            _ => self.constant(term),
        })
    }

    fn extensional(&mut self, elements: &[Term], tail: Option<&Term>) -> Result<Node> {
        let next = |a: &Term, b: &Term| matches!((a, b), (Term::Int(a), Term::Int(b)) if a.checked_add(1) == Some(*b));
        let (mut singles, mut parts) = (Vec::with_capacity(elements.len()), Vec::new());
        for run in elements.chunk_by(next) {
            if run.len() >= LONG_RUN && parts.len() < 2 {
                let limits = [run[0].clone(), run[run.len() - 1].clone()];
                parts.push(self.term(&Term::app("int", limits))?);
            } else {
                for element in run {
                    singles.push(self.term(element)?);
                }
            }
        }
        parts.extend(tail.map(|tail| self.term(tail)).transpose()?);
        let listed = self.listed(singles);
        Ok(parts
            .into_iter()
            .fold(listed, |all, part| self.set(SetOp::Union, &[all, part])))
    }

    fn functor(&mut self, term: &Term) -> Constructor {
        let (name, args) = term.as_callable().unwrap_or_default();
        let known = self
            .functors
            .iter()
            .position(|(n, arity)| n == name && *arity == args.len());
        Constructor::Functor(known.unwrap_or_else(|| {
            self.functors.push((name.into(), args.len()));
            self.functors.len() - 1
        }) as u32)
    }

    /// The value of a function's inputs.
    fn function(&mut self, atom: &Atom) -> Result<Node> {
        if atom.op == Op::Is {
            let value = self.expression(&atom.args[1], self.sat.no)?;
            return Ok(self.number(&value));
        }
        let a = self.term(&atom.args[0])?;
        let b = if atom.args.len() == 3 {
            self.term(&atom.args[1])?
        } else {
            a
        };
        Ok(match atom.op {
            Op::Un => self.set(SetOp::Union, &[a, b]),
            Op::Inters => self.set(SetOp::Inter, &[a, b]),
            Op::Diff => self.set(SetOp::Diff, &[a, b]),
            Op::Sdiff => {
                let sides = [[a, b], [b, a]].map(|side| self.set(SetOp::Diff, &side));
                self.set(SetOp::Union, &sides)
            }
            Op::Dom => self.project(0, a),
            Op::Ran => self.project(1, a),
            Op::Inv => self.set(SetOp::Inverse, &[a]),
            Op::Id => self.set(SetOp::Identity, &[a]),
            Op::Comp => self.set(SetOp::Compose, &[a, b]),
            Op::Dres | Op::Dares => self.restrict(b, 0, a, atom.op == Op::Dres),
            Op::Rres | Op::Rares => self.restrict(a, 1, b, atom.op == Op::Rres),
            Op::Rimg => self.image(a, b),
            Op::Oplus => {
                let keys = self.project(0, b);
                let kept = self.restrict(a, 0, keys, false);
                self.set(SetOp::Union, &[kept, b])
            }
            Op::Size => self.size(a),
            Op::Sum => self.sum(a),
            op => unreachable!("{op:?} has no term"),
        })
    }

    fn image(&mut self, relation: Node, set: Node) -> Node {
        let rows = self.restrict(relation, 0, set, true);
        self.project(1, rows)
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

    fn require_sort(&mut self, node: Node, sort: Sort, guard: Lit) {
        match sort {
            Sort::Any | Sort::Expr => {}
            Sort::Int => self.require_kind(node, Kind::Int, guard),
            Sort::Set => self.require_kind(node, Kind::Set, guard),
            Sort::Rel => {
                self.require_kind(node, Kind::Set, guard);
                self.require_relation(node, guard);
            }
        }
    }

    fn atom(&mut self, atom: &'a Atom, guard: Lit) -> Result<()> {
        if atom.op.is_arithmetic() {
            return self.comparison(atom, guard);
        }
        let args = atom.args.iter().map(|arg| self.term(arg));
        let args = args.collect::<Result<smallvec::SmallVec<[Node; 3]>>>()?;
        // The negation of a relational constraint also holds if an input has a non-pair.
        let mut ways = vec![];
        for (at, (&node, &sort)) in args.iter().zip(atom.op.sorts()).enumerate() {
            let is_result = atom.op.result() == Some(at);
            let strict = sort != Sort::Rel || (atom.positive && !is_result);
            self.require_sort(node, if strict { sort } else { Sort::Set }, guard);
            if !strict && !is_result {
                ways.push(self.has_non_pair(node));
            }
        }
        ways.retain(|&way| way != self.sat.no);
        if ways.is_empty() {
            return self.meaning(atom, &args, guard);
        }
        let otherwise = self.sat.atom();
        ways.extend([otherwise, !guard]);
        self.sat.clause(&ways);
        self.meaning(atom, &args, otherwise)
    }

    /// What an atom says beyond its sorts.
    fn meaning(&mut self, atom: &'a Atom, args: &[Node], guard: Lit) -> Result<()> {
        let positive = atom.positive;
        let signed = |lit: Lit| if positive { lit } else { !lit };
        let (a, last) = (args[0], args[args.len() - 1]);
        let conclusion = match atom.op {
            Op::Eq => self.compare(a, last, positive, false, guard),
            Op::In => {
                self.require_sort(last, if positive { Sort::Set } else { Sort::Any }, guard);
                signed(self.member(a, last))
            }
            Op::Subset if positive => {
                self.subset(a, last, guard);
                self.sat.yes
            }
            Op::Disj if positive => {
                let (common, none) = (self.set(SetOp::Inter, args), self.listed(Vec::new()));
                self.subset(common, none, guard);
                self.sat.yes
            }
            Op::Subset | Op::Disj => {
                let op = if atom.op == Op::Subset {
                    SetOp::Diff
                } else {
                    SetOp::Inter
                };
                let offenders = self.set(op, args);
                let witness = self.witness_for(self.is_relation(offenders, 4));
                self.member(witness, offenders)
            }
            Op::Rel | Op::Label => self.sat.constant(positive),
            Op::Pfun => self.functional(a, 0, positive, guard),
            Op::Bounded => self.bounded(args, positive, guard),
            Op::ApplyTo => {
                let [key, value] = [args[1], last].map(|node| self.listed(vec![node]));
                let (image, pair) = (self.image(a, key), self.pair(args[1], last));
                if positive {
                    self.subset(image, value, guard);
                    self.member(pair, a)
                } else {
                    self.compare(image, value, false, true, guard)
                }
            }
            Op::Set if positive => self.kind_conclusion(a, Kind::Set, guard),
            Op::Integer if positive => self.kind_conclusion(a, Kind::Int, guard),
            Op::Number if self.relaxed => self.sat.yes,
            Op::Set => !self.has_kind(a, Kind::Set),
            Op::Integer | Op::Number => {
                self.saw_arithmetic |= atom.op == Op::Number;
                signed(self.has_kind(a, Kind::Int))
            }
            Op::IsAtom => {
                self[a].maybe_no_atom |= !positive;
                signed(self.has_kind(a, Kind::Atom))
            }
            Op::IsString => signed(self.has_kind(a, Kind::Str)),
            Op::Pair => signed(self.has_kind(a, Kind::Built(Constructor::Pair))),
            Op::Shaped => signed(self.is_shaped(a, &atom.args[1])),
            Op::Sum => {
                let total = self.function(atom)?;
                self.summed(a, total, last, positive, guard)
            }
            _ => {
                let value = self.function(atom)?;
                self.compare(value, last, positive, atom.op.yields_set(), guard)
            }
        };
        self.sat.implies(guard, conclusion);
        Ok(())
    }

    fn kind_conclusion(&mut self, node: Node, kind: Kind, guard: Lit) -> Lit {
        self.require_kind(node, kind, guard);
        self.sat.yes
    }

    /// States that two nodes are equal or differ, and gives what is left for `guard` to imply.
    pub fn compare(&mut self, a: Node, b: Node, equal: bool, sets: bool, guard: Lit) -> Lit {
        let sets = sets
            || [a, b]
                .iter()
                .all(|&node| self[node].kind == Some(Kind::Set));
        match (equal, sets) {
            _ if a == b => return self.sat.constant(equal),
            // Equal sets need to be one class only where their sizes or sums could be compared.
            (true, true) if self.counts() => return self.equality(a, b, true),
            (true, true) => [(a, b), (b, a)]
                .into_iter()
                .for_each(|(x, y)| self.subset(x, y, guard)),
            (true, false) => return self.equal(a, b),
            (false, true) => self.require_difference(a, b, guard),
            (false, false) => {
                [a, b].into_iter().for_each(|node| self.mark_element(node));
                return !self.equal(a, b);
            }
        }
        self.sat.yes
    }

    /// States whether the pairs of a relation are told apart by one component.
    pub fn functional(&mut self, relation: Node, side: usize, positive: bool, guard: Lit) -> Lit {
        if positive {
            self.for_all(relation, guard, Rule::Functional(side));
            return self.sat.yes;
        }
        let (key, values) = (self.unknown(), [self.unknown(), self.unknown()]);
        for value in values {
            let pair = if side == 0 {
                self.pair(key, value)
            } else {
                self.pair(value, key)
            };
            let belongs = self.member(pair, relation);
            self.sat.implies(guard, belongs);
        }
        !self.equal(values[0], values[1])
    }

    fn bounded(&mut self, args: &[Node], positive: bool, guard: Lit) -> Lit {
        let size = self.size(args[0]);
        let [size, least, most] = [size, args[1], args[2]].map(|node| self.linear(node));
        if positive {
            let within = [self.at_most(&least, &size), self.at_most(&size, &most)];
            within
                .into_iter()
                .for_each(|bound| self.sat.implies(guard, bound));
            return self.functional(args[0], 0, true, guard);
        }
        let ways = [
            self.sat.atom(),
            self.below(&size, &least),
            self.below(&most, &size),
        ];
        let clash = self.functional(args[0], 0, false, ways[0]);
        self.sat.implies(ways[0], clash);
        self.sat.any(ways.to_vec())
    }

    fn is_shaped(&mut self, mut node: Node, shape: &Term) -> Lit {
        let mut all = self.sat.yes;
        let constructor = match shape {
            Term::List(items) => {
                for _ in 2..items.len() {
                    let Some((longer, built)) = self.destructure(node, Constructor::Cons) else {
                        return self.sat.no;
                    };
                    (all, node) = (self.sat.and(all, longer), self[built].args[1]);
                }
                if items.len() == 1 {
                    Constructor::Single
                } else {
                    Constructor::Pair
                }
            }
            _ if shape.as_cons().is_some() => {
                let lists = [Constructor::Single, Constructor::Pair, Constructor::Cons];
                let cases = lists.map(|list| self.has_kind(node, Kind::Built(list)));
                return self.sat.any(cases.to_vec());
            }
            _ => self.functor(shape),
        };
        let built = self.has_kind(node, Kind::Built(constructor));
        self.sat.and(all, built)
    }

    pub fn is_free(&self, node: Node) -> bool {
        matches!(self[node].shape, Shape::Free)
    }
}
