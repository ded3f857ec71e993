//! The deviation DP under a growing budget: iterative deepening (Korf, 1985) on reduced cost.
//!
//! A round finds every goal's cheapest path within its share of the budget, or proves that there
//! is none. Each budget admits several times the combinations of the last, so the last round
//! costs about as much as all before it.

use num_traits::{Signed, Zero};

use super::candidates::Candidates;
use super::core::{Caps, Core, extents};
use super::deviations::{Goal, Move};
use super::gomory::{Finding, GroupRelaxation, GroupSolution, find_relaxation};
use super::reach::Reach;
use super::sample;
use crate::control::{Halt, Search};
use crate::dp::{Combinations, Finder, Stock};
use crate::number::{BigInt, to_double};
use crate::options::Switch;

/// Each round admits at least this many times the combinations of the last.
const GROWTH: f64 = 8.0;

/// Which of the paths within its budget a round has tried.
#[derive(PartialEq)]
enum Coverage {
    Whole,
    WithinRadius,
    Sample,
}

pub(super) struct Rounds {
    proximity: BigInt,
    has_sought_group: bool,
    group: Option<GroupRelaxation>,
    /// The part of the budget that every path must spend on its group solution.
    group_bound: BigInt,
    /// The rest of the last round's budget.
    excess: Option<BigInt>,
    combinations: f64,
    growth: f64,
    last_work: u64,
    radius: i64,
    reach: Reach,
}

impl Rounds {
    pub fn new(candidates: &Candidates<'_>, proximity: BigInt) -> Self {
        Self {
            proximity,
            has_sought_group: false,
            group: None,
            group_bound: BigInt::zero(),
            excess: None,
            // With fewer combinations than the basis has classes, a hit would be luck.
            combinations: to_double(&candidates.deviations.prices.scale).clamp(200.0, 2e4),
            growth: GROWTH,
            last_work: 0,
            radius: 1,
            reach: Reach::new(candidates.deviations.columns.rows),
        }
    }

    /// The budget of the last round.
    pub fn budget(&self) -> BigInt {
        self.excess.as_ref().map_or(BigInt::zero(), |excess| excess + &self.group_bound)
    }

    /// Runs one round. `heads[k]` is what goal k takes from the budget before any move, and is
    /// not negative. After a halt the same round can be run again.
    pub fn run(
        &mut self,
        candidates: &mut Candidates<'_>,
        goals: &mut Vec<Goal>,
        heads: &[BigInt],
        search: &mut Search<'_>,
    ) -> Result<(), Halt> {
        let (control, deviations) = (search.control(), candidates.deviations);
        if !self.has_sought_group && !self.find_group(candidates, goals, heads, search)? {
            goals.remove(0);
            return Ok(());
        }
        if control.options().is_on(Switch::LinearReach) && self.reach.is_worthwhile(candidates) {
            let (solutions, _) =
                self.solutions(candidates, goals, heads, &self.group_bound, search)?;
            // Free moves alone cannot make up a cost that is proved necessary.
            let is_open = |solution: &GroupSolution| solution.cost >= goals[solution.goal].least;
            if let Some(GroupSolution { goal, offset, mut path, .. }) =
                solutions.into_iter().find(is_open)
            {
                if let Some(rest) = self.reach.attempt(candidates, &offset, control)? {
                    path.extend(rest);
                    deviations.offer(&goals[goal], &path, search);
                }
                return Ok(());
            }
        }
        let started = control.work();
        let least = least_budget(goals, heads);
        if self
            .group
            .as_ref()
            .is_some_and(|group| least > Some(&self.group_bound + &group.threshold))
        {
            self.drop_group();
        }
        let mut excess = self.next_excess(candidates, goals, heads, search)?;
        if self.group.is_some()
            && !self.keeps_group(candidates, &(&self.group_bound + &excess), search)?
        {
            excess = self.next_excess(candidates, goals, heads, search)?;
        }
        let budget = &self.group_bound + &excess;
        let is_forced = least.as_ref() >= Some(&budget);
        let coverage = self.search(candidates, goals, heads, &budget, is_forced, search)?;
        match coverage {
            Coverage::Whole => goals
                .iter_mut()
                .zip(heads)
                .for_each(|(goal, head)| deviations.exclude(goal, &(&budget - head))),
            Coverage::WithinRadius => self.radius = self.radius.saturating_mul(2),
            Coverage::Sample => {}
        }
        // Where many combinations share an offset the work lags the count, so the count speeds up.
        let work = control.work() - started;
        self.growth = if 2 * work < 3 * self.last_work { 2.0 * self.growth } else { GROWTH };
        (self.combinations, self.last_work) = (self.combinations * self.growth, work);
        if coverage == Coverage::Sample {
            return Ok(());
        }
        self.excess = Some(excess);
        if self.group.as_ref().is_some_and(|group| self.excess.as_ref() >= Some(&group.threshold)) {
            self.drop_group();
        }
        Ok(())
    }

