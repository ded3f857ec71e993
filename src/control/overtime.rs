//! The time between the end of a search and the end of its solve.
//!
//! A stopped solve still has to find a point if it has none, and to check it. In most models that
//! fits in a moment past the limit. In a large one, the search stops early to leave the time.

use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use super::{Control, Halt, Hooks, Monitor};
use crate::Options;

/// How long the last steps may run past a limit. The rest of the promised 0.1 s is for noticing
/// the limit and for freeing memory.
const GRACE: Duration = Duration::from_millis(40);
/// Finding an easy point and checking it takes about this many times as long as the check alone.
const FINDING: u64 = 4;

impl Monitor<'_> {
    /// Whether the search must stop for the time limit.
    pub(super) fn is_late(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() + self.lead() >= deadline)
    }

    /// How long before the time limit the search stops. It keeps at least half of its time.
    fn lead(&self) -> Duration {
        let most = self.options.time_limit.map_or(Duration::MAX, |limit| limit / 2);
        let times = if self.incumbents.load(Relaxed) == 0 { FINDING } else { 1 };
        let closing = Duration::from_nanos(self.closing_nanos.load(Relaxed).saturating_mul(times));
        closing.saturating_sub(GRACE).min(most)
    }
}

impl Control<'_> {
    /// Leaves this many nanoseconds for the steps that follow the search.
    pub(crate) fn set_aside(self, nanos: usize) {
        if !self.monitor.is_overtime {
            self.monitor.closing_nanos.fetch_max(nanos as u64, Relaxed);
        }
    }

    /// Runs `step` in the time that is left and a moment more, even if the solve has stopped.
    pub(crate) fn in_overtime<T>(self, step: impl FnOnce(Control<'_>) -> T) -> T {
        let Monitor { options, hooks, deadline, .. } = self.monitor;
        let is_interrupted = self.check() == Err(Halt::Interrupted);
        // The time that the search took to free its memory counts against the moment.
        let end = deadline.and_then(|deadline| deadline.checked_add(GRACE));
        let left = end.map(|end| end.saturating_duration_since(Instant::now()).max(GRACE / 2));
        let time_limit = if is_interrupted { Some(GRACE) } else { left };
        let options = Options { time_limit, ..(*options).clone() };
        let cancel = hooks.cancel.filter(|_| !is_interrupted);
        let mut overtime = Monitor::new(&options, Hooks { cancel, ..Hooks::default() });
        // Nothing follows these steps, so no time is set aside within them.
        overtime.is_overtime = true;
        let outcome = step(overtime.control());
        if !overtime.control().is_exact() {
            self.mark_inexact();
        }
        outcome
    }
}
