//! Model files: JSON, MPS and LP, gzipped or not. Numbers are exact, but for
//! those in MPS and LP that a program printed from doubles.
//!
//! ```
//! use lowdim::formats::{Problem, ReadOptions, read_bytes};
//!
//! let text = r#"{"W": [[4, 7]], "c": [0.1, 2], "upper": 1}"#;
//! let Problem::Model(model) = read_bytes(text.as_bytes(), &ReadOptions::default())? else {
//!     unreachable!("JSON holds a model");
//! };
//! assert_eq!(model.costs().get(0).to_string(), "1/10");
//! # Ok::<(), lowdim::Error>(())
//! ```

mod builder;
mod destination;
mod exact_files;
mod format;
mod json;
pub mod limits;
mod lp;
mod mps;
mod name_table;
mod names;
mod output;
mod problem;
mod result;
mod sets;
mod solution_file;
mod source;
mod warnings;

use std::borrow::Cow;
use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;

pub use format::Format;
pub use json::{parse_term, parse_terms};
pub use names::plain;
pub use problem::Problem;
pub use result::{write_analysis, write_result};
pub use solution_file::{save_full_solution, save_solution, write_full_solution, write_solution};

use crate::milp::{Milp, doubles};
use crate::{Error, ErrorKind, Model, Sense, Term};

use warnings::Warnings;

/// A file's wish for a plugin term.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PluginRequest<'a> {
    /// The plugin's name. It comes from the file, so it must not be trusted as a path.
    pub name: &'a str,
    /// The text that configures the plugin.
    pub config: &'a str,
    /// The number of rows of W.
    pub rows: usize,
}

/// Grants a file's wish for a plugin term, or refuses it.
pub type PluginResolver<'a> = dyn Fn(&PluginRequest<'_>) -> Result<Term, Error> + 'a;

/// How to read. Start from [`ReadOptions::default`] and set fields.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct ReadOptions<'a> {
    /// The format. By default the content tells.
    pub format: Option<Format>,
    /// Makes the `plugin` terms. With none, a file that has such a term is refused.
    pub plugins: Option<&'a PluginResolver<'a>>,
    /// Takes every digit of an MPS or LP file as meant, even in numbers that a program printed from
    /// doubles. By default `1.3999999999999999` is 1.4 and `0.333333333333` is 1/3, with a warning.
    pub exact_digits: bool,
    /// The direction of the objective, whatever the file says.
    pub sense: Option<Sense>,
    /// Receives a line for each place that other solvers may read differently.
    pub warn: Option<&'a dyn Fn(&str)>,
}

/// Reads the file at `path`. Errors start with the path.
pub fn read_path(path: &Path, options: &ReadOptions<'_>) -> Result<Problem, Error> {
    File::open(path)
        .and_then(|file| Ok((file.metadata()?.len(), file)))
        .map_err(|error| output::io_error(&error))
        .and_then(|(size, mut file)| source::read_all(&mut file, size))
        .and_then(|bytes| read_named(&bytes, Some(path), options))
        .map_err(|error| error.at(plain(&path.to_string_lossy())))
}

/// Reads a stream to its end.
pub fn read_from(mut reader: impl Read, options: &ReadOptions<'_>) -> Result<Problem, Error> {
    read_bytes(&source::read_all(&mut reader, 0)?, options)
}

/// Reads the content of a file.
pub fn read_bytes(bytes: &[u8], options: &ReadOptions<'_>) -> Result<Problem, Error> {
    source::check_size(bytes.len() as u64)?;
    read_named(bytes, None, options)
}

fn read_named(
    bytes: &[u8],
    path: Option<&Path>,
    options: &ReadOptions<'_>,
) -> Result<Problem, Error> {
    let unpacked = source::unpack(bytes)?;
    let mut warnings = Warnings::default();
    let text = source::decode(unpacked.as_deref().unwrap_or(bytes), &mut warnings)?;
    let mut problem = match options.format.map_or_else(|| Format::of_text(&text, path), Ok)? {
        Format::Json => Problem::Model(json::read(&text, options)?),
        format => Problem::Milp(read_milp(text, format, options, &mut warnings)?),
    };
    match (&mut problem, options.sense) {
        (Problem::Model(model), Some(sense)) => model.set_sense(sense),
        (Problem::Milp(milp), Some(sense)) => milp.sense = sense,
        (_, None) => {}
    }
    if let Some(warn) = options.warn {
        warnings.send(warn);
    }
    Ok(problem)
}

fn read_milp(
    mut text: Cow<'_, str>,
    format: Format,
    options: &ReadOptions<'_>,
    warnings: &mut Warnings,
) -> Result<Milp, Error> {
    // Text pasted from a web page has no-break spaces between its words.
    if !text.is_ascii() {
        text = text.replace('\u{a0}', " ").into();
    }
    let source = mps::Source { text: &text, has_sense: options.sense.is_some() };
    let (mut milp, printing) = match format {
        Format::Lp => lp::read(&text, warnings),
        Format::FixedMps => mps::read_fixed(source, warnings),
        _ => mps::read_either(source, warnings),
    }?;
    // The denominators of decimals all divide one power of ten.
    if text.contains('/') {
        limits::check_denominators(&milp)?;
    }
    if let Some(printing) = printing
        && !options.exact_digits
        && !exact_files::is_exact(&text, &milp)
        && let Some(changes) = doubles::recognise(&mut milp, &printing)
    {
        warnings.push_first(changes.to_string());
    }
    milp.validate_disjunctions().map(|()| milp)
}

/// Writes `model` as JSON that reads back the same. A callback term is an error.
pub fn write_model(model: &Model, to: &mut dyn Write) -> Result<(), Error> {
    json::write(model, to)
}

/// Writes `milp` as [`Format::Mps`] or [`Format::Lp`]. Names that the format cannot hold are
/// mended, and the starting point and the complex columns are left out.
pub fn write_milp(milp: &Milp, format: Format, to: &mut dyn Write) -> Result<(), Error> {
    milp.validate()?;
    match format {
        Format::Mps => mps::write(milp, to),
        Format::Lp => lp::write(milp, to),
        _ => Err(Error::new(
            ErrorKind::Unsupported,
            "a general program is written as free MPS or as LP",
        )),
    }
}

/// Writes `problem` in the format that `path` suggests, gzipped if that ends in `.gz`. By default
/// a model is JSON and a program is MPS. A failure leaves any old file as it was.
pub fn save(problem: &Problem, path: &Path) -> Result<(), Error> {
    destination::save(path, &|to| match (problem, Format::of_path(path)) {
        (Problem::Model(model), None | Some(Format::Json)) => write_model(model, to),
        (Problem::Model(_), _) => {
            Err(Error::new(ErrorKind::Unsupported, "a model with W and g is written as JSON"))
        }
        (Problem::Milp(milp), format) => write_milp(milp, format.unwrap_or(Format::Mps), to),
    })
}
