//! The granularity of a built-in term's values.

use num_integer::Integer;
use num_traits::{One, Pow, ToPrimitive};

use super::{Term, polyline};
use crate::number::{BigInt, Rational};

impl Term {
    /// A common denominator of the term's values at integer points.
    pub(crate) fn denominator(&self) -> Option<BigInt> {
        fn common<'v>(values: impl IntoIterator<Item = &'v Rational>) -> BigInt {
            let fractions = values.into_iter().filter(|value| !value.is_integer());
            fractions.fold(BigInt::one(), |so_far, value| so_far.lcm(value.denom()))
        }
        Some(match self {
            Self::Range(_) => BigInt::one(),
            Self::Squares { target, weights } => common(weights) * common(target).pow(2_u8),
            Self::Quadratic { target, matrix } => {
                common(matrix.iter().flatten()) * common(target).pow(2_u8)
            }
            Self::L1 { target, weights } | Self::Linf { target, weights } => {
                common(weights) * common(target)
            }
            Self::Power { exponent, origin, weight, .. } => {
                let whole = exponent.numer().to_u32().filter(|_| exponent.is_integer())?;
                weight.denom() * Pow::pow(origin.denom(), whole)
            }
            Self::Piecewise { points, .. } => {
                let slopes: Vec<Rational> = points.windows(2).map(polyline::slope).collect();
                common(slopes.iter().chain([&points[0].1]))
            }
            _ => return None,
        })
    }
}
