//! An algorithm portfolio (Gomes and Selman, 2001): exact searches that take turns and share their
//! incumbent and bound.
//!
//! The DP wins where rows are tight, branch and bound where slack is cheap, lattice branching where
//! a few variables have wide ranges, and a thin direction where the costs count items. Each is
//! complete by itself, and the likely winner gets most of the work, so a wrong guess costs a
//! constant factor.

use num_traits::Zero;

use super::branching::Branching;
use super::candidates::{Candidates, MOST_TABLE_ROWS, width};
use super::core::{extents, proximity};
use super::deviations::{Goal, Move};
use super::rounds::Rounds;
use super::{count, restart};
use crate::control::{Control, Halt, Scheduler, Search, Turn, Verdict};
use crate::lattice::solve_model;
use crate::model::{Columns, Term};
use crate::number::{BigInt, Interval, to_double};
use crate::options::{DpForm, Options, Switch};
use crate::relaxation::{Outcome, Relaxation};

/// The work that a round is first allowed: about a millisecond.
const FIRST_EFFORT: u64 = 400_000;
/// The likely winner may do this many times the work of another search.
const FAVOUR: u64 = 16;
/// Lattice branching takes turns on models with at most this many columns.
const MOST_LATTICE_COLUMNS: usize = 40;

enum Method<'s> {
    /// With the work of its next turn.
    Lattice(u64),
    Branching(Box<Branching<'s>>),
    Rounds(Box<Rounds>),
}

/// What the searches share.
struct Portfolio<'p, 'l> {
    candidates: &'p mut Candidates<'l>,
    rows: &'p [Interval],
    /// The one goal, until it is closed.
    goals: Vec<Goal>,
    proximity: BigInt,
    round_effort: u64,
    round_work: u64,
    branching_work: u64,
    /// Whether lattice branching has joined. It does not come back once it is out of memory.
    has_lattice: bool,
}

pub(super) fn solve(
    candidates: &mut Candidates<'_>,
    goal: Goal,
    rows: &[Interval],
    basic_values: Vec<(usize, f64)>,
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    let (options, started) = (search.control().options(), search.control().work());
    let columns = candidates.deviations.columns;
    let extents = extents(rows.len(), [&goal.offset].into_iter());
    let proximity = proximity(columns.whole.matrix.entries().magnitude(), &extents);
    let is_wide = |one: &Move| one.variable < columns.count() && width(one) > 16;
    let mut running = vec![Method::Branching(Branching::new(rows.len(), proximity.clone()).into())];
    if has_rounds(rows, options) {
        running.push(Method::Rounds(Rounds::new(candidates, proximity.clone()).into()));
    }
    let has_lattice = options.is_on(Switch::LinearLenstra)
        && columns.count() <= MOST_LATTICE_COLUMNS
        && candidates.moves.iter().any(is_wide);
    running.extend(has_lattice.then_some(Method::Lattice(FIRST_EFFORT / 4)));
    let mut scheduler = Scheduler { running };
    let mut portfolio = Portfolio {
        goals: vec![goal],
        candidates,
        rows,
        proximity,
        round_effort: FIRST_EFFORT,
        round_work: 0,
        branching_work: 0,
        has_lattice,
    };
    let (mut basic_values, mut thin) = (Some(basic_values), None);
    let mut thin_due = count::patience(columns);
    let mut restart_due = 16 * thin_due;
    while close_goals(portfolio.candidates, &mut portfolio.goals, &portfolio.proximity, search) {
        let work = search.control().work() - started;
        if work >= restart_due {
            restart_due = work.saturating_mul(4);
            let (deviations, goal) = (portfolio.candidates.deviations, &portfolio.goals[0]);
            match restart::try_solve(deviations, goal, rows, search) {
                Ok(Some(verdict)) => return Ok(verdict),
                Ok(None) | Err(Halt::MemoryLimit) => continue,
                Err(halt) => return Err(halt),
            }
        }
        if work >= thin_due {
            if let Some(basic_values) = basic_values.take() {
                let goal = &portfolio.goals[0];
                thin = count::find(portfolio.candidates, goal, rows, &basic_values, search)?;
                if thin.is_none() && rows.iter().any(|row| row.point().is_some()) {
                    portfolio.cap_budget(search.control())?;
                }
            }
            thin_due = work.saturating_mul(4);
            if let Some(thin) = &thin {
                let effort = if thin.is_flat { work.max(FIRST_EFFORT) } else { u64::MAX };
                if let Some(verdict) = search.with_effort(effort, |search| thin.solve(search))? {
                    return Ok(verdict);
                }
            }
            continue;
        }
        if let Some(verdict) = portfolio.take_turn(&mut scheduler, search)? {
            return Ok(verdict);
        }
    }
    Ok(Verdict::Exhausted)
}

fn has_rounds(rows: &[Interval], options: &Options) -> bool {
    rows.len() <= MOST_TABLE_ROWS && options.is_on(Switch::LinearRounds)
}

impl Portfolio<'_, '_> {
    /// Limits the budget by the relaxation's maximum. On a hyperplane that is barely feasible, that
    /// lies far below any incumbent.
    fn cap_budget(&mut self, control: Control<'_>) -> Result<(), Halt> {
        let deviations = self.candidates.deviations;
        let costs = &deviations.columns.costs.negated();
        let negated = super::narrow(Columns { costs, ..deviations.columns.whole });
        let rows: Vec<_> = self.rows.iter().map(Interval::to_rational).collect();
        // A budget for many of the dearest moves at hand prunes nothing, and only widens the core.
        let dearest = self.candidates.moves.last().map_or(BigInt::zero(), |one| one.cost.clone());
        if let Outcome::Optimal(vertex) = Relaxation::new(negated).solve(&rows, control)?
            && -&vertex.value <= deviations.objective(&self.goals[0], &(dearest * 16))
        {
            deviations.cap(&mut self.goals[0], &-vertex.value);
        }
        Ok(())
    }

