//! One connected part of the matrix Q, as a diagonal plus a form in a few short rows.
//!
//! The diagonal of Q may hide a low rank: a ridge term adds to it, and a QUBO file moves it into
//! the costs. Any minor that avoids the diagonal is one of the low-rank part, and the entry that
//! keeps its rank is a Schur complement. That only proposes a split. Whatever diagonal is taken
//! off becomes a cost of its variable, and the rest is factored exactly, so every split is sound.

use num_traits::{One, Signed, Zero};

use super::basis::{Basis, invert, singular};
use super::separate::separate;
use super::{MOST_RANK, Sparse, entry, rank};
use crate::control::{Control, Halt};
use crate::model::term::factor::into_squares;
use crate::number::linear::dot;
use crate::number::{BigInt, Rational, cleared, common_denominator, ratio, rational};

/// Halvings in the search for the least shift that makes a matrix convex. A smaller shift gives
/// tighter bounds, and each halving costs one exact elimination.
const HALVINGS: usize = 8;

/// `xᵀQx = Σ core · (forms[k]·x)(forms[l]·x) + Σ diagonal[j]·x[j]²`.
pub(super) struct Factored {
    pub forms: Vec<Sparse>,
    /// `(k, l, coefficient)`, with both orders of each pair.
    pub core: Vec<(usize, usize, Rational)>,
    /// Empty where it is zero.
    pub diagonal: Vec<Rational>,
    pub is_convex: bool,
}

/// Splits the symmetric `q`. `steps` counts those of each variable that may get a diagonal part.
/// `None` where the rank is too high.
pub(super) fn split(
    q: &[Sparse],
    steps: &[Option<usize>],
    control: Control<'_>,
) -> Result<Option<Factored>, Halt> {
    if let [row] = q {
        let weight = entry(row, 0);
        return Ok(Some(match steps[0] {
            Some(_) => Factored::of_diagonal(vec![rational(weight)]),
            None => Factored { is_convex: weight.is_positive(), ..Factored::as_it_is(q) },
        }));
    }
    let plain = factor(q, control)?;
    let rank = plain.as_ref().map_or(MOST_RANK + 1, |plain| plain.forms.len());
    let is_plain_convex = plain.as_ref().is_some_and(|plain| plain.is_convex);
    if let Some(diagonal) = hidden_diagonal(q, steps, rank - usize::from(is_plain_convex), control)?
        && let Some(rest) = without(q, diagonal, control)?
        && rest.is_convex
    {
        // A concave cost needs a row for each step past the first.
        let mut costs = rest.diagonal.iter().zip(steps);
        let needs_rows = costs.any(|(weight, steps)| weight.is_negative() && *steps > Some(1));
        if !is_plain_convex || rest.forms.len() < rank && !needs_rows {
            return Ok(Some(rest));
        }
    }
    if !is_plain_convex && q.len() <= MOST_RANK && steps.iter().all(Option::is_some) {
        return without(q, vec![rational(-convex_shift(q, control)?); q.len()], control);
    }
    Ok(plain)
}

impl Factored {
    fn of_diagonal(diagonal: Vec<Rational>) -> Self {
        Self { forms: Vec::new(), core: Vec::new(), diagonal, is_convex: true }
    }

    /// With each variable as a form of its own.
    pub fn as_it_is(q: &[Sparse]) -> Self {
        let entries = q.iter().enumerate().flat_map(|(k, row)| {
            row.iter().map(move |(l, entry)| (k, *l, rational(entry.clone())))
        });
        let forms = (0..q.len()).map(|j| vec![(j, BigInt::one())]).collect();
        Self { forms, core: entries.collect(), diagonal: Vec::new(), is_convex: false }
    }
}

/// With `q = C·B`, symmetry gives `q = Bᵀ·M·B`, where M solves that equation at B's pivots.
fn factor(q: &[Sparse], control: Control<'_>) -> Result<Option<Factored>, Halt> {
    let Some(basis) = Basis::of(q, q.len(), false, MOST_RANK, control)? else { return Ok(None) };
    let Basis { rows: forms, pivots, inverse, coordinates } = basis;
    control.spend(64 * forms.len().pow(3) as u64)?;
    let column = |l: usize| {
        let at_pivots: Vec<BigInt> = pivots.iter().map(|&i| coordinates[i][l].clone()).collect();
        let weights = inverse.times(&at_pivots).into_iter();
        weights.map(|weight| ratio(weight, inverse.denominator.clone())).collect()
    };
    let matrix: Vec<Vec<Rational>> = (0..forms.len()).map(column).collect();
    let squares = into_squares(&matrix).ok();
    if let Some(squares) = squares.as_ref().filter(|squares| squares.len() > 1)
        && let Some(separate) = separate(&forms, squares, control)?
    {
        let (forms, weights): (_, Vec<_>) = separate.into_iter().unzip();
        let core = weights.into_iter().enumerate().map(|(k, weight)| (k, k, weight)).collect();
        return Ok(Some(Factored { forms, core, diagonal: Vec::new(), is_convex: true }));
    }
    let core = matrix
        .into_iter()
        .enumerate()
        .flat_map(|(k, row)| row.into_iter().enumerate().map(move |(l, entry)| (k, l, entry)));
    let core = core.filter(|(_, _, entry)| !entry.is_zero()).collect();
    Ok(Some(Factored { forms, core, diagonal: Vec::new(), is_convex: squares.is_some() }))
}

