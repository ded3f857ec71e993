//! Lists a block's points as a menu.
//!
//! Split the block into cases, and propagate in each, until its rows are implied by the bounds or
//! amount to one quota. What is still free then is an alternative's moves. The cases are:
//!
//! - the values of a variable with few of them, such as a set-up;
//! - the rows that can hold back a variable which no linking row sees, such as a deviation. Some
//!   best point has it against one of them, and there it is a function of the others.
//!
//! An equation whose widest variable has the entry ±1 is solved for it, with no cases at all.

use std::rc::Rc;

use num_integer::Integer;
use num_traits::Signed;

use super::Blocks;
use super::system::{self, Domain, Frame, Row, System};
use crate::control::{Control, Halt};
use crate::model::{NO_LOWER, NO_UPPER};
use crate::number::{BigInt, Rational};

/// A block may have this many alternatives, or two for each column. More would slow every pricing
/// pass by more than one further linking row slows the search.
const MOST_ALTERNATIVES: usize = 2048;
/// A block may cost this much propagation, in entries, and as much again for each hundred it has.
const MOST_WORK: usize = 1 << 19;
/// A variable with more values is solved for where it can be, before any variable is split.
const FEW_VALUES: u64 = 3;

/// What listing needs to know about the columns.
pub(crate) trait Variables {
    /// `None` where a bound does not fit in 64 bits.
    fn domain(&self, column: usize) -> Option<Domain>;
    /// The cost in a minimisation, where the column stands in no linking row.
    fn private_cost(&self, column: usize) -> Option<Rational>;
}

pub(crate) struct Lister {
    pub blocks: Blocks,
    /// For each column, its number inside the block at hand.
    places: Vec<usize>,
    /// The columns of that block.
    own: Vec<usize>,
    point: Vec<(usize, i64)>,
    identity: Rc<Frame>,
}

impl Lister {
    pub fn new(columns: usize) -> Self {
        let identity = Rc::new(Frame { origin: Vec::new(), further: Vec::new() });
        let (own, point) = (Vec::new(), Vec::new());
        Self { blocks: Blocks::default(), places: vec![usize::MAX; columns], own, point, identity }
    }

    /// Adds the block of these rows, whose columns no earlier block has. False, with nothing added,
    /// where its menu is too long or its numbers too large.
    pub fn add(
        &mut self,
        mut rows: Vec<Row>,
        variables: &impl Variables,
        control: Control<'_>,
    ) -> Result<bool, Halt> {
        self.own.drain(..).for_each(|column| self.places[column] = usize::MAX);
        let mut entries = 0;
        for (column, _) in rows.iter_mut().flat_map(|row| &mut row.entries) {
            if self.places[*column] == usize::MAX {
                self.places[*column] = self.own.len();
                self.own.push(*column);
            }
            (*column, entries) = (self.places[*column], entries + 1);
        }
        let domain = |&column: &usize| variables.domain(column).filter(|&own| system::fits(own));
        let domains = self.own.iter().map(domain).collect::<Option<Vec<Domain>>>();
        let Some(domains) = domains.filter(|_| rows.iter().all(Row::fits)) else {
            return Ok(false);
        };
        let is_empty = domains.iter().any(|(lower, upper)| lower > upper);
        let active = (0..rows.len()).collect();
        let whole = System { domains, rows: Rc::new(rows), active, frame: self.identity.clone() };

        // Solving equations first keeps a quota over many variables whole. But two equations may
        // have an entry ±1 only once the cases have left few variables in them.
        let has_equations = whole.rows.iter().filter(|row| row.lower == row.upper).nth(1).is_some();
        let (open, most_work) =
            (Vec::from_iter((!is_empty).then_some(whole)), MOST_WORK + 100 * entries);
        let again = has_equations.then(|| open.clone());
        let mut is_listed = self.list(open, (true, most_work), variables, control)?;
        if let Some(open) = again.filter(|_| !is_listed) {
            is_listed = self.list(open, (false, most_work), variables, control)?;
        }
        if is_listed {
            self.blocks.menus.close_block();
            self.blocks.columns.extend(&self.own);
        }
        Ok(is_listed)
    }

