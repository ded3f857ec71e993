//! A k-d tree (Bentley, 1975) over the states of a table. Each node knows the box of its offsets and
//! their least cost, so one bound on g over that box can rule all of them out.

use std::ops::Range;

use super::table::Table;
use crate::control::{Buffer, Control, Halt};

/// The most states in a leaf. Trying a state costs about as much as trying a node.
const LEAF: usize = 6;

/// Node 1 is the root, and the children of node i are 2i and 2i + 1.
pub(super) struct Boxes<'a> {
    rows: usize,
    /// The first leaf, and the number of leaves.
    leaves: usize,
    /// The states, leaf by leaf.
    states: Buffer<'a, u32>,
    boxes: Buffer<'a, [i64; 2]>,
    costs: Buffer<'a, i128>,
}

impl<'a> Boxes<'a> {
    /// The tree of `states`, of which there is at least one, over their first `rows` rows.
    pub fn new(
        table: &Table<'_>,
        states: Buffer<'a, u32>,
        rows: usize,
        control: Control<'a>,
    ) -> Result<Self, Halt> {
        let leaves = states.len().div_ceil(LEAF).next_power_of_two();
        let boxes = control.filled(2 * leaves * rows, [i64::MAX, i64::MIN])?;
        let costs = control.filled(2 * leaves, i128::MAX)?;
        let mut tree = Self { rows, leaves, states, boxes, costs };
        let mut keyed = control.buffer();
        for node in (1..leaves).filter(|_| rows > 0) {
            let (places, middle) = (tree.places(node), tree.places(2 * node).len());
            let states = &mut tree.states[places];
            control.spend(4 * states.len() as u64)?;
            let spread = |&i: &usize| {
                let sample = states.iter().step_by(states.len().div_ceil(16));
                let entries = sample.map(|&state| table.offset(state as usize)[i]);
                let [a, b] = entries.fold([i64::MAX, i64::MIN], |[a, b], w| [w.min(a), w.max(b)]);
                b - a
            };
            let row = (0..rows).max_by_key(spread).unwrap_or(0);
            keyed.truncate(0);
            let keys = states.iter().map(|&state| (table.offset(state as usize)[row], state));
            keyed.room_for(states.len())?.extend(keys);
            keyed.select_nth_unstable_by_key(middle, |&(key, _)| key);
            states.iter_mut().zip(keyed.iter()).for_each(|(slot, &(_, state))| *slot = state);
        }
        for node in (leaves..2 * leaves).rev() {
            control.pace(node, 8 * LEAF)?;
            for place in tree.places(node) {
                let state = tree.states[place] as usize;
                tree.costs[node] = tree.costs[node].min(table.cost(state));
                for (ends, &b) in
                    tree.boxes[node * rows..][..rows].iter_mut().zip(table.offset(state))
                {
                    *ends = [ends[0].min(b), ends[1].max(b)];
                }
            }
        }
        for node in (1..leaves).rev() {
            tree.costs[node] = tree.costs[2 * node].min(tree.costs[2 * node + 1]);
            for i in 0..rows {
                let [left, right] = [2 * node, 2 * node + 1].map(|child| tree.box_of(child)[i]);
                tree.boxes[node * rows + i] = [left[0].min(right[0]), left[1].max(right[1])];
            }
        }
        Ok(tree)
    }

    #[inline]
    fn places(&self, node: usize) -> Range<usize> {
        let level = node.ilog2();
        let start = |k: usize| ((k - (1 << level)) * self.states.len()) >> level;
        start(node)..start(node + 1)
    }

    /// The states of `node`, if it is a leaf.
    #[inline]
    pub fn leaf(&self, node: usize) -> Option<&[u32]> {
        (node >= self.leaves).then(|| &self.states[self.places(node)])
    }

    #[inline]
    pub fn box_of(&self, node: usize) -> &[[i64; 2]] {
        &self.boxes[node * self.rows..][..self.rows]
    }

    #[inline]
    pub fn cost(&self, node: usize) -> i128 {
        self.costs[node]
    }
}
