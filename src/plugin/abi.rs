//! The plugin ABI. `include/lowdim_plugin.h` is generated from this file.
//!
//! Nothing here may change. Structs begin with their size and grow only at the end, and constants
//! are only added.

#![allow(non_camel_case_types, reason = "these are the names in C")]

use std::ffi::{c_char, c_int, c_void};

/// The version of this interface. Additions keep it: they show in the `size` of a struct.
pub const LOWDIM_PLUGIN_ABI_VERSION: u32 = 1;

/// What a callback returns: one of the `LOWDIM_ORACLE_` outcomes.
pub type lowdim_outcome = i32;
/// The callback did its job, and has set what it must.
pub const LOWDIM_ORACLE_OK: i32 = 0;
/// g is infinite at the point, or at every point of the box.
pub const LOWDIM_ORACLE_INFEASIBLE: i32 = 1;
/// The objective falls below every number.
pub const LOWDIM_ORACLE_UNBOUNDED: i32 = 2;
/// The callback gave up because `should_stop` told it to, or `seconds_left` ran out.
pub const LOWDIM_ORACLE_STOPPED: i32 = 3;
/// The callback ran out of memory. The solve ends as it does at its memory limit.
pub const LOWDIM_ORACLE_OUT_OF_MEMORY: i32 = 4;
/// The callback failed. Return `host->fail(call, message)` to say why.
pub const LOWDIM_ORACLE_FAILED: i32 = 5;

/// Flag: callbacks may run on several threads at once. Without it no two calls overlap.
pub const LOWDIM_ORACLE_THREAD_SAFE: u32 = 1;
/// Flag: g is convex. With a `subgradient` callback this lets engine `core` solve the model.
pub const LOWDIM_ORACLE_CONVEX: u32 = 2;
/// Flag: the oracle reads numbers past 64 bits with `get_text`. Without it such a query is an
/// error, except that costs with too many digits are rounded and the result is marked inexact.
pub const LOWDIM_ORACLE_BIG_NUMBERS: u32 = 4;
/// Flag: g is known by `value`, and `minimise` only bounds it. Its queries then have the unit
/// matrix, no shift and no costs, so x is b. It sets a value that g is not below anywhere in the
/// box and no x, or returns INFEASIBLE, or returns UNBOUNDED where it knows no bound.
pub const LOWDIM_ORACLE_BOUNDS_ONLY: u32 = 8;

/// Names a list of numbers for `get_text` and `set_text`: one of the `LOWDIM_FIELD_` constants.
pub type lowdim_field = i32;
/// For `get_text` in `minimise`: the entries of the matrix, column by column.
pub const LOWDIM_FIELD_MATRIX: i32 = 0;
/// For `get_text` in `minimise`: the shift.
pub const LOWDIM_FIELD_SHIFT: i32 = 1;
/// For `get_text` in `minimise`: the lower bounds. NULL is no bound.
pub const LOWDIM_FIELD_LOWER: i32 = 2;
/// For `get_text` in `minimise`: the upper bounds. NULL is no bound.
pub const LOWDIM_FIELD_UPPER: i32 = 3;
/// For `get_text` in `minimise`: the costs.
pub const LOWDIM_FIELD_COSTS: i32 = 4;
/// For `get_text` in `value`, `subgradient` and `recover`: the point b.
pub const LOWDIM_FIELD_B: i32 = 5;
/// For `set_text`: the best point.
pub const LOWDIM_FIELD_X: i32 = 6;
/// For `set_text`, with index 0: the value of g.
pub const LOWDIM_FIELD_VALUE: i32 = 7;
/// For `set_text`: the subgradient.
pub const LOWDIM_FIELD_SUBGRADIENT: i32 = 8;
/// For `set_text` in `recover`, with indices that rise from 0: the continuous variables.
pub const LOWDIM_FIELD_Y: i32 = 9;

/// Minimise `costs·x + g(matrix·x + shift)` over the integers with `lower <= x <= upper`.
///
/// There are as many variables as rows, the matrix is not singular, and the box is not empty.
/// Each column is a column of the model or a unit vector. Products of these numbers can pass
/// 64 bits. With `LOWDIM_ORACLE_BIG_NUMBERS`, all five `int64_t` lists are NULL where one of
/// their numbers does not fit.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct lowdim_query {
    /// The size of this struct in the host.
    pub size: usize,
    /// m: the number of rows and of variables.
    pub rows: usize,
    /// m columns of m entries: row `i` of variable `j` is `matrix[j * rows + i]`.
    pub matrix: *const i64,
    /// What the fixed variables add to each row.
    pub shift: *const i64,
    /// The lower bounds. `INT64_MIN` is no bound.
    pub lower: *const i64,
    /// The upper bounds. `INT64_MAX` is no bound.
    pub upper: *const i64,
    /// The costs, times `cost_denominator`.
    pub cost_numerators: *const i64,
    /// Positive.
    pub cost_denominator: i64,
    /// The costs as the nearest doubles.
    pub costs: *const f64,
    /// A hint, and often infinite: where no point is below it, "infeasible" is right too.
    pub cutoff: f64,
}

