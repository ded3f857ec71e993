//! What MPS and LP share: variables by name, infinite bounds, and refusals.

use num_traits::{One, Signed, Zero};

use super::limits::{check_name, check_room, checked_sum};
use super::name_table::NameTable;
use super::sets::Sets;
use super::source::malformed;
use crate::milp::doubles::{Printing, SummedSide};
use crate::milp::{Constraint, Milp, QuadraticTerm, Variable};
use crate::number::printed::Printed;
use crate::number::text::{Number, excerpt, parse_rational};
use crate::number::{Interval, Rational, rational, to_double};
use crate::{Error, ErrorKind};

/// From this size up, a bound written with an exponent stands for infinity.
const INFINITE: u128 = 10_u128.pow(20);

/// `feature` is a plural, such as "general constraints".
pub(super) fn unsupported(feature: &str) -> Error {
    Error::new(ErrorKind::Unsupported, format!("lowdim does not support {feature}"))
}

/// A program with every digit taken as written, and how they were printed if any number is long.
pub(super) type Parsed = (Milp, Option<Printing>);

/// No integer and no shorter text is the inexact print of a double, even in a field of MPS.
#[inline]
fn may_be_printed(number: &str) -> bool {
    number.len() >= 8 && number.contains(['.', 'e', 'E'])
}

/// Most numbers in most files, which need none of the general reader's cases.
#[inline]
fn small_integer(text: &str) -> Option<i64> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    if !(1..=18).contains(&digits.len()) {
        return None;
    }
    let grow =
        |size: i64, byte: u8| byte.is_ascii_digit().then(|| size * 10 + i64::from(byte - b'0'));
    let size = digits.bytes().try_fold(0, grow)?;
    Some(if digits.len() < text.len() { -size } else { size })
}

/// A program as it is read.
#[derive(Default)]
pub(super) struct Builder<'a> {
    pub(super) milp: Milp,
    pub(super) sets: Sets<'a>,
    columns: NameTable<'a>,
    next: usize,
    items: usize,
    pub(super) printing: Printing,
    has_long_numbers: bool,
}

impl<'a> Builder<'a> {
    /// Counts a line or a term, and now and then checks that there is memory for many more.
    #[inline]
    pub(super) fn count_item(&mut self) -> Result<(), Error> {
        const BATCH: usize = 1 << 14;
        self.items += 1;
        if !self.items.is_multiple_of(BATCH) {
            return Ok(());
        }
        // Each list may double within the batch.
        let entries = self.milp.variables.len() + self.milp.constraints.len() + BATCH;
        let entries = entries
            + self.milp.quadratic.len() * size_of::<QuadraticTerm>() / size_of::<Variable>();
        check_room(2 * entries * size_of::<Variable>() + 4 * BATCH * size_of::<Variable>())
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.columns.find(name)
    }

    #[inline]
    pub(super) fn is_named(&self, column: usize, name: &str) -> bool {
        self.columns.is_at(name, column)
    }

    /// The variable of this name. A new one is continuous and not negative.
    pub(super) fn variable(&mut self, name: &'a str) -> Result<usize, Error> {
        let (column, is_new) = self.columns.add(name);
        if !is_new {
            return Ok(column);
        }
        check_name(name)?;
        let mut variable =
            Variable::continuous(rational(0), Interval::at_least(rational(0)), vec![]);
        variable.name = name.into();
        self.milp.variables.push(variable);
        Ok(column)
    }

    /// As [`Builder::variable`], without a look-up where it is the one after the last that this
    /// call gave. Most rows and sections list their variables in order.
    #[inline]
    pub(super) fn next_variable(&mut self, name: &'a str) -> Result<usize, Error> {
        let column = if self.is_named(self.next, name) { self.next } else { self.variable(name)? };
        self.next = column + 1;
        Ok(column)
    }

    /// Adds a free row.
    pub(super) fn row(&mut self, name: &str) -> Result<usize, Error> {
        check_name(name)?;
        let mut constraint = Constraint::new(Interval::FREE);
        constraint.name = name.into();
        self.milp.constraints.push(constraint);
        Ok(self.milp.constraints.len() - 1)
    }

    /// Reads a coefficient.
    #[inline]
    pub(super) fn number(&mut self, text: &str) -> Result<Rational, Error> {
        if let Some(whole) = small_integer(text) {
            return Ok(rational(whole));
        }
        self.has_long_numbers |= may_be_printed(text);
        Number::parse(text).map(Number::into_rational)
    }

    /// Reads a bound or a side.
    #[inline]
    pub(super) fn limit(&mut self, text: &str) -> Result<Limit, Error> {
        if let Some(whole) = small_integer(text) {
            return Ok(Limit {
                value: Some(rational(whole)),
                is_negative: whole < 0,
                is_infinite: false,
            });
        }
        self.has_long_numbers |= may_be_printed(text);
        Limit::parse(text)
    }

    /// Notes that a side of `row` is a sum of `terms`, and has their errors. Rows come in order.
    pub(super) fn note_sum(&mut self, row: usize, is_upper: bool, terms: [&Rational; 2]) {
        let printed = terms.map(|term| Printed::of(term, self.printing.precision));
        if printed.iter().any(Option::is_some) {
            let sizes: f64 = terms.iter().map(|term| to_double(*term).abs()).sum();
            let errors: f64 = printed.iter().flatten().map(|printed| printed.error).sum();
            let error = errors + 4.0 * f64::EPSILON * sizes;
            self.printing.sums.push(SummedSide { row, is_upper, error });
        }
    }

