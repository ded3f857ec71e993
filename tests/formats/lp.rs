//! The LP reader.

use lowdim::{ErrorKind, Sense};

use crate::{BAKERY, assert_mentions, assert_refused, domains, milp, number, read, rows, warnings};

/// A file with the objective `x + y`, whose line 4 starts `rest`.
fn with(rest: &str) -> String {
    format!("Minimize\n x + y\nSubject To\n{rest}\nEnd\n")
}

#[test]
fn it_reads_what_the_mps_reader_does() {
    assert_eq!(milp(BAKERY[2]), milp(BAKERY[1]));
}

#[test]
fn constraints() {
    let cases: &[(&str, &[&str])] = &[
        ("c: 2x+.5y=<1e1", &["c: 2 x 0.5 y in ..10"]),
        ("c : - x - -3 y => -2\n -x > 1", &["c: -1 x 3 y in -2..", ": -1 x in 1.."]),
        ("c: x \\ a comment\n + 2\n y\n ==\n 4", &["c: 1 x 2 y in 4..4"]),
        ("c: x + 3 + x - 1 < 5", &["c: 2 x in ..3"]),
        ("c: -1 <= x - y <= 8\n 8 >= y >= -inf", &["c: 1 x -1 y in -1..8", ": 1 y in ..8"]),
        ("c: 3 <= 2 x\n y <= 1e30", &["c: 2 x in 3..", ": 1 y in .."]),
        ("c: >= +0\n d: 0 <= 3\n x >= 1", &["c: in 0..", "d: in ..3", ": 1 x in 1.."]),
        ("a: x <= 1 2-b: y <= 1/3", &["a: 1 x in ..1", "2-b: 1 y in ..1/3"]),
        ("c: 2e1e + 3d2 + z[1,-2] + ~r_(3).a = 0", &["c: 20 e 3 d2 1 z[1,-2] 1 ~r_(3).a in 0..0"]),
        ("end: x + bin >= 1\n bin - st <= 2", &["end: 1 x 1 bin in 1..", ": 1 bin -1 st in ..2"]),
        ("Lazy Constraints\n c: x <= 1", &["c: 1 x in ..1"]),
        (
            "Lazy Constraints 2\n x <= 1\nLazy Constraints\n 3 y <= 1",
            &[": 1 x in ..1", ": 3 y in ..1"],
        ),
    ];
    for (lines, expected) in cases {
        assert_eq!(rows(&milp(&with(lines))), *expected, "{lines}");
    }
}

#[test]
fn bounds_and_integrality() {
    for (lines, expected) in [
        ("Bounds\n x <= 4\n -2 <= y", ["x 0..4", "y -2.."]),
        ("bound\n x FREE\n y = 1.5", ["x ..", "y 1.5..1.5"]),
        ("BOUNDS\n -infinity <= x <= -1\n +inf >= y >= 3", ["x ..-1", "y 3.."]),
        ("Bounds\n x <= 4\n x <= 6\nGenerals\n x\nBinaries y", ["x int 0..6", "y int 0..1"]),
        ("bin\n x y\nbounds\n x = 0\n -5 <= y <= 5\ngen\nsemi", ["x int 0..0", "y int 0..1"]),
    ] {
        assert_eq!(domains(&milp(&with(lines))), expected, "{lines}");
        assert_eq!(warnings(with(lines)), "");
    }
}

#[test]
fn the_objective() {
    for start in ["MAXIMIZE\n obj: 2 x - 3 + x", "max 3x - 3", "Maximise:\n -3 + 3 x"] {
        for constraints in ["s.t.", "such  that", "st", "Subject To:"] {
            let milp = milp(&format!("{start}\n{constraints}\n x <= 1\nend"));
            assert_eq!((milp.sense, milp.constraints.len()), (Sense::Maximise, 1));
            assert_eq!((&milp.variables[0].cost, &milp.constant), (&number("3"), &number("-3")));
        }
    }
    assert!(milp("min\n obj:\nst\nend").variables.is_empty());
}

