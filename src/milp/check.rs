//! A point in the user's own variables, and its check against the program as it was given.

use std::cmp::Ordering;

use num_traits::{One, Zero};
use rustc_hash::FxHashMap;

use super::{Milp, QuadraticTerm};
use crate::continuous::sparse::Sum;
use crate::number::{BigInt, Integers, Interval, Rational, rational};
use crate::{Error, ErrorKind};

/// A value for each variable. Most are whole, and are kept as such.
pub(super) struct Point {
    /// Zero where the value is a fraction.
    pub wholes: Vec<BigInt>,
    fractions: Vec<(usize, Rational)>,
}

impl Point {
    pub fn zeros(len: usize) -> Self {
        Self { wholes: vec![BigInt::ZERO; len], fractions: Vec::new() }
    }

    /// The memory that a point of `milp` takes, with its check.
    pub fn bytes(milp: &Milp) -> usize {
        (size_of::<BigInt>() + size_of::<i64>()) * milp.variables.len()
            + size_of::<Sum>() * milp.constraints.len()
    }

    /// Gives values to variables that have none yet.
    pub fn set(&mut self, values: impl Iterator<Item = (usize, Rational)>) {
        for (j, value) in values {
            if value.is_integer() {
                self.wholes[j] = value.into_raw().0;
            } else {
                self.fractions.push((j, value));
            }
        }
    }

    /// Fails unless the point is feasible and has this objective.
    pub fn check(&self, milp: &Milp, objective: &Rational) -> Result<(), Error> {
        match self.value(milp)? {
            value if value == *objective => Ok(()),
            value => Err(fault(format!("was valued at {objective}, but is worth {value}"))),
        }
    }

    /// The objective. It fails unless the point is feasible.
    pub fn value(&self, milp: &Milp) -> Result<Rational, Error> {
        let one = BigInt::one();
        let mut activities = vec![Sum::default(); milp.constraints.len()];
        let mut cost = Sum::default();
        cost.add(&one, &milp.constant);
        let mut is_fraction = vec![false; self.wholes.len()];
        self.fractions.iter().for_each(|(j, _)| is_fraction[*j] = true);
        let wholes = self.wholes.iter().enumerate().filter(|(j, _)| !is_fraction[*j]);
        let fractions = self.fractions.iter().map(|(j, value)| (*j, value.numer(), value.denom()));
        for (j, top, bottom) in wholes.map(|(j, value)| (j, value, &one)).chain(fractions) {
            let variable = &milp.variables[j];
            if variable.is_integer && is_fraction[j] {
                return Err(fault(format!("is not whole in {}", milp.describe_variable(j))));
            }
            let is_off = variable.is_semi_continuous && top.is_zero();
            if !is_off && !holds(&variable.bounds, top, bottom) {
                return Err(fault(format!("breaks a bound of {}", milp.describe_variable(j))));
            }
            // Each sum has a denominator of its own: one for all could be as long as the model.
            let add = |sum: &mut Sum, entry: &Rational| match is_fraction[j] {
                true => {
                    sum.add(top, &Rational::new_raw(entry.numer().clone(), entry.denom() * bottom))
                }
                false => sum.add(top, entry),
            };
            if !top.is_zero() {
                add(&mut cost, &variable.cost);
                variable.entries.iter().for_each(|(i, entry)| add(&mut activities[*i], entry));
            }
        }
        let is_zero = |j: usize| self.wholes[j].is_zero() && !is_fraction[j];
        for (i, (constraint, activity)) in milp.constraints.iter().zip(activities).enumerate() {
            let activity = activity.unreduced_over(&one);
            let is_off = constraint.indicator.is_some_and(|on| is_zero(on.column) == on.value);
            if !is_off && !holds(&constraint.range, activity.numer(), activity.denom()) {
                return Err(fault(format!("breaks {}", milp.describe_constraint(i))));
            }
        }
        for (k, set) in milp.sets.iter().enumerate() {
            let mut used = (0..set.columns.len()).filter(|&at| !is_zero(set.columns[at]));
            if used.next().zip(used.next_back()).is_some_and(|(a, b)| b - a >= set.kind as usize) {
                return Err(fault(format!("breaks {}", milp.describe_set(k))));
            }
        }
        let fractions: FxHashMap<usize, &Rational> = self
            .fractions
            .iter()
            .filter(|_| !milp.quadratic.is_empty())
            .map(|(j, value)| (*j, value))
            .collect();
        for QuadraticTerm { columns, coefficient } in &milp.quadratic {
            let [left, right] = columns.map(|j| match fractions.get(&j) {
                Some(value) => (value.numer(), value.denom()),
                None => (&self.wholes[j], &one),
            });
            if !left.0.is_zero() && !right.0.is_zero() {
                let bottom = coefficient.denom() * left.1 * right.1;
                cost.add(
                    &(left.0 * right.0),
                    &Rational::new_raw(coefficient.numer().clone(), bottom),
                );
            }
        }
        if let Some(penalty) = &milp.penalty {
            cost.add(&one, &milp.sense.orient(penalty.at(&self.wholes)));
        }
        Ok(cost.over(&one))
    }

    /// The integer variables and the continuous ones, each in their order.
    pub fn into_parts(mut self, milp: &Milp) -> (Integers, Vec<Rational>) {
        self.fractions.sort_unstable_by_key(|(j, _)| *j);
        let mut fractions = self.fractions.into_iter().peekable();
        let (mut x, mut y) = (Integers::default(), Vec::new());
        for (j, (variable, whole)) in milp.variables.iter().zip(self.wholes).enumerate() {
            match fractions.next_if(|(next, _)| *next == j) {
                Some((_, value)) => y.push(value),
                None if variable.is_integer => x.push(whole),
                None => y.push(rational(whole)),
            }
        }
        (x, y)
    }
}

fn fault(what: String) -> Error {
    Error::new(ErrorKind::Internal, format!("the point found {what}"))
}

fn holds(interval: &Interval<Rational>, numerator: &BigInt, denominator: &BigInt) -> bool {
    let order =
        |end: &Option<Rational>| end.as_ref().map(|end| compare(numerator, denominator, end));
    order(&interval.lower) != Some(Ordering::Less)
        && order(&interval.upper) != Some(Ordering::Greater)
}

/// Compares by cross products, which needs no lowest terms.
fn compare(numerator: &BigInt, denominator: &BigInt, other: &Rational) -> Ordering {
    if other.is_zero() || denominator.is_one() && other.is_integer() {
        numerator.cmp(other.numer())
    } else {
        (numerator * other.denom()).cmp(&(other.numer() * denominator))
    }
}
