//! The best-first tree over row activities (Land and Doig, 1960).
//!
//! A node is a box of `Wx`, with a bound on the points behind it. The open nodes together hold every
//! point that beats the cutoff, so the least of their bounds is a bound on the problem. The caller
//! says how a node is bounded, split and solved: [`spatial`](super::spatial) splits where g is not
//! convex, and [`thin`](super::thin) on the count of items and the like.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::control::{Control, Halt, Reservation, Search};
use crate::number::{Interval, Rational};

#[derive(Clone)]
pub(super) struct Node<State> {
    pub rows: Vec<Interval>,
    /// `None` is below every number.
    pub bound: Option<Rational>,
    pub state: State,
}

/// The least bound comes first, and then the latest node.
type Queue<State> = BTreeMap<(Option<Rational>, Reverse<u64>), Node<State>>;

pub(super) struct RowTree<'a, State> {
    open: Queue<State>,
    /// The nodes that wait until no other is open.
    deferred: Queue<State>,
    nodes_made: u64,
    nodes_booked: usize,
    memory: Reservation<'a>,
}

impl<'a, State> RowTree<'a, State> {
    pub fn new(control: Control<'a>) -> Result<Self, Halt> {
        let (open, deferred, memory) = (Queue::new(), Queue::new(), control.reserve(0)?);
        Ok(Self { open, deferred, nodes_made: 0, nodes_booked: 0, memory })
    }

    pub fn push(&mut self, node: Node<State>) -> Result<(), Halt> {
        let key = self.admit(&node)?;
        self.open.insert(key, node);
        Ok(())
    }

    /// Puts back a node that is slow to solve, so that the others may find a point first.
    pub fn defer(&mut self, node: Node<State>) -> Result<(), Halt> {
        let key = self.admit(&node)?;
        self.deferred.insert(key, node);
        Ok(())
    }

    fn admit(&mut self, node: &Node<State>) -> Result<(Option<Rational>, Reverse<u64>), Halt> {
        if self.open.len() + self.deferred.len() == self.nodes_booked {
            self.memory.grow(256 + 160 * node.rows.len())?;
            self.nodes_booked += 1;
        }
        self.nodes_made += 1;
        Ok((node.bound.clone(), Reverse(self.nodes_made)))
    }

    /// Takes out the best node, and raises the search's bound. `None` once the search is complete.
    pub fn pop(&mut self, search: &mut Search<'_>) -> Option<Node<State>> {
        if !has_live_node(&self.open, search) {
            self.open = std::mem::take(&mut self.deferred);
        }
        let (_, node) = self.open.pop_first()?;
        self.raise_bound(&node.bound, search);
        (!search.is_closed()).then_some(node)
    }

    /// Records `bound` for the node that was taken out, as far as the other nodes allow.
    pub fn raise_bound(&self, bound: &Option<Rational>, search: &mut Search<'_>) {
        let firsts = [&self.open, &self.deferred].map(|queue| queue.values().next());
        let least = firsts.into_iter().flatten().map(|node| &node.bound).fold(bound, Ord::min);
        least.iter().for_each(|least| search.raise_bound(least.clone()));
    }

    /// Whether some node in the tree may hold a better point.
    pub fn is_live(&self, search: &Search<'_>) -> bool {
        has_live_node(&self.open, search) || has_live_node(&self.deferred, search)
    }
}

fn has_live_node<State>(queue: &Queue<State>, search: &Search<'_>) -> bool {
    let is_live = |node: &Node<State>| node.bound.as_ref().is_none_or(|bound| search.wants(bound));
    queue.values().next().is_some_and(is_live)
}
