//! Moves a real point, with `W′x` fixed, until at most `rank` of its entries are fractional.
//!
//! Any `rank + 1` columns are dependent. Moving along the dependency keeps `W′x`, and goes on
//! until one of those entries is whole. No entry passes an integer, so the bounds hold.

use super::proxy::Proxy;
use super::source::largest;
use crate::control::{Control, Halt};

/// An entry this near to an integer is one.
const WHOLE: f64 = 1e-9;

pub(super) fn purify(x: &mut [f64], proxy: &Proxy<'_>, control: Control<'_>) -> Result<(), Halt> {
    let rank = proxy.rank();
    let scales: Vec<f64> = proxy.real_rows.iter().map(|row| 1.0 / largest(row)).collect();
    // Each fractional entry, and the integer below it.
    let mut active: Vec<(usize, f64)> = Vec::new();
    let (mut matrix, mut way) = (Vec::new(), vec![0.0; rank + 1]);
    for j in 0..x.len() {
        control.pace(j, (rank + 1).pow(3) / 2)?;
        active.push((j, x[j].floor()));
        snap(x, &mut active);
        if active.len() <= rank {
            continue;
        }
        matrix.clear();
        for (row, scale) in proxy.real_rows.iter().zip(&scales) {
            matrix.extend(active.iter().map(|&(j, _)| row[j] * scale));
        }
        dependency(&mut matrix, &mut way);
        let room = |(&(j, floor), &step): (&(usize, f64), &f64)| {
            (if step > 0.0 { floor + 1.0 - x[j] } else { x[j] - floor }) / step.abs()
        };
        let rooms = active.iter().zip(&way).map(room).enumerate();
        let Some((first, length)) = rooms.min_by(|left, right| left.1.total_cmp(&right.1)) else {
            continue;
        };
        active.iter().zip(&way).for_each(|(&(j, _), step)| x[j] += length * step);
        let (whole, floor) = active.swap_remove(first);
        x[whole] = floor + f64::from(way[first] > 0.0);
    }
    snap(x, &mut active);
    Ok(())
}

/// Rounds the active entries that are as good as whole, and drops them.
fn snap(x: &mut [f64], active: &mut Vec<(usize, f64)>) {
    active.retain(|&(j, floor)| {
        let is_fractional = (WHOLE..1.0 - WHOLE).contains(&(x[j] - floor));
        if !is_fractional {
            x[j] = floor + f64::from(x[j] - floor > 0.5);
        }
        is_fractional
    });
}

/// Fills `way` with weights, not all zero, that combine the columns of `matrix` to zero. It is
/// stored by rows, and has one more column than rows.
fn dependency(matrix: &mut [f64], way: &mut [f64]) {
    let width = way.len();
    let mut rank = 0;
    while rank + 1 < width {
        let size = |row: &usize| matrix[row * width + rank].abs();
        let pivot = (rank..width - 1).max_by(|left, right| size(left).total_cmp(&size(right)));
        let Some(pivot) = pivot.filter(|row| size(row) > 1e-12) else { break };
        (rank..width).for_each(|k| matrix.swap(rank * width + k, pivot * width + k));
        let (above, below) = matrix.split_at_mut((rank + 1) * width);
        let top = &above[rank * width + rank..];
        for row in below.chunks_exact_mut(width) {
            let factor = row[rank] / top[0];
            row[rank..].iter_mut().zip(top).for_each(|(entry, top)| *entry -= factor * top);
        }
        rank += 1;
    }
    way.fill(0.0);
    way[rank] = 1.0;
    for i in (0..rank).rev() {
        let row = &matrix[i * width..][..width];
        way[i] = -(i + 1..=rank).map(|k| row[k] * way[k]).sum::<f64>() / row[i];
    }
}
