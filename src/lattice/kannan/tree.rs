//! The search itself.
//!
//! A node's body is the part of its polyhedron where the cuts allow an objective below the
//! incumbent's. While the body is fat, a lattice point near its centre is evaluated, and the cut
//! there takes away a constant share of the volume. Once it is flat, the node is split into a few
//! hyperplanes. So the work grows with the logarithm of the bounds.
//!
//! A node is dropped only on the word of its exact linear program, and never on that of an end
//! that stands in for infinity: such ends are moved out, and the node is looked at again.

use std::sync::Arc;

use super::branch::{FLAT, Split, choose};
use super::evaluator::{Evaluator, Stop, cuts_kept};
use super::frame::{Aim, Frame};
use super::line::{self, LineEnd};
use super::parallel::{self, SharedObjective};
use super::queue::{Node, Queue};
use super::simplex::Ending;
use super::slab::Fraction;
use super::tableau::Tableau;
use crate::control::Halt;
use crate::lattice::int::Int;

/// With more variables than this, reducing a basis costs too much, and they are the directions.
pub(super) const MOST_REDUCED: usize = 200;
/// After this many branchings that keep the dimension, the frame is fitted anew.
const MOST_STALLS: u32 = 3;

/// A tree with fewer nodes is done in a few milliseconds, which does not repay threads.
const NODES_BEFORE_THREADS: usize = 64;

/// What becomes of a node.
enum Outcome {
    Closed,
    /// Others go first.
    Waits,
    /// Something was learnt that may change its linear program.
    Changed,
    Splits(Split),
}

pub(super) struct Tree<'a, 's, 'v> {
    pub evaluator: Evaluator<'a, 's, 'v>,
    pub queue: Queue<'s>,
    variables: usize,
    /// See [`Aim::boldness`]. It grows for as long as the cuts predict the objective well.
    boldness: i64,
    /// The bound of the node that is being explored, if one is.
    active_bound: Option<Option<Fraction>>,
    /// The greatest dimension of any node.
    pub root_rank: usize,
    pub nodes: usize,
    next_report: usize,
}

impl<'a, 's, 'v> Tree<'a, 's, 'v> {
    pub fn new(evaluator: Evaluator<'a, 's, 'v>, variables: usize) -> Self {
        Self {
            queue: Queue::new(evaluator.control()),
            boldness: if evaluator.objective.is_linear() { i64::MAX } else { 0 },
            evaluator,
            variables,
            active_bound: None,
            root_rank: 0,
            nodes: 0,
            next_report: 16,
        }
    }

    /// Searches all of `tableau`, on threads if the objective may be `shared`.
    pub fn run(
        mut self,
        tableau: Tableau,
        shared: Option<SharedObjective<'_>>,
    ) -> Result<(), Stop> {
        let log_width = if self.variables <= MOST_REDUCED { f64::INFINITY } else { FLAT };
        let frame = Arc::new(Frame::of_variables(self.variables, log_width));
        let root = Node { tableau, frame, stalls: 0, estimate: None, bound: None, cuts_known: 0 };
        let outcome = self.exhaust(root, shared);
        if matches!(outcome, Err(Stop::Halt(_))) {
            self.report_bound();
        }
        self.evaluator.control().log(|| {
            let (variables, nodes, evaluations) =
                (self.variables, self.nodes, self.evaluator.evaluations);
            format!(
                "lattice branching: {variables} variables, {evaluations} evaluations, {nodes} nodes"
            )
        });
        outcome
    }

    fn exhaust(&mut self, root: Node, shared: Option<SharedObjective<'_>>) -> Result<(), Stop> {
        self.dive(root)?;
        loop {
            if let Some(objective) = shared.filter(|_| self.nodes >= NODES_BEFORE_THREADS) {
                let queue =
                    std::mem::replace(&mut self.queue, Queue::new(self.evaluator.control()));
                self.nodes +=
                    parallel::exhaust(queue, objective, self.root_rank, self.evaluator.search)?;
                return Ok(());
            }
            let candidate = self.evaluator.next_candidate();
            if candidate.is_some() && !self.queue.has_lower(candidate) {
                self.evaluator.visit_next()?;
            } else if let Some(node) = self.queue.pop() {
                self.dive(node)?;
            } else {
                return Ok(());
            }
            if self.nodes >= self.next_report {
                self.next_report = self.nodes + 16 + self.queue.len();
                self.report_bound();
            }
        }
    }

