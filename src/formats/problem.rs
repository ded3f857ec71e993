//! The two kinds of problem that a file can hold, behind one set of calls.

use std::borrow::Cow;

use crate::milp::{self, Milp};
use crate::number::{Rational, rational};
use crate::{Analysis, Error, Hooks, Model, Options, Point, Solution};

/// What a file holds.
#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "there is one for each file")]
pub enum Problem {
    /// A model with its W and g stated, from JSON.
    Model(Model),
    /// A general program whose structure is still to be found, from MPS or LP.
    Milp(Milp),
}

impl Problem {
    /// Solves it as [`solve_with`](crate::solve_with) does.
    pub fn solve_with(&self, options: &Options, hooks: Hooks<'_>) -> Solution {
        match self {
            Self::Model(model) => crate::solve_with(model, options, hooks),
            Self::Milp(milp) => milp::solve_with(milp, options, hooks),
        }
    }

    /// Its structure, and whether lowdim suits it.
    pub fn analyze(&self, options: &Options) -> Result<Analysis, Error> {
        self.analyze_with(options, Hooks::default())
    }

    /// As [`Problem::analyze`], under the caller's `hooks`.
    pub fn analyze_with(&self, options: &Options, hooks: Hooks<'_>) -> Result<Analysis, Error> {
        match self {
            Self::Model(model) => Ok(crate::analyze(model, options)),
            Self::Milp(milp) => milp::analyze_with(milp, options, hooks),
        }
    }

    /// The value of each variable, where `solution` has a point. In a model, x comes before y.
    pub fn values(&self, solution: &Solution) -> Option<Vec<Rational>> {
        match self {
            Self::Model(_) => {
                Some(solution.x.as_ref()?.iter().map(rational).chain(solution.y.clone()).collect())
            }
            Self::Milp(milp) => milp.values(solution),
        }
    }

    /// The value of each variable at a point of a list, in the order of [`Problem::values`].
    pub fn values_at(&self, point: &Point) -> Vec<Rational> {
        match self {
            Self::Model(_) => point.x.iter().map(rational).chain(point.y.clone()).collect(),
            Self::Milp(milp) => milp.values_at(point),
        }
    }

    /// The name of an entry of [`Problem::values`]. One that has none is `x7` or `y7`.
    pub fn label(&self, index: usize) -> Cow<'_, str> {
        let given = match self {
            Self::Model(model) if index >= model.matrix().columns() => {
                return format!("y{}", index - model.matrix().columns()).into();
            }
            Self::Model(model) => model.names().map(|names| &names[index]),
            Self::Milp(milp) => milp.variables.get(index).map(|variable| &variable.name),
        };
        given.filter(|name| !name.is_empty()).map_or_else(|| format!("x{index}").into(), Cow::from)
    }
}
