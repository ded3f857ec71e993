//! The model: W, c, the bounds, the groups and the terms of g. Every setter checks its input.

mod footprint;
mod groups;
pub(crate) mod term;

pub use groups::Group;
pub use term::{ConvexSum, Term};

use crate::Error;
pub use crate::columns::{Bounds, Columns, Costs, Matrix, NO_LOWER, NO_UPPER};
#[doc(hidden)]
pub use crate::columns::{Narrow, OwnedColumns};
use crate::number::{Integers, Rational};

/// The direction of the objective. g is a cost in both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sense {
    /// Minimise `c·x + g(Wx)`.
    #[default]
    Minimise,
    /// Maximise `c·x − g(Wx)`.
    Maximise,
}

impl Sense {
    /// Turns a value in this sense into one of a minimisation, and back.
    pub fn orient(self, value: Rational) -> Rational {
        if self == Self::Minimise { value } else { -value }
    }
}

/// An integer program that sees x only through `c·x`, `Wx` and the sums of its groups.
#[derive(Clone, Debug)]
pub struct Model {
    sense: Sense,
    matrix: Matrix,
    costs: Costs,
    constant: Rational,
    bounds: Bounds,
    groups: groups::Groups,
    terms: Vec<Term>,
    names: Option<Vec<String>>,
    start: Option<Integers>,
    complex_columns: Option<Vec<usize>>,
}

impl Model {
    /// Minimise 0 over `x ≥ 0`.
    pub fn new(matrix: Matrix) -> Self {
        let n = matrix.columns();
        Self::of_equal_lengths(matrix, Costs::zeros(n), Bounds::uniform(n, 0, NO_UPPER))
    }

    /// Minimise `c·x` over the box.
    pub fn from_parts(matrix: Matrix, costs: Costs, bounds: Bounds) -> Result<Self, Error> {
        let model = Self::of_equal_lengths(matrix, costs, bounds);
        model.expect_one_per_column("c", model.costs.len())?;
        model.expect_one_per_column("the list of bounds", model.bounds.len())?;
        Ok(model)
    }

    fn of_equal_lengths(matrix: Matrix, costs: Costs, bounds: Bounds) -> Self {
        Self {
            sense: Sense::Minimise,
            matrix,
            costs,
            constant: Rational::default(),
            bounds,
            groups: groups::Groups::default(),
            terms: Vec::new(),
            names: None,
            start: None,
            complex_columns: None,
        }
    }

    /// The direction of the objective.
    pub fn sense(&self) -> Sense {
        self.sense
    }

    /// W.
    pub fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    /// c.
    pub fn costs(&self) -> &Costs {
        &self.costs
    }

    /// What is added to the objective in either sense.
    pub fn constant(&self) -> &Rational {
        &self.constant
    }

    /// The bounds on x.
    pub fn bounds(&self) -> &Bounds {
        &self.bounds
    }

    /// The terms whose sum is g.
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// The variables' names, where they have any.
    pub fn names(&self) -> Option<&[String]> {
        self.names.as_deref()
    }

    /// The point that the search starts from.
    pub fn start(&self) -> Option<&Integers> {
        self.start.as_ref()
    }

    /// The columns to treat as complex, where the caller chose them.
    pub fn complex_columns(&self) -> Option<&[usize]> {
        self.complex_columns.as_deref()
    }

    /// Sets the direction of the objective.
    pub fn set_sense(&mut self, sense: Sense) {
        self.sense = sense;
    }

    /// Replaces W by a matrix of the same shape.
    pub fn set_matrix(&mut self, matrix: Matrix) -> Result<(), Error> {
        let (old, new) =
            ((self.matrix.rows(), self.matrix.columns()), (matrix.rows(), matrix.columns()));
        if old != new {
            return Err(Error::invalid(format!(
                "W is {} by {}, but the model is {} by {}",
                new.0, new.1, old.0, old.1
            )));
        }
        self.matrix = matrix;
        Ok(())
    }

    /// Replaces c.
    pub fn set_costs(&mut self, costs: Costs) -> Result<(), Error> {
        self.expect_one_per_column("c", costs.len())?;
        self.costs = costs;
        Ok(())
    }

    /// Sets what is added to the objective.
    pub fn set_constant(&mut self, constant: Rational) {
        self.constant = constant;
    }

    /// Replaces the bounds. Bounds that cross make the model infeasible, not invalid.
    pub fn set_bounds(&mut self, bounds: Bounds) -> Result<(), Error> {
        self.expect_one_per_column("the list of bounds", bounds.len())?;
        self.bounds = bounds;
        Ok(())
    }

    /// Replaces the bounds of one variable.
    pub fn set_bound(&mut self, column: usize, interval: crate::Interval) -> Result<(), Error> {
        self.expect_column(column)?;
        self.bounds.set(column, interval);
        Ok(())
    }

    /// Adds a term to g.
    pub fn add_term(&mut self, term: Term) -> Result<(), Error> {
        self.validate_term(self.terms.len(), &term)?;
        self.terms.push(term);
        Ok(())
    }

    /// Replaces the term at `index`.
    pub fn replace_term(&mut self, index: usize, term: Term) -> Result<(), Error> {
        self.expect_term(index)?;
        self.validate_term(index, &term)?;
        self.terms[index] = term;
        Ok(())
    }

    /// Removes the term at `index`. Those after it move down.
    pub fn remove_term(&mut self, index: usize) -> Result<Term, Error> {
        self.expect_term(index)?;
        Ok(self.terms.remove(index))
    }

    /// Makes g zero again.
    pub fn clear_terms(&mut self) {
        self.terms.clear();
    }

    /// Names the variables.
    pub fn set_names(&mut self, names: Option<Vec<String>>) -> Result<(), Error> {
        if let Some(names) = &names {
            self.expect_one_per_column("the list of names", names.len())?;
        }
        self.names = names;
        Ok(())
    }

    /// Sets a point to start from. One that turns out infeasible is passed over.
    pub fn set_start(&mut self, start: Option<Integers>) -> Result<(), Error> {
        if let Some(start) = &start {
            self.expect_one_per_column("the starting point", start.len())?;
        }
        self.start = start;
        Ok(())
    }

    /// Chooses the columns that lattice branching handles. `None` leaves the choice to lowdim.
    pub fn set_complex_columns(&mut self, mut columns: Option<Vec<usize>>) -> Result<(), Error> {
        if let Some(columns) = &mut columns {
            columns.iter().try_for_each(|&column| self.expect_column(column))?;
            columns.sort_unstable();
            columns.dedup();
        }
        self.complex_columns = columns;
        Ok(())
    }

    fn validate_term(&self, index: usize, term: &Term) -> Result<(), Error> {
        term.validate(self.matrix.rows())
            .map_err(|error| error.at(format_args!("g[{index}] ({})", term.name())))
    }

    fn expect_term(&self, index: usize) -> Result<(), Error> {
        match self.terms.len() {
            count if index < count => Ok(()),
            count => Err(Error::invalid(format!("there is no term {index}: g has {count}"))),
        }
    }

    fn expect_column(&self, column: usize) -> Result<(), Error> {
        match self.matrix.columns() {
            n if column < n => Ok(()),
            n => Err(Error::invalid(format!("there is no column {column}: W has {n}"))),
        }
    }

    fn expect_one_per_column(&self, what: &str, len: usize) -> Result<(), Error> {
        match self.matrix.columns() {
            n if len == n => Ok(()),
            n => Err(Error::invalid(format!("{what} has {len} entries, but W has {n} columns"))),
        }
    }
}
