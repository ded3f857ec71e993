//! Continuous variables as a term of g.

use std::ffi::{c_int, c_void};
use std::sync::{Arc, Mutex};

use super::codes::lowdim_error;
use super::handle::{change, lowdim_problem};
use super::milp::{lowdim_program, read_program};
use super::pointer::{Owner, SizeFirst, read_sized};
use crate::continuous::{Column, ContinuousBlock, SeparationCallback, Separator};
use crate::milp::Variable;
use crate::{Error, ErrorKind, Term};

/// Tells whether the `h` entries of `y` lie in a polyhedron. `normal` arrives filled with zeros,
/// and `*limit` as `INFINITY`. If y is inside, change neither. Otherwise write an inequality
/// `normal.v <= *limit` that every v inside satisfies and y breaks.
///
/// Return 0 on success. Any other return ends the solve with `LOWDIM_ERROR_CALLBACK`.
pub type lowdim_separation_callback = Option<
    unsafe extern "C" fn(
        user: *mut c_void,
        h: usize,
        y: *const f64,
        normal: *mut f64,
        limit: *mut f64,
    ) -> c_int,
>;

/// A polyhedron known by a separation callback. Its inequalities are kept from one solve to the
/// next, so it must not change while the term is in the model. Calls come one at a time.
#[repr(C)]
pub struct lowdim_separator {
    /// Set this to `sizeof(lowdim_separator)`.
    pub size: usize,
    /// Required.
    pub separate: lowdim_separation_callback,
    /// Passed to the callbacks.
    pub user: *mut c_void,
    /// Optional. It is called once, when the handle lets go of the term, and never if the term is
    /// refused.
    pub release: Option<unsafe extern "C" fn(user: *mut c_void)>,
}

// SAFETY: `repr(C)`, size first, and it holds only an integer and pointers that may be null.
unsafe impl SizeFirst for lowdim_separator {}

/// Adds to g the least cost of continuous variables y, the columns of `program`. Its first `m` rows
/// link them to x: in row k, `(Wx)[k]` is added to the activity. Its other rows hold only y, and
/// may be many. g is infinite where no y is feasible. `lowdim_get_values` gives y after x.
///
/// `separator` may be NULL, and then the result is exact. Otherwise y must also lie in its
/// polyhedron, to within the option `tolerance`, and the result is not exact.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_add_continuous(
    problem: *mut lowdim_problem,
    m: usize,
    program: *const lowdim_program,
    separator: *const lowdim_separator,
) -> lowdim_error {
    // SAFETY: the header's rules, for the handle, the structs and the callbacks.
    unsafe {
        change(problem, |state| {
            state.model_with_rows(m)?;
            let program = read_program(program, state)?;
            if program.has_disjunctions() || !program.quadratic.is_empty() {
                let message =
                    "y takes no semi-continuous variables, sets, indicator rows or quadratic terms";
                return Err(Error::new(ErrorKind::Unsupported, message));
            }
            let rows = program.constraints.into_iter().map(|constraint| constraint.range).collect();
            let columns =
                program.variables.into_iter().enumerate().map(column).collect::<Result<_, _>>()?;
            let mut block = ContinuousBlock::new(m, rows, columns)?;
            if !separator.is_null() {
                block = block.with_separator(read_separator(separator)?);
            }
            state.model()?.add_term(Term::Continuous(Arc::new(block)))
        })
    }
}

fn column((j, variable): (usize, Variable)) -> Result<Column, Error> {
    let Variable { cost, bounds, entries, is_integer: false, .. } = variable else {
        return Err(Error::invalid(format!("program->integrality[{j}] is 1, but y is continuous")));
    };
    Ok(Column { cost, bounds, entries })
}

/// The separator for `separator`. It calls `release` when it is dropped.
///
/// # Safety
/// The header's rules, for the struct and its callbacks.
pub unsafe fn read_separator(
    separator: *const lowdim_separator,
) -> Result<Arc<dyn Separator>, Error> {
    // SAFETY: the same contract.
    let lowdim_separator { separate, user, release, .. } =
        unsafe { read_sized(separator, "separator") }?;
    let separate =
        separate.ok_or_else(|| Error::invalid("separator->separate is a null pointer"))?;
    // SAFETY: the same contract.
    let owner = unsafe { Owner::new(user, release) };
    let turns = Mutex::new(());
    Ok(Arc::new(SeparationCallback::new(move |y, normal| {
        let _turn = turns.lock();
        let mut limit = f64::INFINITY;
        // SAFETY: both arrays have `y.len()` entries, and the function's contract is the caller's.
        match unsafe {
            separate(owner.get(), y.len(), y.as_ptr(), normal.as_mut_ptr(), &raw mut limit)
        } {
            0 => Ok(Some(limit).filter(|&limit| limit != f64::INFINITY)),
            code => Err(Error::new(
                ErrorKind::Callback,
                format!("the separation callback returned {code}"),
            )),
        }
    })))
}
