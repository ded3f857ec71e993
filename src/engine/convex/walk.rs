//! The walk over the lattice points b, in order of `LP(b) + g(b)`.
//!
//! A best-first branch and bound on the lattice's coordinates lists the points, and `leaves` finds
//! the best x behind each. It ends when the least bound left passes the incumbent. Where g is steep
//! beside the reduced costs, that takes a handful of points however many columns there are.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::coordinates::{Coordinates, Forms, combination, lattice_of};
use super::leaves::Leaves;
use super::outer::{Outer, Root};
use super::problem::Problem;
use crate::control::{Halt, Reservation, Search, Verdict};
use crate::lattice::Hermite;
use crate::model::{Bounds, Costs, Matrix, OwnedColumns};
use crate::number::{BigInt, Integers};

/// Doubles count coordinates exactly, with room to spare, up to here.
const LARGEST_COORDINATE: f64 = 1e15;
/// This many points wait for their turn before one goes out of it.
const PATIENCE: u64 = 64;
/// An optimistic walk gives up after this many nodes.
const OPTIMISTIC_NODES: u64 = 1024;

/// A box of coordinates.
struct Node {
    bound: f64,
    /// Among equal bounds the latest node goes first, so ties cannot widen the tree.
    number: u64,
    limits: Vec<[f64; 2]>,
}

impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound).then(self.number.cmp(&other.number))
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl Eq for Node {}

struct Walk<'a> {
    outer: Outer<'a>,
    /// The slab of each coordinate, and its step.
    slabs: Vec<usize>,
    steps: Vec<Vec<BigInt>>,
    open: BinaryHeap<Node>,
    nodes_made: u64,
    deferrals: u64,
    memory: Reservation<'a>,
    nodes_booked: usize,
}

/// `None` where doubles cannot carry the walk to its end.
pub(super) fn solve(
    problem: &Problem<'_>,
    root: &Outer<'_>,
    search: &mut Search<'_>,
) -> Result<Option<Verdict>, Halt> {
    let lattice = lattice_of(problem.columns, search.control())?;
    run(problem, root.core(search)?, &lattice, false, search)
}

/// With c = 0, the lattice points in order of g alone, as if all were within reach. The columns
/// play no part until a point is chosen. `None` as soon as one is not reached.
pub(super) fn solve_optimistically(
    problem: &Problem<'_>,
    search: &mut Search<'_>,
) -> Result<Option<Verdict>, Halt> {
    let (columns, rows) = (problem.columns, problem.columns.rows);
    let lattice = lattice_of(columns, search.control())?;
    if problem.joints.is_empty() && lattice.is_everything() {
        // The best lattice points are the ideal ones, which have been tried.
        return Ok(None);
    }
    let start = columns.whole.matrix.times(&super::nearest_to_zero(columns).into());
    let start = Integers::from(start);
    let identity: Vec<i64> = (0..rows * rows).map(|k| i64::from(k % (rows + 1) == 0)).collect();
    let image = OwnedColumns {
        matrix: Matrix::from_column_major(rows, rows, identity.into())?,
        costs: Costs::zeros(rows),
        bounds: columns.activity_bounds(search.control())?.into_iter().collect::<Bounds>(),
    };
    let (Some(image), Some(start), true) =
        (image.view().narrow(), start.narrow(), lattice.rank() == rows)
    else {
        return Ok(None);
    };
    match Outer::at(problem, image, start.to_vec(), false, search)? {
        Root::Solved(outer, _memory) if !outer.table().is_clipped => {
            run(problem, *outer, &lattice, true, search)
        }
        Root::Exhausted => Ok(Some(Verdict::Exhausted)),
        _ => Ok(None),
    }
}

