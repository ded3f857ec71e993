//! Sparse rational rows, and sums over them that put off every reduction to lowest terms.

use num_integer::Integer;
use num_traits::{One, Zero};

use crate::control::{Control, Halt};
use crate::number::euclid::gcd;
use crate::number::{BigInt, Interval, Rational, SmallCow, cleared, ratio};

/// `(column, coefficient)` pairs with rising columns and no zeros.
pub(crate) type Row<'a> = Vec<(usize, SmallCow<'a, Rational>)>;

/// The memory that [`by_rows`] takes.
pub(crate) fn row_bytes(rows: usize, entries: usize) -> usize {
    rows * size_of::<Row<'_>>() + entries * size_of::<(usize, SmallCow<'_, Rational>)>()
}

/// The memory that the digits of `value` take beside it. One digit needs none.
pub(crate) fn digit_bytes(value: &BigInt) -> usize {
    if value.bits() > 64 { 24 + value.bits() as usize / 8 } else { 0 }
}

/// Turns columns into rows. Entries at one place add up.
pub(crate) fn by_rows<'a>(
    row_count: usize,
    columns: impl Iterator<Item = &'a [(usize, Rational)]> + Clone,
    control: Control<'_>,
) -> Result<Vec<Row<'a>>, Halt> {
    let mut lengths = vec![0; row_count];
    for (index, (i, _)) in columns.clone().flatten().enumerate() {
        control.pace(index, 2)?;
        lengths[*i] += 1;
    }
    let mut rows: Vec<Row<'a>> = lengths.into_iter().map(Row::with_capacity).collect();
    let mut index = 0;
    for (j, entries) in columns.enumerate() {
        for (i, value) in entries {
            index += 1;
            control.pace(index, 8)?;
            let row = &mut rows[*i];
            let value = match row.pop_if(|(last, _)| *last == j) {
                Some((_, earlier)) => SmallCow::Owned(Box::new(&*earlier + value)),
                None => SmallCow::Borrowed(value),
            };
            if !value.is_zero() {
                row.push((j, value));
            }
        }
    }
    Ok(rows)
}

/// `a · b`, with one reduction.
pub(crate) fn product(a: &Rational, b: &Rational) -> Rational {
    ratio(a.numer() * b.numer(), a.denom() * b.denom())
}

/// The values of `factor · v` for v in `interval`. The factor must not be zero.
pub(crate) fn scaled(interval: &Interval<Rational>, factor: &Rational) -> Interval<Rational> {
    let Interval { lower, upper } = interval.map(|end| product(end, factor));
    if factor.numer() > &BigInt::ZERO {
        Interval { lower, upper }
    } else {
        Interval { lower: upper, upper: lower }
    }
}

/// A sum of fractions over their least common denominator.
#[derive(Clone, Debug)]
pub(crate) struct Sum {
    numerator: BigInt,
    denominator: BigInt,
}

impl Default for Sum {
    fn default() -> Self {
        Self { numerator: BigInt::zero(), denominator: BigInt::one() }
    }
}

impl Sum {
    /// Adds `factor · fraction`.
    pub(crate) fn add(&mut self, factor: &BigInt, fraction: &Rational) {
        if factor.is_zero() || fraction.is_zero() {
            return;
        }
        let denominator = fraction.denom();
        if *denominator != self.denominator && !self.denominator.is_multiple_of(denominator) {
            let missing = denominator / gcd(&self.denominator, denominator);
            self.numerator *= &missing;
            self.denominator *= missing;
        }
        self.numerator += cleared(fraction, &self.denominator) * factor;
    }

    /// The sum divided by the positive `divisor`, not in lowest terms.
    pub(crate) fn unreduced_over(self, divisor: &BigInt) -> Rational {
        Rational::new_raw(self.numerator, self.denominator * divisor)
    }

    /// The sum divided by the positive `divisor`.
    pub(crate) fn over(self, divisor: &BigInt) -> Rational {
        ratio(self.numerator, self.denominator * divisor)
    }
}

/// The least and greatest value of `Σ coefficient · v` over a box of v.
pub(crate) fn activity<'a>(
    terms: impl Iterator<Item = (&'a Rational, &'a Interval<Rational>)>,
) -> Interval<Rational> {
    let mut sums = [Some(Sum::default()), Some(Sum::default())];
    for (coefficient, bounds) in terms.filter(|(coefficient, _)| !coefficient.is_zero()) {
        let mut ends = [&bounds.lower, &bounds.upper];
        if coefficient.numer() < &BigInt::ZERO {
            ends.reverse();
        }
        for (sum, end) in sums.iter_mut().zip(ends) {
            match (sum.as_mut(), end) {
                (Some(sum), Some(end)) if end.is_integer() => sum.add(end.numer(), coefficient),
                (Some(sum), Some(end)) => sum.add(&BigInt::one(), &product(end, coefficient)),
                _ => *sum = None,
            }
        }
    }
    let [lower, upper] = sums.map(|sum| sum.map(|sum| sum.over(&BigInt::one())));
    Interval { lower, upper }
}
