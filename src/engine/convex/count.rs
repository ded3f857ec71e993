//! The hand-over to [branching on a thin direction](crate::engine::thin), where the costs count
//! items. Any other direction is left to the linear subproblems, which test when they are slow.

use super::outer::{self, Outer};
use super::problem::Problem;
use crate::control::{Halt, Search};
use crate::engine::thin::{Bound, COLUMNS_PASSED, Root, Source, Thin};
use crate::model::{Narrow, Term};
use crate::number::Interval;

/// A reduced cost below this share of the largest cost is taken for zero.
const FLAT: f64 = 1e-9;

pub(super) fn find<'a, 's: 'a>(
    problem: &Problem<'a>,
    relaxation: &Outer<'_>,
    search: &Search<'s>,
) -> Result<Option<Thin<'a>>, Halt> {
    let &Problem { columns, g, subsolve, .. } = problem;
    if search.is_closed() || relaxation.table().is_clipped || Source::Costs.unit(columns).is_none()
    {
        return Ok(None);
    }
    let small_rise = relaxation.reduced_cost_of_rank(columns.rows + COLUMNS_PASSED);
    let root = Root { columns, g, point: &relaxation.point(), small_rise, relax, subsolve };
    Thin::find(&root, [Source::Costs].into_iter(), search)
}

fn relax(columns: Narrow<'_>, g: &[Term], search: &Search<'_>) -> Result<Bound, Halt> {
    let problem = Problem::new(columns, g, |_, _, _, _| unreachable!("it has no subproblems"));
    if problem.rows.iter().any(Interval::is_empty) {
        return Ok(Bound::Exhausted);
    }
    Ok(match Outer::root(&problem, search)? {
        outer::Root::Solved(side, _memory) => {
            let small = side.reduced_cost_of_rank(columns.rows + COLUMNS_PASSED);
            let is_flat = small <= FLAT * side.table().largest_cost();
            side.exact_bound(side.bound())
                .map_or(Bound::Unknown, |bound| Bound::At { bound, is_flat })
        }
        outer::Root::Exhausted => Bound::Exhausted,
        outer::Root::OutOfRange => Bound::Unknown,
    })
}
