//! The dense and bitset forms: a place for each offset of a box.
//!
//! Cells are numbered linearly, so a deviation shifts the whole array, in vector code. A shift may
//! carry a cell over the side of the box into another row. Such a sum is past the budget, since the
//! box holds all that are not, so it is never read as an answer.

use std::ops::Range;

use super::plan::{Extent, Form, Plan};
use super::{Table, Task, Trail};
use crate::control::{Buffer, Control, Halt};
use crate::dp::kernels::{LANES, min_plus, shift_or};

/// Above every level, and safe to add one to.
const UNREACHED: i32 = 1 << 30;
/// Cells or words between two looks at the limits.
const PER_CALL: usize = LANES << 12;

/// Each stage's deviations, with what each adds to the number of a cell.
type Shifts = Vec<Vec<(usize, isize)>>;

trait Grid: Sync {
    /// The least level, where the cell is reached.
    fn level(&self, cell: usize) -> Option<u32>;
    /// Appends the deviations that lead to a reached cell.
    fn trace(&self, cell: usize, way: &mut Vec<usize>);
}

struct Cells<'a>(Box<dyn Grid + 'a>, Buffer<'a, usize>);

impl Trail for Cells<'_> {
    fn trace(&self, state: usize, way: &mut Vec<usize>) {
        self.0.trace(self.1[state], way);
    }
}

/// The table of the plan's stages. It lists the cells from which the others can reach the window.
pub(super) fn table<'a>(
    task: Task<'_>,
    plan: &Plan,
    control: Control<'a>,
) -> Result<Table<'a>, Halt> {
    let (stages, window) = (task.stages, task.window);
    let own = Extent::of(task, 0..plan.tabled);
    let rest = Extent::of(task, plan.tabled..stages.ranges.len());
    let (mut strides, mut size, mut origin, mut useful) = (Vec::new(), 1, 0, Vec::new());
    for row in 0..stages.rows {
        let ((low, high), (down, up), start) = (own.ends(row), rest.ends(row), window.start[row]);
        useful.push(low.max(start - up)..high.min(start + window.spans[row] - down) + 1);
        strides.push(size);
        origin -= low * size;
        size *= high - low + 1;
    }
    let key = |offset: &[i64]| offset.iter().zip(&strides).map(|(a, b)| a * b).sum::<i64>();
    let keyed =
        |range: &Range<usize>| range.clone().map(|k| (k, key(stages.offset(k)) as isize)).collect();
    let shifts: Shifts = stages.ranges[..plan.tabled].iter().map(keyed).collect();
    let grid: Box<dyn Grid + 'a> = match plan.form {
        Form::Bitset => Box::new(Bitset::new(shifts, origin as isize, control)?),
        _ => Box::new(Dense::new(task, shifts, size as usize, origin as usize, control)?),
    };

    let (mut offsets, mut levels, mut cells) =
        (control.buffer(), control.buffer(), control.buffer());
    let mut offset: Vec<i64> = useful.iter().map(|range| range.start).collect();
    let (top, mut is_left) = (task.level(task.budget) as u32, !useful.iter().any(Range::is_empty));
    let mut turns = 0..;
    while is_left && let Some(turn) = turns.next() {
        control.pace(turn, 2)?;
        let cell = (origin + key(&offset)) as usize;
        if let Some(level) = grid.level(cell).filter(|&level| level <= top) {
            offsets.room_for(offset.len())?.extend(offset.iter().copied());
            levels.push(level)?;
            cells.push(cell)?;
        }
        is_left = offset.iter_mut().zip(&useful).any(|(entry, range)| {
            *entry = if *entry + 1 < range.end { *entry + 1 } else { range.start };
            *entry != range.start
        });
    }
    Ok(Table { offsets, levels, trail: Box::new(Cells(grid, cells)) })
}

/// One deviation's pass over the array.
struct Pass {
    deviation: usize,
    shift: isize,
    /// The cells that it can lead to, and the first word of their decisions.
    cells: Range<usize>,
    first: usize,
}

/// One level for each cell, and for each deviation a bit that tells where it lowered the level.
struct Dense<'a> {
    levels: Buffer<'a, i32>,
    decisions: Buffer<'a, u32>,
    passes: Vec<Vec<Pass>>,
}

