//! A solve from end to end: state the minimisation, run an engine, check its answer.

use std::borrow::Cow;
use std::cell::Cell;

use num_traits::Zero;

use crate::control::{Control, Halt, Hooks, Monitor, Search, Verdict};
use crate::model::{Columns, Model, Sense, Term};
use crate::number::{Integers, Rational, to_double};
use crate::presolve::blocks::Blocks;
use crate::{Error, ErrorKind, Options, Solution, Status, engine, gap, lists, start};

/// Solves `model`. A failure during the search, such as a callback's, is an `Err`.
pub fn solve(model: &Model, options: &Options) -> Result<Solution, Error> {
    let mut solution = solve_with(model, options, Hooks::default());
    solution.error.take().map_or(Ok(solution), Err)
}

/// Solves `model` under the caller's `hooks`. A failure is [`Status::Failed`], with the best
/// point found before it.
pub fn solve_with(model: &Model, options: &Options, hooks: Hooks<'_>) -> Solution {
    gap::solve(options, hooks, &|options, hooks| {
        if !options.asks_for_list() && !lists::has_values(model.terms()) {
            return solve_for_one(model, options, hooks);
        }
        let monitor = Monitor::new(options, hooks);
        lists::solve(&lists::Native::new(model, solve_for_one), monitor.control(), hooks)
    })
}

fn solve_for_one(model: &Model, options: &Options, hooks: Hooks<'_>) -> Solution {
    let monitor = Monitor::new(options, hooks);
    let mut solution = solve_under(model, monitor.control());
    start::model::supply(model, &mut solution, monitor.control());
    solution
}

/// Solves `model` on a clock that is already running.
pub(crate) fn solve_under(model: &Model, control: Control<'_>) -> Solution {
    solve_by(model, control, |columns, search| run(model, columns, search))
}

/// Solves `model` over the points that `blocks` allow, of which its start must be one. `None` where
/// the engine for blocks cannot take it.
pub(crate) fn solve_blocks(
    model: &Model,
    blocks: &Blocks,
    control: Control<'_>,
) -> Option<Solution> {
    let mut is_taken = true;
    let solution = solve_by(model, control, |columns, search| {
        let verdict = run_blocks(model, columns, blocks, search)?;
        is_taken = verdict.is_some();
        verdict.ok_or(Halt::OutOfEffort)
    });
    is_taken.then_some(solution)
}

/// States the minimisation, has `run` search it, and checks the answer.
fn solve_by(
    model: &Model,
    control: Control<'_>,
    run: impl FnOnce(Columns<'_>, &mut Search<'_>) -> Result<Verdict, Halt>,
) -> Solution {
    let (sense, constant) = (model.sense(), model.constant());
    let costs = match sense {
        Sense::Minimise => Cow::Borrowed(model.costs()),
        Sense::Maximise => Cow::Owned(model.costs().negated()),
    };
    let columns = Columns { matrix: model.matrix(), costs: &costs, bounds: model.bounds() };
    let cutoff = control.options().cutoff.as_ref().map(|cutoff| sense.orient(cutoff - constant));
    let sign = if sense == Sense::Minimise { 1.0 } else { -1.0 };
    let mut search = Search::new(control, cutoff).shown(sign, to_double(constant));

    let outcome = model.book(control).and_then(|_booked| run(columns, &mut search));
    let mut solution = search.conclude(outcome);
    if let Err(error) = verify(model, columns, control, &mut solution) {
        solution = Search::new(control, None).conclude(Err(Halt::Failed(error)));
    }
    for value in [&mut solution.objective, &mut solution.bound] {
        *value = value
            .take()
            .map(|v| if constant.is_zero() { sense.orient(v) } else { sense.orient(v) + constant });
    }
    solution.seconds = control.seconds();
    solution
}

