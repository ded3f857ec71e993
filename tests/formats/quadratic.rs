//! Quadratic objectives in MPS and LP.

use std::fmt::Write;

use fastrand::Rng;
use lowdim::formats::{Problem, ReadOptions, read_bytes};
use lowdim::{Options, milp};

use super::round_trip::quadratic_terms;
use super::{assert_mentions, assert_refused, milp, number, warnings};

fn lp(objective: &str) -> String {
    format!("min\n obj: {objective}\nst\n r: x + y >= 1\nend\n")
}

fn mps(section: &str) -> String {
    format!(
        "NAME q\nROWS\n N obj\n G r\nCOLUMNS\n x r 1\n y r 1\nRHS\n rhs r 1\n{section}\nENDATA\n"
    )
}

#[test]
fn each_way_to_state_one_objective_reads_alike() {
    let expected =
        [([0, 0], "1.5"), ([0, 1], "-4"), ([1, 1], "5")].map(|(at, value)| (at, number(value)));
    for text in [
        lp("[ 3 x ^ 2 - 8 x * y + 10 y ^2 ] / 2"),
        lp("0 x + [3x^2-4x*y-4y*x+10y*y]/2"),
        lp("- [\n-3 x ^ 2\n+8 x * y\n] / 2 + [ 10 y^2 ]/ 2.0 + 0 y + 0"),
        mps("QUADOBJ\n x x 3\n y x -4\n y y 10"),
        mps("QUADOBJ\n x x 3 y -4\n y y 10"),
        mps("QSECTION obj\n x x 3\n x y -4\n y y 10"),
        mps("QMATRIX\n x x 3\n x y -4\n y x -4\n y y 10"),
    ] {
        assert_eq!(quadratic_terms(&milp(&text)), expected.clone().into(), "{text}");
        assert_eq!(warnings(&text), "");
    }
}

#[test]
fn what_other_solvers_may_read_differently_gets_a_warning() {
    assert_mentions(&warnings(lp("[ x ^ 2 ]")), &["line 2", "not halved"]);
    assert_mentions(&warnings(mps("QUADOBJ\n x y 1\n y x 1")), &["line 12", "one triangle"]);
    assert_mentions(&warnings(mps("QMATRIX\n x y 1")), &["line 11", "`x` and `y`", "mirror"]);
}

#[test]
fn faults_are_named_with_their_line() {
    for (text, words) in [
        (lp("[ x ^ 3 ] / 2"), ["line 2", "expected 2"]),
        (lp("[ x ^ 2 ] / 4"), ["line 2", "expected 2"]),
        (lp("[ x + y ] / 2"), ["line 2", "`^ 2` or `*`"]),
        (lp("[ x * y * x ] / 2"), ["line 2", "`]`"]),
        (lp("[ x * y"), ["line 3", "`]`"]),
        (lp("x ^ 2"), ["line 2", "brackets"]),
        ("min\n [ x * y +".into(), ["line 2", "cut short"]),
        (mps("QUADOBJ\n x z 1"), ["line 11", "`z` is not in COLUMNS"]),
        (mps("QMATRIX\n x y"), ["line 11", "two columns and a value"]),
        (mps("QSECTION r\n x x 1"), ["line 10", "quadratic constraints"]),
    ] {
        assert_refused(text, &words);
    }
}

/// `‖Ax − b‖² / divisor` expanded in doubles, for decimal data and a b that some binary x meets.
fn least_squares(rng: &mut Rng, divisor: f64, print: fn(f64) -> String) -> String {
    let n = 70;
    let a: Vec<Vec<f64>> =
        (0..3).map(|_| (0..n).map(|_| f64::from(rng.i32(-30..=30)) / 10.0).collect()).collect();
    let b: Vec<f64> = a.iter().map(|row| row.iter().step_by(2).sum()).collect();
    let mut text = String::from("min\n obj:");
    for j in 0..n {
        let cost: f64 = a.iter().zip(&b).map(|(row, b)| -2.0 * row[j] * b).sum();
        writeln!(text, " + {} x{j}", print(cost / divisor)).unwrap();
    }
    text += " + [";
    for (i, j) in (0..n).flat_map(|i| (i..n).map(move |j| (i, j))) {
        let entry: f64 = a.iter().map(|row| row[i] * row[j]).sum();
        let times = if i == j { 2.0 } else { 4.0 };
        writeln!(text, " + {} x{i} * x{j}", print(times * entry / divisor)).unwrap();
    }
    text + " ] / 2\nbinary\n" + &(0..n).map(|j| format!(" x{j}\n")).collect::<String>() + "end\n"
}

#[test]
fn squares_that_were_expanded_in_doubles_keep_their_rank() {
    let prints: [fn(f64) -> String; 3] =
        [|v| format!("{v:e}"), |v| format!("{v:.16e}"), |v| format!("{v:.11e}")];
    let (mut rng, options) = (Rng::with_seed(1), Options::default());
    for (divisor, print) in
        [1.0, 3.0, 700.0].into_iter().flat_map(|divisor| prints.map(|print| (divisor, print)))
    {
        let text = least_squares(&mut rng, divisor, print);
        let model = milp::to_model(&milp(&text), &options).unwrap();
        assert_eq!(
            (model.matrix().rows(), model.matrix().entries().magnitude()),
            (3, 30.into()),
            "{divisor}"
        );
        assert!(model.costs().numerators().all_zero(), "{divisor}");
    }
    let text = least_squares(&mut rng, 1.0, prints[0]);
    assert_mentions(&warnings(&text), &["printed from doubles", "the objective"]);
    let mut exact = ReadOptions::default();
    exact.exact_digits = true;
    let Problem::Milp(exact) = read_bytes(text.as_bytes(), &exact).unwrap() else { panic!() };
    assert_mentions(
        milp::analyze(&exact, &options).unwrap_err().message(),
        &["rounding errors it has rank 3"],
    );
}

#[test]
fn long_numbers_with_no_common_step_stay() {
    let text =
        lp("[ 1.4142135623730951 x ^ 2 + 0.6931471805599453 x * y + 3.141592653589793 y ^ 2 ] / 2");
    assert_eq!(warnings(&text), "");
}
