//! The ways to leave a corner within a budget, as stages that each take at most one of their moves.
//!
//! A column is a stage whose moves are its other values. A group is one whose moves are its other
//! points, unless those are too many: then its sum is one more row, and its members are columns.
//! Either way each point has exactly one choice of moves, so a list holds it once.

use std::ops::Range;

use super::corner::{Corner, FAR, Obstacle, Span};
use crate::control::{Buffer, Control, Halt};
use crate::model::NO_UPPER;

/// A column that can move farther counts as unbounded.
const WIDEST: i128 = 1 << 24;
/// Offsets stay below this, so that three of them can be added.
pub(super) const MOST_OFFSET: i128 = 1 << 61;
/// A group with more points than this, beyond two for each member, becomes a row. A table tries
/// every move on every state, where a row only widens the states.
const LONGEST_MENU: usize = 2048;
/// So does a group with a move that changes more members than this. It bounds a recursion.
const MOST_CHANGES: usize = 24;
/// Rounds of bound tightening. Stopping early only leaves wider ranges.
const PASSES: usize = 4;

pub(super) struct Move {
    pub cost: i128,
    changes: Range<usize>,
}

pub(super) struct Stage {
    /// Its moves, cheapest first.
    pub moves: Range<usize>,
    /// For a column, moves whose subsets add up to each of its values: the powers of two, and the
    /// rest. Empty for a group.
    pub powers: Vec<usize>,
}

pub(super) struct Stages<'a> {
    pub list: Buffer<'a, Stage>,
    pub moves: Buffer<'a, Move>,
    /// Where each row's offset from the corner must lie: the rows of W, and then groups.
    pub window: Vec<[i64; 2]>,
    /// The groups that are rows.
    pub group_rows: Vec<usize>,
    offsets: Buffer<'a, i64>,
    changes: Buffer<'a, (usize, i64)>,
}

impl<'a> Stages<'a> {
    /// The moves that cost at most `budget`, for points whose `W(x − z)` lies in `window`.
    pub fn new(
        corner: &Corner<'_>,
        budget: i128,
        mut window: Vec<Span>,
        control: Control<'a>,
    ) -> Result<Self, Obstacle> {
        let ranges = ranges(corner, budget, &window, control)?;
        let mut stages = Self {
            list: control.buffer(),
            moves: control.buffer(),
            window: Vec::new(),
            group_rows: Vec::new(),
            offsets: control.buffer(),
            changes: control.buffer(),
        };
        let (mut is_done, mut row_of) = (vec![false; ranges.len()], Vec::new());
        for (k, (group, quota)) in corner.problem.groups.iter().zip(&corner.quotas).enumerate() {
            let members = group.columns.iter().copied().filter(|&j| ranges[j] != [0, 0]);
            let mut menu = Menu::new(corner, members.collect(), &ranges, k, budget, control);
            let (moves, changes) = (stages.moves.len(), stages.changes.len());
            if menu.extend(0, 0, 0, &mut stages)? {
                stages.close(moves, Vec::new())?;
                menu.members.iter().for_each(|&j| is_done[j] = true);
            } else {
                stages.moves.truncate(moves);
                stages.changes.truncate(changes);
                row_of.resize(ranges.len(), None);
                menu.members.iter().for_each(|&j| row_of[j] = Some(window.len()));
                stages.group_rows.push(k);
                window.push(quota.room);
            }
        }
        for j in (0..ranges.len()).filter(|&j| !is_done[j] && ranges[j] != [0, 0]) {
            stages.add_column(j, ranges[j], corner.rates[j], control)?;
        }
        stages.window = vec![[0; 2]; window.len()];
        window.into_iter().enumerate().for_each(|(row, span)| stages.set_window(row, span));
        stages.fill_offsets(corner, &row_of, control)?;
        Ok(stages)
    }

    pub fn rows(&self) -> usize {
        self.window.len()
    }

    pub fn set_window(&mut self, row: usize, span: Span) {
        self.window[row] = ends(span);
    }

    /// Puts the stages in the order of their cheapest moves.
    pub fn sort(&mut self) {
        self.list.sort_by_key(|stage| self.moves[stage.moves.start].cost);
    }

    /// The least and the most that a stage adds to a row.
    fn extremes(&self, stage: &Stage, row: usize) -> [i64; 2] {
        let entries = stage.moves.clone().map(|number| self.offset(number)[row]);
        entries.fold([0, 0], |[least, most], entry| [entry.min(least), entry.max(most)])
    }

    /// What a move adds to each row.
    #[inline]
    pub fn offset(&self, number: usize) -> &[i64] {
        &self.offsets[number * self.rows()..][..self.rows()]
    }

    /// The columns that a move changes, and by how much.
    pub fn changes(&self, number: usize) -> &[(usize, i64)] {
        &self.changes[self.moves[number].changes.clone()]
    }

