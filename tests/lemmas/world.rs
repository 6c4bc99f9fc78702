//! A finite model: what the terms, literals and universals of a search come to, given values for its
//! unknowns and guards.

use dashu_int::IBig;
use dashu_int::ops::DivEuclid;
use setlog_rs::decide::proof::{
    Claim, Constructor, Extreme, Graph, IntOp, Kind, Lit, Node, SetOp, Shape,
};
use setlog_rs::term::{CONS, Term};

use crate::transcript::{Meaning, Transcript, Universal};

/// Larger intervals and products are not written out.
const MAX_MEMBERS: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Node(Node),
    Variable(usize),
}

/// Why something has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lack {
    Unassigned(Symbol),
    TooLarge,
}

pub type Known<T> = Result<T, Lack>;

pub struct World<'w> {
    transcript: &'w Transcript<'w>,
    graph: &'w Graph,
    nodes: Vec<Option<Term>>,
    variables: Vec<Option<bool>>,
    /// What has been given a value, or has had it worked out.
    trail: Vec<Symbol>,
}

fn number(value: &Term) -> IBig {
    value.as_integer().unwrap_or_default()
}

fn pairs(set: &Term) -> impl Iterator<Item = &[Term; 2]> {
    set.elements().iter().filter_map(Term::as_pair)
}

fn has(set: &Term, value: &Term) -> bool {
    set.elements().contains(value)
}

fn is_natural(value: &Term) -> bool {
    value.as_integer().is_some_and(|n| n >= IBig::ZERO)
}

/// The parts of a structure as the engine sees them: a list of three or more is a head and a tail.
fn parts(value: &Term) -> Vec<Term> {
    match (value, value.as_cons()) {
        (Term::List(items), Some((head, tail))) if items.len() > 2 => vec![head, tail],
        _ => value.parts().to_vec(),
    }
}

fn rank(value: &Term) -> usize {
    parts(value)
        .iter()
        .map(|part| 1 + rank(part))
        .max()
        .unwrap_or(0)
}

pub fn built(graph: &Graph, constructor: Constructor, parts: Vec<Term>) -> Term {
    match constructor {
        Constructor::Pair | Constructor::Single => Term::list(parts),
        Constructor::Cons => Term::app(CONS, parts),
        Constructor::Functor(id) => Term::app(&graph.functors()[id as usize].0, parts),
    }
}

pub fn has_kind(graph: &Graph, value: &Term, kind: Kind) -> bool {
    match (kind, value) {
        (Kind::Set, _) => value.is_set_term(),
        (Kind::Int, _) => value.is_integer(),
        (Kind::Atom, Term::Atom(_)) | (Kind::Str, Term::Str(_)) => true,
        (Kind::Other, _) => *value == Term::list([]),
        (Kind::Built(Constructor::Single), Term::List(items)) => items.len() == 1,
        (Kind::Built(Constructor::Pair), Term::List(items)) => items.len() == 2,
        (Kind::Built(Constructor::Cons), Term::List(items)) => items.len() > 2,
        (Kind::Built(Constructor::Cons), Term::Compound(call)) => call.name == CONS,
        (Kind::Built(Constructor::Functor(id)), Term::Compound(call)) => {
            let (name, arity) = &graph.functors()[id as usize];
            call.name == *name && call.args.len() == *arity
        }
        _ => false,
    }
}

/// Whether a value has the sort that the top level of the goal fixes for a node.
pub fn fits(graph: &Graph, node: Node, value: &Term) -> bool {
    let data = &graph[node];
    data.kind.is_none_or(|kind| has_kind(graph, value, kind))
        && (!data.relation || pairs(value).count() == value.elements().len())
}

impl<'w> World<'w> {
    pub fn new(transcript: &'w Transcript<'w>) -> Self {
        let graph = &transcript.context.graph;
        World {
            transcript,
            graph,
            nodes: vec![None; graph.count()],
            variables: vec![None; transcript.meanings.len()],
            trail: Vec::new(),
        }
    }

    pub fn set_node(&mut self, node: Node, value: Term) {
        self.nodes[node.index()] = Some(value);
        self.trail.push(Symbol::Node(node));
    }

    pub fn set_variable(&mut self, variable: usize, truth: bool) {
        self.variables[variable] = Some(truth);
        self.trail.push(Symbol::Variable(variable));
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for symbol in self.trail.drain(mark..) {
            match symbol {
                Symbol::Node(node) => self.nodes[node.index()] = None,
                Symbol::Variable(variable) => self.variables[variable] = None,
            }
        }
    }

