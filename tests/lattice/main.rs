//! Hermite form, basis reduction, Lenstra–Kannan and complex columns.

#[path = "../common/mod.rs"]
mod common;

mod bases;
mod branching;
mod columns;
mod limits;
mod terms;
mod threads;

use lowdim::control::{Control, Monitor};
use lowdim::{BigInt, Hooks, Model, Options};

/// Runs `test` with no limit but a generous one on time.
fn with_control<T>(test: impl FnOnce(Control<'_>) -> T) -> T {
    let options = patient();
    test(Monitor::new(&options, Hooks::default()).control())
}

/// Turns a search that would never end into a failure.
fn patient() -> Options {
    let mut options = Options::default();
    options.time_limit = Some(std::time::Duration::from_secs(120));
    options
}

fn bigs(values: impl IntoIterator<Item = i64>) -> Vec<BigInt> {
    values.into_iter().map(BigInt::from).collect()
}

fn all_complex(mut model: Model) -> Model {
    model.set_complex_columns(Some((0..model.matrix().columns()).collect())).unwrap();
    model
}