/// A point b whose coordinates need not be integers.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct lowdim_point {
    /// The size of this struct in the host.
    pub size: usize,
    /// m: the number of coordinates.
    pub rows: usize,
    /// The coordinates as the nearest doubles.
    pub coordinates: *const f64,
    /// The coordinates, times `denominator`. NULL where they do not fit: `get_text` has them.
    pub numerators: *const i64,
    /// Positive, where `numerators` is not NULL.
    pub denominator: i64,
}

/// One running callback. The host makes it, and it is valid until the callback returns.
/// Only one thread at a time may use it.
#[repr(C)]
#[derive(Debug)]
pub struct lowdim_call {
    /// The size of this struct in the host.
    pub size: usize,
    /// The functions that take this call.
    pub host: *const lowdim_host,
}

/// What the host does for an oracle. No member is NULL, and each copies what it is given.
/// A bad argument, such as a zero denominator, fails the call once the callback returns.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct lowdim_host {
    /// The size of this struct in the host. Members past it do not exist.
    pub size: usize,
    /// The host's `LOWDIM_PLUGIN_ABI_VERSION`.
    pub abi_version: u32,
    /// Records why the callback failed, and returns `LOWDIM_ORACLE_FAILED`.
    pub fail:
        unsafe extern "C" fn(call: *mut lowdim_call, message: *const c_char) -> lowdim_outcome,
    /// Sets the best point: m integers.
    pub set_x: unsafe extern "C" fn(call: *mut lowdim_call, x: *const i64),
    /// Sets the value of g to an exact fraction.
    pub set_value: unsafe extern "C" fn(call: *mut lowdim_call, numerator: i64, denominator: i64),
    /// Sets the value of g to a finite double. The result of the solve is then not exact.
    pub set_value_double: unsafe extern "C" fn(call: *mut lowdim_call, value: f64),
    /// Sets the subgradient to m exact fractions with one denominator.
    pub set_subgradient:
        unsafe extern "C" fn(call: *mut lowdim_call, numerators: *const i64, denominator: i64),
    /// Sets the subgradient to m finite doubles. The result of the solve is then not exact.
    pub set_subgradient_double: unsafe extern "C" fn(call: *mut lowdim_call, slopes: *const f64),
    /// One number of the question, exactly, as `-12` or `61/16`. The text lasts as long as the
    /// call. NULL where there is no such number.
    pub get_text: unsafe extern "C" fn(
        call: *mut lowdim_call,
        field: lowdim_field,
        index: usize,
    ) -> *const c_char,
    /// Sets one number of the answer from an exact text of any length: `-12`, `0.1` or `61/16`.
    pub set_text: unsafe extern "C" fn(
        call: *mut lowdim_call,
        field: lowdim_field,
        index: usize,
        text: *const c_char,
    ),
    /// Records that the answer leans on rounding, although its numbers were given exactly.
    pub mark_inexact: unsafe extern "C" fn(call: *mut lowdim_call),
    /// In `create`: replaces the table's flags, for this oracle alone.
    pub set_flags: unsafe extern "C" fn(call: *mut lowdim_call, flags: u32),
    /// Not zero once the solve must end. A long callback asks every few milliseconds, and then
    /// returns `LOWDIM_ORACLE_STOPPED`.
    pub should_stop: unsafe extern "C" fn(call: *mut lowdim_call) -> i32,
    /// The time until the solve's limit. Infinite where there is none.
    pub seconds_left: unsafe extern "C" fn(call: *mut lowdim_call) -> f64,
    /// The bytes that the callback may hold within the solve's memory limit.
    pub memory_left: unsafe extern "C" fn(call: *mut lowdim_call) -> usize,
    /// The relative error that the solve allows in doubles.
    pub tolerance: unsafe extern "C" fn(call: *mut lowdim_call) -> f64,
}

/// Makes an oracle for a model of `rows` rows from `config`, which is never NULL. `*state` holds
/// the caller's `data` on entry, and what it holds on return goes to the other callbacks.
/// Outcomes: OK, OUT_OF_MEMORY, FAILED.
pub type lowdim_create_fn = Option<
    unsafe extern "C" fn(
        state: *mut *mut c_void,
        config: *const c_char,
        rows: usize,
        call: *mut lowdim_call,
    ) -> lowdim_outcome,
>;

/// Frees `state`. It runs once, when the last user of an oracle that was made lets go of it.
pub type lowdim_destroy_fn = Option<unsafe extern "C" fn(state: *mut c_void)>;

/// Solves `query`. Before OK, set the best x and the value of g there, without the costs.
/// Outcomes: OK, INFEASIBLE, UNBOUNDED, STOPPED, OUT_OF_MEMORY, FAILED.
pub type lowdim_minimise_fn = Option<
    unsafe extern "C" fn(
        state: *mut c_void,
        query: *const lowdim_query,
        call: *mut lowdim_call,
    ) -> lowdim_outcome,
