//! One merge of a list that is kept in parts, cut by weight into tasks for threads.

use super::merge::{Inputs, Line, Merger, State, count_up_to};
use super::problem::WEIGHT_LIMIT;
use super::profit::Profit;
use crate::control::{Control, Halt};

/// More samples cut a list into more even tasks, and take longer to sort.
const SAMPLES_PER_TASK: usize = 16;

/// The runs of states that weigh more than `low` and at most `high`.
pub(super) fn between<'a, P: Profit>(
    parts: &'a [Merger<'_, P>],
    low: i64,
    high: i64,
) -> impl DoubleEndedIterator<Item = &'a [State<P>]> {
    let runs = parts.iter().map(move |part| {
        let run = &part.states()[..count_up_to(part.states(), high)];
        &run[count_up_to(run, low)..]
    });
    runs.filter(|run| !run.is_empty())
}

#[inline]
pub(super) fn heaviest_within<'a, P: Profit>(
    parts: &'a [Merger<'_, P>],
    weight: i64,
) -> Option<&'a State<P>> {
    parts.iter().rev().find_map(|part| part.states()[..count_up_to(part.states(), weight)].last())
}

/// A list, a move, and the bound under which the merged states must reach `target`.
pub(super) struct Stage<'a, 'c, P> {
    pub parts: &'a [Merger<'c, P>],
    pub shift: State<P>,
    pub bound: &'a [Line<P>],
    pub target: P,
    pub control: Control<'c>,
}

impl<P: Profit> Stage<'_, '_, P> {
    /// Gives each merger about an even share of the states to read.
    pub fn share_out(&self, mergers: &mut [Merger<'_, P>], threads: usize) -> Result<(), Halt> {
        let cuts = self.cuts(mergers.len());
        let tasks = mergers.iter_mut().zip(cuts.windows(2));
        self.control.share_out(threads, tasks, |(merger, ends)| {
            self.merge_between(ends[0], ends[1], merger)
        })
    }

    /// Rising weights that cut all weights into `count` ranges, from a sample of the states.
    fn cuts(&self, count: usize) -> Vec<i64> {
        let len: usize = self.parts.iter().map(|part| part.len).sum();
        let stride = len.div_ceil(SAMPLES_PER_TASK * count).max(1);
        let sampled = self.parts.iter().flat_map(Merger::states).step_by(stride);
        let mut weights: Vec<i64> =
            sampled.flat_map(|state| [state.weight, state.weight + self.shift.weight]).collect();
        weights.sort_unstable();
        let inner = (1..count).map(|k| weights[k * weights.len() / count].clamp(-1, WEIGHT_LIMIT));
        [-1].into_iter().chain(inner).chain([WEIGHT_LIMIT]).collect()
    }

    fn merge_between(&self, low: i64, high: i64, merger: &mut Merger<'_, P>) -> Result<(), Halt> {
        let Self { parts, shift, bound, target, control } = *self;
        let profit_at = |weight| heaviest_within(parts, weight).map_or(P::NONE, |s| s.profit);
        merger.restart(profit_at(low).max(profit_at(low - shift.weight) + shift.profit));
        let mut plain = between(parts, low, high);
        let mut moved = between(parts, low - shift.weight, high - shift.weight);
        let mut rest = Inputs { plain: &[], moved: &[], shift };
        loop {
            if rest.plain.is_empty() {
                rest.plain = plain.next().unwrap_or_default();
            }
            if rest.moved.is_empty() {
                rest.moved = moved.next().unwrap_or_default();
            }
            let Some(end) = rest.first_end() else { return Ok(()) };
            let now;
            (now, rest) = rest.split(end);
            merger.merge(now, bound, target, control)?;
        }
    }
}
