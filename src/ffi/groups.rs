//! Groups of columns, each with a range for its sum.

use super::codes::lowdim_error;
use super::handle::{change, inspect, lowdim_problem};
use super::pointer::{copied, optional_slice, slice, with_capacity, write};
use super::variables::{LOWDIM_NO_LOWER, LOWDIM_NO_UPPER, interval};
use crate::{Error, Group};

/// In the `group` of `lowdim_set_groups`, a column that is in no group.
pub const LOWDIM_NO_GROUP: i64 = -1;

/// Adds a group: the sum of the `count` variables in `columns` lies between `lower` and `upper`.
/// A column may be in at most one group. Groups are no rows of W, and count from 0 in the order in
/// which they were added.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_add_group(
    problem: *mut lowdim_problem,
    count: usize,
    columns: *const usize,
    lower: i64,
    upper: i64,
) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe {
        change(problem, |state| {
            let columns = copied(slice(columns, count, "columns")?)?;
            state.model()?.add_group(Group { columns, range: interval(lower, upper) })
        })
    }
}

/// Replaces all groups by `count` new ones. `group` gives the group of each of the `n` columns, or
/// `LOWDIM_NO_GROUP`. The sum of group k lies between `lower[k]` and `upper[k]`, and a side that is
/// NULL has no bounds. To pick exactly one of each group, pass an array of ones twice.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_set_groups(
    problem: *mut lowdim_problem,
    n: usize,
    group: *const i64,
    count: usize,
    lower: *const i64,
    upper: *const i64,
) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe {
        change(problem, |state| {
            state.problem()?.expect_columns(n)?;
            let lower = optional_slice(lower, count, "lower")?;
            let upper = optional_slice(upper, count, "upper")?;
            let members = members(slice(group, n, "group")?, count)?;
            let model = state.model()?;
            model.clear_groups();
            members.into_iter().enumerate().try_for_each(|(k, columns)| {
                let lower = lower.map_or(LOWDIM_NO_LOWER, |ends| ends[k]);
                let upper = upper.map_or(LOWDIM_NO_UPPER, |ends| ends[k]);
                model.add_group(Group { columns, range: interval(lower, upper) })
            })
        })
    }
}

/// The columns of each of `count` groups, from the group of each column.
fn members(labels: &[i64], count: usize) -> Result<Vec<Vec<usize>>, Error> {
    let mut members = with_capacity(count)?;
    members.resize(count, Vec::new());
    for (column, &label) in
        labels.iter().enumerate().filter(|(_, label)| **label != LOWDIM_NO_GROUP)
    {
        let Some(columns) = usize::try_from(label).ok().and_then(|k| members.get_mut(k)) else {
            return Err(Error::invalid(format!(
                "group[{column}] is {label}, but there are {count} groups, counted from 0"
            )));
        };
        columns.push(column);
    }
    Ok(members)
}

/// How many groups the model has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_get_group_count(
    problem: *const lowdim_problem,
    count: *mut usize,
) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe { inspect(problem, |state| write(count, state.model()?.groups().len(), "count")) }
}

/// Removes every group.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_clear_groups(problem: *mut lowdim_problem) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe { change(problem, |state| state.model().map(|model| model.clear_groups())) }
}
