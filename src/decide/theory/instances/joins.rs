//! The instances of the rules that go between a set and its operands.
//!
//! ```text
//!     x in dom R             [x,z] in R ; S          [x,y] in R   [y,z] in S      x in A   y in B
//! -----------------    -------------------------     -----------------------      ---------------
//! [x,k] in R, k new    [x,k] in R and [k,z] in S         [x,z] in R ; S           [x,y] in A × B
//! ```

use crate::decide::core::{Builder, Graph, Lit, Node, Rule, SetOp};
use crate::decide::model::{Member, Model};
use crate::decide::theory::guessing::Guesses;

/// A member of a projection or a composition has a witness.
pub fn add_witness(
    set: Node,
    member: Member,
    model: &Model,
    guesses: Option<&mut Guesses>,
    out: &mut Builder,
) {
    let (belongs, element) = (model.restated(member, set, out), member.element);
    let (op, operands) = (out.graph.set_op(set), out.graph[set].args.clone());
    let (rule, (witnesses, assumption)) = match (guesses, op) {
        (Some(guesses), _) => (Rule::GuessWitness, guesses.witnesses(out)),
        (None, Some(SetOp::Compose)) => {
            (Rule::CompositionWitness, (vec![out.unknown()], Lit::TRUE))
        }
        (None, _) => (Rule::ProjectionWitness, (vec![out.unknown()], Lit::TRUE)),
    };
    let mut clause = vec![!belongs, !assumption];
    for witness in witnesses {
        let pairs: &[[Node; 2]] = match (op, out.graph.as_pair(element)) {
            (Some(SetOp::Project(0)), _) => &[[element, witness]],
            (Some(SetOp::Project(_)), _) => &[[witness, element]],
            (Some(SetOp::Compose), Some([x, z])) => &[[x, witness], [witness, z]],
            _ => unreachable!("only a projection, or a pair of a composition, has a witness"),
        };
        let mut path = Lit::TRUE;
        for (&[x, y], &operand) in pairs.iter().zip(&operands) {
            let pair = out.pair(x, y);
            let step = out.member(pair, operand);
            path = out.and(path, step);
        }
        clause.push(path);
    }
    out.clause(rule, &clause);
}

/// The two sets whose members give those of a product, a composition or a closure.
pub fn joined(graph: &Graph, set: Node) -> [Node; 2] {
    match graph[set].args[..] {
        [left, right] => [left, right],
        _ => [set; 2],
    }
}

/// Asks whether each subset of these members is in a power set.
pub fn add_subsets(set: Node, members: &[Node], out: &mut Builder) {
    for choice in 0..1_usize << members.len() {
        let chosen = (0..members.len()).filter(|at| choice >> at & 1 == 1);
        let subset = out.extensional(chosen.map(|at| members[at]).collect());
        out.member(subset, set);
    }
}

/// Members of the two operands give a member of their composition or product.
pub fn add_join(set: Node, [left, right]: [Member; 2], model: &Model, out: &mut Builder) {
    let operands = joined(&out.graph, set);
    let mut clause = vec![
        !model.restated(left, operands[0], out),
        !model.restated(right, operands[1], out),
    ];
    let pairs = [left, right].map(|member| out.graph.as_pair(member.element));
    let (rule, x, z) = match (out.graph.set_op(set), pairs) {
        (Some(op @ (SetOp::Compose | SetOp::Closure)), [Some([x, y]), Some([key, z])]) => {
            model.classes.unless_equal(&out.graph, y, key, &mut clause);
            let is_closure = op == SetOp::Closure;
            (
                if is_closure {
                    Rule::Transitivity
                } else {
                    Rule::Composition
                },
                x,
                z,
            )
        }
        (Some(SetOp::Product), _) => (Rule::ProductPair, left.element, right.element),
        _ => unreachable!("only a product, or a composition of pairs, joins members"),
    };
    let pair = out.pair(x, z);
    clause.push(out.member(pair, set));
    out.clause(rule, &clause);
}
