//! Ctrl-C asks the search to stop, so that the best result is still printed.
//!
//! The handler only sets a flag, which needs no thread of its own.

use std::ffi::c_int;
use std::ptr;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

/// A second signal this many seconds after the first ends a search that is stuck in a plugin.
/// One that comes sooner is an echo: `timeout` and shells often deliver two.
const PATIENCE: u64 = 2;

static REQUESTED: AtomicBool = AtomicBool::new(false);
static REQUESTED_AT: AtomicU64 = AtomicU64::new(0);

/// From now on, SIGINT and SIGTERM set the flag that is returned. One that the parent had
/// ignored stays so, as for a job that a script runs in the background.
pub fn catch() -> &'static AtomicBool {
    for signal in [libc::SIGINT, libc::SIGTERM].into_iter().filter(|&signal| !is_ignored(signal)) {
        // SAFETY: the handler uses only atomics and calls that are safe in a signal handler.
        unsafe { libc::signal(signal, handle as extern "C" fn(c_int) as libc::sighandler_t) };
    }
    &REQUESTED
}

fn is_ignored(signal: c_int) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and with no new action the call only fills it.
    unsafe {
        let mut current: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, ptr::null(), &raw mut current) == 0
            && current.sa_sigaction == libc::SIG_IGN
    }
}

extern "C" fn handle(signal: c_int) {
    // SAFETY: `time` takes a null pointer.
    let now = u64::try_from(unsafe { libc::time(ptr::null_mut()) }).unwrap_or(0);
    if !REQUESTED.load(Relaxed) {
        REQUESTED_AT.store(now, Relaxed);
        REQUESTED.store(true, Relaxed);
    } else if now.saturating_sub(REQUESTED_AT.load(Relaxed)) >= PATIENCE {
        // SAFETY: `_exit` runs no clean-up, so it is safe at any point of the program.
        unsafe { libc::_exit(128 + signal) }
    }
}
