//! The expanding core: items enter outward from the break item, by rate.
//!
//! What a state can still gain is bounded by the rates of the next item to add and the next to
//! remove. These draw apart as the core grows, so the list empties long before the items run
//! out, and only the items that it reaches are ever sorted.

use std::ops::Range;

use super::greedy::{Greedy, Move, Pieces, by_rate, sort};
use super::merge::Line;
use super::problem::{Item, Knapsack};
use super::profit::{Profit, Rate};
use super::record::{HORIZON, Record, Runner};
use super::states::States;
use crate::control::{Control, Halt};

/// The items first sorted on each side. Each later batch is four times the one before.
const FIRST_BATCH: usize = 12;
/// The work for each item before the first pairing in a race. It doubles before each later one.
const PAIRING_WORK: u64 = 32;
const REMOVE: usize = 0;
const ADD: usize = 1;

/// The items on one side of the break item that have yet to enter.
struct Side {
    /// What is left of the item now entering.
    pieces: Pieces,
    sorted: Range<usize>,
    unsorted: Range<usize>,
    batch: usize,
}

pub(super) struct Core<'a, P> {
    problem: Knapsack<P>,
    greedy: Greedy<P>,
    states: States<'a, P>,
    sides: [Side; 2],
    turn: usize,
    /// The work after which items are next paired with states.
    pairing_due: u64,
    control: Control<'a>,
}

impl<'a, P: Profit> Core<'a, P> {
    pub fn new(
        mut problem: Knapsack<P>,
        record: &mut Record<P>,
        control: Control<'a>,
    ) -> Result<Self, Halt> {
        let greedy = Greedy::new(&mut problem, record);
        let states = States::new(greedy.weight, greedy.profit, problem.is_one_sided, control)?;
        let [remove, add] = greedy.pieces(&problem, greedy.at);
        let side = |pieces, unsorted| Side { pieces, sorted: 0..0, unsorted, batch: FIRST_BATCH };
        let sides = [side(remove, 0..greedy.at), side(add, greedy.at + 1..problem.items.len())];
        control.spend(4 * problem.items.len() as u64)?;
        let pairing_due = PAIRING_WORK * problem.items.len() as u64;
        Ok(Self { problem, greedy, states, sides, turn: ADD, pairing_due, control })
    }

    pub fn into_parts(self) -> (Knapsack<P>, Greedy<P>) {
        (self.problem, self.greedy)
    }

    /// Lets one more piece enter, and closes the record if none is left to matter.
    pub fn expand(&mut self, record: &mut Record<P>) -> Result<(), Halt> {
        let mut next = [self.peek(REMOVE, record.target)?, self.peek(ADD, record.target)?];
        let side = if next[self.turn].is_some() { self.turn } else { 1 - self.turn };
        let Some(piece) = next[side] else {
            record.close();
            return Ok(());
        };
        self.turn = 1 - side;
        self.sides[side].pieces.advance();
        next[side] = self.peek(side, record.target)?;
        let bound = self.bound(next);
        self.states.extend(piece, &bound, record.target)?;
        let Knapsack { ref items, floor, capacity, .. } = self.problem;
        if let Some(best) = self.states.best_between(floor, capacity) {
            self.greedy.offer(best.profit, self.states.trace(best), items, record);
        }
        if self.states.is_empty() {
            record.close();
        }
        Ok(())
    }

    /// What the moves from `next` outward can add to a state, by its weight.
    fn bound(&self, next: [Option<Move<P>>; 2]) -> [Line<P>; 3] {
        let Knapsack { floor, capacity, .. } = self.problem;
        let flat = Line::through(capacity, Rate::flat(), capacity);
        let [light, fitting] = match next[ADD].map(|piece| piece.rate()) {
            None => [Line::wall_below(floor), flat],
            Some(rate) if rate.profit.is_negative() => {
                [Line::through(floor, rate, floor - 1), flat]
            }
            Some(rate) => [Line::through(capacity, rate, capacity); 2],
        };
        let removing = next[REMOVE].map(|piece| Line::through(capacity, piece.rate(), i64::MAX));
        [light, fitting, removing.unwrap_or(Line::wall_above(capacity))]
    }

