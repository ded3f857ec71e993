//! A dynamic program over stages that forgets no point.
//!
//! A state is an offset from the corner, with the least cost at which the stages so far reach it.
//! It also remembers its cost after each earlier stage. That is an exact bound on every way of
//! completing a choice of later moves, so the choices that reach a state come out in order of
//! cost and with no dead end, as in Eppstein's k shortest paths (1998).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::stages::Stages;
use crate::control::{Buffer, Control, Halt};

const NONE: u32 = u32::MAX;
/// The work of one look-up, which as a rule misses the cache.
pub(super) const LOOKUP: u64 = 8;

/// A state's cost from one stage on.
#[derive(Clone, Copy)]
struct Record {
    cost: i128,
    /// The number of stages that it took.
    depth: u32,
    /// The record in the history that it replaced.
    earlier: u32,
}

pub(super) struct Table<'a> {
    stages: &'a Stages<'a>,
    /// The stages taken so far, which are the first of the list.
    depth: usize,
    offsets: Buffer<'a, i64>,
    records: Buffer<'a, Record>,
    history: Buffer<'a, Record>,
    /// Open addressing: the hash and the number of the state in each slot. The hash spares most
    /// look-ups a second cache miss.
    slots: Buffer<'a, (u32, u32)>,
    control: Control<'a>,
}

impl<'a> Table<'a> {
    /// The table of the corner alone.
    pub fn new(stages: &'a Stages<'a>, control: Control<'a>) -> Result<Self, Halt> {
        let mut table = Self {
            stages,
            depth: 0,
            offsets: control.buffer(),
            records: control.buffer(),
            history: control.buffer(),
            slots: control.filled(64, (0, NONE))?,
            control,
        };
        table.relax(&vec![0; stages.rows()], 0)?;
        Ok(table)
    }

    pub fn len(&self) -> usize {
        self.records.len()
    }

    pub fn depth(&self) -> usize {
        self.depth
    }

    #[inline]
    pub fn offset(&self, state: usize) -> &[i64] {
        &self.offsets[state * self.stages.rows()..][..self.stages.rows()]
    }

    #[inline]
    pub fn cost(&self, state: usize) -> i128 {
        self.records[state].cost
    }

    /// The state of this offset, or else the slot for it and its hash.
    #[inline]
    fn find(&self, offset: &[i64]) -> Result<usize, (usize, u32)> {
        let hash = (hash(offset.iter().copied()) >> 32) as u32;
        let mut slot = self.home(hash);
        loop {
            match self.slots[slot] {
                (_, NONE) => return Err((slot, hash)),
                (own, state) if own == hash && self.offset(state as usize).iter().eq(offset) => {
                    return Ok(state as usize);
                }
                _ => slot = (slot + 1) & (self.slots.len() - 1),
            }
        }
    }

    #[inline]
    fn home(&self, hash: u32) -> usize {
        (u64::from(hash) << 32 >> (64 - self.slots.len().ilog2())) as usize
    }

    /// Takes the next stage. `windows` are those of [`Stages::windows`].
    pub fn advance(&mut self, budget: i128, windows: &[[i64; 2]]) -> Result<(), Halt> {
        let (stages, rows) = (self.stages, self.stages.rows());
        let stage = &stages.list[self.depth];
        // A part of a column's move must stay where the rest of that move can still help it.
        let window = &windows[(self.depth + usize::from(stage.powers.len() <= 1)) * rows..][..rows];
        self.depth += 1;
        if stage.powers.is_empty() {
            return self.sweep(stage.moves.clone(), budget, window);
        }
        stage.powers.iter().try_for_each(|&power| self.sweep(power..power + 1, budget, window))
    }

    /// Lets each state take one of `moves`.
    fn sweep(
        &mut self,
        moves: std::ops::Range<usize>,
        budget: i128,
        window: &[[i64; 2]],
    ) -> Result<(), Halt> {
        let (stages, control) = (self.stages, self.control);
        let most = budget - stages.moves[moves.start].cost;
        let mut sources = control.buffer();
        for (state, record) in self.records.iter().enumerate() {
            control.pace(state, 1)?;
            if record.cost <= most {
                sources.push((record.cost, state))?;
            }
        }
        let (mut offset, mut work) = (vec![0; stages.rows()], 0);
        for &(cost, state) in sources.iter() {
            for number in moves.clone().take_while(|&k| cost + stages.moves[k].cost <= budget) {
                let terms = self.offset(state).iter().zip(stages.offset(number));
                offset.iter_mut().zip(terms).for_each(|(sum, (b, w))| *sum = b + w);
                if is_inside(&offset, window) {
                    self.relax(&offset, cost + stages.moves[number].cost)?;
                }
                work += LOOKUP;
            }
            if work > 4096 {
                control.spend(std::mem::take(&mut work))?;
            }
        }
        control.spend(work + 64)
    }

