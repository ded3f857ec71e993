//! One round: every choice of moves within a budget, by meeting in the middle (Horowitz and Sahni).
//!
//! The cheap stages go into a table. A depth-first walk tries each choice of the dear ones, and
//! asks a grid over the table for the states that complete it.

use num_traits::ToPrimitive;

use super::corner::{Corner, MOST_COST};
use super::curves::Penalty;
use super::grid::Grid;
use super::pool::{Entry, Pool};
use super::stages::{Stages, ends};
use super::table::{LOOKUP, Table};
use crate::control::{Control, Halt};
use crate::model::Term;
use crate::number::{BigInt, ratio};

/// The steps of the budget in which the choices of a walk are counted.
const BUCKETS: usize = 48;
/// The budget that a choice leaves is rounded up to one of 2^this levels, each with its windows.
const LEVEL_BITS: u32 = 5;
/// A stage goes into the table while the walk has this many times as many choices as the table has
/// states. Doubling the table takes about a third off the walk, and a state costs several choices.
/// On packings of three rows the time is flat from 8 to 20.
const BALANCE: f64 = 8.0;
/// The table takes no stage that could carry it past this share of the memory that is left.
const MEMORY_SHARE: usize = 4;
/// About what a state takes, with its history, its slot and its place in the grid.
const STATE_BYTES: usize = 96;

pub(super) struct Join<'a> {
    pub corner: &'a Corner<'a>,
    pub stages: &'a Stages<'a>,
    /// One for each row of the stages.
    pub penalties: &'a [Penalty],
    pub weights: &'a [i128],
    /// The points within this budget were offered before.
    pub searched: i128,
    pub budget: i128,
    /// The greatest budget that the pool still has a use for.
    pub most: &'a dyn Fn(&Pool<'_>) -> i128,
    pub control: Control<'a>,
}

/// A choice of moves among the stages outside the table.
#[derive(Default)]
struct Choice {
    /// (stage, move) pairs.
    moves: Vec<(usize, usize)>,
    offset: Vec<i64>,
    cost: i128,
}

