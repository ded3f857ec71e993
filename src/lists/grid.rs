//! The states of a table, filed by the cell of a grid that their offsets lie in.
//!
//! A cell is as wide as the window of half the budget, and most questions have a small part of
//! the budget left, so they touch one or two cells. In a cell the cheapest states come first.

use super::table::Table;
use crate::control::{Buffer, Control, Halt};

/// The most rows, beside equations, that are cut into cells. Each may triple the cells asked.
const MOST_CUT: usize = 5;
/// The states from which the spread of a row is judged.
const SAMPLE: usize = 64;

pub(super) struct Grid<'a> {
    /// Each row that is cut, with the binary logarithm of a cell's width.
    axes: Vec<(usize, u32)>,
    /// Where each bucket begins. Cells that share one only cost time.
    starts: Buffer<'a, u32>,
    /// A state's cost without its last `shift` bits, and the state.
    entries: Buffer<'a, (u32, u32)>,
    shift: u32,
    /// The first, the last and the present cell of a question, along each axis.
    cells: Vec<[i64; 3]>,
}

impl<'a> Grid<'a> {
    /// Files states that cost at most `budget`, in cells as wide as `window`.
    pub fn new(
        table: &Table<'_>,
        window: &[[i64; 2]],
        budget: i128,
        control: Control<'a>,
    ) -> Result<Self, Halt> {
        let (axes, buckets) = (axes(table, window), table.len().next_power_of_two());
        let mut grid = Self {
            cells: vec![[0; 3]; axes.len()],
            axes,
            starts: control.filled(buckets + 1, 0)?,
            entries: control.filled(table.len(), (0, 0))?,
            shift: (i128::BITS - budget.leading_zeros()).saturating_sub(u32::BITS),
        };
        let mut homes = control.buffer();
        for state in 0..table.len() {
            control.pace(state, 8)?;
            let home =
                grid.bucket(grid.axes.iter().map(|&(i, bits)| table.offset(state)[i] >> bits));
            grid.starts[home] += 1;
            homes.push(home as u32)?;
        }
        (0..buckets).for_each(|bucket| grid.starts[bucket + 1] += grid.starts[bucket]);
        for (state, &home) in homes.iter().enumerate() {
            control.pace(state, 8)?;
            let start = &mut grid.starts[home as usize];
            *start -= 1;
            let cost = (table.cost(state) >> grid.shift).try_into().unwrap_or(u32::MAX);
            grid.entries[*start as usize] = (cost, state as u32);
        }
        for (bucket, ends) in grid.starts.windows(2).enumerate() {
            control.pace(bucket, 4)?;
            grid.entries[ends[0] as usize..ends[1] as usize].sort_unstable();
        }
        Ok(grid)
    }

    #[inline]
    fn bucket(&self, cell: impl Iterator<Item = i64>) -> usize {
        (super::table::hash(cell) >> 32) as usize & (self.starts.len() - 2)
    }

    /// Adds to `found` every state that costs at most `room` and, with `offset`, lies in `window`,
    /// and perhaps others. Returns the number of cells asked.
    #[inline]
    pub fn ask(
        &mut self,
        offset: &[i64],
        window: &[[i64; 2]],
        room: i128,
        found: &mut Vec<u32>,
    ) -> u64 {
        for (cell, &(i, bits)) in self.cells.iter_mut().zip(&self.axes) {
            let [first, last] = window[i].map(|end| (end - offset[i]) >> bits);
            *cell = [first, last, first];
        }
        let (most, mut asked) = ((room >> self.shift) as u32, 1);
        loop {
            let bucket = self.bucket(self.cells.iter().map(|cell| cell[2]));
            let ends = self.starts[bucket] as usize..self.starts[bucket + 1] as usize;
            let cheap = self.entries[ends].iter().take_while(|entry| entry.0 <= most);
            found.extend(cheap.map(|entry| entry.1));
            let Some(axis) = self.cells.iter().position(|cell| cell[2] < cell[1]) else {
                return asked;
            };
            self.cells[axis][2] += 1;
            self.cells[..axis].iter_mut().for_each(|cell| cell[2] = cell[0]);
            asked += 1;
        }
    }
}

/// The equations, and the rows whose states span the most cells.
fn axes(table: &Table<'_>, window: &[[i64; 2]]) -> Vec<(usize, u32)> {
    let judge = |(i, [lower, upper]): (usize, &[i64; 2])| {
        let sample = (0..table.len()).step_by(table.len().div_ceil(SAMPLE));
        let entries = sample.map(|state| table.offset(state)[i]);
        let [least, most] = entries.fold([0, 0], |[a, b], entry| [entry.min(a), entry.max(b)]);
        let bits = (upper.abs_diff(*lower) + 1).next_power_of_two().ilog2();
        (if bits == 0 { i64::MAX } else { (most - least) >> bits }, i, bits)
    };
    let mut rows: Vec<_> = window.iter().enumerate().map(judge).filter(|row| row.0 > 1).collect();
    rows.sort_unstable_by(|a, b| b.cmp(a));
    rows.truncate(rows.iter().filter(|row| row.2 == 0).count() + MOST_CUT);
    rows.into_iter().map(|(_, i, bits)| (i, bits)).collect()
}
