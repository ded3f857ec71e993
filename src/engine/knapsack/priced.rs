//! The expanding core on the knapsack with a price on each copy.
//!
//! The row is the same, so its points are feasible, and no better point of the true knapsack has
//! less profit here, so its optimum is a bound.

use super::cardinality::Pricing;
use super::expanding::Core;
use super::greedy::Greedy;
use super::problem::Knapsack;
use super::profit::Profit;
use super::record::{Record, Runner};
use crate::control::{Control, Halt};

pub(super) struct Priced<'a, P> {
    problem: &'a Knapsack<P>,
    core: Core<'a, P>,
    record: Record<P>,
}

impl<'a, P: Profit> Priced<'a, P> {
    /// `None` if no price helps, or if the bound is known without a search.
    pub fn new(
        problem: &'a Knapsack<P>,
        greedy: &Greedy<P>,
        record: &mut Record<P>,
        control: Control<'a>,
    ) -> Result<Option<Self>, Halt> {
        let mut priced = problem.clone();
        let taken = greedy.copies(&problem.items);
        let Some(mut pricing) = Pricing::find(&mut priced, taken, record) else { return Ok(None) };
        pricing.refine(record, control)?;
        if !pricing.charge() {
            return Ok(None);
        }
        let mut own = Record::new(record.target, record.ceiling);
        if !priced.settle(&mut own) {
            own.close();
            pass_on(problem, &mut own, record);
            return Ok(None);
        }
        Ok(Some(Self { problem, core: Core::new(priced, &mut own, control)?, record: own }))
    }
}

impl<P: Profit> Runner<P> for Priced<'_, P> {
    fn workload(&self) -> (u64, usize, usize) {
        self.core.workload()
    }

    fn step(&mut self, record: &mut Record<P>) -> Result<bool, Halt> {
        self.record.target = self.record.target.max(record.target);
        let goes_on = self.core.step(&mut self.record)?;
        pass_on(self.problem, &mut self.record, record);
        Ok(goes_on && !self.record.is_closed())
    }
}

/// Passes the point and the bound of a priced knapsack to the true one.
fn pass_on<P: Profit>(problem: &Knapsack<P>, priced: &mut Record<P>, record: &mut Record<P>) {
    if let Some(point) = priced.take_best() {
        record.offer(problem.profit_at(point), point, |_| ());
    }
    record.lower_ceiling(priced.ceiling.max(priced.target - P::one()));
}
