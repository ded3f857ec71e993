//! A program whose numbers were computed in doubles, read as its author meant it.
//!
//! Other solvers hide the noise of doubles in a tolerance. Taken exactly, it makes an equation
//! infeasible, or the best point miss a capacity by 10⁻¹⁶. So each long number that is much nearer
//! to a simple one than chance would put it becomes that one. A row or bound that keeps a long
//! number is marked, so that [`near_miss`] can tell whether its noise decided the answer.

mod near_miss;
mod objective;

use std::fmt;

use num_traits::{One, Signed, Zero};

pub use near_miss::near_miss;

use super::Milp;
use crate::number::euclid::{gcd, lcm};
use crate::number::printed::{Guess, Precision, Printed};
use crate::number::text::exact;
use crate::number::{BigInt, Interval, Rational, ratio, to_double};

/// The odds of a chance hit that a guess may have. They are divided by the count of numbers beside
/// it that have no guess, so that about one row of logarithms in 300 has one of them changed.
/// Larger odds would recover more fractions from 12 digits: these reach 1/30,000, and 1000 + 1/300.
const ODDS: f64 = 1e-3;
/// Fractions stay as printed where their common denominator would pass this many bits, since a row
/// of many unrelated ratios is far quicker to solve as decimals.
const MOST_DENOMINATOR_BITS: u64 = 128;

/// What is known about how a program's numbers were printed.
#[derive(Debug, Default)]
pub(crate) struct Printing {
    pub(crate) precision: Precision,
    /// Sides that are a sum of two printed numbers.
    pub(crate) sums: Vec<SummedSide>,
}

/// A side that has the errors of both its terms, such as the far end of a range in MPS.
#[derive(Debug)]
pub(crate) struct SummedSide {
    pub(crate) row: usize,
    pub(crate) is_upper: bool,
    pub(crate) error: f64,
}

/// The numbers that were changed. Its `Display` is a warning.
#[derive(Debug, Default)]
pub(crate) struct Changes {
    count: usize,
    example: String,
}

impl fmt::Display for Changes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.count {
            1 => write!(f, "1 number looks printed from a double: {}", self.example),
            count => write!(f, "{count} numbers look printed from doubles: {}", self.example),
        }
    }
}

#[derive(Clone, Copy)]
enum Place {
    Constant,
    Cost { column: usize },
    Bound { column: usize, is_upper: bool },
    Entry { column: usize, index: usize },
    Side { row: usize, is_upper: bool },
}

/// A long number.
struct Long {
    place: Place,
    printed: Printed,
}

/// Replaces the long numbers of `milp` by those that they stand for. `None` where none changes.
pub(crate) fn recognise(milp: &mut Milp, printing: &Printing) -> Option<Changes> {
    let mut changes = Changes::default();
    objective::round(milp, printing.precision, &mut changes);
    let (mut costs, mut bounds, mut entries) = (Vec::new(), Vec::new(), Vec::new());
    let long =
        |value, place| Some(Long { printed: Printed::of(value, printing.precision)?, place });
    costs.extend(long(&milp.constant, Place::Constant));
    for (column, variable) in milp.variables.iter().enumerate() {
        costs.extend(long(&variable.cost, Place::Cost { column }));
        for (is_upper, end) in ends(&variable.bounds) {
            bounds.extend(long(end, Place::Bound { column, is_upper }).map(|long| (column, long)));
        }
        for (index, (row, value)) in variable.entries.iter().enumerate() {
            entries.extend(long(value, Place::Entry { column, index }).map(|long| (*row, long)));
        }
    }
    let sides = long_sides(milp, printing);
    if costs.len() + bounds.len() + entries.len() + sides.len() == 0 {
        return Some(changes).filter(|changes| changes.count > 0);
    }

    let largest = largest_entries(milp);
    let mut program = Program { milp, changes };
    let mut by_row: Vec<Vec<Long>> = largest.iter().map(|_| Vec::new()).collect();
    entries.into_iter().for_each(|(row, long)| by_row[row].push(long));
    let mut kept = vec![0; largest.len()];
    for (row, longs) in by_row.into_iter().enumerate().filter(|(_, longs)| !longs.is_empty()) {
        let left = program.settle(longs, largest[row], 0);
        program.mark(&left);
        kept[row] = left.len();
    }
    let steps = if sides.is_empty() { Vec::new() } else { steps(program.milp, &sides, &kept) };
    for (row, long) in sides {
        if !steps[row].as_ref().is_some_and(|step| program.settle_on_step(&long, step)) {
            let left = program.settle(vec![long], largest[row], kept[row]);
            program.mark(&left);
        }
    }
    if !costs.is_empty() {
        let sizes = program.milp.variables.iter().map(|variable| to_double(&variable.cost).abs());
        let largest_cost = sizes.fold(0.0, f64::max);
        program.settle(costs, largest_cost, 0);
    }
    let whole = Step { numerator: BigInt::one(), denominator: BigInt::one(), terms: 0.0 };
    for (column, long) in bounds {
        if !(program.milp.variables[column].is_integer && program.settle_on_step(&long, &whole)) {
            let left = program.settle(vec![long], 1.0, 0);
            program.mark(&left);
        }
    }
    Some(program.changes).filter(|changes| changes.count > 0)
}

