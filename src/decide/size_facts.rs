//! How the relational operators bear on sizes: the facts of [`super::prover::Strategy::Count`].

use super::expressions::Linear;
use super::graph::{Kind, Node, SetOp, Side};
use super::prover::Prover;
use super::sat::Lit;
use super::universals::Rule;

impl Prover<'_> {
    pub fn size_of(&mut self, set: Node) -> Linear {
        let size = self.size(set);
        self.linear(size)
    }

    /// States the sizes of the relational operators in the problem.
    pub fn relate_sizes(&mut self) {
        let stated = *self
            .counting
            .naming
            .stated
            .insert(self.counting.sized.len());
        for set in self.all_nodes() {
            self.relate_operator(set);
        }
        let compares =
            |all: &crate::logic::Forall| all.body.any_atom(&mut |atom| atom.op.is_arithmetic());
        let bounded = self
            .universals
            .iter()
            .filter(|universal| matches!(universal.rule, Rule::Formula(all, _) if compares(all)));
        let mut bounded: Vec<Node> = bounded.map(|universal| universal.domain).collect();
        bounded.sort_unstable();
        bounded.dedup();
        bounded.into_iter().for_each(|set| self.enclose(set));
        let functions = self
            .universals
            .iter()
            .filter(|u| matches!(u.rule, Rule::Functional(_)));
        let inverted = functions.filter(|u| self.set_op(u.domain) == Some(SetOp::Inverse));
        let both = |&(side, relation): &(Side, Node)| {
            (side == 0 && self.projections.contains_key(&(1, relation))).then_some(relation)
        };
        let framed: Vec<Node> = self.projections.keys().filter_map(both).collect();
        let mut relations: Vec<Node> = inverted.map(|u| self[u.domain].args[0]).collect();
        relations.extend(self.projections.keys().map(|&(_, relation)| relation));
        relations.extend(
            self.counting.sized[..stated]
                .iter()
                .filter(|&&set| self.is_relation(set, 4)),
        );
        relations.sort_unstable();
        relations.dedup();
        for relation in relations {
            (0..2).for_each(|side| self.relate_projection(relation, side));
        }
        // A relation lies within the product of its projections. That is only worth a product of
        // unknowns where the problem itself measures all three.
        for relation in framed {
            let sets = [
                relation,
                self.project(0, relation),
                self.project(1, relation),
            ];
            if sets
                .iter()
                .all(|set| self.counting.sized[..stated].contains(set))
            {
                let [whole, dom, ran] = sets.map(|set| self.size_of(set));
                let product = self.product(&dom, &ran);
                let ways = [self.has_non_pair(relation), self.at_most(&whole, &product)];
                self.sat.clause(&ways);
            }
        }
    }

    /// A set of integers lies between its least and its greatest member, if it has any.
    fn enclose(&mut self, set: Node) {
        if self.is_relation(set, 4) {
            return;
        }
        let (none, [low, high, stranger]) =
            (self.listed(Vec::new()), [(); 3].map(|()| self.unknown()));
        let ways = [(); 3].map(|()| self.sat.atom());
        self.subset(set, none, ways[0]);
        for fact in [
            self.member(stranger, set),
            !self.has_kind(stranger, Kind::Int),
        ] {
            self.sat.implies(ways[1], fact);
        }
        let ends = [low, high].map(|end| {
            self.require_kind(end, Kind::Int, self.sat.yes);
            let belongs = self.member(end, set);
            self.sat.implies(ways[2], belongs);
            self.linear(end)
        });
        let span = self.interval(&ends[0], &ends[1]);
        self.subset(set, span, ways[2]);
        self.sat.clause(&ways);
    }

    /// The ways in which a set can fail to be a relation whose pairs one component tells apart.
    fn is_ambiguous(&mut self, relation: Node, side: Side) -> [Lit; 2] {
        let clash = self.sat.atom();
        let differ = self.functional(relation, side, false, clash);
        self.sat.implies(clash, differ);
        [clash, self.has_non_pair(relation)]
    }

    /// A projection is no larger than its relation, and as large exactly when it merges no two pairs.
    /// The pigeonhole principle follows.
    fn relate_projection(&mut self, relation: Node, side: Side) {
        let projection = self.project(side, relation);
        let (whole, image) = (self.size_of(relation), self.size_of(projection));
        let (same, smaller) = (self.sat.atom(), self.below(&image, &whole));
        self.sat.clause(&[same, smaller]);
        self.equate(&[!same], &image, &whole);
        self.functional(relation, side, true, same);
        self.require_relation(relation, same);
        let [clash, non_pair] = self.is_ambiguous(relation, side);
        self.sat.clause(&[same, clash, non_pair]);
        let none = Linear::default();
        let ways = [
            non_pair,
            self.at_most(&whole, &none),
            self.below(&none, &image),
        ];
        self.sat.clause(&ways);
    }

    fn relate_operator(&mut self, set: Node) {
        let args = self[set].args.clone();
        match self.set_op(set) {
            Some(SetOp::Identity | SetOp::Inverse) => {
                let (result, source) = (self.size_of(set), self.size_of(args[0]));
                let loses = match self.set_op(set) {
                    Some(SetOp::Inverse) => self.has_non_pair(args[0]),
                    _ => self.sat.no,
                };
                let no_larger = self.at_most(&result, &source);
                self.sat.clause(&[no_larger]);
                self.equate(&[loses], &result, &source);
            }
            Some(SetOp::Product) if self[set].listed || self.counting.used => {
                let [result, a, b] = [set, args[0], args[1]].map(|part| self.size_of(part));
                let product = self.product(&a, &b);
                self.equate(&[], &result, &product);
            }
            Some(SetOp::Compose) if self.counting.used => {
                for side in 0..2 {
                    let [inner, outer] = [set, args[side]].map(|part| self.project(side, part));
                    self.subset(inner, outer, self.sat.yes);
                    // Each pair of one operand gives at most one, if the other does not branch.
                    let (result, source) = (self.size_of(set), self.size_of(args[side]));
                    let [clash, _] = self.is_ambiguous(args[1 - side], side);
                    let no_larger = self.at_most(&result, &source);
                    self.sat.clause(&[clash, no_larger]);
                }
            }
            _ => {}
        }
    }
}
