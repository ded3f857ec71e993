//! Why a quadratic objective cannot be solved, and what the modeller can do about it.

use super::MOST_RANK;
use crate::milp::Milp;
use crate::{Error, ErrorKind, Sense};

/// `numerical` is the rank but for rounding errors, where that is lower.
pub(super) fn high_rank(rank: &str, numerical: Option<usize>) -> Error {
    let advice = numerical.map_or_else(
        || {
            "a diagonal part does not count where its variables are integers with near bounds"
                .into()
        },
        rounding,
    );
    let message = format!(
        "the quadratic objective has {rank}, and lowdim takes at most rank {MOST_RANK}: {advice}"
    );
    Error::new(ErrorKind::Unsupported, message)
}

pub(super) fn not_convex(sense: Sense, rank: &str, numerical: Option<usize>) -> Error {
    let (shape, sign) = match sense {
        Sense::Minimise => ("convex", "positive"),
        Sense::Maximise => ("concave", "negative"),
    };
    let advice = numerical.map_or_else(
        || format!("lowdim takes that only among at most {MOST_RANK} integers with near bounds"),
        rounding,
    );
    let message = format!(
        "the quadratic objective is not {shape}: its matrix has {rank}, and is not {sign} \
         semidefinite; {advice}"
    );
    Error::new(ErrorKind::NotConvex, message)
}

fn rounding(rank: usize) -> String {
    format!(
        "but for rounding errors it has rank {rank}, so define a variable for each of those \
         {rank} sums and square that"
    )
}

pub(super) fn continuous(milp: &Milp, column: usize) -> Error {
    let message = format!(
        "{} is continuous and in the quadratic objective, but no equation defines it by integer \
         variables",
        milp.describe_variable(column)
    );
    Error::new(ErrorKind::Unsupported, message)
}
