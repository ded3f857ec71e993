//! The dual simplex method for `min c·x + Σ tᵢ` over a box, with each `tᵢ` above its part's cuts.
//!
//! Cuts are generated on demand, so only the active ones are stored. One cut of each part, its
//! leader, defines `tᵢ`. Each other active cut is an equation in b and pays for one basic column.
//! So the basis has at most m columns, and is inverted afresh at each pivot. A pivot
//! costs at most O(nm).
//!
//! Nothing here is a proof: `certificate` turns the multipliers into one.

use super::cut::{Cut, Owner};
use super::ratio::{RatioTest, Ray};
use super::table::Table;
use crate::linalg::{add_scaled, inner};
use crate::relaxation::simplex::Breakpoint;

/// Smaller pivots than this, relative to the terms that they sum, are taken for rounding noise.
const PIVOT_TOLERANCE: f64 = 1e-11;
/// Nudges grow a hundredfold this many times at most.
const MOST_SHAKES: i32 = 3;

/// What the current point violates.
pub(super) enum Violation {
    Cut(Cut, f64),
    /// A place in the basis, and the end of that column's range.
    End {
        place: usize,
        side: usize,
        excess: f64,
    },
}

/// A multiplier for each active cut, and the slope that they combine to.
#[derive(Clone, Debug, Default)]
pub(super) struct Multipliers {
    pub leaders: Vec<f64>,
    pub others: Vec<f64>,
    pub slope: Vec<f64>,
}

#[derive(Clone, Copy)]
enum Blocker {
    Leader(usize),
    Other(usize),
    Column(usize),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Simplex {
    pub table: Table,
    pub leaders: Vec<Cut>,
    pub others: Vec<Cut>,
    pub basic: Vec<usize>,
    pub dual: Multipliers,
    /// The direction of the last pivot.
    pub ray: Multipliers,
    /// x, and δ = Wx.
    pub values: Vec<f64>,
    pub point: Vec<f64>,
    /// 1 at the lower end, −1 at the upper end, and 0 in the basis.
    sides: Vec<f64>,
    /// The costs, each moved a little so that ties cannot make the method cycle.
    nudged: Vec<f64>,
    blur: f64,
    shakes: i32,
    /// `Wx` and `c·x` outside the basis.
    resting: Vec<f64>,
    resting_cost: f64,
    /// For each of `others`, its slope less its leader's.
    normals: Vec<f64>,
    inverse: Vec<f64>,
    ratio_test: RatioTest,
    /// Room for the basis and its right-hand side.
    matrix: Vec<f64>,
    targets: Vec<f64>,
}

impl Simplex {
    /// The nudges cost a bound about `blur`.
    pub fn new(table: Table, leaders: Vec<Cut>, blur: f64) -> Self {
        let mut simplex = Self { table, leaders, blur, ..Self::default() };
        simplex.nudge();
        simplex
    }

    /// Starts again with larger nudges, after rounding errors have drowned the present ones.
    pub fn shake(&mut self) {
        self.shakes = MOST_SHAKES.min(self.shakes + 1);
        self.nudge();
    }

    fn nudge(&mut self) {
        let mut random = fastrand::Rng::with_seed(1);
        let (share, force) = (self.blur / self.table.len() as f64, 100_f64.powi(self.shakes));
        let nudged = self.table.costs.iter().zip(&self.table.ends).map(|(cost, [lower, upper])| {
            cost + force * (random.f64() - 0.5) * (1e-11 * cost.abs() + share)
                / (1.0 + upper - lower)
        });
        self.nudged = nudged.collect();
        self.restart();
    }

    /// Empties the basis, and keeps only the leaders.
    pub fn restart(&mut self) {
        self.others.clear();
        self.basic.clear();
        let mut slope = vec![0.0; self.table.rows.len()];
        self.leaders.iter().for_each(|leader| leader.add_slope(&mut slope, 1.0));
        self.sides.clone_from(&self.nudged);
        self.table.add_rows(&mut self.sides, &slope);
        self.sides.iter_mut().for_each(|side| *side = if *side < 0.0 { -1.0 } else { 1.0 });
        self.place_columns();
    }

    fn place_columns(&mut self) {
        self.ratio_test.forget();
        let places = self.sides.iter().zip(&self.table.ends);
        self.values =
            places.map(|(&side, ends)| side.abs() * ends[usize::from(side < 0.0)]).collect();
        let rows = self.table.rows.iter().zip(&self.table.shift);
        self.resting = rows.map(|(row, shift)| shift + inner(row, &self.values)).collect();
        self.resting_cost = self.table.fixed_cost + inner(&self.table.costs, &self.values);
        self.refresh();
    }

    /// Drops the fixed columns outside the basis, and passes each one's number and value on.
    pub fn drop_fixed(&mut self, mut dropped: impl FnMut(usize, f64)) {
        let mut kept = Vec::new();
        for (j, [lower, upper]) in self.table.ends.iter().enumerate() {
            if lower < upper || self.sides[j] == 0.0 {
                kept.push(j)
            } else {
                dropped(self.table.ids[j], *lower)
            }
        }
        self.table = self.table.select(&kept);
        self.sides = kept.iter().map(|&j| self.sides[j]).collect();
        self.nudged = kept.iter().map(|&j| self.nudged[j]).collect();
        self.basic.iter_mut().for_each(|j| *j = kept.partition_point(|old| old < j));
        self.place_columns();
    }

