//! The rules: every clause, and every statement about all members of a set, names one.
//! `tests/lemmas` evaluates what each of them yields on small models.

/// Why the clauses of a rule may be added.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    /// They restate the goal.
    Goal,
    /// Whatever the older symbols mean, the rule's new literals and unknowns can be given a meaning
    /// that makes them true.
    Sets,
    /// They follow from equality and linear arithmetic alone, so an SMT solver needs no telling.
    Logic,
    /// They hold only under an assumption, and a refutation that uses one does not count.
    Assumption,
}

macro_rules! rules {
    ($($(#[$doc:meta])* $rule:ident $name:literal $basis:ident;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Rule { $($(#[$doc])* $rule),* }

        impl Rule {
            pub const ALL: &[Rule] = &[$(Rule::$rule),*];

            pub const fn name(self) -> &'static str {
                match self { $(Rule::$rule => $name),* }
            }

            pub const fn basis(self) -> Basis {
                match self { $(Rule::$rule => Basis::$basis),* }
            }
        }
    };
}

rules! {
    /// A disjunction of the goal has a chosen case. `false` is the one with no cases.
    Disjunction         "disjunction"          Goal;
    /// A quantifier of the goal. Its instances are constraints.
    Quantifier          "quantifier"           Goal;
    /// What a constraint says beyond its sorts.
    Constraint          "constraint"           Sets;
    /// The sort of an argument.
    Sort                "sort"                 Sets;
    /// A divisor is not zero, and `/` leaves no remainder.
    Division            "division"             Sets;

    /// A literal is the conjunction or disjunction of others.
    Gate                "gate"                 Sets;
    /// `x in int(a,b)` exactly if `x` is an integer and `a <= x <= b`.
    InInterval          "in_interval"          Sets;
    /// `x in powerset(A)` exactly if `x` is a set with no member outside `A`.
    InPowerset          "in_powerset"          Sets;
    /// The tail of a list of three or more is neither `[]` nor a list of one.
    LongTail            "long_tail"            Sets;
    /// `[H|T]` is a list of one, a pair or something longer, as `T` turns out.
    ListCell            "list_cell"            Sets;
    /// Equal sets include each other.
    EqualSets           "equal_sets"           Sets;
    /// Sets that differ have a member that tells them apart.
    Difference          "difference"           Sets;
    /// What is no relation has a member that is no pair.
    NonPair             "non_pair"             Sets;
    /// What is no function has two pairs with one key.
    Clash               "clash"                Sets;
    /// A set has a member beside the given ones.
    AnotherMember       "another_member"       Sets;
    /// What it is to be a natural number, or not to be.
    Natural             "natural"              Sets;

    /// `A ⊆ B, x in A ⊢ x in B`
    Subset              "subset"               Sets;
    /// `rel(R), x in R ⊢ x` is a pair
    Relation            "relation"             Sets;
    /// `sum(A,_), x in A ⊢ x` is a natural number
    Summand             "summand"              Sets;
    /// `pfun(R), [x,y] in R, [x,z] in R ⊢ y = z`
    Function            "function"             Sets;
    /// `[x,y] in R ⊢ x in dom R, y in ran R`
    Projection          "projection"           Sets;
    /// `x in dom R ⊢ [x,k] in R` for a new `k`, and the same for the range
    ProjectionWitness   "projection_witness"   Sets;
    /// `[x,y] in R, [y,z] in S ⊢ [x,z] in R;S`
    Composition         "composition"          Sets;
    /// `[x,z] in R;S ⊢ [x,k] in R, [k,z] in S` for a new `k`
    CompositionWitness  "composition_witness"  Sets;
    /// `x in A, y in B ⊢ [x,y] in A×B`
    ProductPair         "product_pair"         Sets;
    /// `[x,y] in R ⊢ [x,y] in R⁺`
    ClosureStep         "closure_step"         Sets;
    /// `[x,y] in R⁺, [y,z] in R⁺ ⊢ [x,z] in R⁺`
    Transitivity        "transitivity"         Sets;
    /// A path has a last step from any points that include its start, and a first one to its end.
    PathExit            "path_exit"            Sets;
    /// What holds at the start of a path and not at its end ceases to hold at one of its steps.
    PathInduction       "path_induction"       Sets;
    /// Every path leads on to a point to which all further ones return.
    PathEnd             "path_end"             Sets;
    /// A member of an operand is asked whether it is in the result. That takes no clause.
    Enumeration         "enumeration"          Sets;

    /// Equality is an equivalence, operators respect it, and constructors are one to one.
    Congruence          "congruence"           Logic;
    /// Different constants, and terms of different kinds, are not equal.
    Distinct            "distinct"             Logic;
    /// Equal terms are members of the same sets.
    EqualMembers        "equal_members"        Logic;
    /// Equal terms are of one kind, and what has a member is a set.
    EqualKinds          "equal_kinds"          Sets;
    /// Two sets are equal or differ in a member.
    Extensionality      "extensionality"       Sets;
    /// Of two integers that are not equal, one is less.
    Trichotomy          "trichotomy"           Sets;
    /// Nothing is inside itself.
    Foundation          "foundation"           Sets;
    /// A set with a member has an extreme one, by rank or by value.
    ExtremeMember       "extreme_member"       Sets;

    /// Some linear constraints have no solution in integers.
    Linear              "linear"               Logic;
    /// `f <= a` and `f >= b` exclude each other if `a < b`.
    OppositeBounds      "opposite_bounds"      Logic;
    /// `max(a,b)` is at least both, and at most one.
    Maximum             "maximum"              Sets;
    /// The remainder of `a div b` lies between 0 and `b`.
    Quotient            "quotient"             Sets;
    /// A product of sums equals the sum of its monomials.
    Distribution        "distribution"         Sets;
    /// `(x - a) * (y - b)` has the sign of its factors.
    Tangent             "tangent"              Sets;
    /// Of two products with a common factor, the one whose other factor is greater is further from 0.
    CommonFactor        "common_factor"        Sets;
    /// The remainders of factors give that of their product.
    Residues            "residues"             Sets;
    /// A sum is not negative.
    SumNatural          "sum_natural"          Sets;
    /// A sum is at least that of any distinct members.
    SumAtLeast          "sum_at_least"         Sets;
    /// A sum is at most that of the given members, unless there is another.
    SumAtMost           "sum_at_most"          Sets;
    /// A sum grows with its set.
    SumMonotone         "sum_monotone"         Sets;
    /// `sum(A ∪ B) + sum(A ∩ B) = sum(A) + sum(B)`, and likewise for a difference.
    SumAdditive         "sum_additive"         Sets;

    /// No numbers of members in the Venn regions give these sizes.
    Counting            "counting"             Sets;
    /// A set holds no more distinct terms than it has members.
    Crowding            "crowding"             Sets;
    /// A set that is larger than the given members has another.
    SizeWitness         "size_witness"         Sets;
    /// A region has another member, or only the given ones.
    Probe               "probe"                Sets;
    /// A set lies within another, or has a member outside it.
    Inclusion           "inclusion"            Sets;
    /// Some integer lies below the limits of all intervals, as those are finitely many.
    HalfLineBase        "half_line_base"       Sets;
    /// Of two half-lines from that integer, the shorter lies within the longer.
    HalfLineOrder       "half_line_order"      Sets;
    /// An interval is the difference of two half-lines.
    HalfLineCut         "half_line_cut"        Sets;
    /// A set of integers lies between its least and its greatest member, if it has any.
    Enclosure           "enclosure"            Sets;
    /// A projection is no larger than its relation, and as large exactly if it merges no two pairs.
    ProjectionSize      "projection_size"      Sets;
    /// `|R| <= |dom R| * |ran R|`
    RelationSize        "relation_size"        Sets;
    /// `|id A| = |A|`, and `|inv R| = |R|` for a relation.
    ImageSize           "image_size"           Sets;
    /// `|A × B| = |A| * |B|`
    ProductSize         "product_size"         Sets;
    /// `dom(R;S) ⊆ dom R`, and `|R;S| <= |R|` for a function `S`; the same from the other side.
    /// `|R;S| <= |R| * |S|`
    CompositionSize     "composition_size"     Sets;
    /// `|closure(R)| <= |R| * |R|`
    ClosureSize         "closure_size"         Sets;
    /// `|A| < |powerset(A)|`, and up to some size that is `2 ** |A|`.
    PowersetSize        "powerset_size"        Sets;

    /// A witness is one of the terms at hand.
    GuessWitness        "guess_witness"        Assumption;
    /// A factor is a small integer.
    GuessFactor         "guess_factor"         Assumption;
}
