//! Lattice branching on the complex columns, with the simple ones behind each point.
//!
//! The linear relaxation of the simple columns is a convex function of what the complex ones leave
//! for them to do, and a lower bound on their true cost. So Lenstra–Kannan walks the points in
//! order of that bound, the linear engine solves the simple part for each, and the walk ends once
//! the bound meets the incumbent.
//!
//! A row in which the simple columns' activity must be one exact value is *pinned*: an equation,
//! or a row that a term other than `range` reads. Those activities are variables of the walk too,
//! as coordinates in the lattice that the simple columns span, so no other value is ever tried.

use num_traits::Zero;

use super::is_boxed;
use super::rest::{Link, Rest};
use crate::control::{Control, Halt, Search, Verdict};
use crate::engine::linear;
use crate::lattice::{self, Constraint, Hermite, Problem, slope_at_infinity, without_ranges};
use crate::model::{Bounds, Columns, ConvexSum, NO_LOWER, NO_UPPER, Narrow, OwnedColumns, Term};
use crate::number::linear::dot;
use crate::number::{BigInt, Integers, Interval, Rational};
use crate::{Error, ErrorKind};

/// A model whose walk has the complex variables first, and then the pinned activities.
pub(super) struct Split {
    /// The rows of W, which are also the first of `constraints`.
    rows: usize,
    complex: Vec<usize>,
    simple: Vec<usize>,
    /// The simple columns, in the rows where they have entries.
    inner: OwnedColumns,
    /// For each of those rows, what a point of the walk asks of it.
    links: Vec<Link>,
    /// For each variable of the walk, what it adds to `Wx` in the rows that g's terms read.
    vectors: Vec<Vec<BigInt>>,
    terms: Vec<Term>,
    costs: Vec<Rational>,
    bounds: Vec<Interval>,
    constraints: Vec<Constraint>,
    is_boxed: bool,
}

impl Split {
    pub fn new(
        columns: Columns<'_>,
        g: &[Term],
        complex: Vec<usize>,
        simple: Vec<usize>,
        control: Control<'_>,
    ) -> Result<Self, Halt> {
        let (matrix, rows) = (columns.matrix, columns.matrix.rows());
        let (ranges, terms) = (Term::common_range(g, rows), without_ranges(g));
        let is_read = |i: usize| terms.iter().any(|term| reads(term, i));
        let matters = |i: usize| is_read(i) || ranges[i] != Interval::FREE;
        let is_shared =
            |&i: &usize| matters(i) && simple.iter().any(|&j| !matrix.get(i, j).is_zero());
        let shared: Vec<usize> = (0..rows).filter(is_shared).collect();
        let inner = columns.select(&shared, &simple);
        let narrow = narrow(&inner)?;
        let is_pinned = |i: usize| is_read(i) || ranges[i].point().is_some();
        let pinned: Vec<usize> = (0..shared.len()).filter(|&k| is_pinned(shared[k])).collect();

        let mut vectors: Vec<_> = complex.iter().map(|&j| matrix.column(j)).collect();
        for generator in lattice_of(narrow, &pinned, control)?.basis() {
            let mut vector = vec![BigInt::zero(); rows];
            pinned.iter().zip(generator).for_each(|(&k, entry)| vector[shared[k]] = entry);
            vectors.push(vector);
        }
        let row = |i: usize| vectors.iter().map(|vector| vector[i].clone()).collect::<Vec<_>>();
        let mut constraints: Vec<_> = (0..rows)
            .map(|i| Constraint { coefficients: row(i), range: ranges[i].clone() })
            .collect();
        let mut links = Vec::new();
        for (k, &i) in shared.iter().enumerate() {
            let (mut coefficients, reach) = (row(i), narrow.activity(k, control)?);
            if is_pinned(i) {
                coefficients[..complex.len()].fill(BigInt::zero());
                constraints.push(Constraint { coefficients: coefficients.clone(), range: reach });
                links.push(Link { coefficients, range: Interval::exactly(0) });
            } else {
                constraints[i].range = difference(&ranges[i], &reach);
                let coefficients = coefficients.iter().map(|entry| -entry).collect();
                links.push(Link { coefficients, range: ranges[i].clone() });
            }
        }
        let mut costs: Vec<_> = complex.iter().map(|&j| columns.costs.get(j)).collect();
        let mut bounds: Vec<_> = complex.iter().map(|&j| columns.bounds.get(j)).collect();
        costs.resize(vectors.len(), Rational::zero());
        bounds.resize(vectors.len(), Interval::FREE);
        let is_boxed = is_boxed(inner.view()) && is_boxed(columns.select(&[], &complex).view());
        Ok(Self {
            rows,
            complex,
            simple,
            inner,
            links,
            vectors,
            terms,
            costs,
            bounds,
            constraints,
            is_boxed,
        })
    }

