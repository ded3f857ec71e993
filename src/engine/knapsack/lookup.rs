//! Meeting in the middle, where the middle depends on the room that is left.
//!
//! With huge weights no two sums coincide, and with profits that follow the weights no bound
//! prunes, so Horowitz and Sahni's join is all that remains. But under a capacity that few copies
//! fill, most sums of either half are heavy, and only meet the few light sums of the other. So
//! here each prefix of the items, lightest first, has a table of its best sums up to some *reach*,
//! which falls as the prefix grows. A depth-first search chooses the copies of the other items,
//! heaviest first, and looks up the rest as soon as its room is within a table's reach.
//!
//! Any reaches are sound if they never rise and the empty prefix reaches the capacity: each table
//! is then made from a complete one, and each choice of copies ends in a table.

use std::sync::{Mutex, PoisonError};

use super::greedy::Pieces;
use super::merge::Line;
use super::problem::{Item, Knapsack};
use super::profit::Profit;
use super::record::Record;
use super::states::States;
use crate::control::{Buffer, Control, Halt};

/// With more items the search is never within reach.
const MOST_ITEMS: usize = 128;
/// Sums are counted in this many ranges of weight, to choose the reaches.
const BUCKETS: usize = 256;
/// The most sums in all tables. More would leave every cache.
const MOST_SUMS: usize = 1 << 24;
/// The work of one sum in a table and of one node of the search, by `perf` on products of primes.
const SUM_WORK: f64 = 8.0;
const NODE_WORK: f64 = 8.0;
/// The subtrees for each thread, which differ much in size.
const TASKS_PER_THREAD: usize = 512;
/// The nodes between two looks at the limits.
const BATCH: u64 = 1 << 12;

type Histogram = [f64; BUCKETS];

/// The reaches of the tables, and the work that they lead to at most.
pub(super) struct Plan<P> {
    /// By rising weight.
    items: Vec<Item<P>>,
    /// For each prefix from the empty one on. A negative reach means no table.
    reaches: Vec<i64>,
    pub work: u64,
}

impl<P: Profit> Plan<P> {
    /// Gives each table as many sums as there are nodes that pass it by.
    pub fn new(problem: &Knapsack<P>, control: Control<'_>) -> Option<Self> {
        (problem.is_one_sided && problem.items.len() <= MOST_ITEMS).then_some(())?;
        let mut items = problem.items.clone();
        items.sort_unstable_by_key(|item| item.weight);
        let width = problem.capacity / BUCKETS as i64 + 1;
        let mut nodes: Histogram = std::array::from_fn(|bucket| f64::from(bucket == 0));
        let mut tables = vec![nodes];
        for (j, item) in items.iter().enumerate() {
            tables.push(with_copies(&tables[j], item, width).map(|sums| sums.min(width as f64)));
        }
        let affordable = control.memory_left() / (4 * size_of::<(i64, P)>());
        let (mut sums_left, mut work) = (MOST_SUMS.min(affordable) as f64, 0.0);
        let (mut reaches, mut covered) = (vec![problem.capacity; tables.len()], 0);
        for j in (1..tables.len()).rev() {
            let arriving: f64 = nodes.iter().sum();
            // Nodes are counted by the weight that they have used, so the last have least room.
            let passing = |covered: usize| nodes[..BUCKETS - covered].iter().sum::<f64>();
            let mut sums: f64 = tables[j][..covered].iter().sum();
            while covered < BUCKETS
                && sums + tables[j][covered] <= passing(covered).min(sums_left / 4.0)
            {
                sums += tables[j][covered];
                covered += 1;
            }
            reaches[j] = (covered as i64 * width - 1).min(problem.capacity);
            nodes[BUCKETS - covered..].fill(0.0);
            nodes = with_copies(&nodes, &items[j - 1], width);
            sums_left -= sums;
            work += SUM_WORK * sums + NODE_WORK * arriving;
        }
        work += NODE_WORK * nodes.iter().sum::<f64>();
        Some(Self { items, reaches, work: work as u64 })
    }

