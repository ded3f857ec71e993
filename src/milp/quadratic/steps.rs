//! A square of one bounded variable, as a cost for each of its unit steps.
//!
//! The variable keeps its first step, and each further one becomes a binary copy of its column. So
//! no row is added to W. Under a convex cost the cheapest steps are the first ones. Under a
//! concave one, rows put the steps in order.

use num_traits::{One, Signed, ToPrimitive};

use crate::control::{Control, Halt, Lease};
use crate::milp::{Constraint, Milp, Variable};
use crate::number::{BigInt, Interval, Rational, rational};

/// The unit steps between the bounds of an integer variable, where it has both. Bounds that cross
/// have none.
pub(super) fn count(variable: &Variable) -> Option<usize> {
    let Interval { lower, upper } = variable.is_integer.then(|| variable.bounds.integers())?;
    (upper? - lower?).max(BigInt::ZERO).to_usize()
}

/// Adds `weight · x[column]²` to the objective of `milp`, and returns the number of copies that it
/// has appended. The variable must have a [`count`] of at least 1.
pub(super) fn add_square(
    milp: &mut Milp,
    column: usize,
    weight: &Rational,
    lease: &mut Lease,
    control: Control<'_>,
) -> Result<usize, Halt> {
    let variable = &mut milp.variables[column];
    let copies = count(variable).unwrap_or(1) - 1;
    let lower = variable.bounds.lower.as_ref().map(Rational::ceil).unwrap_or_default();
    let entry_bytes = (variable.entries.len() + 4) * size_of::<(usize, Rational)>();
    control.extend(lease, copies * 2 * (size_of::<Variable>() + entry_bytes))?;
    control.spend(256 * (1 + copies) as u64)?;

    let upper = &lower + Rational::one();
    milp.constant -= weight * &lower * &upper;
    variable.cost += weight * (&lower + &upper);
    variable.bounds = Interval::between(lower.clone(), upper);
    let binary = Interval::between(rational(0), rational(1));
    let mut copy = Variable::integer(variable.cost.clone(), binary, variable.entries.clone());
    let is_concave = milp.sense.orient(weight.clone()).is_negative();
    let (mut previous, mut floor) = (column, lower.clone());
    for step in 1..=copies {
        copy.cost += weight + weight;
        milp.variables.push(copy.clone());
        if let Some(start) = &mut milp.start {
            let is_taken = (&start[column] - &lower).round() > rational(step);
            start.push(rational(u8::from(is_taken)));
        }
        if is_concave {
            let (row, own) = (milp.constraints.len(), milp.variables.len() - 1);
            milp.constraints.push(Constraint::new(Interval::at_least(std::mem::take(&mut floor))));
            milp.variables[previous].entries.push((row, rational(1)));
            milp.variables[own].entries.push((row, rational(-1)));
            previous = own;
        }
    }
    if let Some(start) = &mut milp.start {
        start[column] = start[column].clone().min(lower + Rational::one());
    }
    Ok(copies)
}
