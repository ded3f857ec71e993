//! The search under the cuts: an ordinary model with the matrix W′, whose g is the highest cut.
//!
//! The cuts are shifted so that a point matters if it is below zero, with room to spare: those
//! that merely tie with the incumbent then lie clearly above, and cost no search.

use std::sync::Arc;

use num_traits::{One, Zero};

use super::classes::Classes;
use super::cuts::Cuts;
use crate::control::{Control, Halt, Search};
use crate::engine;
use crate::model::{Columns, Term};
use crate::number::{BigInt, Integers, Interval, Rational, rational};

/// Any open point will do, so the search for the lowest is cut short after this much work.
const FIRST_EFFORT: u64 = 1 << 19;

pub(super) struct Master<'a> {
    columns: Columns<'a>,
    /// `(highest cut − level) / unit`.
    cuts: Term,
    level: Rational,
    unit: Rational,
}

impl<'a> Master<'a> {
    /// A search for the points whose highest cut is below `goal`.
    pub(super) fn new(
        classes: &'a Classes<'_>,
        cuts: &Cuts,
        goal: &Rational,
        is_exact: bool,
    ) -> Self {
        let (level, unit) = if is_exact {
            let steps = rational(cuts.denominator());
            (
                ((goal * &steps).ceil() - Rational::new_raw(1.into(), 2.into())) / steps,
                Rational::one(),
            )
        } else {
            // The engines' tolerance is absolute near zero, and must not depend on the scale of f.
            (goal.clone(), cuts.magnitude_near(goal) / rational(16))
        };
        let cuts = Term::Convex(Arc::new(cuts.rescaled(&level, &unit)));
        Self { columns: classes.columns.view(), cuts, level, unit }
    }

    /// The moves to an open point whose offset is within `reach` of `centre` in each row.
    pub(super) fn near(
        &self,
        centre: &[BigInt],
        reach: &BigInt,
        control: Control<'_>,
    ) -> Result<Option<Integers>, Halt> {
        let window = centre.iter().map(|middle| Interval::between(middle - reach, middle + reach));
        let mut under_cuts = Search::new(control, Some(Rational::zero()));
        self.run(&[self.cuts.clone(), Term::Range(window.collect())], &mut under_cuts)?;
        Ok(under_cuts.into_incumbent().map(|(_, moves)| moves))
    }

    /// The moves to any open point. The bound that this proves goes to `search`.
    pub(super) fn anywhere(&self, search: &mut Search<'_>) -> Result<Option<Integers>, Halt> {
        let mut under_cuts = Search::new(search.control(), Some(Rational::zero()));
        let outcome = self.run(std::slice::from_ref(&self.cuts), &mut under_cuts);
        if let Some(bound) = under_cuts.bound() {
            search.raise_bound(bound * &self.unit + &self.level);
        }
        outcome.map(|()| under_cuts.into_incumbent().map(|(_, moves)| moves))
    }

    /// Searches until it has a point, or a proof that there is none.
    fn run(&self, g: &[Term], search: &mut Search<'_>) -> Result<(), Halt> {
        let mut effort = FIRST_EFFORT;
        while search.incumbent().is_none() {
            if search
                .with_effort(effort, |search| engine::solve(self.columns, g, None, search))?
                .is_some()
            {
                search.cutoff().cloned().into_iter().for_each(|least| search.raise_bound(least));
                break;
            }
            effort = effort.saturating_mul(8);
        }
        Ok(())
    }
}
