//! Constraints whose variables have values. Sorts are stated in either polarity.

use super::encoder::Encoder;
use crate::finite::circuit::Sink;
use crate::finite::halt::{Encoded, Halt};
use crate::finite::sat::Lit;
use crate::finite::values::{Set, Value};
use crate::logic::ground::{self, Outcome};
use crate::logic::{Atom, Class, Function, Op, Sort, Test, arithmetic};
use crate::term::{Term, Var};
use smallvec::SmallVec;

impl Encoder<'_> {
    pub(super) fn constraint(&mut self, sink: &mut Sink, atom: &Atom) -> Encoded<()> {
        match atom.op.class() {
            Class::Comparison(comparison) => self.comparison(sink, comparison, atom),
            Class::Test(test) => {
                let mut args: SmallVec<[Value; 3]> = SmallVec::new();
                for (arg, sort) in atom.sorted_args() {
                    args.push(self.argument(sink, arg, sort)?);
                }
                match (test, atom.positive, &args[..]) {
                    _ if sink.has_failed() => Ok(()),
                    (Test::Eq, false, [a, b]) => self.builder.state_different(sink, a, b),
                    (Test::In, false, [element, set]) => {
                        let (_, set) = self.builder.as_set(set)?;
                        self.builder.state_outside(sink, &set, element)
                    }
                    (Test::Ordered, _, [value]) => self.is_ordered(sink, value, atom.positive),
                    (_, true, _) => self.test(sink, test, &args),
                    (_, false, _) => {
                        let mut own = Sink::gathering();
                        self.test(&mut own, test, &args)?;
                        let holds = self.builder.circuit.truth(&own);
                        self.builder.circuit.state(sink, &[!holds]);
                        Ok(())
                    }
                }
            }
            Class::Function(function) => {
                let at = atom.op.result().expect("a function has a result");
                let claimed = self.argument(sink, &atom.args[at], atom.op.sorts()[at])?;
                let (defined, value) = self.function(sink, function, atom)?;
                if !atom.positive {
                    return sink.unless(&[!defined], |sink| {
                        self.builder.state_different(sink, &value, &claimed)
                    });
                } else if function == Function::Size && sink.is_unconditional() {
                    self.note_size(&atom.args[0], &claimed)?;
                }
                self.builder.circuit.state(sink, &[defined]);
                self.builder.state_equal(sink, &value, &claimed)
            }
        }
    }

    fn note_size(&mut self, set: &Term, size: &Value) -> Encoded<()> {
        let set = self.value(set)?;
        let (set, size) = (
            self.builder.as_set(&set)?.1,
            self.builder.as_integer(size)?.1,
        );
        self.builder
            .note_size(&set, self.builder.circuit.range(&size)?[0])
    }

    /// The value of an argument, which is stated to have its sort.
    fn argument(&mut self, sink: &mut Sink, term: &Term, sort: Sort) -> Encoded<Value> {
        if sort == Sort::Expr {
            return self.expression(sink, term);
        }
        let value = self.value(term)?;
        let fits = match sort {
            Sort::Any | Sort::Expr => return Ok(value),
            Sort::Set | Sort::Rel => {
                self.has_kind(&value, Term::is_set_term, matches!(value, Value::Set(_)))
            }
            Sort::Int => self.has_kind(&value, Term::is_integer, matches!(value, Value::Number(_))),
        };
        self.builder.circuit.state(sink, &[fits]);
        Ok(value)
    }

    /// Whether it passes a test, which for a value that has no cases is `otherwise`.
    fn has_kind(&mut self, value: &Value, test: impl Fn(&Term) -> bool, otherwise: bool) -> Lit {
        match value {
            Value::Known(term) => test(term).into(),
            Value::Choice(cases) => self.builder.some_case(cases, test),
            Value::Number(_) | Value::Built(..) | Value::Set(_) => otherwise.into(),
        }
    }

    fn test(&mut self, sink: &mut Sink, test: Test, args: &[Value]) -> Encoded<()> {
        let (a, last) = (&args[0], &args[args.len() - 1]);
        let mut set = |value| Ok::<Set, Halt>(self.builder.as_set(value)?.1);
        let holds = match test {
            Test::Eq => return self.builder.state_equal(sink, a, last),
            Test::In => {
                let set = set(last)?;
                return self.builder.state_member(sink, &set, a);
            }
            Test::Subset | Test::Disj => {
                let (a, b) = (set(a)?, set(last)?);
                return self
                    .builder
                    .state_within(sink, &a, &b, test == Test::Subset);
            }
            Test::Rel => {
                let set = set(a)?;
                self.builder.is_relation(&set)?
            }
            Test::Pfun | Test::Bounded => {
                let set = set(a)?;
                if let [_, least, most] = args {
                    let [least, most] = [
                        self.builder.as_integer(least)?.1,
                        self.builder.as_integer(most)?.1,
                    ];
                    let size = Value::number(self.builder.size(&set)?);
                    self.builder
                        .state_member(sink, &Set::Interval([least, most].into()), &size)?;
                }
                return self.builder.state_function(sink, &set);
            }
            Test::Set => self.has_kind(a, Term::is_set_term, matches!(a, Value::Set(_))),
            Test::Integer => self.has_kind(a, Term::is_integer, matches!(a, Value::Number(_))),
            Test::IsAtom => self.has_kind(a, |term| matches!(term, Term::Atom(_)), false),
            Test::IsString => self.has_kind(a, |term| matches!(term, Term::Str(_)), false),
            Test::Pair => {
                let is_pair = |term: &Term| term.as_pair().is_some();
                self.has_kind(
                    a,
                    is_pair,
                    matches!(a, Value::Built(shape, _) if is_pair(shape)),
                )
            }
            Test::Shaped => {
                let shape = last.known().ok_or(Halt::Unbounded)?;
                let budget = self.builder.budget;
                let fits = |term: &Term| {
                    let atom = Atom {
                        op: Op::Shaped,
                        positive: true,
                        args: [term.clone(), shape.clone()].into_iter().collect(),
                    };
                    ground::evaluate(&atom, budget)
                        .is_ok_and(|outcome| outcome == Outcome::Truth(true))
                };
                let otherwise = matches!(a, Value::Built(own, parts) if fits(&own.with_parts(parts.iter().map(|_| Term::Int(0)))));
                self.has_kind(a, fits, otherwise)
            }
            Test::Number | Test::Ordered if matches!(a, Value::Built(Term::Compound(_), _)) => {
                let cases = self.builder.cases(a)?;
                self.builder.some_case(&cases, arithmetic::is_expression)
            }
            Test::Number | Test::Ordered => {
                self.has_kind(a, arithmetic::is_expression, matches!(a, Value::Number(_)))
            }
            Test::Label => Lit::TRUE,
            Test::Call => return Err(Halt::Unbounded),
        };
        self.builder.circuit.state(sink, &[holds]);
        Ok(())
    }

    /// A function of one input by its ground meaning, for numbers that are too large for a sum.
    fn case_by_case(&mut self, atom: &Atom, input: &Value) -> Encoded<(Lit, Value)> {
        let mut sources = Vec::new();
        for (case, lit) in self.builder.cases(input)?.iter() {
            let args = [case.clone(), Var(0).into()].into_iter().collect();
            if let Outcome::Value(value) = ground::evaluate(
                &Atom {
                    op: atom.op,
                    positive: true,
                    args,
                },
                self.builder.budget,
            )? {
                sources.push((value, *lit));
            }
        }
        self.builder.choice(sources)
    }

    /// Whether a function has a value, and that. It states the sorts of the inputs.
    pub(super) fn function(
        &mut self,
        sink: &mut Sink,
        function: Function,
        atom: &Atom,
    ) -> Encoded<(Lit, Value)> {
        let (mut inputs, mut sets, mut defined): (SmallVec<[Value; 2]>, SmallVec<[Set; 2]>, _) =
            (SmallVec::new(), SmallVec::new(), Lit::TRUE);
        for (at, (arg, sort)) in atom.sorted_args().enumerate() {
            if Some(at) == atom.op.result() {
                continue;
            }
            let input = self.argument(sink, arg, sort)?;
            if matches!(sort, Sort::Set | Sort::Rel) {
                sets.push(self.builder.as_set(&input)?.1);
            }
            if sort == Sort::Rel {
                let is_relation = self.builder.is_relation(&sets[sets.len() - 1])?;
                defined = self.builder.circuit.and([defined, is_relation]);
            }
            inputs.push(input);
        }
        let number = |(fits, sum)| (fits, Value::number(sum));
        let (fits, value) = match function {
            Function::Is => (Lit::TRUE, inputs.swap_remove(0)),
            Function::ApplyTo => self.builder.apply(&sets[0], &inputs[1])?,
            Function::Size => number((Lit::TRUE, self.builder.size(&sets[0])?)),
            Function::Sum | Function::Total => {
                let added = if function == Function::Sum {
                    self.builder.sum(&sets[0])
                } else {
                    self.builder.total(&sets[0])
                };
                match added {
                    Err(Halt::Unbounded) => self.case_by_case(atom, &inputs[0])?,
                    added => number(added?),
                }
            }
            _ => (
                Lit::TRUE,
                Value::set(
                    self.builder
                        .operate(function, &sets[0], &sets[sets.len() - 1])?,
                ),
            ),
        };
        Ok((self.builder.circuit.and([defined, fits]), value))
    }
}
