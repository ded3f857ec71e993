//! The deviation DP: the least cost at which steps add up to an offset.
//!
//! A state is an offset with its least cost, and each step's count enters in powers of two.
//! States are kept as a bitset, a dense table or sorted lists. Where the target is known, a table
//! of the cheap steps is joined with a search over the dear ones.

mod bitset;
mod combinations;
mod dense;
mod index;
mod join;
pub mod kernels;
pub(crate) mod menus;
mod packing;
mod probe;
mod quotient;
mod sparse;
#[cfg(test)]
mod tests;

pub(crate) use combinations::Combinations;
pub(crate) use quotient::Quotient;

use num_traits::{Signed, ToPrimitive, Zero};

use crate::control::{Control, Halt};
use crate::number::BigInt;
use crate::options::DpForm;
use packing::{Grid, Packing};

/// A vector that may be added up to `count` times, each at `cost`, which is not negative.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub vector: Vec<i64>,
    pub cost: BigInt,
    pub count: u64,
}

impl Step {
    /// How often the step fits in `budget`.
    fn count_within(&self, budget: &BigInt) -> u64 {
        match self.count {
            count if self.cost.is_zero() => count,
            count @ (0 | 1) => count * u64::from(self.cost <= *budget),
            count => (budget / &self.cost).to_u64().map_or(count, |most| most.min(count)),
        }
    }
}

/// Several copies of one step, taken all together or not at all.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    step: usize,
    pub copies: u64,
    /// The copies in the step's earlier pieces.
    first_copy: u64,
}

/// Pieces of 1, 2, 4, … copies and a rest, whose subsets give each count up to `count`.
pub(crate) fn pieces(step: usize, count: u64) -> impl Iterator<Item = Piece> {
    (0..64).map_while(move |power| {
        let first_copy = (1 << power) - 1;
        (first_copy < count).then(|| Piece {
            step,
            copies: (count - first_copy).min(1 << power),
            first_copy,
        })
    })
}

/// Steps, and the most that they may cost together.
#[derive(Clone, Copy)]
pub(crate) struct Stock<'a> {
    pub rows: usize,
    pub steps: &'a [Step],
    /// Not negative.
    pub budget: &'a BigInt,
}

impl Stock<'_> {
    fn pieces(self) -> impl Iterator<Item = Piece> {
        self.steps
            .iter()
            .enumerate()
            .flat_map(move |(j, step)| pieces(j, step.count_within(self.budget)))
    }

    /// The cost of taking each step so many times.
    pub fn cost_of(self, counts: &[u64]) -> BigInt {
        let taken = self.steps.iter().zip(counts).filter(|(_, count)| **count > 0);
        taken.map(|(step, &count)| &step.cost * count).sum()
    }

    /// The table that costs less work than `rival`, or that the options ask for.
    fn grid<'c>(
        self,
        packing: &Packing,
        rival: impl FnOnce(f64) -> f64,
        control: Control<'c>,
    ) -> Result<Option<Box<dyn Grid + 'c>>, Halt> {
        let form = control.options().dp_form;
        let Some(cells) = packing.cells().filter(|_| form != DpForm::Sparse) else {
            return Ok(None);
        };
        let is_free = self.pieces().all(|piece| self.steps[piece.step].cost.is_zero());
        let as_bits = is_free && form != DpForm::Dense;
        let (size, stages) = (cells as f64, self.pieces().count() as f64);
        let (work, bytes) = if as_bits {
            (size * stages / 500.0, size * stages / 8.0)
        } else {
            (size * (1.0 + stages / 16.0), size * (8.0 + stages / 8.0))
        };
        let fits = bytes < control.memory_left() as f64 / 2.0
            && (is_free || *self.budget < dense::UNREACHED.into());
        Ok(match fits && (form != DpForm::Auto || work < rival(stages)) {
            false => None,
            true if as_bits => Some(Box::new(bitset::Bitset::new(self, packing, control)?)),
            true => Some(Box::new(dense::Dense::new(self, packing, control)?)),
        })
    }
}

