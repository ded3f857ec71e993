//! A program in which some continuous variables are counted in whole steps.

use super::Milp;
use super::check::Point;
use super::structure::{Found, Structure};
use crate::Solution;
use crate::continuous::sparse::{product, scaled};
use crate::control::{Control, Halt, Reservation};
use crate::number::Rational;

/// About what a copy of one variable, row or entry takes.
const ITEM_BYTES: usize = 256;

pub(super) struct Rescaled<'a> {
    original: &'a Milp,
    pub program: Milp,
    steps: Vec<(usize, Rational)>,
    _room: Reservation<'a>,
}

impl<'a> Rescaled<'a> {
    /// Some best point must have each of these variables at a multiple of its step.
    pub fn new(
        original: &'a Milp,
        mut steps: Vec<(usize, Rational)>,
        control: Control<'a>,
    ) -> Result<Self, Halt> {
        steps.sort_unstable_by_key(|(j, _)| *j);
        steps.dedup_by_key(|(j, _)| *j);
        let items = original.variables.iter().map(|variable| 1 + variable.entries.len());
        let items = items.sum::<usize>() + original.constraints.len();
        let _room = control.reserve(ITEM_BYTES * items)?;
        control.spend(30 * items as u64)?;
        let mut program = original.clone();
        for (j, step) in &steps {
            let variable = &mut program.variables[*j];
            control.spend(100 * (2 + variable.entries.len() as u64))?;
            variable.is_integer = true;
            variable.cost = product(&variable.cost, step);
            variable.bounds = scaled(&variable.bounds, &step.recip());
            variable.entries.iter_mut().for_each(|(_, entry)| *entry = product(entry, step));
            program.start.iter_mut().for_each(|start| start[*j] /= step);
        }
        Ok(Self { original, program, steps, _room })
    }

    /// Its structure, which is worth the finer variables only with blocks.
    pub fn structure(&self, control: Control<'_>) -> Result<Found<'_>, Halt> {
        Ok(match Structure::with_blocks(&self.program, control)? {
            Found::Structure(structure) if structure.blocks.is_none() => Found::Declined,
            found => found,
        })
    }

    /// A solution of the rescaled program as one of the original, checked against that.
    pub fn restore(&self, mut solution: Solution) -> Result<Solution, Halt> {
        if let Some((mut values, objective)) =
            self.program.values(&solution).zip(solution.objective.as_ref())
        {
            self.steps.iter().for_each(|(j, step)| values[*j] = product(&values[*j], step));
            let mut point = Point::zeros(values.len());
            point.set(values.into_iter().enumerate());
            point.check(self.original, objective)?;
            let (x, y) = point.into_parts(self.original);
            (solution.x, solution.y) = (Some(x), y);
        }
        Ok(solution)
    }
}
