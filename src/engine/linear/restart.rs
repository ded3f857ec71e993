//! A restart after reduced-cost fixing, as in SCIP (Achterberg, 2007).
//!
//! A point that beats the incumbent takes no move, and leaves no slack, that costs more than the
//! gap. With the bounds and rows narrowed so, most columns may be too large to fit at all. Reduced
//! costs alone never show that, and presolve does.

use num_traits::Signed;

use super::deviations::{Deviations, Goal};
use crate::control::{Halt, Search, Verdict};
use crate::model::{Bounds, Columns, Term};
use crate::number::Interval;
use crate::options::Switch;
use crate::presolve::Presolved;

/// Solves the narrowed problem, where presolve fixes over half of the columns that can still move.
pub(super) fn try_solve(
    deviations: &Deviations<'_>,
    goal: &Goal,
    rows: &[Interval],
    search: &mut Search<'_>,
) -> Result<Option<Verdict>, Halt> {
    let (control, columns) = (search.control(), deviations.columns);
    let is_on = control.options().is_on(Switch::LinearRestart) && rows.len() > 1;
    let Some(limit) = deviations.limit(goal, search).filter(|_| is_on) else { return Ok(None) };
    let Ok(_room) = control.reserve(32 * columns.count()) else { return Ok(None) };
    // A variable with a cost is anchored at one end of its range.
    let narrowed = |variable: usize, range: Interval| {
        control.spend(60 + 20 * rows.len() as u64)?;
        let Some(one) = deviations.move_of(variable).filter(|one| one.cost.is_positive()) else {
            return Ok(range);
        };
        let steps = &limit / &one.cost;
        let near = match one.is_down {
            true => Interval { lower: range.upper.as_ref().map(|end| end - steps), upper: None },
            false => Interval { lower: None, upper: range.lower.as_ref().map(|end| end + steps) },
        };
        Ok(range.intersection(&near))
    };
    let bounds = (0..columns.count()).map(|j| narrowed(j, columns.whole.bounds.get(j)));
    let bounds: Bounds = bounds.collect::<Result<_, Halt>>()?;
    let rows = rows.iter().enumerate().map(|(i, row)| narrowed(columns.count() + i, row.clone()));
    let rows: Vec<Interval> = rows.collect::<Result<_, Halt>>()?;
    let Some(left) = (Columns { bounds: &bounds, ..columns.whole }).narrow() else {
        return Ok(None);
    };
    search.assert_keeps("reduced-cost fixing", |x| x.len() != bounds.len() || bounds.contain(x));

    let movable = left.lower.iter().zip(left.upper).filter(|(lower, upper)| lower < upper).count();
    let kept = match Presolved::of(left.whole, &[Term::Range(rows.clone())], control)? {
        Some(presolved) => presolved.columns().bounds.len(),
        None => return Ok(Some(Verdict::Exhausted)),
    };
    if 2 * kept >= movable {
        return Ok(None);
    }
    control.log(|| format!("a restart on {kept} columns"));
    super::solve(left, &rows, search).map(Some)
}
