//! The instance of a universal at one element.

use crate::decide::core::{
    Builder, Claim, Graph, Kind, Lit, Node, Premise, Rule, SetOp, UniversalId,
};
use crate::decide::encode::Encoder;
use crate::decide::encode::statements::is_natural;
use crate::decide::theory::extremes::outdoes;
use crate::error::Result;
use smallvec::SmallVec;

/// For each universal, the elements it has been instantiated with.
#[derive(Default)]
pub struct Done(Vec<SmallVec<[Node; 4]>>);

/// Whether the claim says anything of this element. What is not built as a pair has to be found equal
/// to one first.
pub fn applies(claim: &Claim, element: Node, graph: &Graph) -> bool {
    let needs_pair = |set| {
        matches!(
            graph.set_op(set),
            Some(SetOp::Project(_) | SetOp::Inverse | SetOp::Closure)
        )
    };
    !matches!(*claim, Claim::Feeds(set) if needs_pair(set)) || graph.as_pair(element).is_some()
}

impl Done {
    pub fn of(&self, id: UniversalId) -> &[Node] {
        self.0.get(id).map_or(&[], |elements| elements)
    }

    /// Only a quantifier of the goal needs the encoder.
    pub fn instantiate<'a>(
        &mut self,
        id: UniversalId,
        element: Node,
        encoder: Option<&mut Encoder<'a>>,
        out: &mut Builder<'_, 'a>,
    ) -> Result<()> {
        let universal = &out.universals[id];
        let (domain, guard, claim) = (universal.domain, universal.guard, universal.claim.clone());
        let stated_by = universal.rule;
        if !applies(&claim, element, &out.graph) {
            return Ok(());
        }
        if self.0.len() <= id {
            self.0.resize_with(out.universals.len(), SmallVec::new);
        }
        self.0[id].push(element);
        let belongs = out.member(element, domain);
        let mut conclude = |rule, conclusion: &dyn Fn(&mut Builder) -> Lit| {
            let premises = || vec![Premise::Universal(id)];
            out.given(premises, |out| {
                let conclusion = conclusion(out);
                out.clause(rule, &[!guard, !belongs, conclusion]);
            })
        };
        match claim {
            Claim::Within(large) => conclude(Rule::Subset, &|out| out.member(element, large)),
            Claim::Pairs => conclude(Rule::Relation, &|out| out.has_kind(element, Kind::PAIR)),
            Claim::Natural => conclude(Rule::Summand, &|out| is_natural(element, out)),
            Claim::Feeds(set) => conclude(stated_by, &|out| feed(set, element, out)),
            Claim::Extreme(extreme, node) => conclude(Rule::ExtremeMember, &|out| {
                outdoes(extreme, node, element, domain, out)
            }),
            Claim::Formula(all, captured) => {
                let (encoder, active) =
                    (encoder.expect("it is not eager"), out.and(guard, belongs));
                encoder.instance(all, &captured, element, active, &mut out.because(active))?;
            }
            Claim::Functional(_) | Claim::Applied(_) => {
                unreachable!("it is checked against the model")
            }
        }
        Ok(())
    }
}

/// Makes the atom in `set` that a member of its operand bears on. Only that of a projection or a
/// closure has to be concluded; the others are defined from the operand's.
fn feed(set: Node, element: Node, out: &mut Builder) -> Lit {
    let image = match (out.graph.set_op(set), out.graph.as_pair(element)) {
        (Some(SetOp::Project(side)), Some(parts)) => return out.member(parts[side], set),
        (Some(SetOp::Closure), _) => return out.member(element, set),
        (Some(SetOp::Inverse), Some([x, y])) => out.pair(y, x),
        (Some(SetOp::Identity), _) => out.pair(element, element),
        _ => element,
    };
    out.member(image, set);
    Lit::TRUE
}
