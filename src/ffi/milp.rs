//! A general sparse program, in the column-wise form that other solvers hold.

use std::ffi::c_int;
use std::ops::Range;

use super::codes::lowdim_error;
use super::handle::{change, lowdim_problem};
use super::pointer::{MAX_LEN, SizeFirst, optional_slice, read_sized, slice, with_capacity};
use super::problem::Problem;
use super::state::State;
use crate::milp::doubles::{Printing, recognise};
use crate::milp::{Constraint, Indicator, Milp, QuadraticTerm, Sos, SosKind, Variable};
use crate::number::text::parse_rational;
use crate::number::{from_double, rational};
use crate::{Error, ErrorKind, Interval, Rational};

/// In `lowdim_program.flags`: the entries of `index` count rows from 1, as GLPK does.
pub const LOWDIM_PROGRAM_ROWS_FROM_ONE: u64 = 1;
/// In `lowdim_program.flags`: each double means its exact binary value, not a decimal.
pub const LOWDIM_PROGRAM_BINARY_VALUES: u64 = 2;

/// Other solvers take a bound this large for none.
const INFINITE_BOUND: f64 = 1e20;

/// A linear program with `row_lower <= Av <= row_upper` and `lower <= v <= upper`, whose matrix is
/// stored by columns as in HiGHS.
///
/// A double that is not whole means the shortest decimal that prints as it, so 0.1 is one tenth,
/// and rows of decimals scale to small integers. A computed one such as `1.0 / 3` or `0.1 + 0.2`
/// means the simple number that it stands for: see `lowdim_set_exact_digits`. A lower bound of -1e20
/// or less, or an upper bound of 1e20 or more, is no bound.
#[repr(C)]
pub struct lowdim_program {
    /// Set this to `sizeof(lowdim_program)`.
    pub size: usize,
    /// The number of rows.
    pub rows: usize,
    /// The number of columns.
    pub columns: usize,
    /// The number of entries in `index` and in `value`.
    pub entries: usize,
    /// For each column. NULL is all zero.
    pub cost: *const f64,
    /// For each column. NULL is all zero.
    pub lower: *const f64,
    /// For each column. NULL is no bounds.
    pub upper: *const f64,
    /// For each column, 0 if it is continuous, 1 if integer, 2 if semi-continuous and 3 if
    /// semi-integer. The last two may be 0 as well as within their bounds. NULL is all continuous.
    pub integrality: *const c_int,
    /// For each row. NULL is no bounds.
    pub row_lower: *const f64,
    /// For each row. NULL is no bounds.
    pub row_upper: *const f64,
    /// For each column, the place of its first entry, counted from 0. A column ends where the next
    /// begins, and the last at `entries`. It may be NULL where there are no entries.
    pub start: *const c_int,
    /// For each entry, its row. Entries at one place add up.
    pub index: *const c_int,
    /// For each entry, its coefficient.
    pub value: *const f64,
    /// 0, or some of the `LOWDIM_PROGRAM_` flags, or-ed.
    pub flags: u64,
    /// The number of special ordered sets.
    pub sets: usize,
    /// The number of entries in `set_index` and in `set_weight`.
    pub set_entries: usize,
    /// For each set, 1 if at most one member may differ from 0, and 2 if at most two neighbours
    /// may. NULL is all 1.
    pub set_type: *const c_int,
    /// For each set, the place of its first entry, as in `start`.
    pub set_start: *const c_int,
    /// For each entry of a set, its column, counted from 0.
    pub set_index: *const c_int,
    /// For each entry of a set, a weight that orders the members. NULL keeps their order.
    pub set_weight: *const f64,
    /// For each row, -1 if it always holds, or else the binary column, counted from 0, that
    /// switches it on. NULL is all -1.
    pub indicator: *const c_int,
    /// For each row, the value of that column, 0 or 1, at which the row must hold. NULL is all 1.
    pub indicator_value: *const c_int,
    /// The number of entries in `hessian_index` and in `hessian_value`. They give one triangle of a
    /// symmetric matrix Q, by columns, and add `v'Qv / 2` to the objective.
    pub hessian_entries: usize,
    /// For each column of Q, the place of its first entry, as in `start`.
    pub hessian_start: *const c_int,
    /// For each entry of Q, its row, counted from 0.
    pub hessian_index: *const c_int,
    /// For each entry of Q, its value. One off the diagonal stands for its mirror image too.
    pub hessian_value: *const f64,
}