    /// The next piece on one side that might be part of an improvement.
    fn peek(&mut self, side: usize, target: P) -> Result<Option<Move<P>>, Halt> {
        loop {
            let piece = self.sides[side].pieces.peek(&self.problem.items);
            if piece.is_some_and(|piece| self.greedy.allows(piece.weight, piece.profit, target)) {
                return Ok(piece);
            }
            if self.sides[side].sorted.is_empty() && !self.sides[side].unsorted.is_empty() {
                self.sort_batch(side, target)?;
            }
            let Some(item) = self.sides[side].sorted.next() else { return Ok(None) };
            self.sides[side].pieces = self.greedy.pieces(&self.problem, item)[side];
        }
    }

    /// Sets aside the items that lose too much, and sorts the nearest of the others.
    fn sort_batch(&mut self, side: usize, target: P) -> Result<(), Halt> {
        let Side { unsorted, batch, .. } = &self.sides[side];
        let (start, batch) = (unsorted.start, *batch);
        let items = &mut self.problem.items[unsorted.clone()];
        let work = items.len();
        let mut kept = 0;
        for index in 0..items.len() {
            let Item { weight, profit, .. } = items[index];
            let (weight, profit) = if side == ADD { (weight, profit) } else { (-weight, -profit) };
            if self.greedy.allows(weight, profit, target) {
                items.swap(kept, index);
                kept += 1;
            }
        }
        let outward =
            |a: &Item<P>, b: &Item<P>| if side == ADD { by_rate(a, b) } else { by_rate(b, a) };
        if batch < kept {
            items[..kept].select_nth_unstable_by(batch, outward);
        }
        let sorted = batch.min(kept);
        sort(&mut items[..sorted], outward, self.control)?;
        let side = &mut self.sides[side];
        side.sorted = start..start + sorted;
        side.unsorted = start + sorted..start + kept;
        side.batch *= 4;
        self.control.spend(work as u64)
    }

    /// Tries each item outside the core with the state that suits it best. Where the core's
    /// weights are all alike, this fills the capacity long before the core can.
    pub fn pair(&mut self, record: &mut Record<P>) -> Result<(), Halt> {
        let Knapsack { ref items, floor, capacity, .. } = self.problem;
        let mut best = None;
        let (mut target, mut tried) = (record.target, 0);
        let outside = self.sides.iter().zip([-1, 1]).flat_map(|(side, copies)| {
            let waiting = side.sorted.clone().chain(side.unsorted.clone());
            waiting.map(move |item| Move::new(items, item, copies))
        });
        for piece in outside {
            if !self.greedy.allows(piece.weight, piece.profit, target) {
                continue;
            }
            let state = self.states.heaviest_within(capacity - piece.weight);
            tried += 1;
            let Some(state) = state.filter(|state| state.weight + piece.weight >= floor) else {
                continue;
            };
            if state.profit + piece.profit >= target {
                best = Some((state, piece));
                target = state.profit + piece.profit + P::one();
                if target > record.ceiling {
                    break;
                }
            }
        }
        if let Some((state, piece)) = best {
            let steps = self.states.trace(state).chain([piece.step]);
            self.greedy.offer(state.profit + piece.profit, steps, items, record);
        }
        self.states.spend(4 * tried)
    }
}

impl<P: Profit> Runner<P> for Core<'_, P> {
    fn workload(&self) -> (u64, usize, usize) {
        let left = self.sides.iter().map(|side| 1 + side.sorted.len() + side.unsorted.len());
        (self.states.work, self.states.len(), left.sum::<usize>().min(HORIZON))
    }

    fn step(&mut self, record: &mut Record<P>) -> Result<bool, Halt> {
        self.expand(record)?;
        if self.states.work >= self.pairing_due && !record.is_closed() {
            self.pair(record)?;
            self.pairing_due = 2 * self.states.work;
        }
        Ok(true)
    }
}
