//! The oracle for terms that lowdim can evaluate itself.
//!
//! A convex g goes to Lenstra–Kannan. Any other is a branch and bound over boxes of b, in which
//! Lenstra–Kannan minimises the convex envelope of g, until that envelope is exact at the minimiser.

use std::sync::Arc;

use super::instance::image;
use crate::control::{Control, Halt, Search, Verdict};
use crate::lattice::solve_shifted;
use crate::model::term::Envelope;
use crate::model::{Columns, ConvexSum, Term};
use crate::number::{BigInt, Interval, Rational};
use crate::oracle::{Answer, ConvexFunction, Oracle, Query};

/// An oracle for a sum of valid terms, none of them an oracle.
#[derive(Debug)]
pub struct BuiltIn(Arc<ConvexSum>);

impl BuiltIn {
    /// The oracle for the sum of `terms`.
    pub fn new(terms: Vec<Term>) -> Self {
        Self(Arc::new(ConvexSum(terms)))
    }

    fn terms(&self) -> &[Term] {
        &self.0.0
    }

    fn is_convex(&self) -> bool {
        self.terms().iter().all(Term::is_convex)
    }

    fn over_pieces(&self, query: &Query<'_>, search: &mut Search<'_>) -> Result<Verdict, Halt> {
        let (g, control) = (self.terms(), search.control());
        let Columns { matrix, costs, bounds } = query.columns;
        let columns = bounds.iter().enumerate().map(|(j, range)| (matrix.column(j), range));
        let shift = (query.shift.to_vec(), Interval::exactly(1));
        let mut boxes = vec![image(matrix.rows(), columns.chain([shift]))];
        while let Some(rows) = boxes.pop() {
            control.check()?;
            let Some(envelope) = Envelope::over(g, rows, control)? else { continue };
            let cutoff = search.cutoff().map(|cutoff| cutoff - envelope.constant());
            let mut below = Search::new(control.without_log(), cutoff);
            if solve_shifted(query.columns, query.shift, envelope.terms(), &mut below)?
                == Verdict::Unbounded
            {
                return Ok(Verdict::Unbounded);
            }
            let Some((_, x)) = below.into_incumbent() else { continue };
            let b = query.image(&x);
            if let Some(value) = Term::sum_at(g, &b, control)? {
                search.offer(value + costs.at(&x), x);
            }
            boxes.extend(envelope.split(g, &b, control)?.into_iter().flatten().rev());
        }
        Ok(Verdict::Exhausted)
    }
}

impl Oracle for BuiltIn {
    fn minimise(&self, query: &Query<'_>, control: Control<'_>) -> Result<Answer, Halt> {
        let mut search = Search::new(control.without_log(), query.cutoff.cloned());
        let verdict = match self.is_convex() {
            true => solve_shifted(query.columns, query.shift, self.terms(), &mut search)?,
            false => self.over_pieces(query, &mut search)?,
        };
        Ok(match (verdict, search.into_incumbent()) {
            (Verdict::Unbounded, _) => Answer::Unbounded,
            (_, Some((value, x))) => Answer::Optimal { g: value - query.columns.costs.at(&x), x },
            (_, None) => Answer::Infeasible,
        })
    }

    fn value(&self, b: &[BigInt], control: Control<'_>) -> Result<Option<Rational>, Halt> {
        Term::sum_at(self.terms(), b, control)
    }

    fn recover(&self, b: &[BigInt], control: Control<'_>) -> Result<Vec<Rational>, Halt> {
        Term::recover_at(self.terms(), b, control)
    }

    fn convex_function(self: Arc<Self>) -> Option<Arc<dyn ConvexFunction>> {
        self.is_convex().then(|| Arc::clone(&self.0) as _)
    }

    fn is_parallel(&self) -> bool {
        true
    }
}
