//! Each search alone, on models too large for brute force, against a DP over every reachable `Wx`.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::branching::Branching;
use super::program::Program;
use super::tree::Tree;
use super::*;
use crate::control::Monitor;
use crate::dp::Step;
use crate::model::{Bounds, Matrix, OwnedColumns};
use crate::number::Rational;
use crate::number::{BigInt, ratio, rational};
use crate::options::DpForm;
use crate::relaxation::Prices;
use crate::{Hooks, Options};

/// Columns of which most may be free, or lie in a sublattice.
fn random_columns(rng: &mut Rng) -> OwnedColumns {
    let rows = rng.usize(1..=2);
    let (count, delta) = (rng.usize(10..40), if rows == 1 { 30 } else { 3 });
    let (modulus, spread) = ([1, 1, 2, 3][rng.usize(..4)], [0, 1, 50][rng.usize(..3)]);
    let (granularity, bonus) = ([1, 1, 2, 6][rng.usize(..4)], [0, 0, 9][rng.usize(..3)]);
    let (mut entries, mut costs) = (Vec::new(), Vec::new());
    for j in 0..count {
        let mut column: Vec<i64> = (0..rows).map(|_| rng.i64(-delta..=delta)).collect();
        if j >= 4 {
            column[0] -= column.iter().sum::<i64>().rem_euclid(modulus);
        }
        let extra = rng.i64(-spread..=spread) + if j < 4 { rng.i64(-200..200) } else { 0 };
        costs.push(7 * column[0] + granularity * (extra + bonus));
        entries.extend(column);
    }
    let upper = (0..count).map(|_| [1, 1, 1, 3][rng.usize(..4)]).collect();
    OwnedColumns {
        matrix: Matrix::from_column_major(rows, count, entries.into()).unwrap(),
        costs: Costs::from_integers(costs),
        bounds: Bounds::new(vec![0; count], upper).unwrap(),
    }
}

/// The least cost of each reachable `Wx`, in order. A missing second row reads as zero.
fn textbook(columns: Narrow<'_>) -> Vec<(Vec<BigInt>, Rational)> {
    let mut least = FxHashMap::from_iter([([0, 0], 0)]);
    for j in (0..columns.count()).flat_map(|j| std::iter::repeat_n(j, columns.upper[j] as usize)) {
        let (column, cost) = (columns.column(j), columns.costs.numerators().narrow().unwrap()[j]);
        for (b, so_far) in least.clone() {
            let known = least
                .entry([b[0] + column[0], b[1] + column.get(1).unwrap_or(&0)])
                .or_insert(i64::MAX);
            *known = (so_far + cost).min(*known);
        }
    }
    let mut all: Vec<_> = least.into_iter().collect();
    all.sort_unstable();
    all.into_iter()
        .map(|(b, cost)| (b[..columns.rows].iter().map(|&b| b.into()).collect(), rational(cost)))
        .collect()
}

