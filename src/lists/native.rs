//! A model with its W and g stated, as a list sees it.

use std::borrow::Cow;
use std::cell::RefCell;

use super::{Part, Subject, has_values};
use crate::control::{Control, Halt, Hooks};
use crate::model::{Bounds, Columns, Group, Model, Sense, Term};
use crate::number::{BigInt, Integers, Rational};
use crate::options::Options;
use crate::solution::Solution;
use crate::{Error, ErrorKind};

type Solve = fn(&Model, &Options, Hooks<'_>) -> Solution;

pub(crate) struct Native<'a> {
    model: &'a Model,
    solve: Solve,
    /// The copy whose bounds change.
    part: RefCell<Option<Model>>,
}

impl<'a> Native<'a> {
    /// `solve` is an ordinary solve for one point.
    pub fn new(model: &'a Model, solve: Solve) -> Self {
        Self { model, solve, part: RefCell::default() }
    }
}

impl Subject for Native<'_> {
    fn sense(&self) -> Sense {
        self.model.sense()
    }

    fn bounds(&self) -> &Bounds {
        self.model.bounds()
    }

    fn visible(&self) -> usize {
        self.model.bounds().len()
    }

    fn takes_cuts(&self) -> bool {
        false
    }

    fn solve(&self, part: Option<Part>, options: &Options, hooks: Hooks<'_>) -> Solution {
        let Some(Part { bounds, .. }) = part else {
            return (self.solve)(self.model, options, hooks);
        };
        let mut part = self.part.borrow_mut();
        let part = part.get_or_insert_with(|| self.model.clone());
        part.set_bounds(bounds).expect("a part has the columns of the whole");
        (self.solve)(part, options, hooks)
    }

    fn model(&self) -> Option<&Model> {
        Some(self.model)
    }

    fn check(
        &self,
        x: &Integers,
        y: Option<Vec<Rational>>,
        objective: &Rational,
        control: Control<'_>,
    ) -> Result<Vec<Rational>, Halt> {
        if let Some(y) = y {
            return Ok(y);
        }
        let (model, g) = (self.model, self.model.terms());
        let b = image(x, model.matrix(), model.bounds(), model.groups())?;
        // A g that is known by its values is asked once about each b, and its search has done that.
        if !has_values(g) {
            let at = Term::sum_at(g, &b, control)?.map(|at| model.sense().orient(at));
            if at.map(|at| at + model.costs().at(x) + model.constant()).as_ref() != Some(objective)
            {
                let message = format!("a listed point was valued at {objective}, and is not");
                return Err(Error::new(ErrorKind::Internal, message).into());
            }
        }
        Term::recover_at(g, &b, control)
    }
}

/// `Wx`, for a point that must lie in the box and the groups.
fn image(
    x: &Integers,
    matrix: &crate::model::Matrix,
    bounds: &Bounds,
    groups: &[Group],
) -> Result<Vec<BigInt>, Error> {
    let holds = |group: &Group| match x.narrow() {
        Some(x) => {
            let sum: i128 = group.columns.iter().map(|&j| i128::from(x[j])).sum();
            group.range.contains(&sum.into())
        }
        None => group.holds_at(x),
    };
    if bounds.contain(x) && groups.iter().all(holds) {
        Ok(matrix.times(x))
    } else {
        Err(Error::new(ErrorKind::Internal, "a listed point breaks a bound or a group"))
    }
}

/// Minimise `c·x + g(Wx) + constant` over the box and the groups.
pub(super) struct Minimisation<'a> {
    pub columns: Columns<'a>,
    pub g: &'a [Term],
    pub groups: &'a [Group],
    pub constant: Rational,
}

impl Minimisation<'_> {
    /// Runs `search` on `model` as a minimisation.
    pub fn of<T>(model: &Model, search: impl FnOnce(&Minimisation<'_>) -> T) -> T {
        let costs = match model.sense() {
            Sense::Minimise => Cow::Borrowed(model.costs()),
            Sense::Maximise => Cow::Owned(model.costs().negated()),
        };
        search(&Minimisation {
            columns: Columns { matrix: model.matrix(), costs: &costs, bounds: model.bounds() },
            g: model.terms(),
            groups: model.groups(),
            constant: model.sense().orient(model.constant().clone()),
        })
    }

    /// `Wx`, and `c·x` with the constant.
    pub fn linear_part(&self, x: &Integers) -> (Vec<BigInt>, Rational) {
        (self.columns.matrix.times(x), self.columns.costs.at(x) + &self.constant)
    }
}
