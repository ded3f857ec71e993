//! A callback's answers, checked against each other.
//!
//! Every cut of a convex function lies below every value, and every halfspace around its domain
//! holds every finite point. Once two answers break that, no proof built on them is worth anything.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

use crate::control::{Control, Halt};
use crate::model::Term;
use crate::number::{Rational, to_double};
use crate::oracle::{ConvexFunction, Evaluation};
use crate::{Error, ErrorKind};

/// Each answer is compared with this many of the first, which lie far apart, and of the latest.
const REMEMBERED: usize = 24;

/// `g` with each callback watched. `None` if it has none.
pub(crate) fn watched(g: &[Term]) -> Option<Vec<Term>> {
    let watch = |term: &Term| match term {
        Term::Convex(function) => Term::Convex(Arc::new(Watched {
            function: function.clone(),
            answers: Mutex::default(),
        })),
        other => other.clone(),
    };
    g.iter().any(|term| matches!(term, Term::Convex(_))).then(|| g.iter().map(watch).collect())
}

#[derive(Debug)]
struct Watched {
    function: Arc<dyn ConvexFunction>,
    answers: Mutex<VecDeque<Answer>>,
}

/// The plane `height + slope·(v − point)`, which is below the function, or not positive on its
/// domain.
#[derive(Debug)]
struct Answer {
    exact_point: Vec<Rational>,
    point: Vec<f64>,
    height: f64,
    slope: Vec<f64>,
    is_inside: bool,
}

impl Answer {
    fn new(point: &[Rational], evaluation: &Evaluation) -> Option<Self> {
        let (height, slope, is_inside) = match evaluation {
            Evaluation::Inside { value, subgradient } => (to_double(value), subgradient, true),
            Evaluation::Outside(Some(side)) => {
                let product: Rational = side.normal.iter().zip(point).map(|(a, b)| a * b).sum();
                (to_double(&(product - &side.limit)), &side.normal, false)
            }
            _ => return None,
        };
        let doubles = |values: &[Rational]| values.iter().map(to_double).collect();
        Some(Self {
            exact_point: point.to_vec(),
            point: doubles(point),
            height,
            slope: doubles(slope),
            is_inside,
        })
    }

    /// Whether this plane passes over the finite value in `other`.
    fn contradicts(&self, other: &Self, tolerance: f64) -> bool {
        let limit = if self.is_inside { other.height } else { 0.0 };
        let (mut excess, mut size, mut blur) =
            (self.height - limit, self.height.abs() + limit.abs(), 0.0);
        for ((slope, from), to) in self.slope.iter().zip(&self.point).zip(&other.point) {
            excess += slope * (to - from);
            size += (slope * (to - from)).abs();
            blur += slope.abs() * (to.abs() + from.abs());
        }
        other.is_inside && excess > tolerance * size.max(1.0) + 4.0 * f64::EPSILON * blur
    }
}

impl Watched {
    fn record(
        &self,
        point: &[Rational],
        evaluation: Evaluation,
        control: Control<'_>,
    ) -> Result<Evaluation, Halt> {
        let Some(new) = Answer::new(point, &evaluation) else { return Ok(evaluation) };
        if new.slope.len() != point.len() {
            let message = format!(
                "a convex function gave {} slopes, but W has {} rows",
                new.slope.len(),
                point.len()
            );
            return Err(Error::new(ErrorKind::Callback, message).into());
        }
        let mut answers = self.answers.lock().unwrap_or_else(PoisonError::into_inner);
        for old in answers.iter() {
            self.compare(old, &new, control)?;
            self.compare(&new, old, control)?;
        }
        if answers.len() == 2 * REMEMBERED {
            answers.remove(REMEMBERED);
        }
        answers.push_back(new);
        Ok(evaluation)
    }

    fn compare(&self, plane: &Answer, value: &Answer, control: Control<'_>) -> Result<(), Halt> {
        let tolerance = control.options().tolerance.max(1e-12);
        if !plane.contradicts(value, tolerance) {
            return Ok(());
        }
        // The value may have been an underestimate, which proves nothing.
        let evaluation = self.function.evaluate(&value.exact_point, control)?;
        let Some(value) = Answer::new(&value.exact_point, &evaluation)
            .filter(|value| plane.contradicts(value, tolerance))
        else {
            return Ok(());
        };
        let (what, claim) = match plane.is_inside {
            true => ("subgradient", "is less than"),
            false => ("separating direction", "is finite, against what"),
        };
        let message = format!(
            "the callback is not convex: its value {} at b = {:?} {claim} its {what} at b = {:?} promises",
            value.height, value.point, plane.point
        );
        Err(Error::new(ErrorKind::NotConvex, message).into())
    }
}

impl ConvexFunction for Watched {
    fn evaluate(&self, point: &[Rational], control: Control<'_>) -> Result<Evaluation, Halt> {
        self.record(point, self.function.evaluate(point, control)?, control)
    }

    fn underestimate(&self, point: &[Rational], control: Control<'_>) -> Result<Evaluation, Halt> {
        self.record(point, self.function.underestimate(point, control)?, control)
    }
}
