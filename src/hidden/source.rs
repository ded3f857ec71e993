//! The caller's function: each call is counted and checked, and the best point is kept.

use std::rc::Rc;

use crate::control::{Halt, Search};
use crate::number::{Integers, Rational, from_double, rational};
use crate::{Error, ErrorKind};

/// A larger double may be a whole number only because it was rounded.
const LARGEST_EXACT: f64 = (1_u64 << 50) as f64;
/// An exact value is a multiple of one over this.
const FINEST_EXACT: f64 = 256.0;
/// A function that is infinite more often than this has a domain, and does not merely overflow.
const MOST_OVERFLOWS: u32 = 200;

pub(super) type Function<'a> = dyn FnMut(&[f64], &mut [f64]) -> Result<f64, Error> + 'a;

/// What the function said about one point.
pub(super) struct Sample {
    pub x: Vec<f64>,
    pub value: f64,
    pub gradient: Vec<f64>,
    /// The gradient, where it and x are whole.
    pub whole_gradient: Option<Integers>,
    /// Rounding may have moved the value by this much.
    pub value_noise: f64,
    /// Rounding may have moved each entry of the gradient by this much.
    pub gradient_noise: f64,
}

impl Sample {
    /// Whether the value and the gradient are taken to be free of rounding.
    pub(super) fn is_exact(&self) -> bool {
        self.whole_gradient.is_some()
            && is_small_integer((self.value % 1.0) * FINEST_EXACT)
            && self.value.abs() < LARGEST_EXACT
    }

    /// Checks that this sample's tangent plane passes below `other`.
    fn expect_below(&self, other: &Self, tolerance: f64) -> Result<(), Error> {
        let steps = self.gradient.iter().zip(other.x.iter().zip(&self.x));
        let (rise, size) = steps.fold((0.0, 0.0), |(rise, size), (slope, (to, from))| {
            (rise + slope * (to - from), size + (slope * (to - from)).abs())
        });
        if self.value + rise > other.value + self.value_noise + other.value_noise + tolerance * size
        {
            return Err(not_convex(other.value, self.value + rise));
        }
        Ok(())
    }
}

pub(super) fn not_convex(value: f64, plane: f64) -> Error {
    let message = format!(
        "the function is not convex, or its gradient is wrong: it is {value} at one point, \
         where the value and gradient at another show that it is at least {plane}"
    );
    Error::new(ErrorKind::NotConvex, message)
}

fn is_small_integer(value: f64) -> bool {
    value.abs() < LARGEST_EXACT && is_whole(value)
}

pub(super) fn is_whole(value: f64) -> bool {
    value as i64 as f64 == value
}

/// Whole doubles as integers.
pub(super) fn to_integers(values: impl IntoIterator<Item = f64>) -> Integers {
    values.into_iter().map(|value| value as i64).collect::<Vec<i64>>().into()
}

pub(super) fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| if value.abs() > most { value.abs() } else { most })
}

pub(super) struct Source<'a, 'b> {
    function: &'a mut Function<'b>,
    pub lower: &'a [i64],
    pub upper: &'a [i64],
    pub calls: u64,
    /// The least value at an integer point.
    pub best: Option<Rc<Sample>>,
    previous: Option<Rc<Sample>>,
    overflows: u32,
    largest_value: f64,
    largest_slope: f64,
}

impl<'a, 'b> Source<'a, 'b> {
    pub(super) fn new(function: &'a mut Function<'b>, lower: &'a [i64], upper: &'a [i64]) -> Self {
        let (best, previous) = (None, None);
        Self {
            function,
            lower,
            upper,
            calls: 0,
            best,
            previous,
            overflows: 0,
            largest_value: 0.0,
            largest_slope: 0.0,
        }
    }

    /// The function at `x`, which must be finite there.
    pub(super) fn sample(
        &mut self,
        x: Vec<f64>,
        search: &mut Search<'_>,
    ) -> Result<Rc<Sample>, Halt> {
        self.try_sample(x, search)?.ok_or_else(|| self.broken("the value inf").into())
    }

