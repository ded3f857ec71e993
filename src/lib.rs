//! Exact minimisation of `c·x + g(Wx)` over integers `l ≤ x ≤ u`, where W has few rows.
//!
//! ```
//! use lowdim::{Bounds, Costs, Interval, Matrix, Model, Options, Sense, Status, Term};
//!
//! let mut model = Model::new(Matrix::from_rows(&[[4, 7, 2, 9]])?);
//! model.set_sense(Sense::Maximise);
//! model.set_costs(Costs::from_integers(vec![5, 8, 3, 11]))?;
//! model.set_bounds(Bounds::uniform(4, 0, 1))?;
//! model.add_term(Term::Range(vec![Interval::at_most(15)]))?;
//!
//! let solution = lowdim::solve(&model, &Options::default())?;
//! assert_eq!(solution.status, Status::Optimal);
//! assert_eq!(solution.objective.unwrap().to_string(), "19");
//! # Ok::<(), lowdim::Error>(())
//! ```

#![deny(unsafe_code)]

mod columns;
pub mod continuous;
pub mod control;
#[doc(hidden)]
pub mod dp;
mod engine;
mod error;
#[allow(unsafe_code)]
mod ffi;
pub mod formats;
mod gap;
pub mod hidden;
#[doc(hidden)]
pub mod lattice;
mod linalg;
mod lists;
pub mod milp;
pub mod model;
pub mod number;
pub mod options;
pub mod oracle;
#[allow(unsafe_code)]
pub mod plugin;
mod presolve;
mod relaxation;
mod solution;
mod solve;
mod start;

pub use control::{Hooks, Point, Progress};
#[doc(hidden)]
pub use engine::enumerate;
pub use error::{Error, ErrorKind};
#[doc(hidden)]
pub use ffi::export;
pub use milp::{Analysis, Fit, analyze_model as analyze};
pub use model::{Bounds, Costs, Group, Matrix, Model, Sense, Term};
pub use number::{BigInt, Integers, Interval, Rational};
pub use options::{Method, Options};
pub use solution::{List, Solution, Status};
pub use solve::{solve, solve_with};