// SAFETY: `repr(C)`, size first, and it holds only integers and pointers that may be null.
unsafe impl SizeFirst for lowdim_program {
    const FIRST_SIZE: usize = std::mem::offset_of!(Self, sets);
}

/// Replaces the handle's model with the minimisation of a general mixed-integer program.
/// `lowdim_solve` finds W and g in it, and `lowdim_get_values` gives the answer in its columns.
/// `lowdim_set_sense`, `lowdim_set_constant` and `lowdim_set_names` complete it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowdim_set_milp(
    problem: *mut lowdim_problem,
    program: *const lowdim_program,
) -> lowdim_error {
    // SAFETY: the header's rules.
    unsafe {
        change(problem, |state| {
            state.problem = Some(Problem::Milp(read_program(program, state)?));
            Ok(())
        })
    }
}

/// # Safety
/// The header's rules, for the struct and its arrays.
pub(super) unsafe fn read_program(
    program: *const lowdim_program,
    state: &State,
) -> Result<Milp, Error> {
    // SAFETY: the same contract.
    let program = unsafe { read_sized(program, "program") }?;
    let lowdim_program { rows, columns, entries, flags, .. } = program;
    if flags & !(LOWDIM_PROGRAM_ROWS_FROM_ONE | LOWDIM_PROGRAM_BINARY_VALUES) != 0 {
        return Err(Error::invalid(format!("program->flags is {flags}, which has an unknown bit")));
    }
    if program.sets > MAX_LEN {
        let message = format!("the program has {} sets, and the limit is {MAX_LEN}", program.sets);
        return Err(Error::new(ErrorKind::TooLarge, message));
    }
    if rows.max(columns) > MAX_LEN {
        let message =
            format!("the program is {rows} by {columns}, and the limit is {MAX_LEN} each");
        return Err(Error::new(ErrorKind::TooLarge, message));
    }
    let doubles = |pointer, len, name| {
        // SAFETY: the same contract.
        let values = unsafe { optional_slice(pointer, len, name) }?;
        Ok::<_, Error>(Doubles { values, name, flags })
    };
    // SAFETY: the same contract.
    let arrays = unsafe {
        Arrays {
            cost: doubles(program.cost, columns, "program->cost")?,
            lower: doubles(program.lower, columns, "program->lower")?,
            upper: doubles(program.upper, columns, "program->upper")?,
            integrality: optional_slice(program.integrality, columns, "program->integrality")?,
            start: Starts::read(program.start, columns, entries, "program->start", "column")?,
            index: slice(program.index, entries, "program->index")?,
            value: doubles(
                slice(program.value, entries, "program->value")?.as_ptr(),
                entries,
                "program->value",
            )?,
            rows,
            first_row: c_int::from(flags & LOWDIM_PROGRAM_ROWS_FROM_ONE != 0),
        }
    };
    let row_lower = doubles(program.row_lower, rows, "program->row_lower")?;
    let row_upper = doubles(program.row_upper, rows, "program->row_upper")?;
    let mut milp = Milp {
        constraints: with_capacity(rows)?,
        variables: with_capacity(columns)?,
        ..Milp::default()
    };
    for i in 0..rows {
        let range = Interval { lower: row_lower.bound(i, -1.0)?, upper: row_upper.bound(i, 1.0)? };
        milp.constraints.push(Constraint::new(range));
    }
    for j in 0..columns {
        milp.variables.push(arrays.variable(j)?);
    }
    let weights = doubles(program.set_weight, program.set_entries, "program->set_weight")?;
    // SAFETY: the same contract.
    unsafe {
        milp.sets = read_sets(&program, &weights)?;
        read_indicators(&program, &mut milp.constraints)?;
        milp.quadratic = read_hessian(&program)?;
    }
    if !state.exact_digits
        && flags & LOWDIM_PROGRAM_BINARY_VALUES == 0
        && let Some(changes) = recognise(&mut milp, &Printing::default())
    {
        state.warn(&changes.to_string());
    }
    milp.validate_disjunctions().map(|()| milp)
}

