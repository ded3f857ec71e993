//! What lies behind one lattice point of the walk, where every joint term is constant.
//!
//! If the point settles all of g, it is a target for the linear engine. The first target is solved
//! alone, for an incumbent. Later ones go in growing batches that share one dual vector and one
//! table. If other rows still matter, the point leaves a separable problem.

use super::coordinates::Forms;
use super::curve::Curve;
use super::problem::Problem;
use super::separable::Separable;
use crate::control::{Halt, Search, Verdict};
use crate::engine::linear::{Target, solve_to_targets};
use crate::model::{Columns, Matrix, Term};
use crate::number::linear::dot;
use crate::number::{BigInt, Integers, Interval, Rational};
use crate::relaxation::{Outcome, Relaxation};

/// The most targets in one batch.
const LARGEST_BATCH: usize = 1 << 14;

pub(super) struct Leaves<'a> {
    problem: &'a Problem<'a>,
    forms: &'a Forms,
    /// The rows that are no form, and have a curve or an interval.
    open_rows: Vec<usize>,
    /// The forms of the columns and then their open rows, unless that is W itself.
    matrix: Option<Matrix>,
    is_free_of_costs: bool,
    batch: Vec<Target>,
    batch_size: usize,
    /// Whether a whole batch has been out of reach, or no better than the incumbent.
    pub has_missed: bool,
}

impl<'a> Leaves<'a> {
    /// `None` where the forms of the columns pass 64 bits.
    pub fn new(problem: &'a Problem<'a>, forms: &'a Forms) -> Result<Option<Self>, Halt> {
        let columns = problem.columns;
        let matters = |k: usize| !problem.curves[k].is_zero() || problem.rows[k] != Interval::FREE;
        let open_rows: Vec<usize> =
            (0..columns.rows).filter(|&k| matters(k) && !forms.rows.contains(&k)).collect();
        let mut matrix = None;
        if forms.rows.len() < columns.rows {
            let mut entries = Integers::default();
            for column in (0..columns.count()).map(|j| columns.column(j)) {
                forms.rows.iter().for_each(|&k| entries.push_narrow(column[k]));
                forms.slanted.iter().for_each(|form| entries.push(dot(form, column)));
                open_rows.iter().for_each(|&k| entries.push_narrow(column[k]));
            }
            if entries.narrow().is_none() {
                return Ok(None);
            }
            let rows = forms.rows.len() + forms.slanted.len() + open_rows.len();
            matrix = Some(Matrix::from_column_major(rows, columns.count(), entries)?);
        }
        let is_free_of_costs = problem.has_no_costs();
        Ok(Some(Self {
            problem,
            forms,
            open_rows,
            matrix,
            is_free_of_costs,
            batch: Vec::new(),
            batch_size: 1,
            has_missed: false,
        }))
    }

    fn columns(&self) -> Columns<'_> {
        let whole = self.problem.columns.whole;
        Columns { matrix: self.matrix.as_ref().unwrap_or(whole.matrix), ..whole }
    }

    /// Whether targets are waiting, so that their bounds still count.
    pub fn is_waiting(&self) -> bool {
        !self.batch.is_empty()
    }

    /// Takes on the points whose forms agree with `b`. `near` is the relaxation's point among them.
    /// False if they could not be settled.
    pub fn visit(
        &mut self,
        b: &[BigInt],
        near: &[BigInt],
        search: &mut Search<'_>,
    ) -> Result<bool, Halt> {
        let (problem, control) = (self.problem, search.control());
        control.spend(500 * b.len() as u64)?;
        if !self.forms.rows.iter().all(|&k| problem.rows[k].contains(&b[k])) {
            return Ok(true);
        }
        let mut value = Rational::default();
        for &k in self.forms.rows.iter().filter(|&&k| !problem.curves[k].is_zero()) {
            value += problem.curves[k].at(&b[k], control)?;
        }
        for &term in &problem.joint_terms {
            let Some(part) = Term::sum_at(std::slice::from_ref(term), b, control)? else {
                return Ok(true);
            };
            value += part;
        }
        if !self.open_rows.is_empty() {
            return self.solve_open_rows(b, near, &value, search);
        }
        if !self.is_free_of_costs || search.wants(&value) {
            self.batch.push(Target { b: self.forms.at(b), value });
        }
        if self.batch.len() >= self.batch_size {
            self.flush(search)?;
        }
        Ok(true)
    }

    fn solve_open_rows(
        &mut self,
        b: &[BigInt],
        near: &[BigInt],
        value: &Rational,
        search: &mut Search<'_>,
    ) -> Result<bool, Halt> {
        let mut start = self.forms.at(b);
        let mut rows: Vec<Interval> = start.iter().cloned().map(Interval::exactly).collect();
        let mut curves = vec![Curve::default(); rows.len()];
        for &k in &self.open_rows {
            start.push(near[k].clone());
            rows.push(self.problem.rows[k].clone());
            curves.push(self.problem.curves[k].clone());
        }
        let Some(columns) = self.columns().narrow() else { return Ok(false) };
        let separable =
            Separable { columns, rows: &rows, curves: &curves, subsolve: self.problem.subsolve };
        let before = search.cutoff().cloned();
        let verdict = search.branch(value, |part| separable.solve(&start, part), |x| x)?;
        self.has_missed |= search.cutoff() == before.as_ref();
        Ok(verdict == Some(Verdict::Exhausted))
    }

    /// Solves the waiting targets. The box is finite, so none is unbounded.
    pub fn flush(&mut self, search: &mut Search<'_>) -> Result<(), Halt> {
        let (batch, before) = (std::mem::take(&mut self.batch), search.cutoff().cloned());
        let exactly = |target: &Target| {
            target.b.iter().cloned().map(Interval::exactly).collect::<Vec<Interval>>()
        };
        match (&batch[..], self.columns().narrow()) {
            ([], _) => return Ok(()),
            ([_, _, ..], Some(columns)) => {
                let mut relaxation = Relaxation::new(columns);
                for (first, target) in batch.iter().enumerate() {
                    let rows: Vec<_> = exactly(target).iter().map(Interval::to_rational).collect();
                    if let Outcome::Optimal(vertex) = relaxation.solve(&rows, search.control())? {
                        let dual = vertex.prices.dual(columns);
                        let solve = |part: &mut Search<'_>| {
                            solve_to_targets(columns, &dual, &batch[first..], part)
                        };
                        search.branch(&Rational::default(), solve, |x| x)?;
                        break;
                    }
                }
            }
            _ => {
                for target in &batch {
                    let g = [Term::Range(exactly(target))];
                    search.branch(
                        &target.value,
                        |part| (self.problem.subsolve)(self.columns(), &g, None, part),
                        |x| x,
                    )?;
                }
            }
        }
        self.has_missed |= search.cutoff() == before.as_ref();
        self.batch_size = (self.batch_size * 16).min(LARGEST_BATCH);
        Ok(())
    }
}
