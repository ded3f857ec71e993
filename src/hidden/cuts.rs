//! The tangent planes seen so far, as a convex function of the offset `b = W′(x − anchor)`.
//!
//! Their maximum lies below f, and equals it wherever f was evaluated. A gradient in the span of
//! W′ is constant along its kernel, so one cut speaks for all points with the same offset.

use num_integer::Integer;
use num_traits::One;

use super::proxy::Slope;
use super::source::{Sample, largest, not_convex};
use crate::Error;
use crate::control::{Control, Halt};
use crate::number::{BigInt, Rational, from_double, rational, to_double};
use crate::oracle::{ConvexFunction, Evaluation};

/// `constant + slope·b`, which touches f at the offset `point`.
#[derive(Clone, Debug)]
pub(super) struct Cut {
    constant: Rational,
    slope: Vec<Rational>,
    value: f64,
    point: Vec<f64>,
    real_slope: Vec<f64>,
    /// How far rounding may have moved the value, and the slope relative to its size.
    noise: Option<(f64, f64)>,
}

impl Cut {
    pub(super) fn new(
        sample: &Sample,
        slope: Slope,
        point: &[BigInt],
        tolerance: f64,
    ) -> Result<Self, Error> {
        let is_exact = sample.is_exact() && matches!(slope, Slope::Exact(_));
        let slope: Vec<Rational> = match slope {
            Slope::Exact(entries) => entries.into_iter().map(rational).collect(),
            Slope::Rounded(entries) => {
                entries.into_iter().map(from_double).collect::<Result<_, _>>()?
            }
        };
        let rise: Rational = slope.iter().zip(point).map(|(slope, entry)| slope * entry).sum();
        Ok(Self {
            constant: from_double(sample.value)? - rise,
            value: sample.value,
            point: point.iter().map(to_double).collect(),
            real_slope: slope.iter().map(to_double).collect(),
            slope,
            noise: (!is_exact).then_some((sample.value_noise, tolerance)),
        })
    }

    pub(super) fn is_exact(&self) -> bool {
        self.noise.is_none()
    }

    fn at(&self, b: &[Rational]) -> Rational {
        self.slope
            .iter()
            .zip(b)
            .fold(self.constant.clone(), |sum, (slope, entry)| sum + slope * entry)
    }

    /// Two doubles around the cut's height at the offset that `b` rounds. Each term is rounded
    /// at most `rank + 5` times, by half of ε each.
    pub(super) fn enclose(&self, b: &[f64]) -> (f64, f64) {
        let (mut height, mut size) = (self.value, self.value.abs());
        for ((slope, to), from) in self.real_slope.iter().zip(b).zip(&self.point) {
            height += slope * (to - from);
            size += slope.abs() * (to.abs() + from.abs());
        }
        let error = (b.len() + 6) as f64 * f64::EPSILON * size;
        if error.is_finite() {
            (height - error, height + error)
        } else {
            (f64::NEG_INFINITY, f64::INFINITY)
        }
    }

    fn expect_below(&self, other: &Self) -> Result<(), Error> {
        let (height, _) = self.enclose(&other.point);
        let slack = [self.noise, other.noise].into_iter().flatten().map(|(noise, tolerance)| {
            let steps = other.point.iter().zip(&self.point).map(|(to, from)| (to - from).abs());
            noise + 64.0 * tolerance * largest(&self.real_slope) * steps.sum::<f64>()
        });
        if height > other.value + slack.sum::<f64>() {
            Err(not_convex(other.value, height))
        } else {
            Ok(())
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Cuts(Vec<Cut>);

impl Cuts {
    pub(super) fn all(&self) -> &[Cut] {
        &self.0
    }

    /// Adds `cut`, unless it and an earlier one contradict convexity.
    pub(super) fn add(&mut self, cut: Cut) -> Result<(), Error> {
        for known in &self.0 {
            known.expect_below(&cut)?;
            cut.expect_below(known)?;
        }
        self.0.push(cut);
        Ok(())
    }

    /// Where all slopes are whole, each height at an integer offset is a multiple of one over this.
    pub(super) fn denominator(&self) -> BigInt {
        self.0.iter().fold(BigInt::one(), |common, cut| common.lcm(cut.constant.denom()))
    }

    /// A power of two near the size of `value`, or if that is zero, of the least other value seen.
    pub(super) fn magnitude_near(&self, value: &Rational) -> Rational {
        let seen = self.0.iter().map(|cut| cut.value.abs()).filter(|size| size.is_normal());
        let size = Some(to_double(value).abs()).filter(|size| size.is_normal());
        let size = size.or_else(|| seen.reduce(f64::min)).unwrap_or(1.0);
        rational(2).pow(size.log2().floor() as i32)
    }

    /// Each cut less `level`, in multiples of `unit`.
    pub(super) fn rescaled(&self, level: &Rational, unit: &Rational) -> Self {
        let rescale = |cut: &Cut| {
            let slope: Vec<Rational> = cut.slope.iter().map(|entry| entry / unit).collect();
            Cut {
                constant: (&cut.constant - level) / unit,
                value: to_double(&((from_double(cut.value).unwrap_or_default() - level) / unit)),
                real_slope: slope.iter().map(to_double).collect(),
                slope,
                ..cut.clone()
            }
        };
        Self(self.0.iter().map(rescale).collect())
    }

    /// The highest cut at `b`, and its exact height. Doubles rule out the clearly lower ones.
    pub(super) fn highest(&self, b: &[Rational]) -> Option<(Rational, &Cut)> {
        let rounded: Vec<f64> = b.iter().map(to_double).collect();
        let heights: Vec<(f64, f64)> = self.0.iter().map(|cut| cut.enclose(&rounded)).collect();
        let floor = heights.iter().fold(f64::NEG_INFINITY, |floor, height| floor.max(height.0));
        let contenders = self.0.iter().zip(heights).filter(|(_, height)| height.1 >= floor);
        contenders.map(|(cut, _)| (cut.at(b), cut)).max_by(|left, right| left.0.cmp(&right.0))
    }
}

impl ConvexFunction for Cuts {
    fn evaluate(&self, point: &[Rational], control: Control<'_>) -> Result<Evaluation, Halt> {
        control.spend((self.0.len() + 100 * point.len()) as u64)?;
        Ok(self.highest(point).map_or(Evaluation::MinusInfinity, |(value, cut)| {
            Evaluation::Inside { value, subgradient: cut.slope.clone() }
        }))
    }
}
