//! Continuous variables, seen from the integer ones as a convex function of `Wx`.
//!
//! The value of a linear program is convex in its right-hand side. Its duals are a subgradient,
//! and where it is infeasible its Farkas multipliers cut the point off from the domain. So the
//! engines see a [`ContinuousBlock`] as they see any convex term, however many rows it has.

mod answers;
mod exact;
mod factor;
mod float;
mod lifting;
mod program;
mod residues;
mod separation;
mod solver;
pub(crate) mod sparse;
pub(crate) mod steps;

use std::fmt::{self, Debug};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use answers::Answers;
pub(crate) use factor::Field;
use num_traits::{One, Signed};
pub(crate) use residues::Residues;
pub use separation::{SeparationCallback, Separator};
use solver::{Answer, Solver};

use crate::Error;
use crate::control::{Control, Halt};
use crate::number::{BigInt, Interval, Rational, rational};
use crate::oracle::{ConvexFunction, Evaluation, Halfspace};

/// Up to this many rows an exact value costs about as much as an estimate, and prunes ties too.
const ALWAYS_EXACT_ROWS: usize = 8;

/// One continuous variable.
#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    /// Its cost, which is minimised in either sense of the model.
    pub cost: Rational,
    /// Its bounds.
    pub bounds: Interval<Rational>,
    /// `(row, coefficient)` pairs. Entries of one row add up.
    pub entries: Vec<(usize, Rational)>,
}

/// A linear program whose right-hand side depends on `b = Wx`.
///
/// ```
/// use std::sync::Arc;
/// use lowdim::continuous::{Column, ContinuousBlock};
/// use lowdim::number::rational;
/// use lowdim::{Costs, Interval, Matrix, Model, Options, Term};
///
/// // Meet a demand of 10 with batches of 3 at 4 each, and 2y loose units at 5y.
/// let mut model = Model::new(Matrix::from_rows(&[[3]])?);
/// model.set_costs(Costs::from_integers(vec![4_i64]))?;
/// let loose = Column {
///     cost: rational(5),
///     bounds: Interval::at_least(rational(0)),
///     entries: vec![(0, rational(2))],
/// };
/// let block = ContinuousBlock::new(1, vec![Interval::exactly(rational(10))], vec![loose])?;
/// model.add_term(Term::Continuous(Arc::new(block)))?;
///
/// let solution = lowdim::solve(&model, &Options::default())?;
/// assert_eq!(solution.objective.unwrap().to_string(), "29/2");
/// assert_eq!(solution.y[0].to_string(), "1/2");
/// # Ok::<(), lowdim::Error>(())
/// ```
pub struct ContinuousBlock {
    links: usize,
    rows: Vec<Interval<Rational>>,
    columns: Vec<Column>,
    /// Of all columns together.
    entries: usize,
    separator: Option<Arc<dyn Separator>>,
    has_crossed_bounds: bool,
    /// Whether an underestimate may come from doubles.
    estimates: bool,
    domain: OnceLock<Vec<Interval>>,
    memory: Mutex<Memory>,
}

/// What makes the next call quick.
#[derive(Default)]
struct Memory {
    /// One for each thread that has called at the same time.
    idle_solvers: Vec<Solver>,
    answers: Answers,
}

impl ContinuousBlock {
    /// The least cost of y with `b[k] + (By)[k]` in `rows[k]` for `k < links`, and `(By)[k]` in
    /// `rows[k]` for the other rows. B is made of the columns' entries.
    pub fn new(
        links: usize,
        rows: Vec<Interval<Rational>>,
        columns: Vec<Column>,
    ) -> Result<Self, Error> {
        let count = rows.len();
        if links > count {
            return Err(Error::invalid(format!(
                "the block has {count} rows, too few for the {links} of W"
            )));
        }
        for (j, column) in columns.iter().enumerate() {
            if let Some((row, _)) = column.entries.iter().find(|(row, _)| *row >= count) {
                return Err(Error::invalid(format!(
                    "y[{j}] has an entry in row {row}, but the block has {count} rows"
                )));
            }
        }
        let has_crossed_bounds =
            rows.iter().chain(columns.iter().map(|column| &column.bounds)).any(Interval::is_empty);
        Ok(Self {
            links,
            rows,
            entries: columns.iter().map(|column| column.entries.len()).sum(),
            columns,
            separator: None,
            has_crossed_bounds,
            estimates: count > ALWAYS_EXACT_ROWS,
            domain: OnceLock::new(),
            memory: Mutex::default(),
        })
    }

