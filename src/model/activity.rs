//! Activity bounds: the least and the greatest value of a row over the box.

use super::{NO_LOWER, NO_UPPER, Narrow};
use crate::control::{Control, Halt};
use crate::number::{BigInt, Interval};

impl Narrow<'_> {
    /// For each row, an interval that holds `Wx` all over the box.
    pub(crate) fn activity_bounds(self, control: Control<'_>) -> Result<Vec<Interval>, Halt> {
        let mut sums = vec![[Some(0_i128); 2]; self.rows];
        for j in 0..self.count() {
            control.pace(j, 2 * self.rows)?;
            let ends = [self.lower[j], self.upper[j]];
            let ends =
                ends.map(|end| (end != NO_LOWER && end != NO_UPPER).then_some(i128::from(end)));
            for (sums, &entry) in
                sums.iter_mut().zip(self.column(j)).filter(|(_, entry)| **entry != 0)
            {
                for (side, sum) in sums.iter_mut().enumerate() {
                    let end = ends[side ^ usize::from(entry < 0)];
                    *sum = sum
                        .zip(end)
                        .and_then(|(sum, end)| sum.checked_add(end * i128::from(entry)));
                }
            }
        }
        let interval = |[lower, upper]: [Option<i128>; 2]| Interval {
            lower: lower.map(BigInt::from),
            upper: upper.map(BigInt::from),
        };
        Ok(sums.into_iter().map(interval).collect())
    }
}
