//! A few linking rows over many small blocks, each a menu.
//!
//! The Dantzig–Wolfe relaxation gives a dual vector and a bound. At that vector each block has a
//! cheapest point, every deviation from it has a cost, and the gap is the budget for them all. So
//! most blocks never enter the search, whatever their number (Cslovjecsek, Eisenbrand,
//! Hunkenschröder, Rohwedder and Weismantel, 2021, prove a proximity bound of that kind).

mod branching;
mod cuts;
mod dual;
mod forest;
mod master;
mod node;
mod plain;
mod pricing;
mod problem;
mod rank;
mod reach;
mod relaxation;
mod rounds;
mod simplex;
mod solver;
mod spatial;
mod stages;
mod tree;

use super::subsolve::Subsolve;
use crate::control::{Control, Halt, Search, Verdict};
use crate::model::{Columns, Term};
use crate::options::Method;
use crate::presolve::blocks::Blocks;
use master::Start;
use node::Node;
use problem::Problem;
use solver::Solver;

/// The master program is dense, and the bound on a cut's rounding error counts on few terms.
const MOST_ROWS: usize = 64;

/// A model that this engine can take.
pub(crate) struct Prepared<'a> {
    problem: Problem<'a>,
    root: Node,
}

impl<'a> Prepared<'a> {
    /// `None` where g has no subgradients or is −∞, a size is too large, or a variable has no
    /// bound that the rows or costs imply.
    pub fn new(
        columns: Columns<'_>,
        g: &'a [Term],
        blocks: &Blocks,
        control: Control<'a>,
    ) -> Result<Option<Self>, Halt> {
        for term in g {
            if matches!(term, Term::Oracle(_))
                || matches!(term, Term::Continuous(own) if own.is_bottomless(control)?)
            {
                return Ok(None);
            }
        }
        let is_allowed = control.options().method != Method::Enumerate && !columns.bounds.cross();
        let Some(narrow) = columns.narrow().filter(|own| is_allowed && own.rows <= MOST_ROWS)
        else {
            return Ok(None);
        };
        Ok(Problem::new(narrow, g, blocks, control)?.map(|(problem, root)| Self { problem, root }))
    }

    pub fn solve(&self, subsolve: Subsolve, search: &mut Search<'_>) -> Result<Verdict, Halt> {
        let (problem, menus) = (&self.problem, &*self.root.menus);
        let root = self.root.edited(problem, |block, builder| {
            menus
                .alternatives_of(block)
                .iter()
                .for_each(|alternative| builder.keep(alternative, menus));
        });
        let mut solver = Solver::new(problem, Start::cold(problem, &root), subsolve, search)?;
        if let Some(root) = solver.relax(root, None, &[])? {
            spatial::run(&mut solver, root)?;
        }
        Ok(Verdict::Exhausted)
    }
}
