//! Enumeration of the lattice points in a cube.
//!
//! A node at level k fixes the weights of vectors `k…`, and with them the projection w of the
//! point y orthogonal to the other vectors. Two tests prune it:
//!
//! - `‖w‖² ≤ ‖y‖² ≤ F`, the ball around the cube.
//! - `‖w‖² = w·y ≤ ‖w‖₁ ‖y‖∞ ≤ ‖w‖₁`, by Hölder's inequality. When a child fails this, its w
//!   separates the children farther out on that side from the cube as well.
//!
//! The search is depth first over blocks of nodes. Within a block the tests are independent and
//! free of branches, so they run at the speed of the vector unit.

use std::hint::black_box;

use multiversion::multiversion;

use super::basis::nearest;
use super::frame::Frame;
use crate::control::Halt;

/// The nodes that are expanded together. More fill the vector lanes better, and the cache sooner.
const BLOCK: usize = 64;
/// Each node has at most one child waiting on either side.
const QUEUE: usize = 4 * BLOCK;

/// Part of a projection.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Singles([f32; 16]);

/// Part of a list of coordinates.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Doubles([f64; 8]);

#[derive(Clone, Copy, Default)]
struct Node {
    /// The weight of this level's vector.
    weight: f64,
    /// `‖w‖²`.
    norm: f64,
    /// The coordinate along the next direction, before the next vector is added.
    offset: f64,
    parent: usize,
}

/// A child that is yet to be tested.
#[derive(Clone, Copy, Default)]
struct Candidate {
    weight: f64,
    /// ±1: the way to the next child on this side.
    side: f32,
    parent: u32,
}

/// A block of nodes, and the vector and direction that led to them.
#[derive(Default)]
struct Level {
    height: f64,
    direction: Vec<Singles>,
    column: Vec<Doubles>,
    count: usize,
    nodes: Vec<Node>,
    projections: Vec<Singles>,
    /// For each node, its coordinates along the directions still open.
    coordinates: Vec<Doubles>,
    queue: Vec<Candidate>,
    head: usize,
    tail: usize,
}

/// What the search asks of its caller.
pub(super) trait Guide {
    /// Counts work. `false` ends the search.
    fn proceed(&mut self, tests: u64) -> Result<bool, Halt>;
    /// Whether this search takes the next block of nodes at `level`.
    fn claims(&mut self, level: usize) -> bool;
    /// Receives the weights of a point that may lie in the cube.
    fn visit(&mut self, weights: &[f64]);
}

pub(super) struct Tree<'a> {
    frame: &'a Frame,
    levels: Vec<Level>,
}

impl<'a> Tree<'a> {
    /// The most memory that a tree on `frame` holds.
    pub(super) fn bytes(frame: &Frame) -> usize {
        let node = 4 * frame.axes() + 4 * frame.dimension() + 256;
        2 * (frame.dimension() + 1) * BLOCK * node
    }

    pub(super) fn new(frame: &'a Frame) -> Self {
        let level = |k: usize| {
            let mut direction = vec![Singles::default(); frame.axes().div_ceil(16)];
            for (i, &entry) in frame.directions[k].iter().enumerate() {
                direction[i / 16].0[i % 16] = entry as f32;
            }
            let mut column = vec![Doubles::default(); k.div_ceil(8)];
            for (i, &entry) in frame.factor[k][..k].iter().enumerate() {
                column[i / 8].0[i % 8] = entry;
            }
            Level { height: frame.height(k), direction, column, ..Level::default() }
        };
        Self { frame, levels: (0..=frame.dimension()).map(level).collect() }
    }

    /// Visits the points of the cube whose squared projection at each level k is within
    /// `radii[k]`. With F at every level, that is all of them.
    pub(super) fn search(&mut self, radii: &[f64], guide: &mut dyn Guide) -> Result<(), Halt> {
        let (top, margin) = (self.frame.dimension(), self.frame.margin);
        self.levels[top].plant(self.frame);
        if top == 0 {
            guide.visit(&[]);
            return Ok(());
        }
        let height = self.levels[top - 1].height;
        self.levels[top].open(height);
        let mut k = top;
        while k <= top {
            let (lower, upper) = self.levels.split_at_mut(k);
            let (children, parents) = (&mut lower[k - 1], &mut upper[0]);
            if parents.head == parents.tail {
                k += 1;
                continue;
            }
            let tests = expand(parents, children, k - 1, radii[k - 1] + margin, margin);
            if children.count > 0 && guide.claims(k - 1) {
                if k == 1 {
                    self.visit_leaves(guide);
                } else {
                    k -= 1;
                    self.levels[k].open(self.frame.height(k - 1));
                }
            }
            if !guide.proceed(tests)? {
                break;
            }
        }
        Ok(())
    }

    fn visit_leaves(&self, guide: &mut dyn Guide) {
        let leaves = &self.levels[0];
        let points = leaves.projections.chunks_exact(leaves.direction.len()).take(leaves.count);
        let limit = (1.0 + self.frame.margin) as f32;
        for (mut index, point) in points.enumerate() {
            if point.iter().flat_map(|part| part.0).all(|entry| entry.abs() <= limit) {
                let weight = |level: &Level| {
                    let node = level.nodes[index];
                    index = node.parent;
                    node.weight
                };
                let weights: Vec<f64> =
                    self.levels[..self.frame.dimension()].iter().map(weight).collect();
                guide.visit(&weights);
            }
        }
    }
}

