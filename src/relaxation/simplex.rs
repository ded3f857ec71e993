//! The dual simplex method in doubles, for `min c·x` with `Ax = rhs` and bounds on x.
//!
//! With few rows the basis inverse is kept whole, and each pivot takes the long step: it flips
//! every variable whose breakpoint it passes. So the number of pivots hardly grows with n.
//! Nothing here is a proof. Callers check what it finds.

/// A basic value may pass its bound by this much, relative to its size.
const FEASIBILITY_TOLERANCE: f64 = 1e-9;
/// Smaller pivots than this, relative to the terms that they sum, are taken for rounding noise.
const PIVOT_TOLERANCE: f64 = 1e-11;

/// One column's cost, bounds and state.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Variable {
    /// The caller's number for it.
    pub id: usize,
    pub cost: f64,
    pub lower: f64,
    pub upper: f64,
    pub value: f64,
    pub reduced_cost: f64,
}

/// What one iteration found.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Iteration {
    Pivoted,
    Optimal,
    /// `sign` times this row of the inverse is a ray of the dual.
    Infeasible {
        row: usize,
        sign: f64,
    },
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Breakpoint {
    pub ratio: f64,
    /// How much of the infeasibility a flip of this variable removes.
    pub relief: f64,
    pub position: usize,
}

/// Room that pivots reuse.
#[derive(Debug, Default)]
pub(crate) struct Scratch {
    pivot_row: Vec<f64>,
    pivot_column: Vec<f64>,
    breakpoints: Vec<Breakpoint>,
    kept: Vec<usize>,
}

/// A linear program and a basis of it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Simplex {
    pub variables: Vec<Variable>,
    /// A, one row after another.
    entries: Vec<f64>,
    pub rhs: Vec<f64>,
    /// Positions in `variables`.
    pub basis: Vec<usize>,
    inverse: Vec<f64>,
    /// The right-hand side less the activity of the variables outside the basis.
    residual: Vec<f64>,
    /// The largest size of an entry in each row.
    row_sizes: Vec<f64>,
}

impl Simplex {
    /// The last `rhs.len()` variables are the rows' slacks, with columns `−eᵢ`, and form the
    /// first basis. `entry(row, id)` gives the other columns.
    pub fn new(
        variables: Vec<Variable>,
        rhs: Vec<f64>,
        entry: impl Fn(usize, usize) -> f64,
    ) -> Self {
        let rows = rhs.len();
        let first_slack = variables.len() - rows;
        let mut entries = Vec::with_capacity(rows * variables.len());
        let mut inverse = vec![0.0; rows * rows];
        let mut row_sizes = Vec::with_capacity(rows);
        for i in 0..rows {
            entries.extend(variables[..first_slack].iter().map(|variable| entry(i, variable.id)));
            entries.extend((0..rows).map(|k| if k == i { -1.0 } else { 0.0 }));
            let sizes = entries[i * variables.len()..].iter().map(|entry| entry.abs());
            row_sizes.push(sizes.fold(0.0, |most, size| if size > most { size } else { most }));
            inverse[i * rows + i] = -1.0;
        }
        let basis = (first_slack..variables.len()).collect();
        Self { variables, entries, residual: rhs.clone(), rhs, basis, inverse, row_sizes }
    }

    fn row(&self, row: usize) -> &[f64] {
        &self.entries[row * self.variables.len()..][..self.variables.len()]
    }

    /// One row of the basis inverse.
    pub fn inverse_row(&self, row: usize) -> &[f64] {
        &self.inverse[row * self.rhs.len()..][..self.rhs.len()]
    }

    /// Writes the y for which `c + Aᵀy` vanishes on the basis.
    pub fn write_dual(&self, dual: &mut Vec<f64>) {
        dual.clear();
        dual.resize(self.rhs.len(), 0.0);
        for (row, &position) in self.basis.iter().enumerate() {
            let cost = self.variables[position].cost;
            dual.iter_mut().zip(self.inverse_row(row)).for_each(|(y, entry)| *y -= cost * entry);
        }
    }

    /// Writes `Aᵀ weights`.
    pub fn combine_rows(&self, weights: &[f64], sums: &mut Vec<f64>) {
        sums.clear();
        sums.resize(self.variables.len(), 0.0);
        for (row, &weight) in weights.iter().enumerate().filter(|(_, weight)| **weight != 0.0) {
            sums.iter_mut().zip(self.row(row)).for_each(|(sum, entry)| *sum += weight * entry);
        }
    }

