//! The quadratic terms as a symmetric matrix of integers, and its connected parts.

use num_traits::Zero;

use super::Sparse;
use crate::continuous::sparse::digit_bytes;
use crate::control::{Control, Halt, Lease};
use crate::milp::Milp;
use crate::number::{BigInt, Rational, cleared, common_denominator};

/// The cost `xᵀQx / unit`, in a minimisation.
pub(super) struct Symmetric {
    rows: Vec<Sparse>,
    pub unit: BigInt,
    lease: Lease,
}

/// Variables that products connect, and their matrix in their own numbering.
pub(super) struct Part {
    pub columns: Vec<usize>,
    pub rows: Vec<Sparse>,
}

impl Symmetric {
    /// The terms of `stated`. Those with a fixed variable are added to the objective of `linear`.
    pub fn gather(stated: &Milp, linear: &mut Milp, control: Control<'_>) -> Result<Self, Halt> {
        let (terms, count) = (&stated.quadratic, stated.variables.len());
        let half = common_denominator(terms.iter().map(|term| &term.coefficient));
        // Each term has two entries, in lists that may be half empty.
        let term_bytes = 4 * (size_of::<(usize, BigInt)>() + digit_bytes(&half));
        let mut lease = Lease::default();
        control.renew(&mut lease, term_bytes * terms.len() + 4 * size_of::<Part>() * count)?;
        let fixed = |j: usize| -> Option<Rational> {
            let variable = &stated.variables[j];
            let bounds = if variable.is_integer {
                &variable.bounds.integers().to_rational()
            } else {
                &variable.bounds
            };
            // With crossed bounds there is no point, and any value will do.
            bounds
                .lower
                .clone()
                .filter(|lower| bounds.upper.as_ref().is_some_and(|upper| upper <= lower))
        };
        let (mut values, mut is_known) = (rustc_hash::FxHashMap::default(), vec![false; count]);
        let mut rows = vec![Sparse::new(); count];
        for (index, term) in terms.iter().enumerate() {
            control.pace(index, 32)?;
            let [i, j] = term.columns;
            for k in [i, j].into_iter().filter(|&k| !std::mem::replace(&mut is_known[k], true)) {
                values.extend(fixed(k).map(|value| (k, value)));
            }
            match (values.get(&i), values.get(&j)) {
                (Some(a), Some(b)) => linear.constant += &term.coefficient * a * b,
                (Some(a), None) => linear.variables[j].cost += &term.coefficient * a,
                (None, Some(b)) => linear.variables[i].cost += &term.coefficient * b,
                (None, None) => {
                    let entry = cleared(&stated.sense.orient(term.coefficient.clone()), &half);
                    rows[i].push((j, entry.clone()));
                    rows[j].push((i, entry));
                }
            }
        }
        for row in &mut rows {
            control.spend(1 + 8 * row.len() as u64)?;
            row.sort_by_key(|(j, _)| *j);
            row.dedup_by(|(j, entry), (kept, sum)| {
                if j == kept {
                    *sum += &*entry;
                }
                j == kept
            });
            row.retain(|(_, entry)| !entry.is_zero());
        }
        Ok(Self { rows, unit: half * 2_u8, lease })
    }

    /// Whether each variable has an entry.
    pub fn is_used(&self) -> Vec<bool> {
        self.rows.iter().map(|row| !row.is_empty()).collect()
    }

    /// The parts, and the booking of their memory.
    pub fn into_parts(mut self, control: Control<'_>) -> Result<(Vec<Part>, Lease), Halt> {
        let (mut parts, mut places) = (Vec::new(), vec![None; self.rows.len()]);
        for first in 0..self.rows.len() {
            if self.rows[first].is_empty() {
                continue;
            }
            let (mut columns, mut next) = (vec![first], 0);
            places[first] = Some(0);
            while let Some(&i) = columns.get(next) {
                control.spend(16 + 4 * self.rows[i].len() as u64)?;
                let neighbours = self.rows[i].iter().map(|(j, _)| *j);
                columns.extend(neighbours.filter(|&j| places[j].replace(0).is_none()));
                next += 1;
            }
            columns.sort_unstable();
            columns.iter().enumerate().for_each(|(place, &j)| places[j] = Some(place));
            let mut rows: Vec<Sparse> =
                columns.iter().map(|&i| std::mem::take(&mut self.rows[i])).collect();
            rows.iter_mut().flatten().for_each(|(j, _)| *j = places[*j].unwrap_or_default());
            parts.push(Part { columns, rows });
        }
        Ok((parts, self.lease))
    }
}
