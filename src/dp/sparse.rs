//! The offsets reached, as a list sorted by packed offset. Adding a piece is a merge.

use std::ops::Range;

use num_traits::ToPrimitive;

use super::packing::Packing;
use super::{Piece, Step, Stock, Table, pieces};
use crate::control::{Buffer, Control, Halt};
use crate::number::{BigInt, Word};
use crate::with_word;

/// States between two looks at the limits.
const STATES_PER_BATCH: usize = 1 << 13;

/// A table that grows step by step, with the views of it that a join needs.
pub(super) trait Growing: Table {
    /// Lets the stock's step `index` be taken.
    fn add(&mut self, index: usize, step: &Step) -> Result<(), Halt>;
    /// Drops the states whose place in some row is outside `window`.
    fn confine(&mut self, window: &[Range<BigInt>]) -> Result<(), Halt>;
    /// The most bytes that one state comes to hold.
    fn bytes_per_state(&self) -> usize;
    /// The state's cost with its last `shift` bits dropped, which must fit.
    fn level(&self, state: usize, shift: u64) -> u32;
    /// Takes the state's offset from `rest`, modulo 2⁶⁴.
    fn subtract_offset(&self, state: usize, rest: &mut [u64]);
    /// The last link of the path to the state.
    fn link(&self, state: usize) -> usize;
    fn trail(&self) -> &Trail<'_>;
}

/// The table that holds the zero offset alone.
pub(super) fn empty<'c>(
    stock: Stock<'_>,
    packing: Packing,
    control: Control<'c>,
) -> Result<Box<dyn Growing + 'c>, Halt> {
    let bits = packing.volume.bits().max(stock.budget.bits());
    with_word!(bits, W => Ok(Box::new(Sparse::<W>::new(stock, packing, control)?)))
}

/// The paths to all states, as a tree. Link 0 is the empty path.
pub(super) struct Trail<'a> {
    /// For each link, the one before it.
    pub parents: Buffer<'a, u32>,
    /// Each piece, with the end of the run of links that add it.
    pub runs: Vec<(Piece, usize)>,
}

#[derive(Clone)]
struct State<W> {
    cell: W,
    cost: W,
    link: u32,
}

struct Sparse<'a, W> {
    steps: usize,
    budget: BigInt,
    packing: Packing,
    /// Each row's width, and its depth modulo 2⁶⁴.
    places: Vec<(W, u64)>,
    states: Buffer<'a, State<W>>,
    merged: Buffer<'a, State<W>>,
    trail: Trail<'a>,
    control: Control<'a>,
}

impl<'a, W: Word> Sparse<'a, W> {
    fn new(stock: Stock<'_>, packing: Packing, control: Control<'a>) -> Result<Self, Halt> {
        let origin = State { cell: W::from_big(&packing.origin()), cost: W::zero(), link: 0 };
        let places = packing.widths.iter().zip(&packing.depths);
        Ok(Self {
            steps: stock.steps.len(),
            budget: stock.budget.clone(),
            places: places.map(|(width, depth)| (W::from_big(width), depth.low_bits())).collect(),
            packing,
            states: control.filled(1, origin)?,
            merged: control.buffer(),
            trail: Trail { parents: control.filled(1, 0)?, runs: Vec::new() },
            control,
        })
    }

