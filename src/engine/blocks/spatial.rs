//! Best-first spatial branching, for terms that are not convex.
//!
//! The rounds assume that the root's gap is about that of the best node, and a loose envelope breaks
//! that. So the ranges are first split until the envelope is nearly exact at the relaxed optimum.

use super::branching::Split;
use super::rounds;
use super::solver::{Relaxed, Solver};
use crate::control::Halt;

/// Searches until no point below the cutoff is left. A convex g makes one piece.
pub(super) fn run<'a, 'c: 'a>(solver: &mut Solver<'a, '_, 'c>, root: Relaxed) -> Result<(), Halt> {
    let (problem, mut room) = (solver.problem, solver.search.control().reserve(0)?);
    // The least bound last.
    let mut open = vec![(root.bound(problem), root)];
    while let Some((bound, piece)) = open.pop() {
        solver.target = None;
        if solver.budget(&piece) < 0 {
            continue;
        }
        bound.inspect(|&bound| solver.search.raise_bound(problem.value(bound)));
        let Some((row, last)) = solver.spatial_split(&piece, problem.granularity as f64)? else {
            rounds::run(solver, &piece, open.last().map_or(Some(i128::MAX), |(next, _)| *next))?;
            continue;
        };
        room.grow(4096 + 256 * problem.rows * problem.rows)?;
        for is_first in [true, false] {
            let node = Split::Row(row, last).part(problem, &piece.node, is_first);
            if let Some(part) = solver.relax(node, Some(&piece), &piece.relaxation.mixture)? {
                let own = part.bound(problem).max(bound);
                open.insert(open.partition_point(|(other, _)| *other > own), (own, part));
            }
        }
    }
    Ok(())
}
