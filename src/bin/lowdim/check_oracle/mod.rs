//! `lowdim check-oracle`: random small queries, each compared with a look at all of its points.

mod case;
mod judge;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;
use fastrand::Rng;
use lowdim::control::{Halt, Monitor};
use lowdim::plugin::Plugin;
use lowdim::{BigInt, Error, Hooks, Options};

use self::case::Case;
use self::judge::{Finding, Judge};
use crate::terminal;

#[derive(Args)]
pub struct CheckOracle {
    /// The plugin to check
    #[arg(value_name = "NAME|PATH")]
    plugin: PathBuf,
    /// The text that configures it [default: its own example]
    #[arg(long, visible_alias = "plugin-config", value_name = "TEXT", allow_hyphen_values = true)]
    config: Option<String>,
    /// Look for the plugin in this folder too; may be repeated
    #[arg(long = "plugin-dir", value_name = "FOLDER")]
    folders: Vec<PathBuf>,
    /// The number of rows, and so of variables in a query
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=8))]
    rows: u8,
    /// The number of queries
    #[arg(long, default_value_t = 1000, value_parser = clap::value_parser!(u32).range(1..))]
    queries: u32,
    /// Ask about points around this b: one value for each row, or one for all
    #[arg(
        long,
        value_name = "B,B,...",
        default_value = "0",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    around: Vec<BigInt>,
    /// How far from there most points lie
    #[arg(long, default_value_t = 100, value_parser = clap::value_parser!(i64).range(0..))]
    radius: i64,
    /// Also ask queries that lack a bound
    #[arg(long)]
    unbounded: bool,
    /// Seeds the random queries
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

impl CheckOracle {
    pub fn run(self) -> Result<ExitCode, Error> {
        let rows = usize::from(self.rows);
        let centre = match &self.around[..] {
            [value] => vec![value.clone(); rows],
            values if values.len() == rows => values.to_vec(),
            values => {
                let len = values.len();
                return Err(Error::invalid(format!("--around has {len} values for {rows} rows")));
            }
        };
        // SAFETY: the user named this plugin, and so trusts it to keep the ABI.
        let plugin = unsafe { Plugin::load(&self.plugin, &self.folders) }?;
        let oracle =
            plugin.oracle(self.config.as_deref().unwrap_or(plugin.example_config()), rows)?;
        if oracle.is_by_values() {
            let name = plugin.name();
            return Err(Error::invalid(format!(
                "`{name}` gives values alone, so it has no answers to check"
            )));
        }
        let options = Options::default();
        let monitor = Monitor::new(&options, Hooks::default());
        let judge = Judge::new(oracle, monitor.control());
        let (mut rng, mut with_points) = (Rng::with_seed(self.seed), 0);
        for number in 1..=self.queries {
            let case = Case::random(&mut rng, &centre, self.radius, self.unbounded);
            let fault = match judge.examine(&case) {
                Ok(Finding::Right { has_point }) => {
                    with_points += u32::from(has_point);
                    continue;
                }
                Ok(Finding::Wrong(fault)) => fault,
                Err(Halt::Failed(error)) => error.to_string(),
                Err(_) => "the oracle ran out of memory".into(),
            };
            let title = format!("`{}` is wrong on query {number}: {fault}", plugin.name());
            terminal::print_lines(&[vec![title], case.lines()].concat())?;
            return Ok(ExitCode::FAILURE);
        }
        if with_points == 0 {
            let advice =
                "so nothing was checked; aim them at its domain with --around and --radius";
            return Err(Error::invalid(format!("g is infinite in every query, {advice}")));
        }
        let (name, queries) = (plugin.name(), self.queries);
        let closeness = if monitor.control().is_exact() { "exactly" } else { "within tolerance" };
        terminal::print_lines(&[format!(
            "`{name}` agrees {closeness} with exhaustive search on {queries} queries, \
             {with_points} of them feasible"
        )])?;
        Ok(ExitCode::SUCCESS)
    }
}
