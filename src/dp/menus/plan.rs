//! The choice of the stages to table and of the table's form, from estimates alone.
//!
//! The combinations within the budget are counted by convolving histograms of the costs. A table
//! has no more states than that count, nor than the box of its offsets has cells.

use super::Task;
use crate::control::{Control, Halt};
use crate::options::DpForm;

/// More steps of the budget give a closer count, and each deviation passes over them all.
const BINS: usize = 32;
/// Work in units of a few nanoseconds: to table and index a state, to look a combination up, and
/// to pass over a cell for one deviation in the dense and bitset forms.
pub(super) const PER_STATE: f64 = 16.0;
pub(super) const PER_PROBE: f64 = 6.0;
const PER_CELL: f64 = 1.0 / 12.0;
const PER_BIT: f64 = 1.0 / 200.0;
/// Fewer probes than this are not worth waking a thread.
const PROBES_FOR_THREADS: f64 = 1e5;
/// Counts stop here, far above what any search can visit.
const COUNTLESS: f64 = 1e30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Bitset,
    Dense,
    Sparse,
}

/// How many combinations cost about so many 31sts of the budget.
#[derive(Clone, Copy)]
struct Histogram([f64; BINS]);

impl Histogram {
    const EMPTY_WAY: Self = {
        let mut bins = [0.0; BINS];
        bins[0] = 1.0;
        Self(bins)
    };

    fn with_stage(&self, task: Task<'_>, stage: usize) -> Self {
        let per_level = (BINS - 1) as f64 / task.level(task.budget).max(1) as f64;
        let mut next = *self;
        for &cost in &task.stages.costs[task.stages.ranges[stage].clone()] {
            let bin = ((task.level(cost) as f64 * per_level + 0.5) as usize).min(BINS);
            next.0[bin..].iter_mut().zip(&self.0).for_each(|(sum, count)| *sum += count);
        }
        next.0.iter_mut().for_each(|count| *count = count.min(COUNTLESS));
        next
    }

    fn total(&self) -> f64 {
        self.0.iter().sum()
    }

    /// The share of the budget that a combination leaves, on average.
    fn leftover(&self) -> f64 {
        let left = self.0.iter().rev().enumerate().map(|(bin, count)| bin as f64 * count);
        (left.sum::<f64>() / self.total() + 0.5) / BINS as f64
    }
}

/// A box that holds every sum within the budget of the stages added so far.
#[derive(Clone)]
pub(super) struct Extent {
    /// For each row, downward and upward: the sum and the greatest of the stages' longest offsets.
    sides: Vec<[(i64, i64); 2]>,
    /// The most deviations that fit in the budget together.
    pub most_deviations: i64,
    level_left: i64,
}

impl Extent {
    pub fn of(task: Task<'_>, stages: std::ops::Range<usize>) -> Self {
        let sides = vec![[(0, 0); 2]; task.stages.rows];
        let mut extent = Self { sides, most_deviations: 0, level_left: task.level(task.budget) };
        stages.for_each(|stage| extent.add(task, stage));
        extent
    }

    /// Stages must be added in their order.
    fn add(&mut self, task: Task<'_>, stage: usize) {
        let range = task.stages.ranges[stage].clone();
        self.level_left -= task.level(task.stages.costs[range.start]);
        self.most_deviations += i64::from(self.level_left >= 0);
        for (row, sides) in self.sides.iter_mut().enumerate() {
            let entries = range.clone().map(|deviation| task.stages.offset(deviation)[row]);
            let (low, high) = entries.fold((0, 0), |(low, high), e| (e.min(low), e.max(high)));
            for ((sum, longest), length) in sides.iter_mut().zip([-low, high]) {
                (*sum, *longest) = (*sum + length, length.max(*longest));
            }
        }
    }

    /// The least and the greatest offset in a row.
    pub fn ends(&self, row: usize) -> (i64, i64) {
        let [down, up] = self.sides[row]
            .map(|(sum, longest)| sum.min(longest.saturating_mul(self.most_deviations)));
        (-down, up)
    }

    fn cells(&self) -> f64 {
        let widths = (0..self.sides.len()).map(|row| self.ends(row));
        widths.map(|(low, high)| (high - low + 1) as f64).product::<f64>().min(COUNTLESS)
    }
}

