//! The scheduler: searches of one problem take turns, and share its incumbent and bound.
//!
//! Turns are measured in work and not in time, so runs on one thread repeat. They grow by a
//! constant factor, so a search that starts afresh in each turn loses no more than a constant
//! factor (Luby, Sinclair and Zuckerman, 1993). A search that runs out of memory leaves, and the
//! others go on.

use std::collections::VecDeque;

use super::{Halt, Search, Verdict};

/// After its first turn each search gets at least the longest first turn divided by this.
const LEAST_SHARE: u64 = 8;

type Run<'t, 's> = dyn FnMut(&mut Search<'s>) -> Result<Option<Verdict>, Halt> + 't;

/// One search of the whole problem.
pub(crate) struct Contender<'t, 's> {
    name: &'static str,
    effort: u64,
    run: Box<Run<'t, 's>>,
}

impl<'t, 's> Contender<'t, 's> {
    /// `effort` is the work of the first turn. `run` returns `None` if it can never finish, and
    /// may keep its state from one turn to the next.
    pub fn new(
        name: &'static str,
        effort: u64,
        run: impl FnMut(&mut Search<'s>) -> Result<Option<Verdict>, Halt> + 't,
    ) -> Self {
        Self { name, effort, run: Box::new(run) }
    }
}

impl<'s> Search<'s> {
    /// Runs `contenders` in their order, round after round, each round `growth` times as long as
    /// the last. At least one of them must be able to finish, given the memory.
    pub(crate) fn take_turns(
        &mut self,
        contenders: Vec<Contender<'_, 's>>,
        growth: u64,
    ) -> Result<Verdict, Halt> {
        let least = contenders.iter().map(|one| one.effort / LEAST_SHARE).max().unwrap_or(0);
        let mut queue = VecDeque::from(contenders);
        while !self.is_closed() {
            let mut next = queue.pop_front().ok_or(Halt::MemoryLimit)?;
            let (name, effort) = (next.name, if queue.is_empty() { u64::MAX } else { next.effort });
            self.control().log(|| format!("a turn for {name}"));
            match self.with_effort(effort, &mut next.run) {
                Ok(Some(Some(verdict))) => return Ok(verdict),
                Ok(Some(None)) => {}
                Ok(None) => {
                    next.effort = effort.saturating_mul(growth).max(least);
                    queue.push_back(next);
                }
                Err(Halt::MemoryLimit) => self.control().log(|| format!("{name}: out of memory")),
                Err(halt) => return Err(halt),
            }
        }
        Ok(Verdict::Exhausted)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;
    use crate::control::{Hooks, Monitor};

    type Ending = Result<Option<Verdict>, Halt>;

    /// The outcome of searches that each need so much work and then end so.
    fn outcome(searches: &[(u64, Ending)]) -> Result<Verdict, Halt> {
        let options = Options::default();
        let monitor = Monitor::new(&options, Hooks::default());
        let contenders = searches.iter().map(|(work, ending)| {
            Contender::new("test", 1 << 16, move |search: &mut Search<'_>| {
                (0..work >> 14).try_for_each(|_| search.control().spend(1 << 14))?;
                ending.clone()
            })
        });
        Search::new(monitor.control(), None).take_turns(contenders.collect(), 4)
    }

    #[test]
    fn a_search_with_no_end_does_not_starve_another() {
        let (endless, slow) = ((u64::MAX, Ok(None)), (1 << 24, Ok(Some(Verdict::Unbounded))));
        assert_eq!(outcome(&[endless, slow]), Ok(Verdict::Unbounded));
    }

    #[test]
    fn a_search_out_of_memory_leaves_the_others_running() {
        let (greedy, slow) = ((0, Err(Halt::MemoryLimit)), (1 << 24, Ok(Some(Verdict::Exhausted))));
        assert_eq!(outcome(&[greedy.clone(), slow.clone()]), Ok(Verdict::Exhausted));
        assert_eq!(outcome(&[greedy, (0, Ok(None))]), Err(Halt::MemoryLimit));
        assert_eq!(outcome(&[(0, Err(Halt::Interrupted)), slow]), Err(Halt::Interrupted));
    }
}