    /// Runs the search that is furthest behind its share.
    fn take_turn<'s>(
        &mut self,
        scheduler: &mut Scheduler<Method<'s>>,
        search: &mut Search<'s>,
    ) -> Result<Option<Verdict>, Halt> {
        let (control, columns) = (search.control(), self.candidates.deviations.columns);
        let rounds = scheduler.running.iter().find_map(|method| match method {
            Method::Rounds(rounds) => Some(&**rounds),
            _ => None,
        });
        let (is_dp_running, is_alone) = (rounds.is_some(), scheduler.running.len() == 1);
        let due = self.branching_due(rounds, control.options()).saturating_sub(self.branching_work);
        // Short turns at first leave room for a look at the count.
        let due = due.min(self.branching_work.max(FIRST_EFFORT / 4));
        let place = scheduler.next(|method| match method {
            Method::Lattice(effort) => ((self.round_work + self.branching_work) / 2 <= *effort, 0),
            Method::Branching(_) => (due == 0, 1),
            Method::Rounds(_) => (false, 2),
        })?;
        let mut is_unfit = false;
        let proved = scheduler.run(place, control, |method| match method {
            Method::Lattice(effort) => {
                let allowed = if is_alone { u64::MAX } else { *effort };
                *effort = effort.saturating_mul(4);
                let g = [Term::Range(self.rows.to_vec())];
                let ended =
                    search.with_effort(allowed, |search| solve_model(columns.whole, &g, search))?;
                Ok(ended.map_or(Turn::Paused, Turn::Proved))
            }
            Method::Branching(branching) => {
                self.branching_work = self.branching_work.saturating_add(due);
                let turn = branching.run(self.candidates, &mut self.goals[0], due, search)?;
                is_unfit = turn.is_none();
                // A better incumbent from the DP may narrow the numbers.
                Ok(turn.unwrap_or(if is_dp_running { Turn::Paused } else { Turn::Left }))
            }
            Method::Rounds(rounds) => self.run_round(rounds, search),
        })?;
        // Such numbers can give a slack more values than a round may count, and then no round proves
        // anything. But many columns are no more for the lattice than for a DP that is out of memory.
        let is_dp_lost = has_rounds(self.rows, control.options()) && !is_dp_running;
        if is_unfit
            && !(is_dp_lost && columns.count() > MOST_LATTICE_COLUMNS)
            && !std::mem::replace(&mut self.has_lattice, true)
        {
            scheduler.running.push(Method::Lattice(FIRST_EFFORT / 4));
        }
        Ok(proved)
    }

    /// The work that branch and bound should have done before the next of these `rounds`.
    fn branching_due(&self, rounds: Option<&Rounds>, options: &Options) -> u64 {
        let is_held_back =
            options.dp_form != DpForm::Auto || !options.is_on(Switch::LinearBranching);
        match rounds {
            None => self.branching_work.saturating_mul(2).max(FIRST_EFFORT),
            Some(_) if is_held_back && self.round_work < 25 * FIRST_EFFORT => 0,
            // The next round may take several times the work of all before it.
            Some(rounds) if slack_choices(self.candidates, &rounds.budget()) > 1e4 => {
                self.round_work.saturating_mul(4 * FAVOUR)
            }
            Some(_) if self.round_work < FIRST_EFFORT / 4 => 0,
            Some(_) => self.round_work / FAVOUR,
        }
    }

    fn run_round(&mut self, rounds: &mut Rounds, search: &mut Search<'_>) -> Result<Turn, Halt> {
        let (control, started) = (search.control(), search.control().work());
        let outcome = search.with_effort(self.round_effort, |search| {
            rounds.run(self.candidates, &mut self.goals, &[BigInt::zero()], search)
        });
        let work = control.work() - started;
        self.round_work += work;
        self.round_effort = match outcome? {
            Some(()) => self.round_effort.max(work.saturating_mul(12)),
            None => self.round_effort.saturating_mul(4),
        };
        control.log(|| format!("deviation DP: a round of {work} states"));
        Ok(Turn::Paused)
    }
}

/// Drops the goals to which no path matters any more, raises the bound, and tells if any is left.
pub(super) fn close_goals(
    candidates: &Candidates<'_>,
    goals: &mut Vec<Goal>,
    proximity: &BigInt,
    search: &mut Search<'_>,
) -> bool {
    let (deviations, ceiling) = (candidates.deviations, candidates.ceiling(proximity));
    goals.retain(|goal| {
        deviations.limit(goal, search).iter().chain(&ceiling).all(|most| goal.least <= *most)
    });
    if let Some(bound) = goals.iter().map(|goal| deviations.objective(goal, &goal.least)).min() {
        search.raise_bound(bound);
    }
    !goals.is_empty() && !search.is_closed()
}

/// How many values the slacks that have a cost can take together within `budget`, or within the
/// cost of a few moves if that is more.
fn slack_choices(candidates: &Candidates<'_>, budget: &BigInt) -> f64 {
    let few =
        candidates.non_pivots().iter().take(candidates.deviations.columns.rows + 2).next_back();
    let budget = few.map_or(budget, |one| budget.max(&one.cost));
    let slacks = candidates
        .moves
        .iter()
        .filter(|one| one.variable >= candidates.deviations.columns.count() && !one.cost.is_zero());
    slacks.map(|one| to_double(&(budget / &one.cost)).min(width(one) as f64) + 1.0).product()
}
