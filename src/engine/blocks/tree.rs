//! Depth-first branch and bound over the menus, with a join at each leaf.
//!
//! A join takes about the square root of the work of trying every combination, but knows only one
//! dual vector. Branching renews that vector, which pays where a few blocks are large against the
//! rest. No estimate tells the two apart, so a node is branched for a share of what its join would
//! cost, and joined only if that was not enough.

use std::sync::Arc;

use super::branching::{Fractions, Split};
use super::plain;
use super::solver::{Relaxed, Solver};
use crate::control::{Halt, Reservation};
use crate::dp::menus;
use crate::options::Switch;

/// A join up to this much work runs at once: about what a few nodes cost.
const SMALL_JOIN: f64 = 4e4;
/// The share of a join's work that branching may take first.
const TRIAL: f64 = 0.15;
/// A move with a wider range than this is better left to the engines for columns than branched on.
const WIDE: i64 = 4;
/// So many blocks are branched on to reach them, each of which at most doubles the leaves.
const FEW_BLOCKS: usize = 8;

struct Parent<'c> {
    relaxed: Relaxed,
    split: Split,
    _room: Reservation<'c>,
}

enum Open<'c> {
    Root(Relaxed),
    /// The first or the second part of a node.
    Part(Arc<Parent<'c>>, bool),
}

/// A node that is being branched, and is joined if that has not ended by the deadline.
struct Trial<'c> {
    parent: Arc<Parent<'c>>,
    /// The open nodes that are not below it.
    others: usize,
    deadline: u64,
}

pub(super) struct Tree<'c> {
    open: Vec<Open<'c>>,
    /// The deadlines come sooner and sooner.
    trials: Vec<Trial<'c>>,
}

impl<'c> Tree<'c> {
    pub fn new(root: Relaxed) -> Self {
        Self { open: vec![Open::Root(root)], trials: Vec::new() }
    }

    /// The shallowest open node, unless it is the last, or a join may cover it before the work done
    /// has grown several times from `now`. Such a join would only search it again.
    pub fn give_away(&mut self, now: u64) -> Option<Self> {
        let is_clear = |trial: &Trial<'_>| trial.others > 0 || trial.deadline / 4 > now;
        (self.open.len() > 1 && self.trials.iter().all(is_clear)).then(|| {
            self.trials.iter_mut().for_each(|trial| trial.others = trial.others.saturating_sub(1));
            Self { open: vec![self.open.remove(0)], trials: Vec::new() }
        })
    }

