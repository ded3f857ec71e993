//! `lowdim solve`.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;
use lowdim::formats::Problem;
use lowdim::{Error, Hooks, Progress, formats};
use lowdim::{Solution, Status, milp};

use crate::input::Input;
use crate::settings::Settings;
use crate::watch::Watch;
use crate::{interrupt, report, terminal};

#[derive(Args, Debug, Default, PartialEq)]
#[command(after_help = "\
Exit codes:
  0  proved: optimal, infeasible, unbounded, nothing beats the cutoff, or within --gap
  1  stopped early by a limit or by Ctrl-C, with the best point and bound so far
  2  bad input or usage, or a failed plugin")]
pub struct Solve {
    /// Print one JSON object instead of a report
    #[arg(long)]
    json: bool,
    /// Also write the point to this file, as MIPLIB's checker reads it, or as JSON if it ends in .json; - is standard output
    #[arg(long, value_name = "FILE")]
    solution: Option<PathBuf>,
    /// List the variables at 0 in the solution file too, as Gurobi needs in a start
    #[arg(long, requires = "solution")]
    solution_zeros: bool,
    /// Log the steps of the search to standard error
    #[arg(long, short)]
    verbose: bool,
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    input: Input,
}

impl Solve {
    /// Reads the usual command line: a file, `--json` and limits. Building clap's parser takes
    /// longer than many solves, so it gets only the lines for which this returns `None`.
    pub fn from_plain_words(mut words: impl Iterator<Item = OsString>) -> Option<Self> {
        words.next().filter(|word| word == "solve")?;
        let mut words = words.map(|word| word.into_string().ok());
        let is_value = |word: &String| !word.is_empty() && !word.starts_with('-');
        let (mut solve, mut file) = (Self::default(), None);
        while let Some(word) = words.next() {
            let word = word?;
            let is_repeat = if word == "--json" {
                std::mem::replace(&mut solve.json, true)
            } else if is_value(&word) || word == "-" {
                file.replace(word).is_some()
            } else {
                solve.settings.flag(&word)?.replace(words.next()?.filter(is_value)?).is_some()
            };
            if is_repeat {
                return None;
            }
        }
        Some(Self { input: Input::of(file?.into()), ..solve })
    }

    /// Catches before a long solve the slips that would lose its result, or the model.
    fn check_solution_path(&self) -> Result<(), Error> {
        if self.json && self.prints_solution() {
            return Err(Error::invalid("--json and --solution - would share the standard output"));
        }
        let Some(path) = self.solution.as_ref().filter(|_| !self.prints_solution()) else {
            return Ok(());
        };
        let cause = match path.parent().filter(|folder| !folder.as_os_str().is_empty()) {
            Some(folder) if !folder.is_dir() => "its folder does not exist",
            _ if self.input.is_at(path) => "it is the model's own file",
            _ => return Ok(()),
        };
        Err(Error::invalid(format!("cannot write {}: {cause}", path.display())))
    }

    fn prints_solution(&self) -> bool {
        self.solution.as_ref().is_some_and(|path| path.as_os_str() == "-")
    }

    fn save(&self, problem: &Problem, solution: &Solution) -> Result<(), Error> {
        let Some(path) = &self.solution else { return Ok(()) };
        match (self.prints_solution(), self.solution_zeros) {
            (true, false) => terminal::output(|to| formats::write_solution(problem, solution, to)),
            (true, true) => {
                terminal::output(|to| formats::write_full_solution(problem, solution, to))
            }
            (false, false) => formats::save_solution(problem, solution, path),
            (false, true) => formats::save_full_solution(problem, solution, path),
        }
    }

    pub fn run(self) -> Result<ExitCode, Error> {
        let options = self.settings.options()?;
        self.check_solution_path()?;
        let problem = self.input.read()?;

        let cancel = interrupt::catch();
        let watch = Watch::new(&problem, &options, cancel);
        let (log, progress) = (|line: &str| watch.log(line), |now: &Progress| watch.progress(now));
        let mut hooks = Hooks::default();
        hooks.cancel = Some(cancel);
        hooks.log = self.verbose.then_some(&log);
        hooks.progress = Some(&progress);
        let solution = problem.solve_with(&options, hooks);
        watch.finish(solution.status);
        if let Problem::Milp(program) = &problem {
            milp::near_miss(program, &solution, &options, hooks)
                .inspect(|note| terminal::warn(note));
        }

        // A failure with no point leaves only its message.
        if let (Some(error), None) = (&solution.error, &solution.x) {
            return Err(error.clone());
        }
        // Neither place loses the result because the other cannot be written.
        let saved = self.save(&problem, &solution);
        if self.json {
            terminal::output(|to| formats::write_result(&problem, &solution, to))?;
        } else if self.prints_solution() {
            terminal::show(&report::of(&problem, &solution));
        } else {
            terminal::print(&report::of(&problem, &solution))?;
        }
        // Freeing a program column by column takes as long as a quick solve. A model is dropped,
        // since its plugins may have work to finish.
        if let Problem::Milp(_) = problem {
            std::mem::forget(problem);
        }
        saved?;
        let is_done = solution.status.is_proved() || solution.status == Status::GapLimit;
        solution.error.map_or(Ok(ExitCode::from(u8::from(!is_done))), Err)
    }
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::Solve;
    use crate::{Action, Command};

    #[test]
    fn plain_words_mean_what_they_do_to_clap() {
        let flags =
            ["--json", "--time-limit", "--memory-limit", "--threads", "--method", "--cutoff"];
        let words = [&flags[..], &["a.json", "2", "2", "2", "-", "-1", "", "--", "-v"]].concat();
        let (mut rng, mut plain) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..20_000 {
            let mut line = vec!["lowdim", "solve"];
            line.extend((0..rng.usize(..7)).map(|_| words[rng.usize(..words.len())]));
            let Some(quick) = Solve::from_plain_words(line[1..].iter().map(Into::into)) else {
                continue;
            };
            let Action::Solve(full) = Command::try_parse_from(&line).unwrap().action else {
                unreachable!()
            };
            assert_eq!(quick, full, "{line:?}");
            plain += 1;
        }
        assert!(plain > 1000);
    }
}