impl Join<'_> {
    pub fn run(mut self, pool: &mut Pool<'_>) -> Result<(), Halt> {
        let (stages, control) = (self.stages, self.control);
        let (windows, choices) = (stages.windows(control)?, self.choices()?);
        let mut table = Table::new(stages, control)?;
        let mut choice = Choice { offset: vec![0; stages.rows()], ..Choice::default() };
        let (start, mut probed) = (control.work(), 1 << 16);
        while let Some(stage) = stages.list.get(table.depth()) {
            let bytes = table.len() * (1 + stage.moves.len()) * (STATE_BYTES + 16 * stages.rows());
            let grown = table.len() as f64 * (stage.moves.len() as f64 / 4.0).max(1.0);
            if BALANCE * grown > choices[table.depth()]
                || bytes > control.memory_left() / MEMORY_SHARE
            {
                break;
            }
            table.advance(self.budget, &windows)?;
            // Where ties abound, a part of the table fills the list.
            if control.work() - start > 4 * probed {
                probed = control.work() - start;
                control.spend(2 * table.len() as u64)?;
                (0..table.len()).try_for_each(|state| self.visit(&table, state, &choice, pool))?;
                if self.is_over(pool) {
                    return Ok(());
                }
            }
        }
        if self.is_over(pool) {
            return Ok(());
        }
        let usual = self.penalties.iter().map(|own| ends(own.window(self.budget / 2)));
        let mut grid = Grid::new(&table, &usual.collect::<Vec<_>>(), self.budget, control)?;
        // The windows of each level of the budget that a choice can leave.
        let shift = (i128::BITS - self.budget.leading_zeros()).saturating_sub(LEVEL_BITS);
        let left = |level: i128| (((level + 1) << shift) - 1).min(self.budget);
        let levels: Vec<Vec<[i64; 2]>> = (0..1 << LEVEL_BITS)
            .map(|level| self.penalties.iter().map(|own| ends(own.window(left(level)))).collect())
            .collect();
        let (mut found, mut work) = (Vec::new(), 0);
        loop {
            let room = self.budget - choice.cost;
            let window = &levels[(room >> shift) as usize];
            work += LOOKUP * grid.ask(&choice.offset, window, room, &mut found);
            work += LOOKUP / 2 * found.len() as u64;
            found.drain(..).try_for_each(|s| self.visit(&table, s as usize, &choice, pool))?;
            if self.budget <= self.searched
                || !self.advance(&mut choice, table.depth(), &windows, &mut work)?
            {
                return control.spend(work);
            }
        }
    }

    fn is_over(&self, pool: &Pool<'_>) -> bool {
        self.budget <= self.searched || pool.is_closed()
    }

    /// For each stage, about how many choices the stages from there on have within the budget.
    fn choices(&self) -> Result<Vec<f64>, Halt> {
        let scale = BUCKETS as f64 / (self.budget as f64 + 1.0);
        let mut counts = [0.0; BUCKETS];
        counts[0] = 1.0;
        let mut totals = vec![0.0; self.stages.list.len()];
        for (stage, total) in self.stages.list.iter().zip(&mut totals).rev() {
            self.control.spend((BUCKETS / 4 * stage.moves.len()) as u64)?;
            let before = counts;
            for next in &self.stages.moves[stage.moves.clone()] {
                let shift = ((next.cost as f64 * scale).round() as usize).min(BUCKETS - 1);
                counts[shift..].iter_mut().zip(before).for_each(|(count, more)| *count += more);
            }
            *total = counts.iter().sum();
        }
        Ok(totals)
    }

    /// Moves `choice` on to the next one in depth-first order. Returns false after the last.
    fn advance(
        &self,
        choice: &mut Choice,
        first: usize,
        windows: &[[i64; 2]],
        work: &mut u64,
    ) -> Result<bool, Halt> {
        let (stages, rows) = (self.stages, self.stages.rows());
        let shift = |choice: &mut Choice, number: usize, sign: i64| {
            let terms = choice.offset.iter_mut().zip(stages.offset(number));
            terms.for_each(|(b, w)| *b += sign * w);
            let cost = stages.moves[number].cost;
            choice.cost += if sign > 0 { cost } else { -cost };
        };
        let first_of = |s: usize| stages.list.get(s).map_or(0, |stage| stage.moves.start);
        let mut s = choice.moves.last().map_or(first, |&(s, _)| s + 1);
        let mut number = first_of(s);
        loop {
            *work += 2;
            if *work > 4096 {
                self.control.spend(std::mem::take(work))?;
            }
            let fits = |number: usize| choice.cost + stages.moves[number].cost <= self.budget;
            // Both stages and moves are in order of cost, so the first that is too dear ends them.
            if s == stages.list.len() || !fits(first_of(s)) {
                let Some((last, taken)) = choice.moves.pop() else { return Ok(false) };
                shift(choice, taken, -1);
                (s, number) = (last, taken + 1);
            } else if number == stages.list[s].moves.end || !fits(number) {
                (s, number) = (s + 1, first_of(s + 1));
            } else {
                shift(choice, number, 1);
                // What is still open: the table's stages, and those after this one.
                let is_in_reach = choice.offset.iter().enumerate().all(|(i, b)| {
                    let end = |k: usize| {
                        let at = |s: usize| windows[s * rows + i][k];
                        at(s + 1) + (at(0) - at(first))
                    };
                    (end(0)..=end(1)).contains(b)
                });
                if is_in_reach {
                    choice.moves.push((s, number));
                    return Ok(true);
                }
                shift(choice, number, -1);
                number += 1;
            }
        }
    }

    /// Offers the points that join `choice` to `state`.
    #[inline]
    fn visit(
        &mut self,
        table: &Table<'_>,
        state: usize,
        choice: &Choice,
        pool: &mut Pool<'_>,
    ) -> Result<(), Halt> {
        let (room, mut penalty) = (self.budget - choice.cost - table.cost(state), 0);
        let offset = table.offset(state).iter().zip(&choice.offset).map(|(a, b)| a + b);
        for ((b, window), own) in offset.zip(&self.stages.window).zip(self.penalties) {
            if b < window[0] || b > window[1] || penalty > room {
                return Ok(());
            }
            penalty += own.at(b);
        }
        if penalty <= room { self.offer(table, state, choice, penalty, pool) } else { Ok(()) }
    }

    fn offer(
        &mut self,
        table: &Table<'_>,
        state: usize,
        choice: &Choice,
        penalty: i128,
        pool: &mut Pool<'_>,
    ) -> Result<(), Halt> {
        let (corner, control) = (self.corner, self.control);
        control.spend(256)?;
        let offset = table.offset(state).iter().zip(&choice.offset).map(|(a, b)| a + b);
        let b: Vec<BigInt> = corner.image.iter().zip(offset.clone()).map(|(b, t)| b + t).collect();
        let Some(at) = Term::sum_at(corner.problem.g, &b, control)? else { return Ok(()) };
        // A path of cost p in the table makes a point of value base + (p + shift) / unit.
        let priced: BigInt =
            self.weights.iter().zip(offset).map(|(&y, t)| BigInt::from(y) * t).sum();
        let (base, shift) = (at + &corner.cost, choice.cost - priced);
        let spent = choice.cost + penalty;
        let limit = |budget: i128, pool: &Pool<'_>| {
            let room = pool.room(&base, &corner.unit).map(|room| room - &shift);
            let room = room.and_then(|room| room.clamp((-1).into(), MOST_COST.into()).to_i128());
            room.unwrap_or(MOST_COST).min(budget - spent)
        };
        table.for_each_path(state, limit(self.budget, pool), |path, cost| {
            if spent + cost > self.searched {
                control.spend(256 + corner.point.len() as u64 / 2)?;
                let moves = path.iter().chain(&choice.moves).map(|&(_, number)| number);
                let value = ratio(&shift + cost, corner.unit.clone()) + &base;
                pool.offer(value, Entry::unchecked(self.stages.point(corner, moves)))?;
                self.budget =
                    if pool.is_closed() { -1 } else { self.budget.min((self.most)(pool)) };
            }
            Ok(limit(self.budget, pool))
        })
    }
}
