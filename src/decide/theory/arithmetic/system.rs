//! The linear constraints that a model asserts, each with its reason.

use crate::budget::Budget;
use crate::decide::core::{Builder, Context, Finding, Graph, Lit, Node, Rule};
use crate::decide::model::Model;
use crate::decide::params::MAX_TABLEAU;
use crate::error::{Error, Result};
use crate::lia::{self, Constraint, Outcome, Relation};
use dashu_int::IBig;

/// Why a linear constraint holds. Another theory may add constraints, with reasons of type `R`.
#[derive(Clone, Copy)]
pub enum Because<R> {
    Always,
    Atom(Lit),
    Equal(Node, Node),
    Theory(R),
}

impl<R> Because<R> {
    /// Adds to `clause` what would have to change for the constraint to go, or gives the other theory's reason.
    pub fn explain(self, model: &Model, graph: &Graph, clause: &mut Vec<Lit>) -> Option<R> {
        match self {
            Because::Always => {}
            Because::Atom(lit) => clause.push(!lit),
            Because::Equal(a, b) => model.classes.unless_equal(graph, a, b, clause),
            Because::Theory(reason) => return Some(reason),
        }
        None
    }
}

/// A solution, or the reasons of some constraints that cannot all hold.
pub type Solved<T, R> = std::result::Result<T, Vec<Because<R>>>;

/// A conjunction of linear constraints.
#[derive(Clone)]
pub struct System<R> {
    variables: usize,
    /// The variable of each node that has one.
    of_node: Vec<Option<usize>>,
    constraints: Vec<Constraint>,
    reasons: Vec<Because<R>>,
}

impl<R: Copy> System<R> {
    /// The true bounds, and the equalities within classes.
    pub fn asserted(model: &Model, context: &Context) -> Self {
        let mut system = System {
            variables: 0,
            of_node: Vec::new(),
            constraints: Vec::new(),
            reasons: Vec::new(),
        };
        for bound in (context.bounds.iter()).filter(|bound| model.is_true(bound.lit)) {
            let (terms, why) = (system.terms(&bound.terms), Because::Atom(bound.lit));
            system.add(terms, Relation::AtMost, bound.limit.clone(), why);
        }
        let (classes, graph) = (&model.classes, &context.graph);
        if !classes.merged() {
            return system;
        }
        let mut first = vec![None; classes.count()];
        for node in classes.nodes().filter(|&node| graph[node].numeric) {
            let other = *first[classes.root(node).index()].get_or_insert(node);
            if other != node {
                let difference = graph.linear(node).minus(&graph.linear(other));
                let (terms, why) = (system.terms(&difference.terms), Because::Equal(node, other));
                system.add(terms, Relation::Equal, -difference.constant, why);
            }
        }
        system
    }

    /// The same terms over the system's variables. A node that has none is given one.
    pub fn terms(&mut self, terms: &[(Node, IBig)]) -> Vec<(usize, IBig)> {
        let numbered = terms.iter().map(|(node, coefficient)| {
            if self.of_node.len() <= node.index() {
                self.of_node.resize(node.index() + 1, None);
            }
            let variable = self.of_node[node.index()].get_or_insert_with(|| {
                self.variables += 1;
                self.variables - 1
            });
            (*variable, coefficient.clone())
        });
        numbered.collect()
    }

    pub fn variable_of(&self, node: Node) -> Option<usize> {
        *self.of_node.get(node.index())?
    }

    /// Adds variables that belong to no node, and gives the first.
    pub fn add_variables(&mut self, count: usize) -> usize {
        self.variables += count;
        self.variables - count
    }

    pub fn add(
        &mut self,
        terms: Vec<(usize, IBig)>,
        relation: Relation,
        bound: IBig,
        why: Because<R>,
    ) {
        self.constraints.push(Constraint {
            terms,
            relation,
            bound,
        });
        self.reasons.push(why);
    }

    pub fn solve(&self, budget: &Budget) -> Result<Solved<Vec<IBig>, R>> {
        let size = self.constraints.len();
        budget.spend(4 * size)?;
        let rows = self.constraints.iter().filter(|row| row.terms.len() > 1);
        let cells = rows.count().saturating_mul(self.variables);
        if cells > MAX_TABLEAU {
            return Err(Error::TooLarge);
        }
        let mut keep_going = || budget.spend(4 + size + cells / 64).is_ok();
        match lia::solve(self.variables, &self.constraints, &mut keep_going) {
            Outcome::Model(values) => Ok(Ok(values)),
            Outcome::Conflict(core) => Ok(Err(core.iter().map(|&at| self.reasons[at]).collect())),
            Outcome::Interrupted => Err(budget.spend(0).err().unwrap_or(Error::TimeOut)),
        }
    }
}

/// A value for each variable of a system that no other theory has added to.
pub fn check<R: Copy>(
    system: &System<R>,
    model: &Model,
    mut out: Builder,
) -> Result<Finding<Vec<IBig>>> {
    if system.constraints.is_empty() {
        return Ok(Finding::Holds(Vec::new()));
    }
    let core = match system.solve(out.budget)? {
        Ok(values) => return Ok(Finding::Holds(values)),
        Err(core) => core,
    };
    let mut clause = Vec::new();
    for why in core {
        let other = why.explain(model, &out.graph, &mut clause);
        assert!(other.is_none(), "another theory explains its own reasons");
    }
    out.clause(Rule::Linear, &clause);
    Ok(Finding::Lemmas(out.finish()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::decide::core::Kind;
    use crate::decide::strategy::PROVE;
    use crate::decide::theory::fixture::Fixture;

    #[test]
    fn a_conflict_names_its_bounds_and_equations_and_no_others() {
        let mut search = Fixture::new(&PROVE);
        let [k, m, n, other] = search.unknowns(Some(Kind::Int));
        let idle = search.equals(other, 7);
        let cycle = search.make(|out| {
            let forms = [k, m, n].map(|node| out.linear(node));
            [
                out.below(&forms[0], &forms[1]),
                out.at_most(&forms[1], &forms[2]),
                out.equal(n, k),
            ]
        });
        search.assume(&[&cycle[..], &idle].concat());
        let system = System::<()>::asserted(&search.model, &search.context);
        let rules = search.ask(|model, out| match check(&system, model, out).unwrap() {
            Finding::Lemmas(lemmas) => lemmas,
            Finding::Holds(values) => panic!("{values:?} is no solution"),
        });
        assert_eq!(rules, [Rule::Linear]);
        assert!(!search.allows(&cycle));
        search.assume_numbers(&[&cycle[..2], &idle].concat());
        assert!(search.model.integers.of(k) < search.model.integers.of(n));
    }
}
