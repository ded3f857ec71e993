//! A good dual vector for the rows of W. Any vector gives a right list; a better one, a faster list.
//!
//! The relaxation is written around a known point, so it is always feasible. A curve enters as its
//! secants. All groups together enter by column generation (Dantzig and Wolfe, 1960), so their
//! number does not add to the rows.

use num_traits::{One, Signed, ToPrimitive, Zero};

use super::Minimisation;
use super::corner::{Dual, Obstacle, place_group, rates, span};
use super::curves::{Curve, distances};
use crate::control::{Control, Halt};
use crate::model::{Bounds, Columns, Matrix, NO_LOWER, NO_UPPER, Narrow};
use crate::number::{BigInt, Integers, Interval, Rational, over_common_denominator, rational};
use crate::relaxation::{Outcome, Relaxation};

/// Column generation stops here at the latest. Its last steps gain little.
const MOST_ROUNDS: usize = 300;
/// A dual whose denominator has more bits than this, beyond those of W, is rounded.
const SPARE_BITS: u64 = 24;

/// The columns of the relaxation, each with a last entry for the convexity row of the groups.
#[derive(Default)]
struct Master {
    entries: Integers,
    costs: Integers,
    lower: Vec<i64>,
    upper: Vec<i64>,
}

impl Master {
    fn push(&mut self, column: impl Iterator<Item = BigInt>, cost: BigInt, bounds: [i64; 2]) {
        column.for_each(|entry| self.entries.push(entry));
        self.costs.push(cost);
        self.lower.push(bounds[0]);
        self.upper.push(bounds[1]);
    }

    /// Adds the segments of row `i`'s curve on both sides of `b`.
    fn add_secants(
        &mut self,
        (i, rows): (usize, usize),
        (curve, b): (&Curve, &BigInt),
        unit: &BigInt,
        control: Control<'_>,
    ) -> Result<(), Halt> {
        for (sign, width) in [-1, 1].into_iter().zip(span(&curve.domain, b)) {
            let width = width.abs().min(1 << 41) as i64;
            let (mut from, mut height) = (0, curve.at(b.clone(), control)?);
            for to in distances().skip(1).map(|to| to.min(width)) {
                if to > from {
                    let next = curve.at(b + sign * to, control)?;
                    let slope =
                        ((&next - height) * unit / rational(to - from)).round().to_integer();
                    let column = (0..=rows).map(|k| BigInt::from(if k == i { -sign } else { 0 }));
                    self.push(column, slope, [0, to - from]);
                    (from, height) = (to, next);
                }
            }
        }
        Ok(())
    }

    /// The optimal dual, in units of the costs' numerators.
    fn solve(
        &self,
        rows: &[Interval<Rational>],
        control: Control<'_>,
    ) -> Result<Vec<Rational>, Obstacle> {
        let entries = self.entries.clone();
        let matrix = Matrix::from_column_major(rows.len(), self.costs.len(), entries);
        let bounds = Bounds::new(self.lower.clone(), self.upper.clone());
        let (Ok(matrix), Ok(bounds)) = (&matrix, &bounds) else { return Err(Obstacle::TooLarge) };
        let costs = &crate::model::Costs::from_integers(self.costs.clone());
        let columns = Columns { matrix, costs, bounds }.narrow().ok_or(Obstacle::TooLarge)?;
        match Relaxation::new(columns).solve(rows, control)? {
            Outcome::Optimal(vertex) => Ok(vertex.prices.dual(columns)),
            _ => Err(Obstacle::TooLarge),
        }
    }
}

/// The dual of the relaxation with `curves` in place of g. `point` is feasible.
pub(super) fn dual(
    problem: &Minimisation<'_>,
    columns: Narrow<'_>,
    curves: &[Curve],
    point: &[i64],
    control: Control<'_>,
) -> Result<Dual, Obstacle> {
    let image = columns.whole.matrix.times(&point.to_vec().into());
    // Slopes of curves are rounded, so costs are made finer first.
    let fine: i64 = if curves.iter().all(Curve::is_flat) { 1 } else { 1 << 12 };
    let mut is_grouped = vec![false; point.len()];
    problem.groups.iter().flat_map(|group| &group.columns).for_each(|&j| is_grouped[j] = true);
    let mut master = Master::default();
    for j in (0..point.len()).filter(|&j| !is_grouped[j]) {
        control.pace(j, 8 * columns.rows)?;
        let end = |end: i64, none| if end == none { end } else { end.saturating_sub(point[j]) };
        let bounds = [end(columns.lower[j], NO_LOWER), end(columns.upper[j], NO_UPPER)];
        let column = columns.column(j).iter().chain(&[0]).map(|&entry| entry.into());
        master.push(column, columns.costs.numerators().get(j) * fine, bounds);
    }
    let mut rows = Vec::new();
    for (i, (curve, b)) in curves.iter().zip(&image).enumerate() {
        if curve.is_flat() {
            rows.push(curve.domain.map(|end| rational(end - b)));
        } else {
            let unit = columns.costs.denominator() * fine;
            master.add_secants((i, curves.len()), (curve, b), &unit, control)?;
            rows.push(Interval::exactly(Rational::zero()));
        }
    }
    rows.push(Interval::at_most(Rational::one()));
    // The point itself, so that there is a column at all.
    master.push(rows.iter().map(|_| BigInt::ZERO), BigInt::ZERO, [0, 0]);

    let mut rounds = 0;
    loop {
        let mut prices = master.solve(&rows, control)?;
        let convexity = prices.pop().unwrap_or_default();
        let unscaled: Vec<Rational> = prices.iter().map(|y| y / rational(fine)).collect();
        let dual = in_integers(&unscaled, columns).ok_or(Obstacle::TooLarge)?;
        rounds += 1;
        if problem.groups.is_empty() || rounds == MOST_ROUNDS {
            return Ok(dual);
        }
        let (rates, mut best) = (rates(columns, &dual, control)?, point.to_vec());
        for group in problem.groups {
            control.spend(16 * group.columns.len() as u64)?;
            let range = span(&group.range, &BigInt::ZERO);
            place_group(columns, &group.columns, range, &rates, &mut best)?;
        }
        let step: Option<Vec<i64>> =
            best.iter().zip(point).map(|(a, b)| a.checked_sub(*b)).collect();
        let step = Integers::from(step.ok_or(Obstacle::TooLarge)?);
        let (offset, cost) =
            (columns.whole.matrix.times(&step), columns.costs.numerators().dot(&step) * fine);
        let priced: Rational = prices.iter().zip(&offset).map(|(y, w)| y * w).sum();
        if !(priced + &cost + convexity).is_negative() {
            return Ok(dual);
        }
        master.push(offset.into_iter().chain([BigInt::one()]), cost, [0, NO_UPPER]);
    }
}

/// `dual` itself where its denominator is short, and otherwise a vector near it.
fn in_integers(dual: &[Rational], columns: Narrow<'_>) -> Option<Dual> {
    let (mut weights, mut scale) = over_common_denominator(dual);
    let bits = columns.whole.matrix.entries().magnitude().bits() + SPARE_BITS;
    if scale.bits() > bits {
        scale = BigInt::one() << bits;
        weights = dual.iter().map(|y| (y * &scale).round().to_integer()).collect();
    }
    let fitted = |value: &BigInt| value.to_i128().filter(|_| value.bits() < 120);
    Some(Dual {
        weights: weights.iter().map(fitted).collect::<Option<_>>()?,
        scale: fitted(&scale)?,
    })
}
