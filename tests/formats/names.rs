//! Names that are also keywords of LP, in each tool's layout.

use crate::{assert_mentions, assert_refused, domains, milp, rows, warnings};

const WORDS: [&str; 22] = [
    "bin", "gen", "int", "inf", "infinity", "nan", "free", "end", "st", "bound", "bounds", "min",
    "max", "semi", "sos", "binary", "general", "integer", "Bin", "GEN", "pwl", "e1",
];

/// Each has the integer `@` from 2 to 4, a binary y, and the row 3 @ + y ≤ 9.
const LAYOUTS: [(&str, &str); 5] = [
    (
        "PuLP",
        "\\* p *\\\nMaximize\nOBJ: @ + y\nSubject To\n@: 3 @ + y <= 9\nBounds\n 2 <= @\n @ <= 4\nGenerals\n@\nBinaries\ny\nEnd\n",
    ),
    (
        "Pyomo",
        "max \n@:\n+1 @\n+1 y\n\ns.t.\n\nc_u_r_:\n+3 @\n+1 y\n<= 9\n\nbounds\n   2 <= @ <= 4\ngeneral\n  @\nbinary\n  y\nend\n",
    ),
    (
        "HiGHS",
        "max\n obj: +1 @ +1 y \nst\n @: +3 @ +1 y <= +9\nbounds\n 2 <= @ <= 4\nbin\n y\ngen\n @\nsemi\nend\n",
    ),
    (
        "Gurobi",
        "Maximize\n  @ + y\nSubject To\n r: 3 @\n   + y <= 9\nBounds\n @ free\n @ >= 2\n @ <= 4\nBinaries\n y\nGenerals\n @\nEnd\n",
    ),
    (
        "CBC",
        "Maximize\nobj: @ + y\nSubject To\n3 @ + y <= 9\nBounds\n@ >= 2\n@ <= 4\n0 <= y <= 1\nIntegers\n@ y\nEnd\n",
    ),
];

#[test]
fn a_keyword_may_name_a_variable_or_a_row() {
    for (tool, layout) in LAYOUTS {
        for word in WORDS {
            let text = layout.replace('@', word);
            let read = crate::read(&text).map(|_| milp(&text));
            let read = read.unwrap_or_else(|error| panic!("{tool}, {word}: {error}"));
            let expected = [format!("{word} int 2..4"), "y int 0..1".into()];
            assert_eq!(domains(&read), expected, "{tool}");
            assert!(rows(&read)[0].ends_with(&format!(": 3 {word} 1 y in ..9")), "{tool}, {word}");
            assert!(tool == "HiGHS" || warnings(&text).is_empty(), "{tool}, {word}");
        }
    }
}

#[test]
fn a_keyword_may_start_a_row_or_be_the_objective() {
    let text = "min\nbin\nst\ngen + bin >= 1\nend\n- gen <= 2\ninf <= 3\n0 <= inf\nend";
    assert_eq!(
        rows(&milp(text)),
        [": 1 bin 1 gen in 1..", ": -1 gen 1 end in ..2", ": 1 inf in ..3", ": 1 inf in 0.."]
    );
}

#[test]
fn a_line_with_two_readings_is_named() {
    let text = "min\nx + y + bin\nst\ngen\nx\nbin\ny\nend";
    assert_mentions(&warnings(text), &["line 6", "`bin`", "two ways"]);
    assert_eq!(domains(&milp(text)), ["x int 0..", "y int 0..1", "bin 0.."]);
}

#[test]
fn a_number_that_overflowed_is_no_variable() {
    assert_refused("min\n x + inf y\nend", &["line 2", "`inf`"]);
    assert_refused("min\n x\n + nan\nst\n x >= 1\nend", &["line 3", "`nan`"]);
}
