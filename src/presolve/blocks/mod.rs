//! Blocks: small sets of columns with rows of their own, each restated as a menu.
//!
//! A menu lists a block's points as a few *alternatives*. An alternative is a point, and *moves*
//! that may each be added to it a range of times, with a *quota* on the total of some. So "one of
//! these" is alternatives with no moves, "nothing, or 20 to 100" is two alternatives, "five to ten
//! of these thirty" is one with a quota, and a plain column is one move.

mod find;
mod groups;
mod list;
mod system;

pub(crate) use find::{Partition, partition};
pub(crate) use list::{Lister, Variables};
pub(crate) use system::{Domain, Row};

use std::ops::Range;

/// A direction that may be taken from `lower` to `upper` times.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    pub direction: u32,
    pub lower: i64,
    /// [`NO_UPPER`](crate::model::NO_UPPER) for no limit.
    pub upper: i64,
}

#[derive(Clone, Debug)]
pub(crate) struct Alternative {
    /// The direction that leads from 0 to its point.
    pub direction: u32,
    pub moves: Range<u32>,
    /// How many of the moves, from the first, count toward the quota.
    pub counted: u32,
    /// The least and the greatest total of those.
    pub quota: (i64, i64),
}

/// Each block takes exactly one of its alternatives.
#[derive(Clone, Debug, Default)]
pub(crate) struct Menus {
    pub blocks: Vec<Range<u32>>,
    pub alternatives: Vec<Alternative>,
    pub moves: Vec<Move>,
}

impl Menus {
    pub fn alternatives_of(&self, block: usize) -> &[Alternative] {
        &self.alternatives[indices(&self.blocks[block])]
    }

    pub fn moves_of(&self, alternative: &Alternative) -> &[Move] {
        &self.moves[indices(&alternative.moves)]
    }

    /// Adds an alternative with the moves that no earlier one has.
    pub fn close_alternative(&mut self, direction: u32, counted: u32, quota: (i64, i64)) {
        let start = self.alternatives.last().map_or(0, |last| last.moves.end);
        let moves = start..self.moves.len() as u32;
        self.alternatives.push(Alternative { direction, moves, counted, quota });
    }

    /// Adds a block with the alternatives that no earlier one has.
    pub fn close_block(&mut self) {
        self.blocks.push(self.open_block());
    }

    /// The alternatives that no block has yet.
    pub fn open_block(&self) -> Range<u32> {
        self.blocks.last().map_or(0, |last| last.end)..self.alternatives.len() as u32
    }

    /// Drops the alternatives that no block has yet, with their moves.
    pub fn discard_open_block(&mut self) {
        self.alternatives.truncate(self.open_block().start as usize);
        self.moves.truncate(self.alternatives.last().map_or(0, |last| last.moves.end as usize));
    }

    pub fn size(&self) -> usize {
        self.alternatives.len() + self.moves.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.blocks[..])
            + size_of_val(&self.alternatives[..])
            + size_of_val(&self.moves[..])
    }
}

pub(crate) fn indices(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

/// Sparse integer vectors over the columns. Entries of one column add up.
#[derive(Clone, Debug, Default)]
pub(crate) struct Directions {
    entries: Vec<(usize, i64)>,
    ends: Vec<usize>,
}

impl Directions {
    /// Adds a direction, and returns its number.
    pub fn push(&mut self, entries: impl IntoIterator<Item = (usize, i64)>) -> u32 {
        self.entries.extend(entries);
        self.ends.push(self.entries.len());
        self.ends.len() as u32 - 1
    }

    pub fn get(&self, direction: u32) -> &[(usize, i64)] {
        let start = direction.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.entries[start..self.ends[direction as usize]]
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    fn truncate(&mut self, len: usize) {
        self.ends.truncate(len);
        self.entries.truncate(self.ends.last().copied().unwrap_or(0));
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.entries[..]) + size_of_val(&self.ends[..])
    }
}

/// The blocks of a model. Some best point takes one alternative from each menu.
#[derive(Clone, Debug, Default)]
pub(crate) struct Blocks {
    pub menus: Menus,
    pub directions: Directions,
    /// The columns that the menus settle, bounds included. All others are plain.
    pub columns: Vec<usize>,
}

impl Blocks {
    pub fn bytes(&self) -> usize {
        self.menus.bytes() + self.directions.bytes() + size_of_val(&self.columns[..])
    }

    /// Gives each column the number `new(column)`.
    pub fn renumber(&mut self, new: impl Fn(usize) -> usize) {
        let entries = self.directions.entries.iter_mut().map(|(column, _)| column);
        entries.chain(&mut self.columns).for_each(|column| *column = new(*column));
    }
}
