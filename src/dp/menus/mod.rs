//! The deviation DP over menus: each stage takes at most one of its deviations.
//!
//! The task is to find the deviations whose offsets add up to a point of a window, within a budget.
//! The cheap stages go into a table of least costs, kept as a bitset, a dense array or a sparse
//! list. A walk over the dear stages looks each of its combinations up in that table, after
//! Horowitz and Sahni (1974). The table loses nothing: of two ways to one offset only the cheaper
//! can be part of a best way.

mod beam;
mod grid;
mod index;
mod plan;
mod sparse;
mod surrogate;
#[cfg(test)]
mod tests;
mod walk;

pub(crate) use beam::sample;
pub(crate) use plan::Plan;
pub(crate) use surrogate::refutes;

use std::ops::Range;

use crate::control::{Buffer, Control, Halt};
use index::Index;

/// Costs are compared by their leading bits, the level. Rounding down never prunes too much.
const LEVEL_BITS: u32 = 29;

/// Stages, each a list of deviations in order of cost. No cost is negative.
pub(crate) struct Stages<'a> {
    rows: usize,
    /// The deviations of each stage. The stage with the cheapest one comes first.
    ranges: Vec<Range<usize>>,
    costs: Buffer<'a, i128>,
    offsets: Buffer<'a, i64>,
}

impl<'a> Stages<'a> {
    /// Deviation k has `costs[k]` and the k-th `rows` entries of `offsets`. No sum of offsets, one
    /// from each stage, may pass 2⁶¹.
    pub fn new(
        rows: usize,
        mut ranges: Vec<Range<usize>>,
        costs: Buffer<'a, i128>,
        offsets: Buffer<'a, i64>,
    ) -> Self {
        ranges.retain(|range| !range.is_empty());
        ranges.sort_by_key(|range| costs[range.start]);
        Self { rows, ranges, costs, offsets }
    }

    fn offset(&self, deviation: usize) -> &[i64] {
        &self.offsets[deviation * self.rows..][..self.rows]
    }
}

/// Where the offsets must end: `start + d` with `0 ≤ d ≤ spans`, at the further cost `prices·d`.
pub(crate) struct Window {
    pub start: Vec<i64>,
    pub spans: Vec<i64>,
    /// None is negative.
    pub prices: Vec<i128>,
}

/// One search.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub stages: &'a Stages<'a>,
    pub window: &'a Window,
    /// The most that a way may cost. Not negative.
    pub budget: i128,
    /// The costs of two ways to one offset differ by a multiple of this.
    pub granularity: i128,
}

impl Task<'_> {
    fn shift(self) -> u32 {
        (128 - self.budget.leading_zeros()).saturating_sub(LEVEL_BITS)
    }

    fn level(self, cost: i128) -> i64 {
        (cost >> self.shift()).min(1 << (LEVEL_BITS + 1)) as i64
    }
}

/// Is given the deviations of a way within the budget, and returns the budget from then on.
pub(crate) type Sink<'a> = dyn Fn(&[usize]) -> Result<i128, Halt> + Sync + 'a;

/// Offsets with the levels of their least costs.
struct Table<'a> {
    offsets: Buffer<'a, i64>,
    levels: Buffer<'a, u32>,
    trail: Box<dyn Trail + 'a>,
}

/// The ways to the states of a table.
trait Trail: Sync {
    /// Appends the deviations that lead to a state.
    fn trace(&self, state: usize, way: &mut Vec<usize>);
}

/// For each offset in the window that a way within the budget reaches, gives `sink` a cheapest one,
/// and perhaps others.
pub(crate) fn join(
    task: Task<'_>,
    plan: &Plan,
    threads: usize,
    sink: &Sink<'_>,
    control: Control<'_>,
) -> Result<(), Halt> {
    let (table, tabled) = match plan.form {
        plan::Form::Sparse => {
            sparse::table(task, |next, len| plan.extends(next, len).then_some(next), control)?
        }
        _ => (grid::table(task, plan, control)?, plan.tabled),
    };
    let index = Index::new(task, table, plan.leftover(tabled), control)?;
    walk::run(task, &index, tabled, plan.threads(tabled, threads), sink, control)
}
