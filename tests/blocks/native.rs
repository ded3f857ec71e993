//! Groups of the native model, many at a time, under each kind of g.

use std::sync::Arc;

use fastrand::Rng;
use lowdim::control::Monitor;
use lowdim::number::{rational, to_double};
use lowdim::oracle::ConvexCallback;
use lowdim::{
    BigInt, Bounds, Costs, Group, Hooks, Interval, Matrix, Model, Options, Rational, Status, Term,
};

use crate::kinds::{Block, Menu, Style, combined, random_image};
use crate::{random_style, seeds, settings};

fn random_g(rng: &mut Rng, near: &[i64], kind: u64) -> Vec<Term> {
    let (rows, at) = (near.len(), near[0]);
    let target: Vec<Rational> =
        near.iter().map(|&b| rational(3 * b + rng.i64(0..2)) / rational(3)).collect();
    let unit = rational([1, 1, 50][rng.usize(..3)]);
    let weights: Vec<Rational> = (0..rows).map(|_| rational(rng.i64(0..9)) / &unit).collect();
    let power =
        |exponent| Term::Power { row: 0, exponent, origin: rational(at - 9), weight: rational(7) };
    let term = match kind {
        0 => Term::Range(near.iter().map(|&b| Interval::between(b - rng.i64(0..2), b)).collect()),
        1 => Term::Squares { target, weights },
        2 => Term::L1 { target, weights },
        3 => Term::Linf { target, weights },
        4 => Term::Quadratic { target, matrix: vec![vec![rational(1) / unit; rows]; rows] },
        5 => power(rational(3)),
        6 => power(rational(1) / rational(2)),
        7 => Term::Piecewise {
            row: 0,
            points: (-3..=3).map(|k| ((at + 5 * k).into(), rational(rng.i64(0..90)))).collect(),
        },
        _ => Term::Convex(Arc::new(ConvexCallback::new(move |b, slope| {
            (0..rows).for_each(|k| slope[k] = (b[k] - to_double(&target[k])) / 2.0);
            Ok(slope.iter().map(|slope| slope * slope).sum())
        }))),
    };
    let cap = |&b: &i64| if rng.bool() { Interval::at_most(b + 3) } else { Interval::FREE };
    vec![term, Term::Range(near.iter().map(cap).collect())]
}

/// Groups and plain columns, and the menu of each.
fn random_model(rng: &mut Rng, style: Style, count: usize) -> (Model, Vec<Menu>) {
    let is_group = |block: &Block| matches!(&block.rows[..], [(entries, ..)] if entries.iter().all(|(_, e)| *e == 1) && entries.len() == block.variables.len());
    let style = Style { has_continuous: false, has_amounts: false, ..style };
    let mut blocks: Vec<Block> =
        std::iter::repeat_with(|| Block::random(rng, style)).filter(is_group).take(count).collect();
    for block in &mut blocks[1..] {
        let (least, top) = (rng.i64(0..=2), rng.i64(1..=2));
        if rng.u8(..3) == 0 {
            block.variables.iter_mut().for_each(|variable| variable.top = top);
            (block.rows[0].1, block.rows[0].2) = (Some(least), rng.bool().then_some(least + 1));
        }
    }
    blocks[0].rows.clear();
    let variables = || blocks.iter().flat_map(|block| &block.variables);
    let (n, entries): (_, Vec<i64>) =
        (variables().count(), variables().flat_map(|v| v.image.clone()).collect());
    let mut model = Model::from_parts(
        Matrix::from_column_major(style.rows, n, entries.into()).unwrap(),
        Costs::from_integers(variables().map(|v| v.cost).collect::<Vec<_>>()),
        Bounds::new(vec![0; n], variables().map(|v| v.top).collect()).unwrap(),
    )
    .unwrap();
    let mut first = 0;
    for block in &blocks {
        for (_, lower, upper) in &block.rows {
            let range = Interval { lower: lower.map(BigInt::from), upper: upper.map(BigInt::from) };
            model
                .add_group(Group {
                    columns: (first..first + block.variables.len()).collect(),
                    range,
                })
                .unwrap();
        }
        first += block.variables.len();
    }
    (model, blocks.iter().map(|block| block.menu(style.rows)).collect())
}

