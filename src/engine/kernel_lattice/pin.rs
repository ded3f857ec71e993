//! Pins most columns of a region, so that the rest is quick to search and likely to hold a point.
//!
//! The free columns have their best chance where the rows ask for their mean. So the pinned ones
//! take values that make up the difference, measured in rows that are made orthonormal.

use fastrand::Rng;

use super::problem::{Problem, Range, Region};
use super::slack::slack_row;
use crate::linalg::{add_scaled, inner, normalise, project_out};

/// How often each pinned column chooses its value.
const ROUNDS: usize = 4;

/// Pins random columns of `region` until at most `bits` of choice are left.
pub(super) fn pin(problem: &Problem<'_>, region: &mut Region, bits: f64, rng: &mut Rng) {
    let n = problem.columns.count();
    let rows = orthonormal_rows(problem, region);
    let column = |j: usize| rows.iter().map(|row| row[j]).collect::<Vec<f64>>();
    let mut order: Vec<usize> =
        (0..n).filter(|&j| slack_row(problem.columns, j).is_none()).collect();
    rng.shuffle(&mut order);
    let mut free = 0.0;
    order.retain(|&j| {
        free += (region[j].width() as f64 + 1.0).log2();
        free > bits
    });
    let mut values: Vec<f64> = region.iter().map(|&range| middle(range)).collect();
    let mut missing = column(n);
    for &j in order.iter().cycle().take(ROUNDS * order.len()) {
        let (entries, Range { lower, upper }) = (column(j), region[j]);
        let best = values[j]
            + inner(&missing, &entries) / inner(&entries, &entries).max(f64::MIN_POSITIVE);
        let value = (best.round() as i128).clamp(lower, upper) as f64;
        add_scaled(&mut missing, values[j] - value, &entries);
        values[j] = value;
    }
    for j in order {
        region[j] = Range { lower: values[j] as i128, upper: values[j] as i128 };
    }
}

fn middle(range: Range) -> f64 {
    range.lower as f64 + range.width() as f64 / 2.0
}

/// The narrow rows, each followed by what the middle of the box misses of the middle of its range.
fn orthonormal_rows(problem: &Problem<'_>, region: &Region) -> Vec<Vec<f64>> {
    let (columns, n) = (problem.columns, problem.columns.count());
    let centre: Vec<f64> = region[..n].iter().map(|&range| middle(range)).collect();
    let mut rows: Vec<Vec<f64>> = Vec::new();
    for i in (0..columns.rows).filter(|&i| problem.is_narrow(i, region)) {
        let mut row: Vec<f64> = (0..n).map(|j| columns.column(j)[i] as f64).collect();
        let length = inner(&row, &row).sqrt();
        row.push(middle(region[n + i]) - inner(&row, &centre));
        project_out(&mut row, n, &rows, drop);
        if normalise(&mut row, n) > 1e-9 * length.max(1.0) {
            rows.push(row);
        }
    }
    rows
}