    pub fn value(&mut self, node: Node) -> Known<Term> {
        if let Some(known) = &self.nodes[node.index()] {
            return Ok(known.clone());
        }
        let (graph, data) = (self.graph, &self.graph[node]);
        let value = match &data.shape {
            Shape::Free => {
                let selector = self.transcript.selectors.get(&node);
                let &(whole, constructor, at) =
                    selector.ok_or(Lack::Unassigned(Symbol::Node(node)))?;
                match self.value(whole)? {
                    whole if has_kind(graph, &whole, Kind::Built(constructor)) => {
                        parts(&whole).remove(at)
                    }
                    _ => Term::Int(1),
                }
            }
            Shape::Constant(term) => term.clone(),
            Shape::Number(linear) => Term::integer(self.form(&linear.terms)? + &linear.constant),
            Shape::Built(constructor) => built(graph, *constructor, self.values(&data.args)?),
            Shape::Set(op) => Term::set(self.members(*op, &data.args)?),
            Shape::Int(op) => Term::integer(integer(*op, &self.values(&data.args)?)),
        };
        self.set_node(node, value.clone());
        Ok(value)
    }

    fn values(&mut self, nodes: &[Node]) -> Known<Vec<Term>> {
        nodes.iter().map(|&node| self.value(node)).collect()
    }

    fn form(&mut self, terms: &[(Node, IBig)]) -> Known<IBig> {
        let term = |(node, factor): &(Node, IBig)| Ok(factor * number(&self.value(*node)?));
        terms.iter().map(term).sum()
    }

    fn members(&mut self, op: SetOp, args: &[Node]) -> Known<Vec<Term>> {
        if let SetOp::Inter | SetOp::Diff = op {
            let mut kept = Vec::new();
            for member in self.value(args[0])?.elements() {
                if self.contains(args[1], member)? == (op == SetOp::Inter) {
                    kept.push(member.clone());
                }
            }
            return Ok(kept);
        }
        let pair = |x: &Term, y: &Term| Term::pair(x.clone(), y.clone());
        let values = self.values(args)?;
        let members: Vec<Term> = match (op, values.as_slice()) {
            (SetOp::Extensional, _) => return Ok(values),
            (SetOp::Union, [a, b]) => [a.elements(), b.elements()].concat(),
            (SetOp::Interval, [low, high]) => {
                let all = (0_u32..).map(|step| number(low) + step);
                let within = all.take_while(|n| *n <= number(high));
                within.take(MAX_MEMBERS + 1).map(Term::integer).collect()
            }
            (SetOp::Product, [a, b]) => {
                let row = |x| b.elements().iter().map(move |y| pair(x, y));
                a.elements()
                    .iter()
                    .flat_map(row)
                    .take(MAX_MEMBERS + 1)
                    .collect()
            }
            (SetOp::Project(side), [r]) => pairs(r).map(|parts| parts[side].clone()).collect(),
            (SetOp::Inverse, [r]) => pairs(r).map(|[x, y]| pair(y, x)).collect(),
            (SetOp::Identity, [a]) => a.elements().iter().map(|x| pair(x, x)).collect(),
            (SetOp::Compose, [r, s]) => {
                let paths = pairs(r).flat_map(|first| pairs(s).map(move |second| (first, second)));
                let joined = paths.filter(|([_, y], [key, _])| y == key);
                joined.map(|([x, _], [_, z])| pair(x, z)).collect()
            }
            (SetOp::Closure, [r]) => {
                let mut paths: Vec<[Term; 2]> = pairs(r).cloned().collect();
                for at in 0.. {
                    let Some([x, y]) = paths.get(at).cloned() else {
                        break;
                    };
                    let onward = pairs(r)
                        .filter(|[key, _]| *key == y)
                        .map(|[_, z]| [x.clone(), z.clone()]);
                    let new: Vec<_> = onward.filter(|path| !paths.contains(path)).collect();
                    paths.extend(new);
                }
                paths.iter().map(|[x, y]| pair(x, y)).collect()
            }
            (SetOp::Power, [a]) if a.elements().len() > 6 => return Err(Lack::TooLarge),
            (SetOp::Power, [a]) => {
                a.elements()
                    .iter()
                    .fold(vec![Term::empty()], |subsets, member| {
                        let larger = subsets
                            .iter()
                            .map(|subset| Term::set_with(vec![member.clone()], subset.clone()));
                        larger.chain(subsets.clone()).collect()
                    })
            }
            (SetOp::Cylinder(_), _) => return Err(Lack::TooLarge),
            _ => panic!("{op:?} has no meaning here"),
        };
        (members.len() <= MAX_MEMBERS)
            .then_some(members)
            .ok_or(Lack::TooLarge)
    }

