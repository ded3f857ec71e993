//! The core (Balas and Zemel, 1980): the moves that fit in a budget, with finite counts.
//!
//! No reduced cost is negative, so a move can be taken no more often than its cost fits in the
//! budget. Free moves are limited by proximity, or else by a radius, and then the core says that it
//! may have lost a solution.

use num_traits::{Signed, ToPrimitive, Zero};
use rustc_hash::FxHashMap;

use super::deviations::{Move, Path};
use crate::control::{Control, Halt, Reservation};
use crate::dp::{Quotient, Step, Stock};
use crate::number::BigInt;
use crate::number::linear::dot;

/// No count goes past this in either direction.
const MOST_COUNT: i64 = 1 << 61;
/// A pivot wider than this is narrowed to what the other steps can make it do.
const WIDE: u64 = 1 << 20;

/// What limits the counts of a core.
#[derive(Clone, Copy)]
pub(super) struct Caps<'a> {
    /// The most that all moves may cost together.
    pub budget: Option<&'a BigInt>,
    /// The cap on a move that neither its cost nor its being a pivot limits. It may lose solutions.
    pub radius: i64,
    /// The variables from this one on keep a finite range whole, whatever the radius.
    pub first_uncapped: usize,
    /// Some best path has no more moves than this.
    pub proximity: &'a BigInt,
    /// For each row, the largest size of an offset that will be sought.
    pub extents: &'a [BigInt],
}

/// How a step's count reads as a change of its variable.
struct Origin {
    variable: usize,
    is_down: bool,
    /// How often the move is taken where the step's count is zero.
    lowest: i64,
}

pub(super) struct Core<'a> {
    pub steps: Vec<Step>,
    pub pivots: usize,
    /// False if the radius may have cut off every best path.
    pub is_faithful: bool,
    origins: Vec<Origin>,
    rows: usize,
    _room: Reservation<'a>,
}

