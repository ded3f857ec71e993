//! Each search by itself against brute force. A whole solve would let the first one hide the rest.

#[path = "../../../tests/convex/random.rs"]
mod random;

use std::sync::Arc;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::*;
use crate::control::Monitor;
use crate::model::{Bounds, ConvexSum, Costs, Matrix, OwnedColumns};
use crate::number::rational;
use crate::{Hooks, Options};

/// A search that suits a model badly is stopped after this much work, and only its bound is checked.
const EFFORT: u64 = 2_000_000;

fn random_columns(rng: &mut Rng) -> OwnedColumns {
    let (m, n) = (rng.usize(1..=3), rng.usize(1..=6));
    let (delta, factor) = ([2, 6][rng.usize(..2)], [1, 1, 2][rng.usize(..3)]);
    let entries: Vec<i64> = (0..m * n).map(|_| factor * rng.i64(-delta..=delta)).collect();
    let spread = [0, 3, 300][rng.usize(..3)];
    let costs: Vec<i64> = (0..n).map(|_| rng.i64(-spread..=spread)).collect();
    let far = [0, 0, 1_000_000_000_000][rng.usize(..3)];
    let lower: Vec<i64> = (0..n).map(|_| far + rng.i64(-2..=1)).collect();
    let upper = lower.iter().map(|lower| lower + rng.i64(0..=2)).collect();
    OwnedColumns {
        matrix: Matrix::from_column_major(m, n, entries.into()).unwrap(),
        costs: Costs::new(costs.into(), rng.i64(1..=3).into()).unwrap(),
        bounds: Bounds::new(lower, upper).unwrap(),
    }
}

fn brute_force(columns: Narrow<'_>, g: &[Term]) -> Option<Rational> {
    let mut least = FxHashMap::from_iter([(vec![0; columns.rows], 0)]);
    for j in 0..columns.count() {
        let cost = columns.costs.numerators().narrow().unwrap()[j];
        for (b, so_far) in std::mem::take(&mut least) {
            for x in columns.lower[j]..=columns.upper[j] {
                let next = b.iter().zip(columns.column(j)).map(|(b, w)| b + w * x).collect();
                let known = least.entry(next).or_insert(i64::MAX);
                *known = (*known).min(so_far + cost * x);
            }
        }
    }
    let total = |(b, cost): (Vec<i64>, i64)| {
        let b: Vec<BigInt> = b.into_iter().map(BigInt::from).collect();
        Some(random::reference_value(g, &b)? + columns.costs.unscale(cost.into()))
    };
    least.into_iter().filter_map(total).min()
}

/// Runs `search_by` with no cutoff, with one just above the optimum, and with the optimum itself.
/// Returns how many of the models it solved.
fn count_agreements(
    seeds: u64,
    search_by: impl Fn(&Problem<'_>, &mut Search<'_>) -> Result<Option<Verdict>, Halt>,
) -> u64 {
    let options = Options::default();
    let agrees = |&seed: &u64| {
        let rng = &mut Rng::with_seed(seed);
        let columns = random_columns(rng);
        let columns = columns.view().narrow().unwrap();
        let corner = columns.lower.iter().zip(columns.upper).map(|(&l, &u)| rng.i64(l..=u));
        let centre = columns.whole.matrix.times(&corner.collect::<Vec<_>>().into());
        let mut g = random::convex_terms(rng, &centre);
        let optimum = brute_force(columns, &g);
        if rng.u8(..5) == 0 {
            g = vec![Term::Convex(Arc::new(ConvexSum(g)))];
        }
        let problem = Problem::new(columns, &g, crate::engine::solve);
        let above = optimum.as_ref().map(|optimum| optimum + random::fraction(1, 1 << 20));
        let cases = [(None, &optimum), (above, &optimum), (optimum.clone(), &None)];
        !problem.rows.iter().any(Interval::is_empty)
            && cases.into_iter().all(|(cutoff, expected)| {
                let monitor = Monitor::new(&options, Hooks::default());
                let mut search = Search::new(monitor.control(), cutoff);
                let verdict = search.with_effort(EFFORT, |search| search_by(&problem, search));
                let verdict = verdict.unwrap().flatten();
                if let (Some(bound), Some(optimum)) = (search.bound(), &optimum) {
                    assert!(bound <= optimum, "seed {seed}: the bound {bound} passes {optimum}");
                }
                let found = search.into_incumbent().map(|(value, _)| value);
                assert!(verdict.is_none() || found == *expected, "seed {seed}: {found:?} {g:?}");
                verdict == Some(Verdict::Exhausted)
            })
    };
    (0..seeds).filter(agrees).count() as u64
}

