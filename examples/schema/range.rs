//! Exact numbers, and bounds on a number or on a length.

use std::fmt;

use bigdecimal::{BigDecimal, One, Signed, Zero};
use serde_json::Value;

/// Exact arithmetic takes time in the length of a number written out in full, and `1e999999999` is short to write.
const MOST_DIGITS: u64 = 2000;

pub fn exact(value: &Value) -> Result<BigDecimal, String> {
    let text = value.as_number().ok_or("expected a number")?.as_str();
    let number = Some(text).filter(|text| text.len() as u64 <= MOST_DIGITS).and_then(|text| text.parse().ok());
    number
        .filter(|number: &BigDecimal| number.fractional_digit_count().unsigned_abs() <= MOST_DIGITS)
        .ok_or_else(|| format!("the number has more than {MOST_DIGITS} digits when it is written out"))
}

pub fn written(number: &BigDecimal) -> String {
    let number = number.normalized();
    if number.fractional_digit_count().abs() < 30 { number.to_plain_string() } else { number.to_scientific_notation() }
}

/// A place on the number line.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Bound {
    Least,
    Near(BigDecimal, Side),
    Greatest,
}

/// An exclusive bound lies just beside its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    Below,
    At,
    Above,
}

impl Bound {
    pub fn count(count: usize) -> Self {
        Bound::Near((count as u64).into(), Side::At)
    }

    pub fn is_exclusive(&self) -> bool {
        matches!(self, Bound::Near(_, Side::Below | Side::Above))
    }

    /// The first multiple of `step` from here towards `direction`.
    fn rounded(self, step: &BigDecimal, direction: Side) -> Self {
        let Bound::Near(number, side) = self else { return self };
        let remainder = &number % step;
        let is_passed = match direction {
            _ if remainder.is_zero() => side == direction,
            Side::Above => remainder.is_positive(),
            _ => remainder.is_negative(),
        };
        let towards_zero = number - remainder;
        let multiple = match direction {
            _ if !is_passed => towards_zero,
            Side::Above => towards_zero + step,
            _ => towards_zero - step,
        };
        Bound::Near(multiple, Side::At)
    }

    fn off_integer(self, direction: Side) -> Self {
        match self {
            Bound::Near(number, Side::At) if number.is_integer() => Bound::Near(number, direction),
            _ => self,
        }
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Bound::Least => f.write_str("-∞"),
            Bound::Near(number, _) => f.write_str(&written(number)),
            Bound::Greatest => f.write_str("∞"),
        }
    }
}

/// Both ends are part of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Range {
    pub min: Bound,
    pub max: Bound,
}

impl Range {
    pub const FULL: Range = Range { min: Bound::Least, max: Bound::Greatest };

    pub fn point(at: Bound) -> Self {
        Range { min: at.clone(), max: at }
    }

    pub fn at_least(self, min: Bound) -> Self {
        Range { min: self.min.max(min), ..self }
    }

    pub fn at_most(self, max: Bound) -> Self {
        Range { max: self.max.min(max), ..self }
    }

    pub fn and(self, other: &Range) -> Self {
        self.at_least(other.min.clone()).at_most(other.max.clone())
    }

    /// The least range with the same multiples of `step`, which is positive.
    pub fn multiples(self, step: &BigDecimal) -> Self {
        Range { min: self.min.rounded(step, Side::Above), max: self.max.rounded(step, Side::Below) }
    }

    pub fn integers(self) -> Self {
        self.multiples(&BigDecimal::one())
    }

    /// The least range with the same numbers that are no integers.
    pub fn fractions(self) -> Self {
        Range { min: self.min.off_integer(Side::Above), max: self.max.off_integer(Side::Below) }
    }

    pub fn is_empty(&self) -> bool {
        self.min > self.max
    }

    pub fn contains(&self, other: &Range) -> bool {
        self.min <= other.min && other.max <= self.max
    }

    /// Its one number, if it has just one.
    pub fn only(&self) -> Option<&BigDecimal> {
        match &self.min {
            Bound::Near(number, Side::At) if self.min == self.max => Some(number),
            _ => None,
        }
    }
}
