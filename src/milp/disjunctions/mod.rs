//! Semi-continuous variables, special ordered sets and indicator rows, restated with binaries.
//!
//! Each is a choice among boxes or half-spaces, and has the textbook big-M form once its variables
//! are bounded. The arithmetic is exact, so a large M costs no accuracy. The binaries and their
//! rows come after the user's own, and nothing past this step knows what they stand for.
//!
//! | Stated | Restated |
//! |---|---|
//! | x = 0 or l ≤ x ≤ u | l·z ≤ x ≤ u·z |
//! | SOS1 | the same for each member, and Σz ≤ 1 |
//! | SOS2 | a z for each pair of neighbours, Σz = 1, and l·(z + z′) ≤ x ≤ u·(z + z′) |
//! | z = 1 → a·x ≤ b | a·x + M·z ≤ b + M, where b + M is the most that a·x can be |

mod bounds;

use std::borrow::Cow;

use num_traits::{One, Signed, Zero};

use super::check::Point;
use super::footprint::Footprint;
use super::{Constraint, Indicator, Milp, SosKind, Variable};
use crate::continuous::sparse::{Row, activity, by_rows};
use crate::control::{Control, Halt};
use crate::number::{Interval, Rational, rational};
use crate::{Error, Solution};

/// The memory for the three kinds of bounds on each variable, and for each binary with its rows.
const BOUNDS_BYTES: usize = 450;
const SWITCH_BYTES: usize = 1200;

/// Has `solve_plain` solve `milp` restated, and returns the result in the variables of `milp`.
pub(super) fn solve(
    milp: &Milp,
    control: Control<'_>,
    solve_plain: impl FnOnce(&Milp) -> Result<Solution, Halt>,
) -> Result<Solution, Halt> {
    let Cow::Owned(plain) = restate(milp, control)? else { return solve_plain(milp) };
    let _room = control.reserve(Footprint::of(&plain, control)?.copy())?;
    let mut solution = solve_plain(&plain)?;
    if let (Some(values), Some(objective)) = (plain.values(&solution), &solution.objective) {
        let (x, y) = own_point(milp, values, objective)?.into_parts(milp);
        (solution.x, solution.y) = (Some(x), y);
    }
    Ok(solution)
}

/// The leading `values`, which are those of `milp`, checked against it.
fn own_point(milp: &Milp, values: Vec<Rational>, objective: &Rational) -> Result<Point, Error> {
    let mut point = Point::zeros(milp.variables.len());
    point.set(values.into_iter().take(milp.variables.len()).enumerate());
    point.check(milp, objective).map(|()| point)
}

/// A program with the same optimum and only bounds and plain rows, whose first variables and rows
/// are those of `milp`.
pub(super) fn restate<'a>(milp: &'a Milp, control: Control<'_>) -> Result<Cow<'a, Milp>, Halt> {
    if !milp.has_disjunctions() {
        return Ok(Cow::Borrowed(milp));
    }
    milp.validate()?;
    let members: usize = milp.sets.iter().map(|set| set.columns.len()).sum();
    let switches = members + milp.variables.iter().filter(|v| v.is_semi_continuous).count();
    let sizes = Footprint::of(milp, control)?;
    let own = BOUNDS_BYTES * milp.variables.len() + SWITCH_BYTES * switches;
    let _room = control.reserve(sizes.copy() + sizes.passing() + own)?;
    let columns = milp.variables.iter().map(|variable| &variable.entries[..]);
    let rows = by_rows(milp.constraints.len(), columns, control)?;
    let mut plain = Plain { milp: milp.clone(), switches: vec![None; milp.variables.len()] };
    for (j, bounds) in bounds::derive(milp, &rows, control)? {
        plain.milp.variables[j].bounds = bounds;
    }
    for (j, variable) in milp.variables.iter().enumerate().filter(|(_, v)| v.is_semi_continuous) {
        control.spend(256)?;
        plain.semi_continuous(j, variable);
    }
    for set in std::mem::take(&mut plain.milp.sets).iter().filter(|set| set.restricts()) {
        control.spend(256 * set.columns.len() as u64)?;
        match set.kind {
            SosKind::One => plain.at_most_one(&set.columns),
            SosKind::Two => plain.at_most_two_neighbours(&set.columns),
        }
    }
    for (i, row) in rows.iter().enumerate() {
        if let Some(indicator) = plain.milp.constraints[i].indicator.take() {
            control.spend(64 * row.len() as u64)?;
            plain.indicator_row(i, row, indicator);
        }
    }
    Ok(Cow::Owned(plain.milp))
}

/// The restated program, as it grows.
struct Plain {
    milp: Milp,
    /// For each of the user's variables, a binary that is 1 wherever the variable is not 0.
    switches: Vec<Option<usize>>,
}