    /// Puts each variable on the bound that its reduced cost prefers. False if one is infinite.
    pub fn place(&mut self, scratch: &mut Scratch) -> bool {
        self.write_dual(&mut scratch.pivot_column);
        self.combine_rows(&scratch.pivot_column, &mut scratch.pivot_row);
        let sizes = scratch.pivot_column.iter().zip(&self.row_sizes);
        let noise = 1e-13 * sizes.map(|(y, size)| y.abs() * size).sum::<f64>();
        let mut is_dual_feasible = true;
        for (variable, charge) in self.variables.iter_mut().zip(&scratch.pivot_row) {
            variable.reduced_cost = variable.cost + charge;
            variable.value =
                if variable.reduced_cost < 0.0 { variable.upper } else { variable.lower };
            if variable.value.is_infinite() {
                is_dual_feasible &= variable.reduced_cost.abs() <= noise;
                let ends = [variable.lower, variable.upper];
                variable.value = ends.into_iter().find(|end| end.is_finite()).unwrap_or(0.0);
            }
        }
        self.basis.iter().for_each(|&position| self.variables[position].value = 0.0);
        for row in 0..self.rhs.len() {
            let terms = self.row(row).iter().zip(&self.variables);
            self.residual[row] = self.rhs[row] - terms.map(|(a, v)| a * v.value).sum::<f64>();
        }
        is_dual_feasible
    }

    /// Brings the basic values up to date, and pivots out the one that is most infeasible.
    pub fn iterate(&mut self, scratch: &mut Scratch) -> Iteration {
        let Some((row, excess)) = self.choose_leaving() else { return Iteration::Optimal };
        let sign = -excess.signum();
        self.find_breakpoints(row, sign, scratch);
        let Some(passed) = long_step(&mut scratch.breakpoints, excess.abs()) else {
            return Iteration::Infeasible { row, sign };
        };
        for &Breakpoint { position, .. } in &scratch.breakpoints[..passed] {
            let Variable { lower, upper, .. } = self.variables[position];
            let rises = sign * scratch.pivot_row[position] < 0.0;
            self.move_to(position, if rises { upper } else { lower });
        }
        let entering = scratch.breakpoints[passed];
        let length = sign * entering.ratio;
        for (variable, alpha) in self.variables.iter_mut().zip(&scratch.pivot_row) {
            variable.reduced_cost += length * alpha;
        }
        let leaving = self.basis[row];
        let Variable { lower, upper, .. } = self.variables[leaving];
        self.variables[leaving].reduced_cost = length;
        self.variables[leaving].value = 0.0;
        self.move_to(leaving, if sign > 0.0 { lower } else { upper });
        self.move_to(entering.position, 0.0);
        self.variables[entering.position].reduced_cost = 0.0;
        self.exchange(row, entering.position, &mut scratch.pivot_column);
        Iteration::Pivoted
    }

    /// How much one pivot raises the objective, once the basic variable of `row` lies `excess`
    /// above (or below) its bounds: Driebeek's penalty, with the long step.
    pub fn penalty(&self, row: usize, excess: f64, scratch: &mut Scratch) -> f64 {
        self.find_breakpoints(row, -excess.signum(), scratch);
        let Some(passed) = long_step(&mut scratch.breakpoints, excess.abs()) else {
            return f64::INFINITY;
        };
        let length = scratch.breakpoints[passed].ratio;
        let flips = scratch.breakpoints[..passed].iter();
        excess.abs() * length - flips.map(|one| one.relief * (length - one.ratio)).sum::<f64>()
    }

    /// The steepest edge: a row, and how far its value lies above (or below) its bounds.
    fn choose_leaving(&mut self) -> Option<(usize, f64)> {
        let (mut choice, mut steepest) = (None, 0.0);
        for row in 0..self.basis.len() {
            let weights = self.inverse_row(row);
            let value: f64 = weights.iter().zip(&self.residual).map(|(w, r)| w * r).sum();
            let length: f64 = weights.iter().map(|w| w * w).sum();
            let variable = &mut self.variables[self.basis[row]];
            variable.value = value;
            let excess = (value - variable.upper).max(0.0) + (value - variable.lower).min(0.0);
            let is_violated = excess.abs() > FEASIBILITY_TOLERANCE * (1.0 + 1e-3 * value.abs());
            if is_violated && excess * excess > steepest * length {
                (choice, steepest) = (Some((row, excess)), excess * excess / length);
            }
        }
        choice
    }

    fn find_breakpoints(&self, row: usize, sign: f64, scratch: &mut Scratch) {
        let weights = self.inverse_row(row);
        self.combine_rows(weights, &mut scratch.pivot_row);
        self.basis.iter().for_each(|&position| scratch.pivot_row[position] = 0.0);
        let sizes = weights.iter().zip(&self.row_sizes).map(|(w, size)| w.abs() * size);
        let noise = PIVOT_TOLERANCE * sizes.sum::<f64>();
        let unused = Breakpoint { ratio: 0.0, relief: 0.0, position: 0 };
        scratch.breakpoints.resize(self.variables.len(), unused);
        let mut count = 0;
        // Half of the variables qualify, at random, so each is written and kept without a branch.
        for (position, (variable, alpha)) in
            self.variables.iter().zip(&scratch.pivot_row).enumerate()
        {
            let slope = sign * alpha;
            let end = std::hint::select_unpredictable(slope < 0.0, variable.upper, variable.lower);
            let relief = slope * (variable.value - end);
            let ratio = -variable.reduced_cost / slope;
            let ratio = if ratio > 0.0 { ratio } else { 0.0 };
            scratch.breakpoints[count] = Breakpoint { ratio, relief, position };
            count += usize::from((relief > 0.0) & (slope.abs() > noise));
        }
        scratch.breakpoints.truncate(count);
    }

