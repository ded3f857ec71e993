//! Branch and bound on x, shared among threads. A subtree is a box of x, which a thread relaxes
//! afresh.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use super::dive::Dive;
use super::outer::{Outer, Root};
use super::problem::Problem;
use crate::control::{Halt, Search, Verdict};
use crate::model::{Bounds, Columns};

/// The lower and upper bounds of x.
pub(super) type Subtree = [Vec<i64>; 2];

/// `None` where doubles cannot describe some subtree.
pub(super) fn solve(
    problem: &Problem<'_>,
    subtrees: Vec<Subtree>,
    threads: usize,
    search: &mut Search<'_>,
) -> Result<Option<Verdict>, Halt> {
    let (control, whole, has_failed) =
        (search.control(), problem.columns.whole, AtomicBool::new(false));
    let (g, subsolve) = (problem.g, problem.subsolve);
    let _room = control.reserve((subtrees.len() + 2 * threads) * 16 * problem.columns.count())?;
    search.share_subtrees(threads, subtrees, |[lower, upper], pool| {
        let fail = || {
            has_failed.store(true, SeqCst);
            pool.end();
            Ok(())
        };
        let bounds = Bounds::new(lower, upper)?;
        let Some(columns) = Columns { bounds: &bounds, ..whole }.narrow() else { return fail() };
        let problem = Problem::new(columns, g, subsolve);
        let (mut own, mut seen) = (Search::new(control, None), 0);
        pool.exchange(&mut own, &mut seen);
        let (root, _memory) = match Outer::root(&problem, &own)? {
            Root::Solved(root, memory) if !root.table().is_clipped => (root, memory),
            Root::Exhausted => return Ok(()),
            _ => return fail(),
        };
        let mut dive = Dive::new(&root, &own)?;
        while !pool.is_over() {
            let outcome = dive.step(&problem, &mut own);
            pool.exchange(&mut own, &mut seen);
            if !outcome? {
                break;
            }
            if pool.is_wanted()
                && let Some(subtree) = dive.give_away()
            {
                pool.give(subtree);
            }
        }
        Ok(())
    })?;
    Ok((!has_failed.into_inner()).then_some(Verdict::Exhausted))
}
