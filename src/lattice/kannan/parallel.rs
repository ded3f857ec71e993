//! The tree on several threads.
//!
//! The open nodes wait in one queue. Each thread takes the lowest, dives from it with an evaluator
//! of its own, and then puts back the nodes that it has opened and exchanges incumbents. A node
//! counts toward the bound from the moment that it is taken until all its parts are back.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::evaluator::{Evaluator, Stop};
use super::objective::Objective;
use super::problem::{Problem, SharedFunction};
use super::queue::{Node, Queue};
use super::slab::Fraction;
use super::tree::Tree;
use crate::control::{Control, Halt, Search};
use crate::number::Rational;

/// An objective that several threads may evaluate at once.
#[derive(Clone, Copy)]
pub(super) struct SharedObjective<'a> {
    pub costs: &'a [Rational],
    pub function: Option<&'a SharedFunction<'a>>,
}

struct Pool<'a, 's> {
    queue: Queue<'s>,
    /// The bounds of the nodes that threads have taken.
    taken: Vec<Option<Fraction>>,
    search: &'a mut Search<'s>,
    nodes: usize,
    /// The dives until the bound is next reported.
    report_due: usize,
    stop: Option<Stop>,
}

struct Team<'a, 's> {
    pool: Mutex<Pool<'a, 's>>,
    objective: SharedObjective<'a>,
    root_rank: usize,
    is_over: AtomicBool,
    control: Control<'s>,
}

/// Searches the nodes of `queue`, and returns how many were split.
pub(super) fn exhaust<'s>(
    queue: Queue<'s>,
    objective: SharedObjective<'_>,
    root_rank: usize,
    search: &mut Search<'s>,
) -> Result<usize, Stop> {
    let control = search.control();
    let pool = Pool { queue, taken: Vec::new(), search, nodes: 0, report_due: 0, stop: None };
    let (pool, is_over) = (Mutex::new(pool), AtomicBool::new(false));
    let team = Team { pool, objective, root_rank, is_over, control };
    control.in_parallel(control.options().threads, || {
        let _ending = Ending(&team.is_over);
        if let Err(stop) = team.work() {
            team.lock().stop.get_or_insert(stop);
        }
        Ok(())
    })?;
    let mut pool = team.lock();
    pool.report_bound(&objective.own());
    pool.stop.take().map_or(Ok(pool.nodes), Err)
}

/// A thread leaves only at the end or on a failure, and then no other may wait for it.
struct Ending<'a>(&'a AtomicBool);

impl Drop for Ending<'_> {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}

impl<'a> SharedObjective<'a> {
    fn own(self) -> Objective<'a> {
        let function = self.function.map(|function| function as _);
        Objective::new(Problem { costs: self.costs, function, ..Problem::default() })
    }
}

impl<'a, 's> Team<'a, 's> {
    fn lock(&self) -> MutexGuard<'_, Pool<'a, 's>> {
        self.pool.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn work(&self) -> Result<(), Stop> {
        let mut own = Search::new(self.control, self.lock().search.cutoff().cloned());
        let evaluator = Evaluator::new(self.objective.own(), None, None, &mut own)?;
        let mut tree = Tree::new(evaluator, self.objective.costs.len());
        tree.root_rank = self.root_rank;
        while let Some(node) = self.take(&mut tree)? {
            let bound = node.bound.clone();
            let outcome = tree.dive(node);
            let mut pool = self.lock();
            pass_incumbent(tree.evaluator.search, pool.search);
            pool.nodes += std::mem::take(&mut tree.nodes);
            outcome?;
            let opened: Vec<Node> = std::iter::from_fn(|| tree.queue.pop()).collect();
            opened.into_iter().rev().try_for_each(|node| pool.queue.push(node))?;
            let place = pool.taken.iter().position(|other| *other == bound);
            pool.taken.swap_remove(place.expect("it was noted when the node was taken"));
            pool.report_due = pool.report_due.saturating_sub(1);
            if pool.report_due == 0 {
                pool.report_bound(&tree.evaluator.objective);
            }
        }
        Ok(())
    }

    /// The next node, as soon as there is one. `None` once the search is over.
    fn take(&self, tree: &mut Tree<'_, '_, '_>) -> Result<Option<Node>, Halt> {
        while !self.is_over.load(Relaxed) {
            let mut pool = self.lock();
            if let Some(node) = pool.queue.pop() {
                pool.taken.push(node.bound.clone());
                tree.queue.elsewhere = pool.queue.lowest_estimate().cloned();
                pass_incumbent(pool.search, tree.evaluator.search);
                tree.evaluator.update_ceiling();
                return Ok(Some(node));
            } else if pool.taken.is_empty() {
                break;
            }
            drop(pool);
            self.control.check()?;
            std::thread::yield_now();
        }
        Ok(None)
    }
}

impl Pool<'_, '_> {
    fn report_bound(&mut self, objective: &Objective<'_>) {
        self.report_due = 16 + self.queue.len();
        let bounds = self.queue.nodes().map(|node| &node.bound).chain(&self.taken);
        if let Some(Some(least)) = bounds.min() {
            self.search.raise_bound(objective.unscale(least));
        }
    }
}

fn pass_incumbent(from: &Search<'_>, to: &mut Search<'_>) {
    if let Some((value, x)) = from.incumbent().filter(|(value, _)| to.wants(value)) {
        to.offer(value.clone(), x.clone());
    }
}
