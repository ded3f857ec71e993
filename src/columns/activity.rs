//! Activity bounds: the least and the greatest value of a row over the box.
//!
//! Each variable goes to the end at which its term is least, or greatest. Rows of fractions have
//! the same in `continuous::sparse`.

use num_traits::{Signed, Zero};

use super::{NO_LOWER, NO_UPPER, Narrow};
use crate::control::{Control, Halt};
use crate::number::{BigInt, Interval};

/// Widens `sum` by the values of `entry · v`, for v in `range`.
pub(crate) fn add_activity(sum: &mut Interval, entry: &BigInt, range: &Interval) {
    if entry.is_zero() {
        return;
    }
    let Interval { lower, upper } = range;
    let (least, most) = if entry.is_positive() { (lower, upper) } else { (upper, lower) };
    for (end, bound) in [(&mut sum.lower, least), (&mut sum.upper, most)] {
        *end = end.take().zip(bound.as_ref()).map(|(end, bound)| end + entry * bound);
    }
}

impl Narrow<'_> {
    /// An interval that holds one row of `Wx` all over the box. An end past 128 bits is left out.
    pub(crate) fn activity(self, row: usize, control: Control<'_>) -> Result<Interval, Halt> {
        let (mut least, mut most) = (Some(0_i128), Some(0_i128));
        for j in 0..self.count() {
            control.pace(j, 1)?;
            let entry = self.column(j)[row];
            let add = |sum: Option<i128>, end: i64| match entry {
                0 => sum,
                _ if end == NO_LOWER || end == NO_UPPER => None,
                _ => sum?.checked_add(i128::from(entry) * i128::from(end)),
            };
            let (lower, upper) = (self.lower[j], self.upper[j]);
            let (low, high) = if entry < 0 { (upper, lower) } else { (lower, upper) };
            (least, most) = (add(least, low), add(most, high));
        }
        Ok(Interval { lower: least.map(BigInt::from), upper: most.map(BigInt::from) })
    }

    /// The [activity](Self::activity) of each row.
    pub(crate) fn activity_bounds(self, control: Control<'_>) -> Result<Vec<Interval>, Halt> {
        (0..self.rows).map(|row| self.activity(row, control)).collect()
    }
}
