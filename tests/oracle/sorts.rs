//! Finds arguments of the wrong sort, where the negation of a body with locals is left unspecified.

use super::evaluate::{Evaluator, Truth};
use super::terms::is_set_functor;
use super::tree::{CONS, SET, Tree};
use super::value::operator;

/// What a constraint, term or expression needs of each argument, in the letters of `Operator`.
fn needs(name: &str, arity: usize) -> String {
    match name {
        SET => "e".repeat(arity - 1) + "s",
        "with" => "se".into(),
        "cp" => "ss".into(),
        "is" => "ei".into(),
        "int" | "+" | "-" | "*" | "div" | "mod" | "<" | "=<" | ">" | ">=" | "=:=" | "=\\=" => {
            "ii".into()
        }
        "pfun" => "ri".into(),
        _ => operator(name)
            .map_or("", |(operator, _)| operator.arguments)
            .into(),
    }
}

impl Evaluator {
    /// Is any argument within `tree` ill-sorted already, whatever the variables without values are?
    /// A divisor that may be zero counts too.
    pub fn has_ill_sorted_argument(&mut self, tree: &Tree) -> bool {
        let (name, arguments) = tree.parts();
        let wrong = |(sort, argument): (char, &Tree)| match sort {
            's' | 'r' | 'n' | 'i' if matches!(argument.parts().0, CONS | "f" | "g") => true,
            'i' => is_set_functor(argument.parts().0) || self.number(argument) == Err(Truth::False),
            's' | 'r' => self.members(argument) == Err(Truth::False),
            'n' => self
                .value(argument)
                .is_ok_and(|set| set.integers().is_none()),
            _ => false,
        };
        needs(name, arguments.len())
            .chars()
            .zip(arguments)
            .any(wrong)
            || matches!(name, "div" | "mod")
                && arguments
                    .last()
                    .is_some_and(|divisor| self.number(divisor).unwrap_or(0) == 0)
            || arguments
                .iter()
                .any(|argument| self.has_ill_sorted_argument(argument))
    }
}
