//! One warm-started solver of a block's linear program.
//!
//! Doubles find the basis. An underestimate is the exact bound of their rounded multipliers, and
//! an evaluation is the exact simplex's proof. Rows from a separator are added until it accepts
//! the point.

use num_traits::{One, Signed, Zero};

use super::ContinuousBlock;
use super::exact::{self, Proof};
use super::float::{DualSimplex, Guess};
use super::program::{Objective, Plane, Program};
use super::separation::{KEEPS_THE_POINT, Separator, broken, relative_violation};
use super::sparse::{Row, Sum, digit_bytes, product};
use crate::control::{Control, Halt};
use crate::number::{
    BigInt, Interval, Rational, SmallCow, from_double, over_common_denominator, ratio, to_double,
};
use crate::oracle::{Evaluation, Halfspace};
use crate::{Error, ErrorKind};

/// A cut violated by less than this could leave the simplex in doubles where it is.
const CLEAR_VIOLATION: f64 = 1e-7;
/// Multipliers are tried as they are, and then tilted well clear of their rounding error.
const BIASES: [f64; 2] = [0.0, 1e-11];
/// A ray counts as endless where the separator accepts its points out to 2 to this power.
const RAY_BITS: u32 = 60;

/// The function at one b, and the best y where there is one, not in lowest terms.
#[derive(Clone, Debug)]
pub(super) struct Answer {
    pub evaluation: Evaluation,
    pub y: Vec<Rational>,
}

impl Answer {
    /// About the memory that it takes, with the b that it is for.
    pub fn bytes(&self, links: usize) -> usize {
        let long = |value: &Rational| digit_bytes(value.numer()) + digit_bytes(value.denom());
        (self.y.len() + 2 * links) * size_of::<Rational>() + self.y.iter().map(long).sum::<usize>()
    }
}

#[derive(Debug)]
pub(super) struct Solver {
    program: Program,
    simplex: DualSimplex,
    last_cut: Option<Halfspace>,
}

impl Solver {
    pub fn new(block: &ContinuousBlock, control: Control<'_>) -> Result<Self, Halt> {
        let program = Program::new(block, control)?;
        Ok(Self { simplex: DualSimplex::new(&program, control)?, program, last_cut: None })
    }

    pub fn rows(&self) -> usize {
        self.program.rows()
    }

    pub fn underestimate(
        &mut self,
        point: &[Rational],
        separator: Option<&dyn Separator>,
        control: Control<'_>,
    ) -> Result<Option<Evaluation>, Halt> {
        self.move_to(point);
        let guess = self.guess(separator, control)?;
        self.confirm(guess, point, control)
    }

    pub fn evaluate(
        &mut self,
        point: &[Rational],
        separator: Option<&dyn Separator>,
        control: Control<'_>,
    ) -> Result<Answer, Halt> {
        self.move_to(point);
        loop {
            let guess = self.guess(separator, control)?;
            let suspect =
                if let Guess::Infeasible(position) = guess { Some(position) } else { None };
            if suspect.is_some()
                && let Some(evaluation) = self.confirm(guess, point, control)?
            {
                return Ok(Answer { evaluation, y: Vec::new() });
            }
            let mut basis = self.simplex.basis().clone();
            let proof = exact::solve(&self.program, &mut basis, suspect, control)?;
            self.simplex.adopt(basis);
            match separator
                .map(|separator| refute(&proof, separator, control))
                .transpose()?
                .flatten()
            {
                Some(cut) => self.add_cut(&cut),
                None => return self.answer(proof, point, control),
            }
        }
    }

    fn move_to(&mut self, point: &[Rational]) {
        self.program.set_point(point);
        self.simplex.move_to(&self.program, point);
    }

    /// Solves in doubles, with as many cuts as doubles can tell from noise.
    fn guess(
        &mut self,
        separator: Option<&dyn Separator>,
        control: Control<'_>,
    ) -> Result<Guess, Halt> {
        loop {
            self.program.book(control)?;
            let guess = self.simplex.solve(control)?;
            let (Some(separator), Guess::Optimal) = (separator, guess) else { return Ok(guess) };
            let y = self.simplex.point();
            let Ok(exact) =
                y.iter().map(|&value| from_double(value)).collect::<Result<Vec<_>, _>>()
            else {
                return Ok(Guess::Unclear);
            };
            let is_clear = |cut: &Halfspace| {
                let normal: Vec<f64> = cut.normal.iter().map(to_double).collect();
                relative_violation(&normal, to_double(&cut.limit), &y) > CLEAR_VIOLATION
            };
            match ask(separator, &exact, control)?
                .filter(|cut| is_clear(cut) && !self.is_repeat(cut))
            {
                Some(cut) => self.add_cut(&cut),
                None => return Ok(guess),
            }
        }
    }

