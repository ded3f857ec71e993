//! Exact numbers, and containers that stay in 64 bits for as long as their values do.

pub(crate) mod euclid;
mod integers;
mod interval;
#[doc(hidden)]
pub mod linear;
pub(crate) mod printed;
mod small_cow;
mod strict;
pub mod text;
mod word;

pub use integers::Integers;
pub use interval::Interval;
pub use num_bigint::BigInt;
pub(crate) use small_cow::SmallCow;
#[doc(hidden)]
pub use strict::Strict;
#[doc(hidden)]
pub use word::Word;

use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::Error;

/// An exact fraction in lowest terms.
pub type Rational = num_rational::BigRational;

/// An integer as a fraction.
pub fn rational(value: impl Into<BigInt>) -> Rational {
    Rational::from_integer(value.into())
}

/// `numerator / denominator` in lowest terms. Several times as fast as `Rational::new`.
///
/// # Panics
/// If the denominator is zero.
pub fn ratio(numerator: BigInt, denominator: BigInt) -> Rational {
    if denominator.is_one() {
        return Rational::from_integer(numerator);
    }
    if let (Some(top), Some(bottom @ 1..)) = (numerator.to_i64(), denominator.to_i64()) {
        let common = (top % bottom).gcd(&bottom);
        if common > 1 {
            return Rational::new_raw((top / common).into(), (bottom / common).into());
        }
        return Rational::new_raw(numerator, denominator);
    }
    assert!(!denominator.is_zero(), "the denominator is zero");
    let common = euclid::gcd(&numerator, &denominator);
    let common = if denominator.is_negative() { -common } else { common };
    if common.is_one() {
        return Rational::new_raw(numerator, denominator);
    }
    Rational::new_raw(numerator / &common, denominator / common)
}

/// The exact value of a double.
pub fn from_double(value: f64) -> Result<Rational, Error> {
    Rational::from_float(value)
        .ok_or_else(|| Error::invalid(format!("{value} is not a finite number")))
}

/// The nearest double, which is infinite where the value is too large.
pub fn to_double(value: &impl ToPrimitive) -> f64 {
    value.to_f64().unwrap_or(f64::NAN)
}

/// The numerators of `values` over their least common denominator, and that denominator.
pub fn over_common_denominator(values: &[Rational]) -> (Vec<BigInt>, BigInt) {
    let common = common_denominator(values.iter());
    (values.iter().map(|value| cleared(value, &common)).collect(), common)
}

/// The least positive integer that makes all `values` whole.
pub(crate) fn common_denominator<'a>(values: impl Iterator<Item = &'a Rational>) -> BigInt {
    let mut common = BigInt::one();
    for denominator in values.map(Rational::denom).filter(|denominator| !denominator.is_one()) {
        if *denominator != common && !common.is_multiple_of(denominator) {
            common = euclid::lcm(&common, denominator);
        }
    }
    common
}

/// `value · multiple`, where `multiple` is a multiple of the value's denominator.
pub(crate) fn cleared(value: &Rational, multiple: &BigInt) -> BigInt {
    if value.denom() == multiple || value.is_zero() {
        value.numer().clone()
    } else {
        multiple / value.denom() * value.numer()
    }
}

/// The greatest common divisor, or 1 if all values are zero.
pub(crate) fn common_divisor<T>(values: impl Iterator<Item = T>) -> T
where
    T: num_integer::Integer + num_traits::Signed + Clone,
{
    let mut common = T::zero();
    for value in values {
        // The binary method is slow on numbers of unlike size, so a division comes first.
        common = if common.is_zero() { value.abs() } else { common.gcd(&(value % common.clone())) };
        if common.is_one() {
            break;
        }
    }
    common.max(T::one())
}
