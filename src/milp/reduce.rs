//! The first pass: rows with one variable become bounds, and fixed variables leave their rows.

use std::borrow::Cow;
use std::cmp::Ordering;

use num_traits::One;

use super::Milp;
use super::footprint::Footprint;
use crate::continuous::sparse::{Row, Sum, by_rows, product, scaled};
use crate::control::{Control, Halt, Lease};
use crate::model::Sense;
use crate::number::{BigInt, Interval, Rational, SmallCow};

/// Each pass can fix more variables. Few models gain after this many, and stopping is harmless.
const PASSES: usize = 8;

/// A row with at least two variables and a finite side.
pub(super) struct SparseRow<'a> {
    pub entries: Row<'a>,
    pub range: Interval<Rational>,
}

/// The same program with fewer rows. Columns keep their numbers.
pub(super) struct Reduced<'a> {
    pub milp: &'a Milp,
    pub rows: Vec<SparseRow<'a>>,
    /// Those of an integer variable are whole.
    pub bounds: Vec<SmallCow<'a, Interval<Rational>>>,
    /// The rows that hold each variable.
    pub counts: Vec<usize>,
    /// The memory of the structure that is made of this, and that of the rows, which go sooner.
    pub kept: Lease,
    pub passing: Lease,
}

impl<'a> Reduced<'a> {
    /// `None` where the bounds alone prove the program infeasible.
    pub fn new(milp: &'a Milp, control: Control<'_>) -> Result<Option<Self>, Halt> {
        assert!(milp.quadratic.is_empty(), "a quadratic objective has been restated by now");
        let sizes = Footprint::of(milp, control)?;
        control.set_aside(sizes.closing_nanos());
        let [mut kept, mut passing] = <[Lease; 2]>::default();
        control.renew(&mut kept, sizes.kept())?;
        control.renew(&mut passing, sizes.passing())?;
        let columns = milp.variables.iter().map(|variable| &variable.entries[..]);
        let mut rows = Vec::with_capacity(milp.constraints.len());
        let by_row = by_rows(milp.constraints.len(), columns, control)?;
        for (entries, constraint) in by_row.into_iter().zip(&milp.constraints) {
            control.pace(rows.len(), 32)?;
            if constraint.range != Interval::FREE {
                rows.push(SparseRow { entries, range: constraint.range.clone() });
            }
        }
        let mut bounds = Vec::with_capacity(milp.variables.len());
        for variable in &milp.variables {
            control.pace(bounds.len(), 32)?;
            bounds.push(admissible(SmallCow::Borrowed(&variable.bounds), variable.is_integer));
            if bounds.last().is_some_and(|bounds| bounds.is_empty()) {
                return Ok(None);
            }
        }
        let mut reduced =
            Self { milp, rows, bounds, counts: vec![0; milp.variables.len()], kept, passing };
        if !reduced.shed_rows(control)? {
            return Ok(None);
        }
        for (j, _) in reduced.rows.iter().flat_map(|row| &row.entries) {
            reduced.counts[*j] += 1;
        }
        milp.penalty_columns().for_each(|j| reduced.counts[j] += 1);
        Ok(Some(reduced))
    }

    /// A variable's cost in a minimisation.
    pub fn cost(&self, column: usize) -> Cow<'a, Rational> {
        let cost = &self.milp.variables[column].cost;
        if self.milp.sense == Sense::Minimise { Cow::Borrowed(cost) } else { Cow::Owned(-cost) }
    }

    /// Returns false on a contradiction.
    fn shed_rows(&mut self, control: Control<'_>) -> Result<bool, Halt> {
        let mut is_fixed: Vec<bool> =
            self.bounds.iter().map(|bounds| bounds.point().is_some()).collect();
        for _ in 0..PASSES {
            let mut fixed_more = false;
            let room = Vec::with_capacity(self.rows.len());
            for mut row in std::mem::replace(&mut self.rows, room) {
                control.spend(16 + row.entries.len() as u64)?;
                if row.entries.iter().any(|(j, _)| is_fixed[*j]) {
                    self.substitute(&mut row, &is_fixed);
                }
                match &row.entries[..] {
                    _ if row.range.is_empty() => return Ok(false),
                    [] if row.range.contains(&Rational::default()) => {}
                    [] => return Ok(false),
                    [(j, coefficient)] => {
                        let both =
                            self.bounds[*j].intersection(&scaled(&row.range, &coefficient.recip()));
                        self.bounds[*j] = admissible(
                            SmallCow::Owned(both.into()),
                            self.milp.variables[*j].is_integer,
                        );
                        if self.bounds[*j].is_empty() {
                            return Ok(false);
                        }
                        is_fixed[*j] = self.bounds[*j].point().is_some();
                        fixed_more |= is_fixed[*j];
                    }
                    _ => self.rows.push(row),
                }
            }
            if !fixed_more {
                break;
            }
        }
        Ok(true)
    }

    fn substitute(&self, row: &mut SparseRow<'_>, is_fixed: &[bool]) {
        let mut known = Sum::default();
        for (j, coefficient) in row.entries.extract_if(.., |(j, _)| is_fixed[*j]) {
            if let Some(value) = &self.bounds[j].lower {
                known.add(&BigInt::one(), &product(&coefficient, value));
            }
        }
        let known = known.over(&BigInt::one());
        row.range = row.range.map(|end| end - &known);
    }
}

/// The bounds, rounded inward for an integer variable.
fn admissible(
    bounds: SmallCow<'_, Interval<Rational>>,
    is_integer: bool,
) -> SmallCow<'_, Interval<Rational>> {
    if is_integer && !bounds.lower.iter().chain(&bounds.upper).all(Rational::is_integer) {
        SmallCow::Owned(bounds.integers().to_rational().into())
    } else {
        bounds
    }
}

/// The value between `bounds` that costs least at this rate, and of those the nearest to zero.
/// `None` where the cost falls for ever.
pub(super) fn cheapest(bounds: &Interval<Rational>, rate: Ordering) -> Option<Rational> {
    match rate {
        Ordering::Greater => bounds.lower.clone(),
        Ordering::Less => bounds.upper.clone(),
        Ordering::Equal => Some(nearest(bounds, Rational::default())),
    }
}

/// The point of a non-empty interval that is nearest to `value`.
pub(super) fn nearest(interval: &Interval<Rational>, value: Rational) -> Rational {
    match interval {
        Interval { lower: Some(lower), .. } if *lower > value => lower.clone(),
        Interval { upper: Some(upper), .. } if *upper < value => upper.clone(),
        _ => value,
    }
}
