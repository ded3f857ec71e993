//! A row whose weights add up to more than 64 bits hold, as real numbers with many digits do.
//!
//! The weights lose their low bits, and the row's ends move out by all that those could add up to.
//! That is a relaxation, so its bound holds, and so does its optimum if it meets the true row. It
//! does unless it lies within some 2⁻⁵⁰ of an end.

use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::problem::WEIGHT_LIMIT;
use crate::control::{Halt, Search, Verdict};
use crate::model::{Columns, Matrix};
use crate::number::{BigInt, Interval};
use crate::options::Switch;

/// `None` leaves the problem to the general search, with whatever `search` has learnt.
pub(crate) fn try_solve(
    columns: Columns<'_>,
    row: &Interval,
    search: &mut Search<'_>,
) -> Result<Option<Verdict>, Halt> {
    let (control, weights) = (search.control(), columns.matrix.entries());
    let is_on = control.options().is_on(Switch::KnapsackRounded);
    let Some(shift) = is_on.then(|| excess_bits(columns, row)).flatten() else { return Ok(None) };
    let (unit, mut widened) = (BigInt::from(1) << shift, row.clone());
    let mut rounded = Vec::with_capacity(weights.len());
    for (j, (weight, bounds)) in weights.iter().zip(columns.bounds.iter()).enumerate() {
        control.pace(j, 64)?;
        let (high, low) = weight.div_mod_floor(&unit);
        rounded.push(high);
        if !low.is_zero() {
            widened.lower = widened.lower.zip(bounds.upper).map(|(end, x)| end - &low * x);
            widened.upper = widened.upper.zip(bounds.lower).map(|(end, x)| end - &low * x);
        }
    }
    let widened = Interval {
        lower: widened.lower.map(|end| Integer::div_ceil(&end, &unit)),
        upper: widened.upper.map(|end| end.div_floor(&unit)),
    };
    let matrix = Matrix::from_column_major(1, weights.len(), rounded.into())?;
    let Some(relaxed) = (Columns { matrix: &matrix, ..columns }).narrow() else { return Ok(None) };

    let mut inner = Search::new(control, search.cutoff().cloned());
    let outcome = super::try_narrow(relaxed, &widened, &mut inner).unwrap_or(Ok(None));
    let is_solved = outcome == Ok(Some(Verdict::Exhausted));
    if let Some(bound) = if is_solved { inner.cutoff() } else { inner.bound() } {
        search.raise_bound(bound.clone());
    }
    match inner.into_incumbent() {
        Some((value, x)) if row.contains(&weights.dot(&x)) => search.offer(value, x),
        Some(_) => return outcome.map(|_| None),
        None => {}
    }
    outcome
}

/// The bits to drop so that the useful copies fit, if there are any.
fn excess_bits(columns: Columns<'_>, row: &Interval) -> Option<u64> {
    let (mut total, mut unbounded) = (BigInt::zero(), 0_u64);
    for (weight, bounds) in columns.matrix.entries().iter().zip(columns.bounds.iter()) {
        let sizes = || bounds.lower.iter().chain(&bounds.upper).map(BigInt::abs);
        total += weight.abs() * sizes().sum::<BigInt>().max(1.into());
        unbounded += u64::from(sizes().count() < 2);
    }
    // An unbounded variable may fill the row alone.
    let reach = row.lower.iter().chain(&row.upper).map(BigInt::abs).sum::<BigInt>() + &total;
    (total + reach * unbounded).bits().checked_sub(WEIGHT_LIMIT.ilog2().into()).map(|bits| bits + 1)
}