impl<'a> Dense<'a> {
    fn new(
        task: Task<'_>,
        shifts: Shifts,
        size: usize,
        origin: usize,
        control: Control<'a>,
    ) -> Result<Self, Halt> {
        let (mut levels, mut next) =
            (control.filled(size, UNREACHED)?, control.filled(size, UNREACHED)?);
        let (mut decisions, mut passes, mut reached) =
            (control.buffer(), Vec::new(), origin..origin + 1);
        let mut kept = vec![0; PER_CALL.min(size)];
        levels[origin] = 0;
        for stage in shifts {
            next[reached.clone()].copy_from_slice(&levels[reached.clone()]);
            let (before, mut own) = (reached.clone(), Vec::new());
            for (deviation, shift) in stage {
                let level = task.level(task.stages.costs[deviation]) as i32;
                let shifted = |end: usize| end.saturating_add_signed(shift).min(size);
                let (cells, first) = (shifted(before.start)..shifted(before.end), decisions.len());
                decisions.resize(first + cells.len().div_ceil(LANES), 0)?;
                for from in cells.clone().step_by(PER_CALL) {
                    let out = &mut next[from..cells.end.min(from + PER_CALL)];
                    kept[..out.len()].copy_from_slice(out);
                    let taken = &mut decisions[first + (from - cells.start) / LANES..];
                    min_plus(
                        out,
                        &kept,
                        &levels[from.saturating_add_signed(-shift)..],
                        level,
                        taken,
                    );
                    control.spend(out.len() as u64 / 12 + 20)?;
                }
                reached = reached.start.min(cells.start)..reached.end.max(cells.end);
                own.push(Pass { deviation, shift, cells, first });
            }
            std::mem::swap(&mut levels, &mut next);
            passes.push(own);
        }
        Ok(Self { levels, decisions, passes })
    }
}

impl Grid for Dense<'_> {
    fn level(&self, cell: usize) -> Option<u32> {
        (self.levels[cell] < UNREACHED).then(|| self.levels[cell].cast_unsigned())
    }

    fn trace(&self, mut cell: usize, way: &mut Vec<usize>) {
        for stage in self.passes.iter().rev() {
            let last_to_lower = stage.iter().rev().find(|Pass { cells, first, .. }| {
                let bit = cell.wrapping_sub(cells.start);
                cells.contains(&cell)
                    && self.decisions[first + bit / LANES] >> (bit % LANES) & 1 == 1
            });
            if let Some(Pass { deviation, shift, .. }) = last_to_lower {
                way.push(*deviation);
                cell = cell.saturating_add_signed(-shift);
            }
        }
    }
}

/// One bit for each cell and stage, where every deviation is free.
struct Bitset<'a> {
    shifts: Shifts,
    words: Buffer<'a, u64>,
    /// Before each stage and after the last: the cell of the first bit, and the words.
    layers: Vec<(isize, Range<usize>)>,
}

impl<'a> Bitset<'a> {
    fn new(shifts: Shifts, origin: isize, control: Control<'a>) -> Result<Self, Halt> {
        // A zero word stands on each side of a layer, for the bits that a shift brings in.
        let (mut words, mut layers, mut bits) = (control.filled(3, 0)?, vec![(origin, 1..2)], 1);
        words[1] = 1_u64;
        let mut kept = Vec::new();
        for stage in &shifts {
            let all = || stage.iter().map(|(_, shift)| *shift).chain([0]);
            let (low, high) = (all().fold(0, isize::min), all().fold(0, isize::max));
            let ((first_cell, old), start) = (layers[layers.len() - 1].clone(), words.len());
            bits += low.abs_diff(high);
            words.resize(start + bits.div_ceil(64) + 2, 0)?;
            let (earlier, layer) = words.split_at_mut(start);
            for shift in all().map(|shift| shift.abs_diff(low)) {
                let outs = layer[shift / 64..][..=old.len()].chunks_mut(PER_CALL);
                for (out, from) in outs.zip((old.start - 1..).step_by(PER_CALL)) {
                    kept.clear();
                    kept.extend_from_slice(out);
                    shift_or(out, &kept, &earlier[from..], (shift % 64) as u32);
                    control.spend(out.len() as u64 / 3 + 10)?;
                }
            }
            layers.push((first_cell + low, start..start + bits.div_ceil(64)));
        }
        Ok(Self { shifts, words, layers })
    }

    fn is_set(&self, layer: usize, cell: isize) -> bool {
        let (first_cell, words) = &self.layers[layer];
        let Ok(bit) = usize::try_from(cell - first_cell) else { return false };
        self.words[words.clone()].get(bit / 64).is_some_and(|word| word >> (bit % 64) & 1 == 1)
    }
}

impl Grid for Bitset<'_> {
    fn level(&self, cell: usize) -> Option<u32> {
        self.is_set(self.shifts.len(), cell as isize).then_some(0)
    }

    fn trace(&self, cell: usize, way: &mut Vec<usize>) {
        let mut cell = cell as isize;
        for (layer, stage) in self.shifts.iter().enumerate().rev() {
            if !self.is_set(layer, cell)
                && let Some((deviation, shift)) =
                    stage.iter().find(|(_, shift)| self.is_set(layer, cell - shift))
            {
                way.push(*deviation);
                cell -= shift;
            }
        }
    }
}
