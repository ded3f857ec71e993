//! Groups of the native model, against brute force under every kind of term.

mod common;

use std::sync::Arc;

use common::{assert_solves_to, random_image, random_model, random_range};
use fastrand::Rng;
use lowdim::continuous::{Column, ContinuousBlock};
use lowdim::control::{Control, Halt, Monitor};
use lowdim::enumerate::BuiltIn;
use lowdim::formats::{Problem, ReadOptions, read_bytes, write_model};
use lowdim::number::{rational, to_double};
use lowdim::oracle::{Answer, ConvexCallback, Oracle, Query};
use lowdim::{Error, Group, Hooks, Interval, Matrix, Model, Options, Rational, Status, Term};

fn read(text: &str) -> Result<Model, Error> {
    let Problem::Model(model) = read_bytes(text.as_bytes(), &ReadOptions::default())? else {
        panic!("not a model")
    };
    Ok(model)
}

/// An oracle that gives no subgradients, and insists on its own number of rows.
#[derive(Debug)]
struct Opaque(BuiltIn, usize);

impl Oracle for Opaque {
    fn minimise(&self, query: &Query<'_>, control: Control<'_>) -> Result<Answer, Halt> {
        assert_eq!(query.shift.len(), self.1);
        self.0.minimise(query, control)
    }
}

fn random_term(rng: &mut Rng, model: &Model, kind: u64) -> Term {
    let image = random_image(rng, model);
    let (rows, at) = (image.len(), image[0].clone());
    let target: Vec<Rational> = image.into_iter().map(rational).collect();
    let weights: Vec<Rational> = (0..rows).map(|_| rational(rng.i64(0..4))).collect();
    match kind {
        0 => Term::Range(random_range(rng, model)),
        1 => Term::Squares { target, weights },
        2 => Term::L1 { target, weights },
        3 => Term::Linf { target, weights },
        4 => Term::Quadratic { target, matrix: vec![vec![rational(1); rows]; rows] },
        5 => {
            Term::Power { row: 0, exponent: rational(2), origin: rational(at), weight: rational(1) }
        }
        6 => {
            let points = (-2..=2).map(|step| (&at + 4 * step, rational(rng.i64(0..30))));
            Term::Piecewise { row: 0, points: points.collect() }
        }
        7 => {
            let entries = (0..=rows).map(|row| (row, rational(2))).collect();
            let y = Column { cost: rational(3), bounds: Interval::at_least(rational(0)), entries };
            let mut ranges: Vec<_> = target.into_iter().map(Interval::at_least).collect();
            ranges.push(Interval::at_most(rational(5)));
            Term::Continuous(Arc::new(ContinuousBlock::new(rows, ranges, vec![y]).unwrap()))
        }
        8 => Term::Convex(Arc::new(ConvexCallback::new(move |b, slope| {
            assert_eq!((b.len(), slope.len()), (rows, rows));
            (0..rows).for_each(|k| slope[k] = 2.0 * (b[k] - to_double(&target[k])));
            Ok(slope.iter().map(|slope| slope * slope / 4.0).sum())
        }))),
        9 => Term::Oracle(Arc::new(BuiltIn::new(vec![Term::L1 { target, weights }]))),
        _ => Term::Oracle(Arc::new(Opaque(BuiltIn::new(vec![random_term(rng, model, 6)]), rows))),
    }
}

fn add_random_groups(rng: &mut Rng, model: &mut Model) {
    let labels: Vec<u8> = (0..model.matrix().columns()).map(|_| rng.u8(..3)).collect();
    for label in 0..2 {
        let row: Vec<i64> = labels.iter().map(|&own| i64::from(own == label)).collect();
        let mut alone = Model::new(Matrix::from_rows(&[&row]).unwrap());
        alone.set_bounds(model.bounds().clone()).unwrap();
        let columns = (0..row.len()).filter(|&j| row[j] == 1).collect();
        model.add_group(Group { columns, range: random_range(rng, &alone).remove(0) }).unwrap();
    }
}

