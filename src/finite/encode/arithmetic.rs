//! Arithmetic. What is linear stays a sum, any function of small domains is a table, and the integer
//! functions of wide ones are broken into sums.

use super::encoder::Encoder;
use crate::budget::Attempt;
use crate::error::Error;
use crate::finite::bounds::Range;
use crate::finite::circuit::{Circuit, Sink, Sum};
use crate::finite::halt::{Encoded, Halt};
use crate::finite::params::{MAX_SUPPORTED, MAX_TABLE};
use crate::finite::sat::Lit;
use crate::finite::values::Value;
use crate::logic::{Atom, Comparison, arithmetic};
use crate::term::Term;
use smallvec::SmallVec;
use std::cmp::Ordering;

fn is_integral(value: &Value) -> bool {
    let is_small = |term: &Term| matches!(term, Term::Int(small) if small.unsigned_abs() < 1 << 48);
    match value {
        Value::Known(term) => is_small(term),
        Value::Choice(cases) => cases.iter().all(|(case, _)| is_small(case)),
        Value::Number(_) => true,
        Value::Built(..) | Value::Set(_) => false,
    }
}

fn is_zero(number: &Term) -> bool {
    arithmetic::compare(number, &Term::Int(0)) == Some(Ordering::Equal)
}

/// Whether a comparison holds, or with `positive` false its opposite, of numbers in this order.
fn holds(comparison: Comparison, positive: bool, order: Option<Ordering>) -> bool {
    match (comparison, order) {
        (Comparison::Equals, order) => (order == Some(Ordering::Equal)) == positive,
        (_, None) => false,
        (Comparison::AtMost, Some(order)) => order.is_le() == positive,
        (Comparison::Below, Some(order)) => order.is_lt() == positive,
    }
}

