//! Lists of points: the k best, and all within a distance of the optimum.
//!
//! The engines drop dominated and equal points, which a list must hold. So one ordinary solve finds
//! the optimum, and searches that forget nothing then fill a [`Pool`]:
//!
//! | Search | Takes | File |
//! |---|---|---|
//! | The kernel lattice, with every point kept | Few columns with large entries | `engine/kernel_lattice` |
//! | Rounds under one dual | Few rows, groups and built-in terms | `rounds.rs` |
//! | Lawler and Murty's partition | Everything, by ordinary solves | `partition.rs` |
//!
//! The last two take turns with growing effort. A g that is known by its values alone is solved by
//! the tables of the rounds, in `values.rs`, whether for one point or for many.

mod boxes;
mod corner;
mod curves;
mod dual;
mod grid;
mod join;
mod listing;
mod native;
mod partition;
mod pool;
mod rounds;
mod stages;
mod table;
mod values;

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use num_traits::Zero;

use self::corner::Obstacle;
use self::listing::Listing;
use self::native::Minimisation;
pub(crate) use self::native::Native;
pub(crate) use self::partition::Part;
use self::partition::{Found, Partition};
use self::pool::{Entry, Pool};
pub(crate) use self::rounds::MOST_ROWS;
use self::rounds::Rounds;
pub(crate) use self::values::has_values;
use crate::control::{Control, Halt, Hooks, Progress, Search};
use crate::engine::kernel_lattice;
use crate::model::{Bounds, Model, Sense};
use crate::number::{Integers, Rational};
use crate::options::Options;
use crate::solution::{List, Solution, Status};

/// The work of the rounds' first turn, at least: some tens of milliseconds. Where ties abound, the
/// partition is done soon after, and otherwise a round that is cut short must start again.
const FIRST_TURN: u64 = 1 << 24;
/// The rounds get this many times the effort of the partition, since they win far more often.
const SHARE: u64 = 8;
/// The work that one more solve costs beyond its own count, and more for each variable.
const SOLVE_WORK: [u64; 2] = [1 << 13, 64];
/// A part with a cut always gets this long, since one quick solve is a poor clock.
const LEAST_PATIENCE: Duration = Duration::from_millis(200);

/// A model or a general program, as a list sees it. Its variables are the integer ones.
pub(crate) trait Subject {
    fn sense(&self) -> Sense;

    fn bounds(&self) -> &Bounds;

    /// How many of the variables are the caller's. The others come last, and are binaries.
    fn visible(&self) -> usize;

