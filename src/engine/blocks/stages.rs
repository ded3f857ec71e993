//! A node's menus as stages of the DP: the deviations from its cheapest point that fit a budget.
//!
//! A block is one stage. Only where a single alternative is left are its moves independent, and each
//! of those outside the quota enters by itself, in powers of two.

use std::ops::Range;

use super::dual::Dual;
use super::node::{Node, affordable};
use super::pricing::Pricer;
use super::problem::{Point, Problem};
use crate::control::{Buffer, Control, Halt};
use crate::dp::menus::{Stages, Task, Window};
use crate::dp::pieces;
use crate::presolve::blocks::{Alternative, Move};

/// A block may list this many counts of its moves. A longer stage is better split by branching.
const MOST_COUNTS: usize = 1024;

pub(super) struct Deviations<'a> {
    stages: Stages<'a>,
    window: Window,
    budget: i128,
    granularity: i128,
    /// The cheapest point.
    pub corner: Point,
    /// What each deviation adds to it, as a stretch of `changes`.
    stretches: Buffer<'a, Range<u32>>,
    changes: Buffer<'a, (u32, i64)>,
}

impl<'a> Deviations<'a> {
    /// `None` where a block has too many, unless the caller can do with `a_part`.
    pub fn new(
        problem: &Problem<'_>,
        node: &Node,
        dual: &Dual,
        budget: i128,
        a_part: bool,
        control: Control<'a>,
    ) -> Result<Option<Self>, Halt> {
        let menus = &*node.menus;
        let mut pricer = Pricer::new(menus, |direction| dual.reduced_cost(problem, direction));
        let mut list = List {
            problem,
            signs: dual.row_prices.iter().map(|&price| if price < 0 { -1 } else { 1 }).collect(),
            ranges: Vec::new(),
            costs: control.buffer(),
            offsets: control.buffer(),
            stretches: control.buffer(),
            changes: control.buffer(),
            stage: Vec::new(),
            path: Point::new(),
            visits: 0,
        };
        let mut corner = Point::new();
        for block in 0..menus.blocks.len() {
            let (alternatives, (best, least)) = (menus.alternatives_of(block), pricer.best(block));
            let (start, is_alone) = (corner.len(), alternatives.len() == 1);
            corner.push((alternatives[best].direction, 1));
            corner.extend(taken(menus.moves_of(&alternatives[best]), &pricer.counts));
            list.visits = 0;
            for (place, alternative) in alternatives.iter().enumerate() {
                let (cost, moves) =
                    (pricer.value(alternative) - least, menus.moves_of(alternative));
                list.path.clear();
                if place != best {
                    list.path.extend(
                        corner[start..].iter().map(|&(direction, count)| (direction, -count)),
                    );
                    list.path.push((alternative.direction, 1));
                    list.path.extend(taken(moves, &pricer.counts));
                }
                let joint = if is_alone { alternative.counted as usize } else { moves.len() };
                if cost <= budget {
                    let counts = Counts::new(&pricer, alternative, &moves[..joint], budget);
                    list.visit(&counts, 0, cost, 0)?;
                }
            }
            control
                .spend(((20 + 4 * problem.rows) * (list.stage.len() + list.visits + 2)) as u64)?;
            if list.visits > MOST_COUNTS && !a_part {
                return Ok(None);
            }
            list.close_stage()?;
            if let [only] = alternatives {
                let moves = menus.moves_of(only).iter().zip(&pricer.counts);
                for (one, &(price, count)) in moves.skip(only.counted as usize) {
                    let sign = if count == one.lower { 1 } else { -1 };
                    let room = affordable(one.upper - one.lower, Some(price.abs()), budget);
                    list.add_pieces((one.direction, sign), price.abs(), room)?;
                    control.spend(30)?;
                }
            }
        }
        let (mut cost, mut offset) = (0, node.settled.offset.clone());
        corner.iter().for_each(|&taken| problem.accumulate(taken, &mut cost, &mut offset));
        let rows = node.ranges.iter().zip(&offset).zip(&list.signs);
        let window = Window {
            start: rows
                .map(|((range, at), &sign)| if sign < 0 { at - range.1 } else { range.0 - at })
                .collect(),
            spans: node.ranges.iter().map(|(lower, upper)| upper - lower).collect(),
            prices: dual.row_prices.iter().map(|price| price.abs()).collect(),
        };
        let List { ranges, costs, offsets, stretches, changes, .. } = list;
        let stages = Stages::new(problem.rows, ranges, costs, offsets);
        let granularity = problem.granularity.saturating_mul(1 << dual.shift);
        Ok(Some(Self { stages, window, budget, granularity, corner, stretches, changes }))
    }

    pub fn task(&self) -> Task<'_> {
        let Self { budget, granularity, .. } = *self;
        Task { stages: &self.stages, window: &self.window, budget, granularity }
    }

    /// What these deviations add to the corner.
    pub fn changes<'s>(
        &'s self,
        way: &'s [usize],
    ) -> impl Iterator<Item = (u32, i64)> + Clone + 's {
        way.iter()
            .flat_map(|&k| &self.changes[crate::presolve::blocks::indices(&self.stretches[k])])
            .copied()
    }
}

fn taken<'a>(
    moves: &'a [Move],
    counts: &'a [(i128, i64)],
) -> impl Iterator<Item = (u32, i64)> + 'a {
    let all = moves.iter().zip(counts).map(|(one, (_, count))| (one.direction, *count));
    all.filter(|(_, count)| *count != 0)
}

