//! Variables that an equation defines, as the residuals of a least-squares model are.
//!
//! Such a variable equals an affine function of integer variables at every feasible point, so the
//! objective may read that function in its place. The variable and its row stay in the program.

use std::collections::BTreeMap;

use num_traits::{One, Zero};
use rustc_hash::FxHashMap;

use crate::continuous::sparse::{by_rows, product, row_bytes};
use crate::control::{Control, Halt, Lease};
use crate::milp::Milp;
use crate::number::Rational;

/// `Σ coefficient · x[column] + offset`.
#[derive(Clone, Default)]
pub(super) struct Affine {
    pub entries: BTreeMap<usize, Rational>,
    pub offset: Rational,
}

/// Bytes for each entry of an [`Affine`], whose tree is about half full.
pub(super) const ENTRY_BYTES: usize = 160;

pub(super) struct Definitions {
    known: FxHashMap<usize, Affine>,
    lease: Lease,
}

impl Definitions {
    /// Defines every continuous variable that it can. An integer variable is defined only where
    /// it is a residual too: squared, not binary, and the only squared one in its only row.
    pub fn find(milp: &Milp, is_squared: &[bool], control: Control<'_>) -> Result<Self, Halt> {
        let mut definitions = Self { known: FxHashMap::default(), lease: Lease::default() };
        let is_candidate = |j: usize| {
            let variable = &milp.variables[j];
            !variable.is_integer
                || is_squared[j]
                    && variable.entries.len() == 1
                    && super::steps::count(variable) != Some(1)
        };
        if !(0..is_squared.len()).any(|j| is_squared[j] && is_candidate(j)) {
            return Ok(definitions);
        }
        let count = milp.variables.iter().map(|variable| variable.entries.len()).sum();
        let _room = control.reserve(row_bytes(2 * milp.constraints.len(), count))?;
        let columns = milp.variables.iter().map(|variable| &variable.entries[..]);
        let rows = by_rows(milp.constraints.len(), columns, control)?;
        let mut is_open: Vec<bool> = milp.variables.iter().map(|v| !v.is_integer).collect();
        for (row, _) in
            rows.iter().zip(&milp.constraints).filter(|(_, c)| c.range.point().is_some())
        {
            let mut squared = row.iter().map(|(j, _)| *j).filter(|&j| is_squared[j] || is_open[j]);
            if let (Some(j), None) = (squared.next(), squared.next()) {
                is_open[j] |= is_candidate(j);
            }
        }
        for (j, variable) in milp.variables.iter().enumerate() {
            if let Some(value) = variable.bounds.point().filter(|_| is_open[j]) {
                is_open[j] = false;
                definitions.known.insert(j, Affine { offset: value.clone(), ..Affine::default() });
            }
        }
        // A row is ready once it has one open variable left.
        let open_in =
            |i: usize, is_open: &[bool]| rows[i].iter().filter(|(j, _)| is_open[*j]).count();
        let mut open: Vec<usize> = (0..rows.len()).map(|i| open_in(i, &is_open)).collect();
        let mut ready: Vec<usize> = (0..rows.len()).filter(|&i| open[i] == 1).collect();
        while let Some(i) = ready.pop() {
            let Some(side) = milp.constraints[i].range.point() else { continue };
            let Some((j, own)) = rows[i].iter().find(|(j, _)| is_open[*j]) else { continue };
            let scale = -own.recip();
            let mut affine = Affine { offset: -product(side, &scale), ..Affine::default() };
            for (other, entry) in rows[i].iter().filter(|(other, _)| other != j) {
                definitions.add(&mut affine, &product(entry, &scale), *other, control)?;
            }
            control.extend(&mut definitions.lease, ENTRY_BYTES * (affine.entries.len() + 6))?;
            definitions.known.insert(*j, affine);
            is_open[*j] = false;
            let mut touched: Vec<usize> =
                milp.variables[*j].entries.iter().map(|(i, _)| *i).collect();
            touched.sort_unstable();
            touched.dedup();
            for i in touched
                .into_iter()
                .filter(|&i| rows[i].binary_search_by_key(j, |(j, _)| *j).is_ok())
            {
                open[i] -= 1;
                ready.extend((open[i] == 1).then_some(i));
            }
        }
        Ok(definitions)
    }

    pub fn defines(&self, column: usize) -> bool {
        self.known.contains_key(&column)
    }

    /// Adds `factor` times a variable to `sum`, by its definition if it has one.
    pub fn add(
        &self,
        sum: &mut Affine,
        factor: &Rational,
        column: usize,
        control: Control<'_>,
    ) -> Result<(), Halt> {
        let mut add = |j: usize, value: Rational| {
            let own = sum.entries.entry(j).or_default();
            *own = if own.is_zero() { value } else { value + &*own };
            control.spend(64)
        };
        let Some(Affine { entries, offset }) = self.known.get(&column) else {
            return add(column, factor.clone());
        };
        let times =
            |value: &Rational| if factor.is_one() { value.clone() } else { product(factor, value) };
        entries.iter().try_for_each(|(j, entry)| add(*j, times(entry)))?;
        sum.offset += times(offset);
        Ok(())
    }
}