    /// The function at `x`, which is offered if it is whole. `None` where the value overflows.
    pub(super) fn try_sample(
        &mut self,
        x: Vec<f64>,
        search: &mut Search<'_>,
    ) -> Result<Option<Rc<Sample>>, Halt> {
        let control = search.control();
        control.spend(x.len() as u64)?;
        control.check()?;
        let mut gradient = vec![0.0; x.len()];
        self.calls += 1;
        let value = (self.function)(&x, &mut gradient)?;
        if value == f64::INFINITY && self.overflows < MOST_OVERFLOWS {
            self.overflows += 1;
            return Ok(None);
        } else if !value.is_finite() {
            return Err(self.broken(&format!("the value {value}")).into());
        } else if let Some(j) = gradient.iter().position(|entry| !entry.is_finite()) {
            return Err(self
                .broken(&format!("{} as entry {j} of the gradient", gradient[j]))
                .into());
        }
        let tolerance = tolerance(search);
        let is_point = x.iter().all(|&entry| is_whole(entry));
        let sample = Rc::new(self.judged(x, value, gradient, is_point, tolerance));
        if is_point && self.best.as_ref().is_none_or(|best| value < best.value) {
            search.offer(from_double(value)?, to_integers(sample.x.iter().copied()));
            self.best = Some(Rc::clone(&sample));
        }
        if let Some(previous) = self.previous.replace(Rc::clone(&sample)) {
            previous.expect_below(&sample, tolerance)?;
            sample.expect_below(&previous, tolerance)?;
        }
        Ok(Some(sample))
    }

    /// Near a minimum a formula may cancel large terms, and leave errors in proportion to them.
    /// So the noise has a floor, which is capped lest one far point should blur all near ones.
    fn judged(
        &mut self,
        x: Vec<f64>,
        value: f64,
        gradient: Vec<f64>,
        is_point: bool,
        tolerance: f64,
    ) -> Sample {
        let slope = largest(&gradient);
        self.largest_value = self.largest_value.max(value.abs());
        self.largest_slope = self.largest_slope.max(slope);
        let is_whole = is_point && gradient.iter().all(|&entry| is_small_integer(entry));
        Sample {
            whole_gradient: is_whole.then(|| to_integers(gradient.iter().copied())),
            value_noise: tolerance * (value.abs() + self.largest_value.min(1e3)),
            gradient_noise: tolerance * slope
                + (256.0 * f64::EPSILON * self.largest_slope).min(tolerance),
            x,
            value,
            gradient,
        }
    }

    fn broken(&self, what: &str) -> Error {
        Error::new(ErrorKind::Callback, format!("the function gave {what} in call {}", self.calls))
    }

    /// How far the tangent plane of `sample` falls over the box: exactly, if its gradient is whole.
    pub(super) fn fall(&self, sample: &Sample) -> Option<Rational> {
        let way_down =
            |j: usize| if sample.gradient[j] > 0.0 { self.lower[j] } else { self.upper[j] };
        let steps = 0..sample.x.len();
        match &sample.whole_gradient {
            Some(gradient) => {
                let steps: Vec<i64> = steps.map(|j| sample.x[j] as i64 - way_down(j)).collect();
                Some(rational(gradient.dot(&steps.into())))
            }
            None => from_double(
                steps.map(|j| sample.gradient[j] * (sample.x[j] - way_down(j) as f64)).sum(),
            )
            .ok(),
        }
    }

    /// Records what the best point alone proves, and that the result leans on it.
    pub(super) fn settle(&self, search: &mut Search<'_>) {
        let Some(best) = &self.best else { return };
        if !best.is_exact() {
            search.control().mark_inexact();
        }
        if let (Ok(value), Some(fall)) = (from_double(best.value), self.fall(best)) {
            search.raise_bound(value - fall);
        }
    }
}

/// The relative error allowed in a value or a gradient, which doubles cannot make zero.
pub(super) fn tolerance(search: &Search<'_>) -> f64 {
    search.control().options().tolerance.max(1e-13)
}