    pub fn set_ends(&mut self, column: usize, ends: [f64; 2]) {
        self.table.ends[column] = ends;
        if self.sides[column] != 0.0 {
            self.rest_at(column, ends[usize::from(self.sides[column] < 0.0)]);
        }
    }

    /// Moves a column outside the basis.
    fn rest_at(&mut self, column: usize, value: f64) {
        let change = value - std::mem::replace(&mut self.values[column], value);
        self.table.add_column(&mut self.resting, change, column);
        self.resting_cost += change * self.table.costs[column];
    }

    /// The objective at the current point, which is a rough lower bound.
    pub fn objective(&self) -> f64 {
        let basic: f64 = self.basic.iter().map(|&j| self.table.costs[j] * self.values[j]).sum();
        self.resting_cost + basic + self.leaders.iter().map(|cut| cut.at(&self.point)).sum::<f64>()
    }

    /// How far rounding may have moved the point.
    pub fn point_blur(&self) -> f64 {
        1e-13 * self.resting.iter().chain(&self.point).fold(1.0, |most: f64, v| most.max(v.abs()))
    }

    /// Writes the cut's slope less its leader's, and returns the same of their constants.
    fn write_normal(leaders: &[Cut], cut: &Cut, normal: &mut [f64]) -> f64 {
        normal.fill(0.0);
        cut.add_slope(normal, 1.0);
        let Owner::Part(part) = cut.owner else { return cut.constant };
        leaders[part].add_slope(normal, -1.0);
        cut.constant - leaders[part].constant
    }

    /// Computes the point and the multipliers of the basis. False if it is singular.
    pub fn refresh(&mut self) -> bool {
        let (rows, size) = (self.table.rows.len(), self.basic.len());
        let (targets, matrix) = (&mut self.targets, &mut self.matrix);
        self.normals.resize(rows * size, 0.0);
        targets.clear();
        matrix.clear();
        for (cut, normal) in self.others.iter().zip(self.normals.chunks_exact_mut(rows.max(1))) {
            let constant = Self::write_normal(&self.leaders, cut, normal);
            targets.push(-constant - inner(normal, &self.resting));
            matrix.extend(self.basic.iter().map(|&j| self.table.dot(j, normal)));
        }
        if !crate::linalg::invert(matrix, size, &mut self.inverse) {
            return false;
        }
        self.point.clone_from(&self.resting);
        for (&j, weights) in self.basic.iter().zip(self.inverse.chunks_exact(size.max(1))) {
            self.values[j] = inner(weights, targets);
            self.table.add_column(&mut self.point, self.values[j], j);
        }
        let mut dual = std::mem::take(&mut self.dual);
        dual.reset(rows, self.leaders.len(), 1.0);
        self.leaders.iter().for_each(|leader| leader.add_slope(&mut dual.slope, 1.0));
        self.balance(&mut dual, |place| self.nudged[self.basic[place]]);
        self.dual = dual;
        self.point.iter().chain(&self.dual.slope).all(|value| value.is_finite())
    }

    /// Adds the multiples of the other cuts that bring each basic column's reduced cost to zero.
    fn balance(&self, multipliers: &mut Multipliers, cost: impl Fn(usize) -> f64) {
        let Multipliers { leaders, others, slope } = multipliers;
        others.clear();
        others.resize(self.basic.len(), 0.0);
        for (place, weights) in self.inverse.chunks_exact(self.basic.len().max(1)).enumerate() {
            add_scaled(others, -cost(place) - self.table.dot(self.basic[place], slope), weights);
        }
        let normals = self.normals.chunks_exact(slope.len().max(1));
        for ((cut, normal), &weight) in self.others.iter().zip(normals).zip(&*others) {
            add_scaled(slope, weight, normal);
            if let Owner::Part(part) = cut.owner {
                leaders[part] -= weight;
            }
        }
    }

    /// The basic column that moves b the most by lying outside its range.
    pub fn violated_end(&self) -> Option<Violation> {
        let mut worst = (0.0, None);
        for (place, &j) in self.basic.iter().enumerate() {
            let (value, [lower, upper]) = (self.values[j], self.table.ends[j]);
            let (side, excess) =
                if value > upper { (1, value - upper) } else { (0, lower - value) };
            let length: f64 = self.table.rows.iter().map(|row| row[j].abs()).sum();
            if excess > 1e-9 + 1e-12 * value.abs() && excess * length > worst.0 {
                worst = (excess * length, Some(Violation::End { place, side, excess }));
            }
        }
        worst.1
    }

