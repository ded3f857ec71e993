//! A primal simplex method in doubles, for a program of few rows that gains columns as it goes.
//!
//! Column generation needs this and no more: dense columns, a feasible start, and costs and entries
//! that change between solves. It only guides the search, so it may fail without harm.

use crate::linalg::{inner, invert};

/// Entries of a pivot column below this count as zero.
const PIVOT: f64 = 1e-9;
/// A reduced cost counts as zero within this share of the terms that make it up.
const NOISE: f64 = 1e-13;
/// Updates of the inverse between two fresh inversions.
const UPDATES: usize = 24;

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Basic,
    Zero,
    Upper,
}

/// Minimises `costs·v` over `0 ≤ v ≤ uppers` with `columns·v = sides`.
pub(super) struct Simplex {
    rows: usize,
    entries: Vec<f64>,
    pub costs: Vec<f64>,
    uppers: Vec<f64>,
    places: Vec<Place>,
    pub sides: Vec<f64>,
    pub basis: Vec<usize>,
    /// By rows.
    inverse: Vec<f64>,
    /// Those of the basic variables.
    pub values: Vec<f64>,
    pub duals: Vec<f64>,
    updates: usize,
    pub work: u64,
}

impl Simplex {
    pub fn new(rows: usize) -> Self {
        Self {
            rows,
            entries: Vec::new(),
            costs: Vec::new(),
            uppers: Vec::new(),
            places: Vec::new(),
            sides: vec![0.0; rows],
            basis: Vec::new(),
            inverse: Vec::new(),
            values: vec![0.0; rows],
            duals: vec![0.0; rows],
            updates: 0,
            work: 0,
        }
    }

    /// Adds a column of zeros, and returns it to be filled.
    pub fn push(&mut self, cost: f64, upper: f64) -> &mut [f64] {
        self.costs.push(cost);
        self.uppers.push(upper);
        self.places.push(Place::Zero);
        self.entries.resize(self.entries.len() + self.rows, 0.0);
        self.column_mut(self.costs.len() - 1)
    }

    fn column(&self, variable: usize) -> &[f64] {
        &self.entries[variable * self.rows..][..self.rows]
    }

    /// Call [`Simplex::invert`] after changing a column that is in use.
    pub fn column_mut(&mut self, variable: usize) -> &mut [f64] {
        &mut self.entries[variable * self.rows..][..self.rows]
    }

    pub fn value(&self, variable: usize) -> f64 {
        match self.places[variable] {
            Place::Zero => 0.0,
            Place::Upper => self.uppers[variable],
            Place::Basic => {
                self.basis.iter().position(|&v| v == variable).map_or(0.0, |i| self.values[i])
            }
        }
    }

    pub fn is_basic(&self, variable: usize) -> bool {
        self.places[variable] == Place::Basic
    }

    pub fn start_from(&mut self, basis: Vec<usize>) {
        self.places.fill(Place::Zero);
        basis.iter().for_each(|&variable| self.places[variable] = Place::Basic);
        self.basis = basis;
    }

    /// Replaces the basic variable at `row` by one whose column is its negative.
    pub fn negate(&mut self, row: usize, opposite: usize) {
        (self.places[self.basis[row]], self.places[opposite]) = (Place::Zero, Place::Basic);
        (self.basis[row], self.values[row]) = (opposite, -self.values[row]);
        self.inverse[row * self.rows..][..self.rows].iter_mut().for_each(|entry| *entry = -*entry);
    }

    /// Inverts the basis afresh, and finds its values. False where it is singular.
    pub fn invert(&mut self) -> bool {
        let rows = self.rows;
        let by_rows = (0..rows * rows).map(|k| self.column(self.basis[k % rows])[k / rows]);
        let mut inverse = Vec::new();
        if !invert(&mut by_rows.collect::<Vec<_>>(), rows, &mut inverse) {
            return false;
        }
        let mut rest = self.sides.clone();
        for variable in (0..self.places.len()).filter(|&v| self.places[v] == Place::Upper) {
            let entries = rest.iter_mut().zip(self.column(variable));
            entries.for_each(|(rest, entry)| *rest -= entry * self.uppers[variable]);
        }
        self.values
            .iter_mut()
            .zip(inverse.chunks_exact(rows))
            .for_each(|(v, row)| *v = inner(row, &rest));
        (self.inverse, self.updates) = (inverse, 0);
        self.work += (rows * rows * rows / 8 + 40) as u64;
        true
    }

