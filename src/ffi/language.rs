//! The foreign predicates through which the front end learns the language from the core.

use super::host::{Ref, Session};
use super::options;
use super::predicate::{Predicate, semidet};
use super::read::Reader;
use super::write::Writer;
use crate::budget::Budget;
use crate::error::Result;
use crate::logic::{self, Counts, Derived, Form, Formula, Op, Sort, arithmetic};
use crate::term::{MAX_DEPTH, Term as Value};

pub const PREDICATES: &[Predicate] = &[
    semidet!("$tables", tables),
    semidet!("nesting_limit", nesting_limit),
    semidet!("$lower", lower),
    semidet!("$disequations", disequations),
];

fn truth(holds: bool) -> Value {
    Value::atom(if holds { "true" } else { "false" })
}

/// `constraint(Name, Plain, Sorts, Role)` for the names that state and deny an operator.
fn constraint_facts(
    [plain, negated]: [&'static str; 2],
    sorts: &[Sort],
    role: Value,
) -> impl Iterator<Item = Value> + use<> {
    let sort_name = |sort: &Sort| Value::atom(&format!("{sort:?}").to_lowercase());
    let sorts = Value::list(sorts.iter().map(sort_name));
    let named = [(plain, role), (negated, Value::atom("test"))].into_iter();
    named
        .filter(|(name, _)| !name.is_empty())
        .map(move |(name, role)| {
            let args = [Value::atom(name), Value::atom(plain), sorts.clone(), role];
            Value::app("constraint", args)
        })
}

fn role(result: Option<usize>, total: bool) -> Value {
    let kind = if total { "total" } else { "partial" };
    result.map_or(Value::atom("test"), |at| {
        Value::app(kind, [(at + 1).into()])
    })
}

fn form_fact(&(name, arity, form): &(&str, usize, Form)) -> Value {
    let meaning = match form {
        Form::Truth(holds) => Value::app("truth", [truth(holds)]),
        Form::Junction { conjunction } => Value::atom(if conjunction { "and" } else { "or" }),
        Form::Implication { positive } => Value::app("implication", [truth(positive)]),
        Form::Quantifier {
            universal,
            positive,
        } => {
            let extent = Value::atom(if universal { "all" } else { "some" });
            Value::app("quantifier", [extent, truth(positive)])
        }
        other => Value::atom(&format!("{other:?}").to_lowercase()),
    };
    Value::app("form", [Value::atom(name), arity.into(), meaning])
}

/// The facts that `prolog/setlog/syntax/vocabulary.pl` documents.
fn facts() -> Vec<Value> {
    let primitive = Op::ALL.iter().flat_map(|op| {
        let names = [true, false].map(|positive| op.name(positive));
        constraint_facts(names, op.sorts(), role(op.result(), op.is_total()))
    });
    let derived = Derived::ALL.iter().flat_map(|op| {
        let names = [true, false].map(|positive| op.name(positive));
        constraint_facts(names, op.sorts(), role(op.result(), false))
    });
    let evaluable =
        |(name, arity): (&str, usize)| Value::app("evaluable", [Value::atom(name), arity.into()]);
    let forms = Form::ALL.iter().map(form_fact);
    let functions = arithmetic::functions().map(evaluable);
    primitive
        .chain(derived)
        .chain(forms)
        .chain(functions)
        .chain(arithmetic::DIVISIONS.map(|name| Value::app("division", [Value::atom(name)])))
        .collect()
}

fn disequation_kind(counts: &Counts, constraint: &Value) -> Value {
    Value::atom(match constraint.as_callable() {
        Some(("neq", [a, b])) if counts.compares_values(a, b) => "values",
        Some(("neq", [a, b])) if counts.is_idle(a, b) => "idle",
        _ => "terms",
    })
}

fn tables([list]: [Ref; 1], session: &Session) -> Result<bool> {
    Writer::new(&Budget::new(session, None)).unify_list(list, &facts())
}

fn nesting_limit([levels]: [Ref; 1], session: &Session) -> Result<bool> {
    Writer::new(&Budget::new(session, None)).unify(levels, &MAX_DEPTH.into())
}

fn lower([goal, vars, config, plan]: [Ref; 4], session: &Session) -> Result<bool> {
    let (budget, dialect) = (Budget::new(session, None), options::config(config)?.dialect);
    let mut reader = Reader::with_variables(vars, &budget)?;
    let lowered = logic::lower(&reader.goal(goal)?, reader.variables(), dialect, &budget)?;
    Writer::with_variables(vars, &budget)?.unify(plan, &lowered)
}

fn disequations([constraints, vars, kinds]: [Ref; 3], session: &Session) -> Result<bool> {
    let budget = Budget::new(session, None);
    let all = Reader::with_variables(vars, &budget)?.term(constraints)?;
    let counts = Counts::new(&all, &Formula::True);
    let kind = |each| disequation_kind(&counts, each);
    Writer::new(&budget).unify_list(kinds, &all.parts().iter().map(kind).collect::<Vec<_>>())
}
