//! Exports the ground instances behind a refutation as SMT-LIB, for another solver to confirm.
//!
//! Membership is an uninterpreted predicate over a datatype of values. The lemmas of equality and
//! linear arithmetic are left out, so the other solver has to find those by itself. The instances of
//! the rules, and the lemmas of counting and of foundation, are its axioms, and each is named after
//! its rule, so that an unsatisfiable core tells which rules a proof needs.

use crate::decide::core::{Basis, Constructor, Context, Graph, Kind, Lit, Node, Shape, Terms};
use dashu_int::IBig;
use std::collections::BTreeSet;

fn integer(value: &IBig) -> String {
    if *value < IBig::ZERO {
        format!("(- {})", -value)
    } else {
        value.to_string()
    }
}

fn literal(lit: Lit) -> String {
    let name = format!("p{}", lit.variable());
    if lit.is_positive() {
        name
    } else {
        format!("(not {name})")
    }
}

fn sum(terms: &Terms, constant: &IBig) -> String {
    let products = terms
        .iter()
        .map(|(node, factor)| format!(" (* {} (number t{}))", integer(factor), node.0));
    format!(
        "(+ 0 {}{})",
        integer(constant),
        products.collect::<String>()
    )
}

fn constructor_name(constructor: Constructor) -> String {
    match constructor {
        Constructor::Functor(id) => format!("Functor{id}"),
        other => format!("{other:?}"),
    }
}

fn has_kind(node: Node, kind: Kind) -> String {
    let name = match kind {
        Kind::Built(constructor) => constructor_name(constructor),
        other => format!("Is{other:?}"),
    };
    format!("((_ is {name}) t{})", node.0)
}

fn datatype(graph: &Graph) -> String {
    let lists = [
        (Constructor::Pair, 2),
        (Constructor::Single, 1),
        (Constructor::Cons, 2),
    ];
    let functors = (0..)
        .zip(graph.functors())
        .map(|(id, (_, arity))| (Constructor::Functor(id), *arity));
    let built = lists
        .into_iter()
        .chain(functors)
        .map(|(constructor, arity)| {
            let name = constructor_name(constructor);
            let fields: String = (0..arity)
                .map(|at| format!(" ({name}_{at} Value)"))
                .collect();
            format!(" ({name}{fields})")
        });
    let simple =
        ["Int", "Set", "Atom", "Str", "Other"].map(|kind| format!(" (Is{kind} (id{kind} Int))"));
    format!(
        "(declare-datatypes ((Value 0)) (({}{})))",
        simple.concat(),
        built.collect::<String>()
    )
}

/// The term of a node, with the declarations it needs. Constants are numbered: no text of the user's is copied.
fn definition(graph: &Graph, node: Node, declarations: &mut BTreeSet<String>) -> Option<String> {
    let data = &graph[node];
    let args: String = data.args.iter().map(|arg| format!(" t{}", arg.0)).collect();
    let mut function = |name: String| {
        let name = format!("{}{}", name.replace(['(', ')'], "_"), data.args.len());
        declarations.insert(format!(
            "(declare-fun {name} ({}) Int)",
            "Value ".repeat(data.args.len())
        ));
        if args.is_empty() {
            name
        } else {
            format!("({name}{args})")
        }
    };
    Some(match &data.shape {
        Shape::Free => return None,
        Shape::Constant(_) => format!("(Is{:?} {})", data.kind?, node.0),
        Shape::Number(linear) => format!("(IsInt {})", sum(&linear.terms, &linear.constant)),
        Shape::Built(constructor) if args.is_empty() => constructor_name(*constructor),
        Shape::Built(constructor) => format!("({}{args})", constructor_name(*constructor)),
        Shape::Set(op) => format!("(IsSet {})", function(format!("{op:?}"))),
        Shape::Int(op) => format!("(IsInt {})", function(format!("{op:?}"))),
    })
}

pub fn script(context: &Context) -> String {
    let graph = &context.graph;
    let (mut declarations, mut facts) = (BTreeSet::new(), Vec::new());
    let mut terms = Vec::new();
    for node in graph.nodes() {
        terms.push(match definition(graph, node, &mut declarations) {
            Some(term) => format!("(define-fun t{} () Value {term})", node.0),
            None => format!("(declare-const t{} Value)", node.0),
        });
        facts.extend(
            graph[node]
                .kind
                .filter(|_| graph.is_free(node))
                .map(|kind| has_kind(node, kind)),
        );
    }
    let means = |lit: Lit, meaning: String| format!("(= {} {meaning})", literal(lit));
    for atom in &context.memberships {
        facts.push(means(
            atom.lit,
            format!("(member t{} t{})", atom.element.0, atom.set.0),
        ));
    }
    for atom in &context.equalities {
        facts.push(means(
            atom.lit,
            format!("(= t{} t{})", atom.sides[0].0, atom.sides[1].0),
        ));
    }
    facts.extend(
        context
            .kind_atoms
            .iter()
            .map(|atom| means(atom.lit, has_kind(atom.node, atom.kind))),
    );
    for bound in &context.bounds {
        let form = sum(&bound.terms, &IBig::ZERO);
        facts.push(format!(
            "(=> {} (<= {form} {}))",
            literal(bound.lit),
            integer(&bound.limit)
        ));
    }
    facts.push(literal(Lit::TRUE));
    let clauses = context.log().into_iter().flat_map(|log| log.clauses.iter());
    let axioms = clauses.filter(|(rule, _)| rule.basis() != Basis::Logic);
    for (number, (rule, clause)) in axioms.enumerate() {
        let lits = clause.iter().map(|&lit| format!(" {}", literal(lit)));
        let (lits, name) = (lits.collect::<String>(), rule.name());
        facts.push(format!("(! (or false{lits}) :named {name}.{number})"));
    }
    let mut lines = vec![
        "(set-logic ALL)".to_string(),
        datatype(graph),
        "(declare-fun holds (Value Value) Bool)".to_string(),
        "(define-fun member ((x Value) (s Value)) Bool (and ((_ is IsSet) s) (holds x s)))"
            .to_string(),
        "(define-fun number ((x Value)) Int (ite ((_ is IsInt) x) (idInt x) 0))".to_string(),
    ];
    lines.extend(declarations.into_iter().chain(terms));
    lines.extend((0..context.roles().len()).map(|var| format!("(declare-const p{var} Bool)")));
    lines.extend(facts.iter().map(|fact| format!("(assert {fact})")));
    lines.push("(check-sat)\n".to_string());
    lines.join("\n")
}
