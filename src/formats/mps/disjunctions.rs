//! The sections SOS and INDICATORS of an MPS file.

use crate::Error;
use crate::formats::builder::{Builder, indicator_value};
use crate::formats::sets::kind_named;
use crate::formats::source::malformed;
use crate::milp::Indicator;
use crate::number::text::{Number, excerpt, parse_rational};

/// A line of SOS or SETS. A set opens with `S1 name`, or with `S1 SOS name priority` as COIN-OR
/// has it. A member is `column weight`, `column:weight`, or `set column weight` as in Xpress.
pub(super) fn set_line<'a>(fields: &[&'a str], builder: &mut Builder<'a>) -> Result<(), Error> {
    let is_member =
        |column, weight| builder.find(column).is_some() && Number::parse(weight).is_ok();
    let current = builder.sets.current();
    let (column, weight) = match (fields, kind_named(fields[0])) {
        (&[column, weight], _) if current.is_some() && is_member(column, weight) => {
            (column, Some(weight))
        }
        (&[set, column, weight], _) if current == Some(set) && is_member(column, weight) => {
            (column, Some(weight))
        }
        ([_, "SOS", rest @ ..], Some(kind)) | ([_, rest @ ..], Some(kind)) => {
            builder.sets.open(rest.first().unwrap_or(&""), kind);
            return Ok(());
        }
        (&[column, weight] | &[_, column, weight], _) => (column, Some(weight)),
        (&[word], _) => match word.rsplit_once(':') {
            Some((column, weight)) if is_member(column, weight) => (column, Some(weight)),
            _ => (word, None),
        },
        _ => return Err(malformed("a member of a set needs a column and a weight")),
    };
    let set = || format!("the set {}", excerpt(current.unwrap_or_default()));
    let column = known_column(column, builder).map_err(|error| error.at(set()))?;
    builder.sets.add(column, weight.map(parse_rational).transpose()?)
}

/// The `column value` of a line `IF row column value`, for the constraint `row`.
pub(super) fn indicator_line(
    row: usize,
    column: &str,
    value: &str,
    builder: &mut Builder<'_>,
) -> Result<(), Error> {
    let indicator = Indicator::new(known_column(column, builder)?, indicator_value(value)?);
    let constraint = &mut builder.milp.constraints[row];
    if constraint.indicator.replace(indicator).is_some() {
        let name = excerpt(&constraint.name);
        return Err(malformed(format!("the row {name} is given a second indicator")));
    }
    Ok(())
}

fn known_column(name: &str, builder: &Builder<'_>) -> Result<usize, Error> {
    let missing = || malformed(format!("the column {} is not in COLUMNS", excerpt(name)));
    builder.find(name).ok_or_else(missing)
}
