//! Whether a model suits the lattice search, judged in doubles before anything is built.
//!
//! At a random point of the box, `Wx` is close to normally distributed. That gives the chance of
//! meeting the rows, and with it the size of a dynamic program's table and the number of
//! solutions to expect. These figures choose an engine and an order of search. They prove nothing.

use std::f64::consts::{LOG2_E, TAU};

use num_traits::Zero;

use super::slack::slack_row;
use crate::linalg::Cholesky;
use crate::model::{NO_LOWER, NO_UPPER, Narrow, Term};
use crate::number::to_double;

const COLUMNS: std::ops::RangeInclusive<usize> = 14..=160;
const MOST_ROWS: usize = 32;
/// Columns that span more values are for lattice branching.
pub(super) const WIDEST_COLUMN: i64 = 1 << 10;
/// Keeps each row's value at a point of the box far inside 128 bits.
pub(super) const LARGEST_BOUND: i64 = 1 << 48;
/// With fewer bits of choice or of demand, a dynamic program is done before a basis is reduced.
const LEAST_CHOICE: f64 = 14.0;
const LEAST_DEMAND: f64 = 20.0;
/// With a greater surplus, solutions are too many to visit them all.
pub(super) const PLENTY: f64 = 16.0;

/// Sizes of a model, as binary logarithms.
#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    /// The points of the box, slack columns aside.
    pub choice: f64,
    /// The values of `Wx` for each one that meets the rows at no cost.
    pub demand: f64,
    /// The squared distance from the mean of `Wx` to those values, in standard deviations.
    distance: f64,
    /// The rows that count towards the demand.
    narrow_rows: f64,
}

impl Estimate {
    /// `None` where another engine is the better choice.
    pub(super) fn of(columns: Narrow<'_>, g: &[Term]) -> Option<Self> {
        if !COLUMNS.contains(&columns.count()) || columns.rows > MOST_ROWS {
            return None;
        }
        let (mut aims, has_targets) = aims(g, columns.rows)?;
        let mut spread = Spread::new(columns.rows);
        let (mut choice, mut has_prices, mut has_slack_prices) = (0.0, false, false);
        for j in 0..columns.count() {
            let (lower, upper) = (columns.lower[j], columns.upper[j]);
            let cost = columns.costs.numerators().get(j);
            if let Some(row) = slack_row(columns, j) {
                has_slack_prices |= !cost.is_zero() && lower < upper;
                aims[row].make_room(columns.column(j)[row], lower, upper, to_double(&cost));
            } else if -LARGEST_BOUND < lower
                && upper < LARGEST_BOUND
                && upper - lower <= WIDEST_COLUMN
            {
                has_prices |= !cost.is_zero() && lower < upper;
                choice += ((upper - lower + 1) as f64).log2();
                spread.add(columns.column(j), lower as f64, upper as f64);
            } else {
                return None;
            }
        }
        let estimate = spread.estimate(choice, &aims);
        let Self { demand, distance, .. } = estimate;
        // Where costs or far targets decide the optimum, the linear relaxation is the better guide.
        let is_led_by_relaxation = distance > choice
            || has_prices && estimate.has_plenty()
            || (has_targets || has_slack_prices)
                && distance > (choice / 2.0).min(16.0 + 3.0 * estimate.narrow_rows);
        let reduction = columns.rows as f64 * spread.columns.powi(3) / 8.0;
        let is_cheap_to_join = estimate.join_work() < reduction;
        let is_large = choice >= LEAST_CHOICE && demand >= LEAST_DEMAND;
        (is_large && !is_led_by_relaxation && !is_cheap_to_join).then_some(estimate)
    }

    /// The solutions to expect at no cost, as a binary logarithm.
    pub(super) fn surplus(&self) -> f64 {
        self.choice - self.demand - self.distance / 2.0 * LOG2_E
    }

    /// Whether a search that finds no solution soon was misjudged, and should give way.
    pub(super) fn has_plenty(&self) -> bool {
        self.surplus() > PLENTY
    }

    /// The work of meeting in the middle.
    pub(super) fn join_work(&self) -> f64 {
        16.0 * (self.hardness() / 2.0).exp2()
    }

    /// The points that a search must tell apart.
    pub(super) fn hardness(&self) -> f64 {
        self.choice.min(self.demand)
    }