    /// Mends `violation`. Where nothing can, it is handed back, and `ray` is a ray of the dual.
    pub fn pivot(&mut self, violation: Violation) -> Result<(), Violation> {
        let (excess, noise) = self.aim(&violation);
        let by_cut = self.first_cut_to_leave(noise);
        let by_column = self.flip_columns(excess, noise, by_cut.map_or(f64::INFINITY, |b| b.0));
        let Some(blocker) = by_column.or(by_cut.map(|b| b.1)) else { return Err(violation) };
        match violation {
            Violation::Cut(cut, _) => self.others.push(cut),
            Violation::End { place, side, .. } => {
                let column = self.basic.swap_remove(place);
                (self.sides[column], self.values[column]) = ([1.0, -1.0][side], 0.0);
                self.rest_at(column, self.table.ends[column][side]);
            }
        }
        match blocker {
            Blocker::Other(index) => drop(self.others.swap_remove(index)),
            Blocker::Leader(part) => {
                let heir = self.others.iter().rposition(|cut| cut.owner == Owner::Part(part));
                match heir {
                    Some(heir) => self.leaders[part] = self.others.swap_remove(heir),
                    None => self.restart(),
                }
            }
            Blocker::Column(column) => {
                self.rest_at(column, 0.0);
                self.sides[column] = 0.0;
                self.basic.push(column);
            }
        }
        Ok(())
    }

    /// Sets `ray`. Returns the rate at which the objective rises along it, and the size below
    /// which a change of a reduced cost is noise.
    fn aim(&mut self, violation: &Violation) -> (f64, f64) {
        let mut ray = std::mem::take(&mut self.ray);
        ray.reset(self.table.rows.len(), self.leaders.len(), 0.0);
        let mut magnitude = 0.0;
        let excess = match violation {
            Violation::Cut(cut, excess) => {
                Self::write_normal(&self.leaders, cut, &mut ray.slope);
                magnitude = self.table.largest_product(&ray.slope);
                if let Owner::Part(part) = cut.owner {
                    ray.leaders[part] = -1.0;
                }
                self.balance(&mut ray, |_| 0.0);
                *excess
            }
            &Violation::End { place, side, excess } => {
                self.balance(
                    &mut ray,
                    |other| if other == place { [-1.0, 1.0][side] } else { 0.0 },
                );
                excess
            }
        };
        self.ray = ray;
        magnitude += (0..self.others.len()).map(|index| self.influence(index).abs()).sum::<f64>();
        (excess, PIVOT_TOLERANCE * magnitude)
    }

    /// The most that one of the other cuts changes a reduced cost along the ray, with its sign.
    fn influence(&self, index: usize) -> f64 {
        let rows = self.table.rows.len();
        self.ray.others[index] * self.table.largest_product(&self.normals[index * rows..][..rows])
    }

    /// The step along the ray at which a cut's multiplier falls to zero.
    fn first_cut_to_leave(&self, noise: f64) -> Option<(f64, Blocker)> {
        let falling = (0..self.others.len()).filter(|&index| self.influence(index) < -noise);
        let others = falling.map(|i| (self.dual.others[i], self.ray.others[i], Blocker::Other(i)));
        let is_falling = |&part: &usize| {
            let own = |&index: &usize| self.others[index].owner == Owner::Part(part);
            let rates = (0..self.others.len()).filter(own).map(|index| self.ray.others[index]);
            let is_real = (0..self.others.len()).filter(own).any(|i| self.influence(i) > noise);
            let rate = self.ray.leaders[part];
            rate < -PIVOT_TOLERANCE * rates.clone().map(f64::abs).sum::<f64>()
                && (is_real || rate + rates.sum::<f64>() < -0.5)
        };
        let leaders = (0..self.leaders.len()).filter(is_falling);
        let leaders =
            leaders.map(|i| (self.dual.leaders[i], self.ray.leaders[i], Blocker::Leader(i)));
        let steps =
            others.chain(leaders).map(|(now, rate, blocker)| (now.max(0.0) / -rate, blocker));
        steps.min_by(|one, other| one.0.total_cmp(&other.0))
    }

    /// Flips the columns whose reduced costs change sign before `limit` for as long as the
    /// objective rises, and returns the one at which it stops rising.
    fn flip_columns(&mut self, excess: f64, noise: f64, limit: f64) -> Option<Blocker> {
        let (slope, direction) = (&self.dual.slope[..], &self.ray.slope[..]);
        let ray = Ray {
            table: &self.table,
            costs: &self.nudged,
            sides: &self.sides,
            slope,
            direction,
            excess,
            noise,
            limit,
        };
        let mut test = std::mem::take(&mut self.ratio_test);
        let (flipped, blocker) = test.run(&ray);
        for &Breakpoint { position, .. } in flipped {
            self.sides[position] = -self.sides[position];
            self.set_ends(position, self.table.ends[position]);
        }
        self.ratio_test = test;
        blocker.map(Blocker::Column)
    }

    /// The columns looked at since the last call.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.ratio_test.work)
    }
}

impl Multipliers {
    fn reset(&mut self, rows: usize, parts: usize, leader: f64) {
        self.slope.clear();
        self.slope.resize(rows, 0.0);
        self.leaders.clear();
        self.leaders.resize(parts, leader);
    }
}
