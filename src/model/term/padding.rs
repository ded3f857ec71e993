//! A term over one more row, which it ignores.

use num_traits::Zero;

use super::Term;
use crate::number::{Interval, Rational};

impl Term {
    /// `None` for a term that is known only through its caller's code or a linear program.
    pub(crate) fn with_a_free_row(&self) -> Option<Self> {
        let mut term = self.clone();
        match &mut term {
            Self::Range(rows) => rows.push(Interval::FREE),
            Self::Squares { target, weights }
            | Self::L1 { target, weights }
            | Self::Linf { target, weights } => {
                target.push(Rational::zero());
                weights.push(Rational::zero());
            }
            Self::Quadratic { target, matrix } => {
                target.push(Rational::zero());
                matrix.push(Vec::new());
                matrix.iter_mut().for_each(|row| row.resize(target.len(), Rational::zero()));
            }
            Self::Power { .. } | Self::Piecewise { .. } => {}
            _ => return None,
        }
        Some(term)
    }
}
