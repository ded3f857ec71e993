//! Finds the states of a table that bring a given offset into the window.
//!
//! Those states fill a box, whose size depends on the budget that is left. Offsets are hashed by the
//! cell of a coarse grid, with cells about as wide as the usual box, and a query visits each cell
//! that it can afford. An equation has cells of width 1, and a loose row has no cells at all.

use super::sparse::odd;
use super::{LEVEL_BITS, Table, Task};
use crate::control::{Buffer, Control, Halt};

/// A row that the hash reads.
struct Axis {
    row: usize,
    /// Cells are 2 to this power wide.
    bits: u32,
    multiplier: u64,
    /// The least and greatest offset in the table.
    ends: (i64, i64),
    span: i64,
    /// The level that one unit into the window costs.
    price: i64,
}

#[derive(Clone, Copy, Default)]
struct Entry {
    level: u32,
    state: u32,
    /// The low half of the cell's hash.
    tag: u32,
}

pub(super) struct Index<'a> {
    table: Table<'a>,
    axes: Vec<Axis>,
    /// The leading bits of the least level under each short hash. Most queries end here, in cache.
    filter: Buffer<'a, u8>,
    coarse: u32,
    starts: Buffer<'a, u32>,
    /// By bucket, and in each the cheapest first.
    entries: Buffer<'a, Entry>,
}

/// One query. Its buffers serve the next.
#[derive(Default)]
pub(super) struct Query {
    /// The window's start, less the offset so far.
    pub rest: Vec<i64>,
    /// The states found, each with the level that it and its place in the window cost at least.
    pub found: Vec<(i64, u32)>,
    pub work: u64,
}

impl<'a> Index<'a> {
    /// `leftover` is the share of the budget that the usual query has.
    pub fn new(
        task: Task<'_>,
        table: Table<'a>,
        leftover: f64,
        control: Control<'a>,
    ) -> Result<Self, Halt> {
        let (rows, len) = (task.stages.rows, table.levels.len());
        let axis = |row: usize| {
            let entries = table.offsets.iter().skip(row).step_by(rows);
            let ends = entries.fold((i64::MAX, i64::MIN), |(a, b), &e| (e.min(a), e.max(b)));
            let (span, price) = (task.window.spans[row], task.window.prices[row]);
            let usual = (leftover * (task.budget + 1) as f64 / price as f64).min(span as f64);
            let bits = ((2.0 * usual).max(1.0).log2().ceil() as u32).min(62);
            Axis { row, bits, multiplier: odd(row), ends, span, price: task.level(price) }
        };
        let axes: Vec<Axis> = (0..rows).filter(|_| len > 0).map(axis).collect();
        let buckets = len.next_power_of_two().max(2);
        let top = task.level(task.budget) as u32;
        let mut index = Self {
            table,
            axes,
            filter: control.filled(2 * buckets, u8::MAX)?,
            coarse: (32 - top.leading_zeros()).saturating_sub(7).min(LEVEL_BITS),
            starts: control.filled(buckets + 1, 0)?,
            entries: control.buffer(),
        };
        index.fill(rows, control)?;
        Ok(index)
    }

