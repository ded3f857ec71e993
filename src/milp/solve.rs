//! A mixed-integer solve from end to end: find the structure, solve it, and check the answer.

use num_traits::Zero;

use super::analysis::Analysis;
use super::attempt::{Outcome, attempt};
use super::parts::Decomposition;
use super::rescale::Rescaled;
use super::structure::Structure;
use super::{Fit, Milp, disjunctions, quadratic, start};
use crate::control::{Control, Halt, Hooks, Monitor, Search, Verdict};
use crate::number::{Rational, rational};
use crate::oracle::{ConvexFunction, Evaluation};
use crate::solve::{solve_blocks, solve_under};
use crate::{Bounds, Error, ErrorKind, Matrix, Model, Options, Solution, Term};

/// Solves `milp`. A failure is an `Err`.
///
/// In the solution, `x` holds the integer variables and `y` the continuous ones, each in their
/// order. [`Milp::values`] merges them.
///
/// ```
/// use lowdim::milp::{self, Constraint, Milp, Variable};
/// use lowdim::number::rational;
/// use lowdim::{Interval, Options};
///
/// // Minimise 4x + 5y with 3x + 2y = 10.
/// let from_zero = || Interval::at_least(rational(0));
/// let mut program = Milp::default();
/// program.constraints = vec![Constraint::new(Interval::exactly(rational(10)))];
/// program.variables = vec![
///     Variable::integer(rational(4), from_zero(), vec![(0, rational(3))]),
///     Variable::continuous(rational(5), from_zero(), vec![(0, rational(2))]),
/// ];
///
/// let solution = milp::solve(&program, &Options::default())?;
/// assert_eq!(program.values(&solution), Some(vec![rational(3), rational(1) / rational(2)]));
/// # Ok::<(), lowdim::Error>(())
/// ```
pub fn solve(milp: &Milp, options: &Options) -> Result<Solution, Error> {
    let mut solution = solve_with(milp, options, Hooks::default());
    solution.error.take().map_or(Ok(solution), Err)
}

/// Solves `milp` under the caller's `hooks`. A failure is [`Status::Failed`](crate::Status).
///
/// Where the program suits lowdim badly, the log gets a line that starts with `warning: `.
pub fn solve_with(milp: &Milp, options: &Options, hooks: Hooks<'_>) -> Solution {
    if options.asks_for_list() {
        return super::list::solve(milp, options, hooks, solve_for_one);
    }
    crate::gap::solve(options, hooks, &|options, hooks| solve_for_one(milp, options, hooks))
}

fn solve_for_one(milp: &Milp, options: &Options, hooks: Hooks<'_>) -> Solution {
    let monitor = Monitor::new(options, hooks);
    let control = monitor.control();
    let stopped = |halt| pointless(Err(halt), control);
    let solve_plain = |plain: &Milp| {
        let mut solution = quadratic::solve(plain, control, |linear| solve_linear(linear, control))
            .unwrap_or_else(stopped);
        start::supply(plain, &mut solution, control);
        Ok(solution)
    };
    let mut solution = disjunctions::solve(milp, control, solve_plain).unwrap_or_else(stopped);
    solution.seconds = control.seconds();
    solution
}

/// The W, c and g found in `milp`, as a model with the same optimum. Its columns are the integer
/// variables that are neither slacks nor settled by their bounds.
pub fn to_model(milp: &Milp, options: &Options) -> Result<Model, Error> {
    without_deadline(options, |control| {
        let milp = &*disjunctions::restate(milp, control)?;
        let restated = quadratic::restate(milp, control)?;
        let milp = restated.as_ref().map_or(milp, |restated| &restated.milp);
        let Some(structure) = Structure::find(milp, control)? else {
            let mut model = Model::new(Matrix::from_rows(&[[0]])?);
            model.set_bounds(Bounds::uniform(1, 1, 0))?;
            return Ok(model);
        };
        let mut model = structure.model(true, control)?;
        let names: Vec<String> =
            structure.columns.iter().map(|&j| milp.variables[j].name.clone()).collect();
        model.set_names(Some(names).filter(|names| names.iter().any(|name| !name.is_empty())))?;
        Ok(model)
    })
}

