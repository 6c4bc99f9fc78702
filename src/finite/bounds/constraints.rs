//! What each constraint implies of the bounds of its arguments.

use super::bound::Bound;
use super::infer::Bounds;
use super::ranges::Range;
use crate::error::Result;
use crate::logic::{Atom, Class, Comparison, Function, Sort, Test};
use crate::term::Term;
use smallvec::SmallVec;

impl Bounds<'_> {
    pub(super) fn constraint(&mut self, atom: &Atom) -> Result<()> {
        for (arg, sort) in atom.sorted_args() {
            match sort {
                Sort::Any => {}
                Sort::Rel if atom.positive => {
                    self.within(arg, Bound::pairs(Bound::Any, Bound::Any))?
                }
                Sort::Set | Sort::Rel => self.within(arg, Bound::Any)?,
                Sort::Int => self.narrow(arg, &Bound::Integers(Range::ALL))?,
                Sort::Expr if self.inexact => {}
                Sort::Expr => {
                    let mut vars: SmallVec<[Term; 4]> = SmallVec::new();
                    arg.each_var(&mut |var| vars.push(var.into()));
                    vars.iter()
                        .try_for_each(|var| self.narrow(var, &Bound::Integers(Range::ALL)))?;
                }
            }
        }
        match atom.op.class() {
            Class::Comparison(comparison) => self.comparison(comparison, atom.positive, &atom.args),
            _ if !atom.positive => Ok(()),
            Class::Test(test) => self.test(test, &atom.args),
            Class::Function(function) => self.function(function, &atom.args),
        }
    }

    fn within(&mut self, set: &Term, members: Bound) -> Result<()> {
        self.narrow(set, &members.sets())
    }

    fn test(&mut self, test: Test, args: &[Term]) -> Result<()> {
        let (a, last) = (&args[0], &args[args.len() - 1]);
        match test {
            Test::Eq => {
                self.narrow(a, &self.of(last)?)?;
                self.narrow(last, &self.of(a)?)
            }
            Test::In => {
                self.within(last, Bound::Any)?;
                self.narrow(a, &self.members(last)?)
            }
            Test::Subset => self.within(a, self.members(last)?),
            Test::Set => self.within(a, Bound::Any),
            Test::Integer => self.narrow(a, &Bound::Integers(Range::ALL)),
            Test::Pair => self.narrow(a, &Bound::pairs(Bound::Any, Bound::Any)),
            Test::Disj
            | Test::Rel
            | Test::Pfun
            | Test::IsAtom
            | Test::IsString
            | Test::Number
            | Test::Ordered
            | Test::Shaped
            | Test::Bounded
            | Test::Label
            | Test::Call => Ok(()),
        }
    }

    fn function(&mut self, function: Function, args: &[Term]) -> Result<()> {
        if function == Function::Is {
            if let Some(range) = self.range(&args[1]) {
                self.narrow(&args[0], &Bound::integers(range))?;
            }
            return self.comparison(Comparison::Equals, true, args);
        }
        let (first, second, result) = (&args[0], &args[1], &args[args.len() - 1]);
        let (a, b, c) = (
            self.members(first)?,
            self.members(second)?,
            self.members(result)?,
        );
        let (budget, pairs) = (self.budget, Bound::pairs);
        let members = match function {
            Function::Un => {
                self.within(first, c.clone())?;
                self.within(second, c)?;
                a.join(&b, budget)?
            }
            Function::Inters => a.meet(&b),
            Function::Diff => {
                self.within(first, b.join(&c, budget)?)?;
                a
            }
            Function::Sdiff => {
                self.within(first, b.join(&c, budget)?)?;
                self.within(second, a.join(&c, budget)?)?;
                a.join(&b, budget)?
            }
            Function::Dom => {
                self.within(first, pairs(c, Bound::Any))?;
                a.side(0)
            }
            Function::Ran => {
                self.within(first, pairs(Bound::Any, c))?;
                a.side(1)
            }
            Function::Inv => {
                self.within(first, pairs(c.side(1), c.side(0)))?;
                pairs(a.side(1), a.side(0))
            }
            Function::Id => {
                self.within(first, c.side(0).meet(&c.side(1)))?;
                pairs(a.clone(), a)
            }
            Function::Comp => pairs(a.side(0), b.side(1)),
            Function::Closure => {
                self.within(first, c)?;
                pairs(a.side(0), a.side(1))
            }
            Function::Powerset => {
                self.narrow(first, &c)?;
                a.sets()
            }
            Function::Dres => b.meet(&pairs(a, Bound::Any)),
            Function::Dares => b,
            Function::Rres => a.meet(&pairs(Bound::Any, b)),
            Function::Rares => a,
            Function::Rimg => a.meet(&pairs(b, Bound::Any)).side(1),
            Function::Oplus => {
                self.within(second, c)?;
                a.join(&b, budget)?
            }
            Function::ApplyTo => {
                let row = a.meet(&pairs(self.of(second)?, Bound::Any));
                return self.narrow(&Term::pair(second.clone(), result.clone()), &row);
            }
            Function::Size => {
                let high = a.count().and_then(|count| count.try_into().ok());
                return self.narrow(result, &Bound::integers(Range { low: Some(0), high }));
            }
            Function::Sum => {
                let most = self.of(result)?.range().and_then(|range| range.high);
                let naturals = Bound::integers(Range {
                    low: Some(0),
                    high: most,
                });
                self.within(first, naturals.clone())?;
                let members = a.meet(&naturals);
                return self.narrow(result, &Bound::integers(total(&members, &members)));
            }
            Function::Total => {
                let terms = a.meet(&pairs(Bound::Any, Bound::Integers(Range::ALL)));
                self.within(first, terms.clone())?;
                return self.narrow(result, &Bound::integers(total(&terms, &terms.side(1))));
            }
            Function::Is => unreachable!("it is a comparison"),
        };
        self.within(result, members)
    }

    fn comparison(&mut self, comparison: Comparison, positive: bool, args: &[Term]) -> Result<()> {
        let gap = match (comparison, positive) {
            (Comparison::Equals, true) => Range::between(0, 0),
            (Comparison::Equals, false) => return Ok(()),
            (Comparison::AtMost, true) => Range::up_to(Some(0)),
            (Comparison::AtMost, false) => Range::from(Some(1)),
            (Comparison::Below, true) => Range::up_to(Some(-1)),
            (Comparison::Below, false) => Range::from(Some(0)),
        };
        let (Some(a), Some(b)) = (self.range(&args[0]), self.range(&args[1])) else {
            return Ok(());
        };
        self.confine(&args[0], b.plus(gap))?;
        self.confine(&args[1], a.minus(gap))
    }

    /// The values of an expression, if they are sure to be integers.
    fn range(&self, expression: &Term) -> Option<Range> {
        match expression {
            Term::Var(var) => self.get(*var).range(),
            Term::Compound(call) => {
                let operands = call.args.iter().map(|operand| self.range(operand));
                Range::apply(
                    &call.name,
                    &operands.collect::<Option<SmallVec<[Range; 2]>>>()?,
                )
            }
            _ => Range::around(std::slice::from_ref(expression)),
        }
    }

    /// Notes that an expression which has a [`Bounds::range`] is within this one.
    fn confine(&mut self, expression: &Term, range: Range) -> Result<()> {
        let Some((name, operands)) = expression.as_callable() else {
            return self.narrow(expression, &Bound::integers(range));
        };
        self.budget.spend(4)?;
        let own = |operand| self.range(operand).unwrap_or(Range::ALL);
        let ranges = match (name, operands) {
            _ if range == Range::ALL => return Ok(()),
            ("-", [_]) => [range.negated(); 2],
            ("abs", [_]) => {
                [Range {
                    low: range.negated().low,
                    high: range.high,
                }; 2]
            }
            ("+", [a, b]) => [range.minus(own(b)), range.minus(own(a))],
            ("-", [a, b]) => [range.plus(own(b)), own(a).minus(range)],
            ("*", [a, b]) => [range.divided(own(b)), range.divided(own(a))],
            ("min", [_, _]) => [Range::from(range.low); 2],
            ("max", [_, _]) => [Range::up_to(range.high); 2],
            _ => return Ok(()),
        };
        (operands.iter().zip(ranges)).try_for_each(|(operand, range)| self.confine(operand, range))
    }
}

/// What one integer of `worths` for each of some `members` may add up to.
fn total(members: &Bound, worths: &Bound) -> Range {
    let most = members.count().and_then(|count| count.try_into().ok());
    let count = Range {
        low: Some(0),
        high: most,
    };
    let worth = worths.range().unwrap_or(Range::between(0, 0));
    Range::apply("*", &[count, worth]).unwrap_or(Range::ALL)
}
