//! Many right-hand sides at once.
//!
//! Any dual vector bounds every right-hand side, as in Gomory's group problem. So targets near one
//! share its reduced costs, and their tables. Those that this does not settle in about the time of
//! a relaxation each get their own.

use super::candidates::{Candidates, MOST_TABLE_ROWS};
use super::core::{extents, proximity};
use super::deviations::{Deviations, Goal};
use super::portfolio::close_goals;
use super::rounds::Rounds;
use crate::control::{Halt, Search, Verdict};
use crate::model::Narrow;
use crate::number::{BigInt, Integers, Interval, Rational};
use crate::relaxation::Prices;

/// A right-hand side, and what it adds to the objective.
#[derive(Clone, Debug)]
pub(crate) struct Target {
    pub b: Vec<BigInt>,
    pub value: Rational,
}

/// Minimises `c·x + value` with `Wx = b`, over all targets. Any `dual` is valid, and one near the
/// targets' own is fast.
pub(crate) fn solve_to_targets(
    columns: Narrow<'_>,
    dual: &[Rational],
    targets: &[Target],
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    let (control, prices) = (search.control(), Prices::from_dual(columns, dual));
    let mut anchor = vec![0; columns.count()];
    let sizes = prices.place(columns, &mut anchor, control)?;
    let Some(sizes) = sizes.filter(|_| columns.rows <= MOST_TABLE_ROWS && targets.len() > 1) else {
        for target in targets {
            if solve_one(columns, &target.b, &target.value, search)? == Verdict::Unbounded {
                return Ok(Verdict::Unbounded);
            }
        }
        return Ok(Verdict::Exhausted);
    };
    let anchor = Integers::from(anchor);
    let activity = columns.whole.matrix.times(&anchor);
    let deviations = Deviations::new(columns, prices, anchor, Vec::new(), control)?;
    let mut goals: Vec<Goal> = targets
        .iter()
        .map(|target| deviations.goal(&target.b, &activity, target.value.clone()))
        .collect();
    goals.sort_by_cached_key(|goal| deviations.head(goal));
    let extents = extents(columns.rows, goals.iter().map(|goal| &goal.offset));
    let proximity = proximity(columns.whole.matrix.entries().magnitude(), &extents);
    let mut candidates = Candidates::new(&deviations, sizes, &[], control)?;
    let mut rounds = Rounds::new(&candidates, proximity.clone());
    let first_head = deviations.head(&goals[0]);
    let mut own_work = 100_000 + 10 * (columns.count() * (columns.rows + 8)) as u64;
    let (mut shared_work, mut may_share) = (0, true);
    while close_goals(&candidates, &mut goals, &proximity, search) {
        let (started, allowed) = (control.work(), own_work * goals.len() as u64);
        if may_share && goals.len() > 1 && shared_work < allowed {
            let heads: Vec<BigInt> =
                goals.iter().map(|goal| deviations.head(goal) - &first_head).collect();
            match search.with_effort(allowed, |search| {
                rounds.run(&mut candidates, &mut goals, &heads, search)
            }) {
                Err(Halt::MemoryLimit) => may_share = false,
                outcome => drop(outcome?),
            }
            shared_work += control.work() - started;
        } else {
            let goal = goals.remove(0);
            let b: Vec<BigInt> =
                goal.offset.iter().zip(&activity).map(|(offset, used)| offset + used).collect();
            solve_one(columns, &b, &goal.value, search)?;
            own_work = (3 * own_work + (control.work() - started)) / 4;
        }
    }
    Ok(Verdict::Exhausted)
}

fn solve_one(
    columns: Narrow<'_>,
    b: &[BigInt],
    value: &Rational,
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    let rows: Vec<Interval> = b.iter().cloned().map(Interval::exactly).collect();
    search.branch(value, |search| super::solve(columns, &rows, search), |x| x)
}
