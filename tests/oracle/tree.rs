//! Goals, terms and answers as plain syntax trees, printed as Prolog text.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Mutex;

pub type Name = &'static str;

/// The functor of `{a,b/R}`: the members, then the tail.
pub const SET: Name = "{/}";
/// The functor of `{X : F}`.
pub const COMPREHENSION: Name = "{:}";
pub const CONS: Name = "[|]";
pub const EMPTY: Tree = Tree::Atom("{}");
pub const NIL: Tree = Tree::Atom("[]");
pub const TRUE: Tree = Tree::Atom("true");

/// Infix operators and their priorities. All but the connectives group to the left.
pub const OPERATORS: &[(Name, u32)] = &[
    ("implies", 980),
    ("nimplies", 980),
    ("or", 950),
    ("&", 900),
    ("=", 700),
    ("neq", 700),
    ("in", 700),
    ("nin", 700),
    ("is", 700),
    ("=<", 700),
    ("<", 700),
    (">=", 700),
    (">", 700),
    ("=:=", 700),
    ("=\\=", 700),
    ("with", 650),
    ("+", 500),
    ("-", 500),
    ("*", 400),
    ("div", 400),
    ("mod", 400),
];

pub fn priority(name: &str) -> Option<u32> {
    OPERATORS
        .iter()
        .find(|operator| operator.0 == name)
        .map(|operator| operator.1)
}

pub fn intern(text: &str) -> Name {
    static NAMES: Mutex<BTreeSet<Name>> = Mutex::new(BTreeSet::new());
    let mut names = NAMES.lock().unwrap();
    let name = names
        .get(text)
        .copied()
        .unwrap_or_else(|| String::from(text).leak());
    names.insert(name);
    name
}

/// What a variable is likely to hold. It guides guesses; any variable may take any value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Element,
    Integer,
    Set,
    Relation,
}

pub const SORTS: [Sort; 4] = [Sort::Element, Sort::Integer, Sort::Set, Sort::Relation];

/// Variable `i` is written with letter `i % 16`, and has sort `i % 4`.
pub const LETTERS: &str = "XNARYMBSZKCTWJDQ";

impl Sort {
    pub fn of(variable: usize) -> Self {
        SORTS[variable % SORTS.len()]
    }

