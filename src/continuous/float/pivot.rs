//! The pivots of the dual simplex: steepest-edge pricing, and a ratio test that flips bounds.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::inverse::dot;
use super::{DualSimplex, Guess, TOLERANCE};
use crate::continuous::program::Place;
use crate::control::{Control, Halt};

const LEAST_PIVOT: f64 = 1e-9;
/// A pivot this much smaller than an earlier breakpoint's is given up for that one.
const PIVOT_SHARE: f64 = 1e-3;
/// Steps of length zero in a row that count as a stall.
const STALL: usize = 40;
const PERTURBATION: f64 = 1e-7;

/// The pivot row, signed so that the leaving variable must fall, and the row of the inverse.
struct PivotRow {
    position: usize,
    excess: f64,
    entries: Vec<f64>,
    inverse_row: Vec<f64>,
}

impl DualSimplex {
    /// Pivots from a dual feasible basis until it is primal feasible too.
    pub(super) fn iterate(&mut self, control: Control<'_>) -> Result<Guess, Halt> {
        let mut stalled = 0;
        let mut noise = fastrand::Rng::with_seed(0);
        for _ in 0..1000 + 20 * self.costs.len() {
            let Some(position) = self.leaving() else { return Ok(Guess::Optimal) };
            let row = self.pivot_row(position);
            let Some((entering, flips)) = self.ratio_test(&row) else {
                return Ok(Guess::Infeasible(position));
            };
            stalled = if self.reduced_costs[entering].abs() <= TOLERANCE { stalled + 1 } else { 0 };
            if !self.pivot(row, entering, &flips) || self.inverse.is_worn() {
                self.is_factored = false;
                self.recompute(control)?;
            }
            if stalled == STALL {
                self.perturb(&mut noise);
            }
            control.spend((2 * self.inverse.work() + 4 * self.costs.len()) as u64)?;
        }
        Ok(Guess::Unclear)
    }

    /// How far the variable at `position` lies above its bounds, or if negative below them.
    pub(super) fn excess(&self, position: usize) -> f64 {
        let (variable, value) = (self.basis.basic[position], self.values[position]);
        let (above, below) =
            (value - self.problem.upper[variable], value - self.problem.lower[variable]);
        (if above > 0.0 { above } else { 0.0 }) + if below < 0.0 { below } else { 0.0 }
    }

    fn leaving(&self) -> Option<usize> {
        let (mut best, mut steepest) = (None, 0.0);
        for (position, (weight, value)) in self.weights.iter().zip(&self.values).enumerate() {
            let excess = self.excess(position).abs();
            if excess * excess > steepest * weight && excess > TOLERANCE * (1.0 + value.abs()) {
                (best, steepest) = (Some(position), excess * excess / weight);
            }
        }
        best
    }

    fn pivot_row(&self, position: usize) -> PivotRow {
        let excess = self.excess(position);
        let mut unit = vec![0.0; self.values.len()];
        unit[position] = 1.0;
        let inverse_row = self.inverse.apply_transposed(unit);
        let mut entries = vec![0.0; self.costs.len()];
        for (row, factor) in self.problem.rows.iter().zip(&inverse_row) {
            if factor.abs() > 1e-14 {
                let factor = factor * excess.signum();
                row.iter().for_each(|&(variable, entry)| entries[variable] += factor * entry);
            }
        }
        PivotRow { position, excess, entries, inverse_row }
    }

    /// The variables whose move brings the leaving one toward its bound. Whether one does is
    /// as good as random, so the loop has no branch on it.
    fn helpers(&self, row: &PivotRow) -> Vec<usize> {
        let (mut helpers, mut count) = (vec![0; row.entries.len()], 0);
        let bounds = self.problem.lower.iter().zip(&self.problem.upper);
        let variables = row.entries.iter().zip(&self.basis.places).zip(bounds);
        for (variable, ((&entry, &place), (lower, upper))) in variables.enumerate() {
            let rises = (entry > LEAST_PIVOT) & (place != Place::Upper);
            let falls = (entry < -LEAST_PIVOT) & (place != Place::Lower);
            helpers[count] = variable;
            count += usize::from((rises | falls) & (place != Place::Basic) & (lower < upper));
        }
        helpers.truncate(count);
        helpers
    }

