//! The groups of a native model as blocks.

use num_traits::ToPrimitive;

use super::{Blocks, Domain, Lister, Row, Variables};
use crate::control::{Control, Halt};
use crate::model::{Columns, Group, Narrow};
use crate::number::{BigInt, Rational};
use crate::options::Switch;

impl Variables for Narrow<'_> {
    fn domain(&self, column: usize) -> Option<Domain> {
        Some((self.lower[column], self.upper[column]))
    }

    fn private_cost(&self, column: usize) -> Option<Rational> {
        self.column(column).iter().all(|&entry| entry == 0).then(|| self.costs.get(column))
    }
}

impl Blocks {
    /// `None` where some group has no short menu, or there is only one: that is a row like any other.
    pub fn of_groups(
        columns: Columns<'_>,
        groups: &[Group],
        control: Control<'_>,
    ) -> Result<Option<Self>, Halt> {
        let is_wanted = groups.len() > 1 && control.options().is_on(Switch::Blocks);
        let Some(columns) = columns.narrow().filter(|_| is_wanted) else { return Ok(None) };
        let members: usize = groups.iter().map(|group| group.columns.len() + 1).sum();
        let _room = control.reserve(8 * columns.count() + 200 * members)?;
        let mut lister = Lister::new(columns.count());
        for group in groups {
            let side = |side: &Option<BigInt>| {
                side.as_ref().map_or(Some(None), |own| own.to_i128().map(Some))
            };
            let Some((lower, upper)) = side(&group.range.lower).zip(side(&group.range.upper))
            else {
                return Ok(None);
            };
            let entries = group.columns.iter().map(|&column| (column, 1)).collect();
            if !lister.add(vec![Row { entries, lower, upper }], &columns, control)? {
                return Ok(None);
            }
        }
        Ok(Some(lister.blocks))
    }
}
