//! MPS, free and fixed.
//!
//! A fixed file whose names hold no spaces is also a free one, and a name with a space puts a word
//! too many on its line. So a file is read as free, and again as fixed only where that fails.

mod bounds;
mod disjunctions;
mod fields;
mod quadratic;
mod read;
mod row;
mod section;
mod write;

pub(super) use read::Source;
pub(super) use section::opens_file;
pub(super) use write::write;

use super::builder::Parsed;
use super::warnings::Warnings;
use crate::Error;
use fields::Layout;
use read::{Failure, read};

/// Reads `source` as free or else as fixed. If both fail, the one that got further gives the error.
pub(super) fn read_either(source: Source<'_>, warnings: &mut Warnings) -> Result<Parsed, Error> {
    read(source, Layout::Free, warnings)
        .or_else(|free| {
            read(source, Layout::Fixed, warnings)
                .map_err(|fixed| if fixed.line > free.line { fixed } else { free })
        })
        .map_err(Failure::into_error)
}

pub(super) fn read_fixed(source: Source<'_>, warnings: &mut Warnings) -> Result<Parsed, Error> {
    read(source, Layout::Fixed, warnings).map_err(Failure::into_error)
}
