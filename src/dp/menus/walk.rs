//! A depth-first walk over every combination of the dear deviations that fits in the budget.

use std::sync::atomic::{AtomicI64, AtomicU64, Ordering::Relaxed};

use super::index::{Index, Query};
use super::{Sink, Task};
use crate::control::{Control, Halt};

/// Threads share out the subtrees at this depth: the first few deviations head most of the work.
const SHARED_DEPTH: usize = 4;

/// Hands the matches of queries to the sink, and keeps the budget that it returns.
pub(super) struct Matcher<'a> {
    task: Task<'a>,
    index: &'a Index<'a>,
    sink: &'a Sink<'a>,
    level: AtomicI64,
}

impl<'a> Matcher<'a> {
    pub fn new(task: Task<'a>, index: &'a Index<'a>, sink: &'a Sink<'a>) -> Self {
        Self { task, index, sink, level: task.level(task.budget).into() }
    }

    /// The level of the budget, which is negative once no way can be good enough.
    #[inline]
    pub fn level(&self) -> i64 {
        self.level.load(Relaxed)
    }

    /// Completes a combination that has cost the level `spent`. `way` lists its deviations.
    #[inline]
    pub fn complete(
        &self,
        query: &mut Query,
        spent: i64,
        way: impl Fn() -> Vec<usize>,
    ) -> Result<(), Halt> {
        self.index.find(query, self.level() - spent);
        query.found.sort_unstable();
        for &(level, state) in &query.found {
            if spent + level > self.level() {
                break;
            }
            let mut way = way();
            self.index.trace(state, &mut way);
            let budget = (self.sink)(&way)?;
            self.level.fetch_min(self.task.level(budget.max(-1)), Relaxed);
        }
        Ok(())
    }
}

struct Dear {
    level: i64,
    stage: usize,
    deviation: usize,
}

/// Completes each combination of the stages from `first` on.
pub(super) fn run(
    task: Task<'_>,
    index: &Index<'_>,
    first: usize,
    threads: usize,
    sink: &Sink<'_>,
    control: Control<'_>,
) -> Result<(), Halt> {
    let stages = task.stages;
    let mut dear = control.buffer();
    for (stage, range) in stages.ranges.iter().enumerate().skip(first) {
        let level = |deviation| task.level(stages.costs[deviation]);
        let own = range.clone().map(|deviation| Dear { level: level(deviation), stage, deviation });
        dear.room_for(range.len())?.extend(own);
    }
    dear.sort_unstable_by_key(|one| (one.level, one.deviation));
    let (matcher, tickets) = (Matcher::new(task, index, sink), AtomicU64::new(0));
    control.in_parallel(threads, || {
        let outcome = walk(&matcher, &dear, (threads > 1).then_some(&tickets), control);
        // One thread's halt ends the walk for all.
        outcome.inspect_err(|_| matcher.level.store(-1, Relaxed))
    })
}

/// Each thread passes the same short combinations in the same order, and works on those whose
/// number it draws from `tickets`.
fn walk(
    matcher: &Matcher<'_>,
    dear: &[Dear],
    tickets: Option<&AtomicU64>,
    control: Control<'_>,
) -> Result<(), Halt> {
    let (stages, top) = (matcher.task.stages, matcher.task.level(matcher.task.budget));
    let mut query = Query { rest: matcher.task.window.start.clone(), ..Query::default() };
    let mut is_used = vec![false; stages.ranges.len()];
    let (mut taken, mut spent, mut next) = (Vec::<usize>::new(), 0, 0);
    let draw = || tickets.map_or(0, |tickets| tickets.fetch_add(1, Relaxed));
    let (mut passed, mut ticket) = (0, draw());
    loop {
        let is_shared = tickets.is_some() && taken.len() <= SHARED_DEPTH;
        if is_shared && ticket < passed {
            ticket = draw();
        }
        let is_own = !is_shared || ticket == passed;
        passed += u64::from(is_shared);
        if is_own {
            let way = || taken.iter().map(|&k| dear[k].deviation).collect();
            matcher.complete(&mut query, spent, way)?;
        } else if taken.len() == SHARED_DEPTH {
            next = dear.len();
        }
        query.work += 3;
        if query.work > 1 << 12 {
            control.spend(std::mem::take(&mut query.work))?;
        }
        loop {
            // The numbering of the shared combinations must not depend on who finds what when.
            let level = matcher.level();
            let is_numbered = tickets.is_some() && taken.len() < SHARED_DEPTH && level >= 0;
            let left = if is_numbered { top } else { level } - spent;
            match dear.get(next).filter(|one| one.level <= left) {
                Some(one) if is_used[one.stage] => next += 1,
                Some(one) => {
                    let offset = stages.offset(one.deviation);
                    query.rest.iter_mut().zip(offset).for_each(|(rest, e)| *rest -= e);
                    (is_used[one.stage], spent) = (true, spent + one.level);
                    taken.push(next);
                    next += 1;
                    break;
                }
                None => {
                    let Some(last) = taken.pop() else { return control.spend(query.work) };
                    let (one, offset) = (&dear[last], stages.offset(dear[last].deviation));
                    query.rest.iter_mut().zip(offset).for_each(|(rest, e)| *rest += e);
                    (is_used[one.stage], spent, next) = (false, spent - one.level, last + 1);
                }
            }
        }
    }
}
