//! The result of a solve, for a person.

use lowdim::formats::{Problem, plain};
use lowdim::number::{Rational, rational, text, to_double};
use lowdim::{List, Point, Solution, Status};
use num_traits::{Signed, Zero};

use crate::watch::percent;

/// The most variables that a report lists.
const LISTED: usize = 40;
/// The most points of a list that a report shows.
const LISTED_POINTS: usize = 200;
/// The digits of a value that is rounded.
const DIGITS: u32 = 12;
/// A fraction longer than this tells a person nothing.
const LONGEST_FRACTION: usize = 40;

pub fn of(problem: &Problem, solution: &Solution) -> String {
    let figure = |value| figure(value, solution.exact);
    let mut rows = vec![("status".into(), status(solution))];
    rows.extend(solution.objective.iter().map(|value| ("objective".into(), figure(value))));
    if solution.status != Status::Optimal {
        rows.extend(solution.bound.iter().map(|bound| ("bound".into(), figure(bound))));
        rows.extend(gap(solution).map(|gap| ("gap".into(), percent(gap))));
    }
    rows.extend(solution.list.iter().map(|list| ("points".into(), count(list, solution.status))));
    rows.push(("time".into(), duration(solution.seconds)));
    let mut report = table(&rows);

    if let Some(list) = solution.list.as_ref().filter(|list| !list.points.is_empty()) {
        let exact = solution.exact;
        let row =
            |point: &Point| (self::figure(&point.objective, exact), summary(problem, point, exact));
        let rows: Vec<_> = list.points.iter().take(LISTED_POINTS).map(row).collect();
        report += &format!("\n{}", table(&rows));
        if list.points.len() > rows.len() {
            let more = list.points.len() - rows.len();
            report += &format!("... and {more} more. --json gives them all.\n");
        }
    } else if let Some(values) = problem.values(solution) {
        let mut others = values.iter().enumerate().filter(|(_, value)| !value.is_zero());
        let row = |(index, value)| (plain(&problem.label(index)).into_owned(), figure(value));
        let listed: Vec<_> = others.by_ref().take(LISTED).map(row).collect();
        let unlisted = others.count();
        report += &format!("\n{}", table(&listed));
        report += &remainder(unlisted, values.len() - listed.len() - unlisted);
    }
    report
}

fn count(list: &List, status: Status) -> String {
    let count = list.points.len();
    match (list.complete, status) {
        (true, _) => count.to_string(),
        (false, Status::Optimal) => format!("{count}, and there are more; --solutions K lists K"),
        (false, _) => format!("{count}; the list is incomplete"),
    }
}

/// The variables of `point` that are not 0, on one line.
fn summary(problem: &Problem, point: &Point, is_exact: bool) -> String {
    let values = problem.values_at(point);
    let mut others = values.iter().enumerate().filter(|(_, value)| !value.is_zero());
    let word =
        |(index, value)| format!("{}={}", plain(&problem.label(index)), figure(value, is_exact));
    let words: Vec<String> = others.by_ref().take(LISTED).map(word).collect();
    match others.count() {
        0 if words.is_empty() => "all 0".into(),
        0 => words.join(" "),
        more => format!("{} and {more} more", words.join(" ")),
    }
}

fn status(solution: &Solution) -> String {
    let name = solution.status.name().replace('_', " ");
    match solution.status {
        Status::Cutoff => format!("{name}: no point beats it"),
        _ if !solution.status.is_proved()
            && solution.x.is_some()
            && solution.objective == solution.bound =>
        {
            format!("{name}; the first point is the best")
        }
        status if !status.is_proved() && solution.x.is_none() => {
            format!("{name}, with no point found")
        }
        status if !status.is_proved() => format!("{name}; this point may not be the best"),
        _ if !solution.exact => format!("{name}, within the floating-point tolerance"),
        _ => name,
    }
}

fn figure(value: &Rational, is_exact: bool) -> String {
    let (exact, rounded) = (text::exact(value), text::rounded(value, DIGITS));
    if exact == rounded || !is_exact {
        rounded
    } else if exact.len() > LONGEST_FRACTION {
        format!("{rounded} (rounded)")
    } else if exact.contains('/') {
        format!("{rounded} ({exact})")
    } else {
        exact
    }
}

/// As in the progress line: relative to the larger of the two sizes and 1.
fn gap(solution: &Solution) -> Option<f64> {
    let (objective, bound) = (solution.objective.as_ref()?, solution.bound.as_ref()?);
    Some(to_double(
        &((objective - bound).abs() / objective.abs().max(bound.abs()).max(rational(1))),
    ))
}

fn duration(seconds: f64) -> String {
    if seconds < 1.0 { format!("{:.2} ms", 1e3 * seconds) } else { format!("{seconds:.2} s") }
}

fn remainder(unlisted: usize, zeros: usize) -> String {
    match (unlisted, zeros) {
        (0, 0) => String::new(),
        (0, 1) => "1 variable is 0.\n".into(),
        (0, _) => format!("{zeros} variables are 0.\n"),
        _ => format!(
            "... and {unlisted} more, beside {zeros} at 0. --json and --solution FILE give them all.\n"
        ),
    }
}

fn table(rows: &[(String, String)]) -> String {
    let width = rows.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
    rows.iter().map(|(name, value)| format!("{name:width$}  {value}\n")).collect()
}
