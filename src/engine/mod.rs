//! The engines, the [route] that chooses among them, and the [pipeline] around it.
//!
//! Each minimises `c·x + g(Wx)`, offers its points and bounds to a [`Search`], and returns what
//! it proved. Bounds never cross by the time an engine sees them.

mod blocks;
pub(crate) mod complex;
mod convex;
pub mod enumerate;
pub(crate) mod groups;
pub(crate) mod kernel_lattice;
mod knapsack;
mod linear;
mod pipeline;
mod route;
mod row_tree;
pub(crate) mod spatial;
mod subsolve;
mod thin;
pub(crate) mod unbounded;
mod watch;

pub(crate) use pipeline::{Plan, plan, solve, solve_blocks, takes_blocks};
pub(crate) use route::Route;