    /// Moves a variable outside the basis.
    fn move_to(&mut self, position: usize, value: f64) {
        let change = value - std::mem::replace(&mut self.variables[position].value, value);
        let column = self.entries[position..].iter().step_by(self.variables.len());
        self.residual.iter_mut().zip(column).for_each(|(rest, entry)| *rest -= change * entry);
    }

    fn exchange(&mut self, row: usize, entering: usize, column: &mut Vec<f64>) {
        let rows = self.rhs.len();
        let entries = self.entries[entering..].iter().step_by(self.variables.len());
        column.clear();
        column.extend((0..rows).map(|i| {
            self.inverse_row(i).iter().zip(entries.clone()).map(|(w, a)| w * a).sum::<f64>()
        }));
        let (above, rest) = self.inverse.split_at_mut(row * rows);
        let (pivot_row, below) = rest.split_at_mut(rows);
        let scale = column[row].recip();
        pivot_row.iter_mut().for_each(|entry| *entry *= scale);
        let others = above.chunks_exact_mut(rows).chain(below.chunks_exact_mut(rows));
        for (other, factor) in others.zip(column[..row].iter().chain(&column[row + 1..])) {
            other.iter_mut().zip(&*pivot_row).for_each(|(entry, pivot)| *entry -= factor * pivot);
        }
        self.basis[row] = entering;
    }

    /// Narrows the bounds of any variable.
    pub fn restrict(&mut self, position: usize, lower: f64, upper: f64) {
        let variable = &mut self.variables[position];
        (variable.lower, variable.upper) = (lower, upper);
        let inside = variable.value.max(lower).min(upper);
        if !self.basis.contains(&position) {
            self.move_to(position, inside);
        }
    }

    /// Becomes a copy of `other` without its fixed variables outside the basis, which go to
    /// `dropped`.
    pub fn copy_unfixed(
        &mut self,
        other: &Self,
        scratch: &mut Scratch,
        mut dropped: impl FnMut(&Variable),
    ) {
        self.rhs.clone_from(&other.rhs);
        self.basis.clone_from(&other.basis);
        self.inverse.clone_from(&other.inverse);
        self.residual.clone_from(&other.residual);
        self.row_sizes.clone_from(&other.row_sizes);
        let kept = &mut scratch.kept;
        kept.clear();
        for (position, variable) in other.variables.iter().enumerate() {
            if variable.lower < variable.upper || other.basis.contains(&position) {
                kept.push(position);
                continue;
            }
            dropped(variable);
            if variable.value != 0.0 {
                for (row, rhs) in self.rhs.iter_mut().enumerate() {
                    *rhs -= variable.value * other.row(row)[position];
                }
            }
        }
        self.basis.iter_mut().for_each(|basic| *basic = kept.partition_point(|old| old < basic));
        self.variables.clear();
        self.variables.extend(kept.iter().map(|&position| other.variables[position]));
        self.entries.clear();
        for row in (0..other.rhs.len()).map(|row| other.row(row)) {
            self.entries.extend(kept.iter().map(|&position| row[position]));
        }
    }
}

/// Orders `breakpoints` so that those before the returned one, taken by rising ratio, relieve
/// less than `infeasibility`, and that one does the rest.
pub(crate) fn long_step(breakpoints: &mut [Breakpoint], mut infeasibility: f64) -> Option<usize> {
    // Leave room for rounding, or a flip that exactly mends the row would look infeasible.
    infeasibility *= 1.0 - FEASIBILITY_TOLERANCE;
    let (mut start, mut end) = (0, breakpoints.len());
    // Near the optimum the step is short, and a scan for the least beats a selection.
    while start < end && (start < 2 || end - start <= 8) {
        let least = (start..end).min_by_key(|&k| breakpoints[k].ratio.to_bits())?;
        breakpoints.swap(start, least);
        infeasibility -= breakpoints[start].relief;
        if infeasibility <= 0.0 {
            return Some(start);
        }
        start += 1;
    }
    while start < end {
        let (before, middle, _) = breakpoints[start..end]
            .select_nth_unstable_by_key((end - start) / 4, |b| b.ratio.to_bits());
        let relief: f64 = before.iter().map(|breakpoint| breakpoint.relief).sum();
        let at = start + before.len();
        if relief >= infeasibility {
            end = at;
        } else if relief + middle.relief >= infeasibility {
            return Some(at);
        } else {
            infeasibility -= relief + middle.relief;
            start = at + 1;
        }
    }
    (end < breakpoints.len()).then_some(end)
}
