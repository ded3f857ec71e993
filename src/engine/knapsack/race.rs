//! The searches of a hard knapsack, advanced in turn on one record.
//!
//! Which is fastest depends on the data in ways that only running them shows. Each turn goes to
//! the one whose work so far, plus its list times its items left, is least.

use super::cardinality::CountBranching;
use super::cyclic::Cycle;
use super::expanding::Core;
use super::greedy::Greedy;
use super::halves::Halves;
use super::lookup::Plan;
use super::problem::Knapsack;
use super::profit::Profit;
use super::record::{Record, Runner};
use super::table;
use crate::control::{Halt, Scheduler, Search, Turn};
use crate::engine::kernel_lattice;
use crate::model::Narrow;
use crate::number::Interval;
use crate::options::Switch;

/// Up to this many columns, lattice branching costs the same whatever their counts and weights.
const FEW_COLUMNS: usize = 16;
/// Counts with more binary digits than this in all are too many to join.
const MANY_DIGITS: u64 = 48;
/// About what lattice branching costs on a few columns.
const LATTICE_WORK: u64 = 100_000;
/// The work that an equation or narrow range is given, and the more for each item.
const EQUATION_WORK: [u64; 2] = [500_000, 4096];
/// The work, and the more for each item, after which the searches that are dear to set up join in.
const FULL_FIELD_WORK: [u64; 2] = [60_000, 64];
/// The work after which the searches for huge weights are considered. It is about a millisecond,
/// which is what reducing a lattice basis costs.
const HUGE_WEIGHTS_WORK: u64 = 1 << 18;
/// With lighter items a list soon holds every sum, and then stops growing.
const HUGE_WEIGHT: i64 = 1 << 20;
/// The work between two reports of the best point.
const REPORT_WORK: u64 = 1 << 20;

/// Runs until the record closes. Returns `false` if the general search should take over.
pub(super) fn run<P: Profit>(
    mut problem: Knapsack<P>,
    record: &mut Record<P>,
    columns: Narrow<'_>,
    row: &Interval,
    search: &mut Search<'_>,
) -> Result<bool, Halt> {
    let (control, costs) = (search.control(), columns.costs);
    let is_on = |switch| control.options().is_on(switch);
    let greedy = Greedy::new(&mut problem, record);
    let table_work = table::work(&problem).unwrap_or(u64::MAX);
    let mut patience = patience(&problem, &greedy, costs.len(), table_work);
    let mut runners = Scheduler::<Box<dyn Runner<P> + '_>> { running: Vec::new() };
    if is_on(Switch::KnapsackResidues) && Cycle::applies(&problem, &greedy) {
        runners.running.push(Box::new(Cycle::new(&problem, &greedy, record.target, control)?));
    }
    runners.running.push(Box::new(Core::new(problem.clone(), record, control)?));
    let (mut work, mut is_full_field) = (0, false);
    let (mut has_tried_lattice, mut lookup) = (false, None::<Plan<P>>);
    while !record.is_closed()
        && let Ok(turn) = runners.next(|runner| forecast(&**runner))
    {
        if work >= table_work / 2 {
            table::solve(&problem, record, control)?;
            record.close();
        } else if let Some(plan) = lookup.as_ref().filter(|plan| work >= plan.work / 4) {
            runners.running.clear();
            plan.solve(&problem, record, control)?;
            record.close();
        } else if !has_tried_lattice && work >= HUGE_WEIGHTS_WORK {
            has_tried_lattice = true;
            lookup = Plan::new(&problem, control).filter(|_| is_on(Switch::KnapsackLookup));
            let plain_work = lookup.as_ref().map_or(table_work, |plan| plan.work.min(table_work));
            if plain_work > 8 * work && problem.heaviest >= HUGE_WEIGHT {
                record.publish(costs, search);
                if kernel_lattice::try_subset_sum(columns, row, search)?.is_some() {
                    record.close();
                }
            }
        } else if work >= patience && forecast(&*runners.running[turn]) >= 2 * work {
            break;
        } else if !is_full_field
            && work > FULL_FIELD_WORK[0] + FULL_FIELD_WORK[1] * problem.items.len() as u64
        {
            is_full_field = true;
            let taken = greedy.copies(&problem.items);
            if let Some(branching) =
                CountBranching::new(&problem, taken, greedy.rate, record, control)?
            {
                runners.running.push(Box::new(branching));
                // The general search knows no such bound.
                patience = patience.saturating_mul(if costs.len() > FEW_COLUMNS { 64 } else { 1 });
            }
            if is_on(Switch::KnapsackHalves) {
                runners.running.push(Box::new(Halves::new(
                    &problem,
                    &greedy,
                    record.target,
                    control,
                )?));
            }
        } else {
            let before = work;
            runners.run(turn, control, |runner| {
                let own_before = runner.workload().0;
                let goes_on = runner.step(record)?;
                work += runner.workload().0 - own_before;
                Ok(if goes_on { Turn::Paused } else { Turn::Left })
            })?;
            if work / REPORT_WORK > before / REPORT_WORK {
                record.publish(costs, search);
            }
        }
    }
    Ok(record.is_closed())
}

/// The work after which the general search is the better bet. It has lattice branching for a few
/// columns with wide bounds; and for equations, where lists have no dominance to keep them short,
/// it has lattice enumeration and a budget that deepens.
fn patience<P: Profit>(
    problem: &Knapsack<P>,
    greedy: &Greedy<P>,
    columns: usize,
    table_work: u64,
) -> u64 {
    if columns <= FEW_COLUMNS && problem.digits() > MANY_DIGITS {
        let cycle_work = problem.digits().saturating_mul(greedy.rate.weight.unsigned_abs());
        return if cycle_work.min(table_work) <= LATTICE_WORK { LATTICE_WORK } else { 0 };
    }
    let allowed = EQUATION_WORK[0] + EQUATION_WORK[1] * problem.items.len() as u64;
    if problem.is_one_sided || table_work <= 64 * allowed { u64::MAX } else { allowed }
}

fn forecast<P>(runner: &dyn Runner<P>) -> u64 {
    let (work, len, left) = runner.workload();
    work + (len * left) as u64
}
