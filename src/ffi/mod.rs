//! The C interface, from which `make header` generates `include/lowdim.h`.
//!
//! Each function hands its work to [`handle::change`], [`handle::configure`] or
//! [`handle::inspect`], which lock the handle, catch panics and record the message. Pointers
//! become Rust values in [`pointer`] and nowhere else. The rules that callers must keep are stated
//! once, in `cbindgen/lowdim.toml`, which is the head of the header; a `SAFETY` comment that
//! cites "the header's rules" means those.

#![allow(non_camel_case_types, reason = "items have the names that they have in C")]

pub mod export;
mod guard;
mod pointer;
mod problem;
mod state;

// The header lists functions in the order of these modules.
mod codes;

mod handle;

mod matrix;

mod objective;

mod variables;

mod groups;

mod terms;

mod convex;

mod function;

mod plugin;

mod continuous;

mod milp;

mod analysis;

mod options;

mod solve;

mod list;

mod once;

mod files;

mod hidden;