/// # Safety
/// The header's rules, for the arrays of `program`.
unsafe fn read_sets(program: &lowdim_program, weights: &Doubles<'_>) -> Result<Vec<Sos>, Error> {
    let lowdim_program { sets, set_entries, .. } = *program;
    // SAFETY: the same contract.
    let (types, starts, index) = unsafe {
        (
            optional_slice(program.set_type, sets, "program->set_type")?,
            Starts::read(program.set_start, sets, set_entries, "program->set_start", "set")?,
            slice(program.set_index, set_entries, "program->set_index")?,
        )
    };
    let member = |entry: usize| {
        let negative = |_| wrong_entry("program->set_index", entry, index[entry], "a column");
        Ok((usize::try_from(index[entry]).map_err(negative)?, weights.number(entry)?))
    };
    let mut read = with_capacity(sets)?;
    for k in 0..sets {
        let kind = match types.map_or(1, |types| types[k]) {
            1 => SosKind::One,
            2 => SosKind::Two,
            code => return Err(wrong_entry("program->set_type", k, code, "1 or 2")),
        };
        read.push(Sos::weighted(
            kind,
            starts.places(k)?.map(member).collect::<Result<_, Error>>()?,
        ));
    }
    Ok(read)
}

/// # Safety
/// The header's rules, for the arrays of `program`.
unsafe fn read_indicators(program: &lowdim_program, rows: &mut [Constraint]) -> Result<(), Error> {
    // SAFETY: the same contract.
    let (columns, values) = unsafe {
        (
            optional_slice(program.indicator, rows.len(), "program->indicator")?,
            optional_slice(program.indicator_value, rows.len(), "program->indicator_value")?,
        )
    };
    for (i, &column) in columns.into_iter().flatten().enumerate().filter(|(_, j)| **j != -1) {
        let negative = |_| wrong_entry("program->indicator", i, column, "-1 or a column");
        let column = usize::try_from(column).map_err(negative)?;
        rows[i].indicator = match values.map_or(1, |values| values[i]) {
            value @ (0 | 1) => Some(Indicator::new(column, value == 1)),
            value => return Err(wrong_entry("program->indicator_value", i, value, "0 or 1")),
        };
    }
    Ok(())
}

/// # Safety
/// The header's rules, for the arrays of `program`.
unsafe fn read_hessian(program: &lowdim_program) -> Result<Vec<QuadraticTerm>, Error> {
    let lowdim_program { columns, hessian_entries: entries, flags, .. } = *program;
    let (index_name, name) = ("program->hessian_index", "program->hessian_value");
    // SAFETY: the same contract.
    let (starts, index, values) = unsafe {
        (
            Starts::read(
                program.hessian_start,
                columns,
                entries,
                "program->hessian_start",
                "column",
            )?,
            slice(program.hessian_index, entries, index_name)?,
            Doubles { values: Some(slice(program.hessian_value, entries, name)?), name, flags },
        )
    };
    let (mut terms, mut is_lower) = (with_capacity(entries)?, None);
    for j in (0..columns).take_while(|_| entries > 0) {
        for k in starts.places(j)? {
            let wrong = |expected| wrong_entry(index_name, k, index[k], expected);
            let i = usize::try_from(index[k])
                .ok()
                .filter(|&i| i < columns)
                .ok_or_else(|| wrong("a column"))?;
            if i != j && *is_lower.get_or_insert(i > j) != (i > j) {
                return Err(wrong("in the triangle of the entries before it"));
            }
            let value = values.number(k)?;
            terms.push(QuadraticTerm::new(i, j, if i == j { value / rational(2) } else { value }));
        }
    }
    Ok(terms)
}

fn wrong_entry(array: &str, place: usize, value: c_int, expected: &str) -> Error {
    Error::invalid(format!("{array}[{place}] is {value}, not {expected}"))
}

/// Where each column or set begins in a list of entries.
struct Starts<'a> {
    starts: &'a [c_int],
    entries: usize,
    name: &'static str,
}

