//! The candidate list: the moves by reduced cost, sorted only as far as the search reads.
//!
//! As in Pisinger's expanding core (1995), most columns are never sorted. Each batch holds every move
//! up to some cost, so no cheaper move can turn up later.

use std::cell::OnceCell;
use std::cmp::Reverse;

use num_traits::{ToPrimitive, Zero};

use super::deviations::{Deviations, Move};
use crate::control::{Control, Halt, Reservation};
use crate::number::BigInt;
use crate::number::linear::Span;

/// A larger first batch sorts moves that no search reads, and a smaller one passes over n again.
const FIRST_BATCH: usize = 64;
/// With more rows no table is worth building, and no pivots are chosen.
pub(super) const MOST_TABLE_ROWS: usize = 24;

pub(super) struct Candidates<'a> {
    pub deviations: &'a Deviations<'a>,
    /// The cheapest moves. The first `pivots` are linearly independent, and the rest are in order.
    pub moves: Vec<Move>,
    pub pivots: usize,
    /// Each variable's cost, rounded in a manner that keeps the order.
    sizes: Vec<f32>,
    /// Free variables that are not among `moves` yet.
    free: Vec<usize>,
    /// Each variable of positive cost up to this size is among `moves`.
    fetched_size: f32,
    /// Whether `moves` holds every move.
    is_whole: bool,
    ceiling: OnceCell<BigInt>,
    control: Control<'a>,
    room: Reservation<'a>,
}

impl<'a> Candidates<'a> {
    /// The free variables in `first` are preferred as pivots.
    pub fn new(
        deviations: &'a Deviations<'a>,
        sizes: Vec<f32>,
        first: &[usize],
        control: Control<'a>,
    ) -> Result<Self, Halt> {
        let mut free: Vec<usize> =
            (0..sizes.len()).filter(|&j| sizes[j] == 0.0 && !first.contains(&j)).collect();
        // Any batch of them should be a fair sample, however the caller ordered the columns.
        fastrand::Rng::with_seed(free.len() as u64).shuffle(&mut free);
        free.extend(first.iter().rev());
        let room = control.reserve(0)?;
        let mut candidates = Self {
            deviations,
            moves: Vec::new(),
            pivots: 0,
            sizes,
            free,
            fetched_size: 0.0,
            is_whole: false,
            ceiling: OnceCell::new(),
            control,
            room,
        };
        candidates.fetch_count(FIRST_BATCH / 2)?;
        if deviations.columns.rows <= MOST_TABLE_ROWS {
            candidates.choose_pivots();
        }
        Ok(candidates)
    }

    /// Moves to the front the cheapest independent moves, and among free ones the widest.
    fn choose_pivots(&mut self) {
        let free = self.moves.partition_point(|one| one.cost.is_zero());
        self.moves[..free].sort_by_cached_key(|one| Reverse(width(one)));
        let (mut span, rows) = (Span::default(), self.deviations.columns.rows);
        for index in 0..self.moves.len().min(4 * rows + 8) {
            if self.pivots < rows && span.insert(&self.moves[index].vector) {
                self.moves[self.pivots..=index].rotate_right(1);
                self.pivots += 1;
            }
        }
    }

    /// Some best path costs no more than this, if there is one with at most `proximity` moves.
    /// `None` until the list is whole.
    pub fn ceiling(&self, proximity: &BigInt) -> Option<BigInt> {
        let most = |one: &Move| {
            &one.cost * one.range.upper.as_ref().map_or(proximity, |upper| upper.min(proximity))
        };
        self.is_whole
            .then(|| self.ceiling.get_or_init(|| self.moves.iter().map(most).sum()).clone())
    }

    /// The moves after the pivots.
    pub fn non_pivots(&self) -> &[Move] {
        &self.moves[self.pivots..]
    }

    /// At most this many moves after the pivots are free.
    pub fn free_count(&self) -> usize {
        self.free.len() + self.non_pivots().partition_point(|one| one.cost.is_zero())
    }

    /// Makes `moves` at least this long, or whole.
    pub fn fetch_count(&mut self, count: usize) -> Result<(), Halt> {
        while !self.is_whole && self.moves.len() < count {
            self.fetch()?;
        }
        Ok(())
    }

    /// The pivots, and every move that costs at most `budget`.
    pub fn within(&mut self, budget: &BigInt) -> Result<&[Move], Halt> {
        while !self.is_whole && self.non_pivots().last().is_none_or(|last| last.cost <= *budget) {
            self.fetch()?;
        }
        Ok(&self.moves
            [..self.pivots + self.non_pivots().partition_point(|one| one.cost <= *budget)])
    }

    /// A halt changes nothing, for the search may go on after one.
    fn fetch(&mut self) -> Result<(), Halt> {
        let wanted = FIRST_BATCH.max(2 * self.moves.len());
        let mut batch: Vec<usize> = self.free.iter().rev().take(wanted).copied().collect();
        let mut fetched_size = self.fetched_size;
        if batch.len() < wanted {
            self.control.spend(self.sizes.len() as u64)?;
            fetched_size = self.size_of_next(wanted);
            let is_next =
                |&j: &usize| (self.sizes[j] > self.fetched_size) & (self.sizes[j] <= fetched_size);
            batch.extend((0..self.sizes.len()).filter(is_next));
        }
        let mut moves = self.make_moves(&batch)?;
        moves.sort_by(|a, b| a.cost.cmp(&b.cost));
        self.moves.append(&mut moves);
        self.free.truncate(self.free.len().saturating_sub(wanted));
        (self.fetched_size, self.is_whole) = (fetched_size, fetched_size == f32::INFINITY);
        Ok(())
    }

    fn make_moves(&mut self, variables: &[usize]) -> Result<Vec<Move>, Halt> {
        let rows = self.deviations.columns.rows;
        self.room.grow(variables.len() * (2 * size_of::<Move>() + 128 + 8 * rows))?;
        let mut moves = Vec::with_capacity(variables.len());
        for &variable in variables {
            self.control.spend(60 + 20 * rows as u64)?;
            moves.extend(self.deviations.move_of(variable));
        }
        Ok(moves)
    }

    /// The size of the `count`-th cheapest variable that is yet to come, or infinity.
    fn size_of_next(&self, count: usize) -> f32 {
        let (mut least, mut top) = (Vec::with_capacity(2 * count), f32::INFINITY);
        let cut = |least: &mut Vec<f32>| {
            let top = *least.select_nth_unstable_by(count - 1, f32::total_cmp).1;
            least.truncate(count);
            top
        };
        for &size in &self.sizes {
            if size < top && size > self.fetched_size {
                least.push(size);
                if least.len() == 2 * count {
                    top = cut(&mut least);
                }
            }
        }
        if least.len() < count { f32::INFINITY } else { cut(&mut least) }
    }
}

/// How many units a move spans, as far as 64 bits can tell.
pub(super) fn width(one: &Move) -> u64 {
    let ends = one.range.upper.as_ref().zip(one.range.lower.as_ref());
    ends.and_then(|(upper, lower)| (upper - lower).to_u64()).unwrap_or(u64::MAX)
}
