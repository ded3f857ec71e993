//! Models whose costs count items, against brute force.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use fastrand::Rng;

use super::*;
use crate::control::Monitor;
use crate::model::{Bounds, Costs, OwnedColumns};
use crate::number::rational;
use crate::{Hooks, Options};

/// Items of one, two or three units of value, each a little off.
fn random_columns(rng: &mut Rng, sign: i64) -> OwnedColumns {
    let (rows, count) = (rng.usize(1..=3), rng.usize(5..=9));
    let (classes, noise) = (rng.i64(1..=3), [0, 5, 40][rng.usize(..3)]);
    let entries: Vec<i64> = (0..rows * count).map(|_| rng.i64(1..30)).collect();
    let cost = |_| sign * (300 * rng.i64(1..=classes) + rng.i64(0..=noise));
    let costs = Costs::from_integers((0..count).map(cost).collect::<Vec<_>>());
    let upper = (0..count).map(|_| 1 + i64::from(rng.u8(..5) == 0)).collect();
    OwnedColumns {
        matrix: Matrix::from_column_major(rows, count, entries.into()).unwrap(),
        costs,
        bounds: Bounds::new(vec![0; count], upper).unwrap(),
    }
}

fn random_term(rng: &mut Rng, rows: usize) -> Term {
    let target: Vec<Rational> = (0..rows).map(|_| rational(rng.i64(30..70))).collect();
    let weights = vec![rational(rng.i64(1..60)); rows];
    let square = |i| (0..rows).map(|k| rational(1 + i64::from(i == k))).collect();
    match rng.u8(..5) {
        0 => Term::L1 { target, weights },
        1 => Term::Linf { target, weights },
        2 => Term::Squares { target, weights },
        3 => Term::Quadratic { target, matrix: (0..rows).map(square).collect() },
        _ => {
            let near = |at: &Rational| Interval::between(at.to_integer(), at.to_integer() + 25);
            Term::Range(target.iter().map(near).collect())
        }
    }
}

fn brute_force(columns: Narrow<'_>, g: &[Term], search: &Search<'_>) -> Option<Rational> {
    let mut points = vec![Vec::new()];
    for &upper in columns.upper {
        let longer = |x: &Vec<i64>| (0..=upper).map(|next| [&x[..], &[next]].concat()).collect();
        points = points.iter().flat_map::<Vec<_>, _>(longer).collect();
    }
    let value = |x: Vec<i64>| columns.whole.valued(g, Some(x.into()), search.control()).unwrap();
    points.into_iter().filter_map(value).map(|(value, _)| value).min()
}

#[test]
fn whole_solves_agree_with_brute_force() {
    let (options, splits) = (Options::default(), AtomicUsize::new(0));
    let log = |line: &str| _ = splits.fetch_add(line.contains("thin direction").into(), Relaxed);
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let owned = random_columns(rng, if seed % 2 == 0 { 1 } else { -1 });
        let (columns, g) =
            (owned.view().narrow().unwrap(), [random_term(rng, owned.matrix.rows())]);
        let monitor = Monitor::new(&options, Hooks::default().with_log(&log));
        let mut search = Search::new(monitor.control(), None);
        let optimum = brute_force(columns, &g, &search);
        let verdict = crate::engine::solve(columns.whole, &g, Some(&[]), &mut search);
        assert_eq!(
            (verdict, search.cutoff()),
            (Ok(Verdict::Exhausted), optimum.as_ref()),
            "{seed}"
        );
    }
    assert!(splits.into_inner() > 40);
}

/// With a relaxation that proves nothing, every hyperplane and both rests are solved.
#[test]
fn the_tree_covers_every_value_of_the_direction() {
    let options = Options::default();
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let owned = random_columns(rng, -1);
        let (columns, g) =
            (owned.view().narrow().unwrap(), [random_term(rng, owned.matrix.rows())]);
        let monitor = Monitor::new(&options, Hooks::default());
        let mut search = Search::new(monitor.control(), None);
        let optimum = brute_force(columns, &g, &search);
        let (at, hyperplanes) = (rng.i64(0..7), rng.u32(0..3));
        let side = |last| Node {
            rows: [vec![Interval::FREE; columns.rows], vec![last]].concat(),
            bound: None,
            state: State::Side { hyperplanes },
        };
        let thin = Thin {
            given: columns.whole,
            matrix: with_row(columns, &vec![1; columns.count()]).unwrap(),
            g: vec![g[0].with_a_free_row().unwrap()],
            relax: |_, _, _| Ok(Bound::Unknown),
            subsolve: crate::engine::solve,
            sides: vec![side(Interval::at_most(at)), side(Interval::at_least(at + 1))],
            is_flat: false,
            _room: monitor.control().reserve(0).unwrap(),
        };
        let verdict = thin.solve(&mut search);
        assert_eq!(
            (verdict, search.cutoff()),
            (Ok(Verdict::Exhausted), optimum.as_ref()),
            "{seed}"
        );
    }
}

#[test]
fn covering_with_few_items_takes_little_work() {
    let rng = &mut Rng::with_seed(5);
    let (rows, count) = (3, 200);
    let entries: Vec<i64> = (0..rows * count).map(|_| rng.i64(1..=100)).collect();
    let costs: Vec<i64> = (0..count).map(|_| 10_000 + rng.i64(0..50)).collect();
    let owned = OwnedColumns {
        matrix: Matrix::from_column_major(rows, count, entries.into()).unwrap(),
        costs: Costs::from_integers(costs),
        bounds: Bounds::uniform(count, 0, 1),
    };
    let (options, g) = (Options::default(), [Term::Range(vec![Interval::at_least(3333); rows])]);
    let monitor = Monitor::new(&options, Hooks::default());
    let solve = |search: &mut Search<'_>| crate::engine::solve(owned.view(), &g, None, search);
    let verdict = Search::new(monitor.control(), None).with_effort(10_000_000, solve);
    assert_eq!(verdict, Ok(Some(Verdict::Exhausted)));
}
