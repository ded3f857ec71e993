//! Branch and bound on ever larger cores (Balas and Zemel, 1980).
//!
//! A core holds the moves of least reduced cost, and a small one finds good points early. A core
//! that is searched to its end excludes every path that costs less than the first move left out.

use super::candidates::Candidates;
use super::core::{Caps, Core, extents};
use super::deviations::Goal;
use super::program::Program;
use super::tree::Tree;
use crate::control::{Halt, Search, Turn, Verdict};
use crate::number::BigInt;

/// The work of one thread between two exchanges of nodes and points: a few milliseconds.
const SLICE: u64 = 1 << 20;
/// The table may have one entry for so much work of the search. Less spends the time on building
/// and more on queries. On Chu and Beasley's knapsacks it is flat from 150 to 400.
const WORK_PER_ENTRY: u64 = 250;
/// A smaller table saves fewer nodes than it costs.
const LEAST_ENTRIES: usize = 256;

struct Attempt<'a> {
    core: Core<'a>,
    tree: Tree<'a>,
    /// The core holds every path that matters up to this cost, or all of them.
    covers: Option<BigInt>,
}

pub(super) struct Branching<'a> {
    attempt: Option<Attempt<'a>>,
    size: usize,
    radius: i64,
    proximity: BigInt,
    work_done: u64,
}

impl<'a> Branching<'a> {
    pub fn new(rows: usize, proximity: BigInt) -> Self {
        Self { attempt: None, size: 24 + rows, radius: 1 << 16, proximity, work_done: 0 }
    }

    /// Goes on for about `effort` units of work. It cannot go on after a halt. `None` where the
    /// numbers are too large for this method, until a better incumbent narrows them.
    pub fn run(
        &mut self,
        candidates: &mut Candidates<'_>,
        goal: &mut Goal,
        effort: u64,
        search: &mut Search<'a>,
    ) -> Result<Option<Turn>, Halt> {
        let (control, deviations) = (search.control(), candidates.deviations);
        let end = control.work().saturating_add(effort);
        while control.work() < end {
            let limit = deviations.limit(goal, search);
            if limit.as_ref().is_some_and(|limit| *limit < goal.least) {
                return Ok(Some(Turn::Proved(Verdict::Exhausted)));
            }
            if self.attempt.is_none() {
                self.attempt = self.begin(candidates, goal, limit.as_ref(), search)?;
            }
            let Some(Attempt { core, tree, covers }) = &mut self.attempt else {
                return Ok(None);
            };
            let threads = if self.work_done > 4 * SLICE && end > control.work() + SLICE {
                control.options().threads.max(1)
            } else {
                1
            };
            let capacity = (self.work_done / WORK_PER_ENTRY) as usize;
            if capacity >= LEAST_ENTRIES {
                tree.grow_table(capacity, core.pivots, limit.as_ref(), control)?;
            }
            let (started, left) = (control.work(), end.saturating_sub(control.work()));
            let work = left.clamp(1, SLICE.min(self.work_done / 4 + 10_000));
            tree.advance(limit.as_ref(), work, threads, control, |counts| {
                deviations.offer(goal, &core.path(counts), search)
            })?;
            self.work_done += control.work() - started;
            if tree.is_finished() {
                match covers {
                    _ if !core.is_faithful && self.radius == i64::MAX => {
                        self.attempt = None;
                        return Ok(None);
                    }
                    _ if !core.is_faithful => self.radius = self.radius.saturating_mul(256),
                    Some(covers) => deviations.exclude(goal, covers),
                    None => return Ok(Some(Turn::Proved(Verdict::Exhausted))),
                }
                // With a table the dear moves come last, so a larger core wastes nothing.
                let growth = if tree.has_table() { 8 } else { 2 };
                (self.attempt, self.size) = (None, self.size.saturating_mul(growth));
            }
        }
        Ok(Some(Turn::Paused))
    }

    fn begin(
        &mut self,
        candidates: &mut Candidates<'_>,
        goal: &Goal,
        limit: Option<&BigInt>,
        search: &Search<'a>,
    ) -> Result<Option<Attempt<'a>>, Halt> {
        let (control, deviations) = (search.control(), candidates.deviations);
        let most = self.size.saturating_mul(2);
        candidates.fetch_count(candidates.pivots.saturating_add(most).saturating_add(1))?;
        let non_pivots = candidates.non_pivots();
        let affordable =
            non_pivots.partition_point(|one| limit.is_none_or(|limit| one.cost <= *limit));
        // A core of more than half of the moves that matter would only be searched twice.
        let size = if affordable <= most { affordable } else { self.size };
        let covers = non_pivots[size..affordable].first().map(|next| &next.cost - 1);
        let moves = &candidates.moves[..candidates.pivots + size];
        // Slacks always take part, for they make points easy to find.
        let mut slacks: Vec<_> = deviations
            .slack_moves()
            .filter(|slack| moves.iter().all(|one| one.variable != slack.variable))
            .collect();
        slacks.sort_by(|a, b| a.cost.cmp(&b.cost));
        let extents = extents(goal.offset.len(), [&goal.offset].into_iter());
        let caps = Caps {
            budget: limit,
            radius: self.radius,
            first_uncapped: deviations.columns.count(),
            proximity: &self.proximity,
            extents: &extents,
        };
        let core = Core::new(moves.iter().chain(&slacks), candidates.pivots, caps, control)?;
        control.log(|| format!("branch and bound on {} variables", core.steps.len()));
        let (target, granule) = (core.target(&goal.offset), deviations.granule.clone());
        let Some(program) = Program::new(core.steps.clone(), &target, granule) else {
            return Ok(None);
        };
        Ok(Some(Attempt { core, tree: Tree::new(program, control)?, covers }))
    }
}
