//! The matrix Q of an objective `c·x + ½ xᵀQx`. QUADOBJ lists one triangle, and QMATRIX all of it.

use num_traits::Zero;
use rustc_hash::FxHashSet;

use super::write::line;
use crate::Error;
use crate::formats::builder::{Builder, merged_quadratic};
use crate::formats::output::Output;
use crate::formats::source::malformed;
use crate::formats::warnings::Warnings;
use crate::milp::{Milp, QuadraticTerm};
use crate::number::text::excerpt;
use crate::number::{BigInt, ratio};

/// The places of the entries read, by which a section that holds the wrong triangles is noticed.
#[derive(Default)]
pub(super) struct Hessian {
    /// With the lesser column first in a section that lists one triangle.
    seen: FxHashSet<(usize, usize)>,
    /// In one that lists both, those with no mirror image yet, and the line of the first.
    unpaired: FxHashSet<(usize, usize)>,
    line: usize,
}

impl Hessian {
    /// Reads a column, and then one or two pairs of a column and a value.
    pub(super) fn read(
        &mut self,
        (line, fields): (usize, &[&str]),
        is_triangle: bool,
        builder: &mut Builder<'_>,
        warnings: &mut Warnings,
    ) -> Result<(), Error> {
        let (pairs @ ([_] | [_, _]), []) = fields[1..].as_chunks() else {
            return Err(malformed("a quadratic term needs two columns and a value"));
        };
        for [name, value] in pairs {
            let find = |name: &str| {
                let missing =
                    || malformed(format!("the column {} is not in COLUMNS", excerpt(name)));
                builder.find(name).ok_or_else(missing)
            };
            let (i, j) = (find(fields[0])?, find(name)?);
            let mut value = builder.number(value)?;
            if value.is_zero() {
                continue;
            }
            if i == j || !is_triangle {
                value = ratio(value.numer().clone(), value.denom() * 2_u8);
            }
            if !self.seen.insert(if is_triangle { (i.min(j), i.max(j)) } else { (i, j) }) {
                warnings.push(line, || {
                    let (left, right) = (excerpt(fields[0]), excerpt(name));
                    let expected = if is_triangle { "one triangle" } else { "each place once" };
                    format!("{expected} is expected, so this entry for {left} and {right} is added to the earlier one")
                });
            } else if !is_triangle && i != j && !self.unpaired.remove(&(j, i)) {
                self.unpaired.insert((i, j));
                self.line = if self.line == 0 { line } else { self.line };
            }
            builder.milp.quadratic.push(QuadraticTerm::new(i, j, value));
        }
        Ok(())
    }

    pub(super) fn finish(&self, milp: &Milp, warnings: &mut Warnings) {
        if let Some(&(i, j)) = self.unpaired.iter().min() {
            warnings.push(self.line, || {
                let [left, right] = [i, j].map(|k| excerpt(&milp.variables[k].name));
                format!("QMATRIX lists both triangles, but the entry for {left} and {right} has no mirror image, and so counts half")
            });
        }
    }
}

pub(super) fn write(out: &mut Output<'_>, milp: &Milp, columns: &[String]) -> Result<(), Error> {
    for (index, term) in merged_quadratic(milp).into_iter().enumerate() {
        let QuadraticTerm { columns: [i, j], coefficient } = term;
        out.text(if index == 0 { "QUADOBJ\n" } else { "" })?;
        let entry = if i == j { coefficient * BigInt::from(2) } else { coefficient };
        line(out, &[&columns[i], &columns[j]], Some(&entry))?;
    }
    Ok(())
}
