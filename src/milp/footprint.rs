//! The memory that each stage of the structure search takes, booked before the stage begins.
//!
//! The figures are the sizes of the records that a stage makes, with room for their lists to grow.
//! `cargo bench --bench limits` compares their sum with the heap.

use super::{Constraint, Milp, Variable};
use crate::continuous::sparse::{digit_bytes, row_bytes};
use crate::control::{Control, Halt};
use crate::number::Rational;

/// Bytes for each column: its bounds and counts, its place in the model, and its value at the end.
const COLUMN: usize = 160;
/// For each row: its range, and while W is sought, its place in a table and in a list of parts.
const ROW: usize = 560;
/// For each row of W: its cost, and its entries in the terms of g.
pub(super) const INTEGER_ROW: usize = 700;
/// For a name, and the heap's own record of a list of entries.
const NAME: usize = 48;
/// For each entry of W.
const INTEGER_ENTRY: usize = 40;
/// For each slack, or row with slacks: its price, range and share.
pub(super) const SUPPLY: usize = 400;
/// For each entry in the rows of a maximum: the way back to its variable.
pub(super) const DEVIATION: usize = 240;

/// The time to carry a point back and check it, in nanoseconds for each entry and for each row or
/// column. Too little lets a large solve run late, and too much stops its search early.
const CLOSING_NANOS: [usize; 2] = [100, 600];

/// The sizes of a program.
#[derive(Clone, Copy)]
pub(super) struct Footprint {
    rows: usize,
    columns: usize,
    entries: usize,
    integer_entries: usize,
    /// The memory of the entries that pass 64 bits.
    digit_bytes: usize,
}

impl Footprint {
    pub fn of(milp: &Milp, control: Control<'_>) -> Result<Self, Halt> {
        let (rows, columns) = (milp.constraints.len(), milp.variables.len());
        let mut sizes = Self { rows, columns, entries: 0, integer_entries: 0, digit_bytes: 0 };
        for variable in &milp.variables {
            let count = variable.entries.len();
            control.spend(2 + count as u64)?;
            sizes.entries += count;
            sizes.integer_entries += if variable.is_integer { count } else { 0 };
            for (_, entry) in &variable.entries {
                sizes.digit_bytes += digit_bytes(entry.numer()) + digit_bytes(entry.denom());
            }
        }
        let squared = milp.penalty_columns().count();
        Ok(Self {
            entries: sizes.entries + squared,
            integer_entries: sizes.integer_entries + squared,
            ..sizes
        })
    }

    /// The bytes that last as long as the structure, before any term or block is counted.
    pub fn kept(self) -> usize {
        COLUMN * self.columns + INTEGER_ENTRY * self.integer_entries + self.digit_bytes
    }

    /// The bytes of the matrix by rows, which go once the structure is found. The continuous
    /// entries of a row are moved to a list of their own.
    pub fn passing(self) -> usize {
        ROW * self.rows + row_bytes(self.rows, 2 * self.entries - self.integer_entries)
    }

    /// The bytes of a copy of the program, with short names.
    pub fn copy(self) -> usize {
        (size_of::<Variable>() + NAME) * self.columns
            + (size_of::<Constraint>() + NAME) * self.rows
            + size_of::<(usize, Rational)>() * self.entries
            + self.digit_bytes
    }

    pub fn closing_nanos(self) -> usize {
        CLOSING_NANOS[0] * self.entries + CLOSING_NANOS[1] * (self.rows + self.columns)
    }
}
