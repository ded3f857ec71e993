//! The order in which bases are searched.
//!
//! Bases are first bounded, a block at a time, and then visited from the lowest bound up. A visit
//! has limited effort, and a basis that needs more waits until all others have had their turn, by
//! when a better incumbent has often closed it.
//!
//! Jobs run in batches whose sizes do not depend on the number of threads. Each job sees the
//! incumbent as it was when its batch began, and results are merged in order. So the same queries
//! are asked, and the same point is returned, on any number of threads.

use std::cmp::Ordering;

use super::basis::{Basis, Floor};
use super::instance::Instance;
use super::parallel;
use super::visit::{Ending, visit};
use crate::control::{Buffer, Halt, Search, Verdict};
use crate::number::to_double;

/// The bases that are held and ordered at once. More take more memory.
const BASES_PER_BLOCK: usize = 1 << 14;
const LARGEST_BATCH: usize = 256;
/// The offsets that a first visit may look at.
const FIRST_EFFORT: usize = 1 << 12;
const EFFORT_GROWTH: usize = 8;
/// A solve shorter than this is over before a new thread has started.
const SECONDS_ALONE: f64 = 100e-6;

/// What a search is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    Optimum,
    AnyPoint,
}

/// A basis that may hold a better point.
#[derive(Clone)]
struct Open {
    choice: Vec<usize>,
    floor: Floor,
    /// The floor as a double. Rounding keeps the order, and so spares most exact comparisons.
    height: f64,
}

impl Open {
    fn new(choice: &[usize], floor: Floor) -> Self {
        let height = if let Floor::At(floor) = &floor { to_double(floor) } else { f64::MIN };
        Self { choice: choice.to_vec(), floor, height: height.max(f64::MIN) }
    }

    fn compare(&self, other: &Self) -> Ordering {
        self.height.total_cmp(&other.height).then_with(|| self.floor.cmp(&other.floor))
    }
}

pub(super) struct Schedule<'a, 's> {
    instance: &'a Instance<'a>,
    goal: Goal,
    /// Whether bases are bounded by a query before they are visited.
    asks_floors: bool,
    search: &'a mut Search<'s>,
    waiting: Buffer<'s, Open>,
    has_seen_basis: bool,
}

impl<'a, 's> Schedule<'a, 's> {
    pub(super) fn new(
        instance: &'a Instance<'a>,
        goal: Goal,
        asks_floors: bool,
        search: &'a mut Search<'s>,
    ) -> Self {
        let waiting = search.control().buffer();
        Self { instance, goal, asks_floors, search, waiting, has_seen_basis: false }
    }

    /// Searches all bases. `None` where none is optimal for any b.
    pub(super) fn run(mut self) -> Result<Option<Verdict>, Halt> {
        let control = self.search.control();
        let bytes_per_basis = 3 * size_of::<Open>() + self.instance.rank * 2 * size_of::<usize>();
        let block_size = (control.memory_left() / 4 / bytes_per_basis).clamp(1, BASES_PER_BLOCK);
        let mut choices = self.instance.choices().peekable();
        while choices.peek().is_some() {
            let block: Vec<_> = choices.by_ref().take(block_size).collect();
            let _memory = control.reserve(block.len() * bytes_per_basis)?;
            let mut open = self.bound(&block)?;
            if let Some(verdict) = self.sweep(&mut open, FIRST_EFFORT, choices.peek().is_none())? {
                return Ok(Some(verdict));
            }
        }
        let mut effort = FIRST_EFFORT;
        while !self.waiting.is_empty() {
            effort = effort.saturating_mul(EFFORT_GROWTH);
            control.log(|| format!("enumerate: {} bases need a deeper search", self.waiting.len()));
            let mut open = std::mem::replace(&mut self.waiting, control.buffer());
            if let Some(verdict) = self.sweep(&mut open, effort, true)? {
                return Ok(Some(verdict));
            }
        }
        Ok(self.has_seen_basis.then_some(Verdict::Exhausted))
    }

    fn threads(&self, jobs: usize) -> usize {
        let control = self.search.control();
        let pays = jobs > LARGEST_BATCH || control.seconds() > SECONDS_ALONE;
        if pays && self.instance.oracle.is_parallel() { control.options().threads } else { 1 }
    }

    /// The bases of `block` that are optimal for some b.
    fn bound(&mut self, block: &[Vec<usize>]) -> Result<Vec<Open>, Halt> {
        let (control, cutoff) = (self.search.control(), self.search.cutoff());
        let (instance, asks_floors) = (self.instance, self.asks_floors);
        let job = |choice: &Vec<usize>| {
            let Some(basis) = Basis::new(instance, choice, None, control)? else { return Ok(None) };
            let floor =
                if asks_floors { basis.floor(cutoff, control)? } else { Floor::MinusInfinity };
            Ok(Some(Open::new(choice, floor)))
        };
        let results = parallel::map(block, self.threads(block.len()), control, job, Result::is_err);
        let mut open =
            results.into_iter().filter_map(Result::transpose).collect::<Result<Vec<_>, Halt>>()?;
        self.has_seen_basis |= !open.is_empty();
        open.retain(|basis| basis.floor != Floor::Beyond);
        Ok(open)
    }

    /// Visits each of `open` once, and returns a verdict where that ends the whole search.
    /// `is_last` says that no other bases are left but those that wait.
    fn sweep(
        &mut self,
        open: &mut [Open],
        effort: usize,
        is_last: bool,
    ) -> Result<Option<Verdict>, Halt> {
        open.sort_by(Open::compare);
        let (mut rest, mut size) = (&*open, 1);
        while !self.is_done() {
            let is_open = |basis: &&Open| basis.floor.is_below(self.search.cutoff());
            let batch;
            (batch, rest) = rest.split_at(rest.iter().take(size).take_while(is_open).count());
            let Some(first) = batch.first() else { return Ok(None) };
            let lowest = self.waiting.iter().chain([first]).min_by(|a, b| a.compare(b));
            if let (true, Some(Open { floor: Floor::At(bound), .. })) = (is_last, lowest) {
                self.search.raise_bound(bound.clone());
            }
            if self.visit_all(batch, effort)? {
                return Ok(Some(Verdict::Unbounded));
            }
            size = (2 * size).min(LARGEST_BATCH);
        }
        Ok(Some(Verdict::Exhausted))
    }

    fn is_done(&self) -> bool {
        self.search.is_closed() || self.goal == Goal::AnyPoint && self.search.incumbent().is_some()
    }

    /// Visits one batch, and tells whether it proved the problem unbounded.
    fn visit_all(&mut self, batch: &[Open], effort: usize) -> Result<bool, Halt> {
        let (control, cutoff) = (self.search.control(), self.search.cutoff());
        let (instance, goal) = (self.instance, self.goal);
        let job = |open: &Open| {
            let mut own = Search::new(control, cutoff.cloned());
            let ending =
                visit(instance, &open.choice, open.floor.clone(), (goal, effort), &mut own);
            (ending, own.into_incumbent())
        };
        let results =
            parallel::map(batch, self.threads(batch.len()), control, job, |(ending, _)| {
                ending.is_err()
            });
        let (endings, points): (Vec<_>, Vec<_>) = results.into_iter().unzip();
        points.into_iter().flatten().for_each(|(value, x)| self.search.offer(value, x));
        for (open, ending) in batch.iter().zip(endings) {
            match ending? {
                Ending::Closed => {}
                Ending::OutOfEffort => self.waiting.push(open.clone())?,
                Ending::Unbounded => return Ok(true),
            }
        }
        Ok(false)
    }
}
