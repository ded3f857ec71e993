//! Equal columns of equal cost become one, whose bounds are the sums of theirs.
//!
//! With c = 0 at most `(2Δ + 1)^m` columns remain, so all later work is independent of n.

use std::borrow::Cow;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::control::{Control, Halt};
use crate::model::{Bounds, NO_LOWER, NO_UPPER, Narrow, OwnedColumns};
use crate::number::{BigInt, Integers, Word};
use crate::with_word;

/// The way back from a problem with one column for each group of equal ones.
pub(super) struct Merged<'a> {
    /// The bounds before the merge.
    pub bounds: Cow<'a, Bounds>,
    pub group_of: Vec<u32>,
}

/// The merged columns, and the one that each given column went into. `None` where too few would go
/// to pay for the pass.
pub(super) fn merge_equal_columns(
    columns: Narrow<'_>,
    control: Control<'_>,
) -> Result<Option<(OwnedColumns, Vec<u32>)>, Halt> {
    let n = columns.count();
    if u32::try_from(n).is_err() || !has_many_twins(columns) {
        return Ok(None);
    }
    let mut room = control.reserve(4 * n)?;
    let mut groups = FxHashMap::default();
    let (mut group_of, mut leaders, mut lower, mut upper) =
        (Vec::with_capacity(n), vec![], vec![], vec![]);
    for j in 0..n {
        control.pace(j, 10)?;
        let mut known = match groups.entry(key(columns, j)) {
            Entry::Occupied(entry) => Some(*entry.get() as usize),
            Entry::Vacant(entry) => {
                entry.insert(leaders.len() as u32);
                None
            }
        };
        let sums = known.and_then(|g| {
            summed(lower[g], columns.lower[j], NO_LOWER).zip(summed(
                upper[g],
                columns.upper[j],
                NO_UPPER,
            ))
        });
        if let (Some(g), Some(sums)) = (known, sums) {
            (lower[g], upper[g]) = sums;
        } else {
            room.grow(160 + 8 * columns.rows)?;
            known = None;
            leaders.push(j);
            lower.push(columns.lower[j]);
            upper.push(columns.upper[j]);
        }
        group_of.push(known.unwrap_or(leaders.len() - 1) as u32);
    }
    if leaders.len() == n {
        return Ok(None);
    }
    let rows: Vec<usize> = (0..columns.rows).collect();
    let merged = OwnedColumns {
        bounds: Bounds::new(lower, upper)?,
        ..columns.whole.select(&rows, &leaders)
    };
    Ok(Some((merged, group_of)))
}

#[derive(PartialEq, Eq, Hash)]
enum Cost {
    Narrow(i64),
    Wide(Box<BigInt>),
}

#[inline]
fn key(columns: Narrow<'_>, j: usize) -> (&[i64], Cost) {
    let costs = columns.costs.numerators();
    (
        columns.column(j),
        costs
            .narrow()
            .map_or_else(|| Cost::Wide(costs.get(j).into()), |costs| Cost::Narrow(costs[j])),
    )
}

/// Among `4√n` columns drawn at random, about `8n/d` pairs are equal where d columns differ.
fn has_many_twins(columns: Narrow<'_>) -> bool {
    let n = columns.count();
    if n <= 64 {
        return true;
    }
    let (mut random, mut seen) = (fastrand::Rng::with_seed(n as u64), FxHashMap::default());
    let draws = (0..4 * n.isqrt()).map(|_| random.usize(..n));
    draws.filter(|&j| seen.insert(key(columns, j), j).is_some_and(|other| other != j)).count() >= 4
}

/// The sum of two bounds, unless it would not fit.
fn summed(left: i64, right: i64, missing: i64) -> Option<i64> {
    if left == missing || right == missing {
        return Some(missing);
    }
    left.checked_add(right).filter(|sum| sum.unsigned_abs() < NO_UPPER.cast_unsigned())
}

impl Merged<'_> {
    pub fn totals(&self, x: &Integers) -> Integers {
        let groups = self.group_of.iter().max().map_or(0, |&last| last as usize + 1);
        let mut totals = vec![BigInt::ZERO; groups];
        self.group_of.iter().zip(x.iter()).for_each(|(&group, x)| totals[group as usize] += x);
        totals.into()
    }

    /// Shares each group's total among its columns: all start as near zero as they may, and then
    /// each in turn takes as much of the rest as it can.
    pub fn lift(&self, totals: &Integers) -> Integers {
        // A start is below 2⁶³ in size, and a group has fewer than 2³² of them.
        with_word!(totals.magnitude().bits().max(95) + 1, W => self.lift_in::<W>(totals))
    }

    fn lift_in<W: Word>(&self, totals: &Integers) -> Integers {
        let (lower, upper) = self.bounds.narrow().expect("only 64-bit columns are merged");
        let start = |j: usize| W::from(0.clamp(lower[j], upper[j]));
        let mut rests: Vec<W> =
            (0..totals.len()).map(|group| W::from_list(totals, group)).collect();
        self.group_of.iter().enumerate().for_each(|(j, &group)| rests[group as usize] -= start(j));
        let mut x = Integers::default();
        for (j, &group) in self.group_of.iter().enumerate() {
            let rest = &mut rests[group as usize];
            *rest += start(j);
            let value = match rest.clone() {
                wanted if lower[j] != NO_LOWER && wanted < lower[j].into() => lower[j].into(),
                wanted if upper[j] != NO_UPPER && wanted > upper[j].into() => upper[j].into(),
                wanted => wanted,
            };
            *rest -= &value;
            match value.to_i64() {
                Some(value) => x.push_narrow(value),
                None => x.push(value.into()),
            }
        }
        x
    }
}
