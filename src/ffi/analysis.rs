//! What lowdim sees in a model, for a host that must decide whether to hand it over.

use std::ffi::{c_char, c_int};

use super::codes::lowdim_error;
use super::handle::{inspect, lowdim_problem};
use super::pointer::{SizeFirst, outputs, write_sized};
use crate::Fit;
use crate::number::to_double;

/// The kind of model that lowdim is made for.
pub const LOWDIM_FIT_GOOD: c_int = 2;
/// It may be quick or slow. Set a time limit.
pub const LOWDIM_FIT_FAIR: c_int = 1;
/// A general solver is likely to do better.
pub const LOWDIM_FIT_POOR: c_int = 0;

/// The structure of a model. Its strings belong to the handle.
#[repr(C)]
pub struct lowdim_analysis {
    /// Set this to `sizeof(lowdim_analysis)`.
    pub size: usize,
    /// One of the `LOWDIM_FIT_` values, where more is better. It is a forecast, not a promise.
    pub fit: c_int,
    /// Why, in one clause.
    pub reason: *const c_char,
    /// The engine that would run first.
    pub engine: *const c_char,
    /// The types of the terms of g, with a space between them.
    pub terms: *const c_char,
    /// m: the rows of W.
    pub rows: usize,
    /// n: the columns of W.
    pub columns: usize,
    /// The largest size of an entry of W outside the complex columns, as the nearest double.
    pub delta: f64,
    /// The number of complex columns.
    pub complex_columns: usize,
    /// The number of variables that became closed-form terms of g.
    pub slack_columns: usize,
    /// The number of variables in the continuous block.
    pub continuous_columns: usize,
    /// The number of rows that hold only those.
    pub continuous_rows: usize,
    /// The number of blocks or groups. Their own rows do not count toward m.
    pub blocks: usize,
    /// The number of independent parts.
    pub parts: usize,
}

// SAFETY: `repr(C)`, size first, ends on a whole word, and is only ever written.
unsafe impl SizeFirst for lowdim_analysis {}

/// Finds the model's structure and judges whether lowdim suits it, in about one pass over the
/// matrix. It solves nothing, and the last result stays. The first `capacity` complex columns, or
/// all if they are fewer, are written to `complex_columns`, which may be NULL if that is 0. If the
/// time limit or `lowdim_cancel` stops it, the engine is `undecided` and the fit is
/// `LOWDIM_FIT_FAIR`. A cancellation still holds for the next solve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_analyze(
    problem: *const lowdim_problem,
    analysis: *mut lowdim_analysis,
    capacity: usize,
    complex_columns: *mut usize,
) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe {
        inspect(problem, |state| {
            let slots = outputs(complex_columns, capacity, "complex_columns")?;
            let found = state.analyze()?;
            let summary = lowdim_analysis {
                size: size_of::<lowdim_analysis>(),
                fit: match found.fit {
                    Fit::Good => LOWDIM_FIT_GOOD,
                    Fit::Fair => LOWDIM_FIT_FAIR,
                    Fit::Poor => LOWDIM_FIT_POOR,
                },
                reason: state.lend(&found.reason),
                engine: state.lend(found.engine),
                terms: state.lend(&found.terms.join(" ")),
                rows: found.rows,
                columns: found.columns,
                delta: to_double(&found.delta),
                complex_columns: found.complex_columns.len(),
                slack_columns: found.slack_columns,
                continuous_columns: found.continuous_columns,
                continuous_rows: found.continuous_rows,
                blocks: found.blocks,
                parts: found.parts,
            };
            write_sized(analysis, &summary, "analysis")?;
            for (slot, column) in slots.iter_mut().zip(found.complex_columns) {
                slot.write(column);
            }
            Ok(())
        })
    }
}
