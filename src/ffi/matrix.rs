//! Starting a model from W.

use std::ffi::c_char;

use super::codes::lowdim_error;
use super::handle::{change, inspect, lowdim_problem};
use super::pointer::{MAX_LEN, copied, number, slice, texts, with_capacity, write};
use super::problem::Problem;
use super::state::State;
use crate::{Error, ErrorKind, Matrix, Model};

/// Far more rows than can be solved, and few enough that a list of them is always small.
const MAX_ROWS: usize = 1 << 16;

/// Starts a new model from the `m` by `n` matrix `w`, given one whole row after another. It
/// replaces the handle's model with: minimise 0 over x >= 0, with no terms. Options and the log
/// and progress callbacks stay.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_set_matrix(
    problem: *mut lowdim_problem,
    m: usize,
    n: usize,
    w: *const i64,
) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe { change(problem, |state| start_model(state, by_rows(m, n, w)?)) }
}

/// As `lowdim_set_matrix`, with `w` given one whole column after another.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_set_matrix_by_columns(
    problem: *mut lowdim_problem,
    m: usize,
    n: usize,
    w: *const i64,
) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe {
        change(problem, |state| {
            let entries = copied(slice(w, entry_count(m, n)?, "w")?)?;
            start_model(state, Matrix::from_column_major(m, n, entries.into())?)
        })
    }
}

/// As `lowdim_set_matrix`, with integers of any size as text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_set_matrix_text(
    problem: *mut lowdim_problem,
    m: usize,
    n: usize,
    w: *const *const c_char,
) -> lowdim_error {
    let integer = |entry: Option<&str>| match number(entry)? {
        value if value.is_integer() => Ok(value.to_integer()),
        value => Err(Error::invalid(format!("{value} is not an integer"))),
    };
    // SAFETY: the header's rules.
    unsafe {
        change(problem, |state| {
            let entries = texts(w, entry_count(m, n)?, "w", integer)?;
            start_model(state, Matrix::from_row_major(m, n, entries.into())?)
        })
    }
}

/// Replaces W by a matrix of the same shape, given by rows, and keeps the rest of the model.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_replace_matrix(
    problem: *mut lowdim_problem,
    m: usize,
    n: usize,
    w: *const i64,
) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe {
        change(problem, |state| {
            state.problem()?.expect_columns(n)?;
            state.model_with_rows(m)?.set_matrix(by_rows(m, n, w)?)
        })
    }
}

/// The rows and columns of W, or of a general MILP. Either output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_get_shape(
    problem: *const lowdim_problem,
    m: *mut usize,
    n: *mut usize,
) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe {
        inspect(problem, |state| {
            let problem = state.problem()?;
            [(m, problem.rows(), "m"), (n, problem.columns(), "n")]
                .into_iter()
                .filter(|(output, ..)| !output.is_null())
                .try_for_each(|(output, value, name)| write(output, value, name))
        })
    }
}

fn entry_count(m: usize, n: usize) -> Result<usize, Error> {
    m.checked_mul(n).filter(|&count| m <= MAX_ROWS && count.max(n) <= MAX_LEN).ok_or_else(|| {
        let message =
            format!("W is {m} by {n}, and the limits are {MAX_ROWS} rows and {MAX_LEN} entries");
        Error::new(ErrorKind::TooLarge, message)
    })
}

/// # Safety
/// As for [`slice`], with `m · n` entries.
unsafe fn by_rows(m: usize, n: usize, w: *const i64) -> Result<Matrix, Error> {
    // SAFETY: the same contract.
    let by_row = unsafe { slice(w, entry_count(m, n)?, "w") }?;
    if m == 1 {
        return Matrix::from_column_major(m, n, copied(by_row)?.into());
    }
    let mut by_column = with_capacity(by_row.len())?;
    by_column.extend((0..n.min(by_row.len())).flat_map(|j| by_row[j..].iter().step_by(n)));
    Matrix::from_column_major(m, n, Vec::<i64>::into(by_column))
}

fn start_model(state: &mut State, matrix: Matrix) -> Result<(), Error> {
    // A model allocates a cost and two bounds for each column, and has no way to fail.
    with_capacity::<[i64; 3]>(matrix.columns()).map(std::hint::black_box)?;
    state.problem = Some(Problem::Model(Model::new(matrix)));
    Ok(())
}
