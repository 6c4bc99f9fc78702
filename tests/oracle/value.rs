//! Ground values, and what each atomic constraint says of them.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::tree::{CONS, EMPTY, Name, Tree, set};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Int(i128),
    Atom(Name),
    Text(Name),
    App(Name, Rc<[Value]>),
    Set(Rc<BTreeSet<Value>>),
}

impl FromIterator<Value> for Value {
    fn from_iter<I: IntoIterator<Item = Value>>(members: I) -> Self {
        Self::Set(Rc::new(members.into_iter().collect()))
    }
}

pub fn pair(first: &Value, second: &Value) -> Value {
    let rest = Value::App(CONS, [second.clone(), Value::Atom("[]")].into());
    Value::App(CONS, [first.clone(), rest].into())
}

impl Value {
    pub fn integer(&self) -> Option<i128> {
        match self {
            Self::Int(value) => Some(*value),
            _ => None,
        }
    }

    pub fn members(&self) -> Option<&BTreeSet<Value>> {
        match self {
            Self::Set(members) => Some(members),
            _ => None,
        }
    }

    fn components(&self) -> Option<(&Value, &Value)> {
        let Self::App(CONS, cell) = self else {
            return None;
        };
        let Self::App(CONS, rest) = cell.get(1)? else {
            return None;
        };
        matches!(rest.get(1)?, Self::Atom("[]")).then(|| (&cell[0], &rest[0]))
    }

    fn pairs(&self) -> Option<Vec<(&Value, &Value)>> {
        self.members()?.iter().map(Value::components).collect()
    }

    pub fn integers(&self) -> Option<Vec<i128>> {
        self.members()?.iter().map(Value::integer).collect()
    }

    fn is_function(&self) -> bool {
        let unique =
            |pairs: Vec<(&Value, &Value)>| pairs.windows(2).all(|two| two[0].0 != two[1].0);
        self.pairs().is_some_and(unique)
    }

    pub fn to_tree(&self) -> Tree {
        match self {
            Self::Int(value) => Tree::Int(*value),
            Self::Atom(name) => Tree::Atom(name),
            Self::Text(text) => Tree::Text(text),
            Self::App(name, parts) => Tree::App(name, parts.iter().map(Value::to_tree).collect()),
            Self::Set(members) => set(members.iter().map(Value::to_tree).collect(), EMPTY),
        }
    }
}

pub struct Operator {
    pub name: Name,
    pub negation: Option<Name>,
    /// A letter for each argument: `e`lement, `p`air, `i`nteger, `s`et, set of i`n`tegers, `r`elation.
    pub arguments: &'static str,
    /// Is the last argument a function of the others?
    pub functional: bool,
}

const fn test(name: Name, negation: Name, arguments: &'static str) -> Operator {
    let negation = if negation.is_empty() {
        None
    } else {
        Some(negation)
    };
    Operator {
        name,
        negation,
        arguments,
        functional: false,
    }
}

const fn function(name: Name, negation: Name, arguments: &'static str) -> Operator {
    Operator {
        functional: true,
        ..test(name, negation, arguments)
    }
}

pub const ON_SETS: &[Operator] = &[
    test("=", "neq", "ee"),
    test("in", "nin", "es"),
    test("subset", "nsubset", "ss"),
    test("ssubset", "", "ss"),
    test("disj", "ndisj", "ss"),
    function("un", "nun", "sss"),
    function("inters", "ninters", "sss"),
    function("diff", "ndiff", "sss"),
    function("sdiff", "", "sss"),
    function("$powerset", "", "ss"),
];

pub const ON_KINDS: &[Operator] = &[
    test("set", "nset", "e"),
    test("pair", "npair", "p"),
    test("integer", "ninteger", "e"),
];

