//! The option `gap`: a solve that stops once its point is near enough to its bound.
//!
//! The rule watches the progress figures, which are those of the whole model with its constant,
//! whatever part or subproblem an engine is in. They are doubles, so they only ask for the stop.
//! The status comes from the exact objective and bound of the result.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use num_traits::{Signed, Zero};

use crate::control::{Hooks, PROGRESS_PERIOD, Progress};
use crate::number::{Rational, to_double};
use crate::options::Options;
use crate::solution::{Solution, Status};

/// Runs `solve`, and stops it once `|objective − bound| ≤ gap · |objective|`.
pub(crate) fn solve(
    options: &Options,
    hooks: Hooks<'_>,
    solve: &dyn Fn(&Options, Hooks<'_>) -> Solution,
) -> Solution {
    if !options.has_gap() {
        return solve(options, hooks);
    }
    let (ratio, has_asked) = (to_double(&options.gap), AtomicBool::new(false));
    let shown = Mutex::new(Progress::default());
    let watch = |now: &Progress| {
        // Under a gap every new bound is reported, which is more than the caller signed up for.
        let is_due = shown.lock().is_ok_and(|mut shown| {
            let is_due = now.incumbent != shown.incumbent
                || now.seconds >= shown.seconds + PROGRESS_PERIOD.as_secs_f64();
            *shown = if is_due { *now } else { *shown };
            is_due
        });
        if is_due && hooks.progress.is_some_and(|progress| !progress(now)) {
            return false;
        }
        let figures = now.incumbent.zip(now.bound);
        let is_near = figures.is_some_and(|(at, bound)| (at - bound).abs() <= ratio * at.abs());
        !(has_asked.fetch_or(is_near, Relaxed) || is_near)
    };
    let stopped = judged(solve(options, hooks.with_progress(&watch)), &options.gap);
    if stopped.status != Status::Interrupted || !has_asked.into_inner() {
        return stopped;
    }

    // Rounding asked too soon. The rest of the time goes to points that beat this one.
    let spent = Duration::from_secs_f64(stopped.seconds);
    let options = Options {
        time_limit: options.time_limit.map(|limit| limit.saturating_sub(spent)),
        cutoff: stopped.objective.clone().or_else(|| options.cutoff.clone()),
        gap: Rational::zero(),
        ..options.clone()
    };
    let mut resumed = solve(&options, hooks);
    if resumed.x.is_none() && stopped.x.is_some() && resumed.status != Status::Unbounded {
        (resumed.x, resumed.y, resumed.objective) = (stopped.x, stopped.y, stopped.objective);
        if resumed.status == Status::Cutoff {
            resumed.status = Status::Optimal;
        }
    }
    resumed.seconds += stopped.seconds;
    resumed.states += stopped.states;
    resumed
}

/// `solution`, with the status that its figures earn if it was stopped.
fn judged(mut solution: Solution, gap: &Rational) -> Solution {
    if let (Some(objective), Some(bound), None) =
        (&solution.objective, &solution.bound, &solution.error)
        && !solution.status.is_proved()
        && (objective - bound).abs() <= gap * objective.abs()
    {
        solution.status = if objective == bound { Status::Optimal } else { Status::GapLimit };
    }
    solution
}
