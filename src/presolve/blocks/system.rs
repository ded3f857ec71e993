//! One block's rows and bounds in machine words, with propagation and substitution.

use std::rc::Rc;

use num_integer::Integer;
use rustc_hash::FxHashMap;

use crate::model::{NO_LOWER, NO_UPPER};
use crate::number::common_divisor;

/// With entries, bounds and row lengths up to these, no activity passes 2¹²⁶.
const MOST_ENTRY: u64 = 1 << 48;
const MOST_BOUND: u64 = 1 << 52;
const MOST_LENGTH: usize = 1 << 24;
/// A substitution may write about this many entries.
const MOST_FILL: usize = 1 << 20;
/// Wide ranges can shrink by one for ever, and stopping early is harmless.
const PASSES: usize = 16;

/// Bounds, with [`NO_LOWER`] and [`NO_UPPER`] for none.
pub(crate) type Domain = (i64, i64);

#[derive(Clone, Debug)]
pub(crate) struct Row {
    /// `(variable, entry)` pairs, each variable once and no entry zero.
    pub entries: Vec<(usize, i64)>,
    pub lower: Option<i128>,
    pub upper: Option<i128>,
}

impl Row {
    pub(super) fn fits(&self) -> bool {
        self.entries.len() <= MOST_LENGTH
            && self.entries.iter().all(|(_, entry)| entry.unsigned_abs() <= MOST_ENTRY)
            && self.lower.iter().chain(&self.upper).all(|side| side.unsigned_abs() < 1 << 124)
    }

    pub(super) fn entry(&self, variable: usize) -> i64 {
        self.entries.iter().find(|(other, _)| *other == variable).map_or(0, |(_, entry)| *entry)
    }

    /// Puts the variables in order, and makes the first entry positive.
    fn normalise(&mut self) {
        self.entries.sort_unstable();
        if self.entries.first().is_some_and(|(_, entry)| *entry < 0) {
            self.entries.iter_mut().for_each(|(_, entry)| *entry = -*entry);
            (self.lower, self.upper) = (self.upper.map(|side| -side), self.lower.map(|side| -side));
        }
    }

    fn shift(&mut self, by: i128) -> Option<()> {
        for side in self.lower.iter_mut().chain(&mut self.upper) {
            *side = side.checked_add(by)?;
        }
        Some(())
    }
}

pub(super) fn fits((lower, upper): Domain) -> bool {
    (lower == NO_LOWER || lower.unsigned_abs() <= MOST_BOUND)
        && (upper == NO_UPPER || upper.unsigned_abs() <= MOST_BOUND)
}

/// The least and the greatest value of one term, where they exist.
fn term_ends(entry: i64, (lower, upper): Domain) -> [Option<i128>; 2] {
    let end =
        |bound: i64, none: i64| (bound != none).then(|| i128::from(entry) * i128::from(bound));
    let (low, high) = (end(lower, NO_LOWER), end(upper, NO_UPPER));
    if entry > 0 { [low, high] } else { [high, low] }
}

/// The block's points are `origin + Σ value · direction` over its variables.
#[derive(Clone)]
pub(super) struct Frame {
    pub origin: Vec<(usize, i64)>,
    /// Only for the variables whose direction is more than their own column.
    pub further: Vec<(usize, (usize, i64))>,
}

#[derive(Clone)]
pub(super) struct System {
    pub domains: Vec<Domain>,
    pub rows: Rc<Vec<Row>>,
    /// The rows that the domains do not imply.
    pub active: Vec<usize>,
    pub frame: Rc<Frame>,
}

impl System {
    pub fn is_free(&self, variable: usize) -> bool {
        self.domains[variable].0 != self.domains[variable].1
    }

    /// About the entries that a copy of it holds.
    pub fn size(&self) -> usize {
        let entries: usize = self.active_rows().map(|row| row.entries.len()).sum();
        1 + self.domains.len() + entries + self.frame.further.len()
    }

    pub fn active_rows(&self) -> impl Iterator<Item = &Row> + Clone {
        self.active.iter().map(|&row| &self.rows[row])
    }

