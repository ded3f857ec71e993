//! The bounded dual simplex method in doubles, warm-started from one b to the next.
//!
//! It only guides. What it finds is a basis for the exact simplex to check, or multipliers whose
//! bound is computed exactly, so a numerical failure here costs time and never an answer.

mod inverse;
mod pivot;
mod scaled;
mod warm_starts;

use inverse::Inverse;
use scaled::Scaled;
use warm_starts::WarmStarts;

use super::factor::{Doubles, Factors, Singular};
use super::program::{Basis, Fractions, Objective, Place, Program};
use crate::control::{Control, Halt};
use crate::number::{Rational, to_double};

/// How far a value or a reduced cost may lie on the wrong side, after scaling.
const TOLERANCE: f64 = 1e-10;
/// Runs that may follow one another because costs had to be shifted.
const ROUNDS: usize = 3;

/// What the doubles suggest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Guess {
    Optimal,
    /// The variable at this position cannot reach its bounds.
    Infeasible(usize),
    /// Unbounded, or beyond doubles.
    Unclear,
}

#[derive(Debug, Default)]
pub(super) struct DualSimplex {
    problem: Scaled,
    basis: Basis,
    inverse: Inverse,
    /// Whether `inverse` belongs to `basis`.
    is_factored: bool,
    /// The costs in use, which may be shifted to keep the basis dual feasible.
    costs: Vec<f64>,
    reduced_costs: Vec<f64>,
    /// By position.
    values: Vec<f64>,
    /// By position, the squared length of that row of the inverse.
    weights: Vec<f64>,
    warm_starts: WarmStarts,
}

impl DualSimplex {
    pub fn new(program: &Program, control: Control<'_>) -> Result<Self, Halt> {
        let basis = Basis { basic: Vec::new(), places: vec![Place::Lower; program.structurals] };
        let mut simplex = Self { problem: Scaled::without_rows(program), basis, ..Self::default() };
        control.spend(32 * program.columns.len() as u64)?;
        simplex.add_rows(program);
        Ok(simplex)
    }

    /// Takes over the rows that `program` has gained, with their slacks basic.
    pub fn add_rows(&mut self, program: &Program) {
        self.problem.add_rows(program);
        self.basis.basic.extend(self.basis.places.len()..program.columns.len());
        self.basis.places.resize(program.columns.len(), Place::Basic);
        self.weights.resize(program.rows(), 1.0);
        self.warm_starts.forget();
        self.is_factored = false;
    }

    /// Takes over the bounds that `program` gives its linking rows at `b = point`.
    pub fn move_to(&mut self, program: &Program, point: &[Rational]) {
        for slack in program.structurals..program.structurals + point.len() {
            self.problem.set_bounds(slack, &program.bounds[slack]);
        }
        let point = point.iter().map(to_double).collect();
        self.is_factored &= !self.warm_starts.travel(point, &mut self.basis, &mut self.weights);
    }

    pub fn basis(&self) -> &Basis {
        &self.basis
    }

    /// Starts the next solve from `basis`.
    pub fn adopt(&mut self, basis: Basis) {
        if basis.basic != self.basis.basic {
            self.is_factored = false;
            self.weights.fill(1.0);
        }
        self.basis = basis;
    }

    pub fn solve(&mut self, control: Control<'_>) -> Result<Guess, Halt> {
        for _ in 0..ROUNDS {
            self.costs.clone_from(&self.problem.costs);
            let mut is_bounded = self.recompute(control)?;
            if !is_bounded {
                self.seek_dual_feasibility(control)?;
                is_bounded = self.recompute(control)?;
            }
            match self.iterate(control)? {
                Guess::Optimal if !is_bounded => break,
                Guess::Optimal if self.costs != self.problem.costs => {}
                guess => return Ok(guess),
            }
        }
        Ok(Guess::Unclear)
    }

    /// Solves the problem whose bounds are 0 where the true ones are finite, and ±1 where they
    /// are not. Its optimum is minus the least total dual infeasibility of the true problem.
    fn seek_dual_feasibility(&mut self, control: Control<'_>) -> Result<(), Halt> {
        let unit = |ends: &[f64]| {
            ends.iter().map(|end| if end.is_finite() { 0.0 } else { end.signum() }).collect()
        };
        let (lower, upper): (Vec<f64>, Vec<f64>) =
            (unit(&self.problem.lower), unit(&self.problem.upper));
        let lower = std::mem::replace(&mut self.problem.lower, lower);
        let upper = std::mem::replace(&mut self.problem.upper, upper);
        self.costs.clone_from(&self.problem.costs);
        let outcome = self.recompute(control).and_then(|_| self.iterate(control));
        (self.problem.lower, self.problem.upper) = (lower, upper);
        self.costs.clone_from(&self.problem.costs);
        outcome.map(|_| ())
    }

