//! The open nodes: lowest bound first while they take little memory, and depth first after that.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::frame::Frame;
use super::slab::Fraction;
use super::tableau::Tableau;
use crate::control::{Control, Halt, Reservation};

/// More nodes than this take longer to free than an early stop may.
const MOST_SORTED_BYTES: usize = 32 << 20;

/// A part of the problem.
#[derive(Clone)]
pub(super) struct Node {
    pub tableau: Tableau,
    pub frame: Arc<Frame>,
    /// The branchings since `frame` was fitted that did not lower the dimension.
    pub stalls: u32,
    /// The least objective within the assumed ends. `None` is −∞.
    pub estimate: Option<Fraction>,
    /// No point of the node lies below this. `None` is −∞.
    pub bound: Option<Fraction>,
    /// How many of the shared cuts it has looked at.
    pub cuts_known: usize,
}

struct Entry<'a> {
    node: Node,
    arrival: u64,
    bytes: usize,
    _memory: Reservation<'a>,
}

impl Ord for Entry<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.node.estimate.cmp(&self.node.estimate).then(self.arrival.cmp(&other.arrival))
    }
}

order_by_cmp!(Entry<'_>);

pub(super) struct Queue<'a> {
    sorted: BinaryHeap<Entry<'a>>,
    /// What did not fit in `sorted`. It goes first.
    stack: Vec<Entry<'a>>,
    sorted_bytes: usize,
    most_sorted_bytes: usize,
    arrivals: u64,
    /// The lowest estimate in the queue that threads share, if this is a thread's own.
    pub elsewhere: Option<Fraction>,
    control: Control<'a>,
}

impl<'a> Queue<'a> {
    pub fn new(control: Control<'a>) -> Self {
        Self {
            sorted: BinaryHeap::new(),
            stack: Vec::new(),
            sorted_bytes: 0,
            most_sorted_bytes: MOST_SORTED_BYTES.min(control.memory_left() / 2),
            arrivals: 0,
            elsewhere: None,
            control,
        }
    }

    pub fn push(&mut self, node: Node) -> Result<(), Halt> {
        let bytes = node.tableau.bytes() + node.frame.bytes() / Arc::strong_count(&node.frame);
        self.arrivals += 1;
        let entry =
            Entry { node, arrival: self.arrivals, bytes, _memory: self.control.reserve(bytes)? };
        if self.is_sorting() {
            self.sorted_bytes += bytes;
            self.sorted.push(entry);
        } else {
            self.stack.push(entry);
        }
        Ok(())
    }

    pub fn pop(&mut self) -> Option<Node> {
        let entry = self.stack.pop().or_else(|| {
            let entry = self.sorted.pop()?;
            self.sorted_bytes -= entry.bytes;
            Some(entry)
        });
        entry.map(|entry| entry.node)
    }

    fn is_sorting(&self) -> bool {
        self.stack.is_empty() && self.sorted_bytes <= self.most_sorted_bytes
    }

    /// Whether a node of this estimate should wait for one that is here.
    pub fn has_lower(&self, estimate: Option<&Fraction>) -> bool {
        let is_lower_here = self.is_sorting()
            && self.sorted.peek().is_some_and(|entry| entry.node.estimate.as_ref() < estimate);
        is_lower_here || self.elsewhere.as_ref().is_some_and(|lowest| Some(lowest) < estimate)
    }

    /// The estimate of the next node, while they are taken lowest first.
    pub fn lowest_estimate(&self) -> Option<&Fraction> {
        self.sorted.peek().filter(|_| self.is_sorting())?.node.estimate.as_ref()
    }

    pub fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.sorted.iter().chain(&self.stack).map(|entry| &entry.node)
    }

    pub fn len(&self) -> usize {
        self.sorted.len() + self.stack.len()
    }
}