    /// Offers the optimum, or on a halt the best point seen.
    pub fn solve(
        &self,
        problem: &Knapsack<P>,
        record: &mut Record<P>,
        control: Control<'_>,
    ) -> Result<(), Halt> {
        let tables = self.tables(control)?;
        let (most_room, best) = (problem.capacity - problem.floor, Mutex::new(None));
        let tree = Tree { plan: self, tables: &tables, most_room, best: &best, control };
        let threads = control.options().threads;
        let root = Node { open: self.items.len(), room: problem.capacity, profit: problem.offset };
        let tasks = tree.subtrees(root, TASKS_PER_THREAD * threads);
        let outcome = control.share_out(threads, tasks.into_iter(), |(node, copies)| {
            let mut walk = Walk { copies, target: tree.target(record.target), nodes: 0 };
            tree.search(node, &mut walk)?;
            control.spend(NODE_WORK as u64 * walk.nodes)
        });
        if let Some(found) = best.into_inner().unwrap_or_else(PoisonError::into_inner) {
            record.offer(found.profit, &problem.origin, |point| self.unwind(&tables, found, point));
        }
        outcome
    }

    fn tables<'a>(&self, control: Control<'a>) -> Result<Vec<Table<'a, P>>, Halt> {
        let mut list = States::new(0, P::zero(), true, control)?;
        let mut tables = vec![Table::new(&list, 0, control)?];
        for (j, &reach) in self.reaches[1..].iter().take_while(|&&reach| reach >= 0).enumerate() {
            let count = self.items[j].count.min(reach / self.items[j].weight);
            for piece in Pieces::new(j, count).moves(&self.items) {
                list.extend(piece, &[Line::wall_above(reach)], P::zero())?;
            }
            tables.push(Table::new(&list, reach, control)?);
        }
        Ok(tables)
    }

    /// Adds the copies of `found` to `point`. Its sum came from one in the table before, by some
    /// copies of one item, and so on back.
    fn unwind(&self, tables: &[Table<'_, P>], found: Found<P>, point: &mut [i64]) {
        let Found { mut copies, open, sum: (mut weight, mut profit), .. } = found;
        for j in (0..open).rev() {
            copies[j] = 0;
            while tables[j].best_within(weight) != (weight, profit) {
                weight -= self.items[j].weight;
                profit -= self.items[j].profit;
                copies[j] += 1;
            }
        }
        self.items.iter().zip(copies).for_each(|(item, copies)| item.apply(copies, point));
    }
}

/// The sums of `before` with each number of copies of `item`, by buckets of this width.
fn with_copies<P>(before: &Histogram, item: &Item<P>, width: i64) -> Histogram {
    let mut after = [0.0; BUCKETS];
    let stride = item.count / BUCKETS as i64 + 1;
    for copies in (0..=item.count).step_by(stride as usize) {
        let shift = ((copies * item.weight + width / 2) / width) as usize;
        let sums = after.iter_mut().skip(shift).zip(before);
        sums.for_each(|(sum, part)| *sum += stride as f64 * part);
    }
    after
}

/// The undominated weights and profits of a prefix, with an index by the weight's leading bits.
struct Table<'a, P> {
    sums: Buffer<'a, (i64, P)>,
    starts: Buffer<'a, u32>,
    shift: u32,
}

impl<'a, P: Profit> Table<'a, P> {
    fn new(list: &States<'_, P>, reach: i64, control: Control<'a>) -> Result<Self, Halt> {
        let mut sums = control.buffer();
        let within = list.iter().take_while(|state| state.weight <= reach);
        sums.room_for(list.len())?.extend(within.map(|state| (state.weight, state.profit)));
        let heaviest = sums[sums.len() - 1].0;
        let shift = (heaviest / sums.len() as i64 + 1).ilog2() + 1;
        let mut starts = control.filled((heaviest >> shift) as usize + 2, 0)?;
        sums.iter().for_each(|sum| starts[(sum.0 >> shift) as usize + 1] += 1);
        (1..starts.len()).for_each(|k| starts[k] += starts[k - 1]);
        control.spend(sums.len() as u64)?;
        Ok(Self { sums, starts, shift })
    }

