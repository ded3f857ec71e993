//! Models of 20 to 200 columns, which reach rules that tiny ones never do, against a table of the
//! least cost of every `Wx`. Each is also solved under the known-optimum check.

use fastrand::Rng;
use lowdim::number::rational;
use lowdim::options::SWITCHES;
use lowdim::{Bounds, Costs, Interval, Matrix, Model, Rational, Term};

use crate::common::assert_solves_to;
use crate::options;

/// A model and its optimum.
fn random_case(seed: u64) -> (Model, Option<Rational>) {
    let rng = &mut Rng::with_seed(seed);
    let shapes = [(1, 200, 60), (1, 40, 3000), (2, 100, 3), (2, 30, 14), (3, 30, 2)];
    let (m, most_columns, delta) = shapes[rng.usize(..shapes.len())];
    let (n, least_entry) = (rng.usize(20..=most_columns), if rng.bool() { 0 } else { -delta });
    // A stride on most columns makes the cheap moves miss the goal's class.
    let (stride, kind, width) = ([1, 1, 2, 3][rng.usize(..4)], rng.u8(..5), rng.i64(1..=3));
    let (mut w, mut costs, mut upper) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..n {
        let step = if rng.u8(..8) == 0 { 1 } else { stride };
        let column: Vec<i64> = (0..m).map(|_| rng.i64(least_entry..=delta) / step * step).collect();
        let size: i64 = column.iter().sum();
        let cost = match kind {
            0 => 0,
            1 => rng.i64(-100..=100),
            2 => -size - delta / 10 - 1,
            3 => -10 * size + rng.i64(0..=2),
            _ => -100 * size + rng.i64(-20..=20),
        };
        costs.push(cost + if step < stride && kind > 0 { 60 } else { 0 });
        upper.push(rng.i64(1..=width));
        w.push(column);
    }
    let x: Vec<i64> = upper.iter().map(|&upper| rng.i64(0..=upper)).collect();
    let at = |i: usize| w.iter().zip(&x).map(|(column, x)| column[i] * x).sum::<i64>();
    let target: Vec<i64> = (0..m).map(|i| at(i) + rng.i64(0..2)).collect();
    let (term, g) = random_term(rng, target);
    let optimum = least_value(&w, &costs, &upper, &g);
    let matrix = Matrix::from_column_major(m, n, w.concat().into()).unwrap();
    let bounds = Bounds::new(vec![0; n], upper).unwrap();
    let mut model = Model::from_parts(matrix, Costs::from_integers(costs), bounds).unwrap();
    model.add_term(term).unwrap();
    (model, optimum.map(rational))
}

type Function = Box<dyn Fn(&[i64]) -> Option<i64>>;

fn random_term(rng: &mut Rng, centre: Vec<i64>) -> (Term, Function) {
    let weight = [1, 30, 500][rng.usize(..3)];
    let target: Vec<Rational> = centre.iter().copied().map(rational).collect();
    let weights = vec![rational(weight); centre.len()];
    let below: Vec<i64> = centre.iter().map(|_| [0, 0, 2, 1 << 40][rng.usize(..4)]).collect();
    let rows = centre.iter().zip(&below).map(|(b, below)| Interval::between(b - below, *b));
    let (term, kind) = match rng.u8(..6) {
        0 => (Term::Squares { target, weights }, 0),
        1 => (Term::L1 { target, weights }, 1),
        2 => (Term::Linf { target, weights }, 2),
        _ => (Term::Range(rows.collect()), 3),
    };
    let value = move |b: &[i64]| {
        let short = centre.iter().zip(b).map(|(centre, b)| centre - b);
        match kind {
            0 => Some(short.map(|d| weight * d * d).sum()),
            1 => Some(short.map(|d| weight * d.abs()).sum()),
            2 => short.map(|d| weight * d.abs()).max(),
            _ => short.zip(&below).all(|(d, below)| (0..=*below).contains(&d)).then_some(0),
        }
    };
    (term, Box::new(value))
}

fn least_value(w: &[Vec<i64>], costs: &[i64], upper: &[i64], g: &Function) -> Option<i64> {
    const FAR: i64 = i64::MAX / 2;
    let end = |i: usize, side: fn(i64, i64) -> i64| -> i64 {
        w.iter().zip(upper).map(|(column, upper)| side(column[i] * upper, 0)).sum()
    };
    let lows: Vec<i64> = (0..w[0].len()).map(|i| end(i, i64::min)).collect();
    let spans: Vec<i64> = (0..lows.len()).map(|i| end(i, i64::max) - lows[i] + 1).collect();
    let pack = |b: &[i64]| b.iter().zip(&spans).rev().fold(0, |index, (b, span)| index * span + b);
    let mut least = vec![FAR; spans.iter().product::<i64>() as usize];
    least[-pack(&lows) as usize] = 0;
    for ((column, cost), &upper) in w.iter().zip(costs).zip(upper) {
        let shift = pack(column) as isize;
        for _ in 0..upper {
            for (index, before) in least.clone().into_iter().enumerate().filter(|(_, v)| *v < FAR) {
                let after = &mut least[index.wrapping_add_signed(shift)];
                *after = (*after).min(before + cost);
            }
        }
    }
    let mut b = lows.clone();
    let total = |(index, cost): (usize, i64)| {
        let mut rest = index as i64;
        for ((b, low), span) in b.iter_mut().zip(&lows).zip(&spans) {
            (*b, rest) = (low + rest % span, rest / span);
        }
        Some(cost + g(&b)?)
    };
    least.into_iter().enumerate().filter(|(_, cost)| *cost < FAR).filter_map(total).min()
}

#[test]
fn no_deduction_excludes_the_optimum() {
    for seed in 0..300 {
        let (model, optimum) = random_case(seed);
        assert_solves_to(&model, &options(&[]), optimum, seed);
    }
}

#[test]
fn no_switch_changes_an_answer() {
    for seed in 1000..1006 {
        let (model, optimum) = random_case(seed);
        for switch in SWITCHES {
            assert_solves_to(&model, &options(&[("off", switch)]), optimum.clone(), seed);
        }
    }
}

/// Near a corner of the box few columns fit, which presolve sees at once or after a first point.
#[test]
fn targets_near_a_corner_keep_their_optimum_through_fixing_and_restarts() {
    let restarts = std::sync::atomic::AtomicUsize::new(0);
    for seed in 0..10 {
        let rng = &mut Rng::with_seed(seed);
        let (m, n, sign) = (3, 300, [1, -1][seed as usize % 2]);
        let entry = |rng: &mut Rng| if rng.bool() { 0 } else { rng.i64(1..=300) };
        let w: Vec<Vec<i64>> = (0..n).map(|_| (0..m).map(|_| entry(rng)).collect()).collect();
        let (least, most) = (rng.i64(2..=12), [30, 5000][rng.usize(..2)]);
        // With costs that add up the rows, a best point has only small columns.
        let fits = |b: &[i64; 3]| b.iter().sum::<i64>() < 100 && b.iter().all(|&b| b <= most);
        let mut sums = std::collections::BTreeSet::from([[0; 3]]);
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
            restarts
                .fetch_add(line.contains("restart").into(), std::sync::atomic::Ordering::Relaxed);
        };
        lowdim::solve_with(&model, &options(&[]), lowdim::Hooks::default().with_log(&log));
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
