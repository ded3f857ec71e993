//! Groups for the engines that take each column on its own.
//!
//! Each group becomes one more row of W, of ones, with a `range` on it. Every term of g is made to
//! ignore those rows, so a callback still sees its own m.
//!
//! An oracle with no subgradients can neither ignore a row nor share g with a range. Then the
//! grouped variables are fixed in turn at the cheapest way to reach each of their images under W,
//! which a dynamic program lists, and the other variables are solved for.

use std::collections::BTreeMap;
use std::sync::Arc;

use num_traits::Zero;

use crate::control::{Control, Halt, Search, Verdict};
use crate::model::{Columns, Group, Matrix, Term};
use crate::number::{BigInt, Integers, Interval, Rational};
use crate::oracle::{ConvexFunction, Evaluation};
use crate::{Error, ErrorKind};

/// Solves a model that has no groups.
type Solve<'a> = dyn Fn(Columns<'_>, &[Term], &mut Search<'_>) -> Result<Verdict, Halt> + 'a;

/// Minimises under `groups`, by calling `solve` on models with the same variables and no groups.
pub(crate) fn solve(
    columns: Columns<'_>,
    g: &[Term],
    groups: &[Group],
    solve: &Solve<'_>,
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    if groups.is_empty() {
        return solve(columns, g, search);
    }
    if g.iter().any(is_opaque) {
        return solve_by_fixing(columns, g, groups, solve, search);
    }
    let (control, own_rows) = (search.control(), columns.matrix.rows());
    let rows = own_rows + groups.len();
    let forms = g.iter().filter(|term| matches!(term, Term::Quadratic { .. })).count();
    let row_bytes =
        columns.matrix.columns() * size_of::<i64>() + forms * rows * size_of::<Rational>();
    let _memory = control.reserve(rows.saturating_mul(row_bytes))?;

    let matrix = with_group_rows(columns.matrix, groups, control)?;
    let mut ranges = vec![Interval::FREE; own_rows];
    ranges.extend(groups.iter().map(|group| group.range.clone()));
    let terms = g.iter().map(|term| widened(term, own_rows, rows)).chain([Term::Range(ranges)]);
    solve(Columns { matrix: &matrix, ..columns }, &terms.collect::<Vec<_>>(), search)
}

fn is_opaque(term: &Term) -> bool {
    matches!(term, Term::Oracle(oracle) if Arc::clone(oracle).convex_function().is_none())
}

fn with_group_rows(
    matrix: &Matrix,
    groups: &[Group],
    control: Control<'_>,
) -> Result<Matrix, Halt> {
    let (rows, n) = (matrix.rows() + groups.len(), matrix.columns());
    let mut entries = Integers::zeros(rows * n);
    for column in 0..n {
        control.spend(rows as u64)?;
        (0..matrix.rows())
            .for_each(|row| entries.set(column * rows + row, matrix.get(row, column)));
    }
    for (row, group) in (matrix.rows()..).zip(groups) {
        group.columns.iter().for_each(|column| entries.set(column * rows + row, 1.into()));
    }
    Ok(Matrix::from_column_major(rows, n, entries)?)
}

/// `term`, which reads `own_rows` rows, as a function of `rows` rows.
fn widened(term: &Term, own_rows: usize, rows: usize) -> Term {
    let leading = |function| Term::Convex(Arc::new(OfLeadingRows { function, rows: own_rows }));
    let mut term = term.clone();
    match &mut term {
        Term::Range(intervals) => intervals.resize(rows, Interval::FREE),
        Term::Squares { target, weights }
        | Term::L1 { target, weights }
        | Term::Linf { target, weights } => {
            target.resize(rows, Rational::zero());
            weights.resize(rows, Rational::zero());
        }
        Term::Quadratic { target, matrix } => {
            target.resize(rows, Rational::zero());
            matrix.resize(rows, Vec::new());
            matrix.iter_mut().for_each(|row| row.resize(rows, Rational::zero()));
        }
        Term::Power { .. } | Term::Piecewise { .. } => {}
        Term::Continuous(block) => *block = Arc::new(block.with_free_links(rows - own_rows)),
        Term::Convex(function) => return leading(Arc::clone(function)),
        Term::Oracle(oracle) => return Arc::clone(oracle).convex_function().map_or(term, leading),
    }
    term
}

/// A function of the first `rows` entries of its argument.
#[derive(Debug)]
struct OfLeadingRows {
    function: Arc<dyn ConvexFunction>,
    rows: usize,
}

