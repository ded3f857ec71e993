//! The continuous block: the rows whose continuous variables have no closed form.

use std::collections::BTreeMap;
use std::sync::Arc;

use num_traits::{One, Zero};

use super::integer_rows::SplitRow;
use super::reduce::Reduced;
use crate::continuous::sparse::{product, scaled};
use crate::continuous::{Column, ContinuousBlock};
use crate::control::{Control, Halt, Lease};
use crate::number::{Interval, Rational};
use crate::presolve::Components;

/// Groups the rows that continuous variables connect.
pub(super) fn components<'r, 'a>(
    rows: &[&'r SplitRow<'a>],
    columns: usize,
) -> Vec<Vec<&'r SplitRow<'a>>> {
    let mut sets = Components::new(rows.len());
    let mut first_rows = vec![None; if rows.is_empty() { 0 } else { columns }];
    for (index, row) in rows.iter().enumerate() {
        let others = row.rest.iter().map(|(j, _)| *first_rows[*j].get_or_insert(index));
        sets.connect(others.chain([index]));
    }
    let mut groups: BTreeMap<usize, Vec<_>> = BTreeMap::new();
    for (index, row) in rows.iter().enumerate() {
        groups.entry(sets.root(index)).or_default().push(*row);
    }
    groups.into_values().collect()
}

/// Some rows as a function of b.
pub(super) struct Block {
    pub function: Arc<ContinuousBlock>,
    /// The user's number of each of the function's first variables.
    pub variables: Vec<usize>,
    /// The rows with no integer part.
    pub side_rows: usize,
    _lease: Lease,
}

impl Block {
    /// `kept` lists the rows of W that the model has, and `reach` gives the values of one.
    pub fn new(
        rows: &[&SplitRow<'_>],
        kept: &[usize],
        reduced: &Reduced<'_>,
        reach: impl Fn(usize) -> Interval,
        control: Control<'_>,
    ) -> Result<Option<Self>, Halt> {
        if rows.is_empty() {
            return Ok(None);
        }
        let (variables, slots) = number_variables(rows, reduced.counts.len());
        let entries = rows.iter().map(|row| row.rest.len() + 1).sum();
        let bytes = ContinuousBlock::bytes_for(kept.len() + rows.len(), variables.len(), entries);
        let mut lease = Lease::default();
        control.renew(&mut lease, bytes)?;
        let mut columns: Vec<Column> = (variables.iter())
            .map(|&j| Column {
                cost: reduced.cost(j).into_owned(),
                bounds: (*reduced.bounds[j]).clone(),
                entries: Vec::with_capacity(reduced.counts[j]),
            })
            .collect();
        let mut ranges = vec![Interval::FREE; kept.len()];
        let place = |row: usize| kept.partition_point(|&other| other < row);
        let mut readers = vec![0; kept.len()];
        rows.iter()
            .filter_map(|row| row.link.as_ref())
            .for_each(|link| readers[place(link.row)] += 1);
        let mut copies = vec![None; kept.len()];

        for row in rows {
            control.spend(128 + 32 * row.rest.len() as u64)?;
            let link = row.link.as_ref().map(|link| (place(link.row), link));
            if let Some((k, link)) = link.filter(|(k, _)| readers[*k] == 1) {
                let scale = link.factor.recip();
                ranges[k] = scaled(&row.range, &scale);
                row.rest.iter().for_each(|(j, value)| {
                    columns[slots[*j]].entries.push((k, product(value, &scale)))
                });
                continue;
            }
            let index = ranges.len();
            ranges.push(row.range.clone());
            row.rest
                .iter()
                .for_each(|(j, value)| columns[slots[*j]].entries.push((index, (**value).clone())));
            // Several rows read one entry of b through a variable that copies it.
            if let Some((k, link)) = link {
                let copy = *copies[k].get_or_insert_with(|| {
                    ranges[k] = Interval::exactly(Rational::zero());
                    let (bounds, entries) =
                        (reach(link.row).to_rational(), vec![(k, -Rational::one())]);
                    columns.push(Column { cost: Rational::zero(), bounds, entries });
                    columns.len() - 1
                });
                columns[copy].entries.push((index, link.factor.clone()));
            }
        }
        columns.shrink_to_fit();
        ranges.shrink_to_fit();
        let function = Arc::new(ContinuousBlock::new(kept.len(), ranges, columns)?);
        let side_rows = rows.iter().filter(|row| row.link.is_none()).count();
        Ok(Some(Self { function, variables, side_rows, _lease: lease }))
    }
}

/// The variables in these rows, and the place of each among them.
fn number_variables(rows: &[&SplitRow<'_>], columns: usize) -> (Vec<usize>, Vec<usize>) {
    let mut is_used = vec![false; columns];
    rows.iter().flat_map(|row| &row.rest).for_each(|(j, _)| is_used[*j] = true);
    let variables: Vec<usize> = (0..columns).filter(|&j| is_used[j]).collect();
    let mut slots = vec![0; columns];
    variables.iter().enumerate().for_each(|(slot, &j)| slots[j] = slot);
    (variables, slots)
}
