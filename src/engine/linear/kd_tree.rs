//! Bentley's k-d tree over points that have a cost, with sixteen children to a node.
//!
//! A query names a target, and pays in each row for the distance that a point leaves to it. It asks
//! for the points whose cost and payments fit in an allowance. A node holds each child's bounding
//! box and least cost, which bound that sum from below, so one pass of vector instructions decides
//! on all sixteen. All numbers are `f32`: the caller leaves room for their rounding.

use multiversion::multiversion;

use crate::control::{Control, Halt};

/// The children of a node, which fill one vector of 512 bits.
const FAN: usize = 16;
/// The axis of a split is chosen from about this many points.
const SAMPLE: usize = 16;
/// Parts of fewer points are not worth a thread.
const POINTS_FOR_A_THREAD: usize = 1 << 13;

/// One number for each child of a node.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Lanes([f32; FAN]);

/// Each lane's bit.
const BITS: [u32; FAN] = {
    let (mut bits, mut lane) = ([0; FAN], 0);
    while lane < FAN {
        bits[lane] = 1 << lane;
        lane += 1;
    }
    bits
};

/// What one row charges: nothing from `low` to `high`, and a price for each unit outside.
#[derive(Clone, Copy, Default)]
pub(super) struct Window {
    pub low: f32,
    pub high: f32,
    pub price_below: f32,
    pub price_above: f32,
}

pub(super) struct KdTree {
    rows: usize,
    /// For each leaf, its points' coordinates and then their costs. A missing point costs ∞.
    leaves: Vec<Lanes>,
    /// From the bottom up: for each node, the two ends of each row and then the least costs.
    levels: Vec<Vec<Lanes>>,
    /// The caller's number of each point, in the order of the leaves.
    ids: Vec<u32>,
}

impl KdTree {
    /// An upper bound on the memory for one point, while the tree is built.
    pub fn bytes_per_point(rows: usize) -> usize {
        5 * (rows + 1) + 12
    }

    /// `points` holds each point's coordinates and then its cost. `widths` is how wide a typical
    /// query is in each of those, and makes the cells about as wide.
    pub fn new(points: &[f32], widths: &[f32], control: Control<'_>) -> Result<Self, Halt> {
        let (stride, rows) = (widths.len(), widths.len() - 1);
        let mut order: Vec<u64> = (0..(points.len() / stride) as u64).collect();
        let splitter = Splitter { points, widths, control };
        let threads = control.options().threads.min(order.len() / POINTS_FOR_A_THREAD).max(1);
        let mut parts = vec![&mut order[..]];
        while threads > 1 && parts.len() < 2 * threads {
            let halves = parts.into_iter().map(|part| splitter.halve(part));
            parts = halves.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect();
        }
        control.share_out(threads, parts.into_iter(), |part| splitter.sort(part))?;

        let ids: Vec<u32> = order.into_iter().map(|key| key as u32).collect();
        let mut leaves = vec![Lanes([0.0; FAN]); ids.len().div_ceil(FAN) * stride];
        let stretch = FAN * FAN * FAN;
        let tasks = leaves.chunks_mut(stretch / FAN * stride).zip(ids.chunks(stretch));
        control.share_out(threads, tasks, |(leaves, ids)| {
            for (leaf, ids) in leaves.chunks_exact_mut(stride).zip(ids.chunks(FAN)) {
                for lane in 0..FAN {
                    let point = &points[ids[lane.min(ids.len() - 1)] as usize * stride..];
                    leaf.iter_mut().zip(point).for_each(|(lanes, &value)| lanes.0[lane] = value);
                }
                leaf[rows].0[ids.len()..].fill(f32::INFINITY);
            }
            control.spend((ids.len() * (4 + rows / 2)) as u64)
        })?;
        let mut levels = vec![parents(&leaves, rows, 1)];
        while let Some(top) = levels.last().filter(|top| top.len() > 2 * rows + 1) {
            levels.push(parents(top, rows, 2));
        }
        Ok(Self { rows, leaves, levels, ids })
    }

    /// Calls `hit` on each point within the allowance, which returns the allowance from then on.
    /// Returns the number of nodes visited.
    pub fn search(
        &self,
        windows: &[Window],
        allowance: f32,
        queue: &mut Vec<u32>,
        hit: &mut dyn FnMut(usize) -> f32,
    ) -> usize {
        search(self, windows, allowance, queue, hit)
    }
}

