//! The work on one node after another.
//!
//! The simplex method in doubles only suggests multipliers y. Whatever y is, the least of
//! `c·k + y·(Ak − t)` over a node's box bounds its points, and here that sum is computed with a
//! proven limit on its rounding error. Each point is checked in integers.

use super::program::Program;
use crate::control::{Control, Halt};
use crate::number::{BigInt, to_double};
use crate::relaxation::simplex::{Iteration, Scratch, Simplex, Variable};

/// A value this near an integer is tried as one.
const INTEGRALITY: f64 = 1e-6;

#[derive(Default)]
pub(super) struct Node {
    simplex: Simplex,
    /// The steps that were fixed at counts other than zero and dropped, and their cost.
    taken: Vec<(usize, f64)>,
    spent: f64,
    pub depth: usize,
}

/// One thread's stack of open nodes.
#[derive(Default)]
pub(super) struct Diver {
    pub open: Vec<Node>,
    pub spare: Vec<Node>,
    limit: Option<BigInt>,
    /// At least `limit`.
    cutoff: f64,
    pub best: Option<Vec<u64>>,
    scratch: Scratch,
    dual: Vec<f64>,
    reduced_costs: Vec<f64>,
}

impl Diver {
    pub fn at_root(program: &Program) -> Self {
        let (mut diver, mut simplex) = (Self::default(), program.simplex());
        simplex.place(&mut diver.scratch);
        diver.open.push(Node { simplex, ..Node::default() });
        diver
    }

    pub fn set_limit(&mut self, limit: Option<BigInt>) {
        let above = |limit: &BigInt| to_double(limit) + to_double(limit).abs() * 4.0 * f64::EPSILON;
        (self.cutoff, self.limit) = (limit.as_ref().map_or(f64::INFINITY, above), limit);
    }

    pub fn dive(
        &mut self,
        program: &Program,
        mut work: u64,
        control: Control<'_>,
    ) -> Result<(), Halt> {
        let mut unreported = 0;
        while work > 0
            && let Some(mut node) = self.open.pop()
        {
            let pivot_work = (30
                + (node.simplex.variables.len() + program.rows()) * (program.rows() + 12) / 10)
                as u64;
            let mut spend = || {
                work = work.saturating_sub(pivot_work);
                unreported += pivot_work;
                if unreported < 1 << 13 {
                    Ok(())
                } else {
                    control.spend(std::mem::take(&mut unreported))
                }
            };
            match self.examine(&mut node, program, &mut spend)? {
                Some((position, value)) => self.split(node, position, value),
                None => self.spare.push(node),
            }
        }
        control.spend(unreported)
    }

    /// Solves a node. `None` if it is done with, and otherwise where to split it.
    fn examine(
        &mut self,
        node: &mut Node,
        program: &Program,
        spend: &mut impl FnMut() -> Result<(), Halt>,
    ) -> Result<Option<(usize, f64)>, Halt> {
        for _ in 0..100 + 20 * program.rows() {
            spend()?;
            match node.simplex.iterate(&mut self.scratch) {
                Iteration::Pivoted => {}
                Iteration::Optimal => break,
                Iteration::Infeasible { row, sign } => {
                    self.dual.clear();
                    self.dual
                        .extend(node.simplex.inverse_row(row).iter().map(|entry| sign * entry));
                    if self.bound(node, program, 0.0) > 0.0 {
                        return Ok(None);
                    }
                    break;
                }
            }
        }
        node.simplex.write_dual(&mut self.dual);
        let bound = self.bound(node, program, 1.0);
        if bound > self.cutoff {
            return Ok(None);
        }
        let fractional = most_fractional(&node.simplex, program);
        if fractional.is_none() {
            self.try_point(node, program);
            if bound > self.cutoff {
                return Ok(None);
            }
        }
        self.tighten(node, program, self.cutoff - bound);
        // Rounding can hide a solution or a proof, and then any split that makes progress will do.
        Ok(fractional.or_else(|| {
            let position = node
                .simplex
                .variables
                .iter()
                .position(|one| one.lower < one.upper && program.is_integer(one.id));
            if position.is_none() {
                self.try_point(node, program);
            }
            position.map(|at| {
                (
                    at,
                    (node.simplex.variables[at].lower.midpoint(node.simplex.variables[at].upper))
                        .floor()
                        + 0.25,
                )
            })
        }))
    }

