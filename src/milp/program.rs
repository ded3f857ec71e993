//! A mixed-integer linear program as files and other solvers hold it.

use super::quadratic::{Penalty, QuadraticTerm};
use crate::model::Sense;
use crate::number::{Interval, Rational, rational};
use crate::{Error, Solution};

/// One column.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Variable {
    /// Its name, which may be empty.
    pub name: String,
    /// Its coefficient in the objective.
    pub cost: Rational,
    /// Its bounds.
    pub bounds: Interval<Rational>,
    /// Whether it must be whole.
    pub is_integer: bool,
    /// Whether it may also be 0, outside its bounds. An integer variable is then semi-integer.
    pub is_semi_continuous: bool,
    /// `(row, coefficient)` pairs. Entries of one row add up.
    pub entries: Vec<(usize, Rational)>,
    /// The relative error of a printed double in its bounds that was not recognised, or 0.
    pub(crate) noise: f32,
}

impl Variable {
    /// An integer variable with no name.
    pub fn integer(
        cost: Rational,
        bounds: Interval<Rational>,
        entries: Vec<(usize, Rational)>,
    ) -> Self {
        Self {
            name: String::new(),
            cost,
            bounds,
            is_integer: true,
            is_semi_continuous: false,
            entries,
            noise: 0.0,
        }
    }

    /// A continuous variable with no name.
    pub fn continuous(
        cost: Rational,
        bounds: Interval<Rational>,
        entries: Vec<(usize, Rational)>,
    ) -> Self {
        Self { is_integer: false, ..Self::integer(cost, bounds, entries) }
    }

    fn is_binary(&self) -> bool {
        let Interval { lower: Some(lower), upper: Some(upper) } = &self.bounds else {
            return false;
        };
        self.is_integer && *lower > rational(-1) && *upper < rational(2)
    }
}

/// One row.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Constraint {
    /// Its name, which may be empty.
    pub name: String,
    /// Where its activity must lie.
    pub range: Interval<Rational>,
    /// The condition under which it must hold. `None` is always.
    pub indicator: Option<Indicator>,
    /// The relative error of the printed doubles in it that were not recognised, or 0.
    pub(crate) noise: f32,
}

impl Constraint {
    /// A row with no name.
    pub fn new(range: Interval<Rational>) -> Self {
        Self { name: String::new(), range, indicator: None, noise: 0.0 }
    }
}

/// The condition that a binary variable has a given value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Indicator {
    /// An integer variable with bounds within 0 and 1.
    pub column: usize,
    /// True for the value 1, and false for 0.
    pub value: bool,
}

impl Indicator {
    /// The condition that `column` is 1 if `value` is true, and 0 if it is false.
    pub fn new(column: usize, value: bool) -> Self {
        Self { column, value }
    }
}

/// Which members of a special ordered set may differ from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SosKind {
    /// At most one.
    One = 1,
    /// At most two, which are neighbours.
    Two = 2,
}

/// A special ordered set. A variable may be in several.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sos {
    /// Its name, which may be empty.
    pub name: String,
    /// Its type.
    pub kind: SosKind,
    /// Its members, in order.
    pub columns: Vec<usize>,
}

impl Sos {
    /// A set with no name.
    pub fn new(kind: SosKind, columns: Vec<usize>) -> Self {
        Self { name: String::new(), kind, columns }
    }

    /// A set of `(column, weight)` pairs, ordered by weight. Equal weights keep their order.
    pub fn weighted(kind: SosKind, mut members: Vec<(usize, Rational)>) -> Self {
        members.sort_by(|(_, left), (_, right)| left.cmp(right));
        Self::new(kind, members.into_iter().map(|(column, _)| column).collect())
    }

    /// Whether it has enough members to rule a point out.
    pub(super) fn restricts(&self) -> bool {
        self.columns.len() > self.kind as usize
    }
}

/// A mixed-integer program with linear rows, stored by columns. Start from [`Milp::default`] and set fields.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Milp {
    /// The direction of the objective.
    pub sense: Sense,
    /// What is added to the objective.
    pub constant: Rational,
    /// The terms that make the objective quadratic. Those on one pair of variables add up.
    pub quadratic: Vec<QuadraticTerm>,
    /// The columns.
    pub variables: Vec<Variable>,
    /// The rows.
    pub constraints: Vec<Constraint>,
    /// The special ordered sets.
    pub sets: Vec<Sos>,
    /// A point to start from, with a value for each variable. Only the integer variables are
    /// read, each rounded, and a start that turns out infeasible is passed over.
    pub start: Option<Vec<Rational>>,
    /// The integer variables that lattice branching handles. `None` leaves the choice to lowdim.
    pub complex_columns: Option<Vec<usize>>,
    /// The cost that stands for `quadratic` once that is restated.
    pub(crate) penalty: Option<Penalty>,
}