/// One way in which a move can leave its best count.
struct Shift {
    direction: u32,
    sign: i64,
    room: i64,
    /// What a unit costs, less the quota's multiplier, and what it adds to the quota's total.
    price: i128,
    weight: i64,
}

/// The ways in which some moves of an alternative can leave their best counts.
struct Counts {
    /// The cheapest first.
    shifts: Vec<Shift>,
    /// The changes of the total that the quota allows, and what each unit of change costs.
    slack: (i64, i64),
    multiplier: i128,
    budget: i128,
}

impl Counts {
    fn new<F: Fn(u32) -> i128>(
        pricer: &Pricer<'_, i128, F>,
        alternative: &Alternative,
        moves: &[Move],
        budget: i128,
    ) -> Self {
        // Any multiplier between the two is valid, and the middle one prunes both ways.
        let multiplier = match pricer.multipliers(alternative) {
            (Some(low), Some(high)) => low.midpoint(high),
            (low, high) => low.or(high).unwrap_or(0),
        };
        let (mut shifts, mut total) = (Vec::new(), 0);
        for (place, (one, &(price, count))) in moves.iter().zip(&pricer.counts).enumerate() {
            let weight = i64::from(place < alternative.counted as usize);
            total += weight * count;
            for (sign, room) in [(1, one.upper - count), (-1, count - one.lower)] {
                let price = i128::from(sign) * (price - i128::from(weight) * multiplier);
                if room > 0 && price <= budget {
                    shifts.push(Shift { direction: one.direction, sign, room, price, weight });
                }
            }
        }
        shifts.sort_by_key(|shift| shift.price);
        let slack = (alternative.quota.0 - total, alternative.quota.1 - total);
        Self { shifts, slack, multiplier, budget }
    }
}

struct List<'p, 'a> {
    problem: &'p Problem<'p>,
    /// Rows are turned so that each window opens upward from its cheap end.
    signs: Vec<i64>,
    ranges: Vec<Range<usize>>,
    costs: Buffer<'a, i128>,
    offsets: Buffer<'a, i64>,
    stretches: Buffer<'a, Range<u32>>,
    changes: Buffer<'a, (u32, i64)>,
    /// The deviations of the stage in the making.
    stage: Vec<(i128, Range<u32>)>,
    path: Point,
    visits: usize,
}

impl List<'_, '_> {
    /// Lists `path`, and each way to go on from it by the shifts from `first` on. `moved` is its
    /// change of the quota's total. `visits` also limits the depth.
    fn visit(&mut self, counts: &Counts, first: usize, cost: i128, moved: i64) -> Result<(), Halt> {
        let whole = cost + counts.multiplier * i128::from(moved);
        if (counts.slack.0..=counts.slack.1).contains(&moved)
            && whole <= counts.budget
            && !self.path.is_empty()
        {
            self.add(whole)?;
        }
        for (place, shift) in counts.shifts.iter().enumerate().skip(first) {
            for times in 1..=shift.room {
                let cost = cost + shift.price * i128::from(times);
                if cost > counts.budget || self.visits > MOST_COUNTS {
                    if times == 1 {
                        return Ok(());
                    }
                    break;
                }
                self.visits += 1;
                self.path.push((shift.direction, shift.sign * times));
                // A move between its ends is free both ways, and one of them is enough at a time.
                let is_twin = |next: &Shift| next.direction == shift.direction;
                let next =
                    place + 1 + usize::from(counts.shifts.get(place + 1).is_some_and(is_twin));
                self.visit(counts, next, cost, moved + shift.weight * shift.sign * times)?;
                self.path.pop();
            }
        }
        Ok(())
    }

    fn add(&mut self, cost: i128) -> Result<(), Halt> {
        let start = self.changes.len() as u32;
        self.changes.room_for(self.path.len())?.extend_from_slice(&self.path);
        let end = u32::try_from(self.changes.len()).map_err(|_| Halt::MemoryLimit)?;
        self.stage.push((cost, start..end));
        Ok(())
    }

    /// Stages of 1, 2, 4, … units and a rest, whose subsets give each count up to `room`.
    fn add_pieces(
        &mut self,
        (direction, sign): (u32, i64),
        price: i128,
        room: i64,
    ) -> Result<(), Halt> {
        for times in pieces(0, room.max(0) as u64).map(|piece| piece.copies as i64) {
            self.path.clear();
            self.path.push((direction, sign * times));
            self.add(price * i128::from(times))?;
            self.close_stage()?;
        }
        Ok(())
    }

    /// A deviation that leaves the offset as it is can gain nothing, and is left out.
    fn close_stage(&mut self) -> Result<(), Halt> {
        let (first, rows) = (self.costs.len(), self.problem.rows);
        self.stage.sort_by_key(|(cost, _)| *cost);
        for (cost, stretch) in self.stage.drain(..) {
            let start = self.offsets.len();
            self.offsets.resize(start + rows, 0)?;
            let offset = &mut self.offsets[start..];
            for &(direction, times) in &self.changes[crate::presolve::blocks::indices(&stretch)] {
                let entries = self.problem.image(direction).iter().zip(&self.signs);
                offset
                    .iter_mut()
                    .zip(entries)
                    .for_each(|(sum, (e, sign))| *sum += e * sign * times);
            }
            if offset.iter().all(|&entry| entry == 0) {
                self.offsets.truncate(start);
            } else {
                self.costs.push(cost)?;
                self.stretches.push(stretch)?;
            }
        }
        self.ranges.push(first..self.costs.len());
        Ok(())
    }
}