    /// Tightens the domains, and drops the rows that they imply. False where no point is left.
    pub fn propagate(&mut self, work: &mut usize) -> bool {
        for pass in 0..=PASSES {
            let (mut kept, mut has_changed) = (0, false);
            for place in 0..self.active.len() {
                let row = &self.rows[self.active[place]];
                *work += row.entries.len() + 2;
                // For each end, the sum of the finite terms and the count of the others.
                let mut ends = [(0_i128, 0_usize); 2];
                for &(variable, entry) in &row.entries {
                    for (end, term) in ends.iter_mut().zip(term_ends(entry, self.domains[variable]))
                    {
                        *end = (end.0 + term.unwrap_or(0), end.1 + usize::from(term.is_none()));
                    }
                }
                let [least, most] = ends.map(|(sum, infinite)| (infinite == 0).then_some(sum));
                let crosses = |low: Option<i128>, high| low.zip(high).is_some_and(|(a, b)| a > b);
                if crosses(least.max(row.lower), row.upper) || crosses(row.lower, most) {
                    return false;
                }
                let is_implied = row.lower.is_none_or(|side| least >= Some(side))
                    && row.upper.is_none_or(|side| most.is_some_and(|most| most <= side));
                if is_implied {
                    continue;
                }
                self.active[kept] = self.active[place];
                kept += 1;
                if pass < PASSES {
                    match tighten(row, ends, &mut self.domains) {
                        Some(is_tighter) => has_changed |= is_tighter,
                        None => return false,
                    }
                }
            }
            self.active.truncate(kept);
            if !has_changed {
                break;
            }
        }
        true
    }

    /// The system in which `row` has the activity `side`, solved for `variable`, whose entry there
    /// is ±1. Its bounds become a row. `None` where a number grows too large.
    pub fn substituted(
        &self,
        variable: usize,
        row: &Row,
        side: i128,
        own: &[usize],
    ) -> Option<Self> {
        let sign = row.entry(variable);
        let constant = i64::try_from(side * i128::from(sign)).ok()?;
        let others = row.entries.iter().filter(|(other, _)| *other != variable);
        let terms: Vec<(usize, i64)> =
            others.map(|&(other, entry)| (other, -sign * entry)).collect();
        (terms.len() * self.size() <= MOST_FILL).then_some(())?;
        let (lower, upper) = self.domains[variable];
        let bounds = Row {
            entries: vec![(variable, 1)],
            lower: (lower != NO_LOWER).then_some(lower.into()),
            upper: (upper != NO_UPPER).then_some(upper.into()),
        };
        let mut rows = Vec::with_capacity(self.active.len() + 1);
        for mut row in self.active_rows().cloned().chain([bounds]) {
            let factor = row.entry(variable);
            if factor != 0 {
                row.shift(-i128::from(factor) * i128::from(constant))?;
                for &(other, entry) in &terms {
                    let added = entry.checked_mul(factor)?;
                    match row.entries.iter_mut().find(|(known, _)| *known == other) {
                        Some((_, sum)) => *sum = sum.checked_add(added)?,
                        None => row.entries.push((other, added)),
                    }
                }
                row.entries.retain(|&(other, entry)| other != variable && entry != 0);
            }
            rows.push(Some(row).filter(Row::fits)?);
        }
        let mut frame = (*self.frame).clone();
        for (column, entry) in self.direction(variable, own) {
            frame.origin.push((column, entry.checked_mul(constant)?));
            for &(other, factor) in &terms {
                frame.further.push((other, (column, entry.checked_mul(factor)?)));
            }
        }
        // Along a chain of equations the entries would otherwise multiply with each link.
        frame.further.retain(|(owner, _)| *owner != variable);
        frame.origin = merged(frame.origin)?;
        let keyed = frame.further.iter().map(|&(owner, (column, entry))| ((owner, column), entry));
        frame.further = merged(keyed.collect())?
            .into_iter()
            .map(|((owner, column), entry)| (owner, (column, entry)))
            .collect();
        let mut domains = self.domains.clone();
        domains[variable] = (0, 0);
        let active = (0..rows.len()).collect();
        Some(Self { domains, rows: Rc::new(rows), active, frame: Rc::new(frame) })
    }

