//! Depth-first branch and bound over the steps of a core, which can pause and share its nodes.

use super::diver::{Diver, Node};
use super::program::Program;
use crate::control::{Control, Halt, Reservation};
use crate::number::BigInt;
use crate::relaxation::simplex::Variable;

/// A search that can be left and taken up again.
pub(super) struct Tree<'a> {
    program: Program,
    divers: Vec<Diver>,
    room: Reservation<'a>,
    booked_nodes: usize,
}

impl<'a> Tree<'a> {
    pub fn new(program: Program, control: Control<'a>) -> Result<Self, Halt> {
        let room = control.reserve(node_bytes(program.rows(), program.steps.len()))?;
        Ok(Self { divers: vec![Diver::at_root(&program)], program, room, booked_nodes: 1 })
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
        let dive = |diver: &mut Diver| diver.dive(&self.program, work, control);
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
