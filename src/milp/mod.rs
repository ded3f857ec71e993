//! General sparse mixed-integer programs, and the few-row structure found in them.
//!
//! [`solve`] restates a [`Milp`] as `c·x + g(Wx)`: the integer parts of its rows become W, and all
//! that the continuous variables add becomes g. Every step is exact, and the answer is checked
//! against the rows as they were given.

mod analysis;
mod attempt;
mod block;
mod blocks;
mod check;
mod deviation;
mod disjunctions;
pub(crate) mod doubles;
mod footprint;
mod forecast;
mod integer_rows;
mod list;
mod maxima;
mod parts;
mod program;
mod quadratic;
mod reduce;
mod rescale;
mod slack;
mod solve;
mod start;
mod structure;
mod terms;

pub use analysis::{Analysis, analyze, analyze_model, analyze_with};
pub use doubles::near_miss;
pub use forecast::Fit;
pub use program::{Constraint, Indicator, Milp, Sos, SosKind, Variable};
pub use quadratic::QuadraticTerm;
pub use solve::{solve, solve_with, to_model};