    pub fn solve(&self, search: &mut Search<'_>) -> Result<Verdict, Halt> {
        if self.links.iter().any(|link| link.range.is_empty()) {
            return Ok(Verdict::Exhausted);
        }
        let (inner, sum) = (narrow(&self.inner)?, ConvexSum(&self.terms));
        let rest = Rest::new(inner, &self.links, &self.vectors, self.rows, &sum);
        let function = |point: &[Rational], control: Control<'_>| rest.evaluate(point, control);
        let problem = Problem {
            costs: &self.costs,
            bounds: &self.bounds,
            constraints: &self.constraints,
            function: Some(&function),
            ..Problem::default()
        };
        let mut visit =
            |point: &[BigInt], search: &mut Search<'_>| self.visit(inner, point, search);
        if self.is_boxed {
            return lattice::walk(
                Problem { recession_is_exact: true, ..problem },
                &mut visit,
                search,
            );
        }
        // The slope at infinity is the same construction over the cones of rays.
        let cone = OwnedColumns { bounds: rays_of(inner)?, ..self.inner.clone() };
        let links: Vec<_> = self.links.iter().map(Link::for_rays).collect();
        let (slope, recession_is_exact) = slope_at_infinity(&self.terms, self.rows);
        let rest = Rest::new(narrow(&cone)?, &links, &self.vectors, self.rows, &slope);
        let recession = |ray: &[Rational], control: Control<'_>| rest.evaluate(ray, control);
        let recession = Some(&recession as _);
        lattice::walk(Problem { recession, recession_is_exact, ..problem }, &mut visit, search)
    }

    /// Solves for the simple columns behind one point of the walk.
    fn visit(
        &self,
        inner: Narrow<'_>,
        point: &[BigInt],
        search: &mut Search<'_>,
    ) -> Result<Verdict, Halt> {
        let image = |row: &Constraint| dot(&row.coefficients, point);
        let b: Vec<BigInt> = self.constraints[..self.rows].iter().map(image).collect();
        let Some(g) = Term::sum_at(&self.terms, &b, search.control())? else {
            return Ok(Verdict::Exhausted);
        };
        let cost: Rational = self.costs.iter().zip(point).map(|(cost, x)| cost * x).sum();
        let asked = |link: &Link| {
            let shift = dot(&link.coefficients, point);
            link.range.map(|end| end + &shift)
        };
        let rows: Vec<Interval> = self.links.iter().map(asked).collect();
        let lift = |simple: Integers| {
            let mut x = Integers::zeros(self.simple.len() + self.complex.len());
            self.simple.iter().zip(simple.iter()).for_each(|(&j, value)| x.set(j, value));
            self.complex.iter().zip(point).for_each(|(&j, value)| x.set(j, value.clone()));
            x
        };
        search.branch(&(cost + g), |search| linear::solve(inner, &rows, search), lift)
    }
}

/// Whether the value of `term` may depend on this row.
fn reads(term: &Term, row: usize) -> bool {
    match term {
        Term::Squares { weights, .. } | Term::L1 { weights, .. } | Term::Linf { weights, .. } => {
            !weights[row].is_zero()
        }
        // A semidefinite matrix with a zero on its diagonal does not use that row.
        Term::Quadratic { matrix, .. } => !matrix[row][row].is_zero(),
        Term::Power { row: own, .. } | Term::Piecewise { row: own, .. } => *own == row,
        _ => true,
    }
}

fn narrow(columns: &OwnedColumns) -> Result<Narrow<'_>, Error> {
    let wide = || Error::new(ErrorKind::Internal, "a simple column passes 64 bits");
    columns.view().narrow().ok_or_else(wide)
}

/// The lattice that the columns span in these rows.
fn lattice_of(columns: Narrow<'_>, rows: &[usize], control: Control<'_>) -> Result<Hermite, Halt> {
    let (mut lattice, mut part) = (Hermite::new(rows.len()), Vec::new());
    for j in (0..columns.count()).take_while(|_| !rows.is_empty()) {
        control.spend(4 * rows.len().pow(2) as u64)?;
        part.clear();
        part.extend(rows.iter().map(|&i| columns.column(j)[i]));
        if lattice.insert::<i64>(&part) && lattice.is_everything() {
            break;
        }
    }
    Ok(lattice)
}

/// All differences of a value in `left` and one in `right`.
fn difference(left: &Interval, right: &Interval) -> Interval {
    let minus = |a: &Option<BigInt>, b: &Option<BigInt>| Some(a.as_ref()? - b.as_ref()?);
    Interval { lower: minus(&left.lower, &right.upper), upper: minus(&left.upper, &right.lower) }
}

/// The directions in which the box has no end.
fn rays_of(columns: Narrow<'_>) -> Result<Bounds, Error> {
    let ends =
        |ends: &[i64], none| ends.iter().map(|&end| if end == none { none } else { 0 }).collect();
    Bounds::new(ends(columns.lower, NO_LOWER), ends(columns.upper, NO_UPPER))
}
