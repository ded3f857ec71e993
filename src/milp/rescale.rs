//! A program in which some variables change their kind, with the same optimum.

use super::Milp;
use super::check::Point;
use super::footprint::Footprint;
use crate::Solution;
use crate::continuous::sparse::{product, scaled};
use crate::control::{Control, Halt, Reservation};
use crate::number::{Interval, Rational};

pub(super) enum Change {
    /// A continuous variable is counted in whole steps, at one of which some best point has it.
    Step(Rational),
    /// An integer variable, whose best value is always whole, is continuous within these bounds.
    Relax(Interval<Rational>),
}

pub(super) struct Rescaled<'a> {
    original: &'a Milp,
    pub program: Milp,
    steps: Vec<(usize, Rational)>,
    _room: Reservation<'a>,
}

impl<'a> Rescaled<'a> {
    pub fn new(
        original: &'a Milp,
        mut changes: Vec<(usize, Change)>,
        control: Control<'a>,
    ) -> Result<Self, Halt> {
        changes.sort_unstable_by_key(|(j, _)| *j);
        changes.dedup_by_key(|(j, _)| *j);
        let items = original.variables.iter().map(|variable| 1 + variable.entries.len());
        let items = items.sum::<usize>() + original.constraints.len();
        let _room = control.reserve(Footprint::of(original, control)?.copy())?;
        control.spend(30 * items as u64)?;
        let (mut program, mut steps) = (original.clone(), Vec::new());
        for (j, change) in changes {
            let variable = &mut program.variables[j];
            let step = match change {
                Change::Step(step) => step,
                Change::Relax(bounds) => {
                    (variable.is_integer, variable.bounds) = (false, bounds);
                    continue;
                }
            };
            control.spend(100 * (2 + variable.entries.len() as u64))?;
            variable.is_integer = true;
            variable.cost = product(&variable.cost, &step);
            variable.bounds = scaled(&variable.bounds, &step.recip());
            variable.entries.iter_mut().for_each(|(_, entry)| *entry = product(entry, &step));
            program.start.iter_mut().for_each(|start| start[j] /= &step);
            steps.push((j, step));
        }
        Ok(Self { original, program, steps, _room })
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
