//! Few columns with large entries: enumeration in a reduced lattice.
//!
//! A dynamic program needs a state for each value of `Wx`, and here those are too many. But the
//! larger the entries, the sparser the lattice of points that meet the rows, and the fewer of its
//! points come near the box. Those are enumerated.
//!
//! An objective is met by budgets. Each budget confines the rows and variables to a region, and
//! a region that is searched to its end proves that no other point is within the budget.

mod basis;
mod estimate;
mod frame;
mod kernel;
mod objective;
mod pass;
mod pin;
mod problem;
mod slack;
mod subset_sum;
mod sweep;
mod tree;

use fastrand::Rng;
use num_traits::{FromPrimitive, Zero};

use crate::control::{Halt, Search, Verdict};
use crate::model::{Narrow, Term};
use crate::number::{BigInt, to_double};
use estimate::{Estimate, PLENTY};
use pin::pin;
use problem::{Problem, Region};
pub(crate) use subset_sum::try_subset_sum;
use sweep::Sweeper;

/// Regions expected to hold fewer points than this, as a binary logarithm, are skipped over.
const WORTH_A_LOOK: f64 = -2.0;
/// A dive searches a part of the box that should hold this many points, as a binary logarithm.
const DIVE_SURPLUS: f64 = 3.0;
/// Regions whose likely nodes are tried together.
const REGIONS_PER_SWEEP: usize = 32;
/// A search with costs gives way after this many times the work of a join, and no sooner than some
/// milliseconds. Less gives up on searches that would still beat a join, whose estimate is low.
const PATIENCE: f64 = 16.0;
const LEAST_EFFORT: f64 = 1e6;

/// Why the lattice search ended without a verdict.
enum Stop {
    Halt(Halt),
    /// A range is infinite, or numbers grew past what doubles can search with a proof.
    OutOfRange,
}

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Self {
        Self::Halt(halt)
    }
}

/// Whether [`try_solve`] would take the problem on.
pub(crate) fn applies(columns: Narrow<'_>, g: &[Term]) -> bool {
    consider(columns, g).is_some()
}

/// Whether [`try_solve`] would take the problem on, and offer every point below the cutoff. It
/// passes over those that use both of two twin slacks.
pub(crate) fn meets_every_point(columns: Narrow<'_>, g: &[Term]) -> bool {
    consider(columns, g).is_some_and(|(_, problem)| problem.twins() == 0)
}

fn consider<'a>(columns: Narrow<'a>, g: &[Term]) -> Option<(Estimate, Problem<'a>)> {
    let (estimate, problem) = (Estimate::of(columns, g)?, Problem::new(columns, g)?);
    // A budget that pays for the columns also lets the rows be missed, and by far if that is cheap.
    let is_loose = problem.trades_off()
        && estimate.surplus() + problem.freedom(&(problem.typical_price() / 2)) > PLENTY;
    (!is_loose).then_some((estimate, problem))
}

/// `None` leaves the problem to the general search, with whatever `search` has learnt.
pub(crate) fn try_solve(
    columns: Narrow<'_>,
    g: &[Term],
    search: &mut Search<'_>,
) -> Result<Option<Verdict>, Halt> {
    let Some((estimate, problem)) = consider(columns, g) else { return Ok(None) };
    let control = search.control();
    control.log(|| {
        let Estimate { choice, demand, .. } = estimate;
        format!(
            "lattice search: 2^{choice:.0} points, of which one in 2^{demand:.0} meets the rows"
        )
    });
    let mut solver = Solver { problem: &problem, estimate, sweeper: Sweeper::new(&problem) };
    let effort = match estimate.has_plenty() || problem.trades_off() {
        true => 4.0 * estimate.join_work(),
        // Near a corner of the box the estimate misses most solutions, and costs need them all seen.
        false if problem.has_prices => (PATIENCE * estimate.join_work()).max(LEAST_EFFORT),
        false => f64::INFINITY,
    };
    if attempt(effort, search, |search| solver.solve(search))? == Some(()) {
        return Ok(Some(Verdict::Exhausted));
    }
    control.log(|| "the lattice search gives way to the general one".into());
    Ok(None)
}

/// Runs `task` for at most `effort`. `None` if it needed more, or its numbers grew out of range.
fn attempt<T>(
    effort: f64,
    search: &mut Search<'_>,
    task: impl FnOnce(&mut Search<'_>) -> Result<T, Stop>,
) -> Result<Option<T>, Halt> {
    let outcome = search.with_effort(effort as u64, |search| match task(search) {
        Ok(value) => Ok(Some(value)),
        Err(Stop::OutOfRange) => Ok(None),
        Err(Stop::Halt(halt)) => Err(halt),
    });
    outcome.map(Option::flatten)
}

struct Solver<'a> {
    problem: &'a Problem<'a>,
    estimate: Estimate,
    sweeper: Sweeper<'a>,
}