    pub fn contains(&mut self, set: Node, value: &Term) -> Known<bool> {
        let args = &self.graph[set].args;
        match (self.graph.set_op(set), value.as_pair()) {
            (Some(SetOp::Cylinder(side)), Some(parts)) => self.contains(args[0], &parts[side]),
            (Some(SetOp::Cylinder(_)), None) => Ok(false),
            _ => Ok(has(&self.value(set)?, value)),
        }
    }

    pub fn truth(&mut self, lit: Lit) -> Known<bool> {
        let variable = lit.variable();
        if let Some(known) = self.variables[variable] {
            return Ok(known == lit.is_positive());
        }
        let truth = match &self.transcript.meanings[variable] {
            Meaning::Constant(truth) => *truth,
            Meaning::Bound(terms, limit) => self.form(terms)? <= *limit,
            Meaning::Equal(a, b) => self.value(*a)? == self.value(*b)?,
            Meaning::Kind(node, kind) => has_kind(self.graph, &self.value(*node)?, *kind),
            Meaning::Member(element, set) => {
                let element = self.value(*element)?;
                self.contains(*set, &element)?
            }
            Meaning::Gate(cases) => {
                let mut forced = false;
                for others in cases {
                    forced = forced || !self.some(others)?;
                }
                forced
            }
            Meaning::Guard => return Err(Lack::Unassigned(Symbol::Variable(variable))),
        };
        self.set_variable(variable, truth);
        Ok(truth == lit.is_positive())
    }

    /// The truth of a clause.
    pub fn some(&mut self, lits: &[Lit]) -> Known<bool> {
        let mut truth = Ok(false);
        for &lit in lits {
            match (self.truth(lit), truth) {
                (Ok(true), _) => return Ok(true),
                (Err(lack), Ok(_) | Err(Lack::TooLarge)) => truth = Err(lack),
                _ => {}
            }
        }
        truth
    }

    /// A quantifier of the goal counts as true here: each constraint in it is a premise of its own.
    pub fn holds(&mut self, universal: &Universal) -> Known<bool> {
        if matches!(universal.claim, Claim::Feeds(_) | Claim::Formula(..))
            || !self.truth(universal.guard)?
        {
            return Ok(true);
        }
        let domain = self.value(universal.domain)?;
        for member in domain.elements() {
            let holds = match universal.claim {
                Claim::Feeds(_) | Claim::Formula(..) => true,
                Claim::Within(large) => self.contains(large, member)?,
                Claim::Pairs => member.as_pair().is_some(),
                Claim::Natural => is_natural(member),
                Claim::Functional(side) => member.as_pair().is_none_or(|own| {
                    pairs(&domain).all(|other| other[side] != own[side] || other == own)
                }),
                Claim::Applied([key, value]) => match member.as_pair() {
                    Some([x, y]) => *x != self.value(key)? || *y == self.value(value)?,
                    None => true,
                },
                Claim::Extreme(Extreme::Least | Extreme::Greatest, _) if !member.is_integer() => {
                    true
                }
                Claim::Extreme(extreme, node) => {
                    let best = self.value(node)?;
                    has(&domain, &best)
                        && match extreme {
                            Extreme::Shallowest => rank(&best) <= rank(member),
                            Extreme::Deepest => rank(&best) >= rank(member),
                            Extreme::Least => best.is_integer() && number(&best) <= number(member),
                            Extreme::Greatest => {
                                best.is_integer() && number(&best) >= number(member)
                            }
                        }
                }
            };
            if !holds {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn integer(op: IntOp, args: &[Term]) -> IBig {
    let numbers = || args.iter().map(number);
    match op {
        IntOp::Size => args[0].elements().len().into(),
        IntOp::Sum => args[0]
            .elements()
            .iter()
            .filter(|n| is_natural(n))
            .map(number)
            .sum(),
        IntOp::Times => numbers().product(),
        IntOp::Max => numbers().max().expect("two arguments"),
        IntOp::Quotient => match (number(&args[0]), number(&args[1])) {
            (a, b) if b > IBig::ZERO => a.div_euclid(b),
            (a, b) if b < IBig::ZERO => (-a).div_euclid(-b),
            (a, _) => a,
        },
    }
}