pub const ON_RELATIONS: &[Operator] = &[
    test("rel", "nrel", "r"),
    test("pfun", "npfun", "r"),
    function("dom", "ndom", "rs"),
    function("ran", "nran", "rs"),
    function("comp", "ncomp", "rrr"),
    function("inv", "ninv", "rr"),
    function("$closure", "", "rr"),
    function("id", "nid", "sr"),
    function("dres", "ndres", "srr"),
    function("dares", "ndares", "srr"),
    function("rres", "nrres", "rsr"),
    function("rares", "nrares", "rsr"),
    function("rimg", "nrimg", "rss"),
    function("oplus", "noplus", "rrr"),
    function("apply", "napply", "ree"),
    function("applyTo", "", "ree"),
    function("dompf", "ndompf", "rs"),
    function("comppf", "", "rrr"),
    function("drespf", "", "srr"),
];

pub const SIZE: Operator = function("size", "nsize", "si");

pub const AGGREGATES: &[Operator] = &[
    SIZE,
    function("sum", "", "ni"),
    function("$total", "", "ri"),
    function("smin", "", "ni"),
    function("smax", "", "ni"),
];

/// The operator of which this is the name (`true`) or the negation's name (`false`).
pub fn operator(name: &str) -> Option<(&'static Operator, bool)> {
    let mut all = [ON_SETS, ON_KINDS, ON_RELATIONS, AGGREGATES]
        .into_iter()
        .flatten();
    let found = all.find(|operator| operator.name == name || operator.negation == Some(name))?;
    Some((found, found.name == name))
}

/// The value of a functional operator's last argument, where there is one.
pub fn result(name: &str, inputs: &[Value]) -> Option<Value> {
    let keeping = |relation: &Value, keep: &dyn Fn(&Value, &Value) -> bool| {
        Some(
            relation
                .pairs()?
                .into_iter()
                .filter(|(x, y)| keep(x, y))
                .map(|(x, y)| pair(x, y))
                .collect(),
        )
    };
    Some(match (name, inputs) {
        ("un", [a, b]) => a.members()?.union(b.members()?).cloned().collect(),
        ("inters", [a, b]) => a.members()?.intersection(b.members()?).cloned().collect(),
        ("diff", [a, b]) => a.members()?.difference(b.members()?).cloned().collect(),
        ("sdiff", [a, b]) => a
            .members()?
            .symmetric_difference(b.members()?)
            .cloned()
            .collect(),
        ("dom", [r]) => r.pairs()?.into_iter().map(|(x, _)| x.clone()).collect(),
        ("ran", [r]) => r.pairs()?.into_iter().map(|(_, y)| y.clone()).collect(),
        ("inv", [r]) => r.pairs()?.into_iter().map(|(x, y)| pair(y, x)).collect(),
        ("id", [a]) => a.members()?.iter().map(|x| pair(x, x)).collect(),
        ("comp", [r, s]) => {
            let second = s.pairs()?;
            let from = |(x, y)| {
                second
                    .iter()
                    .filter(move |next| next.0 == y)
                    .map(move |next| pair(x, next.1))
            };
            r.pairs()?.into_iter().flat_map(from).collect()
        }
        ("$closure", [r]) => {
            let longer = result("un", &[r.clone(), result("comp", &[r.clone(), r.clone()])?])?;
            if longer == *r {
                longer
            } else {
                result(name, &[longer])?
            }
        }
        ("$powerset", [a]) => {
            let mut subsets = vec![Vec::new()];
            for member in a.members()? {
                let larger: Vec<Vec<Value>> = subsets
                    .iter()
                    .map(|subset| [&subset[..], std::slice::from_ref(member)].concat())
                    .collect();
                subsets.extend(larger);
            }
            subsets
                .into_iter()
                .map(|subset| subset.into_iter().collect())
                .collect()
        }
        ("dres", [Value::Set(a), r]) => keeping(r, &|x, _| a.contains(x))?,
        ("dares", [Value::Set(a), r]) => keeping(r, &|x, _| !a.contains(x))?,
        ("rres", [r, Value::Set(a)]) => keeping(r, &|_, y| a.contains(y))?,
        ("rares", [r, Value::Set(a)]) => keeping(r, &|_, y| !a.contains(y))?,
        ("rimg", [r, a]) => result("ran", &[result("dres", &[a.clone(), r.clone()])?])?,
        ("oplus", [r, s]) => {
            let kept = result("dares", &[result("dom", &inputs[1..])?, r.clone()])?;
            result("un", &[kept, s.clone()])?
        }
        ("applyTo", [r, x]) => {
            let images: Vec<_> = r
                .pairs()?
                .into_iter()
                .filter(|found| found.0 == x)
                .collect();
            let [(_, image)] = images[..] else {
                return None;
            };
            image.clone()
        }
        ("apply", [f, _]) if f.is_function() => result("applyTo", inputs)?,
        ("dompf", [f]) if f.is_function() => result("dom", inputs)?,
        ("comppf", [f, g]) if f.is_function() && g.is_function() => result("comp", inputs)?,
        ("drespf", [_, f]) if f.is_function() => result("dres", inputs)?,
        ("size", [a]) => Value::Int(a.members()?.len() as i128),
        ("smin", [a]) => Value::Int(a.integers()?.into_iter().min()?),
        ("smax", [a]) => Value::Int(a.integers()?.into_iter().max()?),
        ("sum", [a]) => Value::Int(
            a.integers()?
                .into_iter()
                .map(|n| (n >= 0).then_some(n))
                .sum::<Option<_>>()?,
        ),
        ("$total", [r]) => Value::Int(
            r.pairs()?
                .into_iter()
                .map(|(_, y)| y.integer())
                .sum::<Option<_>>()?,
        ),
        _ => return None,
    })
}

