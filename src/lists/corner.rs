//! The cheapest point z of the box and the groups under a dual vector y, with W left out.
//!
//! With `r = c + Wᵀy`, every point has `c·x = c·z + r·(x − z) − y·W(x − z)`, and `r·(x − z) ≥ 0`.
//! A group has a multiplier μ of its own, which splits its share of that sum into parts that are
//! never negative: `(rⱼ + μ)(xⱼ − zⱼ)` for each member, and `−μ` times the change of the sum.
//! All of it is in integers, in units of `1 / unit`.

use num_traits::ToPrimitive;

use super::Minimisation;
use crate::control::{Control, Halt};
use crate::model::{NO_LOWER, NO_UPPER, Narrow};
use crate::number::{BigInt, Integers, Interval, Rational};

/// Rates and budgets stay below this, so that a sum of several cannot overflow.
pub(super) const MOST_COST: i128 = 1 << 122;

/// A range of 128-bit integers, in which an end past [`FAR`] stands for none.
pub(super) type Span = [i128; 2];
pub(super) const FAR: i128 = 1 << 100;

/// `interval − origin`.
pub(super) fn span(interval: &Interval, origin: &BigInt) -> Span {
    let end = |end: &Option<BigInt>, missing: i128| {
        let clamped = |end: &BigInt| (end - origin).clamp((-FAR).into(), FAR.into()).to_i128();
        end.as_ref().and_then(clamped).unwrap_or(missing)
    };
    [end(&interval.lower, -FAR), end(&interval.upper, FAR)]
}

/// A dual vector in integers: `scale` times the numerator of cⱼ, plus `weights·wⱼ`, is the rate rⱼ.
pub(super) struct Dual {
    pub weights: Vec<i128>,
    pub scale: i128,
}

/// A group at the corner.
pub(super) struct Quota {
    pub multiplier: i128,
    /// How far its sum may move.
    pub room: Span,
}

pub(super) struct Corner<'a> {
    pub problem: &'a Minimisation<'a>,
    pub columns: Narrow<'a>,
    pub point: Vec<i64>,
    /// `Wz`.
    pub image: Vec<BigInt>,
    /// `c·z` and the constant.
    pub cost: Rational,
    pub unit: BigInt,
    pub weights: Vec<i128>,
    /// Each column's reduced cost, with its group's multiplier.
    pub rates: Vec<i128>,
    pub quotas: Vec<Quota>,
}

/// Why there is no corner.
pub(super) enum Obstacle {
    /// A group's range is out of its members' reach.
    Infeasible,
    /// This column has no bound where it needs one.
    Unbounded(usize),
    TooLarge,
    Halt(Halt),
}

impl From<Halt> for Obstacle {
    fn from(halt: Halt) -> Self {
        Self::Halt(halt)
    }
}

impl<'a> Corner<'a> {
    /// Where `dual` leaves a choice, the corner agrees with `near`.
    pub fn new(
        problem: &'a Minimisation<'a>,
        columns: Narrow<'a>,
        dual: Dual,
        near: &[i64],
        control: Control<'_>,
    ) -> Result<Self, Obstacle> {
        let (mut rates, mut point) = (rates(columns, &dual, control)?, near.to_vec());
        let mut quotas = Vec::with_capacity(problem.groups.len());
        let mut is_placed = vec![false; point.len()];
        for group in problem.groups {
            control.spend(16 * group.columns.len() as u64)?;
            let range = span(&group.range, &BigInt::ZERO);
            let quota = place_group(columns, &group.columns, range, &rates, &mut point)?;
            for &j in &group.columns {
                rates[j] += quota.multiplier;
                is_placed[j] = true;
            }
            quotas.push(quota);
        }
        for j in (0..point.len()).filter(|&j| !is_placed[j]) {
            point[j] = match rates[j].signum() {
                0 => point[j].clamp(columns.lower[j], columns.upper[j]),
                1 => columns.lower[j],
                _ => columns.upper[j],
            };
            if point[j] == NO_LOWER || point[j] == NO_UPPER {
                return Err(Obstacle::Unbounded(j));
            }
        }
        let z = Integers::from(point.clone());
        Ok(Self {
            problem,
            columns,
            image: columns.whole.matrix.times(&z),
            cost: columns.costs.at(&z) + &problem.constant,
            unit: columns.costs.denominator() * dual.scale,
            weights: dual.weights,
            point,
            rates,
            quotas,
        })
    }

