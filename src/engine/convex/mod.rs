//! Engine `core` for a convex g.
//!
//! `outer` solves the continuous relaxation. From there, three searches can each finish the job:
//!
//! - A search over b leaves x to the linear engine: `separable` where g is a sum over rows, and
//!   `walk` where it is not. It is fast where g is steep, or the columns are many.
//! - `dive` branches on x. It is fast where few columns can move.
//! - `exact` needs neither doubles nor a finite box.
//!
//! No cheap measure always tells which is best, so they take turns with growing effort and share
//! the incumbent. The likeliest goes first, and nearly always ends the solve in its first turn.

mod coordinates;
mod curve;
mod dive;
mod exact;
mod ideal;
mod leaves;
mod outer;
mod polyline;
mod problem;
mod restate;
mod separable;
#[cfg(test)]
mod tests;
mod walk;

use num_traits::Zero;
use outer::{Outer, Root};
use problem::Problem;
use separable::Separable;

use super::complex;
use super::watch::watched;
use crate::control::{Halt, Search, Verdict};
use crate::model::{Narrow, Term};
use crate::number::{BigInt, Interval, Rational};

/// The work of a first turn for the search over b, in a small model: a good part of a second.
const FIRST_TURN: u64 = 1 << 27;
/// Reaching one b is expected to be slow where the columns span more bits than this.
const HARD_TO_REACH: f64 = 64.0;
/// Lattice branching on x takes turns in models of at most this many columns.
const FEW_COLUMNS: usize = 12;

#[derive(Clone, Copy, Debug)]
enum Strategy {
    OverImages,
    OverColumns,
    Exact,
    /// Lenstra–Kannan on x, for a few columns whose wide ranges defeat both other searches.
    AllComplex,
}

impl Strategy {
    /// `None` if it cannot finish, however long it runs.
    fn run(
        self,
        problem: &Problem<'_>,
        root: &Outer<'_>,
        search: &mut Search<'_>,
    ) -> Result<Option<Verdict>, Halt> {
        match (self, as_separable(problem)) {
            (Self::OverImages, Some(separable)) => separable.solve(&root.nearest_image(), search),
            (Self::OverImages, None) => walk::solve(problem, root, search),
            (Self::OverColumns, _) => dive::solve(problem, root, search),
            (Self::Exact, _) => exact::solve(problem, search).map(Some),
            (Self::AllComplex, _) => {
                let all: Vec<usize> = (0..problem.columns.count()).collect();
                complex::solve(problem.columns.whole, problem.g, &all, None, search).map(Some)
            }
        }
    }
}

pub(crate) fn solve(
    columns: Narrow<'_>,
    g: &[Term],
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    let watched = watched(g);
    let problem = &Problem::new(columns, watched.as_deref().unwrap_or(g));
    if problem.rows.iter().any(Interval::is_empty) {
        return Ok(Verdict::Exhausted);
    }
    let origin = vec![BigInt::zero(); columns.rows];
    if let Some(separable) = as_separable(problem)
        && separable.is_linear(search)?
        && let Some(verdict) = separable.solve(&origin, search)?
    {
        return Ok(verdict);
    }
    let turn = FIRST_TURN + 256 * columns.entries.len() as u64;
    if problem.has_no_costs()
        && spanned_bits(columns) <= HARD_TO_REACH
        && let Some(Some(verdict)) =
            search.with_effort(turn, |search| try_ideal_point(problem, search))?
    {
        return Ok(verdict);
    }
    match Outer::root(problem, search)? {
        Root::Exhausted => Ok(Verdict::Exhausted),
        Root::OutOfRange => exact::solve(problem, search),
        Root::Solved(mut root, _memory) => {
            root.exact_bound(root.bound()).into_iter().for_each(|bound| search.raise_bound(bound));
            // An exact value of a continuous block is dear, and a rounded point seldom has one.
            if !g.iter().any(|term| matches!(term, Term::Continuous(_))) {
                problem.offer(root.rounded().into(), search)?;
            }
            root.aim(search);
            take_turns(problem, &root, turn, search)
        }
    }
}

/// With c = 0, reaches for the best b of all. `None` if it is out of reach.
fn try_ideal_point(
    problem: &Problem<'_>,
    search: &mut Search<'_>,
) -> Result<Option<Verdict>, Halt> {
    match ideal::solve(problem, search)? {
        None if has_points_to_spare(problem.columns) => walk::solve_optimistically(problem, search),
        verdict => Ok(verdict),
    }
}

