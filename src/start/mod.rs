//! A point for a solve that stopped without one.
//!
//! One local search serves every engine, since it sees only rows and bounds. It runs after the
//! stop, so a solve that ends with a proof pays nothing for it. It starts from the best corner of
//! the box, repairs the broken rows (`repair`), and then lowers the cost greedily (`improve`).
//! It proves nothing: each caller checks the point against its own model.

mod improve;
pub(crate) mod model;
mod repair;
mod system;
#[cfg(test)]
mod tests;

use system::State;
pub(crate) use system::{Column, System};

use crate::control::{Control, Halt};
use crate::number::Rational;
use crate::{Sense, Solution, Status};

/// Whether `solution` stopped at a limit with no point.
pub(crate) fn is_wanted(solution: &Solution) -> bool {
    solution.x.is_none()
        && matches!(solution.status, Status::TimeLimit | Status::MemoryLimit | Status::Interrupted)
}

/// Whether a point of this value beats both the point in `solution` and the caller's cutoff.
pub(crate) fn is_better(
    value: &Rational,
    solution: &Solution,
    sense: Sense,
    control: Control<'_>,
) -> bool {
    let mut rivals = solution.objective.iter().chain(&control.options().cutoff);
    rivals.all(|rival| sense.orient(value - rival) < Rational::default())
}

impl System<'_> {
    /// A feasible point, if one is easy to find.
    pub(crate) fn search(&self, control: Control<'_>) -> Result<Option<Vec<i128>>, Halt> {
        let _room = control.reserve(self.search_bytes())?;
        let mut state = self.best_corner(control)?;
        if !repair::run(self, &mut state, control)? {
            return Ok(None);
        }
        // Every step keeps the point feasible, so a halt only ends the improvement.
        _ = improve::run(self, &mut state, control);
        Ok(Some(state.x))
    }

    /// The point nearest to the caller's start, or the corner that the rows pull toward, which is
    /// all ones in a covering model.
    fn best_corner(&self, control: Control<'_>) -> Result<State, Halt> {
        let near = State::new(self, |j| self.columns[j].start, control)?;
        if near.violation(self) == 0.0 {
            return Ok(near);
        }
        let pulled = State::new(self, |j| self.least_locked(j), control)?;
        Ok(if pulled.violation(self) < near.violation(self) { pulled } else { near })
    }
}
