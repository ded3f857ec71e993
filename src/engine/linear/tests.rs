//! Each search alone, on models too large for brute force, against a DP over every reachable `Wx`.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::branching::{Branching, Turn};
use super::*;
use crate::control::Monitor;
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
    assert!(turn == Turn::Exhausted);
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
