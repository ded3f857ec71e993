//! A surrogate relaxation (Glover, 1975): the rows added up into one, in the ratio of their prices.
//!
//! Every way in the window is also one for that single row, at no more cost. With equal knapsacks
//! the prices are equal, moving an item between two of them vanishes, and a table of one row refutes
//! what would take every such move to refute.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::{Plan, Stages, Task, Window, join};
use crate::control::{Control, Halt};

/// Prices count as in a ratio of whole numbers if those are at most this. Larger ones would make
/// the one row as wide as all the others together.
const MOST_WEIGHT: i64 = 12;

/// Small whole numbers in about the ratio of `prices`, at least two of them positive.
fn weights(prices: &[i128]) -> Option<Vec<i64>> {
    let top = *prices.iter().max().filter(|&&top| top > 0)? as f64;
    (1..=MOST_WEIGHT).find_map(|most| {
        let scaled = prices.iter().map(|&price| price as f64 / top * most as f64);
        let whole = |own: f64| ((own - own.round()).abs() < 1e-3).then_some(own.round() as i64);
        let weights: Vec<i64> = scaled.map(whole).collect::<Option<_>>()?;
        (weights.iter().filter(|&&weight| weight > 0).count() > 1).then_some(weights)
    })
}

/// Whether the one row proves, in about `effort` at most, that the task has no way.
pub(crate) fn refutes(task: Task<'_>, effort: f64, control: Control<'_>) -> Result<bool, Halt> {
    let Some(weights) = weights(&task.window.prices) else { return Ok(false) };
    let Task { stages, window, .. } = task;
    control.spend((stages.costs.len() * (8 + stages.rows)) as u64)?;
    let sum = |entries: &[i64]| -> i128 {
        entries.iter().zip(&weights).map(|(&e, &weight)| i128::from(e) * i128::from(weight)).sum()
    };
    let deviations = || 0..stages.costs.len();
    let reach: i128 = deviations().map(|k| sum(stages.offset(k)).abs()).sum();
    if reach + sum(&window.start).abs() + sum(&window.spans) >= 1 << 60 {
        return Ok(false);
    }
    let (mut ranges, mut costs, mut offsets) = (Vec::new(), control.buffer(), control.buffer());
    for range in &stages.ranges {
        let start = costs.len();
        for (k, offset) in range.clone().map(|k| (k, sum(stages.offset(k)) as i64)) {
            if offset != 0 && !offsets[start..].iter().rev().take(8).any(|&own| own == offset) {
                costs.push(stages.costs[k])?;
                offsets.push(offset)?;
            }
        }
        ranges.push(start..costs.len());
    }
    let weighed = window.prices.iter().zip(&weights).filter(|(_, weight)| **weight > 0);
    let price = weighed.map(|(price, &weight)| price / i128::from(weight)).min().unwrap_or(0);
    let window = Window {
        start: vec![sum(&window.start) as i64],
        spans: vec![sum(&window.spans) as i64],
        prices: vec![price],
    };
    // Two ways to one offset of the sum may differ in cost by anything.
    let task = Task {
        stages: &Stages::new(1, ranges, costs, offsets),
        window: &window,
        granularity: 1,
        ..task
    };
    let (plan, is_found) = (Plan::new(task, control)?, AtomicBool::new(false));
    if plan.work > effort {
        return Ok(false);
    }
    let sink = |_: &[usize]| {
        is_found.store(true, Relaxed);
        Ok(-1)
    };
    join(task, &plan, 1, &sink, control)?;
    Ok(!is_found.into_inner())
}
