//! A function known through an oracle that minimises over m variables.
//!
//! Every query has exactly m variables, and their columns are linearly independent. Where W has
//! too few such columns, unit columns fixed at zero fill the gap. So an oracle has one shape of
//! problem to solve, and even a single value of g can be had from it.

use std::fmt::Debug;
use std::sync::Arc;

use super::ConvexFunction;
use crate::columns::{Bounds, Columns, Costs, Matrix, NO_LOWER, NO_UPPER};
use crate::control::{Control, Halt};
use crate::number::{BigInt, Integers, Rational};
use crate::{Error, ErrorKind};

/// Minimise `c·x + g(Wx + shift)` over the integers of a box that is not empty.
///
/// W is square and not singular. Its columns are columns of the model, or unit vectors.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Query<'a> {
    /// W, c and the box, which may lack bounds.
    pub columns: Columns<'a>,
    /// What the fixed variables add to `Wx`.
    pub shift: &'a [BigInt],
    /// A hint: where no point is strictly below this, [`Answer::Infeasible`] is right too.
    pub cutoff: Option<&'a Rational>,
}

impl<'a> Query<'a> {
    /// A query with no cutoff.
    pub fn new(columns: Columns<'a>, shift: &'a [BigInt]) -> Self {
        Self { columns, shift, cutoff: None }
    }

    /// The argument of g at `x`: `Wx + shift`.
    pub fn image(&self, x: &Integers) -> Vec<BigInt> {
        let mut b = self.columns.matrix.times(x);
        b.iter_mut().zip(self.shift).for_each(|(entry, shift)| *entry += shift);
        b
    }
}

/// What an oracle says to a [`Query`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// No point of the box is better than `x`.
    Optimal {
        /// One value for each variable of the query.
        x: Integers,
        /// `g(Wx + shift)` alone, without `c·x`.
        g: Rational,
    },
    /// g is ∞ at every point of the box.
    Infeasible,
    /// The box has points with objectives below every number.
    Unbounded,
}

/// What is known of a function over the integer points of a box.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LowerBound {
    /// Nothing.
    Unknown,
    /// No value is less than this.
    AtLeast(Rational),
    /// Every value is ∞.
    Infinite,
}

/// The plugin and configuration that an oracle was made from, as a model file records them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Source {
    /// The plugin's name.
    pub plugin: String,
    /// The text that configured it.
    pub config: String,
}

/// Any function g of `b = Wx`, known by minimisation over m variables.
///
/// Implement [`Oracle::minimise`], or else [`Oracle::value`] and [`Oracle::is_by_values`]. A method
/// that rounds calls [`Control::mark_inexact`], and one that runs long calls [`Control::check`].
pub trait Oracle: Debug + Send + Sync {
    /// Solves `query`.
    fn minimise(&self, _query: &Query<'_>, _control: Control<'_>) -> Result<Answer, Halt> {
        Err(cannot_minimise().into())
    }

    /// Whether g is known by [`Oracle::value`] alone. A solve then asks no query, and values each
    /// b that the bounds allow at most once, on the thread that called it.
    fn is_by_values(&self) -> bool {
        false
    }

    /// For a g that is known by its values: a bound on it for `lower ≤ b ≤ upper`. With one, fewer
    /// b are valued.
    fn lower_bound(
        &self,
        _lower: &[BigInt],
        _upper: &[BigInt],
        _control: Control<'_>,
    ) -> Result<LowerBound, Halt> {
        Ok(LowerBound::Unknown)
    }

    /// `g(b)`, or `None` where it is infinite. By default this is a query with one point.
    fn value(&self, b: &[BigInt], control: Control<'_>) -> Result<Option<Rational>, Halt> {
        value_by_query(self, b, control)
    }

    /// Where `g(b)` is itself a minimum over continuous variables y, the best of those. It is asked
    /// once, at the final b, and fills [`Solution::y`](crate::Solution::y).
    fn recover(&self, _b: &[BigInt], _control: Control<'_>) -> Result<Vec<Rational>, Halt> {
        Ok(Vec::new())
    }

    /// g by values and subgradients, where it is convex. Engine `core` can then be used.
    fn convex_function(self: Arc<Self>) -> Option<Arc<dyn ConvexFunction>> {
        None
    }

    /// Whether queries may run on several threads at once. Otherwise engine `enumerate` asks
    /// them all on the thread that called it.
    fn is_parallel(&self) -> bool {
        false
    }

    /// The number of rows that it was made for, where it does not suit every number.
    fn rows(&self) -> Option<usize> {
        None
    }

    /// Whether it can read `query` with no rounding. Queries that only prune are asked if so.
    fn can_read(&self, _query: &Query<'_>) -> bool {
        true
    }

    /// How to make it again, where a plugin and a text are enough.
    fn source(&self) -> Option<&Source> {
        None
    }
}

/// The error for a query to an oracle that only gives values.
pub(crate) fn cannot_minimise() -> Error {
    Error::new(ErrorKind::Unsupported, "the oracle gives values alone, and cannot minimise")
}

/// Asks `oracle`, and checks that the point it returns lies in the box.
pub(crate) fn ask(
    oracle: &(impl Oracle + ?Sized),
    query: &Query<'_>,
    control: Control<'_>,
) -> Result<Answer, Halt> {
    let answer = oracle.minimise(query, control)?;
    let bounds = query.columns.bounds;
    let fault = match &answer {
        Answer::Optimal { x, .. } if !bounds.contain(x) => misplaced(x, bounds),
        Answer::Unbounded if is_finite(bounds) => "answered `unbounded` for a finite box".into(),
        _ => return Ok(answer),
    };
    Err(Error::new(ErrorKind::Callback, format!("the oracle {fault}")).into())
}

fn is_finite(bounds: &Bounds) -> bool {
    match bounds.narrow() {
        Some((lower, upper)) => !lower.contains(&NO_LOWER) && !upper.contains(&NO_UPPER),
        None => bounds.iter().all(|range| range.lower.is_some() && range.upper.is_some()),
    }
}

fn misplaced(x: &Integers, bounds: &Bounds) -> String {
    let outside = x.iter().zip(bounds.iter()).position(|(x, range)| !range.contains(&x));
    let Some(j) = outside.filter(|_| x.len() == bounds.len()) else {
        return format!("returned {} values for {} variables", x.len(), bounds.len());
    };
    let range = bounds.get(j).map(BigInt::to_string);
    format!(
        "returned a point outside its bounds: x[{j}] = {} is not in [{}, {}]",
        x.get(j),
        range.lower.as_deref().unwrap_or("-inf"),
        range.upper.as_deref().unwrap_or("inf"),
    )
}

/// The matrix of m unit columns.
pub(crate) fn identity(rows: usize) -> Matrix {
    let entries: Vec<i64> = (0..rows * rows).map(|k| i64::from(k % (rows + 1) == 0)).collect();
    Matrix::from_column_major(rows, rows, entries.into()).expect("it has m² entries")
}

/// `g(b)` from a query whose variables are all fixed at zero.
pub(crate) fn value_by_query(
    oracle: &(impl Oracle + ?Sized),
    b: &[BigInt],
    control: Control<'_>,
) -> Result<Option<Rational>, Halt> {
    let rows = b.len();
    let (matrix, costs, bounds) = (identity(rows), Costs::zeros(rows), Bounds::uniform(rows, 0, 0));
    let columns = Columns { matrix: &matrix, costs: &costs, bounds: &bounds };
    Ok(match ask(oracle, &Query::new(columns, b), control)? {
        Answer::Optimal { g, .. } => Some(g),
        Answer::Infeasible | Answer::Unbounded => None,
    })
}
