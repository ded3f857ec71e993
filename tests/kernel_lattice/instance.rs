//! Seeded models with few columns and large entries, and a brute force in machine integers.

use fastrand::Rng;
use lowdim::model::NO_UPPER;
use lowdim::number::{ratio, rational};
use lowdim::{Bounds, Costs, Interval, Matrix, Model, Rational, Term};

/// How missing a target is charged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Penalty {
    L1,
    Linf,
    Squares,
    /// As `L1`, through equations with a slack column on each side.
    Slacks,
}

pub struct Instance {
    pub largest: i64,
    pub costs: Vec<i64>,
    pub ranges: Vec<(Option<i64>, Option<i64>)>,
    pub penalty: Option<Penalty>,
    rows: Vec<Vec<i64>>,
    lower: Vec<i64>,
    upper: Vec<i64>,
    planted: Vec<i64>,
    /// Twice each row's target.
    targets: Vec<i64>,
    weights: Vec<i64>,
}

impl Instance {
    /// Equations on 0/1 variables that a random point meets.
    pub fn planted(rng: &mut Rng, m: usize, n: usize, largest: i64) -> Self {
        let least = if rng.bool() { 0 } else { -largest / 2 };
        let mut instance = Self {
            largest,
            costs: vec![0; n],
            ranges: Vec::new(),
            penalty: None,
            rows: (0..m).map(|_| (0..n).map(|_| least + rng.i64(0..=largest)).collect()).collect(),
            lower: vec![0; n],
            upper: vec![1; n],
            planted: (0..n).map(|_| rng.i64(0..=1)).collect(),
            targets: Vec::new(),
            weights: Vec::new(),
        };
        instance.aim_at_planted();
        instance
    }

    fn image(&self, x: &[i64]) -> Vec<i64> {
        self.rows.iter().map(|row| row.iter().zip(x).map(|(w, x)| w * x).sum()).collect()
    }

    fn aim_at_planted(&mut self) {
        let image = self.image(&self.planted);
        self.ranges = image.iter().map(|&b| (Some(b), Some(b))).collect();
        self.targets = image.iter().map(|b| 2 * b).collect();
        self.weights = vec![1; image.len()];
    }

    /// Shifts all bounds, gives two variables more values and fixes one.
    pub fn widen_columns(&mut self, rng: &mut Rng) {
        for (j, width) in [3, 2, 0].into_iter().chain([1; 11]).enumerate() {
            self.lower[j] = rng.i64(-3..=3);
            self.upper[j] = self.lower[j] + width;
            self.planted[j] = rng.i64(self.lower[j]..=self.upper[j]);
        }
        self.aim_at_planted();
    }

    /// Makes some columns equal or zero, so that solutions are many, and adds a dependent row.
    pub fn repeat_columns_and_a_row(&mut self, rng: &mut Rng) {
        for _ in 0..4 {
            let (from, to, factor) = (rng.usize(..14), rng.usize(..14), rng.i64(-1..=2));
            self.rows.iter_mut().for_each(|row| row[to] = factor * row[from]);
        }
        self.rows.push((0..14).map(|j| self.rows.iter().map(|row| row[j]).sum()).collect());
        self.aim_at_planted();
    }

    /// In half of all cases, moves each right-hand side and target by up to `most`.
    pub fn miss(&mut self, rng: &mut Rng, most: i64) {
        let most = most * rng.i64(0..=1);
        for (range, target) in self.ranges.iter_mut().zip(&mut self.targets) {
            *target += 2 * rng.i64(-most..=most);
            *range = (Some(*target / 2), Some(*target / 2));
        }
    }

    /// Turns equations into narrow ranges, and adds an inequality.
    pub fn loosen(&mut self, rng: &mut Rng) {
        for (lower, upper) in &mut self.ranges {
            *lower = lower.map(|end| end - rng.i64(0..=self.largest.isqrt() / 6));
            *upper = upper.map(|end| end + rng.i64(0..=1));
        }
        self.rows.push((0..14).map(|_| rng.i64(-9..=9)).collect());
        self.ranges.push((None, Some(rng.i64(-5..=20))));
        self.targets.push(0);
        self.weights.push(0);
    }