    /// The same system with each row divided by what the entries of its free variables share, and
    /// with parallel rows joined. `None` where that changes nothing.
    pub fn divided(&self) -> Option<Self> {
        let (mut rows, mut has_changed) = (Vec::<Row>::new(), false);
        let mut places = FxHashMap::default();
        for mut row in self.active_rows().cloned() {
            let fixed = row.entries.extract_if(.., |(variable, _)| !self.is_free(*variable));
            let known: i128 =
                fixed.map(|(v, entry)| i128::from(entry) * i128::from(self.domains[v].0)).sum();
            row.shift(-known)?;
            let divisor = common_divisor(row.entries.iter().map(|(_, entry)| *entry));
            row.entries.iter_mut().for_each(|(_, entry)| *entry /= divisor);
            row.lower = row.lower.map(|side| Integer::div_ceil(&side, &divisor.into()));
            row.upper = row.upper.map(|side| Integer::div_floor(&side, &divisor.into()));
            has_changed |= divisor > 1;
            row.normalise();
            let place = *places.entry(row.entries.clone()).or_insert(rows.len());
            match rows.get_mut(place) {
                Some(twin) => {
                    let upper = twin.upper.into_iter().chain(row.upper).min();
                    (twin.lower, twin.upper, has_changed) =
                        (twin.lower.max(row.lower), upper, true);
                }
                None => rows.push(row),
            }
        }
        rows.iter().all(Row::fits).then_some(())?;
        let active = (0..rows.len()).collect();
        has_changed.then(|| Self { rows: Rc::new(rows), active, ..self.clone() })
    }

    /// What one unit of a variable adds to the columns. `own` gives each variable's own column.
    pub fn direction(&self, variable: usize, own: &[usize]) -> impl Iterator<Item = (usize, i64)> {
        let further = self.frame.further.iter().filter(move |(owner, _)| *owner == variable);
        std::iter::once((own[variable], 1)).chain(further.map(|(_, entry)| *entry))
    }
}

/// The sum of the entries under each key.
fn merged<K: Copy + Ord>(mut entries: Vec<(K, i64)>) -> Option<Vec<(K, i64)>> {
    entries.sort_unstable();
    let sum =
        |run: &[(K, i64)]| run.iter().try_fold(0_i64, |sum, (_, entry)| sum.checked_add(*entry));
    entries.chunk_by(|a, b| a.0 == b.0).map(|run| Some((run[0].0, sum(run)?))).collect()
}

/// Bounds each variable of a row by what the others leave. `None` where a domain empties.
fn tighten(row: &Row, ends: [(i128, usize); 2], domains: &mut [Domain]) -> Option<bool> {
    let mut is_tighter = false;
    for &(variable, entry) in &row.entries {
        let (domain, own) = (domains[variable], term_ends(entry, domains[variable]));
        for (end, side) in [row.upper, row.lower].into_iter().enumerate() {
            let (sum, infinite) = ends[end];
            let Some(side) = side.filter(|_| infinite == usize::from(own[end].is_none())) else {
                continue;
            };
            let room = side - (sum - own[end].unwrap_or(0));
            if own[1 - end].is_some_and(|far| if end == 0 { far <= room } else { far >= room }) {
                continue;
            }
            let is_upper = (end == 0) == (entry > 0);
            let bound = match entry {
                1 | -1 => room * i128::from(entry),
                _ if is_upper => Integer::div_floor(&room, &entry.into()),
                _ => Integer::div_ceil(&room, &entry.into()),
            };
            if bound.unsigned_abs() <= MOST_BOUND.into() {
                let (lower, upper) = &mut domains[variable];
                if is_upper {
                    *upper = (*upper).min(bound as i64);
                } else {
                    *lower = (*lower).max(bound as i64);
                }
            }
        }
        if domains[variable].0 > domains[variable].1 {
            return None;
        }
        is_tighter |= domains[variable] != domain;
    }
    Some(is_tighter)
}