    /// What rounded multipliers prove about `guess`.
    fn confirm(
        &self,
        guess: Guess,
        point: &[Rational],
        control: Control<'_>,
    ) -> Result<Option<Evaluation>, Halt> {
        for (multipliers, objective) in
            BIASES.iter().filter_map(|&bias| self.simplex.multipliers(guess, bias))
        {
            let plane = self.program.plane(&multipliers, objective, control)?;
            if let Some(proved) = plane.and_then(|plane| evaluation(plane, objective, point)) {
                return Ok(Some(proved));
            }
        }
        Ok(None)
    }

    fn answer(
        &self,
        proof: Proof,
        point: &[Rational],
        control: Control<'_>,
    ) -> Result<Answer, Halt> {
        let (multipliers, objective, y) = match proof {
            Proof::Optimal { y, duals } => (duals, Objective::Cost, y),
            Proof::Infeasible { multipliers } => (multipliers, Objective::Zero, Vec::new()),
            Proof::Unbounded { .. } => {
                return Ok(Answer { evaluation: Evaluation::MinusInfinity, y: Vec::new() });
            }
        };
        let plane = self.program.plane(&multipliers, objective, control)?;
        let proved = plane.and_then(|plane| evaluation(plane, objective, point));
        Ok(Answer { evaluation: proved.ok_or_else(unproved)?, y })
    }

    /// Whether `cut` was the last one added, which shows that the doubles did not heed it.
    fn is_repeat(&self, cut: &Halfspace) -> bool {
        self.last_cut.as_ref() == Some(cut)
    }

    fn add_cut(&mut self, cut: &Halfspace) {
        let entries = cut.normal.iter().enumerate().filter(|(_, entry)| !entry.is_zero());
        let row: Row<'_> = entries.map(|(j, entry)| (j, SmallCow::Borrowed(entry))).collect();
        self.program.add_row(&row, &Interval::at_most(cut.limit.clone()));
        self.simplex.add_rows(&self.program);
        self.last_cut = Some(cut.clone());
    }
}

fn unproved() -> Error {
    Error::new(ErrorKind::Internal, "the multipliers of a continuous block do not prove its value")
}

/// `None` where a bound on zero is not positive, and so proves nothing.
fn evaluation(plane: Plane, objective: Objective, point: &[Rational]) -> Option<Evaluation> {
    let Plane { value, slope } = plane;
    match objective {
        Objective::Cost => Some(Evaluation::Inside { value, subgradient: slope }),
        Objective::Zero => value.is_positive().then(|| {
            // The plane cannot be positive where there is a y. Its scale is free.
            let largest = slope.iter().map(Signed::abs).max().filter(|size| !size.is_zero());
            let unit = largest.map_or_else(Rational::one, |size| size.recip());
            let limit = product(&(dot(&slope, point) - value), &unit);
            let normal = slope.iter().map(|entry| product(entry, &unit)).collect();
            Evaluation::Outside(Some(Halfspace { normal, limit }))
        }),
    }
}

fn dot(left: &[Rational], right: &[Rational]) -> Rational {
    let (right, denominator) = over_common_denominator(right);
    let mut sum = Sum::default();
    left.iter().zip(&right).for_each(|(a, b)| sum.add(b, a));
    sum.over(&denominator)
}

/// Asks the separator about `y`, and checks its answer.
fn ask(
    separator: &dyn Separator,
    y: &[Rational],
    control: Control<'_>,
) -> Result<Option<Halfspace>, Halt> {
    control.check()?;
    let Some(cut) = separator.separate(y, control)? else { return Ok(None) };
    if cut.normal.len() != y.len() {
        let fault = format!("its normal has {} entries, but y has {}", cut.normal.len(), y.len());
        return Err(broken(&fault).into());
    }
    if dot(&cut.normal, y) <= cut.limit {
        return Err(broken(KEEPS_THE_POINT).into());
    }
    Ok(Some(cut))
}

/// A cut that voids `proof`, which knew only some of the separator's rows.
fn refute(
    proof: &Proof,
    separator: &dyn Separator,
    control: Control<'_>,
) -> Result<Option<Halfspace>, Halt> {
    let (y, direction) = match proof {
        Proof::Infeasible { .. } => return Ok(None),
        Proof::Optimal { y, .. } => return ask(separator, &reduced(y), control),
        Proof::Unbounded { y, direction } => (reduced(y), direction),
    };
    let length = direction.iter().map(Signed::abs).max().unwrap_or_else(BigInt::one);
    let distances = (0..=RAY_BITS).step_by(10).map(|bits| (BigInt::one() << bits) - 1_u8);
    for distance in distances {
        let along =
            |(start, rate): (&Rational, &BigInt)| start + ratio(rate * &distance, length.clone());
        let far: Vec<Rational> = y.iter().zip(direction).map(along).collect();
        if let Some(cut) = ask(separator, &far, control)? {
            return Ok(Some(cut));
        }
    }
    // Questions about points cannot prove that a ray never leaves.
    control.mark_inexact();
    Ok(None)
}

/// Each value in lowest terms.
pub(super) fn reduced(values: &[Rational]) -> Vec<Rational> {
    values.iter().map(|value| ratio(value.numer().clone(), value.denom().clone())).collect()
}
