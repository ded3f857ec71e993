//! The k best points by partition, after Murty (1968) and Lawler (1972). It works with any engine.
//!
//! The points of a box, but for its optimum p, fall into disjoint boxes: for each j, those that
//! agree with p before variable j and lie below it there, and those that lie above. None of these
//! beats p. So they wait in a queue under the value of p, each is solved only when no other can
//! hold a better point, and its optimum splits it in turn. The head of the queue bounds every
//! point that is not yet known.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::pool::{Entry, Pool, bytes_of};
use crate::control::{Control, Halt, Reservation};
use crate::model::Bounds;
use crate::number::{Integers, Interval, Rational};

/// The optimum of a box and its value, or `None` where no point is strictly below the cutoff.
pub(super) type Solve<'a> =
    dyn Fn(Bounds, Option<Rational>) -> Result<Option<(Rational, Entry)>, Halt> + 'a;

/// A solved box. Before `first` its variables are fixed, and after it they have their own bounds.
struct Region {
    optimum: Arc<Integers>,
    first: usize,
    range: Option<Interval>,
}

pub(super) struct Partition<'a> {
    bounds: &'a Bounds,
    visible: usize,
    regions: Vec<Region>,
    /// A region's value, its next box and its number. Box 2j lies below the optimum in variable j,
    /// and box 2j + 1 above. Among equal values the largest box goes first, being the likeliest to
    /// hold a tie.
    queue: BinaryHeap<Reverse<(Rational, usize, usize)>>,
    memory: Reservation<'a>,
}

impl<'a> Partition<'a> {
    /// Splits `bounds` around their `optimum`, on the first `visible` variables.
    pub fn new(
        bounds: &'a Bounds,
        visible: usize,
        (value, optimum): (Rational, Arc<Integers>),
        control: Control<'a>,
    ) -> Result<Self, Halt> {
        let regions = vec![Region { optimum, first: 0, range: None }];
        let queue = [Reverse((value, 0, 0))].into();
        Ok(Self { bounds, visible, regions, queue, memory: control.reserve(0)? })
    }

    /// Solves the next box.
    pub fn step(&mut self, solve: &Solve<'_>, pool: &mut Pool<'_>) -> Result<(), Halt> {
        let Some(Reverse((value, from, number))) = self.queue.pop() else {
            pool.exhaust();
            return Ok(());
        };
        let region = &self.regions[number];
        let mut boxes = (from..2 * self.visible).map(|next| (next, self.range_in(region, next)));
        if let Some((next, range)) = boxes.find(|(_, range)| !range.is_empty()) {
            let first = next / 2;
            let fixed = region.optimum.iter().take(first).map(Interval::exactly);
            let free = (first + 1..self.bounds.len()).map(|j| self.bounds.get(j));
            let found = solve(fixed.chain([range.clone()]).chain(free).collect(), pool.cutoff())?;
            if let Some((found, entry)) = found.filter(|(found, _)| pool.wants(found)) {
                self.memory.grow(bytes_of(&entry))?;
                // Under a tolerance, a part of a box can come out a little better than the box.
                let key = (&found).max(&value).clone();
                self.queue.push(Reverse((key, 2 * first, self.regions.len())));
                let optimum = Arc::clone(&entry.x);
                self.regions.push(Region { optimum, first, range: Some(range) });
                pool.offer(found, entry)?;
            }
            self.queue.push(Reverse((value, next + 1, number)));
        }
        if let Some(Reverse((least, ..))) = self.queue.peek() {
            pool.raise_bound(least.clone());
        }
        Ok(())
    }

    /// The values that a box of `region` leaves to its first free variable.
    fn range_in(&self, region: &Region, number: usize) -> Interval {
        let (j, is_above) = (number / 2, number % 2 == 1);
        let own = region.range.clone().filter(|_| j == region.first);
        let at = region.optimum.get(j);
        let side = if is_above { Interval::at_least(at + 1) } else { Interval::at_most(at - 1) };
        own.unwrap_or_else(|| self.bounds.get(j)).intersection(&side)
    }
}
