//! The table of operators: names, the sorts of their arguments, and what is known of a function's result.
//!
//! Whatever gives operators a meaning matches on [`Test`], [`Comparison`] or [`Function`] with no
//! catch-all arm, so the compiler lists the places that a new row still needs.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Any,
    Set,
    /// A set of pairs. A negated constraint only needs a set here, and holds if it has a non-pair.
    Rel,
    Int,
    /// An arithmetic expression, whose variables stand for numbers.
    Expr,
}

macro_rules! table {
    ($(#[$about:meta])* $table:ident:
     $($(#[$doc:meta])* $op:ident $name:literal $negated:literal [$($sort:ident)*] $result:expr;)*) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $table { $($(#[$doc])* $op),* }

        impl $table {
            pub const ALL: &[$table] = &[$($table::$op),*];

            /// The predicate that states this operator or its negation; empty if there is none.
            pub const fn name(self, positive: bool) -> &'static str {
                match self { $($table::$op => if positive { $name } else { $negated }),* }
            }

            pub const fn sorts(self) -> &'static [Sort] {
                match self { $($table::$op => &[$(Sort::$sort),*]),* }
            }

            /// The argument that the others determine, if the operator is a function.
            pub const fn result(self) -> Option<usize> {
                match self { $($table::$op => $result),* }
            }

            /// The operator and polarity that a predicate stands for.
            pub fn named(name: &str, arity: usize) -> Option<($table, bool)> {
                $(if arity == $table::$op.sorts().len() && !name.is_empty() {
                    if name == $name {
                        return Some(($table::$op, true));
                    } else if name == $negated {
                        return Some(($table::$op, false));
                    }
                })*
                None
            }
        }
    };
}

macro_rules! operators {
    (tests:
     $($(#[$test_doc:meta])* $test:ident $test_name:literal $test_negated:literal $test_sorts:tt;)*
     =comparisons:
     $($comparison:ident $comparison_name:literal $comparison_negated:literal;)*
     =functions:
     $($(#[$doc:meta])* $function:ident $name:literal $negated:literal $sorts:tt
       $result:literal $extent:ident [$([$($input:literal)*])*];)*) => {
        table! {
            /// The constraints that the engines know.
            Op:
            $($(#[$test_doc])* $test $test_name $test_negated $test_sorts None;)*
            $($comparison $comparison_name $comparison_negated [Expr Expr] None;)*
            $($(#[$doc])* $function $name $negated $sorts Some($result);)*
        }

        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Test { $($test),* }

        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Comparison { $($comparison),* }

        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Function { $($function),* }

        impl Op {
            pub const fn class(self) -> Class {
                match self {
                    $(Op::$test => Class::Test(Test::$test),)*
                    $(Op::$comparison => Class::Comparison(Comparison::$comparison),)*
                    $(Op::$function => Class::Function(Function::$function),)*
                }
            }

            /// Whether this is a function with a value for all inputs of its sorts.
            pub const fn is_total(self) -> bool {
                match self {
                    $(Op::$function => matches!(Extent::$extent, Extent::Total),)*
                    _ => false,
                }
            }

            /// The result is the empty set if all the arguments of one of these lists are.
            pub const fn emptied_by(self) -> &'static [&'static [usize]] {
                match self {
                    $(Op::$function => &[$(&[$($input),*]),*],)*
                    _ => &[],
                }
            }
        }
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Test(Test),
    Comparison(Comparison),
    Function(Function),
}

enum Extent {
    Total,
    Partial,
}

operators! {
    tests:
    Eq        "="         "neq"       [Any Any];
    In        "in"        "nin"       [Any Any];
    Subset    "subset"    "nsubset"   [Set Set];
    Disj      "disj"      "ndisj"     [Set Set];
    Rel       "rel"       "nrel"      [Rel];
    Pfun      "pfun"      "npfun"     [Rel];
    Set       "set"       "nset"      [Any];
    Pair      "pair"      "npair"     [Any];
    Integer   "integer"   "ninteger"  [Any];
    IsAtom    "is_atom"   ""          [Any];
    IsString  "is_string" ""          [Any];
    /// Something that arithmetic can evaluate.
    Number    "$number"   ""          [Any];
    /// A number that has a place in the order: any but NaN.
    Ordered   "$ordered"  ""          [Any];
    /// The first argument is built like the second: a list as long, or a compound of that functor.
    Shaped    "$shaped"   ""          [Any Any];
    /// A function whose number of pairs lies between two limits: what is left of `pfun/2`.
    Bounded   "$pfun"     ""          [Rel Int Int];
    /// Always true. It asks for the values of an integer to be enumerated.
    Label     "labeling"  ""          [Any];
    /// A goal that only the host can run: which one, and its arguments. No engine is given one.
    Call      ""          ""          [Any Any];

    =comparisons:
    AtMost    "=<"        ">";
    Below     "<"         ">=";
    Equals    "=:="       "=\\=";

    =functions: //                                   result      emptied by
    Un        "un"        "nun"       [Set Set Set]  2  Total    [[0 1]];
    Inters    "inters"    "ninters"   [Set Set Set]  2  Total    [[0] [1]];
    Diff      "diff"      "ndiff"     [Set Set Set]  2  Total    [[0]];
    Sdiff     "sdiff"     ""          [Set Set Set]  2  Total    [[0 1]];
    Dom       "dom"       "ndom"      [Rel Set]      1  Total    [[0]];
    Ran       "ran"       "nran"      [Rel Set]      1  Total    [[0]];
    Inv       "inv"       "ninv"      [Rel Rel]      1  Total    [[0]];
    Id        "id"        "nid"       [Set Rel]      1  Total    [[0]];
    Comp      "comp"      "ncomp"     [Rel Rel Rel]  2  Total    [[0] [1]];
    Dres      "dres"      "ndres"     [Set Rel Rel]  2  Total    [[0] [1]];
    Dares     "dares"     "ndares"    [Set Rel Rel]  2  Total    [[1]];
    Rres      "rres"      "nrres"     [Rel Set Rel]  2  Total    [[0] [1]];
    Rares     "rares"     "nrares"    [Rel Set Rel]  2  Total    [[0]];
    Rimg      "rimg"      "nrimg"     [Rel Set Set]  2  Total    [[0] [1]];
    Oplus     "oplus"     "noplus"    [Rel Rel Rel]  2  Total    [[0 1]];
    /// The transitive closure. Like the next, it has its name from the library, which a program may override.
    Closure   "$closure"  ""          [Rel Rel]      1  Total    [[0]];
    Powerset  "$powerset" ""          [Set Set]      1  Total    [];
    ApplyTo   "applyTo"   ""          [Rel Any Any]  2  Partial  [];
    Size      "size"      "nsize"     [Set Int]      1  Total    [];
    /// The sum of a set of natural numbers.
    Sum       "sum"       ""          [Set Int]      1  Partial  [];
    /// The sum of the second components of a relation to integers, so that repeats count.
    Total     "$total"    ""          [Rel Int]      1  Partial  [];
    Is        "is"        ""          [Any Expr]     0  Total    [];
}

table! {
    /// The constraints that the reader defines by others.
    Derived:
    Ssubset   "ssubset"   ""          [Set Set]      None;
    Apply     "apply"     "napply"    [Rel Any Any]  Some(2);
    Dompf     "dompf"     "ndompf"    [Rel Set]      Some(1);
    Comppf    "comppf"    ""          [Rel Rel Rel]  Some(2);
    Drespf    "drespf"    ""          [Set Rel Rel]  Some(2);
    Pfun      "pfun"      ""          [Rel Int]      None;
    Smin      "smin"      ""          [Set Any]      Some(1);
    Smax      "smax"      ""          [Set Any]      Some(1);
}

impl Op {
    pub fn is_arithmetic(self) -> bool {
        self.sorts().contains(&Sort::Expr)
    }

    /// What an arithmetic operator asks of its operands.
    pub fn operand_test(self) -> Op {
        match self {
            Op::AtMost | Op::Below => Op::Ordered,
            _ => Op::Number,
        }
    }

    /// Whether this is a function whose result is a set.
    pub fn yields_set(self) -> bool {
        self.result()
            .is_some_and(|index| matches!(self.sorts()[index], Sort::Set | Sort::Rel))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::{Budget, Standalone};
    use crate::logic::Atom;
    use crate::logic::ground::{Outcome, evaluate};
    use crate::term::{Term, Var};

    /// What a function makes of each choice of small inputs.
    fn table_of(op: Op) -> Vec<(Atom, Outcome)> {
        let [a, one] = [Term::atom("a"), Term::Int(1)];
        let pairs = [[&a, &a], [&a, &one]].map(|[x, y]| Term::pair(x.clone(), y.clone()));
        let values = |sort| match sort {
            Sort::Any => vec![a.clone(), one.clone()],
            Sort::Int | Sort::Expr => vec![one.clone()],
            Sort::Set => vec![Term::empty(), Term::set(vec![a.clone(), one.clone()])],
            Sort::Rel => vec![Term::empty(), Term::set(pairs.to_vec())],
        };
        let mut rows = vec![Vec::new()];
        for (at, &sort) in op.sorts().iter().enumerate() {
            let choices = match op.result() == Some(at) {
                true => vec![Var(0).into()],
                false => values(sort),
            };
            let longer =
                |row: &Vec<Term>, choice: &Term| [&row[..], std::slice::from_ref(choice)].concat();
            rows = (rows.iter())
                .flat_map(|row| choices.iter().map(|choice| longer(row, choice)))
                .collect();
        }
        let outcome = |args: Vec<Term>| {
            let (positive, args) = (true, args.into());
            let atom = Atom { op, positive, args };
            let outcome = evaluate(&atom, &Budget::new(&Standalone, None)).unwrap();
            (atom, outcome)
        };
        rows.into_iter().map(outcome).collect()
    }

    #[test]
    fn each_function_is_as_its_row_says() {
        for &op in Op::ALL.iter().filter(|op| op.result().is_some()) {
            assert!(
                op == Op::Is || op.result() == Some(op.sorts().len() - 1),
                "{op:?} has its result last"
            );
            let table = table_of(op);
            let has_value = |(_, outcome): &(_, Outcome)| matches!(outcome, Outcome::Value(_));
            assert_eq!(table.iter().all(has_value), op.is_total(), "{op:?}");
            for (atom, outcome) in table {
                let empty =
                    |inputs: &&[usize]| inputs.iter().all(|&at| atom.args[at].is_empty_set());
                if op.emptied_by().iter().any(empty) {
                    assert_eq!(outcome, Outcome::Value(Term::empty()), "{atom:?}");
                }
            }
        }
    }
}
