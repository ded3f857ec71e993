//! Rows that the blocks make dependent, as the totals of all teams are.
//!
//! Under a curved g such rows would let the search round b to points that no x reaches. So they are
//! dropped, and g reads them as the affine functions of the others that they are.

use std::sync::Arc;

use num_traits::Zero;

use crate::control::{Control, Halt};
use crate::model::{ConvexSum, Term};
use crate::number::linear::{Inverse, Span};
use crate::number::{BigInt, Rational, ratio};
use crate::oracle::{ConvexFunction, Evaluation, Halfspace};

/// Independent rows, and g as a function of those. `None` where all rows are independent.
///
/// b is `origin + steps·offset`, and each offset is a combination of `images`.
pub(super) fn independent_rows(
    g: &[Term],
    (origin, steps): (&[BigInt], &[i64]),
    images: &[i64],
) -> Option<(Vec<usize>, Vec<Term>)> {
    // The rows of the Gram matrix have the same dependencies as those of the images.
    let rows = steps.len();
    let mut gram = vec![vec![0_i128; rows]; rows];
    for image in images.chunks_exact(rows.max(1)) {
        for (row, &entry) in gram.iter_mut().zip(image).filter(|(_, entry)| **entry != 0) {
            for (sum, &other) in row.iter_mut().zip(image) {
                *sum = sum.checked_add(i128::from(entry) * i128::from(other))?;
            }
        }
    }
    // With the equations kept first, what is left of g's domain has an interior.
    let ranges = Term::common_range(g, rows);
    let (mut kept, mut span): (Vec<usize>, _) = ((0..rows).collect(), Span::default());
    kept.sort_by_key(|&row| ranges[row].point().is_none());
    kept.retain(|&row| span.insert(&gram[row]));
    if kept.is_empty() || kept.len() == rows {
        return None;
    }
    let on_kept = |row: usize| kept.iter().map(|&k| gram[row][k]).collect::<Vec<i128>>();
    let inverse = Inverse::of(&kept.iter().map(|&row| on_kept(row)).collect::<Vec<_>>())?;
    let function = |row: usize| {
        let weights = inverse.times(&on_kept(row)).into_iter().zip(&kept).enumerate();
        let weights: Vec<(usize, Rational)> = (weights
            .filter(|(_, (weight, _))| !weight.is_zero()))
        .map(|(place, (weight, &k))| {
            (place, ratio(weight * steps[row], &inverse.denominator * steps[k]))
        })
        .collect();
        let at_origin: Rational =
            weights.iter().map(|(place, weight)| weight * &origin[kept[*place]]).sum();
        (-at_origin + &origin[row], weights)
    };
    let embedded = Embedded { g: ConvexSum(g.to_vec()), rows: (0..rows).map(function).collect() };
    let ranges = kept.iter().map(|&row| ranges[row].clone()).collect();
    Some((kept, vec![Term::Range(ranges), Term::Convex(Arc::new(embedded))]))
}

/// g, with each of its rows a constant and a sparse combination of the arguments.
#[derive(Debug)]
struct Embedded {
    g: ConvexSum,
    rows: Vec<(Rational, Vec<(usize, Rational)>)>,
}

impl Embedded {
    fn at(
        &self,
        point: &[Rational],
        evaluate: impl FnOnce(&[Rational]) -> Result<Evaluation, Halt>,
    ) -> Result<Evaluation, Halt> {
        let entry = |(constant, weights): &(Rational, Vec<(usize, Rational)>)| {
            weights
                .iter()
                .fold(constant.clone(), |sum, (place, weight)| sum + weight * &point[*place])
        };
        let pulled_back = |slopes: &[Rational]| {
            let mut own = vec![Rational::zero(); point.len()];
            for (slope, (_, weights)) in slopes.iter().zip(&self.rows).filter(|(s, _)| !s.is_zero())
            {
                weights.iter().for_each(|(place, weight)| own[*place] += slope * weight);
            }
            own
        };
        Ok(match evaluate(&self.rows.iter().map(entry).collect::<Vec<_>>())? {
            Evaluation::Inside { value, subgradient } => {
                Evaluation::Inside { value, subgradient: pulled_back(&subgradient) }
            }
            Evaluation::Outside(Some(Halfspace { normal, limit })) => {
                let constant: Rational =
                    normal.iter().zip(&self.rows).map(|(a, (own, _))| a * own).sum();
                Evaluation::Outside(Some(Halfspace {
                    normal: pulled_back(&normal),
                    limit: limit - constant,
                }))
            }
            other => other,
        })
    }
}

impl ConvexFunction for Embedded {
    fn evaluate(&self, point: &[Rational], control: Control<'_>) -> Result<Evaluation, Halt> {
        self.at(point, |b| self.g.evaluate(b, control))
    }

    fn underestimate(&self, point: &[Rational], control: Control<'_>) -> Result<Evaluation, Halt> {
        self.at(point, |b| self.g.underestimate(b, control))
    }
}
