//! The depth-first walk over combinations of dear steps, which holds no memory.
//!
//! Each combination looks up the class that it leaves to the table. Matches are sifted modulo
//! 2⁶⁴, which turns no true one away, before exact arithmetic sees them.

use std::sync::atomic::Ordering::Relaxed;

use super::join::{Join, Query};
use crate::control::Halt;
use crate::number::Word;

/// Threads share out the subtrees at this depth.
const SHARED_DEPTH: usize = 3;
const WORK_PER_REPORT: u64 = 1 << 13;

pub(super) struct DearStep {
    /// The class of the step's negative.
    pub class: u64,
    pub level: u32,
    pub count: u64,
    /// Its place in the stock.
    pub step: usize,
}

/// One thread's walk.
pub(super) struct Probe<'p, 'a, 'q> {
    join: &'p Join<'a>,
    query: &'p Query<'q>,
    /// The steps of the current combination, with their counts.
    taken: Vec<(usize, u64)>,
    /// The subtrees passed and the one claimed, where the walk is shared.
    turn: Option<(u64, u64)>,
    /// The target less the combination, and less a state too, modulo 2⁶⁴.
    rest: Vec<u64>,
    last: Vec<u64>,
    work: u64,
}

impl<'p, 'a, 'q> Probe<'p, 'a, 'q> {
    pub fn new(join: &'p Join<'a>, query: &'p Query<'q>, is_shared: bool) -> Self {
        let turn = is_shared.then(|| (0, query.tickets.fetch_add(1, Relaxed)));
        Self { join, query, taken: Vec::new(), turn, rest: Vec::new(), last: Vec::new(), work: 100 }
    }

    pub fn run(mut self) -> Result<(), Halt> {
        let class = self.join.classes.of(self.query.target);
        self.look_up(class, 0)?;
        self.descend(0, class, 0)?;
        self.join.control.spend(self.work)
    }

    /// The level left to a combination that has spent this much. It is negative if none is.
    #[inline]
    fn left(&self, spent: i64) -> i64 {
        self.query.level.load(Relaxed) - spent
    }

    /// As [`Probe::left`], but threads must number the shared subtrees alike, so down to those
    /// they all keep to the first limit.
    #[inline]
    fn left_to_branch(&self, spent: i64) -> i64 {
        let is_above_shares = self.turn.is_some() && self.taken.len() < SHARED_DEPTH;
        if is_above_shares && self.left(0) >= 0 {
            self.query.first_level - spent
        } else {
            self.left(spent)
        }
    }

    /// Visits each combination that adds steps from `first` on.
    fn descend(&mut self, first: usize, class: u64, spent: i64) -> Result<(), Halt> {
        let Join { dear, classes, index, .. } = self.join;
        let mut position = first;
        // While the step fits twice, so may a later one beside it.
        while let Some(step) = dear
            .get(position)
            .filter(|step| 2 * i64::from(step.level) <= self.left_to_branch(spent))
        {
            position += 1;
            let (mut class, mut spent) = (class, spent);
            for count in 1..=step.count {
                (class, spent) = (classes.add(class, step.class), spent + i64::from(step.level));
                if self.left_to_branch(spent) < 0 {
                    break;
                }
                self.taken.push((step.step, count));
                if self.is_mine() {
                    self.look_up(class, spent)?;
                    self.descend(position, class, spent)?;
                }
                self.taken.pop();
                self.report(1)?;
            }
        }
        let left = self.left(spent);
        let mut leaves = 0;
        for step in dear[position..].iter().take_while(|step| i64::from(step.level) <= left) {
            leaves += 1;
            let class = classes.add(class, step.class);
            if index.may_hold(class, (left as u32).wrapping_sub(step.level)) {
                self.taken.push((step.step, 1));
                self.look_up(class, spent + i64::from(step.level))?;
                self.taken.pop();
            }
        }
        self.report(4 + leaves / 2)
    }

    #[inline]
    fn is_mine(&mut self) -> bool {
        let Some((passed, claimed)) =
            self.turn.as_mut().filter(|_| self.taken.len() == SHARED_DEPTH)
        else {
            return true;
        };
        if *passed > *claimed {
            *claimed = self.query.tickets.fetch_add(1, Relaxed);
        }
        *passed += 1;
        *passed - 1 == *claimed
    }

    #[inline]
    fn report(&mut self, work: u64) -> Result<(), Halt> {
        self.work += work;
        if self.work < WORK_PER_REPORT {
            Ok(())
        } else {
            self.join.control.spend(std::mem::take(&mut self.work))
        }
    }

    #[inline]
    fn look_up(&mut self, class: u64, spent: i64) -> Result<(), Halt> {
        match u32::try_from(self.left(spent)) {
            Ok(left) if self.join.index.may_hold(class, left) => self.sift(class, spent, left),
            _ => Ok(()),
        }
    }

    #[inline(never)]
    fn sift(&mut self, class: u64, spent: i64, left: u32) -> Result<(), Halt> {
        let join = self.join;
        self.rest.clear();
        for (state, level) in join.index.states(class, left) {
            if self.rest.is_empty() {
                self.rest.extend(self.query.target.iter().map(Word::low_bits));
                for &(step, count) in &self.taken {
                    for (rest, entry) in self.rest.iter_mut().zip(&join.stock.steps[step].vector) {
                        *rest = rest.wrapping_sub(entry.low_bits().wrapping_mul(count));
                    }
                }
            }
            self.last.clone_from(&self.rest);
            join.table.subtract_offset(state, &mut self.last);
            if self.pivots_may_finish(self.left(spent + i64::from(level))) {
                join.settle(self.query, state, &self.taken);
                self.work += 1000;
            }
            self.report(16)?;
        }
        self.report(6)
    }

    fn pivots_may_finish(&self, left: i64) -> bool {
        let Ok(mut left) = u64::try_from(left) else { return false };
        self.join.gauges.iter().all(|gauge| {
            let terms = gauge.weights.iter().zip(&self.last);
            let scaled = terms
                .fold(0_u64, |sum, (weight, rest)| sum.wrapping_add(weight.wrapping_mul(*rest)));
            scaled <= gauge.most
                && scaled.is_multiple_of(self.join.determinant)
                && left
                    .checked_sub((scaled / self.join.determinant).saturating_mul(gauge.level))
                    .inspect(|&rest| left = rest)
                    .is_some()
        })
    }
}