    /// How far column `j` can move down and up.
    pub fn range(&self, j: usize) -> Span {
        let end = |end: i64, missing: i64| match end == missing {
            true => FAR * i128::from(missing.signum()),
            false => i128::from(end) - i128::from(self.point[j]),
        };
        [end(self.columns.lower[j], NO_LOWER), end(self.columns.upper[j], NO_UPPER)]
    }

    fn width(&self, j: usize) -> i128 {
        self.range(j)[1] - self.range(j)[0]
    }

    /// No point's moves cost more than this.
    pub fn dearest(&self) -> i128 {
        let own = self.rates.iter().copied().enumerate();
        let groups = self.problem.groups.iter().zip(&self.quotas);
        let shared =
            groups.flat_map(|(group, quota)| group.columns.iter().map(|&j| (j, quota.multiplier)));
        let parts = own.chain(shared).map(|(j, rate)| rate.abs().saturating_mul(self.width(j)));
        parts.fold(0, i128::saturating_add)
    }

    /// No point's offset in row `i` is larger than this in size.
    pub fn reach(&self, i: usize) -> i128 {
        let size =
            |j: usize| i128::from(self.columns.column(j)[i]).abs().saturating_mul(self.width(j));
        (0..self.point.len()).map(size).fold(0, i128::saturating_add).min(2 * FAR)
    }
}

pub(super) fn rates(
    columns: Narrow<'_>,
    dual: &Dual,
    control: Control<'_>,
) -> Result<Vec<i128>, Obstacle> {
    control.spend((columns.count() + 2 * columns.entries.len()) as u64)?;
    let rate = |j: usize| {
        let own = columns.costs.numerators().get_i128(j)?.checked_mul(dual.scale)?;
        let mut terms = dual.weights.iter().zip(columns.column(j));
        let sum = terms.try_fold(own, |sum, (y, &w)| sum.checked_add(y.checked_mul(w.into())?))?;
        Some(sum).filter(|sum| (-MOST_COST..MOST_COST).contains(sum))
    };
    (0..columns.count()).map(rate).collect::<Option<_>>().ok_or(Obstacle::TooLarge)
}

/// Gives `members` their cheapest values with a sum in `range`, by filling them in order of rate.
/// They keep the values that they have in `point` if those are as good.
pub(super) fn place_group(
    columns: Narrow<'_>,
    members: &[usize],
    range: Span,
    rates: &[i128],
    point: &mut [i64],
) -> Result<Quota, Obstacle> {
    if let Some(&j) = members.iter().find(|&&j| columns.lower[j] == NO_LOWER) {
        return Err(Obstacle::Unbounded(j));
    }
    let mut order: Vec<(i128, usize, i64)> =
        members.iter().map(|&j| (rates[j], j, point[j])).collect();
    order.sort_unstable();
    let mut sum: i128 = members.iter().map(|&j| i128::from(columns.lower[j])).sum();
    let mut multiplier = 0;
    for &(rate, j, _) in &order {
        let lower = i128::from(columns.lower[j]);
        let width = if columns.upper[j] == NO_UPPER {
            2 * FAR
        } else {
            i128::from(columns.upper[j]) - lower
        };
        let step = (range[usize::from(rate < 0)] - sum).clamp(0, width);
        if rate < 0 && step < width && multiplier == 0 || rate > 0 && step > 0 {
            multiplier = -rate;
        }
        sum += step;
        point[j] = (lower + step).try_into().map_err(|_| Obstacle::Unbounded(j))?;
    }
    if sum < range[0] || sum > range[1] {
        return Err(Obstacle::Infeasible);
    }
    let old_sum: i128 = order.iter().map(|&(.., old)| i128::from(old)).sum();
    let is_as_good = |&(rate, j, old): &(i128, usize, i64)| {
        old == point[j]
            || rate == -multiplier && (columns.lower[j]..=columns.upper[j]).contains(&old)
    };
    let fits = old_sum == sum || multiplier == 0 && (range[0]..=range[1]).contains(&old_sum);
    if fits && order.iter().all(is_as_good) {
        order.iter().for_each(|&(_, j, old)| point[j] = old);
        sum = old_sum;
    }
    Ok(Quota { multiplier, room: range.map(|end| end - sum) })
}