impl Level {
    /// Makes this the root: the lattice's origin, with weight 1.
    fn plant(&mut self, frame: &Frame) {
        let top = frame.dimension();
        let offset = top.checked_sub(1).map_or(0.0, |next| frame.factor[top][next]);
        let scaled = |part: &Singles| Singles(part.0.map(|entry| entry * self.height as f32));
        self.projections = self.direction.iter().map(scaled).collect();
        self.coordinates.clone_from(&self.column);
        self.nodes = vec![Node { weight: 1.0, norm: self.height * self.height, offset, parent: 0 }];
        self.count = 1;
    }

    /// Queues each node's nearest child on either side. `height` is the next level's.
    fn open(&mut self, height: f64) {
        self.queue.resize(QUEUE, Candidate::default());
        let scale = -1.0 / height;
        let pairs = self.queue.chunks_exact_mut(2).zip(&self.nodes[..self.count]);
        for (parent, (pair, node)) in (0..).zip(pairs) {
            let below = nearest(node.offset * scale - 0.5);
            pair[0] = Candidate { weight: below, side: -1.0, parent };
            pair[1] = Candidate { weight: below + 1.0, side: 1.0, parent };
        }
        (self.head, self.tail) = (0, 2 * self.count);
    }
}

/// Tests waiting children of `parents` until `children`, at `level`, is nearly full or none
/// is left. Returns the number of tests.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2+fma"))]
fn expand(
    parents: &mut Level,
    children: &mut Level,
    level: usize,
    radius: f64,
    margin: f64,
) -> u64 {
    children.nodes.resize(BLOCK, Node::default());
    let (first, height, direction) = (parents.head, children.height, &children.direction[..]);
    let (mut head, mut tail, mut count) = (first, parents.tail, 0);
    let (queue, nodes) = (&mut parents.queue[..QUEUE], &mut children.nodes[..BLOCK]);
    let (above, projections) = (&parents.nodes[..], &parents.projections[..]);
    let mut passes = [false; BLOCK];
    while head != tail && count < BLOCK - BLOCK / 8 {
        let batch = count..BLOCK.min(count + (tail - head));
        // No test waits for another: the survivors move up only afterwards.
        for (index, place) in batch.clone().zip(head..) {
            let Candidate { weight, parent, .. } = queue[place % QUEUE];
            let parent = parent as usize;
            let step = above[parent].offset + weight * height;
            let norm = above[parent].norm + step * step;
            let projection = &projections[parent * direction.len()..][..direction.len()];
            let reach = f64::from(l1_norm(projection, step as f32, direction)) + margin;
            passes[index] = (norm <= radius) & (norm <= reach);
            // The step waits in `offset` until the node is built.
            nodes[index] = Node { weight, norm, offset: step, parent };
        }
        for index in batch {
            let candidate = queue[head % QUEUE];
            let weight = candidate.weight + f64::from(candidate.side);
            (nodes[count], queue[tail % QUEUE]) = (nodes[index], Candidate { weight, ..candidate });
            count += usize::from(passes[index]);
            tail += usize::from(passes[index]);
            head += 1;
        }
    }
    (parents.head, parents.tail, children.count) = (head, tail, count);
    build(parents, children, level);
    (head - first) as u64
}

/// `‖projection + step · direction‖₁`.
#[inline(always)]
fn l1_norm(projection: &[Singles], step: f32, direction: &[Singles]) -> f32 {
    let mut sums = Singles::default();
    for (base, along) in projection.iter().zip(direction) {
        for i in 0..16 {
            sums.0[i] += (base.0[i] + step * along.0[i]).abs();
        }
    }
    // Left to see the whole sum, the compiler works on two lanes at a time all through the loop.
    let sums = black_box(sums).0;
    let mut quarters = [0.0; 4];
    for (i, quarter) in quarters.iter_mut().enumerate() {
        *quarter = (sums[i] + sums[i + 4]) + (sums[i + 8] + sums[i + 12]);
    }
    let quarters = black_box(quarters);
    (quarters[0] + quarters[2]) + (quarters[1] + quarters[3])
}

/// Computes the projections and coordinates of the children that passed.
#[inline(always)]
fn build(parents: &Level, children: &mut Level, level: usize) {
    let (parts, open, open_above) =
        (children.direction.len(), children.column.len(), parents.column.len());
    if children.projections.len() < children.count * parts {
        children.projections.resize(children.count * parts, Singles::default());
        children.coordinates.resize(children.count * open, Doubles::default());
    }
    for (index, node) in children.nodes[..children.count].iter_mut().enumerate() {
        let (step, weight) = (node.offset as f32, node.weight);
        let above = &parents.projections[node.parent * parts..][..parts];
        let projection = &mut children.projections[index * parts..][..parts];
        for ((part, base), along) in projection.iter_mut().zip(above).zip(&children.direction) {
            part.0 = std::array::from_fn(|i| base.0[i] + step * along.0[i]);
        }
        let above = &parents.coordinates[node.parent * open_above..][..open];
        let coordinates = &mut children.coordinates[index * open..][..open];
        for ((part, base), along) in coordinates.iter_mut().zip(above).zip(&children.column) {
            part.0 = std::array::from_fn(|i| base.0[i] + weight * along.0[i]);
        }
        if let Some(next) = level.checked_sub(1) {
            node.offset = coordinates[next / 8].0[next % 8];
        }
    }
}