fn optimum(
    options: &Options,
    run: impl FnOnce(&mut Search<'_>) -> Result<Verdict, Halt>,
) -> Option<(Rational, crate::Integers)> {
    let monitor = Monitor::new(options, Hooks::default());
    let mut search = Search::new(monitor.control(), None);
    assert_eq!(run(&mut search), Ok(Verdict::Exhausted));
    search.into_incumbent()
}

fn only_branching(
    columns: Narrow<'_>,
    rows: &[Interval],
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    let real_rows: Vec<_> = rows.iter().map(Interval::to_rational).collect();
    let Outcome::Optimal(vertex) = Relaxation::new(columns).solve(&real_rows, search.control())?
    else {
        return Ok(Verdict::Exhausted);
    };
    let (deviations, mut goal, sizes) =
        Deviations::at_vertex(columns, rows, *vertex, search.control())?;
    let mut candidates = Candidates::new(&deviations, sizes, &[], search.control())?;
    let turn = Branching::new(rows.len(), u64::MAX.into()).run(
        &mut candidates,
        &mut goal,
        u64::MAX,
        search,
    )?;
    assert!(matches!(turn, Some(crate::control::Turn::Proved(Verdict::Exhausted))));
    Ok(Verdict::Exhausted)
}

#[test]
fn each_search_agrees_with_a_textbook_dp() {
    for seed in 0..150 {
        let mut rng = Rng::with_seed(seed);
        let owned = random_columns(&mut rng);
        let columns = narrow(owned.view());
        let table = textbook(columns);
        for _ in 0..4 {
            let near = |b: &BigInt| match rng.u8(..6) {
                0 => Interval::at_most(b.clone()),
                1 => Interval::between(b - 2, b + 1),
                2 => Interval::exactly(b + 1),
                _ => Interval::exactly(b.clone()),
            };
            let rows: Vec<Interval> =
                table[Rng::with_seed(seed).usize(..table.len())].0.iter().map(near).collect();
            let holds = |b: &[BigInt]| rows.iter().zip(b).all(|(row, b)| row.contains(b));
            let expected =
                table.iter().filter(|(b, _)| holds(b)).map(|(_, cost)| cost.clone()).min();
            let check = |found: Option<(Rational, crate::Integers)>, how: &str| {
                if let Some((value, x)) = &found {
                    assert!(
                        owned.bounds.contain(x)
                            && holds(&owned.matrix.times(x))
                            && owned.costs.at(x) == *value,
                        "seed {seed} {how}"
                    );
                }
                assert_eq!(found.map(|(value, _)| value), expected, "seed {seed} {how}");
            };
            for dp_form in [DpForm::Auto, DpForm::Bitset, DpForm::Dense, DpForm::Sparse] {
                let options = Options { dp_form, ..Options::default() };
                check(
                    optimum(&options, |search| solve(columns, &rows, search)),
                    &format!("{dp_form:?}"),
                );
            }
            if columns.count() < 18 {
                check(
                    optimum(&Options::default(), |search| only_branching(columns, &rows, search)),
                    "branching",
                );
            }
        }
    }
}

#[test]
fn many_targets_agree_with_a_textbook_dp_for_any_dual() {
    for seed in 0..150 {
        let mut rng = Rng::with_seed(seed);
        let owned = random_columns(&mut rng);
        let columns = narrow(owned.view());
        let table = textbook(columns);
        let mut dual = vec![ratio(rng.i64(-2..=2).into(), 3.into()); columns.rows];
        dual[0] -= rational(7);
        let first = rng.usize(..table.len());
        let (mut targets, mut expected) = (Vec::new(), Vec::new());
        for (b, cost) in table.iter().skip(first).step_by(2).take(rng.usize(1..12)) {
            let value = &dual[0] * &b[0] + ratio(rng.i64(0..200).into(), 7.into());
            expected.push(cost + &value);
            targets.push(Target { b: b.clone(), value });
        }
        targets.push(Target { b: vec![10_000.into(); columns.rows], value: rational(-1_000_000) });
        let found = optimum(&Options::default(), |search| {
            solve_to_targets(columns, &dual, &targets, search)
        });
        assert_eq!(found.map(|(value, _)| value), expected.into_iter().min(), "seed {seed}");
    }
}

#[test]
fn a_halt_loses_no_move() {
    let count = 20_000;
    let owned = OwnedColumns {
        matrix: Matrix::from_rows(&[vec![1; count]]).unwrap(),
        costs: Costs::from_integers((0..count as i64).map(|j| (j - 99).max(0)).collect::<Vec<_>>()),
        bounds: Bounds::uniform(count, 0, 1),
    };
    let (columns, options, stop) =
        (narrow(owned.view()), Options::default(), AtomicBool::new(false));
    let monitor = Monitor::new(&options, Hooks::default().with_cancel(&stop));
    let (prices, mut anchor) = (Prices::from_dual(columns, &[rational(0)]), vec![0; count]);
    let sizes = prices.place(columns, &mut anchor, monitor.control()).unwrap().unwrap();
    let deviations =
        Deviations::new(columns, prices, anchor.into(), Vec::new(), monitor.control()).unwrap();
    let mut candidates = Candidates::new(&deviations, sizes, &[], monitor.control()).unwrap();
    stop.store(true, Relaxed);
    assert_eq!(candidates.fetch_count(count), Err(Halt::Interrupted));
    stop.store(false, Relaxed);
    candidates.fetch_count(usize::MAX).unwrap();
    assert_eq!(candidates.moves.len(), count);
}

/// Steps with entries of any size, and slacks of several prices on either side of most rows.
fn random_program(rng: &mut Rng) -> (Vec<Step>, Vec<BigInt>) {
    let (rows, count) = (rng.usize(1..=4), rng.usize(9..=14));
    let (delta, unit) = ([4, 100, 1 << 40][rng.usize(..3)], [1, 1_i64 << 40][rng.usize(..2)]);
    let (mut steps, mut target) = (Vec::new(), vec![BigInt::ZERO; rows]);
    for j in 0..count {
        let vector: Vec<i64> = (0..rows).map(|_| rng.i64(-delta..=delta) | 2).collect();
        let (count, cost) = (1 + u64::from(j % 5 == 4), rng.i64(0..=3 * j as i64) * unit);
        let taken = i64::from(rng.u8(..3) == 0);
        target.iter_mut().zip(&vector).for_each(|(sum, entry)| *sum += taken * entry);
        steps.push(Step { vector, cost: BigInt::from(cost) * delta, count });
    }
    for (row, sum) in target.iter_mut().enumerate() {
        for _ in 0..rng.usize(..4) {
            let (mut vector, count) = (vec![0; rows], rng.u64(1..=2 * delta as u64));
            vector[row] = if rng.bool() { 1 } else { -1 };
            *sum += vector[row] * [0, count as i64][rng.usize(..2)];
            steps.push(Step { vector, cost: (rng.i64(0..12) * unit).into(), count });
        }
    }
    (steps, target)
}

/// The least cost of a path, from every count of the steps from `first` on.
fn cheapest_path(program: &Program, counts: &mut [u64], first: usize) -> Option<BigInt> {
    let Some(first) = (first..counts.len()).find(|&id| program.is_integer(id)) else {
        return program.complete(counts);
    };
    let with = |count| {
        counts[first] = count;
        cheapest_path(program, counts, first + 1)
    };
    (0..=program.steps[first].count).filter_map(with).min()
}

#[test]
fn branching_with_any_table_agrees_with_brute_force() {
    let options = Options::default();
    for seed in 0..80 {
        let (steps, target) = random_program(&mut Rng::with_seed(seed));
        let program = || Program::new(steps.clone(), &target, 1.into()).unwrap();
        let optimum = cheapest_path(&program(), &mut vec![0; steps.len()], 0).unwrap();
        // A limit at the optimum leaves the tree's rounding no room at all.
        let limits = [None, Some(optimum.clone()), Some(&optimum * 3), Some(&optimum - 1)];
        for (limit, capacity) in limits.iter().flat_map(|l| [0, 4, 40, 5000].map(|c| (l, c))) {
            let monitor = Monitor::new(&options, Hooks::default());
            let (control, mut best) = (monitor.control(), None);
            let mut tree = Tree::new(program(), control).unwrap();
            tree.grow_table(capacity, 0, limit.as_ref(), control).unwrap();
            assert_eq!(tree.has_table(), capacity > 0);
            let found = |counts: &[u64]| best = program().complete(&mut counts.to_vec());
            tree.advance(limit.as_ref(), u64::MAX, 1, control, found).unwrap();
            let expected = Some(&optimum).filter(|_| limit.as_ref().is_none_or(|l| *l >= optimum));
            assert_eq!(best.as_ref(), expected, "seed {seed}, {capacity} entries, {limit:?}");
        }
    }
}

#[test]
fn the_table_changes_no_optimum_of_a_multidimensional_knapsack() {
    for seed in 0..12 {
        let rng = &mut Rng::with_seed(seed);
        let (rows, count) = (rng.usize(3..=6), 36);
        let entries: Vec<i64> = (0..rows * count).map(|_| rng.i64(1..1000)).collect();
        let worth = |column: &[i64]| -column.iter().sum::<i64>() / 4 - rng.i64(0..200);
        let owned = OwnedColumns {
            costs: Costs::from_integers(entries.chunks(rows).map(worth).collect::<Vec<_>>()),
            matrix: Matrix::from_column_major(rows, count, entries.into()).unwrap(),
            bounds: Bounds::uniform(count, 0, 1),
        };
        let capacities = vec![Interval::at_most(7000); rows];
        let value = |name: &str, value: &str| {
            let mut options = Options::default();
            options.set(name, value).unwrap();
            let run = |search: &mut Search<'_>| solve(narrow(owned.view()), &capacities, search);
            optimum(&options, run).map(|(value, _)| value)
        };
        assert_eq!(value("threads", "2"), value("off", "linear.table"), "seed {seed}");
    }
}

#[test]
fn a_cap_at_the_optimum_keeps_it() {
    for seed in 0..30 {
        let owned = random_columns(&mut Rng::with_seed(seed));
        let columns = narrow(owned.view());
        let (b, least) = textbook(columns).swap_remove(seed as usize);
        let rows: Vec<_> = b.into_iter().map(Interval::exactly).collect();
        let real_rows: Vec<_> = rows.iter().map(Interval::to_rational).collect();
        optimum(&Options::default(), |search| {
            let control = search.control();
            let Outcome::Optimal(vertex) = Relaxation::new(columns).solve(&real_rows, control)?
            else {
                panic!("seed {seed}: a point exists");
            };
            let (deviations, mut goal, _) =
                Deviations::at_vertex(columns, &rows, *vertex, control)?;
            deviations.cap(&mut goal, &least);
            let limit = deviations.limit(&goal, search).unwrap();
            assert_eq!(deviations.objective(&goal, &limit), least, "seed {seed}");
            Ok(Verdict::Exhausted)
        });
    }
}
