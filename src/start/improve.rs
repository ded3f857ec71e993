//! One greedy pass over a feasible point. Each variable moves the cheap way as far as the rows
//! allow, and those that save most for the room they use go first.

use super::system::{State, System, approximate};
use crate::control::{Control, Halt};

pub(super) fn run(
    system: &System<'_>,
    state: &mut State,
    control: Control<'_>,
) -> Result<(), Halt> {
    let mut order: Vec<(u32, u32)> = Vec::with_capacity(system.columns.len());
    for (j, variable) in system.columns.iter().enumerate() {
        control.spend(8 + 2 * system.column(j).len() as u64)?;
        if variable.cost != 0.0 && state.x[j] != variable.bounds[usize::from(variable.cost < 0.0)] {
            let shares = system.column(j).map(|(i, a)| approximate(a.abs()) / system.rows[i].unit);
            // Floats that are not negative sort as their bits do.
            let rate = (shares.sum::<f64>() / variable.cost).abs() as f32;
            order.push((rate.to_bits(), j as u32));
        }
    }
    order.sort_unstable_by_key(|&(rate, _)| rate);
    for j in order.into_iter().map(|(_, j)| j as usize) {
        control.spend(16 + 8 * system.column(j).len() as u64)?;
        let variable = &system.columns[j];
        let side = usize::from(variable.cost < 0.0);
        let span = variable.bounds[side] - state.x[j];
        let mut length = span.abs();
        for (i, entry) in system.column(j) {
            let end = system.rows[i].range[side ^ usize::from(entry < 0)];
            let room = (end - state.activities[i]).abs();
            if room < entry.abs() * length {
                length = room / entry.abs();
            }
        }
        // A variable that nothing stops would only make the point absurd.
        if length < span.abs() || variable.is_bounded[side] {
            state.shift(system, j, length * span.signum());
        }
    }
    Ok(())
}