impl Encoder<'_> {
    /// The value of a linear expression over small known integers, which most instances are.
    fn plain(&self, term: &Term) -> Option<i64> {
        match term {
            Term::Int(small) => Some(*small),
            Term::Var(var) => match self.scope.get(*var)? {
                Value::Known(Term::Int(small)) => Some(*small),
                _ => None,
            },
            Term::Compound(call) => match (call.name.as_bytes(), &call.args[..]) {
                (b"+", [a, b]) => self.plain(a)?.checked_add(self.plain(b)?),
                (b"-", [a, b]) => self.plain(a)?.checked_sub(self.plain(b)?),
                (b"*", [a, b]) => self.plain(a)?.checked_mul(self.plain(b)?),
                _ => None,
            },
            _ => None,
        }
    }

    /// The value of an expression, which is stated to have one.
    pub(super) fn expression(&mut self, sink: &mut Sink, term: &Term) -> Encoded<Value> {
        if let Some(small) = self.plain(term) {
            return Ok(Value::Known(Term::Int(small)));
        }
        let Some((name, args)) = term
            .as_callable()
            .filter(|(name, args)| arithmetic::is_function(name, args.len()))
        else {
            let operand = self.value(term)?;
            return self.operand(sink, operand);
        };
        if arithmetic::operands(name, args).len() < args.len() || name == "random" {
            return Err(Halt::Unbounded);
        }
        let operands = args.iter().map(|arg| self.expression(sink, arg));
        let operands = operands.collect::<Encoded<SmallVec<[Value; 2]>>>()?;
        // A written zero raises an error where it is reached, which only rewriting can tell.
        if arithmetic::divisor(name, args).is_some_and(Term::is_ground)
            && operands[1].known().is_some_and(is_zero)
        {
            return Err(Halt::Unbounded);
        }
        let widths = operands
            .iter()
            .map(|operand| operand.width(&self.builder.circuit));
        let is_small = widths.fold(1, u64::saturating_mul) <= MAX_TABLE;
        if let ("*", [a, b]) = (name, args)
            && a == b
            && operands[0].width(&self.builder.circuit) <= MAX_TABLE
        {
            return self.tabulated(sink, &operands[..1], |this, row| {
                this.apply(name, &[row[0].clone(), row[0].clone()])
            });
        }
        let is_scaling = name == "*" && operands.iter().any(|operand| operand.known().is_some());
        if operands.iter().all(is_integral)
            && (matches!(name, "+" | "-") || is_scaling || !is_small)
        {
            let sums = operands
                .iter()
                .map(|operand| Ok(self.builder.as_integer(operand)?.1));
            let sums = sums.collect::<Encoded<SmallVec<[Sum; 2]>>>()?;
            match self.on_sums(sink, name, &sums) {
                Ok(Some(sum)) => return Ok(Value::number(sum)),
                Ok(None) | Err(Halt::Unbounded) => {}
                Err(halt) => return Err(halt),
            }
        }
        self.tabulated(sink, &operands, |this, row| this.apply(name, row))
    }

    /// What arithmetic makes of a value: a number stays, and an expression that is data is evaluated.
    fn operand(&mut self, sink: &mut Sink, value: Value) -> Encoded<Value> {
        match &value {
            Value::Number(_) => Ok(value),
            Value::Choice(cases) if cases.iter().all(|(case, _)| case.is_number()) => Ok(value),
            Value::Set(_) | Value::Built(Term::List(_), _) => {
                self.builder.circuit.state(sink, &[]);
                Ok(Value::Known(Term::Int(0)))
            }
            _ => self.tabulated(sink, &[value], |this, row| this.evaluated(&row[0])),
        }
    }

    fn evaluated(&self, data: &Term) -> Encoded<Option<Term>> {
        match data.as_callable() {
            _ if !arithmetic::is_expression(data) => Ok(None),
            None => Ok(Some(data.clone())),
            Some(("random" | "roundtoward", _)) => Err(Halt::Unbounded),
            Some((name, args)) => {
                let operands = args
                    .iter()
                    .map(|arg| self.evaluated(arg)?.ok_or(Halt::Unbounded));
                self.apply(name, &operands.collect::<Encoded<Vec<_>>>()?)?
                    .ok_or(Halt::Unbounded)
                    .map(Some)
            }
        }
    }

    /// The value of a function on numbers, if it has one.
    fn apply(&self, name: &str, operands: &[Term]) -> Encoded<Option<Term>> {
        if arithmetic::divisor(name, operands).is_some_and(is_zero) {
            return Ok(None);
        }
        let (call, budget) = (
            Term::app(name, operands.iter().cloned()),
            self.builder.budget,
        );
        match (name, operands) {
            ("**" | "^", &[Term::Int(base), Term::Int(power @ 0..64)])
                if base.checked_pow(power as u32).is_some() =>
            {
                Ok(Some(Term::Int(base.pow(power as u32))))
            }
            _ if arithmetic::stays_integral(&call) && !matches!(name, "**" | "^") => {
                match arithmetic::evaluate(&call, budget) {
                    Err(Error::Type { .. }) => Err(Halt::Unbounded),
                    value => Ok(Some(value?)),
                }
            }
            _ => {
                budget.spend(40)?;
                match budget.host.attempt(&call)? {
                    Attempt::Value(value) => Ok(Some(value)),
                    Attempt::Undefined => Ok(None),
                    Attempt::Unknown => Err(Halt::Unbounded),
                }
            }
        }
    }

    /// The value of a partial function, case by case. It is stated to have one.
    fn tabulated(
        &mut self,
        sink: &mut Sink,
        operands: &[Value],
        function: impl Fn(&Self, &[Term]) -> Encoded<Option<Term>>,
    ) -> Encoded<Value> {
        let open: Vec<usize> = (0..operands.len())
            .filter(|&at| operands[at].known().is_none())
            .collect();
        if let ([_, _], [_, _]) = (&open[..], operands) {
            return self.binary_table(sink, operands, function);
        }
        let mut sources = Vec::new();
        for (row, lit) in self.builder.combinations(operands)? {
            let value = function(self, &row)?;
            self.builder
                .circuit
                .state(sink, &[!lit, value.is_some().into()]);
            sources.push((value, lit));
        }
        let any = sources
            .iter()
            .find_map(|(value, _)| value.clone())
            .unwrap_or(Term::Int(0));
        self.builder.certain_choice(
            sources
                .into_iter()
                .map(|(value, lit)| (value.unwrap_or_else(|| any.clone()), lit))
                .collect(),
        )
    }

    /// A clause for each cell takes far less than a gate.
    fn binary_table(
        &mut self,
        sink: &mut Sink,
        operands: &[Value],
        function: impl Fn(&Self, &[Term]) -> Encoded<Option<Term>>,
    ) -> Encoded<Value> {
        let sides = [
            self.builder.cases(&operands[0])?,
            self.builder.cases(&operands[1])?,
        ];
        self.builder
            .expect(sides[0].len() as u64 * sides[1].len() as u64)?;
        let mut cells = Vec::new();
        for ((x, a), (y, b)) in sides[0]
            .iter()
            .flat_map(|x| sides[1].iter().map(move |y| (x, y)))
        {
            let value = function(self, &[x.clone(), y.clone()])?;
            self.builder
                .circuit
                .state(sink, &[!*a, !*b, value.is_some().into()]);
            cells.push((value.unwrap_or(Term::Int(0)), [*a, *b]));
            self.builder.pay(4)?;
        }
        cells.sort();
        let runs: Vec<_> = cells.chunk_by(|a, b| a.0 == b.0).collect();
        let results = self.builder.circuit.one_of(runs.len(), false);
        for (run, &result) in runs.iter().zip(&results) {
            let solver = &mut self.builder.circuit.solver;
            run.iter()
                .for_each(|&(_, [a, b])| solver.add_clause(&[!a, !b, result]));
            // A result needs an operand that gives it; with one operand too, it needs the other.
            for side in 0..2 {
                let mut supports: Vec<[Lit; 2]> = run
                    .iter()
                    .map(|(_, cell)| [cell[side], cell[1 - side]])
                    .collect();
                supports.sort_unstable();
                solver.add_clause(
                    &supports
                        .iter()
                        .map(|[own, _]| *own)
                        .chain([!result])
                        .collect::<Vec<_>>(),
                );
                for alike in supports
                    .chunk_by(|a, b| a[0] == b[0])
                    .filter(|alike| alike.len() <= MAX_SUPPORTED)
                {
                    solver.add_clause(
                        &alike
                            .iter()
                            .map(|[_, other]| *other)
                            .chain([!result, !alike[0][0]])
                            .collect::<Vec<_>>(),
                    );
                }
            }
            self.builder.pay(run.len())?;
        }
        self.builder.certain_choice(
            runs.iter()
                .map(|run| run[0].0.clone())
                .zip(results)
                .collect(),
        )
    }

    /// The value of an integer function without a table, if it has such a form.
    fn on_sums(&mut self, sink: &mut Sink, name: &str, operands: &[Sum]) -> Encoded<Option<Sum>> {
        let circuit = &mut self.builder.circuit;
        let mut either = |test: &Sum, then: &Sum, otherwise: &Sum| {
            let lit = circuit.at_most_zero(test)?;
            circuit.select(&[(lit, then.clone()), (!lit, otherwise.clone())])
        };
        Ok(Some(match (name, operands) {
            ("+", [a]) => a.clone(),
            ("-", [a]) => a.times(-1)?,
            ("+", [a, b]) => Sum::combine([(1, a), (1, b)])?,
            ("-", [a, b]) => a.minus(b)?,
            ("abs", [a]) => either(a, &a.times(-1)?, a)?,
            ("sign", [a]) => {
                let signs = [
                    circuit.at_most_zero(a)?,
                    circuit.at_most_zero(&a.times(-1)?)?,
                ];
                Sum::weighted([(signs[0], -1), (signs[1], 1)])?
            }
            ("<<" | ">>", [a, bits])
                if bits
                    .as_constant()
                    .is_some_and(|bits| (0..48).contains(&bits)) =>
            {
                let operands = [a.clone(), Sum::constant(1 << bits.constant)?];
                return self.on_sums(sink, if name == "<<" { "*" } else { "div" }, &operands);
            }
            ("min", [a, b]) => either(&a.minus(b)?, a, b)?,
            ("max", [a, b]) => either(&a.minus(b)?, b, a)?,
            ("*", [a, b]) => self.product(a, b)?,
            ("**" | "^", [base, power])
                if power
                    .as_constant()
                    .is_some_and(|power| (0..64).contains(&power)) =>
            {
                (0..power.constant)
                    .try_fold(Sum::constant(1)?, |product, _| self.product(base, &product))?
            }
            ("div" | "mod" | "//" | "rem", [a, b]) => {
                let [quotient, remainder] =
                    self.division(sink, a, b, matches!(name, "div" | "mod"))?;
                if matches!(name, "div" | "//") {
                    quotient
                } else {
                    remainder
                }
            }
            _ => return Ok(None),
        }))
    }

    /// One factor is taken apart, and each of its units selects a multiple of the other.
    fn product(&mut self, a: &Sum, b: &Sum) -> Encoded<Sum> {
        let steps = |circuit: &Circuit, sum: &Sum| {
            sum.terms
                .iter()
                .map(|(unit, _)| circuit.steps(unit).0.len())
                .sum::<usize>()
        };
        let (split, whole) =
            match steps(&self.builder.circuit, a) <= steps(&self.builder.circuit, b) {
                true => (a, b),
                false => (b, a),
            };
        let mut parts = vec![(split.constant, whole.clone())];
        for &(unit, factor) in &split.terms {
            let values = self.builder.circuit.values(&Sum::of(unit))?.into_iter();
            let multiples = values.map(|(value, lit)| Ok((lit, whole.times(value)?)));
            parts.push((
                factor,
                self.builder
                    .circuit
                    .select(&multiples.collect::<Encoded<Vec<_>>>()?)?,
            ));
            self.builder.pay(8)?;
        }
        Sum::combine(parts.iter().map(|(factor, part)| (*factor, part)))
    }

    /// The remainder has the sign of the divisor if `floored`, and else that of the dividend.
    fn division(
        &mut self,
        sink: &mut Sink,
        dividend: &Sum,
        divisor: &Sum,
        floored: bool,
    ) -> Encoded<[Sum; 2]> {
        let circuit = &mut self.builder.circuit;
        let is_zero = circuit.is_zero(divisor)?;
        circuit.state(sink, &[!is_zero]);
        let divisor =
            circuit.select(&[(!is_zero, divisor.clone()), (is_zero, Sum::constant(1)?)])?;
        let ranges = [circuit.range(dividend)?, circuit.range(&divisor)?]
            .map(|[low, high]| Range::between(low, high));
        let limits = |name| {
            Range::apply(name, &ranges)
                .and_then(Range::limits)
                .ok_or(Halt::Unbounded)
        };
        let least = divisor.as_constant().map_or(1, i64::abs);
        let quotient = circuit.integer(
            limits("div")?.map(|limit| limit / least + limit.signum()),
            false,
        )?;
        let remainder = circuit.integer(limits(if floored { "mod" } else { "rem" })?, false)?;
        let multiple = self.product(&quotient, &divisor)?;
        let (circuit, always) = (&mut self.builder.circuit, &mut Sink::default());
        circuit.state_zero(
            always,
            &Sum::combine([(1, &multiple), (1, &remainder), (-1, dividend)])?,
        )?;
        let is_negative = circuit.at_most_zero(&divisor)?;
        let turned = if floored {
            is_negative
        } else {
            circuit.at_most_zero(dividend)?
        };
        for (own, other) in [(1, 1), (1, -1), (-1, 1), (-1, -1)] {
            always.unless(
                &[turned.signed(own > 0), is_negative.signed(other > 0)],
                |sink| {
                    circuit.state_at_most_zero(sink, &remainder.times(-own)?)?;
                    circuit.state_at_most_zero(
                        sink,
                        &Sum::combine([(own, &remainder), (-other, &divisor)])?.shifted(1)?,
                    )
                },
            )?;
        }
        Ok([quotient, remainder])
    }

    pub(super) fn comparison(
        &mut self,
        sink: &mut Sink,
        comparison: Comparison,
        atom: &Atom,
    ) -> Encoded<()> {
        let positive = atom.positive;
        if let Some((a, b)) = self
            .plain(&atom.args[0])
            .and_then(|a| Some((a, self.plain(&atom.args[1])?)))
        {
            if !holds(comparison, positive, Some(a.cmp(&b))) {
                self.builder.circuit.state(sink, &[]);
            }
            return Ok(());
        }
        let sides = [
            self.expression(sink, &atom.args[0])?,
            self.expression(sink, &atom.args[1])?,
        ];
        if !sides.iter().all(is_integral) {
            let tables = [
                self.builder.cases(&sides[0])?,
                self.builder.cases(&sides[1])?,
            ];
            for (x, case) in tables[0].iter() {
                let fits = self.builder.some_case(&tables[1], |y| {
                    holds(comparison, positive, arithmetic::compare(x, y))
                });
                self.builder.circuit.state(sink, &[!*case, fits]);
                self.builder.pay(tables[1].len())?;
            }
            return Ok(());
        }
        let [a, b] = [
            self.builder.as_integer(&sides[0])?.1,
            self.builder.as_integer(&sides[1])?.1,
        ];
        let (gap, circuit) = (a.minus(&b)?, &mut self.builder.circuit);
        match (comparison, positive) {
            (Comparison::Equals, true) => circuit.state_zero(sink, &gap),
            (Comparison::Equals, false)
                if gap.terms.len() >= a.terms.len() + b.terms.len()
                    && !a.terms.is_empty()
                    && !b.terms.is_empty() =>
            {
                self.builder.state_different(sink, &sides[0], &sides[1])
            }
            (Comparison::Equals, false) => circuit.state_nonzero(sink, &gap),
            (Comparison::AtMost, true) => circuit.state_at_most_zero(sink, &gap),
            (Comparison::Below, true) => circuit.state_at_most_zero(sink, &gap.shifted(1)?),
            (Comparison::AtMost, false) => {
                circuit.state_at_most_zero(sink, &gap.times(-1)?.shifted(1)?)
            }
            (Comparison::Below, false) => circuit.state_at_most_zero(sink, &gap.times(-1)?),
        }
    }

    /// That a value is a number other than NaN, or with `positive` false that it is not.
    pub(super) fn is_ordered(
        &mut self,
        sink: &mut Sink,
        value: &Value,
        positive: bool,
    ) -> Encoded<()> {
        let mut own = Sink::gathering();
        let number = self.operand(&mut own, value.clone())?;
        if !is_integral(&number) {
            let cases = self.builder.cases(&number)?;
            let ordered = self
                .builder
                .some_case(&cases, |case| arithmetic::compare(case, case).is_some());
            self.builder.circuit.state(&mut own, &[ordered]);
        }
        let holds = self.builder.circuit.truth(&own);
        self.builder.circuit.state(sink, &[holds.signed(positive)]);
        Ok(())
    }
}
