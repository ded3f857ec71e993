//! Engine `core` for a convex g.
//!
//! `outer` solves the continuous relaxation. From there, four searches can each finish the job:
//!
//! - A search over b leaves x to the linear engine: `separable` where g is a sum over rows, and
//!   `walk` where it is not. It is fast where g is steep, or the columns are many.
//! - `dive` branches on x. It is fast where few columns can move.
//! - The engine for blocks, with each column as a menu, joins the deviations without fixing b first.
//!   It is fast where g is gentle, so that many b are nearly as good.
//! - `exact` needs neither doubles nor a finite box.
//!
//! No cheap measure always tells which is best, so they take turns with growing effort and share
//! the incumbent. The likeliest goes first, and nearly always ends the solve in its first turn.
//!
//! Each is sound because a tangent plane of a convex function lies below it, so that the cuts give
//! a relaxation: the outer approximation of Kelley (1960) and of Duran and Grossmann (1986). That a
//! search over b suffices is the idea of Dadush, Léonard, Rohwedder and Verschae (2023).

mod coordinates;
mod count;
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
mod subtrees;
#[cfg(test)]
mod tests;
mod walk;

use num_traits::Zero;
use outer::{Outer, Root};
use problem::Problem;
use separable::Separable;

use super::blocks::Prepared;
use super::subsolve::Subsolve;
use super::watch::watched;
use crate::control::{Contender, Halt, Search, Verdict};
use crate::lattice::solve_model;
use crate::model::{Narrow, Term};
use crate::number::{BigInt, Interval, Rational};
use crate::options::Switch;
use crate::presolve::blocks::Blocks;

/// The work of a first turn for the likeliest search, in a small model: under a tenth of a second.
/// Less restarts more of the solves that it wins, and more keeps a quicker rival waiting.
const FIRST_TURN: u64 = 1 << 24;
/// Each turn starts afresh. A smaller growth wastes more on that, a greater more on a wrong guess.
const GROWTH: u64 = 4;
/// Reaching one b is expected to be slow where the columns span more bits than this.
const HARD_TO_REACH: f64 = 64.0;
/// Lattice branching on x takes turns in models of at most this many columns.
const FEW_COLUMNS: usize = 12;
/// Whatever suits a model of this many columns ends soon, so its first turns are short.
const SMALL_MODEL: usize = 48;

#[derive(Clone, Copy, Debug)]
enum Strategy {
    OverImages,
    OverColumns,
    Menus,
    Exact,
    /// Lenstra–Kannan on x, for a few columns whose wide ranges defeat both other searches.
    AllComplex,
}

impl Strategy {
    fn name(self) -> &'static str {
        match self {
            Self::OverImages => "the search over b",
            Self::OverColumns => "branch and bound on x",
            Self::Menus => "the join of deviations",
            Self::Exact => "the exact walk over b",
            Self::AllComplex => "lattice branching",
        }
    }

    /// The exact walk has none, since it is the one that can always finish.
    fn switch(self) -> Option<Switch> {
        match self {
            Self::OverImages => Some(Switch::ConvexOverImages),
            Self::OverColumns => Some(Switch::ConvexOverColumns),
            Self::Menus => Some(Switch::ConvexMenus),
            Self::Exact => None,
            Self::AllComplex => Some(Switch::ConvexLenstra),
        }
    }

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
            (Self::Menus, _) => {
                let (columns, control) = (problem.columns.whole, search.control());
                let prepared = Prepared::new(columns, problem.g, &Blocks::default(), control)?;
                prepared.map(|prepared| prepared.solve(problem.subsolve, search)).transpose()
            }
            (Self::Exact, _) => exact::solve(problem, search).map(Some),
            (Self::AllComplex, _) => {
                solve_model(problem.columns.whole, problem.g, search).map(Some)
            }
        }
    }
}

pub(crate) fn solve(
    columns: Narrow<'_>,
    g: &[Term],
    subsolve: Subsolve,
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    let watched = watched(g);
    let problem = &Problem::new(columns, watched.as_deref().unwrap_or(g), subsolve);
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
            search.with_effort(8 * turn, |search| try_ideal_point(problem, search))?
    {
        return Ok(verdict);
    }
    match Outer::root(problem, search)? {
        Root::Exhausted => Ok(Verdict::Exhausted),
        Root::OutOfRange => search_exactly(problem, turn, search),
        Root::Solved(mut root, _memory) => {
            root.exact_bound(root.bound()).into_iter().for_each(|bound| search.raise_bound(bound));
            if root.may_miss_a_tie() {
                problem
                    .trivial_bound(search.control())?
                    .into_iter()
                    .for_each(|b| search.raise_bound(b));
            }
            // An exact value of a continuous block is dear, and a rounded point seldom has one.
            if !g.iter().any(|term| matches!(term, Term::Continuous(_))) {
                problem.offer(root.rounded().into(), search)?;
            }
            root.aim(search);
            search_from(problem, &root, turn, search)
        }
    }
}

