//! Builds a model one inference at a time. If every inference can extend any model of its premises,
//! then a solution of the goal extends to all that the search stated, and no refutation is wrong.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fmt;
use std::ops::Range;

use setlog_rs::budget::{Budget, Standalone};
use setlog_rs::decide::proof::{Basis, Claim, Inference, Lit, Node, Premise, Rule, Shape};
use setlog_rs::logic::Formula;
use setlog_rs::logic::eval::{Evaluator, Truth};
use setlog_rs::term::{CONS, SMALL_SET, Term};

use crate::oracle::random::Random;
use crate::transcript::{Meaning, Transcript};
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

#[derive(Clone, Copy)]
enum Duty {
    Clause(usize),
    Universal(usize),
}

/// An inference, with its duties in parts that share no new unknown or guard.
struct Plan<'p> {
    premises: &'p [Premise<'p>],
    nodes: Range<usize>,
    variables: Range<usize>,
    parts: Vec<Vec<Duty>>,
}

impl Transcript<'_> {
    fn rule(&self, duty: Duty) -> Rule {
        match duty {
            Duty::Clause(at) => self.clauses[at].rule,
            Duty::Universal(at) => self.universals[at].rule,
        }
    }

    fn is_variable(&self, node: Node) -> bool {
        self.variables.binary_search(&node).is_ok()
    }

    /// What the value of a symbol is worked out from; `None` if it is free.
    fn sources(&self, symbol: Symbol) -> Option<Vec<Symbol>> {
        let nodes = |nodes: &[Node]| nodes.iter().map(|&node| Symbol::Node(node)).collect();
        Some(match symbol {
            Symbol::Node(node) => match &self.context.graph[node].shape {
                Shape::Free => nodes(&[self.selectors.get(&node)?.0]),
                Shape::Number(form) => form.terms.iter().map(|term| Symbol::Node(term.0)).collect(),
                _ => nodes(&self.context.graph[node].args),
            },
            Symbol::Variable(variable) => match &self.meanings[variable] {
                Meaning::Guard => return None,
                Meaning::Constant(_) => Vec::new(),
                Meaning::Bound(terms, _) => terms.iter().map(|term| Symbol::Node(term.0)).collect(),
                Meaning::Equal(a, b) | Meaning::Member(a, b) => nodes(&[*a, *b]),
                Meaning::Kind(node, _) => nodes(&[*node]),
                Meaning::Gate(cases) => cases.iter().flatten().map(|&lit| of_lit(lit)).collect(),
            },
        })
    }

    fn mentions(&self, duty: Duty) -> Vec<Symbol> {
        match duty {
            Duty::Clause(at) => self.clauses[at]
                .lits
                .iter()
                .map(|&lit| of_lit(lit))
                .collect(),
            Duty::Universal(at) => {
                let universal = &self.universals[at];
                let mut symbols = vec![of_lit(universal.guard), Symbol::Node(universal.domain)];
                if let Claim::Within(node) | Claim::Extreme(_, node) = universal.claim {
                    symbols.push(Symbol::Node(node));
                }
                symbols
            }
        }
    }
}

fn of_lit(lit: Lit) -> Symbol {
    Symbol::Variable(lit.variable())
}

/// The free symbols of one inference that another symbol depends on.
fn support(
    transcript: &Transcript,
    inference: &Inference,
    symbol: Symbol,
    known: &mut HashMap<Symbol, Vec<Symbol>>,
) -> Vec<Symbol> {
    let is_old = match symbol {
        Symbol::Node(node) => node.index() < inference.nodes || transcript.is_variable(node),
        Symbol::Variable(variable) => variable < inference.variables,
    };
    if is_old {
        return Vec::new();
    } else if let Some(free) = known.get(&symbol) {
        return free.clone();
    }
    let mut free = Vec::new();
    match transcript.sources(symbol) {
        None => free.push(symbol),
        Some(sources) => {
            for source in sources {
                let mut more = support(transcript, inference, source, known);
                more.retain(|other| !free.contains(other));
                free.extend(more);
            }
        }
    }
    known.insert(symbol, free.clone());
    free
}

fn plans<'p>(transcript: &'p Transcript) -> Vec<Plan<'p>> {
    let end = Inference {
        premises: Vec::new(),
        nodes: transcript.context.graph.count(),
        variables: transcript.context.roles().len(),
        universals: transcript.universals.len(),
        clauses: transcript.clauses.len(),
    };
    let nexts = transcript.inferences.iter().skip(1).chain([&end]);
    let plans = transcript
        .inferences
        .iter()
        .zip(nexts)
        .map(|(inference, next)| {
            let universals = (inference.universals..next.universals).map(Duty::Universal);
            let duties = universals.chain((inference.clauses..next.clauses).map(Duty::Clause));
            let (mut known, mut parts) = (HashMap::new(), Vec::<(Vec<Symbol>, Vec<Duty>)>::new());
            for duty in duties.filter(|&duty| transcript.rule(duty).basis() != Basis::Goal) {
                let symbols = transcript.mentions(duty).into_iter();
                let free =
                    symbols.flat_map(|symbol| support(transcript, inference, symbol, &mut known));
                let (mut free, mut duties): (Vec<Symbol>, _) = (free.collect(), Vec::new());
                let own = free.clone();
                for part in
                    parts.extract_if(.., |part| part.0.iter().any(|symbol| own.contains(symbol)))
                {
                    free.extend(part.0.into_iter().filter(|symbol| !own.contains(symbol)));
                    duties.extend(part.1);
                }
                duties.push(duty);
                parts.push((free, duties));
            }
            Plan {
                premises: &inference.premises,
                nodes: inference.nodes..next.nodes,
                variables: inference.variables..next.variables,
                parts: parts.into_iter().map(|(_, duties)| duties).collect(),
            }
        });
    let matters = |plan: &Plan| {
        !(plan.parts.is_empty() && plan.nodes.is_empty() && plan.variables.is_empty())
    };
    plans.filter(matters).collect()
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