    /// The point that `moves` lead to.
    pub fn point(&self, corner: &Corner<'_>, moves: impl Iterator<Item = usize>) -> Vec<i64> {
        let mut x = corner.point.clone();
        moves.flat_map(|number| self.changes(number)).for_each(|&(j, step)| x[j] += step);
        x
    }

    /// For each stage and one past the last, row by row, where an offset must lie for the stages
    /// from there on to be able to bring it into the window.
    pub fn windows(&self, control: Control<'a>) -> Result<Buffer<'a, [i64; 2]>, Halt> {
        let rows = self.rows();
        let mut windows = control.filled((self.list.len() + 1) * rows, [0; 2])?;
        windows[self.list.len() * rows..].copy_from_slice(&self.window);
        for (s, stage) in self.list.iter().enumerate().rev() {
            for i in 0..rows {
                let [least, most] = self.extremes(stage, i);
                let [lower, upper] = windows[(s + 1) * rows + i];
                windows[s * rows + i] = [lower - most, upper - least];
            }
        }
        Ok(windows)
    }

    fn add_move(&mut self, cost: i128, changes: &[(usize, i64)]) -> Result<(), Halt> {
        let start = self.changes.len();
        self.changes.room_for(changes.len())?.extend_from_slice(changes);
        self.moves.push(Move { cost, changes: start..self.changes.len() })
    }

    /// Makes a stage of the moves from `first` on.
    fn close(&mut self, first: usize, powers: Vec<usize>) -> Result<(), Halt> {
        self.moves[first..].sort_by_key(|next| next.cost);
        let moves = first..self.moves.len();
        if moves.is_empty() { Ok(()) } else { self.list.push(Stage { moves, powers }) }
    }

    fn add_column(
        &mut self,
        j: usize,
        range: Span,
        rate: i128,
        control: Control<'_>,
    ) -> Result<(), Halt> {
        let (first, mut powers) = (self.moves.len(), Vec::new());
        // A column with a rate moves one way only, so this is the order of cost already.
        for end in range {
            let (base, mut left, mut power) = (self.moves.len(), end.unsigned_abs() as usize, 1);
            for step in (1..=end.abs()).map(|size| size * end.signum()) {
                control.spend(8)?;
                self.add_move(rate * step, &[(j, step as i64)])?;
            }
            while left > 0 {
                powers.push(base + power.min(left) - 1);
                (left, power) = (left.saturating_sub(power), 2 * power);
            }
        }
        self.close(first, powers)
    }

    fn fill_offsets(
        &mut self,
        corner: &Corner<'_>,
        row_of: &[Option<usize>],
        control: Control<'a>,
    ) -> Result<(), Halt> {
        let rows = self.rows();
        self.offsets = control.filled(self.moves.len().saturating_mul(rows), 0)?;
        for (number, next) in self.moves.iter().enumerate() {
            control.pace(number, rows * next.changes.len())?;
            let offset = &mut self.offsets[number * rows..][..rows];
            for &(j, step) in &self.changes[next.changes.clone()] {
                offset.iter_mut().zip(corner.columns.column(j)).for_each(|(b, w)| *b += w * step);
                row_of.get(j).into_iter().flatten().for_each(|&row| offset[row] += step);
            }
        }
        Ok(())
    }
}

/// `span`, as far as offsets can reach.
pub(super) fn ends(span: Span) -> [i64; 2] {
    span.map(|end| end.clamp(-MOST_OFFSET, MOST_OFFSET) as i64)
}

/// How far each column can move down and up.
fn ranges(
    corner: &Corner<'_>,
    budget: i128,
    window: &[Span],
    control: Control<'_>,
) -> Result<Vec<Span>, Obstacle> {
    let Corner { columns, point, rates, .. } = corner;
    control.spend(4 * point.len() as u64)?;
    let range = |j: usize| {
        let [lower, upper] = corner.range(j);
        let steps = match rates[j].abs() {
            0 => FAR,
            rate if rate > budget => 0,
            rate => budget / rate,
        };
        [lower.max(-steps), upper.min(steps)]
    };
    let mut ranges: Vec<Span> = (0..point.len()).map(range).collect();
    let movable: Vec<usize> = (0..point.len()).filter(|&j| ranges[j] != [0, 0]).collect();
    for _ in 0..PASSES {
        if movable.iter().all(|&j| ranges[j][1] - ranges[j][0] <= 1) {
            break;
        }
        control.spend(16 * (movable.len() * (window.len() + 1)) as u64)?;
        for (group, quota) in corner.problem.groups.iter().zip(&corner.quotas) {
            tighten(group.columns.iter().map(|&j| (j, 1)), quota.room, &mut ranges);
        }
        for (i, &room) in window.iter().enumerate() {
            tighten(movable.iter().map(|&j| (j, columns.column(j)[i].into())), room, &mut ranges);
        }
    }
    if let Some(&j) = movable.iter().find(|&&j| ranges[j][1] - ranges[j][0] > WIDEST) {
        return Err(Obstacle::Unbounded(j));
    }
    for i in 0..window.len() {
        let size =
            |&j: &usize| i128::from(columns.column(j)[i]).abs() * (ranges[j][1] - ranges[j][0]);
        if movable.iter().map(size).sum::<i128>() >= MOST_OFFSET {
            return Err(Obstacle::TooLarge);
        }
    }
    if movable.iter().any(|&j| i128::from(point[j]).abs() + WIDEST >= NO_UPPER.into()) {
        return Err(Obstacle::TooLarge);
    }
    Ok(ranges)
}

/// Narrows the range of each column of a row to what the others leave it, but keeps 0 inside.
fn tighten(row: impl Iterator<Item = (usize, i128)> + Clone, room: Span, ranges: &mut [Span]) {
    let row = row.filter(|&(_, entry)| entry != 0);
    for (sign, room) in [(1, room[1]), (-1, -room[0])].into_iter().filter(|side| side.1 < FAR / 2) {
        // The row reads Σ entry·step ≤ room. `None` is −∞.
        let least = |range: Span, entry: i128| {
            let end = range[usize::from(entry < 0)];
            (end.abs() <= WIDEST << 6).then(|| entry * end)
        };
        let (mut sum, mut endless) = (0, 0);
        for (j, entry) in row.clone() {
            match least(ranges[j], sign * entry) {
                Some(part) => sum += part,
                None => endless += 1,
            }
        }
        for (j, entry) in row.clone().map(|(j, entry)| (j, sign * entry)) {
            let own = least(ranges[j], entry);
            if endless == usize::from(own.is_none()) {
                let steps = ((room - sum + own.unwrap_or(0)) / entry.abs()).max(0);
                let [lower, upper] = ranges[j];
                ranges[j] =
                    if entry > 0 { [lower, upper.min(steps)] } else { [lower.max(-steps), upper] };
            }
        }
    }
}

/// The listing of one group's points.
struct Menu<'a> {
    corner: &'a Corner<'a>,
    /// Those that can fall come first, so that a sum with no room above stops the rest early.
    members: Vec<usize>,
    ranges: &'a [Span],
    /// What the members from each one on can add to the sum.
    reach: Vec<Span>,
    group: usize,
    budget: i128,
    changes: Vec<(usize, i64)>,
    visits_left: usize,
    control: Control<'a>,
}

