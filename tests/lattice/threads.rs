//! Trees that are large enough for threads and for exact reduction.

use fastrand::Rng;
use lowdim::control::Hooks;
use lowdim::number::rational;
use lowdim::{Bounds, Costs, Interval, Matrix, Model, Status, Term};

use crate::{all_complex, patient};

/// Three equations with a planted point. With `is_soft` the last is a target.
fn equations(seed: u64, n: usize, upper: i64, is_soft: bool) -> Model {
    let mut rng = Rng::with_seed(seed);
    let mut draw = |most: i64| (0..n).map(|_| rng.i64(0..=most)).collect::<Vec<_>>();
    let matrix = Matrix::from_rows(&[draw(9999), draw(9999), draw(9999)]).unwrap();
    let sides = matrix.times(&draw(upper).into());
    let (costs, bounds) = (Costs::from_integers(draw(999)), Bounds::uniform(n, 0, upper));
    let mut model = Model::from_parts(matrix, costs, bounds).unwrap();
    let mut ranges: Vec<_> = sides.iter().cloned().map(Interval::exactly).collect();
    if is_soft {
        ranges[2] = Interval::FREE;
        let (target, weights) = (sides.into_iter().map(rational).collect(), vec![rational(99); 3]);
        model.add_term(Term::L1 { target, weights }).unwrap();
    }
    model.add_term(Term::Range(ranges)).unwrap();
    all_complex(model)
}

#[test]
fn threads_prove_what_one_thread_does() {
    for seed in 0..6 {
        let (model, mut options) = (equations(seed, 15, 30, seed % 2 == 1), patient());
        let alone = lowdim::solve(&model, &options).unwrap();
        options.threads = 3;
        let hooks = Hooks::default().with_known_optimum(alone.x.as_ref().unwrap());
        let together = lowdim::solve_with(&model, &options, hooks);
        assert_eq!((together.status, together.objective), (Status::Optimal, alone.objective));
    }
}
