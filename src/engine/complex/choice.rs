//! Which columns are complex. Any choice gives the right answer, so this is only about speed.
//!
//! Each threshold trades the dynamic program's growth with the entries against that of lattice
//! branching with the columns. None is sharp, since the engine not chosen takes turns as a rival.
//! The switches `complex` and `complex.rival` measure what the choice is worth.

use crate::model::{Columns, NO_LOWER, NO_UPPER, Narrow, Term};
use crate::number::BigInt;

/// Lattice branching stays quick up to about this many variables of wide range.
pub(crate) const MOST_COMPLEX: usize = 16;
/// A complex column is at least this many bits larger than every simple one.
const GAP_BITS: u32 = 6;
/// Entries of up to this many bits never trouble the dynamic program.
const SMALL_BITS: u32 = 10;
/// With more rows than this, the dynamic program's table is rarely within reach.
const FEW_ROWS: usize = 8;
/// With many rows, up to this many columns are all complex.
const SMALL_MODEL: usize = 100;
/// With few columns, a table of more than `2^TABLE_BITS` offsets for each step is not worth it.
const TABLE_BITS: u32 = 12;
/// Where g is a range, plain branching is quicker in a box of up to `2^BOX_BITS` points.
const BOX_BITS: u32 = 20;
/// With other terms, it is quicker where ranges have up to this many bits on average.
const RANGE_BITS: usize = 4;

/// The columns that should be treated as complex. It includes all that pass 64 bits.
pub(crate) fn choose(columns: Columns<'_>, g: &[Term]) -> Vec<usize> {
    let (rows, count) = (columns.matrix.rows(), columns.matrix.columns());
    let Some(narrow) = columns.narrow() else {
        return if count <= MOST_COMPLEX { (0..count).collect() } else { wide_columns(columns) };
    };
    if rows == 0 {
        return Vec::new();
    }
    let is_range = Term::are_ranges(g);
    let has_wide_ranges = || match is_range {
        true => box_bits(narrow) > BOX_BITS,
        false => box_bits(narrow) as usize > RANGE_BITS * count,
    };
    if count <= MOST_COMPLEX {
        let suits = table_bits(narrow) > TABLE_BITS && has_wide_ranges();
        return if suits { (0..count).collect() } else { Vec::new() };
    }
    let mut complex = large_columns(narrow);
    if rows > FEW_ROWS {
        match columns_of_short_rows(narrow) {
            Some(more) => complex.extend(more),
            None if count <= SMALL_MODEL && has_wide_ranges() && !is_packing(narrow, g) => {
                return (0..count).collect();
            }
            None => {}
        }
        complex.sort_unstable();
        complex.dedup();
    }
    complex
}

/// Whether the ranges are short and no row is an equation, so that the lattice has nothing to add
/// to plain branching.
fn is_packing(columns: Narrow<'_>, g: &[Term]) -> bool {
    box_bits(columns) as usize <= RANGE_BITS * columns.count()
        && Term::common_range(g, columns.rows).iter().all(|row| row.point().is_none())
}

/// Whether a 64-bit list of entries or bounds could not hold this number.
pub(super) fn is_wide(value: &BigInt) -> bool {
    !i64::try_from(value).is_ok_and(|value| NO_LOWER + 1 < value && value < NO_UPPER)
}

/// The columns with an entry or a bound past 64 bits.
pub(super) fn wide_columns(columns: Columns<'_>) -> Vec<usize> {
    let Columns { matrix, bounds, .. } = columns;
    let has_wide_entry =
        |j| matrix.entries().narrow().is_none() && matrix.column(j).iter().any(is_wide);
    let has_wide_bound = |j| {
        let ends = bounds.narrow().is_none().then(|| bounds.get(j));
        ends.is_some_and(|ends| ends.lower.iter().chain(&ends.upper).any(is_wide))
    };
    (0..matrix.columns()).filter(|&j| has_wide_entry(j) || has_wide_bound(j)).collect()
}

/// The bits in the largest of `entries`.
fn bits<'a>(entries: impl IntoIterator<Item = &'a i64>) -> u32 {
    u64::BITS - entries.into_iter().fold(0, |all, entry| all | entry.unsigned_abs()).leading_zeros()
}

/// The bits in the number of offsets that one step can reach.
fn table_bits(columns: Narrow<'_>) -> u32 {
    (0..columns.rows).map(|i| bits(columns.entries.iter().skip(i).step_by(columns.rows))).sum()
}

/// About the bits in the number of points in the box.
fn box_bits(columns: Narrow<'_>) -> u32 {
    let widths = columns.lower.iter().zip(columns.upper).map(|(l, u)| u.abs_diff(*l));
    widths.map(|width| u64::BITS - width.leading_zeros()).sum()
}

/// The few columns above a wide gap in size, if there is such a gap.
fn large_columns(columns: Narrow<'_>) -> Vec<usize> {
    let most = bits(columns.entries);
    let sizes = || (0..columns.count()).map(|j| bits(columns.column(j)));
    // An ordinary model shows too many columns near the top within its first few.
    let mut near_top = sizes().filter(|size| size + GAP_BITS > most);
    if most <= SMALL_BITS || near_top.nth(MOST_COMPLEX).is_some() {
        return Vec::new();
    }
    let mut counts = [0_usize; u64::BITS as usize + 1];
    sizes().for_each(|size| counts[size as usize] += 1);
    let present: Vec<u32> =
        (1..=u64::BITS).rev().filter(|&size| counts[size as usize] > 0).collect();
    let (mut above, mut least) = (0, u32::MAX);
    for pair in present.windows(2) {
        above += counts[pair[0] as usize];
        if above <= MOST_COMPLEX && pair[0] > SMALL_BITS && pair[0] >= pair[1] + GAP_BITS {
            least = pair[0];
        }
    }
    sizes().enumerate().filter(|&(_, size)| size >= least).map(|(j, _)| j).collect()
}

/// Few columns that are the only ones in all but a few rows, if there are such.
fn columns_of_short_rows(columns: Narrow<'_>) -> Option<Vec<usize>> {
    let in_row = |i: usize| {
        let entries = columns.entries.iter().skip(i).step_by(columns.rows).enumerate();
        entries.filter(|&(_, &entry)| entry != 0).map(|(j, _)| j).take(MOST_COMPLEX + 1)
    };
    let short_rows: Vec<_> =
        (0..columns.rows).filter(|&i| in_row(i).count() <= MOST_COMPLEX).collect();
    let mut union: Vec<usize> = short_rows.iter().flat_map(|&i| in_row(i)).collect();
    union.sort_unstable();
    union.dedup();
    (union.len() <= MOST_COMPLEX && columns.rows - short_rows.len() <= FEW_ROWS).then_some(union)
}