/// Level by level, so that the processor fetches several nodes at once.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
fn search(
    tree: &KdTree,
    windows: &[Window],
    mut allowance: f32,
    queue: &mut Vec<u32>,
    hit: &mut dyn FnMut(usize) -> f32,
) -> usize {
    let (rows, mut first) = (tree.rows, 0);
    queue.clear();
    queue.push(0);
    for level in tree.levels.iter().rev() {
        let end = queue.len();
        for at in first..end {
            let node = queue[at];
            let boxes = &level[node as usize * (2 * rows + 1)..][..2 * rows + 1];
            let mut open = within::<2>(boxes, windows, allowance);
            while open != 0 {
                queue.push(node * FAN as u32 + open.trailing_zeros());
                open &= open - 1;
            }
        }
        first = end;
    }
    for &leaf in &queue[first..] {
        let points = &tree.leaves[leaf as usize * (rows + 1)..][..rows + 1];
        let mut open = within::<1>(points, windows, allowance);
        while open != 0 {
            let lane = open.trailing_zeros() as usize;
            allowance = hit(tree.ids[leaf as usize * FAN + lane] as usize);
            open &= (open - 1) & within::<1>(points, windows, allowance);
        }
    }
    queue.len()
}

/// A bit for each child that may fit in `allowance`. A row has `ENDS` lists in the node.
#[inline(always)]
fn within<const ENDS: usize>(node: &[Lanes], windows: &[Window], allowance: f32) -> u32 {
    let mut totals = node[node.len() - 1].0;
    for (ends, window) in node.as_chunks::<ENDS>().0.iter().zip(windows) {
        let (Lanes(least), Lanes(most), window) = (&ends[0], &ends[ENDS - 1], *window);
        for lane in 0..FAN {
            let below = (window.low - most[lane]) * window.price_below;
            let above = (least[lane] - window.high) * window.price_above;
            totals[lane] += larger(larger(below, above), 0.0);
        }
    }
    // With the constants in sight, the compiler treats some lanes apart and leaves vector code.
    let (mut open, bits) = (0, std::hint::black_box(&BITS));
    for lane in 0..FAN {
        open |= bits[lane] & u32::from(totals[lane] <= allowance).wrapping_neg();
    }
    open
}

/// Unlike `f32::max`, this is one instruction.
#[inline(always)]
fn larger(one: f32, other: f32) -> f32 {
    if one > other { one } else { other }
}

/// The level above `children`, which have `ends` lists for each row.
fn parents(children: &[Lanes], rows: usize, ends: usize) -> Vec<Lanes> {
    let least = |lanes: &Lanes| -lanes.0.iter().fold(f32::MIN, |most, &one| larger(most, -one));
    let most = |lanes: &Lanes| lanes.0.iter().fold(f32::MIN, |most, &one| larger(most, one));
    let size = ends * rows + 1;
    let mut level = Vec::with_capacity((children.len() / size).div_ceil(FAN) * (2 * rows + 1));
    for family in children.chunks(FAN * size) {
        let (start, count) = (level.len(), family.len() / size);
        level.resize(start + 2 * rows + 1, Lanes([f32::INFINITY; FAN]));
        let node = &mut level[start..];
        for lane in 0..FAN {
            let child = &family[lane.min(count - 1) * size..][..size];
            for row in 0..rows {
                node[2 * row].0[lane] = least(&child[ends * row]);
                node[2 * row + 1].0[lane] = most(&child[ends * row + ends - 1]);
            }
            if lane < count {
                node[2 * rows].0[lane] = least(&child[size - 1]);
            }
        }
    }
    level
}

/// Orders keys whose low halves are the numbers of points.
struct Splitter<'a> {
    points: &'a [f32],
    widths: &'a [f32],
    control: Control<'a>,
}

impl Splitter<'_> {
    fn sort(&self, keys: &mut [u64]) -> Result<(), Halt> {
        if keys.len() <= FAN {
            return Ok(());
        }
        self.halve(keys)?.into_iter().try_for_each(|half| self.sort(half))
    }

    /// Splits near the median, between two whole subtrees.
    fn halve<'k>(&self, keys: &'k mut [u64]) -> Result<[&'k mut [u64]; 2], Halt> {
        if keys.len() <= FAN {
            return Ok([keys, &mut []]);
        }
        self.control.spend(2 * keys.len() as u64)?;
        let subtree = FAN.pow((keys.len() - 1).ilog(FAN));
        let (middle, axis) = (keys.len().div_ceil(subtree) / 2 * subtree, self.widest_axis(keys));
        for key in keys.iter_mut() {
            let bits = self.point(*key)[axis].to_bits();
            let rank = bits ^ ((bits.cast_signed() >> 31).cast_unsigned() | 1 << 31);
            *key = u64::from(rank) << 32 | u64::from(*key as u32);
        }
        keys.select_nth_unstable(middle);
        Ok(keys.split_at_mut(middle).into())
    }

    fn widest_axis(&self, keys: &[u64]) -> usize {
        let sample = keys.iter().step_by((keys.len() / SAMPLE).max(1));
        let spread = |axis: usize| {
            let values = sample.clone().map(|&key| self.point(key)[axis]);
            let (low, high) = values.fold((f32::MIN, f32::MIN), |(low, high), value| {
                (larger(low, -value), larger(high, value))
            });
            ((high + low) / self.widths[axis], axis)
        };
        (0..self.widths.len()).map(spread).max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |a| a.1)
    }

    fn point(&self, key: u64) -> &[f32] {
        &self.points[key as u32 as usize * self.widths.len()..]
    }
}
