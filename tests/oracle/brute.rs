//! Brute force: looks for solutions among small values. Finding none proves nothing.

use super::evaluate::{Evaluator, Truth};
use super::parse::parse;
use super::random::Random;
use super::tree::{SORTS, Sort, Tree};
use super::value::Value;

/// Small values of each sort, in the order of [`SORTS`], with a few of the wrong sort at the end.
const SMALL_VALUES: [&str; 4] = [
    "[a,b,c,0,1,2,-1,3,{},{a},{0},{a,b},{{}},[a,a],[a,b],[b,a],[0,1],[1,1],f(a),[],[a],\"a\"]",
    "[0,1,2,3,-1,4,-2,5,-3,6,7,a]",
    "[{},{},{a},{b},{c},{a,b},{a,c},{b,c},{a,b,c},{0},{1},{2},{0,1},{1,2},{0,2},{0,1,2},{-1},{3},\
      {1,2,3},{-1,0,1,2},{a,0},{a,b,0,1},{{}},{{a}},{{},{a}},{a,{a}},{[a,a]},{[a,b]},a]",
    "[{},{},{[a,a]},{[a,b]},{[b,a]},{[b,b]},{[a,a],[a,b]},{[a,a],[b,a]},{[a,a],[b,b]},{[a,b],[b,a]},\
      {[a,b],[b,b]},{[b,a],[b,b]},{[a,a],[a,b],[b,b]},{[a,a],[a,b],[b,a],[b,b]},{[a,b],[b,c]},{[c,c]},\
      {[0,0]},{[0,1]},{[1,0]},{[1,1]},{[0,1],[1,2]},{[0,0],[1,1]},{[a,0]},{[0,a]},{[a,{}]},{a},{[a,b],c},a]",
];

/// A conjunct and its free variables.
type Conjunct<'a> = (&'a Tree, &'a [usize]);

pub struct BruteForce {
    pub random: Random,
    small_values: Vec<Vec<Value>>,
    steps_left: usize,
}

impl BruteForce {
    pub fn new() -> Self {
        let values = |text| {
            let value = |tree| Evaluator::default().value(tree).expect("a ground term");
            parse(text).one_or_many().into_iter().map(value).collect()
        };
        Self {
            random: Random(0),
            small_values: SMALL_VALUES.map(values).into(),
            steps_left: 0,
        }
    }

    /// Up to `count` solutions that extend `start`. Each gives a value to all of `variables`.
    pub fn solutions(
        &mut self,
        formula: &Tree,
        variables: &[usize],
        start: &Evaluator,
        count: usize,
        steps: usize,
    ) -> Vec<Evaluator> {
        let parts = formula.conjuncts();
        let free: Vec<_> = parts.iter().map(|part| part.free_variables()).collect();
        let conjuncts: Vec<Conjunct> = parts
            .into_iter()
            .zip(free.iter().map(Vec::as_slice))
            .collect();
        let (mut found, mut start) = (Vec::new(), start.clone());
        start.enter(formula);
        // Restarts spread the steps over the choices for the first variable.
        const RESTARTS: usize = 6;
        for _ in 0..RESTARTS {
            self.steps_left = steps / RESTARTS;
            let solution = self.extend(&conjuncts, variables, &mut start.clone());
            found.extend(solution.filter(|solution| !found.contains(solution)));
            if found.len() == count {
                break;
            }
        }
        found
    }

    fn extend(
        &mut self,
        conjuncts: &[Conjunct],
        variables: &[usize],
        values: &mut Evaluator,
    ) -> Option<Evaluator> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        let mut pending = Vec::with_capacity(conjuncts.len());
        for &(conjunct, free) in conjuncts {
            if free.iter().any(|&x| values.get(x).is_none()) {
                pending.push((conjunct, free));
            } else if values.truth(conjunct, true) != Truth::True {
                return None;
            }
        }
        let open: Vec<usize> = variables
            .iter()
            .copied()
            .filter(|&x| values.get(x).is_none())
            .collect();
        if open.is_empty() {
            return pending.is_empty().then(|| values.clone());
        }
        let formulas: Vec<&Tree> = pending.iter().map(|conjunct| conjunct.0).collect();
        let (variable, mut choices) = match values.candidates(&open, &formulas) {
            Some(found) => (found.variable, found.values),
            None => {
                // Completing the conjunct that lacks least prunes soonest.
                let lacking = |(_, free): &Conjunct| -> Vec<usize> {
                    free.iter().copied().filter(|x| open.contains(x)).collect()
                };
                let nearest = pending
                    .iter()
                    .map(lacking)
                    .filter(|found| !found.is_empty())
                    .min_by_key(Vec::len);
                let variable = *self.random.pick(nearest.as_ref().unwrap_or(&open));
                (variable, self.guesses(variable, variables, values))
            }
        };
        self.random.shuffle(&mut choices);
        choices.truncate(if open.len() > 1 { 5 } else { 40 });
        choices.iter().find_map(|value| {
            values.assuming(variable, value, |values| {
                self.extend(&pending, variables, values)
            })
        })
    }

    /// Small values of the variable's sort, and some made from those of the other variables.
    fn guesses(&mut self, variable: usize, others: &[usize], values: &Evaluator) -> Vec<Value> {
        let sort = if self.random.percent(10) {
            *self.random.pick(&SORTS)
        } else {
            Sort::of(variable)
        };
        let mut guesses = self.small_values[sort as usize].clone();
        for value in others.iter().filter_map(|&other| values.get(other)) {
            guesses.push(value.clone());
            match sort {
                Sort::Element | Sort::Integer => {
                    guesses.extend(value.members().into_iter().flatten().cloned())
                }
                Sort::Set | Sort::Relation => guesses.push(Value::from_iter([value.clone()])),
            }
        }
        guesses
    }
}
