//! The CPLEX LP format.

mod keywords;
mod lexer;
mod quadratic;
mod read;
mod section;
mod write;

pub(super) use read::read;
pub(super) use section::opens_file;
pub(super) use write::write;