    fn report_bound(&mut self) {
        let open = self.queue.nodes().map(|node| node.bound.as_ref());
        let others = self.active_bound.iter().map(Option::as_ref);
        let least = open.chain(others).chain(self.evaluator.next_candidate().map(Some)).min();
        if let Some(bound) = least.flatten().map(|bound| self.evaluator.objective.unscale(bound)) {
            self.evaluator.search.raise_bound(bound);
        }
    }

    /// Follows the most promising part of each split, and leaves the others in the queue.
    pub fn dive(&mut self, mut node: Node) -> Result<(), Stop> {
        self.active_bound = Some(node.bound.clone());
        let (mut may_wait, mut is_sharpened) = (true, false);
        loop {
            match self.examine(&mut node, may_wait, &mut is_sharpened)? {
                Outcome::Changed => {}
                Outcome::Closed => break,
                Outcome::Waits => {
                    self.queue.push(node)?;
                    break;
                }
                Outcome::Splits(split) => {
                    self.split(&mut node, &split)?;
                    (may_wait, is_sharpened) = (false, false);
                }
            }
        }
        self.active_bound = None;
        Ok(())
    }

    /// Turns `node` into the most promising part of `split`, and queues the other parts.
    fn split(&mut self, node: &mut Node, split: &Split) -> Result<(), Halt> {
        self.nodes += 1;
        if node.tableau.leans() {
            widen(&mut node.tableau);
        }
        let mut parts = split.parts(&node.tableau);
        let enter = |node: &mut Node, (slab, is_fixed): (_, bool)| {
            node.tableau.add(slab);
            node.stalls += u32::from(!is_fixed);
        };
        let best = parts.pop();
        for part in parts {
            self.evaluator.control().spend(node.tableau.work())?;
            let mut other = node.clone();
            enter(&mut other, part);
            self.queue.push(other)?;
        }
        best.into_iter().for_each(|part| enter(node, part));
        Ok(())
    }

    fn examine(
        &mut self,
        node: &mut Node,
        may_wait: bool,
        is_sharpened: &mut bool,
    ) -> Result<Outcome, Stop> {
        if !self.relax(node)? {
            return Ok(Outcome::Closed);
        }
        let estimate = node.estimate.as_ref();
        let candidate = self.evaluator.next_candidate();
        if may_wait && self.queue.has_lower(estimate)
            || candidate.is_some() && candidate <= estimate
        {
            return Ok(Outcome::Waits);
        }
        let control = self.evaluator.control();
        control.spend(node.tableau.work())?;
        let vertex = node.tableau.vertex();
        let is_linear = self.evaluator.objective.is_linear();
        if is_linear && self.take_if_new(&vertex, &node.tableau.denominator)? {
            return Ok(Outcome::Changed);
        }
        let mut split = choose(&node.tableau, &node.frame, &vertex, control)?;
        let is_stale = node.stalls >= MOST_STALLS && self.variables <= MOST_REDUCED;
        if split.as_ref().is_some_and(|split| split.log_width > FLAT || is_stale) {
            if let Some(fate) = self.refit(node)? {
                return Ok(fate);
            }
            split = choose(&node.tableau, &node.frame, &vertex, control)?;
        }
        if !is_linear && self.take_if_new(&vertex, &node.tableau.denominator)? {
            return Ok(Outcome::Changed);
        }
        let Some(split) = split else { return Ok(Outcome::Closed) };
        // One cut for each node is enough: a flat body is sooner split than outlined.
        if !is_linear && !std::mem::replace(is_sharpened, true) && self.sharpen(node, &vertex)? {
            return Ok(Outcome::Changed);
        }
        Ok(Outcome::Splits(split))
    }

