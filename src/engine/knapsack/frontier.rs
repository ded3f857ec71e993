//! The states of an expanding core: a list while they are sparse, and [`Dense`] cells after that.
//!
//! The list is kept as it was at the change, since every cell descends from one of its states.

use super::dense::{Dense, MOST_CELLS};
use super::greedy::{Move, Step};
use super::merge::Line;
use super::problem::Item;
use super::profit::Profit;
use super::states::States;
use crate::control::{Control, Halt};
use crate::options::Switch;

/// A move costs about as much for one state of a list as for this many cells, by `perf` on
/// Pisinger's classes 14 and 16.
const CELLS_PER_STATE: usize = 32;
/// A shorter list does not repay a pass over the items.
const FEWEST_STATES: usize = if cfg!(test) { 6 } else { 64 };

pub(super) struct Frontier<'a, P> {
    list: States<'a, P>,
    dense: Option<Dense<'a, P>>,
    may_turn_dense: bool,
    control: Control<'a>,
}

impl<'a, P: Profit> Frontier<'a, P> {
    pub fn new(list: States<'a, P>, control: Control<'a>) -> Self {
        Self {
            list,
            dense: None,
            may_turn_dense: control.options().is_on(Switch::KnapsackDense),
            control,
        }
    }

    /// The states, or as many as cost the same as the cells.
    pub fn len(&self) -> usize {
        self.dense.as_ref().map_or(self.list.len(), |dense| dense.len().div_ceil(CELLS_PER_STATE))
    }

    pub fn work(&self) -> u64 {
        self.list.work
    }

    pub fn spend(&mut self, work: usize) -> Result<(), Halt> {
        self.list.spend(work)
    }

    /// Changes to cells if they are now the faster form for the states of `items`.
    pub fn choose_form(&mut self, items: &[Item<P>]) -> Result<(), Halt> {
        let (len, mut states) = (self.list.len(), self.list.iter());
        if self.may_turn_dense
            && len >= FEWEST_STATES.max(items.len() / 16)
            && let (Some(&lightest), Some(heaviest)) = (states.next(), states.next_back())
            && heaviest.weight - lightest.weight < MOST_CELLS.min((CELLS_PER_STATE * len) as i64)
        {
            self.may_turn_dense = false;
            if Dense::suits(items) {
                let dense = Dense::new(self.list.iter(), lightest, heaviest.weight, self.control)?;
                self.dense = Some(dense);
            }
        }
        Ok(())
    }

    /// As [`States::extend`].
    pub fn extend(&mut self, piece: Move<P>, bound: &[Line<P>], target: P) -> Result<(), Halt> {
        let Some(dense) = &mut self.dense else { return self.list.extend(piece, bound, target) };
        dense.extend(piece, bound, target)?;
        self.spend(2 * self.len() + 32)
    }

    /// The weight and profit of the best state from `floor` to `capacity`, if it reaches `target`.
    pub fn best_between(&self, floor: i64, capacity: i64, target: P) -> Option<(i64, P)> {
        if let Some(dense) = &self.dense {
            return dense.best_between(floor, capacity, target);
        }
        let best = self.list.best_between(floor, capacity).filter(|best| best.profit >= target)?;
        Some((best.weight, best.profit))
    }

    /// The weight and profit of a state that fills `room` well.
    #[inline]
    pub fn filling(&self, room: i64) -> Option<(i64, P)> {
        match &self.dense {
            Some(dense) => Some((room, dense.profit_at(room)?)),
            None => self.list.heaviest_within(room).map(|state| (state.weight, state.profit)),
        }
    }

    /// The steps that lead to the state of this weight.
    pub fn trace(&self, weight: i64) -> impl Iterator<Item = Step> {
        let (steps, start) = self.dense.as_ref().map_or((Vec::new(), weight), |d| d.trace(weight));
        let state = self.list.heaviest_within(start).expect("each cell descends from a state");
        self.list.trace(state).chain(steps)
    }
}
