//! Slack columns: those that appear in one row, and take up what the others leave.
//!
//! Two slacks are twins if they cost something and push their row in opposite directions at the
//! same rate. Moving both towards their cheaper bounds keeps the row and saves cost, so at an
//! optimum one of them rests there.

use num_traits::{Signed, Zero};

use super::estimate::WIDEST_COLUMN;
use crate::model::Narrow;
use crate::number::Interval;

/// The row of a column that appears in one row only, and whose range or entry marks it as a slack.
pub(super) fn slack_row(columns: Narrow<'_>, j: usize) -> Option<usize> {
    let mut rows = columns.column(j).iter().enumerate().filter(|(_, entry)| **entry != 0);
    let (row, entry) = rows.next()?;
    (rows.next().is_none() && (width(columns, j) > WIDEST_COLUMN || entry.abs() == 1))
        .then_some(row)
}

fn width(columns: Narrow<'_>, j: usize) -> i64 {
    columns.upper[j].saturating_sub(columns.lower[j])
}

#[derive(Clone, Copy)]
pub(super) struct Slack {
    pub column: usize,
    pub row: usize,
    pub twin: Option<Twin>,
}

#[derive(Clone, Copy)]
pub(super) struct Twin {
    pub column: usize,
    /// Its cheaper bound.
    pub rest: i64,
    /// The cheaper bound of the slack whose twin it is.
    pub own_rest: i64,
}

impl Slack {
    /// The slacks of `columns`, whose cheaper bounds are finite. `None` if a row can be made up in
    /// many ways, since the search would visit each of them.
    pub(super) fn all(columns: Narrow<'_>, rows: &[Interval]) -> Option<Vec<Self>> {
        let slack = |column| Some(Self { column, row: slack_row(columns, column)?, twin: None });
        let mut slacks: Vec<Self> = (0..columns.count()).filter_map(slack).collect();
        for (row, range) in rows.iter().enumerate() {
            let is_wide = |slack: &&mut Self| slack.row == row && width(columns, slack.column) > 1;
            match &mut slacks.iter_mut().filter(is_wide).collect::<Vec<_>>()[..] {
                [] => {}
                [_] if range.point().is_some() => {}
                [first, second] if range.point().is_some() => {
                    first.twin = Some(first.twin_of(second.column, columns)?);
                    second.twin = second.twin_of(first.column, columns);
                }
                _ => return None,
            }
        }
        Some(slacks)
    }

    fn twin_of(&self, column: usize, columns: Narrow<'_>) -> Option<Twin> {
        let rest_and_push = |j: usize| {
            let cost = Some(columns.costs.numerators().get(j)).filter(|cost| !cost.is_zero())?;
            let entry = columns.column(j)[self.row];
            Some(if cost.is_positive() {
                (columns.lower[j], entry)
            } else {
                (columns.upper[j], -entry)
            })
        };
        let ((own_rest, own_push), (rest, push)) =
            (rest_and_push(self.column)?, rest_and_push(column)?);
        (own_push == -push).then_some(Twin { column, rest, own_rest })
    }
}
