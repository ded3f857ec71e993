//! W, c and the box: all of a model but g. Oracles are asked about these, and g may be an oracle,
//! so they lie below both.

mod activity;
mod bounds;
mod costs;
mod matrix;
mod view;

pub(crate) use activity::add_activity;
pub use bounds::{Bounds, NO_LOWER, NO_UPPER};
pub use costs::Costs;
pub use matrix::Matrix;
pub use view::{Columns, Narrow, OwnedColumns};
