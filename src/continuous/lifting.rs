//! Exact solutions of a sparse integer system by Dixon's p-adic lifting.
//!
//! The matrix is factored once, modulo a prime. Each solve with those factors yields one more
//! digit of the solution in base p, all in machine words. When there are enough digits, the
//! fractions are read from them, and accepted only if they satisfy the system exactly.

use num_integer::Integer;
use num_traits::{One, Zero};

use super::factor::{Factors, Singular};
use super::program::Fractions;
use super::residues::Residues;
use crate::control::{Control, Halt};
use crate::number::euclid::hidden_denominator;
use crate::number::{BigInt, Word};

const DIGIT_BITS: u64 = 62;

/// Which of `M·x = rhs` and `Mᵀ·x = rhs` is meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Plain,
    Transposed,
}

/// A regular matrix M, ready for exact solves.
pub(super) struct System<'a> {
    columns: Vec<&'a [(usize, BigInt)]>,
    field: Residues,
    factors: Factors<u64>,
    /// A likely divisor of the determinant. Knowing it halves the digits that a solve needs.
    known_denominator: BigInt,
}

impl<'a> System<'a> {
    pub fn new(
        columns: Vec<&'a [(usize, BigInt)]>,
        field: Residues,
        control: Control<'_>,
    ) -> Result<Result<Self, Singular>, Halt> {
        let residues = columns
            .iter()
            .map(|column| column.iter().map(|(row, entry)| (*row, field.entry(entry))));
        let factors = Factors::new(&field, residues, control)?;
        Ok(factors.map(|factors| Self {
            columns,
            field,
            factors,
            known_denominator: BigInt::one(),
        }))
    }

    pub fn solve(
        &mut self,
        side: Side,
        rhs: &[BigInt],
        control: Control<'_>,
    ) -> Result<Fractions, Halt> {
        if rhs.iter().all(Zero::is_zero) {
            return Ok(Fractions { numerators: rhs.to_vec(), denominator: BigInt::one() });
        }
        // A residual is at most the right-hand side plus a row of entries times a digit.
        let entry_bits = self.entries(side).map(|(_, _, entry)| entry.bits()).max().unwrap_or(0);
        let row_bits = entry_bits + u64::from(rhs.len().ilog2()) + 2 + DIGIT_BITS;
        let solution = if rhs.iter().map(BigInt::bits).fold(row_bits, u64::max) <= 126 {
            self.lift::<i128>(side, rhs, control)
        } else {
            self.lift::<BigInt>(side, rhs, control)
        }?;
        self.known_denominator.clone_from(&solution.denominator);
        Ok(solution)
    }

    /// `(equation, unknown, entry)` for each entry.
    fn entries(&self, side: Side) -> impl Iterator<Item = (usize, usize, &'a BigInt)> {
        self.columns.iter().enumerate().flat_map(move |(column, entries)| {
            entries.iter().map(move |(row, entry)| match side {
                Side::Plain => (*row, column, entry),
                Side::Transposed => (column, *row, entry),
            })
        })
    }

    fn lift<W: Word>(
        &self,
        side: Side,
        rhs: &[BigInt],
        control: Control<'_>,
    ) -> Result<Fractions, Halt> {
        let (size, field) = (rhs.len(), &self.field);
        let prime = W::from(field.prime.cast_signed());
        let entries: Vec<_> =
            self.entries(side).map(|(i, j, entry)| (i, j, W::from_big(entry))).collect();
        let mut residual: Vec<W> = rhs.iter().map(W::from_big).collect();
        let mut residues = vec![0; size];
        let mut digits = control.buffer::<u64>();
        let mut next_attempt = 1 + (self.known_denominator.bits() / DIGIT_BITS) as usize;
        loop {
            let start = digits.len();
            digits.resize(start + size, 0)?;
            let digit = &mut digits[start..];
            residues.iter_mut().zip(&residual).for_each(|(low, whole)| *low = field.residue(whole));
            match side {
                Side::Plain => {
                    self.factors.solve::<_, 1>(
                        field,
                        residues.as_chunks_mut().0,
                        digit.as_chunks_mut().0,
                    );
                }
                Side::Transposed => self.factors.solve_transposed(field, &mut residues, digit),
            }
            for (equation, unknown, entry) in &entries {
                residual[*equation] -= W::from(digit[*unknown].cast_signed()) * entry;
            }
            residual.iter_mut().for_each(|value| *value /= &prime);
            control.spend((self.factors.work() + 8 * entries.len()) as u64)?;

            let count = digits.len() / size;
            if count >= next_attempt {
                next_attempt = count + 1 + count / 8;
                if let Some(solution) = self.read_fractions(&digits, control)?
                    && self.satisfies(side, &solution, rhs, control)?
                {
                    return Ok(solution);
                }
            }
        }
    }

    /// Short fractions with these digits, if there are any. The margin by which they must be short
    /// grows with the digits, so that no wrong guess can be made for ever.
    fn read_fractions(
        &self,
        digits: &[u64],
        control: Control<'_>,
    ) -> Result<Option<Fractions>, Halt> {
        let size = self.columns.len();
        let count = digits.len() / size;
        // The numerators, their residuals, and those of the solve before.
        let _numbers = control.reserve(2 * size_of_val(digits))?;
        let modulus = BigInt::from(self.field.prime).pow(count as u32);
        let (half, margin) = (&modulus >> 1_u8, 40 + modulus.bits() / 32);
        let nearest_zero = |value: BigInt| {
            let value = value.mod_floor(&modulus);
            if value > half { value - &modulus } else { value }
        };
        let mut denominator = self.known_denominator.clone();
        let mut numerators: Vec<BigInt> = Vec::with_capacity(size);
        for unknown in 0..size {
            control.spend((count * count + 32) as u64)?;
            let own_digits = digits[unknown..].iter().step_by(size).rev();
            let value = own_digits.fold(BigInt::zero(), |high, &low| high * self.field.prime + low);
            let mut numerator = nearest_zero(value * &denominator);
            if numerator.bits() + margin > modulus.bits() {
                let Some(factor) = hidden_denominator(&numerator, &modulus, margin) else {
                    return Ok(None);
                };
                numerator = nearest_zero(numerator * &factor);
                numerators.iter_mut().for_each(|earlier| *earlier *= &factor);
                denominator *= factor;
            }
            numerators.push(numerator);
        }
        Ok(Some(Fractions { numerators, denominator }))
    }

    fn satisfies(
        &self,
        side: Side,
        solution: &Fractions,
        rhs: &[BigInt],
        control: Control<'_>,
    ) -> Result<bool, Halt> {
        let mut residual: Vec<BigInt> =
            rhs.iter().map(|value| value * &solution.denominator).collect();
        for (equation, unknown, entry) in self.entries(side) {
            residual[equation] -= &solution.numerators[unknown] * entry;
            control.spend(8 + solution.denominator.bits() / 64)?;
        }
        Ok(residual.iter().all(Zero::is_zero))
    }
}
