//! The incumbent and bound of one minimisation.
//!
//! An engine writes what it learns into a [`Search`] as it goes, so `?` can leave it at any
//! moment and lose nothing.

use std::sync::atomic::Ordering::Relaxed;

use super::known::Known;
use super::{Control, Halt};
use crate::number::{Integers, Rational, to_double};

/// What an engine proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// No point lies below the search's cutoff. So the incumbent is optimal, and with neither
    /// incumbent nor cutoff the problem is infeasible.
    Exhausted,
    /// Integer points exist with objectives below every number.
    Unbounded,
}

/// How this search's figures read in the user's model.
#[derive(Clone, Copy)]
struct Display {
    sign: f64,
    shift: f64,
    /// False inside a branch, whose bound says nothing about the whole.
    shows_bound: bool,
}

/// Takes a point of a list with its value, and returns the cutoff for those that follow.
type Collector<'a> = dyn Fn(Rational, Integers) -> Option<Rational> + Sync + 'a;

/// The record of one minimisation.
pub struct Search<'a> {
    control: Control<'a>,
    cutoff: Option<Rational>,
    incumbent: Option<Integers>,
    bound: Option<Rational>,
    display: Option<Display>,
    pub(super) known: Option<Box<Known>>,
    collector: Option<&'a Collector<'a>>,
}

impl<'a> Search<'a> {
    /// A search for points strictly below `cutoff`, unseen by the progress callback.
    pub fn new(control: Control<'a>, cutoff: Option<Rational>) -> Self {
        Self {
            control,
            cutoff,
            incumbent: None,
            bound: None,
            display: None,
            collector: None,
            known: None,
        }
    }

    /// A search that hands its points to `collector` and keeps no incumbent. It is for an engine
    /// that offers every point below the cutoff, dominated or not.
    pub(crate) fn collecting(
        control: Control<'a>,
        cutoff: Option<Rational>,
        collector: &'a Collector<'a>,
    ) -> Self {
        Self { collector: Some(collector), ..Self::new(control, cutoff) }
    }

    /// Shows each value v to the progress callback as `sign · v + shift`.
    #[must_use]
    pub fn shown(mut self, sign: f64, shift: f64) -> Self {
        let watched = self.control.monitor.hooks.progress.is_some() && self.control.scope.is_none();
        self.display = watched.then_some(Display { sign, shift, shows_bound: true });
        self
    }

    /// The limits that this search runs under.
    pub fn control(&self) -> Control<'a> {
        self.control
    }

    /// Only points strictly below this matter: the incumbent's value, or else the first cutoff.
    pub fn cutoff(&self) -> Option<&Rational> {
        self.cutoff.as_ref()
    }

    /// Whether a point of this value would become the incumbent.
    pub fn wants(&self, value: &Rational) -> bool {
        self.cutoff.as_ref().is_none_or(|cutoff| value < cutoff)
    }

    /// The best point offered, and its value.
    pub fn incumbent(&self) -> Option<(&Rational, &Integers)> {
        self.cutoff.as_ref().zip(self.incumbent.as_ref())
    }

    /// The best point offered and its value, at the end of the search.
    pub fn into_incumbent(self) -> Option<(Rational, Integers)> {
        self.cutoff.zip(self.incumbent)
    }

    /// No point lies below this.
    pub fn bound(&self) -> Option<&Rational> {
        self.bound.as_ref()
    }

    /// Whether the bound has met the cutoff.
    pub fn is_closed(&self) -> bool {
        self.bound.as_ref().is_some_and(|bound| !self.wants(bound))
    }

    /// Takes the feasible point `x` as the incumbent if `value` beats the cutoff.
    pub fn offer(&mut self, value: Rational, x: Integers) {
        if !self.wants(&value) {
            return;
        }
        if let Some(collector) = self.collector {
            self.cutoff = collector(value, x);
            return;
        }
        if let Some(Display { sign, shift, .. }) = self.display {
            let shown = Some(sign * to_double(&value) + shift);
            self.control
                .monitor
                .report(|progress| std::mem::replace(&mut progress.incumbent, shown) != shown);
        }
        self.control.monitor.incumbents.fetch_add(1, Relaxed);
        self.cutoff = Some(value);
        self.incumbent = Some(x);
    }

    /// Records the proof that no point lies below both `bound` and the cutoff.
    #[track_caller]
    pub fn raise_bound(&mut self, bound: Rational) {
        self.assert_admits(&bound);
        let bound = match &self.cutoff {
            Some(cutoff) if *cutoff < bound => cutoff.clone(),
            _ => bound,
        };
        if self.bound.as_ref().is_some_and(|known| *known >= bound) {
            return;
        }
        if let Some(Display { sign, shift, shows_bound: true }) = self.display {
            self.control.monitor.report(|progress| {
                progress.bound = Some(sign * to_double(&bound) + shift);
                self.control.options().has_gap()
            });
        }
        self.bound = Some(bound);
    }

    /// Runs `solve` on a part of this problem. A point `x` of value `v` there is the point
    /// `lift(x)` of value `v + shift` here. The part's incumbent is kept even on a halt.
    pub fn branch<T>(
        &mut self,
        shift: &Rational,
        solve: impl FnOnce(&mut Search<'a>) -> T,
        lift: impl FnOnce(Integers) -> Integers,
    ) -> T {
        self.nest(shift, false, solve, lift)
    }

    /// As [`Search::branch`], for a restatement of the whole problem: its bound is kept too.
    pub fn restate<T>(
        &mut self,
        shift: &Rational,
        solve: impl FnOnce(&mut Search<'a>) -> T,
        lift: impl FnOnce(Integers) -> Integers,
    ) -> T {
        self.nest(shift, true, solve, lift)
    }

    fn nest<T>(
        &mut self,
        shift: &Rational,
        is_whole: bool,
        solve: impl FnOnce(&mut Search<'a>) -> T,
        lift: impl FnOnce(Integers) -> Integers,
    ) -> T {
        let mut inner =
            Search::new(self.control, self.cutoff.as_ref().map(|cutoff| cutoff - shift));
        inner.bound = self.bound.as_ref().map(|bound| bound - shift);
        inner.known = self.known.as_ref().filter(|_| is_whole).map(|known| known.restated(shift));
        inner.display = self.display.map(|outer| Display {
            shift: outer.shift + outer.sign * to_double(shift),
            shows_bound: outer.shows_bound && is_whole,
            ..outer
        });
        let outcome = solve(&mut inner);
        let bound = inner.bound.take().filter(|_| is_whole);
        if let Some((value, x)) = inner.into_incumbent() {
            self.offer(value + shift, lift(x));
        }
        if let Some(bound) = bound {
            self.raise_bound(bound + shift);
        }
        outcome
    }

    /// Runs `attempt` for at most `effort` units of work. `None` means that it needed more.
    pub fn with_effort<T>(
        &mut self,
        effort: u64,
        attempt: impl FnOnce(&mut Self) -> Result<T, Halt>,
    ) -> Result<Option<T>, Halt> {
        let outer = self.control;
        self.control.work_limit = outer.work_limit.min(outer.work().saturating_add(effort));
        let is_own_limit = self.control.work_limit < outer.work_limit;
        let outcome = attempt(self);
        self.control = outer;
        match outcome {
            Err(Halt::OutOfEffort) if is_own_limit => Ok(None),
            other => other.map(Some),
        }
    }
}
