//! Writes a model as JSON that reads back the same.

use std::io::Write;

use num_traits::{One, Zero};

use super::VERSION;
use crate::continuous::ContinuousBlock;
use crate::formats::limits::check_name;
use crate::formats::output::{Output, check_digits, spelt};
use crate::model::{Model, NO_LOWER, NO_UPPER, Sense, Term};
use crate::number::{BigInt, Integers, Interval, Rational};
use crate::{Error, ErrorKind};

type Written = Result<(), Error>;

pub(in crate::formats) fn write(model: &Model, to: &mut dyn Write) -> Written {
    let (matrix, costs) = (model.matrix(), model.costs());
    let out = &mut Output::new(to);
    let sense = if model.sense() == Sense::Minimise { "min" } else { "max" };
    out.text(&format!("{{\n  \"version\": {VERSION},\n  \"sense\": \"{sense}\""))?;
    line(out, "W")?;
    lines(out, 0..matrix.rows(), |out, row| {
        let positions = (0..matrix.columns()).map(|column| column * matrix.rows() + row);
        integers(out, &matrix.entries().select(positions))
    })?;
    line(out, "c")?;
    if costs.denominator().is_one() {
        integers(out, costs.numerators())?;
    } else {
        out.list(0..costs.len(), |out, column| number(out, &costs.get(column)))?;
    }
    if !model.constant().is_zero() {
        line(out, "constant")?;
        number(out, model.constant())?;
    }
    write_bounds(out, model)?;
    write_extras(out, model)?;
    line(out, "g")?;
    lines(out, model.terms().iter().enumerate(), |out, (index, term)| {
        write_term(out, term)
            .map_err(|error| error.at(format_args!("g[{index}] ({})", term.name())))
    })?;
    out.text("\n}\n")?;
    out.finish()
}

fn write_bounds(out: &mut Output<'_>, model: &Model) -> Written {
    let Some((lower, upper)) = model.bounds().narrow() else {
        line(out, "lower")?;
        out.list(model.bounds().iter(), |out, bounds| end(out, bounds.lower.as_ref()))?;
        line(out, "upper")?;
        return out.list(model.bounds().iter(), |out, bounds| end(out, bounds.upper.as_ref()));
    };
    for (name, ends, none) in [("lower", lower, NO_LOWER), ("upper", upper, NO_UPPER)] {
        let end = |out: &mut Output<'_>, &end: &i64| {
            if end == none { out.text("null") } else { out.word(end) }
        };
        line(out, name)?;
        match ends {
            [first, rest @ ..] if rest.iter().all(|other| other == first) => end(out, first)?,
            _ => out.list(ends, end)?,
        }
    }
    Ok(())
}

fn write_extras(out: &mut Output<'_>, model: &Model) -> Written {
    if !model.groups().is_empty() {
        line(out, "groups")?;
        lines(out, model.groups().iter(), |out, group| {
            out.text("{\"columns\": ")?;
            out.list(&group.columns, |out, column| out.word(*column))?;
            end(out.key("lower")?, group.range.lower.as_ref())?;
            end(out.key("upper")?, group.range.upper.as_ref())?;
            out.text("}")
        })?;
    }
    if let Some(names) = model.names() {
        line(out, "names")?;
        out.list(names, |out, name| check_name(name).and_then(|()| out.quoted(name)))?;
    }
    if let Some(start) = model.start() {
        line(out, "start")?;
        integers(out, start)?;
    }
    if let Some(columns) = model.complex_columns() {
        line(out, "complex_columns")?;
        out.list(columns, |out, column| out.word(*column))?;
    }
    Ok(())
}

