//! Implied integrality: continuous variables that some best point has at multiples of a step.
//!
//! An equation with one continuous variable puts it on a grid. After those, call a row *joint* if it
//! has several. Where each variable is in at most one joint row, a vertex has all of that row's
//! variables but one against a bound or a row of their own, and the joint row gives the last. So each
//! one's share of the joint row is a sum of whole multiples of the numbers in those rows and bounds.

use num_traits::{One, Signed, Zero};

use super::ContinuousBlock;
use super::sparse::{Row, by_rows, product};
use crate::control::{Control, Halt};
use crate::number::euclid::{gcd, lcm};
use crate::number::{BigInt, Interval, Rational};

/// Each pass can put more variables on a grid, one link of a chain of definitions at least.
const PASSES: usize = 8;

/// The greatest fraction of which all `values` are whole multiples, or 0.
fn common_step(values: impl Iterator<Item = Rational>) -> Rational {
    let (top, bottom) = values.fold((BigInt::zero(), BigInt::one()), |(top, bottom), value| {
        let top = if top.is_one() { top } else { gcd(&top, value.numer()) };
        (top, if value.is_integer() { bottom } else { lcm(&bottom, value.denom()) })
    });
    Rational::new_raw(top.abs(), bottom)
}

fn ends(interval: &Interval<Rational>) -> impl Iterator<Item = Rational> {
    interval.lower.iter().chain(&interval.upper).cloned()
}

/// Fills in the `steps` that follow from those given, which are 1 for the integer variables.
pub(crate) fn imply_steps<'a>(
    rows: &[(&Row<'_>, &Interval<Rational>)],
    bounds: impl Fn(usize) -> &'a Interval<Rational>,
    steps: &mut [Option<Rational>],
    control: Control<'_>,
) -> Result<(), Halt> {
    let unknown = |row: &Row<'_>, steps: &[Option<Rational>]| -> Vec<(usize, Rational)> {
        row.iter().filter(|(j, _)| steps[*j].is_none()).map(|(j, a)| (*j, (**a).clone())).collect()
    };
    // The step of a row's sides and of its part that is on a grid.
    let known = |(row, range): (&Row<'_>, &Interval<Rational>), steps: &[Option<Rational>]| {
        let terms = row.iter().filter_map(|(j, entry)| Some(product(entry, steps[*j].as_ref()?)));
        control.spend(60 * row.len() as u64).map(|()| common_step(terms.chain(ends(range))))
    };
    let or_one = |step: Rational| if step.is_zero() { Rational::one() } else { step.abs() };
    for _ in 0..PASSES {
        let mut has_changed = false;
        for &row in rows.iter().filter(|(_, range)| range.point().is_some()) {
            control.spend(row.0.len() as u64)?;
            if let [(j, entry)] = &unknown(row.0, steps)[..] {
                (steps[*j], has_changed) = (Some(or_one(known(row, steps)? / entry)), true);
            }
        }
        if !has_changed {
            break;
        }
    }

    // For each variable, the step of the values at which a bound or a row of its own can hold it.
    let own_step = |j: usize| steps[j].is_none().then(|| common_step(ends(bounds(j))));
    let mut own: Vec<Option<Rational>> = (0..steps.len()).map(own_step).collect();
    let (mut joint, mut joint_rows) = (Vec::new(), vec![0_usize; steps.len()]);
    for &row in rows {
        match &unknown(row.0, steps)[..] {
            [] => {}
            [(j, entry)] => {
                let held = known(row, steps)? / entry;
                own[*j] = Some(common_step(own[*j].take().into_iter().chain([held])));
            }
            several => {
                several.iter().for_each(|(j, _)| joint_rows[*j] += 1);
                joint.push((known(row, steps)?, several.to_vec()));
            }
        }
    }
    for (step, members) in joint {
        if members.iter().all(|(j, _)| joint_rows[*j] == 1) {
            let shares =
                members.iter().filter_map(|(j, entry)| Some(product(own[*j].as_ref()?, entry)));
            let step = or_one(common_step(shares.chain([step])));
            members.iter().for_each(|(j, entry)| steps[*j] = Some((&step / entry).abs()));
        }
    }
    for (j, own) in own.into_iter().enumerate().filter(|(j, _)| joint_rows[*j] == 0) {
        steps[j] = steps[j].take().or(own.map(or_one));
    }
    Ok(())
}

impl ContinuousBlock {
    /// A common denominator of the block's values at integer points, where one follows.
    pub(crate) fn denominator(&self, control: Control<'_>) -> Result<Option<BigInt>, Halt> {
        if self.has_separator() {
            return Ok(None);
        }
        let (columns, links) = (self.columns(), self.links());
        let of_b: Vec<_> = (0..links).map(|row| [(row, Rational::one())]).collect();
        let entries =
            columns.iter().map(|column| &column.entries[..]).chain(of_b.iter().map(|b| &b[..]));
        let _room = control.reserve(2 * self.bytes())?;
        let rows = by_rows(self.rows().len(), entries, control)?;
        let mut steps = vec![None; columns.len()];
        steps.resize(columns.len() + links, Some(Rational::one()));
        let rows: Vec<_> =
            rows.iter().zip(self.rows()).filter(|(_, range)| **range != Interval::FREE).collect();
        imply_steps(&rows, |j| &columns[j].bounds, &mut steps, control)?;
        let costs = columns.iter().zip(steps).map(|(column, step)| Some(step? * &column.cost));
        Ok(costs
            .collect::<Option<Vec<_>>>()
            .map(|costs| common_step(costs.into_iter()).denom().clone()))
    }
}
