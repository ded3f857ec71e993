//! A node in which every block is a plain column again, handed to the engines for columns.
//!
//! They keep wide ranges out of their tables, which the DP over menus does not.

use num_traits::ToPrimitive;

use super::node::Node;
use super::problem::{Point, Problem};
use crate::control::{Control, Halt, Search};
use crate::engine::subsolve::Subsolve;
use crate::model::{Bounds, Costs, Matrix, OwnedColumns, Term};
use crate::number::{BigInt, Integers, Interval, rational};
use crate::presolve::blocks::Menus;

/// Whether a block is independent moves, or a choice between two points.
pub(super) fn is_plain(menus: &Menus, block: usize) -> bool {
    match menus.alternatives_of(block) {
        [only] => only.counted == 0,
        [one, other] => one.moves.is_empty() && other.moves.is_empty(),
        _ => false,
    }
}

/// Leaves in `best` a cheapest point of a plain node within its ranges, of those that cost at most
/// `limit`. After a halt it holds the cheapest one seen.
pub(super) fn solve(
    (problem, node): (&Problem<'_>, &Node),
    limit: Option<i128>,
    subsolve: Subsolve,
    best: &mut Option<Point>,
    control: Control<'_>,
) -> Result<(), Halt> {
    let menus = &*node.menus;
    // A column adds its direction, and may take another away.
    let (mut base, mut columns) = (Point::new(), Vec::new());
    for block in 0..menus.blocks.len() {
        let [first, others @ ..] = menus.alternatives_of(block) else { return Ok(()) };
        base.push((first.direction, 1));
        columns.extend(others.iter().map(|other| (other.direction, Some(first.direction), 0, 1)));
        columns.extend(
            menus.moves_of(first).iter().map(|one| (one.direction, None, one.lower, one.upper)),
        );
    }
    let taken = |column: usize, times: i64| {
        let (added, removed, ..) = columns[column];
        [(added, times)].into_iter().chain(removed.map(|removed| (removed, -times)))
    };
    let (mut entries, mut costs) = (vec![0; problem.rows * columns.len()], Integers::default());
    for column in 0..columns.len() {
        let (mut cost, image) = (0, &mut entries[column * problem.rows..][..problem.rows]);
        taken(column, 1).for_each(|taken| problem.accumulate(taken, &mut cost, image));
        costs.push(BigInt::from(cost));
    }
    let (lower, upper) = columns.iter().map(|&(.., lower, upper)| (lower, upper)).unzip();
    let plain = OwnedColumns {
        matrix: Matrix::from_column_major(problem.rows, columns.len(), entries.into())?,
        costs: Costs::from_integers(costs),
        bounds: Bounds::new(lower, upper)?,
    };
    let (mut cost, mut offset) = (node.settled.cost, node.settled.offset.clone());
    base.iter().for_each(|&taken| problem.accumulate(taken, &mut cost, &mut offset));
    let ranges =
        node.ranges.iter().zip(offset).map(|((a, b), at)| Interval::between(a - at, b - at));
    let mut search =
        Search::new(control.without_log(), limit.map(|limit| rational(limit - cost + 1)));
    let outcome = subsolve(plain.view(), &[Term::Range(ranges.collect())], None, &mut search);
    *best = search.into_incumbent().and_then(|(_, x)| {
        for (column, count) in x.iter().enumerate() {
            base.extend(taken(column, count.to_i64()?));
        }
        Some(base)
    });
    outcome.map(drop)
}
