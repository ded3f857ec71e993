//! The model as ranges on forms, and the boxes that hold all its points within a budget.
//!
//! Forms `0..n` are the variables, and form `n + i` is row i of `Wx`.

use std::borrow::Cow;

use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::Stop;
use super::estimate::LARGEST_BOUND;
use super::objective::Objective;
use super::slack::{Slack, Twin, slack_row};
use crate::columns::add_activity;
use crate::control::Search;
use crate::model::{Narrow, Term};
use crate::number::{BigInt, Integers, Interval, to_double};

/// A finite range of one form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Range {
    pub lower: i128,
    pub upper: i128,
}

impl Range {
    pub(super) fn width(self) -> i128 {
        self.upper - self.lower
    }

    pub(super) fn contains(self, value: i128) -> bool {
        self.lower <= value && value <= self.upper
    }
}

/// One range for each form.
pub(super) type Region = Vec<Range>;

pub(super) struct Problem<'a> {
    pub columns: Narrow<'a>,
    pub objective: Objective,
    /// The penalised forms that are rows or slacks: they measure how far a row is missed.
    pub soft_forms: Vec<usize>,
    /// Whether other columns have costs.
    pub has_prices: bool,
    ranges: Vec<Interval>,
    slacks: Vec<Slack>,
}

impl<'a> Problem<'a> {
    pub(super) fn new(columns: Narrow<'a>, g: &[Term]) -> Option<Self> {
        let n = columns.count();
        let mut ranges: Vec<Interval> = columns.whole.bounds.iter().collect();
        ranges.extend(Term::common_range(g, columns.rows));
        let objective = Objective::new(columns.costs, g, &ranges)?;
        let varying = objective.forms().into_iter().filter(|&form| ranges[form].point().is_none());
        let (soft_forms, priced): (Vec<usize>, Vec<usize>) =
            varying.partition(|&form| form >= n || slack_row(columns, form).is_some());
        let (slacks, has_prices) = (Slack::all(columns, &ranges[n..])?, !priced.is_empty());
        Some(Self { columns, objective, soft_forms, has_prices, ranges, slacks })
    }

    /// Whether missing a row may pay for cheaper columns.
    pub(super) fn trades_off(&self) -> bool {
        self.has_prices && !self.soft_forms.is_empty()
    }

    /// The value of `form` at `x`. `None` on overflow.
    pub(super) fn form_at(&self, form: usize, x: &[i128]) -> Option<i128> {
        let Some(row) = form.checked_sub(x.len()) else { return Some(x[form]) };
        let entries = self.columns.entries[row..].iter().step_by(self.columns.rows);
        entries.zip(x).try_fold(0_i128, |sum, (&a, &x)| sum.checked_add(x.checked_mul(a.into())?))
    }

    /// A box around all points whose excess is at most `budget`, but for those that use both of two
    /// twin slacks. `None` if there are none.
    pub(super) fn region(&self, budget: Option<&BigInt>) -> Result<Option<Region>, Stop> {
        let n = self.columns.count();
        let mut ranges = self.ranges.clone();
        if let Some(budget) = budget {
            self.objective.confine(&mut ranges, budget);
        }
        for slack in &self.slacks {
            let Slack { column, row, .. } = *slack;
            let mut others = Cow::Borrowed(&ranges);
            if let Some(Twin { column, rest, .. }) = slack.twin {
                others.to_mut()[column] = Interval::exactly(rest);
            }
            let mut room = ranges[n + row].clone();
            add_activity(&mut room, &(-1).into(), &self.activity(row, &others, Some(column)));
            let mut needed = divided(&room, self.columns.column(column)[row]);
            if let Some(Twin { own_rest, .. }) = slack.twin {
                needed.lower = needed.lower.map(|end| end.min(own_rest.into()));
                needed.upper = needed.upper.map(|end| end.max(own_rest.into()));
            }
            ranges[column] = ranges[column].intersection(&needed);
        }
        for row in 0..self.columns.rows {
            ranges[n + row] = ranges[n + row].intersection(&self.activity(row, &ranges, None));
        }
        if ranges.iter().any(Interval::is_empty) {
            return Ok(None);
        }
        let finite = |(form, range): (usize, &Interval)| {
            let fits = |end: &i128| form >= n || end.unsigned_abs() <= LARGEST_BOUND as u128;
            let end = |end: &Option<BigInt>| end.as_ref()?.to_i128().filter(fits);
            Some(Range { lower: end(&range.lower)?, upper: end(&range.upper)? })
        };
        let region: Option<Region> = ranges.iter().enumerate().map(finite).collect();
        region.map(Some).ok_or(Stop::OutOfRange)
    }

    /// The values that `row` can take over `ranges`, with one column left out.
    fn activity(&self, row: usize, ranges: &[Interval], without: Option<usize>) -> Interval {
        let mut total = Interval::exactly(0);
        for j in (0..self.columns.count()).filter(|&j| Some(j) != without) {
            add_activity(&mut total, &self.columns.column(j)[row].into(), &ranges[j]);
        }
        total
    }

