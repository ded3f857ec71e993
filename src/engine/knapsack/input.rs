//! From one row of a model to the normal form.
//!
//! Each variable starts at the bound where it weighs least, and its steps from there are copies
//! of one item. Where only the heavy ends are all finite, the row is negated first.

use multiversion::multiversion;
use num_traits::ToPrimitive;

use super::problem::{Item, Knapsack, WEIGHT_LIMIT};
use super::profit::Profit;
use crate::model::{NO_LOWER, NO_UPPER, Narrow};
use crate::number::Interval;

/// Stands for an end of the row that is missing or beyond any total weight.
const FAR: i64 = 2 * WEIGHT_LIMIT;
const MARGIN: f64 = 1.01;

/// The knapsack whose profit is minus the costs' numerators, and a bound on the size of any
/// profit in it. `None` if the numbers do not fit, or the row does not bound every variable.
pub(super) fn read<P: Profit>(columns: Narrow<'_>, row: &Interval) -> Option<(Knapsack<P>, P)> {
    u32::try_from(3 * columns.count()).ok()?;
    if let Some(plain) = read_plain(columns, row) {
        return Some(plain);
    }
    let (direction, mut origin, shift) =
        [1, -1].into_iter().find_map(|way| lightest(columns, way))?;
    let (floor, capacity) = shifted_range(row, direction, shift)?;
    let mut items = Vec::with_capacity(columns.count());
    let mut offset = 0_i128;
    // Sums of fewer than 2³² doubles are right to a millionth, which `MARGIN` covers.
    let (mut magnitude, mut total) = (0.0, 0.0);
    let most_profit = P::LIMIT.rough() / MARGIN;
    for (j, start) in origin.iter_mut().enumerate() {
        let gain = columns.costs.numerators().get_i128(j)?.checked_neg()?;
        let (weight, lower, upper) =
            (columns.entries[j] * direction, columns.lower[j], columns.upper[j]);
        if weight == 0 {
            *start = best_end(gain, lower, upper)?;
        }
        if *start != 0 {
            offset = offset.checked_add(gain.checked_mul((*start).into())?)?;
        }
        let (sign, weight) = (weight.signum() as i8, weight.abs());
        let profit = if sign < 0 { -gain } else { gain };
        let span =
            if lower == NO_LOWER || upper == NO_UPPER { u64::MAX } else { upper.abs_diff(lower) };
        let count = useful_count(span, weight, profit > 0, floor, capacity);
        if count > 0 {
            let profit = P::try_from(profit).ok()?;
            total += weight as f64 * count as f64;
            magnitude += profit.rough().abs() * count as f64;
            (magnitude <= most_profit).then_some(())?;
            items.push(Item { weight, profit, count, variable: j as u32, sign, is_ample: false });
        }
    }
    let offset = P::try_from(offset).ok()?;
    magnitude += offset.rough().abs();
    (magnitude <= most_profit && total * MARGIN <= WEIGHT_LIMIT as f64).then_some(())?;
    let knapsack =
        Knapsack { items, floor, capacity, origin, offset, heaviest: 0, is_one_sided: false };
    Some((knapsack, P::try_from((magnitude * MARGIN) as i128).ok()?))
}

/// [`read`] in one short loop, for the usual model: lower bounds of 0, positive weights, and
/// numbers so small that their largest rule out overflow.
fn read_plain<P: Profit>(columns: Narrow<'_>, row: &Interval) -> Option<(Knapsack<P>, P)> {
    let costs = columns.costs.numerators().narrow()?;
    let [weight, profit, least, count] =
        all_bits(columns.entries, costs, columns.lower, columns.upper);
    (least == 0 && (weight | count) >= 0).then_some(())?;
    let copies = count.checked_mul(costs.len() as i64)?;
    let magnitude = profit.checked_add(1)?.checked_mul(copies).map(P::from)?;
    (copies.checked_mul(weight)? <= WEIGHT_LIMIT && magnitude <= P::LIMIT).then_some(())?;
    let (floor, capacity) = shifted_range(row, 1, 0)?;
    let item = |(j, ((&weight, &cost), &count)): (usize, ((&i64, &i64), &i64))| {
        let profit = P::from(cost.wrapping_neg());
        Item { weight, profit, count, variable: j as u32, sign: 1, is_ample: false }
    };
    let items =
        columns.entries.iter().zip(costs).zip(columns.upper).enumerate().map(item).collect();
    let (origin, offset) = (vec![0; costs.len()], P::zero());
    let knapsack =
        Knapsack { items, floor, capacity, origin, offset, heaviest: 0, is_one_sided: false };
    Some((knapsack, magnitude))
}

/// For each list, a number that is no less than any in it. It is negative if a weight or an upper
/// bound is not positive. A cost counts by its size, less 1 if it is negative.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
fn all_bits(weights: &[i64], costs: &[i64], lower: &[i64], upper: &[i64]) -> [i64; 4] {
    let positive = |all: i64, &value: &i64| all | value | value.wrapping_sub(1);
    [
        weights.iter().fold(0, positive),
        costs.iter().fold(0, |all, cost| all | cost ^ (cost >> 63)),
        lower.iter().fold(0, |all, end| all | end),
        upper.iter().fold(0, positive),
    ]
}

/// `direction`, the point of the box where the row times `direction` is least, and that value.
fn lightest(columns: Narrow<'_>, direction: i64) -> Option<(i64, Vec<i64>, i128)> {
    // Bundles will add variables of their own.
    let mut point = Vec::with_capacity(2 * columns.count());
    let mut least = 0_i128;
    for (j, &entry) in columns.entries.iter().enumerate() {
        let weight = entry * direction;
        let end = match weight {
            0 => 0,
            1.. => columns.lower[j],
            _ => columns.upper[j],
        };
        (end.unsigned_abs().max(weight.unsigned_abs()) <= WEIGHT_LIMIT as u64).then_some(())?;
        least = least.checked_add(weight.times(end))?;
        point.push(end);
    }
    Some((direction, point, least))
}

/// The ends of the row times `direction`, less `shift`.
fn shifted_range(row: &Interval, direction: i64, shift: i128) -> Option<(i64, i64)> {
    let end = |end: &Option<_>, missing: i64| match end {
        None => Some(missing * direction),
        Some(value) => {
            let value = ToPrimitive::to_i128(value)?.checked_mul(direction.into())?;
            Some(value.checked_sub(shift)?.clamp((-FAR).into(), FAR.into()) as i64)
        }
    };
    let (first, second) = (end(&row.lower, -FAR)?, end(&row.upper, FAR)?);
    Some(if direction > 0 { (first, second) } else { (second, first) })
}

/// The best value of a variable that weighs nothing. `None` where there is no best.
fn best_end(profit: i128, lower: i64, upper: i64) -> Option<i64> {
    match profit {
        0 => Some(0.clamp(lower, upper)),
        1.. => (upper != NO_UPPER).then_some(upper),
        _ => (lower != NO_LOWER).then_some(lower),
    }
}

/// The most copies, out of `span`, that an optimum needs: no more than fit, and of an item that
/// gains nothing no more than reach the floor alone.
#[inline]
fn useful_count(span: u64, weight: i64, gains: bool, floor: i64, capacity: i64) -> i64 {
    let room = if gains { capacity } else { capacity.min(floor + weight - 1) };
    let span = span.min(FAR as u64) as i64;
    if weight == 0 || room < weight {
        0
    } else if weight.times(span) <= room.into() {
        span
    } else {
        room / weight
    }
}
