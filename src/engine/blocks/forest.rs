//! The tree of one round, which falls into several once threads share it.
//!
//! A join has threads of its own, so the tree is shared only where it has nodes that no join is
//! soon to cover.

use super::solver::{Relaxed, Solver};
use super::tree::Tree;
use crate::control::{Halt, Search};

/// The work of a solve before its tree is shared, and that between two exchanges of nodes and
/// points. The second is about a millisecond, for which an idle thread may wait.
const WORK_ALONE: u64 = 1 << 20;
const SLICE: u64 = 1 << 17;

pub(super) struct Forest<'c> {
    trees: Vec<Tree<'c>>,
}

impl<'c> Forest<'c> {
    pub fn new(root: Relaxed) -> Self {
        Self { trees: vec![Tree::new(root)] }
    }

    /// Searches until the work done reaches `pause`, and tells whether the search has ended.
    pub fn run<'a>(&mut self, solver: &mut Solver<'a, '_, 'c>, pause: u64) -> Result<bool, Halt>
    where
        'c: 'a,
    {
        let (control, threads) = (solver.search.control(), solver.threads());
        while let [tree] = &mut self.trees[..] {
            let until = if threads > 1 { pause.min(control.work() + SLICE) } else { pause };
            if tree.run(solver, until, pause)? {
                return Ok(true);
            }
            if control.work() >= pause {
                return Ok(false);
            }
            let given = (control.work() >= WORK_ALONE).then(|| tree.give_away(control.work()));
            self.trees.extend(given.flatten());
        }
        let Solver { problem, subsolve, caution, target, .. } = *solver;
        let (cold, trees) = (&solver.cold, std::mem::take(&mut self.trees));
        let left = solver.search.share_subtrees(threads, trees, |mut tree, pool| {
            let (mut search, mut seen) = (Search::new(control, None), 0);
            pool.exchange(&mut search, &mut seen);
            let mut own = Solver::new(problem, cold.clone(), subsolve, &mut search)?;
            (own.caution, own.target) = (caution, target);
            while !pool.is_over() && control.work() < pause {
                let outcome = tree.run(&mut own, control.work() + SLICE, pause);
                if pool.exchange(own.search, &mut seen) {
                    own.read_cutoff();
                }
                if outcome? {
                    return Ok(());
                }
                let given = pool.is_wanted().then(|| tree.give_away(control.work()));
                given.into_iter().flatten().for_each(|given| pool.give(given));
            }
            pool.give(tree);
            pool.end();
            Ok(())
        });
        solver.read_cutoff();
        self.trees = left?;
        Ok(self.trees.is_empty())
    }
}
