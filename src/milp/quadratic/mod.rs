//! A quadratic objective, restated as a convex cost of a few rows and a cost of each variable.
//!
//! | Step | File |
//! |---|---|
//! | Variables that equations define are read as functions of the integer ones | `definitions` |
//! | Each connected part of the matrix is split into a diagonal and a low rank | `factor`, `separate` |
//! | The low ranks together become rows of W, and a term of g | `basis`, `penalty` |
//! | The diagonal becomes a cost of each unit step | `steps` |
//!
//! Every step is an identity in exact arithmetic, and the answer is checked against the objective
//! as it was given.

mod basis;
mod definitions;
mod factor;
mod matrix;
mod penalty;
mod rank;
mod refusal;
mod separate;
mod steps;

use num_traits::Zero;
pub(crate) use penalty::Penalty;

use self::definitions::{Affine, Definitions};
use self::factor::Factored;
use self::matrix::{Part, Symmetric};
use super::Milp;
use super::check::Point;
use super::footprint::Footprint;
use super::reduce::nearest;
use crate::Solution;
use crate::control::{Control, Halt, Lease};
use crate::number::{BigInt, Interval, Rational, rational};

/// The most rows of W that an objective may add. Far fewer are quick, but small models with this
/// many variables are often solved, and the exact algebra takes under a second.
const MOST_RANK: usize = 64;
/// A variable may get a diagonal cost if it has at most this many steps, or its share of this many
/// in all. Each step is a column, which takes about a microsecond and a kilobyte.
const MOST_STEPS: [usize; 2] = [16, 1 << 18];

/// The term `coefficient · v[i] · v[j]` of an objective, where `columns` is `[i, j]`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct QuadraticTerm {
    /// The two variables, which are the same one in a square.
    pub columns: [usize; 2],
    /// Taken as it is, with no factor of a half.
    pub coefficient: Rational,
}

impl QuadraticTerm {
    /// The term `coefficient · v[i] · v[j]`.
    pub fn new(i: usize, j: usize, coefficient: Rational) -> Self {
        Self { columns: [i, j], coefficient }
    }
}

/// `(column, entry)` pairs with rising columns and no zeros.
type Sparse = Vec<(usize, BigInt)>;

fn entry(row: &Sparse, column: usize) -> BigInt {
    row.binary_search_by_key(&column, |(j, _)| *j).map_or(BigInt::ZERO, |at| row[at].1.clone())
}

/// A program with the same optimum and no quadratic terms but its penalty.
pub(super) struct Restated {
    /// Its first variables are the user's own, and the rest are steps of those.
    pub milp: Milp,
    /// The variable that each of the rest is a step of.
    owners: Vec<usize>,
    lease: Lease,
}

impl Restated {
    /// Puts `solution` in the variables of `milp`, and checks it.
    pub fn restore(&self, milp: &Milp, solution: &mut Solution) -> Result<(), crate::Error> {
        if let (Some(mut values), Some(objective)) =
            (self.milp.values(solution), &solution.objective)
        {
            let steps = values.split_off(milp.variables.len());
            for (&owner, step) in self.owners.iter().zip(steps).filter(|(_, step)| !step.is_zero())
            {
                values[owner] += step;
            }
            let mut point = Point::zeros(values.len());
            point.set(values.into_iter().enumerate());
            // Steps taken out of order cost more than their point does, so only a proof must agree.
            if solution.status.is_proved() {
                point.check(milp, objective)?;
            } else {
                solution.objective = Some(point.value(milp)?);
            }
            let (x, y) = point.into_parts(milp);
            (solution.x, solution.y) = (Some(x), y);
        }
        Ok(())
    }

    /// The user's variable that each variable is, or is a step of.
    pub fn origins(&self) -> impl Iterator<Item = usize> {
        (0..self.milp.variables.len() - self.owners.len()).chain(self.owners.iter().copied())
    }

    /// The program with the user's variables within narrower `bounds`. Some best point takes its
    /// steps in order, so each step gets what the earlier ones leave.
    pub fn confined(&self, mut bounds: Vec<Interval<Rational>>) -> Milp {
        let mut milp = Milp { start: None, ..self.milp.clone() };
        for (variable, j) in milp.variables.iter_mut().zip(self.origins()) {
            let own = variable.bounds.clone();
            variable.bounds = bounds[j].map(|end| nearest(&own, end.clone()));
            bounds[j] = bounds[j].map(|end| end - nearest(&own, end.clone()));
        }
        milp
    }
}

/// Has `solve_linear` solve `milp` restated, and returns the result in the variables of `milp`.
pub(super) fn solve(
    milp: &Milp,
    control: Control<'_>,
    solve_linear: impl FnOnce(&Milp) -> Result<Solution, Halt>,
) -> Result<Solution, Halt> {
    let Some(restated) = restate(milp, control)? else { return solve_linear(milp) };
    let mut solution = solve_linear(&restated.milp)?;
    restated.restore(milp, &mut solution)?;
    Ok(solution)
}

