//! A model whose continuous variables can lower the cost for ever, whatever b is.
//!
//! g is then −∞ wherever it is not ∞, so one feasible point makes the model unbounded. Settling
//! that first means that no engine has to reckon with such a value.

use std::sync::Arc;

use super::pipeline;
use crate::control::{Halt, Search, Verdict};
use crate::model::{Columns, Costs, Term};

/// `None` unless some block of `g` is of this kind.
pub(crate) fn try_solve(
    columns: Columns<'_>,
    g: &[Term],
    complex: Option<&[usize]>,
    search: &Search<'_>,
) -> Result<Option<Verdict>, Halt> {
    let control = search.control();
    let mut is_unbounded = false;
    for term in g {
        if let Term::Continuous(block) = term {
            is_unbounded |= block.is_bottomless(control)?;
        }
    }
    if !is_unbounded {
        return Ok(None);
    }
    let domain: Vec<Term> = g.iter().filter_map(restriction).collect();
    let (costs, mut any) = (Costs::zeros(columns.costs.len()), Search::new(control, None));
    let verdict = pipeline::solve(Columns { costs: &costs, ..columns }, &domain, complex, &mut any);
    if any.incumbent().is_some() { Ok(Some(Verdict::Unbounded)) } else { verdict.map(Some) }
}

/// A term with the same domain, or `None` where that is everything.
fn restriction(term: &Term) -> Option<Term> {
    match term {
        Term::Continuous(block) => Some(Term::Continuous(Arc::new(block.without_costs()))),
        Term::Range(_) | Term::Piecewise { .. } | Term::Convex(_) | Term::Oracle(_) => {
            Some(term.clone())
        }
        Term::Squares { .. }
        | Term::Quadratic { .. }
        | Term::L1 { .. }
        | Term::Linf { .. }
        | Term::Power { .. } => None,
    }
}
