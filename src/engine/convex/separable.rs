//! g as a sum of curves, one for each row, solved through `range` models.
//!
//! A polyline below each curve gives a linear model whose optimum is a bound. Where the polylines
//! are exact at its solution, that is optimal. Otherwise they are made exact there, and the model
//! is solved again. Flat and straight stretches cost nothing, however many points they hold.
//!
//! One row is treated apart. Extra columns would hide the structure that the knapsack engine lives
//! on, so the row's interval is split instead, and each part gets a single secant.

use super::curve::{Curve, nearest_in};
use super::polyline::Polyline;
use super::restate::{Restated, restate};
use crate::control::{Halt, Search, Verdict};
use crate::engine::subsolve::Subsolve;
use crate::model::{Narrow, Term};
use crate::number::{BigInt, Interval, Rational};

/// Minimise `c·x + Σ curves[k]((Wx)ₖ)` with each row in its nonempty interval.
#[derive(Clone, Copy)]
pub(super) struct Separable<'a> {
    pub columns: Narrow<'a>,
    pub rows: &'a [Interval],
    pub curves: &'a [Curve],
    pub subsolve: Subsolve,
}

/// What the linear model of some polylines says.
enum Estimate {
    /// Nothing under them beats the cutoff.
    Settled,
    /// Their optimum is `value`, at `b`, where the curves are too high to settle the matter.
    Short {
        value: Rational,
        b: Vec<BigInt>,
    },
    Unbounded,
}

impl Separable<'_> {
    /// Whether one `range` model is the whole problem.
    pub fn is_linear(&self, search: &Search<'_>) -> Result<bool, Halt> {
        let mut rows = self.curves.iter().zip(self.rows);
        rows.try_fold(
            true,
            |all, (curve, row)| Ok(all && curve.is_straight(row, search.control())?),
        )
    }

    /// `near` should be the relaxation's b. `None` where the polylines leave the model unbounded
    /// and the curves may not.
    pub fn solve(&self, near: &[BigInt], search: &mut Search<'_>) -> Result<Option<Verdict>, Halt> {
        let control = search.control();
        let near: Vec<BigInt> =
            near.iter().zip(self.rows).map(|(b, row)| nearest_in(b, row)).collect();
        let is_linear = self.is_linear(search)?;
        if let ([curve], [row], false) = (self.curves, self.rows, is_linear) {
            return self.solve_one_row(curve, row, &near[0], search);
        }
        let polylines = (0..near.len())
            .map(|k| Polyline::around(&self.curves[k], &self.rows[k], &near[k], control));
        let mut polylines = polylines.collect::<Result<Vec<_>, _>>()?;
        loop {
            match self.estimate(&polylines, &near, true, search)? {
                Estimate::Settled => return Ok(Some(Verdict::Exhausted)),
                Estimate::Unbounded => return Ok(is_linear.then_some(Verdict::Unbounded)),
                Estimate::Short { value, b } => {
                    search.raise_bound(value);
                    let mut has_changed = false;
                    for (k, polyline) in polylines.iter_mut().enumerate() {
                        has_changed |= polyline.refine(&b[k], &near[k], control)?;
                    }
                    // Only the rounding of a fractional power can leave nothing to refine.
                    if !has_changed {
                        return Ok(Some(Verdict::Exhausted));
                    }
                }
            }
        }
    }

    fn solve_one_row(
        &self,
        curve: &Curve,
        row: &Interval,
        near: &BigInt,
        search: &mut Search<'_>,
    ) -> Result<Option<Verdict>, Halt> {
        // Each part has its secant at the end that faces the relaxation.
        let mut parts = vec![
            (row.intersection(&Interval::at_least(near.clone())), near.clone()),
            (row.intersection(&Interval::at_most(near - 1)), near - 1),
        ];
        while let Some((part, end)) = parts.pop() {
            if part.is_empty() {
                continue;
            }
            let secant = [Polyline::straight(curve, &part, &end, search.control())?];
            match self.estimate(&secant, std::slice::from_ref(&end), false, search)? {
                Estimate::Settled => {}
                Estimate::Short { b, .. } => parts.extend(split_towards(curve, &part, end, &b[0])),
                Estimate::Unbounded => return Ok(None),
            }
        }
        Ok(Some(Verdict::Exhausted))
    }

    /// Solves the linear model, and offers its best point at the true value even on a halt.
    fn estimate(
        &self,
        polylines: &[Polyline<'_>],
        near: &[BigInt],
        is_whole: bool,
        search: &mut Search<'_>,
    ) -> Result<Estimate, Halt> {
        let control = search.control();
        let segments: Vec<_> = polylines.iter().map(Polyline::segments).collect();
        let Restated { columns, rows, constant } = restate(self.columns, &segments, near, control)?;
        let mut linear = Search::new(control, search.cutoff().map(|cutoff| cutoff - &constant));
        let verdict = (self.subsolve)(columns.view(), &[Term::Range(rows)], None, &mut linear);
        let bound = linear.bound().filter(|_| is_whole).map(|bound| bound + &constant);
        let mut estimate = Estimate::Settled;
        if let Some((value, x)) = linear.into_incumbent() {
            let x = x.select(0..self.columns.count());
            let b = self.columns.whole.matrix.times(&x);
            let mut actual = self.columns.costs.at(&x);
            for (curve, b) in self.curves.iter().zip(&b) {
                actual += curve.at(b, control)?;
            }
            search.offer(actual, x);
            let value = value + constant;
            if search.wants(&value) {
                estimate = Estimate::Short { value, b };
            }
        }
        bound.into_iter().for_each(|bound| search.raise_bound(bound));
        Ok(if verdict? == Verdict::Unbounded { Estimate::Unbounded } else { estimate })
    }
}

/// Splits `part` between its `end` and `b`: at the middle kink there, or else half way. The half
/// that holds `end` comes last.
fn split_towards(
    curve: &Curve,
    part: &Interval,
    end: BigInt,
    b: &BigInt,
) -> [(Interval, BigInt); 2] {
    let (low, high) = ((&end).min(b), (&end).max(b));
    let kinks = curve.kinks();
    let between =
        kinks.partition_point(|kink| kink <= low)..kinks.partition_point(|kink| kink < high);
    let at = if between.is_empty() {
        (low + high) >> 1
    } else {
        kinks[between.start.midpoint(between.end)].clone()
    };
    if end < *b {
        let at = at.max(&end + 1);
        [
            (part.intersection(&Interval::at_least(at.clone())), at.clone()),
            (part.intersection(&Interval::at_most(at - 1)), end),
        ]
    } else {
        [
            (part.intersection(&Interval::at_most(at.clone())), at.clone()),
            (part.intersection(&Interval::at_least(at + 1)), end),
        ]
    }
}
