//! A core as a linear program in doubles: `min c·k` with `Ak = t`.
//!
//! A slack becomes whole by itself, so it is never branched on, and may have any size. Rows with
//! large entries are scaled by a power of two, which loses nothing.

use num_traits::ToPrimitive;

use crate::dp::{Step, Stock};
use crate::number::{BigInt, to_double};
use crate::relaxation::simplex::{Simplex, Variable};

/// Counts below this are exact as doubles, and so are their halves.
const EXACT_BELOW: u64 = 1 << 50;
/// A row with larger entries is scaled, so that its slack is not lost in the pivot tolerance.
const LARGE_ENTRY: u64 = 1 << 20;

pub(super) struct Program {
    pub steps: Vec<Step>,
    pub granule: BigInt,
    target: Vec<i128>,
    /// For each step that is a slack, its row.
    slack_rows: Vec<Option<usize>>,
    /// What each row is divided by.
    scales: Vec<f64>,
    /// Bounds on `|c·k|` and on each scaled row's `|Ak| + |t|`.
    pub cost_extent: f64,
    pub row_extents: Vec<f64>,
    /// A bound sums fewer than `2(K + m + 4)` rounded terms, each of relative error 2⁻⁵³, whose
    /// sizes add up to at most twice the extents. A node's right-hand side has been rounded at most
    /// `2K + 2` times more. This is above what all of that can lose.
    pub error_rate: f64,
}

impl Program {
    /// `None` where the counts are too large for doubles, or the rows for 128 bits.
    pub fn new(
        steps: Vec<Step>,
        slack_rows: Vec<Option<usize>>,
        target: &[BigInt],
        granule: BigInt,
    ) -> Option<Self> {
        let target: Vec<i128> = target.iter().map(BigInt::to_i128).collect::<Option<_>>()?;
        let extent = |size: &dyn Fn(&Step) -> f64| {
            steps.iter().map(|step| size(step) * step.count.max(1) as f64).sum::<f64>()
        };
        let (mut scales, mut row_extents) = (Vec::new(), Vec::new());
        for (row, wanted) in target.iter().enumerate() {
            let size = |step: &Step| step.vector[row].unsigned_abs();
            let largest = steps.iter().map(size).max().filter(|&largest| largest > LARGE_ENTRY);
            let scale = largest.map_or(1.0, |largest| (1_u64 << largest.ilog2()) as f64);
            let row_extent = wanted.unsigned_abs() as f64 + extent(&|step| size(step) as f64);
            row_extents.push((row_extent < 1e37).then_some(row_extent / scale)?);
            scales.push(scale);
        }
        let cost_extent = extent(&|step| to_double(&step.cost));
        let is_exact =
            |(step, slack): (&Step, &Option<usize>)| slack.is_some() || step.count < EXACT_BELOW;
        let fits = cost_extent < 1e150 && steps.iter().zip(&slack_rows).all(is_exact);
        let error_rate = 5.0 * (steps.len() + target.len() + 4) as f64 * f64::EPSILON;
        fits.then_some(Self {
            steps,
            granule,
            target,
            slack_rows,
            scales,
            cost_extent,
            row_extents,
            error_rate,
        })
    }

    pub fn rows(&self) -> usize {
        self.target.len()
    }

    /// Whether the simplex variable `id` counts a step, and must be made whole.
    pub fn is_integer(&self, id: usize) -> bool {
        self.slack_rows.get(id).is_some_and(Option::is_none)
    }

    /// The relaxation, in which a slack counts in units of its row's scale.
    pub fn simplex(&self) -> Simplex {
        let unit = |id: usize| self.slack_rows[id].map_or(1.0, |row| self.scales[row]);
        let variable = |id: usize| match self.steps.get(id) {
            Some(step) => Variable {
                id,
                cost: to_double(&step.cost) * unit(id),
                upper: step.count as f64 / unit(id),
                ..Variable::default()
            },
            None => Variable { id, ..Variable::default() },
        };
        let variables = (0..self.steps.len() + self.rows()).map(variable).collect();
        let rhs =
            self.target.iter().zip(&self.scales).map(|(&wanted, scale)| wanted as f64 / scale);
        Simplex::new(variables, rhs.collect(), |row, id| {
            self.steps[id].vector[row] as f64 * unit(id) / self.scales[row]
        })
    }

    /// Sets the slacks' counts from the others, and returns the exact cost if that makes a path.
    pub fn complete(&self, counts: &mut [u64]) -> Option<BigInt> {
        let mut rests = self.target.clone();
        for (id, step) in self.steps.iter().enumerate().filter(|&(id, _)| self.is_integer(id)) {
            rests
                .iter_mut()
                .zip(&step.vector)
                .for_each(|(rest, &entry)| *rest -= i128::from(entry) * i128::from(counts[id]));
        }
        for ((count, step), row) in counts.iter_mut().zip(&self.steps).zip(&self.slack_rows) {
            if let &Some(row) = row {
                let needed = std::mem::take(&mut rests[row]) * i128::from(step.vector[row]);
                *count = u64::try_from(needed).ok().filter(|&needed| needed <= step.count)?;
            }
        }
        let stock = Stock { rows: self.rows(), steps: &self.steps, budget: &BigInt::ZERO };
        rests.iter().all(|&rest| rest == 0).then(|| stock.cost_of(counts))
    }
}
