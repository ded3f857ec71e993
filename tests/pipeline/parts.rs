//! Models and programs that fall into independent parts.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use fastrand::Rng;
use lowdim::milp::{self, Constraint, Milp, Variable};
use lowdim::number::rational;
use lowdim::{Bounds, Costs, Hooks, Interval, Matrix, Model, Progress, Sense, Status, Term};

use crate::common::{assert_solves_to, brute_force, random_image, random_model, random_range};
use crate::{options, random};

/// Rows 0 and 2 are one part, and rows 1 and 3 one each. Some terms connect them again.
fn random_parts(rng: &mut Rng) -> Model {
    let mut model = random_model(rng, 4, 7, 5, 1);
    let entries = model.matrix().entries().narrow().unwrap().iter().enumerate();
    let in_part = |(k, &entry): (usize, &i64)| entry * i64::from([0, 1, 0, 2][k % 4] == k / 4 % 3);
    let entries: Vec<i64> = entries.map(in_part).collect();
    model.set_matrix(Matrix::from_column_major(4, 7, entries.into()).unwrap()).unwrap();
    let centre = random_image(rng, &model);
    let terms = match rng.u8(..4) {
        0 => vec![Term::Range(random_range(rng, &model))],
        1 => vec![Term::Piecewise { row: 1, points: random::polyline(rng, &centre[1], false) }],
        _ => random::convex_terms(rng, &centre),
    };
    terms.into_iter().for_each(|term| model.add_term(term).unwrap());
    model
}

#[test]
fn parts_agree_with_brute_force() {
    let mut split = 0;
    for seed in 0..400 {
        let model = random_parts(&mut Rng::with_seed(seed));
        let optimum = brute_force(&model, |b| random::reference_value(model.terms(), b));
        split += u32::from(lowdim::analyze(&model, &options(&[])).parts > 1);
        assert_solves_to(&model, &options(&[]), optimum.clone(), seed);
        let Some(optimum) = optimum else { continue };
        let mut with_cutoff = options(&[]);
        with_cutoff.cutoff = Some(&optimum + model.sense().orient(random::fraction(1, 1000)));
        assert_solves_to(&model, &with_cutoff, Some(optimum.clone()), seed);
        with_cutoff.cutoff = Some(optimum);
        assert_eq!(lowdim::solve(&model, &with_cutoff).unwrap().status, Status::Cutoff);
    }
    assert!((150..350).contains(&split), "{split}");
}

fn random_program(rng: &mut Rng) -> Milp {
    let (mut program, parts) = (Milp::default(), rng.usize(2..=4));
    program.sense = if rng.bool() { Sense::Minimise } else { Sense::Maximise };
    program.constant = rational(rng.i64(-9..9));
    let side = |_| Constraint::new(Interval::between(rational(rng.i64(-4..3)), rational(3)));
    program.constraints = (0..2 * parts).map(side).collect();
    for j in 0..3 * parts {
        let entries = [j % parts, j % parts + parts].map(|row| (row, rational(rng.i64(-4..=4))));
        let mut bounds = Interval::between(rational(-2), rational(3));
        bounds.upper.take_if(|_| rng.u8(..2) == 0);
        let mut variable = Variable::integer(rational(rng.i64(-9..9)), bounds, entries.into());
        variable.is_integer = rng.u8(..4) > 0;
        program.variables.push(variable);
    }
    program
}

#[test]
fn a_program_in_parts_has_the_answer_of_the_whole() {
    let mut statuses = Vec::new();
    for seed in 0..300 {
        let program = random_program(&mut Rng::with_seed(seed));
        let whole = milp::solve(&program, &options(&[("off", "parts")])).unwrap();
        let apart = milp::solve(&program, &options(&[])).unwrap();
        assert_eq!((apart.status, &apart.objective), (whole.status, &whole.objective), "{seed}");
        assert!(milp::analyze(&program, &options(&[])).unwrap().parts >= 2);
        let mut with_cutoff = options(&[]);
        with_cutoff.cutoff = whole.objective;
        if with_cutoff.cutoff.is_some() {
            assert_eq!(milp::solve(&program, &with_cutoff).unwrap().status, Status::Cutoff);
        }
        statuses.push(apart.status);
    }
    for status in [Status::Optimal, Status::Infeasible, Status::Unbounded] {
        assert!(statuses.contains(&status), "{status:?}");
    }
}

