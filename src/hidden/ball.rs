//! The set `B_N`: the values of `W′x` within N unit steps of the anchor, with a witness for each.
//!
//! Steps enter one at a time, and each extends the elements that are fewer than N steps away.
//! Those are kept apart from the outer shell, which holds nearly all elements when N is small.
//! `Wx = Wx′` implies `W′x = W′x′`, so there are at most `(2NΔ + 1)^m` elements however large
//! the entries of W′ are. Each is packed linearly into one integer, so a step is one addition.

use num_traits::{Signed, ToPrimitive};
use rustc_hash::FxHashMap;

use super::classes::Classes;
use crate::control::{Buffer, Control, Halt};
use crate::number::{BigInt, Integers, Word, to_double};
use crate::with_word;

/// The bytes that a hash table and a list take for each element, beside two keys.
const OVERHEAD: usize = 48;

/// One unit move of a class, and how often it can be made within the radius.
struct Step {
    class: usize,
    sign: i64,
    copies: u64,
}

/// An element, as one step beyond an earlier one. Link 0 is the anchor.
#[derive(Clone, Copy)]
struct Link {
    before: usize,
    step: usize,
}

pub(super) struct Ball<'a> {
    steps: Vec<Step>,
    links: Buffer<'a, Link>,
    /// The last link of each element's shortest witness.
    witnesses: Buffer<'a, usize>,
    /// Each element less the anchor's image, rounded to doubles.
    offsets: Buffer<'a, f64>,
    rank: usize,
}

fn steps(classes: &Classes<'_>, radius: u64) -> Vec<Step> {
    let both = |(class, room): (usize, crate::Interval)| {
        [(-1, room.lower), (1, room.upper)].map(|(sign, end)| {
            let copies =
                end.and_then(|end| end.abs().to_u64()).map_or(radius, |room| room.min(radius));
            Step { class, sign, copies }
        })
    };
    classes
        .columns
        .bounds
        .iter()
        .enumerate()
        .flat_map(both)
        .filter(|step| step.copies > 0)
        .collect()
}

impl<'a> Ball<'a> {
    /// The work of building the ball of `radius`, if the one inside it has `inner` elements.
    pub(super) fn work(classes: &Classes<'_>, radius: u64, inner: f64) -> f64 {
        inner * steps(classes, radius).iter().map(|step| step.copies as f64).sum::<f64>()
    }

    pub(super) fn new(
        classes: &Classes<'_>,
        radius: u64,
        control: Control<'a>,
    ) -> Result<Self, Halt> {
        let matrix = &classes.columns.matrix;
        let mut ball = Self {
            steps: steps(classes, radius),
            links: control.buffer(),
            witnesses: control.buffer(),
            offsets: control.buffer(),
            rank: matrix.rows(),
        };
        let base: BigInt = matrix.entries().magnitude() * radius * 2 + 1;
        with_word!(base.bits() * matrix.rows() as u64, W => ball.fill::<W>(classes, radius, &base, control))?;
        Ok(ball)
    }

    fn fill<W: Word>(
        &mut self,
        classes: &Classes<'_>,
        radius: u64,
        base: &BigInt,
        control: Control<'_>,
    ) -> Result<(), Halt> {
        let key_bytes = size_of::<W>() + (base.bits() as usize * self.rank).div_ceil(8);
        let mut memory = control.reserve(0)?;
        // For each element its distance and last link, and the elements by distance.
        let mut known: FxHashMap<W, (usize, usize)> = [(W::zero(), (0, 0))].into_iter().collect();
        let mut shells = vec![vec![(W::zero(), 0)]];
        self.links.push(Link { before: 0, step: 0 })?;
        for (index, step) in self.steps.iter().enumerate() {
            let column = classes.columns.matrix.column(step.class);
            let packed = W::from_big(
                &(column.iter().rfold(BigInt::ZERO, |key, entry| key * base + entry) * step.sign),
            );
            for _ in 0..step.copies {
                let before = self.links.len();
                if (shells.len() as u64) <= radius
                    && shells.last().is_some_and(|last| !last.is_empty())
                {
                    shells.push(Vec::new());
                }
                // From the outside in, so that this copy of the step is used once.
                for distance in (1..shells.len()).rev() {
                    let (inner, outer) = shells.split_at_mut(distance);
                    for (count, (key, link)) in inner[distance - 1].iter().enumerate() {
                        control.pace(count, 2)?;
                        let reached = key.clone() + &packed;
                        if known.get(&reached).is_none_or(|&(nearest, _)| nearest > distance) {
                            memory.grow(2 * key_bytes + OVERHEAD)?;
                            known.insert(reached.clone(), (distance, self.links.len()));
                            outer[0].push((reached, self.links.len()));
                            self.links.push(Link { before: *link, step: index })?;
                        }
                    }
                    control.spend(1 + 2 * (inner[distance - 1].len() % 1024) as u64)?;
                }
                if self.links.len() == before {
                    break;
                }
            }
        }
        self.unpack(known, base, control)
    }

    fn unpack<W: Word>(
        &mut self,
        known: FxHashMap<W, (usize, usize)>,
        base: &BigInt,
        control: Control<'_>,
    ) -> Result<(), Halt> {
        let (half, base) = (W::from_big(&(base / 2)), W::from_big(base));
        for (count, (mut key, (_, link))) in known.into_iter().enumerate() {
            control.pace(count, 4 * self.rank)?;
            self.witnesses.push(link)?;
            for _ in 0..self.rank {
                let (rest, digit) = (key + &half).div_mod_floor(&base);
                self.offsets.push(to_double(&(digit - &half)))?;
                key = rest;
            }
        }
        Ok(())
    }

    pub(super) fn len(&self) -> usize {
        self.witnesses.len()
    }

    pub(super) fn offset(&self, element: usize) -> &[f64] {
        &self.offsets[element * self.rank..][..self.rank]
    }

    /// The moves of the `count` classes that reach `element`.
    pub(super) fn witness(&self, element: usize, count: usize) -> Integers {
        let (mut moves, mut link) = (vec![0_i64; count], self.witnesses[element]);
        while link != 0 {
            let Link { before, step } = self.links[link];
            moves[self.steps[step].class] += self.steps[step].sign;
            link = before;
        }
        moves.into()
    }
}
