//! What standard error shows during a solve. A short one shows nothing, and pays for nothing.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, Once};
use std::time::Instant;

use lowdim::formats::Problem;
use lowdim::{Fit, Hooks, Options, Progress, Status};

use crate::terminal;

/// A solve is long from this many seconds on.
const LONG: f64 = 0.5;
/// The least number of seconds between two drawings of the progress line.
const REDRAW: f64 = 0.09;
/// An analysis beside a running solve may take the memory limit divided by this.
const MEMORY_SHARE: usize = 8;

pub struct Watch<'a> {
    problem: &'a Problem,
    options: &'a Options,
    started: Instant,
    cancel: &'a AtomicBool,
    became_long: Once,
    fit_checked: AtomicBool,
    next_drawing: Mutex<f64>,
    /// The width of the progress line on the screen.
    drawn: AtomicUsize,
}

impl<'a> Watch<'a> {
    pub fn new(problem: &'a Problem, options: &'a Options, cancel: &'a AtomicBool) -> Self {
        Self {
            problem,
            options,
            started: Instant::now(),
            cancel,
            became_long: Once::new(),
            fit_checked: AtomicBool::new(false),
            next_drawing: Mutex::new(LONG),
            drawn: AtomicUsize::new(0),
        }
    }

    pub fn log(&self, line: &str) {
        self.draw("");
        terminal::tell(&format!("{:9.4} s  ", self.started.elapsed().as_secs_f64()), line);
    }

    /// Never asks the search to stop.
    pub fn progress(&self, now: &Progress) -> bool {
        if let Some(mut next) = self.next_drawing.lock().ok().filter(|next| now.seconds >= **next) {
            *next = now.seconds + REDRAW;
            self.became_long.call_once(|| self.check_fit(self.options.memory_limit / MEMORY_SHARE));
            if io::stderr().is_terminal() {
                self.draw(&describe(now));
            }
        }
        true
    }

    pub fn finish(&self, status: Status) {
        self.draw("");
        if matches!(status, Status::TimeLimit | Status::MemoryLimit)
            && !self.fit_checked.load(Relaxed)
        {
            self.check_fit(self.options.memory_limit);
        }
    }

    /// Warns of a poor fit, if that can be found in the time that the solve has left.
    fn check_fit(&self, memory_limit: usize) {
        let mut options = self.options.clone();
        options.memory_limit = memory_limit;
        options.time_limit =
            options.time_limit.map(|limit| limit.saturating_sub(self.started.elapsed()));
        let hooks = Hooks::default().with_cancel(self.cancel);
        // An error here is for want of memory, or is the solve's too, which reports it.
        let Ok(analysis) = self.problem.analyze_with(&options, hooks) else { return };
        self.fit_checked.store(true, Relaxed);
        if analysis.fit == Fit::Poor {
            terminal::warn(&format!("lowdim suits this model badly: {}", analysis.reason));
        }
    }

    /// Writes `line` over the last one, and leaves the cursor at its start.
    fn draw(&self, line: &str) {
        let width = self.drawn.swap(line.len(), Relaxed).max(line.len());
        if width > 0 {
            terminal::show(&format!("\r{line:width$}\r"));
        }
    }
}

/// One line of under 80 columns.
fn describe(now: &Progress) -> String {
    let figure = |value: Option<f64>| match value {
        None => "-".into(),
        Some(value) if value.abs() >= 1e10 => format!("{value:.5e}"),
        Some(value) => {
            let digits: String = format!("{value:.6}").chars().take(12).collect();
            digits.trim_end_matches('0').trim_end_matches('.').into()
        }
    };
    format!(
        "{:.1} s  best {}  bound {}  gap {}  {:.1e} states",
        now.seconds,
        figure(now.incumbent),
        figure(now.bound),
        now.gap().map_or("-".into(), percent),
        now.states as f64
    )
}

/// A share as a percentage, which is 0 only if the share is.
pub fn percent(share: f64) -> String {
    match 100.0 * share {
        small if 0.0 < small && small < 0.01 => format!("{small:.0e}%"),
        other => format!("{other:.2}%"),
    }
}
