//! Branching on the number of copies, with a Lagrangian relaxation of each side (Martello and Toth).
//!
//! The linear relaxation takes K copies and a fraction, and every solution takes at most K or at
//! least K + 1. On the first side a price μ is charged on each copy and μK paid back, and on the
//! second the same with −μ and K + 1. That lowers the profit of no solution of that side, so the
//! priced knapsack bounds it. The row is the same, so a point of either priced knapsack is feasible.
//!
//! With profits near a line `aw + b`, one side is usually empty, the price on the other comes out
//! near b, and its bound is met.

use super::expanding::Core;
use super::multipliers::Dual;
use super::problem::Knapsack;
use super::profit::{Profit, Rate};
use super::record::{Record, Runner};
use crate::control::{Control, Halt};
use crate::options::Switch;

/// The expanding core on one priced knapsack.
struct Side<'a, P> {
    core: Core<'a, P>,
    record: Record<P>,
}

pub(super) struct CountBranching<'a, P> {
    problem: &'a Knapsack<P>,
    open: Vec<Side<'a, P>>,
    /// The greatest bound, and the work, of the sides that are done.
    done: (P, u64),
}

impl<'a, P: Profit> CountBranching<'a, P> {
    /// Branches at `taken` copies. `None` if prices do not help, or leave nothing to search.
    pub fn new(
        problem: &'a Knapsack<P>,
        taken: i64,
        break_rate: Rate<P>,
        record: &mut Record<P>,
        control: Control<'a>,
    ) -> Result<Option<Self>, Halt> {
        if !control.options().is_on(Switch::KnapsackCount) {
            return Ok(None);
        }
        let dual = Dual::new(problem, break_rate.profit.rough() / break_rate.weight as f64);
        let copies = problem.items.iter().map(|item| item.count).sum::<i64>().max(taken + 1);
        let goal = (record.target - problem.offset).rough();
        let mut prices = Vec::new();
        for (limit, sign) in [(taken + 1, -1), (taken, 1)] {
            let (size, bound) = dual.best_price(limit as f64, sign as f64, goal, control)?;
            if size == 0.0 && bound >= goal {
                return Ok(None);
            }
            let largest = P::LIMIT / P::from(copies);
            // Rounding can leave the suggestion below zero, where the bound does not hold.
            let size = P::try_from(size.max(0.0) as i128).map_or(largest, |size| size.min(largest));
            prices.push((limit, size * P::from(sign)));
        }
        drop(dual);
        let mut branching = Self { problem, open: Vec::new(), done: (P::NONE, 0) };
        for (limit, price) in prices {
            let mut priced = problem.clone();
            priced.items.iter_mut().for_each(|item| item.profit -= price);
            priced.offset += price * P::from(limit);
            let mut own = Record::new(record.target, record.ceiling);
            if priced.settle(&mut own) {
                let core = Core::new(priced, &mut own, control)?;
                branching.open.push(Side { core, record: own });
            } else {
                pass_point(problem, &mut own, record);
                branching.done.0 = branching.done.0.max(own.target - P::one());
            }
        }
        Ok(branching.pass_on(record).then_some(branching))
    }

    /// Passes the points and the bound of the sides to the true knapsack. Tells whether a side is
    /// still open.
    fn pass_on(&mut self, record: &mut Record<P>) -> bool {
        self.open.iter_mut().for_each(|side| pass_point(self.problem, &mut side.record, record));
        self.open.retain_mut(|side| {
            side.record.target = side.record.target.max(record.target);
            if side.record.is_closed() {
                let (bound, work) = (side.record.target - P::one(), side.core.workload().0);
                self.done = (self.done.0.max(bound), self.done.1 + work);
            }
            !side.record.is_closed()
        });
        let ceilings = self.open.iter().map(|side| side.record.ceiling);
        record.lower_ceiling(ceilings.fold(self.done.0, P::max));
        !self.open.is_empty()
    }
}

impl<P: Profit> Runner<P> for CountBranching<'_, P> {
    fn workload(&self) -> (u64, usize, usize) {
        let sides = self.open.iter().map(|side| side.core.workload());
        sides.fold((self.done.1, 0, 0), |sum, side| {
            (sum.0 + side.0, sum.1 + side.1, sum.2.max(side.2))
        })
    }

    /// Advances the side with the higher bound, whose points may close the other.
    fn step(&mut self, record: &mut Record<P>) -> Result<bool, Halt> {
        if let Some(side) = self.open.iter_mut().max_by_key(|side| side.record.ceiling) {
            side.core.step(&mut side.record)?;
        }
        Ok(self.pass_on(record))
    }
}

fn pass_point<P: Profit>(problem: &Knapsack<P>, priced: &mut Record<P>, record: &mut Record<P>) {
    if let Some(point) = priced.take_best() {
        record.offer(problem.profit_at(point), point, |_| ());
    }
}
