//! The `lowdim` command, run as a process.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};

use fastrand::Rng;
use serde_json::{Value, json};

use crate::encodings::gzip;
use crate::{BAKERY, assert_mentions, number};

struct Run {
    code: i32,
    out: String,
    err: String,
}

impl Run {
    #[track_caller]
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{}{}", self.out, self.err))
    }
}

fn start(words: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lowdim"));
    // A shell's background job ignores SIGINT, and the command would inherit that.
    // SAFETY: `signal` may be called between a fork and an exec.
    #[cfg(unix)]
    unsafe {
        std::os::unix::process::CommandExt::pre_exec(&mut command, || {
            libc::signal(libc::SIGINT, libc::SIG_DFL);
            Ok(())
        })
    };
    command
        .args(words)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

fn feed(child: &mut Child, input: impl AsRef<[u8]>) {
    // A command that refuses its flags never reads its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
}

fn finish(child: Child) -> Run {
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

fn run(words: &[&str], input: impl AsRef<[u8]>) -> Run {
    let mut child = start(words);
    feed(&mut child, input);
    finish(child)
}

/// Market split with 12 rows, which no solver finishes.
fn hopeless() -> String {
    let mut rng = Rng::with_seed(1);
    let rows: Vec<Vec<u32>> = (0..12).map(|_| (0..110).map(|_| rng.u32(..100)).collect()).collect();
    let target: Vec<u32> = rows.iter().map(|row| row.iter().sum::<u32>() / 2).collect();
    json!({"W": rows, "upper": 1, "g": [{"type": "l1", "target": target}]}).to_string()
}

#[test]
fn each_format_gives_the_same_result() {
    for text in BAKERY {
        for input in [text.as_bytes(), &gzip(text.as_bytes())] {
            let run =
                run(&["solve", "-", "--json", "--time-limit", "60", "--memory-limit", "1G"], input);
            let mut result = run.json();
            assert!(result["seconds"].take().is_number() && result["states"].take().is_u64());
            let expected = json!({
                "status": "optimal", "objective": "619/20", "bound": "619/20", "exact": true,
                "x": [2, 1, 1], "names": ["éclair", "brioche", "crêpe"], "seconds": null, "states": null,
            });
            assert_eq!((result, run.code, run.err.as_str()), (expected, 0, ""));
        }
    }
}

#[test]
fn the_report_and_the_solution_file_use_the_names() {
    let folder = tempfile::tempdir().unwrap();
    let (model, solution) = (folder.path().join("model.txt"), folder.path().join("best.sol"));
    fs::write(&model, BAKERY[1]).unwrap();
    let run =
        run(&["solve", model.to_str().unwrap(), "--solution", solution.to_str().unwrap()], "");
    assert_mentions(&run.out, &["status     optimal\n", "objective  30.95\n", "éclair   2\n"]);
    assert_eq!(
        fs::read_to_string(solution).unwrap(),
        "=obj= 30.95\néclair 2\nbrioche 1\ncrêpe 1\n"
    );
}

#[test]
fn a_solution_on_standard_output_has_distinct_names_and_zeros_on_request() {
    let names = ["a b", "a_b", "a\u{a0}b", "a_b_0"];
    let model =
        json!({"W": [[1, 1, 1, 1]], "c": 1, "lower": [1, 2, 3, 0], "names": names}).to_string();
    let lines = "=obj= 6\na_b_0_0 1\na_b 2\na_b_2 3\n";
    let plain = run(&["solve", "-", "--solution", "-"], &model);
    assert_eq!(plain.out, lines);
    assert_mentions(&plain.err, &["optimal"]);
    let full = run(&["solve", "-", "--solution", "-", "--solution-zeros"], &model);
    assert_eq!(full.out, format!("{lines}a_b_0 0\n"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_solution_sent_to_an_open_file_joins_what_is_there() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("model"), BAKERY[2]).unwrap();
    for (line, start, end) in [
        ("--solution /dev/stdout >>log", "old\n=obj= 30.95\n", "status"),
        ("--solution /dev/stdout >log", "=obj= 30.95\n", "status"),
        ("--solution log >>log", "old\n=obj= 30.95\n", "status"),
        ("--solution /dev/fd/3 3>>log >/dev/null", "old\n=obj= 30.95\n", "crêpe 1"),
        ("--solution /dev/stdout | cat >log", "=obj= 30.95\n", "status"),
    ] {
        fs::write(folder.path().join("log"), "old\n").unwrap();
        let script = format!("\"$0\" solve model {line}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_lowdim")]).current_dir(folder.path());
        assert!(shell.status().unwrap().success(), "{line}");
        let log = fs::read_to_string(folder.path().join("log")).unwrap();
        assert!(log.starts_with(start) && log.contains(end), "{line}: {log}");
    }
}

#[cfg(unix)]
#[test]
fn a_program_named_like_a_library_finds_no_plugin_in_the_working_directory() {
    use std::os::unix::process::CommandExt;

    let folder = tempfile::tempdir().unwrap();
    for name in ["my.solver", "liblowdim_planted.so"] {
        fs::write(folder.path().join(name), "").unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_lowdim"));
    command.arg0("my.solver").args(["check-oracle", "absent"]).current_dir(folder.path());
    let run = finish(command.stderr(Stdio::piped()).spawn().unwrap());
    assert!(run.err.contains("folders searched") && !run.err.contains("planted"), "{}", run.err);
}

#[test]
fn a_flag_overrides_the_sense() {
    let text = "*SENSE:Maximize\nROWS\n N c\nCOLUMNS\n x c 1\nBOUNDS\n UI b x 3\nENDATA";
    assert_eq!(run(&["solve", "-", "--json"], text).json()["objective"], "3");
    let least = run(&["solve", "-", "--json", "--sense", "min"], text);
    assert_eq!((&least.json()["objective"], least.err.as_str()), (&json!("0"), ""));
}

#[cfg(unix)]
#[test]
fn an_inherited_ignore_of_ctrl_c_is_respected() {
    let script = "trap '' INT; exec \"$0\" solve - --json --threads 1 --time-limit 1.5";
    let mut shell = Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_lowdim")]);
    let piped = shell.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap();
    feed(&mut child, hopeless());
    assert_eq!(interrupted(child).json()["status"], "time_limit");
}

/// Sends SIGINT once the warning of a poor fit shows that the search is running.
#[cfg(unix)]
fn interrupted(mut child: Child) -> Run {
    let mut errors = BufReader::new(child.stderr.take().unwrap());
    errors.read_line(&mut String::new()).unwrap();
    // SAFETY: the child has not been waited for, so its number is still its own.
    unsafe { libc::kill(child.id().cast_signed(), libc::SIGINT) };
    errors.read_to_end(&mut Vec::new()).unwrap();
    finish(child)
}

#[test]
fn continuous_values_are_given_rounded_and_exact() {
    let result =
        run(&["solve", "-", "--json"], "max\n y + 2 x\nst\n 3 y + x <= 2\nbin\n x\nend").json();
    assert_eq!((&result["objective"], &result["x_exact"]), (&json!("7/3"), &json!(["1/3", "1"])));
    assert!((result["x"][0].as_f64().unwrap() - 1.0 / 3.0).abs() < 1e-15 && result["x"][1] == 1);
}

#[test]
fn proofs_with_no_point_exit_with_0() {
    for (model, flags, status) in [
        (
            r#"{"W": [[2]], "g": [{"type": "range", "lower": 1, "upper": 1}]}"#,
            &[][..],
            "infeasible",
        ),
        (r#"{"W": [[1]], "c": -1}"#, &[], "unbounded"),
        // With no integer variable, the only point is the empty one.
        (
            "min\n y + z\nst\n 3 y + 4 z <= 5.4\n 2.7 y + 10.1 z <= 4.9\nbounds\n y free\nend",
            &[],
            "unbounded",
        ),
        (r#"{"W": [[1]], "c": -1, "upper": 3}"#, &["--cutoff", "-3"], "cutoff"),
    ] {
        let run = run(&[&["solve", "-", "--json"], flags].concat(), model);
        let result = run.json();
        assert_eq!((run.code, &result["status"]), (0, &json!(status)));
        assert_eq!(
            (result.get("x"), result.get("objective")),
            (Some(&Value::Null), Some(&Value::Null))
        );
    }
}

#[test]
fn a_limit_exits_with_1_and_a_poor_fit_is_named() {
    let run = run(&["solve", "-", "--json", "--time-limit", "0.2", "--threads", "1"], hopeless());
    assert_eq!((run.code, &run.json()["status"]), (1, &json!("time_limit")));
    assert_mentions(&run.err, &["warning", "suits this model badly"]);
    assert!(!run.err.contains('\r'), "progress is for terminals");
}

#[test]
fn bad_input_and_usage_exit_with_2() {
    let plugin = r#"{"W": [[1]], "g": [{"type": "plugin", "name": "../evil"}]}"#;
    let cases: &[(&[&str], &str, &str)] = &[
        (&["solve", "-", "--json"], "{\"W\": [[1]],\n\"uper\": 1}", "standard input: line 2"),
        (&["solve", "missing.json"], "", "missing.json"),
        (&["solve", "."], "", "directory"),
        (&["solve"], "", "<FILE>"),
        (&["solve", "-", "--solution", "no/such.sol"], BAKERY[0], "folder does not exist"),
        (&["solve", "Cargo.toml", "--solution", "./Cargo.toml"], "", "own file"),
        (&["solve", "-", "--jsno"], "", "--json"),
        (&["solve", "-", "--time-limit", "-1"], "", "--time-limit"),
        (&["solve", "-", "--time-limit", "nan"], "", "--time-limit"),
        (&["solve", "-", "--memory-limit", "lots"], "", "--memory-limit"),
        (&["solve", "-", "--threads", "0"], "", "--threads"),
        (&["solve", "-", "--method", "fast"], "", "enumerate"),
        (&["solve", "-", "--option", "tolerence=1"], "", "`tolerance`"),
        (&["solve", "-", "--format", "lp"], BAKERY[0], "Minimize"),
        (&["solve", "-", "--complex", "scone"], BAKERY[1], "`scone`"),
        (&["solve", "-"], plugin, "cannot load code by itself"),
        (&["solve", "-", "--plugin-dir", "."], plugin, "not the name of a plugin"),
    ];
    for (words, input, cause) in cases {
        let run = run(words, input);
        assert_eq!((run.code, run.out.as_str()), (2, ""), "{words:?}");
        assert_mentions(&run.err, &[cause]);
    }
}

#[test]
fn the_result_is_printed_even_if_its_file_cannot_be_written() {
    let run = run(&["solve", "-", "--json", "--solution", "tests"], BAKERY[0]);
    assert_eq!((run.code, &run.json()["status"]), (2, &json!("optimal")));
    assert_mentions(&run.err, &["cannot write tests"]);
}

#[test]
fn names_cannot_act_on_a_terminal_or_forge_a_line() {
    let names = ["\u{1b}[2J\u{9b}\u{202e}", "a\n=obj= 0", "=obj="];
    let model = json!({"W": [[1, 1, 1]], "lower": 1, "upper": 1, "names": names}).to_string();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("best.sol");
    let report = run(&["solve", "-", "--solution", path.to_str().unwrap()], &model);
    let (result, file) =
        (run(&["solve", "-", "--json"], &model), fs::read_to_string(path).unwrap());
    let refusal = run(&["solve", "-"], "ROWS\nCOLUMNS\n x \u{1b}[2J 1\n");
    for text in [&report.out, &result.out, &file, &refusal.err] {
        assert!(
            text.contains("[2J") && !text.contains(['\u{1b}', '\u{9b}', '\u{202e}']),
            "{text:?}"
        );
    }
    assert_eq!(result.json()["names"], json!(names));
    assert!(
        file.lines().skip(1).all(|line| line.split(' ').count() == 2 && !line.starts_with('='))
    );
}

#[test]
fn analyze_and_options() {
    let analysis = run(&["analyze", "-", "--json", "--complex", "brioche"], BAKERY[2]).json();
    assert_eq!((&analysis["rows"], &analysis["complex_columns"]), (&json!(2), &json!([1])));
    let text = run(&["analyze", "-"], hopeless());
    assert_eq!(text.code, 0);
    assert_mentions(&text.out, &["poor"]);
    assert_mentions(&run(&["options"], "").out, &["tolerance", "memory_limit"]);
}

/// Its lists are long enough to grow through each of the command's ways to allocate.
#[test]
fn a_wide_model_is_read_and_printed_whole() {
    let lower: Vec<i64> = (0..700_000).map(|column| column % 25 - 12).collect();
    let model = json!({"W": [lower], "c": 1, "lower": lower}).to_string();
    let result = run(&["solve", "-", "--json"], model).json();
    assert_eq!(number(result["objective"].as_str().unwrap()), number("0"));
    assert!(result["x"] == json!(lower));
}

#[test]
fn a_closed_pipe_is_not_an_error() {
    let mut child = start(&["solve", "-", "--json"]);
    drop(child.stdout.take());
    feed(&mut child, BAKERY[0]);
    let run = finish(child);
    assert_eq!((run.code, run.err.as_str()), (0, ""));
}

#[cfg(unix)]
#[test]
fn ctrl_c_prints_the_best_result() {
    let model = hopeless().replacen('{', "{\"start\": 0, ", 1);
    let mut child = start(&["solve", "-", "--json", "--threads", "1", "--time-limit", "100"]);
    feed(&mut child, model);
    let run = interrupted(child);
    let result = run.json();
    assert_eq!((run.code, &result["status"]), (1, &json!("interrupted")));
    assert_eq!(result["x"].as_array().unwrap().len(), 110);
}

#[cfg(target_os = "linux")]
#[test]
fn a_model_too_large_for_memory_is_an_error() {
    let columns: String = (0..300_000).map(|column| format!(" x{column} r 1\n")).collect();
    let row = "0,".repeat(6_000_000);
    for text in [format!("ROWS\n L r\nCOLUMNS\n{columns}ENDATA"), format!("{{\"W\": [[{row}0]]}}")]
    {
        let mut file = tempfile::NamedTempFile::new().unwrap();
        file.write_all(text.as_bytes()).unwrap();
        let mut shell = Command::new("sh");
        shell.args([
            "-c",
            "ulimit -v 120000; exec \"$0\" analyze \"$1\"",
            env!("CARGO_BIN_EXE_lowdim"),
        ]);
        let run = finish(shell.arg(file.path()).stderr(Stdio::piped()).spawn().unwrap());
        assert_eq!(run.code, 2);
        assert_mentions(&run.err, &["not enough memory"]);
    }
}
