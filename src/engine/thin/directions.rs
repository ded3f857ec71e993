//! Integer directions along which a relaxation may be thin.
//!
//! Near its optimum the relaxation is thin along the costs and along each tight row. Where one of
//! those is nearly a multiple of a short integer vector, it is thin along that vector too. The plain
//! count of items also serves where the costs are a combination of the rows plus a constant.

use crate::model::Narrow;
use crate::number::to_double;

/// The largest entry of a direction. With longer ones the hyperplanes lie too close to matter.
const MOST_UNITS: u32 = 16;
/// The greatest mean distance from the multiples. Unrelated numbers have a quarter.
const NEAR: f64 = 0.1;
/// A unit is judged on about this many columns.
const SAMPLE: usize = 128;

/// What a direction is made from.
#[derive(Clone, Copy)]
pub(crate) enum Source {
    Costs,
    Count,
    Row(usize),
}

impl Source {
    pub fn all(rows: usize) -> impl Iterator<Item = Self> {
        [Self::Costs, Self::Count].into_iter().chain((0..rows).map(Self::Row))
    }

    fn value(self, columns: Narrow<'_>, j: usize) -> f64 {
        match self {
            _ if is_slack(columns, j) => 0.0,
            Self::Costs => match columns.costs.numerators().narrow() {
                Some(narrow) => narrow[j] as f64,
                None => to_double(&columns.costs.numerators().get(j)),
            },
            Self::Count => 1.0,
            Self::Row(row) => columns.column(j)[row] as f64,
        }
    }

    /// The number of which its own are nearly multiples, if there is one.
    pub fn unit(self, columns: Narrow<'_>) -> Option<f64> {
        let sample = (0..columns.count()).step_by(columns.count().div_ceil(SAMPLE).max(1));
        let values = sample.map(|j| self.value(columns, j)).filter(|&value| value != 0.0);
        common_unit(&values.collect::<Vec<_>>())
    }

    pub(super) fn direction(self, columns: Narrow<'_>) -> Option<Vec<i64>> {
        let (unit, most) = (self.unit(columns)?, f64::from(16 * MOST_UNITS));
        let units = |j: usize| (self.value(columns, j) / unit).round().clamp(-most, most) as i64;
        Some((0..columns.count()).map(units).collect())
    }
}

/// Such a column stands for a row's slack or for a piece of its penalty, and is no item.
fn is_slack(columns: Narrow<'_>, j: usize) -> bool {
    let mut entries = columns.column(j).iter().filter(|&&entry| entry != 0);
    entries.next().is_some_and(|entry| entry.unsigned_abs() == 1) && entries.next().is_none()
}

/// The largest number of which the values are nearly multiples.
fn common_unit(values: &[f64]) -> Option<f64> {
    let largest = values.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
    (1..=MOST_UNITS).filter(|_| largest.is_normal()).find_map(|units| {
        // The unit that fits best, by least squares, the multiples that this guess gives.
        let guess = largest / f64::from(units);
        let multiples = values.iter().map(|value| (value, (value / guess).round()));
        let (product, length) =
            multiples.fold((0.0, 0.0), |(product, length), (value, multiple)| {
                (product + value * multiple, length + multiple * multiple)
            });
        let unit = product / length;
        let distance: f64 =
            values.iter().map(|value| value / unit).map(|v| (v - v.round()).abs()).sum();
        (distance <= NEAR * values.len() as f64).then_some(unit)
    })
}
