//! A linear program in integers: `min c·y` with `Ay − s = 0` and bounds on y and s.
//!
//! Each row is scaled to integers and gets a slack `s`, so a change of b moves only the bounds of
//! the linking rows' slacks. That keeps a basis dual feasible from one b to the next.

use num_traits::{One, Signed, Zero};

use super::ContinuousBlock;
use super::sparse::{Row, Sum, by_rows, digit_bytes, row_bytes, scaled};
use crate::control::{Control, Halt, Lease};
use crate::number::{BigInt, Interval, Rational, cleared, common_denominator, ratio, rational};

/// What a solver holds for each entry, variable and row. Most of the last is for 48 kept bases and
/// 64 updates of the inverse. `cargo bench --bench limits` compares their sum with the heap.
const ENTRY_BYTES: usize = 128;
const VARIABLE_BYTES: usize = 512;
const ROW_BYTES: usize = 2048;

/// Integers over one positive denominator.
#[derive(Clone, Debug)]
pub(super) struct Fractions {
    pub numerators: Vec<BigInt>,
    pub denominator: BigInt,
}

/// What the multipliers of the rows are meant to bound.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Objective {
    Cost,
    /// A positive bound on zero proves that there is no y.
    Zero,
}

/// `value + slope·(v − p)` bounds an objective from below at every `b = v`.
pub(super) struct Plane {
    pub value: Rational,
    pub slope: Vec<Rational>,
}

/// Variable `structurals + i` is the slack of row i.
#[derive(Debug)]
pub(super) struct Program {
    pub structurals: usize,
    pub columns: Vec<Vec<(usize, BigInt)>>,
    /// One for each variable, slacks included.
    pub costs: Fractions,
    pub bounds: Vec<Interval<Rational>>,
    links: Vec<Link>,
    entry_bytes: usize,
    lease: Lease,
}

#[derive(Debug)]
struct Link {
    scale: BigInt,
    range: Interval<Rational>,
}

impl Program {
    pub fn new(block: &ContinuousBlock, control: Control<'_>) -> Result<Self, Halt> {
        let ContinuousBlock { links, rows: ranges, columns, entries, .. } = block;
        let _rows = control.reserve(row_bytes(ranges.len(), *entries))?;
        let variables = columns.len() + ranges.len();
        let denominator = common_denominator(columns.iter().map(|column| &column.cost));
        let mut program = Self {
            structurals: columns.len(),
            columns: Vec::new(),
            costs: Fractions { numerators: Vec::new(), denominator },
            bounds: Vec::new(),
            links: Vec::new(),
            entry_bytes: ENTRY_BYTES * entries,
            lease: Lease::default(),
        };
        program.book_for(variables, ranges.len(), control)?;
        program.columns.reserve_exact(variables);
        program.bounds.reserve_exact(variables);
        for (j, column) in columns.iter().enumerate() {
            control.pace(j, 64)?;
            program.columns.push(Vec::with_capacity(column.entries.len()));
            program.costs.numerators.push(cleared(&column.cost, &program.costs.denominator));
            program.bounds.push(column.bounds.clone());
        }
        program.entry_bytes = 0;
        let entries = columns.iter().map(|column| &column.entries[..]);
        for (row, range) in by_rows(ranges.len(), entries, control)?.into_iter().zip(ranges) {
            control.spend(128 + 16 * row.len() as u64)?;
            let scale = program.add_row(&row, range);
            if program.links.len() < *links {
                program.links.push(Link { scale, range: range.clone() });
            }
        }
        program.book(control)?;
        Ok(program)
    }

    pub fn rows(&self) -> usize {
        self.columns.len() - self.structurals
    }

    /// Books the memory that this takes, with its copy in doubles and the bases kept for it.
    pub fn book(&mut self, control: Control<'_>) -> Result<(), Halt> {
        self.book_for(self.columns.len(), self.rows(), control)
    }

    fn book_for(
        &mut self,
        variables: usize,
        rows: usize,
        control: Control<'_>,
    ) -> Result<(), Halt> {
        let bytes = self.entry_bytes + VARIABLE_BYTES * variables + ROW_BYTES * rows;
        control.renew(&mut self.lease, bytes)
    }

