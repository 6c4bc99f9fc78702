//! Connectives and quantifiers, and the search for the values that an existential asks for.

use super::constraints::{Hints, Truth, Valuation};
use super::scope::{Scope, Value};
use crate::budget::Budget;
use crate::error::Result;
use crate::logic::{Atom, Class, Collect, Forall, Formula, Op, ground};
use crate::term::{Term, Var};

/// The most choices that are open at once. Each takes a few frames of the stack.
const MAX_CHOICES: usize = 400;

pub struct Evaluator<'e> {
    values: Valuation<'e>,
    /// How many searches have been started.
    searches: u32,
    choices: usize,
}

/// A search for values that satisfy a conjunction.
struct Search {
    number: u32,
    /// If it is to go through all solutions: a variable, and its values in them so far.
    gathers: Option<(Var, Vec<Term>)>,
}

/// What is left of a conjunction.
#[derive(Clone)]
struct Goals<'f> {
    pending: Vec<&'f Formula>,
    /// The truth of the parts that have been evaluated.
    truth: Truth,
    /// A value was too large to compute, which may be why others cannot be found.
    blocked: bool,
    /// The variables that have a single hint have been tried with it.
    hinted: bool,
}

impl<'f> Goals<'f> {
    fn of(parts: impl IntoIterator<Item = &'f Formula>) -> Self {
        Goals {
            pending: parts.into_iter().collect(),
            truth: Truth::True,
            blocked: false,
            hinted: false,
        }
    }
}

impl<'e> Evaluator<'e> {
    /// `values` has a place for every variable. No interval or product is written out with more than
    /// `room` members.
    pub fn new(
        values: Vec<Option<Term>>,
        hints: &'e mut dyn Hints,
        room: usize,
        budget: &'e Budget<'e>,
    ) -> Self {
        let values = Valuation {
            scope: Scope::new(values),
            hints,
            room,
            budget,
        };
        Evaluator {
            values,
            searches: 0,
            choices: 0,
        }
    }