impl Milp {
    /// Checks that every index names something that exists.
    pub fn validate(&self) -> Result<(), Error> {
        let (rows, columns) = (self.constraints.len(), self.variables.len());
        for (j, variable) in self.variables.iter().enumerate() {
            if let Some((row, _)) = variable.entries.iter().find(|(row, _)| *row >= rows) {
                return Err(Error::invalid(format!(
                    "{} has an entry in row {row}, but the model has {rows} rows",
                    self.describe_variable(j)
                )));
            }
        }
        for (k, term) in self.quadratic.iter().enumerate() {
            if let Some(j) = term.columns.into_iter().find(|&j| j >= columns) {
                let fault = format!("there is no column {j}: the model has {columns}");
                return Err(Error::invalid(fault).at(format_args!("quadratic term {k}")));
            }
        }
        if let Some(len) = self.start.as_ref().map(Vec::len).filter(|&len| len != columns) {
            return Err(Error::invalid(format!(
                "the starting point has {len} entries, but the model has {columns} variables"
            )));
        }
        for &j in self.complex_columns.iter().flatten() {
            let fault = match self.variables.get(j) {
                None => format!("there is no column {j}: the model has {columns}"),
                Some(variable) if variable.is_integer => continue,
                Some(_) => format!("{} is continuous", self.describe_variable(j)),
            };
            return Err(Error::invalid(fault).at("complex columns"));
        }
        self.validate_disjunctions()
    }

    /// Checks the members of each set, and the variable of each indicator.
    pub(crate) fn validate_disjunctions(&self) -> Result<(), Error> {
        let columns = self.variables.len();
        let missing = |j| format!("there is no column {j}: the model has {columns}");
        for (k, set) in self.sets.iter().enumerate() {
            let mut members = set.columns.clone();
            members.sort_unstable();
            let fault = match (members.last(), members.windows(2).find(|two| two[0] == two[1])) {
                (Some(&j), _) if j >= columns => missing(j),
                (_, Some(two)) => format!("{} is listed twice", self.describe_variable(two[0])),
                _ => continue,
            };
            return Err(Error::invalid(fault).at(self.describe_set(k)));
        }
        for (i, constraint) in self.constraints.iter().enumerate() {
            let Some(Indicator { column, .. }) = constraint.indicator else { continue };
            let fault = match self.variables.get(column) {
                None => missing(column),
                Some(variable) if variable.is_binary() => continue,
                Some(_) => format!("{} is not binary", self.describe_variable(column)),
            };
            let place = format!("the indicator of {}", self.describe_constraint(i));
            return Err(Error::invalid(fault).at(place));
        }
        Ok(())
    }

    /// Whether it has a semi-continuous variable, a special ordered set or an indicator row.
    pub(crate) fn has_disjunctions(&self) -> bool {
        !self.sets.is_empty()
            || self.variables.iter().any(|variable| variable.is_semi_continuous)
            || self.constraints.iter().any(|constraint| constraint.indicator.is_some())
    }

    /// The value of each variable in a solution of this program, where that has a point.
    pub fn values(&self, solution: &Solution) -> Option<Vec<Rational>> {
        let mut integers = solution.x.as_ref()?.iter().map(rational);
        let mut continuous = solution.y.iter().cloned();
        self.variables
            .iter()
            .map(|variable| if variable.is_integer { integers.next() } else { continuous.next() })
            .collect()
    }

    /// How messages refer to a variable.
    pub(super) fn describe_variable(&self, index: usize) -> String {
        describe("column", index, &self.variables[index].name)
    }

    /// How messages refer to a row.
    pub(crate) fn describe_constraint(&self, index: usize) -> String {
        describe("row", index, &self.constraints[index].name)
    }

    /// How messages refer to a special ordered set.
    pub(super) fn describe_set(&self, index: usize) -> String {
        describe("set", index, &self.sets[index].name)
    }
}

fn describe(kind: &str, index: usize, name: &str) -> String {
    if name.is_empty() { format!("{kind} {index}") } else { format!("{kind} {index} ({name:?})") }
}
