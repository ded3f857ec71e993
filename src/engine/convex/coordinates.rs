//! Integer coordinates on the part of b that the joint terms read.
//!
//! Those terms see b through a few independent forms A. The values `AWx` fill a lattice, and a
//! basis of it gives the coordinates. The basis is reduced in the norm of g's curvature, so that a
//! thin slanted valley is as easy to search as a round bowl.

use std::rc::Rc;

use num_integer::Integer;
use num_traits::{FromPrimitive, One, Zero};

use super::problem::{Joint, Problem};
use crate::control::{Control, Halt};
use crate::lattice::{Hermite, reduce};
use crate::linalg::inner;
use crate::model::Narrow;
use crate::number::linear::{Inverse, Span, dot};
use crate::number::{BigInt, Rational, to_double};

/// The lattice of the differences of points `Wx`.
pub(super) fn lattice_of(columns: Narrow<'_>, control: Control<'_>) -> Result<Hermite, Halt> {
    let mut lattice = Hermite::new(columns.rows);
    for j in (0..columns.count()).filter(|&j| columns.lower[j] < columns.upper[j]) {
        if lattice.is_everything() {
            break;
        }
        control.spend((columns.rows * columns.rows) as u64)?;
        lattice.insert(columns.column(j));
    }
    Ok(lattice)
}

/// The forms through which some terms read b.
pub(super) struct Forms {
    /// Rows that are forms by themselves.
    pub rows: Vec<usize>,
    /// The other forms.
    pub slanted: Vec<Vec<BigInt>>,
}

impl Forms {
    /// Those of the joint terms, and with `with_curves` those of the curves too.
    pub fn of(problem: &Problem<'_>, with_curves: bool) -> Self {
        let count = problem.columns.rows;
        let mut is_read: Vec<bool> =
            problem.curves.iter().map(|curve| with_curves && !curve.is_zero()).collect();
        let mut slanted = Vec::new();
        for joint in &problem.joints {
            match joint {
                Joint::Quadratic { squares, .. } => {
                    let touched =
                        |k: &usize| squares.iter().any(|square| !square.form[*k].is_zero());
                    if (0..count).filter(touched).count() == squares.len() {
                        (0..count).filter(touched).for_each(|k| is_read[k] = true);
                    } else {
                        slanted.extend(squares.iter().map(|square| primitive(&square.form)));
                    }
                }
                Joint::Largest { curves, .. } => {
                    is_read
                        .iter_mut()
                        .zip(curves)
                        .for_each(|(flag, curve)| *flag |= !curve.is_zero());
                }
                Joint::Opaque(_) => is_read.fill(true),
            }
        }
        let rows: Vec<usize> = (0..count).filter(|&k| is_read[k]).collect();
        if !slanted.is_empty() {
            let mut span = Span::default();
            rows.iter().for_each(|&k| _ = span.insert(&unit(count, k)));
            slanted.retain(|form| span.insert(form));
        }
        Self { rows, slanted }
    }

    /// Their values at `b`.
    pub fn at(&self, b: &[BigInt]) -> Vec<BigInt> {
        self.rows
            .iter()
            .map(|&k| b[k].clone())
            .chain(self.slanted.iter().map(|form| dot(form, b)))
            .collect()
    }
}

fn primitive(form: &[BigInt]) -> Vec<BigInt> {
    let content = form.iter().fold(BigInt::zero(), |common, entry| common.gcd(entry));
    form.iter().map(|entry| entry / &content).collect()
}

fn unit(len: usize, index: usize) -> Vec<BigInt> {
    (0..len).map(|k| u8::from(k == index).into()).collect()
}

/// `start + Σ weights[i] · vectors[i]`.
pub(super) fn combination<T>(
    start: &[BigInt],
    weights: &[T],
    vectors: &[Vec<BigInt>],
) -> Vec<BigInt>
where
    for<'a> &'a BigInt: std::ops::Mul<&'a T, Output = BigInt>,
{
    let entry = |(k, start): (usize, &BigInt)| {
        vectors
            .iter()
            .zip(weights)
            .fold(start.clone(), |sum, (vector, weight)| sum + &vector[k] * weight)
    };
    start.iter().enumerate().map(entry).collect()
}

