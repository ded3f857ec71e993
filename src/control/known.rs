//! A debug check, after CaDiCaL's: told an optimum, stop at the first deduction that excludes it.
//!
//! A wrong bound is often hidden by a lucky incumbent, and otherwise shows only at the end of the
//! solve. Here it panics in the line that made it. Any feasible point refutes a bound above its
//! value, so each subproblem in which the known point is feasible is checked too.

use super::{Halt, Search, Verdict};
use crate::number::{Integers, Rational};

/// A feasible point of one search's problem.
#[derive(Clone)]
pub(super) struct Known {
    value: Rational,
    /// Missing in a restatement whose variables have not been traced.
    x: Option<Integers>,
}

impl Known {
    /// The same point in a restatement whose values are less by `shift`.
    pub fn restated(&self, shift: &Rational) -> Box<Self> {
        Box::new(Self { value: &self.value - shift, x: None })
    }
}

impl Search<'_> {
    /// The point worth trying as a known one: this search's own, or else the caller's.
    pub(crate) fn known_point(&self) -> Option<&Integers> {
        let own = self.known.as_ref().and_then(|known| known.x.as_ref());
        own.or(self.control().monitor.hooks.known_optimum)
    }

    /// Runs `solve` under the check, where `point` is feasible with that value.
    #[track_caller]
    pub(crate) fn knowing(
        &mut self,
        point: Option<(Rational, Integers)>,
        solve: impl FnOnce(&mut Self) -> Result<Verdict, Halt>,
    ) -> Result<Verdict, Halt> {
        let outer = self.known.clone();
        if let Some((value, x)) = point {
            self.known = Some(Box::new(Known { value, x: Some(x) }));
        }
        let outcome = solve(self);
        if outcome == Ok(Verdict::Exhausted) {
            assert!(self.wanted_known().is_none(), "the proof excludes the known point");
        }
        self.known = outer;
        outcome
    }

    /// Panics if `rule`, which claims to keep every point below the cutoff, drops the known one.
    #[track_caller]
    pub(crate) fn assert_keeps(&self, rule: &str, keeps: impl FnOnce(&Integers) -> bool) {
        if let Some(x) = self.wanted_known().and_then(|known| known.x.as_ref()) {
            assert!(keeps(x), "{rule} excludes the known point");
        }
    }

    #[track_caller]
    pub(super) fn assert_admits(&self, bound: &Rational) {
        if let Some(Known { value, .. }) = self.wanted_known() {
            assert!(bound <= value, "the bound {bound} excludes the known point of value {value}");
        }
    }

    fn wanted_known(&self) -> Option<&Known> {
        self.known.as_deref().filter(|known| self.wants(&known.value) && self.control().is_exact())
    }
}

#[cfg(test)]
mod tests {
    use std::panic::catch_unwind;

    use super::*;
    use crate::Options;
    use crate::control::{Hooks, Monitor};
    use crate::number::rational;

    /// Whether the check stops these deductions, knowing the point (3) of value 5.
    fn stops(deduce: fn(&mut Search<'_>) -> Result<Verdict, Halt>) -> bool {
        let run = || {
            let options = Options::default();
            let monitor = Monitor::new(&options, Hooks::default());
            let point = Some((rational(5), vec![3].into()));
            drop(Search::new(monitor.control(), None).knowing(point, deduce));
        };
        catch_unwind(run).is_err()
    }

    fn bound(search: &mut Search<'_>, bound: i64) -> Result<Verdict, Halt> {
        search.raise_bound(rational(bound));
        Err(Halt::TimeLimit)
    }

    #[test]
    fn only_deductions_that_exclude_the_point_are_stopped() {
        assert!(!stops(|search| bound(search, 5)));
        assert!(stops(|search| bound(search, 6)));
        assert!(!stops(|search| search.restate(&rational(2), |inner| bound(inner, 3), |x| x)));
        assert!(stops(|search| search.restate(&rational(2), |inner| bound(inner, 4), |x| x)));
        assert!(!stops(|search| search.branch(&rational(0), |inner| bound(inner, 9), |x| x)));
        assert!(stops(|_| Ok(Verdict::Exhausted)));
        assert!(stops(|search| {
            search.assert_keeps("a fixing", |x| x.all_zero());
            Err(Halt::TimeLimit)
        }));
    }
}
