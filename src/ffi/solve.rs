//! Solving, and reading the result.

use std::ffi::c_char;

use super::codes::{lowdim_error, lowdim_status};
use super::handle::{configure, inspect, lowdim_problem};
use super::pointer::{SizeFirst, outputs, write, write_sized};
use super::problem::Problem;
use super::state::State;
use crate::number::{Integers, Rational, rational, to_double};
use crate::{Error, ErrorKind, Solution};

/// Solves the handle's model. `LOWDIM_OK` means that the solve ran: `lowdim_get_status` says how
/// it ended. After an error, such as a callback's, the best point found before it can be read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_solve(problem: *mut lowdim_problem) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe { configure(problem, State::solve) }
}

/// How the last solve ended. `LOWDIM_STATUS_UNSOLVED` also stands for a null or busy handle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_get_status(problem: *const lowdim_problem) -> lowdim_status {
    let mut status = lowdim_status::LOWDIM_STATUS_UNSOLVED;
    // SAFETY: the header's rules.
    unsafe {
        inspect(problem, |state| {
            status = state.solution().map_or(status, |solution| solution.status.into());
            Ok(())
        })
    };
    status
}

/// The summary of a solve, in the model's own sense.
#[repr(C)]
pub struct lowdim_result {
    /// Set this to `sizeof(lowdim_result)`.
    pub size: usize,
    /// How it ended.
    pub status: lowdim_status,
    /// Whether there is a point to read.
    pub has_point: bool,
    /// False where the proof leans on a floating-point tolerance.
    pub exact: bool,
    /// The nearest double to the objective at the point, or NaN where there is none.
    pub objective: f64,
    /// The nearest double to the proved bound, or NaN where there is none.
    pub bound: f64,
    /// The time that the solve took.
    pub seconds: f64,
    /// Work done, counted in updates of one search state.
    pub states: u64,
    /// The `n` that `lowdim_get_x` takes, or 0 where there is no point.
    pub x_count: usize,
    /// The `n` that `lowdim_get_values` takes, or 0 where there is no point.
    pub value_count: usize,
}

// SAFETY: `repr(C)`, size first, ends on a whole word, and is only ever written.
unsafe impl SizeFirst for lowdim_result {}

impl From<&Solution> for lowdim_result {
    fn from(solution: &Solution) -> Self {
        let x_count = solution.x.as_ref().map_or(0, Integers::len);
        Self {
            size: size_of::<Self>(),
            status: solution.status.into(),
            has_point: solution.x.is_some(),
            exact: solution.exact,
            objective: solution.objective.as_ref().map_or(f64::NAN, to_double),
            bound: solution.bound.as_ref().map_or(f64::NAN, to_double),
            seconds: solution.seconds,
            states: solution.states,
            x_count,
            value_count: x_count + solution.y.len(),
        }
    }
}

/// The summary of the last solve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_get_result(
    problem: *const lowdim_problem,
    result: *mut lowdim_result,
) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe { inspect(problem, |state| write_sized(result, &state.solution()?.into(), "result")) }
}

/// The nearest double to the objective at the best point. Where there is no point, this and the
/// other readers of a point fail with `LOWDIM_ERROR_OUT_OF_ORDER`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_get_objective(
    problem: *const lowdim_problem,
    objective: *mut f64,
) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe {
        inspect(problem, |state| write(objective, to_double(objective_of(state)?), "objective"))
    }
}

/// The exact objective at the best point, as an integer or a fraction such as "61/16".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_get_objective_text(
    problem: *const lowdim_problem,
    objective: *mut *const c_char,
) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe {
        inspect(problem, |state| {
            let exact = objective_of(state)?.to_string();
            write(objective, state.lend(&exact), "objective")
        })
    }
}

