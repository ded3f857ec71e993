//! What can be done with one node: relax it, narrow it, join its deviations, and offer its points.

use std::sync::{Arc, Mutex, PoisonError};

use num_traits::Signed;

use super::cuts::{Penalty, whole_part};
use super::master::{Column, Start};
use super::node::Node;
use super::problem::Problem;
use super::relaxation::{Relaxation, relax};
use super::stages::Deviations;
use crate::control::{Halt, Search};
use crate::dp::menus::{self, Plan, Sink};
use crate::engine::subsolve::Subsolve;
use crate::model::Term;
use crate::number::{Rational, from_double, rational, to_double};
use crate::options::Switch;

/// A join with fewer combinations is quicker than narrowing its window under a curved g.
const COMBINATIONS_TO_PROBE: f64 = 2e4;
/// A join is given up after this many times its estimate. Those that end take up to about three.
const OVERRUN: f64 = 8.0;
/// Probes for each end of a row. The first is exact where g is polyhedral.
const PROBES: usize = 5;
/// With no costs nothing else keeps the matches out of a loose end, so it is found exactly.
const PROBES_WITHOUT_COSTS: usize = 64;

/// A node with its relaxation.
#[derive(Clone)]
pub(super) struct Relaxed {
    pub node: Node,
    pub relaxation: Arc<Relaxation>,
    /// Where g is one number on all of the node's ranges, that number in units.
    pub fixed: Option<Rational>,
}

impl Relaxed {
    /// No point has fewer units. It is rounded up where all values are whole.
    pub fn bound(&self, problem: &Problem<'_>) -> Option<i128> {
        let dual = &self.relaxation.dual;
        let round_up = if problem.is_whole { (1 << dual.shift) - 1 } else { 0 };
        dual.bound(&self.node.ranges).map(|bound| (bound + round_up) >> dual.shift)
    }

    /// The whole offset within the ranges that is nearest to the relaxed optimum.
    pub fn nearest(&self) -> Vec<i64> {
        let entries = self.relaxation.offset.iter().zip(&self.node.ranges);
        entries.map(|(at, range)| (at.round() as i64).clamp(range.0, range.1)).collect()
    }
}

pub(super) struct Solver<'a, 's, 'c> {
    pub problem: &'a Problem<'a>,
    pub penalty: Penalty<'a>,
    pub search: &'s mut Search<'c>,
    pub subsolve: Subsolve,
    pub cold: Start,
    /// The factor by which joins have turned out dearer than their estimates.
    pub caution: f64,
    /// Only points of at most so many units are sought for now.
    pub target: Option<i128>,
    /// The search's cutoff in units, and the most whole units that a point below it can have.
    cutoff: Option<Rational>,
    pub ceiling: Option<i128>,
}

