//! The greedy solution, which takes items by falling rate until one, the break item, does not fit.
//!
//! Filling the rest with a fraction of the break item solves the relaxation. Every step away
//! from the greedy solution loses against the break item's rate, so a step whose loss alone
//! passes the gap is never taken.

use std::cmp::Ordering;

use super::problem::{Item, Knapsack};
use super::profit::{Profit, Rate};
use super::record::Record;
use super::selection::{Order, find_break};
use crate::control::{Control, Halt};

/// Sorting a list this long takes some milliseconds.
const LONG: usize = 1 << 17;

/// Sorts a list, a long one in parts so that the limits hold.
pub(super) fn sort<T>(
    list: &mut [T],
    order: impl Fn(&T, &T) -> Ordering + Copy,
    control: Control<'_>,
) -> Result<(), Halt> {
    control.spend(4 * list.len() as u64)?;
    if list.len() <= LONG {
        list.sort_unstable_by(order);
        return Ok(());
    }
    let (before, _, after) = list.select_nth_unstable_by(list.len() / 2, order);
    sort(before, order, control)?;
    sort(after, order, control)
}

#[inline]
pub(super) fn by_rate<P: Profit>(first: &Item<P>, second: &Item<P>) -> Ordering {
    first.rate().best_first(second.rate())
}

/// Copies of one item, added to the greedy solution or, if negative, taken out of it.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub item: usize,
    pub copies: i64,
}

/// A step, and the change in weight and profit that it makes.
#[derive(Clone, Copy)]
pub(super) struct Move<P> {
    pub step: Step,
    pub weight: i64,
    pub profit: P,
}

impl<P: Profit> Move<P> {
    #[inline]
    pub fn new(items: &[Item<P>], item: usize, copies: i64) -> Self {
        let Item { weight, profit, .. } = items[item];
        Self {
            step: Step { item, copies },
            weight: weight * copies,
            profit: profit * P::from(copies),
        }
    }

    pub fn rate(&self) -> Rate<P> {
        let profit = if self.weight < 0 { -self.profit } else { self.profit };
        Rate { profit, weight: self.weight.abs() }
    }
}

/// Moves of 1, 2, 4, … copies and a remainder, whose sums give every amount up to a count.
#[derive(Clone, Copy)]
pub(super) struct Pieces {
    item: usize,
    left: i64,
    size: i64,
}

impl Pieces {
    /// The pieces of `copies`, which are negative for removal.
    pub fn new(item: usize, copies: i64) -> Self {
        Self { item, left: copies, size: 1 }
    }

    /// The next piece, without passing it.
    #[inline]
    pub fn peek<P: Profit>(&self, items: &[Item<P>]) -> Option<Move<P>> {
        let copies = self.left.clamp(-self.size, self.size);
        (copies != 0).then(|| Move::new(items, self.item, copies))
    }

    pub fn advance(&mut self) {
        self.left -= self.left.clamp(-self.size, self.size);
        self.size *= 2;
    }

    pub fn moves<P: Profit>(mut self, items: &[Item<P>]) -> impl Iterator<Item = Move<P>> {
        std::iter::from_fn(move || self.peek(items).inspect(|_| self.advance()))
    }
}

/// The greedy solution of a settled knapsack.
pub(super) struct Greedy<P> {
    /// The index of the break item. Those before it are taken whole.
    pub at: usize,
    /// The copies taken of the break item.
    pub taken: i64,
    /// The break item's rate, which is not negative.
    pub rate: Rate<P>,
    pub weight: i64,
    pub profit: P,
    /// The capacity left.
    pub room: i64,
    pub order: Order,
    point: Vec<i64>,
}

impl<P: Profit> Greedy<P> {
    /// Reorders the items, and records the relaxation's bound and the point if it is feasible.
    pub fn new(problem: &mut Knapsack<P>, record: &mut Record<P>) -> Self {
        let items = &mut problem.items[..];
        let (at, left, order) = find_break(items, problem.capacity);
        let rate = items[at].rate();
        let (taken, room) = (left / rate.weight, left % rate.weight);
        let mut point = problem.origin.clone();
        let mut profit = problem.offset + rate.profit * P::from(taken);
        items[at].apply(taken, &mut point);
        for item in &items[..at] {
            item.apply(item.count, &mut point);
            profit += item.total_profit();
        }
        let weight = problem.capacity - room;
        record.lower_ceiling(profit + rate.share(room));
        if weight >= problem.floor {
            record.offer(profit, &point, |_| ());
        }
        Self { at, taken, rate, weight, profit, room, order, point }
    }

    /// Whether the relaxation still reaches `target` after a change of this weight and profit.
    #[inline]
    pub fn allows(&self, weight: i64, profit: P, target: P) -> bool {
        self.rate.earns(self.room - weight, target - self.profit - profit)
    }

    /// The copies of an item that can be removed, as a negative number, and that can be added.
    pub fn freedom(&self, items: &[Item<P>], item: usize) -> [i64; 2] {
        let count = items[item].count;
        match item.cmp(&self.at) {
            Ordering::Less => [-count, 0],
            Ordering::Equal => [-self.taken, count - self.taken],
            Ordering::Greater => [0, count],
        }
    }

    /// The pieces that remove copies of an item, and those that add some.
    ///
    /// Some optimum is at most 2Δ copies away, for the heaviest weight Δ: more could be ordered
    /// so that a run of them changes no weight, and such a run gains nothing.
    pub fn pieces(&self, problem: &Knapsack<P>, item: usize) -> [Pieces; 2] {
        let reach = 2 * problem.heaviest;
        self.freedom(&problem.items, item)
            .map(|copies| Pieces::new(item, copies.clamp(-reach, reach)))
    }

    /// Every piece that might be part of an improvement.
    pub fn moves(&self, problem: &Knapsack<P>, target: P) -> impl Iterator<Item = Move<P>> {
        let all = (0..problem.items.len()).flat_map(|item| self.pieces(problem, item));
        all.flat_map(move |pieces| {
            let moves = pieces.moves(&problem.items);
            moves.take_while(move |piece| self.allows(piece.weight, piece.profit, target))
        })
    }

    /// Offers the feasible point that `steps` lead to.
    pub fn offer(
        &self,
        profit: P,
        steps: impl Iterator<Item = Step>,
        items: &[Item<P>],
        record: &mut Record<P>,
    ) {
        record.offer(profit, &self.point, |point| {
            steps.for_each(|step| items[step.item].apply(step.copies, point));
        });
    }

    /// The copies that the greedy solution takes.
    pub fn copies(&self, items: &[Item<P>]) -> i64 {
        items[..self.at].iter().map(|item| item.count).sum::<i64>() + self.taken
    }
}
