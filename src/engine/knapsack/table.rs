//! Bellman's table, for a small capacity: the best profit at every weight.
//!
//! Items that may be taken as often as they fit share the first row, lightest first, and one
//! that lighter ones already match is passed over. Each piece of another item gets a new row.
//! Where all items have one rate, a bit for each weight is enough: see [`sums`].

use multiversion::multiversion;

use super::greedy::{Move, Pieces};
use super::problem::{Item, Knapsack};
use super::profit::{Profit, Rate};
use super::record::Record;
use super::sums;
use crate::control::{Control, Halt};

/// A larger table would leave the cache, and lose to the lists.
const MOST_BYTES: u64 = 64 << 20;

/// Rows beyond about this size lie in pages that the system must first clear and map, which `perf`
/// shows to take as long for this many bytes as an update of a list's state.
const RECYCLED_BYTES: u64 = 128 << 10;
const FRESH_BYTES_PER_UPDATE: u64 = 8;

/// No more than [`work`], and found without a pass over the items.
pub(super) fn least_work<P: Profit>(problem: &Knapsack<P>) -> u64 {
    (problem.capacity.unsigned_abs() / 512).saturating_mul(problem.items.len() as u64)
}

/// The work that the table takes, in updates of a list's state. `None` if it is too large.
pub(super) fn work<P: Profit>(problem: &Knapsack<P>) -> Option<u64> {
    if sums::applies(problem) {
        return Some(sums::work(problem));
    }
    let width = problem.capacity.unsigned_abs() + 1;
    let (mut passes, mut rows) = (1, 1);
    for item in &problem.items {
        let pieces = if item.is_ample { 0 } else { u64::from(item.count.ilog2()) + 1 };
        rows += pieces;
        passes += pieces.max(1);
    }
    let (cell, cells_per_update) = if has_narrow_cells(problem) { (8, 32) } else { (16, 4) };
    let bytes = width.checked_mul(rows * cell).filter(|&bytes| bytes <= MOST_BYTES)?;
    let fresh = (bytes - width * cell).saturating_sub(RECYCLED_BYTES);
    Some(width * passes / cells_per_update + fresh / FRESH_BYTES_PER_UPDATE)
}

/// Whether 64 bits hold the profit of all that fits at once. They often do for doubles, where
/// they do not hold that of all items together.
fn has_narrow_cells<P: Profit>(problem: &Knapsack<P>) -> bool {
    let most = Rate { profit: P::from(i64::MAX), weight: problem.capacity.max(problem.heaviest) };
    size_of::<P>() == size_of::<i64>()
        || problem.is_one_sided && problem.items.iter().all(|i| most.earns(i.weight, i.profit))
}

/// Offers the optimum of a problem for which [`work`] has an answer.
pub(super) fn solve<P: Profit>(
    problem: &Knapsack<P>,
    record: &mut Record<P>,
    control: Control<'_>,
) -> Result<(), Halt> {
    if sums::applies(problem) {
        sums::solve(problem, record, control)
    } else if has_narrow_cells(problem) {
        solve_with_cells(
            problem,
            |profit| Into::<i128>::into(profit) as i64,
            P::from,
            record,
            control,
        )
    } else {
        solve_with_cells(problem, |profit| profit, |cell| cell, record, control)
    }
}

fn solve_with_cells<P: Profit, C: Profit>(
    problem: &Knapsack<P>,
    to_cell: impl Fn(P) -> C,
    from_cell: impl Fn(C) -> P,
    record: &mut Record<P>,
    control: Control<'_>,
) -> Result<(), Halt> {
    let Knapsack { ref items, floor, capacity, is_one_sided, .. } = *problem;
    let width = capacity as usize + 1;
    let fits = |weight| weight <= capacity;
    let mut ample: Vec<&Item<P>> = Vec::with_capacity(items.len());
    ample.extend(items.iter().filter(|item| item.is_ample && fits(item.weight)));
    ample.sort_unstable_by_key(|item| item.weight);
    let scarce = (0..items.len()).filter(|&j| !items[j].is_ample);
    let pieces = scarce.flat_map(|j| Pieces::new(j, items[j].count).moves(items));
    let pieces: Vec<Move<P>> = pieces.filter(|piece| fits(piece.weight)).collect();

    // With one side a cell stands for its weight or any less, and otherwise for its weight alone.
    let mut cells = control.buffer();
    cells.room_for(width * (pieces.len() + 1))?;
    cells.resize(width, if is_one_sided { C::zero() } else { C::NONE })?;
    cells[0] = C::zero();
    for item in &ample {
        if cells[item.weight as usize] < to_cell(item.profit) {
            repeat(&mut cells, item.weight as usize, to_cell(item.profit));
            control.spend(width as u64 / 16)?;
        }
    }
    for (row, piece) in pieces.iter().enumerate() {
        cells.room_for(width)?.extend_from_within(row * width..);
        let (before, after) = cells[row * width..].split_at_mut(width);
        include(&mut after[piece.weight as usize..], before, to_cell(piece.profit));
        control.spend(width as u64 / 16)?;
    }

    let last = &cells[pieces.len() * width..];
    let lightest = if is_one_sided { capacity } else { floor } as usize;
    let best = (lightest..width).max_by_key(|&weight| last[weight]);
    let Some(mut weight) = best.filter(|&weight| last[weight] >= -C::LIMIT) else { return Ok(()) };
    record.offer(problem.offset + from_cell(last[weight]), &problem.origin, |point| {
        for (row, piece) in pieces.iter().enumerate().rev() {
            if cells[(row + 1) * width + weight] != cells[row * width + weight] {
                items[piece.step.item].apply(piece.step.copies, point);
                weight -= piece.weight as usize;
            }
        }
        for item in ample.iter().rev() {
            while let Some(rest) = weight.checked_sub(item.weight as usize)
                && cells[rest] + to_cell(item.profit) == cells[weight]
            {
                item.apply(1, point);
                weight = rest;
            }
        }
    });
    Ok(())
}

/// Lets every cell add any number of copies of an item.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
fn repeat<P: Profit>(cells: &mut [P], weight: usize, profit: P) {
    for start in (weight..cells.len()).step_by(weight) {
        let (before, after) = cells[start - weight..].split_at_mut(weight);
        relax(after, before, profit);
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
fn include<P: Profit>(cells: &mut [P], sources: &[P], profit: P) {
    relax(cells, sources, profit);
}

#[inline(always)]
fn relax<P: Profit>(cells: &mut [P], sources: &[P], profit: P) {
    for (cell, source) in cells.iter_mut().zip(sources) {
        // Profits are far inside their type, and a check would keep this loop from vectorising.
        *cell = source.wrapping_add(&profit).max(*cell);
    }
}
