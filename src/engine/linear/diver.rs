//! One thread of branch and bound: dual simplex, reduced-cost fixing and the choice of a branch.
//!
//! The simplex method in doubles only suggests multipliers y. Whatever y is, the least of
//! `c·k + y·(Ak − t)` over a node's box bounds its points, and here that sum is computed with a
//! proven limit on its rounding error (Neumaier and Shcherbina, 2004). Each point is checked in
//! integers.

use super::completion::{Freedom, Join, Table};
use super::program::Program;
use crate::control::{Control, Halt};
use crate::number::{BigInt, to_double};
use crate::relaxation::simplex::{Iteration, Scratch, Simplex, Variable};

/// A value this near an integer is tried as one.
const INTEGRALITY: f64 = 1e-6;
/// A step of the table is branched on if that is expected to leave less than this share of the
/// node's combinations.
const WORTHWHILE_SHARE: f64 = 0.8;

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
    join: Join,
}

/// A double that is at least `limit`.
pub(super) fn cutoff_of(limit: Option<&BigInt>) -> f64 {
    limit.map(to_double).map_or(f64::INFINITY, |limit| limit + limit.abs() * 4.0 * f64::EPSILON)
}

impl Diver {
    pub fn at_root(program: &Program) -> Self {
        let (mut diver, mut simplex) = (Self::default(), program.simplex());
        simplex.place(&mut diver.scratch);
        diver.open.push(Node { simplex, ..Node::default() });
        diver
    }

    pub fn set_limit(&mut self, limit: Option<BigInt>) {
        (self.cutoff, self.limit) = (cutoff_of(limit.as_ref()), limit);
    }

