//! What Lenstra–Kannan is asked to solve.

use num_traits::Zero;

use crate::control::{Control, Halt, Search, Verdict};
use crate::number::linear::dot;
use crate::number::{BigInt, Interval, Rational, over_common_denominator, ratio};
use crate::oracle::{ConvexFunction, Evaluation, Halfspace};

/// A convex function of the variables, as [`ConvexFunction::evaluate`] gives it.
pub type Function<'a> = dyn Fn(&[Rational], Control<'_>) -> Result<Evaluation, Halt> + 'a;

/// A [`Function`] that several threads may call at once.
pub(crate) type SharedFunction<'a> =
    dyn Fn(&[Rational], Control<'_>) -> Result<Evaluation, Halt> + Sync + 'a;

/// Solves whatever lies behind one integer point, and offers what it finds to the search.
pub type Visitor<'a> = dyn FnMut(&[BigInt], &mut Search<'_>) -> Result<Verdict, Halt> + 'a;

/// `coefficients·x` must lie in `range`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constraint {
    /// One for each variable.
    pub coefficients: Vec<BigInt>,
    /// A single value makes it an equation.
    pub range: Interval,
}

impl Constraint {
    /// The work of entering it into a linear program.
    pub(super) fn work(&self) -> u64 {
        self.coefficients.iter().map(|value| 30 + (value.bits() / 16).pow(2)).sum()
    }
}

/// Minimise `costs·x + function(x)` over the integer points of a polyhedron.
#[derive(Clone, Copy, Default)]
pub struct Problem<'a> {
    /// One for each variable.
    pub costs: &'a [Rational],
    /// One for each variable.
    pub bounds: &'a [Interval],
    /// The rows that are known in advance.
    pub constraints: &'a [Constraint],
    /// `None` is zero, and much the fastest.
    pub function: Option<&'a Function<'a>>,
    /// A polyhedral function no less than the slope of `function` at infinity, which is
    /// `r ↦ lim function(x + t·r) / t`. Evaluations alone never prove a problem unbounded.
    pub recession: Option<&'a Function<'a>>,
    /// Whether `recession` is that slope itself, and there is a minimum unless some ray falls.
    /// If not, the search gives up on points that lie absurdly far out.
    pub recession_is_exact: bool,
}

impl Problem<'_> {
    /// The bits in the largest finite end of any bound or row.
    pub(super) fn bits(&self) -> i64 {
        let ranges = self.bounds.iter().chain(self.constraints.iter().map(|row| &row.range));
        let ends = ranges.flat_map(|range| range.lower.iter().chain(&range.upper));
        ends.map(BigInt::bits).max().unwrap_or(0).cast_signed()
    }
}

/// The function `x ↦ outer(shift + Σ x[j] · columns[j])`.
#[derive(Clone, Copy, Debug)]
pub struct Composition<'a> {
    /// A function of as many values as `shift` has.
    pub outer: &'a dyn ConvexFunction,
    /// One for each variable.
    pub columns: &'a [Vec<BigInt>],
    /// The argument of `outer` where x is zero.
    pub shift: &'a [BigInt],
}

impl Composition<'_> {
    /// The product of the columns with a slope of `outer`.
    fn pull_back(&self, slope: &[Rational]) -> Vec<Rational> {
        let (slope, denominator) = over_common_denominator(slope);
        self.columns.iter().map(|column| ratio(dot(&slope, column), denominator.clone())).collect()
    }

    /// The composition with `outer` in place of its own.
    pub(crate) fn apply(
        &self,
        point: &[Rational],
        outer: impl FnOnce(&[Rational]) -> Result<Evaluation, Halt>,
    ) -> Result<Evaluation, Halt> {
        let (point, denominator) = over_common_denominator(point);
        let row = |(i, shift): (usize, &BigInt)| {
            let terms = self.columns.iter().zip(&point).map(|(column, x)| &column[i] * x);
            ratio(terms.sum::<BigInt>() + shift * &denominator, denominator.clone())
        };
        let image: Vec<Rational> = self.shift.iter().enumerate().map(row).collect();
        Ok(match outer(&image)? {
            Evaluation::Inside { value, subgradient } => {
                Evaluation::Inside { value, subgradient: self.pull_back(&subgradient) }
            }
            Evaluation::Outside(Some(Halfspace { normal, limit })) => {
                let moved = normal.iter().zip(self.shift).filter(|(_, shift)| !shift.is_zero());
                let limit = moved.fold(limit, |limit, (entry, shift)| limit - entry * shift);
                Evaluation::Outside(Some(Halfspace { normal: self.pull_back(&normal), limit }))
            }
            other => other,
        })
    }
}

impl ConvexFunction for Composition<'_> {
    fn evaluate(&self, point: &[Rational], control: Control<'_>) -> Result<Evaluation, Halt> {
        control.spend((20 * self.columns.len() * self.shift.len()) as u64)?;
        self.apply(point, |image| self.outer.evaluate(image, control))
    }

    fn underestimate(&self, point: &[Rational], control: Control<'_>) -> Result<Evaluation, Halt> {
        self.apply(point, |image| self.outer.underestimate(image, control))
    }
}
