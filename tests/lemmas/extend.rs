//! Builds a model one inference at a time. If every inference can extend any model of its premises,
//! then a solution of the goal extends to all that the search stated, and no refutation is wrong.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use setlog_rs::budget::{Budget, Standalone};
use setlog_rs::decide::proof::{Lit, Node, Premise, Rule};
use setlog_rs::logic::Formula;
use setlog_rs::logic::eval::{Evaluator, Truth};
use setlog_rs::term::{CONS, SMALL_SET, Term};

use crate::oracle::random::Random;
use crate::plan::{Duty, Plan, plans};
use crate::transcript::Transcript;
use crate::values::Values;
use crate::world::{Known, Lack, Symbol, World, fits, has_kind};

/// A search for witnesses that takes more steps drops its model.
const MAX_STEPS: usize = 20_000;
const USUAL_CLAUSES: usize = 100;
/// Below nearly every limit of an interval in a small model.
const BASE: i64 = -12;

pub struct Fault {
    pub rules: BTreeSet<Rule>,
    pub detail: String,
}

#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub evaluated: usize,
    /// A clause hung on one literal, or a universal on some member.
    pub tight: usize,
}

#[derive(Default)]
pub struct Report {
    pub faults: Vec<Fault>,
    tallies: BTreeMap<Rule, Tally>,
    models: usize,
    dropped: usize,
}

impl Report {
    pub fn tally(&self, rule: Rule) -> Tally {
        self.tallies.get(&rule).copied().unwrap_or_default()
    }

    /// Tries a search on so many models, or on fewer if it is long, up to the first fault.
    pub fn check(&mut self, transcript: &Transcript, models: usize, random: &mut Random) {
        let plans = plans(transcript);
        for _ in 0..models.min(1 + models * USUAL_CLAUSES / (1 + transcript.clauses.len())) {
            let mut extension = Extension {
                transcript,
                world: World::new(transcript),
                values: Values::new(transcript.context, random),
                random,
                sightings: Vec::new(),
                fault: None,
            };
            self.models += 1;
            if !plans.iter().all(|plan| extension.follow(plan)) || !extension.has_fixed_sorts() {
                self.dropped += 1;
                continue;
            }
            extension.check_atoms();
            for (rule, tight) in extension.sightings {
                let tally = self.tallies.entry(rule).or_default();
                tally.evaluated += 1;
                tally.tight += usize::from(tight);
            }
            if let Some(fault) = extension.fault {
                return self.faults.push(fault);
            }
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(
            f,
            "{} models, of which {} were dropped",
            self.models, self.dropped
        )?;
        Rule::ALL.iter().try_for_each(|&rule| {
            let (Tally { evaluated, tight }, name) = (self.tally(rule), rule.name());
            writeln!(f, "{name:>20} {evaluated:>10} evaluated {tight:>10} tight")
        })
    }
}

struct Extension<'e> {
    transcript: &'e Transcript<'e>,
    world: World<'e>,
    values: Values,
    random: &'e mut Random,
    sightings: Vec<(Rule, bool)>,
    fault: Option<Fault>,
}

/// The search for the witnesses and guards of one part.
struct Attempt {
    /// The nodes so far, whose values and members are the candidates.
    nodes: usize,
    rules: BTreeSet<Rule>,
    broken: BTreeSet<Rule>,
    steps: usize,
    /// Some candidates were in a set too large to write out.
    incomplete: bool,
}

