//! A general program, as a list sees it.
//!
//! An ordinary solve may settle an integer variable or turn it into a slack, and a list may not. So
//! the structure is sought again, with every integer variable as a column. Rows that only count
//! variables become groups first.

use std::cell::RefCell;

use num_traits::Zero;

use super::check::Point;
use super::structure::Structure;
use super::{Constraint, Milp, disjunctions, quadratic};
use crate::continuous::sparse::{by_rows, scaled};
use crate::control::{Control, Halt, Hooks, Monitor};
use crate::lists::{self, Part, Subject};
use crate::number::{Integers, Interval, Rational, rational};
use crate::{Bounds, Error, ErrorKind, Group, Model, Options, Sense, Solution};

type Solve = fn(&Milp, &Options, Hooks<'_>) -> Solution;

/// The list that the options ask for. `solve` is an ordinary solve for one point.
pub(super) fn solve(milp: &Milp, options: &Options, hooks: Hooks<'_>, solve: Solve) -> Solution {
    let monitor = Monitor::new(options, hooks);
    let control = monitor.control();
    attempt(milp, control, hooks, solve).unwrap_or_else(|halt| lists::stopped(halt, control))
}

fn attempt(
    milp: &Milp,
    control: Control<'_>,
    hooks: Hooks<'_>,
    solve: Solve,
) -> Result<Solution, Halt> {
    milp.validate()?;
    let plain = &*disjunctions::restate(milp, control)?;
    let integers: Vec<usize> =
        (0..plain.variables.len()).filter(|&j| plain.variables[j].is_integer).collect();
    let restated = quadratic::restate(plain, control)?;
    let linear = restated.as_ref().map_or(plain, |restated| &restated.milp);
    // Copies of a column for the steps of a square would give one point many times.
    let (groups, linked) = match linear.variables.len() == plain.variables.len() {
        true => without_groups(linear, &integers, control)?,
        false => Default::default(),
    };
    let structure = linked.as_ref().map(|linked| Structure::find(linked, control)).transpose()?;
    let structure = structure.flatten().filter(|structure| structure.columns == integers);
    let model = structure.as_ref().map(|structure| -> Result<Model, Halt> {
        let mut model = structure.model(true, control)?;
        groups.into_iter().try_for_each(|group| model.add_group(group))?;
        Ok(model)
    });
    let program = Program {
        milp,
        plain,
        restated: restated.as_ref(),
        bounds: integers.iter().map(|&j| plain.variables[j].bounds.integers()).collect(),
        visible: integers.partition_point(|&j| j < milp.variables.len()),
        integers: &integers,
        structure: structure.as_ref().zip(model.transpose()?),
        first: RefCell::default(),
        part: RefCell::default(),
        solve,
    };
    Ok(lists::solve(&program, control, hooks))
}

/// Rows of equal entries on integer variables that share no variable, as groups of the `integers`,
/// and the program without them if it then has few rows.
fn without_groups(
    milp: &Milp,
    integers: &[usize],
    control: Control<'_>,
) -> Result<(Vec<Group>, Option<Milp>), Halt> {
    let columns = milp.variables.iter().map(|variable| &variable.entries[..]);
    let rows = by_rows(milp.constraints.len(), columns, control)?;
    let mut order: Vec<usize> = (0..rows.len()).filter(|&i| rows[i].len() > 1).collect();
    order.sort_by_key(|&i| rows[i].len());
    let (mut groups, mut grouped_rows) = (Vec::new(), Vec::new());
    let mut is_free: Vec<bool> = milp.variables.iter().map(|v| v.is_integer).collect();
    // A row over most variables links them, and the kernel lattice needs it in W.
    for &i in order.iter().filter(|&&i| 2 * rows[i].len() <= integers.len()) {
        control.spend(16 * rows[i].len() as u64)?;
        let entry = &rows[i][0].1;
        if !entry.is_zero() && rows[i].iter().all(|(j, other)| is_free[*j] && **other == **entry) {
            rows[i].iter().for_each(|(j, _)| is_free[*j] = false);
            let columns = rows[i].iter().map(|(j, _)| integers.partition_point(|k| k < j));
            let range = scaled(&milp.constraints[i].range, &entry.recip()).integers();
            groups.push(Group { columns: columns.collect(), range });
            grouped_rows.push(i);
        }
    }
    let linked = (order.len() - groups.len() <= crate::lists::MOST_ROWS).then(|| {
        let mut linked = milp.clone();
        grouped_rows.iter().for_each(|&i| linked.constraints[i].range = Interval::FREE);
        linked.complex_columns = Some(integers.to_vec());
        linked
    });
    Ok((groups, linked))
}

struct Program<'a> {
    milp: &'a Milp,
    /// `milp`, with binaries for its semi-continuous variables, sets and indicators.
    plain: &'a Milp,
    /// `plain` with its quadratic objective restated, where it has one.
    restated: Option<&'a quadratic::Restated>,
    integers: &'a [usize],
    bounds: Bounds,
    visible: usize,
    structure: Option<(&'a Structure<'a>, Model)>,
    first: RefCell<Option<Reference>>,
    /// The copy whose bounds change.
    part: RefCell<Option<Milp>>,
    solve: Solve,
}

