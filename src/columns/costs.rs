//! The cost vector c.

use num_traits::{Float, One, Signed};

use crate::Error;
use crate::number::{BigInt, Integers, Rational, over_common_denominator, ratio};

/// Exact costs: integers over one positive denominator.
#[derive(Clone, Debug)]
pub struct Costs {
    numerators: Integers,
    denominator: BigInt,
}

impl Costs {
    /// `numerators / denominator`.
    pub fn new(numerators: Integers, denominator: BigInt) -> Result<Self, Error> {
        if !denominator.is_positive() {
            return Err(Error::invalid(format!(
                "the costs' denominator {denominator} is not positive"
            )));
        }
        Ok(Self { numerators, denominator })
    }

    /// `len` zeros.
    pub fn zeros(len: usize) -> Self {
        Self::from_integers(Integers::zeros(len))
    }

    /// Whole costs.
    pub fn from_integers(values: impl Into<Integers>) -> Self {
        Self { numerators: values.into(), denominator: BigInt::one() }
    }

    /// Any exact costs.
    pub fn from_rationals(values: &[Rational]) -> Self {
        let (numerators, denominator) = over_common_denominator(values);
        Self { numerators: numerators.into(), denominator }
    }

    /// Doubles, each taken at its exact value.
    pub fn from_doubles(values: &[f64]) -> Result<Self, Error> {
        if let Some(j) = values.iter().position(|value| !value.is_finite()) {
            return Err(Error::invalid(format!("c[{j}] is {}, not a finite number", values[j])));
        }
        let shift = values.iter().map(|&value| -odd_times_power(value).1).max().unwrap_or(0).max(0);
        let exact = |&value: &f64| {
            let (odd, exponent) = odd_times_power(value);
            BigInt::from(odd) << (exponent + shift)
        };
        // A power of two scales a double exactly, unless it overflows.
        let scale = f64::from_bits(u64::from(shift.min(1024).cast_unsigned() + 1023) << 52);
        let numerators = if values.iter().all(|value| (value * scale).abs() < i64::MAX as f64) {
            values.iter().map(|value| (value * scale) as i64).collect::<Vec<_>>().into()
        } else {
            values.iter().map(exact).collect::<Vec<_>>().into()
        };
        Ok(Self { numerators, denominator: BigInt::one() << shift })
    }

    /// n.
    pub fn len(&self) -> usize {
        self.numerators.len()
    }

    /// Whether there are no costs.
    pub fn is_empty(&self) -> bool {
        self.numerators.is_empty()
    }

    /// The costs times [`Costs::denominator`].
    pub fn numerators(&self) -> &Integers {
        &self.numerators
    }

    /// A positive common denominator.
    pub fn denominator(&self) -> &BigInt {
        &self.denominator
    }

    /// One cost.
    pub fn get(&self, column: usize) -> Rational {
        self.unscale(self.numerators.get(column))
    }

    /// `c·x`.
    pub fn at(&self, x: &Integers) -> Rational {
        self.unscale(self.numerators.dot(x))
    }

    /// The value of a sum of numerators.
    pub fn unscale(&self, numerator: BigInt) -> Rational {
        ratio(numerator, self.denominator.clone())
    }

    /// Other numerators over the same denominator.
    #[must_use]
    pub fn with_numerators(&self, numerators: Integers) -> Self {
        Self { numerators, denominator: self.denominator.clone() }
    }

    /// `−c`.
    #[must_use]
    pub fn negated(&self) -> Self {
        self.with_numerators(self.numerators.negated())
    }
}

/// `(k, e)` with `value = k · 2^e`, where k is odd or both are zero.
fn odd_times_power(value: f64) -> (i64, i32) {
    let (mantissa, exponent, sign) = value.integer_decode();
    if mantissa == 0 {
        return (0, 0);
    }
    let zeros = mantissa.trailing_zeros();
    (i64::from(sign) * (mantissa >> zeros).cast_signed(), i32::from(exponent) + zeros.cast_signed())
}

impl PartialEq for Costs {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && (0..self.len()).all(|j| self.get(j) == other.get(j))
    }
}
