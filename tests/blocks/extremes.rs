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
