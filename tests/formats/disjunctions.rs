//! Semi-continuous variables, special ordered sets and indicator rows in MPS and LP.

use lowdim::milp::Milp;

use crate::{assert_mentions, assert_refused, domains, milp, rows, warnings};

/// A file with a binary x, continuous y and S1, and one row, whose line 11 starts `rest`.
fn mps(rest: &str) -> String {
    format!(
        "NAME\nROWS\n N cost\n L r\nCOLUMNS\n m 'MARKER' 'INTORG'\n x r 1\n m 'MARKER' 'INTEND'\n y r 2\n S1 r 3\n{rest}\nENDATA\n"
    )
}

/// A file with the same variables, whose line 4 starts `rest`.
fn lp(rest: &str) -> String {
    format!("Minimize\n x + y + S1\nSubject To\n{rest}\nBinary\n x\nEnd\n")
}

fn sets(milp: &Milp) -> String {
    let sets = milp.sets.iter().map(|set| format!("{} {:?} {:?}", set.name, set.kind, set.columns));
    sets.collect::<Vec<_>>().join("; ")
}

#[test]
fn semi_continuous_bounds() {
    for (text, expected) in [
        (mps("BOUNDS\n LO b y 2\n SC b y 5"), "y semi 2..5"),
        (mps("BOUNDS\n SI b y 5\n LO b y 1.1"), "y semi int 1.1..5"),
        (mps("BOUNDS\n LO b y 2\n SC b y 1e+30"), "y semi 2.."),
        (mps("BOUNDS\n FX b y 2\n SC b y"), "y semi 2..2"),
        (mps("BOUNDS\n FR b y\n SC b y"), "y semi .."),
        (lp("Bounds\n 2 <= y <= 5\nSemi-Continuous\n y"), "y semi 2..5"),
        (lp("Bounds\n -5 <= y <= -2\ngen\n y\nsemis y"), "y semi int -5..-2"),
    ] {
        assert_eq!(domains(&milp(&text))[1], expected, "{text}");
        assert_eq!(warnings(&text), "");
    }
    assert_eq!(domains(&milp(&mps("BOUNDS\n SC b x 5")))[0], "x semi int 0..5");
    assert_mentions(&warnings(mps("BOUNDS\n SC b y 0")), &["line 12", "`y`", "SC 0"]);
}

#[test]
fn sets_as_each_tool_writes_them() {
    for (text, expected) in [
        (mps("SOS\n S1 a\n    x 1\n    S1 0\n S2 b\n    y 1"), "a One [2, 0]; b Two [1]"),
        (mps("SOS\n S2 SOS a 7\n    x:2\n    y:1\n S1\n x\n y"), "a Two [1, 0];  One [0, 1]"),
        (mps("SETS\n S2 S1\n S1 y 1\n S1 x 1"), "S1 Two [1, 0]"),
        (
            mps(" S2 a 'MARKER' 'SOSORG'\n u r 1\n v r 1\n a 'MARKER' 'SOSEND'\n w r 1"),
            "a Two [3, 4]",
        ),
        (lp("SOS\n a: S1 :: x:1 S1:-2 b: S2:: y : 0.5"), "a One [2, 0]; b Two [1]"),
        (lp("SOS\nS1::\n x: 1\n y: 2\nS2::\n y: 1"), " One [0, 1];  Two [1]"),
    ] {
        assert_eq!(sets(&milp(&text)), expected, "{text}");
    }
}

#[test]
fn indicator_rows() {
    let condition = |milp: &Milp| milp.constraints[0].indicator.map(|on| (on.column, on.value));
    assert_eq!(condition(&milp(&mps("INDICATORS\n IF r x 0"))), Some((0, false)));
    let read = milp(&lp(" c: x = 1 -> -1 <= y - S1 <= 2\n x = 1\n - y >= 0"));
    assert_eq!(condition(&read), Some((0, true)));
    assert_eq!(rows(&read), ["c: 1 y -1 S1 in -1..2", ": 1 x in 1..1", ": -1 y in 0.."]);
}

#[test]
fn errors_name_the_place() {
    for (text, words) in [
        (mps("SOS\n x 1"), ["line 12", "S1 or S2"]),
        (mps("SOS\n S1 a\n z 1"), ["line 13", "`z`"]),
        (mps("SOS\n S1 a\n y 1\n y 2"), ["set 0 (\"a\")", "\"y\") is listed twice"]),
        (mps("INDICATORS\n IF r x 2"), ["line 12", "not 0 or 1"]),
        (mps("INDICATORS\n IF r x 1\n IF r x 0"), ["line 13", "second indicator"]),
        (mps("INDICATORS\n IF r y 1"), ["row 0 (\"r\")", "\"y\") is not binary"]),
        (lp("SOS\n a: S3:: x:1"), ["line 5", "`S3`"]),
        (lp("SOS\n a: S1:: x y"), ["line 5", "a weight"]),
        (lp(" c: x = 2 -> y <= 1"), ["line 4", "not 0 or 1"]),
    ] {
        assert_refused(text, &words);
    }
}
