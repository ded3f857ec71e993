//! Whole lists of native models.

use std::sync::{Arc, Mutex};

use lowdim::model::{ConvexSum, NO_LOWER, NO_UPPER};
use lowdim::{Hooks, Point};

use super::terms::{convex_terms, polyline, reference_value};
use super::*;

/// Compares the list with brute force under `g`, and the points streamed with the list.
fn compare(model: &Model, g: &[Term], options: &Options, seed: u64) {
    let streamed = Mutex::new(Vec::new());
    let keep = |point: &Point| {
        streamed.lock().unwrap().push(point.clone());
        true
    };
    let solution = lowdim::solve_with(model, options, Hooks::default().with_solution(&keep));
    let all = all_points(model, |b| reference_value(g, b));
    assert_lists(&solution, &all, model.sense(), options, seed);
    assert_eq!(solution.list.unwrap().points, streamed.into_inner().unwrap(), "seed {seed}");
}

#[test]
fn ranges() {
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let mut model = tied_model(rng);
        model.add_term(Term::Range(common::random_range(rng, &model))).unwrap();
        compare(&model, model.terms(), &random_request(rng), seed);
    }
}

#[test]
fn every_built_in_term() {
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let mut model = tied_model(rng);
        let centre = common::random_image(rng, &model);
        let mut g = convex_terms(rng, &centre);
        if seed % 3 == 0 {
            g.push(Term::Piecewise { row: 0, points: polyline(rng, &centre[0], false) });
        }
        g.iter().for_each(|term| model.add_term(term.clone()).unwrap());
        compare(&model, &g, &random_request(rng), seed);
    }
}

/// A function with no formula leaves the list to the partition.
#[test]
fn a_convex_function_by_ordinary_solves() {
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let mut model = tied_model(rng);
        let centre = common::random_image(rng, &model);
        let g = convex_terms(rng, &centre);
        model.add_term(Term::Convex(Arc::new(ConvexSum(g.clone())))).unwrap();
        let mut options = random_request(rng);
        options.solutions = options.solutions.into_iter().chain(12.try_into()).min();
        compare(&model, &g, &options, seed);
    }
}

/// Fourteen columns bring the walk, the grid, and groups too large for a menu.
#[test]
fn larger_models() {
    for seed in 0..16 {
        let rng = &mut Rng::with_seed(seed);
        let mut model = packing(rng, 1 + seed as usize % 3, 14, [9, 1000][seed as usize % 2]);
        match seed % 4 {
            0 => add_groups(rng, &mut model, 6),
            1 => {
                let range = Interval::between(5, 7);
                model.add_group(Group { columns: (0..14).collect(), range }).unwrap();
            }
            2 => {
                let centre = common::random_image(rng, &model);
                convex_terms(rng, &centre).into_iter().for_each(|g| model.add_term(g).unwrap());
            }
            _ => {}
        }
        let count = ["30", "3000"][rng.usize(..2)];
        compare(&model, model.terms(), &options(&[("solutions", count)]), seed);
    }
}

/// The best values of a knapsack too large for brute force, from a table that counts its points.
#[test]
fn a_knapsack_of_many_items() {
    for seed in 0..6 {
        let model = packing(&mut Rng::with_seed(seed), 1, 60, [8, 40][seed as usize % 2]);
        let weights = model.matrix().entries().narrow().unwrap();
        let capacity = weights.iter().sum::<i64>() as usize / 2;
        let mut best = vec![vec![0_i64]; capacity + 1];
        for (&weight, profit) in weights.iter().zip(model.costs().numerators().narrow().unwrap()) {
            for room in (weight as usize..=capacity).rev() {
                let with: Vec<i64> =
                    best[room - weight as usize].iter().map(|v| v + profit).collect();
                best[room].extend(with);
                best[room].sort_by_key(|value| -value);
                best[room].truncate(200);
            }
        }
        let list = lowdim::solve(&model, &options(&[("solutions", "200")])).unwrap().list.unwrap();
        let listed = list.points.iter().map(|point| point.objective.clone());
        assert!(listed.eq(best[capacity].iter().map(|&value| rational(value))), "seed {seed}");
        assert!(list.complete);
    }
}

