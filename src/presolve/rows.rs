//! Divisibility, columns too large for a row's room, and rows that say nothing new.
//!
//! Only the columns that can move count here. The fixed ones shift each row's interval, and with
//! the zero columns they leave the problem.

use std::hash::BuildHasher;

use multiversion::multiversion;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};
use rustc_hash::FxBuildHasher;

use super::{Fixing, Reduced};
use crate::control::{Control, Halt};
use crate::lattice::Hermite;
use crate::model::{Matrix, NO_LOWER, NO_UPPER, Narrow, OwnedColumns};
use crate::number::{BigInt, Integers, Interval};

/// Beyond this many equations their Hermite form costs more than it is likely to save.
const MOST_EQUATIONS: usize = 16;
/// More rows are as a rule sparse with entries of 1, and a pass over each finds nothing.
const MOST_ROWS_WITH_ROOMS: usize = 24;
/// With a million columns that pass adds a third to an easy solve.
const MOST_ENTRIES: usize = 1 << 16;
const KEY_ENTRIES: usize = 8;

/// What [`tighten_rows`] found.
pub(super) enum Tightened {
    Infeasible,
    Unchanged,
    Reduced(Box<Reduced>),
}

/// A row of W divided by `divisor`, which makes its entries coprime and the first one positive.
struct Row {
    index: usize,
    divisor: i64,
    range: Interval,
    /// A hash of its first few entries that are not zero, which spares sparse rows most comparisons.
    key: u64,
}

pub(super) fn tighten_rows(
    columns: Narrow<'_>,
    ranges: &[Interval],
    control: Control<'_>,
) -> Result<Tightened, Halt> {
    if let [range] = ranges
        && !(range.is_empty() || *range == Interval::FREE)
        && !has_idle_column(columns.entries, columns.lower, columns.upper)
        && signed_divisor(columns.entries.iter().copied()).is_some_and(|divisor| divisor.abs() == 1)
    {
        return Ok(Tightened::Unchanged);
    }
    let n = columns.count();
    let rooms = rooms(columns, ranges, control)?;
    let (mut kept, mut settled) = (Vec::with_capacity(n), vec![0; n]);
    for (j, value) in settled.iter_mut().enumerate() {
        control.pace(j, 1)?;
        match settled_value(columns, j).or_else(|| forced_value(columns, j, &rooms)) {
            Some(fixed) => *value = fixed,
            None => kept.push(j),
        }
    }
    let settled = Integers::from(settled);
    let used = if kept.len() < n {
        columns.whole.matrix.times(&settled)
    } else {
        vec![BigInt::zero(); ranges.len()]
    };
    let mut rows: Vec<Row> = Vec::new();
    for (index, (range, used)) in ranges.iter().zip(&used).enumerate() {
        control.spend((kept.len().min(1024) + 2 * rows.len()) as u64)?;
        let range = range.map(|end| end - used);
        let entries = || kept.iter().map(|&j| columns.column(j)[index]);
        let Some(divisor) = signed_divisor(entries()) else {
            if range.contains(&BigInt::zero()) {
                continue;
            }
            return Ok(Tightened::Infeasible);
        };
        let range = divided(&range, divisor);
        let first = entries().enumerate().filter(|(_, entry)| *entry != 0).take(KEY_ENTRIES);
        let key =
            first.fold(0, |key, (k, entry)| FxBuildHasher.hash_one((key, k, entry / divisor)));
        let is_twin = |row: &&mut Row| {
            row.key == key
                && kept.iter().zip(entries()).all(|(&j, entry)| {
                    columns.column(j)[row.index] / row.divisor == entry / divisor
                })
        };
        match rows.iter_mut().find(is_twin) {
            Some(twin) => twin.range = twin.range.intersection(&range),
            None if range == Interval::FREE => {}
            None => rows.push(Row { index, divisor, range, key }),
        }
    }
    if rows.iter().any(|row| row.range.is_empty())
        || !drop_implied_equations(columns, &kept, &mut rows, control)?
    {
        return Ok(Tightened::Infeasible);
    }
    // The search passes over a few idle columns faster than they can be copied away.
    if rows.len() == ranges.len()
        && rows.iter().all(|row| row.divisor.abs() == 1)
        && kept.len() >= n - n / 4
    {
        return Ok(Tightened::Unchanged);
    }
    let entries = kept
        .iter()
        .flat_map(|&j| rows.iter().map(move |row| columns.column(j)[row.index] / row.divisor));
    let matrix =
        Matrix::from_column_major(rows.len(), kept.len(), entries.collect::<Vec<_>>().into())?;
    Ok(Tightened::Reduced(Box::new(Reduced {
        columns: OwnedColumns { matrix, ..columns.whole.select(&[], &kept) },
        rows: rows.into_iter().map(|row| row.range).collect(),
        fixing: Fixing { kept, values: settled },
    })))
}

