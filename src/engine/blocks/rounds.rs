//! Iterative deepening on the gap, which is not known in advance.
//!
//! A round finds the best point within its target or proves that there is none, and then the target
//! is a bound. Work grows so fast with the target that the last round is most of it.

use super::forest::Forest;
use super::solver::{Relaxed, Solver};
use super::tree::Tree;
use crate::control::Halt;
use crate::options::Switch;

/// Each round aims at this many times the work of the last. Less repeats more, and more overshoots
/// the optimum further.
const GROWTH: f64 = 4.0;
/// Rounds below this much work are all set-up, and tell nothing about the next.
const TRIVIAL_WORK: f64 = 1e4;
/// The core holds the deviations of this many times a round's gap, and serves several rounds.
const CORE_GAPS: i128 = 16;
/// A round is paused for the heuristics after this much work, or as much as all before it.
const FIRST_PAUSE: u64 = 200_000;

struct Rounds<'r, 'a, 's, 'c> {
    solver: &'r mut Solver<'a, 's, 'c>,
    root: &'r Relaxed,
    /// The root's bound, in whole units.
    bound: Option<i128>,
    /// The root within a gap.
    core: Option<(i128, Relaxed)>,
    started: u64,
}

/// Searches until no point below the cutoff is left in `root`. `others` bounds the points outside it.
pub(super) fn run<'a, 'c: 'a>(
    solver: &mut Solver<'a, '_, 'c>,
    root: &Relaxed,
    others: Option<i128>,
) -> Result<(), Halt> {
    let (problem, control, bound) =
        (solver.problem, solver.search.control(), root.bound(solver.problem));
    let mut rounds = Rounds { solver, root, bound, core: None, started: control.work() };

    let mut gap = (root.relaxation.size * 1e-12).min(1e30) as i128 + (problem.granularity >> 30);
    let (mut last, mut flat_rounds) = ((0.0, 0.0), 0);
    while let Some(work) = rounds.search(gap)? {
        let Solver { target, ceiling, search, .. } = &mut *rounds.solver;
        let Some(reached) = target.filter(|&own| ceiling.is_none_or(|top| own < top)) else {
            break;
        };
        let proved = others.min(Some(reached + i128::from(problem.is_whole)));
        proved.inspect(|&proved| search.raise_bound(problem.value(proved)));
        control.log(|| format!("no better point within {gap} units of the relaxation"));

        // Work grows about as a power of the gap. That power itself rises, so a flat stretch is
        // trusted only as far as it has lasted.
        let now = (gap as f64 + 1.0, work as f64 + TRIVIAL_WORK);
        let power = if last.0 > 0.0 { (now.1 / last.1).ln() / (now.0 / last.0).ln() } else { 0.0 };
        flat_rounds = if power < 0.2 { flat_rounds + 1 } else { 0 };
        let most = if now.1 < 1.5 * TRIVIAL_WORK { 3.0 } else { 1.6_f64.powi(flat_rounds.max(1)) };
        let factor = GROWTH.powf(1.0 / power.max(0.01)).clamp(1.05, most);
        let next = ((now.0 * factor).min(1e34) as i128 - 1).max(gap + 1);
        (gap, last) = (rounds.restrained(gap, next, now.1)?, now);
    }
    Ok(())
}

impl<'a, 'c: 'a> Rounds<'_, 'a, '_, 'c> {
    /// `None` where it admits every point.
    fn target(&self, gap: i128) -> Option<i128> {
        let solver = &*self.solver;
        let dearest =
            if solver.penalty.is_range { 1.001 * solver.problem.largest_cost } else { 1e31 };
        self.bound.map(|bound| bound.saturating_add(gap)).filter(|&own| own as f64 <= dearest)
    }

    /// Sets the target, and returns the core for it. `None` where no point beats the cutoff.
    fn aim(&mut self, gap: i128) -> Result<Option<Relaxed>, Halt> {
        if self.core.as_ref().is_none_or(|(own, _)| *own < gap) {
            let own = CORE_GAPS * (gap + 1);
            self.solver.target = self.target(own);
            self.core = self.solver.narrowed(self.root)?.map(|core| (own, core));
        }
        self.solver.target = self.target(gap);
        Ok(self.core.as_ref().map(|(_, core)| core.clone()))
    }

    /// The work of one join over all that is within `gap`.
    fn estimate(&mut self, gap: i128) -> Result<f64, Halt> {
        let core = self.aim(gap)?.map(|core| self.solver.narrowed(&core)).transpose()?.flatten();
        let planned = core.map(|core| self.solver.plan(&core)).transpose()?.flatten();
        Ok(planned.map_or(f64::INFINITY, |(_, plan)| plan.work * self.solver.caution))
    }

    /// Where the last round's `work` was a join's, its estimate tells whether `next` goes too far.
    fn restrained(&mut self, gap: i128, mut next: i128, work: f64) -> Result<i128, Halt> {
        if work > 8.0 * TRIVIAL_WORK && next > gap + 1 {
            let last = self.estimate(gap)?;
            for _ in (0..3).filter(|_| last < 3.0 * work) {
                if next == gap + 1 || self.estimate(next)? <= 1.5 * GROWTH * last.max(work / 2.0) {
                    break;
                }
                next = gap + ((next - gap) * 3 / 5).max(1);
            }
        }
        Ok(next)
    }

    /// Runs one round, and returns the work of its proof. `None` where no point beats the cutoff.
    fn search(&mut self, gap: i128) -> Result<Option<u64>, Halt> {
        let Some(core) = self.aim(gap)? else { return Ok(None) };
        let (control, mut forest) = (self.solver.search.control(), Forest::new(core.clone()));
        let (mut work, mut pauses) = (0, 0);
        loop {
            let (before, share) =
                (control.work(), (control.work() - self.started).max(FIRST_PAUSE));
            let is_done = forest.run(self.solver, before + share)?;
            work += control.work() - before;
            if is_done {
                return Ok(Some(work));
            }
            // A round that grows as planned ends soon after its first pause.
            pauses += 1;
            let effort = if pauses > 1 { share } else { share / 8 };
            let is_on = control.options().is_on(Switch::BlocksBeam);
            if let Some(core) = self.solver.narrowed(&core)?.filter(|_| is_on) {
                self.solver.sample(&core, effort as f64)?;
            }
            if self.solver.search.incumbent().is_none() {
                self.dive((gap + 1).saturating_mul(1 << pauses.min(20)), effort / 2)?;
            }
        }
    }

    /// Looks for any point within a wider gap than the round's.
    fn dive(&mut self, gap: i128, effort: u64) -> Result<(), Halt> {
        let (pause, wider) = (self.solver.search.control().work() + effort, self.target(gap));
        let own = std::mem::replace(&mut self.solver.target, wider);
        let outcome = Tree::new(self.root.clone()).run(self.solver, pause, pause);
        self.solver.target = own;
        outcome.map(drop)
    }
}