    /// The entering variable, and those that pass to their other bound on the way to it.
    fn ratio_test(&self, row: &PivotRow) -> Option<(usize, Vec<usize>)> {
        let size = |variable: usize| row.entries[variable].abs();
        let ratio =
            |variable: usize| (self.reduced_costs[variable] / row.entries[variable]).max(0.0);
        let width = |variable: usize| self.problem.upper[variable] - self.problem.lower[variable];
        // Doubles that are not negative sort as their bits do.
        let keyed = |variable| Reverse((ratio(variable).abs().to_bits(), variable));
        let mut breakpoints: BinaryHeap<_> = self.helpers(row).into_iter().map(keyed).collect();

        let mut flips = Vec::new();
        let mut slope = row.excess.abs();
        let mut entering = loop {
            let Reverse((_, variable)) = breakpoints.pop()?;
            slope -= size(variable) * width(variable);
            if slope <= TOLERANCE {
                break variable;
            }
            flips.push(variable);
        };
        // Among breakpoints that the tolerance cannot tell apart, the largest pivot is the safest.
        let reach_of = |variable| ratio(variable) + TOLERANCE / size(variable);
        let mut reach = reach_of(entering);
        while let Some(Reverse((_, next))) =
            breakpoints.pop().filter(|next| ratio(next.0.1) <= reach)
        {
            reach = reach.min(reach_of(next));
            entering = if size(next) > size(entering) { next } else { entering };
        }
        if let Some(safer) = flips.iter().rposition(|&j| PIVOT_SHARE * size(j) > size(entering)) {
            entering = flips[safer];
            flips.truncate(safer);
        }
        Some((entering, flips))
    }

    /// Exchanges the variables. Returns false where the factors have lost too much accuracy.
    fn pivot(&mut self, row: PivotRow, entering: usize, flips: &[usize]) -> bool {
        let PivotRow { position, excess, entries, inverse_row: mut overlaps } = row;
        let weight = dot(&overlaps, &overlaps);
        let (mut column, mut shift) = (vec![0.0; overlaps.len()], vec![0.0; overlaps.len()]);
        self.add_column(&mut column, entering, 1.0);
        for &variable in flips {
            let before = self.resting_value(variable);
            let place = &mut self.basis.places[variable];
            *place = if *place == Place::Lower { Place::Upper } else { Place::Lower };
            self.add_column(&mut shift, variable, before - self.resting_value(variable));
        }
        self.inverse.apply(&mut [&mut column, &mut overlaps, &mut shift]);
        let pivot = column[position];
        let is_accurate = (pivot - excess.signum() * entries[entering]).abs() <= 1e-7 * pivot.abs();
        if !is_accurate && !self.inverse.is_fresh() {
            return false;
        }

        let dual_step = self.reduced_costs[entering] / entries[entering];
        if dual_step > 0.0 {
            self.reduced_costs
                .iter_mut()
                .zip(&entries)
                .for_each(|(cost, entry)| *cost -= dual_step * entry);
        }
        self.reduced_costs[self.basis.basic[position]] = -dual_step.max(0.0) * excess.signum();

        let step = (excess + shift[position]) / pivot;
        for ((value, shift), entry) in self.values.iter_mut().zip(&shift).zip(&column) {
            *value += shift - step * entry;
        }
        self.values[position] = self.resting_value(entering) + step;

        for ((own, entry), overlap) in self.weights.iter_mut().zip(&column).zip(&overlaps) {
            let share = entry / pivot;
            *own = (*own + share * (share * weight - 2.0 * overlap)).max(1e-4);
        }
        self.weights[position] = weight / (pivot * pivot);

        self.basis.exchange(
            position,
            entering,
            if excess > 0.0 { Place::Upper } else { Place::Lower },
        );
        self.inverse.update(position, &column);
        self.warm_starts.count_pivot();
        is_accurate
    }

    /// Breaks ties among the reduced costs, each toward the bound where its variable sits.
    fn perturb(&mut self, noise: &mut fastrand::Rng) {
        for (variable, place) in self.basis.places.iter().enumerate() {
            let sign = match place {
                Place::Lower => 1.0,
                Place::Upper => -1.0,
                Place::Basic | Place::Zero => continue,
            };
            let change =
                sign * PERTURBATION * (1.0 + noise.f64()) * (1.0 + self.costs[variable].abs());
            self.costs[variable] += change;
            self.reduced_costs[variable] += change;
        }
    }
}