    /// Also keeps y inside the polyhedron that `separator` knows.
    #[must_use]
    pub fn with_separator(self, separator: Arc<dyn Separator>) -> Self {
        Self { separator: Some(separator), estimates: true, memory: Mutex::default(), ..self }
    }

    /// The number of rows that read b, which is the model's m.
    pub fn links(&self) -> usize {
        self.links
    }

    /// The range of each row. The linking rows come first.
    pub fn rows(&self) -> &[Interval<Rational>] {
        &self.rows
    }

    /// The continuous variables.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// Whether a separator gives further rows.
    pub fn has_separator(&self) -> bool {
        self.separator.is_some()
    }

    /// The best y for this b. It is an error if there is none.
    pub fn recover(&self, b: &[BigInt], control: Control<'_>) -> Result<Vec<Rational>, Halt> {
        let point: Vec<Rational> = b.iter().cloned().map(rational).collect();
        let answer = self.answer(&point, control)?;
        match answer.evaluation {
            Evaluation::Inside { .. } => Ok(solver::reduced(&answer.y)),
            _ => Err(Error::invalid(format!("the block has no best y at b = {b:?}")).into()),
        }
    }

    /// The memory that the rows and columns of such a block take.
    pub(crate) fn bytes_for(rows: usize, columns: usize, entries: usize) -> usize {
        rows * (size_of::<Interval<Rational>>() + size_of::<Interval>())
            + columns * size_of::<Column>()
            + entries * size_of::<(usize, Rational)>()
    }

    /// The memory that a copy of this block takes.
    pub(crate) fn bytes(&self) -> usize {
        Self::bytes_for(self.rows.len(), self.columns.len(), self.entries)
    }

    /// For each linking row, the integers that the bounds on y allow b to take.
    pub(crate) fn integer_domain(&self) -> &[Interval] {
        self.domain.get_or_init(|| self.find_domain())
    }

    /// The slope at infinity: the same block with each finite bound at zero. `None` where a
    /// separator may hide some of it.
    pub(crate) fn recession(&self) -> Option<Self> {
        let is_boxed =
            |column: &Column| column.bounds.lower.is_some() && column.bounds.upper.is_some();
        if self.has_separator() && !self.columns.iter().all(is_boxed) {
            return None;
        }
        let cone = |interval: &Interval<Rational>| interval.map(|_| Rational::default());
        let columns = self.columns.iter().filter(|column| !is_boxed(column));
        let columns =
            columns.map(|column| Column { bounds: cone(&column.bounds), ..column.clone() });
        let slope = Self::new(self.links, self.rows.iter().map(cone).collect(), columns.collect());
        // A slope that is a little too low would prove a bounded model unbounded.
        slope.ok().map(|slope| Self { estimates: false, ..slope })
    }

    /// Whether the value is known to be −∞ wherever it is not ∞.
    #[doc(hidden)]
    pub fn is_bottomless(&self, control: Control<'_>) -> Result<bool, Halt> {
        let may_fall = |Column { cost, bounds, .. }: &Column| {
            cost.is_positive() && bounds.lower.is_none()
                || cost.is_negative() && bounds.upper.is_none()
        };
        let Some(mut slope) = self.columns.iter().any(may_fall).then(|| self.recession()).flatten()
        else {
            return Ok(false);
        };
        // The steepest ray within the unit cube, which the dual simplex finds directly.
        let cube = Interval::between(-Rational::one(), Rational::one());
        slope
            .columns
            .iter_mut()
            .for_each(|column| column.bounds = column.bounds.intersection(&cube));
        let steepest = slope.evaluate(&vec![Rational::default(); self.links], control)?;
        Ok(matches!(steepest, Evaluation::Inside { value, .. } if value.is_negative()))
    }

    /// The block that is 0 on this one's domain.
    pub(crate) fn without_costs(&self) -> Self {
        let free = |column: &Column| Column { cost: Rational::default(), ..column.clone() };
        Self {
            rows: self.rows.clone(),
            columns: self.columns.iter().map(free).collect(),
            separator: self.separator.clone(),
            domain: self.domain.clone(),
            memory: Mutex::default(),
            ..*self
        }
    }

