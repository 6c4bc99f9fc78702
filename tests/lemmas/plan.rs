//! What each inference of a search has to make true, and which of its own symbols that hangs on.

use std::collections::HashMap;
use std::ops::Range;

use setlog_rs::decide::proof::{Basis, Claim, Inference, Lit, Node, Premise, Rule, Shape};

use crate::transcript::{Meaning, Transcript};
use crate::world::Symbol;

#[derive(Clone, Copy)]
pub enum Duty {
    Clause(usize),
    Universal(usize),
}

/// An inference, with its duties in parts that share no new unknown or guard.
pub struct Plan<'p> {
    pub premises: &'p [Premise<'p>],
    pub nodes: Range<usize>,
    pub variables: Range<usize>,
    pub parts: Vec<Vec<Duty>>,
}

impl Transcript<'_> {
    pub fn rule(&self, duty: Duty) -> Rule {
        match duty {
            Duty::Clause(at) => self.clauses[at].rule,
            Duty::Universal(at) => self.universals[at].rule,
        }
    }

    pub fn is_variable(&self, node: Node) -> bool {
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

    pub fn mentions(&self, duty: Duty) -> Vec<Symbol> {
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

pub fn plans<'p>(transcript: &'p Transcript) -> Vec<Plan<'p>> {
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