impl Extension<'_> {
    /// Extends the model by one inference; false if the model has to be dropped.
    fn follow(&mut self, plan: &Plan) -> bool {
        let nodes = || plan.nodes.clone().map(|at| Node(at as u32));
        for node in nodes().filter(|&node| self.transcript.is_variable(node)) {
            self.draw(node);
        }
        if plan.premises.iter().all(|premise| self.is_given(premise))
            && !plan
                .parts
                .iter()
                .all(|part| self.meet(part, plan.nodes.end))
        {
            return false;
        }
        for node in nodes() {
            if self.world.value(node) == Err(Lack::Unassigned(Symbol::Node(node))) {
                self.draw(node);
            }
        }
        for variable in plan.variables.clone() {
            if matches!(
                self.world.truth(Lit::of(variable)),
                Err(Lack::Unassigned(_))
            ) {
                self.world.set_variable(variable, self.random.percent(70));
            }
        }
        true
    }

    fn draw(&mut self, node: Node) {
        let value = self.values.draw(self.transcript.context, node, self.random);
        self.world.set_node(node, value);
    }

    fn is_given(&mut self, premise: &Premise) -> bool {
        let (guard, atom, scope) = match premise {
            Premise::Universal(id) => {
                return self.world.holds(&self.transcript.universals[*id]) == Ok(true);
            }
            Premise::Constraint(guard, atom, scope) => (*guard, *atom, scope),
        };
        if self.world.truth(guard) == Ok(false) {
            return true;
        }
        let mut values = vec![None; self.transcript.supply.0 as usize];
        for &(var, node) in scope {
            let Ok(value) = self.world.value(node) else {
                return false;
            };
            values[var.index()] = Some(value);
        }
        let budget = Budget::new(&Standalone, None);
        let is_term = |arg: &Term| {
            (arg.substitute(values.as_slice(), &budget)).is_ok_and(|term| is_well_formed(&term))
        };
        let (constraint, hints) = (Formula::Atom(atom.clone()), &mut ());
        atom.args.iter().all(is_term)
            && matches!(
                Evaluator::new(values, hints, SMALL_SET, &budget).satisfy([&constraint]),
                Ok(Truth::True)
            )
    }

    /// Makes the duties true, or notes a fault; false if neither can be done.
    fn meet(&mut self, duties: &[Duty], nodes: usize) -> bool {
        let mut attempt = Attempt {
            nodes,
            rules: duties
                .iter()
                .map(|&duty| self.transcript.rule(duty))
                .collect(),
            broken: BTreeSet::new(),
            steps: 0,
            incomplete: false,
        };
        if self.solve(duties, &mut attempt) {
            for &duty in duties {
                let tight = self.is_tight(duty);
                self.sightings.push((self.transcript.rule(duty), tight));
            }
            return true;
        } else if attempt.incomplete
            || attempt.steps > MAX_STEPS
            || attempt.broken.contains(&Rule::HalfLineBase)
        {
            return false;
        }
        let described: Vec<String> = duties.iter().map(|&duty| self.describe(duty)).collect();
        self.blame(attempt.broken, described.join("\n    "));
        true
    }

    fn truth(&mut self, duty: Duty) -> Known<bool> {
        match duty {
            Duty::Clause(at) => self.world.some(&self.transcript.clauses[at].lits),
            Duty::Universal(at) => self.world.holds(&self.transcript.universals[at]),
        }
    }

    fn is_tight(&mut self, duty: Duty) -> bool {
        match duty {
            Duty::Clause(at) => {
                let lits = self.transcript.clauses[at].lits.iter();
                lits.filter(|&&lit| self.world.truth(lit) != Ok(false))
                    .count()
                    == 1
                    && self.truth(duty).is_ok()
            }
            Duty::Universal(at) => {
                let universal = &self.transcript.universals[at];
                self.world.truth(universal.guard) == Ok(true)
                    && (self.world.value(universal.domain))
                        .is_ok_and(|set| !set.elements().is_empty())
            }
        }
    }

    /// A depth-first search that gives a symbol a value only when a duty needs it.
    fn solve(&mut self, duties: &[Duty], attempt: &mut Attempt) -> bool {
        attempt.steps += 1;
        let mut needed = None;
        for &duty in duties {
            match self.truth(duty) {
                Ok(true) | Err(Lack::TooLarge) => {}
                Err(Lack::Unassigned(symbol)) => _ = needed.get_or_insert(symbol),
                Ok(false) => {
                    attempt.broken.insert(self.transcript.rule(duty));
                    return false;
                }
            }
        }
        let attempt_with = |this: &mut Self, assign: &dyn Fn(&mut World), attempt: &mut Attempt| {
            let mark = this.world.mark();
            assign(&mut this.world);
            let solved = attempt.steps <= MAX_STEPS && this.solve(duties, attempt);
            if !solved {
                this.world.undo(mark);
            }
            solved
        };
        match needed {
            None => true,
            Some(Symbol::Variable(variable)) => {
                let first = self.random.percent(70);
                let mut truths = [first, !first].into_iter();
                truths.any(|truth| {
                    attempt_with(self, &|world| world.set_variable(variable, truth), attempt)
                })
            }
            Some(Symbol::Node(node)) => (self.candidates(node, attempt).iter()).any(|value| {
                attempt_with(self, &|world| world.set_node(node, value.clone()), attempt)
            }),
        }
    }

    /// Every witness is a value at hand, a member of one, or a part of that.
    fn candidates(&mut self, node: Node, attempt: &mut Attempt) -> Vec<Term> {
        if attempt.rules.contains(&Rule::HalfLineBase) {
            return vec![Term::Int(BASE)];
        }
        let (graph, mut values) = (&self.transcript.context.graph, BTreeSet::new());
        for other in graph
            .nodes()
            .take(attempt.nodes)
            .filter(|&other| !graph.is_cylinder(other))
        {
            match self.world.value(other) {
                Ok(value) => _ = values.insert(value),
                Err(lack) => attempt.incomplete |= lack == Lack::TooLarge,
            }
        }
        let mut all = BTreeSet::from([Term::Int(0), Term::atom("new"), Term::empty()]);
        for value in &values {
            all.insert(value.clone());
            for member in value.elements() {
                all.extend([member].into_iter().chain(member.parts()).cloned());
            }
        }
        all.retain(|value| fits(graph, node, value));
        if attempt.rules.contains(&Rule::ListCell) {
            let cells = |head: &Term| {
                let head = head.clone();
                values
                    .iter()
                    .map(move |tail| Term::app(CONS, [head.clone(), tail.clone()]))
            };
            all.extend(values.iter().flat_map(cells));
        }
        let mut all: Vec<Term> = all.into_iter().collect();
        self.random.shuffle(&mut all);
        all
    }

    /// Lemmas may rely on the sorts that the top level of the goal fixes, without saying so.
    fn has_fixed_sorts(&mut self) -> bool {
        let graph = &self.transcript.context.graph;
        let mut nodes = graph
            .nodes()
            .filter(|&node| graph[node].relation || graph.is_free(node));
        nodes.all(|node| match self.world.value(node) {
            Ok(value) => fits(graph, node, &value),
            Err(_) => graph[node].kind.is_none() && !graph[node].relation,
        })
    }

    /// A membership of an operator's result is reduced to gates, with no clause of its own to check.
    fn check_atoms(&mut self) {
        let context = self.transcript.context;
        let mut wrong = Vec::new();
        for atom in context.all_memberships() {
            let truth = (self.world.value(atom.element))
                .and_then(|value| self.world.contains(atom.set, &value));
            wrong.extend(
                truth
                    .is_ok_and(|truth| self.world.truth(atom.lit) == Ok(!truth))
                    .then_some(atom.lit),
            );
        }
        for atom in &context.kind_atoms {
            let truth = (self.world.value(atom.node))
                .map(|value| has_kind(&context.graph, &value, atom.kind));
            wrong.extend(
                truth
                    .is_ok_and(|truth| self.world.truth(atom.lit) == Ok(!truth))
                    .then_some(atom.lit),
            );
        }
        if let Some(&lit) = wrong.first() {
            let detail = format!("an atom is reduced wrongly, to {}", self.describe_lit(lit));
            self.blame(BTreeSet::new(), detail);
        }
    }

    fn blame(&mut self, rules: BTreeSet<Rule>, stated: String) {
        if self.fault.is_some() {
            return;
        }
        let (context, mut detail) = (self.transcript.context, stated);
        for node in context.graph.nodes() {
            if let Ok(value) = self.world.value(node) {
                let data = &context.graph[node];
                detail += &format!(
                    "\n      {node:?} is {:?}{:?} = {value}",
                    data.shape, data.args
                );
            }
        }
        detail += &format!("\n    under the strategy {}", context.strategy.name);
        self.fault = Some(Fault { rules, detail });
    }

    fn describe_lit(&self, lit: Lit) -> String {
        let sign = if lit.is_positive() { "" } else { "not " };
        format!(
            "{sign}p{} {:?}",
            lit.variable(),
            self.transcript.meanings[lit.variable()]
        )
    }

    fn describe(&self, duty: Duty) -> String {
        let stated = match duty {
            Duty::Clause(at) => {
                let lits = self.transcript.clauses[at].lits.iter();
                lits.map(|&lit| self.describe_lit(lit))
                    .collect::<Vec<_>>()
                    .join(" or ")
            }
            Duty::Universal(_) => format!("a universal on {:?}", self.transcript.mentions(duty)),
        };
        format!("{}: {stated}", self.transcript.rule(duty).name())
    }
}

/// Whether tails and factors are sets, and limits integers. The goal states that beside the constraint.
fn is_well_formed(term: &Term) -> bool {
    let own = match term {
        Term::Set(set) => set
            .tail()
            .is_none_or(|tail| tail.is_set_term() && is_well_formed(tail)),
        Term::Product(factors) => factors.iter().all(Term::is_set_term),
        Term::Interval(limits) => limits.iter().all(Term::is_integer),
        _ => true,
    };
    own && term.parts().iter().all(is_well_formed)
}