impl Operator {
    /// Whether its result could not be written out.
    pub fn is_too_large(&self, inputs: &[Value]) -> bool {
        self.name == "$powerset" && inputs[0].members().is_some_and(|all| all.len() > 8)
    }

    pub fn accepts(&self, arguments: &[Value]) -> bool {
        self.arguments
            .chars()
            .zip(arguments)
            .all(|(sort, value)| match sort {
                's' | 'n' | 'r' => self.name == "in" || value.members().is_some(),
                'i' => matches!(self.name, "smin" | "smax") || value.integer().is_some(),
                _ => true,
            })
    }

    /// `None` if an argument is of the wrong sort: then neither this nor its negation holds.
    pub fn holds(&self, arguments: &[Value]) -> Option<bool> {
        self.accepts(arguments).then_some(())?;
        Some(match (self.name, arguments) {
            ("=", [x, y]) => x == y,
            ("in", [x, a]) => a.members().is_some_and(|members| members.contains(x)),
            ("subset", [a, b]) => a.members()?.is_subset(b.members()?),
            ("ssubset", [a, b]) => a != b && a.members()?.is_subset(b.members()?),
            ("disj", [a, b]) => a.members()?.is_disjoint(b.members()?),
            ("set", [x]) => x.members().is_some(),
            ("pair", [x]) => x.components().is_some(),
            ("integer", [x]) => x.integer().is_some(),
            ("rel", [r]) => r.pairs().is_some(),
            ("pfun", [f]) => f.is_function(),
            ("pfun", [f, most]) => most.integer()? >= f.members()?.len() as i128 && f.is_function(),
            ("smin" | "smax", [a, extreme]) if a.members()?.contains(extreme) => {
                let beats = |x: &Value| {
                    if self.name == "smin" {
                        x < extreme
                    } else {
                        x > extreme
                    }
                };
                extreme.integer()?;
                if a.members()?
                    .iter()
                    .any(|x| x.integer().is_some() && beats(x))
                {
                    return Some(false);
                }
                a.integers().map(|_| true)?
            }
            (name, [inputs @ .., last]) => result(name, inputs).as_ref() == Some(last),
            _ => return None,
        })
    }
}
