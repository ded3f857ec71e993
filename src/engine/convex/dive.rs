//! Depth-first branch and bound on x, for where g bends little over the step of one column.
//!
//! There a vast number of lattice points b lie near the relaxation, and few are reachable: the
//! columns are few, or the target is out of reach, or reduced costs fix all but a handful. Each
//! node narrows the columns by their reduced costs, and splits the range of one (Dakin, 1965).

use super::outer::Outer;
use super::problem::{Joint, Problem};
use super::subtrees::{self, Subtree};
use crate::control::{Buffer, Halt, Search, Verdict};

/// Threads join after this much work, beside that of a few relaxations: about ten milliseconds.
const WORK_ALONE: u64 = 1 << 22;

/// The half of a split that is still to be searched.
#[derive(Clone, Copy)]
struct Alternative {
    column: usize,
    ends: [f64; 2],
    bound: f64,
    trail_length: usize,
}

pub(super) struct Dive<'a, 'o> {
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
    // A caller's function is only ever called on the caller's thread.
    let is_opaque = problem.joints.iter().any(|joint| matches!(joint, Joint::Opaque(_)));
    let threads = if is_opaque { 1 } else { control.options().threads };
    let alone_until = control.work() + WORK_ALONE + 200 * problem.columns.entries.len() as u64;
    let mut dive = Dive::new(root, search)?;
    while !search.is_closed() {
        if dive.outer.is_unbounded() {
            return Ok(None);
        }
        if threads > 1 && control.work() > alone_until {
            return subtrees::solve(problem, dive.into_subtrees(), threads, search);
        }
        if !dive.step(problem, search)? {
            break;
        }
    }
    Ok(Some(Verdict::Exhausted))
}

impl<'a, 'o> Dive<'a, 'o> {
    pub fn new(root: &Outer<'o>, search: &Search<'a>) -> Result<Self, Halt> {
        let (trail, alternatives) = (search.control().buffer(), search.control().buffer());
        Ok(Self { outer: root.core(search)?, trail, alternatives, last_offered: None })
    }

    /// Moves to the next node and solves it. False if none is left.
    pub fn step(&mut self, problem: &Problem<'_>, search: &mut Search<'_>) -> Result<bool, Halt> {
        self.outer.aim(search);
        if !self.descend(problem, search)? && !self.backtrack()? {
            return Ok(false);
        }
        self.outer.solve(search.control()).map(|_| true)
    }

    /// Takes the shallowest alternative out of this search.
    pub fn give_away(&mut self) -> Option<Subtree> {
        let is_alive = |next: &&mut Alternative| self.outer.room_above(next.bound) >= 0.0;
        let given = self.alternatives.iter_mut().find(is_alive)?;
        given.bound = f64::INFINITY;
        let mut ends = self.outer.table().ends.clone();
        self.trail[given.trail_length..].iter().rev().for_each(|&(column, old)| ends[column] = old);
        ends[given.column] = given.ends;
        Some(self.outer.box_of(&ends))
    }

    /// All that is still to be searched, the deepest last.
    pub fn into_subtrees(mut self) -> Vec<Subtree> {
        let mut subtrees: Vec<Subtree> = std::iter::from_fn(|| self.give_away()).collect();
        subtrees.push(self.outer.box_of(&self.outer.table().ends));
        subtrees
    }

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
