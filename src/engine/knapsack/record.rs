//! The best point of a knapsack, and the profits that are still in question.

use super::bundle::{self, Member};
use super::profit::Profit;
use crate::control::{Halt, Search};
use crate::model::Costs;
use crate::number::{BigInt, Rational};

/// What the searches of one knapsack have learnt together.
pub(super) struct Record<P> {
    /// The least profit that would be an improvement.
    pub target: P,
    /// No improvement has more profit than this.
    pub ceiling: P,
    /// All profits still in question differ by multiples of this.
    granularity: P,
    /// The profit of `point`, until it is handed on.
    best: Option<P>,
    point: Vec<i64>,
    /// The items merged so far, in the order of their merging.
    pub members: Vec<Member>,
}

impl<P: Profit> Record<P> {
    pub fn new(target: P, ceiling: P) -> Self {
        Self {
            target,
            ceiling,
            granularity: P::one(),
            best: None,
            point: Vec::new(),
            members: Vec::new(),
        }
    }

    /// The record that seeks what `search` does, among profits at most `magnitude` in size.
    pub fn below_cutoff(search: &Search<'_>, costs: &Costs, magnitude: P) -> Self {
        let target = search.cutoff().map_or(-magnitude, |cutoff| {
            let scaled = -cutoff.numer() * costs.denominator();
            let least = num_integer::Integer::div_floor(&scaled, cutoff.denom()) + 1;
            P::from_big(&BigInt::clamp(least, (-magnitude).into(), (magnitude + P::one()).into()))
        });
        Self::new(target, magnitude)
    }

    /// Whether no improvement is left.
    #[inline]
    pub fn is_closed(&self) -> bool {
        self.target > self.ceiling
    }

    /// Keeps the feasible point that `change` makes of `base`, if its profit reaches the target.
    #[inline]
    pub fn offer(&mut self, profit: P, base: &[i64], change: impl FnOnce(&mut [i64])) {
        if profit >= self.target {
            self.target = profit + self.granularity;
            self.best = Some(profit);
            base.clone_into(&mut self.point);
            change(&mut self.point);
        }
    }

    /// Notes the proof that nothing reaches the target.
    pub fn close(&mut self) {
        self.lower_ceiling(self.target - P::one());
    }

    pub fn lower_ceiling(&mut self, ceiling: P) {
        self.ceiling = self.ceiling.min(ceiling);
    }

    /// Notes that every profit still in question is `offset` plus a multiple of `granularity`.
    pub fn coarsen(&mut self, offset: P, granularity: P) {
        self.target += (offset - self.target).mod_floor(&granularity);
        self.granularity = granularity;
    }

    /// The best point since the last call, with its bundles still packed.
    pub fn take_best(&mut self) -> Option<&[i64]> {
        self.best.take().map(|_| &self.point[..])
    }

    /// Hands the best point to `search`.
    pub fn publish_point(&mut self, costs: &Costs, search: &mut Search<'_>) {
        let Some(profit) = self.best.take() else { return };
        let mut point = std::mem::take(&mut self.point);
        bundle::unpack(&self.members, &mut point);
        point.truncate(costs.len());
        search.offer(cost_of(profit, costs), point.into());
    }

    /// Hands the best point and the bound to `search`.
    pub fn publish(&mut self, costs: &Costs, search: &mut Search<'_>) {
        self.publish_point(costs, search);
        search.raise_bound(cost_of(self.ceiling, costs));
    }
}

fn cost_of<P: Profit>(profit: P, costs: &Costs) -> Rational {
    costs.unscale((-profit).into())
}

/// The most steps that a search foresees if its bounds usually end it before its items do.
pub(super) const HORIZON: usize = 128;

/// One search that can be advanced a step at a time.
pub(super) trait Runner<P> {
    /// The work done, the length of the list, and about how many steps are left.
    fn workload(&self) -> (u64, usize, usize);

    /// Returns `false` when it has nothing more to add. A proof lowers the record's ceiling.
    fn step(&mut self, record: &mut Record<P>) -> Result<bool, Halt>;
}
