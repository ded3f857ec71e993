//! Depth-first branch and bound on x, for where g bends little over the step of one column.
//!
//! There a vast number of lattice points b lie near the relaxation, and few are reachable: the
//! columns are few, or the target is out of reach, or reduced costs fix all but a handful. Each
//! node narrows the columns by their reduced costs, and splits the range of one (Dakin, 1965).

use super::outer::Outer;
use super::problem::Problem;
use crate::control::{Buffer, Halt, Search, Verdict};

/// The half of a split that is still to be searched.
#[derive(Clone, Copy)]
struct Alternative {
    column: usize,
    ends: [f64; 2],
    bound: f64,
    trail_length: usize,
}

struct Dive<'a, 'o> {
    outer: Outer<'o>,
    /// The earlier ends of each column that was narrowed.
    trail: Buffer<'a, (usize, [f64; 2])>,
    alternatives: Buffer<'a, Alternative>,
    last_offered: Option<Vec<i64>>,
}

/// `None` where g turns out to be −∞.
pub(super) fn solve(
    problem: &Problem<'_>,
    root: &Outer<'_>,
    search: &mut Search<'_>,
) -> Result<Option<Verdict>, Halt> {
    let control = search.control();
    let mut dive = Dive {
        outer: root.core(search)?,
        trail: control.buffer(),
        alternatives: control.buffer(),
        last_offered: None,
    };
    while !search.is_closed() {
        if dive.outer.is_unbounded() {
            return Ok(None);
        }
        if !dive.descend(problem, search)? && !dive.backtrack()? {
            break;
        }
        dive.outer.solve(control)?;
    }
    Ok(Some(Verdict::Exhausted))
}

impl Dive<'_, '_> {
    /// Moves to a child of the solved node. False if it needs none.
    fn descend(&mut self, problem: &Problem<'_>, search: &mut Search<'_>) -> Result<bool, Halt> {
        if !self.outer.is_pruned() && self.outer.most_fractional().is_none() {
            let x = self.outer.rounded();
            if self.last_offered.as_ref() != Some(&x) {
                self.last_offered = Some(x.clone());
                problem.offer(x.into(), search)?;
                self.outer.aim(search);
            }
        }
        if self.outer.is_pruned() {
            return Ok(false);
        }
        let bound = self.outer.bound();
        let mut open = None;
        let mut has_moved = false;
        for column in 0..self.outer.table().len() {
            let [lower, upper] = self.outer.affordable(column, self.outer.room_above(bound));
            if [lower, upper] != self.outer.table().ends[column] {
                has_moved |= !(lower..=upper).contains(&self.outer.value(column));
                self.narrow(column, [lower, upper])?;
            }
            open = open.or((lower < upper).then_some(column));
        }
        // A point that lost its place has not been looked at, so the node is solved again.
        let Some(column) = self.outer.most_fractional().or(open).filter(|_| !has_moved) else {
            return Ok(has_moved);
        };
        let (value, [lower, upper]) = (self.outer.value(column), self.outer.table().ends[column]);
        let last_below = value.floor().min(upper - 1.0);
        let mut halves = [[lower, last_below], [last_below + 1.0, upper]];
        if value > last_below + 0.5 {
            halves.reverse();
        }
        let trail_length = self.trail.len();
        self.alternatives.push(Alternative { column, ends: halves[1], bound, trail_length })?;
        self.narrow(column, halves[0])?;
        Ok(true)
    }

    /// Moves to the deepest alternative that may still hold a better point. False if none does.
    fn backtrack(&mut self) -> Result<bool, Halt> {
        let is_alive = |next: &Alternative| self.outer.room_above(next.bound) >= 0.0;
        let Some(depth) = self.alternatives.iter().rposition(is_alive) else { return Ok(false) };
        let Alternative { column, ends, trail_length, .. } = self.alternatives[depth];
        self.alternatives.truncate(depth);
        for &(column, ends) in self.trail[trail_length..].iter().rev() {
            self.outer.set_ends(column, ends);
        }
        self.trail.truncate(trail_length);
        self.narrow(column, ends)?;
        Ok(true)
    }

    fn narrow(&mut self, column: usize, ends: [f64; 2]) -> Result<(), Halt> {
        self.trail.push((column, self.outer.table().ends[column]))?;
        self.outer.set_ends(column, ends);
        Ok(())
    }
}
