//! The MPS reader.

use lowdim::formats::{Format, ReadOptions, read_bytes};
use lowdim::{ErrorKind, Sense};

use crate::{SPACES, assert_mentions, assert_refused, domains, milp, number, read, rows, warnings};

/// A file with an integer x, a continuous y and one row, whose line 10 starts `rest`.
fn with(rest: &str) -> String {
    format!(
        "NAME\nROWS\n N cost\n L r\nCOLUMNS\n m 'MARKER' 'INTORG'\n x cost 1 r 1\n m 'MARKER' 'INTEND'\n y r 2\n{rest}\nENDATA\n"
    )
}

#[test]
fn every_bound_type() {
    let cases = [
        ("", ["x int 0..1", "y 0.."]),
        (" LO b x 2\n LO b y -0.5", ["x int 2..", "y -0.5.."]),
        (" UP b x 7\n UP b y 0", ["x int 0..7", "y 0..0"]),
        (" FX b x 3\n FR b y", ["x int 3..3", "y .."]),
        (" PL b x\n MI b y", ["x int 0..", "y .."]),
        (" BV b x 1\n BV b y", ["x int 0..1", "y int 0..1"]),
        (" UP b y 0\n BV b y", ["x int 0..1", "y int 0..0"]),
        (" LI b y -2\n UI b y 5", ["x int 0..1", "y int -2..5"]),
        (" UP x 4\n MI y\n BV x 1", ["x int 0..1", "y .."]),
        (" UP b x 1e30\n LO b y -Inf", ["x int 0..", "y .."]),
        (
            " UP b x 100000000000000000000\n up b y 1.0D3",
            ["x int 0..100000000000000000000", "y 0..1000"],
        ),
        (" UP b y -2\n LO b y 0", ["x int 0..1", "y 0..-2"]),
    ];
    for (lines, expected) in cases {
        let text = with(&format!("BOUNDS\n{lines}"));
        assert_eq!(domains(&milp(&text)), expected, "{lines}");
        assert_eq!(warnings(&text), "");
    }
}

#[test]
fn ranges_follow_the_type_of_the_row() {
    for (kind, range, expected) in [
        ("L", "3", "7..10"),
        ("L", "-3", "7..10"),
        ("G", "-3", "10..13"),
        ("E", "0.1", "10..10.1"),
        ("E", "-3", "7..10"),
        ("E", "0", "10..10"),
        ("E", "1e30", "10.."),
        ("N", "3", ".."),
    ] {
        let text = with(&format!("RANGES\n r {range}\nRHS\n rhs r 10"))
            .replace(" L r", &format!(" {kind} r"));
        assert_eq!(rows(&milp(&text)), [format!("r: 1 x 2 y in {expected}")]);
    }
}

#[test]
fn the_objective() {
    for sense in ["OBJSENSE MAX", "OBJSENSE\n    MAXIMIZE", "objsense\nmax"] {
        assert_eq!(milp(&with("").replace("NAME", sense)).sense, Sense::Maximise);
    }
    let text = with("RHS\n rhs cost 2.5");
    assert_eq!(milp(&text).constant, number("-2.5"));
    let from_glpk = format!("* Format:     Free MPS\n{text}");
    assert_eq!(milp(&from_glpk).constant, number("2.5"));
    assert_mentions(&warnings(&from_glpk), &["line 12", "GLPK"]);

    let named = milp(&with("").replace("NAME", "OBJNAME r").replace(" L r", " N r"));
    assert_eq!(
        (&named.variables[1].cost, rows(&named)),
        (&number("2"), vec!["cost: 1 x in ..".into()])
    );
    assert_refused(with("").replace("NAME", "OBJNAME r"), &["OBJNAME", "`r`"]);
}

#[test]
fn the_comment_of_pulp_sets_the_sense_unless_something_else_does() {
    let text = format!("*SENSE:Maximize\n{}", with(""));
    assert_eq!(milp(&text).sense, Sense::Maximise);
    assert_mentions(&warnings(&text), &["line 1", "maximised"]);
    let stated = text.replace("NAME", "OBJSENSE MIN");
    assert_eq!((milp(&stated).sense, warnings(&stated)), (Sense::Minimise, String::new()));
}

#[test]
fn lazy_constraints_may_have_a_level() {
    let text = with("").replace(" L r", "LAZYCONS 2\n L r");
    assert_eq!(milp(&text), milp(&with("")));
}