/// How a join will run.
pub(crate) struct Plan {
    pub(super) form: Form,
    pub(super) tabled: usize,
    /// About the work that it takes.
    pub work: f64,
    /// For the stages from each one on: their combinations, and the budget's share that these leave.
    suffixes: Vec<(f64, f64)>,
    /// The factor by which each stage multiplies the combinations before it.
    growth: Vec<f64>,
    most_states: f64,
}

impl Plan {
    pub fn new(task: Task<'_>, control: Control<'_>) -> Result<Self, Halt> {
        let (stages, rows) = (task.stages, task.stages.rows);
        control.spend(((8 + rows) * stages.costs.len() + 40 * stages.ranges.len()) as u64)?;
        let count = stages.ranges.len();
        let (mut suffixes, mut histogram) = (vec![(1.0, 1.0); count + 1], Histogram::EMPTY_WAY);
        for stage in (0..count).rev() {
            histogram = histogram.with_stage(task, stage);
            suffixes[stage] = (histogram.total(), histogram.leftover());
        }
        let memory = control.memory_left() as f64 / 2.0;
        let most_states = (memory / (80 + 16 * rows) as f64).min(1e9);
        let work = PER_PROBE * suffixes[0].0;
        let growth = Vec::new();
        let mut plan = Self { form: Form::Sparse, tabled: 0, work, suffixes, growth, most_states };
        plan.choose(task, memory, control.options().dp_form);
        Ok(plan)
    }

    fn choose(&mut self, task: Task<'_>, memory: f64, wanted: DpForm) {
        let (mut histogram, mut extent) = (Histogram::EMPTY_WAY, Extent::of(task, 0..0));
        let (mut states, mut sparse_work, mut deviations, mut is_free) = (1.0, 0.0, 0.0, true);
        for (stage, range) in task.stages.ranges.iter().enumerate() {
            let next = histogram.with_stage(task, stage);
            let growth = (next.total() / histogram.total()).max(1.0);
            self.growth.push(growth);
            extent.add(task, stage);
            let cells = extent.cells();
            sparse_work += states * (PER_STATE * (growth - 1.0) + 0.5);
            (histogram, states) = (next, next.total().min(cells));
            deviations += range.len() as f64;
            is_free &= task.stages.costs[range.end - 1] == 0;
            if states > self.most_states {
                break;
            }
            // Levels must tell the cheaper of two ways apart, whatever their rounding adds up to.
            let is_sharp = task.granularity >> task.shift() > extent.most_deviations.into();
            let probes = self.suffixes[stage + 1].0;
            let listing = if probes > 1.0 { cells / 4.0 + PER_STATE * states } else { 0.0 };
            let (bits, numbers) = (cells * deviations, cells * (deviations + 64.0));
            let forms = [
                (Form::Sparse, DpForm::Sparse, true, sparse_work),
                (Form::Bitset, DpForm::Bitset, is_free && bits < memory, PER_BIT * bits + listing),
                (
                    Form::Dense,
                    DpForm::Dense,
                    (is_free || is_sharp || task.shift() == 0) && numbers < 4.0 * memory,
                    PER_CELL * numbers + listing,
                ),
            ];
            for (form, name, fits, work) in forms {
                let work = work + PER_PROBE * probes;
                let is_forced = |form| form != Form::Sparse && wanted != DpForm::Auto;
                let is_allowed = form == Form::Sparse || [DpForm::Auto, name].contains(&wanted);
                let is_better = (!is_forced(form), work) < (!is_forced(self.form), self.work);
                if fits && is_allowed && is_better {
                    (self.form, self.tabled, self.work) = (form, stage + 1, work);
                }
            }
            if cells * deviations * PER_BIT > self.work && sparse_work > self.work {
                break;
            }
        }
    }

    /// About the number of combinations within the budget.
    pub fn combinations(&self) -> f64 {
        self.suffixes[0].0
    }

    /// Whether a sparse table of `len` states should take in the stage `next`.
    pub(super) fn extends(&self, next: usize, len: usize) -> bool {
        let Some(growth) = self.growth.get(next) else { return false };
        let (len, saved) = (len as f64, self.suffixes[next].0 - self.suffixes[next + 1].0);
        len * growth <= self.most_states
            && (next < self.tabled || PER_PROBE * saved > len * (PER_STATE * (growth - 1.0) + 0.5))
    }

    pub(super) fn leftover(&self, tabled: usize) -> f64 {
        self.suffixes[tabled].1
    }

    pub(super) fn threads(&self, tabled: usize, most: usize) -> usize {
        if self.suffixes[tabled].0 < PROBES_FOR_THREADS { 1 } else { most }
    }
}
