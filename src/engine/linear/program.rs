//! A core as a linear program in doubles: `min c·k` with `Ak = t`.
//!
//! A step that moves one row by one is a slack, be it the row's own or a column. Once the other
//! steps are whole, the cheapest slacks make up the rest in whole counts. So a slack is never
//! branched on, and may have any size. Rows with large entries are scaled by a power of two, which
//! loses nothing.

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
    /// The slacks in order of cost.
    slacks: Vec<usize>,
    /// What each row is divided by.
    scales: Vec<f64>,
    /// For each step, its scaled entries and then its cost.
    columns: Vec<f64>,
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
    pub fn new(steps: Vec<Step>, target: &[BigInt], granule: BigInt) -> Option<Self> {
        let slack_rows: Vec<_> = steps.iter().map(|step| unit_row(&step.vector)).collect();
        let mut slacks: Vec<_> = (0..steps.len()).filter(|&id| slack_rows[id].is_some()).collect();
        slacks.sort_by_key(|&id| &steps[id].cost);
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
        let mut columns = Vec::with_capacity(steps.len() * (scales.len() + 1));
        for step in &steps {
            columns.extend(step.vector.iter().zip(&scales).map(|(&a, scale)| a as f64 / scale));
            columns.push(to_double(&step.cost));
        }
        fits.then_some(Self {
            steps,
            granule,
            target,
            slack_rows,
            slacks,
            scales,
            columns,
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

    /// A step's scaled entries, and then its cost.
    pub fn column(&self, id: usize) -> &[f64] {
        &self.columns[id * (self.rows() + 1)..][..=self.rows()]
    }

    pub fn scaled_target(&self) -> impl Iterator<Item = f64> {
        self.target.iter().zip(&self.scales).map(|(&wanted, scale)| wanted as f64 / scale)
    }

    /// The scaled length and price of each slack that adds `sign` to `row`, the cheapest first.
    pub fn slack_pieces(&self, row: usize, sign: i64) -> impl Iterator<Item = (f64, f64)> {
        let (slacks, scale) = (self.slacks.iter().map(|&id| &self.steps[id]), self.scales[row]);
        let own = slacks.filter(move |step| step.vector[row] == sign);
        own.map(move |step| (step.count as f64 / scale, to_double(&step.cost) * scale))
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
        let rhs = self.scaled_target().collect();
        Simplex::new(variables, rhs, |row, id| self.column(id)[row] * unit(id))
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
        for &id in &self.slacks {
            let (step, row) = (&self.steps[id], self.slack_rows[id]?);
            let sign = i128::from(step.vector[row]);
            let taken = (rests[row] * sign).clamp(0, step.count.into());
            (counts[id], rests[row]) = (taken as u64, rests[row] - taken * sign);
        }
        let stock = Stock { rows: self.rows(), steps: &self.steps, budget: &BigInt::ZERO };
        rests.iter().all(|&rest| rest == 0).then(|| stock.cost_of(counts))
    }
}

/// The row of a vector's only entry, if that is 1 or −1.
pub(super) fn unit_row(vector: &[i64]) -> Option<usize> {
    let row = vector.iter().position(|&entry| entry != 0)?;
    let is_alone = vector[row + 1..].iter().all(|&entry| entry == 0);
    (is_alone && vector[row].unsigned_abs() == 1).then_some(row)
}