/// With c = 0, reaches for the best b of all. `None` if it is out of reach.
fn try_ideal_point(
    problem: &Problem<'_>,
    search: &mut Search<'_>,
) -> Result<Option<Verdict>, Halt> {
    let options = search.control().options();
    let ideal = options.is_on(Switch::ConvexIdeal).then(|| ideal::solve(problem, search));
    match ideal.transpose()?.flatten() {
        None if options.is_on(Switch::ConvexOptimistic) && has_points_to_spare(problem.columns) => {
            walk::solve_optimistically(problem, search)
        }
        verdict => Ok(verdict),
    }
}

fn search_from(
    problem: &Problem<'_>,
    root: &Outer<'_>,
    turn: u64,
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    let thin = count::find(problem, root, search)?;
    let options = search.control().options();
    let mut plan = plan(problem, root, turn);
    if problem.columns.count() <= SMALL_MODEL {
        plan.iter_mut().for_each(|(_, effort)| *effort /= 2);
    }
    if problem.columns.count() <= FEW_COLUMNS {
        plan.push((Strategy::AllComplex, turn / 2));
    }
    plan.retain(|(strategy, _)| strategy.switch().is_none_or(|switch| options.is_on(switch)));
    // The count is the likely winner then, but a short look at the whole often ends the solve.
    if let Some(thin) = &thin {
        plan[0].1 /= if thin.is_flat { 8 } else { 32 };
    }
    let contender = |(strategy, effort): (Strategy, u64)| {
        Contender::new(strategy.name(), effort, move |search| strategy.run(problem, root, search))
    };
    let mut contenders: Vec<_> = plan.into_iter().map(contender).collect();
    if let Some(thin) = &thin {
        let effort = if thin.is_flat { turn / 8 } else { turn };
        let on_count = |search: &mut Search<'_>| thin.solve(search).map(Some);
        contenders.insert(1, Contender::new("branching on the count", effort, on_count));
    }
    search.take_turns(contenders, GROWTH)
}

/// Where doubles cannot describe the model. Entries of that size leave nearly every b out of reach,
/// so with few columns the branching on x goes first.
fn search_exactly(
    problem: &Problem<'_>,
    turn: u64,
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    let (columns, options) = (problem.columns, search.control().options());
    let mut contenders = Vec::new();
    if columns.count() <= FEW_COLUMNS && options.is_on(Switch::ConvexLenstra) {
        let on_x =
            |search: &mut Search<'_>| solve_model(columns.whole, problem.g, search).map(Some);
        contenders.push(Contender::new(Strategy::AllComplex.name(), turn / 2, on_x));
    }
    let on_b = |search: &mut Search<'_>| exact::solve(problem, search).map(Some);
    contenders.push(Contender::new(Strategy::Exact.name(), turn / 2, on_b));
    search.take_turns(contenders, GROWTH)
}

/// The searches that apply, each with the work of its first turn.
fn plan(problem: &Problem<'_>, root: &Outer<'_>, turn: u64) -> Vec<(Strategy, u64)> {
    let (over_images, exact) = ((Strategy::OverImages, turn), (Strategy::Exact, turn / 16));
    if root.table().is_clipped {
        return if problem.joints.is_empty() { vec![over_images, exact] } else { vec![exact] };
    }
    let spanned = spanned_bits(problem.columns);
    let lead = spanned - root.movable_bits();
    let menus = (Strategy::Menus, turn / 2);
    if lead > 12.0 {
        vec![(Strategy::OverColumns, turn), menus, (Strategy::OverImages, turn / 4), exact]
    } else if lead > -4.0 || spanned > HARD_TO_REACH {
        vec![(Strategy::OverColumns, turn / 8), over_images, menus, exact]
    } else {
        vec![over_images, menus, (Strategy::OverColumns, turn / 4), exact]
    }
}

fn as_separable<'a>(problem: &'a Problem<'_>) -> Option<Separable<'a>> {
    let Problem { columns, rows, curves, joints, subsolve, .. } = problem;
    joints.is_empty().then_some(Separable { columns: *columns, rows, curves, subsolve: *subsolve })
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
    let problem = Problem::new(columns, g, |_, _, _, _| unreachable!("it has no subproblems"));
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
