//! Numbers that a program printed from doubles.

use fastrand::Rng;
use lowdim::formats::{Problem, ReadOptions, read_bytes};
use lowdim::milp::{self, Milp};
use lowdim::number::{rational, to_double};
use lowdim::{Hooks, Options};

use crate::round_trip::check_milp;
use crate::{assert_mentions, milp, number, rows, warnings};

fn with(row: &str) -> String {
    format!("\\ version 1.1\nmin\n x\nst\n r: {row}\ngen\n x\nend")
}

fn exactly(text: &str) -> Milp {
    let mut options = ReadOptions::default();
    options.exact_digits = true;
    let Ok(Problem::Milp(milp)) = read_bytes(text.as_bytes(), &options) else { panic!("{text}") };
    milp
}

#[test]
fn each_number_is_judged_alone() {
    for (printed, meant) in [
        ("-1.3999999999999999", "-1.4"),
        ("1.0000000000000001e-05", "0.00001"),
        ("0.30000000000000004", "0.3"),
        ("1234.5599999999999", "1234.56"),
        ("0.99999999999999989", "1"),
        ("0.333333333333", "1/3"),
        ("6.666666666667e-01", "2/3"),
        ("0.037037037037", "1/27"),
        ("0.33333333333300003", "1/3"),
        ("4115.22333333", "1234567/300"),
        ("0.09999999999999432", "0.1"),
        ("1.000000000000000056e-01", "0.1"),
        ("123456789012.33999", "123456789012.33999"),
        ("12345678901.233999", "12345678901.234"),
    ] {
        let text = with(&format!("{printed} x + 0.1 z.1 <= 1"));
        assert_eq!(rows(&milp(&text)), [format!("r: {meant} x 0.1 z.1 in ..1")]);
    }
    let text = with("1.3999999999999999 x + 0.333333333333 y <= 1");
    assert_mentions(&warnings(&text), &["2 numbers", "1.3999999999999999 is read as 1.4", "\"r\""]);
    assert_eq!(warnings(&text).lines().count(), 1);
}

#[test]
fn decimals_and_fractions_come_back_from_any_print() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..1000 {
        let digits = rng.u32(1..=15);
        let decimal = number(&format!("{}e-{}", rng.u64(..10_u64.pow(digits)), rng.u32(1..12)));
        let fraction = rational(rng.i64(-9999..9999)) / rational(rng.i64(1..=99));
        for (meant, places) in [(decimal, 16), (fraction, rng.usize(11..=16))] {
            let printed = format!("{:.places$e}", to_double(&meant));
            let read = milp(&with(&format!("y <= {printed}")));
            assert_eq!(read.constraints[0].range.upper, Some(meant), "{printed}");
        }
    }
}

#[test]
fn short_numbers_and_those_that_no_double_prints_stay() {
    for value in [
        "0.333333",
        "0.33333333333",
        "0.999999999999",
        "1.000000000001",
        "123456789.999999",
        "1.0000000000000001",
        "0.100000000000000001",
        "1234567890123.0625",
        "333333333333333",
        "0.693147180559945",
        "1.4142135623730951",
        "0.000000000000000141421356237",
    ] {
        let text = with(&format!("{value} x + y <= {value}"));
        assert_eq!(rows(&milp(&text)), [format!("r: {value} x 1 y in ..{value}")]);
        assert_eq!(warnings(&text), "");
    }
}

#[test]
fn a_long_row_of_logarithms_stays_as_written() {
    for places in [11, 14, 16] {
        let term = |k: u32| format!(" + {:.places$e} x{k}", f64::from(k).ln());
        let text = with(&((2..3000).map(term).collect::<String>() + " <= 50"));
        assert_eq!(warnings(&text), "", "{places}");
    }
}

#[test]
fn a_side_moves_to_a_multiple_of_its_step() {
    let integers = |row: &str| rows(&milp(&with(row).replace("gen\n x", "gen\n x y")));
    assert_eq!(integers("0.1 x - 0.3 y >= 5.551115123125783e-17"), ["r: 0.1 x -0.3 y in 0.."]);
    assert_eq!(
        integers("0.01 x + 3 y <= 1234567890.1199992"),
        ["r: 0.01 x 3 y in ..1234567890.12"]
    );
    assert_eq!(
        integers("1/77 x + 1/39 y = 176.017649018"),
        ["r: 1/77 x 1/39 y in 528581/3003..528581/3003"]
    );
}

#[test]
fn a_side_that_is_a_sum_has_the_errors_of_its_terms() {
    for (upper, width, expected) in [
        ("100.3", "0.099999999999994316", "100.2..100.3"),
        ("100.333333333", "100.166666667", "1/6..301/3"),
    ] {
        let text = format!("ROWS\n L r\nRHS\n r {upper}\nRANGES\n r {width}\nENDATA");
        assert_eq!(rows(&milp(&text)), [format!("r: in {expected}")]);
    }
    assert_eq!(rows(&milp(&with("y + 0.333333333333 <= 5.33333333333"))), ["r: 1 y in ..5"]);
}

#[test]
fn glpk_and_cbc_print_what_fits_in_a_field() {
    let text = "ROWS\n N cost\n L r\nCOLUMNS\n x r -0.142857143\n y r 3.3333333E-4\nENDATA";
    assert_eq!(rows(&milp(text)), ["r: -0.142857143 x 0.00033333333 y in ..0"]);
    for text in [format!("* Format: Free MPS\n{text}"), text.replace("cost", "OBJROW")] {
        assert_eq!(rows(&milp(&text)), ["r: -1/7 x 1/3000 y in ..0"]);
    }
}

