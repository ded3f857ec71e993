//! Periodicity: weights modulo the break item's.
//!
//! With the break item's bounds lifted, it completes any choice of the others, and only that
//! choice's residue matters. So the list is never longer than the break item's weight, however
//! great the capacity. The best completion is a bound, and the optimum if it respects the
//! lifted bounds, as it usually does when the break item has many copies.

use super::greedy::{Greedy, Move, Pieces, Step};
use super::merge::State;
use super::problem::{Item, Knapsack};
use super::profit::Profit;
use super::record::{HORIZON, Record, Runner};
use super::states::States;
use crate::control::{Control, Halt};

/// With fewer copies of the break item, the completion seldom respects its bounds.
const FEWEST_COPIES: i64 = 8;

pub(super) struct Cycle<'a, P> {
    problem: &'a Knapsack<P>,
    greedy: &'a Greedy<P>,
    states: States<'a, P>,
    /// The items yet to enter, the least loss last.
    waiting: Vec<usize>,
    /// The pieces of one item that have yet to enter, the next one last.
    pieces: Vec<Move<P>>,
    /// Whether the list holds every sum of its items, in any number of copies.
    is_closed_under_sums: bool,
    /// The least profit that would improve on the completions seen, feasible or not.
    target: P,
}

impl<'a, P: Profit> Cycle<'a, P> {
    pub fn applies(problem: &Knapsack<P>, greedy: &Greedy<P>) -> bool {
        problem.items[greedy.at].count >= FEWEST_COPIES
    }

    pub fn new(
        problem: &'a Knapsack<P>,
        greedy: &'a Greedy<P>,
        target: P,
        control: Control<'a>,
    ) -> Result<Self, Halt> {
        let rate = greedy.rate.profit.rough() / greedy.rate.weight as f64;
        let loss = |item: &Item<P>| (item.profit.rough() - rate * item.weight as f64).abs();
        let mut waiting: Vec<usize> =
            (0..problem.items.len()).filter(|&j| j != greedy.at).collect();
        waiting.sort_by_cached_key(|&j| {
            std::cmp::Reverse((loss(&problem.items[j]).to_bits(), problem.items[j].weight))
        });
        let states = States::new(greedy.weight, greedy.profit, problem.is_one_sided, control)?;
        Ok(Self {
            problem,
            greedy,
            states,
            waiting,
            pieces: Vec::new(),
            is_closed_under_sums: true,
            target,
        })
    }

    /// Lines up the pieces of an item.
    fn open(&mut self, index: usize) {
        let (items, period) = (&self.problem.items, self.greedy.rate.weight);
        self.is_closed_under_sums &= items[index].is_ample && index > self.greedy.at;
        if self.is_closed_under_sums {
            return self.pieces.push(Move::new(items, index, 1));
        }
        // A whole period of copies changes no residue, and gains nothing.
        for copies in self.greedy.freedom(items, index) {
            let all = Pieces::new(index, copies.clamp(1 - period, period - 1)).moves(items);
            let is_open =
                |piece: &Move<P>| self.greedy.allows(piece.weight, piece.profit, self.target);
            self.pieces.extend(all.take_while(is_open));
        }
        self.pieces.reverse();
    }

    fn is_matched(&self, piece: Move<P>) -> bool {
        let (mut weight, mut profit) =
            (self.greedy.weight + piece.weight, self.greedy.profit + piece.profit);
        if weight > self.problem.capacity {
            weight -= self.greedy.rate.weight;
            profit -= self.greedy.rate.profit;
        }
        self.states.heaviest_within(weight).is_some_and(|state| {
            state.profit >= profit && (self.problem.is_one_sided || state.weight == weight)
        })
    }

    /// The move, with the copies of the break item that leave it less than one period of weight.
    fn folded(&self, piece: Move<P>) -> Move<P> {
        let period = self.greedy.rate;
        let periods = piece.weight.div_euclid(period.weight);
        let weight = piece.weight - periods * period.weight;
        Move { weight, profit: piece.profit - period.profit * P::from(periods), ..piece }
    }

    fn enter(&mut self, piece: Move<P>, record: &mut Record<P>) -> Result<(), Halt> {
        let Knapsack { floor, capacity, .. } = *self.problem;
        self.states.extend_around(piece, capacity, self.greedy.rate, self.target)?;
        let best = self.states.best_between(floor, capacity);
        if let Some(state) = best.filter(|state| state.profit >= self.target) {
            self.target = state.profit + P::one();
            if let Some(last) = self.completion(state) {
                let steps = self.states.trace(state).chain([last]);
                self.greedy.offer(state.profit, steps, &self.problem.items, record);
            }
        }
        Ok(())
    }

    /// The step of the break item that `state` implies, if its bounds allow it.
    fn completion(&self, state: &State<P>) -> Option<Step> {
        let items = &self.problem.items;
        let mut weight = i128::from(state.weight - self.greedy.weight);
        for step in self.states.trace(state) {
            weight = weight.checked_sub(items[step.item].weight.times(step.copies))?;
        }
        let copies = i64::try_from(weight / i128::from(self.greedy.rate.weight)).ok()?;
        let [fewest, most] = self.greedy.freedom(items, self.greedy.at);
        (fewest..=most).contains(&copies).then_some(Step { item: self.greedy.at, copies })
    }
}

impl<P: Profit> Runner<P> for Cycle<'_, P> {
    fn workload(&self) -> (u64, usize, usize) {
        (self.states.work, self.states.len(), HORIZON.min(self.waiting.len() + self.pieces.len()))
    }

    /// Lets one more piece enter. Returns `false` once the record has the relaxation's bound.
    fn step(&mut self, record: &mut Record<P>) -> Result<bool, Halt> {
        self.target = self.target.max(record.target);
        while !self.states.is_empty() {
            let Some(piece) = self.pieces.pop().map(|piece| self.folded(piece)) else {
                let Some(index) = self.waiting.pop() else { break };
                self.open(index);
                self.states.spend(16)?;
                continue;
            };
            if !self.greedy.allows(piece.weight, piece.profit, self.target) {
                continue;
            }
            // Without a limit the copies double until a state does as well as they do: that
            // state can then stand in for them in any sum.
            if self.is_closed_under_sums {
                if piece.step.copies >= self.greedy.rate.weight || self.is_matched(piece) {
                    continue;
                }
                let step = Step { copies: 2 * piece.step.copies, ..piece.step };
                let (weight, profit) = (2 * piece.weight, piece.profit + piece.profit);
                self.pieces.push(Move { step, weight, profit });
            }
            self.enter(piece, record)?;
            return Ok(true);
        }
        record.lower_ceiling(self.target - P::one());
        Ok(false)
    }
}
