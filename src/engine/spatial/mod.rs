//! Spatial branch and bound over the convex pieces of g (Falk and Soland, 1969).
//!
//! A node is a box of b, and the convex envelope of g over it gives the bound. The box is split
//! wherever the envelope falls short of g at the continuous optimum, which is cheap to find. Only
//! a node whose envelope is exact there is solved in integers.
//!
//! A concave g needs nothing more. Its continuous minimum lies at a vertex of the box of x, which
//! is an integer point; best-first order comes to that vertex first, and its value prunes the rest.

use super::convex::{self, Relaxed};
use super::row_tree::{Node, RowTree};
use crate::control::{Halt, Search, Verdict};
use crate::model::term::Envelope;
use crate::model::{Columns, Term};
use crate::number::{Interval, Rational};

/// Solves the same columns with a convex g.
pub(crate) type SolveConvex<'a> = dyn Fn(&[Term], &mut Search<'_>) -> Result<Verdict, Halt> + 'a;

/// Whether some built-in term of `g` is not convex.
pub(crate) fn applies(g: &[Term]) -> bool {
    !g.iter().all(Term::is_convex)
}

/// Whether a node's envelope is exact at the continuous optimum, so that integers come next.
type IsTight = bool;

/// What became of one node.
enum Outcome {
    /// The boxes that are left of it, and a bound on them if one is known.
    Leaves(Vec<(Vec<Interval>, IsTight)>, Option<Rational>),
    Unbounded,
}

impl Outcome {
    const CLOSED: Self = Self::Leaves(Vec::new(), None);

    fn split(halves: [Vec<Interval>; 2], bound: Option<Rational>) -> Self {
        Self::Leaves(halves.map(|rows| (rows, false)).into(), bound)
    }
}

pub(crate) fn solve(
    columns: Columns<'_>,
    g: &[Term],
    solve_convex: &SolveConvex<'_>,
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    let control = search.control();
    let mut rows = Term::common_range(g, columns.matrix.rows());
    if let Some(narrow) = columns.narrow() {
        for (row, reach) in rows.iter_mut().zip(narrow.activity_bounds(control)?) {
            *row = row.intersection(&reach);
        }
    }
    let (spatial, mut tree) = (Spatial { columns, g, solve_convex }, RowTree::new(control)?);
    tree.push(Node { rows, bound: None, state: false })?;
    while let Some(node) = tree.pop(search) {
        let Outcome::Leaves(leaves, bound) = spatial.process(&node, search)? else {
            return Ok(Verdict::Unbounded);
        };
        let bound = bound.max(node.bound);
        for (rows, state) in leaves {
            tree.push(Node { rows, bound: bound.clone(), state })?;
        }
    }
    Ok(Verdict::Exhausted)
}

struct Spatial<'a> {
    columns: Columns<'a>,
    g: &'a [Term],
    solve_convex: &'a SolveConvex<'a>,
}

impl Spatial<'_> {
    fn process(&self, node: &Node<IsTight>, search: &mut Search<'_>) -> Result<Outcome, Halt> {
        let control = search.control();
        control.check()?;
        let Some(envelope) = Envelope::over(self.g, node.rows.clone(), control)? else {
            return Ok(Outcome::CLOSED);
        };
        let constant = envelope.constant();
        let below = Search::new(control, search.cutoff().map(|cutoff| cutoff - &constant));
        let relaxed = match self.columns.narrow().filter(|_| !node.state) {
            Some(narrow) => convex::relax(narrow, envelope.terms(), &below)?,
            None => Relaxed::Unknown,
        };
        match relaxed {
            Relaxed::Exhausted => Ok(Outcome::CLOSED),
            Relaxed::Near(b, bound) => {
                let bound = bound.map(|bound| bound + constant);
                Ok(match envelope.split(self.g, &b, control)? {
                    Some(halves) => Outcome::split(halves, bound),
                    None => Outcome::Leaves(vec![(node.rows.clone(), true)], bound),
                })
            }
            Relaxed::Unknown => self.solve_in_integers(&envelope, below, search),
        }
    }

    /// Minimises the envelope in `below`, and offers its best point at the true value even on a halt.
    fn solve_in_integers(
        &self,
        envelope: &Envelope,
        mut below: Search<'_>,
        search: &mut Search<'_>,
    ) -> Result<Outcome, Halt> {
        let control = search.control();
        let verdict = (self.solve_convex)(envelope.terms(), &mut below);
        let mut outcome = Outcome::CLOSED;
        if let Some((value, x)) = below.into_incumbent() {
            let (b, value) = (self.columns.matrix.times(&x), value + envelope.constant());
            let shortfall = envelope.shortfall(self.g, &b, control)?;
            search.offer(&value + shortfall, x);
            if let Some(halves) = envelope.split(self.g, &b, control)? {
                outcome = Outcome::split(halves, Some(value));
            }
        }
        // g passes its envelope by less than any linear function does, so it is unbounded too.
        Ok(if verdict? == Verdict::Unbounded { Outcome::Unbounded } else { outcome })
    }
}
