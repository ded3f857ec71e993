//! The keys of a JSON model, which may come in any order.

use super::cursor::{Cursor, Fault, Parsed, unknown};
use super::fields::{bound, index};
use super::list::{self, Holds, List};
use super::{VERSION, terms};
use crate::formats::ReadOptions;
use crate::formats::limits::check_name;
use crate::model::{Group, Matrix, Model, NO_LOWER, NO_UPPER, Sense};
use crate::number::{Interval, Rational};
use crate::{Error, ErrorKind};

const KEYS: &[&str] = &[
    "W",
    "c",
    "lower",
    "upper",
    "g",
    "groups",
    "sense",
    "constant",
    "names",
    "start",
    "complex_columns",
    "version",
];

pub(in crate::formats) fn read(text: &str, options: &ReadOptions<'_>) -> Result<Model, Error> {
    // A newer file may fail in any way before its version is met, and the version is the cause.
    Parts::read(text)
        .and_then(|parts| parts.into_model(options))
        .map_err(|fault| newer_version(text).unwrap_or(fault).into_error(text))
}

fn newer_version(text: &str) -> Option<Box<Fault>> {
    let mut found = None;
    // The scan may stop anywhere: the caller already holds the error for that.
    let _ = Cursor::new(text).members(&mut |cursor, key, _| {
        let mut value = cursor.skip()?;
        if key == "version" {
            found = read_version(&mut value).err();
        }
        Ok(())
    });
    found.map(|fault| fault.in_key("version"))
}

fn read_version(cursor: &mut Cursor<'_>) -> Parsed<()> {
    let at = cursor.start();
    match index(cursor)? {
        0 => Err(Fault::invalid(at, "versions count from 1")),
        version if version <= VERSION => Ok(()),
        version => {
            let message = format!(
                "the file is in version {version} of the format, and this lowdim reads up to \
                 version {VERSION}; use a newer lowdim"
            );
            Err(Fault::new(at, Error::new(ErrorKind::Unsupported, message)))
        }
    }
}

/// The values as found, before they are checked against the shape of W.
#[derive(Default)]
struct Parts<'a> {
    sense: Sense,
    matrix: Option<Matrix>,
    costs: Option<List>,
    lower: Option<List>,
    upper: Option<List>,
    constant: Rational,
    start: Option<List>,
    names: Option<(usize, Vec<String>)>,
    complex_columns: Option<(usize, Vec<usize>)>,
    groups: Vec<(usize, Group)>,
    terms: Option<Cursor<'a>>,
}

impl<'a> Parts<'a> {
    fn read(text: &'a str) -> Parsed<Self> {
        let (mut cursor, mut parts) = (Cursor::new(text), Self::default());
        cursor.object(KEYS, &mut |cursor, key| parts.read_value(cursor, key))?;
        cursor.finish().map(|()| parts)
    }

    fn read_value(&mut self, cursor: &mut Cursor<'a>, key: &str) -> Parsed<()> {
        let at = cursor.start();
        match key {
            "g" | "groups" | "names" | "start" | "complex_columns" if cursor.eat_null() => {}
            "W" => self.matrix = Some(list::read_matrix(cursor)?),
            "c" => self.costs = Some(List::read(cursor, Holds::Numbers)?),
            "lower" => self.lower = Some(List::read(cursor, Holds::Bounds(NO_LOWER))?),
            "upper" => self.upper = Some(List::read(cursor, Holds::Bounds(NO_UPPER))?),
            "g" => self.terms = Some(cursor.skip()?),
            "groups" => self.groups = cursor.items(read_group)?,
            "sense" => self.sense = read_sense(cursor)?,
            "constant" => self.constant = cursor.number()?.into_rational(),
            "names" => self.names = Some((at, cursor.items(read_name)?)),
            "start" => self.start = Some(List::read(cursor, Holds::Integers)?),
            "complex_columns" => self.complex_columns = Some((at, cursor.items(index)?)),
            _ => read_version(cursor)?,
        }
        Ok(())
    }

