//! Gomory's corner form (1965): a problem restated around the corner of the box that a dual vector
//! prefers.
//!
//! With `r = c + Wᵀy` and that corner z, `c·x = c·z + y·(Wz − Wx) + Σ rⱼ(xⱼ − zⱼ)`. So once `Wx`
//! is fixed, each move away from z has a cost that is never negative, and only their sum varies.
//! Costs here are integers, in units of [`Prices::unit`].

use num_integer::Integer;
use num_traits::Zero;

use super::granularity::Granularity;
use crate::control::{Control, Halt, Search};
use crate::model::{NO_LOWER, NO_UPPER, Narrow};
use crate::number::linear::dot;
use crate::number::{BigInt, Integers, Interval, Rational, ratio, to_double};
use crate::relaxation::{Prices, Vertex};

/// One variable's freedom to leave the anchor.
#[derive(Clone, Debug)]
pub(super) struct Move {
    /// A column, or `n + i` for row i's slack.
    pub variable: usize,
    /// Whether taking the move lowers the variable.
    pub is_down: bool,
    pub vector: Vec<i64>,
    pub cost: BigInt,
    /// How often it may be taken. Only a free move may be taken backward.
    pub range: Interval,
}

/// Changes to variables.
pub(super) type Path = Vec<(usize, i128)>;

/// A right-hand side to reach.
pub(super) struct Goal {
    /// What the moves must add up to.
    pub offset: Vec<BigInt>,
    /// `c·x`, in units of cost, at a point that reaches the goal for free.
    origin: BigInt,
    /// What is added to `c·x` there.
    pub value: Rational,
    /// No path to the goal that matters costs less, and each costs whole granules more.
    pub least: BigInt,
    /// No path costs more.
    most: Option<BigInt>,
}

pub(super) struct Deviations<'a> {
    pub columns: Narrow<'a>,
    pub prices: Prices,
    unit: BigInt,
    /// The costs of two paths to one goal differ by a multiple of this.
    pub granule: BigInt,
    granularity: Granularity,
    pub anchor: Integers,
    anchor_cost: BigInt,
    /// How far each row's slack may move. Empty where the rows have none.
    slack_ranges: Vec<Interval>,
}

impl<'a> Deviations<'a> {
    pub fn new(
        columns: Narrow<'a>,
        prices: Prices,
        anchor: Integers,
        slack_ranges: Vec<Interval>,
        control: Control<'_>,
    ) -> Result<Self, Halt> {
        let is_equation = |&row: &usize| slack_ranges.get(row).is_none_or(|r| r.point().is_some());
        let granularity =
            Granularity::new(columns, (0..columns.rows).filter(is_equation).collect(), control)?;
        let granule = &prices.scale * &granularity.step;
        let (unit, anchor_cost) = (prices.unit(columns), columns.costs.numerators().dot(&anchor));
        Ok(Self { columns, prices, unit, granule, granularity, anchor, anchor_cost, slack_ranges })
    }

    /// Anchors at the rounded vertex. Also returns the one goal, and the sizes of all costs.
    pub fn at_vertex(
        columns: Narrow<'a>,
        rows: &[Interval],
        vertex: Vertex,
        control: Control<'_>,
    ) -> Result<(Self, Goal, Vec<f32>), Halt> {
        let Vertex {
            prices,
            basis,
            basic_values,
            point: mut anchor,
            mut activity,
            slacks,
            mut sizes,
            ..
        } = vertex;
        let mut slacks: Vec<BigInt> = slacks.iter().map(Rational::to_integer).collect();
        for (&variable, value) in basis.iter().zip(&basic_values) {
            let nearest = (value.numer() * 2_u8 + value.denom()).div_floor(&(value.denom() * 2_u8));
            if let Some(row) = variable.checked_sub(columns.count()) {
                slacks[row] = nearest;
            } else {
                activity
                    .iter_mut()
                    .zip(columns.column(variable))
                    .for_each(|(sum, entry)| *sum += &nearest * entry);
                anchor.set(variable, nearest);
            }
        }
        let mut slack_ranges = Vec::new();
        for (index, (row, slack)) in rows.iter().zip(&slacks).enumerate() {
            let is_open = row.lower.is_none() || row.upper.is_none();
            let reachable =
                if is_open { columns.activity(index, control)? } else { Interval::FREE };
            slack_ranges.push(row.intersection(&reachable).map(|end| end - slack));
        }
        sizes.extend(prices.weights.iter().map(|weight| to_double(weight).abs() as f32));
        let deviations = Self::new(columns, prices, anchor, slack_ranges, control)?;
        let goal = deviations.goal(&slacks, &activity, Rational::zero());
        Ok((deviations, goal, sizes))
    }

