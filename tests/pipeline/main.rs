//! The steps around the engines: presolve, independent parts, the route and the switches.

#[path = "../common/mod.rs"]
mod common;
mod corners;
mod extremes;
mod medium;
mod parts;
#[allow(dead_code, reason = "the convex tests use the rest")]
#[path = "../convex/random.rs"]
mod random;

use lowdim::{BigInt, Interval, Options, Rational, Term};

/// The default options with these changes.
fn options(changes: &[(&str, &str)]) -> Options {
    let mut options = Options::default();
    changes.iter().for_each(|(name, value)| options.set(name, value).unwrap());
    options
}