#[test]
fn groups_match_the_reference_under_each_term() {
    for seed in seeds(135) {
        let rng = &mut Rng::with_seed(seed);
        let (style, count) = random_style(rng);
        let (mut model, menus) = random_model(rng, style, count);
        let near: Vec<i64> =
            random_image(rng, &menus, style.rows).iter().map(|half| half / 2).collect();
        random_g(rng, &near, seed % 9).into_iter().for_each(|term| model.add_term(term).unwrap());
        assert_eq!(lowdim::analyze(&model, &Options::default()).engine, "blocks");

        let options = Options::default();
        let monitor = Monitor::new(&options, Hooks::default());
        let value = |(halves, cost): (Vec<i64>, i64)| {
            let b: Vec<BigInt> = halves.iter().map(|half| (half / 2).into()).collect();
            Some(Term::sum_at(model.terms(), &b, monitor.control()).unwrap()? + rational(cost / 2))
        };
        let least = combined(&menus, style.rows).into_iter().filter_map(value).min().unwrap();
        let mut known = None;
        for options in settings() {
            let hooks =
                known.as_ref().map_or(Hooks::default(), |x| Hooks::default().with_known_optimum(x));
            let solution = lowdim::solve_with(&model, &options, hooks);
            assert_eq!(solution.status, Status::Optimal, "seed {seed}: {solution:?}");
            let miss = solution.objective.unwrap() - &least;
            let slack = if solution.exact { 0.0 } else { 2e-9 * to_double(&least).abs().max(1.0) };
            assert!(to_double(&miss).abs() <= slack, "seed {seed}: off by {miss}");
            assert!(solution.exact || [6, 8].contains(&(seed % 9)), "seed {seed}");
            known = solution.x;
        }
    }
}

#[test]
fn huge_costs_and_entries_stay_exact() {
    for seed in seeds(30) {
        let rng = &mut Rng::with_seed(seed);
        let (style, count) = random_style(rng);
        let (mut model, menus) = random_model(rng, style, count.min(5));
        let near: Vec<i64> =
            random_image(rng, &menus, style.rows).iter().map(|half| half / 2).collect();
        let fits = |b: &Vec<i64>| b.iter().zip(&near).all(|(half, at)| half / 2 <= *at);
        let least = combined(&menus, style.rows)
            .into_iter()
            .filter(|(b, _)| fits(b))
            .map(|(_, c)| c / 2)
            .min();

        // Small changes to the scaled costs break ties, and leave the leading digits as they were.
        let (n, scale) =
            (model.costs().len(), BigInt::from(1) << [40, 70, 90, 120][seed as usize % 4]);
        let costs =
            (0..n).map(|j| model.costs().numerators().get(j) * &scale + rng.i64(0..100)).collect();
        model.set_costs(Costs::new(costs, scale).unwrap()).unwrap();
        let factor = 1_i64 << rng.u32(20..55);
        let entries: Vec<i64> =
            model.matrix().entries().narrow().unwrap().iter().map(|e| e * factor).collect();
        model
            .set_matrix(Matrix::from_column_major(style.rows, n, entries.into()).unwrap())
            .unwrap();
        let sides = near.iter().map(|&at| Interval::at_most(BigInt::from(at) * factor + 1));
        model.add_term(Term::Range(sides.collect())).unwrap();

        let mut plain = Options::default();
        plain.set("off", "blocks").unwrap();
        let objective = lowdim::solve(&model, &Options::default()).unwrap().objective;
        assert_eq!(objective.as_ref().map(Rational::floor), least.map(rational), "seed {seed}");
        assert_eq!(objective, lowdim::solve(&model, &plain).unwrap().objective, "seed {seed}");
    }
}
