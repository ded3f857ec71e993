//! One variable z that bounds the deviations of several rows, which makes a weighted maximum.
//!
//! Modellers write `b − t ≤ z` and `t − b ≤ z`, or `b + p − n = t` with `p ≤ z` and `n ≤ z`. Either
//! way, for a given z each row may stray from its target by a multiple of z. Where that holds for
//! every row around z, the least z is the largest weighted distance.

use std::collections::BTreeMap;

use num_traits::{Signed, Zero};
use rustc_hash::FxHashMap;

use super::integer_rows::SplitRow;
use super::reduce::Reduced;
use super::terms::Distance;
use crate::continuous::sparse::scaled;
use crate::number::{BigInt, Interval, Rational, ratio};

/// One row of W in the maximum.
pub(super) struct Deviation {
    pub row: usize,
    pub distance: Distance,
    /// One side of the target may be closed.
    pub range: Interval<Rational>,
}

/// The way back from b to the variables of a maximum.
pub(super) struct Maximum {
    z: usize,
    excesses: Vec<Excess>,
    /// z and the deviation variables.
    pub variable_count: usize,
}

/// `variable` must be at least `(b[row] − end) / push`.
struct Excess {
    row: usize,
    variable: usize,
    end: Rational,
    push: Rational,
    /// The variable is at most this multiple of z. `None` for z itself.
    cap: Option<Rational>,
}

impl Maximum {
    /// The least values of its variables, where `b` gives each row of W. Those left out are zero.
    pub fn fill(&self, b: impl Fn(usize) -> BigInt) -> Vec<(usize, Rational)> {
        let (mut values, mut z) = (Vec::new(), Rational::zero());
        for Excess { row, variable, end, push, cap } in &self.excesses {
            let excess = b(*row) * end.denom() - end.numer();
            if excess.sign() != push.numer().sign() {
                continue;
            }
            let value = ratio(excess * push.denom(), end.denom() * push.numer());
            z = z.max(cap.as_ref().map_or_else(|| value.clone(), |cap| &value / cap));
            values.extend(cap.is_some().then_some((*variable, value)));
        }
        values.push((self.z, z));
        values
    }
}

/// b may pass `target` by `rate · z`.
struct Side {
    target: Rational,
    rate: Rational,
}

/// A deviation variable is at most `rate · z`, by the row with this number.
struct Cap {
    rate: Rational,
    row: usize,
}

/// The maximum that these connected rows amount to, if they do.
pub(super) fn recognise(
    rows: &[&SplitRow<'_>],
    reduced: &Reduced<'_>,
) -> Option<(Vec<Deviation>, Maximum)> {
    let z = the_bound(rows, reduced)?;
    let caps = caps(rows, z)?;
    let mut sides: BTreeMap<usize, [Option<Side>; 2]> = BTreeMap::new();
    let mut served_by: FxHashMap<usize, usize> = FxHashMap::default();
    let mut excesses = Vec::with_capacity(2);
    for (index, row) in rows.iter().enumerate() {
        let Some(link) = &row.link else { continue };
        let range = scaled(&row.range, &link.factor.recip());
        let mut rates = [Rational::zero(), Rational::zero()];
        for (j, coefficient) in &row.rest {
            let push = -&**coefficient / &link.factor;
            let side = usize::from(push.is_positive());
            let rate = if *j == z {
                // z moves the whole range, so it would tighten a second side.
                let other_end = [&range.upper, &range.lower][side];
                (row.rest.len() == 1 && other_end.is_none()).then(|| push.abs())?
            } else {
                // A cap on the sum of deviations from different rows is not a maximum.
                let cap = caps
                    .get(j)
                    .filter(|cap| *served_by.entry(cap.row).or_insert(index) == index)?;
                push.abs() * &cap.rate
            };
            std::mem::replace(&mut rates[side], rate).is_zero().then_some(())?;
            if let Some(end) = [&range.lower, &range.upper][side].clone() {
                let cap = caps.get(j).map(|cap| cap.rate.clone());
                excesses.push(Excess { row: link.row, variable: *j, end, push, cap });
            }
        }
        let known = sides.entry(link.row).or_default();
        for ((slot, end), rate) in known.iter_mut().zip([range.lower, range.upper]).zip(rates) {
            if end.is_some_and(|target| slot.replace(Side { target, rate }).is_some()) {
                return None;
            }
        }
    }
    if served_by.len() < rows.iter().filter(|row| row.link.is_none()).count() || sides.is_empty() {
        return None;
    }
    let cost = reduced.cost(z);
    let deviations =
        sides.into_iter().map(|(row, [below, above])| deviation(row, below?, above?, &cost));
    excesses.shrink_to_fit();
    Some((
        deviations.collect::<Option<_>>()?,
        Maximum { z, excesses, variable_count: 1 + caps.len() },
    ))
}

/// The one variable with a cost, if all the others are plain deviations that stand in two rows.
fn the_bound(rows: &[&SplitRow<'_>], reduced: &Reduced<'_>) -> Option<usize> {
    let mut columns = rows.iter().flat_map(|row| &row.rest).map(|(j, _)| *j);
    let z = columns.clone().find(|&j| !reduced.milp.variables[j].cost.is_zero())?;
    let bounds = &reduced.bounds[z];
    let is_open = bounds.upper.is_none() && !bounds.lower.as_ref().is_some_and(Signed::is_positive);
    let half_line = Interval::at_least(Rational::zero());
    let is_deviation = |j: usize| {
        reduced.counts[j] == 2
            && reduced.milp.variables[j].cost.is_zero()
            && *reduced.bounds[j] == half_line
    };
    (is_open && reduced.cost(z).is_positive() && columns.all(|j| j == z || is_deviation(j)))
        .then_some(z)
}

/// Reads each row with no integer part as `Σ p / rate ≤ z`.
fn caps(rows: &[&SplitRow<'_>], z: usize) -> Option<FxHashMap<usize, Cap>> {
    let mut caps = FxHashMap::default();
    for (index, row) in rows.iter().enumerate().filter(|(_, row)| row.link.is_none()) {
        let (_, own) = row.rest.iter().find(|(j, _)| *j == z)?;
        (scaled(&row.range, &own.recip()) == Interval::at_least(Rational::zero())).then_some(())?;
        for (j, coefficient) in row.rest.iter().filter(|(j, _)| *j != z) {
            let rate = -&**own / &**coefficient;
            (rate.is_positive() && caps.insert(*j, Cap { rate, row: index }).is_none())
                .then_some(())?;
        }
    }
    Some(caps)
}

/// Both sides meet at the target, so they keep z from falling below zero.
fn deviation(row: usize, below: Side, above: Side, cost: &Rational) -> Option<Deviation> {
    let closed = |side: &Side| side.rate.is_zero().then(|| side.target.clone());
    let range = Interval { lower: closed(&below), upper: closed(&above) };
    let is_even = below.rate == above.rate || range != Interval::FREE;
    let rate = below.rate.max(above.rate);
    (is_even && below.target == above.target && rate.is_positive()).then(|| Deviation {
        row,
        distance: Distance { target: below.target, weight: cost / rate },
        range,
    })
}
