//! The three integer widths that inner loops are compiled for.

use std::fmt::Debug;
use std::hash::Hash;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{NumAssignRef, NumRef, Signed, ToPrimitive};

use super::Integers;

/// `i64`, `i128` or `BigInt`. A caller bounds every value that its loop can meet, and
/// picks the first width that holds the bound with [`with_word!`](crate::with_word).
pub trait Word:
    Integer
    + Signed
    + NumRef
    + NumAssignRef
    + ToPrimitive
    + From<i64>
    + Into<BigInt>
    + Clone
    + Default
    + Hash
    + Debug
    + Send
    + Sync
    + 'static
{
    /// `value` in this width.
    ///
    /// # Panics
    /// If it does not fit, which means that the caller's bound was wrong.
    fn from_big(value: &BigInt) -> Self;

    /// The value modulo 2⁶⁴.
    fn low_bits(&self) -> u64;

    /// The entry of `values` at `index`, in this width.
    #[inline]
    fn from_list(values: &Integers, index: usize) -> Self {
        match values.narrow() {
            Some(narrow) => narrow[index].into(),
            None => Self::from_big(&values.get(index)),
        }
    }
}

const MUST_FIT: &str = "the width was chosen to hold this value";

impl Word for i64 {
    #[inline]
    fn from_big(value: &BigInt) -> Self {
        value.to_i64().expect(MUST_FIT)
    }

    #[inline]
    fn low_bits(&self) -> u64 {
        self.cast_unsigned()
    }
}

impl Word for i128 {
    #[inline]
    fn from_big(value: &BigInt) -> Self {
        value.to_i128().expect(MUST_FIT)
    }

    #[inline]
    fn low_bits(&self) -> u64 {
        *self as u64
    }
}

impl Word for BigInt {
    fn from_big(value: &BigInt) -> Self {
        value.clone()
    }

    fn low_bits(&self) -> u64 {
        let low = self.iter_u64_digits().next().unwrap_or(0);
        if self.is_negative() { low.wrapping_neg() } else { low }
    }
}

/// Evaluates `$body` with `$word` naming the narrowest [`Word`] that holds magnitudes of
/// `$bits` bits with one bit to spare, so that any two such values can be added. Should the bound
/// be wrong, the loop panics and never wraps.
#[doc(hidden)]
#[macro_export]
macro_rules! with_word {
    ($bits:expr, $word:ident => $body:expr) => {
        match $bits {
            0..=62_u64 => {
                type $word = $crate::number::Strict<i64>;
                $body
            }
            63..=126 => {
                type $word = $crate::number::Strict<i128>;
                $body
            }
            _ => {
                type $word = $crate::number::BigInt;
                $body
            }
        }
    };
}