    /// The goal `Wx = b`, where the anchor has `Wx = activity`.
    pub fn goal(&self, b: &[BigInt], activity: &[BigInt], value: Rational) -> Goal {
        let offset: Vec<BigInt> = b.iter().zip(activity).map(|(b, used)| b - used).collect();
        let Prices { scale, weights, .. } = &self.prices;
        let priced = dot(weights, &offset);
        let least = (self.granularity.change(&offset) * scale + &priced).mod_floor(&self.granule);
        Goal { offset, least, most: None, origin: &self.anchor_cost * scale - priced, value }
    }

    /// The move of a variable that can move at all, to some effect.
    pub fn move_of(&self, variable: usize) -> Option<Move> {
        let room = match variable.checked_sub(self.columns.count()) {
            Some(row) => self.slack_ranges[row].clone(),
            None => {
                let at = self.anchor.get(variable);
                let room = |end: i64, missing| (end != missing).then(|| end - &at);
                Interval {
                    lower: room(self.columns.lower[variable], NO_LOWER),
                    upper: room(self.columns.upper[variable], NO_UPPER),
                }
            }
        };
        let mut vector = self.columns.extended_column(variable);
        if room.point().is_some() || vector.iter().all(|&entry| entry == 0) {
            return None;
        }
        let cost = self.prices.reduced_cost(self.columns, variable);
        let is_down = room.upper.as_ref().is_some_and(Zero::is_zero);
        if !is_down {
            return Some(Move { variable, is_down, vector, cost, range: room });
        }
        vector.iter_mut().for_each(|entry| *entry = -*entry);
        let range = Interval { lower: room.upper, upper: room.lower.map(|end| -end) };
        Some(Move { variable, is_down, vector, cost: -cost, range })
    }

    /// The moves of the slacks.
    pub fn slack_moves(&self) -> impl Iterator<Item = Move> {
        (0..self.slack_ranges.len()).filter_map(|row| self.move_of(self.columns.count() + row))
    }

    /// The most that a path to `goal` may cost if it is to beat the cutoff.
    pub fn limit(&self, goal: &Goal, search: &Search<'_>) -> Option<BigInt> {
        let below = |cutoff: &Rational| -> BigInt {
            let value = &goal.value;
            let excess = cutoff.numer() * value.denom() - value.numer() * cutoff.denom();
            (excess * &self.unit).div_ceil(&(cutoff.denom() * value.denom())) - 1 - &goal.origin
        };
        let most = search.cutoff().map(below).into_iter().chain(goal.most.clone()).min()?;
        Some(&most - (&most - &goal.least).mod_floor(&self.granule))
    }

    /// Records that `c·x` is at most `highest` at the end of any path to `goal`.
    pub fn cap(&self, goal: &mut Goal, highest: &Rational) {
        goal.most = Some((highest * &self.unit).floor().to_integer() - &goal.origin);
    }

    /// Records that no path to `goal` that matters costs `cost` or less.
    pub fn exclude(&self, goal: &mut Goal, cost: &BigInt) {
        if *cost >= goal.least {
            goal.least += ((cost - &goal.least) / &self.granule + 1) * &self.granule;
        }
    }

    /// The objective at a point that reaches `goal` for free, in units of cost, rounded down.
    pub fn head(&self, goal: &Goal) -> BigInt {
        &goal.origin + (goal.value.numer() * &self.unit).div_floor(goal.value.denom())
    }

    /// The objective at the end of a path to `goal` that costs so much.
    pub fn objective(&self, goal: &Goal, cost: &BigInt) -> Rational {
        let linear = ratio(&goal.origin + cost, self.unit.clone());
        if goal.value.is_zero() { linear } else { linear + &goal.value }
    }

    /// Offers the point at the end of a path to `goal`.
    pub fn offer(&self, goal: &Goal, path: &[(usize, i128)], search: &mut Search<'_>) {
        let changes = || path.iter().filter(|(variable, _)| *variable < self.columns.count());
        let numerators = self.columns.costs.numerators();
        let added: BigInt = changes().map(|&(j, change)| numerators.get(j) * change).sum();
        let value = self.columns.costs.unscale(added + &self.anchor_cost) + &goal.value;
        if search.wants(&value) {
            let mut x = self.anchor.clone();
            changes().for_each(|&(j, change)| x.set(j, x.get(j) + change));
            search.offer(value, x);
        }
    }
}
