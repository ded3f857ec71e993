//! Seeded small models, and the brute force that engines are compared with.

#![allow(dead_code, reason = "each test crate uses its own part")]

use fastrand::Rng;
use lowdim::number::rational;
use lowdim::{
    BigInt, Bounds, Costs, Hooks, Integers, Interval, Matrix, Model, Options, Rational, Sense,
    Status, Term,
};

/// A model with no terms yet: entries up to `delta` in size, at most `width + 1` values a variable.
pub fn random_model(rng: &mut Rng, rows: usize, columns: usize, delta: i64, width: i64) -> Model {
    let entries: Vec<i64> = (0..rows * columns).map(|_| rng.i64(-delta..=delta)).collect();
    let mut model = Model::new(Matrix::from_column_major(rows, columns, entries.into()).unwrap());
    let spread = [0, 2, 30, 1000][rng.usize(..4)];
    let costs: Vec<i64> = (0..columns).map(|_| rng.i64(-spread..=spread)).collect();
    model.set_costs(Costs::new(costs.into(), [1, 1, 10][rng.usize(..3)].into()).unwrap()).unwrap();
    let lower: Vec<i64> = (0..columns).map(|_| rng.i64(-2..=1)).collect();
    let upper = lower.iter().map(|lower| lower + rng.i64(0..=width).max(rng.i64(0..=1))).collect();
    model.set_bounds(Bounds::new(lower, upper).unwrap()).unwrap();
    model.set_sense(if rng.bool() { Sense::Minimise } else { Sense::Maximise });
    model
}

/// `Wx` at a random point of a finite box.
pub fn random_image(rng: &mut Rng, model: &Model) -> Vec<BigInt> {
    let (lower, upper) = model.bounds().narrow().unwrap();
    let x: Vec<i64> = lower.iter().zip(upper).map(|(&l, &u)| rng.i64(l..=u)).collect();
    model.matrix().times(&x.into())
}

/// Equations, inequalities and ranges near a point of the box. Most are feasible.
pub fn random_range(rng: &mut Rng, model: &Model) -> Vec<Interval> {
    let image = random_image(rng, model);
    let row = |b: BigInt| match rng.u8(..10) {
        0..=3 => Interval::exactly(b),
        4 => Interval::exactly(b + 1),
        5 | 6 => Interval::at_most(b),
        7 => Interval::at_least(b),
        8 => Interval::between(&b - rng.i64(0..4), &b + rng.i64(0..4)),
        _ => Interval::FREE,
    };
    image.into_iter().map(row).collect()
}

/// The optimum over a finite box in the model's own sense, with `g` in place of its terms.
pub fn brute_force(model: &Model, g: impl Fn(&[BigInt]) -> Option<Rational>) -> Option<Rational> {
    let (lower, upper) = model.bounds().narrow().unwrap();
    let sense = model.sense();
    let mut best: Option<Rational> = None;
    let mut x = lower.to_vec();
    loop {
        let point = Integers::from(x.clone());
        if let Some(cost) = g(&model.matrix().times(&point)) {
            let value = sense.orient(model.costs().at(&point)) + cost;
            best = best.into_iter().chain([value]).min();
        }
        let Some(j) = (0..x.len()).find(|&j| x[j] < upper[j]) else {
            return best.map(|value| sense.orient(value) + model.constant());
        };
        x[j] += 1;
        x[..j].copy_from_slice(&lower[..j]);
    }
}

/// The sum of a model's terms, all of them `range`, written apart from the library's own.
pub fn ranges_of(model: &Model) -> impl Fn(&[BigInt]) -> Option<Rational> + '_ {
    |b| {
        let holds = |term: &Term| match term {
            Term::Range(rows) => rows.iter().zip(b).all(|(row, value)| row.contains(value)),
            other => panic!("{} is not a range", other.name()),
        };
        model.terms().iter().all(holds).then(|| rational(0))
    }
}

/// Solves `model` and asserts a proof of `expected`, where `None` is infeasible. Then solves it
/// again under the check that no deduction on the way excludes the optimum.
#[track_caller]
pub fn assert_solves_to(model: &Model, options: &Options, expected: Option<Rational>, seed: u64) {
    let solution = lowdim::solve(model, options)
        .unwrap_or_else(|error| panic!("seed {seed}: {error}\n{model:?}"));
    let status = if expected.is_some() { Status::Optimal } else { Status::Infeasible };
    assert_eq!(
        (solution.status, &solution.objective),
        (status, &expected),
        "seed {seed}\n{model:?}"
    );
    if let Some(x) = &solution.x {
        let again = lowdim::solve_with(model, options, Hooks::default().with_known_optimum(x));
        assert_eq!((again.status, again.objective), (status, expected), "seed {seed}\n{model:?}");
    }
}
