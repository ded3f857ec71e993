//! Small dense linear algebra in doubles. It guides searches, and a caller that prunes by it must
//! bound its errors. The exact counterpart is [`crate::number::linear`].

mod cholesky;
mod gram_schmidt;
mod inverse;
mod vector;

pub(crate) use cholesky::Cholesky;
pub(crate) use gram_schmidt::{normalise, project_out};
pub(crate) use inverse::invert;
pub(crate) use vector::{add_scaled, inner};
