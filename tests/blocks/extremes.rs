//! Blocks at the edges of the machine's numbers, and blocks whose menus would be huge.

use lowdim::formats::{Problem, ReadOptions, read_bytes};
use lowdim::number::rational;
use lowdim::{BigInt, Options, Solution, Status, milp};

fn solve(text: &str, options: &Options) -> Solution {
    match read_bytes(text.as_bytes(), &ReadOptions::default()).unwrap() {
        Problem::Model(model) => lowdim::solve(&model, options).unwrap(),
        Problem::Milp(program) => milp::solve(&program, options).unwrap(),
    }
}

const GROUPS: &str = r#""groups": [{"columns": [0, 1], "lower": 1, "upper": 1},
                                   {"columns": [2, 3], "lower": 1, "upper": 1}]"#;

#[test]
fn an_entry_near_the_largest_is_not_cut_off() {
    let text = format!(
        r#"{{"W": [[1, 2, 3, 4, 2305843009213693953]], "c": [-1, -2, -1, -2, -100], {GROUPS},
            "upper": [1, 1, 1, 1, 100000], "g": [{{"type": "range", "upper": 9e18}}]}}"#
    );
    assert_eq!(solve(&text, &Options::default()).objective, Some(rational(-304)));
}

#[test]
fn g_may_be_far_larger_than_any_cost() {
    for exponent in [9, 11, 18, 40] {
        let text = format!(
            r#"{{"W": [[1, 2, 3, 5]], "c": [1, 2, 1, 2], "upper": 1, {GROUPS},
                "g": [{{"type": "power", "row": 0, "origin": -1000, "exponent": {exponent}}}]}}"#
        );
        let least = BigInt::from(1004).pow(exponent) + 2;
        assert_eq!(solve(&text, &Options::default()).objective, Some(rational(least)));
    }
}

/// Rows over `x0` to `x{count}` in `lower..=10`, beside enough pairs to be the smaller half.
fn beside_pairs(rows: &str, count: usize, lower: i64) -> String {
    let each = |text: &dyn Fn(usize) -> String| (0..=count).map(text).collect::<String>();
    let pairs = each(&|k| format!(" a{k} + b{k} <= 1\n"));
    let (sum, names) = (each(&|k| format!(" + a{k} + 2 b{k}")), each(&|k| format!(" a{k} b{k}")));
    let (bounds, wide) =
        (each(&|k| format!(" {lower} <= x{k} <= 10\n")), each(&|k| format!(" x{k}")));
    format!(
        "Maximize\n obj: {sum} - x0\nSubject To\n link: {sum} + x1 <= 5\n{pairs}{rows}\
         Bounds\n{bounds}Binary\n{names}\nGeneral\n{wide}\nEnd\n"
    )
}

#[test]
fn listing_a_block_takes_little_work_and_memory() {
    let mut options = Options::default();
    options.memory_limit = 16 << 20;
    let chain: String =
        (2..=60).rev().map(|k| format!(" x{k} - x{} + x{} = 0\n", k - 1, k - 2)).collect();
    let solution = solve(&beside_pairs(&chain, 60, -10), &options);
    assert_eq!((solution.status, solution.objective), (Status::Optimal, Some(rational(25))));

    let star: String = (1..=3000).map(|k| format!(" x0 - x{k} >= 0\n")).collect();
    let solution = solve(&beside_pairs(&star, 3000, 0), &options);
    assert!([Status::Optimal, Status::MemoryLimit].contains(&solution.status), "{solution:?}");
}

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
    let problem = lowdim::formats::read_bytes(text.as_bytes(), &Default::default()).unwrap();
    let options = lowdim::Options::default();
    assert_eq!(problem.analyze(&options).unwrap().engine, "blocks");
    assert_eq!(problem.solve_with(&options, Default::default()).status, lowdim::Status::Infeasible);
}

#[test]
fn threads_that_share_the_tree_find_the_same_optimum() {
    use lowdim::{Bounds, Costs, Group, Interval, Matrix, Model, Options, Term};
    for seed in 0..3 {
        // Generalised assignment, in which a job costs least where it takes longest.
        let (rng, agents, jobs) = (&mut fastrand::Rng::with_seed(seed), 4, 28);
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
    use lowdim::{Bounds, Group, Interval, Matrix, Model, Options, Term, number::rational};
    let rng = &mut fastrand::Rng::with_seed(1);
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
