//! Groups: sets of columns that share no column, each with a range for the sum of its variables.

use super::Model;
use crate::Error;
use crate::number::{BigInt, Integers, Interval};

/// The sum of the variables in `columns` lies in `range`. "Pick exactly one" is a group of
/// binaries with the range 1 to 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    /// The members, in any order.
    pub columns: Vec<usize>,
    /// Ends that cross make the model infeasible, not invalid.
    pub range: Interval,
}

impl Group {
    /// Whether the group's sum at `x` lies in its range.
    pub fn holds_at(&self, x: &Integers) -> bool {
        self.range.contains(&self.columns.iter().map(|&column| x.get(column)).sum::<BigInt>())
    }
}

/// A model's groups, with a mark on each member so that adding one costs only its own size.
#[derive(Clone, Debug, Default)]
pub(super) struct Groups {
    list: Vec<Group>,
    /// Empty until there is a group.
    is_member: Vec<bool>,
}

impl Groups {
    fn push(&mut self, group: Group, n: usize) -> Result<(), Error> {
        self.is_member.resize(n, false);
        for (position, &column) in group.columns.iter().enumerate() {
            if column >= n || std::mem::replace(&mut self.is_member[column], true) {
                group.columns[..position].iter().for_each(|&marked| self.is_member[marked] = false);
                return Err(self.refusal(column, n).at(format_args!("group {}", self.list.len())));
            }
        }
        self.list.push(group);
        Ok(())
    }

    fn refusal(&self, column: usize, n: usize) -> Error {
        Error::invalid(match self.list.iter().position(|other| other.columns.contains(&column)) {
            Some(other) => format!("column {column} is in group {other} already"),
            None if column < n => format!("column {column} is listed twice"),
            None => format!("there is no column {column}: W has {n}, counted from 0"),
        })
    }
}

impl Model {
    /// The groups, in the order in which they were added.
    pub fn groups(&self) -> &[Group] {
        &self.groups.list
    }

    /// Adds a group. A column may be in at most one.
    pub fn add_group(&mut self, group: Group) -> Result<(), Error> {
        self.groups.push(group, self.matrix.columns())
    }

    /// Removes every group.
    pub fn clear_groups(&mut self) {
        self.groups = Groups::default();
    }
}