/// Each finite end, after whether it is the upper one.
fn ends(interval: &Interval<Rational>) -> impl Iterator<Item = (bool, &Rational)> {
    let lower = interval.lower.iter().map(|end| (false, end));
    lower.chain(interval.upper.iter().map(|end| (true, end)))
}

fn long_sides(milp: &Milp, printing: &Printing) -> Vec<(usize, Long)> {
    let (mut found, mut sums) = (Vec::new(), printing.sums.iter().peekable());
    for (row, constraint) in milp.constraints.iter().enumerate() {
        for (is_upper, end) in ends(&constraint.range) {
            while sums.next_if(|sum| (sum.row, sum.is_upper) < (row, is_upper)).is_some() {}
            let printed = match sums.next_if(|sum| (sum.row, sum.is_upper) == (row, is_upper)) {
                Some(sum) => Printed::with_error(end, sum.error),
                None => Printed::of(end, printing.precision),
            };
            let place = Place::Side { row, is_upper };
            found.extend(printed.map(|printed| (row, Long { place, printed })));
        }
    }
    found
}

fn largest_entries(milp: &Milp) -> Vec<f64> {
    // Powers of two are near enough, and cost no division.
    let mut bits = vec![i32::MIN; milp.constraints.len()];
    for (row, value) in milp.variables.iter().flat_map(|variable| &variable.entries) {
        bits[*row] = bits[*row].max(1 + value.numer().bits() as i32 - value.denom().bits() as i32);
    }
    bits.into_iter().map(|bits| 2_f64.powi(bits)).collect()
}

/// The step of a row whose activity can only be a multiple of it, and the size of its terms.
#[derive(Clone)]
struct Step {
    numerator: BigInt,
    denominator: BigInt,
    terms: f64,
}

/// The steps of the rows of `sides` that have only integer variables and have `kept` no long entry.
fn steps(milp: &Milp, sides: &[(usize, Long)], kept: &[usize]) -> Vec<Option<Step>> {
    let mut steps = vec![None; kept.len()];
    for (row, _) in sides.iter().filter(|(row, _)| kept[*row] == 0) {
        steps[*row] =
            Some(Step { numerator: BigInt::zero(), denominator: BigInt::one(), terms: 0.0 });
    }
    for variable in &milp.variables {
        for (row, value) in &variable.entries {
            let Some(step) = &mut steps[*row] else { continue };
            if !step.numerator.is_one() {
                step.numerator = gcd(&step.numerator, value.numer());
            }
            if !value.is_integer() {
                step.denominator = lcm(&step.denominator, value.denom());
            }
            step.terms += to_double(value).abs();
            if !variable.is_integer || step.denominator.bits() > MOST_DENOMINATOR_BITS {
                steps[*row] = None;
            }
        }
    }
    steps
}

struct Program<'a> {
    milp: &'a mut Milp,
    changes: Changes,
}

