//! The exact answers that a block keeps, so that checking the winner and recovering its y solve
//! nothing again. That check comes after the time limit, where a linear program has no time.

use std::collections::VecDeque;
use std::sync::Arc;

use super::solver::Answer;
use crate::control::{Control, Halt, Lease};
use crate::number::Rational;

/// The latest answers are kept, up to this many and to this share of the memory that is left.
const RECENT: usize = 16;
const MEMORY_SHARE: usize = 16;
/// The answers kept because an incumbent followed them. A search that hands its incumbent up
/// counts again, so the last of them alone would not do.
const WINNERS: usize = 3;

struct Entry {
    point: Vec<Rational>,
    answer: Arc<Answer>,
    _lease: Lease,
}

/// Each list has its latest entry first.
#[derive(Default)]
pub(super) struct Answers {
    recent: VecDeque<Arc<Entry>>,
    winners: VecDeque<Arc<Entry>>,
    last_used: Option<Arc<Entry>>,
    incumbents: u64,
}

impl Answers {
    pub fn find(&mut self, point: &[Rational], control: Control<'_>) -> Option<Arc<Answer>> {
        let has_won =
            std::mem::replace(&mut self.incumbents, control.incumbents()) != self.incumbents;
        if let Some(winner) = self.last_used.take().filter(|_| has_won) {
            self.winners.retain(|entry| !Arc::ptr_eq(entry, &winner));
            self.winners.push_front(winner);
            self.winners.truncate(WINNERS);
        }
        let mut entries = self.winners.iter().chain(&self.recent);
        self.last_used = entries.find(|entry| entry.point == point).cloned();
        self.last_used.as_ref().map(|entry| entry.answer.clone())
    }

    pub fn insert(
        &mut self,
        point: &[Rational],
        answer: Arc<Answer>,
        control: Control<'_>,
    ) -> Result<(), Halt> {
        let (bytes, mut lease) = (answer.bytes(point.len()), Lease::default());
        self.recent.truncate((control.memory_left() / MEMORY_SHARE / (bytes + 1)).min(RECENT - 1));
        control.renew(&mut lease, bytes)?;
        let entry = Arc::new(Entry { point: point.to_vec(), answer, _lease: lease });
        self.last_used = Some(entry.clone());
        self.recent.push_front(entry);
        Ok(())
    }
}