impl OfLeadingRows {
    fn padded(&self, mut evaluation: Evaluation, point: &[Rational]) -> Evaluation {
        let zeros = point[self.rows..].iter().map(|_| Rational::zero());
        match &mut evaluation {
            Evaluation::Inside { subgradient, .. } => subgradient.extend(zeros),
            Evaluation::Outside(Some(halfspace)) => halfspace.normal.extend(zeros),
            Evaluation::Outside(None) | Evaluation::MinusInfinity => {}
        }
        evaluation
    }
}

impl ConvexFunction for OfLeadingRows {
    fn evaluate(&self, point: &[Rational], control: Control<'_>) -> Result<Evaluation, Halt> {
        Ok(self.padded(self.function.evaluate(&point[..self.rows], control)?, point))
    }

    fn underestimate(&self, point: &[Rational], control: Control<'_>) -> Result<Evaluation, Halt> {
        Ok(self.padded(self.function.underestimate(&point[..self.rows], control)?, point))
    }
}

fn solve_by_fixing(
    columns: Columns<'_>,
    g: &[Term],
    groups: &[Group],
    solve: &Solve<'_>,
    search: &mut Search<'_>,
) -> Result<Verdict, Halt> {
    let control = search.control();
    let members: Vec<usize> = groups.iter().flat_map(|group| &group.columns).copied().collect();
    let state_bytes = 2 * (columns.matrix.rows() + members.len() + 4) * size_of::<BigInt>();
    let (mut memory, mut booked) = (control.reserve(0)?, 0);

    // From the image and the sum of the open group, to the least cost and the values that give it.
    let origin = (vec![BigInt::zero(); columns.matrix.rows()], BigInt::zero());
    let mut states = BTreeMap::from([(origin, (BigInt::zero(), Vec::new()))]);
    for (index, group) in groups.iter().enumerate() {
        for &column in &group.columns {
            let (least, most) = finite_range(columns, group, column).ok_or_else(|| {
                let message = format!(
                    "group {index}: column {column} needs finite bounds, since g is an oracle \
                     with no subgradients"
                );
                Error::new(ErrorKind::Unsupported, message)
            })?;
            let (entries, cost) =
                (columns.matrix.column(column), columns.costs.numerators().get(column));
            for ((image, sum), (spent, values)) in std::mem::take(&mut states) {
                let steps = std::iter::successors(Some(least.clone()), |value| Some(value + 1));
                for value in steps.take_while(|value| *value <= most) {
                    control.spend(state_bytes as u64)?;
                    let image = image.iter().zip(&entries).map(|(b, w)| b + w * &value).collect();
                    let (key, spent) = ((image, &sum + &value), &spent + &cost * &value);
                    if states.get(&key).is_none_or(|(known, _)| spent < *known) {
                        states.insert(key, (spent, [&values[..], &[value]].concat()));
                    }
                    if states.len() > booked {
                        memory.grow(state_bytes)?;
                        booked += 1;
                    }
                }
            }
        }
        for ((image, sum), way) in std::mem::take(&mut states) {
            let key = (image, BigInt::zero());
            if group.range.contains(&sum) && states.get(&key).is_none_or(|known| way.0 < known.0) {
                states.insert(key, way);
            }
        }
    }

    let mut bounds = columns.bounds.clone();
    for (_, values) in states.into_values() {
        members.iter().zip(values).for_each(|(&j, value)| bounds.set(j, Interval::exactly(value)));
        let rest =
            |search: &mut Search<'_>| solve(Columns { bounds: &bounds, ..columns }, g, search);
        if search.branch(&Rational::zero(), rest, |x| x)? == Verdict::Unbounded {
            return Ok(Verdict::Unbounded);
        }
    }
    Ok(Verdict::Exhausted)
}

/// The least and greatest value of a member, by its own bounds and by what the others leave it.
fn finite_range(columns: Columns<'_>, group: &Group, column: usize) -> Option<(BigInt, BigInt)> {
    let others = || group.columns.iter().filter(|&&j| j != column).map(|&j| columns.bounds.get(j));
    let left = |end: &Option<BigInt>, taken: Option<BigInt>| Some(end.as_ref()? - taken?);
    let implied = Interval {
        lower: left(&group.range.lower, others().map(|bounds| bounds.upper).sum()),
        upper: left(&group.range.upper, others().map(|bounds| bounds.lower).sum()),
    };
    let range = columns.bounds.get(column).intersection(&implied);
    range.lower.zip(range.upper)
}
