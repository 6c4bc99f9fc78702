//! Bindings, sorts and constraints, with a trail to undo them.
//!
//! Invariant: a live constraint mentions no bound variable. Binding one breaks it; moving the
//! variable's watchers to the agenda restores it.

use super::split::Urgency;
use crate::config::Config;
use crate::logic::{Atom, Formula, Op, Sort};
use crate::term::{Term, Var, VarSupply};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

pub type Id = u32;

#[derive(Clone, Copy, Default)]
pub struct Origin {
    /// How many rules that can feed themselves led here. A cap on it makes rewriting end.
    pub depth: u8,
    /// An inference rule added it, so answers and the deciding engine can do without it.
    pub implied: bool,
    /// It was posted to make no choice.
    pub quiet: bool,
}

pub struct Constraint {
    pub formula: Formula,
    pub origin: Origin,
    live: bool,
}

enum Undo {
    Bind(Var),
    Sort(Var, Sort),
    Remove(Id),
    Watch(Var),
}

/// Constraints that wait for a split of one urgency, first come first served.
#[derive(Default)]
struct Queue {
    ids: Vec<Id>,
    served: usize,
}

#[derive(Clone, Copy)]
pub struct Mark {
    trail: usize,
    constraints: usize,
    supply: VarSupply,
    queues: [(u32, u32); Urgency::COUNT],
    enumerating: bool,
}

/// The store as it was at a mark.
pub struct Past<'s> {
    /// Those that the goal needs.
    pub constraints: Vec<(Id, &'s Constraint)>,
    pub sorts: Vec<Sort>,
    /// The variables in the values of the goal's.
    pub open: Vec<Var>,
}

pub struct Store {
    pub config: Config,
    /// Whether finite families of solutions are enumerated instead of left as constraints.
    pub enumerating: bool,
    /// Whether a variable in an expression may turn out to be something other than an integer.
    pub inexact: bool,
    pub supply: VarSupply,
    pub bindings: Vec<Option<Term>>,
    pub sorts: Vec<Sort>,
    watchers: Vec<SmallVec<[Id; 4]>>,
    constraints: Vec<Constraint>,
    queues: [Queue; Urgency::COUNT],
    trail: Vec<Undo>,
    /// How often it has been taken back.
    undone: usize,
    /// Posted but not yet looked at.
    pub(super) agenda: std::collections::VecDeque<(Formula, Origin)>,
}

impl Store {
    pub fn new(supply: VarSupply, config: Config) -> Store {
        Store {
            config,
            enumerating: config.solver_mode,
            inexact: false,
            supply,
            bindings: Vec::new(),
            sorts: Vec::new(),
            watchers: Vec::new(),
            constraints: Vec::with_capacity(16),
            queues: Default::default(),
            trail: Vec::with_capacity(64),
            undone: 0,
            agenda: std::collections::VecDeque::with_capacity(16),
        }
    }

    pub fn fresh(&mut self) -> Term {
        self.supply.term()
    }

    fn make_room(&mut self, var: Var) {
        if var.index() >= self.bindings.len() {
            let count = self.supply.0 as usize + 8;
            self.bindings.resize(count, None);
            self.sorts.resize(count, Sort::Any);
            self.watchers.resize_with(count, SmallVec::new);
        }
    }

    pub fn sort(&self, var: Var) -> Sort {
        self.sorts.get(var.index()).copied().unwrap_or(Sort::Any)
    }

    pub fn set_sort(&mut self, var: Var, sort: Sort) {
        self.make_room(var);
        let old = std::mem::replace(&mut self.sorts[var.index()], sort);
        self.trail.push(Undo::Sort(var, old));
    }

    pub fn bind(&mut self, var: Var, term: Term) {
        self.make_room(var);
        self.bindings[var.index()] = Some(term);
        self.trail.push(Undo::Bind(var));
        for index in 0..self.watchers[var.index()].len() {
            self.wake(self.watchers[var.index()][index]);
        }
    }

    /// Whether the bindings leave no variable in `var`.
    pub fn is_ground(&self, var: Var) -> bool {
        let (mut open, mut seen) = (vec![var], FxHashSet::default());
        while let Some(var) = open.pop() {
            let Some(Some(term)) = self.bindings.get(var.index()) else {
                return false;
            };
            term.each_var(&mut |inner| open.extend(seen.insert(inner).then_some(inner)));
        }
        true
    }

    pub fn wake(&mut self, id: Id) {
        let constraint = &self.constraints[id as usize];
        if constraint.live {
            (self.agenda).push_back((constraint.formula.clone(), constraint.origin));
            self.remove(id);
        }
    }

    pub fn keep(&mut self, formula: Formula, origin: Origin, urgency: Option<Urgency>) {
        let id = self.constraints.len() as Id;
        formula.each_var(&mut |var| {
            self.make_room(var);
            let watchers = &mut self.watchers[var.index()];
            if watchers.last() != Some(&id) {
                watchers.push(id);
                self.trail.push(Undo::Watch(var));
            }
        });
        if let Some(urgency) = urgency {
            self.queues[urgency as usize].ids.push(id);
        }
        self.constraints.push(Constraint {
            formula,
            origin,
            live: true,
        });
    }

    pub fn remove(&mut self, id: Id) {
        self.constraints[id as usize].live = false;
        self.trail.push(Undo::Remove(id));
    }

