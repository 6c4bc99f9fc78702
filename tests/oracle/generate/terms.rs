//! Random terms and integer expressions.

use super::{Generator, member_of, sort_named};
use crate::oracle::parse::parse;
use crate::oracle::tree::{EMPTY, NIL, Sort, Tree, app, list, set};

impl Generator {
    /// A variable of this sort, most often a bound one where there is any.
    fn variable(&mut self, sort: Sort) -> Option<Tree> {
        let of_sort = |variables: &[usize]| -> Vec<usize> {
            variables
                .iter()
                .copied()
                .filter(|&x| Sort::of(x) == sort)
                .collect()
        };
        let (all, bound) = (
            of_sort(&self.scope),
            of_sort(&self.scope[self.goal_variables..]),
        );
        let mut choices = if !bound.is_empty() && self.random.percent(55) {
            bound
        } else {
            all
        };
        // The same variable twice running mostly makes a trivial constraint.
        if choices.len() > 1 && self.random.percent(85) {
            choices.retain(|&x| Some(x) != self.last_variable);
        }
        self.last_variable = (!choices.is_empty()).then(|| *self.random.pick(&choices));
        self.last_variable.map(Tree::Var)
    }

    fn constant(&mut self) -> Tree {
        match self.random.below(60) {
            1..20 if self.features.large => Tree::Int(*self.random.pick(&[5, 9, 20, 21, 70, 150])),
            0 => Tree::Int(
                *self
                    .random
                    .pick(&[7, 100, 1_000_000_007, 1 << 63, -(1 << 63)]),
            ),
            _ => Tree::Int(*self.random.pick(&[0, 0, 1, 1, 1, 2, 2, 3, 4, -1, -2])),
        }
    }

    pub(super) fn expression(&mut self, depth: usize) -> Tree {
        if depth == 0 || self.random.percent(45) {
            let sort = if self.random.percent(self.features.mixing) {
                Sort::Element
            } else {
                Sort::Integer
            };
            return self
                .variable(sort)
                .filter(|_| self.random.percent(70))
                .unwrap_or_else(|| self.constant());
        }
        let name = *self
            .random
            .pick(&["+", "+", "+", "-", "-", "*", "*", "div", "mod"]);
        let right = match name {
            "+" | "-" => self.expression(depth - 1),
            _ if self.features.non_linear => self.expression(0),
            _ => Tree::Int(*self.random.pick(&[2, 2, 3, 5, -1, -2])),
        };
        app(name, [self.expression(depth - 1), right])
    }

    /// A term of a sort named as in [`Operator::arguments`]; with `depth` it may be intensional.
    pub(super) fn term(&mut self, sort: char, depth: usize) -> Tree {
        if self.random.percent(self.features.mixing) {
            let other = *self.random.pick(&['e', 'i', 's', 'r', 'p']);
            return self.term(other, 0);
        }
        let variable = self.variable(sort_named(sort));
        match (sort, variable) {
            ('e', _) if self.features.integers && self.random.percent(55) => self.term('i', 0),
            ('e', _) if self.features.structure && self.random.percent(30) => self.structure(),
            ('p', _) if self.random.percent(88) => {
                list([self.term('e', 0), self.term('e', 0)], NIL)
            }
            ('s' | 'n' | 'r', _)
                if depth > 0 && self.features.intensional && self.random.percent(25) =>
            {
                self.intensional(sort)
            }
            (_, Some(variable)) if self.random.percent(66) => variable,
            ('e' | 'p', _) => self
                .random
                .pick(&[
                    Tree::Atom("a"),
                    Tree::Atom("a"),
                    Tree::Atom("b"),
                    Tree::Int(1),
                ])
                .clone(),
            ('i', _) => self.constant(),
            _ => self.set_term(sort),
        }
    }

    fn structure(&mut self) -> Tree {
        // Equal sets under different spellings.
        const SPELLINGS: [&str; 6] = [
            "int(1,2)",
            "{2,1}",
            "cp({a},{b})",
            "{[a,b]}",
            "int(2,1)",
            "{}",
        ];
        match self.random.below(14) {
            10.. => parse(self.random.pick::<&str>(&SPELLINGS)),
            0 => app("f", [self.term('e', 0)]),
            1 => app("g", [self.term('e', 0), self.term('s', 0)]),
            2 => list(
                [self.term('e', 0)],
                self.variable(Sort::Element).unwrap_or(NIL),
            ),
            3 => self
                .random
                .pick(&[NIL, Tree::Text("a"), list([Tree::Atom("a")], NIL)])
                .clone(),
            4 => self.term('p', 0),
            _ => self.term('s', 0),
        }
    }

    fn set_term(&mut self, sort: char) -> Tree {
        let member = member_of(sort);
        match self.random.below(12) {
            0 | 1 => EMPTY,
            2 | 3 if sort == 'r' => app("cp", [self.term('s', 0), self.term('s', 0)]),
            2..=4 if sort != 'r' && self.features.integers => {
                let depth = usize::from(self.random.percent(20));
                let mut limit = || self.expression(depth);
                app("int", [limit(), limit()])
            }
            5 if self.random.percent(20) => app("with", [self.tail(sort), self.term(member, 0)]),
            _ => {
                let count = *self.random.pick(&[1, 1, 1, 2, 2, 3]);
                let members = (0..count).map(|_| self.term(member, 0)).collect();
                let tail = if self.random.percent(40) {
                    self.tail(sort)
                } else {
                    EMPTY
                };
                set(members, tail)
            }
        }
    }

    fn tail(&mut self, sort: char) -> Tree {
        let sort = if self.random.percent(self.features.mixing) {
            'e'
        } else {
            sort
        };
        let variable = self
            .variable(sort_named(sort))
            .filter(|_| self.random.percent(90));
        variable.unwrap_or_else(|| self.set_term(sort))
    }
}
