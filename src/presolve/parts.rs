//! Independent parts: the connected components of the rows.
//!
//! Two rows are connected where a column has entries in both, or a term of g reads both and is no
//! sum of functions of single rows. The objective is then a sum over the components, which share
//! no variable, and so the optimum is the sum of theirs.

use num_traits::Zero;

use crate::control::{Control, Halt, Reservation};
use crate::model::{Columns, OwnedColumns, Term};
use crate::number::{Integers, Rational};
use crate::options::Switch;

/// Rows in a union-find forest.
pub(crate) struct Components {
    parent: Vec<usize>,
    count: usize,
}

impl Components {
    pub fn new(rows: usize) -> Self {
        Self { parent: (0..rows).collect(), count: rows }
    }

    pub fn is_connected(&self) -> bool {
        self.count <= 1
    }

    pub fn root(&mut self, mut row: usize) -> usize {
        while self.parent[row] != row {
            self.parent[row] = self.parent[self.parent[row]];
            row = self.parent[row];
        }
        row
    }

    /// Connects `rows`, and returns one of them.
    pub fn connect(&mut self, mut rows: impl Iterator<Item = usize>) -> Option<usize> {
        let root = self.root(rows.next()?);
        for row in rows {
            let other = self.root(row);
            self.count -= usize::from(other != root);
            self.parent[other] = root;
        }
        Some(root)
    }

    /// The rows and the columns of each part, given one row of each column that has any. A
    /// component with at most one column is not worth a part, and goes with the first.
    pub fn parts(mut self, row_of: &[Option<usize>]) -> Vec<(Vec<usize>, Vec<usize>)> {
        let roots: Vec<usize> = (0..self.parent.len()).map(|row| self.root(row)).collect();
        let mut sizes = vec![0_usize; roots.len()];
        row_of.iter().flatten().for_each(|&row| sizes[roots[row]] += 1);
        let (mut part_of, mut count) = (vec![0; roots.len()], 0);
        for root in (0..roots.len()).filter(|&root| sizes[root] > 1) {
            part_of[root] = count;
            count += 1;
        }
        let mut parts = vec![(Vec::new(), Vec::new()); count.max(1)];
        roots.iter().enumerate().for_each(|(row, &root)| parts[part_of[root]].0.push(row));
        for (column, row) in row_of.iter().enumerate() {
            parts[row.map_or(0, |row| part_of[roots[row]])].1.push(column);
        }
        parts
    }
}

pub(crate) struct Part {
    pub columns: OwnedColumns,
    pub g: Vec<Term>,
    /// Its columns, as the whole numbers them.
    pub members: Vec<usize>,
}

/// A problem in two or more parts.
pub(crate) struct Decomposition<'a> {
    parts: Vec<Part>,
    _memory: Reservation<'a>,
}

impl<'a> Decomposition<'a> {
    /// `None` where the problem is in one piece, which a dense W shows in its first columns.
    pub fn find(
        columns: Columns<'_>,
        g: &[Term],
        control: Control<'a>,
    ) -> Result<Option<Self>, Halt> {
        let (rows, count) = (columns.matrix.rows(), columns.matrix.columns());
        if rows < 2 || !control.options().is_on(Switch::Parts) {
            return Ok(None);
        }
        let mut components = Components::new(rows);
        g.iter().for_each(|term| connect_rows_of(term, &mut components));
        let (entries, mut row_of) = (columns.matrix.entries(), Vec::new());
        for j in 0..count {
            if components.is_connected() {
                return Ok(None);
            }
            control.pace(j, rows)?;
            let has_entry = |&i: &usize| entries.get_i128(j * rows + i) != Some(0);
            row_of.push(components.connect((0..rows).filter(has_entry)));
        }
        let parts = components.parts(&row_of);
        if parts.len() < 2 {
            return Ok(None);
        }
        let words = parts.iter().map(|(rows, members)| (rows.len() + 5) * members.len());
        let _memory = control.reserve(words.sum::<usize>() * size_of::<i64>())?;
        let part = |(rows, members): (Vec<usize>, Vec<usize>)| {
            control.spend((rows.len() * members.len() + g.len()) as u64)?;
            let g = g.iter().filter_map(|term| share_of(term, &rows)).collect();
            Ok(Part { columns: columns.select(&rows, &members), g, members })
        };
        Ok(Some(Self { parts: parts.into_iter().map(part).collect::<Result<_, Halt>>()?, _memory }))
    }

    pub fn iter(&self) -> impl Iterator<Item = &Part> {
        self.parts.iter()
    }

    pub fn get(&self, part: usize) -> &Part {
        &self.parts[part]
    }

    /// The point of the whole that these points of the parts make.
    pub fn join(&self, points: &[&Integers]) -> Integers {
        let mut whole = Integers::zeros(points.iter().map(|x| x.len()).sum());
        self.iter().zip(points).for_each(|(part, x)| whole.scatter(&part.members, x));
        whole
    }
}

fn connect_rows_of(term: &Term, components: &mut Components) {
    let rows = 0..components.parent.len();
    match term {
        Term::Range(_) | Term::Squares { .. } | Term::L1 { .. } => {}
        Term::Power { .. } | Term::Piecewise { .. } => {}
        Term::Linf { weights, .. } => {
            components.connect(rows.filter(|&i| !weights[i].is_zero()));
        }
        Term::Quadratic { matrix, .. } => {
            for (i, row) in matrix.iter().enumerate() {
                components.connect(rows.clone().filter(|&k| k == i || !row[k].is_zero()));
            }
        }
        Term::Convex(_) | Term::Continuous(_) | Term::Oracle(_) => {
            components.connect(rows);
        }
    }
}

/// What `term` adds to the part with these sorted rows, if anything.
fn share_of(term: &Term, rows: &[usize]) -> Option<Term> {
    fn keep<T: Clone>(values: &[T], rows: &[usize]) -> Vec<T> {
        rows.iter().map(|&i| values[i].clone()).collect()
    }
    let any = |values: &[Rational]| rows.iter().any(|&i| !values[i].is_zero());
    let (pick, place) = (|values| keep(values, rows), |row| rows.binary_search(row).ok());
    Some(match term {
        Term::Range(intervals) => Term::Range(keep(intervals, rows)),
        Term::Squares { target, weights } if any(weights) => {
            Term::Squares { target: pick(target), weights: pick(weights) }
        }
        Term::L1 { target, weights } if any(weights) => {
            Term::L1 { target: pick(target), weights: pick(weights) }
        }
        Term::Linf { target, weights } if any(weights) => {
            Term::Linf { target: pick(target), weights: pick(weights) }
        }
        Term::Quadratic { target, matrix } if rows.iter().any(|&i| any(&matrix[i])) => {
            let matrix = rows.iter().map(|&i| pick(&matrix[i])).collect();
            Term::Quadratic { target: pick(target), matrix }
        }
        Term::Squares { .. } | Term::L1 { .. } | Term::Linf { .. } | Term::Quadratic { .. } => {
            return None;
        }
        Term::Power { row, exponent, origin, weight } => Term::Power {
            row: place(row)?,
            exponent: exponent.clone(),
            origin: origin.clone(),
            weight: weight.clone(),
        },
        Term::Piecewise { row, points } => {
            Term::Piecewise { row: place(row)?, points: points.clone() }
        }
        Term::Convex(_) | Term::Continuous(_) | Term::Oracle(_) => {
            unreachable!("a term that is known by evaluation connects all rows")
        }
    })
}
