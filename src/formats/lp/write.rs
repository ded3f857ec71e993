//! Writes a program as LP, in the part of the format that other solvers read too.

use std::io::Write;

use num_traits::Signed;

use super::lexer::{name_length, starts_name};
use super::section::is_keyword;

use crate::formats::builder::{Limit, merged_entries};
use crate::formats::exact_files::MARK;
use crate::formats::names::Namer;
use crate::formats::output::{Output, spelt};
use crate::formats::sets::kind_name;
use crate::milp::{Milp, Variable};
use crate::number::{Interval, Rational, rational};
use crate::{Error, Sense};

type Written = Result<(), Error>;

/// Keeps lines within what other readers take.
const TERMS_A_LINE: usize = 6;

fn is_valid(name: &str) -> bool {
    let is_reserved = is_keyword(name)
        || Limit::is_infinity(name)
        || ["free", "nan"].iter().any(|word| word.eq_ignore_ascii_case(name));
    starts_name(name) && name_length(name) == name.len() && !name.contains(':') && !is_reserved
}

pub(in crate::formats) fn write(milp: &Milp, to: &mut dyn Write) -> Written {
    let (columns, _) = Namer::assign(milp.variables.iter().map(|v| v.name.as_str()), "x", is_valid);
    let (rows, mut namer) =
        Namer::assign(milp.constraints.iter().map(|c| c.name.as_str()), "r", is_valid);
    let out = &mut Output::new(to);

    out.text(if milp.sense == Sense::Minimise { "Minimize\n" } else { "Maximize\n" })?;
    out.text(&format!("\\ {MARK}\n "))?;
    out.text(&(namer.like("obj", "obj") + ":"))?;
    // Zero costs are written too, so that the variables read back in the same order.
    let costs = columns.iter().map(String::as_str).zip(milp.variables.iter().map(|v| &v.cost));
    terms(out, costs.chain((milp.constant != rational(0)).then_some(("", &milp.constant))))?;

    super::quadratic::write(out, milp, &columns)?;
    out.text("\nSubject To\n")?;
    let mut by_row = vec![Vec::new(); rows.len()];
    for (name, variable) in columns.iter().zip(&milp.variables) {
        merged_entries(variable)
            .into_iter()
            .for_each(|(row, value)| by_row[row].push((name.as_str(), value)));
    }
    for ((name, constraint), mut entries) in rows.iter().zip(&milp.constraints).zip(by_row) {
        if entries.is_empty() {
            entries.extend(columns.first().map(|name| (name.as_str(), rational(0))));
        }
        for (index, (relation, side)) in sides(&constraint.range).enumerate() {
            let name = if index == 0 {
                name.clone()
            } else {
                namer.like(&format!("{name}_upper"), "upper")
            };
            out.text(&format!(" {name}:"))?;
            if let Some(on) = constraint.indicator {
                out.text(&format!(" {} = {} ->", columns[on.column], u8::from(on.value)))?;
            }
            terms(out, entries.iter().map(|(name, value)| (*name, value)))?;
            out.text(&format!(" {relation} {}\n", spelt(side)?))?;
        }
    }

    out.text("Bounds\n")?;
    for (name, variable) in columns.iter().zip(&milp.variables) {
        let end = |end: &Option<Rational>, none: &str| end.as_ref().map_or(Ok(none.into()), spelt);
        let Interval { lower, upper } = &variable.bounds;
        if variable.bounds != Interval::at_least(rational(0)) {
            out.text(&format!(" {} <= {name} <= {}\n", end(lower, "-inf")?, end(upper, "+inf")?))?;
        }
    }
    let mut list = |header, is_listed: fn(&Variable) -> bool| {
        let listed =
            columns.iter().zip(&milp.variables).filter(|(_, variable)| is_listed(variable));
        listed.enumerate().try_for_each(|(index, (name, _))| {
            out.text(&format!("{} {name}\n", if index == 0 { header } else { "" }))
        })
    };
    list("General\n", |variable| variable.is_integer)?;
    list("Semi-continuous\n", |variable| variable.is_semi_continuous)?;
    let (names, _) = Namer::assign(milp.sets.iter().map(|set| set.name.as_str()), "set", is_valid);
    for (index, (name, set)) in names.iter().zip(&milp.sets).enumerate() {
        out.text(if index == 0 { "SOS\n" } else { "" })?;
        out.text(&format!(" {name}: {}::\n", kind_name(set.kind)))?;
        for (weight, &j) in (1_usize..).zip(&set.columns) {
            out.text(&format!("  {}:{weight}\n", columns[j]))?;
        }
    }
    out.text("End\n")?;
    out.finish()
}

/// The constraints that state `range`: none for a free row, and two for a ranged one.
fn sides(range: &Interval<Rational>) -> impl Iterator<Item = (&str, &Rational)> {
    let ends = match range.point() {
        Some(value) => [("=", Some(value)), ("", None)],
        None => [(">=", range.lower.as_ref()), ("<=", range.upper.as_ref())],
    };
    ends.into_iter().filter_map(|(relation, end)| Some((relation, end?)))
}

fn terms<'a>(
    out: &mut Output<'_>,
    terms: impl Iterator<Item = (&'a str, &'a Rational)>,
) -> Written {
    for (index, (name, value)) in terms.enumerate() {
        if index > 0 && index.is_multiple_of(TERMS_A_LINE) {
            out.text("\n  ")?;
        }
        let sign = if value.is_negative() { '-' } else { '+' };
        out.text(format!(" {sign} {} {name}", spelt(&value.abs())?).trim_end())?;
    }
    Ok(())
}
