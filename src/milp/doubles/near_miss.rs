//! Whether noise that was not recognised decided an answer.
//!
//! The rows that keep a long number are widened by a solver's usual tolerance, and a short second
//! solve asks for a point that is better than the one proved. It never changes the result.

use std::time::Duration;

use super::ends;
use crate::milp::{Constraint, Milp, solve_with};
use crate::number::text::{parse_rational, rounded};
use crate::number::{Interval, Rational, to_double};
use crate::{Hooks, Options, Solution, Status};

/// A row that a point misses by less than this share of its terms may have been meant to hold.
const MARGIN: f64 = 1e-9;
/// A smaller relative gain is what continuous variables always make of a wider row.
const GAIN: f64 = 1e-6;
/// The second solve gets this share of the first one's time, and at least this many seconds.
const TIME: (f64, f64) = (0.1, 0.05);

/// A warning that names a row, where `solution` is proved but may rest on the last digits of
/// numbers that a program printed. The readers of MPS and LP note which rows hold such numbers.
pub fn near_miss(
    milp: &Milp,
    solution: &Solution,
    options: &Options,
    hooks: Hooks<'_>,
) -> Option<String> {
    let is_noisy = |i: &usize| milp.constraints[*i].noise > 0.0;
    let noisy = || (0..milp.constraints.len()).filter(is_noisy);
    let first = noisy().next()?;
    if !matches!(solution.status, Status::Optimal | Status::Infeasible) {
        return None;
    }
    let wide = widened(milp, milp.values(solution).as_deref());
    let found = solve_with(
        &wide,
        &options_to_beat(milp, solution, options),
        Hooks { cancel: hooks.cancel, ..Hooks::default() },
    );
    if matches!(found.status, Status::Cutoff | Status::Infeasible) {
        return None;
    }
    let advice =
        "has long numbers that are taken exactly; state them as fractions, or scale the row";
    let broken = wide.values(&found).and_then(|values| {
        let mut activities = vec![Rational::default(); milp.constraints.len()];
        for (variable, value) in milp.variables.iter().zip(&values) {
            let entries = variable.entries.iter().filter(|(i, _)| is_noisy(i));
            entries.for_each(|(i, entry)| activities[*i] += entry * value);
        }
        noisy().find(|&i| !milp.constraints[i].range.contains(&activities[i]))
    });
    Some(match broken.zip(found.objective) {
        Some((row, objective)) => format!(
            "a point of value {} misses only by rounding error: {} {advice}",
            rounded(&objective, 12),
            milp.describe_constraint(row),
        ),
        None => format!(
            "a solver with a tolerance may give another answer: {} {advice}",
            milp.describe_constraint(first)
        ),
    })
}

/// `milp` with each noisy row widened, in proportion to its terms at the point `values`.
fn widened(milp: &Milp, values: Option<&[Rational]>) -> Milp {
    let largest_end = |row: &Constraint| {
        ends(&row.range).map(|(_, end)| to_double(end).abs()).fold(0.0, f64::max)
    };
    let mut sizes: Vec<f64> = milp.constraints.iter().map(largest_end).collect();
    for (j, variable) in milp.variables.iter().enumerate() {
        let value = values.map_or(0.0, |values| to_double(&values[j]).abs());
        for (i, entry) in variable.entries.iter().filter(|(i, _)| milp.constraints[*i].noise > 0.0)
        {
            sizes[*i] = sizes[*i].max(to_double(entry).abs() * value.max(1.0));
        }
    }
    let mut wide = milp.clone();
    for (row, size) in wide.constraints.iter_mut().zip(sizes).filter(|(row, _)| row.noise > 0.0) {
        let margin = one_digit(size * MARGIN.max(4.0 * f64::from(row.noise)));
        let Interval { lower, upper } = &mut row.range;
        lower.iter_mut().for_each(|end| *end -= &margin);
        upper.iter_mut().for_each(|end| *end += &margin);
    }
    wide
}

fn options_to_beat(milp: &Milp, solution: &Solution, options: &Options) -> Options {
    let mut limit = Duration::from_secs_f64((TIME.0 * solution.seconds).max(TIME.1));
    if let Some(own) = options.time_limit {
        limit = limit.min(own.saturating_sub(Duration::from_secs_f64(solution.seconds)));
    }
    let better = |objective: &Rational| {
        objective - milp.sense.orient(one_digit(GAIN * to_double(objective).abs().max(1.0)))
    };
    Options {
        time_limit: Some(limit),
        cutoff: solution.objective.as_ref().map(better),
        memory_limit: options.memory_limit,
        threads: options.threads,
        ..Options::default()
    }
}

/// A short decimal near `value`, which keeps the denominators of a row as they are.
fn one_digit(value: f64) -> Rational {
    parse_rational(&format!("{value:.0e}")).unwrap_or_default()
}