pub(super) struct Coordinates {
    /// The lattice vector that adds 1 to each coordinate. Later ones climb more steeply.
    pub steps: Vec<Vec<BigInt>>,
    /// The form that reads each coordinate off a lattice vector, rounded once.
    pub readers: Vec<Rc<[f64]>>,
}

impl Coordinates {
    /// `curvature` is as [`Outer::curvature`](super::outer::Outer::curvature) gives it.
    pub fn new(
        forms: &Forms,
        lattice: &Hermite,
        curvature: &[Vec<f64>],
        control: Control<'_>,
    ) -> Result<Self, Halt> {
        let (basis, count) = (lattice.basis(), forms.rows.len() + forms.slanted.len());
        let Some(rows) = basis.first().map(Vec::len) else {
            return Ok(Self { steps: Vec::new(), readers: Vec::new() });
        };
        // With the forms' values in front, the first vectors of the Hermite form are a basis of
        // their lattice, and carry a b along.
        let mut stacked = Hermite::new(count + rows);
        basis
            .iter()
            .for_each(|vector| _ = stacked.insert(&[forms.at(vector), vector.clone()].concat()));
        let stacked = stacked.basis();
        let pivots: Vec<usize> = stacked
            .iter()
            .map_while(|v| v[..count].iter().position(|entry| !entry.is_zero()))
            .collect();
        let steps = stacked[..pivots.len()].iter().map(|vector| vector[count..].to_vec()).collect();
        let steps = reduced(steps, curvature, control)?;

        let pivot_values = |b: &Vec<BigInt>| {
            let values = forms.at(b);
            pivots.iter().map(|&i| values[i].clone()).collect::<Vec<_>>()
        };
        let square: Vec<Vec<BigInt>> = steps.iter().map(pivot_values).collect();
        let inverse = Inverse::paced(&square, |work| control.spend(work))?
            .unwrap_or(Inverse { rows: Vec::new(), denominator: BigInt::one() });
        let by_row: Vec<Vec<BigInt>> =
            (0..rows).map(|k| inverse.times(&pivot_values(&unit(rows, k)))).collect();
        let reader = |i: usize| {
            by_row
                .iter()
                .map(|weights| {
                    to_double(&Rational::new_raw(weights[i].clone(), inverse.denominator.clone()))
                })
                .collect()
        };
        Ok(Self { readers: (0..inverse.rows.len()).map(reader).collect(), steps })
    }
}

/// Another basis of the same lattice, short in the norm `‖curvature · v‖`.
fn reduced(
    steps: Vec<Vec<BigInt>>,
    curvature: &[Vec<f64>],
    control: Control<'_>,
) -> Result<Vec<Vec<BigInt>>, Halt> {
    let image = |step: &Vec<BigInt>| {
        let step: Vec<f64> = step.iter().map(to_double).collect();
        curvature.iter().map(|form| inner(form, &step)).collect()
    };
    let images: Vec<Vec<f64>> = steps.iter().map(image).collect();
    let largest = images.iter().flatten().fold(0.0, |most: f64, entry| most.max(entry.abs()));
    if steps.len() < 2 || !largest.is_normal() {
        return Ok(steps);
    }
    // The unit vectors keep the basis independent, and count for little beside the images.
    let scaled = |entry: &f64| BigInt::from_f64(entry / largest * 1e10).unwrap_or_default();
    let vectors = images
        .iter()
        .enumerate()
        .map(|(i, image)| image.iter().map(scaled).chain(unit(steps.len(), i)).collect());
    let transform = reduce(&vectors.collect::<Vec<_>>(), control)?.transform;
    let zero = vec![BigInt::zero(); steps[0].len()];
    Ok(transform.iter().map(|weights| combination::<BigInt>(&zero, weights, &steps)).collect())
}
