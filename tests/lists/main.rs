//! Lists of points, the gap, and g by its values, against brute force.

#[path = "../common/mod.rs"]
mod common;
mod gap;
mod limits;
mod models;
mod programs;
#[path = "../convex/random.rs"]
mod terms;
mod values;

use std::collections::BTreeMap;

use fastrand::Rng;
use lowdim::number::{ratio, rational};
use lowdim::{BigInt, Bounds, Costs, Group, Integers, Interval, Matrix, Model, Options};
use lowdim::{Rational, Sense, Solution, Status, Term};

/// The objective of each feasible point.
type Points = BTreeMap<Vec<i64>, Rational>;

fn options(settings: &[(&str, &str)]) -> Options {
    let mut options = Options::default();
    settings.iter().for_each(|(name, value)| options.set(name, value).unwrap());
    options
}

/// A count, a distance or both, and now and then a cutoff.
fn random_request(rng: &mut Rng) -> Options {
    let count = ["1", "2", "7", "40", "100000"][rng.usize(..5)];
    let within = ["0", "1", "5/2", "30", "2000"][rng.usize(..5)];
    let mut options = match rng.u8(..4) {
        0 => options(&[("within", within)]),
        1 => options(&[("within", within), ("solutions", count)]),
        _ => options(&[("solutions", count)]),
    };
    options.cutoff = (rng.u8(..8) == 0).then(|| rational(rng.i64(-20..20)));
    options
}

/// Each point of a finite box.
fn box_points(lower: &[i64], upper: &[i64]) -> impl Iterator<Item = Vec<i64>> {
    std::iter::successors(Some(lower.to_vec()), |x| {
        let j = (0..x.len()).find(|&j| x[j] < upper[j])?;
        Some([&lower[..j], &[x[j] + 1], &x[j + 1..]].concat())
    })
}

/// The points of `model`, with `g` in place of its terms.
fn all_points(model: &Model, g: impl Fn(&[BigInt]) -> Option<Rational>) -> Points {
    let (lower, upper) = model.bounds().narrow().unwrap();
    let mut known = BTreeMap::new();
    let valued = |x: Vec<i64>| {
        let sum = |group: &Group| group.columns.iter().map(|&j| x[j]).sum::<i64>().into();
        model.groups().iter().all(|group| group.range.contains(&sum(group))).then_some(())?;
        let point = Integers::from(x.clone());
        let at = known.entry(model.matrix().times(&point)).or_insert_with_key(|b| g(b)).clone()?;
        Some((x, model.costs().at(&point) + model.sense().orient(at) + model.constant()))
    };
    box_points(lower, upper).filter_map(valued).collect()
}

/// Asserts that `solution` holds the list that `options` ask for. Ties may fall either way.
#[track_caller]
fn assert_lists(solution: &Solution, all: &Points, sense: Sense, options: &Options, seed: u64) {
    let orient = |value: &Rational| sense.orient(value.clone());
    let mut expected: Vec<Rational> = all.values().map(orient).collect();
    expected.sort();
    expected.retain(|value| options.cutoff.as_ref().is_none_or(|cutoff| *value < orient(cutoff)));
    if let Some(limit) = options.within.as_ref().zip(expected.first()).map(|(d, best)| d + best) {
        expected.retain(|value| *value <= limit);
    }
    let is_cut = options.solutions.is_none() && expected.len() > 10_000;
    expected.truncate(options.solutions.map_or(10_000, usize::from));

    let list = solution.list.as_ref().unwrap_or_else(|| panic!("seed {seed}: {solution:?}"));
    assert_eq!(solution.error, None, "seed {seed}");
    let listed: Vec<Rational> = list.points.iter().map(|point| orient(&point.objective)).collect();
    assert!(listed == expected, "seed {seed}: {} points for {}", listed.len(), expected.len());
    let mut unseen = all.clone();
    for point in &list.points {
        let objective = unseen.remove(point.x.narrow().unwrap());
        assert_eq!(objective.as_ref(), Some(&point.objective), "seed {seed}: {point:?}");
    }
    assert!(solution.status.is_proved() && list.complete != is_cut, "seed {seed}");
    assert_eq!(solution.status == Status::Optimal, !expected.is_empty(), "seed {seed}");
    assert_eq!(solution.x.as_ref(), list.points.first().map(|point| &point.x), "seed {seed}");
}

/// A small model with no terms, full of ties, equal columns and dominated ones, and often groups.
fn tied_model(rng: &mut Rng) -> Model {
    let (rows, n) = (rng.usize(1..=3), rng.usize(1..=7));
    let (delta, width) =
        ([1, 3, 40][rng.usize(..3)], [1, 2, 9][rng.usize(..if n < 4 { 3 } else { 2 })]);
    let mut model = common::random_model(rng, rows, n, delta, width);
    let like: Vec<usize> =
        (0..n).map(|j| if rng.u8(..3) == 0 { rng.usize(..=j) } else { j }).collect();
    model.set_matrix(model.matrix().select(&(0..rows).collect::<Vec<_>>(), &like)).unwrap();
    if rng.bool() {
        let costs = model.costs();
        model.set_costs(costs.with_numerators(costs.numerators().select(like))).unwrap();
    }
    model.set_constant(ratio(rng.i64(-9..9).into(), rng.i64(1..3).into()));
    if rng.bool() {
        add_groups(rng, &mut model, 4);
    }
    model
}

/// Groups of up to `most` columns, with ranges near the sums at some point.
fn add_groups(rng: &mut Rng, model: &mut Model, most: usize) {
    let bounds = model.bounds().clone();
    let (lower, upper) = bounds.narrow().unwrap();
    let mut order: Vec<usize> = (0..lower.len()).collect();
    rng.shuffle(&mut order);
    while !order.is_empty() && rng.u8(..5) != 0 {
        let columns = order.split_off(order.len().saturating_sub(rng.usize(1..=most)));
        let sum: i64 = columns.iter().map(|&j| rng.i64(lower[j]..=upper[j])).sum();
        let range = match rng.u8(..4) {
            0 => Interval::at_most(sum),
            1 => Interval::at_least(sum),
            2 => Interval::between(sum - 1, sum + 1),
            _ => Interval::exactly(sum),
        };
        model.add_group(Group { columns, range }).unwrap();
    }
}

/// Maximises profits that follow the weights loosely, with each row at most half its sum.
fn packing(rng: &mut Rng, rows: usize, n: usize, delta: i64) -> Model {
    let w: Vec<Vec<i64>> =
        (0..rows).map(|_| (0..n).map(|_| rng.i64(1..=delta)).collect()).collect();
    let profit = |j: usize| w.iter().map(|row| row[j]).sum::<i64>() + rng.i64(0..=delta);
    let costs = Costs::from_integers((0..n).map(profit).collect::<Vec<_>>());
    let matrix = Matrix::from_rows(&w).unwrap();
    let mut model = Model::from_parts(matrix, costs, Bounds::uniform(n, 0, 1)).unwrap();
    model.set_sense(Sense::Maximise);
    let halves = w.iter().map(|row| Interval::at_most(row.iter().sum::<i64>() / 2));
    model.add_term(Term::Range(halves.collect())).unwrap();
    model
}