impl<'a, 's, 'c: 'a> Solver<'a, 's, 'c> {
    pub fn new(
        problem: &'a Problem<'a>,
        cold: Start,
        subsolve: Subsolve,
        search: &'s mut Search<'c>,
    ) -> Result<Self, Halt> {
        let penalty = Penalty::new(problem, search.control())?;
        let mut solver = Self {
            problem,
            penalty,
            search,
            subsolve,
            cold,
            caution: 1.0,
            target: None,
            cutoff: None,
            ceiling: None,
        };
        solver.read_cutoff();
        Ok(solver)
    }

    /// A callback of the caller's stays on the caller's thread.
    pub fn threads(&self) -> usize {
        let is_callback = |term: &Term| matches!(term, Term::Convex(_) | Term::Continuous(_));
        if self.problem.g.iter().any(is_callback) {
            1
        } else {
            self.search.control().options().threads
        }
    }

    pub fn read_cutoff(&mut self) {
        let (problem, control) = (self.problem, self.search.control());
        self.cutoff = self.search.cutoff().map(|cutoff| {
            let tolerance = control.options().tolerance * to_double(cutoff).abs().max(1.0);
            let tolerance = from_double(tolerance).ok().filter(|_| !control.is_exact());
            (cutoff - &problem.constant - tolerance.unwrap_or_default()) / &problem.unit
        });
        self.ceiling = self
            .cutoff
            .as_ref()
            .and_then(|cutoff| saturated(&(cutoff.ceil() - rational(i8::from(problem.is_whole)))));
    }

    /// The most units that a point may have, with g rounded down where it is `fixed`.
    pub fn limit(&self, fixed: Option<&Rational>) -> Option<i128> {
        let ceiling = match (fixed, &self.cutoff) {
            // Costs have a granularity even where g has none, and that settles ties.
            (Some(g), Some(cutoff)) if !self.problem.is_whole => {
                let step = rational(self.problem.granularity);
                saturated(&((((cutoff - g) / &step).ceil() - rational(1)) * step + g.floor()))
            }
            _ => self.ceiling,
        };
        ceiling.into_iter().chain(self.target).min()
    }

    /// What the deviations in a node may cost. Negative where it holds no point that is sought.
    pub fn budget(&self, relaxed: &Relaxed) -> i128 {
        relaxed.relaxation.dual.budget(&relaxed.node.ranges, self.limit(relaxed.fixed.as_ref()))
    }

    /// `None` where the node has no point. It starts from `parent`, whose `known` points it has too.
    pub fn relax(
        &mut self,
        node: Node,
        parent: Option<&Relaxed>,
        known: &[(f64, Column)],
    ) -> Result<Option<Relaxed>, Halt> {
        let control = self.search.control();
        if node.is_empty() || !self.penalty.focus(&node.ranges, control)? {
            return Ok(None);
        }
        let mut fixed = self.penalty.is_range.then(Rational::default);
        if fixed.is_none() && node.ranges.iter().all(|(lower, upper)| lower == upper) {
            let offset: Vec<i64> = node.ranges.iter().map(|range| range.0).collect();
            let Some(value) = self.penalty.value(&offset, control)? else { return Ok(None) };
            fixed = Some(value).filter(|value| whole_part(value).is_some());
        }
        let mut start = self.cold.clone();
        if let Some(parent) = parent {
            // The reduced costs that matter are within the budget, and so is most of their change.
            let units =
                self.budget(parent).max(0) as f64 / 2_f64.powi(parent.relaxation.dual.shift as i32);
            let widths = start.widths.iter_mut().zip(&start.scales);
            widths.for_each(|(width, scale)| *width = width.min((units / 4.0 + 0.1) / scale));
            (start.y, start.cuts) = (parent.relaxation.y.clone(), parent.relaxation.cuts.clone());
        }
        let limit = self.limit(fixed.as_ref()).filter(|_| parent.is_some());
        let g = (&mut self.penalty, fixed.as_ref().and_then(whole_part));
        let limit = limit.map_or(f64::INFINITY, |limit| limit as f64);
        let relaxation = relax((self.problem, &node), (&start, known), g, limit, control)?;
        Ok(relaxation.map(|relaxation| Relaxed { node, relaxation: Arc::new(relaxation), fixed }))
    }

    /// The node after reduced-cost fixing. `None` where it holds no point that is sought.
    pub fn narrowed(&self, relaxed: &Relaxed) -> Result<Option<Relaxed>, Halt> {
        let budget = self.budget(relaxed);
        if budget < 0 {
            return Ok(None);
        }
        self.search
            .control()
            .spend((relaxed.node.menus.size() * (6 + self.problem.rows) + 100) as u64)?;
        let node = relaxed.node.within(self.problem, &relaxed.relaxation.dual, budget);
        Ok(Some(Relaxed { node, ..relaxed.clone() }))
    }

    /// A row and the last offset of its lower part, where the envelope of a term that is not convex
    /// falls short at the relaxed optimum by more than so many `units`.
    pub fn spatial_split(
        &mut self,
        relaxed: &Relaxed,
        units: f64,
    ) -> Result<Option<(usize, i64)>, Halt> {
        let control = self.search.control();
        if relaxed.fixed.is_some() || !self.penalty.focus(&relaxed.node.ranges, control)? {
            return Ok(None);
        }
        self.penalty.split(&relaxed.nearest(), units, control)
    }

    /// Under a curved g the rows' prices do not bound the window. So each end of each row is tried
    /// by a relaxation of its own. False where nothing is left.
    fn probe_rows(&mut self, relaxed: &mut Relaxed) -> Result<bool, Halt> {
        let (relaxation, has_costs) = (relaxed.relaxation.clone(), self.problem.largest_cost > 0.0);
        for (row, is_up) in (0..self.problem.rows).flat_map(|row| [(row, true), (row, false)]) {
            let (at, sign) = (relaxation.offset[row], if is_up { 1 } else { -1 });
            let centre = if is_up { (at + 1e-6).floor() } else { (at - 1e-6).ceil() } as i64;
            let reach =
                |(lower, upper): (i64, i64)| if is_up { upper - centre } else { centre - lower };
            let (mut inside, mut distance) = (0, 1);
            for _ in 0..if has_costs { PROBES } else { PROBES_WITHOUT_COSTS } {
                let ((lower, upper), before) =
                    (relaxed.node.ranges[row], reach(relaxed.node.ranges[row]));
                if distance > before || lower > upper {
                    break;
                }
                let (mut beyond, from) =
                    (relaxed.node.clone(), (centre + sign * distance).clamp(lower, upper));
                beyond.ranges[row] = if is_up { (from, upper) } else { (lower, from) };
                let mut end = from - sign;
                if let Some(mut probe) = self.relax(beyond, Some(relaxed), &relaxation.mixture)?
                    && let budget @ 0.. = self.budget(&probe)
                {
                    probe.relaxation.dual.narrow(&mut probe.node.ranges, budget);
                    (end, inside) = (
                        if is_up { probe.node.ranges[row].1 } else { probe.node.ranges[row].0 },
                        distance,
                    );
                }
                relaxed.node.ranges[row] = if is_up { (lower, end) } else { (end, upper) };
                let after = reach(relaxed.node.ranges[row]);
                if after <= inside + 1
                    || has_costs && distance > 1 && 4 * after > 3 * before && after < 4 * inside
                {
                    break;
                }
                distance =
                    ((inside.max(1) as f64 * after as f64).sqrt().ceil() as i64).max(inside + 1);
            }
        }
        Ok(!relaxed.node.is_empty())
    }

    /// The deviations of a narrowed node and the plan for their join, where they can be listed.
    pub fn plan(&self, relaxed: &Relaxed) -> Result<Option<(Deviations<'c>, Plan)>, Halt> {
        let (control, dual) = (self.search.control(), &relaxed.relaxation.dual);
        if !control.options().is_on(Switch::BlocksJoin) {
            return Ok(None);
        }
        let listed = Deviations::new(
            self.problem,
            &relaxed.node,
            dual,
            self.budget(relaxed),
            false,
            control,
        )?;
        listed
            .map(|listed| Plan::new(listed.task(), control).map(|plan| (listed, plan)))
            .transpose()
    }

    /// Offers the best point that is sought in a narrowed node. False where that was given up.
    pub fn join(
        &mut self,
        relaxed: &Relaxed,
        mut planned: (Deviations<'c>, Plan),
    ) -> Result<bool, Halt> {
        let (mut relaxed, control) = (relaxed.clone(), self.search.control());
        if relaxed.fixed.is_none() && planned.1.combinations() > COMBINATIONS_TO_PROBE {
            let Some(probed) = self.probed(relaxed)? else { return Ok(true) };
            let Some(again) = self.plan(&probed)? else { return Ok(false) };
            (relaxed, planned) = (probed, again);
        }
        let ((deviations, plan), threads) = (planned, self.threads());
        // Matches are not in the estimate, and a flat g or a loose row can make them most of the work.
        let effort = (OVERRUN * plan.work * self.caution + 1e5) as u64;
        let done = Search::new(control, None).with_effort(effort, |limited| {
            self.collect(&relaxed, &deviations, |sink| {
                menus::join(deviations.task(), &plan, threads, sink, limited.control())
            })
        })?;
        self.caution *= if done.is_some() { 1.0 } else { OVERRUN };
        Ok(done.is_some())
    }

    /// Offers what a beam search of about so much `effort` finds in a narrowed node.
    pub fn sample(&mut self, relaxed: &Relaxed, effort: f64) -> Result<(), Halt> {
        let control = self.search.control();
        let Some(relaxed) = self.probed(relaxed.clone())? else { return Ok(()) };
        let (dual, budget) = (&relaxed.relaxation.dual, self.budget(&relaxed));
        let Some(deviations) =
            Deviations::new(self.problem, &relaxed.node, dual, budget, true, control)?
        else {
            return Ok(());
        };
        self.collect(&relaxed, &deviations, |sink| {
            menus::sample(deviations.task(), effort, sink, control)
        })
    }

    fn probed(&mut self, mut relaxed: Relaxed) -> Result<Option<Relaxed>, Halt> {
        if relaxed.fixed.is_none() && !self.probe_rows(&mut relaxed)? {
            Ok(None)
        } else {
            self.narrowed(&relaxed)
        }
    }

    /// Runs a search over `deviations`, and offers each way that it finds.
    fn collect(
        &mut self,
        relaxed: &Relaxed,
        deviations: &Deviations<'_>,
        run: impl FnOnce(&Sink<'_>) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let (problem, node) = (self.problem, &relaxed.node);
        if !self.penalty.focus(&node.ranges, self.search.control())? {
            return Ok(());
        }
        let corner = || deviations.corner.iter().copied();
        let (mut cost, mut offset) = (node.settled.cost, node.settled.offset.clone());
        corner().for_each(|taken| problem.accumulate(taken, &mut cost, &mut offset));
        let budget = self.budget(relaxed);
        let shared = Mutex::new((self, offset.clone(), budget));
        run(&|way| {
            let (solver, own, budget) = &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
            let (mut cost, changes) = (cost, deviations.changes(way));
            own.copy_from_slice(&offset);
            changes.clone().for_each(|taken| problem.accumulate(taken, &mut cost, own));
            if solver.consider(node, cost, own, corner().chain(changes))? {
                *budget = solver.budget(relaxed);
            }
            Ok(*budget)
        })
    }

    /// Offers a point of a node's menus.
    pub fn offer(&mut self, node: &Node, point: &[(u32, i64)]) -> Result<(), Halt> {
        let (mut cost, mut offset) = (node.settled.cost, node.settled.offset.clone());
        point.iter().for_each(|&taken| self.problem.accumulate(taken, &mut cost, &mut offset));
        if self.penalty.focus(&node.ranges, self.search.control())? {
            self.consider(node, cost, &offset, point.iter().copied())?;
        }
        Ok(())
    }

    /// Offers a point with this cost and offset, and tells whether it is the new incumbent.
    fn consider(
        &mut self,
        node: &Node,
        cost: i128,
        offset: &[i64],
        point: impl Iterator<Item = (u32, i64)>,
    ) -> Result<bool, Halt> {
        let (problem, control) = (self.problem, self.search.control());
        control.spend((40 + self.penalty.cuts.len() * problem.rows) as u64)?;
        if !offset
            .iter()
            .zip(&node.ranges)
            .all(|(entry, (lower, upper))| (lower..=upper).contains(&entry))
        {
            return Ok(false);
        }
        let mut value = rational(cost);
        if self.penalty.is_range {
            if self.ceiling.is_some_and(|ceiling| cost > ceiling) {
                return Ok(false);
            }
        } else {
            let room = self.limit(None).map_or(f64::MAX, |limit| ((limit - cost) as f64).next_up());
            if self.penalty.floor(offset) > room {
                return Ok(false);
            }
            let (is_new, g) = (!self.penalty.knows(offset), self.penalty.value(offset, control)?);
            if is_new && g.as_ref().is_none_or(|g| to_double(g) > room) {
                // The cut may spare its neighbours their evaluation.
                self.penalty
                    .cut_at(&offset.iter().map(|&e| e as f64).collect::<Vec<_>>(), control)?;
            }
            let Some(g) = g else { return Ok(false) };
            value += g;
        }
        let value = value * &problem.unit + &problem.constant;
        let is_wanted = self.search.wants(&value);
        if is_wanted {
            self.search.offer(value, problem.lift(node.settled.point().chain(point)));
            self.read_cutoff();
        }
        Ok(is_wanted)
    }
}

/// A whole number of units as a limit: `None` where it is too large to be one.
fn saturated(units: &Rational) -> Option<i128> {
    whole_part(units).or_else(|| units.is_negative().then_some(-1 << 110))
}
