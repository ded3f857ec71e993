//! Numbers at the edges of 32, 64 and 128 bits. Here an overflow panics. `tests/dependent` runs the
//! same tests in a build where it would wrap.

use fastrand::Rng;
use lowdim::number::rational;
use lowdim::{BigInt, Costs, Integers, Interval, Matrix, Model, Options, Term};

use crate::common::{assert_solves_to, brute_force, random_image, random_model, random_range};
use crate::random;

/// A number of either sign, at or somewhat below 2^bits.
fn near_power(rng: &mut Rng, bits: u32) -> BigInt {
    let power = BigInt::from(1) << bits;
    let size = if rng.bool() { power - rng.u8(..4) } else { (power * rng.u32(..)) >> 32 };
    if rng.u8(..3) == 0 { -size } else { size }
}

fn list_near_power(rng: &mut Rng, len: usize, most_bits: u32) -> Integers {
    let edges = [3, 3, 15, 30, 31, 32, 52, 53, 59, 60, 61, 62, 63, 64, 124, 126, 127];
    let bits = edges[rng.usize(..edges.partition_point(|&bits| bits <= most_bits))];
    let bits_of = |rng: &mut Rng| if rng.u8(..5) == 0 { 2 } else { bits };
    (0..len)
        .map(|_| (bits_of(rng), rng.fork()))
        .map(|(bits, mut rng)| near_power(&mut rng, bits))
        .collect()
}

#[test]
fn tiny_models_agree_with_brute_force() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let (m, n) = (rng.usize(1..=3), rng.usize(2..=6));
        let mut model = random_model(rng, m, n, 1, 1);
        let entries = list_near_power(rng, m * n, 64);
        model.set_matrix(Matrix::from_column_major(m, n, entries).unwrap()).unwrap();
        model.set_costs(Costs::from_integers(list_near_power(rng, n, 127))).unwrap();
        let starts = list_near_power(rng, n, 62);
        let moved =
            starts.iter().map(|start| Interval::between(start.clone(), start + rng.u8(1..3)));
        model.set_bounds(moved.collect()).unwrap();
        let centre = random_image(rng, &model);
        let terms = match rng.u8(..3) {
            0 => random::convex_terms(rng, &centre),
            _ => vec![Term::Range(random_range(rng, &model))],
        };
        terms.into_iter().for_each(|term| model.add_term(term).unwrap());
        let optimum = brute_force(&model, |b| random::reference_value(model.terms(), b));
        assert_solves_to(&model, &Options::default(), optimum, seed);
    }
}

/// Larger models reach the tables. Moving the box and scaling the costs moves the optimum along.
#[test]
fn a_far_box_and_large_costs_keep_the_optimum() {
    for seed in 0..100 {
        let rng = &mut Rng::with_seed(seed);
        let (m, delta) = [(1, 1000), (2, 20), (3, 4)][rng.usize(..3)];
        let mut small = random_model(rng, m, 24, delta, 3);
        let rows = random_range(rng, &small);
        small.add_term(Term::Range(rows.clone())).unwrap();
        let optimum = lowdim::solve(&small, &Options::default()).unwrap().objective;

        let (shift, bits) = (list_near_power(rng, 24, 62), rng.u32(40..128));
        let factor = rational(near_power(rng, bits).magnitude() + 1_u8);
        let costs: Vec<_> = (0..24).map(|j| small.costs().get(j) * &factor).collect();
        let moved = |range: &Interval, by: &BigInt| range.map(|end| end + by);
        let bounds = small.bounds().iter().zip(shift.iter()).map(|(range, by)| moved(&range, &by));
        let (matrix, costs) = (small.matrix().clone(), Costs::from_rationals(&costs));
        let mut large = Model::from_parts(matrix, costs, bounds.collect()).unwrap();
        let rows = rows.iter().zip(large.matrix().times(&shift)).map(|(row, by)| moved(row, &by));
        large.add_term(Term::Range(rows.collect())).unwrap();
        large.set_sense(small.sense());
        let expected = optimum.map(|value| (value + small.costs().at(&shift)) * factor);
        assert_solves_to(&large, &Options::default(), expected, seed);
    }
}
