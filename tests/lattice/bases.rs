//! Hermite form, LLL and HKZ against their definitions.

use std::collections::HashSet;

use fastrand::Rng;
use lowdim::lattice::{Hermite, reduce, reduce_hkz};
use lowdim::number::linear::{Inverse, Span};
use lowdim::number::rational;
use lowdim::{BigInt, Rational};
use num_traits::{One, Signed, Zero};

use crate::{bigs, with_control};

fn random_big(rng: &mut Rng, bits: u32) -> BigInt {
    let words = (0..bits.div_ceil(32))
        .fold(BigInt::from(rng.i8(-1..=0)), |sum, _| (sum << 32) + rng.u32(..));
    words >> (bits.next_multiple_of(32) - bits)
}

fn random_vectors(rng: &mut Rng, count: usize, len: usize, bits: u32) -> Vec<Vec<BigInt>> {
    (0..count).map(|_| (0..len).map(|_| random_big(rng, bits)).collect()).collect()
}

fn combine(vectors: &[Vec<BigInt>], weights: &[BigInt], len: usize) -> Vec<BigInt> {
    (0..len).map(|i| vectors.iter().zip(weights).map(|(v, w)| &v[i] * w).sum()).collect()
}

fn hermite_of(vectors: &[Vec<BigInt>], len: usize) -> Hermite {
    let mut hermite = Hermite::new(len);
    vectors.iter().for_each(|vector| _ = hermite.insert(vector));
    hermite
}

#[test]
fn membership_matches_a_flood_fill() {
    for seed in 0..150 {
        let mut rng = Rng::with_seed(seed);
        let step = rng.i64(1..=2);
        let columns: Vec<[i64; 2]> =
            (0..rng.usize(0..4)).map(|_| [step * rng.i64(-3..=3), rng.i64(-4..=4)]).collect();
        let (mut reached, mut open) = (HashSet::from([[0, 0]]), vec![[0_i64, 0]]);
        while let Some([a, b]) = open.pop() {
            let moves = columns.iter().flat_map(|[x, y]| [[a + x, b + y], [a - x, b - y]]);
            open.extend(moves.filter(|p| p[0].abs().max(p[1].abs()) < 25 && reached.insert(*p)));
        }
        let mut hermite = Hermite::new(2);
        for column in &columns {
            let was_inside = hermite.contains(column);
            assert_eq!(hermite.insert(column), !was_inside, "seed {seed}");
        }
        for point in (-6..=6).flat_map(|a| (-6..=6).map(move |b| [a, b])) {
            assert_eq!(hermite.contains(&point), reached.contains(&point), "seed {seed}");
        }
        assert_eq!(hermite.is_everything(), reached.contains(&[0, 1]) && reached.contains(&[1, 0]));
    }
}

#[test]
fn the_form_and_its_residues_depend_only_on_the_lattice() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let (len, count, bits) =
            (rng.usize(1..6), rng.usize(1..7), [2, 8, 63, 100][rng.usize(..4)]);
        let mut vectors = random_vectors(&mut rng, count, len, bits);
        let hermite = hermite_of(&vectors, len);
        let mut span = Span::default();
        vectors.iter().for_each(|vector| _ = span.insert(vector));
        assert_eq!(hermite.rank(), span.rank(), "seed {seed}");
        if let Some(inverse) = (count == len).then(|| Inverse::of(&vectors)).flatten() {
            let index: BigInt = hermite.basis().iter().enumerate().map(|(k, v)| &v[k]).product();
            assert_eq!(index, inverse.denominator, "seed {seed}");
        }
        let point = random_vectors(&mut rng, 1, len, bits).remove(0);
        let member = combine(&vectors, &bigs((0..count).map(|_| rng.i64(-9..=9))), len);
        let moved: Vec<_> = point.iter().zip(&member).map(|(a, b)| a + b).collect();
        assert_eq!(hermite.residue(&moved), hermite.residue(&point), "seed {seed}");
        vectors.push(member);
        rng.shuffle(&mut vectors);
        assert_eq!(hermite_of(&vectors, len).basis(), hermite.basis(), "seed {seed}");
    }
}

/// Checks size reduction and Lovász's condition in exact fractions.
fn assert_reduced(vectors: &[Vec<BigInt>], seed: u64) {
    let inner =
        |a: &[Rational], b: &[Rational]| a.iter().zip(b).map(|(x, y)| x * y).sum::<Rational>();
    let mut orthogonal: Vec<(Vec<Rational>, Rational)> = Vec::new();
    for vector in vectors {
        let mut rest: Vec<_> = vector.iter().cloned().map(rational).collect();
        let length = inner(&rest, &rest);
        let mut last_share = Rational::zero();
        for (other, square) in &orthogonal {
            let mu = inner(&rest, other) / square;
            rest.iter_mut().zip(other).for_each(|(entry, other)| *entry -= &mu * other);
            last_share = &mu * &mu * square;
            let is_negligible = &last_share * rational(10_u64.pow(18)) < length;
            assert!(mu.abs() * rational(100) <= rational(51) || is_negligible, "seed {seed}");
        }
        let square = inner(&rest, &rest);
        if let Some((_, previous)) = orthogonal.last() {
            assert!(
                (&square + last_share) * rational(100) >= previous * rational(98),
                "seed {seed}"
            );
        }
        orthogonal.push((rest, square));
    }
}

