//! Random quantifiers, `let` and intensional sets.

use super::{Generator, member_of, sort_named};
use crate::oracle::tree::{COMPREHENSION, NIL, TRUE, Tree, app, list, set};

impl Generator {
    /// Runs `build` with whatever it declares in scope.
    fn nested(&mut self, build: impl FnOnce(&mut Self) -> Tree) -> Tree {
        let outer = self.scope.len();
        let tree = build(self);
        self.scope.truncate(outer);
        tree
    }

    fn declare(&mut self, sort: char) -> Tree {
        self.next_local += 1;
        let local = sort_named(sort).variable(self.next_local);
        self.scope.extend(local.variables());
        local
    }

    fn member_sort(&mut self) -> char {
        if self.features.integers && self.random.percent(70) {
            'i'
        } else {
            'e'
        }
    }

    /// A control expression and its domain. With `may_test`, it may be more than a tuple.
    fn binder(&mut self, may_test: bool) -> [Tree; 2] {
        let sort = self.member_sort();
        if self.features.relations && self.random.percent(50) {
            let domain = self.term('r', 0);
            let first = self.declare(sort);
            let second = match self.random.below(if may_test { 16 } else { 1 }) {
                1 => first.clone(),
                2 => Tree::Atom("a"),
                3 => set(vec![self.declare('e')], self.declare('s')),
                _ => self.declare(sort),
            };
            return [list([first, second], NIL), domain];
        }
        let domain = self.term(if sort == 'i' { 'n' } else { 's' }, 0);
        let control = match self
            .random
            .below(if self.features.structure { 8 } else { 1 })
        {
            1 => list([self.declare('e')], self.declare('e')),
            2 | 3 => self.declare('s'),
            _ => self.declare(sort),
        };
        [control, domain]
    }

    /// A new local variable, and a constraint that computes it.
    fn definition(&mut self) -> (Tree, Tree) {
        if self.features.integers && self.random.percent(50) {
            let expression = self.expression(1);
            let local = self.declare('i');
            return (local.clone(), app("is", [local, expression]));
        }
        let operator = std::iter::repeat_with(|| self.operator())
            .find(|o| o.functional)
            .unwrap();
        let mut sorts: Vec<char> = operator.arguments.chars().collect();
        let result_sort = sorts.pop().unwrap();
        let mut arguments: Vec<Tree> = sorts.into_iter().map(|sort| self.term(sort, 0)).collect();
        let local = self.declare(result_sort);
        arguments.push(local.clone());
        (local, app(operator.name, arguments))
    }

    /// A new local variable, and a constraint that leaves it finitely many values.
    fn restriction(&mut self) -> (Tree, Tree) {
        if self.random.percent(40) {
            return self.definition();
        }
        let (key, relation, set) = (self.term('e', 0), self.term('r', 0), self.term('s', 0));
        let local = self.declare('e');
        let arguments = match self.features.relations {
            true => [list([key, local.clone()], NIL), relation],
            false => [local.clone(), set],
        };
        (local, app("in", arguments))
    }

    pub(super) fn binding(&mut self, depth: usize) -> Tree {
        let name = *self.random.pick(&[
            "foreach", "foreach", "foreach", "exists", "nforeach", "nexists",
        ]);
        self.nested(|this| match this.random.below(12) {
            0 => {
                let (local, definition) = this.definition();
                app("let", [list([local], NIL), definition, this.formula(depth)])
            }
            1 => {
                let (local, restriction) = this.restriction();
                app(
                    "exists",
                    [local, app("&", [restriction, this.formula(depth)])],
                )
            }
            2 | 3 => {
                let binder = app("in", this.binder(true));
                let (local, definition) = this.definition();
                app(
                    name,
                    [binder, list([local], NIL), this.formula(depth), definition],
                )
            }
            4 | 5 => {
                let binders = [app("in", this.binder(true)), app("in", this.binder(true))];
                app(name, [list(binders, NIL), this.formula(depth)])
            }
            6 if name == "foreach" => app(
                "forall",
                [app("in", this.binder(true)), this.formula(depth)],
            ),
            _ => app(name, [app("in", this.binder(true)), this.formula(depth)]),
        })
    }

    pub(super) fn intensional(&mut self, sort: char) -> Tree {
        self.nested(|this| {
            let [control, domain] = this.binder(false);
            let binder = app("in", [control.clone(), domain]);
            let member = member_of(sort);
            match this.random.below(9) {
                0 | 1 => app(
                    "ris",
                    [binder, NIL, this.constraint(0), this.term(member, 0)],
                ),
                2 | 3 => {
                    let (local, definition) = this.definition();
                    let (filter, pattern) = (this.constraint(0), this.term(member, 0));
                    app(
                        "ris",
                        [binder, list([local], NIL), filter, pattern, definition],
                    )
                }
                4 => {
                    let (local, filter) = this.restriction();
                    app(
                        "ris",
                        [
                            binder,
                            list([local], NIL),
                            filter,
                            this.term(member, 0),
                            TRUE,
                        ],
                    )
                }
                5 if matches!(control, Tree::Var(_)) => app(
                    COMPREHENSION,
                    [control, app("&", [binder, this.constraint(0)])],
                ),
                _ => app("ris", [binder, this.formula(1)]),
            }
        })
    }
}
