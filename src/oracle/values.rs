//! A function that is known by its values alone.

use std::fmt::{self, Debug};

use num_traits::ToPrimitive;

use super::{LowerBound, Oracle};
use crate::control::{Control, Halt};
use crate::number::{BigInt, Rational, from_double};
use crate::{Error, ErrorKind};

/// Any function of `b = Wx`, computed in doubles. It need not be convex.
///
/// The closure returns `g(b)`, or `f64::INFINITY` where b is infeasible. It is called at most once
/// for each b, on the thread that solves. Each double is taken at its exact value. An `Err`, a NaN
/// or −∞ ends the solve. For exact fractions, implement [`Oracle`] with [`Oracle::is_by_values`].
///
/// ```
/// use std::sync::Arc;
/// use lowdim::oracle::ValueCallback;
/// use lowdim::{Bounds, Integers, Matrix, Model, Options, Term};
///
/// // The load that leaves the least empty room in crates of 10.
/// let mut model = Model::new(Matrix::from_rows(&[[4, 7, 9]])?);
/// model.set_bounds(Bounds::uniform(3, 0, 1))?;
/// model.add_term(Term::Oracle(Arc::new(ValueCallback::new(|b| {
///     Ok(if b[0] == 0 { f64::INFINITY } else { (-b[0]).rem_euclid(10) as f64 })
/// }))))?;
///
/// let solution = lowdim::solve(&model, &Options::default())?;
/// assert_eq!(solution.x, Some(Integers::from(vec![1_i64, 1, 1])));
/// # Ok::<(), lowdim::Error>(())
/// ```
pub struct ValueCallback {
    value: Box<Value>,
    lower_bound: Option<Box<Bound>>,
}

type Value = dyn Fn(&[i64]) -> Result<f64, Error> + Send + Sync;
type Bound = dyn Fn(&[i64], &[i64]) -> Result<f64, Error> + Send + Sync;

impl ValueCallback {
    /// Wraps `value`.
    pub fn new(value: impl Fn(&[i64]) -> Result<f64, Error> + Send + Sync + 'static) -> Self {
        Self { value: Box::new(value), lower_bound: None }
    }

    /// Adds a closure that takes the lower and the upper corner of a box of b, and returns a number
    /// that no value there is below. Either infinity is allowed. It saves calls of the function.
    #[must_use]
    pub fn with_lower_bound(
        self,
        bound: impl Fn(&[i64], &[i64]) -> Result<f64, Error> + Send + Sync + 'static,
    ) -> Self {
        Self { lower_bound: Some(Box::new(bound)), ..self }
    }
}

impl Debug for ValueCallback {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ValueCallback").finish_non_exhaustive()
    }
}

fn narrowed(b: &[BigInt]) -> Result<Vec<i64>, Error> {
    b.iter().map(ToPrimitive::to_i64).collect::<Option<_>>().ok_or_else(|| {
        Error::new(ErrorKind::TooLarge, format!("the callback reads 64 bits, but b is {b:?}"))
    })
}

impl Oracle for ValueCallback {
    fn is_by_values(&self) -> bool {
        true
    }

    fn value(&self, b: &[BigInt], _: Control<'_>) -> Result<Option<Rational>, Halt> {
        let value = (self.value)(&narrowed(b)?)?;
        let broken = |_| {
            let message = format!("the callback gave the value {value} at b = {b:?}");
            Error::new(ErrorKind::Callback, message)
        };
        Ok((value != f64::INFINITY).then(|| from_double(value)).transpose().map_err(broken)?)
    }

    fn lower_bound(
        &self,
        lower: &[BigInt],
        upper: &[BigInt],
        _: Control<'_>,
    ) -> Result<LowerBound, Halt> {
        let Some(bound) = &self.lower_bound else { return Ok(LowerBound::Unknown) };
        Ok(match bound(&narrowed(lower)?, &narrowed(upper)?)? {
            f64::INFINITY => LowerBound::Infinite,
            f64::NEG_INFINITY => LowerBound::Unknown,
            bound => LowerBound::AtLeast(from_double(bound).map_err(|_| {
                let message = format!("the lower bound is NaN for b from {lower:?} to {upper:?}");
                Error::new(ErrorKind::Callback, message)
            })?),
        })
    }
}
