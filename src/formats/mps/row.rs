//! A row of an MPS file, whose interval comes from three sections.

use num_traits::Signed;

use crate::Error;
use crate::formats::builder::{Limit, Relation};
use crate::number::{Interval, Rational, rational};

#[derive(Default)]
pub(super) struct Row {
    /// `None` for the objective, which is no constraint.
    pub(super) constraint: Option<usize>,
    /// `None` for a row of type N.
    pub(super) relation: Option<Relation>,
    pub(super) right_side: Option<Limit>,
    pub(super) range: Option<Limit>,
    /// The last column with an entry here.
    pub(super) last_column: Option<usize>,
    /// The row of the entry that last followed one here.
    pub(super) successor: usize,
}

impl Row {
    /// Whether its range lies below its right-hand side.
    pub(super) fn extends_down(&self) -> bool {
        let is_negative = self.range.as_ref().is_some_and(|range| range.is_negative);
        self.relation == Some(Relation::AtMost)
            || self.relation == Some(Relation::Equal) && is_negative
    }

    pub(super) fn interval(&self) -> Result<Interval<Rational>, Error> {
        let mut interval = Interval::FREE;
        let Some(relation) = self.relation else { return Ok(interval) };
        let right_side = self.right_side.clone().unwrap_or_else(|| Limit::finite(rational(0)));
        right_side.apply(relation, &mut interval)?;
        let Some(range) = &self.range else { return Ok(interval) };
        let width = range.value.as_ref().filter(|_| !range.is_infinite).map(Signed::abs);
        if self.extends_down() {
            interval.lower = interval.upper.as_ref().zip(width).map(|(upper, width)| upper - width);
        } else {
            interval.upper = interval.lower.as_ref().zip(width).map(|(lower, width)| lower + width);
        }
        Ok(interval)
    }
}
