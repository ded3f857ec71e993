//! Limits, cancellation and progress: what every long loop answers to.

mod donation;
mod known;
mod memory;
mod overtime;
#[allow(unsafe_code)]
mod parallel;
mod parts;
mod point;
mod search;
mod system;
mod turns;
#[allow(unsafe_code)]
mod workspace;

use std::mem::MaybeUninit;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

pub(crate) use memory::Lease;
#[doc(hidden)]
pub use memory::{Buffer, Reservation};
pub(crate) use parts::Parts;
pub use point::Point;
#[doc(hidden)]
pub use search::{Search, Verdict};
pub(crate) use turns::{Contender, Scheduler, Turn};
pub use workspace::Workspace;

use crate::number::Integers;
use crate::{Error, Options};

/// Work between two looks at the clock: some tens of microseconds.
const WORK_PER_POLL: u64 = 1 << 14;
pub(crate) const PROGRESS_PERIOD: Duration = Duration::from_millis(100);
const PAGE: usize = 4 << 10;
const HUGE_PAGE: usize = 2 << 20;

/// Why a search ended before its proof.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Halt {
    /// The time limit passed.
    TimeLimit,
    /// The memory limit was reached, or an allocation failed.
    MemoryLimit,
    /// The caller asked to stop.
    Interrupted,
    /// The effort given to one attempt is spent. It never reaches a user.
    OutOfEffort,
    /// Something failed.
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// The state of a running solve, in the model's own sense and rounded to doubles.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// Time since the solve began.
    pub seconds: f64,
    /// The objective of the best point so far.
    pub incumbent: Option<f64>,
    /// No point is better than this.
    pub bound: Option<f64>,
    /// Work done, counted in updates of one search state.
    pub states: u64,
}

impl Progress {
    /// The distance from incumbent to bound, relative to the larger of their sizes and 1.
    pub fn gap(&self) -> Option<f64> {
        let (incumbent, bound) = (self.incumbent?, self.bound?);
        Some((incumbent - bound).abs() / incumbent.abs().max(bound.abs()).max(1.0))
    }
}

/// The caller's ways to watch and stop a solve. Callbacks run on the calling thread only.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct Hooks<'a> {
    /// Set this from any thread to stop with [`Status::Interrupted`](crate::Status).
    pub cancel: Option<&'a AtomicBool>,
    /// Receives one line for each notable step.
    pub log: Option<&'a (dyn Fn(&str) + Sync)>,
    /// Called on each new incumbent and about ten times a second. Return `false` to stop.
    pub progress: Option<&'a (dyn Fn(&Progress) -> bool + Sync)>,
    /// Memory to reuse from earlier solves, and to leave for later ones.
    pub workspace: Option<&'a Workspace>,
    pub(crate) known_optimum: Option<&'a Integers>,
    /// Receives each point of the list that the options ask for, best first, once its place is
    /// proved or a limit has passed. Return `false` to end the list there.
    pub solution: Option<&'a (dyn Fn(&Point) -> bool + Sync)>,
}

impl<'a> Hooks<'a> {
    /// The same hooks with this [`Hooks::cancel`].
    #[must_use]
    pub fn with_cancel(self, cancel: &'a AtomicBool) -> Self {
        Self { cancel: Some(cancel), ..self }
    }

    /// The same hooks with this [`Hooks::log`].
    #[must_use]
    pub fn with_log(self, log: &'a (dyn Fn(&str) + Sync)) -> Self {
        Self { log: Some(log), ..self }
    }

    /// The same hooks with this [`Hooks::progress`].
    #[must_use]
    pub fn with_progress(self, progress: &'a (dyn Fn(&Progress) -> bool + Sync)) -> Self {
        Self { progress: Some(progress), ..self }
    }

    /// The same hooks with this [`Hooks::solution`].
    #[must_use]
    pub fn with_solution(self, solution: &'a (dyn Fn(&Point) -> bool + Sync)) -> Self {
        Self { solution: Some(solution), ..self }
    }

    /// The same hooks with this [`Hooks::workspace`].
    #[must_use]
    pub fn with_workspace(self, workspace: &'a Workspace) -> Self {
        Self { workspace: Some(workspace), ..self }
    }

    /// For tests: the solve panics at the first deduction that excludes `x`.
    #[doc(hidden)]
    #[must_use]
    pub fn with_known_optimum(self, x: &'a Integers) -> Self {
        Self { known_optimum: Some(x), ..self }
    }
}