impl Starts<'_> {
    /// # Safety
    /// Unless there are no entries, `pointer` has a start for each of `count` owners.
    unsafe fn read(
        pointer: *const c_int,
        count: usize,
        entries: usize,
        name: &'static str,
        owner: &str,
    ) -> Result<Self, Error> {
        // SAFETY: the same contract.
        let starts = unsafe { slice(pointer, if entries == 0 { 0 } else { count }, name) }?;
        if entries > 0 && starts.first() != Some(&0) {
            let message = format!("{name} must begin with 0, or some entries are in no {owner}");
            return Err(Error::invalid(message));
        }
        Ok(Self { starts, entries, name })
    }

    fn places(&self, owner: usize) -> Result<Range<usize>, Error> {
        let Self { starts, entries, name } = *self;
        let place = |k: usize| starts.get(k).map_or(Some(entries), |&at| usize::try_from(at).ok());
        match place(owner).zip(place(owner + 1)) {
            Some((from, to)) if from <= to && to <= entries => Ok(from..to),
            _ => {
                let expected = format!("between the start before it and the {entries} entries");
                Err(wrong_entry(name, owner + 1, starts[owner + 1], &expected))
            }
        }
    }
}

/// An array that may be missing.
struct Doubles<'a> {
    values: Option<&'a [f64]>,
    name: &'static str,
    flags: u64,
}

impl Doubles<'_> {
    /// Zero where the array is missing.
    fn number(&self, index: usize) -> Result<Rational, Error> {
        let value = self.values.map_or(0.0, |values| values[index]);
        let exact = if f64::from(value as i32) == value {
            Ok(rational(value as i32))
        } else if value.is_finite()
            && value.fract() != 0.0
            && self.flags & LOWDIM_PROGRAM_BINARY_VALUES == 0
        {
            parse_rational(&format!("{value:e}"))
        } else {
            from_double(value)
        };
        exact.map_err(|error| error.at(format_args!("{}[{index}]", self.name)))
    }

    /// `outward` is the sign of the infinity that means no bound.
    fn bound(&self, index: usize, outward: f64) -> Result<Option<Rational>, Error> {
        let is_missing = self.values.is_none_or(|values| values[index] * outward >= INFINITE_BOUND);
        (!is_missing).then(|| self.number(index)).transpose()
    }
}

struct Arrays<'a> {
    cost: Doubles<'a>,
    lower: Doubles<'a>,
    upper: Doubles<'a>,
    integrality: Option<&'a [c_int]>,
    start: Starts<'a>,
    index: &'a [c_int],
    value: Doubles<'a>,
    rows: usize,
    first_row: c_int,
}

impl Arrays<'_> {
    fn variable(&self, j: usize) -> Result<Variable, Error> {
        let lower = match self.lower.values {
            Some(_) => self.lower.bound(j, -1.0)?,
            None => Some(Rational::default()),
        };
        let (cost, bounds) =
            (self.cost.number(j)?, Interval { lower, upper: self.upper.bound(j, 1.0)? });
        let entries = self.entries(j)?;
        match self.integrality.map_or(0, |kinds| kinds[j]) {
            code @ 0..=3 => Ok(Variable {
                is_integer: code % 2 == 1,
                is_semi_continuous: code >= 2,
                ..Variable::continuous(cost, bounds, entries)
            }),
            code => Err(wrong_entry("program->integrality", j, code, "0, 1, 2 or 3")),
        }
    }

    fn entries(&self, j: usize) -> Result<Vec<(usize, Rational)>, Error> {
        let places = self.start.places(j)?;
        let mut entries = with_capacity(places.len())?;
        for (k, &index) in places.clone().zip(&self.index[places]) {
            let row = usize::try_from(i64::from(index) - i64::from(self.first_row)).ok();
            let row = row.filter(|&row| row < self.rows).ok_or_else(|| {
                let (rows, first) = (self.rows, self.first_row);
                Error::invalid(format!("program->index[{k}] is {index}, but there are {rows} rows, counted from {first}"))
            })?;
            entries.push((row, self.value.number(k)?));
        }
        Ok(entries)
    }
}
