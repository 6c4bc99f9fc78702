//! The negation of a body with locals, by the rule of docs/language.md.

use super::evaluate::{Evaluator, Truth, combine};
use super::terms::{Evaluated, is_operation, is_set_functor};
use super::tree::{COMPREHENSION, SET, Tree};
use super::value::operator;

/// A formula, and whether it is stated or denied.
type Signed<'t> = (&'t Tree, bool);

/// The operands of a conjunction, or of a disjunction, once negation is pushed in.
fn operands((formula, positive): Signed, conjunction: bool) -> Vec<Signed> {
    let (is_conjunction, parts) = match formula.parts() {
        ("neg", [inner]) => return operands((inner, !positive), conjunction),
        (name @ ("&" | "or"), [a, b]) => {
            ((name == "&") == positive, [(a, positive), (b, positive)])
        }
        (name @ ("implies" | "nimplies"), [a, b]) => {
            let denied = (name == "nimplies") == positive;
            (denied, [(a, denied), (b, !denied)])
        }
        _ => return vec![(formula, positive)],
    };
    match is_conjunction == conjunction {
        true => parts.map(|part| operands(part, conjunction)).concat(),
        false => vec![(formula, positive)],
    }
}

/// What a constraint or term needs of each argument, in the letters of `Operator`; `d` is a divisor.
fn sorts(name: &str, arguments: &[Tree]) -> String {
    match name {
        SET => "e".repeat(arguments.len() - 1) + "s",
        "with" => "se".into(),
        "cp" => "ss".into(),
        "is" => "ei".into(),
        "div" | "mod" => "id".into(),
        "int" | "+" | "-" | "*" | "<" | "=<" | ">" | ">=" | "=:=" | "=\\=" => "ii".into(),
        "pfun" => "ri".into(),
        "in" | "nin" => "ee".into(),
        "smin" | "smax" => "se".into(),
        _ => operator(name).map_or("e".repeat(arguments.len()), |(known, _)| {
            known.arguments.into()
        }),
    }
}

fn mentions(tree: &Tree, locals: &[usize]) -> bool {
    tree.find_variable(&|x| locals.contains(&x)).is_some()
}

impl Evaluator {
    /// The truth of the negation of "some `locals` satisfy all `parts`". The locals have no values.
    pub fn none(&mut self, locals: &[usize], parts: &[Signed]) -> Truth {
        let conjuncts = parts.iter().flat_map(|&part| operands(part, true));
        let (open, closed): (Vec<_>, Vec<_>) = conjuncts.partition(|(f, _)| mentions(f, locals));
        let mut ways: Vec<_> = closed
            .iter()
            .map(|&(f, sign)| self.truth(f, !sign))
            .collect();
        match open[..] {
            [] => {}
            [only] if operands(only, false).len() > 1 => {
                let cases = operands(only, false).into_iter();
                ways.push(combine(true, cases.map(|case| self.none(locals, &[case]))));
            }
            _ => {
                let is_match = |&(formula, positive): &Signed| match formula.parts() {
                    ("=", sides) => positive && sides.iter().any(|side| !mentions(side, locals)),
                    ("in", [_, set]) => positive && !mentions(set, locals),
                    _ => false,
                };
                let matches: Vec<_> = open.iter().copied().filter(is_match).collect();
                ways.extend([&open, &matches].map(|parts| self.unsatisfied(locals, parts)));
            }
        }
        combine(false, ways)
    }

    /// Do no values satisfy the parts, although they have the sorts that they need?
    fn unsatisfied(&mut self, locals: &[usize], parts: &[Signed]) -> Truth {
        let denied = |&(formula, positive): &Signed| match positive {
            true => formula.clone(),
            false => Tree::App("neg", vec![formula.clone()]),
        };
        let body: Vec<Tree> = parts.iter().map(denied).collect();
        let body: Vec<&Tree> = body.iter().collect();
        let fails = match self.some(locals, &body, &mut |_| Truth::True) {
            Truth::Unknown => Truth::Unknown,
            holds => Truth::from(holds == Truth::False),
        };
        fails.min(self.sorted(parts, locals))
    }

    /// Do the terms with no local have the sorts that the parts need?
    fn sorted(&mut self, parts: &[Signed], locals: &[usize]) -> Truth {
        let conjuncts = parts.iter().flat_map(|&part| operands(part, true));
        let each = conjuncts.map(|part| match operands(part, false)[..] {
            [only] => self.part_sorted(only, locals),
            ref cases => combine(
                false,
                cases.iter().map(|&case| self.sorted(&[case], locals)),
            ),
        });
        combine(true, each)
    }

    fn part_sorted(&mut self, (formula, positive): Signed, locals: &[usize]) -> Truth {
        let with = |bound: &Tree| [locals, &bound.variables()].concat();
        match formula.parts() {
            ("let", [bound, definitions, body]) => {
                self.sorted(&[(definitions, true), (body, positive)], &with(bound))
            }
            ("foreach" | "forall" | "nforeach" | "exists" | "nexists", [bound, body, ..]) => {
                match bound.one_or_many()[0].parts() {
                    ("in", [_, domain]) => self.term_sorted('s', domain, locals),
                    _ if positive => self.sorted(&[(body, true)], &with(bound)),
                    _ => Truth::True,
                }
            }
            (name, arguments) => self.arguments_sorted(name, arguments, locals),
        }
    }

    fn arguments_sorted(&mut self, name: &str, arguments: &[Tree], locals: &[usize]) -> Truth {
        let sorts = match (name, arguments) {
            ("is", [_, right]) if self.lists(right) => "ee".into(),
            _ => sorts(name, arguments),
        };
        let each = sorts.chars().zip(arguments);
        combine(
            true,
            each.map(|(sort, term)| self.term_sorted(sort, term, locals)),
        )
    }

    fn term_sorted(&mut self, sort: char, term: &Tree, locals: &[usize]) -> Truth {
        let (name, arguments) = term.parts();
        let inside = match (name, arguments) {
            (COMPREHENSION, _) => Truth::True,
            ("ris", [binder, ..]) => self.term_sorted('s', &binder.parts().1[1], locals),
            _ if is_operation(name) && !matches!(sort, 'i' | 'd') => Truth::True,
            _ => self.arguments_sorted(name, arguments, locals),
        };
        let fits: Evaluated<bool> = match sort {
            _ if mentions(term, locals) => Ok(true),
            's' | 'r' | 'n' if !is_set_functor(name) => self.members(term).map(|_| true),
            'i' | 'd' => self.number(term).map(|value| sort == 'i' || value != 0),
            _ => Ok(true),
        };
        inside.min(fits.map_or_else(|truth| truth, Truth::from))
    }
}