    fn into_model(mut self, options: &ReadOptions<'_>) -> Parsed<Model> {
        let matrix = self.take_matrix()?;
        let columns = matrix.columns();
        let spread = |key, list: Option<List>, default| {
            let list = list.unwrap_or_else(|| List::single(default));
            list.spread(columns).map_err(|fault| fault.in_key(key))
        };
        let place = |at, key| move |error| Fault::new(at, error).in_key(key);

        let costs = spread("c", self.costs, 0)?.into_costs().map_err(|fault| fault.in_key("c"))?;
        let (lower, upper) =
            (spread("lower", self.lower, 0)?, spread("upper", self.upper, NO_UPPER)?);
        let mut model = list::bounds(lower, upper)
            .and_then(|bounds| Model::from_parts(matrix, costs, bounds))
            .map_err(|error| Fault::new(0, error))?;
        model.set_sense(self.sense);
        model.set_constant(self.constant);
        if self.start.is_some() {
            let start = spread("start", self.start, 0)?.into_integers();
            model.set_start(Some(start)).map_err(place(0, "start"))?;
        }
        if let Some((at, names)) = self.names {
            model.set_names(Some(names)).map_err(place(at, "names"))?;
        }
        if let Some((at, chosen)) = self.complex_columns {
            model.set_complex_columns(Some(chosen)).map_err(place(at, "complex_columns"))?;
        }
        for (at, group) in self.groups {
            model.add_group(group).map_err(place(at, "groups"))?;
        }
        if let Some(cursor) = self.terms {
            terms::read(cursor, &mut model, options)?;
        }
        Ok(model)
    }

    /// W. One with no rows takes its width from the other lists.
    fn take_matrix(&mut self) -> Parsed<Matrix> {
        let matrix =
            self.matrix.take().ok_or_else(|| Fault::invalid(0, "the key `W` is missing"))?;
        if matrix.rows() > 0 {
            return Ok(matrix);
        }
        let lists = [&self.costs, &self.lower, &self.upper, &self.start];
        let named = self.names.as_ref().map(|(_, names)| names.len());
        let columns = lists.into_iter().flatten().find_map(List::len).or(named).unwrap_or(0);
        Matrix::from_column_major(0, columns, matrix.entries().clone())
            .map_err(|error| Fault::new(0, error))
    }
}

fn read_sense(cursor: &mut Cursor<'_>) -> Parsed<Sense> {
    let at = cursor.start();
    let word = cursor.string("\"min\" or \"max\"")?;
    match word.to_ascii_lowercase().as_str() {
        "min" | "minimise" | "minimize" => Ok(Sense::Minimise),
        "max" | "maximise" | "maximize" => Ok(Sense::Maximise),
        _ => Err(Fault::invalid(at, unknown("sense", &word, &["min", "max"]))),
    }
}

/// A group, and its place.
fn read_group(cursor: &mut Cursor<'_>) -> Parsed<(usize, Group)> {
    let (at, mut columns, mut range) = (cursor.start(), None, Interval::FREE);
    cursor.object(&["columns", "lower", "upper"], &mut |cursor, key| {
        match key {
            "columns" => columns = Some(cursor.items(index)?),
            "lower" => range.lower = bound(cursor)?,
            _ => range.upper = bound(cursor)?,
        }
        Ok(())
    })?;
    let columns = columns.ok_or_else(|| Fault::invalid(at, "a group needs the key `columns`"))?;
    Ok((at, Group { columns, range: range.integers() }))
}

fn read_name(cursor: &mut Cursor<'_>) -> Parsed<String> {
    let at = cursor.start();
    let name = cursor.string("a name in double quotes")?;
    check_name(&name).map_err(|error| Fault::new(at, error))?;
    Ok(name.into_owned())
}
