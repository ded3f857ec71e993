//! Reads MPS line by line, in one layout.

use num_traits::Zero;
use rustc_hash::FxHashMap;

use super::bounds::{Bound, BoundsSeen};
use super::disjunctions::{indicator_line, set_line};
use super::fields::{Fields, Layout};
use super::row::Row;
use super::section::Section;
use crate::formats::builder::{Builder, Limit, Relation, add_entry, unsupported};
use crate::formats::sets::kind_named;
use crate::formats::source::malformed;
use crate::formats::warnings::Warnings;
use crate::milp::{Milp, SosKind};
use crate::number::text::{Number, excerpt};
use crate::{Error, Sense};

#[derive(Clone, Copy)]
pub(in crate::formats) struct Source<'a> {
    pub(in crate::formats) text: &'a str,
    /// Whether its decimals were doubles, and have been rounded.
    pub(in crate::formats) is_rounded: bool,
}

pub(super) struct Failure {
    pub(super) line: usize,
    error: Error,
}

impl Failure {
    pub(super) fn into_error(self) -> Error {
        self.error.at(format_args!("line {}", self.line))
    }
}

/// Adds to `warnings` only on success.
pub(super) fn read(
    source: Source<'_>,
    layout: Layout,
    warnings: &mut Warnings,
) -> Result<Milp, Failure> {
    let mut reader =
        Reader { warnings: warnings.clone(), is_rounded: source.is_rounded, ..Reader::default() };
    reader
        .read_lines(source.text, layout)
        .map_err(|error| Failure { line: reader.line.max(1), error })?;
    *warnings = reader.warnings;
    reader.bounds.finish(&mut reader.builder.milp.variables, warnings);
    Ok(reader.builder.finish())
}

