//! A point in the user's own variables, and its check against the program as it was given.

use std::cmp::Ordering;

use num_traits::{One, Zero};

use super::Milp;
use crate::continuous::sparse::Sum;
use crate::number::{BigInt, Integers, Interval, Rational, cleared, common_denominator, rational};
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
        let fault =
            |what: String| Err(Error::new(ErrorKind::Internal, format!("the point found {what}")));
        let denominator = common_denominator(self.fractions.iter().map(|(_, value)| value));
        let mut numerators: Vec<BigInt> =
            self.wholes.iter().map(|value| value * &denominator).collect();
        for (j, value) in &self.fractions {
            if milp.variables[*j].is_integer {
                return fault(format!("is not whole in {}", milp.describe_variable(*j)));
            }
            numerators[*j] = cleared(value, &denominator);
        }
        let mut activities = vec![Sum::default(); milp.constraints.len()];
        let mut cost = Sum::default();
        cost.add(&denominator, &milp.constant);
        for (j, (variable, numerator)) in milp.variables.iter().zip(&numerators).enumerate() {
            let is_off = variable.is_semi_continuous && numerator.is_zero();
            if !is_off && !holds(&variable.bounds, numerator, &denominator) {
                return fault(format!("breaks a bound of {}", milp.describe_variable(j)));
            }
            if !numerator.is_zero() {
                cost.add(numerator, &variable.cost);
                variable.entries.iter().for_each(|(i, entry)| activities[*i].add(numerator, entry));
            }
        }
        for (i, (constraint, activity)) in milp.constraints.iter().zip(activities).enumerate() {
            let activity = activity.unreduced_over(&denominator);
            let is_off =
                constraint.indicator.is_some_and(|on| numerators[on.column].is_zero() == on.value);
            if !is_off && !holds(&constraint.range, activity.numer(), activity.denom()) {
                return fault(format!("breaks {}", milp.describe_constraint(i)));
            }
        }
        for (k, set) in milp.sets.iter().enumerate() {
            let mut used =
                (0..set.columns.len()).filter(|&at| !numerators[set.columns[at]].is_zero());
            if used.next().zip(used.next_back()).is_some_and(|(a, b)| b - a >= set.kind as usize) {
                return fault(format!("breaks {}", milp.describe_set(k)));
            }
        }
        let cost = cost.unreduced_over(&denominator);
        if compare(cost.numer(), cost.denom(), objective).is_ne() {
            return fault(format!("was valued at {objective}, but is worth {}", cost.reduced()));
        }
        Ok(())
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
