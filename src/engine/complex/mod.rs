//! Columns with huge entries, handled by lattice branching.
//!
//! The dynamic program takes time that grows with the size of the entries, and Lenstra–Kannan
//! time that grows with the number of variables. So the few complex columns go to the second, and
//! the many simple ones to the first. With no simple column this is plain Lenstra–Kannan.
//!
//! Once the complex variables are fixed, the simple columns' relaxation is a convex function of
//! them that lies below the true cost. So a walk over their points in its order may end when it
//! passes the incumbent. The split is Corollary 4 of Dadush, Léonard, Rohwedder and Verschae
//! (2023), and the branching is due to Lenstra (1983) and Kannan (1987).

mod choice;
mod far_bounds;
mod outer;
mod rest;

pub(crate) use choice::{MOST_COMPLEX, choose};

use super::subsolve::Subsolve;
use super::watch::watched;
use crate::control::{Contender, Halt, Search, Verdict};
use crate::lattice::solve_model;
use crate::model::{Columns, NO_LOWER, NO_UPPER, Term};
use crate::options::Switch;

/// The most columns for which plain Lenstra–Kannan takes turns with a search that might not end.
const MOST_FOR_TURNS: usize = 200;
/// The work of the first turn, beside that for each entry. It ends nearly every solve.
const FIRST_TURN: u64 = 1 << 23;
const TURN_PER_ENTRY: u64 = 200;
/// Each turn starts afresh, so turns grow so fast that the earlier ones hardly count.
const GROWTH: u64 = 8;
/// A rival gets this fraction of a turn, which bounds what it can waste.
const RIVAL_SHARE: u64 = 4;

/// A way to solve the whole model.
pub(crate) type Attempt<'a> = dyn Fn(&mut Search<'_>) -> Result<Verdict, Halt> + 'a;

/// Minimises with a convex g. Columns past 64 bits are complex whether they are listed or not.
/// Where that takes long, `rival` gets a share of the work.
pub(crate) fn solve(
    columns: Columns<'_>,
    g: &[Term],
    complex: &[usize],
    rival: Option<&Attempt<'_>>,
    subsolve: Subsolve,
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    let control = search.control();
    if let Some(verdict) = far_bounds::try_without(columns, g, subsolve, search)? {
        return Ok(verdict);
    }
    let watched = watched(g);
    let (g, count) = (watched.as_deref().unwrap_or(g), columns.matrix.columns());
    let mut is_complex = vec![false; count];
    complex.iter().chain(&choice::wide_columns(columns)).for_each(|&j| is_complex[j] = true);
    let (complex, simple): (Vec<_>, Vec<_>) = (0..count).partition(|&j| is_complex[j]);
    control.log(|| format!("{} of {count} columns are complex", complex.len()));
    let turn = FIRST_TURN + TURN_PER_ENTRY * columns.matrix.entries().len() as u64;
    let options = control.options();
    let plain = |search: &mut Search<'_>| solve_model(columns, g, search).map(Some);
    let mut contenders = Vec::new();
    if simple.is_empty() {
        contenders.push(Contender::new("lattice branching", turn, plain));
    } else {
        // Along a ray of equal cost there may be no end of points with nothing behind them.
        let may_not_end = count <= MOST_FOR_TURNS && !is_boxed(columns);
        let split = outer::Split::new(columns, g, complex, simple, control)?;
        let walk = move |search: &mut Search<'_>| split.solve(search).map(Some);
        contenders.push(Contender::new("branching on the complex columns", turn, walk));
        if may_not_end && options.is_on(Switch::ComplexPlain) {
            contenders.push(Contender::new("lattice branching", turn / RIVAL_SHARE, plain));
        }
    }
    if let Some(rival) = rival.filter(|_| options.is_on(Switch::ComplexRival)) {
        let rival = |search: &mut Search<'_>| rival(search).map(Some);
        contenders.push(Contender::new("the next engine", turn / RIVAL_SHARE, rival));
    }
    search.take_turns(contenders, GROWTH)
}

fn is_boxed(columns: Columns<'_>) -> bool {
    match columns.bounds.narrow() {
        Some((lower, upper)) => !lower.contains(&NO_LOWER) && !upper.contains(&NO_UPPER),
        None => columns.bounds.iter().all(|ends| ends.lower.is_some() && ends.upper.is_some()),
    }
}
