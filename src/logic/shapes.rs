//! Which values can meet: places that a constraint compares or copies between are in one class, and so
//! are their members and their parts (as in Steensgaard's points-to analysis, 1996). Nothing is ever
//! ill-typed; a class just gathers all that is known of its places.

use super::{Atom, Class, Formula, Function, Sort, Test, arithmetic};
use crate::budget::Budget;
use crate::error::Result;
use crate::term::{CONS, Term, Var};
use rustc_hash::FxHashMap;

/// The members of an interval count as constants if they are no more.
const MAX_LISTED: usize = 256;

/// What the values of a class may be.
#[derive(Default)]
pub struct Shape {
    /// For sets, the class of their members.
    pub members: Option<usize>,
    /// Lists and compounds: one with zeros for its parts, and the classes of those.
    pub structures: Vec<(Term, Vec<usize>)>,
    pub constants: Vec<Term>,
    /// The most unknowns of it that are written in one set.
    pub listed: usize,
    pub integers: bool,
    pub strings: bool,
    /// Arithmetic could find something other than an integer here.
    pub inexact: bool,
}

#[derive(Default)]
pub struct Shapes {
    /// A shape for the root of each class, and else a class nearer to the root.
    classes: Vec<std::result::Result<Shape, usize>>,
    variables: FxHashMap<Var, usize>,
    /// The variables of each arithmetic constraint, and whether it is inexact as written.
    calculations: Vec<(Vec<usize>, bool)>,
    /// The integers that are written in arithmetic.
    pub numbers: Vec<Term>,
}