    /// Looks for a group relaxation of the first goal, and for its bound. False if that goal is lost.
    fn find_group(
        &mut self,
        candidates: &mut Candidates<'_>,
        goals: &mut [Goal],
        heads: &[BigInt],
        search: &mut Search<'_>,
    ) -> Result<bool, Halt> {
        (self.group, self.group_bound) = (None, BigInt::zero());
        if !search.control().options().is_on(Switch::LinearGomory) {
            return Ok(true);
        }
        let group = match find_relaxation(candidates, &goals[0].offset, search.control())? {
            Finding::Unreachable => return Ok(false),
            Finding::Weak => None,
            Finding::Useful(group) => Some(group),
        };
        let mut budget = group.as_ref().map_or(BigInt::zero(), |group| group.threshold.clone());
        self.group = group;
        while self.keeps_group(candidates, &budget, search)? {
            let (solutions, is_faithful) =
                self.solutions(candidates, goals, heads, &budget, search)?;
            let group_bound =
                solutions.iter().map(|solution| &solution.cost + &heads[solution.goal]).min();
            let is_last = group_bound.is_some()
                || self.top(candidates, goals, heads, search).is_some_and(|top| top <= budget);
            self.group_bound = group_bound.unwrap_or(&budget + 1);
            if !is_faithful {
                (self.group, self.group_bound) = (None, BigInt::zero());
            }
            for (goal, head) in goals.iter_mut().zip(heads) {
                candidates.deviations.exclude(goal, &(&self.group_bound - head - 1));
            }
            if is_last {
                break;
            }
            budget += &budget / 2 + 1;
        }
        self.has_sought_group = true;
        Ok(true)
    }

    /// Gives the group relaxation up if `budget` admits too many solutions. Tells whether one is left.
    fn keeps_group(
        &mut self,
        candidates: &mut Candidates<'_>,
        budget: &BigInt,
        search: &Search<'_>,
    ) -> Result<bool, Halt> {
        let extents = vec![BigInt::zero(); candidates.deviations.columns.rows];
        if let Some(group) = &self.group
            && group.is_crowded(
                candidates,
                self.caps(budget, &extents),
                budget,
                search.control(),
            )?
        {
            self.drop_group();
        }
        Ok(self.group.is_some())
    }

    fn drop_group(&mut self) {
        let group_bound = std::mem::take(&mut self.group_bound);
        (self.group, self.excess) = (None, self.excess.take().map(|excess| excess + group_bound));
    }

    /// The budget past which no goal has a path that matters.
    fn top(
        &self,
        candidates: &Candidates<'_>,
        goals: &[Goal],
        heads: &[BigInt],
        search: &Search<'_>,
    ) -> Option<BigInt> {
        let ceiling = candidates.ceiling(&self.proximity);
        let top = |(goal, head): (&Goal, &BigInt)| {
            Some(candidates.deviations.limit(goal, search).iter().chain(&ceiling).min()? + head)
        };
        goals.iter().zip(heads).filter_map(top).max()
    }

