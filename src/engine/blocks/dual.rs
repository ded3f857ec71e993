//! The Lagrangian bound, in integers.
//!
//! Take any dual vector y, and any plane `height + slope·b` below g. With `r = c + y·W`,
//!
//! ```text
//! c·x + g(Wx) ≥ height + Σ_B r(x_B) + (slope − y)·Wx.
//! ```
//!
//! Each block's least r and the least last term over the ranges add up to a bound. Whatever a point
//! pays above one of those minima is a deviation's cost, and the gap is the budget for them all.
//! Doubles choose y. It is then rounded, and all that follows is exact.

use super::node::{Node, affordable};
use super::pricing::Pricer;
use super::problem::Problem;

/// Scaled terms stay below 2 to this power, so that their sums cannot overflow.
const SCALED_BITS: f64 = 116.0;
/// A budget that admits every point.
pub(super) const UNLIMITED: i128 = 1 << 122;

/// `height + slope·offset` is at most g, in units, on a node's ranges.
#[derive(Clone)]
pub(super) struct Plane {
    /// −∞ where nothing is known.
    pub height: f64,
    pub slope: Vec<f64>,
}

/// A dual solution, with every value times `2^shift`.
pub(super) struct Dual {
    pub shift: u32,
    /// What a unit of cost weighs: `2^shift`, or 0 in a proof that there is no point.
    weight: i128,
    y: Vec<i128>,
    /// The slope less y.
    pub row_prices: Vec<i128>,
    /// The bound, less the least term of the rows.
    of_blocks: Option<i128>,
}

impl Dual {
    /// With no `has_costs` the costs count as zero, and a positive bound proves the node empty.
    pub fn new(
        problem: &Problem<'_>,
        node: &Node,
        y: &[f64],
        plane: &Plane,
        has_costs: bool,
    ) -> Self {
        let size = |values: &[f64]| -> f64 {
            values.iter().zip(&problem.largest_offsets).map(|(v, far)| v.abs() * (far + 2.0)).sum()
        };
        let height = Some(plane.height).filter(|height| height.is_finite());
        let largest = size(y) + size(&plane.slope) + height.unwrap_or(0.0).abs() + 1.0;
        let room = SCALED_BITS - (largest + problem.largest_cost).log2();
        // Numbers past all scale, or NaN, give a dual that knows nothing.
        let (shift, is_usable) = (room.clamp(0.0, 80.0) as u32, room >= 0.0);
        let factor = 2_f64.powi(shift as i32);
        let scaled = |value: f64| if is_usable { (value * factor) as i128 } else { 0 };
        let y: Vec<i128> = y.iter().map(|&entry| scaled(entry)).collect();
        let row_prices = plane.slope.iter().zip(&y).map(|(&slope, y)| scaled(slope) - y).collect();
        let weight = i128::from(has_costs) << shift;
        let mut dual = Self { shift, weight, y, row_prices, of_blocks: None };
        if let Some(height) = height.filter(|_| is_usable) {
            // Each rounded number is off by less than 1.
            let rounded = plane.slope.iter().zip(&node.ranges).filter(|(slope, _)| **slope != 0.0);
            let error: i128 = rounded.map(|(_, (a, b))| i128::from(a.abs().max(b.abs()))).sum();
            let mut pricer =
                Pricer::new(&node.menus, |direction| dual.reduced_cost(problem, direction));
            let least: i128 = (0..node.menus.blocks.len()).map(|block| pricer.best(block).1).sum();
            let settled = dual.price(node.settled.cost, &node.settled.offset);
            dual.of_blocks = Some((height * factor).floor() as i128 - error + settled + least);
        }
        dual
    }

    #[inline]
    fn price(&self, cost: i128, offset: &[i64]) -> i128 {
        // The shift rules out overflow, and a check would cost more than the product.
        let terms = self.y.iter().zip(offset).map(|(y, &entry)| y.wrapping_mul(entry.into()));
        terms.fold(cost.wrapping_mul(self.weight), |sum, term| sum + term)
    }

    #[inline]
    pub fn reduced_cost(&self, problem: &Problem<'_>, direction: u32) -> i128 {
        self.price(problem.costs[direction as usize], problem.image(direction))
    }

    /// The scaled bound on the points within `ranges`, which lie within the node's.
    pub fn bound(&self, ranges: &[(i64, i64)]) -> Option<i128> {
        let ends = self.row_prices.iter().zip(ranges);
        let least = ends.map(|(&price, &(a, b))| price * i128::from(if price < 0 { b } else { a }));
        Some(self.of_blocks? + least.sum::<i128>())
    }

    /// What deviations may cost in a point of at most `limit` units. Negative where none can.
    pub fn budget(&self, ranges: &[(i64, i64)], limit: Option<i128>) -> i128 {
        let Some((bound, limit)) = self.bound(ranges).zip(limit) else { return UNLIMITED };
        let scaled = limit.saturating_mul(1 << self.shift).clamp(-UNLIMITED, 2 * UNLIMITED);
        (scaled - bound).min(UNLIMITED)
    }

    /// Cuts from each range what `budget` cannot pay for.
    pub fn narrow(&self, ranges: &mut [(i64, i64)], budget: i128) {
        for ((lower, upper), &price) in ranges.iter_mut().zip(&self.row_prices) {
            let depth = affordable(*upper - *lower, Some(price.abs()), budget);
            if price < 0 { *lower = *upper - depth } else { *upper = *lower + depth }
        }
    }
}
