//! What the search has learnt from evaluating the objective: points, cuts and the value to beat.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use rustc_hash::FxHashSet;

use super::objective::{Objective, Reading};
use super::problem::Visitor;
use super::slab::{Fraction, Slab};
use crate::control::{Control, Halt, Reservation, Search, Verdict};
use crate::lattice::int::{Int, to_bigs};
use crate::{Error, ErrorKind};

/// An objective that has fallen by this many bits, at the horizon, is taken to fall for ever.
const ENDLESS_FALL_BITS: f64 = 100.0;

/// Why the tree is left before it is exhausted.
pub(super) enum Stop {
    Halt(Halt),
    /// The objective has no lower bound, should there be any feasible point.
    UnboundedIfFeasible,
    Unbounded,
}

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Self {
        Self::Halt(halt)
    }
}

pub(super) struct Evaluator<'a, 's, 'v> {
    pub objective: Objective<'a>,
    pub search: &'a mut Search<'s>,
    visit: Option<&'a mut Visitor<'v>>,
    /// The search's cutoff.
    ceiling: Option<Fraction>,
    /// Points that await their visit, lowest first.
    candidates: BinaryHeap<Reverse<(Fraction, Vec<Int>)>>,
    seen: FxHashSet<Vec<Int>>,
    /// The latest point that beat all before it.
    pub best: Option<Vec<Int>>,
    first_value: Option<Fraction>,
    /// The bits past which a point is too far out to go on, where nothing else says when to stop.
    horizon: Option<i64>,
    /// The latest cuts, and how many there have been in all.
    cuts: VecDeque<Slab>,
    cut_count: usize,
    pub evaluations: u64,
    memory: Reservation<'s>,
}

impl<'a, 's, 'v> Evaluator<'a, 's, 'v> {
    pub fn new(
        objective: Objective<'a>,
        visit: Option<&'a mut Visitor<'v>>,
        horizon: Option<i64>,
        search: &'a mut Search<'s>,
    ) -> Result<Self, Halt> {
        Ok(Self {
            ceiling: search.cutoff().map(|cutoff| objective.ceiling(cutoff)),
            memory: search.control().reserve(0)?,
            objective,
            search,
            visit,
            candidates: BinaryHeap::new(),
            seen: FxHashSet::default(),
            best: None,
            first_value: None,
            horizon,
            cuts: VecDeque::new(),
            cut_count: 0,
            evaluations: 0,
        })
    }

    pub fn control(&self) -> Control<'s> {
        self.search.control()
    }

    /// Whether values are only lower bounds, so that points must be visited.
    pub fn is_walk(&self) -> bool {
        self.visit.is_some()
    }

    /// Points from this value up do not matter.
    pub fn ceiling(&self) -> Option<&Fraction> {
        self.ceiling.as_ref()
    }

    /// The value of the lowest point that awaits its visit.
    pub fn next_candidate(&self) -> Option<&Fraction> {
        self.candidates.peek().map(|Reverse((value, _))| value)
    }

    /// Points from this value up do not matter yet.
    pub fn level(&self) -> Option<&Fraction> {
        self.ceiling().into_iter().chain(self.next_candidate()).min()
    }

    pub fn has_seen(&self, point: &[Int]) -> bool {
        self.seen.contains(point)
    }

    /// Evaluates `point / scale` and records all that this tells. Returns the value, if finite.
    pub fn evaluate(&mut self, point: &[Int], scale: &Int) -> Result<Option<Fraction>, Stop> {
        let is_new = *scale == Int::ONE && self.seen.insert(point.to_vec());
        if is_new {
            let bytes = point.iter().map(|x| size_of::<Int>() + x.bits() as usize / 8);
            self.memory.grow(2 * bytes.sum::<usize>() + 200)?;
        }
        let Reading { value, cut } = self.read(point, scale, is_new)?;
        cut.into_iter().for_each(|cut| self.share(cut, point.len()));
        Ok(value)
    }

    /// Evaluates `point / scale`, and takes it up as a solution if `is_candidate`.
    pub fn read(
        &mut self,
        point: &[Int],
        scale: &Int,
        is_candidate: bool,
    ) -> Result<Reading, Stop> {
        self.evaluations += 1;
        let reading =
            self.objective.read(point, scale, self.control())?.ok_or(Stop::UnboundedIfFeasible)?;
        if let Some(value) = reading.value.as_ref().filter(|_| is_candidate) {
            self.take_up(point, value)?;
        }
        Ok(reading)
    }

    fn take_up(&mut self, point: &[Int], value: &Fraction) -> Result<(), Stop> {
        if self.ceiling().is_some_and(|ceiling| value >= ceiling) {
            return Ok(());
        }
        let is_best = self.level().is_none_or(|level| value < level);
        if self.is_walk() {
            self.candidates.push(Reverse((value.clone(), point.to_vec())));
        } else {
            self.search.offer(self.objective.unscale(value), to_bigs(point).into());
            self.ceiling = Some(value.clone());
        }
        if is_best {
            self.best = Some(point.to_vec());
            self.watch_horizon(point, value)?;
        }
        Ok(())
    }

    /// Values and subgradients alone can never prove that an objective falls for ever.
    fn watch_horizon(&mut self, point: &[Int], value: &Fraction) -> Result<(), Stop> {
        let Some(horizon) = self.horizon else { return Ok(()) };
        let first = self.first_value.get_or_insert_with(|| value.clone());
        if point.iter().all(|x| x.bits() <= horizon) {
            Ok(())
        } else if first.minus(value).log2() > ENDLESS_FALL_BITS {
            self.control().mark_inexact();
            Err(Stop::UnboundedIfFeasible)
        } else {
            let message = format!(
                "the objective still falls where a variable passes 2^{horizon}, so it may have \
                 no minimum; give the variables finite bounds"
            );
            Err(Halt::from(Error::new(ErrorKind::TooLarge, message)).into())
        }
    }

    /// Visits the lowest candidate. It stays a candidate if the visit is cut short.
    pub fn visit_next(&mut self) -> Result<(), Stop> {
        if let (Some(Reverse((value, point))), Some(visit)) =
            (self.candidates.peek(), &mut self.visit)
            && self.ceiling.as_ref().is_none_or(|ceiling| value < ceiling)
        {
            if visit(&to_bigs(point), self.search)? == Verdict::Unbounded {
                return Err(Stop::Unbounded);
            }
            self.update_ceiling();
        }
        self.candidates.pop();
        Ok(())
    }

    /// Follows a cutoff that something else has lowered.
    pub fn update_ceiling(&mut self) {
        self.ceiling = self.search.cutoff().map(|cutoff| self.objective.ceiling(cutoff));
    }

    /// Offers a cut to every node that is explored soon.
    pub fn share(&mut self, cut: Slab, variables: usize) {
        if self.cuts.len() >= cuts_kept(variables) {
            self.cuts.pop_front();
        }
        self.cuts.push_back(cut);
        self.cut_count += 1;
    }

    /// The latest cuts after the first `known`, which is brought up to date.
    pub fn cuts_since(&self, known: &mut usize) -> impl Iterator<Item = &Slab> {
        // A node may come from another thread, which has counted other cuts.
        let new = self.cut_count.saturating_sub(std::mem::replace(known, self.cut_count));
        self.cuts.iter().skip(self.cuts.len().saturating_sub(new))
    }
}

/// How many slack cuts are worth keeping: enough to outline a body from all sides.
pub(super) fn cuts_kept(variables: usize) -> usize {
    2 * variables.min(20) + 4
}
