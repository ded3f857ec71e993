//! The scheduler: searches of one problem take turns, and share its incumbent and bound.
//!
//! Each turn goes to the search of least rank. A search that runs out of memory leaves, and the
//! others go on. Turns are measured in work and not in time, so runs on one thread repeat.
//!
//! Searches that can resume bring their own ranks. The others go round in turns that grow by a
//! constant factor, so starting afresh in each loses no more than a constant factor (Luby, Sinclair
//! and Zuckerman, 1993).

use super::{Control, Halt, Search, Verdict};

/// After its first turn each search gets at least the longest first turn divided by this.
const LEAST_SHARE: u64 = 8;

/// How a search's turn ended.
pub(crate) enum Turn {
    Paused,
    /// It has nothing more to add.
    Left,
    Proved(Verdict),
}

/// The searches that are still running.
pub(crate) struct Scheduler<S> {
    pub running: Vec<S>,
}

impl<S> Scheduler<S> {
    /// The place of the first search of least rank. Some search can always finish, given the
    /// memory, so with none left the memory has run out.
    #[inline]
    pub fn next<R: Ord>(&self, rank: impl Fn(&S) -> R) -> Result<usize, Halt> {
        (0..self.running.len()).min_by_key(|&k| rank(&self.running[k])).ok_or(Halt::MemoryLimit)
    }

    /// Gives the search at `place` a turn, and returns what that proved.
    #[inline]
    pub fn run(
        &mut self,
        place: usize,
        control: Control<'_>,
        turn: impl FnOnce(&mut S) -> Result<Turn, Halt>,
    ) -> Result<Option<Verdict>, Halt> {
        match turn(&mut self.running[place]) {
            Ok(Turn::Paused) => return Ok(None),
            Ok(Turn::Proved(verdict)) => return Ok(Some(verdict)),
            Ok(Turn::Left) => {}
            Err(Halt::MemoryLimit) => control.log(|| "a search is out of memory".into()),
            Err(halt) => return Err(halt),
        }
        self.running.remove(place);
        Ok(None)
    }
}

type Run<'t, 's> = dyn FnMut(&mut Search<'s>) -> Result<Option<Verdict>, Halt> + 't;

/// One search of the whole problem.
pub(crate) struct Contender<'t, 's> {
    name: &'static str,
    effort: u64,
    turns: u64,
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
        Self { name, effort, turns: 0, run: Box::new(run) }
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
        let mut scheduler = Scheduler { running: contenders };
        while !self.is_closed() {
            let (place, is_alone) =
                (scheduler.next(|one| one.turns)?, scheduler.running.len() == 1);
            let proved = scheduler.run(place, self.control(), |one| {
                let effort = if is_alone { u64::MAX } else { one.effort };
                (one.turns, one.effort) = (one.turns + 1, effort.saturating_mul(growth).max(least));
                self.control().log(|| format!("a turn for {}", one.name));
                let ended = self.with_effort(effort, &mut one.run)?;
                Ok(ended.map_or(Turn::Paused, |verdict| verdict.map_or(Turn::Left, Turn::Proved)))
            })?;
            if let Some(verdict) = proved {
                return Ok(verdict);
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
