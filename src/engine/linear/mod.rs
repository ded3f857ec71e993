//! Engine `core` where g is a range: `min c·x` with each row of `Wx` in an interval.
//!
//! The relaxation prices every step away from its optimum, and the search looks for the cheapest
//! set of steps that makes the point whole.

mod branching;
mod candidates;
mod core;
mod deviations;
mod diver;
mod gomory;
mod granularity;
mod portfolio;
mod program;
mod reach;
mod rounds;
mod sample;
mod targets;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use targets::{Target, solve_to_targets};

use num_traits::Zero;

use crate::control::{Halt, Search, Verdict};
use crate::model::{Columns, Costs, Narrow};
use crate::number::{Interval, Rational};
use crate::presolve::{Tightened, merge_equal_columns, thin_out, tighten_rows};
use crate::relaxation::{Outcome, Relaxation};
use candidates::Candidates;
use deviations::Deviations;

pub(crate) fn solve(
    columns: Narrow<'_>,
    rows: &[Interval],
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    if columns.costs.numerators().all_zero() && is_settled_by_a_sample(columns, rows, search)? {
        return Ok(Verdict::Exhausted);
    }
    match tighten_rows(columns, rows, search.control())? {
        Tightened::Infeasible => Ok(Verdict::Exhausted),
        Tightened::Unchanged => merge_and_solve(columns, rows, search),
        Tightened::Reduced(reduced) => {
            let solve = |search: &mut Search<'_>| {
                merge_and_solve(narrow(reduced.columns.view()), &reduced.rows, search)
            };
            search.restate(&reduced.shift, solve, |x| reduced.lift(&x))
        }
    }
}

/// With no costs the first point ends the search, and a sample of the columns usually holds one.
fn is_settled_by_a_sample(
    columns: Narrow<'_>,
    rows: &[Interval],
    search: &mut Search<'_>,
) -> Result<bool, Halt> {
    search.raise_bound(Rational::zero());
    if !search.is_closed()
        && let Some(sample) = thin_out(columns, rows, search.control())?
    {
        let solve =
            |search: &mut Search<'_>| solve(narrow(sample.columns.view()), &sample.rows, search);
        let effort = 1_000_000 + 16 * columns.entries.len() as u64;
        search.with_effort(effort, |search| {
            search.branch(&sample.shift, solve, |x| sample.lift(&x))
        })?;
    }
    Ok(search.is_closed())
}

fn narrow(columns: Columns<'_>) -> Narrow<'_> {
    columns.narrow().expect("presolve makes no number larger than 64 bits")
}

fn merge_and_solve(
    columns: Narrow<'_>,
    rows: &[Interval],
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    let Some(merged) = merge_equal_columns(columns, search.control())? else {
        return relax_and_solve(columns, rows, search);
    };
    let solve =
        |search: &mut Search<'_>| relax_and_solve(narrow(merged.columns.view()), rows, search);
    search.restate(&Rational::zero(), solve, |x| merged.lift(&x))
}

fn relax_and_solve(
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
    let (deviations, goal, sizes) = Deviations::at_vertex(columns, rows, *vertex, control)?;
    let mut candidates = Candidates::new(&deviations, sizes, &basis, control)?;
    portfolio::solve(&mut candidates, goal, rows, search)
}