/// Every offset within a budget, numbered from 0 in an order that depends on the steps alone.
pub(crate) trait Table: Sync {
    fn len(&self) -> usize;
    fn offset(&self, state: usize) -> Vec<BigInt>;
    /// The least cost of the offset.
    fn cost(&self, state: usize) -> BigInt;
    /// How often each step is taken at that cost.
    fn counts(&self, state: usize) -> Vec<u64>;
}

/// The least cost of every offset that the stock reaches.
pub(crate) fn least_costs<'c>(
    stock: Stock<'_>,
    control: Control<'c>,
) -> Result<Box<dyn Table + 'c>, Halt> {
    let packing = Packing::new(stock)?;
    let sparse_work = |stages| Combinations::of(stock).total() * stages;
    if let Some(grid) = stock.grid(&packing, sparse_work, control)? {
        return Ok(Box::new(packing::Listed::new(grid, packing, control)?));
    }
    let mut table = sparse::empty(stock, packing, control)?;
    for (index, step) in stock.steps.iter().enumerate() {
        table.add(index, step)?;
    }
    Ok(table)
}

/// As [`least_costs`], for a caller that needs only the sums of at most `units` steps. Each of
/// their offsets is listed at no more than their cost. Others may be missing, or dearer.
pub(crate) fn least_costs_of_short_sums<'c>(
    stock: Stock<'_>,
    units: u64,
    control: Control<'c>,
) -> Result<Box<dyn Table + 'c>, Halt> {
    let packing = Packing::new(stock)?;
    let window = packing.window(stock, units);
    let cells: BigInt = window.iter().map(|places| &places.end - &places.start).product();
    // Below this ratio a grid over the whole box beats a list that is trimmed at every step.
    if packing.volume <= cells * 8_u8 {
        return least_costs(stock, control);
    }
    let mut table = sparse::empty(stock, packing, control)?;
    for (index, step) in stock.steps.iter().enumerate() {
        table.add(index, step)?;
        table.confine(&window)?;
    }
    Ok(table)
}

/// Finds the cheapest path to one target after another.
pub(crate) struct Finder<'a> {
    stock: Stock<'a>,
    method: Method<'a>,
}

enum Method<'a> {
    Grid(Box<dyn Grid + 'a>, Packing),
    Join(Box<join::Join<'a>>),
}

impl<'a> Finder<'a> {
    /// Prepares for about `targets` searches. The first `pivots` steps must be linearly
    /// independent and the widest come first; the others must be in order of cost.
    pub fn new(
        stock: Stock<'a>,
        pivots: usize,
        targets: usize,
        control: Control<'a>,
    ) -> Result<Self, Halt> {
        let plan = join::Plan::new(stock, pivots, targets, control)?;
        if let Ok(packing) = Packing::new(stock)
            && let Some(grid) = stock.grid(&packing, |_| plan.work(), control)?
        {
            return Ok(Self { stock, method: Method::Grid(grid, packing) });
        }
        Ok(Self { stock, method: Method::Join(Box::new(join::Join::new(stock, plan, control)?)) })
    }

    /// Leaves in `best` the counts of a cheapest path to `target` that costs at most `limit`,
    /// which is within the budget. Costs of paths to it must differ by multiples of `granule`.
    /// After a halt `best` holds the cheapest path seen.
    pub fn find(
        &self,
        target: &[BigInt],
        limit: &BigInt,
        granule: &BigInt,
        best: &mut Option<Vec<u64>>,
    ) -> Result<(), Halt> {
        match &self.method {
            _ if limit.is_negative() => Ok(()),
            Method::Grid(grid, packing) => {
                let cell = packing.cell_of(target).filter(|&cell| grid.cost(cell).is_some());
                *best = cell
                    .map(|cell| grid.counts(cell))
                    .filter(|counts| self.stock.cost_of(counts) <= *limit);
                Ok(())
            }
            Method::Join(join) => join.find(target, limit, granule, best),
        }
    }
}