/// Whether a column of one row is zero or fixed. This is vector code, because the general pass
/// takes a third as long as an easy knapsack does.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
fn has_idle_column(entries: &[i64], lower: &[i64], upper: &[i64]) -> bool {
    let columns = entries.iter().zip(lower.iter().zip(upper));
    columns.fold(false, |has, (&entry, (lower, upper))| has | (entry == 0) | (lower == upper))
}

/// The value of a fixed column, or the best one of a zero column if it has one.
#[inline]
fn settled_value(columns: Narrow<'_>, j: usize) -> Option<i64> {
    let (lower, upper) = (columns.lower[j], columns.upper[j]);
    if lower == upper {
        return Some(lower);
    }
    if columns.column(j).iter().any(|&entry| entry != 0) {
        return None;
    }
    let cost = columns.costs.numerators().get(j);
    let best = if cost.is_zero() {
        0.clamp(lower, upper)
    } else if cost.is_negative() {
        upper
    } else {
        lower
    };
    (best != NO_LOWER && best != NO_UPPER).then_some(best)
}

/// A row whose activity may be only so far from its least value, or from its greatest.
struct Room {
    row: usize,
    distance: u64,
    is_from_least: bool,
}

/// The rooms that some entry may be too large for. The knapsack engine finds those of one row.
fn rooms(
    columns: Narrow<'_>,
    ranges: &[Interval],
    control: Control<'_>,
) -> Result<Vec<Room>, Halt> {
    if !(2..=MOST_ROWS_WITH_ROOMS).contains(&ranges.len()) || columns.entries.len() > MOST_ENTRIES {
        return Ok(Vec::new());
    }
    let (mut rooms, largest) = (Vec::new(), columns.whole.matrix.entries().magnitude());
    for (row, range) in ranges.iter().enumerate().filter(|(_, range)| **range != Interval::FREE) {
        let Interval { lower, upper } = columns.activity(row, control)?;
        for (high, low, is_from_least) in
            [(&range.upper, &lower, true), (&upper, &range.lower, false)]
        {
            let distance = high.as_ref().zip(low.as_ref()).map(|(high, low)| high - low);
            let distance = distance.filter(|distance| *distance < largest);
            rooms.extend(distance.map(|own| Room {
                row,
                distance: own.to_u64().unwrap_or(0),
                is_from_least,
            }));
        }
    }
    Ok(rooms)
}

/// The end at which a column must stay, since one step from it leaves a row's room.
#[inline]
fn forced_value(columns: Narrow<'_>, j: usize, rooms: &[Room]) -> Option<i64> {
    let column = columns.column(j);
    let room = rooms.iter().find(|room| column[room.row].unsigned_abs() > room.distance)?;
    let is_at_lower = (column[room.row] > 0) == room.is_from_least;
    Some(if is_at_lower { columns.lower[j] } else { columns.upper[j] })
}

/// The greatest common divisor, with the sign of the first entry that is not zero.
fn signed_divisor(entries: impl Iterator<Item = i64>) -> Option<i64> {
    let mut entries = entries.filter(|&entry| entry != 0);
    let first = entries.next()?;
    let mut divisor = first.abs();
    while divisor > 1
        && let Some(entry) = entries.next()
    {
        divisor = divisor.gcd(&(entry % divisor));
    }
    Some(divisor * first.signum())
}

/// The integers whose product with `divisor` lies in `range`.
fn divided(range: &Interval, divisor: i64) -> Interval {
    let (lower, upper) =
        if divisor > 0 { (&range.lower, &range.upper) } else { (&range.upper, &range.lower) };
    let divisor = BigInt::from(divisor);
    Interval {
        lower: lower.as_ref().map(|end| end.div_ceil(&divisor)),
        upper: upper.as_ref().map(|end| end.div_floor(&divisor)),
    }
}

/// False if the equations have no integer solution at all. Otherwise those without a pivot in
/// the Hermite form follow from the others, and go.
fn drop_implied_equations(
    columns: Narrow<'_>,
    kept: &[usize],
    rows: &mut Vec<Row>,
    control: Control<'_>,
) -> Result<bool, Halt> {
    let equations: Vec<&Row> = rows.iter().filter(|row| row.range.point().is_some()).collect();
    if !(2..=MOST_EQUATIONS).contains(&equations.len()) {
        return Ok(true);
    }
    let target: Vec<BigInt> =
        equations.iter().filter_map(|row| row.range.point().cloned()).collect();
    let (mut lattice, mut column) = (Hermite::new(equations.len()), Vec::new());
    for &j in kept {
        control.spend(10 * (target.len() * target.len()) as u64)?;
        column.clear();
        column.extend(equations.iter().map(|row| columns.column(j)[row.index] / row.divisor));
        if lattice.insert(&column) && lattice.rank() == target.len() && lattice.contains(&target) {
            return Ok(true);
        }
    }
    let pivot_row = |vector: &Vec<BigInt>| {
        Some(equations[vector.iter().position(|entry| !entry.is_zero())?].index)
    };
    let needed: Vec<usize> = lattice.basis().iter().filter_map(pivot_row).collect();
    rows.retain(|row| row.range.point().is_none() || needed.contains(&row.index));
    Ok(lattice.contains(&target))
}
