//! The flags that set options. The library's table parses each value, so the rules are its own.

use std::fmt::Write;
use std::process::ExitCode;
use std::thread;

use clap::Args;
use lowdim::options::OPTIONS;
use lowdim::{Error, Options};

use crate::terminal;

#[derive(Args, Debug, Default, PartialEq)]
#[command(next_help_heading = "Search")]
pub struct Settings {
    /// Stop after this long, with the best point and bound so far
    #[arg(long, value_name = "SECONDS", allow_hyphen_values = true)]
    time_limit: Option<String>,
    /// Memory for the search, such as 512M or 2G
    #[arg(long, value_name = "SIZE", allow_hyphen_values = true)]
    memory_limit: Option<String>,
    /// How many threads may work [default: all cores]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    threads: Option<String>,
    /// Which engine runs: auto, core or enumerate [default: auto]
    #[arg(long)]
    method: Option<String>,
    /// Seek only points strictly better than this
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    cutoff: Option<String>,
    /// Stop once objective and bound differ by at most this share of the objective [default: 0]
    #[arg(long, value_name = "RATIO", allow_hyphen_values = true)]
    gap: Option<String>,
    /// List the K best points
    #[arg(long, value_name = "K", allow_hyphen_values = true)]
    solutions: Option<String>,
    /// List the points within this of the optimum: up to K, or else up to 10000
    #[arg(long, value_name = "DISTANCE", allow_hyphen_values = true)]
    within: Option<String>,
    /// Set any option that `lowdim options` lists; may be repeated
    #[arg(long = "option", value_name = "NAME=VALUE")]
    others: Vec<String>,
}

impl Settings {
    /// Where the value of a flag goes, for the flags that take one value.
    pub fn flag(&mut self, flag: &str) -> Option<&mut Option<String>> {
        Some(match flag {
            "--time-limit" => &mut self.time_limit,
            "--memory-limit" => &mut self.memory_limit,
            "--threads" => &mut self.threads,
            "--method" => &mut self.method,
            "--cutoff" => &mut self.cutoff,
            "--gap" => &mut self.gap,
            "--solutions" => &mut self.solutions,
            "--within" => &mut self.within,
            _ => return None,
        })
    }

    pub fn options(&self) -> Result<Options, Error> {
        let mut options = Options::default();
        if self.threads.is_none() {
            options.threads = cores();
        }
        for (name, value) in [
            ("time_limit", &self.time_limit),
            ("memory_limit", &self.memory_limit),
            ("threads", &self.threads),
            ("method", &self.method),
            ("cutoff", &self.cutoff),
            ("gap", &self.gap),
            ("solutions", &self.solutions),
            ("within", &self.within),
        ] {
            let flag = |error: Error| error.at(format_args!("--{}", name.replace('_', "-")));
            value.iter().try_for_each(|value| options.set(name, value)).map_err(flag)?;
        }
        for setting in &self.others {
            let (name, value) = (setting.split_once('=')).ok_or_else(|| {
                Error::invalid(format!("--option takes NAME=VALUE, not `{setting}`"))
            })?;
            options.set(name, value).map_err(|error| error.at("--option"))?;
        }
        Ok(options)
    }
}

/// The cores that this process may use.
fn cores() -> usize {
    few_cores().unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from))
}

/// The cores, where there are so few that exceeding a container's CPU quota does no harm. Looking
/// the quota up takes longer than many solves.
#[cfg(target_os = "linux")]
fn few_cores() -> Option<usize> {
    const FEW: usize = 8;
    // SAFETY: zeros are an empty set, and the kernel writes no more than the size that it is told.
    let count = unsafe {
        let mut set = std::mem::zeroed::<libc::cpu_set_t>();
        libc::sched_getaffinity(0, size_of_val(&set), &raw mut set);
        libc::CPU_COUNT(&set)
    };
    usize::try_from(count).ok().filter(|count| (1..=FEW).contains(count))
}

#[cfg(not(target_os = "linux"))]
fn few_cores() -> Option<usize> {
    None
}

/// `lowdim options`.
pub fn list() -> Result<ExitCode, Error> {
    let mut text = String::new();
    for option in OPTIONS {
        let default = if option.name() == "threads" { "all cores" } else { option.default_value() };
        let (name, help, range) = (option.name(), option.help(), option.range());
        let _ = writeln!(text, "{name}\n    {help}.\n    Values: {range}. Default: {default}.");
    }
    terminal::print(&text).map(|()| ExitCode::SUCCESS)
}