fn run(
    problem: &Problem<'_>,
    mut outer: Outer<'_>,
    lattice: &Hermite,
    is_optimistic: bool,
    search: &mut Search<'_>,
) -> Result<Option<Verdict>, Halt> {
    let control = search.control();
    if outer.is_pruned() {
        return Ok(Some(Verdict::Exhausted));
    }
    let forms = Forms::of(problem, is_optimistic);
    let Some(mut leaves) = Leaves::new(problem, &forms)? else { return Ok(None) };
    let gap = Some(outer.room_above(outer.bound())).filter(|gap| (1e-9..1e100).contains(gap));
    let Coordinates { steps, readers } =
        Coordinates::new(&forms, lattice, &outer.curvature(gap.unwrap_or(1.0)), control)?;
    let (slabs, limits) = readers.into_iter().map(|reader| outer.add_slab(reader)).unzip();
    let first = Node { bound: outer.bound(), number: 0, limits };
    let memory = control.reserve(0)?;
    let mut walk = Walk {
        outer,
        slabs,
        steps,
        open: [first].into(),
        nodes_made: 0,
        deferrals: 0,
        memory,
        nodes_booked: 0,
    };

    while !search.is_closed()
        && let Some(mut node) =
            walk.open.pop().filter(|node| walk.outer.room_above(node.bound) >= 0.0)
    {
        if is_optimistic && walk.nodes_made > OPTIMISTIC_NODES {
            return Ok(None);
        }
        if !leaves.is_waiting() {
            walk.outer
                .exact_bound(node.bound)
                .into_iter()
                .for_each(|bound| search.raise_bound(bound));
        }
        let Some(is_point) = walk.plunge(&mut node, search)? else { return Ok(None) };
        if is_point {
            let position: Vec<i64> = node.limits.iter().map(|limits| limits[0] as i64).collect();
            let b = combination::<i64>(walk.outer.origin(), &position, &walk.steps);
            if !leaves.visit(&b, &walk.outer.nearest_image(), search)?
                || is_optimistic && leaves.has_missed
            {
                return Ok(None);
            }
            walk.outer.aim(search);
        }
    }
    leaves.flush(search)?;
    control.log(|| format!("the walk over b made {} nodes", walk.nodes_made));
    Ok(Some(Verdict::Exhausted))
}

impl Walk<'_> {
    /// Narrows `node` towards the relaxation, and keeps what it cuts off. Tells whether it ended as
    /// a point whose turn has come. `None` where doubles fail.
    fn plunge(&mut self, node: &mut Node, search: &Search<'_>) -> Result<Option<bool>, Halt> {
        loop {
            self.slabs
                .iter()
                .zip(&node.limits)
                .for_each(|(&slab, &limits)| self.outer.set_slab(slab, limits));
            self.outer.solve(search.control())?;
            if self.outer.is_unbounded() {
                return Ok(None);
            }
            node.bound = node.bound.max(self.outer.bound());
            if self.outer.room_above(node.bound) < 0.0 {
                return Ok(Some(false));
            }
            let Some((index, value)) = self.choose_coordinate(node) else {
                let is_due = self.is_due(node);
                if !is_due {
                    self.keep(node.bound, node.limits.clone())?;
                }
                return Ok(Some(is_due));
            };
            if value.abs() > LARGEST_COORDINATE {
                return Ok(None);
            }
            let (nearest, [low, high]) = (value.round(), node.limits[index]);
            for rest in [[low, nearest - 1.0], [nearest + 1.0, high]] {
                node.limits[index] = rest;
                if rest[0] <= rest[1] {
                    self.keep(node.bound, node.limits.clone())?;
                }
            }
            node.limits[index] = [nearest; 2];
        }
    }

    /// Whether no open node is better. Now and then a point goes out of turn: its incumbent ends a
    /// search that would otherwise spread over a nearly flat valley.
    fn is_due(&mut self, point: &Node) -> bool {
        let noise = 1e-9 * point.bound.abs().max(1.0);
        if self.open.peek().is_none_or(|next| point.bound - noise <= next.bound) {
            return true;
        }
        self.deferrals += 1;
        self.deferrals >= PATIENCE && self.deferrals.is_power_of_two()
    }

    /// The steepest coordinate that is not fixed, and its value.
    fn choose_coordinate(&self, node: &Node) -> Option<(usize, f64)> {
        let index = node.limits.iter().rposition(|[low, high]| low < high)?;
        let [low, high] = node.limits[index];
        Some((index, self.outer.slab_value(self.slabs[index]).max(low).min(high)))
    }

    fn keep(&mut self, bound: f64, limits: Vec<[f64; 2]>) -> Result<(), Halt> {
        if self.open.len() == self.nodes_booked {
            self.memory.grow(2 * size_of::<Node>() + size_of_val(&limits[..]) + 16)?;
            self.nodes_booked += 1;
        }
        self.nodes_made += 1;
        self.open.push(Node { bound, number: self.nodes_made, limits });
        Ok(())
    }
}
