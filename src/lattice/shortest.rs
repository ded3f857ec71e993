//! A shortest lattice vector, by the enumeration of Kannan, Fincke and Pohst.
//!
//! The weights of the basis vectors are chosen from the last to the first. Each adds one square to
//! the length, so a partial choice that is already too long has no short completion.
//!
//! The squares are summed in doubles, as lower bounds. Each coefficient is an exact quotient
//! rounded to `QUOTIENT_ERROR`, and at most ½ in size, so a centre errs by less than
//! `(QUOTIENT_ERROR + n ε) Σ |weight|`. That much is taken off each distance from a centre, and the
//! radius is widened for the relative errors. Vectors that pass are compared in integers.

use super::hkz::GramSchmidt;
use super::int::{Int, power_of_two};
use crate::control::{Control, Halt};

/// A generous bound on the relative error of a quotient of two integers in doubles.
const QUOTIENT_ERROR: f64 = 1e-14;
/// Covers the relative errors of the heights, the radius and a sum of up to 10⁶ squares.
const WIDENING: f64 = 1.0 + 1e-9;
/// A height this many bits above the first vector's is taken to be no more, which is safe.
const MOST_BITS: i64 = 900;

/// The weights of a shortest combination of the vectors from `start` on, with those before it
/// projected out, if it is shorter than vector `start`. The vectors must be size-reduced.
pub(super) fn shorter_than_first(
    data: &GramSchmidt,
    start: usize,
    control: Control<'_>,
) -> Result<Option<Vec<Int>>, Halt> {
    let (volumes, rows) = (&data.volumes[start..], &data.along[start..]);
    let height =
        |k: usize| quotient(&(&volumes[k + 1] * &volumes[0]), &(&volumes[k] * &volumes[1]));
    let column = |k: usize| {
        rows[k + 1..].iter().map(|row| quotient(&row[start + k], &volumes[k + 1])).collect()
    };
    let mut enumeration = Enumeration {
        data,
        start,
        heights: (0..rows.len()).map(height).collect(),
        columns: (0..rows.len()).map(column).collect(),
        weights: vec![0.0; rows.len()],
        least: volumes[1].clone(),
        radius: WIDENING,
        best: None,
        control,
    };
    enumeration.choose(rows.len() - 1, 0.0, 0.0)?;
    Ok(enumeration.best)
}

fn quotient(top: &Int, bottom: &Int) -> f64 {
    let scale = power_of_two((top.bits() - bottom.bits()).min(MOST_BITS));
    top.to_double(top.bits()) / bottom.to_double(bottom.bits()) * scale
}

/// Squared lengths in doubles are in units of the first vector's.
struct Enumeration<'a> {
    data: &'a GramSchmidt,
    start: usize,
    heights: Vec<f64>,
    /// For each vector, the Gram–Schmidt coefficients of the later ones along it.
    columns: Vec<Vec<f64>>,
    weights: Vec<f64>,
    /// The projected norm of the best vector so far.
    least: Int,
    radius: f64,
    best: Option<Vec<Int>>,
    control: Control<'a>,
}

impl Enumeration<'_> {
    /// Tries each weight for vector `k`. The later weights give at least `norm`, and their sizes
    /// add up to `size`.
    fn choose(&mut self, k: usize, norm: f64, size: f64) -> Result<(), Halt> {
        self.control.spend(4 + self.columns[k].len() as u64 / 4)?;
        let centre = -crate::linalg::inner(&self.columns[k], &self.weights[k + 1..]);
        let error = (QUOTIENT_ERROR + self.weights.len() as f64 * f64::EPSILON) * size;
        // A vector and its negative are as short, so the last weight that is not 0 is positive.
        let mut next =
            [if size == 0.0 { f64::NEG_INFINITY } else { centre.ceil() - 1.0 }, centre.ceil()];
        loop {
            let side = usize::from(next[1] - centre <= centre - next[0]);
            let weight = next[side];
            let distance = ((weight - centre).abs() - error).max(0.0);
            let norm = norm + distance * distance * self.heights[k];
            if norm > self.radius {
                return Ok(());
            }
            self.weights[k] = weight;
            if k > 0 {
                self.choose(k - 1, norm, size + weight.abs())?;
            } else if size > 0.0 {
                self.compare();
            }
            next[side] += [-1.0, 1.0][side];
        }
    }

    fn compare(&mut self) {
        let weights: Vec<Int> = self.weights.iter().map(|&z| Int::from_double(z, 0)).collect();
        let norm = self.data.projected_norm(self.start, &weights);
        if norm < self.least {
            self.radius = WIDENING * quotient(&norm, &self.data.volumes[self.start + 1]);
            (self.least, self.best) = (norm, Some(weights));
        }
    }
}
