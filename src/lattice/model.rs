//! A whole model as one problem for Lenstra–Kannan.

use super::{Composition, Constraint, Problem, minimise};
use crate::control::{Control, Halt, Search, Verdict};
use crate::model::{Columns, ConvexSum, Term};
use crate::number::{BigInt, Interval, Rational};
use crate::oracle::ConvexFunction;

/// About what one entry takes as a big integer.
const ENTRY_BYTES: usize = 64;

/// Minimises `c·x + g(Wx)`, for a convex g.
pub(crate) fn solve_model(
    columns: Columns<'_>,
    g: &[Term],
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    solve_shifted(columns, &vec![BigInt::default(); columns.matrix.rows()], g, search)
}

/// Minimises `c·x + g(Wx + shift)`.
pub(crate) fn solve_shifted(
    columns: Columns<'_>,
    shift: &[BigInt],
    g: &[Term],
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    let (matrix, control) = (columns.matrix, search.control());
    let (rows, count) = (matrix.rows(), matrix.columns());
    let _memory = control.reserve(count.saturating_mul((2 * rows + 4) * ENTRY_BYTES))?;
    let terms = without_ranges(g);
    let (mut costs, mut bounds, mut vectors) = (Vec::new(), Vec::new(), Vec::new());
    for j in 0..count {
        control.pace(j, 20 * (rows + 4))?;
        costs.push(columns.costs.get(j));
        bounds.push(columns.bounds.get(j));
        vectors.push(matrix.column(j));
    }
    let mut constraints = Vec::new();
    for (i, range) in Term::common_range(g, rows).into_iter().enumerate() {
        if range.lower.is_some() || range.upper.is_some() {
            control.spend(10 * count as u64)?;
            let coefficients = vectors.iter().map(|column| column[i].clone()).collect();
            constraints.push(Constraint { coefficients, range: range.map(|end| end - &shift[i]) });
        }
    }
    let linear =
        Problem { costs: &costs, bounds: &bounds, constraints: &constraints, ..Problem::default() };
    if terms.is_empty() {
        return minimise(linear, search);
    }
    let (sum, (slope, recession_is_exact)) = (ConvexSum(&terms), slope_at_infinity(&terms, rows));
    let origin = vec![BigInt::default(); rows];
    let through = |outer, shift| {
        let composition = Composition { outer, columns: &vectors, shift };
        move |x: &[Rational], control: Control<'_>| composition.evaluate(x, control)
    };
    let (function, recession) = (through(&sum, shift), through(&slope, &origin));
    let problem = Problem {
        function: Some(&function),
        recession: Some(&recession),
        recession_is_exact,
        ..linear
    };
    super::kannan::minimise_shared(problem, Some(&function), search)
}

/// The terms that are more than bounds on the rows.
pub(crate) fn without_ranges(g: &[Term]) -> Vec<Term> {
    g.iter().filter(|term| !matches!(term, Term::Range(_))).cloned().collect()
}

/// A bound on the slope of `terms` at infinity, and whether it is exact. Where a term is known
/// only by evaluation, every direction that moves `Wx` counts as barred.
pub(crate) fn slope_at_infinity(terms: &[Term], rows: usize) -> (ConvexSum, bool) {
    match Term::recession(terms, rows) {
        Some(slope) => (ConvexSum(slope), true),
        None => (ConvexSum(vec![Term::Range(vec![Interval::exactly(0); rows])]), false),
    }
}
