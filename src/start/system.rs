//! Sparse rows over integer variables, in 128 bits.
//!
//! Each variable is kept so small that its products stay below 2⁹⁶, and there are fewer than 2³⁰
//! of those. So no sum overflows, and a point that seems feasible is so.

use crate::control::{Buffer, Control, Halt};

const MOST_PRODUCT: i128 = 1 << 96;
const MOST_ENTRIES: usize = 1 << 30;
/// Beyond every activity.
const NO_END: i128 = (1 << 126) - 1;

/// One variable.
pub(crate) struct Column {
    /// Its least and greatest value. `None` is no bound.
    pub bounds: [Option<i128>; 2],
    /// In a minimisation.
    pub cost: f64,
    /// The value to try first.
    pub start: i128,
}

pub(super) struct Variable {
    pub bounds: [i128; 2],
    /// Whether each bound is the model's own, and not only there to keep the sums small.
    pub is_bounded: [bool; 2],
    pub cost: f64,
    pub start: i128,
    /// Where its entries end.
    end: usize,
}

pub(super) struct Row {
    pub range: [i128; 2],
    /// The size of its largest entry, in which its violation is measured.
    pub unit: f64,
    pub len: usize,
    /// The place of its last entry.
    last: usize,
}

pub(crate) struct System<'a> {
    pub(super) columns: Buffer<'a, Variable>,
    pub(super) rows: Buffer<'a, Row>,
    /// The row and the value of each entry, column after column.
    places: Buffer<'a, u32>,
    values: Buffer<'a, i128>,
    control: Control<'a>,
}

impl<'a> System<'a> {
    /// A system with these row ranges, and room for so many columns and entries.
    pub fn new(
        ranges: impl ExactSizeIterator<Item = [Option<i128>; 2]>,
        columns: usize,
        entries: usize,
        control: Control<'a>,
    ) -> Result<Self, Halt> {
        if entries.max(columns).max(ranges.len()) >= MOST_ENTRIES {
            return Err(Halt::MemoryLimit);
        }
        let mut system = Self {
            columns: control.buffer(),
            rows: control.buffer(),
            places: control.buffer(),
            values: control.buffer(),
            control,
        };
        system.columns.room_for(columns)?;
        system.places.room_for(entries)?;
        system.values.room_for(entries)?;
        let rows = system.rows.room_for(ranges.len())?;
        for [lower, upper] in ranges {
            control.pace(rows.len(), 32)?;
            let range = [lower.unwrap_or(-NO_END), upper.unwrap_or(NO_END)];
            let range = range.map(|end| end.clamp(-NO_END, NO_END));
            rows.push(Row { range, unit: 1.0, len: 0, last: 0 });
        }
        Ok(system)
    }

    /// Appends a column, whose entries in one row add up. False if its numbers are too large, or
    /// its bounds cross.
    pub fn push(&mut self, column: Column, entries: &[(usize, i128)]) -> Result<bool, Halt> {
        self.control.spend(16 + 8 * entries.len() as u64)?;
        let (first, mut largest) = (self.values.len(), 1);
        for &(i, value) in entries {
            let row = &mut self.rows[i];
            if row.len == 0 || row.last < first {
                (row.len, row.last) = (row.len + 1, self.values.len());
                self.places.push(i as u32)?;
                self.values.push(0)?;
            }
            let sum = &mut self.values[row.last];
            *sum = sum.saturating_add(value);
            if !(-MOST_PRODUCT..MOST_PRODUCT).contains(sum) {
                return Ok(false);
            }
            largest = largest.max(sum.abs());
            row.unit = row.unit.max(approximate(sum.abs()));
        }
        let most = MOST_PRODUCT >> (largest.ilog2() + 1).min(96);
        let [lower, upper] = column.bounds;
        let bounds = [lower.unwrap_or(-most).max(-most), upper.unwrap_or(most).min(most)];
        self.columns.push(Variable {
            bounds,
            is_bounded: [lower == Some(bounds[0]), upper == Some(bounds[1])],
            cost: column.cost,
            start: column.start.max(bounds[0]).min(bounds[1]),
            end: self.values.len(),
        })?;
        Ok(bounds[0] <= bounds[1])
    }

    /// `(row, entry)` pairs.
    pub(super) fn column(&self, j: usize) -> impl ExactSizeIterator<Item = (usize, i128)> {
        let span = j.checked_sub(1).map_or(0, |j| self.columns[j].end)..self.columns[j].end;
        self.places[span.clone()].iter().zip(&self.values[span]).map(|(&i, &a)| (i as usize, a))
    }

    /// The entry at this place in column `j`.
    pub(super) fn entry(&self, j: usize, place: usize) -> i128 {
        self.values[self.columns[j].end - self.column(j).len() + place]
    }

    pub(super) fn entry_count(&self) -> usize {
        self.values.len()
    }

    /// The memory of a search: two corners, the index by rows, and the order of the columns.
    pub(super) fn search_bytes(&self) -> usize {
        48 * self.columns.len() + 64 * self.rows.len() + 8 * self.entry_count()
    }

    /// The bound that no row objects to, or else the start.
    pub(super) fn least_locked(&self, j: usize) -> i128 {
        let mut is_locked = [false; 2];
        for (i, entry) in self.column(j) {
            for (side, end) in self.rows[i].range.into_iter().enumerate() {
                is_locked[side ^ usize::from(entry < 0)] |= end.abs() < NO_END;
            }
        }
        let Variable { bounds, is_bounded, start, .. } = self.columns[j];
        let is_free = |&side: &usize| is_bounded[side] && !is_locked[side];
        (0..2).find(is_free).map_or(start, |side| bounds[side])
    }
}

impl Row {
    /// What `activity` must gain to come into range.
    pub fn shortfall(&self, activity: i128) -> i128 {
        let [lower, upper] = self.range;
        if activity < lower { lower - activity } else { (upper - activity).min(0) }
    }
}

/// A point of the box, and the activity of each row.
pub(super) struct State {
    pub x: Vec<i128>,
    pub activities: Vec<i128>,
}

impl State {
    pub fn new(
        system: &System<'_>,
        value: impl Fn(usize) -> i128,
        control: Control<'_>,
    ) -> Result<Self, Halt> {
        let (n, m) = (system.columns.len(), system.rows.len());
        let mut state = Self { x: vec![0; n], activities: vec![0; m] };
        for j in 0..n {
            control.spend(4 + 2 * system.column(j).len() as u64)?;
            state.shift(system, j, value(j));
        }
        Ok(state)
    }

    pub fn shift(&mut self, system: &System<'_>, j: usize, step: i128) {
        if step != 0 {
            self.x[j] += step;
            system.column(j).for_each(|(i, entry)| self.activities[i] += entry * step);
        }
    }

    /// The sum of the rows' violations, each in its own unit.
    pub fn violation(&self, system: &System<'_>) -> f64 {
        let rows = system.rows.iter().zip(&self.activities);
        rows.map(|(row, &activity)| approximate(row.shortfall(activity).abs()) / row.unit).sum()
    }
}

/// The nearest double. Converting 64 bits takes one instruction, and 128 a call.
pub(super) fn approximate(value: i128) -> f64 {
    #[cold]
    fn wide(value: i128) -> f64 {
        value as f64
    }
    i64::try_from(value).map_or_else(|_| wide(value), |small| small as f64)
}
