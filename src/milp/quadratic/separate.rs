//! A change of basis that makes a convex form a plain sum of squares, where there is one.
//!
//! The shortest basis of rows with positive entries is made of their differences, in which the
//! modeller's sum of squares has cross terms. Engines are quicker without those. The lattice of b
//! then has an orthogonal basis in the form's own metric, and reduction in that metric finds it.

use std::collections::BTreeMap;

use num_traits::{Signed, Zero};

use super::Sparse;
use super::basis::{invert, singular};
use crate::control::{Control, Halt};
use crate::lattice;
use crate::model::term::factor::Square;
use crate::number::linear::dot;
use crate::number::{BigInt, Rational, ratio};

/// The new rows may have entries this many times as large. The engines' tables grow with the
/// entries, and a difference of rows is seldom less than a quarter of their size.
const MOST_GROWTH: u8 = 8;

/// Rows and weights such that `Σ weight · (row·x)²` is the sum of the independent `squares` of
/// the values of `rows`.
pub(super) fn separate(
    rows: &[Sparse],
    squares: &[Square],
    control: Control<'_>,
) -> Result<Option<Vec<(Sparse, Rational)>>, Halt> {
    // The Cholesky factor in fixed point, which only steers.
    let places = 64 + squares.iter().map(|square| square.divisor.bits()).max().unwrap_or(0);
    let roots: Vec<BigInt> =
        squares.iter().map(|square| (&square.divisor << 64_u8).sqrt()).collect();
    let vector = |k: usize| {
        squares
            .iter()
            .zip(&roots)
            .map(|(square, root)| (&square.form[k] << places) / root)
            .collect()
    };
    let vectors: Vec<Vec<BigInt>> = (0..rows.len()).map(vector).collect();
    let transform = lattice::reduce(&vectors, control)?.transform;
    let product = |left: &[BigInt], right: &[BigInt]| -> Result<Rational, Halt> {
        control.spend(1024 * squares.len() as u64)?;
        let term = |square: &Square| {
            ratio(dot(&square.form, left) * dot(&square.form, right), square.divisor.clone())
        };
        Ok(squares.iter().map(term).sum())
    };
    let mut weights = Vec::new();
    for (k, own) in transform.iter().enumerate() {
        for other in &transform[..k] {
            if !product(own, other)?.is_zero() {
                return Ok(None);
            }
        }
        weights.push(product(own, own)?);
    }
    let mut separate: Vec<Sparse> = Vec::new();
    for factors in invert(&transform, control)?.ok_or_else(singular)?.rows {
        let mut sum = BTreeMap::<usize, BigInt>::new();
        for (row, factor) in rows.iter().zip(factors) {
            control.spend(32 * row.len() as u64)?;
            row.iter().for_each(|(j, entry)| *sum.entry(*j).or_default() += entry * &factor);
        }
        separate.push(sum.into_iter().filter(|(_, entry)| !entry.is_zero()).collect());
    }
    let largest = |rows: &[Sparse]| {
        rows.iter().flatten().map(|(_, entry)| entry.abs()).max().unwrap_or_default()
    };
    Ok((largest(&separate) <= largest(rows) * MOST_GROWTH)
        .then(|| separate.into_iter().zip(weights).collect()))
}