    pub fn constraint(&self, id: Id) -> &Constraint {
        &self.constraints[id as usize]
    }

    /// The live constraints that the goal needs.
    pub fn stated(&self) -> impl Iterator<Item = (Id, &Formula)> {
        let indexed = (0..).zip(&self.constraints);
        indexed.filter_map(|(id, c)| (c.live && !c.origin.implied).then_some((id, &c.formula)))
    }

    /// The live atoms that might mention all the variables of `terms`; none if these are ground.
    pub fn atoms_on<'t>(
        &self,
        terms: impl IntoIterator<Item = &'t Term>,
    ) -> impl DoubleEndedIterator<Item = (Id, &Atom)> {
        let mut fewest: Option<&[Id]> = None;
        for term in terms {
            term.each_var(&mut |var| {
                let ids = self.watchers.get(var.index()).map_or(&[][..], |ids| ids);
                if fewest.is_none_or(|other| ids.len() < other.len()) {
                    fewest = Some(ids);
                }
            });
        }
        let ids = fewest.unwrap_or_default().iter();
        ids.filter_map(|&id| match &self.constraints[id as usize] {
            Constraint {
                formula: Formula::Atom(atom),
                live: true,
                ..
            } => Some((id, atom)),
            _ => None,
        })
    }

    /// Whether this very atom is in the store.
    pub fn holds(&self, formula: &Formula) -> bool {
        let Formula::Atom(wanted) = formula else {
            return false;
        };
        self.atoms_on(&wanted.args).any(|(_, atom)| atom == wanted)
    }

    /// Takes the most urgent constraint off its queue. It stays in the store.
    pub fn next_to_split(&mut self) -> Option<Id> {
        for queue in &mut self.queues {
            while let Some(&id) = queue.ids.get(queue.served) {
                queue.served += 1;
                if self.constraints[id as usize].live {
                    return Some(id);
                }
            }
        }
        None
    }

    pub fn mark(&self) -> Mark {
        debug_assert!(self.agenda.is_empty());
        Mark {
            trail: self.trail.len(),
            constraints: self.constraints.len(),
            supply: self.supply,
            queues: (self.queues.each_ref()).map(|q| (q.ids.len() as u32, q.served as u32)),
            enumerating: self.enumerating,
        }
    }

    /// The same at two times only if nothing has changed between them.
    pub fn version(&self) -> [usize; 3] {
        [self.undone, self.trail.len(), self.constraints.len()]
    }

    /// Whether some constraint has an argument that could give a set finitely many candidates.
    pub fn may_have_bounds(&self) -> bool {
        let is_finite = |arg: &Term| {
            arg.is_set_term() && (arg.is_value() || arg.tail().is_some_and(|tail| !tail.is_var()))
        };
        let bounds =
            |atom: &Atom| atom.positive && (atom.op == Op::Sum || atom.args.iter().any(is_finite));
        (self.stated()).any(|(_, formula)| {
            matches!(formula, Formula::Forall(_)) || formula.any_atom(&mut |atom| bounds(atom))
        })
    }

    /// The goal's variables are `Var(0..visible)`.
    pub fn as_of(&self, mark: &Mark, visible: u32) -> Past<'_> {
        let (mut sorts, mut removed, mut unbound) = (
            self.sorts.clone(),
            FxHashSet::default(),
            FxHashSet::default(),
        );
        for undo in self.trail[mark.trail..].iter().rev() {
            match *undo {
                Undo::Bind(var) => _ = unbound.insert(var),
                Undo::Sort(var, sort) => sorts[var.index()] = sort,
                Undo::Remove(id) => _ = removed.insert(id),
                Undo::Watch(_) => {}
            }
        }
        let (mut next, mut seen, mut open) = (
            (0..visible).rev().map(Var).collect::<Vec<_>>(),
            FxHashSet::default(),
            Vec::new(),
        );
        while let Some(var) = next.pop() {
            match self.bindings.get(var.index()) {
                _ if !seen.insert(var) => {}
                Some(Some(value)) if !unbound.contains(&var) => {
                    value.each_var(&mut |inner| next.push(inner))
                }
                _ => open.push(var),
            }
        }
        let was_stated = |(id, each): &(Id, &Constraint)| {
            (each.live || removed.contains(id)) && !each.origin.implied
        };
        let constraints = (0..)
            .zip(&self.constraints[..mark.constraints])
            .filter(was_stated)
            .collect();
        Past {
            constraints,
            sorts,
            open,
        }
    }

    pub fn undo(&mut self, mark: &Mark) {
        for undo in self.trail.drain(mark.trail..).rev() {
            match undo {
                Undo::Bind(var) => self.bindings[var.index()] = None,
                Undo::Sort(var, sort) => self.sorts[var.index()] = sort,
                Undo::Remove(id) => self.constraints[id as usize].live = true,
                Undo::Watch(var) => drop(self.watchers[var.index()].pop()),
            }
        }
        for (queue, (length, served)) in self.queues.iter_mut().zip(mark.queues) {
            queue.ids.truncate(length as usize);
            queue.served = served as usize;
        }
        self.constraints.truncate(mark.constraints);
        self.agenda.clear();
        self.undone += 1;
        self.supply = mark.supply;
        self.enumerating = mark.enumerating;
    }
}
