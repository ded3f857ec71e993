//! The search over blocks on threads, and where its relaxation gives no guidance.

use fastrand::Rng;
use lowdim::formats::read_bytes;
use lowdim::number::rational;
use lowdim::{Bounds, Costs, Group, Interval, Matrix, Model, Options, Status, Term};

/// Two amounts in two rows stay continuous, and no choice of the others lets them meet both.
#[test]
fn a_relaxation_that_misses_the_domain_of_g_is_proved_empty() {
    let each = |text: &dyn Fn(usize) -> String| (0..30).map(text).collect::<String>();
    let text = format!(
        "min\n y + 2 z{}\nst\n{}{} + y + z >= 70\n{} + 2 y + 3 z <= 100\ngen\n{}\nend",
        each(&|j| format!(" + {} b{j}", j % 7)),
        each(&|j| format!(" a{j} + b{j} = 1\n")),
        each(&|j| format!(" + {} a{j}", 1 + j % 3)),
        each(&|j| format!(" + {} a{j} + b{j}", 4 + j % 5)),
        each(&|j| format!(" a{j} b{j}")),
    );
    let problem = read_bytes(text.as_bytes(), &Default::default()).unwrap();
    let options = Options::default();
    assert_eq!(problem.analyze(&options).unwrap().engine, "blocks");
    assert_eq!(problem.solve_with(&options, Default::default()).status, Status::Infeasible);
}

#[test]
fn threads_that_share_the_tree_find_the_same_optimum() {
    for seed in 0..3 {
        // Generalised assignment, in which a job costs least where it takes longest.
        let (rng, agents, jobs) = (&mut Rng::with_seed(seed), 4, 28);
        let uses: Vec<i64> = (0..agents * jobs).map(|_| rng.i64(1..=100)).collect();
        let costs: Vec<i64> = uses.iter().map(|used| 111 - used + rng.i64(-10..=10)).collect();
        let row =
            |i| uses.iter().enumerate().map(|(j, &w)| w * i64::from(j % agents == i)).collect();
        let rows: Vec<Vec<i64>> = (0..agents).map(row).collect();
        let (matrix, bounds) =
            (Matrix::from_rows(&rows).unwrap(), Bounds::uniform(uses.len(), 0, 1));
        let mut model = Model::from_parts(matrix, Costs::from_integers(costs), bounds).unwrap();
        let capacity = |row: &Vec<i64>| Interval::at_most(row.iter().sum::<i64>() / 5);
        model.add_term(Term::Range(rows.iter().map(capacity).collect())).unwrap();
        for job in 0..jobs {
            let columns = (agents * job..agents * (job + 1)).collect();
            model.add_group(Group { columns, range: Interval::exactly(1) }).unwrap();
        }
        let optimum = |threads: &str, off: &str| {
            let mut options = Options::default();
            options.set("threads", threads).unwrap();
            options.set("off", off).unwrap();
            lowdim::solve(&model, &options).unwrap().objective.unwrap()
        };
        assert_eq!(optimum("3", "blocks.join,blocks.beam"), optimum("1", "blocks.plain"));
    }
}

#[test]
fn a_choice_with_no_costs_soon_finds_where_soft_limits_are_free() {
    let rng = &mut Rng::with_seed(1);
    let rows: Vec<Vec<i64>> =
        (0..3).map(|_| (0..1000).map(|_| rng.i64(1..=100)).collect()).collect();
    let mut model = Model::new(Matrix::from_rows(&rows).unwrap());
    model.set_bounds(Bounds::uniform(1000, 0, 1)).unwrap();
    for first in (0..1000).step_by(5) {
        let columns = (first..first + 5).collect();
        model.add_group(Group { columns, range: Interval::exactly(1) }).unwrap();
    }
    for row in 0..3 {
        let (exponent, origin, weight) = (rational(2), rational(9500), rational(1));
        model.add_term(Term::Power { row, exponent, origin, weight }).unwrap();
    }
    let mut options = Options::default();
    options.set("time_limit", "30").unwrap();
    let solution = lowdim::solve(&model, &options).unwrap();
    assert_eq!(solution.objective, Some(rational(0)));
    assert!(solution.states < 20_000_000, "{}", solution.states);
}