    /// Appends a row, and returns the factor that made it whole.
    pub fn add_row(&mut self, row: &Row<'_>, range: &Interval<Rational>) -> BigInt {
        let index = self.rows();
        let scale = common_denominator(row.iter().map(|(_, value)| &**value));
        for (j, value) in row {
            let entry = cleared(value, &scale);
            self.entry_bytes += ENTRY_BYTES + digit_bytes(&entry);
            self.columns[*j].push((index, entry));
        }
        self.columns.push(vec![(index, -BigInt::one())]);
        self.costs.numerators.push(BigInt::zero());
        self.bounds.push(scaled(range, &rational(scale.clone())));
        scale
    }

    /// Moves the linking rows to `b = point`.
    pub fn set_point(&mut self, point: &[Rational]) {
        let slacks = &mut self.bounds[self.structurals..];
        for ((bounds, link), b) in slacks.iter_mut().zip(&self.links).zip(point) {
            *bounds = link.range.map(|end| {
                let difference = end.numer() * b.denom() - b.numer() * end.denom();
                ratio(difference * &link.scale, end.denom() * b.denom())
            });
        }
    }

    /// The reduced cost of a variable, times the denominators of the duals and the costs.
    pub fn reduced_cost(
        &self,
        variable: usize,
        duals: &Fractions,
        objective: Objective,
        control: Control<'_>,
    ) -> Result<BigInt, Halt> {
        let entries = self.columns[variable].len() as u64;
        control.spend((1 + entries) * (8 + duals.denominator.bits() / 64))?;
        let mut reduced = match objective {
            Objective::Cost => &self.costs.numerators[variable] * &duals.denominator,
            Objective::Zero => BigInt::zero(),
        };
        for (row, entry) in &self.columns[variable] {
            if !duals.numerators[*row].is_zero() {
                reduced -= &duals.numerators[*row] * entry;
            }
        }
        Ok(reduced)
    }

    /// The bound that *any* multipliers give: on `Ay − s = 0` the objective equals the sum of the
    /// reduced costs times their variables, and each of those is least at a bound. `None` where
    /// that bound is missing.
    pub fn plane(
        &self,
        duals: &Fractions,
        objective: Objective,
        control: Control<'_>,
    ) -> Result<Option<Plane>, Halt> {
        let mut least = Sum::default();
        for (variable, bounds) in self.bounds.iter().enumerate() {
            let reduced = self.reduced_cost(variable, duals, objective, control)?;
            if !reduced.is_zero() {
                let end = if reduced.is_positive() { &bounds.lower } else { &bounds.upper };
                let Some(end) = end else { return Ok(None) };
                least.add(&reduced, end);
            }
        }
        let divisor = &duals.denominator * &self.costs.denominator;
        let slope = (self.links.iter().zip(&duals.numerators))
            .map(|(link, dual)| ratio(-(dual * &link.scale), divisor.clone()))
            .collect();
        Ok(Some(Plane { value: least.over(&divisor), slope }))
    }
}

/// Where a variable sits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    Basic,
    Lower,
    Upper,
    /// A free variable outside the basis.
    Zero,
}

impl Place {
    /// The place nearest to this one for a non-basic variable with these bounds.
    pub fn within(self, has_lower: bool, has_upper: bool) -> Self {
        match (has_lower, has_upper) {
            (true, true) if self == Self::Upper => self,
            (true, _) => Self::Lower,
            (false, true) => Self::Upper,
            (false, false) => Self::Zero,
        }
    }
}

/// The basic variable at each position, and the place of each variable.
#[derive(Clone, Debug, Default)]
pub(super) struct Basis {
    pub basic: Vec<usize>,
    pub places: Vec<Place>,
}

impl Basis {
    /// Makes `entering` basic at `position`, and puts the variable that was there at `place`.
    pub fn exchange(&mut self, position: usize, entering: usize, place: Place) {
        self.places[self.basic[position]] = place;
        self.places[entering] = Place::Basic;
        self.basic[position] = entering;
    }

    /// Mends a singular basis by the `(position, row)` pairs that its factorisation named.
    pub fn swap_in_slacks(&mut self, swaps: &[(usize, usize)]) {
        let structurals = self.places.len() - self.basic.len();
        // A slack may leave one position and enter at another, so all leave first.
        swaps.iter().for_each(|&(position, _)| self.places[self.basic[position]] = Place::Lower);
        for &(position, row) in swaps {
            self.basic[position] = structurals + row;
            self.places[structurals + row] = Place::Basic;
        }
    }
}