fn from_the_root(strategy: Strategy, seeds: u64) -> u64 {
    count_agreements(seeds, |problem, search| match Outer::root(problem, search)? {
        Root::Solved(root, _memory) => {
            root.exact_bound(root.bound()).into_iter().for_each(|bound| search.raise_bound(bound));
            strategy.run(problem, &root, search)
        }
        Root::Exhausted => Ok(Some(Verdict::Exhausted)),
        Root::OutOfRange => Ok(None),
    })
}

#[test]
fn the_search_over_images_agrees_with_brute_force() {
    assert!(from_the_root(Strategy::OverImages, 400) > 380);
}

#[test]
fn the_search_over_columns_agrees_with_brute_force() {
    assert!(from_the_root(Strategy::OverColumns, 600) > 570);
}

#[test]
fn the_exact_walk_agrees_with_brute_force() {
    assert!(from_the_root(Strategy::Exact, 120) > 110);
}

#[test]
fn the_join_of_deviations_agrees_with_brute_force() {
    assert!(from_the_root(Strategy::Menus, 300) > 150);
}

#[test]
fn the_ideal_point_claims_only_what_is_true() {
    let solved = count_agreements(900, |problem, search| match problem.has_no_costs() {
        true => match ideal::solve(problem, search)? {
            None => walk::solve_optimistically(problem, search),
            verdict => Ok(verdict),
        },
        false => Ok(None),
    });
    assert!(solved > 60, "{solved}");
}

#[test]
fn a_curve_knows_all_of_its_minimisers() {
    let options = Options::default();
    let monitor = Monitor::new(&options, Hooks::default());
    let mut curve = curve::Curve::default();
    let (exponent, origin, weight) = (rational(2), random::fraction(7, 2), rational(1));
    curve.add(Term::Power { row: 0, exponent, origin, weight });
    let minimum = |curve: &curve::Curve, within| curve.minimum(&within, monitor.control()).unwrap();
    assert_eq!(minimum(&curve, Interval::FREE), (rational(0), Interval::at_most(3)));
    assert_eq!(minimum(&curve, Interval::at_least(9)).1, Interval::exactly(9));
    curve.add_distance(&rational(1), &random::fraction(-1, 2));
    let between = (random::fraction(1, 2), Interval::between(-1, 0));
    assert_eq!(minimum(&curve, Interval::FREE), between);
}

#[test]
fn subtrees_on_threads_agree_with_brute_force() {
    let solved = count_agreements(150, |problem, search| match Outer::root(problem, search)? {
        Root::Solved(root, _memory) => {
            let mut dive = dive::Dive::new(&root, search)?;
            for _ in 0..problem.columns.count() / 2 {
                if !dive.step(problem, search)? {
                    return Ok(Some(Verdict::Exhausted));
                }
            }
            subtrees::solve(problem, dive.into_subtrees(), 2, search)
        }
        Root::Exhausted => Ok(Some(Verdict::Exhausted)),
        Root::OutOfRange => Ok(None),
    });
    assert!(solved > 135, "{solved}");
}

#[test]
fn the_trivial_bound_never_passes_the_optimum() {
    count_agreements(200, |problem, search| {
        problem.trivial_bound(search.control())?.into_iter().for_each(|b| search.raise_bound(b));
        Ok(search.is_closed().then_some(Verdict::Exhausted))
    });
}

#[test]
fn a_norm_of_zero_closes_the_bound() {
    let rng = &mut Rng::with_seed(1);
    let (rows, count) = (8, 60);
    let entries: Vec<i64> = (0..rows * count).map(|_| rng.i64(0..1000)).collect();
    let owned = OwnedColumns {
        matrix: Matrix::from_column_major(rows, count, entries.into()).unwrap(),
        costs: Costs::zeros(count),
        bounds: Bounds::uniform(count, 0, 1),
    };
    let x = crate::Integers::from((0..count).map(|_| rng.i64(0..=1)).collect::<Vec<_>>());
    let target = owned.matrix.times(&x).into_iter().map(rational).collect();
    let weights = (0..rows).map(|_| crate::number::from_double(rng.f64()).unwrap()).collect();
    let (options, g) = (Options::default(), [Term::Linf { target, weights }]);
    let monitor = Monitor::new(&options, Hooks::default());
    let mut search = Search::new(monitor.control(), None);
    search.offer(rational(0), x);
    let columns = owned.view().narrow().unwrap();
    let run = |search: &mut Search<'_>| solve(columns, &g, crate::engine::solve, search);
    assert_eq!(search.with_effort(EFFORT, run), Ok(Some(Verdict::Exhausted)));
}
