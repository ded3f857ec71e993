//! Meeting in the middle: a table of the cheap steps, probed by every combination of the dear.
//!
//! A path to the target is a state of the table, a combination of dear steps and counts of the
//! pivots. The first two must make up the target's class modulo the pivots, which a hash finds.

use std::sync::Mutex;
use std::sync::atomic::{AtomicI64, AtomicU64, Ordering::Relaxed};

use num_traits::{Signed, ToPrimitive};

use super::index::{self, Index, LEVEL_BITS};
use super::packing::Packing;
use super::probe::{DearStep, Probe};
use super::quotient::{Classes, Quotient};
use super::sparse::{self, Growing};
use super::{Combinations, Stock};
use crate::control::{Control, Halt};
use crate::number::{BigInt, Word};

/// The time to table one state, and to check one match, in probes.
const PROBES_PER_STATE: f64 = 24.0;
const PROBES_PER_MATCH: f64 = 16.0;
/// Fewer probes than this are not worth a thread.
const PROBES_FOR_THREADS: f64 = 1e6;
/// No search ends that needs more. The limit also bounds the probe's recursion.
const MOST_PROBES: f64 = 1e16;

/// The choice of pivots, made from estimates alone.
pub(super) struct Plan {
    quotient: Quotient,
    classes: Classes,
    combinations: Combinations,
    targets: f64,
}

impl Plan {
    pub fn new(
        stock: Stock<'_>,
        mut pivots: usize,
        targets: usize,
        control: Control<'_>,
    ) -> Result<Self, Halt> {
        control.spend(40 * stock.steps.len() as u64 + 1000)?;
        let (combinations, targets) = (Combinations::of(stock), targets as f64);
        let pairs = |pivots: usize| targets * combinations.from_step[pivots];
        loop {
            let vectors: Vec<&[i64]> =
                stock.steps[..pivots].iter().map(|step| &step.vector[..]).collect();
            let quotient = Quotient::new(stock.rows, &vectors, control)?;
            // With few classes many pairs match in vain, and a narrow pivot is better in the table.
            let is_worthwhile = |classes: &Classes| {
                let vain = PROBES_PER_MATCH * pairs(pivots) / classes.count;
                pivots == 0
                    || stock.steps[pivots - 1].count > 8
                    || vain < 1e4 + 4.0 * halved(pairs(pivots - 1))
            };
            if let Some(classes) = Classes::new(&quotient).filter(is_worthwhile) {
                return Ok(Self { quotient, classes, combinations, targets });
            }
            pivots -= 1;
        }
    }

    /// About the work of the join, if few combinations share an offset.
    pub fn work(&self) -> f64 {
        let pairs = self.targets * self.combinations.from_step[self.quotient.pivots];
        halved(pairs) + PROBES_PER_MATCH * pairs / self.classes.count
    }
}

/// About the work of meeting in the middle of so many combinations.
fn halved(combinations: f64) -> f64 {
    8.0 * combinations.powf(0.55)
}

/// A row of the pivots' inverse modulo 2⁶⁴, and what it may give for a pivot within its range.
pub(super) struct Gauge {
    pub weights: Vec<u64>,
    pub most: u64,
    pub level: u64,
}

pub(super) struct Join<'a> {
    pub stock: Stock<'a>,
    quotient: Quotient,
    pub classes: Classes,
    pub determinant: u64,
    pub gauges: Vec<Gauge>,
    pub table: Box<dyn Growing + 'a>,
    pub index: Index<'a>,
    /// In order of level.
    pub dear: Vec<DearStep>,
    /// The bits dropped from a cost to make its level. Rounding down never prunes too much.
    shift: u64,
    probes: f64,
    pub control: Control<'a>,
}

/// One target, and what the threads that probe for it share.
pub(super) struct Query<'q> {
    pub target: &'q [BigInt],
    granule: &'q BigInt,
    /// The most that a path may cost, and the best so far.
    record: Mutex<(BigInt, &'q mut Option<Vec<u64>>)>,
    /// The level of that cost, or −1 once nothing can be better.
    pub level: AtomicI64,
    pub first_level: i64,
    /// The number of the next subtree that no thread has claimed.
    pub tickets: AtomicU64,
}

