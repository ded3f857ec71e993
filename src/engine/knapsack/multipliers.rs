//! The Lagrange multipliers of the row and of a limit on the number of copies, in doubles.
//!
//! The dual is a convex function of two variables. Each subgradient, taken at the centroid of the
//! polygon that holds the minimum, cuts off at least four ninths of it (Levin; Newman). One
//! subgradient is one pass of vector code. The result only suggests a price, and any that is not
//! negative is sound.

use multiversion::multiversion;

use super::problem::Knapsack;
use super::profit::Profit;
use crate::control::{Control, Halt};

const LANES: usize = 8;
/// Enough for the 53 bits of both multipliers.
const MOST_CUTS: usize = 128;
/// The search ends once the dual is known to this many units of profit.
const ACCURACY: f64 = 0.125;
/// The sizes of the boxes tried, over that of the data. Weights that are all alike need the last.
const SCALES: [f64; 3] = [2.0, 2e3, 2e7];

/// The multiplier of the row, and the size of that of the count.
type Point = [f64; 2];

/// The weights, profits and counts of some items.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Block([[f64; LANES]; 3]);

pub(super) struct Dual {
    blocks: Vec<Block>,
    floor: f64,
    capacity: f64,
    /// The size of a multiplier that the data would suggest.
    scale: Point,
}

impl Dual {
    pub fn new<P: Profit>(problem: &Knapsack<P>, break_rate: f64) -> Self {
        let mut blocks = vec![Block::default(); problem.items.len().div_ceil(LANES)];
        let mut largest = P::one();
        for (Block([weights, profits, counts]), items) in
            blocks.iter_mut().zip(problem.items.chunks(LANES))
        {
            for (lane, item) in items.iter().enumerate() {
                (weights[lane], counts[lane]) = (item.weight as f64, item.count as f64);
                profits[lane] = item.profit.rough();
                largest = largest.max(item.profit.abs());
            }
        }
        let scale = [break_rate + largest.rough() / problem.heaviest as f64, largest.rough()];
        Self { blocks, floor: problem.floor as f64, capacity: problem.capacity as f64, scale }
    }

    /// The size of a good whole price for at most `limit` copies if `sign` is 1, and for at least
    /// `limit` if it is −1, and about the bound there. Any bound below `goal` is good enough.
    pub fn best_price(
        &self,
        limit: f64,
        sign: f64,
        goal: f64,
        control: Control<'_>,
    ) -> Result<(f64, f64), Halt> {
        let (mut best, mut least) = ([0.0; 2], f64::INFINITY);
        let mut spare = Vec::new();
        for scale in SCALES {
            let [rate, price] = self.scale.map(|size| size * scale);
            let mut polygon = vec![[-rate, 0.0], [rate, 0.0], [rate, price], [-rate, price]];
            for _ in 0..MOST_CUTS {
                control.spend(self.blocks.len() as u64 / 2 + 16)?;
                let Some(centre) = centroid(&polygon) else { break };
                let (value, slope) = self.evaluate(centre, limit, sign);
                if value <= least {
                    (best, least) = (centre, value);
                }
                if value < goal - 1.0 {
                    let whole = [centre[0], centre[1].round()];
                    let (value, _) = self.evaluate(whole, limit, sign);
                    if value < goal - ACCURACY {
                        return Ok((whole[1], value));
                    }
                }
                let fall = cut(&polygon, centre, slope, &mut spare);
                std::mem::swap(&mut polygon, &mut spare);
                if fall < ACCURACY {
                    break;
                }
            }
            if best[0].abs() < 0.9 * rate && best[1] < 0.9 * price {
                break;
            }
        }
        // The dual falls gently up to the best price, and may rise steeply after it.
        Ok(((best[1] + 0.25).floor(), least))
    }

    /// The value and a subgradient.
    fn evaluate(&self, [rate, size]: Point, limit: f64, sign: f64) -> (f64, Point) {
        let [gain, weight, copies] = gainful(&self.blocks, rate, sign * size);
        let end = if rate < 0.0 { self.floor } else { self.capacity };
        (gain + rate * end + sign * size * limit, [end - weight, sign * (limit - copies)])
    }
}

/// The total reduced profit, weight and count of the items whose reduced profit is positive.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2+fma"))]
fn gainful(blocks: &[Block], rate: f64, price: f64) -> [f64; 3] {
    let (mut gain, mut weight, mut copies) = ([0.0; LANES], [0.0; LANES], [0.0; LANES]);
    for Block([weights, profits, counts]) in blocks {
        for lane in 0..LANES {
            let reduced = profits[lane] - price - rate * weights[lane];
            let taken = f64::from_bits(counts[lane].to_bits() * u64::from(reduced > 0.0));
            gain[lane] += taken * reduced;
            weight[lane] += taken * weights[lane];
            copies[lane] += taken;
        }
    }
    // Left to see the sums across lanes, the compiler gives up on whole vectors in the loop.
    std::hint::black_box([gain, weight, copies]).map(|lanes| lanes.iter().sum())
}

/// `None` once rounding has left the polygon no area.
fn centroid(polygon: &[Point]) -> Option<Point> {
    let ([x, y], rest) = polygon.split_first()?;
    let (mut area, mut moment) = (0.0, [0.0; 2]);
    for pair in rest.windows(2) {
        let [a, b] = [pair[0], pair[1]].map(|corner| [corner[0] - x, corner[1] - y]);
        let part = a[0] * b[1] - a[1] * b[0];
        area += part;
        moment = [moment[0] + part * (a[0] + b[0]), moment[1] + part * (a[1] + b[1])];
    }
    (area > 0.0).then(|| [x + moment[0] / (3.0 * area), y + moment[1] / (3.0 * area)])
}

/// Writes the part of `polygon` where `slope` does not rise from `centre`, and returns the most
/// that it falls there.
fn cut(polygon: &[Point], centre: Point, slope: Point, part: &mut Vec<Point>) -> f64 {
    let rise = |at: Point| slope[0] * (at[0] - centre[0]) + slope[1] * (at[1] - centre[1]);
    let (mut from, mut fall) = (polygon[polygon.len() - 1], 0.0_f64);
    part.clear();
    for &to in polygon {
        let (before, after) = (rise(from), rise(to));
        if (before > 0.0) != (after > 0.0) {
            let share = before / (before - after);
            part.push([0, 1].map(|k| from[k] + share * (to[k] - from[k])));
        }
        if after <= 0.0 {
            part.push(to);
        }
        (from, fall) = (to, fall.max(-after));
    }
    fall
}
