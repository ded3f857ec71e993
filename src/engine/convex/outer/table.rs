//! W, c and the box in doubles, measured from an integer point.
//!
//! Entries, bounds and every sum `Wx` stay below 2⁵¹, so all of them are exact.

use crate::control::{Control, Halt};
use crate::linalg::add_scaled;
use crate::model::{NO_LOWER, NO_UPPER, Narrow};
use crate::number::to_double;

const EXACT: f64 = (1_u64 << 51) as f64;
/// No product of two numbers below this overflows.
const HUGE: f64 = 1e140;

#[derive(Clone, Debug, Default)]
pub(in crate::engine::convex) struct Table {
    /// W, one vector for each row.
    pub(super) rows: Vec<Vec<f64>>,
    /// The largest size of an entry in each row.
    pub row_sizes: Vec<f64>,
    pub(super) costs: Vec<f64>,
    /// The two ends of each column's range.
    pub ends: Vec<[f64; 2]>,
    /// Each column's number in the model.
    pub(super) ids: Vec<usize>,
    /// `Wx` of the columns that were fixed and dropped.
    pub(super) shift: Vec<f64>,
    /// No more than their cost.
    pub(super) fixed_cost: f64,
    /// Whether some ranges were cut short, so that no bound holds for the model.
    pub is_clipped: bool,
}

impl Table {
    /// The bytes that one column takes, with the simplex method's own.
    pub(super) fn bytes_per_column(rows: usize) -> usize {
        8 * rows + 80
    }

    pub fn largest_cost(&self) -> f64 {
        self.costs.iter().fold(0.0, |most, cost| cost.abs().max(most))
    }

    /// `None` where doubles cannot hold the entries or costs.
    pub(super) fn new(
        columns: Narrow<'_>,
        origin: &[i64],
        control: Control<'_>,
    ) -> Result<Option<Self>, Halt> {
        let mut table = Self { shift: vec![0.0; columns.rows], ..Self::default() };
        for k in 0..columns.rows {
            control.spend(origin.len() as u64)?;
            let row = columns.entries.iter().skip(k).step_by(columns.rows);
            table.rows.push(row.clone().map(|&entry| entry as f64).collect());
            table.row_sizes.push(row.map(|entry| entry.unsigned_abs()).max().unwrap_or(0) as f64);
        }
        let (numerators, unit) =
            (columns.costs.numerators(), to_double(columns.costs.denominator()));
        table.costs = match numerators.narrow() {
            Some(narrow) => narrow.iter().map(|&cost| cost as f64 / unit).collect(),
            None => numerators.iter().map(|cost| to_double(&cost) / unit).collect(),
        };
        table.ids = (0..origin.len()).collect();
        let ends = origin.iter().zip(columns.lower.iter().zip(columns.upper));
        let from = |end: i64, at: i64| end.saturating_sub(at) as f64;
        table.ends =
            ends.map(|(&at, (&lower, &upper))| [from(lower, at), from(upper, at)]).collect();

        let largest = table.row_sizes.iter().fold(1.0, |most: f64, &size| most.max(size));
        if largest * table.ends.iter().map(|[lower, upper]| upper - lower).sum::<f64>() > EXACT {
            let radius = (EXACT / (2.0 * largest * origin.len() as f64)).floor().min(1e12);
            table.ends.iter_mut().flatten().for_each(|end| *end = end.clamp(-radius, radius));
            table.is_clipped = true;
        }
        // A missing bound looks near from an origin at the edge of 64 bits.
        table.is_clipped |= columns.lower.contains(&NO_LOWER) || columns.upper.contains(&NO_UPPER);
        let fits = largest < EXACT && unit < HUGE && table.costs.iter().all(|c| c.abs() < HUGE);
        Ok(fits.then_some(table))
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The least and the greatest value of one row.
    pub(super) fn reach(&self, row: usize) -> [f64; 2] {
        let mut reach = [self.shift[row]; 2];
        for (entry, [lower, upper]) in self.rows[row].iter().zip(&self.ends) {
            let (one, other) = (entry * lower, entry * upper);
            reach[0] += if one < other { one } else { other };
            reach[1] += if one < other { other } else { one };
        }
        reach
    }

    pub(super) fn dot(&self, column: usize, weights: &[f64]) -> f64 {
        self.rows.iter().zip(weights).map(|(row, weight)| row[column] * weight).sum()
    }

    /// Adds `times` the column to `sum`.
    pub(super) fn add_column(&self, sum: &mut [f64], times: f64, column: usize) {
        sum.iter_mut().zip(&self.rows).for_each(|(sum, row)| *sum += times * row[column]);
    }

    /// Adds `Wᵀweights` to `sums`.
    pub(super) fn add_rows(&self, sums: &mut [f64], weights: &[f64]) {
        self.rows.iter().zip(weights).for_each(|(row, &weight)| add_scaled(sums, weight, row));
    }

    /// No column's product with a vector of these sizes is larger.
    pub(super) fn largest_product(&self, sizes: &[f64]) -> f64 {
        sizes.iter().zip(&self.row_sizes).map(|(size, most)| size.abs() * most).sum()
    }

    /// The table of the `kept` columns, in rising order. The others must be fixed.
    pub(super) fn select(&self, kept: &[usize]) -> Self {
        fn pick<T: Copy>(values: &[T], kept: &[usize]) -> Vec<T> {
            kept.iter().map(|&j| values[j]).collect()
        }
        let mut shift = self.shift.clone();
        let (mut cost, mut magnitude) = (self.fixed_cost, self.fixed_cost.abs());
        let mut next_kept = kept.iter().copied().peekable();
        for j in (0..self.len()).filter(|j| next_kept.next_if_eq(j).is_none()) {
            let value = self.ends[j][0];
            self.add_column(&mut shift, value, j);
            cost += self.costs[j] * value;
            magnitude += (self.costs[j] * value).abs();
        }
        Self {
            rows: self.rows.iter().map(|row| pick(row, kept)).collect(),
            row_sizes: self.row_sizes.clone(),
            costs: pick(&self.costs, kept),
            ends: pick(&self.ends, kept),
            ids: pick(&self.ids, kept),
            shift,
            fixed_cost: cost - (self.len() + 8) as f64 * f64::EPSILON * magnitude,
            is_clipped: self.is_clipped,
        }
    }
}
