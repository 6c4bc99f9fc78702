//! Random formulas. Each goal draws on a few features and a few variables, so that its parts interact.

mod binders;
mod terms;

use super::random::Random;
use super::tree::{SORTS, Sort, Tree, app};
use super::value::{AGGREGATES, ON_KINDS, ON_RELATIONS, ON_SETS, Operator, SIZE};

struct Features {
    relations: bool,
    integers: bool,
    sizes: bool,
    aggregates: bool,
    non_linear: bool,
    /// Constants beyond what the solver would handle member by member.
    large: bool,
    connectives: bool,
    quantifiers: bool,
    intensional: bool,
    /// Nested sets, lists and compound terms.
    structure: bool,
    /// The chance, in percent, that an argument ignores the sort that is expected.
    mixing: usize,
}

pub struct Generator {
    random: Random,
    features: Features,
    /// The goal's variables, then those of the enclosing binders.
    scope: Vec<usize>,
    goal_variables: usize,
    next_local: usize,
    last_variable: Option<usize>,
}

impl Generator {
    pub fn new(mut random: Random) -> Self {
        let integers = random.percent(40);
        let features = Features {
            relations: random.percent(45),
            integers,
            sizes: random.percent(if integers { 55 } else { 10 }),
            aggregates: integers && random.percent(20),
            non_linear: random.percent(15),
            large: random.percent(10),
            connectives: random.percent(45),
            quantifiers: random.percent(30),
            intensional: random.percent(15),
            structure: random.percent(30),
            mixing: *random.pick(&[0, 0, 0, 4, 15]),
        };
        let mut scope = Vec::new();
        let used = [true, integers || features.sizes, true, features.relations];
        for (sort, _) in SORTS.into_iter().zip(used).filter(|(_, used)| *used) {
            let count = *random.pick(&[1, 2, 2, 3, 3, 4]);
            scope.extend((0..count).flat_map(|number| sort.variable(number).variables()));
        }
        Self {
            random,
            features,
            goal_variables: scope.len(),
            scope,
            next_local: 4,
            last_variable: None,
        }
    }

    pub fn conjunct(&mut self) -> Tree {
        self.formula(2)
    }

    fn formula(&mut self, depth: usize) -> Tree {
        let Some(inner) = depth.checked_sub(1) else {
            return self.constraint(0);
        };
        if self.features.quantifiers && self.random.percent(20 * depth) {
            return self.binding(inner);
        }
        if !(self.features.connectives && self.random.percent(20 * depth)) {
            return self.constraint(inner);
        }
        match *self.random.pick(&[
            "neg", "neg", "neg", "or", "or", "or", "&", "implies", "nimplies",
        ]) {
            "neg" => app("neg", [self.formula(inner)]),
            name => app(name, [self.formula(inner), self.formula(inner)]),
        }
    }

    fn operator(&mut self) -> &'static Operator {
        let features = &self.features;
        let groups = [
            (ON_SETS, 10),
            (&ON_SETS[..2], 4),
            (ON_KINDS, 1),
            (ON_RELATIONS, 18 * usize::from(features.relations)),
            (&[SIZE], 8 * usize::from(features.sizes)),
            (AGGREGATES, 8 * usize::from(features.aggregates)),
        ];
        let weighted: Vec<_> = groups
            .into_iter()
            .flat_map(|(group, weight)| vec![group; weight])
            .collect();
        let group = *self.random.pick(&weighted);
        self.random.pick(group)
    }

    fn constraint(&mut self, depth: usize) -> Tree {
        if self.features.integers && self.random.percent(35) {
            return match *self
                .random
                .pick(&["is", "=<", "<", ">=", ">", "=:=", "=\\="])
            {
                "is" => app("is", [self.term('i', 0), self.expression(2)]),
                name => app(name, [self.expression(2), self.expression(1)]),
            };
        }
        if self.features.relations && self.random.percent(1) {
            return app(
                "pfun",
                [
                    self.term('r', depth),
                    Tree::Int(self.random.below(3) as i128),
                ],
            );
        }
        if depth > 0 && self.features.intensional && self.random.percent(3) {
            return app("is", [self.term('s', 0), self.intensional('s')]);
        }
        let operator = self.operator();
        let sorts = self.argument_sorts(operator);
        let mut arguments: Vec<Tree> = sorts.chars().map(|sort| self.term(sort, depth)).collect();
        if matches!(operator.name, "size" | "sum") && self.random.percent(15) {
            arguments[1] = self.expression(1);
        }
        match (self.random.percent(35), operator.negation) {
            (true, Some(negation)) => app(negation, arguments),
            (true, None) => app("neg", [app(operator.name, arguments)]),
            (false, _) => app(operator.name, arguments),
        }
    }

    /// Operators on sets apply to relations too, and equality to everything.
    fn argument_sorts(&mut self, operator: &Operator) -> String {
        let on_sets = ON_SETS.iter().any(|other| other.name == operator.name);
        if on_sets && self.features.relations && self.random.percent(45) {
            let equal = if operator.name == "=" { "r" } else { "p" };
            operator.arguments.replace('s', "r").replace('e', equal)
        } else if operator.name == "=" && self.random.percent(60) {
            "ss".into()
        } else {
            operator.arguments.into()
        }
    }
}

fn sort_named(letter: char) -> Sort {
    match letter {
        'i' => Sort::Integer,
        's' | 'n' => Sort::Set,
        'r' => Sort::Relation,
        _ => Sort::Element,
    }
}

fn member_of(sort: char) -> char {
    match sort {
        'r' => 'p',
        'n' => 'i',
        _ => 'e',
    }
}
