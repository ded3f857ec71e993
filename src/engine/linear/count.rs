//! The hand-over to [branching on a thin direction](crate::engine::thin), such as the item count.
//!
//! Its test costs a few relaxations, so it waits until the searches have done about that much work.

use super::candidates::Candidates;
use super::deviations::Goal;
use crate::control::{Halt, Search};
use crate::engine::subsolve::Subsolve;
use crate::engine::thin::{Bound, COLUMNS_PASSED, Root, Source, Thin};
use crate::model::{Narrow, Term};
use crate::number::{BigInt, Interval, to_double};
use crate::relaxation::{Outcome, Relaxation};

/// The work after which the test is due: a few tenths of a millisecond, and several relaxations.
pub(super) fn patience(columns: Narrow<'_>) -> u64 {
    100_000 + 50 * columns.entries.len() as u64
}

/// `basic_values` are those of the relaxation that `candidates` are anchored at.
pub(super) fn find<'a, 's: 'a>(
    candidates: &Candidates<'a>,
    goal: &Goal,
    rows: &[Interval],
    basic_values: &[(usize, f64)],
    search: &Search<'s>,
) -> Result<Option<Thin<'a>>, Halt> {
    let (deviations, columns) = (candidates.deviations, candidates.deviations.columns);
    let mut point: Vec<f64> = match deviations.anchor.narrow() {
        Some(anchor) => anchor.iter().map(|&value| value as f64).collect(),
        None => return Ok(None),
    };
    let basic_columns = basic_values.iter().filter(|(variable, _)| *variable < columns.count());
    basic_columns.for_each(|&(j, value)| point[j] = value);
    let items = candidates.non_pivots().iter().filter(|one| one.variable < columns.count());
    let objective = |cost: &BigInt| deviations.objective(goal, cost);
    let small_rise = (items.take(COLUMNS_PASSED).last())
        .map_or(0.0, |one| to_double(&(objective(&one.cost) - objective(&BigInt::ZERO))));
    let subsolve: Subsolve = |columns, g, _, search| {
        super::solve(super::narrow(columns), &Term::common_range(g, columns.matrix.rows()), search)
    };
    let g = &[Term::Range(rows.to_vec())];
    let root = Root { columns, g, point: &point, small_rise, relax, subsolve };
    Thin::find(&root, Source::all(columns.rows), search)
}

fn relax(columns: Narrow<'_>, g: &[Term], search: &Search<'_>) -> Result<Bound, Halt> {
    let rows: Vec<_> =
        Term::common_range(g, columns.rows).iter().map(Interval::to_rational).collect();
    Ok(match Relaxation::new(columns).solve(&rows, search.control())? {
        Outcome::Optimal(vertex) if search.wants(&vertex.value) => {
            let free = vertex.sizes.iter().filter(|&&size| size == 0.0).count();
            Bound::At { bound: vertex.value, is_flat: free > columns.rows + COLUMNS_PASSED }
        }
        Outcome::Optimal(_) | Outcome::Infeasible { .. } => Bound::Exhausted,
        Outcome::Unbounded => Bound::Unknown,
    })
}
