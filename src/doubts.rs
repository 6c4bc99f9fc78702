//! Why constraints were left undecided: the independent parts that a short search does not solve,
//! and in each the constraints of the kind that most likely stands in the way.

use crate::budget::Budget;
use crate::decide::{Decision, Problem};
use crate::error::Result;
use crate::finite::Memory;
use crate::logic::{Atom, Formula, Op, Sort, arithmetic, conjuncts, connected};
use crate::tactics;
use crate::term::{Term, VarSupply};

/// The work for one part. Those that a `maybe` came from have had far more.
const EFFORT: u64 = 200_000;

type Test = fn(&Formula) -> bool;

/// The likeliest first.
const REASONS: [(&str, Test); 6] = [
    ("inexact", |part| calculates(part) && part.has_inexact()),
    ("unrestricted", is_unrestricted),
    ("nonlinear", |part| has_expression(part, is_nonlinear)),
    ("counting", |part| {
        part.any_atom(&mut |atom| matches!(atom.op, Op::Size | Op::Sum | Op::Total))
    }),
    ("quantifier", |part| {
        matches!(part, Formula::Forall(_) | Formula::Collect(_))
    }),
    ("search", |part| {
        !matches!(
            part,
            Formula::Atom(Atom {
                op: Op::Set | Op::Rel | Op::Integer,
                ..
            })
        )
    }),
];

fn calculates(part: &Formula) -> bool {
    part.any_atom(&mut |atom| atom.op.is_arithmetic())
}

fn has_expression(part: &Formula, test: fn(&Term) -> bool) -> bool {
    part.any_atom(&mut |atom| {
        atom.sorted_args()
            .any(|(arg, sort)| sort == Sort::Expr && test(arg))
    })
}

fn is_nonlinear(expression: &Term) -> bool {
    let Some((name, args)) = expression.as_callable() else {
        return false;
    };
    (name == "*" && !args.iter().any(Term::is_ground))
        || (matches!(name, "**" | "^") && !expression.is_ground())
        || arithmetic::divisor(name, args).is_some_and(|divisor| !divisor.is_ground())
        || args.iter().any(is_nonlinear)
}

fn is_unrestricted(part: &Formula) -> bool {
    matches!(part, Formula::Collect(collect) if collect.restricted.is_none())
}

/// For each part that is in doubt: the name of a reason, and the constraints that it applies to.
pub fn doubts(
    formula: &Formula,
    mut supply: VarSupply,
    budget: &Budget,
) -> Result<Vec<(&'static str, Vec<Formula>)>> {
    let all = conjuncts(&[formula], &mut supply, budget)?;
    let (groups, mut found) = (
        connected(&all.iter().collect::<Vec<_>>(), |_| true),
        Vec::new(),
    );
    for group in &groups {
        let problem = Problem {
            formulas: group.iter().map(|&at| &all[at]).collect(),
            ..Problem::new(formula, supply)
        };
        if groups.len() > 1
            && let Decision::Sat(_) =
                tactics::decide(&problem, Some(EFFORT), &mut Memory::default(), budget)?
        {
            continue;
        }
        found.extend(REASONS.iter().find_map(|&(name, test)| {
            let parts: Vec<Formula> = problem
                .formulas
                .iter()
                .filter(|part| test(part))
                .map(|&part| part.clone())
                .collect();
            (!parts.is_empty()).then_some((name, parts))
        }));
    }
    Ok(found)
}