    /// Adds the alternatives of the `open` cases. False, with nothing added, where that fails.
    fn list(
        &mut self,
        mut open: Vec<System>,
        (solves_first, most_work): (bool, usize),
        variables: &impl Variables,
        control: Control<'_>,
    ) -> Result<bool, Halt> {
        let (directions, most) =
            (self.blocks.directions.len(), MOST_ALTERNATIVES.max(2 * self.own.len()));
        let mut work = 0;
        while let Some(mut case) = open.pop() {
            let before = work;
            work += case.domains.len() * (1 + case.frame.further.len() / 8);
            let cases = open.len();
            let is_handled = !case.propagate(&mut work)
                || (self.emit(&case))
                    .or_else(|| {
                        self.split(
                            &case,
                            solves_first,
                            variables,
                            most_work / case.size(),
                            &mut open,
                        )
                    })
                    .is_some();
            work += (open.len() - cases) * case.size() / 4;
            control.spend(4 * (work - before) as u64)?;
            let (menus, is_huge) =
                (&mut self.blocks.menus, self.blocks.directions.len() >= 1 << 31);
            let alternatives = menus.open_block().len() + open.len();
            if !is_handled || is_huge || alternatives > most || work > most_work {
                menus.discard_open_block();
                self.blocks.directions.truncate(directions);
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Adds the case's alternatives. `None` where its rows are more than a quota.
    fn emit(&mut self, case: &System) -> Option<()> {
        let (mut signs, quota) = quota(case)?;
        if quota.0 > quota.1 {
            return Some(());
        }
        let counted = signs.iter().filter(|&&sign| sign != 0).count();
        let mut moving = Vec::new();
        self.point.clone_from(&case.frame.origin);
        for (variable, &(lower, upper)) in case.domains.iter().enumerate() {
            if lower != upper {
                moving.push((signs[variable] == 0, variable));
            }
            if signs[variable] == 0 {
                signs[variable] = if lower == NO_LOWER { -1 } else { 1 };
            }
            let start = if signs[variable] > 0 { lower } else { upper };
            if start != 0 {
                for (column, entry) in case.direction(variable, &self.own) {
                    self.point
                        .push((column, entry.checked_mul(start).filter(|_| start != NO_UPPER)?));
                }
            }
        }
        moving.sort_unstable();
        let Blocks { menus, directions, .. } = &mut self.blocks;
        let signed = |variable: usize| {
            let sign = signs[variable];
            case.direction(variable, &self.own)
                .map(move |(column, e)| (column, e.saturating_mul(sign)))
        };
        let point = || self.point.iter().copied();
        // Each alternative of a choice repeats the point, so a long one stays a quota.
        if counted == moving.len() && quota.1 == 1 && self.point.len() <= 8 {
            if quota.0 == 0 {
                menus.close_alternative(directions.push(point()), 0, (0, 0));
            }
            for &(_, variable) in &moving {
                menus.close_alternative(
                    directions.push(point().chain(signed(variable))),
                    0,
                    (0, 0),
                );
            }
        } else {
            for &(is_uncounted, variable) in &moving {
                let (lower, upper) = case.domains[variable];
                let range =
                    if lower == NO_LOWER || upper == NO_UPPER { NO_UPPER } else { upper - lower };
                let upper = if is_uncounted { range } else { range.min(quota.1) };
                let direction = directions.push(signed(variable));
                menus.moves.push(super::Move { direction, lower: 0, upper });
            }
            menus.close_alternative(directions.push(point()), counted as u32, quota);
        }
        Some(())
    }

    /// Adds cases that hold a best point of `case`. `None` where that takes more than about `most`.
    fn split(
        &self,
        case: &System,
        solves_first: bool,
        variables: &impl Variables,
        most: usize,
        open: &mut Vec<System>,
    ) -> Option<()> {
        // For each variable: the active rows that hold it, and whether each entry is ±1.
        let mut uses = vec![(0_usize, true); case.domains.len()];
        for &(variable, entry) in case.active_rows().flat_map(|row| &row.entries) {
            uses[variable] = (uses[variable].0 + 1, uses[variable].1 && entry.abs() == 1);
        }
        let width = |variable: usize| case.domains[variable].0.abs_diff(case.domains[variable].1);
        let held =
            || (0..uses.len()).filter(|&variable| uses[variable].0 > 0 && case.is_free(variable));
        let narrowest = held().min_by_key(|&variable| (width(variable), !uses[variable].0))?;
        let equations = case
            .active_rows()
            .filter_map(|row| Some((row, row.lower.filter(|_| row.lower == row.upper)?)));
        for (row, side) in equations.filter(|_| solves_first || width(narrowest) >= FEW_VALUES) {
            let widest =
                row.entries.iter().max_by_key(|(variable, e)| (width(*variable), e.abs() == 1));
            if let Some(&(variable, 1 | -1)) = widest
                && width(variable) >= FEW_VALUES
            {
                open.push(case.substituted(variable, row, side, &self.own)?);
                return Some(());
            }
        }
        if width(narrowest) >= FEW_VALUES {
            if let Some(divided) = case.divided() {
                open.push(divided);
                return Some(());
            }
            for variable in
                held().filter(|&variable| uses[variable].1 && uses[variable].0 < most / 16)
            {
                let terms = case.direction(variable, &self.own).map(|(column, entry)| {
                    variables.private_cost(column).map(|cost| cost * BigInt::from(entry))
                });
                if let Some(cost) = terms.sum::<Option<Rational>>() {
                    return self.hold_back(case, variable, &cost, open);
                }
            }
        }
        if width(narrowest) >= MOST_ALTERNATIVES.min(4 * most) as u64 {
            return None;
        }
        let (lower, upper) = case.domains[narrowest];
        open.extend((lower..=upper).rev().map(|value| case.fixed(narrowest, value)));
        Some(())
    }

    /// Adds a case for each row or bound that can stop a variable on its way to a lower cost.
    fn hold_back(
        &self,
        case: &System,
        variable: usize,
        cost: &Rational,
        open: &mut Vec<System>,
    ) -> Option<()> {
        let ways = [(true, !cost.is_negative()), (false, !cost.is_positive())];
        for (is_down, _) in ways.into_iter().filter(|(_, is_no_dearer)| *is_no_dearer) {
            let (before, (lower, upper)) = (open.len(), case.domains[variable]);
            let bound = if is_down { lower } else { upper };
            if bound != NO_LOWER && bound != NO_UPPER {
                open.push(case.fixed(variable, bound));
            }
            for row in case.active_rows().filter(|row| row.entry(variable) != 0) {
                let side = if is_down == (row.entry(variable) > 0) { row.lower } else { row.upper };
                if let Some(side) = side {
                    open.push(case.substituted(variable, row, side, &self.own)?);
                }
            }
            if open.len() > before {
                return Some(());
            }
        }
        None
    }
}

impl System {
    fn fixed(&self, variable: usize, value: i64) -> Self {
        let mut case = self.clone();
        case.domains[variable] = (value, value);
        case
    }
}

/// Where the active rows all bound one signed sum of the free variables: each variable's sign in
/// it, and its range, counted from its least value. With no active row every sign is zero.
fn quota(case: &System) -> Option<(Vec<i64>, (i64, i64))> {
    let (mut signs, mut members, mut range) = (vec![0; case.domains.len()], 0, (0_i128, 0_i128));
    for (place, row) in case.active_rows().enumerate() {
        let free = || row.entries.iter().filter(|(variable, _)| case.is_free(*variable));
        if place == 0 {
            free().for_each(|&(variable, entry)| signs[variable] = entry.signum());
            (members, range.1) = (free().count(), i128::MAX);
        }
        let factor = free().next().map(|&(variable, entry)| entry * signs[variable])?;
        if free().count() != members || free().any(|&(variable, e)| e != factor * signs[variable]) {
            return None;
        }
        let mut start = 0;
        for &(variable, entry) in &row.entries {
            let (lower, upper) = case.domains[variable];
            let value = if signs[variable] < 0 { upper } else { lower };
            start += i128::from(entry)
                * i128::from(Some(value).filter(|&v| v != NO_LOWER && v != NO_UPPER)?);
        }
        let sides = [row.lower, row.upper].map(|side| side.map(|side| side - start));
        let ([low, high], factor) =
            (if factor > 0 { sides } else { [sides[1], sides[0]] }, factor.into());
        range.0 = low.map_or(range.0, |low| Integer::div_ceil(&low, &factor).max(range.0));
        range.1 = high.map_or(range.1, |high| Integer::div_floor(&high, &factor).min(range.1));
    }
    let upper = if range.1 == i128::MAX { NO_UPPER } else { i64::try_from(range.1).ok()? };
    Some((signs, (i64::try_from(range.0).ok()?, upper)))
}