    /// A proven bound from `self.dual`, with the costs times `weight`, which is 0 or 1.
    fn bound(&mut self, node: &Node, program: &Program, weight: f64) -> f64 {
        node.simplex.combine_rows(&self.dual, &mut self.reduced_costs);
        let (mut total, mut extent) = (weight * node.spent, weight * program.cost_extent);
        for (reduced_cost, one) in self.reduced_costs.iter_mut().zip(&node.simplex.variables) {
            *reduced_cost += weight * one.cost;
            total += *reduced_cost
                * std::hint::select_unpredictable(*reduced_cost < 0.0, one.upper, one.lower);
        }
        for ((y, rhs), row_extent) in
            self.dual.iter().zip(&node.simplex.rhs).zip(&program.row_extents)
        {
            total -= y * rhs;
            extent += y.abs() * row_extent;
        }
        // The last term covers underflow.
        total - program.error_rate * extent - 1e-100
    }

    /// No step can move further from its preferred end than its reduced cost fits in `gap`.
    fn tighten(&self, node: &mut Node, program: &Program, gap: f64) {
        let gap = gap * (1.0 + 8.0 * f64::EPSILON);
        for (one, &reduced_cost) in node.simplex.variables.iter_mut().zip(&self.reduced_costs) {
            if reduced_cost.abs() * (one.upper - one.lower) > gap && program.is_integer(one.id) {
                let room = (gap / reduced_cost.abs()) as i64 as f64;
                // The simplex state stays valid only if the value stays inside.
                if reduced_cost > 0.0 && one.value == one.lower {
                    one.upper = one.upper.min(one.lower + room);
                } else if reduced_cost < 0.0 && one.value == one.upper {
                    one.lower = one.lower.max(one.upper - room);
                }
            }
        }
    }

    /// Rounds the node's point, and keeps it if it is a path within the limit.
    fn try_point(&mut self, node: &Node, program: &Program) {
        let mut counts = vec![0; program.steps.len()];
        let rounded = node
            .simplex
            .variables
            .iter()
            .map(|one| (one.id, one.value.round().max(one.lower).min(one.upper)));
        for (id, count) in
            rounded.chain(node.taken.iter().copied()).filter(|&(_, count)| count > 0.0)
        {
            counts[id] = count as u64;
        }
        if let Some(cost) = program.complete(&mut counts)
            && self.limit.as_ref().is_none_or(|limit| cost <= *limit)
        {
            self.set_limit(Some(cost - &program.granule));
            self.best = Some(counts);
        }
    }

    /// Opens both sides of `value`, the nearer on top.
    fn split(&mut self, mut node: Node, position: usize, value: f64) {
        let Variable { id, lower, upper, .. } = node.simplex.variables[position];
        let below = value.floor();
        let (down, up) = ((lower, below), (below + 1.0, upper));
        let (near, far) = if value - below < 0.5 { (down, up) } else { (up, down) };
        let mut child = self.spare.pop().unwrap_or_default();
        node.depth += 1;
        (child.spent, child.depth) = (node.spent, node.depth);
        child.taken.clone_from(&node.taken);
        child.simplex.copy_unfixed(&node.simplex, &mut self.scratch, |fixed| {
            if fixed.value != 0.0 {
                child.spent += fixed.value * fixed.cost;
                child.taken.push((fixed.id, fixed.value));
            }
        });
        let moved_to = child.simplex.variables.partition_point(|one| one.id < id);
        child.simplex.restrict(moved_to, near.0, near.1);
        node.simplex.restrict(position, far.0, far.1);
        self.open.extend([node, child]);
    }
}

/// The basic step whose count is furthest from whole, strictly inside its bounds.
fn most_fractional(simplex: &Simplex, program: &Program) -> Option<(usize, f64)> {
    let (mut choice, mut furthest) = (None, INTEGRALITY);
    for &position in &simplex.basis {
        let Variable { id, value, lower, upper, .. } = simplex.variables[position];
        if lower < value && value < upper && program.is_integer(id) {
            let part = value - value as i64 as f64;
            if part.min(1.0 - part) > furthest {
                (choice, furthest) = (Some((position, value)), part.min(1.0 - part));
            }
        }
    }
    choice
}
