//! A term that the caller knows by its values alone.

use std::ffi::{c_int, c_void};
use std::sync::Arc;

use super::codes::lowdim_error;
use super::handle::{change, lowdim_problem};
use super::pointer::{Owner, SizeFirst, read_sized};
use crate::oracle::ValueCallback;
use crate::{Error, ErrorKind, Term};

/// Sets `*value` to the function at the `m` integers of `b`, or to `INFINITY` where b is
/// infeasible. Return 0 on success. Any other return, or a value that is NaN or `-INFINITY`, ends
/// the solve with `LOWDIM_ERROR_CALLBACK`.
pub type lowdim_function_callback = Option<
    unsafe extern "C" fn(user: *mut c_void, m: usize, b: *const i64, value: *mut f64) -> c_int,
>;

/// Sets `*bound` to a number that the function is not below at any b with `lower <= b <= upper`.
/// `-INFINITY` says nothing, and `INFINITY` says that all those b are infeasible. Return 0 on
/// success.
pub type lowdim_lower_bound_callback = Option<
    unsafe extern "C" fn(
        user: *mut c_void,
        m: usize,
        lower: *const i64,
        upper: *const i64,
        bound: *mut f64,
    ) -> c_int,
>;

/// Any function of b = Wx, known by its values alone. Its callbacks run on the solving thread.
#[repr(C)]
pub struct lowdim_function {
    /// Set this to `sizeof(lowdim_function)`.
    pub size: usize,
    /// Required. A solve calls it at most once for each b.
    pub evaluate: lowdim_function_callback,
    /// Passed to the callbacks.
    pub user: *mut c_void,
    /// Optional. It is called once, when the handle lets go of the term, and never if the term is
    /// refused.
    pub release: Option<unsafe extern "C" fn(user: *mut c_void)>,
    /// Optional. With it, `evaluate` is not called where the bound shows that b cannot win.
    pub lower_bound: lowdim_lower_bound_callback,
}

// SAFETY: `repr(C)`, size first, and it holds only pointers that may be null.
unsafe impl SizeFirst for lowdim_function {}

/// Adds to g a function that need not be convex. Each double that it returns is taken at its exact
/// value. The solve tries every b that the bounds, groups and ranges allow, so these must leave
/// each variable finitely many values, and where the b are too many it stops at a limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_add_function(
    problem: *mut lowdim_problem,
    function: *const lowdim_function,
) -> lowdim_error {
    // SAFETY: the header's rules, for the handle, the struct and its callbacks.
    unsafe {
        change(problem, |state| {
            let model = state.model()?;
            model.add_term(Term::Oracle(Arc::new(adapt(&read_sized(function, "function")?)?)))
        })
    }
}

/// # Safety
/// The callbacks of `function` keep their contracts.
unsafe fn adapt(function: &lowdim_function) -> Result<ValueCallback, Error> {
    let evaluate =
        function.evaluate.ok_or_else(|| Error::invalid("function->evaluate is a null pointer"))?;
    // SAFETY: the caller gave this function for this pointer.
    let owner = Arc::new(unsafe { Owner::new(function.user, function.release) });
    let failure = |message| Err(Error::new(ErrorKind::Callback, message));
    let shared = Arc::clone(&owner);
    let callback = ValueCallback::new(move |b| {
        let mut value = f64::NAN;
        // SAFETY: `b` has that many entries, and the function's contract is the caller's.
        match unsafe { evaluate(shared.get(), b.len(), b.as_ptr(), &raw mut value) } {
            0 => Ok(value),
            code => failure(format!("the callback returned {code} at b = {b:?}")),
        }
    });
    let Some(lower_bound) = function.lower_bound else { return Ok(callback) };
    Ok(callback.with_lower_bound(move |lower, upper| {
        let (mut bound, m) = (f64::NAN, lower.len());
        // SAFETY: both corners have `m` entries, and the function's contract is the caller's.
        match unsafe { lower_bound(owner.get(), m, lower.as_ptr(), upper.as_ptr(), &raw mut bound) }
        {
            0 => Ok(bound),
            code => failure(format!("the lower bound returned {code} for {lower:?} to {upper:?}")),
        }
    }))
}
