//! Columns with huge entries, handled by lattice branching.
//!
//! The dynamic program takes time that grows with the size of the entries, and Lenstra–Kannan
//! time that grows with the number of variables. So the few complex columns go to the second, and
//! the many simple ones to the first. With no simple column this is plain Lenstra–Kannan.

mod choice;
mod far_bounds;
mod outer;
mod rest;

pub(crate) use choice::choose;

use super::watch::watched;
use crate::control::{Halt, Search, Verdict};
use crate::lattice::solve_model;
use crate::model::{Columns, NO_LOWER, NO_UPPER, Term};

/// The most columns for which plain Lenstra–Kannan takes turns with a search that might not end.
const MOST_FOR_TURNS: usize = 200;
/// The work of the first turn, beside that for each entry. It ends nearly every solve.
const FIRST_TURN: u64 = 1 << 23;
const TURN_PER_ENTRY: u64 = 200;

/// A way to solve the whole model.
pub(crate) type Attempt<'a> = dyn Fn(&mut Search<'_>) -> Result<Verdict, Halt> + 'a;

/// Minimises with a convex g. Columns past 64 bits are complex whether they are listed or not.
/// Where that takes long, `rival` gets a share of the work.
pub(crate) fn solve(
    columns: Columns<'_>,
    g: &[Term],
    complex: &[usize],
    rival: Option<&Attempt<'_>>,
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    if let Some(verdict) = far_bounds::try_without(columns, g, search)? {
        return Ok(verdict);
    }
    let watched = watched(g);
    let (g, count) = (watched.as_deref().unwrap_or(g), columns.matrix.columns());
    let mut is_complex = vec![false; count];
    complex.iter().chain(&choice::wide_columns(columns)).for_each(|&j| is_complex[j] = true);
    let (complex, simple): (Vec<_>, Vec<_>) = (0..count).partition(|&j| is_complex[j]);
    search.control().log(|| format!("{} of {count} columns are complex", complex.len()));
    let turn = FIRST_TURN + TURN_PER_ENTRY * columns.matrix.entries().len() as u64;
    let plain = |search: &mut Search<'_>| solve_model(columns, g, search);
    let mut rivals: Vec<&Attempt<'_>> = rival.into_iter().collect();
    if simple.is_empty() {
        return take_turns(&plain, rivals, turn, search);
    }
    // Along a ray of equal cost there may be no end of points with nothing behind them.
    if count <= MOST_FOR_TURNS && !is_boxed(columns) {
        rivals.push(&plain);
    }
    let split = outer::Split::new(columns, g, complex, simple, search.control())?;
    take_turns(&|search| split.solve(search), rivals, turn, search)
}

/// Each turn starts afresh, but with the best point that any has found. Turns grow so fast that
/// the earlier ones hardly count.
fn take_turns(
    favourite: &Attempt<'_>,
    mut rivals: Vec<&Attempt<'_>>,
    mut turn: u64,
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    while !rivals.is_empty() {
        if let Some(verdict) = search.with_effort(turn, favourite)? {
            return Ok(verdict);
        }
        for k in (0..rivals.len()).rev() {
            match search.with_effort(turn / 4, rivals[k]) {
                Ok(Some(verdict)) => return Ok(verdict),
                Ok(None) => {}
                Err(Halt::MemoryLimit) => _ = rivals.remove(k),
                Err(halt) => return Err(halt),
            }
        }
        turn = turn.saturating_mul(8);
    }
    favourite(search)
}

fn is_boxed(columns: Columns<'_>) -> bool {
    match columns.bounds.narrow() {
        Some((lower, upper)) => !lower.contains(&NO_LOWER) && !upper.contains(&NO_UPPER),
        None => columns.bounds.iter().all(|ends| ends.lower.is_some() && ends.upper.is_some()),
    }
}