/// The optimum, by brute force over a copy whose last rows are the sums of the groups.
fn brute_force(model: &Model) -> Option<Rational> {
    let (m, n) = (model.matrix().rows(), model.matrix().columns());
    let entry = |row: usize, j: usize| match row.checked_sub(m) {
        Some(k) => i64::from(model.groups()[k].columns.contains(&j)),
        None => model.matrix().get(row, j).try_into().unwrap(),
    };
    let rows: Vec<Vec<i64>> =
        (0..m + model.groups().len()).map(|row| (0..n).map(|j| entry(row, j)).collect()).collect();
    let matrix = Matrix::from_rows(&rows).unwrap();
    let mut tall =
        Model::from_parts(matrix, model.costs().clone(), model.bounds().clone()).unwrap();
    tall.set_sense(model.sense());
    let options = Options::default();
    let monitor = Monitor::new(&options, Hooks::default());
    common::brute_force(&tall, |b| {
        let holds =
            model.groups().iter().zip(&b[m..]).all(|(group, sum)| group.range.contains(sum));
        holds.then(|| Term::sum_at(model.terms(), &b[..m], monitor.control()).unwrap()).flatten()
    })
}

#[test]
fn groups_hold_under_every_kind_of_term() {
    for seed in 0..440 {
        let rng = &mut Rng::with_seed(seed);
        let (rows, columns) = (rng.usize(1..=2), rng.usize(2..=5));
        let mut model = random_model(rng, rows, columns, 5, 2);
        model.add_term(random_term(rng, &model, seed % 11)).unwrap();
        add_random_groups(rng, &mut model);
        if rng.bool() {
            model.set_start(Some(model.bounds().narrow().unwrap().0.to_vec().into())).unwrap();
        }
        assert_solves_to(&model, &Options::default(), brute_force(&model), seed);
    }
}

#[test]
fn a_group_can_bound_a_model_or_leave_it_unbounded() {
    let status = |groups: &str, is_opaque: bool| {
        let mut model = read(&format!(r#"{{"W": [[0, 1]], "c": -1, "groups": {groups}}}"#))?;
        let range = Term::Range(vec![Interval::at_most(3)]);
        let oracle = Term::Oracle(Arc::new(Opaque(BuiltIn::new(vec![range.clone()]), 1)));
        model.add_term(if is_opaque { oracle } else { range })?;
        lowdim::solve(&model, &Options::default()).map(|solution| solution.status)
    };
    for is_opaque in [false, true] {
        assert_eq!(status(r#"[{"columns": [0, 1], "upper": 9}]"#, is_opaque), Ok(Status::Optimal));
        assert_eq!(status(r#"[{"columns": [1], "upper": 2}]"#, is_opaque), Ok(Status::Unbounded));
        assert_eq!(status(r#"[{"columns": [], "lower": 1}]"#, is_opaque), Ok(Status::Infeasible));
    }
    let refusal = status(r#"[{"columns": [0], "lower": 1}]"#, true).unwrap_err();
    assert!(refusal.message().starts_with("group 0: column 0 needs finite bounds"));
}

#[test]
fn groups_are_read_and_written() {
    let text = r#"{"groups": [{"upper": 1e30, "columns": [2, 0], "lower": 0.5}, {"columns": [1]}],
                   "W": [[4, 7, 2]]}"#;
    let model = read(text).unwrap();
    let range = Interval::between(1, lowdim::BigInt::from(10).pow(30));
    let free = Group { columns: vec![1], range: Interval::FREE };
    assert_eq!(model.groups(), [Group { columns: vec![2, 0], range }, free]);
    let mut written = Vec::new();
    write_model(&model, &mut written).unwrap();
    assert_eq!(read(str::from_utf8(&written).unwrap()).unwrap().groups(), model.groups());
}

#[test]
fn a_bad_group_is_named() {
    for (group, words) in [
        (r#"{"columns": [1, 0]}"#, "group 1: column 0 is in group 0 already"),
        (r#"{"columns": [1, 1]}"#, "group 1: column 1 is listed twice"),
        (r#"{"columns": [2]}"#, "group 1: there is no column 2: W has 2"),
        (r#"{"columns": [-1]}"#, "in groups[1].columns[0]: `-1` is out of range"),
        (r#"{"upper": 1}"#, "in groups[1]: a group needs the key `columns`"),
    ] {
        let text = format!(r#"{{"W": [[1, 2]], "groups": [{{"columns": [0]}}, {group}]}}"#);
        let error = read(&text).unwrap_err();
        assert!(error.message().contains(words), "{error}");
    }
}