    pub(super) fn finish(self) -> Parsed {
        let printing = self.has_long_numbers.then_some(self.printing);
        (Milp { sets: self.sets.finish(), ..self.milp }, printing)
    }
}

/// Whether an indicator's value is 1 and not 0.
pub(super) fn indicator_value(text: &str) -> Result<bool, Error> {
    match parse_rational(text)? {
        value if value.is_zero() || value.is_one() => Ok(value.is_one()),
        _ => Err(malformed(format!("the value of an indicator is {}, not 0 or 1", excerpt(text)))),
    }
}

/// Adds a coefficient in a row, or with `None` in the objective.
#[inline]
pub(super) fn add_entry(
    variable: &mut Variable,
    row: Option<usize>,
    value: Rational,
) -> Result<(), Error> {
    match (row, variable.entries.last_mut()) {
        _ if value.is_zero() => {}
        (None, _) if variable.cost.is_zero() => variable.cost = value,
        (None, _) => variable.cost = checked_sum(&variable.cost, &value)?,
        (Some(row), Some((last, sum))) if row == *last => *sum = checked_sum(sum, &value)?,
        (Some(row), _) => {
            // Most columns are short, and fresh memory is the larger part of the time to read.
            if variable.entries.len() < 4 {
                variable.entries.reserve_exact(1);
            }
            variable.entries.push((row, value));
        }
    }
    Ok(())
}

/// The entries of `variable` in order of their rows, with one for each and none zero.
pub(super) fn merged_entries(variable: &Variable) -> Vec<(usize, Rational)> {
    let mut entries = variable.entries.clone();
    entries.sort_by_key(|(row, _)| *row);
    entries.dedup_by(|(row, value), (kept, sum)| {
        if row == kept {
            *sum += &*value;
        }
        row == kept
    });
    entries.retain(|(_, value)| !value.is_zero());
    entries
}

/// The quadratic terms in order of their columns, with one for each pair and none zero.
pub(super) fn merged_quadratic(milp: &Milp) -> Vec<QuadraticTerm> {
    let mut terms = milp.quadratic.clone();
    terms.iter_mut().for_each(|term| term.columns.sort_unstable());
    terms.sort_by_key(|term| term.columns);
    terms.dedup_by(|term, kept| {
        if term.columns == kept.columns {
            kept.coefficient += &term.coefficient;
        }
        term.columns == kept.columns
    });
    terms.retain(|term| !term.coefficient.is_zero());
    terms
}

/// Makes `variable` whole and cuts its bounds to 0 and 1, so that one fixed before stays fixed.
pub(super) fn make_binary(variable: &mut Variable) {
    variable.is_integer = true;
    variable.bounds = variable.bounds.intersection(&Interval::between(rational(0), rational(1)));
}

/// How a row or a variable stands to a limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

impl Relation {
    /// The same statement with its two sides exchanged.
    pub(super) fn turned(self) -> Self {
        match self {
            Self::AtMost => Self::AtLeast,
            Self::AtLeast => Self::AtMost,
            Self::Equal => Self::Equal,
        }
    }
}

/// A bound or a right-hand side.
#[derive(Clone, Debug)]
pub(super) struct Limit {
    /// `None` for the word `inf`.
    pub(super) value: Option<Rational>,
    pub(super) is_negative: bool,
    /// Also set for `1e30`, which files use for infinity. A number spelt out in full is exact.
    pub(super) is_infinite: bool,
}

impl Limit {
    pub(super) fn finite(value: Rational) -> Self {
        Self { is_negative: value.is_negative(), value: Some(value), is_infinite: false }
    }

    pub(super) fn is_infinity(word: &str) -> bool {
        word.eq_ignore_ascii_case("inf") || word.eq_ignore_ascii_case("infinity")
    }

    fn parse(text: &str) -> Result<Self, Error> {
        if Self::is_infinity(text.strip_prefix(['-', '+']).unwrap_or(text)) {
            return Ok(Self { value: None, is_negative: text.starts_with('-'), is_infinite: true });
        }
        let number = Number::parse(text)?;
        let is_infinite = matches!(&number, Number::Long(value)
            if text.contains(['e', 'E', 'd', 'D']) && value.abs() >= rational(INFINITE));
        Ok(Self { is_infinite, ..Self::finite(number.into_rational()) })
    }

    pub(super) fn negated(self) -> Self {
        Self { value: self.value.map(|value| -value), is_negative: !self.is_negative, ..self }
    }

    /// The number, where infinity has no meaning.
    pub(super) fn into_value(self) -> Result<Rational, Error> {
        self.value.ok_or_else(|| malformed("an infinite value has no meaning here"))
    }

    /// Replaces the ends of `interval` that `relation` speaks of.
    pub(super) fn apply(
        self,
        relation: Relation,
        interval: &mut Interval<Rational>,
    ) -> Result<(), Error> {
        match relation {
            Relation::AtMost if self.is_infinite && !self.is_negative => interval.upper = None,
            Relation::AtLeast if self.is_infinite && self.is_negative => interval.lower = None,
            Relation::AtMost => interval.upper = Some(self.into_value()?),
            Relation::AtLeast => interval.lower = Some(self.into_value()?),
            Relation::Equal => *interval = Interval::exactly(self.into_value()?),
        }
        Ok(())
    }
}
