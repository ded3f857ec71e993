//! The ways in which a function can be known: by subgradients, by minimisation, or by values alone.

pub mod convex;
pub mod query;
mod values;

pub use convex::{ConvexCallback, ConvexFunction, Evaluation, Halfspace};
pub use query::{Answer, LowerBound, Oracle, Query, Source};
pub use values::ValueCallback;