>;

/// Evaluates g at the integers `b`. Before OK, set the value. With `LOWDIM_ORACLE_BIG_NUMBERS`,
/// `b` is NULL where it does not fit. Outcomes: OK, INFEASIBLE, STOPPED, OUT_OF_MEMORY, FAILED.
pub type lowdim_value_fn = Option<
    unsafe extern "C" fn(
        state: *mut c_void,
        rows: usize,
        b: *const i64,
        call: *mut lowdim_call,
    ) -> lowdim_outcome,
>;

/// Evaluates a convex g at the real point `b`. Before OK, set the value and a subgradient.
/// Before INFEASIBLE, you may set a direction d as the subgradient and an excess e >= 0 as the
/// value, such that `d·(v − b) + e <= 0` wherever g(v) is finite. UNBOUNDED is a value of minus
/// infinity. Outcomes: OK, INFEASIBLE, UNBOUNDED, STOPPED, OUT_OF_MEMORY, FAILED.
pub type lowdim_subgradient_fn = Option<
    unsafe extern "C" fn(
        state: *mut c_void,
        b: *const lowdim_point,
        call: *mut lowdim_call,
    ) -> lowdim_outcome,
>;

/// An oracle's table. A plugin returns one from its entry, and a program passes one in-process.
/// The host copies it and its texts. Leave what you do not need zero.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct lowdim_oracle {
    /// Required: `sizeof(lowdim_oracle)`.
    pub size: usize,
    /// Required: `LOWDIM_PLUGIN_ABI_VERSION`.
    pub abi_version: u32,
    /// The `LOWDIM_ORACLE_` flags, or-ed.
    pub flags: u32,
    /// The name in messages.
    pub name: *const c_char,
    /// One line for `lowdim plugins`.
    pub description: *const c_char,
    /// A configuration for one row, which `lowdim check-oracle` uses when it is given none.
    pub example_config: *const c_char,
    /// Without it the state is the caller's `data`.
    pub create: lowdim_create_fn,
    /// Without it nothing is freed.
    pub destroy: lowdim_destroy_fn,
    /// Without it g is known by `value` alone, which a solve calls at most once for each b.
    pub minimise: lowdim_minimise_fn,
    /// Without it values come from queries with one point. One of the two is required.
    pub value: lowdim_value_fn,
    /// Used only with `LOWDIM_ORACLE_CONVEX`.
    pub subgradient: lowdim_subgradient_fn,
    /// For a g that is itself a minimum over continuous variables y. It runs once, at the final b,
    /// and sets `LOWDIM_FIELD_Y` in place of a value. Outcomes: OK, STOPPED, OUT_OF_MEMORY, FAILED.
    pub recover: lowdim_value_fn,
}

/// Gives the value and a subgradient of a convex function at the `m` entries of `b`, which need
/// not be integers. `subgradient` arrives filled with zeros.
///
/// Outside the function's domain, set `*value` to `INFINITY`. If you know a direction d such that
/// d.v <= d.b for every v of the domain, write it to `subgradient`: it speeds up the search.
///
/// Return 0 on success. Any other return, or a value that is NaN or `-INFINITY`, ends the solve
/// with `LOWDIM_ERROR_CALLBACK`.
pub type lowdim_convex_callback = Option<
    unsafe extern "C" fn(
        user: *mut c_void,
        m: usize,
        b: *const f64,
        value: *mut f64,
        subgradient: *mut f64,
    ) -> c_int,
>;

/// In `lowdim_convex.flags`: `evaluate` may run on several threads at once. Without it the calls
/// come one at a time, and on the solving thread unless the option `threads` is above 1.
pub const LOWDIM_CONVEX_THREAD_SAFE: u64 = 1;

/// A convex function of b = Wx, known by its values and subgradients. `lowdim_add_convex` takes
/// one, and so do the bundled plugins `lenstra_kannan` and `knapsack`, as their `data`.
#[repr(C)]
pub struct lowdim_convex {
    /// Set this to `sizeof(lowdim_convex)`.
    pub size: usize,
    /// Required.
    pub evaluate: lowdim_convex_callback,
    /// Passed to the callbacks.
    pub user: *mut c_void,
    /// Optional. It is called once, when the handle lets go of the term, and never if
    /// the term is refused.
    pub release: Option<unsafe extern "C" fn(user: *mut c_void)>,
    /// 0 or `LOWDIM_CONVEX_THREAD_SAFE`.
    pub flags: u64,
}

/// The type of `lowdim_plugin_entry`, the one symbol that a plugin exports. It returns a table
/// that lasts until the plugin is unloaded, or NULL to refuse this host.
pub type lowdim_plugin_entry_fn =
    Option<unsafe extern "C" fn(host: *const lowdim_host) -> *const lowdim_oracle>;
