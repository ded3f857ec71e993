//! g taken apart: an interval and a curve for each row, and the terms that join rows.

use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::curve::Curve;
use crate::continuous::Column;
use crate::control::{Control, Halt, Search};
use crate::engine::subsolve::Subsolve;
use crate::model::term::factor::{Square, into_squares};
use crate::model::term::polyline;
use crate::model::{Narrow, Term};
use crate::number::{BigInt, Integers, Interval, Rational};
use crate::oracle::ConvexFunction;
use crate::relaxation::support;

/// A term that is no sum of functions of single rows.
pub(super) enum Joint<'a> {
    /// A sum of squares of forms in `b − target`.
    Quadratic { target: &'a [Rational], squares: Vec<Square> },
    /// The largest of `weights[k] · |b[k] − target[k]|`, which are the `curves`.
    Largest { target: &'a [Rational], weights: &'a [Rational], curves: Vec<Curve> },
    /// Known by evaluation alone.
    Opaque(&'a dyn ConvexFunction),
}

pub(super) struct Problem<'a> {
    pub columns: Narrow<'a>,
    pub g: &'a [Term],
    /// Where the built-in terms are finite.
    pub rows: Vec<Interval>,
    pub curves: Vec<Curve>,
    pub joints: Vec<Joint<'a>>,
    /// The terms behind `joints`.
    pub joint_terms: Vec<&'a Term>,
    pub subsolve: Subsolve,
}

impl<'a> Problem<'a> {
    /// `g` must be valid and convex.
    pub fn new(columns: Narrow<'a>, g: &'a [Term], subsolve: Subsolve) -> Self {
        let mut problem = Self {
            columns,
            g,
            rows: Term::common_range(g, columns.rows),
            curves: vec![Curve::default(); columns.rows],
            joints: Vec::new(),
            joint_terms: Vec::new(),
            subsolve,
        };
        for term in g {
            if let Some(joint) = problem.absorb(term) {
                problem.joints.push(joint);
                problem.joint_terms.push(term);
            }
        }
        problem
    }

    /// Adds `term` to the rows' curves, or else returns it as a joint.
    fn absorb(&mut self, term: &'a Term) -> Option<Joint<'a>> {
        let curves = self.curves.iter_mut().enumerate();
        match term {
            Term::Squares { target, weights } => {
                curves.for_each(|(k, curve)| curve.add_square(&weights[k], &target[k]));
            }
            Term::Quadratic { target, matrix } if is_diagonal(matrix) => {
                curves.for_each(|(k, curve)| curve.add_square(&matrix[k][k], &target[k]));
            }
            Term::Quadratic { target, matrix } => {
                return Some(Joint::Quadratic { target, squares: into_squares(matrix).ok()? });
            }
            Term::Linf { target, weights }
                if weights.iter().filter(|w| !w.is_zero()).count() > 1 =>
            {
                let mut curves = vec![Curve::default(); weights.len()];
                for (k, curve) in curves.iter_mut().enumerate() {
                    curve.add_distance(&weights[k], &target[k]);
                }
                return Some(Joint::Largest { target, weights, curves });
            }
            Term::L1 { target, weights } | Term::Linf { target, weights } => {
                curves.for_each(|(k, curve)| curve.add_distance(&weights[k], &target[k]));
            }
            Term::Power { row, exponent, origin, weight } => self.curves[*row].add(Term::Power {
                row: 0,
                exponent: exponent.clone(),
                origin: origin.clone(),
                weight: weight.clone(),
            }),
            Term::Piecewise { row, points } => {
                self.rows[*row] = self.rows[*row].intersection(&polyline::domain(points));
                self.curves[*row].add(Term::Piecewise { row: 0, points: points.clone() });
            }
            _ => return term.as_function().map(Joint::Opaque),
        }
        None
    }

    pub fn has_no_costs(&self) -> bool {
        self.columns.costs.numerators().all_zero()
    }

    /// A D that makes every objective value a multiple of `1/D`, where one is known.
    pub fn denominator(&self) -> Option<BigInt> {
        let mut common = self.columns.costs.denominator().clone();
        for term in self.g {
            common = common.lcm(&term.denominator()?);
        }
        Some(common)
    }

    /// The sum of the separate minima of the costs and of each term, where all are known. It is
    /// exact, so it closes a tie that a bound in doubles leaves open, such as a norm of zero.
    pub fn trivial_bound(&self, control: Control<'_>) -> Result<Option<Rational>, Halt> {
        let mut sum = Rational::zero();
        for term in &self.joint_terms {
            let least = match term {
                Term::Quadratic { .. } | Term::Linf { .. } => Some(Rational::zero()),
                Term::Continuous(block) => block.columns().iter().map(least_cost).sum(),
                _ => None,
            };
            let Some(least) = least else { return Ok(None) };
            sum += least;
        }
        for (curve, row) in self.curves.iter().zip(&self.rows) {
            sum += curve.minimum(row, control)?.0;
        }
        let no_dual = vec![Rational::zero(); self.columns.rows];
        Ok(support(self.columns, &no_dual, control)?.map(|costs| costs + sum))
    }

    /// Offers `x`, which must lie in the box, if g is finite there.
    pub fn offer(&self, x: Integers, search: &mut Search<'_>) -> Result<(), Halt> {
        let control = search.control();
        control.spend((self.columns.entries.len() + 500 * self.columns.rows) as u64)?;
        if let Some(value) = Term::sum_at(self.g, &self.columns.whole.matrix.times(&x), control)? {
            search.offer(value + self.columns.costs.at(&x), x);
        }
        Ok(())
    }
}

/// `None` is −∞.
fn least_cost(column: &Column) -> Option<Rational> {
    let end = if column.cost.is_negative() { &column.bounds.upper } else { &column.bounds.lower };
    column.cost.is_zero().then(Rational::zero).or_else(|| Some(end.as_ref()? * &column.cost))
}

fn is_diagonal(matrix: &[Vec<Rational>]) -> bool {
    let mut rows = matrix.iter().enumerate();
    rows.all(|(i, row)| row.iter().enumerate().all(|(j, entry)| i == j || entry.is_zero()))
}
