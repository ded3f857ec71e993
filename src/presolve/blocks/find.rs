//! Tells the rows that link everything from those that belong to a block.
//!
//! Rows join their columns into components, the sparsest row first. A row that would make one
//! component of more than half of the columns is a linking row. A wrong guess can cost time, never
//! the answer.

use crate::control::{Control, Halt};
use crate::presolve::Components;

/// The rows of a program, by their numbers.
#[derive(Default)]
pub(crate) struct Partition {
    pub linking: Vec<usize>,
    /// The rows of each block, the sparsest first.
    pub blocks: Vec<Vec<usize>>,
}

/// Parts the given `rows`, where `columns(row)` are below `count`. No block gets more than `most`
/// columns. `None` where more than `most_linking` rows are left to link.
pub(crate) fn partition<I: ExactSizeIterator<Item = usize>>(
    mut rows: Vec<usize>,
    columns: impl Fn(usize) -> I,
    count: usize,
    most: usize,
    most_linking: usize,
    control: Control<'_>,
) -> Result<Option<Partition>, Halt> {
    let _room = control.reserve(32 * count + 80 * rows.len())?;
    rows.sort_by_key(|&row| columns(row).len());
    let (mut sets, mut roots, mut seen) =
        (Components::new(count), Vec::new(), vec![usize::MAX; count]);
    let mut sizes = vec![1; count];
    let (mut partition, mut local) = (Partition::default(), Vec::new());
    for row in rows {
        control.spend(4 + columns(row).len() as u64)?;
        roots.clear();
        if columns(row).len() <= most {
            let all = columns(row).map(|column| sets.root(column));
            roots.extend(all.filter(|&root| std::mem::replace(&mut seen[root], row) != row));
        }
        let size: usize = roots.iter().map(|&root| sizes[root]).sum();
        roots.sort_unstable_by_key(|&root| std::cmp::Reverse(sizes[root]));
        if size <= most
            && let Some(root) = sets.connect(roots.iter().copied())
        {
            sizes[root] = size;
            local.push((row, root));
        } else {
            partition.linking.push(row);
            if partition.linking.len() > most_linking {
                return Ok(None);
            }
        }
    }
    seen.fill(usize::MAX);
    for (row, member) in local {
        let block = &mut seen[sets.root(member)];
        if *block == usize::MAX {
            *block = partition.blocks.len();
            partition.blocks.push(Vec::new());
        }
        partition.blocks[*block].push(row);
    }
    Ok(Some(partition))
}
