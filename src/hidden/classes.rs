//! The columns of W′, merged where they are equal or opposite, as moves from an integer anchor.
//!
//! At full rank two columns of W′ are equal exactly when those of W are, and before that more of
//! them are. So there are fewer than `(2Δ + 1)^m` classes, whatever n is.

use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use super::proxy::Proxy;
use super::source::Source;
use crate::control::{Control, Halt, Reservation};
use crate::model::{Costs, Matrix, OwnedColumns};
use crate::number::{Integers, Interval};

pub(super) struct Classes<'a> {
    /// One column for each class, whose variable is its net move from the anchor.
    pub columns: OwnedColumns,
    /// For each variable, its class and whether its column is the opposite. Zero columns have none.
    members: Vec<Option<(usize, bool)>>,
    _memory: Reservation<'a>,
}

impl<'a> Classes<'a> {
    pub(super) fn new(
        proxy: &Proxy<'_>,
        source: &Source<'_, '_>,
        anchor: &[i64],
        control: Control<'a>,
    ) -> Result<Self, Halt> {
        let rows: Vec<&[i64]> = proxy.rows.iter().filter_map(Integers::narrow).collect();
        let mut memory = control.reserve(anchor.len() * size_of::<Option<(usize, bool)>>())?;
        let mut numbers: FxHashMap<Vec<i64>, usize> = FxHashMap::default();
        let (mut entries, mut rooms, mut members) =
            (Vec::new(), Vec::new(), Vec::with_capacity(anchor.len()));
        let mut column = vec![0; rows.len()];
        for (j, &at) in anchor.iter().enumerate() {
            control.pace(j, 8)?;
            let sign = rows.iter().map(|row| row[j].signum()).find(|&sign| sign != 0);
            let Some(sign) = sign.filter(|_| source.lower[j] < source.upper[j]) else {
                members.push(None);
                continue;
            };
            column.iter_mut().zip(&rows).for_each(|(entry, row)| *entry = sign * row[j]);
            let class = numbers.get(&column).copied().unwrap_or(rooms.len());
            if class == rooms.len() {
                memory.grow(128 + 24 * rows.len())?;
                numbers.insert(column.clone(), class);
                entries.extend_from_slice(&column);
                rooms.push((0_i128, 0_i128));
            }
            let ends = [source.lower[j], source.upper[j]].map(|end| i128::from(sign * (end - at)));
            rooms[class].0 += ends[0].min(ends[1]);
            rooms[class].1 += ends[0].max(ends[1]);
            members.push(Some((class, sign < 0)));
        }
        let columns = OwnedColumns {
            matrix: Matrix::from_column_major(rows.len(), rooms.len(), entries.into())?,
            costs: Costs::zeros(rooms.len()),
            bounds: rooms.into_iter().map(|(down, up)| Interval::between(down, up)).collect(),
        };
        Ok(Self { columns, members, _memory: memory })
    }

    pub(super) fn len(&self) -> usize {
        self.columns.matrix.columns()
    }

    /// The point nearest to `anchor` whose classes make these `moves`.
    pub(super) fn point(
        &self,
        moves: &Integers,
        source: &Source<'_, '_>,
        anchor: &[i64],
    ) -> Vec<f64> {
        let mut left: Vec<i128> = moves.iter().map(|step| step.to_i128().unwrap_or(0)).collect();
        let entry = |(j, member): (usize, &Option<(usize, bool)>)| {
            let Some((class, is_opposite)) = *member else { return anchor[j] as f64 };
            let (sign, at) = (if is_opposite { -1 } else { 1 }, i128::from(anchor[j]));
            let moved =
                (at + sign * left[class]).clamp(source.lower[j].into(), source.upper[j].into());
            left[class] -= sign * (moved - at);
            moved as i64 as f64
        };
        self.members.iter().enumerate().map(entry).collect()
    }
}
