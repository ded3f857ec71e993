//! Minimising a convex `f(x) = g(Wx)` from its values and gradients, when W is not known.
//!
//! Each gradient is a combination of the rows of W. So the gradients seen span a proxy matrix W′
//! with few rows, and each one gives a cut: a plane below f that depends on `W′x` alone. The
//! search evaluates points near the continuous optimum until the cuts leave no point that could
//! beat the best one. That proof holds whether or not W′ has reached the rank of W.
//!
//! ```
//! use lowdim::{Options, Status, hidden};
//!
//! let w = [3.0, -5.0, 7.0, 4.0];
//! let f = |x: &[f64], gradient: &mut [f64]| {
//!     let miss = w.iter().zip(x).map(|(w, x)| w * x).sum::<f64>() - 6.0;
//!     gradient.iter_mut().zip(w).for_each(|(entry, w)| *entry = 2.0 * miss * w);
//!     Ok(miss * miss)
//! };
//!
//! let outcome = hidden::solve(&hidden::Problem::new(4), f, &Options::default())?;
//! assert_eq!(outcome.solution.status, Status::Optimal);
//! assert_eq!(outcome.solution.x, Some(vec![0_i64, 1, 1, 1].into()));
//! assert_eq!(outcome.rank, 1);
//! # Ok::<(), lowdim::Error>(())
//! ```

mod ball;
mod classes;
mod cuts;
mod master;
mod nearest;
mod proxy;
mod relax;
mod search;
mod source;
mod span;
mod stated;
mod vertex;

use crate::control::{Halt, Hooks, Monitor, Search, Verdict};
use crate::model::Bounds;
use crate::{Error, Options, Solution, Status};
use search::{Ending, Solver};
use source::Source;

/// The most independent gradients that a solve accepts.
pub const MAX_RANK: usize = 32;
/// Points reach the function as doubles, which hold integers exactly up to this size.
const LARGEST_BOUND: u64 = 1 << 53;

/// What the caller knows about a hidden function. Start from [`Problem::new`] and set fields.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Problem {
    /// The box, with every bound at most 2⁵³ in size.
    pub bounds: Bounds,
    /// W has at most this many rows. Gradients that span more are an error.
    pub max_rows: Option<usize>,
    /// No entry of W is larger than this in size.
    pub max_entry: Option<u64>,
    /// Whether g is a sum of functions of one row each. With both bounds above, that limits how
    /// far an optimum can lie from the relaxed one.
    pub separable: bool,
    /// Search only this far from the rounded relaxed optimum, in the 1-norm. If that gives no
    /// proof, the status is [`Status::RadiusLimit`].
    pub radius: Option<u64>,
    /// A minimiser over the real points of the box. `None` has it computed.
    pub relaxed: Option<Vec<f64>>,
}

impl Problem {
    /// `n` variables that are 0 or 1, with nothing else known.
    pub fn new(n: usize) -> Self {
        Self {
            bounds: Bounds::uniform(n, 0, 1),
            max_rows: None,
            max_entry: None,
            separable: false,
            radius: None,
            relaxed: None,
        }
    }

    /// The lower and the upper bounds, if the problem is valid.
    pub(crate) fn validate(&self) -> Result<(&[i64], &[i64]), Error> {
        let fits = |ends: &[i64], j: usize| ends[j].unsigned_abs() <= LARGEST_BOUND;
        let beyond = |what: String| {
            Error::invalid(format!("a hidden solve needs finite bounds up to 2^53 in size: {what}"))
        };
        let (lower, upper) =
            self.bounds.narrow().ok_or_else(|| beyond("one passes 64 bits".into()))?;
        if let Some(j) = (0..lower.len()).find(|&j| !fits(lower, j) || !fits(upper, j)) {
            return Err(beyond(format!("x[{j}] has none such")));
        }
        let Some(relaxed) = &self.relaxed else { return Ok((lower, upper)) };
        if relaxed.len() != lower.len() {
            let (len, n) = (relaxed.len(), lower.len());
            return Err(Error::invalid(format!(
                "the relaxed optimum has {len} entries, but n is {n}"
            )));
        }
        // Other solvers return points that miss their bounds by a tolerance.
        let is_inside =
            |j: usize| (lower[j] as f64 - 1e-5..=upper[j] as f64 + 1e-5).contains(&relaxed[j]);
        match (0..lower.len()).find(|&j| !is_inside(j)) {
            None => Ok((lower, upper)),
            Some(j) => Err(Error::invalid(format!(
                "entry {j} of the relaxed optimum is {}, outside its bounds {} and {}",
                relaxed[j], lower[j], upper[j]
            ))),
        }
    }
}

/// The result of a hidden solve.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The status, point and bound. It is exact where the proof uses only gradients that are
    /// integers and values that are multiples of 1/256, all below 2⁵⁰ in size.
    pub solution: Solution,
    /// The dimension that the gradients span.
    pub rank: usize,
    /// How often the function was called.
    pub calls: u64,
    /// No better point lies this near the rounded relaxed optimum, in the 1-norm.
    pub radius: u64,
    /// The relaxed optimum that the search began from. At most `rank` entries are fractional.
    pub relaxed: Option<Vec<f64>>,
}

/// Minimises the convex `function` over the integer points of the box.
///
/// `function` receives a real point of the box and a zeroed slice of the same length. It returns
/// the value and writes a gradient, or at a kink `Wᵀ` times a subgradient of g. Its own error, a
/// NaN, or values that contradict what was stated are an `Err`.
pub fn solve(
    problem: &Problem,
    function: impl FnMut(&[f64], &mut [f64]) -> Result<f64, Error>,
    options: &Options,
) -> Result<Outcome, Error> {
    let mut outcome = solve_with(problem, function, options, Hooks::default());
    outcome.solution.error.take().map_or(Ok(outcome), Err)
}

/// As [`solve`], under the caller's `hooks`. A failure is [`Status::Failed`], with the best point
/// found before it.
pub fn solve_with(
    problem: &Problem,
    mut function: impl FnMut(&[f64], &mut [f64]) -> Result<f64, Error>,
    options: &Options,
    hooks: Hooks<'_>,
) -> Outcome {
    run(problem, &mut function, &Monitor::new(options, hooks))
}

fn run(problem: &Problem, function: &mut source::Function<'_>, monitor: &Monitor<'_>) -> Outcome {
    let control = monitor.control();
    let mut search = Search::new(control, control.options().cutoff.clone()).shown(1.0, 0.0);
    let (lower, upper) = match problem.validate() {
        Ok(ends) if !problem.bounds.cross() => ends,
        other => {
            let solution = search.conclude(other.map(|_| Verdict::Exhausted).map_err(Into::into));
            return Outcome { solution, rank: 0, calls: 0, radius: 0, relaxed: None };
        }
    };
    let mut solver = Solver::new(problem, Source::new(function, lower, upper));
    let ending = solver.solve(&mut search);
    solver.source.settle(&mut search);
    let solution = match ending {
        Ok(Ending::Proved) => search.conclude(Ok(Verdict::Exhausted)),
        Ok(Ending::RadiusSearched) => {
            let stopped = search.conclude(Err(Halt::Interrupted));
            Solution { status: Status::RadiusLimit, ..stopped }
        }
        Err(halt) => search.conclude(Err(halt)),
    };
    let (rank, calls) = (solver.proxy.rank(), solver.source.calls);
    Outcome { solution, rank, calls, radius: solver.radius, relaxed: solver.relaxed }
}
