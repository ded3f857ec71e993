//! Machine integers that panic on overflow under every profile.
//!
//! Cargo ignores a library's `overflow-checks` when another crate depends on it. With those checks
//! on, these compile to the same code as the plain types.

use std::ops::{
    Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign, Sub, SubAssign,
};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Num, One, Signed, ToPrimitive, Zero};

use super::Word;

/// `i64` or `i128`, as [`with_word!`](crate::with_word) hands them to a loop.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Strict<T>(T);

macro_rules! operators {
    ($int:ty: $($Op:ident $op:ident $Assign:ident $assign:ident $strict:ident,)*) => {$(
        impl<R: std::borrow::Borrow<Self>> $Op<R> for Strict<$int> {
            type Output = Self;

            #[inline(always)]
            fn $op(self, other: R) -> Self {
                Self(self.0.$strict(other.borrow().0))
            }
        }

        impl<R: std::borrow::Borrow<Self>> $Assign<R> for Strict<$int> {
            #[inline(always)]
            fn $assign(&mut self, other: R) {
                self.0 = self.0.$strict(other.borrow().0);
            }
        }
    )*};
}

/// Methods that do what the plain type's do, given as `name(arguments) -> result = body;`.
macro_rules! methods {
    ($this:ident: $($name:ident($($other:ident)?) -> $result:ty = $body:expr;)*) => {$(
        #[inline]
        fn $name(&$this $(, $other: &Self)?) -> $result {
            $body
        }
    )*};
}

macro_rules! strict {
    ($int:ty) => {
        operators!($int:
            Add add AddAssign add_assign strict_add,
            Sub sub SubAssign sub_assign strict_sub,
            Mul mul MulAssign mul_assign strict_mul,
            Div div DivAssign div_assign strict_div,
            Rem rem RemAssign rem_assign strict_rem,
        );

        impl Neg for Strict<$int> {
            type Output = Self;

            #[inline(always)]
            fn neg(self) -> Self {
                Self(self.0.strict_neg())
            }
        }

        impl Zero for Strict<$int> {
            #[inline]
            fn zero() -> Self {
                Self(0)
            }

            methods!(self: is_zero() -> bool = self.0 == 0;);
        }

        impl One for Strict<$int> {
            #[inline]
            fn one() -> Self {
                Self(1)
            }
        }

        impl Num for Strict<$int> {
            type FromStrRadixErr = std::num::ParseIntError;

            fn from_str_radix(text: &str, radix: u32) -> Result<Self, Self::FromStrRadixErr> {
                <$int>::from_str_radix(text, radix).map(Self)
            }
        }

        impl Signed for Strict<$int> {
            methods!(self:
                abs() -> Self = Self(self.0.strict_abs());
                abs_sub(other) -> Self = *self.max(other) - other;
                signum() -> Self = Self(self.0.signum());
                is_positive() -> bool = self.0 > 0;
                is_negative() -> bool = self.0 < 0;
            );
        }

        impl Integer for Strict<$int> {
            methods!(self:
                div_floor(other) -> Self = Self(Integer::div_floor(&self.0, &other.0));
                mod_floor(other) -> Self = Self(self.0.mod_floor(&other.0));
                div_rem(other) -> (Self, Self) = (*self / other, *self % other);
                gcd(other) -> Self = Self(self.0.gcd(&other.0)).abs();
                lcm(other) -> Self = (*self / self.gcd(other).max(Self(1)) * other).abs();
                is_multiple_of(other) -> bool = Integer::is_multiple_of(&self.0, &other.0);
                is_even() -> bool = self.0.is_even();
                is_odd() -> bool = self.0.is_odd();
            );
        }

        impl ToPrimitive for Strict<$int> {
            methods!(self:
                to_i64() -> Option<i64> = self.0.to_i64();
                to_u64() -> Option<u64> = self.0.to_u64();
                to_i128() -> Option<i128> = self.0.to_i128();
                to_u128() -> Option<u128> = self.0.to_u128();
                to_f32() -> Option<f32> = self.0.to_f32();
                to_f64() -> Option<f64> = self.0.to_f64();
            );
        }

        impl From<i64> for Strict<$int> {
            #[inline(always)]
            fn from(value: i64) -> Self {
                Self(value.into())
            }
        }

        impl From<Strict<$int>> for BigInt {
            #[inline]
            fn from(value: Strict<$int>) -> Self {
                value.0.into()
            }
        }

        impl Word for Strict<$int> {
            #[inline]
            fn from_big(value: &BigInt) -> Self {
                Self(Word::from_big(value))
            }

            methods!(self: low_bits() -> u64 = self.0.low_bits(););
        }
    };
}

strict!(i64);
strict!(i128);
