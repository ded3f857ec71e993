//! The walk over lattice points in exact arithmetic, for what doubles cannot describe.
//!
//! Lenstra–Kannan lists the points b below the incumbent in order of `LP(b) + g(b)`, which is a
//! convex function with exact subgradients. It needs no finite box, proves unboundedness, and its
//! work grows only with the logarithm of the data.

use std::cell::RefCell;

use num_traits::Zero;

use super::coordinates::{combination, lattice_of};
use super::problem::Problem;
use crate::control::{Control, Halt, Search, Verdict};
use crate::lattice::{self, Composition, Constraint};
use crate::model::{Columns, ConvexSum, Costs, Narrow, Term};
use crate::number::{BigInt, Interval, Rational, rational};
use crate::oracle::{ConvexFunction, Evaluation, Halfspace};
use crate::relaxation::{Outcome, Relaxation, support};

pub(super) fn solve(problem: &Problem<'_>, search: &mut Search<'_>) -> Result<Verdict, Halt> {
    let (columns, control) = (problem.columns, search.control());
    let steps = lattice_of(columns, control)?.basis();
    let origin = columns.whole.matrix.times(&super::nearest_to_zero(columns).into());
    let zero = vec![BigInt::zero(); columns.rows];

    let objective = Objective::new(columns, problem.g, &steps, &origin);
    let cone = columns.whole.bounds.iter().map(|ends| ends.map(|_| BigInt::zero())).collect();
    let cone = Columns { bounds: &cone, ..columns.whole }.narrow();
    let slopes = Term::recession(problem.g, columns.rows);
    let recession =
        cone.zip(slopes.as_ref()).map(|(cone, slopes)| Objective::new(cone, slopes, &steps, &zero));
    let recession = recession
        .as_ref()
        .map(|recession| |point: &[Rational], control: Control<'_>| recession.at(point, control));

    let reach = columns.activity_bounds(control)?;
    let constraint = |k: usize| Constraint {
        coefficients: steps.iter().map(|step| step[k].clone()).collect(),
        range: problem.rows[k].intersection(&reach[k]).map(|end| end - &origin[k]),
    };
    let constraints: Vec<Constraint> = (0..columns.rows).map(constraint).collect();
    if constraints.iter().any(|constraint| constraint.range.is_empty()) {
        return Ok(Verdict::Exhausted);
    }
    let outer = lattice::Problem {
        costs: &vec![Rational::zero(); steps.len()],
        bounds: &vec![Interval::FREE; steps.len()],
        constraints: &constraints,
        function: Some(&|point, control| objective.at(point, control)),
        recession: recession.as_ref().map(|recession| recession as _),
        recession_is_exact: slopes.is_some(),
    };
    let mut visit = |point: &[BigInt], search: &mut Search<'_>| {
        solve_behind(problem, combination::<BigInt>(&origin, point, &steps), search)
    };
    lattice::walk(outer, &mut visit, search)
}

/// The best x with `Wx = b`.
fn solve_behind(
    problem: &Problem<'_>,
    b: Vec<BigInt>,
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    let (columns, control) = (problem.columns.whole, search.control());
    let point: Vec<Rational> = b.iter().cloned().map(rational).collect();
    let rows = [Term::Range(b.into_iter().map(Interval::exactly).collect())];
    match ConvexSum(problem.g).evaluate(&point, control)? {
        Evaluation::Inside { value, .. } => {
            search.branch(&value, |part| (problem.subsolve)(columns, &rows, None, part), |x| x)
        }
        Evaluation::Outside(_) => Ok(Verdict::Exhausted),
        Evaluation::MinusInfinity => {
            let (costs, mut any) = (Costs::zeros(columns.costs.len()), Search::new(control, None));
            (problem.subsolve)(Columns { costs: &costs, ..columns }, &rows, None, &mut any)?;
            Ok(if any.incumbent().is_some() { Verdict::Unbounded } else { Verdict::Exhausted })
        }
    }
}

/// `LP(b) + g(b)` as a function of b's coordinates in a lattice basis.
struct Objective<'a> {
    columns: Narrow<'a>,
    relaxation: RefCell<Relaxation<'a>>,
    g: ConvexSum<&'a [Term]>,
    steps: &'a [Vec<BigInt>],
    origin: &'a [BigInt],
}

impl<'a> Objective<'a> {
    fn new(
        columns: Narrow<'a>,
        g: &'a [Term],
        steps: &'a [Vec<BigInt>],
        origin: &'a [BigInt],
    ) -> Self {
        Self {
            columns,
            relaxation: Relaxation::new(columns).into(),
            g: ConvexSum(g),
            steps,
            origin,
        }
    }

    fn at(&self, point: &[Rational], control: Control<'_>) -> Result<Evaluation, Halt> {
        let composition = Composition { outer: &self.g, columns: self.steps, shift: self.origin };
        composition.apply(point, |b| self.at_image(b, control))
    }

    fn at_image(&self, b: &[Rational], control: Control<'_>) -> Result<Evaluation, Halt> {
        let rows: Vec<Interval<Rational>> = b.iter().cloned().map(Interval::exactly).collect();
        let outcome = self.relaxation.borrow_mut().solve(&rows, control)?;
        if let Outcome::Infeasible { ray } = outcome {
            return self.halfspace(ray, control).map(Evaluation::Outside);
        }
        Ok(match (self.g.underestimate(b, control)?, outcome) {
            (Evaluation::Inside { value, subgradient }, Outcome::Optimal(vertex)) => {
                let slopes = subgradient.into_iter().zip(vertex.prices.dual(self.columns));
                Evaluation::Inside {
                    value: value + vertex.value,
                    subgradient: slopes.map(|(slope, y)| slope - y).collect(),
                }
            }
            (Evaluation::Inside { .. }, _) => Evaluation::MinusInfinity,
            (other, _) => other,
        })
    }

    /// Every reachable b has `ray·b` at least the least `ray·Wx` over the box.
    fn halfspace(&self, ray: Vec<BigInt>, control: Control<'_>) -> Result<Option<Halfspace>, Halt> {
        let costs = Costs::zeros(self.columns.count());
        let whole = Columns { costs: &costs, ..self.columns.whole };
        let ray: Vec<Rational> = ray.into_iter().map(rational).collect();
        let least = support(Narrow { costs: &costs, whole, ..self.columns }, &ray, control)?;
        Ok(least.map(|least| Halfspace {
            normal: ray.iter().map(|entry| -entry).collect(),
            limit: -least,
        }))
    }
}
