//! A sum of independent minimisations, solved apart.
//!
//! The whole has a point only once every part has one. So the parts take turns of growing length,
//! and after each round their points are joined and their bounds added. A hard part then neither
//! keeps the others from their points nor hides that one of them is infeasible.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError, RwLock, TryLockError};
use std::thread;
use std::time::Duration;

use super::{Control, Halt, Scope, Search, Verdict};
use crate::Options;
use crate::number::{Integers, Rational};

/// A first turn is about a millisecond beside its work for each entry, so that hundreds of hard
/// parts all have a point within a second.
const FIRST_TURN: u64 = 1 << 18;
const TURN_PER_ENTRY: u64 = 256;
/// A part starts afresh in each turn. This growth wastes a third of the work, on average over
/// lengths that are uniform in the logarithm; a greater one delays better points.
const GROWTH: u64 = 16;
/// With fewer entries in all, the first round ends before a thread has started.
const ENTRIES_FOR_THREADS: usize = 2000;
/// How often a caller that has run out of parts looks at its hooks.
const POLL: Duration = Duration::from_micros(200);

/// A problem that falls into parts.
pub(crate) trait Parts: Sync {
    /// The number of entries in each part.
    fn sizes(&self) -> Vec<usize>;

    /// Minimises one part.
    fn solve(&self, part: usize, search: &mut Search<'_>) -> Result<Verdict, Halt>;

    /// The point that these points of the parts make. Its value is the sum of theirs.
    fn join(&self, points: &[&Integers]) -> Integers;
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Open,
    /// Its bound is final. With none it is infeasible.
    Exhausted,
    Unbounded,
    OutOfMemory,
}

struct Part {
    index: usize,
    effort: u64,
    state: State,
    best: Option<(Rational, Integers)>,
    bound: Option<Rational>,
}

impl Part {
    fn has_point(&self) -> bool {
        self.best.is_some() || self.state == State::Unbounded
    }

    fn is_infeasible(&self) -> bool {
        self.state == State::Exhausted && self.bound.is_none()
    }

    /// `gap` is the cutoff of the whole less its bound, which no useful point of a part exceeds
    /// its own bound by.
    fn take_turn(
        &mut self,
        parts: &dyn Parts,
        gap: Option<&Rational>,
        control: Control<'_>,
    ) -> Result<(), Halt> {
        let useful = self.bound.as_ref().zip(gap).map(|(bound, gap)| bound + gap);
        let cutoff = self.best.iter().map(|(value, _)| value.clone()).chain(useful).min();
        let outcome = control.apart(control.options(), self.effort, |control| {
            let mut search = Search::new(control, cutoff);
            self.bound.iter().for_each(|bound| search.raise_bound(bound.clone()));
            let outcome = parts.solve(self.index, &mut search);
            let is_exhausted = outcome == Ok(Verdict::Exhausted);
            self.bound = if is_exhausted { search.cutoff() } else { search.bound() }.cloned();
            self.best = search.into_incumbent().or(self.best.take());
            outcome
        });
        match outcome {
            Ok(Verdict::Exhausted) => self.state = State::Exhausted,
            Ok(Verdict::Unbounded) => (self.state, self.bound) = (State::Unbounded, None),
            Err(Halt::MemoryLimit) => self.state = State::OutOfMemory,
            Err(Halt::OutOfEffort) => self.effort = self.effort.saturating_mul(GROWTH),
            Err(halt) => return Err(halt),
        }
        Ok(())
    }
}

impl Search<'_> {
    /// Minimises the sum of `parts`.
    pub(crate) fn solve_apart(&mut self, parts: &dyn Parts) -> Result<Verdict, Halt> {
        let (control, sizes) = (self.control(), parts.sizes());
        control.log(|| format!("{} independent parts", sizes.len()));
        let part = |(index, &size): (usize, &usize)| {
            let effort = FIRST_TURN + TURN_PER_ENTRY * size as u64;
            Part { index, effort, state: State::Open, best: None, bound: None }
        };
        let mut all: Vec<Part> = sizes.iter().enumerate().map(part).collect();
        let mut threads = control.options().threads;
        let mut is_brief = sizes.iter().sum::<usize>() < ENTRIES_FOR_THREADS;
        let mut gap = None;
        loop {
            // Beside an unbounded part, all that matters of the others is whether they have a point.
            let is_unbounded = all.iter().any(|part| part.state == State::Unbounded);
            let matters = |part: &Part| !(is_unbounded && part.has_point());
            if !all.iter().any(matters) {
                return Ok(Verdict::Unbounded);
            }
            let is_due = |part: &&mut Part| part.state == State::Open && matters(part);
            let due: Vec<&mut Part> = all.iter_mut().filter(is_due).collect();
            if due.is_empty() {
                return Err(Halt::MemoryLimit);
            }
            let used = if std::mem::take(&mut is_brief) { 1 } else { threads.min(due.len()) };
            let outcome = run_round(parts, due, gap.as_ref(), used, control);

            if all.iter().any(Part::is_infeasible) {
                return Ok(Verdict::Exhausted);
            }
            let best: Option<Vec<_>> = all.iter().map(|part| part.best.as_ref()).collect();
            if let Some(best) = best {
                let points: Vec<&Integers> = best.iter().map(|(_, x)| x).collect();
                self.offer(best.iter().map(|(value, _)| value).sum(), parts.join(&points));
            }
            let bound: Option<Rational> = all.iter().map(|part| part.bound.as_ref()).sum();
            gap = self.cutoff().zip(bound.as_ref()).map(|(cutoff, bound)| cutoff - bound);
            bound.into_iter().for_each(|bound| self.raise_bound(bound));
            if self.is_closed() {
                return Ok(Verdict::Exhausted);
            }
            outcome.and_then(|()| control.check())?;

            // A part that shared the memory with others gets another try alone.
            for part in all.iter_mut().filter(|part| used > 1 && part.state == State::OutOfMemory) {
                (part.state, threads) = (State::Open, 1);
            }
            // A gap is judged by the figures of the whole, which a part may show only between turns.
            let mut unsolved = all.iter().filter(|part| part.state != State::Exhausted);
            if let (Some(last), None) = (unsolved.next(), unsolved.next())
                && last.state == State::Open
                && !control.options().has_gap()
            {
                return self.solve_last(parts, &all, last.index);
            }
        }
    }

