//! What a handle holds, in safe Rust.

use std::ffi::{CString, c_char};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rustc_hash::FxHashSet;

use super::pointer::c_string;
pub(super) use super::problem::Problem;
use crate::control::Workspace;
use crate::milp::near_miss;
use crate::{
    Analysis, Error, ErrorKind, Hooks, Model, Options, Point, Progress, Rational, Solution,
};

type Log = Box<dyn Fn(&str) + Sync>;
type Watcher = Box<dyn Fn(&Progress) -> bool + Sync>;
type Receiver = Box<dyn Fn(Option<&Problem>, &Point) -> bool + Sync>;

#[derive(Default)]
pub(super) struct State {
    pub(super) problem: Option<Problem>,
    pub(super) options: Options,
    /// Where the plugins that a model file names may come from.
    pub(super) plugin_folders: Vec<PathBuf>,
    /// Whether long numbers in files and programs are taken digit for digit.
    pub(super) exact_digits: bool,
    pub(super) log: Option<Log>,
    pub(super) progress: Option<Watcher>,
    pub(super) receiver: Option<Receiver>,
    cancel: Arc<AtomicBool>,
    workspace: Workspace,
    solution: Option<Solution>,
    /// False after a hidden solve, whose result is not about `problem`.
    solved_own: bool,
    /// The solution's variables in the caller's order, once they have been asked for.
    pub(super) values: Vec<Rational>,
    /// The same for one point of the list, with its index.
    pub(super) listed_values: Option<(usize, Vec<Rational>)>,
    /// The strings that the caller may still be reading.
    texts: FxHashSet<CString>,
}

impl State {
    pub(super) fn new(cancel: Arc<AtomicBool>) -> Self {
        Self { cancel, ..Self::default() }
    }

    pub(super) fn problem(&mut self) -> Result<&mut Problem, Error> {
        self.problem.as_mut().ok_or_else(no_model)
    }

    /// The problem, for a call that needs W and g.
    pub(super) fn model(&mut self) -> Result<&mut Model, Error> {
        match self.problem()? {
            Problem::Model(model) => Ok(model),
            Problem::Milp(_) => Err(Error::new(
                ErrorKind::Unsupported,
                "this call needs a model given by W and g, but the handle holds a general MILP",
            )),
        }
    }

    /// The model, for a call that passes arrays of `m` entries. A wrong `m` then reads nothing.
    pub(super) fn model_with_rows(&mut self, m: usize) -> Result<&mut Model, Error> {
        let model = self.model()?;
        match model.matrix().rows() {
            rows if rows == m => Ok(model),
            rows => Err(Error::invalid(format!("m is {m}, but W has {rows} rows"))),
        }
    }

    /// Runs `solve` under the handle's options and callbacks, and keeps what it returns. A failed
    /// solve is an error, and its best point is kept too.
    pub(super) fn run(
        &mut self,
        solve: impl FnOnce(Option<&Problem>, &Options, Hooks<'_>) -> Result<Solution, Error>,
    ) -> Result<(), Error> {
        self.forget_result();
        let problem = self.problem.as_ref();
        let show = self.receiver.as_ref().map(|show| move |point: &Point| show(problem, point));
        let hooks = Hooks {
            solution: show.as_ref().map(|show| show as _),
            cancel: Some(&self.cancel),
            log: self.log.as_deref(),
            progress: self.progress.as_deref(),
            workspace: Some(&self.workspace),
            ..Hooks::default()
        };
        let solution = solve(problem, &self.options, hooks)?;
        self.clear_cancel();
        self.solution.insert(solution).error.take().map_or(Ok(()), Err)
    }

    /// Solves the handle's own problem.
    pub(super) fn solve(&mut self) -> Result<(), Error> {
        self.problem()?;
        let outcome = self
            .run(|problem, options, hooks| Ok(problem.ok_or_else(no_model)?.solve(options, hooks)));
        self.solved_own = true;
        if let (Some(Problem::Milp(milp)), Some(solution), true) =
            (&self.problem, &self.solution, self.log.is_some())
        {
            let hooks = Hooks::default().with_cancel(&self.cancel);
            near_miss(milp, solution, &self.options, hooks).inspect(|note| self.warn(note));
            self.clear_cancel();
        }
        outcome
    }

    /// Leaves a cancellation in place, since it may be meant for the solve that follows.
    pub(super) fn analyze(&mut self) -> Result<Analysis, Error> {
        let (options, cancel) = (self.options.clone(), Arc::clone(&self.cancel));
        self.problem()?.analyze_with(&options, Hooks::default().with_cancel(&cancel))
    }

    pub(super) fn warn(&self, note: &str) {
        self.log.iter().for_each(|log| log(&format!("warning: {note}")));
    }

    /// The problem that the result is about, where the handle holds it.
    pub(super) fn solved_problem(&self) -> Option<&Problem> {
        self.problem.as_ref().filter(|_| self.solved_own)
    }

    pub(super) fn clear_cancel(&self) {
        self.cancel.store(false, Relaxed);
    }

    pub(super) fn solution(&self) -> Result<&Solution, Error> {
        self.solution.as_ref().ok_or_else(|| {
            let message = "there is no result: the model has not been solved since it last changed";
            Error::new(ErrorKind::OutOfOrder, message)
        })
    }

    /// A copy of `text` that lives until the next call that changes the handle.
    pub(super) fn lend(&mut self, text: &str) -> *const c_char {
        let text = c_string(text);
        if let Some(known) = self.texts.get(&text) {
            return known.as_ptr();
        }
        let pointer = text.as_ptr();
        self.texts.insert(text);
        pointer
    }

    pub(super) fn forget_texts(&mut self) {
        self.texts.clear();
    }

    pub(super) fn forget_result(&mut self) {
        self.solution = None;
        self.solved_own = false;
        self.values.clear();
        self.listed_values = None;
        self.forget_texts();
    }
}

fn no_model() -> Error {
    let message = "the handle has no model: set W, set a MILP or read a file first";
    Error::new(ErrorKind::OutOfOrder, message)
}