    pub fn dive(
        &mut self,
        program: &Program,
        table: Option<&Table<'_>>,
        mut work: u64,
        control: Control<'_>,
    ) -> Result<(), Halt> {
        let mut unreported = 0;
        while work > 0
            && let Some(mut node) = self.open.pop()
        {
            let mut spend = |more: u64| {
                work = work.saturating_sub(more);
                unreported += more;
                if unreported < 1 << 13 {
                    Ok(())
                } else {
                    control.spend(std::mem::take(&mut unreported))
                }
            };
            match self.examine(&mut node, program, table, &mut spend)? {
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
        table: Option<&Table<'_>>,
        spend: &mut impl FnMut(u64) -> Result<(), Halt>,
    ) -> Result<Option<(usize, f64)>, Halt> {
        let rows = program.rows();
        let pivot_work = (30 + (node.simplex.variables.len() + rows) * (rows + 12) / 10) as u64;
        let mut has_pivoted = false;
        for _ in 0..100 + 20 * rows {
            spend(pivot_work)?;
            match node.simplex.iterate(&mut self.scratch) {
                Iteration::Pivoted => has_pivoted = true,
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
        let fractional = most_fractional(&node.simplex, |id| program.is_integer(id));
        if fractional.is_none() {
            self.try_point(node, program);
            if bound > self.cutoff {
                return Ok(None);
            }
        }
        let gap = (self.cutoff - bound) * (1.0 + 8.0 * f64::EPSILON);
        self.tighten(node, program, gap);
        if let Some(table) = table {
            if self.complete(node, program, table, gap, spend)? {
                return Ok(None);
            }
            let is_outside = |id: usize| table.leaves_out(program, id);
            let mut choice = most_fractional(&node.simplex, is_outside);
            if choice.is_none() && has_pivoted {
                spend(rows as u64 * pivot_work)?;
                choice = self.worthwhile_split(&node.simplex, program, gap);
            }
            return Ok(choice.or_else(|| dearest_split(&node.simplex, is_outside)));
        }
        // Rounding can hide a solution or a proof, and then any split that makes progress will do.
        Ok(fractional.or_else(|| {
            let variables = &node.simplex.variables;
            let is_open = |one: &Variable| one.lower < one.upper && program.is_integer(one.id);
            let position = variables.iter().position(is_open);
            if position.is_none() {
                self.try_point(node, program);
            }
            position
                .map(|at| (at, variables[at].lower.midpoint(variables[at].upper).floor() + 0.25))
        }))
    }

    /// Ends the node with the table, unless its other steps have too many combinations within
    /// `gap`. Each step away from a cheaper end adds its reduced cost to the node's bound.
    fn complete(
        &mut self,
        node: &Node,
        program: &Program,
        table: &Table<'_>,
        gap: f64,
        spend: &mut impl FnMut(u64) -> Result<(), Halt>,
    ) -> Result<bool, Halt> {
        let mut join = std::mem::take(&mut self.join);
        join.freedoms.clear();
        join.corner.clear();
        join.corner.extend(node.taken.iter().filter(|&&(id, _)| table.leaves_out(program, id)));
        let variables = node.simplex.variables.iter().zip(&self.reduced_costs);
        for (one, &reduced_cost) in variables.filter(|(one, _)| table.leaves_out(program, one.id)) {
            let cheaper_end = if reduced_cost < 0.0 { one.upper } else { one.lower };
            if cheaper_end > 0.0 {
                join.corner.push((one.id, cheaper_end));
            }
            if one.lower < one.upper {
                let count = (one.upper - one.lower) as u64;
                join.freedoms.push(Freedom { id: one.id, reduced_cost, count });
            }
        }
        let is_listed = join.list(gap);
        if is_listed {
            let cutoff = self.cutoff;
            let check = |counts| {
                self.try_counts(counts, program);
                self.cutoff
            };
            join.complete(program, table, cutoff, check, &mut *spend)?;
        }
        spend(std::mem::take(&mut join.work))?;
        self.join = join;
        Ok(is_listed)
    }

    /// A fractional step whose split raises the bound so much that it pays even with a table.
    ///
    /// With k steps spread evenly over a gap, the logarithm of their combinations is about
    /// `1.8 √k`, and goes with the root of the gap.
    fn worthwhile_split(
        &mut self,
        simplex: &Simplex,
        program: &Program,
        gap: f64,
    ) -> Option<(usize, f64)> {
        let log_size = 1.8 * (self.join.freedoms.len() as f64).sqrt();
        let (mut choice, mut least) = (None, WORTHWHILE_SHARE);
        for (row, position, part) in fractions(simplex, |id| program.is_integer(id)) {
            let share = |excess: f64| match simplex.penalty(row, excess, &mut self.scratch) {
                penalty if penalty >= gap => 0.0,
                penalty => (log_size * ((1.0 - penalty / gap).sqrt() - 1.0)).exp(),
            };
            let shares: f64 = [part, part - 1.0].map(share).iter().sum();
            if shares < least {
                (choice, least) = (Some((position, simplex.variables[position].value)), shares);
            }
        }
        choice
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
        self.try_counts(counts, program);
    }

    fn try_counts(&mut self, mut counts: Vec<u64>, program: &Program) {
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

/// The row, position and fractional part of each such basic step that is not whole.
fn fractions(
    simplex: &Simplex,
    is_wanted: impl Fn(usize) -> bool,
) -> impl Iterator<Item = (usize, usize, f64)> {
    simplex.basis.iter().enumerate().filter_map(move |(row, &position)| {
        let Variable { id, value, lower, upper, .. } = simplex.variables[position];
        let part = value - value as i64 as f64;
        let is_fractional = lower < value && value < upper && part.min(1.0 - part) > INTEGRALITY;
        (is_fractional && is_wanted(id)).then_some((row, position, part))
    })
}

fn most_fractional(simplex: &Simplex, is_wanted: impl Fn(usize) -> bool) -> Option<(usize, f64)> {
    let distance = |&(_, _, part): &(usize, usize, f64)| (part - 0.5).abs().to_bits();
    let (_, position, _) = fractions(simplex, is_wanted).min_by_key(distance)?;
    Some((position, simplex.variables[position].value))
}

/// Splits the last such step beside its value. The side that keeps the value needs no pivot and
/// goes first, so the search widens from the cheap steps to the dear, and finds good points early.
fn dearest_split(simplex: &Simplex, is_wanted: impl Fn(usize) -> bool) -> Option<(usize, f64)> {
    let is_open = |one: &Variable| one.lower < one.upper && is_wanted(one.id);
    let position = simplex.variables.iter().rposition(is_open)?;
    let Variable { value, lower, upper, .. } = simplex.variables[position];
    let value = value.round().max(lower);
    Some((position, if value < upper { value + 0.25 } else { upper - 0.25 }))
}