fn take_turns(
    problem: &Problem<'_>,
    root: &Outer<'_>,
    turn: u64,
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    let control = search.control();
    let mut plan = plan(problem, root, turn);
    if problem.columns.count() <= FEW_COLUMNS {
        // Whatever suits so small a model ends soon, so the first turns are short.
        plan.iter_mut().for_each(|(_, effort)| *effort /= 16);
        plan.push((Strategy::AllComplex, turn / 16));
    }
    while !search.is_closed() {
        let (strategy, effort) = plan.remove(0);
        control.log(|| format!("convex search: {strategy:?}, for up to {effort} units of work"));
        let outcome = search
            .with_effort(if plan.is_empty() { u64::MAX } else { effort }, |search| {
                strategy.run(problem, root, search)
            })?;
        match outcome {
            Some(Some(verdict)) => return Ok(verdict),
            Some(None) => {}
            None => plan.push((strategy, effort.saturating_mul(4).max(turn / 8))),
        }
    }
    Ok(Verdict::Exhausted)
}

/// The searches that apply, each with the work of its first turn.
fn plan(problem: &Problem<'_>, root: &Outer<'_>, turn: u64) -> Vec<(Strategy, u64)> {
    let (over_images, exact) = ((Strategy::OverImages, turn), (Strategy::Exact, turn / 16));
    if root.table().is_clipped {
        return if problem.joints.is_empty() { vec![over_images, exact] } else { vec![exact] };
    }
    let spanned = spanned_bits(problem.columns);
    let lead = spanned - root.movable_bits();
    if lead > 12.0 {
        vec![(Strategy::OverColumns, turn), (Strategy::OverImages, turn / 4), exact]
    } else if lead > -4.0 || spanned > HARD_TO_REACH {
        vec![(Strategy::OverColumns, turn / 32), over_images, exact]
    } else {
        vec![over_images, (Strategy::OverColumns, turn / 4), exact]
    }
}

fn as_separable<'a>(problem: &'a Problem<'_>) -> Option<Separable<'a>> {
    let Problem { columns, rows, curves, joints, .. } = problem;
    joints.is_empty().then_some(Separable { columns: *columns, rows, curves })
}

/// The binary logarithm of the number of values b that a few columns span, from a sample.
fn spanned_bits(columns: Narrow<'_>) -> f64 {
    let largest =
        |k: usize| (0..columns.count().min(64)).map(|j| columns.column(j)[k].unsigned_abs()).max();
    (0..columns.rows).map(|k| (2.0 * largest(k).unwrap_or(0) as f64 + 1.0).log2()).sum()
}

/// Whether the box holds so many points that a b near the middle of its image is likely reached.
fn has_points_to_spare(columns: Narrow<'_>) -> bool {
    let ranges = columns.lower.iter().zip(columns.upper).filter(|(lower, upper)| lower < upper);
    let bits = ranges.take(256).map(|(&lower, &upper)| (upper.abs_diff(lower) as f64 + 1.0).log2());
    bits.sum::<f64>() > spanned_bits(columns) + columns.rows as f64
}

fn nearest_to_zero(columns: Narrow<'_>) -> Vec<i64> {
    columns.lower.iter().zip(columns.upper).map(|(&lower, &upper)| 0.clamp(lower, upper)).collect()
}

/// What the continuous relaxation says, for a search that branches on something else.
pub(crate) enum Relaxed {
    /// No point beats the cutoff.
    Exhausted,
    /// The integer b nearest to its optimum, and a bound if one was proved.
    Near(Vec<BigInt>, Option<Rational>),
    Unknown,
}

pub(crate) fn relax(columns: Narrow<'_>, g: &[Term], search: &Search<'_>) -> Result<Relaxed, Halt> {
    let problem = Problem::new(columns, g);
    if problem.rows.iter().any(Interval::is_empty) {
        return Ok(Relaxed::Exhausted);
    }
    Ok(match Outer::root(&problem, search)? {
        Root::Solved(root, _) if !root.table().is_clipped => {
            let b = root
                .nearest_image()
                .into_iter()
                .zip(&problem.rows)
                .map(|(b, row)| curve::nearest_in(&b, row));
            Relaxed::Near(b.collect(), root.exact_bound(root.bound()))
        }
        Root::Exhausted => Relaxed::Exhausted,
        _ => Relaxed::Unknown,
    })
}
