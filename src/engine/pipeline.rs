//! From a minimisation to its verdict: presolve, independent parts, route, engine, postsolve.
//!
//! Engines send their subproblems through the same steps.

use super::blocks::Prepared;
use super::enumerate::as_engines_see;
use super::route::{Route, Router};
use crate::control::{Control, Halt, Hooks, Monitor, Parts, Search, Verdict};
use crate::model::{Columns, OwnedColumns, Term};
use crate::number::Integers;
use crate::options::Options;
use crate::presolve::blocks::Blocks;
use crate::presolve::{self, Decomposition, Presolved};

/// Minimises `c·x + g(Wx)`. `complex` is the caller's choice of complex columns.
pub(crate) fn solve(
    columns: Columns<'_>,
    g: &[Term],
    complex: Option<&[usize]>,
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    if columns.bounds.cross() {
        return Ok(Verdict::Exhausted);
    }
    let options = search.control().options();
    let g = &*as_engines_see(g, options.method);
    let known = columns.valued(g, search.known_point().cloned(), search.control())?;
    search.knowing(known, |search| {
        if names_columns(complex) {
            return Router::new(columns, g, complex, options).solve(solve, search);
        }
        presolve::around(columns, g, search, &|columns, g, search| match Decomposition::find(
            columns,
            g,
            search.control(),
        )? {
            Some(parts) => search.solve_apart(&Apart { parts, complex }),
            None => Router::new(columns, g, complex, options).solve(solve, search),
        })
    })
}

/// Minimises over the points that `blocks` allow. `None` where the engine for blocks cannot take the
/// model; otherwise `start` may offer a point first. Presolve's other reductions take columns to be
/// independent, and so do not run.
pub(crate) fn solve_blocks(
    columns: Columns<'_>,
    g: &[Term],
    blocks: &Blocks,
    start: impl FnOnce(&mut Search<'_>) -> Result<(), Halt>,
    search: &mut Search<'_>,
) -> Result<Option<Verdict>, Halt> {
    let control = search.control();
    let g = &*as_engines_see(g, control.options().method);
    let Some(prepared) = Prepared::new(columns, g, blocks, control)? else { return Ok(None) };
    start(search)?;
    let known = columns.valued(g, search.known_point().cloned(), control)?;
    search.knowing(known, |search| prepared.solve(solve, search)).map(Some)
}

/// Whether [`solve_blocks`] takes the model.
pub(crate) fn takes_blocks(
    columns: Columns<'_>,
    g: &[Term],
    blocks: &Blocks,
    control: Control<'_>,
) -> Result<bool, Halt> {
    let g = &*as_engines_see(g, control.options().method);
    Ok(Prepared::new(columns, g, blocks, control)?.is_some())
}

/// Presolve renumbers the columns, so it leaves alone a model in which the caller has named some.
fn names_columns(complex: Option<&[usize]>) -> bool {
    complex.is_some_and(|columns| !columns.is_empty())
}

struct Apart<'a> {
    parts: Decomposition<'a>,
    complex: Option<&'a [usize]>,
}

impl Parts for Apart<'_> {
    fn sizes(&self) -> Vec<usize> {
        self.parts.iter().map(|part| part.columns.matrix.entries().len()).collect()
    }

    fn solve(&self, part: usize, search: &mut Search<'_>) -> Result<Verdict, Halt> {
        let (part, options) = (self.parts.get(part), search.control().options());
        Router::new(part.columns.view(), &part.g, self.complex, options).solve(solve, search)
    }

    fn join(&self, points: &[&Integers]) -> Integers {
        self.parts.join(points)
    }
}

/// What [`solve`] would do first.
pub(crate) struct Plan {
    /// The route of the largest part, with its complex columns in the caller's numbering.
    pub route: Route,
    pub parts: usize,
    /// Where there are several, the largest part and its complex columns.
    pub largest: Option<(OwnedColumns, Vec<usize>)>,
}

/// It takes a few passes over W, and heeds no limit.
pub(crate) fn plan(
    columns: Columns<'_>,
    g: &[Term],
    complex: Option<&[usize]>,
    options: &Options,
) -> Plan {
    let options = Options { time_limit: None, memory_limit: usize::MAX, ..options.clone() };
    let monitor = Monitor::new(&options, Hooks::default());
    plan_under(columns, g, complex, monitor.control()).unwrap_or_else(|_| Plan {
        route: Router::new(columns, g, complex, &options).route(),
        parts: 1,
        largest: None,
    })
}

fn plan_under(
    columns: Columns<'_>,
    g: &[Term],
    complex: Option<&[usize]>,
    control: Control<'_>,
) -> Result<Plan, Halt> {
    let g = &*as_engines_see(g, control.options().method);
    let route = |columns: Columns<'_>, g: &[Term]| {
        Router::new(columns, g, complex, control.options()).route()
    };
    let whole = |route| Plan { route, parts: 1, largest: None };
    if names_columns(complex) {
        return Ok(whole(route(columns, g)));
    }
    let presolved = if columns.bounds.cross() { None } else { Presolved::of(columns, g, control)? };
    let Some(presolved) = presolved else {
        let reason = "presolve proves it infeasible";
        return Ok(whole(Route { engine: "presolve", reason, complex_columns: Vec::new() }));
    };
    let (columns, g) = (presolved.columns(), presolved.g());
    let parts = Decomposition::find(columns, g, control)?;
    let all = || parts.iter().flat_map(Decomposition::iter);
    let mut plan = match all().max_by_key(|part| (part.columns.matrix.rows(), part.members.len())) {
        None => whole(route(columns, g)),
        Some(part) => {
            let mut route = route(part.columns.view(), &part.g);
            let largest = Some((part.columns.clone(), route.complex_columns.clone()));
            route.complex_columns.iter_mut().for_each(|j| *j = part.members[*j]);
            Plan { route, parts: all().count(), largest }
        }
    };
    plan.route.complex_columns = presolved.origins(plan.route.complex_columns);
    Ok(plan)
}