    /// Charges for missing the targets, and leaves each row free, one-sided or an equation.
    pub fn penalise(&mut self, rng: &mut Rng, penalty: Penalty) {
        self.penalty = Some(penalty);
        self.weights.fill_with(|| rng.i64(1..=3));
        for (range, target) in self.ranges.iter_mut().zip(&mut self.targets) {
            match rng.u8(..8) {
                0 => {}
                1..=3 => range.0 = None,
                _ => *range = (None, None),
            }
            *target += i64::from(penalty != Penalty::Slacks && rng.bool());
        }
    }

    pub fn model(&self) -> Model {
        let (mut rows, mut costs) = (self.rows.clone(), self.costs.clone());
        let (mut lower, mut upper, mut ranges) =
            (self.lower.clone(), self.upper.clone(), self.ranges.clone());
        for i in (0..rows.len()).filter(|_| self.penalty == Some(Penalty::Slacks)) {
            for (sign, end) in [(1, ranges[i].0), (-1, ranges[i].1)] {
                rows.iter_mut().enumerate().for_each(|(k, row)| row.push(sign * i64::from(i == k)));
                costs.push(self.weights[i]);
                lower.push(0);
                upper.push(if end.is_some() { 0 } else { NO_UPPER });
            }
            ranges[i] = (Some(self.targets[i] / 2), Some(self.targets[i] / 2));
        }
        let mut model = Model::new(Matrix::from_rows(&rows).unwrap());
        model.set_costs(Costs::from_integers(costs)).unwrap();
        model.set_bounds(Bounds::new(lower, upper).unwrap()).unwrap();
        let interval = |&(lower, upper): &(Option<i64>, Option<i64>)| {
            Interval { lower, upper }.map(|&end| end.into())
        };
        model.add_term(Term::Range(ranges.iter().map(interval).collect())).unwrap();
        let target = self.targets.iter().map(|&twice| ratio(twice.into(), 2.into())).collect();
        let weights = self.weights.iter().map(|&weight| rational(weight)).collect();
        match self.penalty {
            Some(Penalty::L1) => model.add_term(Term::L1 { target, weights }).unwrap(),
            Some(Penalty::Linf) => model.add_term(Term::Linf { target, weights }).unwrap(),
            Some(Penalty::Squares) => model.add_term(Term::Squares { target, weights }).unwrap(),
            Some(Penalty::Slacks) | None => {}
        }
        model
    }

    /// Four times the objective at `x`, whose image is `b`.
    fn quadruple_value(&self, x: &[i64], b: &[i64]) -> Option<i128> {
        let holds = |(&b, &(lower, upper)): (&i64, &(Option<i64>, Option<i64>))| {
            lower.is_none_or(|end| end <= b) && upper.is_none_or(|end| b <= end)
        };
        b.iter().zip(&self.ranges).all(holds).then(|| {
            let misses = (0..b.len()).map(|i| {
                (i128::from(self.weights[i]), i128::from(2 * b[i] - self.targets[i]).abs())
            });
            let penalty = match self.penalty {
                Some(Penalty::L1 | Penalty::Slacks) => misses.map(|(w, d)| 2 * w * d).sum(),
                Some(Penalty::Linf) => misses.map(|(w, d)| 2 * w * d).max().unwrap(),
                Some(Penalty::Squares) => misses.map(|(w, d)| w * d * d).sum(),
                None => 0,
            };
            penalty + 4 * i128::from(self.costs.iter().zip(x).map(|(c, x)| c * x).sum::<i64>())
        })
    }

    pub fn brute_force(&self) -> Option<Rational> {
        let (mut x, mut b, mut best) = (self.lower.clone(), self.image(&self.lower), None);
        loop {
            best = self.quadruple_value(&x, &b).into_iter().chain(best).min();
            let Some(last) = (0..x.len()).find(|&j| x[j] < self.upper[j]) else {
                return best.map(|value| ratio(value.into(), 4.into()));
            };
            for j in 0..=last {
                let step = if j == last { 1 } else { self.lower[j] - x[j] };
                x[j] += step;
                b.iter_mut().zip(&self.rows).for_each(|(b, row)| *b += step * row[j]);
            }
        }
    }
}
