//! The cheapest point of a menu at given prices, in doubles or exactly.

use std::cmp::Ordering;
use std::ops::{Add, Mul};

use num_traits::Zero;

use crate::presolve::blocks::{Alternative, Menus, Move};

pub(super) trait Price:
    Copy + PartialOrd + Zero + Add<Output = Self> + Mul<Output = Self>
{
    fn of(count: i64) -> Self;
}

impl Price for f64 {
    #[inline]
    fn of(count: i64) -> Self {
        count as Self
    }
}

impl Price for i128 {
    #[inline]
    fn of(count: i64) -> Self {
        count.into()
    }
}

/// Prices alternatives, where `price` gives the reduced cost of a direction.
pub(super) struct Pricer<'a, T, F> {
    menus: &'a Menus,
    pub price: F,
    /// For each move of the alternative last priced, its reduced cost and its best count.
    pub counts: Vec<(T, i64)>,
    order: Vec<(T, usize)>,
}

impl<'a, T: Price, F: Fn(u32) -> T> Pricer<'a, T, F> {
    pub fn new(menus: &'a Menus, price: F) -> Self {
        Self { menus, price, counts: Vec::new(), order: Vec::new() }
    }

    /// The least reduced cost of an alternative, whose quota must be within reach.
    #[inline]
    pub fn value(&mut self, alternative: &Alternative) -> T {
        self.counts.clear();
        let own = (self.price)(alternative.direction);
        if alternative.moves.is_empty() { own } else { own + self.value_of_moves(alternative) }
    }

    fn value_of_moves(&mut self, alternative: &Alternative) -> T {
        let moves = self.menus.moves_of(alternative);
        self.counts.extend(moves.iter().map(|one| {
            let price = (self.price)(one.direction);
            (price, if price < T::zero() { one.upper } else { one.lower })
        }));
        let counted = &moves[..alternative.counted as usize];
        let total: i64 = self.counts[..counted.len()].iter().map(|(_, count)| count).sum();
        let wanted = total.max(alternative.quota.0).min(alternative.quota.1);
        if wanted != total {
            self.meet_quota(counted, wanted);
        }
        self.counts.iter().fold(T::zero(), |sum, &(price, count)| sum + price * T::of(count))
    }

    /// Spreads `total` over the moves, the cheapest first.
    fn meet_quota(&mut self, moves: &[Move], mut total: i64) {
        self.order.clear();
        for (place, (one, (price, count))) in moves.iter().zip(&mut self.counts).enumerate() {
            (*count, total) = (one.lower, total - one.lower);
            if one.upper > one.lower {
                self.order.push((*price, place));
            }
        }
        let compare = |a: &(T, usize), b: &(T, usize)| a.partial_cmp(b).unwrap_or(Ordering::Equal);
        // Each move takes at least one, so only the cheapest `total` of them can matter.
        if let Ok(few) = usize::try_from(total)
            && few < self.order.len()
        {
            self.order.select_nth_unstable_by(few, compare);
            self.order.truncate(few);
        }
        let room = |place: usize| moves[place].upper - moves[place].lower;
        if self.order.iter().map(|&(_, place)| room(place)).sum::<i64>() > total {
            self.order.sort_unstable_by(compare);
        }
        for &(_, place) in &self.order {
            let more = room(place).min(total);
            (self.counts[place].1, total) = (self.counts[place].1 + more, total - more);
        }
    }

    /// The place of a block's cheapest alternative, and its value. `counts` are its own then.
    #[inline]
    pub fn best(&mut self, block: usize) -> (usize, T) {
        let alternatives = self.menus.alternatives_of(block);
        let mut best = (0, self.value(&alternatives[0]));
        for (place, alternative) in alternatives.iter().enumerate().skip(1) {
            let value = self.value(alternative);
            if value < best.1 {
                best = (place, value);
            }
        }
        if best.0 + 1 < alternatives.len() {
            self.counts.clear();
            if !alternatives[best.0].moves.is_empty() {
                self.value_of_moves(&alternatives[best.0]);
            }
        }
        best
    }

    /// Gives `take` each direction of a cheapest point of all menus, with its count.
    #[inline]
    pub fn cheapest_point(&mut self, mut take: impl FnMut(u32, i64)) {
        for block in 0..self.menus.blocks.len() {
            let best = &self.menus.alternatives_of(block)[self.best(block).0];
            take(best.direction, 1);
            for (one, &(_, count)) in self.menus.moves_of(best).iter().zip(&self.counts) {
                if count != 0 {
                    take(one.direction, count);
                }
            }
        }
    }
}

impl<F: Fn(u32) -> i128> Pricer<'_, i128, F> {
    /// The least and the greatest multiplier of the quota that prove the last counts best: the most
    /// that taking one away can save, and the least that adding one can cost. `None` where it can't.
    pub fn multipliers(&self, alternative: &Alternative) -> (Option<i128>, Option<i128>) {
        let counted = &self.menus.moves_of(alternative)[..alternative.counted as usize];
        let all = || counted.iter().zip(&self.counts);
        let total: i64 = all().map(|(_, (_, count))| count).sum();
        let given_up =
            all().filter(|(one, (_, count))| *count > one.lower).map(|(_, (price, _))| *price);
        let added =
            all().filter(|(one, (_, count))| *count < one.upper).map(|(_, (price, _))| *price);
        (
            given_up.chain((total < alternative.quota.1).then_some(0)).max(),
            added.chain((total > alternative.quota.0).then_some(0)).min(),
        )
    }
}
