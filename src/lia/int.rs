//! Exact integers that cost a machine word's arithmetic until they overflow.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use dashu_int::IBig;
use dashu_int::ops::{DivEuclid, Gcd};

/// `Big` holds only what `Small` cannot, so equal numbers are equal structures.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Int {
    Small(i64),
    Big(Box<IBig>),
}

use Int::{Big, Small};

impl Int {
    pub const ZERO: Self = Small(0);
    pub const ONE: Self = Small(1);

    #[inline]
    pub fn from_big(value: &IBig) -> Self {
        i64::try_from(value).map_or_else(|_| Big(Box::new(value.clone())), Small)
    }

    #[inline]
    pub fn to_big(&self) -> IBig {
        match self {
            Small(value) => IBig::from(*value),
            Big(value) => IBig::clone(value),
        }
    }

    /// An approximation, for heuristics.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        match self {
            Small(value) => *value as f64,
            Big(value) => value.to_f64().value(),
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self, Small(0))
    }

    /// Is this 1 or -1?
    #[inline]
    pub fn is_unit(&self) -> bool {
        matches!(self, Small(1 | -1))
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        match self {
            Small(value) => *value < 0,
            Big(value) => **value < IBig::ZERO,
        }
    }

    #[inline]
    pub fn abs(&self) -> Self {
        if self.is_negative() {
            -self
        } else {
            self.clone()
        }
    }

    /// The quotient by a positive divisor, rounded down.
    #[inline]
    pub fn div_floor(&self, divisor: &Self) -> Self {
        debug_assert!(*divisor > Self::ZERO);
        if matches!(divisor, Small(1)) {
            return self.clone();
        }
        self.apply(divisor, i64::checked_div_euclid, |a, b| a.div_euclid(b))
    }

    /// The quotient by a positive divisor, rounded up.
    pub fn div_ceil(&self, divisor: &Self) -> Self {
        -&(-self).div_floor(divisor)
    }

    /// The integer nearest to the quotient by a divisor of either sign.
    pub fn div_nearest(&self, divisor: &Self) -> Self {
        let size = divisor.abs();
        let quotient = (self + &size.half()).div_floor(&size);
        if divisor.is_negative() {
            -&quotient
        } else {
            quotient
        }
    }

    /// Half, rounded down.
    pub fn half(&self) -> Self {
        self.div_floor(&Small(2))
    }

    /// The greatest common divisor; never negative.
    #[inline]
    pub fn gcd(&self, other: &Self) -> Self {
        if self.is_unit() || other.is_unit() {
            return Self::ONE;
        }
        self.apply(other, word_gcd, |a, b| a.gcd(b).into())
    }

    #[inline]
    fn apply(
        &self,
        other: &Self,
        on_words: impl Fn(i64, i64) -> Option<i64>,
        on_big: fn(IBig, IBig) -> IBig,
    ) -> Self {
        if let (Small(a), Small(b)) = (self, other)
            && let Some(result) = on_words(*a, *b)
        {
            return Small(result);
        }
        self.apply_big(other, on_big)
    }

    #[cold]
    fn apply_big(&self, other: &Self, operation: fn(IBig, IBig) -> IBig) -> Self {
        let result = operation(self.to_big(), other.to_big());
        i64::try_from(&result).map_or_else(|_| Big(Box::new(result)), Small)
    }

    #[cold]
    fn cmp_big(&self, other: &Self) -> Ordering {
        self.to_big().cmp(&other.to_big())
    }
}

fn word_gcd(a: i64, b: i64) -> Option<i64> {
    let (mut a, mut b) = (a.unsigned_abs(), b.unsigned_abs());
    while a != 0 {
        (a, b) = (b % a, a);
    }
    i64::try_from(b).ok()
}

impl Add for &Int {
    type Output = Int;
    #[inline]
    fn add(self, other: Self) -> Int {
        self.apply(other, i64::checked_add, IBig::add)
    }
}

impl Sub for &Int {
    type Output = Int;
    #[inline]
    fn sub(self, other: Self) -> Int {
        self.apply(other, i64::checked_sub, IBig::sub)
    }
}

impl Mul for &Int {
    type Output = Int;
    #[inline]
    fn mul(self, other: Self) -> Int {
        self.apply(other, i64::checked_mul, IBig::mul)
    }
}

impl Neg for &Int {
    type Output = Int;
    #[inline]
    fn neg(self) -> Int {
        &Int::ZERO - self
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Small(a), Small(b)) => a.cmp(b),
            _ => self.cmp_big(other),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
