//! Writes a program as free MPS, leaving nothing to a default on which solvers differ.

use std::io::Write;

use num_traits::{Signed, Zero};

use crate::formats::builder::merged_entries;
use crate::formats::exact_files::MARK;
use crate::formats::names::Namer;
use crate::formats::output::{Output, spelt};
use crate::formats::sets::kind_name;
use crate::milp::{Milp, Variable};
use crate::number::text::{Number, excerpt};
use crate::number::{Interval, Rational, rational};
use crate::{Error, ErrorKind, Sense};

type Written = Result<(), Error>;

fn is_valid(name: &str) -> bool {
    !name.starts_with('$') && !name.to_ascii_uppercase().trim_matches(['\'', '"', '`']).eq("MARKER")
}

pub(in crate::formats) fn write(milp: &Milp, to: &mut dyn Write) -> Written {
    let (columns, _) = Namer::assign(milp.variables.iter().map(|v| v.name.as_str()), "x", is_valid);
    let (rows, mut namer) =
        Namer::assign(milp.constraints.iter().map(|c| c.name.as_str()), "r", is_valid);
    let objective = namer.like("obj", "obj");
    let ranges = || rows.iter().zip(milp.constraints.iter().map(|constraint| &constraint.range));
    let out = &mut Output::new(to);

    out.text(&format!("NAME model\n* {MARK}\n"))?;
    if milp.sense == Sense::Maximise {
        out.text("OBJSENSE\n    MAX\n")?;
    }
    out.text("ROWS\n")?;
    line(out, &["N", &objective], None)?;
    for (name, range) in ranges() {
        line(out, &[row_type(name, range)?, name], None)?;
    }
    write_columns(out, milp, &columns, &rows, &objective)?;
    out.text("RHS\n")?;
    let sides = ranges()
        .filter_map(|(name, range)| Some((name, range.lower.as_ref().or(range.upper.as_ref())?)));
    for (name, side) in [(&objective, &-&milp.constant)].into_iter().chain(sides) {
        if !side.is_zero() {
            line(out, &["RHS", name], Some(side))?;
        }
    }
    out.text("RANGES\n")?;
    for (name, range) in ranges() {
        if let (Some(lower), Some(upper), None) = (&range.lower, &range.upper, range.point()) {
            line(out, &["RNG", name], Some(&(upper - lower)))?;
        }
    }
    out.text("BOUNDS\n")?;
    columns
        .iter()
        .zip(&milp.variables)
        .try_for_each(|(name, variable)| write_bounds(out, name, variable))?;
    write_sets(out, milp, &columns)?;
    super::quadratic::write(out, milp, &columns)?;
    let indicators =
        rows.iter().zip(&milp.constraints).filter_map(|(n, c)| Some((n, c.indicator?)));
    for (index, (name, on)) in indicators.enumerate() {
        out.text(if index == 0 { "INDICATORS\n" } else { "" })?;
        line(out, &["IF", name, &columns[on.column]], Some(&rational(u8::from(on.value))))?;
    }
    out.text("ENDATA\n")?;
    out.finish()
}

fn write_sets(out: &mut Output<'_>, milp: &Milp, columns: &[String]) -> Written {
    // A number after `S1` would make the line a member, where a column has that name.
    let is_valid = |name: &str| is_valid(name) && name != "SOS" && Number::parse(name).is_err();
    let (names, _) = Namer::assign(milp.sets.iter().map(|set| set.name.as_str()), "set", is_valid);
    for (index, (name, set)) in names.iter().zip(&milp.sets).enumerate() {
        out.text(if index == 0 { "SOS\n" } else { "" })?;
        line(out, &[kind_name(set.kind), name], None)?;
        for (weight, &j) in (1_usize..).zip(&set.columns) {
            out.text("   ")?;
            line(out, &[&columns[j]], Some(&rational(weight)))?;
        }
    }
    Ok(())
}

fn row_type(name: &str, range: &Interval<Rational>) -> Result<&'static str, Error> {
    if range.is_empty() {
        let message =
            format!("the bounds of the row {} cross, which MPS cannot state", excerpt(name));
        return Err(Error::new(ErrorKind::Unsupported, message));
    }
    Ok(match (&range.lower, &range.upper) {
        (None, None) => "N",
        (None, Some(_)) => "L",
        _ if range.point().is_some() => "E",
        (Some(_), _) => "G",
    })
}

fn write_columns(
    out: &mut Output<'_>,
    milp: &Milp,
    columns: &[String],
    rows: &[String],
    objective: &str,
) -> Written {
    let marker = |out: &mut Output<'_>, kind| line(out, &["MARK", "'MARKER'", kind], None);
    out.text("COLUMNS\n")?;
    let mut is_integer = false;
    for (name, variable) in columns.iter().zip(&milp.variables) {
        if variable.is_integer != is_integer {
            is_integer = variable.is_integer;
            marker(out, if is_integer { "'INTORG'" } else { "'INTEND'" })?;
        }
        let entries = merged_entries(variable);
        if !variable.cost.is_zero() || entries.is_empty() {
            line(out, &[name, objective], Some(&variable.cost))?;
        }
        entries.iter().try_for_each(|(row, value)| line(out, &[name, &rows[*row]], Some(value)))?;
    }
    if is_integer { marker(out, "'INTEND'") } else { Ok(()) }
}

fn write_bounds(out: &mut Output<'_>, name: &str, variable: &Variable) -> Written {
    let mut bound = |kind, value| line(out, &[kind, "BND", name], value);
    let Interval { lower, upper } = &variable.bounds;
    let is_semi = variable.is_semi_continuous;
    if let Some(value) = variable.bounds.point().filter(|_| !is_semi) {
        return bound("FX", Some(value));
    }
    match (lower, upper) {
        (None, None) if !is_semi => return bound("FR", None),
        (None, _) => bound("MI", None)?,
        (Some(lower), _) if lower.is_zero() && !upper.as_ref().is_some_and(Signed::is_negative) => {
        }
        (Some(lower), _) => bound("LO", Some(lower))?,
    }
    // HiGHS takes SC for continuous even between markers, and SCIP knows SI too.
    let semi = if variable.is_integer { "SI" } else { "SC" };
    match upper {
        Some(upper) if is_semi => bound(semi, Some(upper)),
        None if is_semi => line(out, &[semi, "BND", name, "1e30"], None),
        Some(upper) => bound("UP", Some(upper)),
        None if variable.is_integer => bound("PL", None),
        None => Ok(()),
    }
}

pub(super) fn line(out: &mut Output<'_>, words: &[&str], value: Option<&Rational>) -> Written {
    let value = value.map(spelt).transpose()?;
    for word in words.iter().copied().chain(value.as_deref()) {
        out.text(" ")?;
        out.text(word)?;
    }
    out.text("\n")
}
