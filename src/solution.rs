//! What a solve returns.

use crate::Error;
use crate::control::{Halt, Point, Search, Verdict};
use crate::number::{Integers, Rational};

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Proved: no point is better than the one returned.
    Optimal,
    /// Proved: there is no point.
    Infeasible,
    /// Proved: there are points better than any number.
    Unbounded,
    /// Proved: no point is better than the cutoff.
    Cutoff,
    /// Stopped by the time limit.
    TimeLimit,
    /// Stopped by the memory limit or a failed allocation.
    MemoryLimit,
    /// Stopped by the caller.
    Interrupted,
    /// A hidden solve searched the radius that it was given and found no proof.
    RadiusLimit,
    /// Stopped by the error in [`Solution::error`].
    Failed,
    /// Stopped with a point that is within the option `gap` of the bound.
    GapLimit,
}

impl Status {
    /// The name in result files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Infeasible => "infeasible",
            Self::Unbounded => "unbounded",
            Self::Cutoff => "cutoff",
            Self::TimeLimit => "time_limit",
            Self::MemoryLimit => "memory_limit",
            Self::Interrupted => "interrupted",
            Self::RadiusLimit => "radius_limit",
            Self::Failed => "failed",
            Self::GapLimit => "gap_limit",
        }
    }

    /// Whether this is a proof and not an early stop.
    pub fn is_proved(self) -> bool {
        matches!(self, Self::Optimal | Self::Infeasible | Self::Unbounded | Self::Cutoff)
    }
}

/// The result of a solve, in the model's own sense.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// How it ended.
    pub status: Status,
    /// The best point found.
    pub x: Option<Integers>,
    /// The continuous variables at `x`. Empty where the model has none.
    pub y: Vec<Rational>,
    /// The objective at `x`.
    pub objective: Option<Rational>,
    /// No point is better than this.
    pub bound: Option<Rational>,
    /// False where the proof leans on a floating-point tolerance.
    pub exact: bool,
    /// The time that the solve took.
    pub seconds: f64,
    /// Work done, counted in updates of one search state.
    pub states: u64,
    /// Why the status is [`Status::Failed`]. The best point found before that is kept.
    pub error: Option<Error>,
    /// The points that the options `solutions` and `within` ask for.
    pub list: Option<List>,
}

/// Several points of one model, each different in an integer variable.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct List {
    /// Best first.
    pub points: Vec<Point>,
    /// Whether it is proved that these are the points that were asked for.
    pub complete: bool,
}

impl Search<'_> {
    /// The result of a search that ended with `outcome`, as a minimisation.
    pub(crate) fn conclude(self, outcome: Result<Verdict, Halt>) -> Solution {
        let control = self.control();
        let mut bound = self
            .bound()
            .map(|bound| self.cutoff().map_or(bound, |cutoff| cutoff.min(bound)).clone());
        let mut error = None;
        let status = match outcome {
            Ok(Verdict::Exhausted) => {
                bound = self.cutoff().cloned();
                match (self.incumbent(), &bound) {
                    (Some(_), _) => Status::Optimal,
                    (None, Some(_)) => Status::Cutoff,
                    (None, None) => Status::Infeasible,
                }
            }
            Ok(Verdict::Unbounded) => Status::Unbounded,
            Err(Halt::TimeLimit | Halt::OutOfEffort) => Status::TimeLimit,
            Err(Halt::MemoryLimit) => Status::MemoryLimit,
            Err(Halt::Interrupted) => Status::Interrupted,
            Err(Halt::Failed(cause)) => {
                error = Some(cause);
                Status::Failed
            }
        };
        let (objective, x) = self.into_incumbent().filter(|_| status != Status::Unbounded).unzip();
        Solution {
            status,
            x,
            y: Vec::new(),
            objective,
            bound: bound.filter(|_| !matches!(status, Status::Unbounded | Status::Failed)),
            exact: control.is_exact(),
            seconds: control.seconds(),
            states: control.work(),
            error,
            list: None,
        }
    }
}
