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