    /// Searches until the work done reaches `until`, and tells whether the search has ended. The
    /// heuristics have their next turn at `pause`.
    pub fn run<'a>(
        &mut self,
        solver: &mut Solver<'a, '_, 'c>,
        until: u64,
        pause: u64,
    ) -> Result<bool, Halt>
    where
        'c: 'a,
    {
        let control = solver.search.control();
        loop {
            while self.trials.pop_if(|trial| trial.others >= self.open.len()).is_some() {}
            if let Some(late) =
                self.trials.iter().position(|trial| trial.deadline <= control.work())
            {
                let Trial { parent, others, .. } = self.trials.split_off(late).swap_remove(0);
                let is_done = match solver.narrowed(&parent.relaxed)? {
                    Some(node) => {
                        solver.plan(&node)?.map_or(Ok(false), |plan| solver.join(&node, plan))?
                    }
                    None => true,
                };
                if is_done {
                    self.open.truncate(others);
                }
                continue;
            }
            if control.work() >= until && !self.open.is_empty() {
                return Ok(false);
            }
            let relaxed = match self.open.pop() {
                None => return Ok(true),
                Some(Open::Root(root)) => Some(root),
                Some(Open::Part(parent, _)) if solver.budget(&parent.relaxed) < 0 => None,
                Some(Open::Part(parent, is_first)) => {
                    let Parent { relaxed, split, .. } = &*parent;
                    let known = if matches!(split, Split::Row(..)) {
                        &relaxed.relaxation.mixture[..]
                    } else {
                        &[]
                    };
                    control.spend(4 * relaxed.node.menus.size() as u64 + 200)?;
                    solver.relax(
                        split.part(solver.problem, &relaxed.node, is_first),
                        Some(relaxed),
                        known,
                    )?
                }
            };
            if let Some(relaxed) =
                relaxed.map(|relaxed| solver.narrowed(&relaxed)).transpose()?.flatten()
            {
                self.visit(solver, relaxed, pause)?;
            }
        }
    }

    fn visit<'a>(
        &mut self,
        solver: &mut Solver<'a, '_, 'c>,
        relaxed: Relaxed,
        pause: u64,
    ) -> Result<(), Halt>
    where
        'c: 'a,
    {
        let (control, problem, node) = (solver.search.control(), solver.problem, &relaxed.node);
        let menus = &*node.menus;
        if menus.blocks.is_empty() {
            return solver.offer(node, &[]);
        }
        let planned = solver.plan(&relaxed)?;
        let work = planned.as_ref().map_or(f64::INFINITY, |(_, plan)| plan.work * solver.caution);
        if let Some((deviations, _)) = planned.as_ref().filter(|_| work > SMALL_JOIN)
            && control.options().is_on(Switch::BlocksSurrogate)
            && menus::refutes(
                deviations.task(),
                (TRIAL * work).min(control.work() as f64),
                control,
            )?
        {
            return Ok(());
        }
        if let Some(planned) = planned.filter(|_| work <= SMALL_JOIN)
            && solver.join(&relaxed, planned)?
        {
            return Ok(());
        }
        let mixed = || (0..menus.blocks.len()).filter(|&block| !plain::is_plain(menus, block));
        if let Some(g) = relaxed
            .fixed
            .as_ref()
            .filter(|_| mixed().next().is_none() && control.options().is_on(Switch::BlocksPlain))
        {
            let g = super::cuts::whole_part(g).unwrap_or(0);
            let (limit, mut best) = (solver.limit(relaxed.fixed.as_ref()).map(|own| own - g), None);
            // Past twice the work of all before it, it makes way for the heuristics and starts afresh.
            let (effort, subsolve) = (2 * control.work().max(pause), solver.subsolve);
            let outcome = solver.search.with_effort(effort, |search| {
                plain::solve((problem, node), limit, subsolve, &mut best, search.control())
            });
            best.map_or(Ok(()), |point| solver.offer(node, &point))?;
            self.open.extend(outcome?.is_none().then_some(Open::Root(relaxed)));
            return Ok(());
        }

        let scales = solver.cold.scales.clone();
        let fractions = Fractions::new(problem, node, &relaxed.relaxation, &scales);
        control.spend((menus.size() * (2 + problem.rows) * (1 + problem.rows) / 2 + 300) as u64)?;
        if let Some(point) = fractions.rounded() {
            solver.offer(node, &point)?;
        }
        let (split, is_first_nearer) = match (
            split_of_row(solver, &relaxed)?,
            fractions.of_block(),
            fractions.of_move(),
        ) {
            _ if solver.budget(&relaxed) < 0 => return Ok(()),
            (Some(split), ..) => split,
            (_, Some((distance, split)), of_move)
                if of_move.as_ref().is_none_or(|own| own.0 <= distance) =>
            {
                (split, true)
            }
            (_, of_block, Some((_, split, is_first))) => {
                let is_wide = matches!(split, Split::Move(k, _) if menus.moves[k].upper - menus.moves[k].lower > WIDE);
                let toward_plain =
                    is_wide && relaxed.fixed.is_some() && mixed().count() <= FEW_BLOCKS;
                let of_block = of_block.map(|(_, split)| split).filter(|_| is_wide);
                let other =
                    of_block.or_else(|| fractions.of_widest(mixed().filter(|_| toward_plain)));
                other.map_or((split, is_first), |split| (split, true))
            }
            _ => (fractions.any(), true),
        };
        let _room = control.reserve(menus.bytes() + 1024)?;
        let parent = Arc::new(Parent { relaxed, split, _room });
        let (now, end) =
            (control.work(), self.trials.last().map_or(u64::MAX, |trial| trial.deadline));
        if (1.0 + TRIAL) * work < end.saturating_sub(now) as f64 {
            let deadline = now + (TRIAL * work) as u64;
            self.trials.push(Trial { parent: parent.clone(), others: self.open.len(), deadline });
        }
        self.open.push(Open::Part(parent.clone(), !is_first_nearer));
        self.open.push(Open::Part(parent, is_first_nearer));
        Ok(())
    }
}

/// A split of a row, where g is what keeps the bound from the limit, and which part is the nearer.
fn split_of_row<'a, 'c: 'a>(
    solver: &mut Solver<'a, '_, 'c>,
    relaxed: &Relaxed,
) -> Result<Option<(Split, bool)>, Halt> {
    let (control, ranges, at) =
        (solver.search.control(), &relaxed.node.ranges, &relaxed.relaxation.offset);
    if relaxed.fixed.is_some() {
        return Ok(None);
    }
    let nearest = relaxed.nearest();
    let units = solver.budget(relaxed) as f64 / 2_f64.powi(relaxed.relaxation.dual.shift as i32);
    if let Some((row, last)) = solver.spatial_split(relaxed, units / 8.0)? {
        return Ok(Some((Split::Row(row, last), nearest[row] <= last)));
    }
    let off = |row: usize| (at[row] - nearest[row] as f64).abs();
    let open = (0..ranges.len()).filter(|&row| ranges[row].0 < ranges[row].1);
    let Some(row) = open.max_by(|&a, &b| off(a).total_cmp(&off(b))) else { return Ok(None) };
    let is_tied = !solver.problem.is_whole && units < 1e-9 * relaxed.relaxation.size + 2.0;
    let is_steep = off(row) > 1e-4 && {
        let g = solver
            .penalty
            .value(&nearest, control)?
            .map_or(f64::INFINITY, |g| crate::number::to_double(&g));
        let moved = relaxed
            .relaxation
            .y
            .iter()
            .zip(&nearest)
            .zip(at)
            .map(|((y, &b), at)| y * (b as f64 - at));
        g - relaxed.relaxation.g - moved.sum::<f64>() >= units / 8.0
    };
    let last = ((at[row] + 1e-6).floor() as i64).clamp(ranges[row].0, ranges[row].1 - 1);
    Ok((is_tied || is_steep).then_some((Split::Row(row, last), nearest[row] <= last)))
}
