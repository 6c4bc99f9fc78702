//! Writing out the value of a class.

use crate::decide::core::{Constructor, Context, Kind, Node, Shape};
use crate::decide::model::{Model, Segment, segments};
use crate::error::{Error, Result};
use crate::term::{CONS, MAX_DEPTH, MAX_MEMBERS, Term};
use dashu_int::IBig;
use rustc_hash::FxHashSet;
use smol_str::{SmolStr, format_smolstr};

pub struct Writer<'w> {
    pub context: &'w Context<'w>,
    pub model: &'w Model,
    /// How many more anonymous members may be written out.
    pub room: usize,
    /// By root.
    values: Vec<Option<Term>>,
    regions: Vec<Option<Vec<Term>>>,
    /// The integers in use, once an anonymous one is needed.
    taken: FxHashSet<IBig>,
    names: usize,
}

impl<'w> Writer<'w> {
    pub fn new(context: &'w Context<'w>, model: &'w Model) -> Self {
        Writer {
            context,
            model,
            room: MAX_MEMBERS,
            values: vec![None; model.classes.count()],
            regions: vec![None; model.counts.regions.len()],
            taken: FxHashSet::default(),
            names: 0,
        }
    }

    /// A constant `n0`, `n1`, … that the problem does not use.
    pub fn new_constant(&mut self, make: fn(SmolStr) -> Term) -> Term {
        loop {
            let term = make(format_smolstr!("n{}", self.names));
            self.names += 1;
            if (self.context.graph.find(Shape::Constant(term.clone()), &[])).is_none() {
                return term;
            }
        }
    }

    pub fn value(&mut self, node: Node) -> Result<Term> {
        self.nested(node, 0)
    }

    fn nested(&mut self, node: Node, depth: usize) -> Result<Term> {
        let (graph, classes) = (&self.context.graph, &self.model.classes);
        let root = classes.root(node);
        if let Some(known) = &self.values[root.index()] {
            return Ok(known.clone());
        } else if depth > MAX_DEPTH {
            return Err(Error::TooDeep);
        }
        let class = classes.of(root);
        let no_atom = |other| graph[other].maybe_no_atom && classes.root(other) == root;
        let value = match (classes.kind(root), class.value) {
            (Some(Kind::Int), _) => Term::integer(self.model.integers.of(root)),
            (Some(Kind::Set), _) => self.set(node, class.container, depth)?,
            (_, Some(known)) => match &graph[known].shape {
                Shape::Constant(term) => term.clone(),
                _ => self.built(known, depth)?,
            },
            (Some(Kind::Str), _) => self.new_constant(Term::Str),
            (None, _) if classes.nodes().any(no_atom) => {
                Term::app("n", [self.new_constant(Term::Atom)])
            }
            _ => self.new_constant(Term::Atom),
        };
        self.values[root.index()] = Some(value.clone());
        Ok(value)
    }

    fn built(&mut self, mut node: Node, depth: usize) -> Result<Term> {
        let (graph, classes) = (&self.context.graph, &self.model.classes);
        let (mut heads, mut tail) = (Vec::new(), None);
        while graph[node].shape == Shape::Built(Constructor::Cons) && tail.is_none() {
            heads.push(self.nested(graph[node].args[0], depth + 1)?);
            let rest = graph[node].args[1];
            match classes.of(rest).value.filter(|&next| graph.is_built(next)) {
                Some(next) => node = next,
                None => tail = Some(self.nested(rest, depth + 1)?),
            }
        }
        if tail.is_none() {
            let parts = (graph[node].args.iter()).map(|&part| self.nested(part, depth + 1));
            let parts = parts.collect::<Result<Vec<_>>>()?;
            let Shape::Built(Constructor::Functor(id)) = graph[node].shape else {
                return Ok(Term::list(heads.into_iter().chain(parts)));
            };
            tail = Some(Term::app(&graph.functors()[id as usize].0, parts));
        }
        if depth + heads.len() > MAX_DEPTH {
            return Err(Error::TooDeep);
        }
        let cons = |rest, head| Term::app(CONS, [head, rest]);
        Ok((heads.into_iter().rev()).fold(tail.unwrap_or_else(|| Term::list([])), cons))
    }

    fn set(&mut self, node: Node, container: Option<Node>, depth: usize) -> Result<Term> {
        let (graph, model) = (&self.context.graph, self.model);
        let Some(set) = container else {
            return Ok(Term::empty());
        };
        if graph.is_interval(node) {
            let limits = graph[node].args.iter();
            let limits = limits.map(|&limit| Term::integer(model.integers.of(limit)));
            return Ok(Term::app("int", limits).written_out());
        }
        let members = (model.members.elements(set)).map(|element| self.nested(element, depth + 1));
        let mut members = members.collect::<Result<Vec<_>>>()?;
        for region in model.counts.within(graph, set) {
            if self.regions[region].is_none() {
                self.regions[region] = Some(self.anonymous(region)?);
            }
            members.extend(self.regions[region].iter().flatten().cloned());
        }
        self.context.budget.spend(members.len())?;
        Ok(Term::set(members))
    }

    fn anonymous(&mut self, region: usize) -> Result<Vec<Term>> {
        let (context, model) = (self.context, self.model);
        let region = &model.counts.regions[region];
        let count = usize::try_from(&region.count).ok();
        let count = count
            .filter(|&count| count <= self.room)
            .ok_or(Error::TooLarge)?;
        self.room -= count;
        let inside = region.intervals(&context.graph);
        if inside.is_empty() {
            let constant = |_| (context.budget.spend(2)).map(|()| self.new_constant(Term::Atom));
            return (0..count).map(constant).collect();
        }
        if self.taken.is_empty() {
            self.taken = model.named_integers(&context.graph);
        }
        let segments = segments(context, &model.integers).into_iter();
        let fitting = segments.filter(|segment| segment.inside == inside);
        let values = fitting.flat_map(|Segment { start, end, .. }| {
            ((0_u64..).map(move |step| &start + step)).take_while(move |value| *value < end)
        });
        let free = values.filter(|value| self.taken.insert(value.clone()));
        (free.take(count))
            .map(|value| context.budget.spend(4).map(|()| Term::integer(value)))
            .collect()
    }
}
