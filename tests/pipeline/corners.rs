//! Rows that are met only near a corner of the box.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use fastrand::Rng;
use lowdim::number::rational;
use lowdim::{Bounds, Costs, Hooks, Interval, Matrix, Model, Term};

use crate::common::assert_solves_to;
use crate::options;

/// Near a corner of the box few columns fit, which presolve sees at once or after a first point.
#[test]
fn targets_near_a_corner_keep_their_optimum_through_fixing_and_restarts() {
    let restarts = AtomicUsize::new(0);
    for seed in 0..10 {
        let rng = &mut Rng::with_seed(seed);
        let (m, n, sign) = (3, 300, [1, -1][seed as usize % 2]);
        let entry = |rng: &mut Rng| if rng.bool() { 0 } else { rng.i64(1..=300) };
        let w: Vec<Vec<i64>> = (0..n).map(|_| (0..m).map(|_| entry(rng)).collect()).collect();
        let (least, most) = (rng.i64(2..=12), [30, 5000][rng.usize(..2)]);
        // With costs that add up the rows, a best point has only small columns.
        let fits = |b: &[i64; 3]| b.iter().sum::<i64>() < 100 && b.iter().all(|&b| b <= most);
        let mut sums = BTreeSet::from([[0; 3]]);
        for column in w.iter().filter(|column| column.iter().sum::<i64>() < 100) {
            let add = |b: &[i64; 3]| std::array::from_fn(|i| b[i] + column[i]);
            sums.extend(sums.iter().map(add).filter(fits).collect::<Vec<_>>());
        }
        let covers = sums.iter().filter(|b| b.iter().all(|&b| b >= least));
        let optimum = covers.map(|b| b.iter().sum::<i64>()).min();
        assert!(optimum.is_some() || most == 30, "seed {seed} needs longer sums");

        let entries: Vec<i64> = w.concat().into_iter().map(|entry| sign * entry).collect();
        let matrix = Matrix::from_column_major(m, n, entries.into()).unwrap();
        let costs: Vec<i64> = w.iter().map(|column| column.iter().sum()).collect();
        let mut model =
            Model::from_parts(matrix, Costs::from_integers(costs), Bounds::uniform(n, 0, 1))
                .unwrap();
        let range =
            Interval::between((sign * least).min(sign * most), (sign * least).max(sign * most));
        model.add_term(Term::Range(vec![range; m])).unwrap();
        assert_solves_to(&model, &options(&[("time_limit", "60")]), optimum.map(rational), seed);

        let log = |line: &str| {
            restarts.fetch_add(line.contains("restart").into(), Relaxed);
        };
        lowdim::solve_with(&model, &options(&[]), Hooks::default().with_log(&log));
    }
    assert!(restarts.into_inner() > 0);
}

/// Such a model looks as if it had few solutions, and its box is far too large to search for them.
#[test]
fn small_equations_near_a_corner_of_a_wide_box_take_little_work() {
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let rows: Vec<Vec<i64>> =
            (0..4).map(|_| (0..20).map(|_| rng.i64(1..=3)).collect()).collect();
        let costs: Vec<i64> =
            (0..20).map(|j| 1 + rows.iter().map(|row| row[j]).sum::<i64>()).collect();
        let x: Vec<i64> = (0..20).map(|_| rng.i64(1..=10) * i64::from(rng.u8(..8) == 0)).collect();
        let at =
            |row: &Vec<i64>| Interval::exactly(row.iter().zip(&x).map(|(w, x)| w * x).sum::<i64>());
        let (matrix, bounds) = (Matrix::from_rows(&rows).unwrap(), Bounds::uniform(20, 0, 10));
        let mut model = Model::from_parts(matrix, Costs::from_integers(costs), bounds).unwrap();
        model.add_term(Term::Range(rows.iter().map(at).collect())).unwrap();
        let solution = lowdim::solve(&model, &options(&[("time_limit", "30")])).unwrap();
        let plain = lowdim::solve(&model, &options(&[("off", "kernel_lattice")])).unwrap();
        assert_eq!(solution.objective, plain.objective, "seed {seed}");
        assert!(solution.states < 20_000_000, "seed {seed}: {}", solution.states);
    }
}