#[test]
fn all_points_of_a_market_split() {
    let mut by_lattice = 0;
    for seed in 0..4 {
        let rng = &mut Rng::with_seed(seed);
        let mut w: Vec<Vec<i64>> =
            (0..4).map(|_| (0..16).map(|_| rng.i64(0..400)).collect()).collect();
        // A column that is the sum of two others makes a second solution likely.
        w.iter_mut().for_each(|row| (row[0], row[3]) = (row[1] + row[2], row[4]));
        let mut model = Model::new(Matrix::from_rows(&w).unwrap());
        model.set_bounds(Bounds::uniform(16, 0, 1)).unwrap();
        let b = model.matrix().times(&(0..16).map(|j| (1 - j % 3).max(0).into()).collect());
        let g = match seed % 2 {
            0 => Term::Range(b.into_iter().map(Interval::exactly).collect()),
            _ => Term::L1 {
                target: b.into_iter().map(rational).collect(),
                weights: vec![rational(1); 4],
            },
        };
        model.add_term(g).unwrap();
        by_lattice += usize::from(lowdim::analyze(&model, &Options::default()).engine == "split");
        let request = options(&[[("within", "0"), ("solutions", "20")][seed as usize / 2 % 2]]);
        compare(&model, model.terms(), &request, seed);
    }
    assert!(by_lattice > 0);
}

#[test]
fn variables_with_no_upper_bound() {
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let mut model = packing(rng, 1 + seed as usize % 2, 4, 9);
        model.set_bounds(Bounds::uniform(4, 0, 10)).unwrap();
        model
            .replace_term(0, Term::Range(vec![Interval::at_most(10); model.matrix().rows()]))
            .unwrap();
        let (all, options) = (all_points(&model, common::ranges_of(&model)), random_request(rng));
        model.set_bounds(Bounds::uniform(4, 0, NO_UPPER)).unwrap();
        assert_lists(
            &lowdim::solve(&model, &options).unwrap(),
            &all,
            model.sense(),
            &options,
            seed,
        );
    }
}

#[test]
fn an_endless_set_of_points() {
    let mut model = Model::new(Matrix::from_rows(&[[3, -5]]).unwrap());
    model.set_bounds(Bounds::uniform(2, NO_LOWER, NO_UPPER)).unwrap();
    model.add_term(Term::Range(vec![Interval::exactly(1)])).unwrap();
    for (request, count) in [(("solutions", "25"), 25), (("within", "0"), 10_000)] {
        let solution = lowdim::solve(&model, &options(&[request])).unwrap();
        let list = solution.list.unwrap();
        let points = list.points.iter().map(|point| point.x.narrow().unwrap());
        let points: std::collections::BTreeSet<_> =
            points.filter(|x| 3 * x[0] - 5 * x[1] == 1).collect();
        assert_eq!(
            (solution.status, points.len(), list.complete),
            (Status::Optimal, count, count == 25)
        );
    }

    model.set_costs(Costs::from_integers(vec![1_i64, 0])).unwrap();
    let solution = lowdim::solve(&model, &options(&[("solutions", "3")])).unwrap();
    assert_eq!((solution.status, solution.list.unwrap().points), (Status::Unbounded, vec![]));
}

#[test]
fn numbers_past_64_bits() {
    let big = BigInt::from(1) << 130_u8;
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let mut model = tied_model(rng);
        model.add_term(Term::Range(common::random_range(rng, &model))).unwrap();
        let unit = &big >> [0_u8, 40, 70][rng.usize(..3)];
        let costs: Integers =
            model.costs().numerators().iter().map(|c| c * &unit + rng.u8(..3)).collect();
        model.set_costs(Costs::from_integers(costs)).unwrap();
        compare(&model, model.terms(), &options(&[("solutions", "9")]), seed);
    }
}
