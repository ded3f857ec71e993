//! Finds the blocks of a general program, whatever the order of its rows and columns.
//!
//! The rows are parted into linking rows and components. Each component is then listed as a menu.
//! Where that fails, its densest row becomes a linking row too, and the rest is tried again.

use num_integer::Integer;
use num_traits::{One, ToPrimitive};

use super::maxima;
use super::reduce::{Reduced, SparseRow};
use super::rescale::Change;
use crate::continuous::steps::imply_steps;
use crate::control::{Control, Halt};
use crate::model::{NO_LOWER, NO_UPPER};
use crate::number::{BigInt, Interval, Rational, cleared, common_denominator, common_divisor};
use crate::options::{Method, Switch};
use crate::presolve::blocks::{Blocks, Domain, Lister, Partition, Row, Variables, partition};

/// With no more rows than this in all, the engines for plain columns are at home.
const FEW_ROWS: usize = 4;
/// With more linking rows, the search is plain branch and bound, blocks or not.
const MOST_LINKING: usize = 48;

pub(super) enum Detection {
    Nothing,
    Blocks(Taken),
    /// There are blocks once these variables have changed their kind.
    Changes(Vec<(usize, Change)>),
}

/// Blocks whose rows have left the program.
pub(super) struct Taken {
    pub blocks: Blocks,
    /// Whether the program's start meets those rows.
    pub admits_start: bool,
}

/// Where there are blocks, takes their rows out of `reduced`.
pub(super) fn detect(reduced: &mut Reduced<'_>, control: Control<'_>) -> Result<Detection, Halt> {
    let (milp, rows, options) = (reduced.milp, &reduced.rows, control.options());
    let is_wanted = options.is_on(Switch::Blocks) && options.method != Method::Enumerate;
    if rows.len() <= FEW_ROWS || !is_wanted || milp.complex_columns.is_some() {
        return Ok(Detection::Nothing);
    }
    let half = reduced.counts.iter().filter(|&&count| count > 0).count() / 2;
    let part = |some: Vec<usize>| {
        let columns = |row: usize| rows[row].entries.iter().map(|(j, _)| *j);
        partition(some, columns, reduced.counts.len(), half, MOST_LINKING, control)
    };
    let Some(Partition { mut linking, blocks }) = part((0..rows.len()).collect())? else {
        return Ok(Detection::Nothing);
    };
    // Blocks read their columns in any order, and a variable's own record is too large for the cache.
    let kinds: Vec<bool> = milp.variables.iter().map(|variable| variable.is_integer).collect();
    let is_integer = |j: usize| kinds[j];
    let columns = |block: &[usize]| -> Vec<usize> {
        block.iter().flat_map(|&row| &rows[row].entries).map(|(j, _)| *j).collect()
    };
    let has =
        |row: &usize, kind: bool| rows[*row].entries.iter().any(|(j, _)| is_integer(*j) == kind);
    let is_worthwhile =
        |linking: usize, local: usize| linking <= MOST_LINKING && local >= linking.max(2);
    let (mixed, mut open): (Vec<_>, Vec<_>) = (blocks.into_iter())
        .filter(|block| block.iter().any(|row| has(row, true)))
        .partition(|block| block.iter().any(|row| has(row, false)));
    let count = |blocks: &[Vec<usize>]| blocks.iter().map(Vec::len).sum::<usize>();
    if !is_worthwhile(linking.len(), count(&open) + count(&mixed)) {
        return Ok(Detection::Nothing);
    }
    let relaxed = |j: usize| (j, Change::Relax((*reduced.bounds[j]).clone()));
    let maxima = maxima::find(reduced, &linking, control)?;
    if !maxima.is_empty() {
        return Ok(Detection::Changes(maxima.into_iter().map(relaxed).collect()));
    }
    if !mixed.is_empty() {
        let steps = steps(reduced, control)?;
        let continuous =
            mixed.iter().map(|block| columns(block).into_iter().filter(|&j| !is_integer(j)));
        let of_blocks = continuous.filter_map(|own| {
            own.map(|j| Some((j, Change::Step(steps[j].clone()?)))).collect::<Option<Vec<_>>>()
        });
        let changes: Vec<_> = of_blocks.flatten().collect();
        if !changes.is_empty() {
            return Ok(Detection::Changes(changes));
        }
        linking.extend(mixed.iter().flatten().filter(|row| has(row, true)));
    }

    let _domains = control.reserve(size_of::<Option<Domain>>() * kinds.len())?;
    let domains = reduced.bounds.iter().map(|bounds| domain(bounds)).collect();
    let mut context = Context { reduced, domains, is_linked: vec![false; kinds.len()] };
    let linked = columns(&linking).into_iter().chain(milp.penalty_columns());
    linked.for_each(|j| context.is_linked[j] = true);
    let (mut lister, mut is_local) = (Lister::new(reduced.counts.len()), vec![false; rows.len()]);
    let (mut local, mut room, mut booked) = (count(&open), control.reserve(0)?, 0);
    open.reverse();
    while let Some(mut block) = open.pop().filter(|_| is_worthwhile(linking.len(), local)) {
        let whole: Option<Vec<Row>> = block.iter().map(|&row| in_words(&rows[row])).collect();
        if whole.map_or(Ok(false), |whole| lister.add(whole, &context, control))? {
            block.iter().for_each(|&row| is_local[row] = true);
            room.grow(2 * (lister.blocks.bytes() - booked))?;
            booked = lister.blocks.bytes();
        } else if let Some(densest) = block.pop() {
            columns(&[densest]).into_iter().for_each(|j| context.is_linked[j] = true);
            linking.push(densest);
            local -= 1;
            open.extend(part(block)?.into_iter().flat_map(|rest| rest.blocks));
        }
    }
    if !is_worthwhile(linking.len(), local) {
        return Ok(Detection::Nothing);
    }
    let meets = |start: &Vec<Rational>, row: &SparseRow<'_>| {
        row.range.contains(&row.entries.iter().map(|(j, entry)| start[*j].round() * &**entry).sum())
    };
    let (mut is_local, mut admits_start) = (is_local.into_iter(), true);
    for row in reduced.rows.extract_if(.., |_| is_local.next() == Some(true)) {
        admits_start = admits_start && milp.start.as_ref().is_none_or(|start| meets(start, &row));
    }
    Ok(Detection::Blocks(Taken { blocks: lister.blocks, admits_start }))
}

