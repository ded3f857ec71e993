//! With c = 0, the first thing to try is a b that minimises every term at once.
//!
//! The sum of the terms' separate minima is a bound, and the points that attain it form a box. One
//! feasibility problem over that box settles all ties together. Where columns are many it nearly
//! always succeeds, and no relaxation is ever solved.

use super::problem::{Joint, Problem};
use crate::control::{Halt, Search, Verdict};
use crate::model::Term;
use crate::number::{Interval, Rational};

/// `None` if no x has such a b. The costs must be zero.
pub(super) fn solve(
    problem: &Problem<'_>,
    search: &mut Search<'_>,
) -> Result<Option<Verdict>, Halt> {
    let control = search.control();
    let mut floor = Rational::default();
    let mut best = Vec::with_capacity(problem.rows.len());
    for (curve, row) in problem.curves.iter().zip(&problem.rows) {
        let (least, minimisers) = curve.minimum(row, control)?;
        floor += least;
        best.push(minimisers);
    }
    for joint in &problem.joints {
        let Joint::Largest { target, weights, curves } = joint else { return Ok(None) };
        let mut level = Rational::default();
        for (curve, row) in curves.iter().zip(&problem.rows) {
            level = level.max(curve.minimum(row, control)?.0);
        }
        for k in (0..best.len()).filter(|&k| !curves[k].is_zero()) {
            let radius = &level / &weights[k];
            let near = Interval::<Rational>::between(&target[k] - &radius, &target[k] + &radius);
            best[k] = best[k].intersection(&near.integers());
        }
        floor += level;
    }
    search.raise_bound(floor.clone());
    if !search.is_closed() && !best.iter().any(Interval::is_empty) {
        // The special searches for few columns have had their turn on the whole model.
        let (columns, complex) = (problem.columns.whole, (best.len() > 1).then_some(&[][..]));
        let g = [Term::Range(best)];
        search.branch(&floor, |part| (problem.subsolve)(columns, &g, complex, part), |x| x)?;
    }
    Ok(search.is_closed().then_some(Verdict::Exhausted))
}
