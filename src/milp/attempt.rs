//! The order in which the structures of a program are tried, for solving and analysing alike.
//!
//! Blocks come first, after any change of variables that brings them out. Where their engine
//! declines, every row of the program goes into W or g.

use super::Milp;
use super::blocks::{self, Detection};
use super::reduce::Reduced;
use super::rescale::Rescaled;
use super::structure::Structure;
use crate::control::{Control, Halt};

/// What can be made of a structure.
pub(super) trait Outcome: Sized {
    /// For a program that is infeasible at a glance.
    fn infeasible(control: Control<'_>) -> Self;

    /// `None` where the structure has blocks, and their engine cannot take the model.
    fn of(
        structure: &Structure<'_>,
        milp: &Milp,
        control: Control<'_>,
    ) -> Result<Option<Self>, Halt>;

    /// The same for the program that was rescaled.
    fn restore(self, rescaled: &Rescaled<'_>) -> Result<Self, Halt>;
}

/// The outcome for a program that is in one piece.
pub(super) fn attempt<T: Outcome>(milp: &Milp, control: Control<'_>) -> Result<T, Halt> {
    if let Some(outcome) = with_blocks(milp, false, control)? {
        return Ok(outcome);
    }
    let plain = outcome(Structure::find(milp, control)?, milp, control)?;
    Ok(plain.expect("only blocks are ever declined"))
}

/// Changed variables are worth having only with blocks.
fn with_blocks<T: Outcome>(
    milp: &Milp,
    is_changed: bool,
    control: Control<'_>,
) -> Result<Option<T>, Halt> {
    milp.validate()?;
    let Some(mut reduced) = Reduced::new(milp, control)? else {
        return Ok(Some(T::infeasible(control)));
    };
    let taken = match blocks::detect(&mut reduced, control)? {
        Detection::Nothing if is_changed => return Ok(None),
        Detection::Nothing => None,
        Detection::Blocks(taken) => Some(taken),
        Detection::Changes(changes) => {
            drop(reduced);
            let rescaled = Rescaled::new(milp, changes, control)?;
            let found: Option<T> = with_blocks(&rescaled.program, true, control)?;
            return found.map(|found| found.restore(&rescaled)).transpose();
        }
    };
    outcome(Structure::of(reduced, taken, control)?, milp, control)
}

fn outcome<T: Outcome>(
    structure: Option<Structure<'_>>,
    milp: &Milp,
    control: Control<'_>,
) -> Result<Option<T>, Halt> {
    structure.map_or_else(|| Ok(Some(T::infeasible(control))), |own| T::of(&own, milp, control))
}