fn run(model: &Model, columns: Columns<'_>, search: &mut Search<'_>) -> Result<Verdict, Halt> {
    if let Some(blocks) = Blocks::of_groups(columns, model.groups(), search.control())?
        && let Some(verdict) = run_blocks(model, columns, &blocks, search)?
    {
        return Ok(verdict);
    }
    let (complex, is_first) = (model.complex_columns(), Cell::new(true));
    let solve = |ungrouped: Columns<'_>, g: &[Term], search: &mut Search<'_>| {
        if let Some(verdict) = engine::unbounded::try_solve(ungrouped, g, complex, search)? {
            return Ok(verdict);
        }
        if is_first.replace(false) {
            offer_start(model, columns, search)?;
        }
        engine::solve(ungrouped, g, complex, search)
    };
    engine::groups::solve(columns, model.terms(), model.groups(), &solve, search)
}

fn run_blocks(
    model: &Model,
    columns: Columns<'_>,
    blocks: &Blocks,
    search: &mut Search<'_>,
) -> Result<Option<Verdict>, Halt> {
    let start = |search: &mut Search<'_>| offer_start(model, columns, search);
    engine::solve_blocks(columns, model.terms(), blocks, start, search)
}

fn offer_start(model: &Model, columns: Columns<'_>, search: &mut Search<'_>) -> Result<(), Halt> {
    let control = search.control();
    control.check()?;
    let Some(x) = model.start() else { return Ok(()) };
    match objective(model, columns, x, control)? {
        Some(value) => search.offer(value, x.clone()),
        None => control.log(|| "the starting point is infeasible, and is not used".into()),
    }
    Ok(())
}

/// `c·x + g(Wx)`, or `None` where x is infeasible.
fn objective(
    model: &Model,
    columns: Columns<'_>,
    x: &Integers,
    control: Control<'_>,
) -> Result<Option<Rational>, Halt> {
    if !columns.bounds.contain(x) || !model.groups().iter().all(|group| group.holds_at(x)) {
        return Ok(None);
    }
    let value = Term::sum_at(model.terms(), &columns.matrix.times(x), control)?;
    Ok(value.map(
        |value| if value.is_zero() { columns.costs.at(x) } else { value + columns.costs.at(x) },
    ))
}

/// Evaluates the returned point afresh in the original model, and fills in y.
fn verify(
    model: &Model,
    columns: Columns<'_>,
    control: Control<'_>,
    solution: &mut Solution,
) -> Result<(), Error> {
    let (Some(x), Some(claimed), None) = (&solution.x, &solution.objective, &solution.error) else {
        return Ok(());
    };
    // The limits may have passed already, and the answer must be checked all the same.
    let options = Options { tolerance: control.options().tolerance, ..Options::default() };
    let monitor = Monitor::new(&options, Hooks::default());
    let unlimited = monitor.control();
    let as_error = |halt| match halt {
        Halt::Failed(error) => error,
        other => Error::new(ErrorKind::Internal, format!("the final check stopped: {other:?}")),
    };
    let g = model.terms();
    let actual = objective(model, columns, x, unlimited).map_err(as_error)?;
    solution.exact &= unlimited.is_exact();
    let agrees = |actual: &Rational| {
        let slack = options.tolerance.max(1e-9) * to_double(actual).abs().max(1.0);
        actual == claimed || !solution.exact && to_double(&(actual - claimed)).abs() <= slack
    };
    if !actual.as_ref().is_some_and(agrees) {
        let by_caller = g.iter().any(|term| matches!(term, Term::Convex(_) | Term::Oracle(_)));
        let kind = if by_caller { ErrorKind::Callback } else { ErrorKind::Internal };
        let actual = actual.map_or("infeasible".into(), |value| value.to_string());
        return Err(Error::new(
            kind,
            format!("the best point was valued at {claimed}, but is {actual} on a second look"),
        ));
    }
    if solution.status == Status::Optimal {
        solution.bound.clone_from(&actual);
    }
    if g.iter().any(|term| matches!(term, Term::Continuous(_) | Term::Oracle(_))) {
        solution.y = Term::recover_at(g, &columns.matrix.times(x), unlimited).map_err(as_error)?;
    }
    solution.objective = actual;
    Ok(())
}