#[test]
fn fixed_columns_allow_spaces_and_blanks() {
    for text in
        [SPACES.into(), SPACES.replace("ITEM 1", "ITÉM 1"), SPACES.replace("ITEM 1 ", "ITÉM 1")]
    {
        let milp = milp(&text);
        let plain = |lines: Vec<String>| lines.join("; ").replace('É', "E");
        assert_eq!(plain(rows(&milp)), "MY ROW: 2 ITEM 1 3 ITEM 2 in 7..; ROW 2: 1 ITEM 1 in 1..2");
        assert_eq!(plain(domains(&milp)), "ITEM 1 int 0..9; ITEM 2 ..");
        assert_eq!(milp.variables[1].cost, number("2.5"));
    }
    let mut options = ReadOptions::default();
    options.format = Some(Format::FixedMps);
    assert!(read_bytes(SPACES.as_bytes(), &options).is_ok());
    assert_refused(SPACES.replace("  9.", "nine"), &["line 18", "`nine`"]);
}

#[test]
fn names_may_look_like_keywords_and_comments() {
    let text = "ROWS\nN RHS\nG $r\nCOLUMNS\nBOUNDS RHS 1 $r 1\nENDATA $r 2 $ a comment\nRHS\nRHS $r 3\nENDATA";
    assert_eq!(rows(&milp(text)), ["$r: 1 BOUNDS 2 ENDATA in 3.."]);
}

#[test]
fn where_solvers_differ_there_is_a_warning() {
    let negative = with("BOUNDS\n UP b y -2");
    assert_eq!(domains(&milp(&negative))[1], "y ..-2");
    assert_mentions(&warnings(&negative), &["line 11", "`y`", "-inf"]);

    let twice = with(" y r 0.5");
    assert_eq!(rows(&milp(&twice)), ["r: 1 x 2.5 y in ..0"]);
    assert_mentions(&warnings(&twice), &["line 10", "second entry"]);

    let sets = with("RHS\n first r 1\n second r 2");
    assert_eq!(rows(&milp(&sets)), ["r: 1 x 2 y in ..1"]);
    assert_mentions(&warnings(&sets), &["line 12", "`second`"]);

    assert_mentions(&warnings(with("ENDATA\nIMPORTANCES\nx 2")), &["line 11", "after ENDATA"]);
    assert_mentions(&warnings(with(" x r 1")), &["line 10", "`x`", "second entry"]);
    assert_mentions(&warnings(with(" x cost 1")), &["line 10", "`x`", "second entry"]);
    assert_eq!(warnings(with(" x r 0\n y cost 1").replace("x cost 1 r 1", "x cost 1")), "");

    let idle = with("BOUNDS\n UI b z 7");
    assert_eq!(domains(&milp(&idle))[2], "z int 0..7");
    assert_mentions(&warnings(&idle), &["line 11", "`z`"]);
    assert_eq!(warnings(with(&" y r 1\n".repeat(500))).lines().count(), 11);
}

#[test]
fn what_is_not_supported_is_refused_by_name_and_line() {
    for (lines, words) in [
        ("QCMATRIX r\n x x 2", ["line 10", "quadratic"]),
        ("CSECTION c 0.0 QUAD\n x", ["line 10", "conic"]),
        ("ENDATA\nNAME q\nQCMATRIX\n x x 2", ["line 12", "quadratic"]),
    ] {
        let error = read(with(lines)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unsupported, "{error}");
        assert_mentions(error.message(), &words);
    }
    assert_eq!(milp(&with("QUADOBJ")), milp(&with("")));
}

#[test]
fn errors_name_the_line() {
    for (lines, words) in [
        (" z other 1", ["line 10", "`other`"]),
        (" z r 1,5", ["line 10", "`1,5`"]),
        (" z r inf", ["line 10", "`inf`"]),
        (" z r 1 cost", ["line 10", "pairs"]),
        ("RHS\n rhs r 1 r 2", ["line 11", "second value"]),
        ("RHS\n rhs r -inf", ["line 11", "infinite"]),
        ("BOUNDS\n UP b x", ["line 11", "a value"]),
        ("BOUNDS\n XX b x 1", ["line 11", "`XX`"]),
        ("BRANCH", ["line 10", "`BRANCH`"]),
        ("LAZYCONS\n G r", ["line 11", "two rows"]),
    ] {
        assert_refused(with(lines), &words);
    }
}

#[test]
fn what_undoes_or_repeats_an_earlier_line_is_named() {
    let text = |rest: &str| format!("ROWS\n N o\nCOLUMNS\n x o 1\n{rest}\nENDATA");
    assert_mentions(&warnings(text("BOUNDS\n UP b x 3\n FR b x")), &["line 7", "FR drops"]);
    assert_mentions(&warnings(text("RHS\n r o 3\n r o 4")), &["line 7", "earlier constant"]);
    assert_mentions(&warnings(text("QMATRIX\n x x 2\n x x 2")), &["line 7", "added"]);
    assert_eq!(warnings(text("BOUNDS\n FR b x\nQSECTION o\n x x 2")), "");
    assert_refused(text("QSECTION other\n x x 2"), &["line 5", "other"]);
    assert_refused(text("SOS\n S1 SOS sizes 1\n x 1\n y 2"), &["line 8", "sizes", "`y`"]);
}