    #[inline]
    fn relax(&mut self, offset: &[i64], cost: i128) -> Result<(), Halt> {
        let depth = self.depth as u32;
        if self.len().max(self.history.len()) >= NONE as usize {
            return Err(Halt::MemoryLimit);
        }
        match self.find(offset) {
            Ok(state) if self.records[state].cost <= cost => {}
            Ok(state) if self.records[state].depth == depth => self.records[state].cost = cost,
            Ok(state) => {
                let earlier = self.history.len() as u32;
                self.history.push(self.records[state])?;
                self.records[state] = Record { cost, depth, earlier };
            }
            Err((slot, hash)) => {
                self.offsets.room_for(offset.len())?.extend_from_slice(offset);
                self.records.push(Record { cost, depth, earlier: NONE })?;
                self.slots[slot] = (hash, self.len() as u32 - 1);
                if 2 * self.len() > self.slots.len() {
                    self.rehash()?;
                }
            }
        }
        Ok(())
    }

    #[cold]
    fn rehash(&mut self) -> Result<(), Halt> {
        let larger = self.control.filled(2 * self.slots.len(), (0, NONE))?;
        let old = std::mem::replace(&mut self.slots, larger);
        for (index, &entry) in old.iter().filter(|entry| entry.1 != NONE).enumerate() {
            self.control.pace(index, 2)?;
            let mut slot = self.home(entry.0);
            while self.slots[slot].1 != NONE {
                slot = (slot + 1) & (self.slots.len() - 1);
            }
            self.slots[slot] = entry;
        }
        Ok(())
    }

    /// The least cost at which the first `depth` stages reach `offset`.
    fn cost_at(&self, offset: &[i64], depth: usize) -> Option<i128> {
        let mut record = &self.records[self.find(offset).ok()?];
        while record.depth as usize > depth {
            record = self.history.get(record.earlier as usize)?;
        }
        Some(record.cost)
    }

    /// Shows `visit` each choice of moves that reaches `state` and costs at most `limit`, cheapest
    /// first, with its cost. `visit` returns the limit for those that follow.
    pub fn for_each_path(
        &self,
        state: usize,
        mut limit: i128,
        mut visit: impl FnMut(&[(usize, usize)], i128) -> Result<i128, Halt>,
    ) -> Result<(), Halt> {
        let (stages, control) = (self.stages, self.control);
        // Each path that was shown, as (stage, move) pairs from the last stage down.
        let mut paths: Vec<Vec<(usize, usize)>> = vec![Vec::new()];
        // A path's cost; an earlier path, which it follows above a stage; and its move there.
        let mut queue = BinaryHeap::from([Reverse((self.cost(state), 0, self.depth, None))]);
        let (mut memory, mut booked) = (control.reserve(0)?, 0);
        let mut before = vec![0; stages.rows()];
        while let Some(Reverse((cost, parent, top, turn))) = queue.pop().filter(|p| p.0.0 <= limit)
        {
            let above = paths[parent].iter().copied().take_while(|&(stage, _)| stage > top);
            let mut path: Vec<(usize, usize)> = above.chain(turn.map(|turn| (top, turn))).collect();
            let (mut offset, mut left) = (self.offset(state).to_vec(), cost);
            let take = |offset: &mut [i64], left: &mut i128, number: usize| {
                offset.iter_mut().zip(stages.offset(number)).for_each(|(b, w)| *b -= w);
                *left -= stages.moves[number].cost;
            };
            path.iter().for_each(|&(_, number)| take(&mut offset, &mut left, number));
            for s in (0..top).rev() {
                let (mut chosen, most) = (None, left + (limit - cost));
                let moves =
                    stages.list[s].moves.clone().take_while(|&k| stages.moves[k].cost <= most);
                for turn in [None].into_iter().chain(moves.map(Some)) {
                    let mut rest = left;
                    before.copy_from_slice(&offset);
                    turn.into_iter().for_each(|number| take(&mut before, &mut rest, number));
                    match self.cost_at(&before, s).map(|least| cost + (least - rest)) {
                        Some(total) if total == cost && chosen.is_none() => chosen = Some(turn),
                        Some(total) if total <= limit => {
                            queue.push(Reverse((total, paths.len(), s, turn)));
                        }
                        _ => {}
                    }
                }
                if let Some(number) = chosen.expect("some move gave the state its cost") {
                    take(&mut offset, &mut left, number);
                    path.push((s, number));
                }
            }
            let looked: usize = stages.list[..top].iter().map(|stage| 1 + stage.moves.len()).sum();
            control.spend(64 + looked as u64 * LOOKUP / 2)?;
            let grown = queue.capacity() - std::mem::replace(&mut booked, queue.capacity());
            memory.grow(48 * grown + size_of_val(&path[..]))?;
            limit = limit.min(visit(&path, cost)?);
            paths.push(path);
        }
        Ok(())
    }
}

/// Its high bits are well mixed.
#[inline]
pub(super) fn hash(entries: impl Iterator<Item = i64>) -> u64 {
    entries.fold(0, |hash: u64, entry| {
        (hash.rotate_left(29) ^ entry.cast_unsigned()).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    })
}

#[inline]
pub(super) fn is_inside(offset: &[i64], window: &[[i64; 2]]) -> bool {
    offset.iter().zip(window).all(|(b, [lower, upper])| lower <= b && b <= upper)
}
