//! An algorithm portfolio (Gomes and Selman, 2001): exact searches that take turns and share their
//! incumbent and bound.
//!
//! The DP wins where rows are tight, branch and bound where slack is cheap, lattice branching where
//! a few variables have wide ranges, and a thin direction where the costs count items. Each is
//! complete by itself, and the likely winner gets most of the work, so a wrong guess costs a
//! constant factor. The first two resume where they stopped and their shares follow the budget,
//! which the scheduler's fixed turns cannot express.

use num_traits::Zero;

use super::branching::{Branching, Turn};
use super::candidates::{Candidates, MOST_TABLE_ROWS, width};
use super::core::{extents, proximity};
use super::count;
use super::deviations::{Goal, Move};
use super::rounds::Rounds;
use crate::control::{Control, Halt, Search, Verdict};
use crate::lattice::solve_model;
use crate::model::{Columns, Narrow, Term};
use crate::number::{BigInt, Interval, to_double};
use crate::options::{DpForm, Options, Switch};
use crate::relaxation::{Outcome, Relaxation};

/// The work that a round is first allowed: about a millisecond.
const FIRST_EFFORT: u64 = 400_000;
/// The likely winner may do this many times the work of another search.
const FAVOUR: u64 = 16;
/// Lattice branching takes turns on models with at most this many columns.
const MOST_LATTICE_COLUMNS: usize = 40;

struct Portfolio<'p, 'l, 's> {
    candidates: &'p mut Candidates<'l>,
    rows: &'p [Interval],
    /// The one goal, until it is closed.
    goals: Vec<Goal>,
    proximity: BigInt,
    /// `None` where its tables cannot be built.
    rounds: Option<Rounds>,
    round_effort: u64,
    round_work: u64,
    branching: Branching<'s>,
    branching_work: u64,
    lattice_effort: u64,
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
    let suits_lattice = options.is_on(Switch::LinearLenstra)
        && columns.count() <= MOST_LATTICE_COLUMNS
        && candidates.moves.iter().any(is_wide);
    let mut portfolio = Portfolio {
        rounds: (rows.len() <= MOST_TABLE_ROWS && options.is_on(Switch::LinearRounds))
            .then(|| Rounds::new(candidates, proximity.clone())),
        branching: Branching::new(rows.len(), proximity.clone()),
        goals: vec![goal],
        candidates,
        rows,
        proximity,
        round_effort: FIRST_EFFORT,
        round_work: 0,
        branching_work: 0,
        lattice_effort: if suits_lattice { FIRST_EFFORT / 4 } else { u64::MAX },
    };
    let (mut basic_values, mut thin) = (Some(basic_values), None);
    let mut thin_due = count::patience(columns);
    while close_goals(portfolio.candidates, &mut portfolio.goals, &portfolio.proximity, search) {
        let work = search.control().work() - started;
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
        if let Some(verdict) = portfolio.take_turn(search)? {
            return Ok(verdict);
        }
    }
    Ok(Verdict::Exhausted)
}

impl<'s> Portfolio<'_, '_, 's> {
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
    fn take_turn(&mut self, search: &mut Search<'s>) -> Result<Option<Verdict>, Halt> {
        let columns = self.candidates.deviations.columns;
        if (self.round_work + self.branching_work) / 2 > self.lattice_effort {
            let effort = self.lattice_effort;
            self.lattice_effort = effort.saturating_mul(4);
            return search
                .with_effort(effort, |search| branch_on_lattice(columns, self.rows, search));
        }
        let due =
            self.branching_due(search.control().options()).saturating_sub(self.branching_work);
        // Short turns at first leave room for a look at the count.
        let due = due.min(self.branching_work.max(FIRST_EFFORT / 4));
        if due == 0 {
            return self.run_round(search).map(|()| None);
        }
        self.branching_work = self.branching_work.saturating_add(due);
        match self.branching.run(self.candidates, &mut self.goals[0], due, search)? {
            Turn::Exhausted => Ok(Some(Verdict::Exhausted)),
            Turn::Unfit if self.rounds.is_none() => {
                let ran_out_of_memory = self.rows.len() <= MOST_TABLE_ROWS
                    && search.control().options().is_on(Switch::LinearRounds);
                if ran_out_of_memory && columns.count() > MOST_LATTICE_COLUMNS {
                    return Err(Halt::MemoryLimit);
                }
                branch_on_lattice(columns, self.rows, search).map(Some)
            }
            // Such numbers can give a slack more values than a round may count, and then no round
            // proves anything.
            Turn::Unfit => {
                if self.lattice_effort == u64::MAX {
                    self.lattice_effort = FIRST_EFFORT / 4;
                }
                Ok(None)
            }
            Turn::Paused => Ok(None),
        }
    }

    /// The work that branch and bound should have done before the next round.
    fn branching_due(&self, options: &Options) -> u64 {
        let is_held_back =
            options.dp_form != DpForm::Auto || !options.is_on(Switch::LinearBranching);
        match &self.rounds {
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

    fn run_round(&mut self, search: &mut Search<'s>) -> Result<(), Halt> {
        let (control, Some(rounds)) = (search.control(), &mut self.rounds) else { return Ok(()) };
        let started = control.work();
        let round = |search: &mut Search<'s>| {
            rounds.run(self.candidates, &mut self.goals, &[BigInt::zero()], search)
        };
        let outcome = search.with_effort(self.round_effort, round);
        let work = control.work() - started;
        self.round_work += work;
        match outcome {
            Ok(Some(())) => self.round_effort = self.round_effort.max(work.saturating_mul(12)),
            Ok(None) => self.round_effort = self.round_effort.saturating_mul(4),
            Err(Halt::MemoryLimit) => self.rounds = None,
            Err(halt) => return Err(halt),
        }
        control.log(|| format!("deviation DP: a round of {work} states"));
        Ok(())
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

fn branch_on_lattice(
    columns: Narrow<'_>,
    rows: &[Interval],
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    solve_model(columns.whole, &[Term::Range(rows.to_vec())], search)
}
