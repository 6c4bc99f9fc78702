use super::*;
use crate::decide::core::{Kind, Linear, Lit, Node, Origin, Rule, SetOp};
use crate::decide::strategy::{COUNT, PROVE};
use crate::decide::theory::arithmetic::integers;
use crate::decide::theory::fixture::Fixture;
use crate::term::Term;

/// Fills in the counts of a model of these literals, or gives the rules of the lemmas against it.
fn count(search: &mut Fixture, theory: &mut Cardinality, lits: &[Lit]) -> Option<Vec<Rule>> {
    search.assume_numbers(lits);
    let mut system = System::asserted(&search.model, &search.context);
    let out = Builder::new(&mut search.context, Origin::GOAL);
    match theory.check(&mut system, &search.model, out).unwrap() {
        Finding::Lemmas(lemmas) => Some(search.learn(lemmas)),
        Finding::Holds((values, counts)) => {
            search.model.integers =
                integers(&system, &values, &search.model, &search.context.graph);
            search.model.counts = counts;
            None
        }
    }
}

fn has_size(search: &mut Fixture, set: Node, value: i64) -> [Lit; 2] {
    let size = search.make(|out| out.size(set));
    search.equals(size, value)
}

#[test]
fn a_union_is_counted_without_naming_a_member() {
    let (mut search, mut theory) = (Fixture::new(&PROVE), Cardinality::default());
    let [a, b] = search.unknowns(Some(Kind::Set));
    let union = search.make(|out| out.set(SetOp::Union, &[a, b]));
    let parts = [a, b]
        .map(|set| has_size(&mut search, set, 1_000_000))
        .concat();
    let [fits, too_large] = [1_500_000, 2_000_001]
        .map(|size| [&parts[..], &has_size(&mut search, union, size)].concat());
    assert_eq!(count(&mut search, &mut theory, &fits), None);
    let counts = search
        .model
        .counts
        .regions
        .iter()
        .map(|region| &region.count);
    assert!(counts.eq([&IBig::from(500_000); 3]));
    assert_eq!(
        count(&mut search, &mut theory, &too_large),
        Some(vec![Rule::Counting])
    );
    assert!(!search.allows(&too_large));
}

#[test]
fn a_member_that_a_rule_would_read_is_named() {
    let (mut search, mut theory) = (Fixture::new(&PROVE), Cardinality::default());
    let [relation] = search.unknowns(Some(Kind::Set));
    search.make(|out| out.require_relation(Rule::Sort, Lit::TRUE, relation));
    let one = has_size(&mut search, relation, 1);
    assert_eq!(count(&mut search, &mut theory, &one), None);
    assert_eq!(search.model.counts.lacking, [relation]);
    let rules = search.ask(|model, out| theory.name_members(model, out).unwrap());
    assert!(rules.contains(&Rule::SizeWitness));
    assert_eq!(count(&mut search, &mut theory, &one), None);
    assert!(!Cardinality::lacks_names(&search.model, &search.context));
    assert_eq!(search.model.members.of(relation).len(), 1);
}

#[test]
fn overlapping_intervals_are_cut_from_half_lines() {
    let (mut search, mut theory) = (Fixture::new(&PROVE), Cardinality::default());
    let common = search.make(|out| {
        let both = [[1, 40], [31, 60]]
            .map(|[low, high]| out.interval(&Linear::constant(low), &Linear::constant(high)));
        both.iter().for_each(|&interval| _ = out.size(interval));
        out.set(SetOp::Inter, &both)
    });
    let wrong = has_size(&mut search, common, 11);
    assert_eq!(count(&mut search, &mut theory, &wrong), None);
    let rules = search.ask(|model, out| theory.check_intervals(model, out).unwrap());
    assert!(rules.contains(&Rule::HalfLineBase));
    assert_eq!(
        count(&mut search, &mut theory, &wrong),
        Some(vec![Rule::Counting])
    );
}

#[test]
fn a_domain_is_no_larger_than_its_relation() {
    let (mut search, mut theory) = (Fixture::new(&COUNT), Cardinality::default());
    let [relation] = search.unknowns(Some(Kind::Set));
    let larger = search.make(|out| {
        let domain = out.project(0, relation);
        let (whole, part) = (out.size_of(relation), out.size_of(domain));
        out.below(&whole, &part)
    });
    assert!(search.allows(&[larger]));
    assert!(
        search
            .ask(|_, out| theory.relate_sizes(out))
            .contains(&Rule::ProjectionSize)
    );
    assert!(!search.allows(&[larger]));
}

#[test]
fn three_constants_do_not_hold_four_distinct_unknowns() {
    let mut search = Fixture::new(&PROVE);
    let crowd: [Node; 4] = search.unknowns(None);
    let lits = search.make(|out| {
        let constants = ["a", "b", "c"].map(|name| out.constant(&Term::atom(name)));
        let (set, mut lits) = (out.extensional(constants.to_vec()), Vec::new());
        for (at, &node) in crowd.iter().enumerate() {
            lits.push(out.member(node, set));
            lits.extend(crowd[..at].iter().map(|&other| !out.equal(node, other)));
        }
        lits
    });
    assert!(search.allows(&lits));
    assert_eq!(
        search.ask(|_, out| limit_crowding(out).unwrap()),
        [Rule::Crowding]
    );
    assert!(!search.allows(&lits));
    assert!(search.allows(&lits[1..]));
}
