//! The terms whose sum is g.

mod denominator;
mod envelope;
mod evaluate;
pub(crate) mod factor;
mod padding;
pub(crate) mod polyline;
mod recession;
mod validate;

use std::sync::Arc;

use num_traits::{One, Zero};

pub(crate) use envelope::Envelope;
pub use evaluate::ConvexSum;

use crate::columns::Columns;
use crate::continuous::ContinuousBlock;
use crate::control::{Control, Halt};
use crate::number::{BigInt, Integers, Interval, Rational};
use crate::oracle::{ConvexFunction, Oracle};

/// One term of g, as a function of `b = Wx`. Each list has one entry for each row.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Term {
    /// 0 where each `b[k]` lies in its interval, and otherwise ∞.
    Range(Vec<Interval>),
    /// `Σ weights[k] · (b[k] − target[k])²`.
    Squares {
        /// Where the term is zero.
        target: Vec<Rational>,
        /// None is negative.
        weights: Vec<Rational>,
    },
    /// `(b − target)ᵀ matrix (b − target)`.
    Quadratic {
        /// Where the term is zero.
        target: Vec<Rational>,
        /// The rows of a positive semidefinite matrix. Only its symmetric part counts.
        matrix: Vec<Vec<Rational>>,
    },
    /// `Σ weights[k] · |b[k] − target[k]|`.
    L1 {
        /// Where the term is zero.
        target: Vec<Rational>,
        /// None is negative.
        weights: Vec<Rational>,
    },
    /// `max weights[k] · |b[k] − target[k]|`.
    Linf {
        /// Where the term is zero.
        target: Vec<Rational>,
        /// None is negative.
        weights: Vec<Rational>,
    },
    /// `weight · max(0, b[row] − origin)^exponent`.
    Power {
        /// The row that it reads.
        row: usize,
        /// Positive and at most 64. Below 1 the term is not convex. Only a whole exponent gives
        /// exact results.
        exponent: Rational,
        /// Where the cost begins.
        origin: Rational,
        /// Not negative.
        weight: Rational,
    },
    /// Linear in `b[row]` between the points, and ∞ outside them. It need not be convex.
    Piecewise {
        /// The row that it reads.
        row: usize,
        /// `(b, value)` pairs with b rising.
        points: Vec<(BigInt, Rational)>,
    },
    /// A convex function that the caller evaluates.
    Convex(Arc<dyn ConvexFunction>),
    /// The least cost of continuous variables, given b.
    Continuous(Arc<ContinuousBlock>),
    /// Any function at all, known through an oracle.
    Oracle(Arc<dyn Oracle>),
}

impl Term {
    /// The term's type, as model files spell it.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Range(_) => "range",
            Self::Squares { .. } => "squares",
            Self::Quadratic { .. } => "quadratic",
            Self::L1 { .. } => "l1",
            Self::Linf { .. } => "linf",
            Self::Power { .. } => "power",
            Self::Piecewise { .. } => "piecewise",
            Self::Convex(_) => "callback",
            Self::Continuous(_) => "continuous",
            Self::Oracle(_) => "plugin",
        }
    }

    /// Whether the term is known to be convex. Nothing is known of an oracle's function.
    pub fn is_convex(&self) -> bool {
        match self {
            Self::Power { exponent, weight, .. } => {
                *exponent >= Rational::one() || weight.is_zero()
            }
            Self::Piecewise { points, .. } => points.windows(2).map(polyline::slope).is_sorted(),
            Self::Oracle(_) => false,
            _ => true,
        }
    }

    /// Whether `terms` only bound the rows, which makes the model an integer linear program.
    pub(crate) fn are_ranges(terms: &[Self]) -> bool {
        terms.iter().all(|term| matches!(term, Self::Range(_)))
    }

    /// The intersection of the `range` terms among `terms`, and of the boxes that hold the
    /// domains of their continuous blocks.
    pub fn common_range(terms: &[Self], rows: usize) -> Vec<Interval> {
        let mut common = vec![Interval::FREE; rows];
        for term in terms {
            let intervals = match term {
                Self::Range(intervals) => intervals,
                Self::Continuous(block) => block.integer_domain(),
                _ => continue,
            };
            for (so_far, next) in common.iter_mut().zip(intervals) {
                *so_far = so_far.intersection(next);
            }
        }
        common
    }
}

impl Columns<'_> {
    /// `x` with its value `c·x + g(Wx)`, where it is a feasible point.
    pub(crate) fn valued(
        self,
        g: &[Term],
        x: Option<Integers>,
        control: Control<'_>,
    ) -> Result<Option<(Rational, Integers)>, Halt> {
        let is_inside = |x: &Integers| x.len() == self.bounds.len() && self.bounds.contain(x);
        let Some(x) = x.filter(is_inside) else { return Ok(None) };
        let value = Term::sum_at(g, &self.matrix.times(&x), control)?;
        Ok(value.map(|value| (value + self.costs.at(&x), x)))
    }
}
