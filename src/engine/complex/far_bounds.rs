//! Many columns whose only large numbers are bounds, such as 10³⁰ written for infinity.
//!
//! Dropping those bounds leaves a relaxation that the 64-bit engines can solve. Its bound holds
//! for the model, and so does its optimum unless that passes a dropped bound.

use num_traits::Signed;

use super::choice::{MOST_COMPLEX, is_wide};
use crate::control::{Halt, Search, Verdict};
use crate::engine::subsolve::Subsolve;
use crate::model::{Bounds, Columns, Term};
use crate::number::Interval;
use crate::options::Switch;

/// `None` where this does not apply, or does not settle the model.
pub(super) fn try_without(
    columns: Columns<'_>,
    g: &[Term],
    subsolve: Subsolve,
    search: &mut Search<'_>,
) -> Result<Option<Verdict>, Halt> {
    let control = search.control();
    if columns.bounds.narrow().is_some()
        || columns.bounds.len() <= MOST_COMPLEX
        || !control.options().is_on(Switch::ComplexFarBounds)
    {
        return Ok(None);
    }
    let mut bounds = Bounds::uniform(0, 0, 0);
    for (j, Interval { lower, upper }) in columns.bounds.iter().enumerate() {
        control.pace(j, 30)?;
        bounds.push(Interval {
            lower: lower.filter(|end| !is_wide(end) || end.is_positive()),
            upper: upper.filter(|end| !is_wide(end) || end.is_negative()),
        });
    }
    if bounds.narrow().is_none() {
        return Ok(None);
    }
    let mut relaxed = Search::new(control, search.cutoff().cloned());
    let outcome = subsolve(Columns { bounds: &bounds, ..columns }, g, None, &mut relaxed);
    let is_exhausted = outcome == Ok(Verdict::Exhausted);
    let bound = if is_exhausted { relaxed.cutoff() } else { relaxed.bound() }.cloned();
    let mut is_settled = is_exhausted;
    if let Some((value, x)) = relaxed.into_incumbent() {
        if columns.bounds.contain(&x) {
            search.offer(value, x);
        } else {
            is_settled = false;
        }
    }
    bound.into_iter().for_each(|bound| search.raise_bound(bound));
    outcome.map(|verdict| is_settled.then_some(verdict))
}
