//! An estimate of how many combinations of steps fit in a budget. It only guides.

use super::Stock;
use crate::number::{BigInt, ratio, to_double};

/// More steps of the budget give a closer count, and each piece passes over them all.
const LEVELS: usize = 96;
/// More than any search can visit, and far from the range of doubles.
const COUNTLESS: f64 = 1e100;

/// Counts of combinations, with the budget cut into equal levels.
pub(crate) struct Combinations {
    /// The combinations at each level of cost.
    by_level: [f64; LEVELS + 1],
    /// Entry j counts the combinations of the steps from j on.
    pub(super) from_step: Vec<f64>,
}

impl Combinations {
    pub fn of(stock: Stock<'_>) -> Self {
        let budget = to_double(stock.budget);
        let share = |cost: &BigInt| match to_double(cost) {
            0.0 => 0.0,
            cost if budget.is_finite() => cost / budget,
            _ => to_double(&ratio(cost.clone(), stock.budget.clone())),
        };
        let mut by_level = [0.0; LEVELS + 1];
        by_level[0] = 1.0;
        let mut from_step = vec![1.0; stock.steps.len() + 1];
        for (j, step) in stock.steps.iter().enumerate().rev() {
            let mut total = from_step[j + 1];
            for piece in super::pieces(j, step.count_within(stock.budget)) {
                let rise =
                    (share(&step.cost) * piece.copies as f64 * LEVELS as f64).round() as usize;
                // A last, short piece repeats counts that the others give, and adds only its share.
                let weight = piece.copies as f64 / (piece.first_copy + 1) as f64;
                if total >= COUNTLESS {
                    break;
                }
                for level in (rise..=LEVELS).rev() {
                    let more = weight * by_level[level - rise];
                    by_level[level] += more;
                    total += more;
                }
            }
            from_step[j] = total;
        }
        Self { by_level, from_step }
    }

    pub fn total(&self) -> f64 {
        self.from_step[0]
    }

    /// The least part of `budget` in which about `count` combinations fit.
    pub fn budget_for(&self, count: f64, budget: &BigInt) -> BigInt {
        let mut so_far = 0.0;
        let is_enough = |at_level: &f64| {
            so_far += at_level;
            so_far >= count
        };
        budget * self.by_level.iter().position(is_enough).unwrap_or(LEVELS) / LEVELS
    }
}
