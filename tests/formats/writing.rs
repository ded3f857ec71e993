//! The writers, and files that are replaced whole.

use std::fs;
use std::sync::Arc;

use fastrand::Rng;
use lowdim::formats::{self, Format, Problem, ReadOptions};
use lowdim::milp::{Constraint, Milp, Variable};
use lowdim::oracle::ConvexCallback;
use lowdim::{ErrorKind, Interval, Rational, Sense, Term};

use crate::round_trip::{check_milp, check_model};
use crate::{BAKERY, assert_mentions, milp, model, number, read};

const NAMES: &[&str] = &[
    "",
    "x",
    "x0",
    "r1",
    "obj",
    "a b",
    "a_b",
    "end",
    "st",
    "inf",
    "free",
    "RHS",
    "BND",
    "MARKER",
    "1st",
    "$",
    "*",
    "e1",
    "a:b",
    "x[-1]",
    "x[",
    "é",
    "\u{1b}[2J",
    "a\nb",
    "\\",
    "\"",
];

fn random_milp(rng: &mut Rng) -> Milp {
    let value = |rng: &mut Rng| -> Rational {
        number(["0", "1", "-1", "2.5", "-1/3", "1e30", "-1e25", "1e-40"][rng.usize(..8)])
    };
    let interval = |rng: &mut Rng| Interval {
        lower: rng.bool().then(|| value(rng)),
        upper: rng.bool().then(|| value(rng)),
    };
    let mut milp = Milp::default();
    milp.sense = if rng.bool() { Sense::Minimise } else { Sense::Maximise };
    milp.constant = value(rng);
    for _ in 0..rng.usize(1..4) {
        let mut constraint = Constraint::new(interval(rng));
        constraint.name = NAMES[rng.usize(..NAMES.len())].into();
        milp.constraints.push(constraint);
    }
    for _ in 0..rng.usize(..9) {
        let entries = (0..rng.usize(..4))
            .map(|_| (rng.usize(..milp.constraints.len()), value(rng)))
            .collect();
        let mut variable = Variable::integer(value(rng), interval(rng), entries);
        (variable.name, variable.is_integer) = (NAMES[rng.usize(..NAMES.len())].into(), rng.bool());
        milp.variables.push(variable);
    }
    milp
}

#[test]
fn any_program_reads_back_whatever_its_names() {
    (0..1500).for_each(|seed| check_milp(&random_milp(&mut Rng::with_seed(seed))));
}

#[test]
fn mps_keeps_good_names_and_ranges() {
    let (bakery, mut text) = (milp(BAKERY[1]), Vec::new());
    formats::write_milp(&bakery, Format::Mps, &mut text).unwrap();
    assert_eq!(milp(str::from_utf8(&text).unwrap()), bakery);
}

#[test]
fn json_keeps_any_name_and_writes_it_as_plain_text() {
    let mut model = model(&format!(r#"{{"W": [{:?}]}}"#, [1; NAMES.len() + 1]));
    let names: Vec<String> =
        NAMES.iter().chain(&["\u{202e}\u{9b}😀"]).map(|&name| name.into()).collect();
    model.set_names(Some(names.clone())).unwrap();
    check_model(&model);
    let mut text = Vec::new();
    formats::write_model(&model, &mut text).unwrap();
    let text = String::from_utf8(text).unwrap();
    assert!(text.lines().all(|line| formats::plain(line) == line));
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&text).unwrap()["names"],
        serde_json::json!(names)
    );
}

#[test]
fn the_name_of_a_file_chooses_its_format() {
    let folder = tempfile::tempdir().unwrap();
    for (text, name, start) in [
        (BAKERY[0], "a.json", &b"{"[..]),
        (BAKERY[0], "a.json.gz", b"\x1f\x8b"),
        (BAKERY[2], "a.MPS", b"NAME"),
        (BAKERY[1], "a.lp", b"Maximize"),
    ] {
        let path = folder.path().join(name);
        formats::save(&read(text).unwrap(), &path).unwrap();
        assert!(fs::read(&path).unwrap().starts_with(start), "{name}");
        assert_eq!(formats::read_path(&path, &ReadOptions::default()).unwrap().label(0), "éclair");
    }
    assert!(formats::save(&read(BAKERY[0]).unwrap(), &folder.path().join("b.mps")).is_err());
}

#[test]
fn a_failed_write_leaves_the_old_file_and_no_other() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.json");
    fs::write(&path, "old").unwrap();
    let mut model = model(BAKERY[0]);
    model
        .add_term(Term::Convex(Arc::new(ConvexCallback::new(|_: &[f64], _: &mut [f64]| Ok(0.0)))))
        .unwrap();

    let error = formats::save(&Problem::Model(model), &path).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
    assert_mentions(error.message(), &["model.json", "g[1]", "callback"]);
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn links_and_permissions_survive_a_write() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let (target, link) = (folder.path().join("target"), folder.path().join("link.json"));
    fs::write(&target, "old").unwrap();
    fs::set_permissions(&target, fs::Permissions::from_mode(0o600)).unwrap();
    symlink(&target, &link).unwrap();
    formats::save(&read(BAKERY[0]).unwrap(), &link).unwrap();
    assert!(link.is_symlink() && fs::read(&target).unwrap().starts_with(b"{"));
    assert_eq!(fs::metadata(&target).unwrap().permissions().mode() & 0o777, 0o600);

    let second_name = folder.path().join("second");
    fs::hard_link(&target, &second_name).unwrap();
    formats::save(&read(BAKERY[1]).unwrap(), &second_name).unwrap();
    assert!(fs::read(&target).unwrap().starts_with(b"NAME"));

    fs::remove_file(&target).unwrap();
    formats::save(&read(BAKERY[0]).unwrap(), &link).unwrap();
    assert!(link.is_symlink() && fs::read(&target).unwrap().starts_with(b"{"));
}