    /// The binary logarithm of the number of ways to set the soft forms within `budget`, roughly.
    pub(super) fn freedom(&self, budget: &BigInt) -> f64 {
        let mut ranges = self.ranges.clone();
        self.objective.confine(&mut ranges, budget);
        let values = |form: &usize| match &ranges[*form] {
            Interval { lower: Some(lower), upper: Some(upper) } => {
                to_double(&(upper - lower)) + 1.0
            }
            _ => 1.0,
        };
        // Of two twins only one is used, so they count as one form of twice the width.
        let bits = |form: &usize| match self
            .slacks
            .iter()
            .any(|slack| slack.column == *form && slack.twin.is_some())
        {
            true => (2.0 * values(form) - 1.0).max(1.0).log2() / 2.0,
            false => values(form).max(1.0).log2(),
        };
        self.soft_forms.iter().map(bits).sum()
    }

    /// The number of pairs of twin slacks.
    pub(super) fn twins(&self) -> usize {
        self.slacks.iter().filter(|slack| slack.twin.is_some()).count() / 2
    }

    /// The part of `region` in which one slack of each pair rests, as the bits of `choice` say.
    pub(super) fn orthant(&self, region: &Region, choice: usize) -> Region {
        let mut part = region.clone();
        let pairs = self.slacks.iter().filter_map(|slack| Some((slack.column, slack.twin?)));
        for (bit, (first, twin)) in pairs.filter(|(first, twin)| *first < twin.column).enumerate() {
            let (column, rest) = if choice >> bit & 1 == 0 {
                (first, twin.own_rest)
            } else {
                (twin.column, twin.rest)
            };
            part[column] = Range { lower: rest.into(), upper: rest.into() };
        }
        part
    }

    /// Each way to pin the soft forms of `region` within `budget`, cheapest first, with its excess.
    /// `None` if there are more than `most`, or if other costs make their order meaningless.
    pub(super) fn pieces(
        &self,
        region: &Region,
        budget: &BigInt,
        most: usize,
    ) -> Option<Vec<(BigInt, Region)>> {
        let mut pieces = vec![(BigInt::zero(), region.clone())];
        for &form in &self.soft_forms {
            if region[form].width() >= most as i128 {
                return None;
            }
            let mut finer = Vec::new();
            for (_, mut piece) in pieces {
                for value in region[form].lower..=region[form].upper {
                    piece[form] = Range { lower: value, upper: value };
                    let pinned = |k: usize| (piece[k].width() == 0).then(|| piece[k].lower.into());
                    let excess = self.objective.excess(pinned);
                    if excess <= *budget {
                        finer.push((excess, piece.clone()));
                    }
                }
                if finer.len() > most {
                    return None;
                }
            }
            pieces = finer;
        }
        pieces.sort_by(|left, right| left.0.cmp(&right.0));
        (!self.has_prices).then_some(pieces)
    }

    /// Offers `x` at its exact value, if it is feasible.
    pub(super) fn offer(&self, x: Integers, search: &mut Search<'_>) {
        let forms: Vec<BigInt> = x.iter().chain(self.columns.whole.matrix.times(&x)).collect();
        if !self.ranges.iter().zip(&forms).all(|(range, value)| range.contains(value)) {
            return;
        }
        let value = self.objective.value(&self.objective.excess(|form| Some(forms[form].clone())));
        search.offer(value, x);
    }

    /// Whether the range of a row is narrow beside the spread of its values over `region`.
    pub(super) fn is_narrow(&self, row: usize, region: &Region) -> bool {
        let n = self.columns.count();
        let span = |j: usize| self.columns.column(j)[row] as f64 * region[j].width() as f64;
        (region[n + row].width() as f64).powi(2) < (0..n).map(|j| span(j).powi(2)).sum()
    }

    /// The excess that costs on ordinary columns add at the centre of the box.
    pub(super) fn typical_price(&self) -> BigInt {
        let is_priced = |j: usize| j < self.columns.count() && !self.soft_forms.contains(&j);
        let at = |ends: &[i64]| self.objective.excess(|j| is_priced(j).then(|| ends[j].into()));
        (at(self.columns.lower) + at(self.columns.upper)) / 2
    }
}

fn times(range: &Interval, factor: i64) -> Interval {
    let Interval { lower, upper } = range.map(|end| end * factor);
    if factor < 0 { Interval { lower: upper, upper: lower } } else { Interval { lower, upper } }
}

/// The integers whose product with `divisor` lies in `range`.
fn divided(range: &Interval, divisor: i64) -> Interval {
    let (Interval { lower, upper }, size) =
        (times(range, divisor.signum()), BigInt::from(divisor).abs());
    Interval {
        lower: lower.map(|end| Integer::div_ceil(&end, &size)),
        upper: upper.map(|end| end.div_floor(&size)),
    }
}
