//! The break item in linear time, after Balas and Zemel: partition by rate, and go on in the part
//! where the capacity runs out.
//!
//! As in Floyd and Rivest's selection, a sample places each pivot just past the break item, so two
//! passes leave a short list. The parts that were set aside are kept apart, as in Pisinger's
//! expanding core, which then meets the far items only when it has a good point to test them by.

use std::cmp::Ordering;
use std::ops::Range;

use fastrand::Rng;

use super::greedy::by_rate;
use super::problem::Item;
use super::profit::{Profit, Rate};

/// Lists this short are sorted at once.
const SHORT: usize = 12;
/// A shorter list takes the median of three as its pivot.
const SAMPLED: usize = if cfg!(test) { 20 } else { 256 };

/// How far the items are in order of falling rate.
#[derive(Default)]
pub(super) struct Order {
    /// These are sorted, and in their final place. The break item is among them.
    pub sorted: Range<usize>,
    /// The other items, in parts from the far ends inward: those before `sorted`, and those after.
    pub parts: [Vec<Range<usize>>; 2],
}

/// Moves the items that fit before the break item. Returns its index, the capacity that they
/// leave, and the order reached. The items must not all fit.
pub(super) fn find_break<P: Profit>(items: &mut [Item<P>], mut room: i64) -> (usize, i64, Order) {
    let (mut open, mut parts) = (0..items.len(), [Vec::new(), Vec::new()]);
    let mut rng = Rng::with_seed(0);
    while !items[open.clone()].is_sorted_by(|a, b| by_rate(a, b).is_le()) {
        let part = &mut items[open.clone()];
        if part.len() <= SHORT {
            part.sort_unstable_by(by_rate);
            break;
        }
        let pivot = choose_pivot(part, room, &mut rng);
        let (mut count, mut weight) = move_ahead(part, pivot, Ordering::is_lt);
        if count == 0 {
            (count, weight) = move_ahead(part, pivot, Ordering::is_le);
        }
        let middle = open.start + count;
        if weight > room {
            parts[1].push(middle..open.end);
            open.end = middle;
        } else {
            parts[0].push(open.start..middle);
            (open.start, room) = (middle, room - weight);
        }
    }
    let mut at = open.start;
    while items[at].total_weight() <= room {
        room -= items[at].total_weight();
        at += 1;
    }
    (at, room, Order { sorted: open, parts })
}

fn choose_pivot<P: Profit>(items: &[Item<P>], room: i64, rng: &mut Rng) -> Rate<P> {
    let mut draw = || items[rng.usize(..items.len())];
    if items.len() < SAMPLED {
        let mut three = [draw(), draw(), draw()];
        three.sort_unstable_by(by_rate);
        return three[1].rate();
    }
    let size = items.len().isqrt();
    let mut sample: Vec<_> = (0..size).map(|_| draw()).collect();
    sample.sort_unstable_by(by_rate);
    let mut left = (room / items.len() as i64 * size as i64) as i128;
    let fitting = sample.iter().take_while(|item| {
        left -= i128::from(item.total_weight());
        left >= 0
    });
    // A standard deviation toward the middle leaves the break item in the shorter part.
    let (guess, margin) = (fitting.count(), size.isqrt() / 2 + 1);
    sample[(size / 2).clamp(guess.saturating_sub(margin), guess + margin).min(size - 1)].rate()
}

/// Moves to the front the items whose order to `pivot` is `ahead`, without a branch. Returns
/// their number and weight.
fn move_ahead<P: Profit>(
    items: &mut [Item<P>],
    pivot: Rate<P>,
    ahead: impl Fn(Ordering) -> bool,
) -> (usize, i64) {
    let (mut count, mut weight) = (0_usize, 0_i64);
    for index in 0..items.len() {
        let item = items[index];
        let is_ahead = ahead(item.rate().best_first(pivot));
        items[index] = items[count];
        items[count] = item;
        count = count.wrapping_add(is_ahead.into());
        weight = weight.wrapping_add(item.total_weight() & -i64::from(is_ahead));
    }
    (count, weight)
}