impl<'a> Join<'a> {
    pub fn new(stock: Stock<'a>, plan: Plan, control: Control<'a>) -> Result<Self, Halt> {
        let Plan { quotient, classes, combinations, targets } = plan;
        let rest = Stock { steps: &stock.steps[quotient.pivots..], ..stock };
        let mut table = sparse::empty(stock, Packing::new(rest)?, control)?;
        let most_states =
            control.memory_left() / (table.bytes_per_state() + index::BYTES_PER_STATE);
        // Only the probes are shared among threads, so more threads want a smaller table.
        let threads = control.options().threads.min(4) as f64;
        let mut next = quotient.pivots;
        while next < stock.steps.len() {
            let (states, probes) = (table.len() as f64, targets * combinations.from_step[next]);
            let copies = stock.steps[next].count_within(stock.budget) as f64;
            let matches = PROBES_PER_MATCH * states / classes.count / 8.0;
            let patience = if probes > 10.0 * PROBES_FOR_THREADS { threads * threads } else { 1.0 };
            let is_cheaper =
                probes * (1.0 + matches) > patience * PROBES_PER_STATE * states * copies.max(1.0);
            if !is_cheaper
                || probes <= targets
                || states * (copies + 1.0).min(4.0) > most_states as f64
            {
                break;
            }
            table.add(next, &stock.steps[next])?;
            next += 1;
        }
        let probes = combinations.from_step[next];
        if probes > MOST_PROBES {
            return Err(Halt::MemoryLimit);
        }
        let shift = stock.budget.bits().saturating_sub(LEVEL_BITS);
        let level = |cost: &BigInt| (cost >> shift).to_u32().unwrap_or(u32::MAX);
        let dear_step = |step: usize| {
            let count = stock.steps[step].count_within(stock.budget);
            let class = classes.times(classes.of(&stock.steps[step].vector), classes.modulus - 1);
            (count > 0).then(|| DearStep {
                class,
                level: level(&stock.steps[step].cost),
                count,
                step,
            })
        };
        let mut dear: Vec<DearStep> = (next..stock.steps.len()).filter_map(dear_step).collect();
        dear.sort_by_key(|step| step.level);
        let index =
            Index::new(&*table, stock.steps, &classes, (shift, level(stock.budget)), control)?;
        let determinant = quotient.inverse.denominator.low_bits();
        let gauge = |(i, row): (usize, &Vec<BigInt>)| {
            let pivot = stock.steps[..quotient.pivots].get(i);
            let most = pivot
                .map_or(0, |pivot| pivot.count_within(stock.budget))
                .checked_mul(determinant)?;
            let level = pivot.map_or(0, |pivot| level(&pivot.cost)).into();
            Some(Gauge { weights: row.iter().map(Word::low_bits).collect(), most, level })
        };
        let gauges = quotient.inverse.rows.iter().enumerate().filter_map(gauge).collect();
        Ok(Self {
            stock,
            quotient,
            classes,
            determinant,
            gauges,
            table,
            index,
            dear,
            shift,
            probes,
            control,
        })
    }

    pub fn find(
        &self,
        target: &[BigInt],
        limit: &BigInt,
        granule: &BigInt,
        best: &mut Option<Vec<u64>>,
    ) -> Result<(), Halt> {
        let query = Query {
            target,
            granule,
            record: Mutex::new((limit.clone(), best)),
            level: self.level_of(limit).into(),
            first_level: self.level_of(limit),
            tickets: AtomicU64::new(0),
        };
        let threads =
            if self.probes < PROBES_FOR_THREADS { 1 } else { self.control.options().threads };
        self.control.in_parallel(threads, || Probe::new(self, &query, threads > 1).run())
    }

    fn level_of(&self, limit: &BigInt) -> i64 {
        if limit.is_negative() { -1 } else { i64::from_big(&(limit >> self.shift)) }
    }

    /// Completes a state and dear steps with the pivots, exactly, and keeps the path if it is the best.
    pub fn settle(&self, query: &Query<'_>, state: usize, taken: &[(usize, u64)]) {
        let steps = self.stock.steps;
        let mut counts = self.table.counts(state);
        taken.iter().for_each(|&(step, count)| counts[step] = count);
        let mut rest = query.target.to_vec();
        for (step, &count) in steps.iter().zip(&counts).filter(|(_, count)| **count > 0) {
            rest.iter_mut()
                .zip(&step.vector)
                .for_each(|(rest, &entry)| *rest -= i128::from(entry) * i128::from(count));
        }
        let Some(weights) = self.quotient.solve(&rest) else { return };
        for ((count, weight), step) in counts.iter_mut().zip(weights).zip(steps) {
            let Some(weight) = weight.to_u64().filter(|&weight| weight <= step.count) else {
                return;
            };
            *count = weight;
        }
        let cost = self.stock.cost_of(&counts);
        let Ok(mut record) = query.record.lock() else { return };
        if cost <= record.0 {
            record.0 = cost - query.granule;
            *record.1 = Some(counts);
            query.level.store(self.level_of(&record.0), Relaxed);
        }
    }
}