    fn factor(&mut self, control: Control<'_>) -> Result<(), Halt> {
        loop {
            let columns = self.basis.basic.iter().map(|&j| self.problem.columns[j].iter().copied());
            match Factors::new(&Doubles, columns, control)? {
                Ok(factors) => break self.inverse.reset(factors),
                Err(Singular(swaps)) => self.basis.swap_in_slacks(&swaps),
            }
        }
        self.is_factored = true;
        Ok(())
    }

    /// Computes reduced costs, places and values afresh. Returns false if a cost had to be
    /// shifted because its variable lacks the bound that it wants.
    fn recompute(&mut self, control: Control<'_>) -> Result<bool, Halt> {
        if !self.is_factored {
            self.factor(control)?;
        }
        let duals = self
            .inverse
            .apply_transposed(self.basis.basic.iter().map(|&j| self.costs[j]).collect());
        let mut is_feasible = true;
        let mut values = vec![0.0; duals.len()];
        self.reduced_costs.clear();
        self.reduced_costs.resize(self.costs.len(), 0.0);
        for variable in 0..self.costs.len() {
            if self.basis.places[variable] == Place::Basic {
                continue;
            }
            let priced: f64 =
                self.problem.columns[variable].iter().map(|&(i, a)| duals[i] * a).sum();
            is_feasible &= self.settle(variable, self.costs[variable] - priced);
            self.add_column(&mut values, variable, -self.resting_value(variable));
        }
        self.inverse.apply(&mut [&mut values]);
        self.values = values;
        control.spend((4 * self.costs.len() + 2 * self.inverse.work()) as u64)?;
        Ok(is_feasible)
    }

    /// Puts a non-basic variable on the bound that its reduced cost wants, if it has that bound.
    fn settle(&mut self, variable: usize, reduced_cost: f64) -> bool {
        let is_clear = reduced_cost.abs() > 10.0 * TOLERANCE;
        let wanted = match is_clear {
            true if reduced_cost > 0.0 => Place::Lower,
            true => Place::Upper,
            false => self.basis.places[variable],
        };
        let (lower, upper) = (self.problem.lower[variable], self.problem.upper[variable]);
        let place = wanted.within(lower.is_finite(), upper.is_finite());
        self.basis.places[variable] = place;
        let is_feasible = !is_clear || place == wanted;
        if is_feasible {
            self.reduced_costs[variable] = reduced_cost;
        } else {
            self.costs[variable] -= reduced_cost;
        }
        is_feasible
    }

    fn resting_value(&self, variable: usize) -> f64 {
        match self.basis.places[variable] {
            Place::Lower => self.problem.lower[variable],
            Place::Upper => self.problem.upper[variable],
            Place::Basic | Place::Zero => 0.0,
        }
    }

    fn add_column(&self, vector: &mut [f64], variable: usize, factor: f64) {
        if factor != 0.0 {
            self.problem.columns[variable]
                .iter()
                .for_each(|&(row, entry)| vector[row] += factor * entry);
        }
    }

    /// The structural variables, in the program's own units.
    pub fn point(&self) -> Vec<f64> {
        let problem = &self.problem;
        let mut y: Vec<f64> = (0..self.costs.len()).map(|j| self.resting_value(j)).collect();
        for (&j, value) in self.basis.basic.iter().zip(&self.values) {
            y[j] = value.max(problem.lower[j]).min(problem.upper[j]);
        }
        (0..problem.structurals).map(|j| problem.unscaled(j, y[j])).collect()
    }

    /// Exact multipliers that should confirm `guess`.
    ///
    /// Rounding leaves each basic variable a tiny reduced cost of either sign, which spoils the
    /// bound where that variable has only one bound. `bias` tilts those signs the harmless way.
    pub fn multipliers(&self, guess: Guess, bias: f64) -> Option<(Fractions, Objective)> {
        let Scaled { lower, upper, structurals, .. } = &self.problem;
        let (mut costs, objective): (Vec<f64>, _) = match guess {
            Guess::Optimal => {
                (self.basis.basic.iter().map(|&j| self.costs[j]).collect(), Objective::Cost)
            }
            Guess::Infeasible(position) => {
                let mut unit = vec![0.0; self.values.len()];
                unit[position] = self.excess(position).signum();
                (unit, Objective::Zero)
            }
            Guess::Unclear => return None,
        };
        for (cost, &j) in costs.iter_mut().zip(&self.basis.basic).filter(|(_, j)| *j < structurals)
        {
            *cost -= bias * (f64::from(lower[j].is_finite()) - f64::from(upper[j].is_finite()));
        }
        let mut multipliers = self.inverse.apply_transposed(costs);
        // A row's multiplier is its slack's reduced cost.
        for (multiplier, slack) in multipliers.iter_mut().zip(*structurals..) {
            if !(if *multiplier > 0.0 { lower[slack] } else { upper[slack] }).is_finite() {
                *multiplier = 0.0;
            }
        }
        Some((self.problem.rounded(&multipliers, objective)?, objective))
    }
}
