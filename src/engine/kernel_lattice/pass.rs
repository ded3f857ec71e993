//! One pass through the tree of one region, on one thread or several.
//!
//! Every thread walks the same top of the tree, and so numbers the blocks at one level alike.
//! A shared counter deals out those numbers, so each block's subtree is searched exactly once.

use std::f64::consts::TAU;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use super::Stop;
use super::frame::Frame;
use super::kernel::{Kernel, move_by};
use super::problem::{Problem, Region};
use super::tree::{Guide, Tree};
use crate::control::{Control, Halt, Search};
use crate::number::BigInt;

/// The tests between two reports of work.
const BATCH: u64 = 4096;
/// A pass with less work is over before a thread has started.
const WORTH_A_THREAD: f64 = 3e5;
/// Hölder's test lets a projection reach about this share of the squared radius: 2/π for
/// normally distributed coordinates.
const HOLDER_SHARE: f64 = 0.64;
const WORK_PER_TEST: u64 = 2;
const WORK_PER_NODE: f64 = 3.0 * WORK_PER_TEST as f64;

/// How much of the tree a pass covers.
#[derive(Clone, Copy)]
pub(super) enum Coverage {
    /// All of it.
    Complete,
    /// The nodes whose squared projection is at most `deviations` standard deviations above that
    /// of a random solution, and all of a level that is cheap next to `effort`. Such a pass can
    /// find a point, but cannot show that there is none.
    Likely { deviations: f64, effort: f64 },
}

/// A region's lattice points, ready to be searched.
pub(super) struct Coset<'a> {
    problem: &'a Problem<'a>,
    kernel: &'a Kernel<'a>,
    region: &'a Region,
    origin: Vec<i128>,
    frame: Frame,
    log_densities: Vec<f64>,
}

impl<'a> Coset<'a> {
    /// `None` if no point of the region meets its equations.
    pub(super) fn new(
        problem: &'a Problem<'a>,
        kernel: &'a Kernel<'a>,
        region: &'a Region,
        control: Control<'_>,
    ) -> Result<Option<Self>, Stop> {
        control.spend((kernel.basis.len().pow(2) * kernel.shape.len() / 4) as u64)?;
        let Some(origin) = kernel.point(region)? else { return Ok(None) };
        let mut images = kernel.images()?;
        images.push(kernel.position(&origin, region)?);
        let frame = Frame::new(&images)?;
        let log_densities = Self::log_densities(&frame);
        Ok(Some(Self { problem, kernel, region, origin, frame, log_densities }))
    }

    /// For each level, the logarithm of the nodes that a ball of radius 1 holds, by volume.
    fn log_densities(frame: &Frame) -> Vec<f64> {
        let (top, mut log_cell) = (frame.dimension(), 0.0);
        let mut densities = vec![0.0; top];
        for level in (0..top).rev() {
            let k = (top - level) as f64;
            log_cell += frame.height(level).ln();
            densities[level] =
                k / 2.0 * ((TAU / k).ln() + 1.0) - (TAU * k / 2.0).ln() / 2.0 - log_cell;
        }
        densities
    }

    /// The squared radius at each level.
    fn radii(&self, coverage: Coverage) -> Vec<f64> {
        let (top, ball) = (self.frame.dimension(), self.frame.axes() as f64);
        let Coverage::Likely { deviations, effort } = coverage else { return vec![ball; top] };
        let root = self.frame.height(top).powi(2);
        let typical = self.kernel.shape.typical_norm().max(root);
        let log_cheap = (effort / (8.0 * WORK_PER_NODE * top as f64)).ln();
        let radius = |level: usize| {
            let share = 1.0 - level as f64 / top as f64;
            let spread = (2.0 * share * (1.0 - share) / top as f64).sqrt();
            let likely =
                (typical - root) * (share + deviations * spread) + (ball - typical) * share.powi(4);
            let cheap =
                (2.0 * (log_cheap - self.log_densities[level]) / (top - level) as f64).exp();
            (root + likely.max(cheap)).min(ball)
        };
        (0..top).map(radius).collect()
    }

    /// The nodes to expect at each level, from the top down.
    fn nodes(&self, coverage: Coverage) -> Vec<f64> {
        let (top, radii) = (self.frame.dimension(), self.radii(coverage));
        let (root, reach) =
            (self.frame.height(top).powi(2), HOLDER_SHARE * self.frame.axes() as f64);
        let at_depth = |depth: usize| {
            let (level, k) = (top - depth, depth as f64);
            let room = (radii[level].min(reach) - root).max(0.0);
            // Nodes pruned higher up have no children here.
            let survivors = if radii[level] < reach { 1.0 / (1.0 + k / 8.0) } else { 1.0 };
            (self.log_densities[level] + k / 2.0 * room.ln()).exp() * survivors
        };
        (1..=top).map(at_depth).collect()
    }

