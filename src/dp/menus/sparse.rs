//! The offsets reached, as a list that only grows.
//!
//! A stage appends the states that it finds or improves, and a hash table points to the cheapest
//! state of each offset. So the list is its own trail, and a dear stage copies nothing.

use super::{Table, Task, Trail};
use crate::control::{Buffer, Control, Halt};

/// Set in `Link::bettered` while a state is the cheapest of its offset.
const NEVER: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Link {
    parent: u32,
    deviation: u32,
    /// The stage that found a cheaper way. That stage itself still starts from this one.
    bettered: u32,
}

struct Links<'a>(Buffer<'a, Link>);

impl Trail for Links<'_> {
    fn trace(&self, mut state: usize, way: &mut Vec<usize>) {
        while state != 0 {
            way.push(self.0[state].deviation as usize);
            state = self.0[state].parent as usize;
        }
    }
}

/// A linear hash: that of a sum is the sum of the hashes.
pub(super) fn hash(offset: &[i64]) -> u64 {
    let terms = offset.iter().enumerate().map(|(row, e)| e.cast_unsigned().wrapping_mul(odd(row)));
    terms.fold(0, u64::wrapping_add)
}

/// A multiplier for each row, by the SplitMix64 generator.
#[inline]
pub(super) fn odd(row: usize) -> u64 {
    let seed = (row as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let mixed = (seed ^ seed >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB) | 1
}

struct States<'a> {
    rows: usize,
    offsets: Buffer<'a, i64>,
    costs: Buffer<'a, i128>,
    hashes: Buffer<'a, u64>,
    links: Buffer<'a, Link>,
    /// The low half of a hash above a state's number plus 1, or 0. Probed linearly.
    slots: Buffer<'a, u64>,
    distinct: usize,
}

impl<'a> States<'a> {
    fn slot_of(&self, hash: u64) -> usize {
        (hash >> (64 - self.slots.len().ilog2())) as usize
    }

    fn grow_slots(&mut self, control: Control<'a>) -> Result<(), Halt> {
        self.slots = control.filled(4 * self.slots.len(), 0)?;
        for (state, &hash) in self.hashes.iter().enumerate() {
            if self.links[state].bettered == NEVER {
                let mut slot = self.slot_of(hash);
                while self.slots[slot] != 0 {
                    slot = (slot + 1) & (self.slots.len() - 1);
                }
                self.slots[slot] = hash << 32 | (state as u64 + 1);
            }
        }
        control.spend(2 * self.hashes.len() as u64)
    }

    /// Records a way to `offset`, unless one as cheap is known.
    #[inline]
    fn reach(&mut self, offset: &[i64], hash: u64, cost: i128, link: Link) -> Result<(), Halt> {
        let mut slot = self.slot_of(hash);
        while let Some(known) = (self.slots[slot] as u32 as usize).checked_sub(1) {
            if self.slots[slot] >> 32 == hash & u64::from(u32::MAX)
                && self.offsets[known * self.rows..].iter().zip(offset).all(|(a, b)| a == b)
            {
                if self.costs[known] <= cost {
                    return Ok(());
                }
                self.links[known].bettered = link.bettered;
                self.distinct -= 1;
                break;
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        if self.links.len() >= u32::MAX as usize - 1 {
            return Err(Halt::MemoryLimit);
        }
        self.distinct += 1;
        self.slots[slot] = hash << 32 | (self.links.len() as u64 + 1);
        self.offsets.room_for(self.rows)?.extend(offset.iter().copied());
        self.costs.push(cost)?;
        self.hashes.push(hash)?;
        self.links.push(Link { bettered: NEVER, ..link })
    }
}

/// Tables the stages that `next(stages so far, states)` names, and tells how many it took.
pub(super) fn table<'a>(
    task: Task<'_>,
    mut next: impl FnMut(usize, usize) -> Option<usize>,
    control: Control<'a>,
) -> Result<(Table<'a>, usize), Halt> {
    let (stages, rows) = (task.stages, task.stages.rows);
    let mut states = States {
        rows,
        offsets: control.buffer(),
        costs: control.buffer(),
        hashes: control.buffer(),
        links: control.buffer(),
        slots: control.filled(256, 0)?,
        distinct: 0,
    };
    let mut offset = vec![0; rows];
    states.reach(&offset, 0, 0, Link { parent: 0, deviation: 0, bettered: 0 })?;
    let mut stage = 0;
    while let Some(chosen) = next(stage, states.distinct) {
        let range = stages.ranges[chosen].clone();
        let hashes: Vec<u64> = range.clone().map(|k| hash(stages.offset(k))).collect();
        let mut work = 0;
        for state in 0..states.links.len() {
            let left = task.budget - states.costs[state];
            work += 1;
            if states.links[state].bettered < stage as u32 {
                continue;
            }
            for (k, step) in
                range.clone().zip(&hashes).take_while(|(k, _)| stages.costs[*k] <= left)
            {
                if 2 * states.distinct >= states.slots.len() {
                    states.grow_slots(control)?;
                }
                let from = states.offsets[state * rows..].iter().zip(stages.offset(k));
                offset.iter_mut().zip(from).for_each(|(sum, (a, b))| *sum = a + b);
                let link =
                    Link { parent: state as u32, deviation: k as u32, bettered: stage as u32 };
                let hash = states.hashes[state].wrapping_add(*step);
                states.reach(&offset, hash, states.costs[state] + stages.costs[k], link)?;
                work += 20;
            }
            if work > 1 << 14 {
                control.spend(std::mem::take(&mut work) / 2)?;
            }
        }
        control.spend(work / 2)?;
        stage += 1;
    }
    let States { offsets, costs, links, .. } = states;
    let mut levels = control.buffer();
    let shift = task.shift();
    let level = |(cost, link): (&i128, &Link)| match link.bettered {
        NEVER => (cost >> shift) as u32,
        _ => u32::MAX,
    };
    levels.room_for(costs.len())?.extend(costs.iter().zip(links.iter()).map(level));
    Ok((Table { offsets, levels, trail: Box::new(Links(links)) }, stage))
}