/// Packing problems of these many rows and columns, side by side.
fn packings(shapes: &[(usize, usize)]) -> Model {
    let rng = &mut Rng::with_seed(1);
    let n = shapes.iter().map(|shape| shape.1).sum();
    let (mut rows, mut costs) = (Vec::new(), Vec::new());
    for &(m, count) in shapes {
        let (first_row, members) = (rows.len(), costs.len()..costs.len() + count);
        for _ in 0..m {
            let entry = |j| if members.contains(&j) { rng.i64(1..1000) } else { 0 };
            rows.push((0..n).map(entry).collect::<Vec<i64>>());
        }
        let size = |j: usize| rows[first_row..].iter().map(|row| row[j]).sum::<i64>();
        costs.extend(members.map(|j| -size(j) / m as i64 - rng.i64(0..500)));
    }
    let (matrix, costs) = (Matrix::from_rows(&rows).unwrap(), Costs::from_integers(costs));
    let mut model = Model::from_parts(matrix, costs, Bounds::uniform(n, 0, 1)).unwrap();
    let half = |row: &Vec<i64>| Interval::at_most(row.iter().sum::<i64>() / 2);
    model.add_term(Term::Range(rows.iter().map(half).collect())).unwrap();
    model
}

const HOPELESS: (usize, usize) = (30, 300);

#[test]
fn threads_do_not_change_the_optimum() {
    let model = packings(&[(3, 50); 20]);
    let optimum = lowdim::solve(&model, &options(&[])).unwrap().objective;
    assert_solves_to(&model, &options(&[("threads", "3")]), optimum, 0);
}

#[test]
fn a_stop_leaves_a_point_and_a_bound_for_the_whole() {
    let model = packings(&[HOPELESS, (1, 20), HOPELESS]);
    let program = as_program(&model);
    for threads in ["1", "2"] {
        let calls = AtomicU32::new(0);
        let goes_on = |now: &Progress| now.gap().is_none() || calls.fetch_add(1, Relaxed) == 0;
        let (options, hooks) =
            (options(&[("threads", threads)]), Hooks::default().with_progress(&goes_on));
        let stated = lowdim::solve_with(&model, &options, hooks);
        calls.store(0, Relaxed);
        for solution in [stated, milp::solve_with(&program, &options, hooks)] {
            assert_eq!(solution.status, Status::Interrupted);
            let (value, bound) = (solution.objective.unwrap(), solution.bound.unwrap());
            assert!(bound < value && value < bound * random::fraction(9, 10));
        }
    }
}

#[test]
fn a_hopeless_part_does_not_hide_an_infeasible_one() {
    let mut model = packings(&[HOPELESS, (2, 20)]);
    let mut rows = vec![Interval::FREE; HOPELESS.0 + 2];
    rows[HOPELESS.0] = Interval::at_least(4000);
    rows[HOPELESS.0 + 1] = Interval::at_most(10);
    model.add_term(Term::Range(rows)).unwrap();
    assert_solves_to(&model, &options(&[]), None, 0);
}

/// A model of binary variables and ranges as a general program.
fn as_program(model: &Model) -> Milp {
    let (mut program, matrix) = (Milp::default(), model.matrix());
    let rows = Term::common_range(model.terms(), matrix.rows());
    program.constraints = rows.iter().map(|row| Constraint::new(row.to_rational())).collect();
    for j in 0..matrix.columns() {
        let entries = matrix.column(j).into_iter().map(rational).enumerate();
        let entries = entries.filter(|(_, entry)| *entry != rational(0)).collect();
        let bounds = model.bounds().get(j).to_rational();
        program.variables.push(Variable::integer(model.costs().get(j), bounds, entries));
    }
    program
}
