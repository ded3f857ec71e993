//! One point of a list, as the caller's hook and the result show it.

use crate::number::{Integers, Rational};

/// One point of a [`List`](crate::List), in the model's own sense.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// The objective at the point.
    pub objective: Rational,
    /// The integer variables.
    pub x: Integers,
    /// The continuous variables, at their best for `x`. Empty where the model has none.
    pub y: Vec<Rational>,
}
