//! Meeting in the middle at the leaves of branch and bound, for rows with slack.
//!
//! Boussier, Vasquez, Vimont, Hanafi and Michelon (2010) end their search for multidimensional
//! knapsacks by enumerating the variables of least reduced cost. Here those are enumerated once,
//! into a table. A node whose other steps have few combinations within its gap lists them, and asks
//! a k-d tree for the entries that complete each one, with the slacks making up the rest.
//!
//! The table holds every combination within the budget, whatever the node has fixed, so it can only
//! offer too much. A query charges less for slack than any path pays, with room for all rounding,
//! and each answer is checked in integers.

use super::kd_tree::{KdTree, Window};
use super::program::Program;
use super::sums::Sums;
use crate::control::{Control, Halt, Reservation};
use crate::number::to_double;

/// The most combinations that one node lists. More save pivots, and fewer save queries. On
/// Chu and Beasley's 5 × 500 and 10 × 100 models the time is flat from 300 to 1,000.
const MOST_QUERIES: usize = 600;
/// A node with more steps than this to list is taken to have too many combinations.
const MOST_LISTED_STEPS: usize = 64;
/// Each further step costs a pass over the table, however few entries it adds.
const MOST_TABLE_STEPS: usize = 128;
/// Combinations crowd towards the end of their budget, and leave about this share to a query.
const TYPICAL_SHARE: f64 = 0.125;
/// The price of passing the last slack, where a whole budget is 1.
const WALL: f64 = 1e15;
/// Above the relative error of a sum of 2 · 24 + 4 terms in `f32`, and of one such number.
const SUM_ERROR: f64 = 1e-5;
const NUMBER_ERROR: f64 = 5e-7;
/// Above the relative error of `MOST_QUERIES` additions in doubles.
const LIST_ERROR: f64 = 1e-12;

/// A line below the cost of a row's slacks in one direction: `price · (distance − free)`.
#[derive(Clone, Copy)]
struct Charge {
    free: f64,
    price: f64,
}

impl Charge {
    /// The cost is convex, so each of its pieces gives such a line. This is the one that leaves the
    /// least distance to a `typical` allowance. `pieces` are lengths and rising prices.
    fn tightest(pieces: impl Iterator<Item = (f64, f64)>, typical: f64) -> Self {
        let (mut start, mut paid, mut lines) = (0.0, 0.0, Vec::new());
        for (length, price) in pieces {
            if price > 0.0 {
                let free = start * (1.0 + NUMBER_ERROR) - paid / price;
                lines.push(Self { free: free.max(0.0), price });
            }
            (start, paid) = (start + length, paid + length * price);
        }
        let wall = Self { free: start * (1.0 + NUMBER_ERROR), price: f64::INFINITY };
        let reach = |line: &Self| line.reach(typical);
        lines
            .into_iter()
            .fold(wall, |best, line| if reach(&line) < reach(&best) { line } else { best })
    }

    fn reach(self, allowance: f64) -> f64 {
        self.free + allowance / self.price
    }
}

/// The combinations of the cheapest steps.
pub(super) struct Table<'a> {
    /// It holds the steps before this one, but for the slacks.
    pub end: usize,
    sums: Sums,
    tree: KdTree,
    /// Each row's window around a target of zero.
    windows: Vec<Window>,
    /// No path that matters costs more. In the tree this cost is 1.
    budget: f64,
    _room: Reservation<'a>,
}

impl<'a> Table<'a> {
    pub fn bytes_per_entry(rows: usize) -> usize {
        2 * 16 + 8 + 4 * (rows + 1) + KdTree::bytes_per_point(rows)
    }

    /// The longest run of first steps with at most `capacity` combinations within `cutoff`. `None`
    /// if that ends before the step `least_end`.
    pub fn new(
        program: &Program,
        cutoff: f64,
        least_end: usize,
        capacity: usize,
        control: Control<'a>,
    ) -> Result<Option<Self>, Halt> {
        let (rows, budget) = (program.rows(), cutoff.min(2.0 * program.cost_extent).max(1.0));
        let room = control.reserve(capacity * Self::bytes_per_entry(rows))?;
        let (mut sums, mut end) = (Sums::default(), 0);
        sums.restart(budget, capacity);
        for (id, step) in program.steps.iter().enumerate().take(MOST_TABLE_STEPS) {
            control.spend(sums.len() as u64)?;
            if program.is_integer(id) && !sums.add(id, to_double(&step.cost), step.count) {
                break;
            }
            end = id + 1;
        }
        if end < least_end {
            return Ok(None);
        }

        let dearest = || sums.costs.iter().copied().fold(1.0, f64::max);
        let typical = TYPICAL_SHARE * if cutoff.is_finite() { budget } else { dearest() };
        let (mut points, mut values) = (vec![0.0; sums.len() * (rows + 1)], vec![0.0; sums.len()]);
        let (mut windows, mut widths) = (Vec::new(), Vec::new());
        for row in 0..rows {
            control.spend(2 * sums.len() as u64)?;
            let mut size = 0.0_f64;
            for (entry, link) in sums.links.iter().enumerate().skip(1) {
                let value = values[link.parent as usize] + program.column(link.step as usize)[row];
                (values[entry], points[entry * (rows + 1) + row]) = (value, value as f32);
                size = size.max(value.abs());
            }
            let doubt =
                NUMBER_ERROR * size + (program.error_rate + LIST_ERROR) * program.row_extents[row];
            // An entry below the target is made up by the slacks that add to the row.
            let [below, above] =
                [1, -1].map(|sign| Charge::tightest(program.slack_pieces(row, sign), typical));
            let price = |charge: Charge| (charge.price / budget).min(WALL) as f32;
            windows.push(Window {
                low: -(below.free + doubt) as f32,
                high: (above.free + doubt) as f32,
                price_below: price(below),
                price_above: price(above),
            });
            // A query that is open on one side still gains from a split, and a very narrow one
            // gains no more than any that lies within one cell.
            let width = below.reach(typical) + above.reach(typical);
            widths
                .push((width.min(size / 4.0) + size / 32.0 + f64::from(f32::MIN_POSITIVE)) as f32);
        }
        let costs = points.iter_mut().skip(rows).step_by(rows + 1);
        costs.zip(&sums.costs).for_each(|(point, cost)| *point = (cost / budget) as f32);
        widths.push(((typical / budget) as f32).max(f32::MIN_POSITIVE));
        let tree = KdTree::new(&points, &widths, control)?;
        Ok(Some(Self { end, sums, tree, windows, budget, _room: room }))
    }