/// `None` where the objective is linear. The program must have no disjunctions.
pub(super) fn restate(stated: &Milp, control: Control<'_>) -> Result<Option<Restated>, Halt> {
    if stated.quadratic.is_empty() {
        return Ok(None);
    }
    stated.validate()?;
    let mut restated = Restated::linear_part(stated, control)?;
    let matrix = Symmetric::gather(stated, &mut restated.milp, control)?;
    let is_squared = matrix.is_used();
    let definitions = Definitions::find(stated, &is_squared, control)?;
    let squared = || (0..is_squared.len()).filter(|&j| is_squared[j]);
    if let Some(j) = squared().find(|&j| !stated.variables[j].is_integer && !definitions.defines(j))
    {
        return Err(refusal::continuous(stated, j).into());
    }
    let most_steps = MOST_STEPS[0].max(MOST_STEPS[1] / squared().count().max(64));
    let steps_of = |&j: &usize| {
        steps::count(&stated.variables[j])
            .filter(|&count| count <= most_steps && !definitions.defines(j))
    };

    let (mut forms, mut core, mut diagonal) = (Vec::new(), Vec::new(), Vec::new());
    let (unit, mut memory) = (matrix.unit.clone(), control.reserve(0)?);
    let (parts, _matrix_memory) = matrix.into_parts(control)?;
    let is_whole = parts.len() == 1;
    for Part { columns, rows } in parts {
        let steps: Vec<_> = columns.iter().map(steps_of).collect();
        let has_definitions = columns.iter().any(|&j| definitions.defines(j));
        // Definitions may yet lower the rank, or make the form convex.
        let factored = match factor::split(&rows, &steps, control)? {
            Some(factored) if factored.is_convex || has_definitions => factored,
            None if has_definitions => Factored::as_it_is(&rows),
            refused => {
                return Err(explain(stated, &rows, refused.is_some(), is_whole, control)?.into());
            }
        };
        let first = forms.len();
        for row in factored.forms {
            let mut form = Affine::default();
            for (local, entry) in row {
                definitions.add(&mut form, &rational(entry), columns[local], control)?;
            }
            memory.grow(definitions::ENTRY_BYTES * 2 * (form.entries.len() + 6))?;
            forms.push(form);
        }
        memory
            .grow(3 * size_of_val(&factored.core[..]) + 3 * size_of_val(&factored.diagonal[..]))?;
        core.extend(
            factored.core.into_iter().map(|(k, l, entry)| (first + k, first + l, entry / &unit)),
        );
        let weights =
            columns.into_iter().zip(factored.diagonal).filter(|(_, weight)| !weight.is_zero());
        diagonal.extend(weights.map(|(j, weight)| (j, stated.sense.orient(weight / &unit))));
    }
    restated.add(forms, &core, diagonal, control)?;
    Ok(Some(restated))
}

/// The error for a part of the matrix that is not convex if `is_low_rank`, or else of high rank.
fn explain(
    milp: &Milp,
    q: &[Sparse],
    is_low_rank: bool,
    is_whole: bool,
    control: Control<'_>,
) -> Result<crate::Error, Halt> {
    let rank = rank::describe(q, q.len(), control)? + if is_whole { "" } else { " in one part" };
    let numerical = rank::numerical(q, MOST_RANK.min(q.len() - 1), control)?;
    Ok(match is_low_rank {
        true => refusal::not_convex(milp.sense, &rank, numerical),
        false => refusal::high_rank(&rank, numerical),
    })
}

impl Restated {
    fn linear_part(milp: &Milp, control: Control<'_>) -> Result<Self, Halt> {
        let mut lease = Lease::default();
        control.renew(&mut lease, Footprint::of(milp, control)?.copy())?;
        let mut variables = Vec::with_capacity(milp.variables.len());
        for variable in &milp.variables {
            control.spend(32 + 8 * variable.entries.len() as u64)?;
            variables.push(variable.clone());
        }
        let milp = Milp {
            sense: milp.sense,
            constant: milp.constant.clone(),
            variables,
            constraints: milp.constraints.clone(),
            start: milp.start.clone(),
            complex_columns: milp.complex_columns.clone(),
            ..Milp::default()
        };
        Ok(Self { milp, owners: Vec::new(), lease })
    }

    /// Adds `Σ core · forms[k] · forms[l]` as a cost, and `Σ weight · x²` to the objective.
    fn add(
        &mut self,
        forms: Vec<Affine>,
        core: &[(usize, usize, Rational)],
        diagonal: Vec<(usize, Rational)>,
        control: Control<'_>,
    ) -> Result<(), Halt> {
        let Self { milp, owners, lease } = self;
        // A binary's square goes first, since the target may then take up its whole cost.
        let (binary, general): (Vec<_>, Vec<_>) =
            diagonal.into_iter().partition(|(j, _)| steps::count(&milp.variables[*j]) == Some(1));
        for (j, weight) in binary {
            steps::add_square(milp, j, &weight, lease, control)?;
        }
        let mut penalty = Penalty::add_to(milp, forms, core, control)?;
        let first = milp.variables.len();
        for (j, weight) in general {
            let copies = steps::add_square(milp, j, &weight, lease, control)?;
            owners.resize(owners.len() + copies, j);
        }
        for row in penalty.iter_mut().flat_map(|penalty| &mut penalty.rows) {
            control.extend(lease, 2 * size_of::<(usize, BigInt)>() * (row.len() + owners.len()))?;
            let copies = (first..).zip(&*owners).map(|(copy, &owner)| (copy, entry(row, owner)));
            let copies: Sparse = copies.filter(|(_, entry)| !entry.is_zero()).collect();
            row.extend(copies);
        }
        penalty.iter_mut().for_each(Penalty::normalise);
        milp.penalty = penalty;
        Ok(())
    }
}
