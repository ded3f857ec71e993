//! Arithmetic modulo a prime below 2⁶², by Montgomery's reduction.
//!
//! A product divides by 2⁶⁴. So matrix entries are stored times 2⁶⁴, and vectors as they are.

use num_traits::ToPrimitive;

use super::factor::Field;
use crate::number::{BigInt, Word};

/// The largest prime below 2⁶².
const FIRST_PRIME: u64 = (1 << 62) - 57;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Residues {
    pub prime: u64,
    /// The prime's inverse modulo 2⁶⁴.
    reciprocal: u64,
    /// 2¹²⁸ modulo the prime.
    entry_factor: u64,
}

impl Residues {
    pub fn first() -> Self {
        Self::modulo(FIRST_PRIME)
    }

    /// The field of the next smaller prime.
    pub fn next(self) -> Self {
        let mut field = Self::modulo(self.prime - 2);
        while !field.is_field() {
            field = Self::modulo(field.prime - 2);
        }
        field
    }

    fn modulo(prime: u64) -> Self {
        // Each Newton step doubles the correct bits, of which an odd number starts with three.
        let newton = |x: u64, _| x.wrapping_mul(2_u64.wrapping_sub(prime.wrapping_mul(x)));
        let entry_factor = ((u128::MAX % u128::from(prime)) as u64 + 1) % prime;
        Self { prime, reciprocal: (0..5).fold(prime, newton), entry_factor }
    }

    /// The Miller–Rabin test, which these bases make certain below 2⁶⁴.
    fn is_field(&self) -> bool {
        let (one, minus_one) = (self.stored(1), self.stored(self.prime - 1));
        let twos = (self.prime - 1).trailing_zeros();
        [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37].into_iter().all(|base| {
            let start = self.power(self.stored(base), (self.prime - 1) >> twos);
            let squares = std::iter::successors(Some(start), |&x| Some(self.product(x, x)));
            start == one || squares.take(twos as usize).any(|x| x == minus_one)
        })
    }

    /// `value` as an entry of a vector.
    pub fn residue<W: Word>(&self, value: &W) -> u64 {
        value.mod_floor(&W::from(self.prime.cast_signed())).low_bits()
    }

    /// `value` as an entry of a matrix.
    pub fn entry(&self, value: &BigInt) -> u64 {
        self.stored(
            value.to_i64().map_or_else(|| self.residue(value), |small| self.residue(&small)),
        )
    }

    fn stored(&self, residue: u64) -> u64 {
        self.product(residue, self.entry_factor)
    }

    fn power(&self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(self.stored(1), |result, bit| {
            let square = self.product(result, result);
            if exponent >> bit & 1 == 1 { self.product(square, base) } else { square }
        })
    }

    fn difference(&self, a: u64, b: u64) -> u64 {
        let wrapped = a.wrapping_sub(b);
        wrapped.min(wrapped.wrapping_add(self.prime))
    }
}

impl Field for Residues {
    type Element = u64;

    #[inline]
    fn product(&self, a: u64, b: u64) -> u64 {
        let full = u128::from(a) * u128::from(b);
        let multiple =
            u128::from((full as u64).wrapping_mul(self.reciprocal)) * u128::from(self.prime);
        self.difference((full >> 64) as u64, (multiple >> 64) as u64)
    }

    #[inline]
    fn minus_product(&self, a: u64, b: u64, c: u64) -> u64 {
        self.difference(a, self.product(b, c))
    }

    fn inverse(&self, a: u64) -> u64 {
        // Slack columns make −1 the commonest pivot.
        if a == self.stored(self.prime - 1) { a } else { self.power(a, self.prime - 2) }
    }

    fn size(a: u64) -> f64 {
        f64::from(u8::from(a != 0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_primes_are_the_known_ones() {
        let fields = std::iter::successors(Some(Residues::first()), |field| Some(field.next()));
        let gaps: Vec<u64> = fields.take(4).map(|field| (1 << 62) - field.prime).collect();
        assert!(Residues::first().is_field());
        assert_eq!(gaps, [57, 87, 117, 143]);
    }
}
