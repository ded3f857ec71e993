//! The list on its way out: each point is checked and shown to the caller once its place is proved.

use std::sync::Arc;
use std::time::{Duration, Instant};

use num_traits::Signed;

use super::Subject;
use super::pool::{Pool, Rank};
use crate::Error;
use crate::control::{Control, Halt, Hooks, Monitor, Point, Search, Verdict};
use crate::model::Sense;
use crate::number::{Integers, Rational};
use crate::options::{MOST_WITHIN, Options};
use crate::solution::{List, Solution, Status};

/// After a limit, points are checked for this long, and the rest are dropped.
const GRACE: Duration = Duration::from_millis(30);

pub(super) struct Listing<'a> {
    pub subject: &'a dyn Subject,
    pub hooks: Hooks<'a>,
    pub pool: Pool<'a>,
    /// The longest list. With `within` alone the pool holds one more, to tell whether it is cut.
    most: usize,
    released: usize,
    last: Option<Rank>,
    is_refused: bool,
}

impl<'a> Listing<'a> {
    pub fn new(
        subject: &'a dyn Subject,
        control: Control<'a>,
        hooks: Hooks<'a>,
    ) -> Result<Self, Halt> {
        let (options, sense) = (control.options(), subject.sense());
        if let Some(within) = options.within.as_ref().filter(|within| within.is_negative()) {
            return Err(Error::invalid(format!("within is {within}, but must be 0 or more")).into());
        }
        let (most, spare) = match (options.solutions, &options.within) {
            (Some(count), _) => (count.get(), 0),
            (None, Some(_)) => (MOST_WITHIN, 1),
            (None, None) => (1, 0),
        };
        let cutoff = options.cutoff.clone().map(|cutoff| sense.orient(cutoff));
        let sign = if sense == Sense::Minimise { 1.0 } else { -1.0 };
        let display = Search::new(control, cutoff).shown(sign, 0.0);
        let pool = Pool::new(most + spare, options.within.clone(), subject.visible(), display)?;
        Ok(Self { subject, hooks, pool, most, released: 0, last: None, is_refused: false })
    }

    /// Releases the points whose places are proved.
    pub fn release(&mut self) -> Result<(), Halt> {
        let control = self.pool.control();
        while self.release_next(true, control)? {
            control.spend(512 + 8 * self.subject.visible() as u64)?;
        }
        Ok(())
    }

    /// Returns false if there is no next point.
    fn release_next(&mut self, needs_proof: bool, control: Control<'_>) -> Result<bool, Halt> {
        let (subject, is_asked) = (self.subject, self.pool.control().options().asks_for_list());
        let next = self.pool.after(self.last.as_ref()).filter(|_| self.released < self.most);
        let Some((rank, entry, _)) = next.filter(|(.., is_proved)| *is_proved || !needs_proof)
        else {
            return Ok(false);
        };
        let objective = subject.sense().orient(rank.0.clone());
        let y = entry.y.insert(subject.check(&entry.x, entry.y.clone(), &objective, control)?);
        (self.last, self.released) = (Some(rank.clone()), self.released + 1);
        if let Some(show) = self.hooks.solution.filter(|_| is_asked) {
            let x = entry.x.select(0..subject.visible());
            self.is_refused = !show(&Point { objective, x, y: y.clone() });
        }
        if self.is_refused { Err(Halt::Interrupted) } else { Ok(true) }
    }

    /// Releases what a stopped search has found, for a short while.
    fn release_rest(&mut self, control: Control<'_>) -> Result<(), Halt> {
        let options = Options { tolerance: control.options().tolerance, ..Options::default() };
        let (monitor, end) = (Monitor::new(&options, Hooks::default()), Instant::now() + GRACE);
        while self.release_next(false, monitor.control())? && Instant::now() < end {}
        Ok(())
    }

    /// The result of a search that ended with `outcome`.
    pub fn finish(mut self, outcome: Result<(), Halt>) -> Solution {
        let (control, subject) = (self.pool.control(), self.subject);
        let mut outcome = outcome.and_then(|()| {
            self.pool.exhaust();
            self.release()
        });
        if outcome.is_err()
            && !self.is_refused
            && let Err(fault @ Halt::Failed(_)) = self.release_rest(control)
        {
            outcome = Err(fault);
        }
        let complete = outcome.is_ok() && self.released == self.pool.len();
        let orient = |value: Rational| subject.sense().orient(value);
        let mut search = Search::new(control, control.options().cutoff.clone().map(orient));
        let bound = self.pool.bound().cloned();
        let points = self.pool.into_points().take(self.released).map(|(value, entry)| Point {
            objective: orient(value),
            x: visible_part(Arc::unwrap_or_clone(entry.x), subject),
            y: entry.y.unwrap_or_default(),
        });
        let points: Vec<Point> = points.collect();
        if let Some(best) = points.first() {
            search.offer(orient(best.objective.clone()), best.x.clone());
        }
        bound.into_iter().for_each(|bound| search.raise_bound(bound));
        let mut solution = search.conclude(outcome.map(|()| Verdict::Exhausted));
        solution.objective = solution.objective.map(orient);
        solution.bound = solution.bound.map(orient);
        solution.y = points.first().map(|best| best.y.clone()).unwrap_or_default();
        solution.list = control.options().asks_for_list().then_some(List { points, complete });
        solution
    }

    /// The result of a first solve that proved no optimum, with a list of its point if it has one.
    pub fn of_one(self, mut solution: Solution) -> Solution {
        solution.x = solution.x.map(|x| visible_part(x, self.subject));
        let found = solution.objective.clone().zip(solution.x.clone());
        let point = found.map(|(objective, x)| Point { objective, x, y: solution.y.clone() });
        if let Some((show, point)) = self.hooks.solution.zip(point.as_ref()) {
            show(point);
        }
        let complete = matches!(solution.status, Status::Infeasible | Status::Cutoff);
        solution.list = Some(List { points: point.into_iter().collect(), complete });
        solution.seconds = self.pool.control().seconds();
        solution
    }
}

fn visible_part(x: Integers, subject: &dyn Subject) -> Integers {
    if x.len() == subject.visible() { x } else { x.select(0..subject.visible()) }
}
