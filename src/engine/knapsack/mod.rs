//! One row: knapsacks with any signs, bounds and range.
//!
//! Most are easy, and a short run of the [expanding] core around the [greedy] solution proves
//! them. The rest get a [cardinality] bound, are [reduce]d, and go to a [race] between searches
//! that suit different data. A small capacity goes straight to a [table].

mod bundle;
mod cardinality;
mod cyclic;
mod dense;
mod expanding;
mod frontier;
mod gaps;
mod greedy;
mod halves;
mod input;
mod lookup;
mod merge;
mod multipliers;
mod problem;
mod profit;
mod race;
mod record;
mod reduce;
pub(super) mod rounded;
mod selection;
mod stage;
mod states;
mod sums;
mod table;
#[cfg(test)]
mod tests;

use self::cardinality::CountBranching;
use self::expanding::Core;
use self::problem::Knapsack;
use self::profit::{Profit, Rate};
use self::record::{Record, Runner};
use crate::control::{Control, Halt, Search, Verdict};
use crate::engine::kernel_lattice;
use crate::model::Narrow;
use crate::number::{Integers, Interval};

/// About the work for each item of finding the break item, a first core and the reductions.
const SETUP_PER_ITEM: u64 = 64;
/// The work and the list that the first run is allowed, beside a share for each item.
const FIRST_RUN: u64 = 6000;
const FIRST_LIST: usize = 256;
/// The work for each item that branching on the count is allowed before the reductions, and that
/// once it has halved the gap. Both are fitted to Pisinger's classes 5, 14 and 16.
const BRANCHING_PER_ITEM: [u64; 2] = [32, 1024];
/// About the most memory that the lists of a search of some milliseconds take.
const SHORT_SEARCH_BYTES: usize = 1 << 20;

/// The lists as long as the items that exist at once, at most.
const ITEM_LISTS: usize = 6;

/// The range over which glibc adapts to the blocks that it sees.
const KEPT_BYTES: std::ops::Range<usize> = 128 << 10..32 << 20;

/// `None` leaves the problem to the general search, with whatever `search` has learnt.
pub(crate) fn try_solve(
    columns: Narrow<'_>,
    row: &Interval,
    search: &mut Search<'_>,
) -> Result<Option<Verdict>, Halt> {
    if let Some(outcome) = try_narrow(columns, row, search) {
        return outcome;
    }
    match kernel_lattice::try_subset_sum(columns, row, search)? {
        None => rounded::try_solve(columns.whole, row, search),
        verdict => Ok(verdict),
    }
}

/// `None` if the row has no normal form in machine words.
fn try_narrow(
    columns: Narrow<'_>,
    row: &Interval,
    search: &mut Search<'_>,
) -> Option<Result<Option<Verdict>, Halt>> {
    if let Some((problem, magnitude)) = input::read::<i64>(columns, row) {
        return Some(solve(problem, magnitude, columns, row, search));
    }
    let (problem, magnitude) = input::read::<i128>(columns, row)?;
    Some(solve(problem, magnitude, columns, row, search))
}

fn solve<P: Profit>(
    problem: Knapsack<P>,
    magnitude: P,
    columns: Narrow<'_>,
    row: &Interval,
    search: &mut Search<'_>,
) -> Result<Option<Verdict>, Halt> {
    let costs = columns.costs;
    let mut record = Record::below_cutoff(search, costs, magnitude);
    let outcome = optimise(problem, &mut record, columns, row, search);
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
    columns: Narrow<'_>,
    row: &Interval,
    search: &mut Search<'_>,
) -> Result<bool, Halt> {
    let control = search.control();
    let bytes = ITEM_LISTS * size_of_val(&problem.items[..]);
    let _lists = control.reserve(bytes)?;
    keep_pages(bytes);
    record.members = bundle::merge_equal(&mut problem, bundle::FEW_KINDS);
    if !problem.settle(record) {
        return Ok(true);
    }
    let count = problem.items.len() as u64;
    let (most_work, longest) = (FIRST_RUN + 2 * count, FIRST_LIST + count as usize / 16);
    let is_table_near = table::least_work(&problem) <= SETUP_PER_ITEM * count + 8 * most_work;
    let table_work = is_table_near.then(|| table::work(&problem)).flatten().unwrap_or(u64::MAX);
    if table_work <= SETUP_PER_ITEM * count {
        table::solve(&problem, record, control)?;
        return Ok(true);
    }
    let mut core = Core::new(problem, record, control)?;
    while !record.is_closed()
        && let (work, len, _) = core.workload()
        && work < most_work.min(table_work / 8)
        && len < longest
    {
        core.step(record)?;
    }
    if !record.is_closed() {
        core.pair(usize::MAX, record)?;
    }
    let (mut problem, greedy) = core.into_parts();
    if record.is_closed() {
        return Ok(true);
    }
    let sought = search.known_point().and_then(Integers::narrow);
    let is_sought =
        sought.is_some_and(|x| problem.holds(x) && problem.profit_at(x) >= record.target);
    let taken = reduce::fix_by_loss(&mut problem, &greedy, record.target);
    assert!(
        !is_sought || sought.is_some_and(|x| problem.holds(x)),
        "fixing by loss excludes the known point"
    );
    record.members.extend(bundle::merge_equal(&mut problem, bundle::SOME_REPEATS));
    if !problem.settle(record) {
        return Ok(true);
    }
    keep_pages(SHORT_SEARCH_BYTES);
    // Often this ends the search, and it costs much less than the reductions' sorts.
    branch_on_count(&problem, taken, greedy.rate, record, control)?;
    if record.is_closed() || !reduce::reduce(&mut problem, record, control)? {
        return Ok(true);
    }
    race::run(problem, record, columns, row, search)
}

/// Branches on the count for as long as that shows promise.
fn branch_on_count<P: Profit>(
    problem: &Knapsack<P>,
    taken: i64,
    break_rate: Rate<P>,
    record: &mut Record<P>,
    control: Control<'_>,
) -> Result<(), Halt> {
    let plain_bound = record.ceiling;
    let Some(mut sides) = CountBranching::new(problem, taken, break_rate, record, control)? else {
        return Ok(());
    };
    let allowed = |record: &Record<P>| {
        let has_halved = record.ceiling - record.target <= plain_bound - record.ceiling;
        BRANCHING_PER_ITEM[usize::from(has_halved)] * problem.items.len() as u64
    };
    while !record.is_closed() && sides.workload().0 < allowed(record) && sides.step(record)? {}
    Ok(())
}

/// Asks for one block of this size, and frees it untouched. glibc gives freed pages back to the
/// system unless it has seen so large a block, and a host that solves one knapsack of 10,000 items
/// after another then spends two thirds of its time on page faults.
fn keep_pages(bytes: usize) {
    let mut block = Vec::<u8>::new();
    if KEPT_BYTES.contains(&bytes) && block.try_reserve_exact(bytes).is_ok() {
        std::hint::black_box(block);
    }
}
