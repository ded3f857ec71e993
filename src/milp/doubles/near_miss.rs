//! Whether noise that was not recognised decided an answer.
//!
//! The rows and bounds that keep a long number are widened by a solver's usual tolerance, and a short
//! second solve asks for a point that is better than the one proved. It never changes the result.

use std::time::Duration;

use num_traits::{Signed, Zero};

use super::ends;
use crate::milp::{Milp, solve_with};
use crate::number::text::{parse_rational, rounded};
use crate::number::{Interval, Rational, to_double};
use crate::{Hooks, Options, Point, Solution, Status};

/// A row that a point misses by less than this share of its terms may have been meant to hold.
const MARGIN: f64 = 1e-9;
/// A smaller relative gain is what continuous variables with costs always make of a wider row.
const GAIN: f64 = 1e-6;
/// The second solve gets this share of the first one's time, and at least this many seconds.
const TIME: (f64, f64) = (0.1, 0.05);

/// A warning that names a row or a bound, where `solution` is proved but may rest on the last digits
/// of numbers that a program printed. The readers of MPS and LP note where such numbers stand.
pub fn near_miss(
    milp: &Milp,
    solution: &Solution,
    options: &Options,
    hooks: Hooks<'_>,
) -> Option<String> {
    let rows = || (0..milp.constraints.len()).filter(|&i| milp.constraints[i].noise > 0.0);
    let columns = || (0..milp.variables.len()).filter(|&j| milp.variables[j].noise > 0.0);
    let describe = |row: Option<usize>, column: Option<usize>| match row {
        Some(i) => Some(milp.describe_constraint(i)),
        None => Some(format!("a bound of {}", milp.describe_variable(column?))),
    };
    let first = describe(rows().next(), columns().next())?;
    let is_proved =
        |status| matches!(status, Status::Optimal | Status::Infeasible | Status::Cutoff);
    if !is_proved(solution.status) {
        return None;
    }
    let wide = widened(milp, milp.values(solution).as_deref());
    let hooks = Hooks { cancel: hooks.cancel, ..Hooks::default() };
    let found = solve_with(&wide, &second_options(milp, solution, options), hooks);
    let better = match solution.list.as_ref().zip(found.list.as_ref()) {
        None => found.objective.clone().zip(wide.values(&found)),
        Some((own, wider)) => {
            let is_better = |(k, point): &(usize, &Point)| {
                let excess = |own: &Point| &point.objective - to_beat(milp, &own.objective);
                own.points.get(*k).is_none_or(|own| milp.sense.orient(excess(own)).is_negative())
            };
            let point = wider.points.iter().enumerate().find(is_better);
            point.map(|(_, point)| (point.objective.clone(), wide.values_at(point)))
        }
    };
    if better.is_none() && is_proved(found.status) {
        return None;
    }
    let broken = better.and_then(|(objective, values)| {
        let mut activities = vec![Rational::default(); milp.constraints.len()];
        for (variable, value) in milp.variables.iter().zip(&values) {
            let entries = variable.entries.iter().filter(|(i, _)| milp.constraints[*i].noise > 0.0);
            entries.for_each(|(i, entry)| activities[*i] += entry * value);
        }
        let row = rows().find(|&i| !milp.constraints[i].range.contains(&activities[i]));
        let column = columns().find(|&j| !milp.variables[j].bounds.contains(&values[j]));
        Some((rounded(&objective, 12), describe(row, column)?))
    });
    let advice = "has long numbers that are taken exactly; state them as fractions, or scale them";
    Some(match broken {
        Some((value, place)) => {
            format!("a point of value {value} misses only by rounding error: {place} {advice}")
        }
        None => format!("a solver with a tolerance may give another answer: {first} {advice}"),
    })
}

/// `milp` with each noisy row widened, in proportion to its terms at the point `values`, and each
/// noisy bound in proportion to itself.
fn widened(milp: &Milp, values: Option<&[Rational]>) -> Milp {
    let largest_end = |range: &Interval<Rational>| {
        ends(range).map(|(_, end)| to_double(end).abs()).fold(0.0, f64::max)
    };
    let mut sizes: Vec<f64> = milp.constraints.iter().map(|row| largest_end(&row.range)).collect();
    for (j, variable) in milp.variables.iter().enumerate() {
        let value = values.map_or(0.0, |values| to_double(&values[j]).abs());
        for (i, entry) in variable.entries.iter().filter(|(i, _)| milp.constraints[*i].noise > 0.0)
        {
            sizes[*i] = sizes[*i].max(to_double(entry).abs() * value.max(1.0));
        }
    }
    let margin = |size: f64, noise: f32| one_digit(size * MARGIN.max(4.0 * f64::from(noise)));
    let mut wide = milp.clone();
    for (row, size) in wide.constraints.iter_mut().zip(sizes).filter(|(row, _)| row.noise > 0.0) {
        let (margin, Interval { lower, upper }) = (margin(size, row.noise), &mut row.range);
        lower.iter_mut().for_each(|end| *end -= &margin);
        upper.iter_mut().for_each(|end| *end += &margin);
    }
    for variable in wide.variables.iter_mut().filter(|variable| variable.noise > 0.0) {
        let (noise, Interval { lower, upper }) = (variable.noise, &mut variable.bounds);
        let margin = |end: &Rational| margin(to_double(end).abs(), noise);
        lower.iter_mut().filter(|end| !end.is_integer()).for_each(|end| *end -= margin(end));
        upper.iter_mut().filter(|end| !end.is_integer()).for_each(|end| *end += margin(end));
    }
    wide
}

/// The value that a point of the wider program must beat to be another answer than `objective`.
fn to_beat(milp: &Milp, objective: &Rational) -> Rational {
    let costly = (0..milp.variables.len()).filter(|&j| !milp.variables[j].cost.is_zero());
    let squared = milp.quadratic.iter().flat_map(|term| term.columns);
    match costly.chain(squared).all(|j| milp.variables[j].is_integer) {
        true => objective.clone(),
        false => {
            objective - milp.sense.orient(one_digit(GAIN * to_double(objective).abs().max(1.0)))
        }
    }
}

fn second_options(milp: &Milp, solution: &Solution, options: &Options) -> Options {
    let mut limit = Duration::from_secs_f64((TIME.0 * solution.seconds).max(TIME.1));
    if let Some(own) = options.time_limit {
        limit = limit.min(own.saturating_sub(Duration::from_secs_f64(solution.seconds)));
    }
    let best = solution.objective.as_ref().filter(|_| solution.list.is_none());
    Options {
        time_limit: Some(limit),
        cutoff: best.or(options.cutoff.as_ref()).map(|value| to_beat(milp, value)),
        solutions: options.solutions,
        within: options.within.clone(),
        memory_limit: options.memory_limit,
        threads: options.threads,
        ..Options::default()
    }
}

/// A short decimal near `value`, which keeps the denominators of a row as they are.
fn one_digit(value: f64) -> Rational {
    parse_rational(&format!("{value:.0e}")).unwrap_or_default()
}