/// The clock, memory account and hooks of one solve, shared by its threads.
pub struct Monitor<'a> {
    options: &'a Options,
    hooks: Hooks<'a>,
    caller: usize,
    started: Instant,
    deadline: Option<Instant>,
    /// How long the steps after the search are expected to take.
    closing_nanos: AtomicU64,
    is_overtime: bool,
    work: AtomicU64,
    /// The points that any search has taken as its incumbent.
    incumbents: AtomicU64,
    memory: memory::Account<'a>,
    pool: parallel::Pool,
    stop_requested: AtomicBool,
    inexact: AtomicBool,
    /// The figures last shown or about to be.
    progress: Mutex<Progress>,
}

impl<'a> Monitor<'a> {
    /// Starts the clock.
    pub fn new(options: &'a Options, hooks: Hooks<'a>) -> Self {
        let started = Instant::now();
        Self {
            options,
            hooks,
            caller: thread_mark(),
            started,
            deadline: options.time_limit.and_then(|limit| started.checked_add(limit)),
            closing_nanos: AtomicU64::new(0),
            is_overtime: false,
            work: AtomicU64::new(0),
            incumbents: AtomicU64::new(0),
            memory: memory::Account::new(options.memory_limit, hooks.workspace),
            pool: parallel::Pool::default(),
            stop_requested: AtomicBool::new(false),
            inexact: AtomicBool::new(false),
            progress: Mutex::default(),
        }
    }

    /// The handle that loops carry.
    pub fn control(&self) -> Control<'_> {
        Control { monitor: self, scope: None, work_limit: u64::MAX, is_quiet: false }
    }

    fn on_calling_thread(&self) -> bool {
        thread_mark() == self.caller
    }

    /// Lets `change` update the figures, and shows them if it asks to or they are due.
    fn report(&self, change: impl FnOnce(&mut Progress) -> bool) {
        let Some(callback) = self.hooks.progress else { return };
        let Ok(mut progress) = self.progress.lock() else { return };
        let seconds = self.started.elapsed().as_secs_f64();
        let due =
            change(&mut progress) || seconds >= progress.seconds + PROGRESS_PERIOD.as_secs_f64();
        if due && self.on_calling_thread() {
            progress.seconds = seconds;
            progress.states = self.work.load(Relaxed);
            let shown = *progress;
            drop(progress);
            if !callback(&shown) {
                self.stop_requested.store(true, Relaxed);
            }
        }
    }
}

/// A number that no other running thread has. `thread::current` would allocate on a C host's main
/// thread, and leak checkers report that block.
fn thread_mark() -> usize {
    thread_local!(static MARK: u8 = const { 0 });
    MARK.with(|mark| std::ptr::from_ref(mark).addr())
}

/// What one independent part has to itself.
struct Scope<'a> {
    options: &'a Options,
    work: AtomicU64,
}

/// A copyable handle on a [`Monitor`], which may be sent to worker threads.
#[derive(Clone, Copy)]
pub struct Control<'a> {
    monitor: &'a Monitor<'a>,
    scope: Option<&'a Scope<'a>>,
    work_limit: u64,
    is_quiet: bool,
}

