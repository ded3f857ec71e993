//! A row whose continuous variables stand in no other row.
//!
//! Such slacks, and the row's own range, each supply a share of b at their own price. The cheapest
//! supply of b takes them in order of price, so its cost is convex and piecewise linear.

use num_traits::{One, Zero};

use super::integer_rows::SplitRow;
use super::reduce::{Reduced, cheapest, nearest};
use super::terms::Polyline;
use crate::continuous::sparse::{product, scaled};
use crate::control::{Control, Halt};
use crate::number::{Interval, Rational};

/// One slack, or the row's range, in units of b.
struct Supply {
    /// The variable, and its value for each unit.
    variable: Option<(usize, Rational)>,
    price: Rational,
    range: Interval<Rational>,
    /// Its share where all have settled at one common price.
    base: Rational,
}

pub(super) struct Slacks {
    /// The row of W that is supplied. With none, b is zero.
    pub row: Option<usize>,
    /// By rising price.
    supplies: Vec<Supply>,
    base: Rational,
}

impl Slacks {
    /// `None` where the slacks alone can lower the cost for ever. The range must not be empty.
    pub fn new(
        row: &SplitRow<'_>,
        reduced: &Reduced<'_>,
        control: Control<'_>,
    ) -> Result<Option<Self>, Halt> {
        let factor = row.link.as_ref().map_or_else(Rational::one, |link| link.factor.clone());
        let supply =
            |variable, price, range| Supply { variable, price, range, base: Rational::zero() };
        let mut supplies = Vec::with_capacity(1 + row.rest.len());
        supplies.push(supply(None, Rational::zero(), scaled(&row.range, &factor.recip())));
        for (j, coefficient) in &row.rest {
            control.spend(1024)?;
            let per_unit = -product(&factor, &coefficient.recip());
            let range = scaled(&reduced.bounds[*j], &per_unit.recip());
            let price = product(&reduced.cost(*j), &per_unit);
            supplies.push(supply(Some((*j, per_unit)), price, range));
        }
        supplies.sort_by(|a, b| a.price.cmp(&b.price));
        // At a workable price, no endless supply is cheaper and no endless demand is dearer.
        let price_of = |supply: &Supply| supply.price.clone();
        let workable = Interval {
            lower: supplies.iter().rfind(|supply| supply.range.lower.is_none()).map(price_of),
            upper: supplies.iter().find(|supply| supply.range.upper.is_none()).map(price_of),
        };
        let common_price = nearest(&workable, Rational::zero());
        for supply in &mut supplies {
            let Some(base) = cheapest(&supply.range, supply.price.cmp(&common_price)) else {
                return Ok(None);
            };
            supply.base = base;
        }
        let base = supplies.iter().map(|supply| &supply.base).sum();
        Ok(Some(Self { row: row.link.as_ref().map(|link| link.row), supplies, base }))
    }

    /// The number of variables.
    pub fn count(&self) -> usize {
        self.supplies.len() - 1
    }

    /// The least cost as a function of b.
    pub fn cost(&self) -> Polyline {
        let value = self.supplies.iter().map(|supply| product(&supply.price, &supply.base)).sum();
        let base = (self.base.clone(), value);
        let (mut corners, slope_before) =
            walk(&base, self.supplies.iter().rev(), |range| &range.lower);
        let (above, slope_after) = walk(&base, self.supplies.iter(), |range| &range.upper);
        corners.reverse();
        corners.push(base);
        corners.extend(above);
        Polyline { corners, slope_before, slope_after }
    }

    /// The value of each variable in the cheapest supply of `b`.
    pub fn fill(&self, b: &Rational) -> Vec<(usize, Rational)> {
        let mut missing = b - &self.base;
        let mut supplies: Vec<&Supply> = self.supplies.iter().collect();
        if missing < Rational::zero() {
            supplies.reverse();
        }
        let mut values = Vec::with_capacity(self.count());
        for supply in supplies {
            let share = nearest(&supply.range, &supply.base + &missing);
            missing -= &share - &supply.base;
            values.extend(
                supply.variable.as_ref().map(|(j, per_unit)| (*j, product(&share, per_unit))),
            );
        }
        values
    }
}

/// The corners met as each supply in turn moves from its base to one `end`, and the price of the
/// first that never gets there.
fn walk<'a>(
    start: &(Rational, Rational),
    supplies: impl Iterator<Item = &'a Supply>,
    end: impl Fn(&Interval<Rational>) -> &Option<Rational>,
) -> (Vec<(Rational, Rational)>, Option<Rational>) {
    let mut corners: Vec<(Rational, Rational)> = Vec::new();
    for supply in supplies {
        let Some(end) = end(&supply.range) else { return (corners, Some(supply.price.clone())) };
        if *end != supply.base {
            let ((b, cost), step) = (corners.last().unwrap_or(start), end - &supply.base);
            corners.push((b + &step, cost + product(&supply.price, &step)));
        }
    }
    (corners, None)
}