/// Factors what is left of `q` without `diagonal`.
fn without(
    q: &[Sparse],
    diagonal: Vec<Rational>,
    control: Control<'_>,
) -> Result<Option<Factored>, Halt> {
    let scale = common_denominator(diagonal.iter());
    let entry_bytes = size_of::<(usize, BigInt)>() + scale.bits() as usize / 8;
    let _room = control.reserve(entry_bytes * q.iter().map(|row| row.len() + 1).sum::<usize>())?;
    let mut rest = Vec::with_capacity(q.len());
    for (i, row) in q.iter().enumerate() {
        control.spend(8 * row.len() as u64)?;
        let own = entry(row, i) * &scale - cleared(&diagonal[i], &scale);
        let scaled = |(j, entry): &(usize, BigInt)| (*j, entry * &scale);
        let (before, after) =
            (row.iter().filter(|(j, _)| *j < i), row.iter().filter(|(j, _)| *j > i));
        let own = (!own.is_zero()).then_some((i, own));
        rest.push(before.map(scaled).chain(own).chain(after.map(scaled)).collect());
    }
    Ok(factor(&rest, control)?.map(|mut factored| {
        factored.core.iter_mut().for_each(|(_, _, entry)| *entry /= &scale);
        Factored { diagonal, ..factored }
    }))
}

/// The diagonal that would leave `q` with the rank of its other entries, if that is at most `most`.
fn hidden_diagonal(
    q: &[Sparse],
    steps: &[Option<usize>],
    most: usize,
    control: Control<'_>,
) -> Result<Option<Vec<Rational>>, Halt> {
    // A minor that takes up all but one index says nothing about the matrix.
    let most = most.min(MOST_RANK).min(q.len() / 2 - 1);
    if steps.iter().all(Option::is_none) {
        return Ok(None);
    }
    let pivots = rank::pivots_off_diagonal(q, None, most, control)?;
    if pivots.len() > most {
        return Ok(None);
    }
    let mut diagonal = vec![Rational::zero(); q.len()];
    let mut complete = |pivots: &[(usize, usize)], indices: &[usize]| -> Result<(), Halt> {
        let column = |j: usize| pivots.iter().map(|&(i, _)| entry(&q[i], j)).collect::<Vec<_>>();
        let minor: Vec<_> = pivots.iter().map(|&(_, j)| column(j)).collect();
        let inverse = invert(&minor, control)?.ok_or_else(singular)?;
        for &k in indices {
            control.spend(32 * (1 + pivots.len().pow(2)) as u64)?;
            let row: Vec<BigInt> = pivots.iter().map(|&(_, j)| entry(&q[k], j)).collect();
            let low = dot(&row, &inverse.times(&column(k)));
            diagonal[k] =
                ratio(entry(&q[k], k) * &inverse.denominator - low, inverse.denominator.clone());
        }
        Ok(())
    };
    let is_pivot = |k: &usize| pivots.iter().any(|(i, j)| i == k || j == k);
    let (inside, outside): (Vec<_>, Vec<_>) =
        (0..q.len()).filter(|&k| steps[k].is_some()).partition(is_pivot);
    complete(&pivots, &outside)?;
    for k in inside {
        complete(&rank::pivots_off_diagonal(q, Some(k), pivots.len() - 1, control)?, &[k])?;
    }
    Ok(Some(diagonal))
}

/// A multiple of the identity that makes `q` semidefinite, and is near the least that does.
fn convex_shift(q: &[Sparse], control: Control<'_>) -> Result<BigInt, Halt> {
    let size = |row: &Sparse| row.iter().map(|(_, entry)| entry.abs()).sum::<BigInt>();
    // Gershgorin's circles show that the upper end is enough.
    let (mut low, mut high) = (BigInt::zero(), q.iter().map(size).max().unwrap_or_default());
    for _ in 0..HALVINGS {
        control.spend(64 * q.len().pow(3) as u64)?;
        let middle: BigInt = (&low + &high) >> 1;
        let shifted = |i: usize, j: usize| rational(entry(&q[i], j) + &middle * u8::from(i == j));
        let matrix: Vec<Vec<_>> =
            (0..q.len()).map(|i| (0..q.len()).map(|j| shifted(i, j)).collect()).collect();
        *(if into_squares(&matrix).is_ok() { &mut high } else { &mut low }) = middle;
    }
    Ok(high)
}