impl<'a> Menu<'a> {
    fn new(
        corner: &'a Corner<'a>,
        mut members: Vec<usize>,
        ranges: &'a [Span],
        group: usize,
        budget: i128,
        control: Control<'a>,
    ) -> Self {
        members.sort_by_key(|&j| ranges[j][0] == 0);
        let mut reach = vec![[0, 0]; members.len() + 1];
        for (k, &j) in members.iter().enumerate().rev() {
            reach[k] = [0, 1].map(|side| reach[k + 1][side] + ranges[j][side]);
        }
        let (changes, visits_left) = (Vec::new(), LONGEST_MENU + 2 * members.len());
        Self { corner, members, ranges, reach, group, budget, changes, visits_left, control }
    }

    /// Adds the moves that go on from the changes so far with members from `first` on. Returns
    /// false if they are too many.
    fn extend(
        &mut self,
        first: usize,
        sum: i128,
        cost: i128,
        stages: &mut Stages<'_>,
    ) -> Result<bool, Halt> {
        let quota = &self.corner.quotas[self.group];
        if self.visits_left == 0 || self.changes.len() > MOST_CHANGES {
            return Ok(false);
        }
        self.visits_left -= 1;
        let total = cost.saturating_sub(quota.multiplier.saturating_mul(sum));
        if first > 0 && (quota.room[0]..=quota.room[1]).contains(&sum) && total <= self.budget {
            stages.add_move(total, &self.changes)?;
        }
        for k in first..self.members.len() {
            self.control.pace(k - first, 4)?;
            let (j, [least, most]) = (self.members[k], self.reach[k + 1]);
            let lower = self.ranges[j][0].max(quota.room[0] - sum - most);
            let upper = self.ranges[j][1].min(quota.room[1] - sum - least);
            if self.reach[k][0] == 0 && sum >= quota.room[1] {
                break;
            }
            for step in (lower..=upper).filter(|&step| step != 0) {
                let cost = cost + self.corner.rates[j] * step;
                if cost <= self.budget {
                    self.control.spend(16)?;
                    self.changes.push((j, step as i64));
                    if !self.extend(k + 1, sum + step, cost, stages)? {
                        return Ok(false);
                    }
                    self.changes.pop();
                }
            }
        }
        Ok(true)
    }
}
