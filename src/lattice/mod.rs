//! Lattices: Hermite form, basis reduction and Lenstra–Kannan branching.

mod coset;
mod hermite;
mod hkz;
mod int;
mod kannan;
mod model;
mod reduction;
mod shortest;

pub use hermite::Hermite;
pub use int::Int;
pub use kannan::{Composition, Constraint, Function, Problem, Visitor, minimise, walk};
pub(crate) use model::{slope_at_infinity, solve_model, solve_shifted, without_ranges};
pub use reduction::{Reduced, reduce, reduce_hkz};
