//! The memory and time that a solve takes whichever engine runs.

use super::{Model, Term};
use crate::control::{Control, Halt, Reservation};

/// Bytes for each column and row: points, prices, and the parts of g. Too few let a solve pass its
/// memory limit, and too many stop it early. `cargo bench --bench limits` compares them with the
/// heap.
const COLUMN_BYTES: usize = 64;
const ROW_BYTES: usize = 1280;
/// The time to check a point and free the search, in nanoseconds for each entry and column. The
/// same benchmark shows how late a solve ends.
const CLOSING_NANOS: [usize; 2] = [3, 40];

impl Model {
    /// Books the memory of a solve's own records, and sets time aside for its last steps.
    pub(crate) fn book<'a>(&self, control: Control<'a>) -> Result<Reservation<'a>, Halt> {
        let (m, n) = (self.matrix.rows(), self.matrix.columns());
        control.set_aside((CLOSING_NANOS[0] * m + CLOSING_NANOS[1]) * n);
        // A continuous block is copied for its slope at infinity.
        let block =
            |term: &Term| if let Term::Continuous(block) = term { block.bytes() } else { 0 };
        control
            .reserve(COLUMN_BYTES * n + ROW_BYTES * m + self.terms.iter().map(block).sum::<usize>())
    }
}
