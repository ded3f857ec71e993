//! A g that is known by its values alone.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use lowdim::model::NO_UPPER;
use lowdim::oracle::ValueCallback;
use lowdim::{Error, ErrorKind};
use num_traits::ToPrimitive;

use super::terms::{convex_terms, reference_value};
use super::*;

type Calls = Arc<Mutex<Vec<Vec<i64>>>>;

/// The distance from `centre`, plus noise of up to 7 with ties and holes in it.
fn rough(centre: &[i64], b: &[i64]) -> f64 {
    let noise =
        Rng::with_seed(b.iter().fold(0, |hash, &b| hash * 1009 + b).cast_unsigned()).u8(..16);
    let distance: i64 = b.iter().zip(centre).map(|(b, at)| (b - at).abs()).sum();
    if noise == 15 { f64::INFINITY } else { distance as f64 + f64::from(noise) / 2.0 }
}

fn add_rough(model: &mut Model, centre: &[i64], has_bound: bool) -> Calls {
    let (calls, at, middle) = (Calls::default(), centre.to_vec(), centre.to_vec());
    let record = Arc::clone(&calls);
    let mut function = ValueCallback::new(move |b| {
        record.lock().unwrap().push(b.to_vec());
        Ok(rough(&at, b))
    });
    if has_bound {
        function = function.with_lower_bound(move |lower, upper| {
            let gap = |i: usize| (middle[i].clamp(lower[i], upper[i]) - middle[i]).abs();
            Ok((0..middle.len()).map(gap).sum::<i64>() as f64)
        });
    }
    model.add_term(Term::Oracle(Arc::new(function))).unwrap();
    calls
}

fn narrow(b: &[BigInt]) -> Vec<i64> {
    b.iter().map(|b| b.to_i64().unwrap()).collect()
}

fn compare(mut model: Model, rng: &mut Rng, seed: u64) {
    let (others, centre) = (model.terms().to_vec(), narrow(&common::random_image(rng, &model)));
    let calls = add_rough(&mut model, &centre, rng.bool());
    let all = all_points(&model, |b| {
        Some(Rational::from_float(rough(&centre, &narrow(b)))? + reference_value(&others, b)?)
    });
    for options in [Options::default(), random_request(rng)] {
        let solution = lowdim::solve(&model, &options).unwrap();
        if solution.list.is_some() {
            assert_lists(&solution, &all, model.sense(), &options, seed);
        } else {
            let best = all.values().min_by_key(|&value| model.sense().orient(value.clone()));
            assert_eq!(solution.objective.as_ref(), best, "seed {seed}");
            assert_eq!(solution.x.map(|x| &all[x.narrow().unwrap()]), best, "seed {seed}");
            assert!(solution.status.is_proved() && solution.exact, "seed {seed}");
        }
        let asked = std::mem::take(&mut *calls.lock().unwrap());
        assert_eq!(asked.iter().collect::<BTreeSet<_>>().len(), asked.len(), "seed {seed}");
    }
}

#[test]
fn optima_and_lists_with_one_call_for_each_b() {
    for seed in 0..800 {
        let rng = &mut Rng::with_seed(seed);
        let mut model = tied_model(rng);
        let centre = common::random_image(rng, &model);
        match seed % 3 {
            0 => model.add_term(Term::Range(common::random_range(rng, &model))).unwrap(),
            1 => convex_terms(rng, &centre).into_iter().for_each(|g| model.add_term(g).unwrap()),
            _ => {}
        }
        compare(model, rng, seed);
    }
}

#[test]
fn a_group_too_large_for_a_menu() {
    for seed in 0..6 {
        let rng = &mut Rng::with_seed(seed);
        let mut model = packing(rng, 1, 14, 6);
        model
            .add_group(Group { columns: (0..14).collect(), range: Interval::between(5, 7) })
            .unwrap();
        compare(model, rng, seed);
    }
}

#[test]
fn a_lower_bound_saves_calls() {
    let solve = |has_bound| {
        let mut model = packing(&mut Rng::with_seed(1), 2, 24, 12);
        model.set_costs(Costs::zeros(24)).unwrap();
        let calls = add_rough(&mut model, &[50, 60], has_bound);
        let objective = lowdim::solve(&model, &Options::default()).unwrap().objective;
        (objective, calls.lock().unwrap().len())
    };
    let (plain, bounded) = (solve(false), solve(true));
    assert!(plain.0 == bounded.0 && 20 * bounded.1 < plain.1, "{plain:?} {bounded:?}");
}

#[test]
fn ranges_may_stand_in_for_bounds() {
    let mut model = Model::new(Matrix::from_rows(&[[3, 5]]).unwrap());
    model.set_costs(Costs::from_integers(vec![-4_i64, -6])).unwrap();
    add_rough(&mut model, &[11], false);
    let error = lowdim::solve(&model, &Options::default()).unwrap_err();
    assert!(
        error.kind() == ErrorKind::Unsupported && error.message().contains("column 0"),
        "{error}"
    );

    model.add_term(Term::Range(vec![Interval::at_most(40)])).unwrap();
    let mut solve = |upper| {
        model.set_bounds(Bounds::uniform(2, 0, upper)).unwrap();
        let list = lowdim::solve(&model, &options(&[("solutions", "500")])).unwrap().list.unwrap();
        list.points.into_iter().map(|point| point.objective).collect::<Vec<_>>()
    };
    assert_eq!(solve(NO_UPPER), solve(20));
}

#[test]
fn too_many_values_end_at_a_limit() {
    let mut model = packing(&mut Rng::with_seed(1), 3, 60, 100_000);
    add_rough(&mut model, &[0; 3], false);
    let lines = Mutex::new(String::new());
    let log = |line: &str| lines.lock().unwrap().push_str(line);
    let hooks = lowdim::Hooks::default().with_log(&log);
    let solution = lowdim::solve_with(&model, &options(&[("memory_limit", "4M")]), hooks);
    assert_eq!(solution.status, Status::MemoryLimit);
    assert!(lines.lock().unwrap().contains("too many"));
}

#[test]
fn a_broken_function_is_an_error() {
    let broken = [
        (ValueCallback::new(|_| Ok(f64::NAN)), "NaN"),
        (ValueCallback::new(|_| Ok(f64::NEG_INFINITY)), "-inf"),
        (ValueCallback::new(|_| Err(Error::new(ErrorKind::Callback, "no tariff"))), "no tariff"),
        (ValueCallback::new(|_| Ok(1.0)).with_lower_bound(|_, _| Ok(2.0)), "below its lower bound"),
        (ValueCallback::new(|_| Ok(1.0)).with_lower_bound(|_, _| Ok(f64::NAN)), "NaN"),
    ];
    for (function, words) in broken {
        let mut model = packing(&mut Rng::with_seed(1), 1, 5, 9);
        model.add_term(Term::Oracle(Arc::new(function))).unwrap();
        let error = lowdim::solve(&model, &Options::default()).unwrap_err();
        assert!(error.kind() == ErrorKind::Callback && error.message().contains(words), "{error}");
    }
}
