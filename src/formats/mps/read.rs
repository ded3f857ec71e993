//! Reads MPS line by line, in one layout.

use num_traits::Zero;
use rustc_hash::FxHashSet;

use super::bounds::{Bound, BoundsSeen};
use super::disjunctions::{indicator_line, set_line};
use super::fields::{Fields, Layout};
use super::quadratic::Hessian;
use super::row::Row;
use super::section::Section;
use crate::formats::builder::{Builder, Limit, Parsed, Relation, add_entry, unsupported};
use crate::formats::name_table::NameTable;
use crate::formats::sets::kind_named;
use crate::formats::source::malformed;
use crate::formats::warnings::Warnings;
use crate::milp::SosKind;
use crate::number::printed::Precision;
use crate::number::text::{Number, excerpt};
use crate::{Error, Sense};

/// The most entries that a column gets room for because the one before it had them.
const LIKELY_ENTRIES: usize = 8;

#[derive(Clone, Copy)]
pub(in crate::formats) struct Source<'a> {
    pub(in crate::formats) text: &'a str,
    /// Whether the caller sets the sense, so that the file's does not matter.
    pub(in crate::formats) has_sense: bool,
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
) -> Result<Parsed, Failure> {
    let mut reader =
        Reader { warnings: warnings.clone(), has_sense: source.has_sense, ..Reader::default() };
    reader
        .read_lines(source.text, layout)
        .map_err(|error| Failure { line: reader.line.max(1), error })?;
    *warnings = reader.warnings;
    reader.bounds.finish(&mut reader.builder.milp.variables, warnings);
    reader.hessian.finish(&reader.builder.milp, warnings);
    Ok(reader.builder.finish())
}