#[test]
fn likely_slips_get_a_warning() {
    assert_mentions(&warnings(with("Bounds\n x <= -1")), &["line 5", "`x`", "lower bound is 0"]);
    assert_mentions(&warnings(with("General\n X")), &["line 5", "`X`"]);
}

#[test]
fn the_habits_of_glpk_and_cbc_are_followed_with_a_warning() {
    let constant = with("\\* constant term = -4 *\\");
    assert_eq!(milp(&constant).constant, number("-4"));
    assert_mentions(&warnings(&constant), &["line 4", "constant"]);

    let free = with("Bounds\nx <= 5\n x Free");
    assert_eq!(domains(&milp(&free))[0], "x ..");
    assert_mentions(&warnings(&free), &["line 6", "`x`", "drops"]);
    let from_cbc = format!("\\Problem name: \n\n{free}");
    assert_eq!(domains(&milp(&from_cbc))[0], "x ..5");
    assert_mentions(&warnings(&from_cbc), &["line 8", "`x`", "keeps"]);
}

#[test]
fn repeated_terms_add_up_to_the_limit_on_their_denominator() {
    assert_eq!(rows(&milp(&with("1/6 x + 1/10 x - 4/15 x + 1/4 x <= 1"))), [": 0.25 x in ..1"]);
    let terms: String = (0..9000_u64).map(|k| format!(" + 1/{} x", (1 << 40) + k)).collect();
    assert_refused(with(&(terms + " <= 1")), &["line 4", "denominator"]);
}

#[test]
fn what_is_not_supported_is_refused_by_name_and_line() {
    for (text, words) in [
        (with(" c: x = 1 <-> y <= 2"), ["line 4", "indicator"]),
        (with(" c: x + [ y ^ 2 ] <= 2"), ["line 4", "quadratic"]),
        (with("General Constraints\n g: x = MAX ( y , 1 )"), ["line 4", "general constraints"]),
        ("Maximize multi-objectives\n a: Priority=2\nend".into(), ["line 1", "objectives"]),
    ] {
        let error = read(text).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unsupported, "{error}");
        assert_mentions(error.message(), &words);
    }
}

#[test]
fn errors_name_the_line() {
    for (lines, words) in [
        (" x y <= 1", ["line 4", "`y`"]),
        (" x + y\0 <= 1", ["line 4", "`\\0`"]),
        (" x <= y", ["line 4", "expected a number"]),
        (" x <= 2 y\n + x >= 1", ["line 4", "`y`"]),
        (" x <= 1,5\n + x >= 1", ["line 4", "`,`"]),
        (" 1.2.3 x <= 1", ["line 4", "`1.2.3`"]),
        (" x + −y <= 1", ["line 4", "`−`"]),
        (" 3 * x <= 1", ["line 4", "`*`"]),
        (" x + nan y <= 1", ["line 4", "`nan`"]),
        (" 1 <= x >= 0", ["line 4", "two relations"]),
        (" x = inf", ["line 4", "infinite"]),
        ("Bounds\n x + y <= 1", ["line 5", "`+`"]),
        ("End\n x <= 1", ["line 5", "after `End`"]),
    ] {
        assert_refused(with(lines), &words);
    }
    assert_refused("max: 3x + 2y;\nc1: x + y <= 4;\n", &["line 2", "lp_solve"]);
}

#[test]
fn a_row_or_an_objective_past_the_denominator_limit_is_refused() {
    let terms: String = (1..400).map(|j| format!(" + 1/1{j:0>90} x{j}")).collect();
    assert_refused(format!("min\n{terms}\nend"), &["the objective", "denominator"]);
    assert_refused(format!("min\n x\nst\n r:{terms} >= 1\nend"), &["\"r\"", "denominator"]);
}