    #[inline]
    fn best_within(&self, room: i64) -> (i64, P) {
        let bucket = ((room >> self.shift) as usize).min(self.starts.len() - 2);
        let (start, end) = (self.starts[bucket] as usize, self.starts[bucket + 1] as usize);
        self.sums[start + self.sums[start..end].partition_point(|sum| sum.0 <= room) - 1]
    }
}

/// A choice of copies for all but the first `open` items.
#[derive(Clone, Copy)]
struct Node<P> {
    open: usize,
    room: i64,
    profit: P,
}

/// A node, completed by a sum from its table.
struct Found<P> {
    profit: P,
    copies: Vec<i64>,
    open: usize,
    sum: (i64, P),
}

/// What one thread knows.
struct Walk<P> {
    copies: Vec<i64>,
    target: P,
    nodes: u64,
}

struct Tree<'a, P> {
    plan: &'a Plan<P>,
    tables: &'a [Table<'a, P>],
    /// A point that leaves more room is below the floor.
    most_room: i64,
    best: &'a Mutex<Option<Found<P>>>,
    control: Control<'a>,
}

impl<P: Profit> Tree<'_, P> {
    fn is_leaf(&self, node: Node<P>) -> bool {
        node.room <= self.plan.reaches[node.open]
    }

    /// Each child of `node`, with its copies of the heaviest open item.
    fn children(&self, node: Node<P>) -> impl Iterator<Item = (Node<P>, i64)> + use<P> {
        let (open, item) = (node.open - 1, self.plan.items[node.open - 1]);
        let next = move |child: &Node<P>| {
            Some(Node { open, room: child.room - item.weight, profit: child.profit + item.profit })
        };
        let all = std::iter::successors(Some(Node { open, ..node }), next);
        all.take_while(|child| child.room >= 0).zip(0..=item.count)
    }

    /// Nodes whose subtrees make up that of `root`, with their copies: about `wanted` of them.
    fn subtrees(&self, root: Node<P>, wanted: usize) -> Vec<(Node<P>, Vec<i64>)> {
        let mut nodes = vec![(root, vec![0; root.open])];
        let mut next = 0;
        while next < nodes.len() && nodes.len() < wanted {
            let (node, copies) = nodes[next].clone();
            if self.is_leaf(node) || self.children(node).nth(wanted).is_some() {
                next += 1;
                continue;
            }
            nodes.remove(next);
            for (child, taken) in self.children(node) {
                let mut copies = copies.clone();
                copies[child.open] = taken;
                nodes.push((child, copies));
            }
        }
        nodes
    }

    fn target(&self, least: P) -> P {
        let best = self.best.lock().unwrap_or_else(PoisonError::into_inner);
        best.as_ref().map_or(least, |found| found.profit + P::one())
    }

    fn search(&self, node: Node<P>, walk: &mut Walk<P>) -> Result<(), Halt> {
        walk.nodes += 1;
        if walk.nodes == BATCH {
            self.control.spend(NODE_WORK as u64 * std::mem::take(&mut walk.nodes))?;
        }
        if !self.is_leaf(node) {
            return self.children(node).try_for_each(|(child, taken)| {
                walk.copies[child.open] = taken;
                self.search(child, walk)
            });
        }
        let sum = self.tables[node.open].best_within(node.room);
        let profit = node.profit + sum.1;
        if profit >= walk.target && node.room - sum.0 <= self.most_room {
            walk.target = profit + P::one();
            let mut best = self.best.lock().unwrap_or_else(PoisonError::into_inner);
            if best.as_ref().is_none_or(|found| profit > found.profit) {
                *best = Some(Found { profit, copies: walk.copies.clone(), open: node.open, sum });
            }
        }
        Ok(())
    }
}