    pub fn variable(self, number: usize) -> Tree {
        Tree::Var(number * SORTS.len() + self as usize)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tree {
    Int(i128),
    Atom(Name),
    Text(Name),
    Var(usize),
    App(Name, Vec<Tree>),
}

pub fn app(name: Name, arguments: impl Into<Vec<Tree>>) -> Tree {
    Tree::App(name, arguments.into())
}

pub fn list(items: impl Into<Vec<Tree>>, tail: Tree) -> Tree {
    items
        .into()
        .into_iter()
        .rfold(tail, |rest, item| app(CONS, [item, rest]))
}

pub fn set(mut members: Vec<Tree>, tail: Tree) -> Tree {
    if members.is_empty() {
        return tail;
    }
    members.push(tail);
    app(SET, members)
}

pub fn conjunction(parts: impl IntoIterator<Item = Tree, IntoIter: DoubleEndedIterator>) -> Tree {
    parts
        .into_iter()
        .rev()
        .reduce(|rest, part| app("&", [part, rest]))
        .unwrap_or(TRUE)
}

impl Tree {
    /// The functor and arguments; the name is empty for variables, numbers and strings.
    pub fn parts(&self) -> (Name, &[Tree]) {
        match self {
            Self::Atom(name) => (name, &[]),
            Self::App(name, arguments) => (name, arguments),
            _ => ("", &[]),
        }
    }

    pub fn conjuncts(&self) -> Vec<&Tree> {
        match self.parts() {
            ("&", [left, right]) => [left.conjuncts(), right.conjuncts()].concat(),
            ("true", []) => Vec::new(),
            _ => vec![self],
        }
    }

    /// The items of a list, and what follows the last.
    pub fn items(&self) -> (Vec<&Tree>, &Tree) {
        let (mut items, mut rest) = (Vec::new(), self);
        while let (CONS, [item, tail]) = rest.parts() {
            items.push(item);
            rest = tail;
        }
        (items, rest)
    }

    pub fn is_list(&self) -> bool {
        matches!(self.parts().0, CONS | "[]")
    }

    /// The items of a list, or else the tree itself.
    pub fn one_or_many(&self) -> Vec<&Tree> {
        match self.items() {
            (items, tail) if *tail == NIL => items,
            _ => vec![self],
        }
    }

    pub fn visit<'a>(&'a self, action: &mut impl FnMut(&'a Tree)) {
        action(self);
        self.parts()
            .1
            .iter()
            .for_each(|argument| argument.visit(action));
    }

    pub fn size(&self) -> usize {
        1 + self.parts().1.iter().map(Tree::size).sum::<usize>()
    }

    /// Every variable, bound or free, in order of first occurrence.
    pub fn variables(&self) -> Vec<usize> {
        let mut found = Vec::new();
        self.visit(&mut |tree| match tree {
            Self::Var(variable) if !found.contains(variable) => found.push(*variable),
            _ => {}
        });
        found
    }

    pub fn find_variable(&self, wanted: &impl Fn(usize) -> bool) -> Option<usize> {
        match self {
            Self::Var(variable) => Some(*variable).filter(|&x| wanted(x)),
            _ => self
                .parts()
                .1
                .iter()
                .find_map(|part| part.find_variable(wanted)),
        }
    }

    pub fn free_variables(&self) -> Vec<usize> {
        let (name, arguments) = self.parts();
        let (outer, bound): (Vec<&Tree>, Vec<&Tree>) = match (name, arguments) {
            (
                "foreach" | "nforeach" | "exists" | "nexists" | "forall" | "ris" | "let"
                | COMPREHENSION,
                [first, rest @ ..],
            ) => {
                let (mut domains, mut bound) = (Vec::new(), Vec::new());
                for binder in first.one_or_many() {
                    match binder.parts() {
                        ("in", [control, domain]) => {
                            domains.push(domain);
                            bound.push(control);
                        }
                        _ => bound.push(binder),
                    }
                }
                bound.extend(
                    rest.first()
                        .filter(|next| name != "let" && next.parts().0 == CONS),
                );
                // Later domains are in the scope of earlier binders.
                domains.truncate(1);
                (domains, bound)
            }
            _ if matches!(self, Self::Var(_)) => return self.variables(),
            _ => Default::default(),
        };
        let bound: Vec<usize> = bound.into_iter().flat_map(Tree::variables).collect();
        let inner = arguments
            .iter()
            .flat_map(Tree::free_variables)
            .filter(|x| !bound.contains(x));
        let mut free: Vec<usize> = outer
            .into_iter()
            .flat_map(Tree::free_variables)
            .chain(inner)
            .collect();
        free.sort_unstable();
        free.dedup();
        free
    }

    pub fn substitute(&self, replacement: &impl Fn(usize) -> Tree) -> Tree {
        match self {
            Self::Var(variable) => replacement(*variable),
            Self::App(name, arguments) => Self::App(
                name,
                arguments
                    .iter()
                    .map(|tree| tree.substitute(replacement))
                    .collect(),
            ),
            _ => self.clone(),
        }
    }

    fn text(&self, limit: u32) -> String {
        let joined = |trees: Vec<&Tree>, limit| {
            trees
                .iter()
                .map(|tree| tree.text(limit))
                .collect::<Vec<_>>()
                .join(",")
        };
        match (self, self.parts()) {
            (Self::Int(value), _) => value.to_string(),
            (Self::Text(text), _) => format!("{text:?}"),
            (Self::Var(x), _) => {
                let (letter, number) = (&LETTERS[x % LETTERS.len()..][..1], x / LETTERS.len());
                if number == 0 {
                    letter.into()
                } else {
                    format!("{letter}{number}")
                }
            }
            (_, (name, [])) => name.into(),
            (_, (SET, [members @ .., tail])) => {
                let tail = if *tail == EMPTY {
                    String::new()
                } else {
                    format!("/{}", tail.text(0))
                };
                format!("{{{}{tail}}}", joined(members.iter().collect(), 0))
            }
            (_, (COMPREHENSION, [x, condition])) => format!("{{{x} : ({condition})}}"),
            (_, (CONS, [_, _])) => {
                let (items, tail) = self.items();
                let tail = if *tail == NIL {
                    String::new()
                } else {
                    format!("|{}", tail.text(999))
                };
                format!("[{}{tail}]", joined(items, 999))
            }
            (_, (name, arguments)) => match (priority(name), arguments) {
                (Some(own), [left, right]) => {
                    let right = right.text(if name == "&" { own } else { own - 1 });
                    let text = format!("{} {name} {right}", left.text(own - 1));
                    if own > limit {
                        format!("({text})")
                    } else {
                        text
                    }
                }
                _ => format!("{name}({})", joined(arguments.iter().collect(), 950)),
            },
        }
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.text(999))
    }
}
