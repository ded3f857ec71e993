//! The option `gap`.

use num_traits::Signed;

use super::*;

/// Solves under `gap`, and checks the result against the optimum. Returns whether it stopped early.
fn stops_early(model: &Model, gap: &str) -> bool {
    let optimum = lowdim::solve(model, &Options::default()).unwrap().objective.unwrap();
    let options = options(&[("gap", gap)]);
    let solution = lowdim::solve(model, &options).unwrap();
    let (objective, bound) = (solution.objective.unwrap(), solution.bound.unwrap());
    assert!(objective <= optimum && optimum <= bound);
    assert!(&bound - &objective <= options.gap * objective.abs());
    assert_eq!(
        solution.status,
        if bound == objective { Status::Optimal } else { Status::GapLimit }
    );
    solution.status == Status::GapLimit
}

#[test]
fn the_gap_counts_the_constant() {
    let mut stops = 0;
    for seed in 0..8 {
        let mut model = packing(&mut Rng::with_seed(seed), 4, 40, 1000);
        stops += usize::from(stops_early(&model, "0.05"));
        // With the optimum moved near 0, the same ratio allows almost nothing.
        let optimum = lowdim::solve(&model, &Options::default()).unwrap().objective.unwrap();
        model.set_constant(rational(10) - optimum);
        assert!(!stops_early(&model, "0.05"));
    }
    assert!(stops > 0);
}

/// Doubles cannot tell these objectives from their bounds, so the stop comes too soon.
#[test]
fn the_gap_is_judged_exactly() {
    for seed in 0..8 {
        let mut model = packing(&mut Rng::with_seed(seed), 4, 40, 1000);
        model.set_constant(rational(BigInt::from(1) << 100));
        assert!(!stops_early(&model, "1e-40"));
    }
}

#[test]
fn bad_values_are_refused() {
    for (name, value) in
        [("gap", "-1"), ("within", "-0.5"), ("solutions", "0"), ("solutions", "1.5")]
    {
        assert!(Options::default().set(name, value).unwrap_err().message().starts_with(name));
    }
    let mut options = Options::default();
    options.within = Some(rational(-1));
    let error = lowdim::solve(&packing(&mut Rng::with_seed(1), 1, 3, 9), &options).unwrap_err();
    assert!(error.message().starts_with("within"));
}