    /// Solves the node's linear program, and tells whether it may hold a point that matters.
    fn relax(&mut self, node: &mut Node) -> Result<bool, Halt> {
        let (evaluator, tableau) = (&self.evaluator, &mut node.tableau);
        let (objective, control) = (&evaluator.objective, evaluator.control());
        control.spend(400)?;
        if evaluator.ceiling().is_some_and(|ceiling| node.bound.as_ref() >= Some(ceiling)) {
            return Ok(false);
        }
        for cut in evaluator.cuts_since(&mut node.cuts_known) {
            control.spend(tableau.work())?;
            tableau.add(cut.clone());
        }
        let is_modelled = objective.is_modelled_by(tableau);
        let ceiling = evaluator.ceiling().filter(|_| is_modelled);
        // The first program may take long, so a stop in its midst must leave a bound too.
        let is_first = is_modelled && node.bound.is_none();
        let mut watch = |tableau: &Tableau| {
            if is_first && !tableau.leans() {
                self.active_bound = Some(Some(tableau.value()));
            }
        };
        loop {
            match tableau.optimise(ceiling, &mut watch, control)? {
                Ending::Empty => return Ok(false),
                // A linear objective has no falling ray by now, so it stops leaning in the end.
                Ending::Optimal if !(objective.is_linear() && tableau.leans()) => break,
                _ => widen(tableau),
            }
        }
        tableau.forget_cuts(cuts_kept(self.variables));
        node.estimate = is_modelled.then(|| objective.round_up(tableau.value()));
        if !tableau.leans() {
            node.bound = node.bound.take().max(node.estimate.clone());
            self.active_bound = Some(node.bound.clone());
            if let Some(ceiling) = ceiling {
                if node.bound.as_ref() >= Some(ceiling) {
                    return Ok(false);
                }
                tableau.limit_steps(&objective.room(&tableau.value(), ceiling));
            }
        }
        Ok(true)
    }

    /// Evaluates `point / scale` if it is an integer point that has not been, and tells whether.
    fn take_if_new(&mut self, point: &[Int], scale: &Int) -> Result<bool, Stop> {
        let whole: Option<Vec<Int>> = point.iter().map(|x| x.div_whole(scale)).collect();
        match whole.filter(|point| !self.evaluator.has_seen(point)) {
            Some(point) => self.evaluator.evaluate(&point, &Int::ONE).map(|_| true),
            None => Ok(false),
        }
    }

    /// Rounds the body and reduces the lattice. `None` means that the body is flat.
    fn refit(&mut self, node: &mut Node) -> Result<Option<Outcome>, Stop> {
        let (tableau, control) = (&mut node.tableau, self.evaluator.control());
        let Some(coset) = node.frame.coset_for(tableau, control)? else {
            return Ok(Some(Outcome::Closed));
        };
        let has_values = !self.evaluator.objective.is_linear() && !self.evaluator.is_walk();
        if has_values && coset.basis.vectors.len() == 1 {
            match line::search(&coset, tableau, &mut self.evaluator)? {
                LineEnd::Done => return Ok(Some(Outcome::Closed)),
                LineEnd::DoneWithin => {
                    widen(tableau);
                    return Ok(Some(Outcome::Changed));
                }
                LineEnd::Lost => return Ok(None),
            }
        }
        let (objective, floor) = (&self.evaluator.objective, tableau.value());
        let level = self.evaluator.level().filter(|_| objective.is_modelled_by(tableau));
        let room = match level {
            Some(level) => Some(objective.room(&floor, level)),
            None => tableau.has_floor().then(|| ample_room(&floor)),
        };
        self.root_rank = self.root_rank.max(coset.basis.vectors.len());
        let depth = self.root_rank - coset.basis.vectors.len();
        let aim = Aim { level, room: room.as_ref(), boldness: self.boldness, depth };
        let (frame, inside) = Frame::fit(coset, tableau, &aim, control)?;
        (node.frame, node.stalls) = (Arc::new(frame), 0);
        let Some(point) = inside.filter(|point| !self.evaluator.has_seen(point)) else {
            return Ok(None);
        };
        let value = self.evaluator.evaluate(&point, &Int::ONE)?;
        if !self.evaluator.objective.is_linear() {
            let is_as_predicted = value.zip(room).is_some_and(|(value, room)| {
                value.minus(&floor).log2() <= room.log2() - self.boldness as f64
            });
            self.boldness = if is_as_predicted { (2 * self.boldness + 1).min(1 << 20) } else { 0 };
        }
        Ok(Some(Outcome::Changed))
    }

    /// Cuts near the vertex, off the lattice, and tells whether that might close the node.
    fn sharpen(&mut self, node: &Node, vertex: &[Int]) -> Result<bool, Stop> {
        let (point, scale) = node.frame.near(vertex, &node.tableau.denominator);
        let value = self.evaluator.evaluate(&point, &scale)?;
        Ok(value.is_none_or(|value| self.evaluator.level().is_some_and(|level| value >= *level)))
    }
}

/// Moves the assumed ends out fast enough to reach any size soon.
fn widen(tableau: &mut Tableau) {
    tableau.widen((tableau.radius_bits / 4).max(16));
}

/// A height for the body where no point is known that would give it one.
fn ample_room(floor: &Fraction) -> Fraction {
    Fraction::whole(Int::from_double(1.0, floor.log2().max(0.0) as i64 + 16))
}