impl Plain {
    fn add_binary(&mut self, starts_at_one: bool) -> usize {
        let bounds = Interval::between(rational(0), rational(1));
        self.milp.variables.push(Variable::integer(rational(0), bounds, Vec::new()));
        if let Some(start) = &mut self.milp.start {
            start.push(rational(u8::from(starts_at_one)));
        }
        self.milp.variables.len() - 1
    }

    fn add_row(
        &mut self,
        entries: impl IntoIterator<Item = (usize, Rational)>,
        range: Interval<Rational>,
    ) -> usize {
        let row = self.milp.constraints.len();
        self.milp.constraints.push(Constraint::new(range));
        for (j, value) in entries {
            self.milp.variables[j].entries.push((row, value));
        }
        row
    }

    fn starts_nonzero(&self, j: usize) -> bool {
        self.milp.start.as_ref().is_some_and(|start| !start[j].is_zero())
    }

    /// Holds x_j within `on` where one of `switches` is 1, and at 0 where none is. An end at 0
    /// needs no row, since it is the variable's own bound.
    fn link(&mut self, j: usize, switches: &[usize], on: Interval<Rational>) {
        let ranges = [Interval::at_least(rational(0)), Interval::at_most(rational(0))];
        for (end, range) in [on.lower, on.upper].into_iter().zip(ranges) {
            if let Some(end) = end.filter(|end| !end.is_zero()) {
                let scaled = switches.iter().map(|&switch| (switch, -&end));
                self.add_row([(j, rational(1))].into_iter().chain(scaled), range);
            }
        }
    }

    /// A new binary that holds x_j within `on` or else at 0.
    fn add_switch(&mut self, j: usize, on: Interval<Rational>) -> usize {
        let switch = self.add_binary(self.starts_nonzero(j));
        self.link(j, &[switch], on);
        *self.switches[j].insert(switch)
    }

    fn semi_continuous(&mut self, j: usize, stated: &Variable) {
        let variable = &mut self.milp.variables[j];
        variable.is_semi_continuous = false;
        let on = bounds::stated(stated).intersection(&variable.bounds);
        if on.is_empty() {
            variable.bounds = variable.bounds.intersection(&Interval::exactly(rational(0)));
        } else if bounds::has_gap(stated) {
            self.add_switch(j, on);
        }
    }

    /// `None` where x_j is always 0.
    fn switch(&mut self, j: usize) -> Option<usize> {
        let variable = &self.milp.variables[j];
        let mut on = variable.bounds.clone();
        if self.switches[j].is_some() || on.point().is_some_and(Zero::is_zero) {
            return self.switches[j];
        }
        if variable.is_integer && on.lower.as_ref().is_some_and(Zero::is_zero) {
            if on.upper.as_ref().is_some_and(One::is_one) {
                return Some(j);
            }
            // So that a point has only one value of the switch.
            on.lower = Some(rational(1));
        }
        Some(self.add_switch(j, on))
    }

    fn at_most_one(&mut self, members: &[usize]) {
        let switches = members.iter().filter_map(|&j| self.switch(j));
        let entries: Vec<_> = switches.map(|switch| (switch, rational(1))).collect();
        self.add_row(entries, Interval::at_most(rational(1)));
    }

    fn at_most_two_neighbours(&mut self, members: &[usize]) {
        let last = members.len() - 2;
        let first_used = members.iter().position(|&j| self.starts_nonzero(j));
        let start = first_used.unwrap_or(0).min(last);
        let pairs: Vec<_> = (0..=last).map(|pair| self.add_binary(pair == start)).collect();
        self.add_row(pairs.iter().map(|&pair| (pair, rational(1))), Interval::exactly(rational(1)));
        for (k, &j) in members.iter().enumerate() {
            let bounds = self.milp.variables[j].bounds.clone();
            self.link(j, &pairs[k.saturating_sub(1)..=k.min(last)], bounds);
        }
    }

    /// Each side that the row could break gets its own M, and so its own row.
    fn indicator_row(&mut self, i: usize, row: &Row<'_>, indicator: Indicator) {
        let variables = &self.milp.variables;
        let reach = activity(row.iter().map(|(j, value)| (&**value, &variables[*j].bounds)));
        let range = std::mem::replace(&mut self.milp.constraints[i].range, Interval::FREE);
        let sides = [(range.lower, reach.lower, false), (range.upper, reach.upper, true)];
        let mut unused = Some(i);
        for (side, extreme, is_upper) in sides {
            let Some((side, extreme)) = side.zip(extreme) else { continue };
            let big_m = &extreme - &side;
            if big_m.is_zero() || big_m.is_positive() != is_upper {
                continue;
            }
            let (coefficient, end) =
                if indicator.value { (big_m, extreme) } else { (-big_m, side) };
            let copy = row.iter().map(|(j, value)| (*j, (**value).clone()));
            let target = unused.take().unwrap_or_else(|| self.add_row(copy, Interval::FREE));
            self.milp.constraints[target].range =
                if is_upper { Interval::at_most(end) } else { Interval::at_least(end) };
            self.milp.variables[indicator.column].entries.push((target, coefficient));
        }
    }
}