impl<'a> Control<'a> {
    /// The options of this solve.
    pub fn options(self) -> &'a Options {
        self.scope.map_or(self.monitor.options, |scope| scope.options)
    }

    #[inline]
    fn meter(self) -> &'a AtomicU64 {
        self.scope.map_or(&self.monitor.work, |scope| &scope.work)
    }

    /// Counts `work`, in units of about one state update (a few nanoseconds), and looks at the
    /// limits now and then. It costs an atomic addition, so the tightest loops call it in batches.
    #[inline]
    pub fn spend(self, work: u64) -> Result<(), Halt> {
        let before = self.meter().fetch_add(work, Relaxed);
        if (before % WORK_PER_POLL).saturating_add(work) >= WORK_PER_POLL {
            self.check()
        } else {
            Ok(())
        }
    }

    /// For turn `index` of a long loop: spends `work` for each turn, a thousand turns at a time.
    #[inline]
    pub fn pace(self, index: usize, work: usize) -> Result<(), Halt> {
        if index % 1024 == 1023 { self.spend(1024 * work.max(1) as u64) } else { Ok(()) }
    }

    /// Looks at the limits now. Call it around steps of unknown length, such as callbacks.
    pub fn check(self) -> Result<(), Halt> {
        let monitor = self.monitor;
        monitor.report(|_| false);
        if monitor.stop_requested.load(Relaxed)
            || monitor.hooks.cancel.is_some_and(|flag| flag.load(Relaxed))
        {
            Err(Halt::Interrupted)
        } else if monitor.is_late() {
            Err(Halt::TimeLimit)
        } else if self.work() > self.work_limit {
            Err(Halt::OutOfEffort)
        } else {
            Ok(())
        }
    }

    /// Runs `work` on up to `threads` threads, this one included, and returns the first halt.
    /// They must share out their tasks as they go, since any other thread may stay away.
    pub(crate) fn in_parallel(
        self,
        threads: usize,
        work: impl Fn() -> Result<(), Halt> + Sync,
    ) -> Result<(), Halt> {
        self.monitor.pool.run(threads, work)
    }

    /// Does `work` on each task, on up to `threads` threads, and returns the first halt.
    pub(crate) fn share_out<T>(
        self,
        threads: usize,
        tasks: impl Iterator<Item = T> + Send,
        work: impl Fn(T) -> Result<(), Halt> + Sync,
    ) -> Result<(), Halt> {
        let tasks = Mutex::new(tasks);
        let next = || tasks.lock().unwrap_or_else(PoisonError::into_inner).next();
        self.in_parallel(threads, || std::iter::from_fn(next).try_for_each(&work))
    }

    /// Has `threads` threads bring in the pages that `count` more items will fill. For a large
    /// table, the system's work on fresh pages rivals that of writing them.
    pub(crate) fn fault_in<T: Send>(
        self,
        threads: usize,
        items: &mut Vec<T>,
        count: usize,
    ) -> Result<(), Halt> {
        let items_in = |bytes: usize| (bytes / size_of::<T>().max(1)).max(1);
        if threads == 1 || count < 2 * items_in(HUGE_PAGE) {
            return Ok(());
        }
        let stretches = items.spare_capacity_mut()[..count].chunks_mut(items_in(2 * HUGE_PAGE));
        self.share_out(threads, stretches, |stretch| {
            stretch.iter_mut().step_by(items_in(PAGE)).for_each(|x| *x = MaybeUninit::zeroed());
            self.check()
        })
    }

    /// The work counted so far.
    pub fn work(self) -> u64 {
        self.meter().load(Relaxed)
    }

    /// A count that rises whenever a search of this solve finds a better point.
    pub(crate) fn incumbents(self) -> u64 {
        self.monitor.incumbents.load(Relaxed)
    }

    /// The work that may still be done before [`Halt::OutOfEffort`].
    pub fn effort_left(self) -> u64 {
        self.work_limit.saturating_sub(self.work())
    }

    /// Time since the solve began.
    pub fn seconds(self) -> f64 {
        self.monitor.started.elapsed().as_secs_f64()
    }

    /// Sends a line to the log. `line` runs only where there is one.
    pub fn log(self, line: impl FnOnce() -> String) {
        if let Some(log) =
            self.monitor.hooks.log.filter(|_| !self.is_quiet && self.monitor.on_calling_thread())
        {
            log(&line());
        }
    }

    /// The same limits with no log, for a subproblem that is solved many times.
    #[must_use]
    pub fn without_log(self) -> Self {
        Self { is_quiet: true, ..self }
    }

    /// Records that the result leans on a floating-point tolerance.
    pub fn mark_inexact(self) {
        self.monitor.inexact.store(true, Relaxed);
    }

    /// Whether nothing has called [`Control::mark_inexact`].
    pub fn is_exact(self) -> bool {
        !self.monitor.inexact.load(Relaxed)
    }

    /// Books `bytes` against the memory limit until the reservation is dropped.
    pub fn reserve(self, bytes: usize) -> Result<Reservation<'a>, Halt> {
        self.monitor.memory.reserve(bytes)
    }

    /// Makes `lease` a booking of `bytes` against this solve's memory limit.
    pub(crate) fn renew(self, lease: &mut Lease, bytes: usize) -> Result<(), Halt> {
        self.monitor.memory.renew(lease, bytes)
    }

    /// Books `bytes` more under `lease`.
    pub(crate) fn extend(self, lease: &mut Lease, bytes: usize) -> Result<(), Halt> {
        self.renew(lease, lease.bytes().saturating_add(bytes))
    }

    /// The bytes that can still be booked.
    pub fn memory_left(self) -> usize {
        self.monitor.memory.left()
    }

    /// An empty vector that books its memory and whose growth can fail.
    pub fn buffer<T>(self) -> Buffer<'a, T> {
        Buffer::new(&self.monitor.memory)
    }

    /// A buffer of `len` copies of `value`. A long one is filled in parts, so that limits hold.
    pub fn filled<T: Clone + Send>(self, len: usize, value: T) -> Result<Buffer<'a, T>, Halt> {
        self.filled_by(1, len, value)
    }

    /// As [`Control::filled`], with `threads` threads to bring in the pages.
    pub(crate) fn filled_by<T: Clone + Send>(
        self,
        threads: usize,
        len: usize,
        value: T,
    ) -> Result<Buffer<'a, T>, Halt> {
        let mut buffer = self.buffer();
        let items = buffer.room_for(len)?;
        self.fault_in(threads, items, len)?;
        while items.len() < len {
            let part = (len - items.len()).min(1 << 20);
            items.resize(items.len() + part, value.clone());
            self.spend((part * size_of::<T>() / 16) as u64)?;
        }
        Ok(buffer)
    }
}
