//! Engine `core` where g is a range: `min c·x` with each row of `Wx` in an interval.
//!
//! The relaxation gives each step away from its optimum a reduced cost, and the searches look for the
//! cheapest set of steps that makes the point whole. By proximity (Eisenbrand and Weismantel, 2018)
//! few steps are needed, and the gap to the incumbent limits which.

mod branching;
mod candidates;
mod completion;
mod core;
mod count;
mod deviations;
mod diver;
mod gomory;
mod granularity;
mod kd_tree;
mod portfolio;
mod program;
mod reach;
mod restart;
mod rounds;
mod sample;
mod sums;
mod targets;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use targets::{Target, solve_to_targets};

use crate::control::{Halt, Search, Verdict};
use crate::model::{Columns, Costs, Narrow, Term};
use crate::number::{Interval, to_double};
use crate::presolve;
use crate::relaxation::{Outcome, Relaxation};
use candidates::Candidates;
use deviations::Deviations;

/// Solves a subproblem that is known to suit this engine, with a presolve of its own.
pub(crate) fn solve(
    columns: Narrow<'_>,
    rows: &[Interval],
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    presolve::around(columns.whole, &[Term::Range(rows.to_vec())], search, &|columns, g, search| {
        solve_presolved(narrow(columns), &Term::common_range(g, columns.matrix.rows()), search)
    })
}

fn narrow(columns: Columns<'_>) -> Narrow<'_> {
    columns.narrow().expect("presolve makes no number larger than 64 bits")
}

pub(crate) fn solve_presolved(
    columns: Narrow<'_>,
    rows: &[Interval],
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    let control = search.control();
    let real_rows: Vec<_> = rows.iter().map(Interval::to_rational).collect();
    let outcome = Relaxation::new(columns).solve(&real_rows, control)?;
    let vertex = match outcome {
        Outcome::Optimal(vertex) if search.wants(&vertex.value) => vertex,
        Outcome::Optimal(_) | Outcome::Infeasible { .. } => return Ok(Verdict::Exhausted),
        Outcome::Unbounded => {
            // The data are rational, so one integer point makes the integer problem unbounded too.
            let costless = Columns { costs: &Costs::zeros(columns.count()), ..columns.whole };
            let mut witness = Search::new(control, None);
            solve(narrow(costless), rows, &mut witness)?;
            return Ok(if witness.incumbent().is_some() {
                Verdict::Unbounded
            } else {
                Verdict::Exhausted
            });
        }
    };
    search.raise_bound(vertex.value.clone());
    let basis = vertex.basis.clone();
    let basic_values =
        basis.iter().copied().zip(vertex.basic_values.iter().map(to_double)).collect();
    let (deviations, goal, sizes) = Deviations::at_vertex(columns, rows, *vertex, control)?;
    let mut candidates = Candidates::new(&deviations, sizes, &basis, control)?;
    portfolio::solve(&mut candidates, goal, rows, basic_values, search)
}