    /// The same function of b, where b has `count` more entries at its end.
    pub(crate) fn with_free_links(&self, count: usize) -> Self {
        let (mut rows, mut columns) = (self.rows.clone(), self.columns.clone());
        rows.splice(self.links..self.links, vec![Interval::FREE; count]);
        let entries = columns.iter_mut().flat_map(|column| &mut column.entries);
        entries.filter(|(row, _)| *row >= self.links).for_each(|(row, _)| *row += count);
        Self {
            links: self.links + count,
            rows,
            columns,
            separator: self.separator.clone(),
            domain: OnceLock::new(),
            memory: Mutex::default(),
            ..*self
        }
    }

    fn find_domain(&self) -> Vec<Interval> {
        let mut terms = vec![Vec::new(); self.links];
        for column in &self.columns {
            for (row, entry) in column.entries.iter().filter(|(row, _)| *row < self.links) {
                terms[*row].push((entry, &column.bounds));
            }
        }
        let minus = |end: &Option<Rational>, part: Option<Rational>| Some(end.as_ref()? - part?);
        (terms.into_iter().zip(&self.rows))
            .map(|(terms, range)| {
                let Interval { lower, upper } = sparse::activity(terms.into_iter());
                Interval { lower: minus(&range.lower, upper), upper: minus(&range.upper, lower) }
                    .integers()
            })
            .collect()
    }

    fn memory(&self) -> MutexGuard<'_, Memory> {
        self.memory.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn answer(&self, point: &[Rational], control: Control<'_>) -> Result<Arc<Answer>, Halt> {
        if self.has_crossed_bounds {
            let nowhere = Halfspace {
                normal: vec![Rational::default(); self.links],
                limit: -Rational::one(),
            };
            return Ok(Arc::new(Answer {
                evaluation: Evaluation::Outside(Some(nowhere)),
                y: Vec::new(),
            }));
        }
        if let Some(answer) = self.memory().answers.find(point, control) {
            return Ok(answer);
        }
        let separator = self.separator.as_deref();
        let answer =
            Arc::new(self.with_solver(point, control, |solver| {
                solver.evaluate(point, separator, control)
            })?);
        // A separator is asked each time, since only it knows whether its answers are exact.
        if separator.is_none() {
            self.memory().answers.insert(point, answer.clone(), control)?;
        }
        Ok(answer)
    }

    fn with_solver<T>(
        &self,
        point: &[Rational],
        control: Control<'_>,
        job: impl FnOnce(&mut Solver) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        if point.len() != self.links {
            let (len, links) = (point.len(), self.links);
            return Err(Error::invalid(format!(
                "b has {len} entries, but the block reads {links}"
            ))
            .into());
        }
        let idle = self.memory().idle_solvers.pop();
        let mut solver = idle.map_or_else(|| Solver::new(self, control), Ok)?;
        // A solver that was halted keeps its progress for the next call.
        let result = job(&mut solver);
        // Starting afresh sheds the separator's old cuts, most of which no longer bind.
        if solver.rows() <= self.rows.len() + 20 * self.columns.len() + 200 {
            self.memory().idle_solvers.push(solver);
        }
        result
    }
}

impl Debug for ContinuousBlock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ContinuousBlock")
            .field("links", &self.links)
            .field("rows", &self.rows)
            .field("columns", &self.columns)
            .field("separator", &self.separator)
            .finish_non_exhaustive()
    }
}

impl ConvexFunction for ContinuousBlock {
    fn evaluate(&self, point: &[Rational], control: Control<'_>) -> Result<Evaluation, Halt> {
        Ok(self.answer(point, control)?.evaluation.clone())
    }

    fn underestimate(&self, point: &[Rational], control: Control<'_>) -> Result<Evaluation, Halt> {
        let separator = self.separator.as_deref();
        if self.estimates
            && !self.has_crossed_bounds
            && let Some(evaluation) = self.with_solver(point, control, |solver| {
                solver.underestimate(point, separator, control)
            })?
        {
            return Ok(evaluation);
        }
        self.evaluate(point, control)
    }
}