impl Shapes {
    pub fn of<'f>(
        formulas: impl IntoIterator<Item = &'f Formula>,
        budget: &Budget,
    ) -> Result<Shapes> {
        let mut shapes = Shapes::default();
        for formula in formulas {
            let before = shapes.classes.len();
            shapes.formula(formula);
            budget.spend(1 + 2 * (shapes.classes.len() - before))?;
        }
        shapes.spread_inexactness(budget)?;
        Ok(shapes)
    }

    pub fn class(&self, var: Var) -> Option<usize> {
        self.variables.get(&var).copied()
    }

    pub fn shape(&self, class: usize) -> &Shape {
        self.classes[self.root(class)]
            .as_ref()
            .expect("a root has a shape")
    }

    /// Whether a float, or an expression that is data, may reach a variable or be compared with it.
    pub fn is_inexact(&self, var: Var) -> bool {
        self.class(var)
            .is_none_or(|class| self.shape(class).inexact)
    }

    /// Whether some arithmetic may meet what is no integer.
    pub fn has_inexact_arithmetic(&self) -> bool {
        let is_inexact = |(classes, written): &(Vec<usize>, bool)| {
            *written || classes.iter().any(|&class| self.shape(class).inexact)
        };
        self.calculations.iter().any(is_inexact)
    }

    fn root(&self, mut class: usize) -> usize {
        while let Err(nearer) = self.classes[class] {
            class = nearer;
        }
        class
    }

    fn shape_mut(&mut self, class: usize) -> &mut Shape {
        let root = self.root(class);
        self.classes[root].as_mut().expect("a root has a shape")
    }

    fn add(&mut self, shape: Shape) -> usize {
        self.classes.push(Ok(shape));
        self.classes.len() - 1
    }

    fn unite(&mut self, a: usize, b: usize) {
        let mut open = vec![[a, b]];
        while let Some(pair) = open.pop() {
            let roots = pair.map(|class| self.root(class));
            let (old, young) = (roots[0].min(roots[1]), roots[0].max(roots[1]));
            pair.into_iter()
                .filter(|class| !roots.contains(class))
                .for_each(|class| self.classes[class] = Err(old));
            if old == young {
                continue;
            }
            let mut from =
                std::mem::replace(&mut self.classes[young], Err(old)).expect("it was a root");
            let into = self.shape_mut(old);
            match (into.members, from.members) {
                (Some(a), Some(b)) => open.push([a, b]),
                (a, b) => into.members = a.or(b),
            }
            for (form, parts) in from.structures {
                match into.structures.iter().find(|(own, _)| *own == form) {
                    Some((_, own)) => open.extend(own.iter().zip(parts).map(|(&a, b)| [a, b])),
                    None => into.structures.push((form, parts)),
                }
            }
            if into.constants.len() < from.constants.len() {
                std::mem::swap(&mut into.constants, &mut from.constants);
            }
            into.constants.append(&mut from.constants);
            into.listed = into.listed.max(from.listed);
            into.integers |= from.integers;
            into.strings |= from.strings;
            into.inexact |= from.inexact;
        }
    }

    fn members(&mut self, set: usize) -> usize {
        self.shape(set).members.unwrap_or_else(|| {
            let members = self.add(Shape::default());
            *self.shape_mut(set).members.insert(members)
        })
    }

    fn parts(&mut self, class: usize, like: &Term) -> Vec<usize> {
        let form = like.with_parts(like.parts().iter().map(|_| Term::Int(0)));
        if let Some((_, parts)) = self
            .shape(class)
            .structures
            .iter()
            .find(|(own, _)| *own == form)
        {
            return parts.clone();
        }
        let parts: Vec<usize> = form
            .parts()
            .iter()
            .map(|_| self.add(Shape::default()))
            .collect();
        self.shape_mut(class).structures.push((form, parts.clone()));
        parts
    }

    fn sides(&mut self, pair: usize) -> [usize; 2] {
        let parts = self.parts(pair, &Term::pair(Term::Int(0), Term::Int(0)));
        [parts[0], parts[1]]
    }

    fn variable(&mut self, var: Var) -> usize {
        self.class(var).unwrap_or_else(|| {
            let class = self.add(Shape::default());
            self.variables.insert(var, class);
            class
        })
    }

    fn term(&mut self, term: &Term) -> usize {
        term.as_var()
            .map(|var| self.variable(var))
            .unwrap_or_else(|| {
                let class = self.add(Shape::default());
                self.place(term, class);
                class
            })
    }

    /// Notes that a term is among the values of a class.
    fn place(&mut self, term: &Term, class: usize) {
        match term {
            Term::Var(var) => {
                let own = self.variable(*var);
                self.unite(own, class);
            }
            Term::Set(set) => {
                let members = self.members(class);
                let (shape, unknowns) = (
                    self.shape_mut(members),
                    set.elements().iter().filter(|element| element.is_var()),
                );
                shape.listed = shape.listed.max(unknowns.count());
                set.elements()
                    .iter()
                    .for_each(|element| self.place(element, members));
                set.tail()
                    .into_iter()
                    .for_each(|tail| self.place(tail, class));
            }
            Term::Interval(limits) => {
                let members = self.members(class);
                let shape = self.shape_mut(members);
                shape.integers = true;
                if term
                    .cardinality()
                    .is_some_and(|count| count <= MAX_LISTED.into())
                {
                    shape
                        .constants
                        .extend_from_slice(term.clone().written_out().elements());
                }
                limits.iter().for_each(|limit| self.place(limit, members));
            }
            Term::Product(factors) => {
                let pairs = self.members(class);
                for (factor, side) in factors.iter().zip(self.sides(pairs)) {
                    let set = self.term(factor);
                    let members = self.members(set);
                    self.unite(members, side);
                }
            }
            // A list of unknown length can equal lists of any other, so nothing is known of their items.
            Term::Compound(cell) if cell.name == CONS => {
                self.parts(class, term);
                cell.args.iter().for_each(|part| self.place(part, class));
                self.shape_mut(class).inexact = true;
            }
            _ if !term.parts().is_empty() => {
                let parts = self.parts(class, term);
                term.parts()
                    .iter()
                    .zip(parts)
                    .for_each(|(part, class)| self.place(part, class));
                self.shape_mut(class).inexact |= arithmetic::is_expression(term);
            }
            _ => {
                let shape = self.shape_mut(class);
                shape.constants.push(term.clone());
                shape.integers |= term.is_integer();
                shape.strings |= matches!(term, Term::Str(_));
                shape.inexact |= arithmetic::holds_inexact(term);
            }
        }
    }

    fn formula(&mut self, formula: &Formula) {
        let mut binder = |var: Var, set: &Term| {
            let (member, set) = (self.variable(var), self.term(set));
            let members = self.members(set);
            self.unite(member, members);
        };
        match formula {
            Formula::True | Formula::False => {}
            Formula::Atom(atom) if atom.op.is_arithmetic() => self.calculation(atom),
            Formula::Atom(atom) => self.constraint(atom),
            Formula::And(parts) | Formula::Or(parts) => {
                parts.iter().for_each(|part| self.formula(part))
            }
            Formula::Exists(some) => some.parts().for_each(|part| self.formula(part)),
            Formula::Forall(all) => {
                binder(all.var, &all.domain);
                self.formula(&all.body);
            }
            Formula::Collect(collect) => {
                binder(collect.var, &collect.set);
                self.formula(&collect.body);
                collect
                    .restricted
                    .iter()
                    .for_each(|restricted| self.formula(restricted));
            }
        }
    }

    fn calculation(&mut self, atom: &Atom) {
        let (mut classes, mut open): (_, Vec<&Term>) = (Vec::new(), atom.args.iter().collect());
        while let Some(term) = open.pop() {
            match term {
                Term::Var(var) => classes.push(self.variable(*var)),
                _ if term.is_integer() => self.numbers.push(term.clone()),
                _ => open.extend(term.parts()),
            }
        }
        classes
            .iter()
            .for_each(|&class| self.shape_mut(class).integers = true);
        self.calculations
            .push((classes, Formula::Atom(atom.clone()).has_inexact()));
    }

    fn constraint(&mut self, atom: &Atom) {
        let args: Vec<usize> = atom.args.iter().map(|arg| self.term(arg)).collect();
        // For a set, its members; and for a relation, also their two sides.
        let mut inner = Vec::new();
        for (&class, sort) in args.iter().zip(atom.op.sorts()) {
            self.shape_mut(class).integers |= *sort == Sort::Int;
            let is_set = matches!(sort, Sort::Set | Sort::Rel);
            let members = if is_set { self.members(class) } else { class };
            let sides = if *sort == Sort::Rel {
                self.sides(members)
            } else {
                [members; 2]
            };
            inner.push((members, sides));
        }
        let last = args.len() - 1;
        let [(a, [x, y]), (b, [u, v]), (c, [s, t])] = [0, last.min(1), last].map(|at| inner[at]);
        let links = match atom.op.class() {
            Class::Comparison(_) | Class::Function(Function::Is) => {
                unreachable!("it is a calculation")
            }
            Class::Test(test) => self.test(test, atom, [a, c]),
            Class::Function(function) => match function {
                Function::Un
                | Function::Inters
                | Function::Diff
                | Function::Sdiff
                | Function::Oplus => vec![[a, b], [a, c]],
                Function::Dom => vec![[x, c]],
                Function::Ran => vec![[y, c]],
                Function::Inv => vec![[x, t], [y, s]],
                Function::Id => vec![[a, s], [a, t]],
                Function::Closure => vec![[x, y], [a, c]],
                Function::Powerset => vec![[args[0], c]],
                Function::Comp => vec![[x, s], [y, u], [v, t]],
                Function::Dres | Function::Dares => vec![[a, u], [b, c]],
                Function::Rres | Function::Rares => vec![[y, b], [a, c]],
                Function::Rimg | Function::ApplyTo => vec![[x, b], [y, c]],
                Function::Size | Function::Sum | Function::Total => {
                    self.shape_mut(y).integers |= function != Function::Size;
                    self.numbers.extend(
                        atom.args[last]
                            .is_integer()
                            .then(|| atom.args[last].clone()),
                    );
                    Vec::new()
                }
                Function::Is => unreachable!("it is a calculation"),
            },
        };
        links.into_iter().for_each(|[a, b]| self.unite(a, b));
    }

    /// The classes that a test compares, given those of its first and last argument or of their members.
    fn test(&mut self, test: Test, atom: &Atom, [a, last]: [usize; 2]) -> Vec<[usize; 2]> {
        match test {
            Test::Eq | Test::Subset | Test::Disj => return vec![[a, last]],
            Test::In => return vec![[a, self.members(last)]],
            Test::Number | Test::Ordered => {
                self.shape_mut(a).integers |= atom.positive;
                self.calculations.push((vec![a], false));
            }
            _ if !atom.positive => {}
            Test::Set => _ = self.members(a),
            Test::Pair => _ = self.sides(a),
            Test::Shaped => _ = self.parts(a, &atom.args[1]),
            Test::Integer => self.shape_mut(a).integers = true,
            Test::IsString => self.shape_mut(a).strings = true,
            Test::Rel | Test::Pfun | Test::IsAtom | Test::Bounded | Test::Label | Test::Call => {}
        }
        Vec::new()
    }

    /// What is compared with something inexact is so too, and so is all within such a value.
    fn spread_inexactness(&mut self, budget: &Budget) -> Result<()> {
        let mut neighbours: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
        let mut open: Vec<usize> = (0..self.classes.len())
            .filter(|&class| {
                self.classes[class]
                    .as_ref()
                    .is_ok_and(|shape| shape.inexact)
            })
            .collect();
        for &(ref classes, inexact) in &self.calculations {
            let roots: Vec<usize> = classes.iter().map(|&class| self.root(class)).collect();
            open.extend(roots.first().filter(|_| inexact));
            for two in roots.windows(2) {
                neighbours.entry(two[0]).or_default().push(two[1]);
                neighbours.entry(two[1]).or_default().push(two[0]);
            }
        }
        let mut seen = vec![false; self.classes.len()];
        while let Some(class) = open.pop().map(|class| self.root(class)) {
            budget.spend(1)?;
            if !std::mem::replace(&mut seen[class], true) {
                let shape = self.shape_mut(class);
                shape.inexact = true;
                open.extend(
                    shape
                        .structures
                        .iter()
                        .flat_map(|(_, parts)| parts)
                        .chain(&shape.members),
                );
                open.extend(neighbours.remove(&class).into_iter().flatten());
            }
        }
        Ok(())
    }
}
