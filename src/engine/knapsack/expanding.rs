//! The expanding core: items enter outward from the break item, by rate.
//!
//! What a state can still gain is bounded by the rates of the next item to add and the next to
//! remove. These draw apart as the core grows, so the list empties long before the items run
//! out, and only the items that it reaches are ever sorted.

use std::ops::Range;

use super::frontier::Frontier;
use super::greedy::{Greedy, Move, Pieces, by_rate, sort};
use super::merge::Line;
use super::problem::{Item, Knapsack};
use super::profit::{Profit, Rate};
use super::record::{HORIZON, Record, Runner};
use super::selection::Order;
use super::states::States;
use crate::control::{Control, Halt};

/// The items first sorted on each side. Each later batch is four times the one before.
const FIRST_BATCH: usize = 12;
/// The work before the first pairing. It doubles before each later one.
const FIRST_PAIRING: u64 = 256;
/// A pairing tries one item on each side for this much work so far, so it adds about a quarter.
const WORK_PER_PAIR: u64 = 16;
const REMOVE: usize = 0;
const ADD: usize = 1;

/// The items on one side of the break item that have yet to enter.
struct Side {
    /// What is left of the item now entering.
    pieces: Pieces,
    sorted: Range<usize>,
    unsorted: Range<usize>,
    /// What lies beyond `unsorted`, the nearest last.
    parts: Vec<Range<usize>>,
    batch: usize,
}

impl Side {
    /// The nearest first, but for the order within each range.
    fn waiting(&self) -> impl Iterator<Item = Range<usize>> {
        [&self.sorted, &self.unsorted].into_iter().chain(self.parts.iter().rev()).cloned()
    }
}

pub(super) struct Core<'a, P> {
    problem: Knapsack<P>,
    greedy: Greedy<P>,
    states: Frontier<'a, P>,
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
        let mut greedy = Greedy::new(&mut problem, record);
        let list = States::new(greedy.weight, greedy.profit, problem.is_one_sided, control)?;
        let states = Frontier::new(list, control);
        let Order { sorted, parts: [before, after] } = std::mem::take(&mut greedy.order);
        problem.items[sorted.start..greedy.at].reverse();
        let [remove, add] = greedy.pieces(&problem, greedy.at);
        let side = |pieces, sorted, parts| Side {
            pieces,
            sorted,
            unsorted: 0..0,
            parts,
            batch: FIRST_BATCH,
        };
        let sides = [
            side(remove, sorted.start..greedy.at, before),
            side(add, greedy.at + 1..sorted.end, after),
        ];
        control.spend(4 * problem.items.len() as u64)?;
        Ok(Self { problem, greedy, states, sides, turn: ADD, pairing_due: FIRST_PAIRING, control })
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
        let Knapsack { ref items, floor, capacity, .. } = self.problem;
        self.states.choose_form(items)?;
        self.states.extend(piece, &bound, record.target)?;
        if let Some((weight, profit)) = self.states.best_between(floor, capacity, record.target) {
            self.greedy.offer(profit, self.states.trace(weight), items, record);
        }
        if self.states.len() == 0 {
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
            while let Side { sorted, unsorted, parts, .. } = &mut self.sides[side]
                && Range::is_empty(sorted)
                && !(Range::is_empty(unsorted) && parts.is_empty())
            {
                if Range::is_empty(unsorted) {
                    *unsorted = parts.pop().unwrap_or_default();
                }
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
        side.batch *= if sorted < kept { 4 } else { 1 };
        self.control.spend(work as u64)
    }

    /// Tries up to `most` items on each side of the core with the state that suits them best, as
    /// Martello, Pisinger and Toth do. Where the core's weights are all alike, this fills the
    /// capacity long before the core can.
    pub fn pair(&mut self, most: usize, record: &mut Record<P>) -> Result<(), Halt> {
        let Knapsack { ref items, floor, capacity, .. } = self.problem;
        let mut best = None;
        let (mut target, mut tried) = (record.target, 0);
        'sides: for (side, copies) in self.sides.iter().zip([-1, 1]) {
            for item in side.waiting().flatten().take(most) {
                let piece = Move::new(items, item, copies);
                if !self.greedy.allows(piece.weight, piece.profit, target) {
                    continue;
                }
                tried += 1;
                if let Some((weight, profit)) = self.states.filling(capacity - piece.weight)
                    && profit + piece.profit >= target
                    && weight + piece.weight >= floor
                {
                    best = Some((weight, piece.step));
                    target = profit + piece.profit + P::one();
                    if target > record.ceiling {
                        break 'sides;
                    }
                }
            }
        }
        if let Some((weight, step)) = best {
            let steps = self.states.trace(weight).chain([step]);
            self.greedy.offer(target - P::one(), steps, items, record);
        }
        self.states.spend(2 * tried)
    }
}

impl<P: Profit> Runner<P> for Core<'_, P> {
    fn workload(&self) -> (u64, usize, usize) {
        let left: usize = self.sides.iter().flat_map(Side::waiting).map(|part| part.len()).sum();
        (self.states.work(), self.states.len(), HORIZON.min(left + 2))
    }

    fn step(&mut self, record: &mut Record<P>) -> Result<bool, Halt> {
        self.expand(record)?;
        let work = self.states.work();
        if work >= self.pairing_due && !record.is_closed() {
            self.pair((work / WORK_PER_PAIR) as usize, record)?;
            self.pairing_due = 2 * self.states.work();
        }
        Ok(true)
    }
}
