//! One row: knapsacks with any signs, bounds and range.
//!
//! Most are easy, and a short run of the [expanding] core around the [greedy] solution proves
//! them. The rest get a [cardinality] bound, are [reduce]d, and go to a [race] between searches
//! that suit different data. A small capacity goes straight to a [table].

mod bundle;
mod cardinality;
mod cyclic;
mod expanding;
mod gaps;
mod greedy;
mod halves;
mod input;
mod merge;
mod priced;
mod problem;
mod profit;
mod race;
mod record;
mod reduce;
mod stage;
mod states;
mod sums;
mod table;
#[cfg(test)]
mod tests;

use self::expanding::Core;
use self::problem::Knapsack;
use self::profit::Profit;
use self::record::{Record, Runner};
use crate::control::{Halt, Search, Verdict};
use crate::model::{Costs, Narrow};
use crate::number::Interval;

/// About the work for each item of finding the break item, a first core and the reductions.
const SETUP_PER_ITEM: u64 = 64;
/// The work and the list that the first run is allowed, beside a share for each item.
const FIRST_RUN: u64 = 2000;
const FIRST_LIST: usize = 256;

/// The lists as long as the items that exist at once, at most.
const ITEM_LISTS: usize = 5;

/// `None` leaves the problem to the general search, with whatever `search` has learnt.
pub(crate) fn try_solve(
    columns: Narrow<'_>,
    row: &Interval,
    search: &mut Search<'_>,
) -> Result<Option<Verdict>, Halt> {
    if let Some((problem, magnitude)) = input::read::<i64>(columns, row) {
        solve(problem, magnitude, columns.costs, search)
    } else if let Some((problem, magnitude)) = input::read::<i128>(columns, row) {
        solve(problem, magnitude, columns.costs, search)
    } else {
        Ok(None)
    }
}

fn solve<P: Profit>(
    problem: Knapsack<P>,
    magnitude: P,
    costs: &Costs,
    search: &mut Search<'_>,
) -> Result<Option<Verdict>, Halt> {
    let mut record = Record::below_cutoff(search, costs, magnitude);
    let outcome = optimise(problem, &mut record, costs, search);
    if outcome == Ok(true) {
        record.publish_point(costs, search);
        return Ok(Some(Verdict::Exhausted));
    }
    record.publish(costs, search);
    match outcome {
        // The general search has other forms, which may need less memory.
        Ok(_) | Err(Halt::MemoryLimit) => Ok(None),
        Err(halt) => Err(halt),
    }
}

/// Returns whether the record's best point is proved.
fn optimise<P: Profit>(
    mut problem: Knapsack<P>,
    record: &mut Record<P>,
    costs: &Costs,
    search: &mut Search<'_>,
) -> Result<bool, Halt> {
    let control = search.control();
    let _lists = control.reserve(ITEM_LISTS * size_of_val(&problem.items[..]))?;
    record.members = bundle::merge_equal(&mut problem);
    if !problem.settle(record) {
        return Ok(true);
    }
    let count = problem.items.len() as u64;
    let table_work = table::work(&problem).unwrap_or(u64::MAX);
    if table_work <= SETUP_PER_ITEM * count {
        table::solve(&problem, record, control)?;
        return Ok(true);
    }
    let (most_work, longest) = (FIRST_RUN + 8 * count, FIRST_LIST + count as usize / 8);
    let mut core = Core::new(problem, record, control)?;
    while !record.is_closed()
        && let (work, len, _) = core.workload()
        && work < most_work.min(table_work / 8)
        && len < longest
    {
        core.expand(record)?;
    }
    if !record.is_closed() {
        core.pair(record)?;
    }
    let (mut problem, greedy) = core.into_parts();
    if record.is_closed() || !reduce::reduce(&mut problem, &greedy, record, control)? {
        return Ok(true);
    }
    race::run(problem, record, costs, search)
}