impl<'a> Core<'a> {
    /// The first `pivots` moves must be linearly independent, and the rest in order of cost.
    pub fn new<'m>(
        moves: impl Iterator<Item = &'m Move>,
        pivots: usize,
        caps: Caps<'_>,
        control: Control<'a>,
    ) -> Result<Self, Halt> {
        let rows = caps.extents.len();
        let (mut steps, mut origins, mut room) = (Vec::new(), Vec::new(), control.reserve(0)?);
        let (mut is_faithful, mut capped_pivots) = (true, Vec::new());
        let mut spent_on: FxHashMap<&[i64], Option<BigInt>> = FxHashMap::default();
        for (index, one) in moves.enumerate() {
            control.spend(100)?;
            // Of two moves with one vector the cheaper can always be used up first. So together
            // they are one move of convex cost, and the dearer gets only what that leaves.
            let spent = spent_on.entry(&one.vector).or_insert(Some(BigInt::zero()));
            let upper = match (&*spent, caps.budget) {
                (None, _) => Some(BigInt::zero()),
                (Some(spent), Some(budget)) if !one.cost.is_zero() => {
                    let affordable = ((budget - spent) / &one.cost).max(BigInt::zero());
                    Some(
                        one.range
                            .upper
                            .as_ref()
                            .map_or(&affordable, |upper| upper.min(&affordable))
                            .clone(),
                    )
                }
                _ => one.range.upper.clone(),
            };
            *spent = spent
                .take()
                .zip(one.range.upper.as_ref())
                .map(|(spent, upper)| spent + upper * &one.cost);
            let is_finite = one.range.lower.is_some() && one.range.upper.is_some();
            let is_limited = index < pivots
                || caps.budget.is_some() && !one.cost.is_zero()
                || is_finite && one.variable >= caps.first_uncapped;
            let cap = if is_limited { MOST_COUNT } else { caps.radius.min(MOST_COUNT) };
            let (cap, is_safe) = caps
                .proximity
                .to_i64()
                .filter(|&far| far <= cap)
                .map_or((cap, false), |far| (far, true));
            let size = |end: Option<&BigInt>| {
                end.and_then(|end| end.magnitude().to_i64()).filter(|&size| size <= cap)
            };
            let (down, up) = (size(one.range.lower.as_ref()), size(upper.as_ref()));
            if !is_safe && down.and(up).is_none() {
                if index < pivots { capped_pivots.push(index) } else { is_faithful = false }
            }
            let (down, up) = (down.unwrap_or(cap), up.unwrap_or(cap));
            if index < pivots || down + up > 0 {
                room.grow(256 + 8 * rows)?;
                steps.push(Step {
                    vector: one.vector.clone(),
                    cost: one.cost.clone(),
                    count: (down + up).cast_unsigned(),
                });
                origins.push(Origin {
                    variable: one.variable,
                    is_down: one.is_down,
                    lowest: -down,
                });
            }
        }
        let mut core = Self { steps, pivots, is_faithful, origins, rows, _room: room };
        core.is_faithful = core.is_faithful || core.pivots_replace_long_runs(caps, control)?;
        core.narrow_pivots(&capped_pivots, caps.extents, control)?;
        Ok(core)
    }

    /// Whether the radius loses nothing, because free pivots can stand in for what it cuts off.
    ///
    /// D copies of any move add up to whole pivots, for the denominator D of their inverse. So
    /// some best path takes each other move fewer than D times, if the pivots have room for
    /// whatever such moves leave to them.
    fn pivots_replace_long_runs(&self, caps: Caps<'_>, control: Control<'_>) -> Result<bool, Halt> {
        let (pivots, others) = self.steps.split_at(self.pivots);
        if self.pivots < self.rows || pivots.iter().any(|pivot| !pivot.cost.is_zero()) {
            return Ok(false);
        }
        let vectors: Vec<&[i64]> = pivots.iter().map(|pivot| &pivot.vector[..]).collect();
        let inverse = Quotient::new(self.rows, &vectors, control)?.inverse;
        if inverse.denominator > caps.radius.min(MOST_COUNT).into() {
            return Ok(false);
        }
        control.spend((20 * self.rows * self.rows * self.steps.len()) as u64)?;
        let ends = |j: usize| {
            let down = self.origins[j].lowest.unsigned_abs();
            [down, self.steps[j].count - down]
        };
        Ok(inverse.rows.iter().enumerate().all(|(pivot, row)| {
            let mut most: BigInt = row.iter().zip(caps.extents).map(|(a, b)| a.abs() * b).sum();
            for (j, step) in (self.pivots..).zip(others) {
                let ([down, up], entries) = (ends(j), row.iter().zip(&step.vector));
                let weight: BigInt = entries.map(|(a, &b)| a * b).sum();
                most += weight.abs() * inverse.denominator.clone().min(down.max(up).into());
            }
            ends(pivot).into_iter().all(|room| most <= &inverse.denominator * room)
        }))
    }

    /// Wide pivots only ever make up for the goal and the other steps, which bounds their counts.
    fn narrow_pivots(
        &mut self,
        capped: &[usize],
        extents: &[BigInt],
        control: Control<'_>,
    ) -> Result<(), Halt> {
        let wide: Vec<usize> = (0..self.pivots).filter(|&j| self.steps[j].count > WIDE).collect();
        if wide.is_empty() {
            return Ok(());
        }
        let mut others = vec![0_u128; self.rows];
        for (_, step) in self.steps.iter().enumerate().filter(|(j, _)| !wide.contains(j)) {
            for (sum, entry) in others.iter_mut().zip(&step.vector) {
                *sum =
                    sum.saturating_add(u128::from(entry.unsigned_abs()) * u128::from(step.count));
            }
        }
        if others.contains(&u128::MAX) {
            self.is_faithful &= capped.is_empty();
            return Ok(());
        }
        let extents: Vec<BigInt> =
            extents.iter().zip(others).map(|(goal, others)| goal + others).collect();
        let vectors: Vec<&[i64]> = wide.iter().map(|&j| &self.steps[j].vector[..]).collect();
        let inverse = Quotient::new(self.rows, &vectors, control)?.inverse;
        for (&j, row) in wide.iter().zip(&inverse.rows) {
            let sizes: Vec<BigInt> = row.iter().map(Signed::abs).collect();
            let Some(most) = (dot(&sizes, &extents) / &inverse.denominator)
                .to_i64()
                .filter(|&most| most <= MOST_COUNT)
            else {
                self.is_faithful &= !capped.contains(&j);
                continue;
            };
            let (step, lowest) = (&mut self.steps[j], &mut self.origins[j].lowest);
            let highest = (*lowest + step.count.cast_signed()).min(most);
            *lowest = (*lowest).max(-most);
            step.count = (highest - *lowest).cast_unsigned();
        }
        Ok(())
    }

    /// Keeps only these steps, given in rising order with the pivots among them.
    pub fn keep(&mut self, kept: &[usize]) {
        for (to, &from) in kept.iter().enumerate() {
            self.steps.swap(to, from);
            self.origins.swap(to, from);
        }
        self.steps.truncate(kept.len());
        self.origins.truncate(kept.len());
    }

    pub fn stock<'s>(&'s self, budget: &'s BigInt) -> Stock<'s> {
        Stock { rows: self.rows, steps: &self.steps, budget }
    }

    /// What the steps must add up to for the moves to add up to `offset`.
    pub fn target(&self, offset: &[BigInt]) -> Vec<BigInt> {
        let mut target = offset.to_vec();
        for (step, origin) in
            self.steps.iter().zip(&self.origins).filter(|(_, origin)| origin.lowest != 0)
        {
            target
                .iter_mut()
                .zip(&step.vector)
                .for_each(|(rest, &entry)| *rest -= i128::from(entry) * i128::from(origin.lowest));
        }
        target
    }

    /// The changes that these counts of the steps stand for.
    pub fn path(&self, counts: &[u64]) -> Path {
        let change = |(origin, &count): (&Origin, &u64)| {
            let taken = i128::from(count) + i128::from(origin.lowest);
            (taken != 0).then_some((origin.variable, if origin.is_down { -taken } else { taken }))
        };
        self.origins.iter().zip(counts).filter_map(change).collect()
    }
}

/// The largest size that any of the offsets has in each row.
pub(super) fn extents<'o>(
    rows: usize,
    offsets: impl Iterator<Item = &'o Vec<BigInt>>,
) -> Vec<BigInt> {
    let mut extents = vec![BigInt::zero(); rows];
    for (row, entry) in offsets.flat_map(|offset| offset.iter().enumerate()) {
        if entry.magnitude() > extents[row].magnitude() {
            extents[row] = entry.abs();
        }
    }
    extents
}

/// Some best path to an offset within `extents` has at most this many moves.
///
/// Cut the offset's negative into q vectors with entries up to Δ. By Steinitz's lemma those and
/// the moves can be ordered so that no partial sum has an entry past mΔ. Were there more than
/// `q(2mΔ + 1)^m` moves, a run of them would add up to zero, and could be dropped at no loss.
pub(super) fn proximity(largest_entry: BigInt, extents: &[BigInt]) -> BigInt {
    let delta = largest_entry.max(1.into());
    let parts = extents.iter().max().map_or(BigInt::zero(), |extent| extent / &delta) + 1;
    parts * num_traits::pow(delta * 2_u8 * extents.len() + 1_u8, extents.len())
}