#[derive(Default)]
struct Reader<'a> {
    line: usize,
    builder: Builder<'a>,
    warnings: Warnings,
    rows: Vec<Row>,
    /// The row of the last entry.
    last_row: usize,
    row_names: NameTable<'a>,
    /// Set by OBJNAME, or else by the first row of type N.
    objective: Option<&'a str>,
    column: Option<usize>,
    is_integer: bool,
    /// Whether the columns stand between the markers of a special ordered set.
    is_in_set: bool,
    /// The first set named in RHS, RANGES and BOUNDS.
    sets: [&'a str; 3],
    bounds: BoundsSeen,
    hessian: Hessian,
    /// The columns that came up again after another, and their entries by constraint.
    resumed: FxHashSet<usize>,
    resumed_entries: FxHashSet<(usize, Option<usize>)>,
    is_from_glpk: bool,
    is_from_pyomo: bool,
    has_sense: bool,
    /// The line of PuLP's comment, which stands for OBJSENSE.
    maximise_comment: Option<usize>,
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
            self.finish_sense();
            self.finish_rows()
        } else {
            Err(malformed("the file ends before ENDATA; is it cut short?"))
        }
    }

    fn is_constraint(&self, name: &str) -> bool {
        self.find_row(name).is_ok_and(|row| self.rows[row].constraint.is_some())
    }

    fn is_name(&self, name: &str) -> bool {
        self.row_names.find(name).is_some() || self.builder.find(name).is_some()
    }

    /// Two writers say in a comment what changes the meaning of their files.
    fn comment(&mut self, words: &[&str]) {
        match words {
            // Pyomo copies this line of GLPK's header, after one of its own.
            ["*", "Source:", "Pyomo", ..] => self.is_from_pyomo = true,
            ["*", "Format:", "Fixed" | "Free", "MPS"] if !self.is_from_pyomo => {
                self.is_from_glpk = true;
                self.builder.printing.precision = Precision::Field;
            }
            ["*SENSE:Maximize"] => self.maximise_comment = Some(self.line),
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
            Section::Quadratic { .. }
                if words.get(1).is_some_and(|row| self.is_constraint(row)) =>
            {
                return Ok(Section::Unsupported("quadratic constraints (section QSECTION)"));
            }
            Section::Quadratic { .. }
                if words.len() > 1 && words[0].eq_ignore_ascii_case("QSECTION") =>
            {
                self.find_row(words[1])?;
            }
            // Gurobi's level of laziness.
            Section::Rows if words[0].eq_ignore_ascii_case("LAZYCONS") => {}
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
                self.bounds.apply(&bound, self.line, &mut self.builder, &mut self.warnings)
            }
            (Section::Quadratic { is_triangle }, _) => self.hessian.read(
                (self.line, fields),
                is_triangle,
                &mut self.builder,
                &mut self.warnings,
            ),
            (Section::Indicators, _) => self.indicator(fields),
            _ => Err(malformed(format!("expected a section, but found {}", excerpt(fields[0])))),
        }
    }

    fn sense(&mut self, word: &str) -> Result<(), Error> {
        self.has_sense = true;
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
        if let (_, false) = self.row_names.add(name) {
            return Err(malformed(format!("there are two rows named {}", excerpt(name))));
        }
        let is_objective = relation.is_none() && *self.objective.get_or_insert(name) == name;
        // CBC's name for the objective.
        if is_objective && name == "OBJROW" {
            self.builder.printing.precision = Precision::Field;
        }
        let constraint = if is_objective { None } else { Some(self.builder.row(name)?) };
        self.rows.push(Row { constraint, relation, ..Row::default() });
        Ok(())
    }

    fn find_row(&self, name: &str) -> Result<usize, Error> {
        let missing = || malformed(format!("the row {} is not in ROWS", excerpt(name)));
        self.row_names.find(name).ok_or_else(missing)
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
            && self.row_names.find(marker).is_none()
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
            Some(column) if self.builder.is_named(column, name) || name.is_empty() => column,
            None if name.is_empty() => return Err(malformed("the first column has no name")),
            _ => {
                let known = self.builder.milp.variables.len();
                let column = self.builder.variable(name)?;
                let last = self.column.replace(column);
                if column < known {
                    self.resume(column);
                } else if let Some(last) = last {
                    // Columns tend to be alike, and this spares their growth.
                    let likely =
                        self.builder.milp.variables[last].entries.len().min(LIKELY_ENTRIES);
                    self.builder.milp.variables[column].entries.reserve_exact(likely);
                }
                if self.is_in_set {
                    self.builder.sets.add(column, None)?;
                }
                column
            }
        };
        self.builder.milp.variables[column].is_integer |= self.is_integer;
        Ok(column)
    }

    /// Starts to track the entries of a column that comes up again, so that a repeat is seen.
    fn resume(&mut self, column: usize) {
        if self.resumed.insert(column) {
            let variable = &self.builder.milp.variables[column];
            let rows = variable.entries.iter().map(|(row, _)| Some(*row));
            let cost = (!variable.cost.is_zero()).then_some(None);
            self.resumed_entries.extend(rows.chain(cost).map(|row| (column, row)));
        }
    }

    /// Most columns name the rows that the one before did, which spares the look-up.
    fn row_of_entry(&mut self, name: &str) -> Result<usize, Error> {
        let likely = self.rows.get(self.last_row).map(|last| last.successor);
        let row = match likely.filter(|&likely| self.row_names.is_at(name, likely)) {
            Some(row) => row,
            None => self.find_row(name)?,
        };
        self.rows[std::mem::replace(&mut self.last_row, row)].successor = row;
        Ok(row)
    }

    fn entry(&mut self, column: usize, row_name: &str, value: &str) -> Result<(), Error> {
        let (row, value) = (self.row_of_entry(row_name)?, self.builder.number(value)?);
        let (row, variable) = (&mut self.rows[row], &mut self.builder.milp.variables[column]);
        let is_repeat = match self.resumed.contains(&column) {
            true => !self.resumed_entries.insert((column, row.constraint)),
            false => row.last_column.replace(column) == Some(column),
        };
        if is_repeat {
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
            let (index, limit) = (self.find_row(name)?, self.builder.limit(value)?);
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
            row.interval()?;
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
        if !self.builder.milp.constant.is_zero() {
            self.warnings
                .push(self.line, || "this replaces the objective's earlier constant".into());
        }
        self.builder.milp.constant = if self.is_from_glpk { value } else { -value };
        Ok(())
    }

    fn finish_sense(&mut self) {
        if let Some(line) = self.maximise_comment.filter(|_| !self.has_sense) {
            self.builder.milp.sense = Sense::Maximise;
            self.warnings.push(line, || {
                "the objective is maximised, as PuLP's comment says; most solvers would minimise it"
                    .into()
            });
        }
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
                self.builder.milp.constraints[constraint].range = row.interval()?;
                let value = |limit: &Option<Limit>| limit.as_ref().and_then(|l| l.value.clone());
                if let Some(width) = value(&row.range).filter(|_| row.relation.is_some()) {
                    let side = value(&row.right_side).unwrap_or_default();
                    self.builder.note_sum(constraint, !row.extends_down(), [&side, &width]);
                }
            }
        }
        Ok(())
    }
}

/// Whether `field` is `word`, in any quotes or none.
fn is_quoted(field: &str, word: &str) -> bool {
    field.len() >= word.len() && field.trim_matches(['\'', '"', '`']).eq_ignore_ascii_case(word)
}
