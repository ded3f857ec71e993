//! Independent parts of a general program, found while its matrix is still sparse.
//!
//! Each part is a program of its own, with its own structure, so the rows of all the others never
//! enter its W.

use std::sync::{Mutex, PoisonError};

use super::check::Point;
use super::footprint::Footprint;
use super::{Milp, Variable};
use crate::control::{Control, Halt, Parts, Reservation, Search, Verdict};
use crate::model::Sense;
use crate::number::{Integers, Rational, rational, to_double};
use crate::options::Switch;
use crate::presolve::Components;
use crate::{Options, Solution, Status};

/// About what a part takes beside its copy of the variables and rows.
const PART_BYTES: usize = 1024;

/// Solves a program in one piece.
type Attempt = fn(&Milp, Control<'_>) -> Result<Solution, Halt>;

pub(super) struct Part {
    pub program: Milp,
    /// Its variables, as the whole numbers them.
    pub members: Vec<usize>,
    /// The continuous variables at the best point so far.
    y: Mutex<Vec<Rational>>,
}

/// A program in two or more parts.
pub(super) struct Decomposition<'a> {
    whole: &'a Milp,
    pub parts: Vec<Part>,
    _memory: Reservation<'a>,
}

impl<'a> Decomposition<'a> {
    /// `None` where the program is in one piece.
    pub fn find(whole: &'a Milp, control: Control<'a>) -> Result<Option<Self>, Halt> {
        // Every field is named, so that a new one that connects variables cannot be overlooked.
        let Milp {
            sense,
            constant: _,
            variables,
            constraints,
            sets,
            start,
            complex_columns,
            quadratic,
            penalty,
        } = whole;
        debug_assert!(sets.is_empty(), "disjunctions have become rows by now");
        debug_assert!(quadratic.is_empty(), "a quadratic objective has been restated by now");
        if !control.options().is_on(Switch::Parts) || penalty.is_some() {
            return Ok(None);
        }
        let (mut components, mut row_of) = (Components::new(constraints.len()), Vec::new());
        for (j, variable) in variables.iter().enumerate() {
            if components.is_connected() {
                return Ok(None);
            }
            control.pace(j, 4)?;
            let rows = variable.entries.iter().map(|&(row, _)| row);
            row_of.push(components.connect(rows.filter(|&row| row < constraints.len())));
        }
        let parts = components.parts(&row_of);
        if parts.len() < 2 {
            return Ok(None);
        }
        whole.validate()?;
        let _memory =
            control.reserve(Footprint::of(whole, control)?.copy() + PART_BYTES * parts.len())?;
        let mut place = vec![0; constraints.len()];
        let part = |(rows, members): (Vec<usize>, Vec<usize>)| {
            rows.iter().enumerate().for_each(|(index, &row)| place[row] = index);
            let mut program = Milp { sense: *sense, ..Milp::default() };
            program.variables.reserve_exact(members.len());
            for &j in &members {
                let mut variable: Variable = variables[j].clone();
                control.spend(20 + 20 * variable.entries.len() as u64)?;
                variable.entries.iter_mut().for_each(|(row, _)| *row = place[*row]);
                program.variables.push(variable);
            }
            program.constraints = rows.iter().map(|&row| constraints[row].clone()).collect();
            program.start = start.as_ref().map(|x| members.iter().map(|&j| x[j].clone()).collect());
            program.complex_columns = (complex_columns.as_ref())
                .map(|all| all.iter().filter_map(|j| members.binary_search(j).ok()).collect());
            Ok(Part { program, members, y: Mutex::default() })
        };
        let parts = parts.into_iter().map(part).collect::<Result<_, Halt>>()?;
        Ok(Some(Self { whole, parts, _memory }))
    }

    /// Solves each part by `attempt`, and checks the joined point against the whole.
    pub fn solve(&self, attempt: Attempt, control: Control<'_>) -> Result<Solution, Halt> {
        let Milp { sense, constant, .. } = self.whole;
        let cutoff = control.options().cutoff.as_ref().map(|value| sense.orient(value - constant));
        let sign = if *sense == Sense::Minimise { 1.0 } else { -1.0 };
        let mut search = Search::new(control, cutoff).shown(sign, to_double(constant));
        let outcome = search.solve_apart(&Apart { parts: &self.parts, attempt });
        let mut solution = search.conclude(outcome);
        for value in [&mut solution.objective, &mut solution.bound] {
            *value = value.take().map(|value| sense.orient(value) + constant);
        }
        if let (Some(x), Some(objective)) = (&solution.x, &solution.objective) {
            let point = self.point(x);
            point.check(self.whole, objective)?;
            let (x, y) = point.into_parts(self.whole);
            (solution.x, solution.y) = (Some(x), y);
        }
        Ok(solution)
    }

    /// The point whose integer variables are `x`, one part after another.
    fn point(&self, x: &Integers) -> Point {
        let (mut point, mut integers) = (Point::zeros(self.whole.variables.len()), x.iter());
        for Part { members, y, .. } in &self.parts {
            let y = y.lock().unwrap_or_else(PoisonError::into_inner);
            let mut continuous = y.iter().cloned();
            point.set(members.iter().filter_map(|&j| match self.whole.variables[j].is_integer {
                true => Some((j, rational(integers.next()?))),
                false => Some((j, continuous.next()?)),
            }));
        }
        point
    }
}

fn size(program: &Milp) -> usize {
    let entries: usize = program.variables.iter().map(|variable| variable.entries.len()).sum();
    program.variables.len() + program.constraints.len() + entries
}

struct Apart<'a> {
    parts: &'a [Part],
    attempt: Attempt,
}

impl Parts for Apart<'_> {
    fn sizes(&self) -> Vec<usize> {
        self.parts.iter().map(|part| size(&part.program)).collect()
    }

    fn solve(&self, part: usize, search: &mut Search<'_>) -> Result<Verdict, Halt> {
        let (Part { program, y, .. }, control) = (&self.parts[part], search.control());
        let orient = |value| program.sense.orient(value);
        let cutoff = search.cutoff().cloned().map(orient);
        let options = Options { cutoff, ..control.options().clone() };
        let solution = control
            .apart(&options, u64::MAX, |control| (self.attempt)(program, control.without_log()))?;
        if let Some((value, x)) = solution.objective.map(orient).zip(solution.x)
            && search.wants(&value)
        {
            search.offer(value, x);
            *y.lock().unwrap_or_else(PoisonError::into_inner) = solution.y;
        }
        solution.bound.into_iter().for_each(|bound| search.raise_bound(orient(bound)));
        match (solution.status, solution.error) {
            (_, Some(error)) => Err(error.into()),
            (Status::Optimal | Status::Infeasible | Status::Cutoff, _) => Ok(Verdict::Exhausted),
            (Status::Unbounded, _) => Ok(Verdict::Unbounded),
            (Status::MemoryLimit, _) => Err(Halt::MemoryLimit),
            // A spent turn reads as a time limit, so the clock must tell them apart.
            _ => Err(control.check().err().unwrap_or(Halt::OutOfEffort)),
        }
    }

    fn join(&self, points: &[&Integers]) -> Integers {
        points.iter().flat_map(|x| x.iter()).collect()
    }
}