    /// The work to expect.
    pub(super) fn work(&self, coverage: Coverage) -> f64 {
        WORK_PER_NODE * self.nodes(coverage).iter().sum::<f64>()
    }

    /// Offers the points that the pass meets. It ends early once the search is closed.
    pub(super) fn search(&self, coverage: Coverage, search: &mut Search<'_>) -> Result<(), Halt> {
        let (control, work) = (search.control(), self.work(coverage));
        let affordable = control.memory_left() / Tree::bytes(&self.frame);
        let useful = (work / WORTH_A_THREAD).ceil() as usize;
        let threads = control.options().threads.min(useful).min(affordable).max(1);
        let _memory = control.reserve(threads * Tree::bytes(&self.frame))?;
        let nodes = self.nodes(coverage);
        let is_wide =
            |&count: &f64| WORK_PER_NODE * count > (work / 400.0).min(1e5 * threads as f64);
        let depth = nodes.iter().position(is_wide).unwrap_or(0);
        let pass = Pass {
            coset: self,
            radii: self.radii(coverage),
            shared_level: self.frame.dimension().saturating_sub(depth + 1),
            tickets: AtomicU64::new(0),
            is_over: AtomicBool::new(false),
            search: Mutex::new(search),
            control,
        };
        control.in_parallel(threads, || pass.run())
    }

    /// The lattice point with these weights, if it lies in the region.
    fn point(&self, weights: &[f64]) -> Option<Vec<i128>> {
        let mut x = self.origin.clone();
        for (&weight, vector) in weights.iter().zip(&self.kernel.basis.vectors) {
            move_by(&mut x, (weight as i64).into(), vector).ok()?;
        }
        let is_inside = |form: usize| {
            self.problem.form_at(form, &x).is_some_and(|value| self.region[form].contains(value))
        };
        (0..self.region.len()).all(is_inside).then_some(x)
    }
}

/// What the threads of a pass share.
struct Pass<'a, 'b> {
    coset: &'a Coset<'a>,
    radii: Vec<f64>,
    shared_level: usize,
    tickets: AtomicU64,
    is_over: AtomicBool,
    search: Mutex<&'a mut Search<'b>>,
    control: Control<'b>,
}

impl Pass<'_, '_> {
    fn run(&self) -> Result<(), Halt> {
        let mut worker = Worker { pass: self, blocks: 0, ticket: None, unreported: 0 };
        let outcome = Tree::new(&self.coset.frame).search(&self.radii, &mut worker);
        self.is_over.fetch_or(outcome.is_err(), Relaxed);
        outcome.and_then(|()| self.control.spend(WORK_PER_TEST * worker.unreported))
    }
}

struct Worker<'a, 'b, 'c> {
    pass: &'a Pass<'b, 'c>,
    /// The blocks seen at the shared level.
    blocks: u64,
    /// The number of the next block to search.
    ticket: Option<u64>,
    unreported: u64,
}

impl Guide for Worker<'_, '_, '_> {
    fn proceed(&mut self, tests: u64) -> Result<bool, Halt> {
        self.unreported += tests;
        if self.unreported >= BATCH {
            self.pass.control.spend(WORK_PER_TEST * std::mem::take(&mut self.unreported))?;
        }
        Ok(!self.pass.is_over.load(Relaxed))
    }

    fn claims(&mut self, level: usize) -> bool {
        if level != self.pass.shared_level {
            return true;
        }
        let ticket = *self.ticket.get_or_insert_with(|| self.pass.tickets.fetch_add(1, Relaxed));
        let is_mine = ticket == self.blocks;
        self.blocks += 1;
        if is_mine {
            self.ticket = None;
        }
        is_mine
    }

    fn visit(&mut self, weights: &[f64]) {
        let Pass { coset, search, is_over, .. } = self.pass;
        if is_over.load(Relaxed) {
            return;
        }
        self.unreported += (weights.len() * coset.origin.len()) as u64;
        let Some(x) = coset.point(weights) else { return };
        let mut search = search.lock().unwrap_or_else(PoisonError::into_inner);
        coset.problem.offer(x.into_iter().map(BigInt::from).collect(), &mut search);
        is_over.fetch_or(search.is_closed(), Relaxed);
    }
}