/// The exact bound that no point beats, as an integer or a fraction.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_get_bound_text(
    problem: *const lowdim_problem,
    bound: *mut *const c_char,
) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe {
        inspect(problem, |state| {
            let exact = part(state, "bound", |solution| &solution.bound)?.to_string();
            write(bound, state.lend(&exact), "bound")
        })
    }
}

/// The `n` integer variables at the best point. If one does not fit in 64 bits, this fails with
/// `LOWDIM_ERROR_TOO_LARGE`, and `lowdim_get_value_text` reads it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_get_x(
    problem: *const lowdim_problem,
    n: usize,
    x: *mut i64,
) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe { inspect(problem, |state| write_point(point_of(state)?, n, x)) }
}

/// All `n` variables at the best point, continuous ones too, as the nearest doubles. For a general
/// MILP they are its columns in order; otherwise x comes first and the continuous y after it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_get_values(
    problem: *const lowdim_problem,
    n: usize,
    values: *mut f64,
) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe {
        inspect(problem, |state| {
            expect_len(n, point_of(state)?.len() + state.solution()?.y.len(), "variables")?;
            let exact = state.values()?;
            for (slot, value) in outputs(values, n, "values")?.iter_mut().zip(exact) {
                slot.write(to_double(value));
            }
            Ok(())
        })
    }
}

/// The exact value of one entry of `lowdim_get_values`, as an integer or a fraction.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_get_value_text(
    problem: *const lowdim_problem,
    index: usize,
    value: *mut *const c_char,
) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe {
        inspect(problem, |state| {
            let values = state.values()?;
            let exact = values.get(index).map(Rational::to_string).ok_or_else(|| {
                Error::invalid(format!("there is no variable {index}: there are {}", values.len()))
            })?;
            write(value, state.lend(&exact), "value")
        })
    }
}

/// Copies `point` to the `n` entries of `x`.
///
/// # Safety
/// As for [`outputs`].
pub(super) unsafe fn write_point(point: &Integers, n: usize, x: *mut i64) -> Result<(), Error> {
    expect_len(n, point.len(), "integer variables")?;
    // SAFETY: the same contract.
    let slots = unsafe { outputs(x, n, "x") }?;
    if let Some(narrow) = point.narrow() {
        slots.write_copy_of_slice(narrow);
        return Ok(());
    }
    for (j, (slot, value)) in slots.iter_mut().zip(point.iter()).enumerate() {
        slot.write(i64::try_from(&value).map_err(|_| {
            Error::new(ErrorKind::TooLarge, format!("x[{j}] is {value}, which passes 64 bits"))
        })?);
    }
    Ok(())
}

pub(super) fn expect_len(n: usize, actual: usize, what: &str) -> Result<(), Error> {
    if n == actual {
        Ok(())
    } else {
        Err(Error::invalid(format!("n is {n}, but there are {actual} {what}")))
    }
}

fn part<'a, T>(
    state: &'a State,
    what: &str,
    pick: fn(&Solution) -> &Option<T>,
) -> Result<&'a T, Error> {
    let solution = state.solution()?;
    pick(solution).as_ref().ok_or_else(|| {
        let message = format!("there is no {what}: the status is {}", solution.status.name());
        Error::new(ErrorKind::OutOfOrder, message)
    })
}

fn point_of(state: &State) -> Result<&Integers, Error> {
    part(state, "point", |solution| &solution.x)
}

fn objective_of(state: &State) -> Result<&Rational, Error> {
    part(state, "point", |solution| &solution.objective)
}

impl State {
    /// Every variable at the best point, in the caller's order.
    fn values(&mut self) -> Result<&[Rational], Error> {
        if self.values.is_empty() {
            let (x, solution) = (point_of(self)?, self.solution()?);
            self.values = match self.solved_problem() {
                Some(Problem::Milp(milp)) => milp.values(solution).unwrap_or_default(),
                _ => x.iter().map(rational).chain(solution.y.iter().cloned()).collect(),
            };
        }
        Ok(&self.values)
    }
}
