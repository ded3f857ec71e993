//! Lenstra–Kannan: convex minimisation over the integer points of a polyhedron.
//!
//! `tree` drives the search. It rounds each body (`centre`), reduces the lattice to fit (`frame`)
//! and splits along a flat direction (`branch`), all of which only steers. What proves is the
//! exact linear program of each node (`tableau`, `simplex`) over the cuts found so far (`evaluator`).

/// Derives the other comparisons of a type from its `Ord::cmp`.
macro_rules! order_by_cmp {
    ($type:ty) => {
        impl PartialOrd for $type {
            fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
                Some(self.cmp(other))
            }
        }

        impl PartialEq for $type {
            fn eq(&self, other: &Self) -> bool {
                self.cmp(other).is_eq()
            }
        }

        impl Eq for $type {}
    };
}

mod branch;
mod centre;
mod evaluator;
mod frame;
mod line;
mod objective;
mod parallel;
mod problem;
mod queue;
mod ray;
mod simplex;
mod slab;
mod tableau;
mod tree;

use num_traits::Zero;
pub use problem::{Composition, Constraint, Function, Problem, Visitor};

use self::evaluator::{Evaluator, Stop};
use self::objective::Objective;
use self::parallel::SharedObjective;
use self::problem::SharedFunction;
use self::slab::{Form, Slab};
use self::tableau::Tableau;
use self::tree::{MOST_REDUCED, Tree};
use super::int::Int;
use crate::control::{Control, Halt, Search, Verdict};
use crate::number::{BigInt, Rational};
use crate::oracle::Evaluation;

/// How many bits past its own data a problem with no known recession function is followed.
const HORIZON_BITS: i64 = 200;

/// Solves `problem`, and offers its points and bounds to `search`.
pub fn minimise(problem: Problem<'_>, search: &mut Search<'_>) -> Result<Verdict, Halt> {
    minimise_shared(problem, None, search)
}

/// As [`minimise`]. With `function`, which must be the problem's, the search may use threads, as
/// it always may for a linear objective.
pub(super) fn minimise_shared(
    problem: Problem<'_>,
    function: Option<&SharedFunction<'_>>,
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    let may_share = problem.function.is_none() || function.is_some() && problem.recession_is_exact;
    let shared = (may_share && search.control().options().threads > 1)
        .then_some(SharedObjective { costs: problem.costs, function });
    match explore(problem, None, shared, search) {
        Err(Stop::UnboundedIfFeasible) => unbounded_if_feasible(problem, None, search.control()),
        outcome => verdict(outcome),
    }
}

/// Hands `visit` each integer point whose objective is below the search's cutoff, from the lowest
/// up as far as memory allows. The objective must be a lower bound on whatever `visit` can find
/// behind the point, and may have no minimum only if the true problem is infeasible or unbounded.
pub fn walk(
    problem: Problem<'_>,
    visit: &mut Visitor<'_>,
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    match explore(problem, Some(&mut *visit), None, search) {
        Err(Stop::UnboundedIfFeasible) => {
            unbounded_if_feasible(problem, Some(visit), search.control())
        }
        outcome => verdict(outcome),
    }
}

fn verdict(outcome: Result<(), Stop>) -> Result<Verdict, Halt> {
    match outcome {
        Ok(()) => Ok(Verdict::Exhausted),
        Err(Stop::Unbounded | Stop::UnboundedIfFeasible) => Ok(Verdict::Unbounded),
        Err(Stop::Halt(halt)) => Err(halt),
    }
}

fn explore<'a>(
    problem: Problem<'a>,
    visit: Option<&'a mut Visitor<'_>>,
    shared: Option<SharedObjective<'_>>,
    search: &'a mut Search<'_>,
) -> Result<(), Stop> {
    let (control, count) = (search.control(), problem.bounds.len());
    let bases = if count <= MOST_REDUCED { 8 * count } else { 0 };
    let rows = bases + 3 * problem.constraints.len() + 32;
    let _memory = control.reserve(count.saturating_mul(rows * size_of::<Int>()))?;
    if ray::falls_for_ever(problem, control)? {
        return Err(Stop::UnboundedIfFeasible);
    }
    let (objective, radius_bits) = (Objective::new(problem), problem.bits() + 4);
    let variables = problem.bounds.iter().enumerate();
    let variables = variables.map(|(j, bounds)| Slab::within(Form::variable(j), bounds)).collect();
    let mut tableau = Tableau::new(variables, objective.first_row(), radius_bits);
    for row in problem.constraints {
        control.spend(row.work())?;
        if row.range.lower.is_some() || row.range.upper.is_some() {
            tableau.add(Slab::row(&row.coefficients, &row.range));
        }
    }
    let is_blind = problem.function.is_some() && !problem.recession_is_exact;
    let horizon = is_blind.then_some(radius_bits + HORIZON_BITS);
    Tree::new(Evaluator::new(objective, visit, horizon, search)?, count).run(tableau, shared)
}

/// Looks for any feasible point of a problem whose objective has no lower bound.
fn unbounded_if_feasible(
    problem: Problem<'_>,
    mut visit: Option<&mut Visitor<'_>>,
    control: Control<'_>,
) -> Result<Verdict, Halt> {
    let zeros = vec![Rational::zero(); problem.bounds.len()];
    let domain = |point: &[Rational], control: Control<'_>| {
        Ok(match problem.function.map(|function| function(point, control)).transpose()? {
            Some(outside @ Evaluation::Outside(_)) => outside,
            _ => Evaluation::Inside { value: Rational::zero(), subgradient: zeros.clone() },
        })
    };
    let function = problem.function.map(|_| &domain as _);
    let feasibility =
        Problem { costs: &zeros, function, recession: None, recession_is_exact: true, ..problem };
    let mut confirm = |point: &[BigInt], search: &mut Search<'_>| {
        let Some(visit) = &mut visit else { return Ok(Verdict::Unbounded) };
        let mut behind = Search::new(search.control(), None);
        let verdict = visit(point, &mut behind)?;
        Ok(if behind.incumbent().is_some() { Verdict::Unbounded } else { verdict })
    };
    verdict(explore(feasibility, Some(&mut confirm), None, &mut Search::new(control, None)))
}