/// Runs a step that must finish, under the memory limit alone.
pub(super) fn without_deadline<T>(
    options: &Options,
    step: impl FnOnce(Control<'_>) -> Result<T, Halt>,
) -> Result<T, Error> {
    let options = Options { time_limit: None, ..options.clone() };
    step(Monitor::new(&options, Hooks::default()).control()).map_err(as_error)
}

/// Why a step with no deadline stopped.
pub(super) fn as_error(halt: Halt) -> Error {
    match halt {
        Halt::Failed(error) => error,
        _ => Error::new(
            ErrorKind::TooLarge,
            "the model's structure does not fit in the memory limit",
        ),
    }
}

/// The result of a solve that ended with no point and no bound.
fn pointless(outcome: Result<Verdict, Halt>, control: Control<'_>) -> Solution {
    Search::new(control, None).conclude(outcome)
}

fn solve_linear(milp: &Milp, control: Control<'_>) -> Result<Solution, Halt> {
    let Some(parts) = Decomposition::find(milp, control)? else {
        return attempt(milp, control);
    };
    control.log(|| Analysis::of_parts(&parts, control).map_or_else(|_| "stopped".into(), summary));
    parts.solve(attempt, control)
}

fn summary(analysis: Analysis) -> String {
    let Analysis { rows, columns, delta, fit, reason, .. } = analysis;
    match fit {
        Fit::Poor => format!("warning: lowdim suits this model badly: {reason}"),
        _ => format!("found m = {rows}, n = {columns}, Δ = {delta}"),
    }
}

impl Outcome for Solution {
    fn infeasible(control: Control<'_>) -> Self {
        pointless(Ok(Verdict::Exhausted), control)
    }

    fn of(
        structure: &Structure<'_>,
        milp: &Milp,
        control: Control<'_>,
    ) -> Result<Option<Self>, Halt> {
        solve_structure(structure, milp, control)
    }

    fn restore(self, rescaled: &Rescaled<'_>) -> Result<Self, Halt> {
        rescaled.restore(self)
    }
}

fn solve_structure(
    structure: &Structure<'_>,
    milp: &Milp,
    control: Control<'_>,
) -> Result<Option<Solution>, Halt> {
    let pinned = structure.pinned_point();
    let model = structure.model(pinned.is_none(), control);
    control
        .log(|| summary(Analysis::of_structure(structure, model.as_ref().ok(), control.options())));
    let mut model = model?;
    let _booked = control.reserve(structure.matrix_bytes())?;
    if let (Some(block), Some(b)) = (&structure.block, pinned) {
        let point: Vec<Rational> = b.into_iter().map(rational).collect();
        match block.function.evaluate(&point, control)? {
            Evaluation::Outside(_) => return Ok(Some(pointless(Ok(Verdict::Exhausted), control))),
            Evaluation::MinusInfinity => {
                model.add_term(Term::Continuous(block.function.clone()))?
            }
            Evaluation::Inside { value, .. } => {
                let value = milp.sense.orient(value);
                model.set_constant(if model.constant().is_zero() {
                    value
                } else {
                    value + model.constant()
                });
            }
        }
    }
    let solution = match &structure.blocks {
        Some(blocks) => solve_blocks(&model, blocks, control),
        None => Some(solve_under(&model, control)),
    };
    let Some(mut solution) = solution else { return Ok(None) };
    if let (Some(x), Some(objective)) = (&solution.x, &solution.objective) {
        let point = without_deadline(&Options::default(), |control| structure.lift(x, control))?;
        point.check(milp, objective)?;
        let (x, y) = point.into_parts(milp);
        (solution.x, solution.y) = (Some(x), y);
    }
    Ok(Some(solution))
}
