//! What one search stated, in a copy that a test may plant a fault in.

use std::collections::HashMap;

use dashu_int::IBig;
use setlog_rs::decide::proof::{
    Claim, Constructor, Context, Inference, Kind, Lit, Node, Role, Rule,
};
use setlog_rs::term::VarSupply;

/// What a Boolean variable says.
#[derive(Clone, Debug)]
pub enum Meaning {
    Constant(bool),
    Bound(Vec<(Node, IBig)>, IBig),
    Equal(Node, Node),
    Kind(Node, Kind),
    Member(Node, Node),
    /// True if all the literals of one of these lists are false.
    Gate(Vec<Vec<Lit>>),
    /// Whatever its inference needs.
    Guard,
}

pub struct Clause {
    pub rule: Rule,
    pub lits: Vec<Lit>,
}

pub struct Universal<'c> {
    pub rule: Rule,
    pub guard: Lit,
    pub domain: Node,
    pub claim: Claim<'c>,
}

pub struct Transcript<'c> {
    pub context: &'c Context<'c>,
    pub supply: VarSupply,
    pub inferences: &'c [Inference<'c>],
    /// The nodes of the goal's variables, in order.
    pub variables: &'c [Node],
    pub clauses: Vec<Clause>,
    pub universals: Vec<Universal<'c>>,
    /// By variable.
    pub meanings: Vec<Meaning>,
    /// The unknowns that name a part of another node, if that is built so.
    pub selectors: HashMap<Node, (Node, Constructor, usize)>,
}

impl<'c> Transcript<'c> {
    pub fn new(context: &'c Context<'c>, supply: VarSupply) -> Self {
        let log = context.log().expect("the search was logged");
        let clauses = log.clauses.iter().map(|(rule, lits)| Clause {
            rule,
            lits: lits.to_vec(),
        });
        let clauses: Vec<Clause> = clauses.collect();
        let universals = context.universals.iter().map(|each| Universal {
            rule: each.rule,
            guard: each.guard,
            domain: each.domain,
            claim: each.claim.clone(),
        });
        let mut selectors = HashMap::new();
        for atom in &context.kind_atoms {
            if let Kind::Built(constructor) = atom.kind {
                let parts = context.graph[atom.built].args.iter().enumerate();
                selectors.extend(parts.map(|(at, &part)| (part, (atom.node, constructor, at))));
            }
        }
        Transcript {
            context,
            supply,
            inferences: &log.inferences,
            variables: &log.variables,
            meanings: meanings(context, &clauses),
            clauses,
            universals: universals.collect(),
            selectors,
        }
    }

    pub fn uses(&self, rule: Rule) -> bool {
        self.clauses.iter().any(|clause| clause.rule == rule)
            || self
                .universals
                .iter()
                .any(|universal| universal.rule == rule)
    }
}

fn meanings(context: &Context, clauses: &[Clause]) -> Vec<Meaning> {
    let of_role = |role: &Role| match role {
        Role::Atom => None,
        Role::Gate => Some(Meaning::Gate(Vec::new())),
        Role::Guard => Some(Meaning::Guard),
        Role::Assumption => Some(Meaning::Constant(false)),
    };
    let mut meanings: Vec<Option<Meaning>> = context.roles().iter().map(of_role).collect();
    // Several memberships may come down to one atom. The first one made it, if nothing else did.
    let mut mean = |lit: Lit, meaning| _ = meanings[lit.variable()].get_or_insert(meaning);
    mean(Lit::TRUE, Meaning::Constant(true));
    for bound in &context.bounds {
        mean(
            bound.lit,
            Meaning::Bound(bound.terms.clone(), bound.limit.clone()),
        );
    }
    for atom in &context.equalities {
        mean(atom.lit, Meaning::Equal(atom.sides[0], atom.sides[1]));
    }
    for atom in &context.kind_atoms {
        mean(atom.lit, Meaning::Kind(atom.node, atom.kind));
    }
    for atom in &context.memberships {
        mean(atom.lit, Meaning::Member(atom.element, atom.set));
    }
    for clause in clauses.iter().filter(|clause| clause.rule == Rule::Gate) {
        let gate = *clause.lits.iter().max().expect("a gate has literals");
        if let (true, Some(Meaning::Gate(cases))) =
            (gate.is_positive(), &mut meanings[gate.variable()])
        {
            cases.push(
                clause
                    .lits
                    .iter()
                    .copied()
                    .filter(|&lit| lit != gate)
                    .collect(),
            );
        }
    }
    let meanings = meanings.into_iter();
    meanings
        .map(|meaning| meaning.expect("every atom says something"))
        .collect()
}