fn steps(reduced: &Reduced<'_>, control: Control<'_>) -> Result<Vec<Option<Rational>>, Halt> {
    let _room = control.reserve(4 * size_of::<Rational>() * reduced.counts.len())?;
    let variables = reduced.milp.variables.iter();
    let mut steps: Vec<_> =
        variables.map(|variable| variable.is_integer.then(Rational::one)).collect();
    let rows: Vec<_> = reduced.rows.iter().map(|row| (&row.entries, &row.range)).collect();
    imply_steps(&rows, |j| &reduced.bounds[j], &mut steps, control)?;
    Ok(steps)
}

/// A row of integer variables, scaled to coprime entries with its sides rounded inward.
fn in_words(row: &SparseRow<'_>) -> Option<Row> {
    let scale = common_denominator(row.entries.iter().map(|(_, entry)| &**entry));
    let whole = |entry: &Rational| {
        if scale.is_one() { entry.numer().to_i64() } else { cleared(entry, &scale).to_i64() }
    };
    let entries =
        row.entries.iter().map(|(j, entry)| Some((*j, whole(entry).filter(|&e| e != i64::MIN)?)));
    let mut entries: Vec<(usize, i64)> = entries.collect::<Option<_>>()?;
    let divisor = common_divisor(entries.iter().map(|(_, entry)| *entry));
    entries.iter_mut().for_each(|(_, entry)| *entry /= divisor);
    let side = |side: &Option<Rational>, round: fn(&BigInt, &BigInt) -> BigInt| match side {
        None => Some(None),
        Some(side) if side.is_integer() && scale.is_one() && divisor == 1 => {
            side.numer().to_i128().map(Some)
        }
        Some(side) => {
            round(&(side.numer() * &scale), &(side.denom() * divisor)).to_i128().map(Some)
        }
    };
    let (lower, upper) =
        (side(&row.range.lower, Integer::div_ceil)?, side(&row.range.upper, Integer::div_floor)?);
    Some(Row { entries, lower, upper })
}

fn domain(bounds: &Interval<Rational>) -> Option<Domain> {
    let end = |end: &Option<Rational>, none: i64| match end {
        Some(end) => end.numer().to_i64().filter(|&end| end != NO_LOWER && end != NO_UPPER),
        None => Some(none),
    };
    end(&bounds.lower, NO_LOWER).zip(end(&bounds.upper, NO_UPPER))
}

struct Context<'a> {
    reduced: &'a Reduced<'a>,
    domains: Vec<Option<Domain>>,
    is_linked: Vec<bool>,
}

impl Variables for Context<'_> {
    fn domain(&self, column: usize) -> Option<Domain> {
        self.domains[column]
    }

    fn private_cost(&self, column: usize) -> Option<Rational> {
        (!self.is_linked[column]).then(|| self.reduced.cost(column).into_owned())
    }
}