impl Program<'_> {
    /// A part of a quadratic program need not show the structure of the whole, so it is the
    /// restatement that is confined.
    fn solve_restated(
        &self,
        restated: &quadratic::Restated,
        Part { bounds, cut }: Part,
        options: &Options,
        hooks: Hooks<'_>,
    ) -> Solution {
        let mut all: Vec<_> = self.plain.variables.iter().map(|own| own.bounds.clone()).collect();
        self.integers.iter().zip(bounds.iter()).for_each(|(&j, own)| all[j] = own.to_rational());
        let mut part = restated.confined(all);
        if let Some((entries, least)) = cut {
            let (row, mut signs) = (part.constraints.len(), vec![0; self.plain.variables.len()]);
            entries.iter().for_each(|&(k, sign)| signs[self.integers[k]] = sign);
            part.constraints.push(Constraint::new(Interval::at_least(rational(least))));
            for (variable, j) in part.variables.iter_mut().zip(restated.origins()) {
                variable.entries.extend((signs[j] != 0).then(|| (row, rational(signs[j]))));
            }
        }
        let mut solution = (self.solve)(&part, options, hooks);
        if let Err(error) = restated.restore(self.plain, &mut solution) {
            (solution.status, solution.error) = (crate::Status::Failed, Some(error));
        }
        solution
    }
}

impl Subject for Program<'_> {
    fn sense(&self) -> Sense {
        self.milp.sense
    }

    fn bounds(&self) -> &Bounds {
        &self.bounds
    }

    fn visible(&self) -> usize {
        self.visible
    }

    fn takes_cuts(&self) -> bool {
        true
    }

    fn solve(&self, part: Option<Part>, options: &Options, hooks: Hooks<'_>) -> Solution {
        let Some(Part { bounds, cut }) = part else {
            return (self.solve)(self.plain, options, hooks);
        };
        if let Some(restated) = self.restated {
            return self.solve_restated(restated, Part { bounds, cut }, options, hooks);
        }
        let mut part = self.part.borrow_mut();
        let part = part.get_or_insert_with(|| Milp { start: None, ..self.plain.clone() });
        for (&j, bounds) in self.integers.iter().zip(bounds.iter()) {
            part.variables[j].bounds = bounds.to_rational();
        }
        let Some((entries, least)) = cut else { return (self.solve)(part, options, hooks) };
        let row = part.constraints.len();
        part.constraints.push(Constraint::new(Interval::at_least(rational(least))));
        for &(k, entry) in &entries {
            part.variables[self.integers[k]].entries.push((row, rational(entry)));
        }
        let solution = (self.solve)(part, options, hooks);
        part.constraints.pop();
        entries.iter().for_each(|&(k, _)| drop(part.variables[self.integers[k]].entries.pop()));
        solution
    }

    fn model(&self) -> Option<&Model> {
        self.structure.as_ref().map(|(_, model)| model)
    }

    fn check(
        &self,
        x: &Integers,
        y: Option<Vec<Rational>>,
        objective: &Rational,
        control: Control<'_>,
    ) -> Result<Vec<Rational>, Halt> {
        let (milp, mut first) = (self.milp, self.first.borrow_mut());
        if let Some((first, x)) = first.as_ref().zip(x.narrow()) {
            return Ok(first.check(milp, x, objective).map(|()| Vec::new())?);
        }
        let y = match (y, &self.structure) {
            (None, Some((structure, _))) => structure.lift(x, control)?.into_parts(self.plain).1,
            (y, _) => y.unwrap_or_default(),
        };
        let mut point = Point::zeros(milp.variables.len());
        point.set(merged(milp, x, &y).into_iter().enumerate());
        point.check(milp, objective)?;
        if y.is_empty() && milp.quadratic.is_empty() && std::ptr::eq(milp, self.plain) {
            *first = x.narrow().map(|x| Reference::new(milp, x, objective));
        }
        Ok(y)
    }
}