    /// With every other part at its optimum, the last one restates the whole.
    fn solve_last(
        &mut self,
        parts: &dyn Parts,
        all: &[Part],
        last: usize,
    ) -> Result<Verdict, Halt> {
        let others = all.iter().filter(|part| part.index != last);
        let others = || others.clone().filter_map(|part| part.best.as_ref());
        let join = |x: Integers| {
            let mut points: Vec<&Integers> = others().map(|(_, x)| x).collect();
            points.insert(last, &x);
            parts.join(&points)
        };
        let shift = others().map(|(value, _)| value).sum();
        self.restate(&shift, |search| parts.solve(last, search), join)
    }
}

/// Gives each part a turn, unless one turns out infeasible.
fn run_round(
    parts: &dyn Parts,
    due: Vec<&mut Part>,
    gap: Option<&Rational>,
    threads: usize,
    control: Control<'_>,
) -> Result<(), Halt> {
    let (due, is_over, at_work) =
        (Mutex::new(due.into_iter()), AtomicBool::new(false), RwLock::new(()));
    let next = || due.lock().unwrap_or_else(PoisonError::into_inner).next();
    control.in_parallel(threads, || {
        let working = at_work.read();
        while !is_over.load(Relaxed)
            && let Some(part) = next()
        {
            part.take_turn(parts, gap, control.without_log())?;
            is_over.fetch_or(part.is_infeasible(), Relaxed);
            control.check()?;
        }
        drop(working);
        // The progress callback runs on the calling thread alone, and may ask to stop.
        while control.monitor.hooks.progress.is_some()
            && control.monitor.on_calling_thread()
            && matches!(at_work.try_write(), Err(TryLockError::WouldBlock))
        {
            control.check()?;
            thread::sleep(POLL);
        }
        Ok(())
    })
}

impl Control<'_> {
    /// Runs `solve` under these `options` for at most `effort`, unseen by the progress callback.
    /// It counts its work alone, so that other threads do not use up its turns.
    pub(crate) fn apart<T>(
        self,
        options: &Options,
        effort: u64,
        solve: impl FnOnce(Control<'_>) -> T,
    ) -> T {
        let scope = Scope { options, work: AtomicU64::new(0) };
        let work_limit = effort.min(self.effort_left());
        let outcome = solve(Control { scope: Some(&scope), work_limit, ..self });
        self.meter().fetch_add(scope.work.into_inner(), Relaxed);
        outcome
    }
}
