//! One bit for each offset, where every step is free.
//!
//! A piece that would shift down is taken from the start, and leaving it out shifts up instead.
//! So each stage is one shift-or, and the stages are kept to trace a path back.

use bitvec::prelude::{BitSlice, Lsb0};

use super::kernels::shift_or;
use super::packing::{Grid, Packing};
use super::{Piece, Stock};
use crate::control::{Buffer, Control, Halt};
use crate::number::Word;

/// Words between two looks at the limits.
const WORDS_PER_CALL: usize = 1 << 16;

struct Stage {
    piece: Piece,
    shift: usize,
    is_reversed: bool,
    /// The bits reached before this stage.
    before: std::ops::Range<usize>,
}

pub(super) struct Bitset<'a> {
    steps: usize,
    stages: Vec<Stage>,
    words: Buffer<'a, u64>,
    /// The words of the last stage.
    last: std::ops::Range<usize>,
    /// The cell of bit 0.
    lowest: i64,
}

impl<'a> Bitset<'a> {
    pub fn new(stock: Stock<'_>, packing: &Packing, control: Control<'a>) -> Result<Self, Halt> {
        let keyed = |piece: Piece| {
            (i64::from_big(&(packing.key(&stock.steps[piece.step].vector) * piece.copies)), piece)
        };
        let mut pieces: Vec<(i64, Piece)> = stock.pieces().map(keyed).collect();
        // Short shifts first keep the early stages small.
        pieces.sort_by_key(|(key, _)| key.unsigned_abs());
        let lowest = i64::from_big(&packing.origin())
            + pieces.iter().map(|(key, _)| key.min(&0)).sum::<i64>();
        let (mut stages, mut last, mut highest) = (Vec::new(), 0..1, 0);
        for (key, piece) in pieces {
            let shift = key.unsigned_abs() as usize;
            stages.push(Stage { piece, shift, is_reversed: key < 0, before: last.clone() });
            highest += shift;
            last = last.end..last.end + highest / 64 + 1;
        }
        let mut words = control.buffer();
        words.room_for(last.end)?.push(1);
        for (index, stage) in stages.iter().enumerate() {
            let end = stages.get(index + 1).map_or(last.end, |next| next.before.end);
            words.resize(end, 0)?;
            let (earlier, out) = words.split_at_mut(stage.before.end);
            advance(out, &earlier[stage.before.start..], stage.shift, control)?;
        }
        Ok(Self { steps: stock.steps.len(), stages, words, last, lowest })
    }

    fn is_set(&self, words: &std::ops::Range<usize>, bit: usize) -> bool {
        BitSlice::<u64, Lsb0>::from_slice(&self.words[words.clone()])
            .get(bit)
            .is_some_and(|bit| *bit)
    }

    fn bit_of(&self, cell: usize) -> Option<usize> {
        cell.checked_sub(self.lowest as usize)
    }
}

/// `out = old | old << shift`, where `out` starts as zeros and is long enough.
fn advance(out: &mut [u64], old: &[u64], shift: usize, control: Control<'_>) -> Result<(), Halt> {
    let (skip, bits) = (shift / 64, (shift % 64) as u32);
    let word = |index: Option<usize>| index.and_then(|index| old.get(index)).copied().unwrap_or(0);
    // Between these ends all three source words exist.
    let (start, end) = ((skip + 1).min(old.len()), old.len());
    for i in (0..start).chain(end..out.len()) {
        let (above, below) = (word(i.checked_sub(skip)), word(i.checked_sub(skip + 1)));
        out[i] = word(Some(i)) | above << bits | below >> 1 >> (63 - bits);
    }
    control.spend((out.len() - (end - start)) as u64 / 2 + 1)?;
    for from in (start..end).step_by(WORDS_PER_CALL) {
        let to = end.min(from + WORDS_PER_CALL);
        shift_or(&mut out[from..to], &old[from..], &old[from - skip - 1..], bits);
        control.spend((to - from) as u64 / 4)?;
    }
    Ok(())
}

impl Grid for Bitset<'_> {
    fn cost(&self, cell: usize) -> Option<u32> {
        self.is_set(&self.last, self.bit_of(cell)?).then_some(0)
    }

    fn counts(&self, cell: usize) -> Vec<u64> {
        let mut counts = vec![0; self.steps];
        let mut bit = cell - self.lowest as usize;
        for stage in self.stages.iter().rev() {
            let is_shifted = !self.is_set(&stage.before, bit);
            if is_shifted {
                bit -= stage.shift;
            }
            if is_shifted != stage.is_reversed {
                counts[stage.piece.step] += stage.piece.copies;
            }
        }
        counts
    }
}