impl Solver<'_> {
    /// Raises the budget until no point below the cutoff is left.
    fn solve(&mut self, search: &mut Search<'_>) -> Result<(), Stop> {
        let problem = self.problem;
        search.raise_bound(problem.objective.value(&BigInt::zero()));
        if !problem.soft_forms.is_empty() {
            self.guess(search);
        }
        self.dive(search)?;
        let whole = problem.region(None).ok();
        let mut budget = problem.typical_price();
        while !search.is_closed() {
            search.control().check()?;
            if let Some(cutoff) = search.cutoff() {
                budget = budget.min(problem.objective.budget_below(cutoff)).max(BigInt::zero());
            }
            let region = problem.region(Some(&budget))?;
            let is_whole = whole.as_ref() == Some(&region);
            match region {
                Some(region) if is_whole => self.sweep_box(&region, search)?,
                Some(region) => self.exhaust(&region, &budget, search)?,
                None => {}
            }
            if is_whole {
                break;
            }
            search.raise_bound(problem.objective.value(&(&budget + 1)));
            budget = self.budget_expecting(WORTH_A_LOOK, self.grown(&budget));
        }
        Ok(())
    }

    /// Offers the best point of `region` within `budget`.
    fn exhaust(
        &mut self,
        region: &Region,
        budget: &BigInt,
        search: &mut Search<'_>,
    ) -> Result<(), Stop> {
        // The harder one right-hand side is, the more of them one box around them costs.
        let most = ((self.estimate.hardness() - 30.0) / 3.0).exp2().clamp(16.0, 2048.0);
        // A slab of one row costs only about the square root of its thickness.
        let most = if self.problem.soft_forms.len() == 1 && self.problem.columns.rows == 1 {
            1
        } else {
            most as usize
        };
        let Some(pieces) = self.problem.pieces(region, budget, most) else {
            return self.sweep_box(region, search);
        };
        for equals in pieces.chunk_by(|left, right| left.0 == right.0) {
            let value = self.problem.objective.value(&equals[0].0);
            if search.bound().is_some_and(|bound| value < *bound) {
                continue;
            }
            search.raise_bound(value);
            let regions: Vec<&Region> = equals.iter().map(|(_, piece)| piece).collect();
            for some in regions.chunks(REGIONS_PER_SWEEP) {
                if search.is_closed() {
                    return Ok(());
                }
                self.sweeper.sweep(some, search)?;
            }
        }
        Ok(())
    }

    /// Offers the best point of `region`, with each choice of the slacks that rest.
    fn sweep_box(&mut self, region: &Region, search: &mut Search<'_>) -> Result<(), Stop> {
        for choice in 0..1_usize.checked_shl(self.problem.twins() as u32).ok_or(Stop::OutOfRange)? {
            if search.is_closed() {
                break;
            }
            self.sweeper.sweep(&[&self.problem.orthant(region, choice)], search)?;
        }
        Ok(())
    }

    /// Offers two points that cost no search: a corner, and one whose rows are near their targets.
    fn guess(&self, search: &mut Search<'_>) {
        let problem = self.problem;
        problem.offer(problem.columns.lower.to_vec().into(), search);
        if let Ok(Some(mut region)) = problem.region(Some(&problem.typical_price())) {
            pin(problem, &mut region, 0.0, &mut Rng::with_seed(0));
            let x = region[..problem.columns.count()].iter().map(|range| BigInt::from(range.lower));
            problem.offer(x.collect(), search);
        }
    }

    /// Searches growing parts of the box, with the other columns pinned. Where solutions are many,
    /// a part holds one. Otherwise this finds the good points that an early stop returns.
    fn dive(&mut self, search: &mut Search<'_>) -> Result<(), Stop> {
        let (problem, estimate) = (self.problem, self.estimate);
        let (mut rng, mut bits) = (Rng::with_seed(1), 16.0);
        while bits + 8.0 <= estimate.choice && !search.is_closed() {
            bits += 4.0;
            let wanted = DIVE_SURPLUS + estimate.loss_at(bits);
            let is_final = estimate.surplus() >= wanted && !problem.has_prices;
            // Short of the optimum, a dive may cost only a small part of the proof.
            let effort =
                if is_final { f64::INFINITY } else { estimate.join_work().powf(2.0 / 3.0) / 16.0 };
            if !is_final
                && (problem.soft_forms.is_empty()
                    || effort < 4.0 * bits.powi(3)
                    || bits % 8.0 != 0.0)
            {
                continue;
            }
            let budget = self.budget_expecting(wanted, problem.typical_price());
            let Ok(Some(mut region)) = problem.region(Some(&budget)) else { continue };
            pin(problem, &mut region, bits, &mut rng);
            attempt(effort, search, |search| self.sweep_box(&region, search))?;
        }
        Ok(())
    }

    /// The next budget, whose region is about four times as large.
    fn grown(&self, budget: &BigInt) -> BigInt {
        const ONE: u32 = 1 << 10;
        let forms = self.problem.soft_forms.len().max(1 + usize::from(self.problem.has_prices));
        let factor = 4_f64.powf(1.0 / forms as f64);
        let factor = BigInt::from_f64(factor * f64::from(ONE)).unwrap_or_default();
        budget * factor / ONE + 1
    }

    /// The least budget from `budget` on whose region should hold `2^surplus` points.
    fn budget_expecting(&self, surplus: f64, mut budget: BigInt) -> BigInt {
        let is_too_small = |budget: &BigInt| {
            let is_growing = !self.problem.soft_forms.is_empty() && to_double(budget) < 1e60;
            is_growing && self.estimate.surplus() + self.problem.freedom(budget) < surplus
        };
        while is_too_small(&(&budget * 4 + 1)) {
            budget = budget * 4 + 1;
        }
        while is_too_small(&budget) {
            budget = self.grown(&budget);
        }
        budget
    }
}