    fn caps<'s>(&'s self, budget: &'s BigInt, extents: &'s [BigInt]) -> Caps<'s> {
        Caps {
            budget: Some(budget),
            radius: self.radius,
            first_uncapped: usize::MAX,
            proximity: &self.proximity,
            extents,
        }
    }

    /// The group solutions that fit in `budget` with their goals' heads, or else the bare goals.
    fn solutions(
        &self,
        candidates: &mut Candidates<'_>,
        goals: &[Goal],
        heads: &[BigInt],
        budget: &BigInt,
        search: &Search<'_>,
    ) -> Result<(Vec<GroupSolution>, bool), Halt> {
        let (mut solutions, is_faithful) = if let Some(group) = &self.group {
            let extents = vec![BigInt::zero(); goals[0].offset.len()];
            group.solutions(
                candidates,
                goals,
                self.caps(budget, &extents),
                budget,
                search.control(),
            )?
        } else {
            let direct = |(goal, Goal { offset, .. }): (usize, &Goal)| GroupSolution {
                goal,
                offset: offset.clone(),
                cost: BigInt::zero(),
                path: Vec::new(),
            };
            (goals.iter().enumerate().map(direct).collect(), true)
        };
        solutions.retain(|solution| &solution.cost + &heads[solution.goal] <= *budget);
        Ok((solutions, is_faithful))
    }

    /// The core of the moves inside the group's lattice.
    fn core<'c>(
        &self,
        candidates: &mut Candidates<'_>,
        budget: &BigInt,
        extents: &[BigInt],
        search: &Search<'c>,
    ) -> Result<Core<'c>, Halt> {
        let is_inside = |one: &&Move| self.group.as_ref().is_none_or(|group| group.is_inside(one));
        let pivots = candidates.moves[..candidates.pivots].iter().filter(is_inside).count();
        Core::new(
            candidates.within(budget)?.iter().filter(is_inside),
            pivots,
            self.caps(budget, extents),
            search.control(),
        )
    }

    /// The budget for the moves inside the group's lattice in which the wanted combinations fit.
    fn next_excess(
        &self,
        candidates: &mut Candidates<'_>,
        goals: &[Goal],
        heads: &[BigInt],
        search: &Search<'_>,
    ) -> Result<BigInt, Halt> {
        let granule = &candidates.deviations.granule;
        let needed = least_budget(goals, heads).map(|least| least - &self.group_bound);
        let grown = self.excess.as_ref().map_or(BigInt::zero(), |last| last + last / 16);
        let least = needed.unwrap_or_default().max(grown);
        let free = candidates.free_count();
        let some_paid = candidates.non_pivots().get(free + 16).or(candidates.non_pivots().last());
        let mut trial = (&least + &least / 2_u8).max(granule.clone());
        if let (None, Some(one)) = (&self.excess, some_paid) {
            trial = trial.max(one.cost.clone());
        }
        let extents = vec![BigInt::zero(); goals[0].offset.len()];
        loop {
            let top = self
                .top(candidates, goals, heads, search)
                .map(|top| (top - &self.group_bound).max(BigInt::zero()));
            // Past the threshold the group solutions multiply, and the estimate leaves them out.
            let top = top.into_iter().chain(self.group.as_ref().map(|b| b.threshold.clone())).min();
            let is_top = top.as_ref().is_some_and(|top| *top <= trial);
            trial = top.filter(|_| is_top).unwrap_or(trial);
            let core = self.core(candidates, &trial, &extents, search)?;
            let non_pivots = &core.steps[core.pivots..];
            let paid = &non_pivots[non_pivots.partition_point(|step| step.cost.is_zero())..];
            let combinations = Combinations::of(Stock { steps: paid, ..core.stock(&trial) });
            let is_crowded = combinations.total() >= self.combinations;
            if is_top && combinations.total() <= 4.0 * self.combinations {
                return Ok(trial);
            } else if is_crowded {
                return Ok(combinations
                    .budget_for(self.combinations, &trial)
                    .max(least)
                    .min(trial));
            }
            trial *= 2;
        }
    }

    /// Offers each goal's best path within `budget`. A budget that `is_forced` was not chosen for
    /// its combinations, but is the least that can hold a path.
    fn search(
        &self,
        candidates: &mut Candidates<'_>,
        goals: &[Goal],
        heads: &[BigInt],
        budget: &BigInt,
        is_forced: bool,
        search: &mut Search<'_>,
    ) -> Result<Coverage, Halt> {
        let deviations = candidates.deviations;
        let coverage = |is_whole| if is_whole { Coverage::Whole } else { Coverage::WithinRadius };
        let (solutions, is_faithful) = self.solutions(candidates, goals, heads, budget, search)?;
        let allowance = |solution: &GroupSolution, search: &Search<'_>| {
            let share = budget - &heads[solution.goal];
            deviations.limit(&goals[solution.goal], search).into_iter().fold(share, Ord::min)
                - &solution.cost
        };
        let Some(inner) = solutions
            .iter()
            .map(|solution| allowance(solution, search))
            .max()
            .filter(|most| !most.is_negative())
        else {
            return Ok(coverage(is_faithful));
        };
        let extents =
            extents(deviations.columns.rows, solutions.iter().map(|solution| &solution.offset));
        let mut core = self.core(candidates, &inner, &extents, search)?;
        let mut coverage = coverage(is_faithful && core.is_faithful);
        if is_forced
            && search.control().options().is_on(Switch::LinearSample)
            && let Some(kept) = sample::choose(
                core.stock(&inner),
                core.pivots,
                self.combinations,
                search.control(),
            )?
        {
            core.keep(&kept);
            coverage = Coverage::Sample;
        }
        // Most group solutions come with far less than the whole allowance, and cost little.
        let finder = Finder::new(
            core.stock(&inner),
            core.pivots,
            solutions.len().isqrt(),
            search.control(),
        )?;
        for solution in &solutions {
            let mut best = None;
            let outcome = finder.find(
                &core.target(&solution.offset),
                &allowance(solution, search),
                &deviations.granule,
                &mut best,
            );
            if let Some(counts) = best {
                deviations.offer(
                    &goals[solution.goal],
                    &[solution.path.clone(), core.path(&counts)].concat(),
                    search,
                );
            }
            outcome?;
        }
        Ok(coverage)
    }
}

/// The least budget that can hold a path to some goal.
fn least_budget(goals: &[Goal], heads: &[BigInt]) -> Option<BigInt> {
    goals.iter().zip(heads).map(|(goal, head)| &goal.least + head).min()
}