impl Program<'_> {
    /// Replaces those of `longs` that stand for something simpler, and returns the rest. They sit
    /// among numbers as large as `largest`, and beside `others` long ones that stay.
    fn settle(&mut self, longs: Vec<Long>, largest: f64, others: usize) -> Vec<Long> {
        let guess = |long: &Long| match long.printed.is_residue(largest) {
            true => Some(Guess { value: Rational::zero(), odds: 0.0 }),
            false => long.printed.simplest(ODDS),
        };
        let guesses: Vec<_> = longs.iter().map(guess).collect();
        let unknown = || longs.iter().zip(&guesses).filter(|(_, guess)| guess.is_none());
        let odds = ODDS / (1 + others + unknown().count()) as f64;
        // Seventeen digits of a decimal with fifteen are too likely a chance hit to count alone.
        let all_have_names =
            others == 0 && unknown().all(|(long, _)| long.printed.short_name().is_some());
        let guesses: Vec<_> = guesses.into_iter().map(|g| g.filter(|g| g.odds <= odds)).collect();
        let mut denominators = guesses.iter().flatten().map(|guess| guess.value.denom());
        let grow = |common: BigInt, denominator| {
            Some(lcm(&common, denominator)).filter(|common| common.bits() <= MOST_DENOMINATOR_BITS)
        };
        let is_affordable = denominators.try_fold(BigInt::one(), grow).is_some();
        let mut left = Vec::new();
        for (long, guess) in longs.into_iter().zip(guesses) {
            let is_decimal = |guess: &Guess| Printed::with_error(&guess.value, 0.0).is_some();
            match guess.filter(|guess| is_affordable || is_decimal(guess)) {
                Some(guess) => self.replace(long.place, guess.value),
                None => {
                    if let Some(name) = long.printed.short_name().filter(|_| all_have_names) {
                        self.replace(long.place, name);
                    }
                    left.push(long);
                }
            }
        }
        left
    }

    /// Moves a side to the multiple of its row's step that is within the noise of a sum.
    fn settle_on_step(&mut self, side: &Long, step: &Step) -> bool {
        // Noise would have filled every digit, so a shorter side was meant to be strict.
        let terms = if side.printed.has_all_digits() { step.terms } else { 0.0 };
        let error = side.printed.error + 4.0 * f64::EPSILON * terms;
        let step = ratio(step.numerator.abs(), step.denominator.clone());
        let multiple =
            (!step.is_zero()).then(|| Printed::multiple(self.number(side.place), &step, error));
        multiple.flatten().map(|multiple| self.replace(side.place, multiple)).is_some()
    }

    /// Notes the relative error of the long numbers that are `left` in a row or a bound.
    fn mark(&mut self, left: &[Long]) {
        for long in left.iter().filter(|long| !long.printed.looks_exact) {
            let size = to_double(self.number(long.place)).abs().max(long.printed.error);
            let Milp { variables, constraints, .. } = self.milp;
            let noise = match long.place {
                Place::Constant | Place::Cost { .. } => continue,
                Place::Bound { column, .. } => &mut variables[column].noise,
                Place::Entry { column, index } => {
                    &mut constraints[variables[column].entries[index].0].noise
                }
                Place::Side { row, .. } => &mut constraints[row].noise,
            };
            *noise = noise.max((long.printed.error / size) as f32);
        }
    }

    fn number(&mut self, place: Place) -> &mut Rational {
        fn end(interval: &mut Interval<Rational>, is_upper: bool) -> &mut Rational {
            if is_upper { &mut interval.upper } else { &mut interval.lower }.get_or_insert_default()
        }
        let Milp { constant, variables, constraints, .. } = self.milp;
        match place {
            Place::Constant => constant,
            Place::Cost { column } => &mut variables[column].cost,
            Place::Bound { column, is_upper } => end(&mut variables[column].bounds, is_upper),
            Place::Entry { column, index } => &mut variables[column].entries[index].1,
            Place::Side { row, is_upper } => end(&mut constraints[row].range, is_upper),
        }
    }

    fn replace(&mut self, place: Place, meant: Rational) {
        let printed = std::mem::replace(self.number(place), meant);
        let meant = &*self.number(place);
        // Both are in lowest terms, and the comparison of fractions is slow.
        if (printed.numer(), printed.denom()) == (meant.numer(), meant.denom()) {
            return;
        }
        self.changes.count += 1;
        if self.changes.count == 1 {
            let (printed, meant) = (exact(&printed), exact(self.number(place)));
            self.changes.example =
                format!("{printed} is read as {meant} in {}", self.describe(place));
        }
    }

    fn describe(&self, place: Place) -> String {
        let milp = &*self.milp;
        match place {
            Place::Constant | Place::Cost { .. } => "the objective".into(),
            Place::Bound { column, .. } => format!("a bound of {}", milp.describe_variable(column)),
            Place::Entry { column, index } => {
                milp.describe_constraint(milp.variables[column].entries[index].0)
            }
            Place::Side { row, .. } => milp.describe_constraint(row),
        }
    }
}
