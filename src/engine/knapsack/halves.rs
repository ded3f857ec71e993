//! Two lists, one grown from the heaviest move down and one from the lightest up, and their join.
//!
//! Where heavy items leave gaps that light ones cannot fill, the relaxation is far from the
//! optimum and prunes little. A list by rate then holds every heavy sum times every light sum;
//! these two hold each kind once. Both are pruned by the relaxation over the moves they lack,
//! and the heavy one also by the [gaps](super::gaps) between their sums.

use super::gaps::Gaps;
use super::greedy::{Greedy, Move, sort};
use super::merge::{Line, State};
use super::problem::Knapsack;
use super::profit::{Profit, Rate};
use super::record::{Record, Runner};
use super::states::States;
use crate::control::{Control, Halt, Reservation};

const LIGHT: usize = 0;
const HEAVY: usize = 1;
/// A shorter list does not repay the search for gaps.
const FIRST_THINNING: usize = if cfg!(test) { 4 } else { 128 };
/// More gaps than this would take too much memory.
const MOST_GAPS: usize = 1 << 16;

pub(super) struct Halves<'a, P> {
    problem: &'a Knapsack<P>,
    greedy: &'a Greedy<P>,
    /// By falling rate, each with its place in `by_weight`.
    by_rate: Vec<(Move<P>, usize)>,
    by_weight: Vec<Move<P>>,
    /// The part of `by_weight` that neither list has seen.
    waiting: std::ops::Range<usize>,
    lists: [States<'a, P>; 2],
    bound: Vec<Line<P>>,
    /// The work after which the lists are next joined, in the hope of a better point.
    join_due: u64,
    /// The gaps, and how many within the capacity were sought.
    gaps: Option<(Gaps<'a>, usize)>,
    /// The length at which the heavy list is next thinned out.
    thinning_due: usize,
    control: Control<'a>,
    _reservation: Reservation<'a>,
}

impl<'a, P: Profit> Halves<'a, P> {
    pub fn new(
        problem: &'a Knapsack<P>,
        greedy: &'a Greedy<P>,
        target: P,
        control: Control<'a>,
    ) -> Result<Self, Halt> {
        let _reservation =
            control.reserve(3 * size_of::<Move<P>>() * greedy.moves(problem, target).count())?;
        let mut by_weight: Vec<_> = greedy.moves(problem, target).collect();
        sort(&mut by_weight, |a, b| a.weight.abs().cmp(&b.weight.abs()), control)?;
        let mut by_rate: Vec<_> = by_weight.iter().copied().zip(0..).collect();
        sort(&mut by_rate, |(a, _), (b, _)| a.rate().best_first(b.rate()), control)?;
        let list = || States::new(greedy.weight, greedy.profit, problem.is_one_sided, control);
        let (waiting, lists) = (0..by_weight.len(), [list()?, list()?]);
        Ok(Self {
            problem,
            greedy,
            by_rate,
            by_weight,
            waiting,
            lists,
            bound: Vec::new(),
            join_due: 0,
            gaps: None,
            thinning_due: if problem.is_one_sided { FIRST_THINNING } else { usize::MAX },
            control,
            _reservation,
        })
    }

    fn shorter(&self) -> usize {
        if self.lists[LIGHT].len() < self.lists[HEAVY].len() { LIGHT } else { HEAVY }
    }

    /// Traces the relaxation over the moves that one list lacks, from all of them to none.
    fn find_bound(&mut self, side: usize, target: P) {
        let Knapsack { floor, capacity, .. } = *self.problem;
        let lacking =
            if side == LIGHT { self.waiting.start..usize::MAX } else { 0..self.waiting.end };
        let rest = self.by_rate.iter().rev().filter_map(|(piece, place)| {
            let is_open = self.greedy.allows(piece.weight, piece.profit, target);
            (lacking.contains(place) && is_open).then_some(piece)
        });
        let additions = rest.clone().filter(|piece| piece.weight > 0);
        let (mut weight, mut profit) = additions
            .fold((0, P::zero()), |sum, piece| (sum.0 + piece.weight, sum.1 + piece.profit));
        self.bound.push(Line::wall_below(floor - weight));
        // Losing moves are made only to reach the floor, and gaining ones up to the capacity.
        let losing = rest.clone().map(Move::rate).take_while(|rate| rate.profit.is_negative());
        let gaining = rest.map(Move::rate).skip_while(|rate| rate.profit.is_negative());
        let nothing = std::iter::once(None);
        for rate in losing.map(Some).chain(nothing).chain(gaining.map(Some)) {
            if let Some(rate) = rate {
                weight -= rate.weight;
                profit -= rate.profit;
            }
            let rate = rate.unwrap_or(Rate::flat());
            let anchor = if rate.profit.is_negative() { floor } else { capacity } - weight;
            self.bound.push(Line { up_to: anchor, anchor, profit, rate });
        }
        self.bound.push(Line::wall_above(capacity - weight));
    }

    /// Keeps one heavy state for each gap: the heaviest, which under dominance has the most profit.
    fn thin_out(&mut self) -> Result<(), Halt> {
        let (heavy, capacity) = (&mut self.lists[HEAVY], self.problem.capacity);
        let wanted = heavy.len().min(MOST_GAPS);
        let gaps = match &self.gaps {
            Some((gaps, sought)) if wanted < 4 * sought => gaps,
            _ => {
                // A narrower gap seldom holds several states.
                let width = capacity / wanted as i64;
                let lacking = &self.by_weight[..self.waiting.end];
                let gaps = Gaps::find(lacking, capacity, width, self.control)?;
                heavy.work += gaps.work;
                &self.gaps.insert((gaps, wanted)).0
            }
        };
        let mut same_fit = gaps.same_fit(self.waiting.end);
        heavy.thin_out(|lighter, heavier| same_fit(capacity - lighter, capacity - heavier))?;
        self.thinning_due = FIRST_THINNING.max(heavy.len() + heavy.len() / 2);
        Ok(())
    }

    /// Offers the best feasible pair of states.
    fn join(&mut self, record: &mut Record<P>) -> Result<(), Halt> {
        let Knapsack { ref items, floor, capacity, .. } = *self.problem;
        let mut light = self.lists[LIGHT].iter().enumerate().peekable();
        // The light states that fit the heavy one and that no later one beats, from `first` on.
        let mut window = self.control.buffer::<State<P>>();
        let (mut first, mut best) = (0, None);
        let mut least = record.target + self.greedy.profit;
        for (index, heavy) in self.lists[HEAVY].iter().rev().enumerate() {
            self.control.pace(index, 1)?;
            let weight = heavy.weight - self.greedy.weight;
            while let Some((index, next)) = light.next_if(|(_, s)| s.weight + weight <= capacity) {
                self.control.pace(index, 1)?;
                let beaten = window[first..].iter().rev().take_while(|s| s.profit <= next.profit);
                window.truncate(window.len() - beaten.count());
                window.push(*next)?;
            }
            first += window[first..].iter().take_while(|s| s.weight + weight < floor).count();
            if first == window.len() {
                window.truncate(0);
                first = 0;
            } else if window[first].profit + heavy.profit >= least {
                best = Some((window[first], heavy));
                least = window[first].profit + heavy.profit + P::one();
            }
        }
        drop(light);
        if let Some((light, heavy)) = best {
            let steps = self.lists[LIGHT].trace(&light).chain(self.lists[HEAVY].trace(heavy));
            let profit = light.profit + heavy.profit - self.greedy.profit;
            self.greedy.offer(profit, steps, items, record);
        }
        let work = self.lists[LIGHT].len() + self.lists[HEAVY].len();
        self.lists[HEAVY].work += work as u64;
        Ok(())
    }
}

impl<P: Profit> Runner<P> for Halves<'_, P> {
    fn workload(&self) -> (u64, usize, usize) {
        let work = self.lists[LIGHT].work + self.lists[HEAVY].work;
        (work, self.lists[self.shorter()].len(), self.waiting.len())
    }

    /// Extends the shorter list by one move.
    fn step(&mut self, record: &mut Record<P>) -> Result<bool, Halt> {
        let side = self.shorter();
        let next = if side == LIGHT { self.waiting.next() } else { self.waiting.next_back() };
        if let Some(piece) = next.map(|index| self.by_weight[index])
            && self.greedy.allows(piece.weight, piece.profit, record.target)
        {
            self.bound.clear();
            // Tracing the bound is a pass over all moves, which a short list does not repay.
            if self.lists[side].len() >= self.by_rate.len() / 2 {
                self.find_bound(side, record.target);
                self.lists[side].spend(self.by_rate.len())?;
            }
            self.lists[side].extend(piece, &self.bound, record.target)?;
        }
        if self.lists[HEAVY].len() >= self.thinning_due && !self.waiting.is_empty() {
            self.thin_out()?;
        }
        if self.waiting.is_empty() || self.workload().0 >= self.join_due {
            self.join(record)?;
            self.join_due = 2 * self.workload().0;
        }
        if self.waiting.is_empty() || self.lists[side].is_empty() {
            record.close();
        }
        Ok(true)
    }
}