    fn fill(&mut self, rows: usize, control: Control<'a>) -> Result<(), Halt> {
        let mut keyed: Buffer<'_, (u64, u32)> = control.buffer();
        let room = keyed.room_for(self.table.levels.len())?;
        for (state, &level) in self.table.levels.iter().enumerate() {
            control.pace(state, 3)?;
            if level != u32::MAX {
                let offset = &self.table.offsets[state * rows..];
                let terms = self.axes.iter().map(|axis| axis.term(axis.cell(offset[axis.row])));
                room.push((terms.fold(0, u64::wrapping_add), state as u32));
            }
        }
        for &(hash, state) in keyed.iter() {
            let (slot, level) = (self.slot(hash), self.table.levels[state as usize]);
            self.filter[slot] = self.filter[slot].min((level >> self.coarse) as u8);
            self.starts[slot / 2] += 1;
        }
        let mut total = 0;
        self.starts.iter_mut().for_each(|end| (total, *end) = (total + *end, total + *end));
        self.entries = control.filled(keyed.len(), Entry::default())?;
        for (turn, &(hash, state)) in keyed.iter().enumerate() {
            control.pace(turn, 4)?;
            let bucket = self.slot(hash) / 2;
            self.starts[bucket] -= 1;
            let level = self.table.levels[state as usize];
            self.entries[self.starts[bucket] as usize] = Entry { level, state, tag: hash as u32 };
        }
        for ends in self.starts.windows(2).filter(|ends| ends[1] - ends[0] > 1) {
            self.entries[ends[0] as usize..ends[1] as usize].sort_unstable_by_key(|e| e.level);
        }
        Ok(())
    }

    #[inline]
    fn slot(&self, hash: u64) -> usize {
        (hash >> (64 - self.filter.len().ilog2())) as usize
    }

    /// Lists the states that end in the window at a level of at most `left`.
    #[inline]
    pub fn find(&self, query: &mut Query, left: i64) {
        query.found.clear();
        if !self.entries.is_empty() {
            self.visit(0, 0, left, left, query);
        }
    }

    /// Takes the first cell along each axis from `first` on, and recurses into the further ones.
    fn visit(&self, first: usize, mut hash: u64, mut left: i64, whole: i64, query: &mut Query) {
        query.work += 3;
        for (k, axis) in self.axes.iter().enumerate().skip(first) {
            let rest = query.rest[axis.row];
            let (low, high) = (rest.max(axis.ends.0), (rest + axis.span).min(axis.ends.1));
            if low > high {
                return;
            }
            let (cell, last) = (axis.cell(low), axis.cell(high));
            for further in cell + 1..=last {
                let depth = (further << axis.bits) + axis.ends.0 - rest;
                let toll = depth.saturating_mul(axis.price);
                if toll > left {
                    break;
                }
                self.visit(k + 1, hash.wrapping_add(axis.term(further)), left - toll, whole, query);
            }
            left -= (low - rest).saturating_mul(axis.price).min(left + 1);
            if left < 0 {
                return;
            }
            hash = hash.wrapping_add(axis.term(cell));
        }
        let slot = self.slot(hash);
        if i64::from(self.filter[slot]) <= left >> self.coarse {
            self.scan(slot / 2, hash as u32, left, whole, query);
        }
    }

    fn scan(&self, bucket: usize, tag: u32, left: i64, whole: i64, query: &mut Query) {
        let entries = &self.entries[self.starts[bucket] as usize..self.starts[bucket + 1] as usize];
        query.work += 6;
        for entry in entries.iter().take_while(|entry| i64::from(entry.level) <= left) {
            query.work += 2;
            if entry.tag != tag {
                continue;
            }
            let offset = &self.table.offsets[entry.state as usize * query.rest.len()..];
            let level = self.axes.iter().try_fold(i64::from(entry.level), |level, axis| {
                let depth = offset[axis.row] - query.rest[axis.row];
                let level = level.saturating_add(depth.saturating_mul(axis.price));
                ((0..=axis.span).contains(&depth) && level <= whole).then_some(level)
            });
            query.found.extend(level.map(|level| (level, entry.state)));
        }
    }

    /// Appends the deviations that lead to a state.
    pub fn trace(&self, state: u32, way: &mut Vec<usize>) {
        self.table.trail.trace(state as usize, way);
    }
}

impl Axis {
    #[inline]
    fn cell(&self, offset: i64) -> i64 {
        (offset - self.ends.0) >> self.bits
    }

    #[inline]
    fn term(&self, cell: i64) -> u64 {
        cell.cast_unsigned().wrapping_mul(self.multiplier)
    }
}
