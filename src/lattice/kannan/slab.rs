//! Linear forms with bounds: variables, rows, branching decisions and cuts alike.
//!
//! A form reads the integer variables x and the objective value t. One that does not read t takes
//! whole values on integer points, so its bounds are rounded inward.

use std::cmp::Ordering;
use std::sync::Arc;

use num_integer::Integer;
use num_traits::Zero;

use crate::lattice::int::{Int, dot};
use crate::number::{BigInt, Interval, Rational, over_common_denominator};
use crate::oracle::Halfspace;

/// A fraction with a positive denominator. It is never cancelled, which would cost more than
/// the few comparisons that it takes part in.
#[derive(Clone, Debug)]
pub(super) struct Fraction {
    pub top: Int,
    pub bottom: Int,
}

impl Fraction {
    pub fn whole(top: Int) -> Self {
        Self { top, bottom: Int::ONE }
    }

    /// The binary logarithm of its absolute value.
    pub fn log2(&self) -> f64 {
        self.top.log2() - self.bottom.log2()
    }

    pub fn minus(&self, other: &Self) -> Self {
        Self {
            top: &(&self.top * &other.bottom) - &(&other.top * &self.bottom),
            bottom: &self.bottom * &other.bottom,
        }
    }
}

impl From<&Rational> for Fraction {
    fn from(value: &Rational) -> Self {
        Self { top: value.numer().into(), bottom: value.denom().into() }
    }
}

impl Ord for Fraction {
    fn cmp(&self, other: &Self) -> Ordering {
        (&self.top * &other.bottom).cmp(&(&other.top * &self.bottom))
    }
}

order_by_cmp!(Fraction);

/// `Σ coefficient · x[variable] + height · t`.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Form {
    /// `(variable, coefficient)` pairs, with no zero among them.
    pub terms: Vec<(usize, Int)>,
    /// Positive in a cut below the objective, and otherwise zero.
    pub height: Int,
    /// The bits in the largest coefficient.
    pub bits: i64,
}

impl Form {
    pub fn new(coefficients: impl IntoIterator<Item = Int>, height: Int) -> Arc<Self> {
        let terms: Vec<_> =
            coefficients.into_iter().enumerate().filter(|(_, value)| !value.is_zero()).collect();
        let bits = terms.iter().map(|(_, value)| value.bits()).fold(height.bits(), i64::max);
        Arc::new(Self { terms, height, bits })
    }

    /// The form that reads one variable.
    pub fn variable(index: usize) -> Arc<Self> {
        Arc::new(Self { terms: vec![(index, Int::ONE)], height: Int::ZERO, bits: 1 })
    }

    /// These coefficients or their negatives, so that one direction has one form.
    pub fn direction(coefficients: &[Int]) -> Arc<Self> {
        let flips = coefficients.iter().find(|v| !v.is_zero()).is_some_and(|v| v.sign().is_lt());
        Self::new(coefficients.iter().map(|v| if flips { -v } else { v.clone() }), Int::ZERO)
    }

    /// The variable that it reads, where it is nothing but that.
    pub fn as_variable(&self) -> Option<usize> {
        match &self.terms[..] {
            [(index, Int::ONE)] if self.is_whole() => Some(*index),
            _ => None,
        }
    }

    /// Whether it does not read t.
    pub fn is_whole(&self) -> bool {
        self.height.is_zero()
    }

    /// Its value at x, with t left out.
    pub fn at(&self, x: &[Int]) -> Int {
        let mut sum = Int::ZERO;
        self.terms.iter().for_each(|(j, value)| sum.add_product(value, &x[*j]));
        sum
    }
}

/// The index of the lower end in a pair.
pub(super) const LOWER: usize = 0;
/// The index of the upper end in a pair.
pub(super) const UPPER: usize = 1;

/// A form and the ends between which it must lie.
#[derive(Clone, Debug)]
pub(super) struct Slab {
    pub form: Arc<Form>,
    pub ends: [Option<Int>; 2],
    /// Which ends only stand in for infinity. No proof may rest on one.
    pub assumed: [bool; 2],
    /// For a cut, which may be forgotten: how much it shapes the body, from 0 to 1.
    pub relevance: Option<f64>,
}

impl Slab {
    pub fn new(form: Arc<Form>, ends: [Option<Int>; 2]) -> Self {
        Self { form, ends, assumed: [false; 2], relevance: None }
    }

    pub fn within(form: Arc<Form>, range: &Interval) -> Self {
        Self::new(form, [&range.lower, &range.upper].map(|end| end.as_ref().map(Int::from)))
    }