#[test]
fn reduction_is_unimodular_and_meets_lovasz_condition() {
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let (rank, bits) = (rng.usize(1..7), [4, 30, 70, 1200][seed as usize % 4]);
        let rank = if bits > 100 { rank.min(3) } else { rank };
        let mut vectors = random_vectors(&mut rng, rank, 1, bits);
        for (k, vector) in vectors.iter_mut().enumerate() {
            vector.extend(bigs((0..rank).map(|j| i64::from(j == k))));
        }
        let reduced = with_control(|control| reduce(&vectors, control)).unwrap();
        assert!(Inverse::of(&reduced.transform).unwrap().denominator.is_one(), "seed {seed}");
        for (vector, weights) in reduced.vectors.iter().zip(&reduced.transform) {
            assert_eq!(*vector, combine(&vectors, weights, rank + 1), "seed {seed}");
        }
        assert_reduced(&reduced.vectors, seed);
    }
}

/// Gram–Schmidt in fractions: each vector's coefficients along those before it, and its squared
/// height.
fn gram_schmidt(vectors: &[Vec<BigInt>]) -> Vec<(Vec<Rational>, Rational)> {
    let mut rows: Vec<(Vec<Rational>, Rational)> = Vec::new();
    for vector in vectors {
        let product = |other: &[BigInt]| {
            rational(vector.iter().zip(other).map(|(a, b)| a * b).sum::<BigInt>())
        };
        let shared = |own: &[Rational], other: &[Rational]| -> Rational {
            own.iter().zip(other).zip(&rows).map(|((a, b), row)| a * b * &row.1).sum()
        };
        let mut own = Vec::new();
        for (other, (along, height)) in vectors.iter().zip(&rows) {
            own.push((product(other) - shared(&own, along)) / height);
        }
        let height = product(vector) - shared(&own, &own);
        rows.push((own, height));
    }
    rows
}

/// Whether some weights for the vectors from `start` up to those `chosen`, which are the last,
/// leave a projection that is not zero and shorter than `room`. It tries all that could.
fn has_shorter(
    rows: &[(Vec<Rational>, Rational)],
    start: usize,
    chosen: &mut Vec<BigInt>,
    room: &Rational,
) -> bool {
    let Some(k) = (rows.len() - chosen.len()).checked_sub(1).filter(|&k| k >= start) else {
        return chosen.iter().any(|weight| !weight.is_zero());
    };
    let offset: Rational =
        rows.iter().rev().zip(&*chosen).map(|(row, weight)| &row.0[k] * weight).sum();
    let reach: BigInt = (room / &rows[k].1).to_integer().sqrt() + 2;
    let mut weight = -offset.to_integer() - &reach;
    while weight <= -offset.to_integer() + &reach {
        let left = room - (&offset + &weight).pow(2) * &rows[k].1;
        chosen.push(weight);
        let is_found = left.is_positive() && has_shorter(rows, start, chosen, &left);
        weight = chosen.pop().unwrap() + 1;
        if is_found {
            return true;
        }
    }
    false
}

fn is_hkz(vectors: &[Vec<BigInt>]) -> bool {
    let rows = gram_schmidt(vectors);
    rows.iter().flat_map(|row| &row.0).all(|mu| mu.abs() * rational(2) <= rational(1))
        && (0..rows.len()).all(|k| !has_shorter(&rows, k, &mut Vec::new(), &rows[k].1))
}

#[test]
fn no_projection_of_an_hkz_basis_has_a_shorter_vector() {
    let mut beyond_lll = 0;
    for seed in 0..80 {
        let mut rng = Rng::with_seed(seed);
        let bits = [2, 4, 8, 200][seed as usize % 4];
        let rank = rng.usize(1..if bits > 100 { 4 } else { 10 });
        let vectors = random_vectors(&mut rng, rank, rank, bits);
        if Inverse::of(&vectors).is_none() {
            continue;
        }
        let reduced = with_control(|control| reduce_hkz(&vectors, control)).unwrap();
        assert!(Inverse::of(&reduced.transform).unwrap().denominator.is_one(), "seed {seed}");
        for (vector, weights) in reduced.vectors.iter().zip(&reduced.transform) {
            assert_eq!(*vector, combine(&vectors, weights, rank), "seed {seed}");
        }
        assert!(is_hkz(&reduced.vectors), "seed {seed}");
        let by_lll = with_control(|control| reduce(&vectors, control)).unwrap();
        beyond_lll += u32::from(!is_hkz(&by_lll.vectors));
    }
    assert!(beyond_lll >= 5, "{beyond_lll}");
}

#[test]
fn no_point_of_a_box_is_shorter_than_the_first_hkz_vector() {
    for seed in 0..100 {
        let mut rng = Rng::with_seed(seed);
        let (modulus, factors) = (rng.i64(2..3000), [(); 3].map(|()| rng.i64(0..3000)));
        // The lattice is the points whose last entry is `factors`·(the others), modulo `modulus`.
        let mut vectors: Vec<_> =
            (0..3).map(|k| bigs((0..3).map(|j| i64::from(j == k)).chain([factors[k]]))).collect();
        vectors.push(bigs([0, 0, 0, modulus]));
        let norm = |index: i64| {
            let x = [index % 21 - 10, index / 21 % 21 - 10, index / 441 - 10];
            let rest = x.iter().zip(factors).map(|(x, a)| x * a).sum::<i64>().rem_euclid(modulus);
            let last = if x == [0; 3] { modulus } else { rest.min(modulus - rest) };
            x.iter().map(|x| x * x).sum::<i64>() + last * last
        };
        let first = &with_control(|control| reduce_hkz(&vectors, control)).unwrap().vectors[0];
        let least = (0..21 * 441).map(norm).min().unwrap();
        assert_eq!(first.iter().map(|x| x * x).sum::<BigInt>(), least.into(), "seed {seed}");
    }
}
