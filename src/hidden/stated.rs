//! What follows from the bounds on m and Δ that the caller states.

use super::Problem;
use crate::{Error, ErrorKind};

impl Problem {
    /// How far from the anchor some optimum lies at most, where g is separable.
    ///
    /// Round the relaxed optimum z toward an optimum x. The columns from there to x, unit vectors
    /// that add up to `W(z − x)`, and `m + 1` vectors for what rounding left, sum to zero. By the
    /// Steinitz lemma some order keeps their partial sums among `(2mΔ + 1)^m` points. With more than
    /// `m + 2` columns for each, some stretch that has columns and none of the `m + 1` sums to zero.
    /// Its columns h have the signs of `x − z`, and `Wh` those of `W(x − z)`. So
    /// `f(x − h) + f(z + h) ≤ f(x) + f(z)`, and `x − h` is a nearer optimum.
    pub(super) fn separable_radius(&self) -> Option<u64> {
        let (rows, entry) = self.max_rows.zip(self.max_entry).filter(|_| self.separable)?;
        let m = u64::try_from(rows).ok()?;
        let points = entry
            .checked_mul(m)?
            .checked_mul(2)?
            .checked_add(1)?
            .checked_pow(rows.try_into().ok()?)?;
        points.checked_mul(m + 2)?.checked_add(m)
    }

    /// Checks the number of distinct columns, up to sign, against the stated m and Δ.
    pub(super) fn expect_classes(&self, classes: usize) -> Result<(), Error> {
        let Some((m, entry)) = self.max_rows.zip(self.max_entry) else { return Ok(()) };
        if classes as f64 <= (2.0 * entry as f64 + 1.0).powf(m as f64) / 2.0 {
            return Ok(());
        }
        let message = format!(
            "the gradients show {classes} different columns, too many for {m} rows with entries up to {entry}"
        );
        Err(Error::new(ErrorKind::Callback, message))
    }
}
