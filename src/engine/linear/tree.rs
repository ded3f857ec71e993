//! Depth-first branch and bound (Dakin, 1965) over the steps of a core, which can pause and share
//! its nodes.
//!
//! The open nodes of all threads together hold every path within the limit. Between slices of work
//! they are dealt out again, and the table that ends the leaves grows with the work done.

use super::completion::Table;
use super::diver::{Diver, Node, cutoff_of};
use super::program::Program;
use crate::control::{Control, Halt, Reservation};
use crate::number::BigInt;
use crate::options::Switch;
use crate::relaxation::simplex::Variable;

/// With more rows a query visits much of the table.
const MOST_ROWS_FOR_A_TABLE: usize = 16;
/// A larger table takes gigabytes, and its queries wait for memory.
const MOST_ENTRIES: usize = 1 << 23;

/// A search that can be left and taken up again.
pub(super) struct Tree<'a> {
    program: Program,
    table: Option<Table<'a>>,
    /// The entries that the table was last allowed.
    capacity: usize,
    divers: Vec<Diver>,
    room: Reservation<'a>,
    booked_nodes: usize,
}

impl<'a> Tree<'a> {
    pub fn new(program: Program, control: Control<'a>) -> Result<Self, Halt> {
        let room = control.reserve(node_bytes(program.rows(), program.steps.len()))?;
        let divers = vec![Diver::at_root(&program)];
        Ok(Self { program, table: None, capacity: 0, divers, room, booked_nodes: 1 })
    }

    pub fn has_table(&self) -> bool {
        self.table.is_some()
    }

    /// Builds a table of up to `capacity` entries, if that is far more than the last could have.
    /// It must hold the first `pivots` steps. Open nodes stay valid under any table.
    pub fn grow_table(
        &mut self,
        capacity: usize,
        pivots: usize,
        limit: Option<&BigInt>,
        control: Control<'a>,
    ) -> Result<(), Halt> {
        let rows = self.program.rows();
        let fitting = control.memory_left() / 2 / Table::bytes_per_entry(rows);
        let capacity = capacity.min(MOST_ENTRIES).min(fitting);
        let is_wanted =
            rows <= MOST_ROWS_FOR_A_TABLE && control.options().is_on(Switch::LinearTable);
        if !is_wanted || capacity <= 3 * self.capacity {
            return Ok(());
        }
        self.capacity = capacity;
        let least_end = self.table.as_ref().map_or(pivots, |table| table.end + 1);
        match Table::new(&self.program, cutoff_of(limit), least_end, capacity, control) {
            Ok(None) | Err(Halt::MemoryLimit) => {}
            table => self.table = table?,
        }
        Ok(())
    }

    pub fn is_finished(&self) -> bool {
        self.divers.iter().all(|diver| diver.open.is_empty())
    }

    /// Lets each of `threads` threads do about `work`, seeking paths that cost at most `limit`.
    /// The paths found go to `found`, even on a halt.
    pub fn advance(
        &mut self,
        limit: Option<&BigInt>,
        work: u64,
        threads: usize,
        control: Control<'_>,
        mut found: impl FnMut(&[u64]),
    ) -> Result<(), Halt> {
        self.deal(threads);
        self.divers.iter_mut().for_each(|diver| diver.set_limit(limit.cloned()));
        let dive =
            |diver: &mut Diver| diver.dive(&self.program, self.table.as_ref(), work, control);
        let outcome = control.share_out(threads, self.divers.iter_mut(), dive);
        self.divers
            .iter_mut()
            .filter_map(|diver| diver.best.take())
            .for_each(|counts| found(&counts));
        outcome?;
        let nodes: usize =
            self.divers.iter().map(|diver| diver.open.len() + diver.spare.len()).sum();
        self.room.grow(
            nodes.saturating_sub(self.booked_nodes)
                * node_bytes(self.program.rows(), self.program.steps.len()),
        )?;
        self.booked_nodes = self.booked_nodes.max(nodes);
        Ok(())
    }

    /// Gives each diver a like share of the shallow and of the deep nodes.
    fn deal(&mut self, threads: usize) {
        if threads == 1 && self.divers.len() == 1 {
            return;
        }
        let mut open: Vec<Node> =
            self.divers.iter_mut().flat_map(|diver| diver.open.drain(..)).collect();
        open.sort_by_key(|node| node.depth);
        self.divers.resize_with(threads, Diver::default);
        self.divers.iter_mut().for_each(|diver| diver.spare.truncate(64));
        open.into_iter()
            .enumerate()
            .for_each(|(index, node)| self.divers[index % threads].open.push(node));
    }
}

fn node_bytes(rows: usize, steps: usize) -> usize {
    (steps + rows) * (size_of::<Variable>() + 8 * rows) + 8 * rows * (rows + 4) + 512
}
