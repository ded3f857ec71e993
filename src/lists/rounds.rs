//! All points within a budget of reduced costs, under one dual and with a growing budget.
//!
//! Under a dual, the objective is a lower bound plus the costs of the moves away from a corner, plus
//! a penalty for each row, and none of these is negative. So the points up to some value are among
//! the moves that fit a budget, and a round that tries all of them proves that none is missing.

use num_traits::ToPrimitive;

use super::Minimisation;
use super::corner::{Corner, MOST_COST, Obstacle};
use super::curves::{self, Penalty};
use super::dual::dual;
use super::join::Join;
use super::pool::Pool;
use super::stages::Stages;
use crate::control::Control;
use crate::model::Term;
use crate::number::{BigInt, Rational, ratio};

/// A round aims at no more than this many times the points of the last. More saves rounds, and
/// wastes more of the last one.
const GROWTH: f64 = 12.0;
/// After a round of less work than this (about a millisecond), the budget grows boldly.
const CHEAP: u64 = 1 << 18;
/// With more rows beside the groups, a table merges no states and rules none out. The relaxation is
/// dense too, with some hundred columns for each row that has a curve.
pub(crate) const MOST_ROWS: usize = 64;

pub(super) struct Rounds<'a> {
    corner: Corner<'a>,
    penalties: Vec<Penalty>,
    /// The value of a point that spends nothing.
    floor: Rational,
    /// No point spends more.
    dearest: i128,
    /// The values of points are `residue` modulo `granularity`, in units of the budget.
    granularity: i128,
    residue: i128,
    /// The last budget that was searched, or −1, and the size of the pool after it.
    done: (i128, usize),
    budget: i128,
    step: f64,
}

impl<'a> Rounds<'a> {
    /// Prices `problem`, which has this optimum.
    pub fn new(
        problem: &'a Minimisation<'a>,
        (value, optimum): (&Rational, &[i64]),
        control: Control<'_>,
    ) -> Result<Self, Obstacle> {
        let columns = problem.columns.narrow().filter(|columns| columns.rows <= MOST_ROWS);
        let columns = columns.ok_or(Obstacle::TooLarge)?;
        let (curves, constant) =
            curves::below(problem.g, columns.rows, control)?.ok_or(Obstacle::TooLarge)?;
        let mut dual = dual(problem, columns, &curves, optimum, control)?;
        let is_linear = problem.g.iter().all(|term| matches!(term, Term::Range(_)));
        if !is_linear && dual.weights.iter().chain([&dual.scale]).all(|y| y.abs() < 1 << 64) {
            // Penalties are rounded down to whole units, which should be small.
            dual.weights.iter_mut().chain([&mut dual.scale]).for_each(|y| *y <<= 16);
        }
        let granularity = if is_linear { dual.scale } else { 1 };
        let corner = Corner::new(problem, columns, dual, optimum, control)?;
        let (mut least, mut penalties) = (BigInt::ZERO, Vec::new());
        for ((curve, b), &weight) in curves.iter().zip(&corner.image).zip(&corner.weights) {
            let priced = curve.priced((b, &corner.unit, weight), control)?;
            let (own, penalty) = priced.ok_or(Obstacle::TooLarge)?;
            least += own;
            penalties.push(penalty);
        }
        let floor = &corner.cost + constant + ratio(least, corner.unit.clone());
        let gap = ((value - &floor) * &corner.unit).floor().to_integer();
        let budget = gap.to_i128().filter(|&gap| gap < MOST_COST).ok_or(Obstacle::TooLarge)?;
        let (residue, step) = (budget % granularity, (budget / 8).max(granularity) as f64);
        let dearest = penalties.iter().enumerate().map(|(i, own)| own.greatest(corner.reach(i)));
        let dearest = dearest.fold(corner.dearest(), i128::saturating_add);
        Ok(Self {
            corner,
            penalties,
            floor,
            dearest,
            granularity,
            residue,
            done: (-1, 0),
            budget,
            step,
        })
    }

    /// The greatest budget that a wanted point can need.
    fn most(&self, pool: &Pool<'_>) -> i128 {
        let room = pool.room(&self.floor, &self.corner.unit);
        let room = room.and_then(|room| room.clamp((-1).into(), MOST_COST.into()).to_i128());
        room.map_or(MOST_COST, |room| self.rounded(room))
    }

    /// The greatest value of a point up to `budget`.
    fn rounded(&self, budget: i128) -> i128 {
        budget - (budget - self.residue).rem_euclid(self.granularity)
    }

    /// Runs one round. After a halt it can be run again.
    pub fn step(&mut self, control: Control<'_>, pool: &mut Pool<'_>) -> Result<(), Obstacle> {
        let (budget, before) = (self.budget.min(self.most(pool)), control.work());
        if budget >= MOST_COST / 2 {
            return Err(Obstacle::TooLarge);
        }
        if budget > self.done.0 {
            self.search(budget, control, pool)?;
        }
        let next = self.rounded(budget) + self.granularity;
        pool.raise_bound(&self.floor + ratio(next.into(), self.corner.unit.clone()));
        if budget >= self.most(pool).min(self.dearest) {
            pool.exhaust();
        }
        let work = control.work() - before;
        control.log(|| format!("list: {} points after a round of work {work}", pool.len()));

        // The logarithm of the number of points is about concave in the budget, so a straight line
        // through the last two rounds errs toward a budget that is too small.
        let (count, earlier) = (pool.len() as f64, self.done.1 as f64);
        let bold = self.step * if work < CHEAP { 2.5 } else { 1.25 };
        self.step = if earlier >= 3.0 && count > earlier && pool.len() < pool.capacity() {
            let wanted = (1.6 * pool.capacity() as f64 / count).min(GROWTH);
            let rate = (count / earlier).ln() / (budget - self.done.0) as f64;
            (wanted.ln() / rate).min(2.0 * bold)
        } else {
            bold
        };
        self.done = (budget, pool.len());
        self.budget = self.rounded(budget + (self.step as i128).min(MOST_COST)).max(next);
        Ok(())
    }

    /// Offers every wanted point within `budget`.
    fn search(
        &self,
        budget: i128,
        control: Control<'_>,
        pool: &mut Pool<'_>,
    ) -> Result<(), Obstacle> {
        let (corner, mut penalties) = (&self.corner, self.penalties.clone());
        let window = penalties.iter().map(|penalty| penalty.window(budget)).collect();
        let mut stages = Stages::new(corner, budget, window, control)?;
        let mut weights = corner.weights.clone();
        for (i, k) in (weights.len()..).zip(stages.group_rows.clone()) {
            let quota = &corner.quotas[k];
            let penalty =
                Penalty::linear(quota.multiplier, quota.room).ok_or(Obstacle::TooLarge)?;
            stages.set_window(i, penalty.window(budget));
            penalties.push(penalty);
            weights.push(quota.multiplier);
        }
        stages.sort();
        let most = |pool: &Pool<'_>| self.most(pool);
        let join = Join {
            corner,
            stages: &stages,
            penalties: &penalties,
            weights: &weights,
            searched: self.done.0,
            budget,
            most: &most,
            control,
        };
        Ok(join.run(pool)?)
    }
}
