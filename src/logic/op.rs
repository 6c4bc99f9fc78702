//! The table of operators: names, the sorts of their arguments, and which argument is the result.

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

macro_rules! operators {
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

operators! {
    /// The constraints that the engines know.
    Op:
    Eq        "="         "neq"       [Any Any]      None;
    In        "in"        "nin"       [Any Any]      None;
    Subset    "subset"    "nsubset"   [Set Set]      None;
    Disj      "disj"      "ndisj"     [Set Set]      None;
    Un        "un"        "nun"       [Set Set Set]  Some(2);
    Inters    "inters"    "ninters"   [Set Set Set]  Some(2);
    Diff      "diff"      "ndiff"     [Set Set Set]  Some(2);
    Sdiff     "sdiff"     ""          [Set Set Set]  Some(2);
    Rel       "rel"       "nrel"      [Rel]          None;
    Pfun      "pfun"      "npfun"     [Rel]          None;
    Dom       "dom"       "ndom"      [Rel Set]      Some(1);
    Ran       "ran"       "nran"      [Rel Set]      Some(1);
    Inv       "inv"       "ninv"      [Rel Rel]      Some(1);
    Id        "id"        "nid"       [Set Rel]      Some(1);
    Comp      "comp"      "ncomp"     [Rel Rel Rel]  Some(2);
    Dres      "dres"      "ndres"     [Set Rel Rel]  Some(2);
    Dares     "dares"     "ndares"    [Set Rel Rel]  Some(2);
    Rres      "rres"      "nrres"     [Rel Set Rel]  Some(2);
    Rares     "rares"     "nrares"    [Rel Set Rel]  Some(2);
    Rimg      "rimg"      "nrimg"     [Rel Set Set]  Some(2);
    Oplus     "oplus"     "noplus"    [Rel Rel Rel]  Some(2);
    ApplyTo   "applyTo"   ""          [Rel Any Any]  Some(2);
    Size      "size"      "nsize"     [Set Int]      Some(1);
    /// The sum of a set of natural numbers.
    Sum       "sum"       ""          [Set Int]      Some(1);
    Is        "is"        ""          [Any Expr]     Some(0);
    AtMost    "=<"        ">"         [Expr Expr]    None;
    Below     "<"         ">="        [Expr Expr]    None;
    Equals    "=:="       "=\\="      [Expr Expr]    None;
    Set       "set"       "nset"      [Any]          None;
    Pair      "pair"      "npair"     [Any]          None;
    Integer   "integer"   "ninteger"  [Any]          None;
    IsAtom    "is_atom"   ""          [Any]          None;
    IsString  "is_string" ""          [Any]          None;
    /// Something that arithmetic can evaluate.
    Number    "$number"   ""          [Any]          None;
    /// A number that has a place in the order: any but NaN.
    Ordered   "$ordered"  ""          [Any]          None;
    /// The first argument is built like the second: a list as long, or a compound of that functor.
    Shaped    "$shaped"   ""          [Any Any]      None;
    /// A function whose number of pairs lies between two limits: what is left of `pfun/2`.
    Bounded   "$pfun"     ""          [Rel Int Int]  None;
    /// Always true. It asks for the values of an integer to be enumerated.
    Label     "labeling"  ""          [Any]          None;
    /// A goal that only the host can run: which one, and its arguments. No engine is given one.
    Call      ""          ""          [Any Any]      None;
}

operators! {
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

    /// Whether this is a function with a value for all inputs of its sorts.
    pub fn is_total(self) -> bool {
        self.result().is_some() && !matches!(self, Op::ApplyTo | Op::Sum)
    }

    /// Whether this is a function from sets to a set. All of those take empty sets to the empty set.
    pub fn yields_set(self) -> bool {
        self.result()
            .is_some_and(|index| matches!(self.sorts()[index], Sort::Set | Sort::Rel))
    }
}
