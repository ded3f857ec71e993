//! The k best points by partition, after Murty (1968) and Lawler (1972). It works with any engine.
//!
//! The points of a box, but for its optimum p, fall into disjoint boxes: for each j, those that
//! agree with p before variable j and lie below it there, and those that lie above. None of these
//! beats p. So they wait in a queue under the value of p, each is solved only when no other can
//! hold a better point, and its optimum splits it in turn. The head of the queue bounds every
//! point that is not yet known.
//!
//! Where p has a run of variables on their bounds, their boxes together are one box with one cut:
//! some variable of the run moves. Its optimum is that of one of them and bounds the others, so a
//! point costs three solves in place of one for each variable. A cut can also ruin the structure,
//! and after the first that takes too long there are no more.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::Subject;
use super::pool::{Entry, Pool, bytes_of};
use crate::control::{Control, Halt, Reservation};
use crate::model::Bounds;
use crate::number::{BigInt, Integers, Interval, Rational};

/// Fewer boxes than this take no more solves on their own than with a cut.
const SHORTEST_RUN: usize = 3;

/// Some of the points of a model.
pub(crate) struct Part {
    pub bounds: Bounds,
    /// The `(variable, entry)` pairs of one more row, and its least value.
    pub cut: Option<(Vec<(usize, i8)>, BigInt)>,
}

/// What a solve of a part gave.
pub(super) enum Found {
    Best(Rational, Entry),
    /// No point is strictly below the cutoff.
    Nothing,
    /// The part has a cut, and was given up.
    TooHard,
}

/// Solves a part under a cutoff.
pub(super) type Solve<'a> = dyn Fn(Part, Option<Rational>) -> Result<Found, Halt> + 'a;

/// A solved box. Before `first` its variables are fixed, and after it they have their own bounds.
/// Its box 2j lies below the optimum in variable j, and its box 2j + 1 above.
struct Region {
    optimum: Arc<Integers>,
    first: usize,
    range: Option<Interval>,
}

pub(super) struct Partition<'a> {
    bounds: &'a Bounds,
    visible: usize,
    may_cut: bool,
    regions: Vec<Region>,
    /// A bound on some boxes, the first of them and the end, and their region. Among equal bounds
    /// the largest box goes first, being the likeliest to hold a tie.
    queue: BinaryHeap<Reverse<(Rational, usize, usize, usize)>>,
    memory: Reservation<'a>,
}

impl<'a> Partition<'a> {
    /// Splits the bounds of `subject` around their `optimum`.
    pub fn new(
        subject: &'a dyn Subject,
        (value, optimum): (Rational, Arc<Integers>),
        control: Control<'a>,
    ) -> Result<Self, Halt> {
        Ok(Self {
            bounds: subject.bounds(),
            visible: subject.visible(),
            may_cut: subject.takes_cuts(),
            regions: vec![Region { optimum, first: 0, range: None }],
            queue: [Reverse((value, 0, 2 * subject.visible(), 0))].into(),
            memory: control.reserve(0)?,
        })
    }

    /// Solves the next box, or run of boxes.
    pub fn step(&mut self, solve: &Solve<'_>, pool: &mut Pool<'_>) -> Result<(), Halt> {
        let Some(Reverse((value, from, to, number))) = self.queue.pop() else {
            pool.exhaust();
            return Ok(());
        };
        let region = &self.regions[number];
        let is_open = |next: &usize| !self.side(region, *next).is_empty();
        if let Some(start) = (from..to).find(is_open) {
            let run = (start..to)
                .filter(is_open)
                .take_while(|next| self.may_cut && !is_open(&(next ^ 1)));
            let run = Some(run.collect::<Vec<_>>()).filter(|run| run.len() >= SHORTEST_RUN);
            let mut end = run.as_ref().map_or(start, |run| run[run.len() - 1]) + 1;
            match solve(self.part(region, start, run), pool.cutoff())? {
                Found::Best(found, entry) if pool.wants(&found) => {
                    // Under a tolerance, a part of a box can come out a little better than the box.
                    let key = (&found).max(&value).clone();
                    self.split(number, [start, end], key, &entry)?;
                    pool.offer(found, entry)?;
                }
                Found::TooHard => (self.may_cut, end) = (false, start),
                _ => {}
            }
            self.queue.push(Reverse((value, end, to, number)));
        }
        if let Some(Reverse((least, ..))) = self.queue.peek() {
            pool.raise_bound(least.clone());
        }
        Ok(())
    }

    /// Box `start` of `region`, or the boxes of the `run` that begins with it.
    fn part(&self, region: &Region, start: usize, run: Option<Vec<usize>>) -> Part {
        let first = start / 2;
        let fixed = region.optimum.iter().take(first).map(Interval::exactly);
        let own = if run.is_some() { self.range(region, first) } else { self.side(region, start) };
        let free = (first + 1..self.bounds.len()).map(|j| self.bounds.get(j));
        let cut = run.map(|run| {
            let entry = |next: usize| (next / 2, if next % 2 == 1 { 1_i8 } else { -1 });
            let entries: Vec<_> = run.into_iter().map(entry).collect();
            let sum: BigInt = entries.iter().map(|&(j, sign)| region.optimum.get(j) * sign).sum();
            (entries, sum + 1)
        });
        Part { bounds: fixed.chain([own]).chain(free).collect(), cut }
    }

    /// Makes a region of the box that holds `best`, the optimum of these boxes of region `number`.
    fn split(
        &mut self,
        number: usize,
        [start, end]: [usize; 2],
        value: Rational,
        best: &Entry,
    ) -> Result<(), Halt> {
        self.memory.grow(bytes_of(best))?;
        let holds =
            |&next: &usize| self.side(&self.regions[number], next).contains(&best.x.get(next / 2));
        let own = (start..end).find(holds).expect("the optimum of a part lies in it");
        let range = Some(self.side(&self.regions[number], own));
        let open = [
            (start, own, number),
            (own + 1, end, number),
            (own / 2 * 2, 2 * self.visible, self.regions.len()),
        ];
        for (from, to, number) in open.into_iter().filter(|(from, to, _)| from < to) {
            self.queue.push(Reverse((value.clone(), from, to, number)));
        }
        self.regions.push(Region { optimum: Arc::clone(&best.x), first: own / 2, range });
        Ok(())
    }

    /// The values of variable `j` in `region`, which does not fix it.
    fn range(&self, region: &Region, j: usize) -> Interval {
        region.range.clone().filter(|_| j == region.first).unwrap_or_else(|| self.bounds.get(j))
    }

    /// The values that a box of `region` leaves to its first free variable.
    fn side(&self, region: &Region, number: usize) -> Interval {
        let (at, is_above) = (region.optimum.get(number / 2), number % 2 == 1);
        let side = if is_above { Interval::at_least(at + 1) } else { Interval::at_most(at - 1) };
        self.range(region, number / 2).intersection(&side)
    }
}