/// A checked point of a program of integer variables and plain rows. The points of a list differ
/// from it in a few variables, so checking the difference is many times cheaper.
struct Reference {
    x: Vec<i64>,
    objective: Rational,
    activities: Vec<Rational>,
}

impl Reference {
    fn new(milp: &Milp, x: &[i64], objective: &Rational) -> Self {
        let mut activities = vec![Rational::zero(); milp.constraints.len()];
        for (variable, &value) in milp.variables.iter().zip(x).filter(|(_, value)| **value != 0) {
            variable
                .entries
                .iter()
                .for_each(|(i, a)| add(&mut activities[*i], a, &rational(value)));
        }
        Self { x: x.to_vec(), objective: objective.clone(), activities }
    }

    fn check(&self, milp: &Milp, x: &[i64], objective: &Rational) -> Result<(), Error> {
        let (mut cost, mut changed) = (self.objective.clone(), std::collections::BTreeMap::new());
        let mut holds = true;
        for j in (0..self.x.len()).filter(|&j| x[j] != self.x[j]) {
            let variable = &milp.variables[j];
            let step = rational(i128::from(x[j]) - i128::from(self.x[j]));
            holds &= variable.bounds.contains(&rational(x[j]));
            add(&mut cost, &variable.cost, &step);
            for (i, entry) in &variable.entries {
                add(changed.entry(*i).or_insert_with(|| self.activities[*i].clone()), entry, &step);
            }
        }
        holds &= changed.iter().all(|(&i, sum)| milp.constraints[i].range.contains(sum));
        if holds && cost == *objective {
            return Ok(());
        }
        let message =
            format!("the listed point of value {objective} is infeasible or worth {cost}");
        Err(Error::new(ErrorKind::Internal, message))
    }
}

/// Adds `entry` times the integer `step` to `sum`, with no reduction where all are whole.
fn add(sum: &mut Rational, entry: &Rational, step: &Rational) {
    *sum = match sum.is_integer() && entry.is_integer() {
        true => rational(sum.numer() + entry.numer() * step.numer()),
        false => &*sum + entry * step,
    };
}

/// The value of each variable, from the integer ones and the continuous ones.
fn merged(milp: &Milp, x: &Integers, y: &[Rational]) -> Vec<Rational> {
    let (mut integers, mut continuous) = (x.iter().map(rational), y.iter().cloned());
    let values = milp.variables.iter();
    values.map_while(|v| if v.is_integer { integers.next() } else { continuous.next() }).collect()
}

impl Milp {
    /// The value of each variable at a point of this program's list.
    pub fn values_at(&self, point: &crate::Point) -> Vec<Rational> {
        merged(self, &point.x, &point.y)
    }
}
