//! Memory limits against the heap itself, and the points of stopped solves.

mod heap;
mod shapes;

use std::sync::atomic::AtomicBool;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use lowdim::formats::Problem;
use lowdim::milp::{self, Constraint, Milp, Variable};
use lowdim::number::rational;
use lowdim::{
    Bounds, Fit, Group, Hooks, Interval, Matrix, Model, Options, Rational, Sense, Status, Term,
};
use shapes::SHAPES;

/// The heap is counted for the whole process, so the tests take turns.
fn alone() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    TURN.lock().unwrap_or_else(PoisonError::into_inner)
}

fn limited(memory: usize, seconds: f64) -> Options {
    let mut options = Options::default();
    (options.memory_limit, options.time_limit) = (memory, Some(Duration::from_secs_f64(seconds)));
    options
}

fn shape(name: &str, scale: usize) -> Problem {
    (SHAPES.iter().find(|shape| shape.name == name).unwrap().make)(scale)
}

#[test]
fn the_heap_stays_within_the_memory_limit() {
    let _alone = alone();
    for shape in &SHAPES {
        let problem = (shape.make)(1);
        for limit in [1 << 20, 3 << 20, 10 << 20] {
            let solve = || problem.solve_with(&limited(limit, 0.1), Hooks::default());
            let (solution, peak) = heap::peak_during(solve);
            assert_eq!(solution.error, None, "{}", shape.name);
            assert!(peak <= limit + limit / 5, "{}: {peak} bytes for {limit}", shape.name);
        }
    }
}

#[test]
fn a_tall_fit_is_proved_in_little_memory() {
    let _alone = alone();
    let objectives = ["tall: L1 fit by slacks", "tall: L1 fit by inequalities"].map(|name| {
        let problem = shape(name, 3);
        let solve = || problem.solve_with(&limited(30 << 20, 600.0), Hooks::default());
        let (solution, peak) = heap::peak_during(solve);
        assert_eq!((solution.status, peak < 30 << 20), (Status::Optimal, true), "{name}");
        solution.objective
    });
    assert_eq!(objectives[0], objectives[1]);
}

/// The objective of `values`, which must be feasible.
fn checked_value(milp: &Milp, values: &[Rational]) -> Rational {
    let mut activities = vec![rational(0); milp.constraints.len()];
    for (variable, value) in milp.variables.iter().zip(values) {
        assert!(variable.bounds.contains(value) && (value.is_integer() || !variable.is_integer));
        variable.entries.iter().for_each(|(row, entry)| activities[*row] += entry * value);
    }
    assert!(milp.constraints.iter().zip(&activities).all(|(row, sum)| row.range.contains(sum)));
    milp.variables.iter().zip(values).map(|(variable, value)| &variable.cost * value).sum()
}

#[test]
fn a_program_that_does_not_fit_still_gets_a_point() {
    let _alone = alone();
    for shape in SHAPES.iter().filter(|shape| shape.is_easy) {
        let Problem::Milp(milp) = (shape.make)(2) else { continue };
        if !milp.quadratic.is_empty() || milp.variables[0].is_semi_continuous {
            continue;
        }
        let entries: usize = milp.variables.iter().map(|variable| variable.entries.len()).sum();
        let room = 40 * entries + 150 * (milp.variables.len() + milp.constraints.len());
        let solution = milp::solve(&milp, &limited(room, 600.0)).unwrap();
        assert_eq!(solution.status, Status::MemoryLimit, "{}", shape.name);
        let value = checked_value(&milp, &milp.values(&solution).expect(shape.name));
        assert!(value > rational(0) && Some(value) == solution.objective, "{}", shape.name);
    }
}

#[test]
fn a_cancelled_solve_gets_a_point_that_beats_the_cutoff() {
    let _alone = alone();
    let mut model = Model::new(Matrix::from_rows(&[[4, 7, 2, 9, 5]]).unwrap());
    model.set_sense(Sense::Maximise);
    model.set_costs(lowdim::Costs::from_integers(vec![5, 8, 3, 11, 6])).unwrap();
    model.set_bounds(Bounds::uniform(5, 0, 1)).unwrap();
    model.add_term(Term::Range(vec![Interval::between(6, 15)])).unwrap();
    model.add_group(Group { columns: vec![0, 1], range: Interval::exactly(1) }).unwrap();
    let cancel = AtomicBool::new(true);
    let (mut options, hooks) = (Options::default(), Hooks::default().with_cancel(&cancel));
    let solution = lowdim::solve_with(&model, &options, hooks);
    assert_eq!(solution.status, Status::Interrupted);
    let x = solution.x.unwrap();
    assert!(
        model.groups()[0].holds_at(&x)
            && Interval::between(6, 15).contains(&model.matrix().times(&x)[0])
    );
    assert_eq!(solution.objective, Some(model.costs().at(&x)));
    options.cutoff = Some(rational(19));
    assert_eq!(lowdim::solve_with(&model, &options, hooks).x, None);
}

#[test]
fn continuous_variables_meet_their_equations_exactly() {
    let _alone = alone();
    let share = |top: i64, bottom: i64| rational(top) / rational(bottom);
    let mut milp = Milp::default();
    milp.constraints =
        [share(100, 7), share(1, 10)].map(|side| Constraint::new(Interval::exactly(side))).into();
    let narrow = Interval::between(share(1, 3), share(2, 5));
    milp.variables = vec![
        Variable::integer(
            rational(1),
            Interval::between(rational(1), rational(3)),
            vec![(0, share(3, 10))],
        ),
        Variable::continuous(rational(1), narrow, vec![(0, rational(1)), (1, share(1, 11))]),
        Variable::continuous(rational(1), Interval::FREE, vec![(0, share(13, 17))]),
        Variable::continuous(rational(1), Interval::FREE, vec![(1, rational(19))]),
    ];
    let solution = milp::solve(&milp, &limited(2000, 600.0)).unwrap();
    assert_eq!(solution.status, Status::MemoryLimit);
    assert_eq!(Some(checked_value(&milp, &milp.values(&solution).unwrap())), solution.objective);
}

#[test]
fn an_analysis_stops_when_it_is_cancelled() {
    let _alone = alone();
    let (problem, cancel) = (shape("tall: L1 fit by slacks", 50), AtomicBool::new(true));
    let cancelled =
        problem.analyze_with(&Options::default(), Hooks::default().with_cancel(&cancel));
    for analysis in [cancelled.unwrap(), problem.analyze(&limited(usize::MAX, 0.0)).unwrap()] {
        assert_eq!((analysis.fit, analysis.engine, analysis.rows), (Fit::Fair, "undecided", 0));
    }
}