fn write_term(out: &mut Output<'_>, term: &Term) -> Written {
    out.text(&format!("{{\"type\": \"{}\"", term.name()))?;
    match term {
        Term::Range(rows) => {
            out.key("lower")?.list(rows, |out, row: &Interval| end(out, row.lower.as_ref()))?;
            out.key("upper")?.list(rows, |out, row: &Interval| end(out, row.upper.as_ref()))?;
        }
        Term::Squares { target, weights }
        | Term::L1 { target, weights }
        | Term::Linf { target, weights } => {
            out.key("target")?.list(target, number)?;
            out.key("weights")?.list(weights, number)?;
        }
        Term::Quadratic { target, matrix } => {
            out.key("target")?.list(target, number)?;
            out.key("matrix")?.list(matrix, |out, row| out.list(row, number))?;
        }
        Term::Power { row, exponent, origin, weight } => {
            out.key("row")?.word(*row)?;
            for (name, value) in [("exponent", exponent), ("origin", origin), ("weight", weight)] {
                number(out.key(name)?, value)?;
            }
        }
        Term::Piecewise { row, points } => {
            out.key("row")?.word(*row)?;
            out.key("points")?.list(points, |out, (b, value)| {
                out.list([&Rational::from(b.clone()), value], number)
            })?;
        }
        Term::Continuous(block) if !block.has_separator() => write_block(out, block)?,
        Term::Oracle(oracle) => {
            let source = oracle.source().ok_or_else(is_code)?;
            out.key("name")?.quoted(&source.plugin)?;
            out.key("config")?.quoted(&source.config)?;
        }
        Term::Convex(_) | Term::Continuous(_) => return Err(is_code()),
    }
    out.text("}")
}

fn is_code() -> Error {
    Error::new(ErrorKind::Unsupported, "a callback is code, and cannot be written to a file")
}

fn write_block(out: &mut Output<'_>, block: &ContinuousBlock) -> Written {
    let columns = block.columns();
    out.key("d")?.list(columns, |out, column| number(out, &column.cost))?;
    out.key("lower")?.list(columns, |out, column| optional(out, column.bounds.lower.as_ref()))?;
    out.key("upper")?.list(columns, |out, column| optional(out, column.bounds.upper.as_ref()))?;
    let mut rows: Vec<_> = block.rows().iter().map(|range| (range, Vec::new())).collect();
    for (index, column) in columns.iter().enumerate() {
        column.entries.iter().for_each(|(row, value)| rows[*row].1.push((index, value)));
    }
    let (links, others) = rows.split_at(block.links());
    for (name, rows) in [("links", links), ("rows", others)] {
        out.key(name)?.list(rows, |out, (range, entries)| {
            out.text("\n      {\"columns\": ")?;
            out.list(entries, |out, (column, _)| out.word(*column))?;
            out.key("coefficients")?.list(entries, |out, (_, value)| number(out, value))?;
            optional(out.key("lower")?, range.lower.as_ref())?;
            optional(out.key("upper")?, range.upper.as_ref())?;
            out.text("}")
        })?;
    }
    Ok(())
}

/// Starts a key of the model, on a line of its own.
fn line(out: &mut Output<'_>, name: &str) -> Written {
    out.text(&format!(",\n  \"{name}\": "))
}

/// A list with one item to a line.
fn lines<T>(
    out: &mut Output<'_>,
    items: impl ExactSizeIterator<Item = T>,
    mut item: impl FnMut(&mut Output<'_>, T) -> Written,
) -> Written {
    let close = if items.len() == 0 { "[]" } else { "\n  ]" };
    for (index, value) in items.enumerate() {
        out.text(if index == 0 { "[\n    " } else { ",\n    " })?;
        item(out, value)?;
    }
    out.text(close)
}

fn integers(out: &mut Output<'_>, values: &Integers) -> Written {
    if values.narrow().is_none() {
        check_digits(&values.magnitude().to_string())?;
    }
    out.integers(values)
}

fn end(out: &mut Output<'_>, end: Option<&BigInt>) -> Written {
    optional(out, end.map(|end| end.clone().into()).as_ref())
}

fn optional(out: &mut Output<'_>, value: Option<&Rational>) -> Written {
    match value {
        Some(value) => number(out, value),
        None => out.text("null"),
    }
}

fn number(out: &mut Output<'_>, value: &Rational) -> Written {
    let text = spelt(value)?;
    if text.contains('/') { out.quoted(&text) } else { out.text(&text) }
}