    /// What the surplus loses when only `bits` of choice are left. Fewer columns spread `Wx` less,
    /// and the pinned ones make up their share of the distance.
    pub(super) fn loss_at(&self, bits: f64) -> f64 {
        let regained = (1.0 - bits / self.choice) * self.distance / 2.0 * LOG2_E;
        self.choice - bits - self.narrow_rows / 2.0 * (self.choice / bits).log2() - regained
    }
}

/// The values of one row that cost nothing.
#[derive(Clone, Copy)]
struct Aim {
    lower: f64,
    upper: f64,
}

impl Aim {
    /// Restates the aim for the other columns, with a slack that is free or at its cheaper bound.
    fn make_room(&mut self, entry: i64, lower: i64, upper: i64, cost: f64) {
        let lower = if lower == NO_LOWER { f64::NEG_INFINITY } else { lower as f64 };
        let upper = if upper == NO_UPPER { f64::INFINITY } else { upper as f64 };
        let ends = [if cost < 0.0 { upper } else { lower }, if cost > 0.0 { lower } else { upper }];
        let [first, second] = ends.map(|end| end * entry as f64);
        self.lower -= first.max(second);
        self.upper -= first.min(second);
    }
}

/// Each row's aim, and whether any comes from a target. `None` if a term is of another kind.
fn aims(g: &[Term], rows: usize) -> Option<(Vec<Aim>, bool)> {
    let mut aims = vec![Aim { lower: f64::NEG_INFINITY, upper: f64::INFINITY }; rows];
    let mut targets = Vec::new();
    for term in g {
        match term {
            Term::Range(intervals) => {
                for (aim, interval) in aims.iter_mut().zip(intervals) {
                    aim.lower = interval.lower.iter().map(to_double).fold(aim.lower, f64::max);
                    aim.upper = interval.upper.iter().map(to_double).fold(aim.upper, f64::min);
                }
            }
            Term::L1 { target, weights }
            | Term::Linf { target, weights }
            | Term::Squares { target, weights } => {
                let weighted = (0..rows).filter(|&row| !weights[row].is_zero());
                targets.extend(weighted.map(|row| (row, to_double(&target[row]))));
            }
            _ => return None,
        }
    }
    for &(row, target) in &targets {
        let nearest = target.max(aims[row].lower).min(aims[row].upper);
        aims[row] = Aim { lower: nearest, upper: nearest };
    }
    Some((aims, !targets.is_empty()))
}

/// The mean of `Wx` over the box, and the lower triangle of its covariance.
struct Spread {
    columns: f64,
    mean: Vec<f64>,
    covariance: Vec<Vec<f64>>,
}

impl Spread {
    fn new(rows: usize) -> Self {
        Self {
            columns: 0.0,
            mean: vec![0.0; rows],
            covariance: (1..=rows).map(|len| vec![0.0; len]).collect(),
        }
    }

    fn add(&mut self, column: &[i64], lower: f64, upper: f64) {
        self.columns += 1.0;
        let variance = (upper - lower) * (upper - lower + 2.0) / 12.0;
        for ((mean, row), &entry) in self.mean.iter_mut().zip(&mut self.covariance).zip(column) {
            *mean += entry as f64 * (lower + upper) / 2.0;
            for (sum, &other) in row.iter_mut().zip(column) {
                *sum += variance * entry as f64 * other as f64;
            }
        }
    }

    /// A Cholesky factor gives each narrow row's deviation once the rows before it are met.
    fn estimate(&self, choice: f64, aims: &[Aim]) -> Estimate {
        let (mut met, mut misses, mut factor) = (Vec::new(), Vec::new(), Cholesky::default());
        let mut demand = 0.0;
        for (row, aim) in aims.iter().enumerate() {
            let values = (aim.upper - aim.lower).max(0.0) + 1.0;
            if !values.is_finite() || values * values > TAU * self.covariance[row][row] {
                continue;
            }
            met.push(row);
            misses.push((aim.lower + aim.upper) / 2.0 - self.mean[row]);
            let shared: Vec<f64> = met.iter().map(|&other| self.covariance[row][other]).collect();
            let deviation = factor
                .push(&shared, |variance| (variance + values * values / 12.0).max(1.0 / 12.0));
            demand += (TAU.sqrt() * deviation / values).log2().max(0.0);
        }
        let distance = factor.solve(misses).iter().map(|miss| miss * miss).sum();
        Estimate { choice, demand, distance, narrow_rows: met.len() as f64 }
    }
}