    /// Pivots to an optimum, or for as long as that seems to lead anywhere. False on a failure.
    pub fn solve(&mut self) -> bool {
        let (rows, mut change) = (self.rows, vec![0.0; self.rows]);
        for _ in 0..20 * rows + 50 {
            if self.updates >= UPDATES && !self.invert() {
                return false;
            }
            self.duals.fill(0.0);
            for (row, &variable) in self.inverse.chunks_exact(rows).zip(&self.basis) {
                let cost = self.costs[variable];
                self.duals.iter_mut().zip(row).for_each(|(dual, entry)| *dual += cost * entry);
            }
            self.work += ((self.entries.len() + 3 * rows * rows) / 4 + 20) as u64;
            let Some((entering, sign)) = self.entering() else { break };
            let column = self.column(entering);
            change
                .iter_mut()
                .zip(self.inverse.chunks_exact(rows))
                .for_each(|(c, row)| *c = sign * inner(row, column));
            if !self.step(entering, sign, &change) {
                return false;
            }
        }
        self.duals.iter().all(|dual| dual.is_finite())
    }

    /// The variable with the steepest reduced cost, and the sign of its change.
    fn entering(&self) -> Option<(usize, f64)> {
        let (mut best, mut steepest) = (None, 0.0);
        for (variable, column) in self.entries.chunks_exact(self.rows).enumerate() {
            let sign = match self.places[variable] {
                Place::Zero if self.uppers[variable] > 0.0 => 1.0,
                Place::Upper => -1.0,
                _ => continue,
            };
            let gain = sign * (inner(&self.duals, column) - self.costs[variable]);
            if gain > steepest {
                let terms = self.duals.iter().zip(column).map(|(a, b)| (a * b).abs());
                if gain > NOISE * (terms.sum::<f64>() + self.costs[variable].abs()) {
                    (best, steepest) = (Some((variable, sign)), gain);
                }
            }
        }
        best
    }

    /// Moves `entering` as far as the basic variables allow, which fall by `change` for each unit.
    fn step(&mut self, entering: usize, sign: f64, change: &[f64]) -> bool {
        let rows = self.rows;
        let room = |row: usize| match change[row] > 0.0 {
            true => self.values[row].max(0.0),
            false => (self.uppers[self.basis[row]] - self.values[row]).max(0.0),
        };
        // Harris's test: of the rows that block at about the same length, the largest pivot.
        let blocking = || (0..rows).filter(|&row| change[row].abs() > PIVOT);
        let reach = blocking()
            .map(|row| (room(row) + 1e-12) / change[row].abs())
            .fold(f64::INFINITY, f64::min);
        let near = blocking().filter(|&row| room(row) / change[row].abs() <= reach);
        let leaving = near.max_by(|&a, &b| change[a].abs().total_cmp(&change[b].abs()));
        let own = self.uppers[entering];
        let length = leaving.map_or(own, |row| (room(row) / change[row].abs()).min(own));
        if !length.is_finite() {
            return false;
        }
        self.values.iter_mut().zip(change).for_each(|(value, change)| *value -= length * change);
        let Some(row) = leaving.filter(|_| length < own) else {
            self.places[entering] = if sign > 0.0 { Place::Upper } else { Place::Zero };
            return true;
        };
        self.places[self.basis[row]] = if change[row] > 0.0 { Place::Zero } else { Place::Upper };
        (self.places[entering], self.basis[row]) = (Place::Basic, entering);
        self.values[row] = if sign > 0.0 { length } else { own - length };
        let (before, rest) = self.inverse.split_at_mut(row * rows);
        let (pivot_row, after) = rest.split_at_mut(rows);
        pivot_row.iter_mut().for_each(|entry| *entry /= sign * change[row]);
        let factors = change[..row].iter().chain(&change[row + 1..]);
        for (other, factor) in
            before.chunks_exact_mut(rows).chain(after.chunks_exact_mut(rows)).zip(factors)
        {
            other.iter_mut().zip(&*pivot_row).for_each(|(entry, p)| *entry -= sign * factor * p);
        }
        self.updates += 1;
        true
    }
}