    /// Merges the list with its own copy, moved by `shift` at `cost`.
    fn merge(&mut self, shift: &W, cost: &W) -> Result<(), Halt> {
        let affordable = W::from_big(&self.budget) - cost;
        let (states, parents) = (&self.states[..], &mut self.trail.parents);
        let moving = states.iter().filter(|state| state.cost <= affordable).count();
        if parents.len() + moving > u32::MAX as usize {
            return Err(Halt::MemoryLimit);
        }
        // Digits on the heap are not booked one by one.
        let heap = if std::mem::needs_drop::<W>() { 128 } else { 0 };
        let _room = self.control.reserve(heap * (states.len() + moving))?;
        // Freeing such states one by one takes about half a nanosecond for each of those bytes.
        self.control.set_aside(heap * (states.len() + moving) / 2);
        self.merged.truncate(0);
        let (merged, parents) =
            (self.merged.room_for(states.len() + moving)?, parents.room_for(moving)?);
        self.control.fault_in(self.control.options().threads, merged, states.len() + moving)?;
        let mut next = 0;
        for batch in states.chunks(STATES_PER_BATCH) {
            let before = merged.len();
            for source in batch.iter().filter(|state| state.cost <= affordable) {
                let (cell, cost) = (source.cell.clone() + shift, source.cost.clone() + cost);
                while let Some(kept) = states.get(next).filter(|kept| kept.cell < cell) {
                    merged.push(kept.clone());
                    next += 1;
                }
                match states.get(next).filter(|rival| rival.cell == cell) {
                    Some(rival) if rival.cost <= cost => continue,
                    Some(_) => next += 1,
                    None => {}
                }
                merged.push(State { cell, cost, link: parents.len() as u32 });
                parents.push(source.link);
            }
            self.control
                .spend(((batch.len() + merged.len() - before) * (1 + heap / 8) + 20) as u64)?;
        }
        merged.extend_from_slice(&states[next..]);
        std::mem::swap(&mut self.states, &mut self.merged);
        Ok(())
    }
}

impl<W: Word> Table for Sparse<'_, W> {
    fn len(&self) -> usize {
        self.states.len()
    }

    fn offset(&self, state: usize) -> Vec<BigInt> {
        self.packing.offset_of(&self.states[state].cell.clone().into())
    }

    fn cost(&self, state: usize) -> BigInt {
        self.states[state].cost.clone().into()
    }

    fn counts(&self, state: usize) -> Vec<u64> {
        let (mut counts, mut link) = (vec![0; self.steps], self.link(state));
        while link != 0 {
            let (piece, _) =
                self.trail.runs[self.trail.runs.partition_point(|(_, end)| *end <= link)];
            counts[piece.step] += piece.copies;
            link = self.trail.parents[link] as usize;
        }
        counts
    }
}

impl<W: Word> Growing for Sparse<'_, W> {
    fn add(&mut self, index: usize, step: &Step) -> Result<(), Halt> {
        let key = self.packing.key(&step.vector);
        for piece in pieces(index, step.count_within(&self.budget)) {
            self.merge(
                &W::from_big(&(&key * piece.copies)),
                &W::from_big(&(&step.cost * piece.copies)),
            )?;
            self.trail.runs.push((piece, self.trail.parents.len()));
        }
        Ok(())
    }

    fn confine(&mut self, window: &[Range<BigInt>]) -> Result<(), Halt> {
        let in_words =
            |places: &Range<BigInt>| W::from_big(&places.start)..W::from_big(&places.end);
        let window: Vec<Range<W>> = window.iter().map(in_words).collect();
        let mut kept = 0;
        for state in 0..self.states.len() {
            self.control.pace(state, 2 * window.len())?;
            let mut cell = self.states[state].cell.clone();
            let is_inside = window.iter().zip(&self.places).all(|(places, (width, _))| {
                let place;
                (cell, place) = cell.div_rem(width);
                places.contains(&place)
            });
            if is_inside {
                self.states.swap(kept, state);
                kept += 1;
            }
        }
        self.states.truncate(kept);
        Ok(())
    }

    fn bytes_per_state(&self) -> usize {
        3 * size_of::<State<W>>() + if std::mem::needs_drop::<W>() { 256 } else { 16 }
    }

    fn level(&self, state: usize, shift: u64) -> u32 {
        let cost = &self.states[state].cost;
        match cost.to_u128() {
            Some(cost) if shift < 128 => (cost >> shift) as u32,
            _ => (self.cost(state) >> shift).to_u32().unwrap_or(u32::MAX),
        }
    }

    fn subtract_offset(&self, state: usize, rest: &mut [u64]) {
        let mut cell = self.states[state].cell.clone();
        for (rest, (width, depth)) in rest.iter_mut().zip(&self.places) {
            let (higher, place) = cell.div_rem(width);
            *rest = rest.wrapping_add(*depth).wrapping_sub(place.low_bits());
            cell = higher;
        }
    }

    fn link(&self, state: usize) -> usize {
        self.states[state].link as usize
    }

    fn trail(&self) -> &Trail<'_> {
        &self.trail
    }
}
