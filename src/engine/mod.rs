//! The engines, and the choice among them.
//!
//! Each minimises `c·x + g(Wx)`, offers its points and bounds to a [`Search`], and returns what
//! it proved. Bounds never cross by the time an engine sees them.

pub(crate) mod complex;
mod convex;
pub mod enumerate;
pub(crate) mod groups;
pub(crate) mod kernel_lattice;
mod knapsack;
mod linear;
pub(crate) mod spatial;
pub(crate) mod unbounded;
mod watch;

use crate::control::{Halt, Search, Verdict};
use crate::model::{Columns, Narrow, Term};
use crate::options::{DpForm, Method, Options};

/// Runs the engine that the options and g call for. `complex` is the caller's choice of
/// complex columns.
pub(crate) fn solve(
    columns: Columns<'_>,
    g: &[Term],
    complex: Option<&[usize]>,
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    if columns.bounds.cross() {
        return Ok(Verdict::Exhausted);
    }
    let g = &*enumerate::as_engines_see(g, search.control().options().method);
    if must_enumerate(g, search.control().options()) {
        enumerate::solve(columns, g, search)
    } else if spatial::applies(g) {
        spatial::solve(
            columns,
            g,
            &|piece, search| solve_convex(columns, piece, complex, search),
            search,
        )
    } else {
        solve_convex(columns, g, complex, search)
    }
}

fn solve_convex(
    columns: Columns<'_>,
    g: &[Term],
    complex: Option<&[usize]>,
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    let is_free_choice = is_free_choice(complex, search.control().options());
    let complex = complex_columns(columns, g, complex, is_free_choice);
    let Some(narrow) = columns.narrow() else {
        return complex::solve(columns, g, &complex, None, search);
    };
    if complex.is_empty() {
        return solve_simple(narrow, g, is_free_choice, search);
    }
    // The special searches know nothing of a few columns that dwarf the rest, so then they wait.
    let is_mixed = complex.len() < narrow.count();
    if is_free_choice
        && !is_mixed
        && let Some(verdict) = try_special(narrow, g, search)?
    {
        return Ok(verdict);
    }
    let rival =
        |search: &mut Search<'_>| solve_simple(narrow, g, is_free_choice && is_mixed, search);
    complex::solve(columns, g, &complex, Some(&rival), search)
}

/// Solves with no column taken for complex.
fn solve_simple(
    columns: Narrow<'_>,
    g: &[Term],
    tries_special: bool,
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    if tries_special && let Some(verdict) = try_special(columns, g, search)? {
        Ok(verdict)
    } else if is_linear(g) {
        linear::solve(columns, &Term::common_range(g, columns.rows), search)
    } else {
        convex::solve(columns, g, search)
    }
}

/// The searches for one row, and for few columns. `None` where neither settles the model.
fn try_special(
    columns: Narrow<'_>,
    g: &[Term],
    search: &mut Search<'_>,
) -> Result<Option<Verdict>, Halt> {
    if columns.rows == 1
        && is_linear(g)
        && let Some(verdict) = knapsack::try_solve(columns, &Term::common_range(g, 1)[0], search)?
    {
        return Ok(Some(verdict));
    }
    kernel_lattice::try_solve(columns, g, search)
}

/// The name of the engine that [`solve`] would try first, and the complex columns that it has.
pub(crate) fn plan(
    columns: Columns<'_>,
    g: &[Term],
    complex: Option<&[usize]>,
    options: &Options,
) -> (&'static str, Vec<usize>) {
    let g = &*enumerate::as_engines_see(g, options.method);
    if must_enumerate(g, options) {
        return ("enumerate", Vec::new());
    }
    let is_free_choice = is_free_choice(complex, options);
    let narrow = columns.narrow().filter(|_| is_free_choice);
    let complex = complex_columns(columns, g, complex, is_free_choice);
    let name = match narrow {
        _ if spatial::applies(g) => "pieces",
        _ if (1..columns.matrix.columns()).contains(&complex.len()) => "complex",
        Some(narrow) if kernel_lattice::applies(narrow, g) => return ("split", Vec::new()),
        _ if !complex.is_empty() => "complex",
        Some(narrow) if narrow.rows == 1 && is_linear(g) => "knapsack",
        _ if is_linear(g) => "linear",
        _ => "convex",
    };
    (name, complex)
}

fn must_enumerate(g: &[Term], options: &Options) -> bool {
    options.method == Method::Enumerate || enumerate::has_oracle(g)
}

/// Whether the caller has left the choice among the special searches to lowdim.
fn is_free_choice(complex: Option<&[usize]>, options: &Options) -> bool {
    complex.is_none() && options.dp_form == DpForm::Auto
}

fn is_linear(g: &[Term]) -> bool {
    g.iter().all(|term| matches!(term, Term::Range(_)))
}

fn complex_columns(
    columns: Columns<'_>,
    g: &[Term],
    chosen: Option<&[usize]>,
    is_free_choice: bool,
) -> Vec<usize> {
    match chosen {
        None if is_free_choice || columns.narrow().is_none() => complex::choose(columns, g),
        chosen => chosen.unwrap_or_default().to_vec(),
    }
}
