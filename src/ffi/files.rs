//! Model and solution files.

use std::ffi::{c_char, c_void};
use std::path::Path;

use super::codes::lowdim_error;
use super::handle::{change, configure, inspect, lowdim_problem};
use super::pointer::{path, slice, text};
use super::state::State;
use crate::formats::{self, Problem, ReadOptions};
use crate::{Error, ErrorKind, Solution};

/// Replaces the handle's model by the one in a file: JSON, MPS or LP, gzipped or not. MPS and LP
/// give a general MILP. Warnings go to the log callback.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_read_file(
    problem: *mut lowdim_problem,
    file: *const c_char,
) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe {
        change(problem, |state| {
            state.problem =
                Some(reading(state, |options| formats::read_path(path(file, "file")?, options))?);
            Ok(())
        })
    }
}

/// As `lowdim_read_file`, from the `size` bytes at `content`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_read_buffer(
    problem: *mut lowdim_problem,
    content: *const c_void,
    size: usize,
) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe {
        change(problem, |state| {
            let bytes = slice(content.cast(), size, "content")?;
            state.problem = Some(reading(state, |options| formats::read_bytes(bytes, options))?);
            Ok(())
        })
    }
}

/// By default a long number in MPS, in LP or in a `lowdim_program` that is within rounding error
/// of a much simpler one is read as that, with a warning in the log: 0.30000000000000004 as 0.3,
/// and 0.333333333333 as 1/3. With `exact` true, later calls take every digit as meant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_set_exact_digits(
    problem: *mut lowdim_problem,
    exact: bool,
) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe {
        configure(problem, |state| {
            state.exact_digits = exact;
            Ok(())
        })
    }
}

/// Adds a term to g as a JSON model spells it, such as `{"type": "l1", "target": [0.1, 7]}`. This
/// is how a term takes exact decimals, and integers past 64 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_add_term_json(
    problem: *mut lowdim_problem,
    term: *const c_char,
) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe {
        change(problem, |state| {
            let rows = state.model()?.matrix().rows();
            let term =
                reading(state, |options| formats::parse_term(text(term, "term")?, rows, options))?;
            state.model()?.add_term(term)
        })
    }
}

/// Writes the model so that it reads back the same: W and g as JSON, and a general MILP as MPS or
/// LP by the end of the name. A further ".gz" compresses it. A callback cannot be written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_write_file(
    problem: *const lowdim_problem,
    file: *const c_char,
) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe { inspect(problem, |state| formats::save(state.problem()?, path(file, "file")?)) }
}

/// Writes the result of `lowdim_solve`: as JSON if the name ends in ".json", and otherwise as a
/// MIPLIB solution file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_write_solution(
    problem: *const lowdim_problem,
    file: *const c_char,
) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe { write_solution(problem, file, formats::save_solution) }
}

/// As `lowdim_write_solution`, and a solution file lists the variables at 0 too. Gurobi takes one
/// that is left out of a start as unset.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_write_full_solution(
    problem: *const lowdim_problem,
    file: *const c_char,
) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe { write_solution(problem, file, formats::save_full_solution) }
}

/// # Safety
/// The header's rules.
unsafe fn write_solution(
    problem: *const lowdim_problem,
    file: *const c_char,
    save: fn(&Problem, &Solution, &Path) -> Result<(), Error>,
) -> lowdim_error {
    // SAFETY: the same contract.
    unsafe {
        inspect(problem, |state| {
            let solution = state.solution()?;
            let solved = state.solved_problem().ok_or_else(|| {
                Error::new(ErrorKind::OutOfOrder, "the last solve was not of the handle's model")
            })?;
            save(solved, solution, path(file, "file")?)
        })
    }
}

fn reading<T>(
    state: &State,
    read: impl FnOnce(&ReadOptions<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    let warn = |line: &str| state.warn(line);
    let plugins = |request: &formats::PluginRequest<'_>| state.plugin_term(request);
    read(&ReadOptions {
        warn: Some(&warn),
        plugins: Some(&plugins),
        exact_digits: state.exact_digits,
        ..ReadOptions::default()
    })
}
