//! Objective granularity: the values that `c·x` can take once the equations are met.
//!
//! All are multiples of the costs' common divisor. With equations they may lie farther apart: where
//! each cost is its column's sum plus 6, two solutions differ by a multiple of 6. The Hermite
//! form of the columns with their costs gives that step, and bounds are rounded to it.

use num_traits::{One, Zero};

use super::candidates::MOST_TABLE_ROWS;
use crate::control::{Control, Halt};
use crate::lattice::Hermite;
use crate::model::Narrow;
use crate::number::{BigInt, common_divisor};

pub(super) struct Granularity {
    /// Two solutions differ in the numerator of `c·x` by a multiple of this, which is positive.
    pub step: BigInt,
    equations: Vec<usize>,
    /// What the columns generate in the equations and the costs, where that lengthens the step.
    lattice: Option<Hermite>,
}

impl Granularity {
    /// `equations` are the rows whose value is fixed.
    pub fn new(
        columns: Narrow<'_>,
        equations: Vec<usize>,
        control: Control<'_>,
    ) -> Result<Self, Halt> {
        let costs = columns.costs.numerators();
        let mut granularity = Self { step: BigInt::one(), equations, lattice: None };
        if costs.all_zero() {
            return Ok(granularity);
        }
        granularity.step = common_divisor(costs.iter());
        let rows = granularity.equations.len();
        if !(1..=MOST_TABLE_ROWS).contains(&rows) {
            return Ok(granularity);
        }
        let (mut lattice, mut step) = (Hermite::new(rows + 1), None);
        let mut vector = vec![BigInt::zero(); rows + 1];
        for j in 0..columns.count() {
            control.spend(10 * (rows * rows) as u64)?;
            let entries = granularity.equations.iter().map(|&row| columns.column(j)[row].into());
            vector.iter_mut().zip(entries.chain([costs.get(j)])).for_each(|(to, from)| *to = from);
            if lattice.insert(&vector) {
                step = lattice.pivot(rows);
                if step.as_ref() == Some(&granularity.step) {
                    return Ok(granularity);
                }
            }
        }
        Ok(match step {
            Some(step) => Self { step, lattice: Some(lattice), ..granularity },
            None => granularity,
        })
    }

    /// The change in the numerator of `c·x`, modulo the step, of any moves that add up to `offset`.
    pub fn change(&self, offset: &[BigInt]) -> BigInt {
        let Some(lattice) = &self.lattice else { return BigInt::zero() };
        let entries = self.equations.iter().map(|&row| offset[row].clone());
        let vector: Vec<BigInt> = entries.chain([BigInt::zero()]).collect();
        -&lattice.residue(&vector)[self.equations.len()]
    }
}
