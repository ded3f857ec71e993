//! The list of points that the options `solutions` and `within` ask for.

use std::ffi::{c_char, c_int, c_void};

use super::codes::lowdim_error;
use super::handle::{configure, inspect, lowdim_problem};
use super::pointer::{UserData, c_string, outputs, write};
use super::problem::Problem;
use super::solve::{expect_len, write_point};
use super::state::State;
use crate::number::{Rational, to_double};
use crate::{Error, ErrorKind, List, Point};

/// The length of the list of the last solve, which ran with the option `solutions` or `within`.
/// `complete`, which may be NULL, says whether the list is proved. Point 0 is the best.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_get_solution_count(
    problem: *const lowdim_problem,
    count: *mut usize,
    complete: *mut bool,
) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe {
        inspect(problem, |state| {
            let list = state.list()?;
            write(count, list.points.len(), "count")?;
            if complete.is_null() { Ok(()) } else { write(complete, list.complete, "complete") }
        })
    }
}

/// As `lowdim_get_objective`, for point `index` of the list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_get_solution_objective(
    problem: *const lowdim_problem,
    index: usize,
    objective: *mut f64,
) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe {
        inspect(problem, |state| {
            write(objective, to_double(&state.listed(index)?.objective), "objective")
        })
    }
}

/// As `lowdim_get_objective_text`, for point `index` of the list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_get_solution_objective_text(
    problem: *const lowdim_problem,
    index: usize,
    objective: *mut *const c_char,
) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe {
        inspect(problem, |state| {
            let exact = state.listed(index)?.objective.to_string();
            write(objective, state.lend(&exact), "objective")
        })
    }
}

/// As `lowdim_get_x`, for point `index` of the list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_get_solution_x(
    problem: *const lowdim_problem,
    index: usize,
    n: usize,
    x: *mut i64,
) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe { inspect(problem, |state| write_point(&state.listed(index)?.x, n, x)) }
}

/// As `lowdim_get_values`, for point `index` of the list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_get_solution_values(
    problem: *const lowdim_problem,
    index: usize,
    n: usize,
    values: *mut f64,
) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe {
        inspect(problem, |state| {
            let nearest = doubles(state.solved_problem(), state.listed(index)?);
            expect_len(n, nearest.len(), "variables")?;
            outputs(values, n, "values")?.write_copy_of_slice(&nearest);
            Ok(())
        })
    }
}

/// As `lowdim_get_value_text`, for entry `variable` of point `index` of the list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_get_solution_value_text(
    problem: *const lowdim_problem,
    index: usize,
    variable: usize,
    value: *mut *const c_char,
) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe {
        inspect(problem, |state| {
            let values = state.listed_values(index)?;
            let exact = values.get(variable).map(Rational::to_string).ok_or_else(|| {
                let count = values.len();
                Error::invalid(format!("there is no variable {variable}: there are {count}"))
            })?;
            write(value, state.lend(&exact), "value")
        })
    }
}

/// One point of a list. It lasts until the callback that receives it returns.
#[repr(C)]
pub struct lowdim_solution {
    /// The size of this struct in the library that is running.
    pub size: usize,
    /// The nearest double to its objective.
    pub objective: f64,
    /// Its exact objective, as an integer or a fraction.
    pub objective_text: *const c_char,
    /// The number of integer variables.
    pub x_count: usize,
    /// The integer variables. NULL if one of them does not fit in 64 bits.
    pub x: *const i64,
    /// The number of all variables.
    pub value_count: usize,
    /// All variables, as `lowdim_get_values` gives them.
    pub values: *const f64,
}

/// Receives a point of the list. Return 0 to go on, and anything else to end the list with this
/// point and the solve with `LOWDIM_STATUS_INTERRUPTED`.
pub type lowdim_solution_callback =
    Option<unsafe extern "C" fn(user: *mut c_void, solution: *const lowdim_solution) -> c_int>;

/// Calls `callback` with each point of the list that the options `solutions` and `within` ask for,
/// best first, on the thread that called the solve. A point comes once its place is proved, or
/// when a limit ends the solve. NULL removes the callback.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_set_solution_callback(
    problem: *mut lowdim_problem,
    callback: lowdim_solution_callback,
    user: *mut c_void,
) -> lowdim_error {
    let user = UserData::new(user);
    let receiver = callback.map(|callback| {
        Box::new(move |problem: Option<&Problem>, point: &Point| {
            let (values, text) = (doubles(problem, point), c_string(&point.objective.to_string()));
            let solution = lowdim_solution {
                size: size_of::<lowdim_solution>(),
                objective: to_double(&point.objective),
                objective_text: text.as_ptr(),
                x_count: point.x.len(),
                x: point.x.narrow().map_or(std::ptr::null(), <[i64]>::as_ptr),
                value_count: values.len(),
                values: values.as_ptr(),
            };
            // SAFETY: the header's rules for the callback, and all that it reads outlives it.
            unsafe { callback(user.get(), &raw const solution) == 0 }
        }) as _
    });
    // SAFETY: the header's rules.
    unsafe {
        configure(problem, |state| {
            state.receiver = receiver;
            Ok(())
        })
    }
}

/// Every variable of `point`, in the caller's order.
fn doubles(problem: Option<&Problem>, point: &Point) -> Vec<f64> {
    match (point.x.narrow(), problem) {
        (Some(x), _) if point.y.is_empty() => x.iter().map(to_double).collect(),
        (_, Some(problem)) => problem.values_at(point).iter().map(to_double).collect(),
        (_, None) => Vec::new(),
    }
}

impl State {
    fn list(&self) -> Result<&List, Error> {
        self.solution()?.list.as_ref().ok_or_else(|| {
            let message = "there is no list: set the option `solutions` or `within`, and solve";
            Error::new(ErrorKind::OutOfOrder, message)
        })
    }

    fn listed(&self, index: usize) -> Result<&Point, Error> {
        let points = &self.list()?.points;
        points.get(index).ok_or_else(|| {
            Error::invalid(format!("there is no point {index}: the list has {}", points.len()))
        })
    }

    /// Every variable of a point, which is kept for the next call.
    fn listed_values(&mut self, index: usize) -> Result<&[Rational], Error> {
        if self.listed_values.as_ref().is_none_or(|(known, _)| *known != index) {
            let point = self.listed(index)?;
            let values = self.solved_problem().map(|problem| problem.values_at(point));
            self.listed_values = values.map(|values| (index, values));
        }
        Ok(self.listed_values.as_ref().map_or(&[], |(_, values)| values))
    }
}
