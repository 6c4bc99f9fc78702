//! Random small values for the unknowns that nothing constrains. One model draws on very few
//! elements, so that its sets overlap and its terms often turn out equal.

use setlog_rs::decide::proof::{Context, Kind, Node, Shape};
use setlog_rs::term::Term;

use crate::oracle::random::Random;
use crate::world::{built, fits};

pub struct Values {
    elements: Vec<Term>,
    /// The chance, in percent, that a set which need not be a relation holds pairs.
    relations: usize,
    earlier: Vec<Term>,
}

impl Values {
    pub fn new(context: &Context, random: &mut Random) -> Values {
        let graph = &context.graph;
        let mut elements: Vec<Term> = (0..4).map(Term::Int).collect();
        if context.bounds.is_empty() || random.percent(30) {
            elements.extend([Term::atom("a"), Term::atom("b"), Term::Int(-1)]);
            elements.extend(graph.nodes().filter_map(|node| match &graph[node].shape {
                Shape::Constant(term) => Some(term.clone()),
                _ => None,
            }));
        }
        random.shuffle(&mut elements);
        elements.truncate(2 + random.below(3));
        Values {
            elements,
            relations: *random.pick(&[0, 0, 30, 90]),
            earlier: Vec::new(),
        }
    }

    pub fn draw(&mut self, context: &Context, node: Node, random: &mut Random) -> Term {
        let (graph, data) = (&context.graph, &context.graph[node]);
        let asked = context.kind_atoms.iter().filter(|atom| atom.node == node);
        let mut kinds: Vec<Option<Kind>> = asked.map(|atom| Some(atom.kind)).collect();
        kinds.extend([data.container.then_some(Kind::Set); 4]);
        kinds.extend(
            data.numeric
                .then_some([Some(Kind::Int); 8])
                .into_iter()
                .flatten(),
        );
        kinds.push(None);
        let value = loop {
            let value = match data.kind.or(*random.pick(&kinds)) {
                _ if !self.earlier.is_empty() && random.percent(15) => {
                    random.pick(&self.earlier).clone()
                }
                Some(Kind::Set) => self.set(data.relation, random),
                Some(Kind::Int) if random.percent(70) => Term::Int(random.below(8) as i64 - 2),
                Some(Kind::Built(constructor)) => {
                    let parts = (0..graph.arity(constructor)).map(|_| self.element(random));
                    built(graph, constructor, parts.collect())
                }
                Some(Kind::Str) => Term::Str("a".into()),
                _ if random.percent(self.relations / 2) => self.pair(random),
                _ => self.element(random),
            };
            if fits(graph, node, &value) {
                break value;
            }
        };
        self.earlier.push(value.clone());
        value
    }

    fn element(&self, random: &mut Random) -> Term {
        match random.percent(6) && !self.earlier.is_empty() {
            true => random.pick(&self.earlier).clone(),
            false => random.pick(&self.elements).clone(),
        }
    }

    fn pair(&self, random: &mut Random) -> Term {
        Term::pair(self.element(random), self.element(random))
    }

    fn set(&self, relation: bool, random: &mut Random) -> Term {
        let pairs = relation || random.percent(self.relations);
        let members =
            (0..random.below(6)).map(|_| match pairs && (relation || random.percent(90)) {
                true => self.pair(random),
                false => self.element(random),
            });
        Term::set(members.collect())
    }
}
