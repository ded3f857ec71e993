//! A primal heuristic: a few of a core's steps, in which to look for a point first. A failure proves
//! nothing, and raises no bound.
//!
//! Where costs are coarse, the least budget that can pay for a path may admit countless
//! combinations. Paths are then plentiful as a rule, and the first one found is optimal. Each must
//! spend the whole budget, so the sample spreads evenly over the costs.

use num_traits::Zero;

use crate::control::{Control, Halt};
use crate::dp::{Combinations, Step, Stock};
use crate::number::{ratio, to_double};

/// A stock with up to this many times the wanted combinations is searched whole.
const TOLERATED: f64 = 64.0;

/// The steps to keep for about so many `combinations`, the pivots among them. `None` if the stock
/// is small enough, or all free.
pub(super) fn choose(
    stock: Stock<'_>,
    pivots: usize,
    combinations: f64,
    control: Control<'_>,
) -> Result<Option<Vec<usize>>, Halt> {
    let first_paid = pivots + stock.steps[pivots..].partition_point(|step| step.cost.is_zero());
    let count = |steps: &[Step]| {
        control.spend(40 * steps.len() as u64)?;
        Ok::<_, Halt>(Combinations::of(Stock { steps, ..stock }).total())
    };
    let Some(dearest) = stock.steps[first_paid..].last() else { return Ok(None) };
    if count(&stock.steps[pivots..])? <= TOLERATED * combinations {
        return Ok(None);
    }
    let share = |step: &Step| to_double(&ratio(step.cost.clone(), dearest.cost.clone()));
    let shares: Vec<f64> = stock.steps[first_paid..].iter().map(share).collect();
    for parts in std::iter::successors(Some(4_usize), |parts| parts.checked_add(1 + parts / 6)) {
        control.spend(shares.len() as u64)?;
        let pivots_and_free = (0..first_paid).take(pivots + parts / 2);
        let paid = spread(&shares, parts).into_iter().map(|j| first_paid + j);
        let kept: Vec<usize> = pivots_and_free.chain(paid).collect();
        if kept.len() == stock.steps.len() {
            break;
        }
        let steps: Vec<Step> = kept[pivots..].iter().map(|&j| stock.steps[j].clone()).collect();
        if count(&steps)? >= combinations {
            return Ok(Some(kept));
        }
    }
    Ok(None)
}

/// For each multiple of `1 / parts`, the next of the rising `shares` that reaches it.
fn spread(shares: &[f64], parts: usize) -> Vec<usize> {
    let mut kept = Vec::new();
    for (j, share) in shares.iter().enumerate() {
        if share * parts as f64 >= kept.len() as f64 + 1.0 {
            kept.push(j);
        }
    }
    kept
}