    /// The truth of a conjunction, for some values of the free variables that have none. If it is
    /// true, they keep those.
    pub fn satisfy<'f>(&mut self, parts: impl IntoIterator<Item = &'f Formula>) -> Result<Truth> {
        let mut search = self.start_search(None);
        self.search(Goals::of(parts), &mut search)
    }

    /// The same, with these values for some of them. Unless it is true, no variable gets a value.
    pub fn satisfy_with<'f>(
        &mut self,
        values: &[(Var, Term)],
        parts: impl IntoIterator<Item = &'f Formula>,
    ) -> Result<Truth> {
        let mark = self.values.scope.mark();
        for (var, value) in values {
            self.values.scope.bind(*var, Value::Term(value.clone()));
        }
        let truth = self.satisfy(parts)?;
        if truth != Truth::True {
            self.values.scope.undo(mark);
        }
        Ok(truth)
    }

    pub fn lacks(&self, var: Var) -> bool {
        self.values.scope.lacks(var)
    }

    /// The value of a variable, if it has one.
    pub fn value(&self, var: Var) -> Result<Option<Term>> {
        match self.values.scope.value(var) {
            None => Ok(None),
            Some(Value::Term(term)) => Ok(Some(term.clone())),
            Some(Value::Large(_)) => self.values.written(&var.into()).map(Some),
        }
    }

    /// The truth of a formula whose free variables all have values.
    fn holds(&mut self, formula: &Formula) -> Result<Truth> {
        self.values.budget.spend(2)?;
        let mark = self.values.scope.mark();
        let truth = match formula {
            Formula::True => Truth::True,
            Formula::False => Truth::False,
            Formula::Atom(atom) => self.values.holds(atom)?,
            Formula::And(parts) => all(parts, |part| self.holds(part))?,
            Formula::Or(cases) => any(cases, |case| self.holds(case))?,
            Formula::Forall(forall) => self.for_all(forall)?,
            Formula::Exists(some) => {
                let mut search = self.start_search(None);
                self.values.scope.open(&some.vars, search.number);
                self.search(Goals::of(some.parts()), &mut search)?
            }
            Formula::Collect(collect) => match &collect.restricted {
                // The restatement may still name a variable that was simplified out of the body.
                Some(restricted) if !restricted.any_var(|var| self.values.scope.lacks(var)) => {
                    self.holds(restricted)?
                }
                _ => match self.gather(collect)? {
                    Some(set) => self.holds(&Op::Eq.of([&collect.set, &set]))?,
                    None => Truth::Unknown,
                },
            },
        };
        self.values.scope.undo(mark);
        Ok(truth)
    }

    fn for_all(&mut self, forall: &Forall) -> Result<Truth> {
        let domain = match self.values.members(&forall.domain) {
            Ok(domain) => domain,
            Err(error) => return Truth::after(error),
        };
        let mark = self.values.scope.mark();
        all(domain.elements(), |member| {
            self.values.scope.undo(mark);
            (self.values.scope).bind(forall.var, Value::Term(member.clone()));
            self.holds(&forall.body)
        })
    }

    /// The value of an intensional set, if all its members can be found.
    fn gather(&mut self, collect: &Collect) -> Result<Option<Term>> {
        let mut search = self.start_search(Some((collect.var, Vec::new())));
        let mark = self.values.scope.mark();
        self.values.scope.open(&[collect.var], search.number);
        let others = self.search(Goals::of([&collect.body]), &mut search)?;
        self.values.scope.undo(mark);
        let found = search.gathers.filter(|_| others == Truth::False);
        Ok(found.map(|(_, members)| Term::set(members)))
    }

    fn start_search(&mut self, gathers: Option<(Var, Vec<Term>)>) -> Search {
        self.searches += 1;
        let number = self.searches;
        Search { number, gathers }
    }

    /// Whether the goals have a solution that has not been gathered.
    fn search(&mut self, mut goals: Goals, search: &mut Search) -> Result<Truth> {
        while self.advance(&mut goals, search)? {}
        if goals.truth == Truth::False {
            return Ok(Truth::False);
        } else if !goals.pending.is_empty() {
            if self.choices == MAX_CHOICES {
                return Ok(Truth::Unknown);
            }
            self.choices += 1;
            let truth = self.choose(goals, search);
            self.choices -= 1;
            return truth;
        }
        let Some((var, found)) = search
            .gathers
            .as_mut()
            .filter(|_| goals.truth == Truth::True)
        else {
            return Ok(goals.truth);
        };
        let Some(Value::Term(member)) = self.values.scope.value(*var) else {
            return Ok(Truth::Unknown);
        };
        found.push(member.clone());
        Ok(Truth::False)
    }

    /// Takes the steps that need no choice, once over the goals; false if there were none.
    fn advance<'f>(&mut self, goals: &mut Goals<'f>, search: &Search) -> Result<bool> {
        let (start, mut open) = (self.values.scope.mark(), std::mem::take(&mut goals.pending));
        open.reverse();
        while let Some(part) = open.pop() {
            self.values.budget.spend(1)?;
            let scope = &mut self.values.scope;
            match part {
                Formula::And(parts) => open.extend(parts.iter().rev()),
                _ if !part.any_var(|var| scope.lacks(var)) => {
                    goals.truth = goals.truth.min(self.holds(part)?);
                }
                // Copies of one binder share their variables, so only the first can join this search.
                Formula::Exists(some)
                    if !(some.vars.iter()).any(|&var| scope.is_opened_by(var, search.number)) =>
                {
                    scope.open(&some.vars, search.number);
                    open.extend([&some.body].into_iter().chain(&some.given));
                }
                _ => match self.define(part) {
                    Ok(Some(truth)) => goals.truth = goals.truth.min(truth.into()),
                    Ok(None) => goals.pending.push(part),
                    Err(error) => {
                        goals.blocked |= Truth::after(error)? == Truth::Unwritten;
                        goals.pending.push(part);
                    }
                },
            }
            if goals.truth == Truth::False {
                return Ok(false);
            }
        }
        // The next pass runs the other way, so a chain of definitions takes few in either order.
        goals.pending.reverse();
        Ok(self.values.scope.mark() != start && !goals.pending.is_empty())
    }

    /// Gives variables the only values that a formula leaves them, and its truth if that settles it.
    fn define(&mut self, formula: &Formula) -> Result<Option<bool>> {
        let scope = &self.values.scope;
        let (pattern, value) = match formula {
            Formula::Atom(atom) if atom.positive && atom.op == Op::Eq => {
                return self.equate(&atom.args[0], &atom.args[1]);
            }
            Formula::Atom(atom) if atom.positive && atom.inputs().all(|arg| scope.knows(arg)) => {
                let (Class::Function(op), Some(pattern)) = (atom.op.class(), atom.result()) else {
                    return Ok(None);
                };
                match self.values.result(op, atom)? {
                    Some(value) => (pattern, value),
                    None => return Ok(Some(false)),
                }
            }
            Formula::Collect(collect)
                if !(collect.body).any_var(|var| var != collect.var && scope.lacks(var)) =>
            {
                match self.gather(collect)? {
                    Some(set) => (&collect.set, Value::Term(set)),
                    None => return Ok(None),
                }
            }
            _ => return Ok(None),
        };
        match (pattern, value) {
            (Term::Var(var), value) => self.values.scope.bind(*var, value),
            (_, Value::Term(value)) => return self.equate(pattern, &value),
            (_, Value::Large(_)) => return Ok(None),
        }
        Ok(Some(true))
    }

    /// The same for an equation. A set matches in several ways, so it defines nothing.
    fn equate(&mut self, a: &Term, b: &Term) -> Result<Option<bool>> {
        let scope = &self.values.scope;
        match (a, b) {
            _ if scope.knows(a) && scope.knows(b) => {
                let known = [a, b].map(|side| side.substitute(scope, self.values.budget));
                let [a, b] = known;
                Ok(ground::equal(&a?, &b?))
            }
            (Term::Var(var), known) | (known, Term::Var(var)) if scope.knows(known) => {
                let value = self.values.value(known)?;
                self.values.scope.bind(*var, value);
                Ok(Some(true))
            }
            _ => {
                let [a, b] =
                    [a, b].map(
                        |side| match side.as_var().and_then(|var| scope.value(var)) {
                            Some(Value::Term(value)) => value.clone(),
                            _ => side.clone(),
                        },
                    );
                if a.is_var() || b.is_var() || (a.is_set_term() && b.is_set_term()) {
                    return Ok(None);
                }
                let Some(pairs) = ground::decompose(&a, &b) else {
                    return Ok(Some(false));
                };
                let mut settled = Some(true);
                for (x, y) in &pairs {
                    match self.equate(x, y)? {
                        Some(false) => return Ok(Some(false)),
                        truth => settled = settled.and(truth),
                    }
                }
                Ok(settled)
            }
        }
    }

    /// Tries each of some alternatives, which `take` makes the goals meet.
    fn try_each<'f, T>(
        &mut self,
        alternatives: impl IntoIterator<Item = T>,
        goals: &Goals<'f>,
        search: &mut Search,
        take: impl Fn(&mut Self, &mut Goals<'f>, T) -> Result<bool>,
    ) -> Result<Truth> {
        let mark = self.values.scope.mark();
        any(alternatives, |alternative| {
            self.values.budget.spend(1 + goals.pending.len() / 8)?;
            let mut goals = goals.clone();
            let truth = match take(self, &mut goals, alternative) {
                Ok(true) => self.search(goals, search)?,
                Ok(false) => Truth::False,
                Err(error) => Truth::after(error)?.min(Truth::Unknown),
            };
            if truth != Truth::True {
                self.values.scope.undo(mark);
            }
            Ok(truth)
        })
    }

    fn choose(&mut self, mut goals: Goals, search: &mut Search) -> Result<Truth> {
        let hints = match search.gathers {
            None => self.hints(&mut goals)?,
            Some(_) => Vec::new(),
        };
        let mut best = Truth::False;
        let single: Vec<_> = hints
            .iter()
            .filter(|(_, values)| values.len() == 1)
            .collect();
        if !single.is_empty() && !std::mem::replace(&mut goals.hinted, true) {
            best = self.try_each([single], &goals, search, |this, _, single| {
                for (var, values) in single {
                    (this.values.scope).bind(*var, Value::Term(values[0].clone()));
                }
                Ok(true)
            })?;
            if best >= Truth::Unwritten {
                return Ok(best);
            }
        }
        let membership = self.open_membership(&goals);
        // A set that is written out has all the values to try. Hints only save time there.
        let written = membership.filter(|(_, set)| self.values.is_written(set));
        let hinted = match written {
            Some((pattern, _)) => hints.iter().find(|(var, _)| pattern.as_var() == Some(*var)),
            None => hints.iter().min_by_key(|(_, values)| values.len()),
        };
        if let Some((var, values)) = hinted {
            best = best.max(self.try_values(*var, values, &goals, search)?);
        }
        Ok(best.max(match (membership, hinted) {
            _ if best >= Truth::Unwritten => best,
            (Some((pattern, set)), _) => self.try_members(pattern, set, &goals, search)?,
            (None, Some(_)) => Truth::Unknown,
            (None, None) => self.try_cases(goals, search)?,
        }))
    }

    /// The hints for the variables that lack a value.
    fn hints(&mut self, goals: &mut Goals) -> Result<Vec<(Var, Vec<Term>)>> {
        let mut vars = Vec::new();
        for part in &goals.pending {
            part.each_var(&mut |var| vars.extend(self.values.scope.lacks(var).then_some(var)));
        }
        vars.sort_unstable();
        vars.dedup();
        let mut hints = Vec::new();
        for var in vars {
            match self.values.hints.values(var) {
                Ok(values) if values.is_empty() => {}
                Ok(values) => hints.push((var, values)),
                Err(error) => goals.blocked |= Truth::after(error)? == Truth::Unwritten,
            }
        }
        Ok(hints)
    }

    /// A term that has to be in a known set, and whose match with a member would define a variable.
    /// A set that is written out goes first, as another may be too large to go through.
    fn open_membership<'f>(&self, goals: &Goals<'f>) -> Option<(&'f Term, &'f Term)> {
        fn exposes(term: &Term, scope: &Scope) -> bool {
            term.as_var().is_some_and(|var| scope.lacks(var))
                || (!term.is_set_term() && term.parts().iter().any(|part| exposes(part, scope)))
        }
        let scope = &self.values.scope;
        let memberships = goals.pending.iter().filter_map(|part| match part {
            Formula::Atom(Atom {
                op: Op::In,
                positive: true,
                args,
            }) if exposes(&args[0], scope) && scope.knows(&args[1]) => Some((&args[0], &args[1])),
            _ => None,
        });
        memberships.min_by_key(|(_, set)| !self.values.is_written(set))
    }

    fn try_values(
        &mut self,
        var: Var,
        values: &[Term],
        goals: &Goals,
        search: &mut Search,
    ) -> Result<Truth> {
        self.try_each(values, goals, search, |this, _, value| {
            this.values.scope.bind(var, Value::Term(value.clone()));
            Ok(true)
        })
    }

    fn try_members(
        &mut self,
        pattern: &Term,
        set: &Term,
        goals: &Goals,
        search: &mut Search,
    ) -> Result<Truth> {
        match self.values.members(set) {
            Ok(set) => self.try_each(set.elements(), goals, search, |this, _, member| {
                Ok(this.equate(pattern, member)? != Some(false))
            }),
            Err(error) => Ok(Truth::after(error)?.min(Truth::Unknown)),
        }
    }

    fn try_cases(&mut self, mut goals: Goals, search: &mut Search) -> Result<Truth> {
        for at in 0..goals.pending.len() {
            if let Formula::Or(cases) = goals.pending[at] {
                goals.pending.remove(at);
                return self.try_each(cases, &goals, search, |_, goals, case| {
                    goals.pending.push(case);
                    Ok(true)
                });
            }
        }
        Ok(goals.truth.min(match goals.blocked {
            true => Truth::Unwritten,
            false => Truth::Unknown,
        }))
    }
}

fn all<T>(
    items: impl IntoIterator<Item = T>,
    mut truth_of: impl FnMut(T) -> Result<Truth>,
) -> Result<Truth> {
    let mut least = Truth::True;
    for item in items {
        least = least.min(truth_of(item)?);
        if least == Truth::False {
            break;
        }
    }
    Ok(least)
}

fn any<T>(
    items: impl IntoIterator<Item = T>,
    mut truth_of: impl FnMut(T) -> Result<Truth>,
) -> Result<Truth> {
    let mut greatest = Truth::False;
    for item in items {
        greatest = greatest.max(truth_of(item)?);
        if greatest == Truth::True {
            break;
        }
    }
    Ok(greatest)
}