    /// Whether the simplex variable `id` is one to branch on.
    pub fn leaves_out(&self, program: &Program, id: usize) -> bool {
        id >= self.end && program.is_integer(id)
    }

    /// What a query may pay in the tree's units, where `left` is its budget.
    fn allowance(&self, program: &Program, left: f64) -> f32 {
        let left = left + (program.error_rate + LIST_ERROR) * program.cost_extent;
        ((left / self.budget).min(1.0) * (1.0 + SUM_ERROR) + 1e-30) as f32
    }
}

/// A step outside the table that a node lets leave its cheaper end.
#[derive(Clone, Copy)]
pub(super) struct Freedom {
    pub id: usize,
    /// In the node's relaxation. The step goes down from its upper end if this is negative.
    pub reduced_cost: f64,
    pub count: u64,
}

/// One thread's list of the combinations of the steps outside the table.
#[derive(Default)]
pub(super) struct Join {
    /// The counts with each step at its cheaper end, where they are not zero.
    pub corner: Vec<(usize, f64)>,
    pub freedoms: Vec<Freedom>,
    /// The work done, which the caller takes.
    pub work: u64,
    sums: Sums,
    /// For each combination, what it leaves of the target, and then the negative of its cost.
    rests: Vec<f64>,
    windows: Vec<Window>,
    queue: Vec<u32>,
}

impl Join {
    /// Lists the combinations of the freedoms within `gap`. False if they are too many.
    pub fn list(&mut self, gap: f64) -> bool {
        if self.freedoms.len() > MOST_LISTED_STEPS {
            return false;
        }
        // With the dear steps first, the list is short for most of the passes.
        let key = |one: &Freedom| std::cmp::Reverse(one.reduced_cost.abs().to_bits());
        self.freedoms.sort_unstable_by_key(key);
        self.sums.restart(gap, MOST_QUERIES);
        self.freedoms.iter().enumerate().all(|(index, one)| {
            self.work += 8 + self.sums.len() as u64 / 2;
            self.sums.add(index, one.reduced_cost.abs(), one.count)
        })
    }

    /// Hands `check` the counts of each listed combination and entry that may make a path within
    /// `cutoff`. It returns the cutoff from then on.
    pub fn complete(
        &mut self,
        program: &Program,
        table: &Table<'_>,
        mut cutoff: f64,
        mut check: impl FnMut(Vec<u64>) -> f64,
        mut spend: impl FnMut(u64) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        self.write_rests(program);
        let rows = program.rows();
        self.windows.clone_from(&table.windows);
        for (listed, rest) in self.rests.chunks_exact(rows + 1).enumerate() {
            let allowance = |cutoff: f64| table.allowance(program, cutoff + rest[rows]);
            let first_allowance = allowance(cutoff);
            if first_allowance < 0.0 {
                continue;
            }
            for ((window, around), &rest) in self.windows.iter_mut().zip(&table.windows).zip(rest) {
                (window.low, window.high) = (rest as f32 + around.low, rest as f32 + around.high);
            }
            let mut outcome = Ok(());
            let mut hit = |entry: usize| {
                let mut counts = vec![0; program.steps.len()];
                self.corner.iter().for_each(|&(id, count)| counts[id] = count as u64);
                for one in self.sums.steps_of(listed).map(|index| self.freedoms[index]) {
                    let count = &mut counts[one.id];
                    *count = if one.reduced_cost < 0.0 { *count - 1 } else { *count + 1 };
                }
                table.sums.steps_of(entry).for_each(|id| counts[id] += 1);
                cutoff = check(counts);
                outcome = spend((200 + program.steps.len() * rows) as u64);
                if outcome.is_ok() { allowance(cutoff) } else { -1.0 }
            };
            let visits =
                table.tree.search(&self.windows, first_allowance, &mut self.queue, &mut hit);
            outcome?;
            spend((visits * (6 + rows / 2)) as u64)?;
        }
        Ok(())
    }

    fn write_rests(&mut self, program: &Program) {
        let stride = program.rows() + 1;
        self.work += (self.sums.len() * (2 + stride / 2)) as u64;
        self.rests.clear();
        self.rests.extend(program.scaled_target());
        self.rests.resize(self.sums.len() * stride, 0.0);
        for &(id, count) in &self.corner {
            let column = program.column(id);
            self.rests.iter_mut().zip(column).for_each(|(rest, entry)| *rest -= count * entry);
        }
        for (listed, link) in self.sums.links.iter().enumerate().skip(1) {
            let one = self.freedoms[link.step as usize];
            let sign = if one.reduced_cost < 0.0 { -1.0 } else { 1.0 };
            let (earlier, rest) = self.rests.split_at_mut(listed * stride);
            let terms = earlier[link.parent as usize * stride..].iter().zip(program.column(one.id));
            rest.iter_mut()
                .zip(terms)
                .for_each(|(rest, (from, entry))| *rest = from - sign * entry);
        }
    }
}