#[test]
fn recognition_can_be_turned_off_and_what_is_written_reads_back() {
    let text = with("0.10000000000000001 x + 0.333333333333 y <= 1");
    let exact = exactly(&text);
    assert_eq!(rows(&exact), ["r: 0.10000000000000001 x 0.333333333333 y in ..1"]);
    check_milp(&exact);
    assert_eq!(milp(&format!("\\ lowdim: exact digits\n{text}")), exact);
}

#[test]
fn files_of_version_0_1_read_as_they_were_written() {
    for text in [include_str!("files/written_by_0.1.mps"), include_str!("files/written_by_0.1.lp")]
    {
        assert_mentions(text, &[" 0.333333333333", " 0.1000000000000000100"]);
        for text in [text.to_owned(), text.replace('\n', "\r\n")] {
            assert_eq!((milp(&text), warnings(&text)), (exactly(&text), String::new()));
        }
    }
}

#[test]
fn noise_that_decides_the_answer_is_named() {
    let note = |relation: &str, side: &str| {
        let text = format!(
            "max\n x + 2 y\nst\n x <= 1\n logs: 0.693147180560 x + 1.09861228867 y {relation} {side}\nbin\n x y\nend"
        );
        let (program, options) = (milp(&text), Options::default());
        let solution = milp::solve(&program, &options).unwrap();
        milp::near_miss(&program, &solution, &options, Hooks::default())
    };
    for relation in ["<=", "="] {
        assert_mentions(&note(relation, "1.79175946922").unwrap(), &["row 1 (\"logs\")"]);
    }
    assert_eq!(note("<=", "1.79175946924"), None);

    // Ten digits of money are exact, so one cent too much is no rounding error.
    let program =
        milp("max\n x + y\nst\n 12345678.91 x + 23456789.12 y <= 35802468.02\nbin\n x y\nend");
    let solution = milp::solve(&program, &Options::default()).unwrap();
    assert_eq!(milp::near_miss(&program, &solution, &Options::default(), Hooks::default()), None);
}

fn note(text: &str, settings: &[(&str, &str)]) -> Option<String> {
    let (program, mut options) = (milp(text), Options::default());
    settings.iter().for_each(|(name, value)| options.set(name, value).unwrap());
    milp::near_miss(&program, &milp::solve(&program, &options).unwrap(), &options, Hooks::default())
}

#[test]
fn each_bound_is_judged_alone_and_one_that_decides_the_answer_is_named() {
    let bound = |q: i32| format!(" y{q} <= {:.11e}\n", 100.0 / f64::from(q));
    let program =
        milp(&format!("min\n y\nst\nbounds\n{}end", (3..200).map(bound).collect::<String>()));
    for (variable, q) in program.variables[1..].iter().zip(3..) {
        assert_eq!(variable.bounds.upper, Some(rational(100) / rational(q)));
    }
    let with_bound =
        |bound: &str| format!("max\n x\nst\n 0.1 x - y <= 0\nbounds\n {bound}\ngen\n x\nend");
    assert_mentions(&note(&with_bound("x <= 2.99999999988"), &[]).unwrap(), &["value 3", "\"x\""]);
    assert_mentions(&note(&with_bound("y <= 0.29999999998835847"), &[]).unwrap(), &["\"y\""]);
    assert_eq!(note(&with_bound("x <= 2.71828182846"), &[]), None);
}

#[test]
fn a_near_miss_is_named_under_a_large_objective_a_cutoff_and_a_list() {
    let text = |side: &str| {
        format!("max\n x + 2000000 z\nst\n r: 0.1 x <= {side}\n x + 4 z <= 4\ngen\n x z\nend")
    };
    let (tight, loose) = (text("0.29999999998835847"), text("0.27182818284590451"));
    let with_z = |text: &str| text.replace("x + 4 z <= 4", "z <= 1");
    for (change, settings) in [
        (&with_z as &dyn Fn(&str) -> String, &[][..]),
        (&with_z, &[("cutoff", "2000002")]),
        (&str::to_owned, &[("solutions", "2")]),
    ] {
        assert_mentions(&note(&change(&tight), settings).unwrap(), &["rounding error", "\"r\""]);
        assert_eq!(note(&change(&loose), settings), None);
    }
    let short_print = "max\n x\nst\n r: 924.1579773 x <= 10015100\ngen\n x\nend";
    assert_mentions(&note(short_print, &[]).unwrap(), &["\"r\""]);
}

#[test]
fn fixed_places_are_recognised_and_deliberate_numbers_stay() {
    for (printed, meant) in [("1.10000000000000008882", "1.1"), ("0.006666666667", "1/150")] {
        assert_eq!(
            rows(&milp(&with(&format!("{printed} x <= 9")))),
            [format!("r: {meant} x in ..9")]
        );
    }
    for text in [
        "max\n x\nst\n x - 1000000000000 z <= 999999.9999\ngen\n x z\nend",
        "max\n 8.881784197001252e-16 x + 4.440892098500626e-16 y\nst\n x + y <= 1\nend",
        "max\n x\nst\n 0.000000000931322574615478515625 x + y <= 1\nend",
    ] {
        assert_eq!(warnings(text), "", "{text}");
    }
}