    /// The integer points with `coefficients·x` in `range`, divided through by the common factor.
    pub fn row(coefficients: &[BigInt], range: &Interval) -> Self {
        let factor = common_factor(coefficients);
        let coefficients: Vec<Int> = coefficients.iter().map(|v| (v / &factor).into()).collect();
        let lower = range.lower.as_ref().map(|end| Int::from(end.div_ceil(&factor)));
        let upper = range.upper.as_ref().map(|end| Int::from(end.div_floor(&factor)));
        let flips = coefficients.iter().find(|v| !v.is_zero()).is_some_and(|v| v.sign().is_lt());
        let ends = if flips { [upper, lower].map(|end| Some(-&end?)) } else { [lower, upper] };
        Self::new(Form::direction(&coefficients), ends)
    }

    /// The cut that keeps the integer points of a halfspace.
    pub fn domain_cut(halfspace: &Halfspace) -> Self {
        let (normal, scale) = over_common_denominator(&halfspace.normal);
        let limit = (halfspace.limit.numer() * scale).div_floor(halfspace.limit.denom());
        Self { relevance: Some(1.0), ..Self::row(&normal, &Interval::at_most(limit)) }
    }

    /// The cut `t ≥ value + slope·(x − point)`, where slope and point are over their scales.
    pub fn objective_cut(
        value: &Fraction,
        (slope, slope_scale): (&[Int], &Int),
        (point, point_scale): (&[Int], &Int),
    ) -> Self {
        let rise = dot(slope, point);
        let rise = Fraction { top: rise, bottom: point_scale.clone() };
        let scaled = Fraction { top: &value.top * slope_scale, bottom: value.bottom.clone() };
        let Fraction { top, bottom } = scaled.minus(&rise);
        let common = top.gcd(&bottom);
        let factor = bottom.div_floor(&common);
        let form = Form::new(slope.iter().map(|v| -&(v * &factor)), slope_scale * &factor);
        Self { relevance: Some(1.0), ..Self::new(form, [Some(top.div_floor(&common)), None]) }
    }

    /// The one value that it allows, where it is an equation.
    pub fn fixed_value(&self) -> Option<&Int> {
        self.ends[LOWER].as_ref().filter(|_| self.ends[LOWER] == self.ends[UPPER])
    }

    pub fn is_empty(&self) -> bool {
        matches!(&self.ends, [Some(lower), Some(upper)] if lower > upper)
    }

    /// Adopts each of `ends` that says more than the present one.
    pub fn tighten(&mut self, ends: [Option<Int>; 2]) {
        for (side, end) in ends.into_iter().enumerate() {
            let Some(end) = end else { continue };
            let is_known = |old: &Int| if side == LOWER { *old >= end } else { *old <= end };
            if self.assumed[side] || !self.ends[side].as_ref().is_some_and(is_known) {
                (self.ends[side], self.assumed[side]) = (Some(end), false);
            }
        }
    }

    /// Stands in for each infinite end of a variable with one `radius` beyond zero and the other.
    pub fn assume(&mut self, radius: &Int) {
        if self.form.as_variable().is_none() {
            return;
        }
        let [lower, upper] =
            [LOWER, UPPER].map(|side| self.ends[side].clone().filter(|_| !self.assumed[side]));
        self.assumed = [lower.is_none(), upper.is_none()];
        if lower.is_none() {
            self.ends[LOWER] = Some(&upper.clone().unwrap_or(Int::ZERO).min(Int::ZERO) - radius);
        }
        if upper.is_none() {
            self.ends[UPPER] = Some(&lower.unwrap_or(Int::ZERO).max(Int::ZERO) + radius);
        }
    }

    /// The ends for [`Form::at`] on integer points whose objective is below `level`.
    pub fn ends_below(&self, level: Option<&Fraction>) -> [Option<Int>; 2] {
        if self.form.is_whole() {
            return self.ends.clone();
        }
        let lower = self.ends[LOWER].as_ref().zip(level).map(|(end, level)| {
            let lift = (&self.form.height * &level.top).div_ceil(&level.bottom);
            &(end - &lift) + &Int::ONE
        });
        [lower, None]
    }

    /// Whether it allows the integer point x an objective below `level`.
    pub fn admits(&self, x: &[Int], level: Option<&Fraction>) -> bool {
        let (value, [lower, upper]) = (self.form.at(x), self.ends_below(level));
        lower.is_none_or(|end| end <= value) && upper.is_none_or(|end| value <= end)
    }
}

/// The greatest common divisor, or 1 where all are zero.
pub(super) fn common_factor(values: &[BigInt]) -> BigInt {
    let common = values.iter().fold(Int::ZERO, |common, value| common.gcd(&value.into())).to_big();
    if common.is_zero() { 1.into() } else { common }
}
