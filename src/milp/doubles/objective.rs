//! A quadratic objective that was expanded in doubles.
//!
//! Each coefficient of `‖Ax − b‖²` is a sum of products, so its error is that of the largest
//! terms, and one wrong digit raises the rank. But where A and b are decimals, all coefficients are
//! near multiples of one step, and many numbers together make that step certain.

use num_traits::FromPrimitive;

use super::{Changes, ODDS};
use crate::milp::Milp;
use crate::number::printed::{Precision, Printed};
use crate::number::text::exact;
use crate::number::{BigInt, Rational, ratio, to_double};

/// The error of a sum in doubles, relative to the largest of its kind. This covers some thousands
/// of terms. More would lose the finest steps.
const SUMMATION: f64 = 32.0 * f64::EPSILON;
/// The steps tried are `1 / (q·10^k)` with q up to this, for a mean over so many observations.
const MOST_DIVISOR: u32 = 4096;
/// A step is at least this many times the largest error.
const CLEARANCE: f64 = 20.0;

/// Rounds the quadratic coefficients to their common step, and the costs to theirs.
pub(super) fn round(milp: &mut Milp, precision: Precision, changes: &mut Changes) {
    if milp.quadratic.is_empty() {
        return;
    }
    // A file states twice each coefficient, or twice those on the diagonal.
    let terms = milp.quadratic.iter_mut().map(|term| &mut term.coefficient);
    round_together(terms.collect(), &[2, 1], precision, changes);
    let costs = milp.variables.iter_mut().map(|variable| &mut variable.cost);
    round_together(costs.collect(), &[1], precision, changes);
}

/// Each value was printed after multiplying by one of `factors`.
fn round_together(
    values: Vec<&mut Rational>,
    factors: &[u8],
    precision: Precision,
    changes: &mut Changes,
) {
    let error_of = |value: &Rational| {
        let printed = |&factor: &u8| {
            Printed::of(&ratio(value.numer() * factor, value.denom().clone()), precision)
        };
        (!value.is_integer())
            .then(|| factors.iter().find_map(printed))
            .flatten()
            .map(|long| long.error)
    };
    let errors: Vec<Option<f64>> = values.iter().map(|value| error_of(value)).collect();
    if errors.iter().all(Option::is_none) {
        return;
    }
    let sizes: Vec<f64> = values.iter().map(|value| to_double(&**value)).collect();
    let noise = SUMMATION * sizes.iter().fold(0.0, |largest, size| size.abs().max(largest));
    let with_error = |(&size, error): (&f64, &Option<f64>)| Some((size.abs(), (*error)? + noise));
    let mut long: Vec<(f64, f64)> = sizes.iter().zip(&errors).filter_map(with_error).collect();
    long.sort_by(|a, b| a.0.total_cmp(&b.0));
    long.dedup_by(|a, b| a.0 - b.0 <= a.1);
    let Some(steps) = steps_in_one(&long) else { return };
    for ((value, size), _) in
        values.into_iter().zip(sizes).zip(errors).filter(|(_, error)| error.is_some())
    {
        let whole = |value: f64| BigInt::from_f64(value.round()).unwrap_or_default();
        let meant = ratio(whole(size * steps), whole(steps));
        if (meant.numer(), meant.denom()) != (value.numer(), value.denom()) {
            if changes.count == 0 {
                changes.example =
                    format!("{} is read as {} in the objective", exact(value), exact(&meant));
            }
            changes.count += 1;
            *value = meant;
        }
    }
}

/// The steps in 1, for a step of which each of the distinct `(value, error)` pairs is a multiple,
/// where chance would hardly give one.
fn steps_in_one(long: &[(f64, f64)]) -> Option<f64> {
    let largest_error = long.iter().fold(0.0, |largest, (_, error)| error.max(largest));
    let most = (CLEARANCE * largest_error).recip().min(1e15);
    let mut candidates = Vec::new();
    for power in (0..15).map(|k| 10_u64.pow(k) as f64) {
        let multiples = (1..=MOST_DIVISOR).map(|q| f64::from(q) * power);
        candidates.extend(multiples.filter(|&steps| steps <= most));
    }
    candidates.sort_by(f64::total_cmp);
    candidates.dedup();
    let fits = |&steps: &f64| {
        long.iter()
            .all(|(value, error)| (value * steps - (value * steps).round()).abs() <= error * steps)
    };
    let tried = candidates.iter().position(fits)?;
    let chance: f64 = long.iter().map(|(_, error)| 2.0 * error * candidates[tried]).product();
    (chance * (1 + tried) as f64 <= ODDS).then_some(candidates[tried])
}
