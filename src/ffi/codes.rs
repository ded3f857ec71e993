//! Error codes, statuses and the version.

use std::ffi::{CStr, c_char, c_int};

use crate::{ErrorKind, Status};

/// The version of this header. `lowdim_version` gives that of the running library.
pub const LOWDIM_VERSION_MAJOR: u32 = 0;
/// The second number of the version.
pub const LOWDIM_VERSION_MINOR: u32 = 1;
/// The third number of the version.
pub const LOWDIM_VERSION_PATCH: u32 = 0;

const _: () = assert!(
    matches!(
        [
            u32::from_str_radix(env!("CARGO_PKG_VERSION_MAJOR"), 10),
            u32::from_str_radix(env!("CARGO_PKG_VERSION_MINOR"), 10),
            u32::from_str_radix(env!("CARGO_PKG_VERSION_PATCH"), 10),
        ],
        [Ok(LOWDIM_VERSION_MAJOR), Ok(LOWDIM_VERSION_MINOR), Ok(LOWDIM_VERSION_PATCH)]
    ),
    "the header's version must be the crate's"
);

/// Whether a call did its work. How a solve ended is a `lowdim_status`, not an error.
/// Later versions may add codes, so treat every one but `LOWDIM_OK` as a failure.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum lowdim_error {
    /// No error.
    LOWDIM_OK = 0,
    /// An argument or the model is not valid.
    LOWDIM_ERROR_INVALID = 1,
    /// A file or string is malformed.
    LOWDIM_ERROR_PARSE = 2,
    /// A file could not be read or written.
    LOWDIM_ERROR_IO = 3,
    /// The input is well formed, but asks for something that lowdim does not do.
    LOWDIM_ERROR_UNSUPPORTED = 4,
    /// The input passes a stated limit, or a number does not fit its output.
    LOWDIM_ERROR_TOO_LARGE = 5,
    /// A callback or an oracle failed, or broke its contract.
    LOWDIM_ERROR_CALLBACK = 6,
    /// A function that was declared convex is not.
    LOWDIM_ERROR_NOT_CONVEX = 7,
    /// A plugin could not be loaded or started.
    LOWDIM_ERROR_PLUGIN = 8,
    /// There is no memory to hold the input.
    LOWDIM_ERROR_OUT_OF_MEMORY = 9,
    /// The call needs an earlier one: there is no model yet, or no such result.
    LOWDIM_ERROR_OUT_OF_ORDER = 10,
    /// Another call is running on the handle, on another thread or around this callback.
    LOWDIM_ERROR_BUSY = 11,
    /// `lowdim_free` was called while this call ran. The handle is gone: do not use it again.
    LOWDIM_ERROR_FREED = 12,
    /// A fault in lowdim itself. Please report it, with its message.
    LOWDIM_ERROR_INTERNAL = 13,
}

impl From<ErrorKind> for lowdim_error {
    fn from(kind: ErrorKind) -> Self {
        match kind {
            ErrorKind::Invalid => Self::LOWDIM_ERROR_INVALID,
            ErrorKind::Parse => Self::LOWDIM_ERROR_PARSE,
            ErrorKind::Io => Self::LOWDIM_ERROR_IO,
            ErrorKind::Unsupported => Self::LOWDIM_ERROR_UNSUPPORTED,
            ErrorKind::TooLarge => Self::LOWDIM_ERROR_TOO_LARGE,
            ErrorKind::Callback => Self::LOWDIM_ERROR_CALLBACK,
            ErrorKind::NotConvex => Self::LOWDIM_ERROR_NOT_CONVEX,
            ErrorKind::Plugin => Self::LOWDIM_ERROR_PLUGIN,
            ErrorKind::OutOfMemory => Self::LOWDIM_ERROR_OUT_OF_MEMORY,
            ErrorKind::OutOfOrder => Self::LOWDIM_ERROR_OUT_OF_ORDER,
            ErrorKind::Internal => Self::LOWDIM_ERROR_INTERNAL,
        }
    }
}

/// How a solve ended. After an early stop, the best point and bound so far can be read.
/// Later versions may add early stops.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum lowdim_status {
    /// The model has not been solved since it last changed.
    LOWDIM_STATUS_UNSOLVED = 0,
    /// Proved: no point is better than the one found.
    LOWDIM_STATUS_OPTIMAL = 1,
    /// Proved: there is no point.
    LOWDIM_STATUS_INFEASIBLE = 2,
    /// Proved: there are points better than any number.
    LOWDIM_STATUS_UNBOUNDED = 3,
    /// Proved: no point is better than the option `cutoff`.
    LOWDIM_STATUS_CUTOFF = 4,
    /// Stopped by the option `time_limit`.
    LOWDIM_STATUS_TIME_LIMIT = 5,
    /// Stopped by the option `memory_limit`, or by a failed allocation.
    LOWDIM_STATUS_MEMORY_LIMIT = 6,
    /// Stopped by `lowdim_cancel` or by the progress callback.
    LOWDIM_STATUS_INTERRUPTED = 7,
    /// A hidden solve searched the radius that it was given, and found no proof.
    LOWDIM_STATUS_RADIUS_LIMIT = 8,
    /// Stopped by the error that the solve returned.
    LOWDIM_STATUS_FAILED = 9,
    /// Stopped with a point that is within the option `gap` of the bound.
    LOWDIM_STATUS_GAP_LIMIT = 10,
}

impl From<Status> for lowdim_status {
    fn from(status: Status) -> Self {
        match status {
            Status::Optimal => Self::LOWDIM_STATUS_OPTIMAL,
            Status::Infeasible => Self::LOWDIM_STATUS_INFEASIBLE,
            Status::Unbounded => Self::LOWDIM_STATUS_UNBOUNDED,
            Status::Cutoff => Self::LOWDIM_STATUS_CUTOFF,
            Status::TimeLimit => Self::LOWDIM_STATUS_TIME_LIMIT,
            Status::MemoryLimit => Self::LOWDIM_STATUS_MEMORY_LIMIT,
            Status::Interrupted => Self::LOWDIM_STATUS_INTERRUPTED,
            Status::RadiusLimit => Self::LOWDIM_STATUS_RADIUS_LIMIT,
            Status::Failed => Self::LOWDIM_STATUS_FAILED,
            Status::GapLimit => Self::LOWDIM_STATUS_GAP_LIMIT,
        }
    }
}

const ERROR_NAMES: [&CStr; 14] = [
    c"ok",
    c"invalid",
    c"parse",
    c"io",
    c"unsupported",
    c"too_large",
    c"callback",
    c"not_convex",
    c"plugin",
    c"out_of_memory",
    c"out_of_order",
    c"busy",
    c"freed",
    c"internal",
];

const STATUS_NAMES: [&CStr; 11] = [
    c"unsolved",
    c"optimal",
    c"infeasible",
    c"unbounded",
    c"cutoff",
    c"time_limit",
    c"memory_limit",
    c"interrupted",
    c"radius_limit",
    c"failed",
    c"gap_limit",
];

fn name_of(code: c_int, names: &[&'static CStr]) -> *const c_char {
    usize::try_from(code).ok().and_then(|code| names.get(code)).unwrap_or(&c"unknown").as_ptr()
}

/// The version of the library that is running, such as "0.1.0". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn lowdim_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The name of a `lowdim_error`, such as "invalid". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn lowdim_error_name(error: c_int) -> *const c_char {
    name_of(error, &ERROR_NAMES)
}

/// The name of a `lowdim_status`, such as "optimal". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn lowdim_status_name(status: c_int) -> *const c_char {
    name_of(status, &STATUS_NAMES)
}
