//! Local search for a point that breaks no row, after Feasibility Jump (Luteberget and Sartor).
//!
//! Each step takes a broken row, and moves one of its variables just far enough to mend it. It
//! takes the move that most lowers the weighted violation of all rows. Where none lowers it, the
//! row's weight rises until one does.

use fastrand::Rng;

use super::system::{Row, State, System, approximate};
use crate::control::{Control, Halt};

/// The search gives up after this much work, and this much more for each entry. That is about
/// 0.1 s in a small model, and matters only where no time limit ends it first.
const EFFORT: [u64; 2] = [1 << 25, 200];
/// The variables of a row that one step compares. More make fewer but better steps.
const SAMPLE: usize = 32;
/// A column this many times as long as one with a good move is not worth pricing.
const LONGER: usize = 8;
/// A broken row costs this on top of its violation, or a row with one huge entry would count as
/// nothing.
const BREACH: f64 = 0.25;

/// Returns whether `state` is now feasible.
pub(super) fn run(
    system: &System<'_>,
    state: &mut State,
    control: Control<'_>,
) -> Result<bool, Halt> {
    let is_broken = |i: usize, state: &State| system.rows[i].shortfall(state.activities[i]) != 0;
    // It holds every broken row, and some that were mended since.
    let mut broken: Vec<usize> = (0..system.rows.len()).filter(|&i| is_broken(i, state)).collect();
    if broken.is_empty() {
        return Ok(true);
    }
    let mut is_listed = vec![false; system.rows.len()];
    broken.iter().for_each(|&i| is_listed[i] = true);
    let mut walk = Walk::new(system, control)?;
    let end = control.work() + EFFORT[0] + EFFORT[1] * system.entry_count() as u64;
    while !broken.is_empty() && control.work() < end {
        let place = walk.rng.usize(..broken.len());
        let row = broken[place];
        if !is_broken(row, state) {
            is_listed[broken.swap_remove(place)] = false;
        } else if let Some((j, step)) = walk.best_move(row, state, control)? {
            state.shift(system, j, step);
            for (i, _) in system.column(j).filter(|&(i, _)| is_broken(i, state)) {
                if !std::mem::replace(&mut is_listed[i], true) {
                    broken.push(i);
                }
            }
        } else {
            walk.weights[row] += 1.0;
        }
    }
    Ok(broken.iter().all(|&i| !is_broken(i, state)))
}

struct Walk<'a> {
    system: &'a System<'a>,
    /// For each row in turn, `(column, place in the column)` pairs, and where each row begins.
    members: Vec<(u32, u32)>,
    starts: Vec<usize>,
    weights: Vec<f64>,
    sample: Vec<(u32, u32)>,
    rng: Rng,
}

impl<'a> Walk<'a> {
    fn new(system: &'a System<'a>, control: Control<'_>) -> Result<Self, Halt> {
        // Each row is filled from its end, which leaves its start.
        let mut starts: Vec<usize> = Vec::with_capacity(system.rows.len());
        system.rows.iter().for_each(|row| starts.push(starts.last().unwrap_or(&0) + row.len));
        let mut members = vec![(0, 0); system.entry_count()];
        for j in 0..system.columns.len() {
            control.spend(1 + 4 * system.column(j).len() as u64)?;
            for (place, (i, _)) in system.column(j).enumerate() {
                starts[i] -= 1;
                members[starts[i]] = (j as u32, place as u32);
            }
        }
        let weights = vec![1.0; starts.len()];
        Ok(Self { system, members, starts, weights, sample: Vec::new(), rng: Rng::with_seed(1) })
    }

    /// A variable of the broken row `i`, and a step that lowers the weighted violation.
    fn best_move(
        &mut self,
        i: usize,
        state: &State,
        control: Control<'_>,
    ) -> Result<Option<(usize, i128)>, Halt> {
        let (system, row) = (self.system, &self.system.rows[i]);
        let members = &self.members[self.starts[i]..][..row.len];
        let offset = self.rng.usize(..=row.len);
        self.sample.clear();
        self.sample.extend(members[offset..].iter().chain(&members[..offset]).take(SAMPLE));
        self.sample.sort_by_key(|&(j, _)| system.column(j as usize).len() / LONGER);
        control.spend(16 + 2 * self.sample.len() as u64)?;

        let shortfall = row.shortfall(state.activities[i]);
        let (mut best, mut most) = (None, (0.0, f64::INFINITY));
        for &(j, place) in &self.sample {
            let (j, len) = (j as usize, system.column(j as usize).len());
            if best.is_some_and(|(good, _)| len > LONGER * system.column(good).len()) {
                break;
            }
            let (variable, entry) = (&system.columns[j], system.entry(j, place as usize));
            let [down, up] = variable.bounds.map(|end| end - state.x[j]);
            let toward = shortfall.signum() * entry.signum();
            if toward.clamp(down, up) == 0 {
                continue;
            }
            // The least step that mends the row may jump over its range, so one less is tried too.
            let mending = toward * ((shortfall.abs() - 1) / entry.abs() + 1);
            let step = mending.clamp(down, up);
            let is_over = step == mending && row.shortfall(state.activities[i] + entry * step) != 0;
            for step in [step].into_iter().chain(is_over.then_some(step - toward)) {
                control.spend(16 + 4 * len as u64)?;
                let merit = (self.gain(j, step, state), -variable.cost * approximate(step));
                if merit > most {
                    (best, most) = (Some((j, step)), merit);
                }
            }
            // Far from the range, many moves are needed and any good one will do.
            if best.is_some()
                && approximate(shortfall.abs()) > SAMPLE as f64 * row.unit
                && step != mending
            {
                break;
            }
        }
        Ok(best)
    }

    /// How much a step of variable `j` lowers the weighted violation.
    fn gain(&self, j: usize, step: i128, state: &State) -> f64 {
        let change = |(i, entry): (usize, i128)| {
            let (row, activity) = (&self.system.rows[i], state.activities[i]);
            self.weights[i] * (penalty(row, activity) - penalty(row, activity + entry * step))
        };
        self.system.column(j).map(change).sum()
    }
}

fn penalty(row: &Row, activity: i128) -> f64 {
    match row.shortfall(activity) {
        0 => 0.0,
        shortfall => BREACH + approximate(shortfall.abs()) / row.unit,
    }
}
