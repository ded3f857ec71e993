//! Results and analyses, as JSON objects for programs.

use std::io::Write;

use num_traits::ToPrimitive;

use super::Problem;
use super::output::Output;
use crate::number::{Rational, text};
use crate::{Analysis, Error, Point, Solution};

type Written = Result<(), Error>;

/// Enough digits to pin down a double.
const DIGITS: u32 = 17;

/// Writes `solution` as one JSON object and a line break.
pub fn write_result(problem: &Problem, solution: &Solution, to: &mut dyn Write) -> Written {
    let out = &mut Output::new(to);
    out.text("{\"status\": ")?;
    out.quoted(solution.status.name())?;
    for (name, value) in [("objective", &solution.objective), ("bound", &solution.bound)] {
        out.key(name)?;
        match value {
            Some(value) => write_figure(out, value, solution.exact)?,
            None => out.text("null")?,
        }
    }
    out.key("exact")?.text(if solution.exact { "true" } else { "false" })?;
    write_point(out, problem, solution)?;
    if let Some(list) = &solution.list {
        out.key("solutions")?.list(&list.points, |out, point| {
            out.text("{\"objective\": ")?;
            write_figure(out, &point.objective, solution.exact)?;
            write_variables(out, problem, point)?;
            out.text("}")
        })?;
        out.key("complete")?.text(if list.complete { "true" } else { "false" })?;
    }
    if let Some(error) = &solution.error {
        out.key("error")?.quoted(error.message())?;
    }
    out.key("seconds")?.text(&format!("{:.6}", solution.seconds))?;
    out.key("states")?.word(solution.states)?;
    out.text("}\n")?;
    out.finish()
}

fn write_figure(out: &mut Output<'_>, value: &Rational, is_exact: bool) -> Written {
    out.quoted(&if is_exact { value.to_string() } else { text::rounded(value, DIGITS) })
}

fn write_point(out: &mut Output<'_>, problem: &Problem, solution: &Solution) -> Written {
    let Some(x) = solution.x.clone() else { return out.key("x")?.text("null") };
    let objective = solution.objective.clone().unwrap_or_default();
    write_variables(out, problem, &Point { objective, x, y: solution.y.clone() })?;
    match problem {
        Problem::Model(model) => model
            .names()
            .map_or(Ok(()), |names| out.key("names")?.list(names, |out, name| out.quoted(name))),
        Problem::Milp(milp) => out
            .key("names")?
            .list(0..milp.variables.len(), |out, index| out.quoted(&problem.label(index))),
    }
}

fn write_variables(out: &mut Output<'_>, problem: &Problem, point: &Point) -> Written {
    match problem {
        _ if point.y.is_empty() => out.key("x")?.integers(&point.x),
        Problem::Model(_) => {
            out.key("x")?.integers(&point.x)?;
            write_values(out, "y", &point.y)
        }
        Problem::Milp(milp) => write_values(out, "x", &milp.values_at(point)),
    }
}

/// A list of JSON numbers. Where one is not whole, a second list has each as an exact string.
fn write_values(out: &mut Output<'_>, name: &str, values: &[Rational]) -> Written {
    out.key(name)?.list(values, number)?;
    if values.iter().all(Rational::is_integer) {
        return Ok(());
    }
    out.key(&format!("{name}_exact"))?.list(values, |out, value| match as_word(value) {
        Some(word) => out.quoted(itoa::Buffer::new().format(word)),
        None => out.quoted(&value.to_string()),
    })
}

fn as_word(value: &Rational) -> Option<i64> {
    value.numer().to_i64().filter(|_| value.is_integer())
}

fn number(out: &mut Output<'_>, value: &Rational) -> Written {
    match as_word(value) {
        Some(word) => out.word(word),
        None => out.text(&text::rounded(value, DIGITS)),
    }
}

/// Writes `analysis` as one JSON object and a line break.
pub fn write_analysis(analysis: &Analysis, to: &mut dyn Write) -> Written {
    let out = &mut Output::new(to);
    out.text("{\"fit\": ")?;
    out.quoted(analysis.fit.name())?;
    out.key("reason")?.quoted(&analysis.reason)?;
    out.key("engine")?.quoted(analysis.engine)?;
    out.key("rows")?.word(analysis.rows)?;
    out.key("columns")?.word(analysis.columns)?;
    out.key("blocks")?.word(analysis.blocks)?;
    out.key("parts")?.word(analysis.parts)?;
    out.key("delta")?.text(&analysis.delta.to_string())?;
    out.key("terms")?.list(&analysis.terms, |out, term| out.quoted(term))?;
    out.key("complex_columns")?.list(&analysis.complex_columns, |out, column| out.word(*column))?;
    out.key("slack_columns")?.word(analysis.slack_columns)?;
    out.key("continuous_columns")?.word(analysis.continuous_columns)?;
    out.key("continuous_rows")?.word(analysis.continuous_rows)?;
    out.text("}\n")?;
    out.finish()
}
