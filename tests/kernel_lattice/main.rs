//! The lattice search for few columns with large entries, against brute force.

mod instance;

use std::sync::Mutex;
use std::time::Duration;

use fastrand::Rng;
use instance::{Instance, Penalty};
use lowdim::number::rational;
use lowdim::{Hooks, Model, Options, Solution, Status};

/// The solution, and whether the lattice search reached it alone.
fn solve(model: &Model, options: &Options) -> (Solution, bool) {
    let lines = Mutex::new(String::new());
    let log = |line: &str| lines.lock().unwrap().push_str(line);
    let solution = lowdim::solve_with(model, options, Hooks::default().with_log(&log));
    let lines = lines.into_inner().unwrap();
    (solution, lines.contains("lattice search:") && !lines.contains("gives way"))
}

/// Compares `count` small instances with brute force. The lattice search must settle most of them;
/// those with one row may go to the knapsack engine.
fn check(count: u64, shape: impl Fn(&mut Rng, &mut Instance)) {
    // Presolve would take away the repeated rows and columns that the search must cope with.
    let mut options = Options::default();
    options.set("off", "presolve.rows,presolve.merge").unwrap();
    let mut settled = 0;
    for seed in 0..count {
        let mut rng = Rng::with_seed(seed);
        let (m, largest) =
            [(1, 1 << 40), (2, 3000), (2, 1 << 28), (3, 300), (4, 60), (5, 30)][rng.usize(..6)];
        let mut instance = Instance::planted(&mut rng, m, 14, largest);
        shape(&mut rng, &mut instance);
        let (solution, by_lattice) = solve(&instance.model(), &options);
        let expected = instance.brute_force();
        let status = if expected.is_some() { Status::Optimal } else { Status::Infeasible };
        assert_eq!(
            (solution.status, solution.objective),
            (status, expected),
            "seed {seed}: {:?}",
            solution.error
        );
        assert!(solution.exact);
        settled += u64::from(by_lattice);
    }
    assert!(3 * settled >= 2 * count, "the lattice search settled {settled} of {count}");
}

#[test]
fn equations_match_brute_force() {
    check(150, |rng, instance| {
        instance.widen_columns(rng);
        instance.miss(rng, 1);
    });
}

#[test]
fn degenerate_equations_with_costs_match_brute_force() {
    check(100, |rng, instance| {
        instance.repeat_columns_and_a_row(rng);
        instance.costs.fill_with(|| rng.i64(-20..=20));
    });
}

#[test]
fn ranges_and_inequalities_match_brute_force() {
    check(100, |rng, instance| {
        instance.miss(rng, 2);
        instance.loosen(rng);
        if rng.bool() {
            instance.costs.fill_with(|| rng.i64(-20..=20));
        }
    });
}

#[test]
fn penalties_match_brute_force() {
    check(240, |rng, instance| {
        let most = [2, instance.largest / 3][rng.usize(..2)];
        instance.miss(rng, most);
        let penalty = [Penalty::L1, Penalty::Linf, Penalty::Squares][rng.usize(..3)];
        instance.penalise(rng, penalty);
        if rng.u8(..4) == 0 {
            instance.costs.fill_with(|| rng.i64(-3..=3));
        }
    });
}

#[test]
fn costs_that_outweigh_a_target_do_not_stall_a_small_model() {
    for seed in 0..12 {
        let mut rng = Rng::with_seed(seed);
        let mut instance = Instance::planted(&mut rng, 3, 30, 60);
        instance.penalty = Some([Penalty::L1, Penalty::Linf, Penalty::Squares][seed as usize % 3]);
        instance.ranges.fill((None, None));
        instance.costs.fill_with(|| rng.i64(1..=[5, 1000][seed as usize % 2]));
        let (solution, _) = solve(&instance.model(), &Options::default());
        assert_eq!(solution.status, Status::Optimal);
        assert!(solution.states < 50_000_000, "seed {seed}: {}", solution.states);
    }
}

#[test]
fn slack_columns_with_costs_match_brute_force() {
    check(100, |rng, instance| {
        instance.miss(rng, 3);
        instance.penalise(rng, Penalty::Slacks);
    });
}

/// A planted point lies anywhere in the tree, so a test that prunes too much loses some of them.
#[test]
fn planted_points_are_found_in_deep_trees() {
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let (m, n, largest) =
            [(5, 40, 150), (2, 40, 1 << 50), (3, 36, 1 << 14), (4, 70, 100)][seed as usize % 4];
        let instance = Instance::planted(&mut rng, m, n, largest);
        let (solution, by_lattice) = solve(&instance.model(), &Options::default());
        assert_eq!((solution.status, by_lattice), (Status::Optimal, true), "seed {seed}");
    }
}

/// With costs, the whole tree must be searched, and the best of many points may lie in any share.
#[test]
fn threads_agree_with_one_thread() {
    for seed in 0..3 {
        let mut rng = Rng::with_seed(seed);
        let mut instance = Instance::planted(&mut rng, 5, 48, 100);
        instance.costs.fill_with(|| rng.i64(-1000..=1000));
        let mut options = Options::default();
        let (alone, _) = solve(&instance.model(), &options);
        options.threads = 3;
        let (together, by_lattice) = solve(&instance.model(), &options);
        assert_eq!((together.status, by_lattice), (Status::Optimal, true));
        assert_eq!(together.objective, alone.objective);
    }
}

#[test]
fn a_stop_leaves_a_good_point_and_a_valid_bound() {
    let mut rng = Rng::with_seed(0);
    let mut instance = Instance::planted(&mut rng, 12, 110, 100);
    instance.penalty = Some(Penalty::L1);
    instance.ranges.fill((None, None));
    let is_good = |value: f64| value < 150.0;
    let progress = |progress: &lowdim::Progress| !progress.incumbent.is_some_and(is_good);
    let mut options = Options::default();
    options.time_limit = Some(Duration::from_secs(60));
    let hooks = Hooks::default().with_progress(&progress);
    let solution = lowdim::solve_with(&instance.model(), &options, hooks);
    assert_eq!((solution.status, solution.bound), (Status::Interrupted, Some(rational(0))));
}

#[test]
fn a_search_too_large_to_count_still_obeys_its_limit() {
    let instance = Instance::planted(&mut Rng::with_seed(1), 16, 160, 100);
    let progress = |progress: &lowdim::Progress| progress.states < 30_000_000;
    let hooks = Hooks::default().with_progress(&progress);
    let solution = lowdim::solve_with(&instance.model(), &Options::default(), hooks);
    assert_eq!(solution.status, Status::Interrupted);
}

#[test]
fn a_cutoff_at_the_optimum_is_proved() {
    let mut rng = Rng::with_seed(4);
    let mut instance = Instance::planted(&mut rng, 3, 15, 500);
    instance.miss(&mut rng, 200);
    instance.penalise(&mut rng, Penalty::L1);
    let mut options = Options::default();
    options.cutoff = instance.brute_force();
    let (solution, by_lattice) = solve(&instance.model(), &options);
    assert_eq!((solution.status, by_lattice), (Status::Cutoff, true));
}

#[test]
fn small_entries_are_left_to_the_dynamic_program() {
    let instance = Instance::planted(&mut Rng::with_seed(0), 3, 40, 5);
    let (solution, by_lattice) = solve(&instance.model(), &Options::default());
    assert_eq!((solution.status, by_lattice), (Status::Optimal, false));
}