#[derive(Default)]
struct Reader<'a> {
    line: usize,
    builder: Builder<'a>,
    warnings: Warnings,
    rows: Vec<Row>,
    row_names: FxHashMap<&'a str, usize>,
    /// Set by OBJNAME, or else by the first row of type N.
    objective: Option<&'a str>,
    column: Option<(&'a str, usize)>,
    is_integer: bool,
    /// Whether the columns stand between the markers of a special ordered set.
    is_in_set: bool,
    /// The first set named in RHS, RANGES and BOUNDS.
    sets: [&'a str; 3],
    bounds: BoundsSeen,
    is_from_glpk: bool,
    is_rounded: bool,
}

impl<'a> Reader<'a> {
    fn read_lines(&mut self, mut text: &'a str, layout: Layout) -> Result<(), Error> {
        let (mut section, mut opened_at) = (Section::Name, 1);
        let mut has_ended = false;
        while !text.is_empty() {
            let (line, mut fields) = Fields::take_line(&mut text);
            self.line += 1;
            self.builder.count_item()?;
            if fields.is_empty() {
                continue;
            }
            if line.starts_with('*') || section == Section::Name && fields[0].starts_with('*') {
                self.comment(&fields);
            } else if let Some(next) = section.opened_by(line, &fields) {
                (section, opened_at) = (self.open(next, &fields, has_ended)?, self.line);
                has_ended |= next == Section::End;
            } else if let Section::Unsupported(feature) = section {
                self.line = opened_at;
                return Err(unsupported(feature));
            } else if has_ended {
                self.warnings.push(self.line, || "text after ENDATA is passed over".into());
            } else {
                if layout == Layout::Fixed && !matches!(section, Section::Name | Section::Sense) {
                    fields = Fields::fixed(line).unwrap_or(fields);
                }
                fields.drop_comment(|name| self.is_name(name));
                self.data(section, &fields)?;
            }
        }
        if has_ended {
            self.finish_rows()
        } else {
            Err(malformed("the file ends before ENDATA; is it cut short?"))
        }
    }

    fn is_name(&self, name: &str) -> bool {
        self.row_names.contains_key(name) || self.builder.find(name).is_some()
    }

    /// Two writers say in a comment what changes the meaning of their files.
    fn comment(&mut self, words: &[&str]) {
        match words {
            ["*", "Format:", "Fixed" | "Free", "MPS"] => self.is_from_glpk = true,
            ["*SENSE:Maximize"] => self.warnings.push(self.line, || {
                "a comment does not set the sense; add the line `OBJSENSE MAX` to maximise".into()
            }),
            _ => {}
        }
    }

    fn open(
        &mut self,
        section: Section,
        words: &[&'a str],
        has_ended: bool,
    ) -> Result<Section, Error> {
        match section {
            Section::Name | Section::End | Section::Unsupported(_) => {}
            _ if has_ended => {
                return Err(malformed(format!(
                    "the section {} comes after ENDATA",
                    excerpt(words[0])
                )));
            }
            Section::Sense | Section::ObjectiveName if words.len() > 1 => {
                self.data(section, &words[1..])?
            }
            _ if words.len() > 1 && Number::parse(words[1]).is_ok() => {
                return Err(malformed(
                    "a line of data that starts with a keyword must be indented",
                ));
            }
            _ => {}
        }
        Ok(section)
    }

    fn data(&mut self, section: Section, fields: &[&'a str]) -> Result<(), Error> {
        match (section, fields) {
            (Section::Sense, [word]) => self.sense(word),
            (Section::ObjectiveName, [name]) if self.rows.is_empty() => {
                self.objective = Some(name);
                Ok(())
            }
            (Section::ObjectiveName, _) => Err(malformed("OBJNAME takes one name, before ROWS")),
            (Section::Sets, _) => set_line(fields, &mut self.builder),
            (_, [word]) => Err(malformed(format!("{} is not a section of MPS", excerpt(word)))),
            (Section::Rows, [kind, name]) => self.row(kind, name),
            (Section::Rows, _) => Err(malformed("a row needs a type and a name, and no more")),
            (Section::Columns, _) => self.entries(fields),
            (Section::RightSides | Section::Ranges, _) => self.sides(section, fields),
            (Section::Bounds, _) => {
                let bound = Bound::parse(fields, &self.builder)?;
                if !self.is_first_set(2, bound.set) {
                    return Ok(());
                }
                self.bounds.apply(&bound, self.line, &mut self.builder)
            }
            (Section::Indicators, _) => self.indicator(fields),
            _ => Err(malformed(format!("expected a section, but found {}", excerpt(fields[0])))),
        }
    }

    fn sense(&mut self, word: &str) -> Result<(), Error> {
        self.builder.milp.sense = match word.to_ascii_uppercase().as_str() {
            "MIN" | "MINIMIZE" | "MINIMISE" => Sense::Minimise,
            "MAX" | "MAXIMIZE" | "MAXIMISE" => Sense::Maximise,
            _ => return Err(malformed(format!("the sense is {}, not MIN or MAX", excerpt(word)))),
        };
        Ok(())
    }

    fn row(&mut self, kind: &str, name: &'a str) -> Result<(), Error> {
        let relation = match kind {
            "N" | "n" => None,
            "L" | "l" => Some(Relation::AtMost),
            "G" | "g" => Some(Relation::AtLeast),
            "E" | "e" => Some(Relation::Equal),
            _ => {
                return Err(malformed(format!(
                    "{} is not a row type (N, L, G or E)",
                    excerpt(kind)
                )));
            }
        };
        if self.row_names.insert(name, self.rows.len()).is_some() {
            return Err(malformed(format!("there are two rows named {}", excerpt(name))));
        }
        let is_objective = relation.is_none() && *self.objective.get_or_insert(name) == name;
        let constraint = if is_objective { None } else { Some(self.builder.row(name)?) };
        self.rows.push(Row { constraint, relation, ..Row::default() });
        Ok(())
    }

    fn find_row(&self, name: &str) -> Result<usize, Error> {
        let missing = || malformed(format!("the row {} is not in ROWS", excerpt(name)));
        self.row_names.get(name).copied().ok_or_else(missing)
    }

    fn indicator(&mut self, fields: &[&str]) -> Result<(), Error> {
        let ["IF" | "if", row, column, value] = fields else {
            return Err(malformed("an indicator needs `IF`, a row, a column, and 0 or 1"));
        };
        let constraint = self.rows[self.find_row(row)?].constraint;
        let constraint = constraint.ok_or_else(|| malformed("the objective takes no indicator"))?;
        indicator_line(constraint, column, value, &mut self.builder)
    }

    fn entries(&mut self, fields: &[&'a str]) -> Result<(), Error> {
        if let [names @ .., marker, kind] = fields
            && is_quoted(marker, "MARKER")
            && !self.row_names.contains_key(marker)
        {
            return self.marker(names, kind);
        }
        let (pairs @ ([_] | [_, _]), []) = fields[1..].as_chunks() else {
            return Err(malformed(
                "a line of COLUMNS needs a column, then one or two pairs of a row and a value",
            ));
        };
        let column = self.select_column(fields[0])?;
        pairs.iter().try_for_each(|[row, value]| self.entry(column, row, value))
    }

    /// `names` are the words before `'MARKER'`.
    fn marker(&mut self, names: &[&'a str], kind: &str) -> Result<(), Error> {
        if is_quoted(kind, "SOSORG") || is_quoted(kind, "SOSEND") {
            self.is_in_set = is_quoted(kind, "SOSORG");
            if self.is_in_set {
                let stated = names.first().filter(|_| names.len() > 1).and_then(|w| kind_named(w));
                self.builder.sets.open(names.last().unwrap_or(&""), stated.unwrap_or(SosKind::One));
            }
            return Ok(());
        }
        self.is_integer = is_quoted(kind, "INTORG");
        if self.is_integer || is_quoted(kind, "INTEND") {
            return Ok(());
        }
        Err(malformed(format!(
            "the marker is {}, not INTORG, INTEND, SOSORG or SOSEND",
            excerpt(kind)
        )))
    }

    fn select_column(&mut self, name: &'a str) -> Result<usize, Error> {
        let column = match self.column {
            Some((last, column)) if last == name || name.is_empty() => column,
            None if name.is_empty() => return Err(malformed("the first column has no name")),
            _ => {
                let column = self.column.insert((name, self.builder.variable(name)?)).1;
                if self.is_in_set {
                    self.builder.sets.add(column, None)?;
                }
                column
            }
        };
        self.builder.milp.variables[column].is_integer |= self.is_integer;
        Ok(column)
    }

    fn entry(&mut self, column: usize, row_name: &str, value: &str) -> Result<(), Error> {
        let row = self.find_row(row_name)?;
        let (row, variable) = (&mut self.rows[row], &mut self.builder.milp.variables[column]);
        let value = Number::parse(value)?.into_rational();
        if row.last_column.replace(column) == Some(column) {
            self.warnings.push(self.line, || {
                format!(
                    "{} has a second entry in the row {}, which is added to the first",
                    excerpt(&variable.name),
                    excerpt(row_name)
                )
            });
        }
        add_entry(variable, row.constraint, value)
    }

    /// Whether a line of this set counts. Only the first set of each section does.
    fn is_first_set(&mut self, section: usize, set: &'a str) -> bool {
        let first = &mut self.sets[section];
        if first.is_empty() {
            *first = set;
        }
        let counts = set.is_empty() || set == *first;
        if !counts {
            self.warnings.push(self.line, || {
                format!(
                    "the set {} is passed over: only the first, {}, is read",
                    excerpt(set),
                    excerpt(first)
                )
            });
        }
        counts
    }

    /// A line of RHS or RANGES.
    fn sides(&mut self, section: Section, fields: &[&'a str]) -> Result<(), Error> {
        let (set, pairs @ ([_] | [_, _])) = fields.as_rchunks() else {
            return Err(malformed(
                "this line needs a set, then one or two pairs of a row and a value",
            ));
        };
        let is_range = section == Section::Ranges;
        if !self.is_first_set(usize::from(is_range), set.first().unwrap_or(&"")) {
            return Ok(());
        }
        for [name, value] in pairs {
            let (index, limit) = (self.find_row(name)?, Limit::parse(value)?);
            let row = &mut self.rows[index];
            if row.constraint.is_none() && !is_range {
                self.constant(limit)?;
                continue;
            }
            let slot = if is_range { &mut row.range } else { &mut row.right_side };
            if slot.replace(limit).is_some() {
                return Err(malformed(format!(
                    "the row {} is given a second value",
                    excerpt(name)
                )));
            }
            // Checked now, while the line is known.
            row.interval(self.is_rounded)?;
        }
        Ok(())
    }

    fn constant(&mut self, right_side: Limit) -> Result<(), Error> {
        let value = right_side.into_value()?;
        if self.is_from_glpk && !value.is_zero() {
            self.warnings.push(self.line, || {
                "GLPK wrote this file, so the objective's right-hand side is read as its constant; \
                 other solvers change the sign"
                    .into()
            });
        }
        self.builder.milp.constant = if self.is_from_glpk { value } else { -value };
        Ok(())
    }

    fn finish_rows(&mut self) -> Result<(), Error> {
        if let Some(name) =
            self.objective.filter(|_| self.rows.iter().all(|row| row.constraint.is_some()))
        {
            return Err(malformed(format!(
                "OBJNAME names {}, which is no row of type N",
                excerpt(name)
            )));
        }
        for row in &self.rows {
            if let Some(constraint) = row.constraint {
                self.builder.milp.constraints[constraint].range = row.interval(self.is_rounded)?;
            }
        }
        Ok(())
    }
}

/// Whether `field` is `word`, in any quotes or none.
fn is_quoted(field: &str, word: &str) -> bool {
    field.len() >= word.len() && field.trim_matches(['\'', '"', '`']).eq_ignore_ascii_case(word)
}