    /// An ordinary solve, of the whole or of a part.
    fn solve(&self, part: Option<Part>, options: &Options, hooks: Hooks<'_>) -> Solution;

    /// Whether a part may have a cut.
    fn takes_cuts(&self) -> bool;

    /// The same variables and objective as `c·x + g(Wx)` with few rows, where that can be had.
    fn model(&self) -> Option<&Model>;

    /// Checks a point against what the caller stated, and returns its continuous variables.
    /// Those of an ordinary solve are given as `y`.
    fn check(
        &self,
        x: &Integers,
        y: Option<Vec<Rational>>,
        objective: &Rational,
        control: Control<'_>,
    ) -> Result<Vec<Rational>, Halt>;
}

/// Solves `subject`, with the list that the options ask for. `hooks` are those of `control`.
pub(crate) fn solve(subject: &dyn Subject, control: Control<'_>, hooks: Hooks<'_>) -> Solution {
    let mut listing = match Listing::new(subject, control, hooks) {
        Ok(listing) => listing,
        Err(halt) => return stopped(halt, control),
    };
    if let Some(model) = subject.model().filter(|model| has_values(model.terms())) {
        let outcome = Minimisation::of(model, |problem| values::search(problem, &mut listing.pool));
        return listing.finish(outcome);
    }
    let cutoff = control.options().cutoff.clone();
    let first = subject.solve(None, &for_one_point(control, cutoff), hooks);
    let (Status::Optimal, Some(x), Some(objective)) = (first.status, &first.x, &first.objective)
    else {
        return listing.of_one(first);
    };
    let optimum = (subject.sense().orient(objective.clone()), Arc::new(x.clone()));
    let entry = Entry { x: Arc::clone(&optimum.1), y: Some(first.y.clone()) };
    if listing.pool.offer(optimum.0.clone(), entry).is_err() {
        return listing.of_one(Solution { status: Status::MemoryLimit, ..first });
    }
    listing.pool.raise_bound(optimum.0.clone());
    let outcome = account(&first, control).and_then(|()| match subject.model() {
        Some(model) => {
            Minimisation::of(model, |problem| fill(Some(problem), optimum, &mut listing))
        }
        None => fill(None, optimum, &mut listing),
    });
    listing.finish(outcome)
}

/// The result of a list that was stopped before its first point.
pub(crate) fn stopped(halt: Halt, control: Control<'_>) -> Solution {
    let list = Some(List { points: Vec::new(), complete: false });
    Solution { list, ..Search::new(control, None).conclude(Err(halt)) }
}

/// The options of an ordinary solve within what is left of the limits.
fn for_one_point(control: Control<'_>, cutoff: Option<Rational>) -> Options {
    let (mut options, spent) = (control.options().clone(), control.seconds());
    options.time_limit =
        options.time_limit.map(|limit| limit.saturating_sub(Duration::from_secs_f64(spent)));
    (options.memory_limit, options.cutoff) = (control.memory_left(), cutoff);
    (options.solutions, options.within, options.gap) = (None, None, Rational::zero());
    options
}

fn account(solution: &Solution, control: Control<'_>) -> Result<(), Halt> {
    if !solution.exact {
        control.mark_inexact();
    }
    control.spend(solution.states)
}

/// Runs the searches until the list is proved.
fn fill(
    problem: Option<&Minimisation<'_>>,
    optimum: (Rational, Arc<Integers>),
    listing: &mut Listing<'_>,
) -> Result<(), Halt> {
    let (subject, control, hooks) = (listing.subject, listing.pool.control(), listing.hooks);
    let one_solve = control.seconds();
    let mut effort = FIRST_TURN.max(control.work().saturating_mul(64));
    listing.release()?;
    if let Some(problem) = problem.filter(|_| !listing.pool.is_closed()) {
        search_kernel_lattice(problem, &mut listing.pool)?;
    }
    let mut rounds = match problem.zip(optimum.1.narrow()).filter(|_| !listing.pool.is_closed()) {
        Some((problem, x)) => unless_obstructed(Rounds::new(problem, (&optimum.0, x), control))?,
        None => None,
    };
    let mut partition = Partition::new(subject, optimum, control)?;
    let solve = |part, cutoff| solve_part(subject, part, cutoff, one_solve, control, hooks);
    while !listing.pool.is_closed() {
        if let Some(running) = &mut rounds {
            let turn = Search::new(control, None).with_effort(effort, |search| {
                while !listing.pool.is_closed() {
                    if unless_obstructed(running.step(search.control(), &mut listing.pool))?
                        .is_none()
                    {
                        break;
                    }
                    listing.release()?;
                }
                Ok(())
            })?;
            rounds = rounds.filter(|_| turn.is_none());
        }
        let end = control.work().saturating_add(effort / SHARE);
        while !listing.pool.is_closed() && control.work() < end {
            partition.step(&solve, &mut listing.pool)?;
            listing.release()?;
        }
        effort = effort.saturating_mul(4);
    }
    Ok(())
}

/// `None` where the rounds cannot go on, but the partition may.
fn unless_obstructed<T>(outcome: Result<T, Obstacle>) -> Result<Option<T>, Halt> {
    match outcome {
        Err(Obstacle::Halt(halt)) if halt != Halt::MemoryLimit => Err(halt),
        other => Ok(other.ok()),
    }
}

/// A part with a cut may take as long as a solve of `one_solve` seconds for each of its boxes.
fn solve_part(
    subject: &dyn Subject,
    part: Part,
    cutoff: Option<Rational>,
    one_solve: f64,
    control: Control<'_>,
    hooks: Hooks<'_>,
) -> Result<Found, Halt> {
    control.spend(SOLVE_WORK[0] + SOLVE_WORK[1] * part.bounds.len() as u64)?;
    control.check()?;
    // The caller sees the figures of the whole, and can stop it, while a box is being solved.
    let (sense, watch) = (subject.sense(), |_: &Progress| control.check().is_ok());
    let progress = hooks.progress.and(Some(&watch as _));
    let mut options = for_one_point(control, cutoff.map(|cutoff| sense.orient(cutoff)));
    let patience = part.cut.as_ref().map(|(entries, _)| one_solve * entries.len() as f64);
    let patience = patience.map(|seconds| Duration::from_secs_f64(seconds).max(LEAST_PATIENCE));
    options.time_limit = options.time_limit.into_iter().chain(patience).min();
    let found = subject.solve(
        Some(part),
        &options,
        Hooks { log: None, progress, known_optimum: None, ..hooks },
    );
    account(&found, control)?;
    match found.status {
        Status::Optimal | Status::Infeasible | Status::Cutoff => {
            let point = found.objective.zip(found.x);
            let entry = |x| Entry { x: Arc::new(x), y: Some(found.y) };
            Ok(point
                .map_or(Found::Nothing, |(value, x)| Found::Best(sense.orient(value), entry(x))))
        }
        Status::TimeLimit | Status::MemoryLimit if patience.is_some() => Ok(Found::TooHard),
        Status::TimeLimit => Err(Halt::TimeLimit),
        Status::MemoryLimit => Err(Halt::MemoryLimit),
        Status::Interrupted => Err(control.check().err().unwrap_or(Halt::Interrupted)),
        status => Err(Halt::Failed(found.error.unwrap_or_else(|| {
            let message = format!("a part of a solved model came out {}", status.name());
            crate::Error::new(crate::ErrorKind::Internal, message)
        }))),
    }
}

/// Fills `pool` from the kernel lattice, if that engine suits the problem and does not give way.
fn search_kernel_lattice(problem: &Minimisation<'_>, pool: &mut Pool<'_>) -> Result<(), Halt> {
    let (control, constant) = (pool.control(), &problem.constant);
    let Some(columns) = problem.columns.narrow().filter(|&columns| {
        problem.groups.is_empty() && kernel_lattice::meets_every_point(columns, problem.g)
    }) else {
        return Ok(());
    };
    let cutoff = |pool: &Pool<'_>| pool.cutoff().map(|cutoff| cutoff - constant);
    let (first_cutoff, floor) = (cutoff(pool), pool.bound().map(|bound| bound - constant));
    let shared = Mutex::new((pool, Ok(())));
    let collect = |value: Rational, x: Integers| {
        let (pool, outcome) = &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
        if outcome.is_ok() {
            *outcome = pool.offer(value + constant, Entry::unchecked(x));
        }
        if outcome.is_ok() { cutoff(pool) } else { floor.clone() }
    };
    let mut search = Search::collecting(control, first_cutoff, &collect);
    floor.iter().for_each(|floor| search.raise_bound(floor.clone()));
    let verdict = kernel_lattice::try_solve(columns, problem.g, &mut search);
    let bound = search.bound().map(|bound| bound + constant);
    let (pool, outcome) = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
    outcome?;
    bound.into_iter().for_each(|bound| pool.raise_bound(bound));
    if verdict?.is_some() {
        pool.exhaust();
    }
    Ok(())
}
