//! The model file, and the plugins that the command line allows it.

use std::cell::Cell;
use std::collections::HashMap;
use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use lowdim::formats::{self, Format, PluginRequest, Problem, ReadOptions};
use lowdim::plugin::{self, Plugin};
use lowdim::{Error, ErrorKind, Sense, Term};

use crate::terminal;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum FormatName {
    Json,
    Mps,
    FixedMps,
    Lp,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum SenseName {
    #[value(aliases = ["minimize", "minimise"])]
    Min,
    #[value(aliases = ["maximize", "maximise"])]
    Max,
}

#[derive(Args, Debug, Default, PartialEq)]
#[command(next_help_heading = "Input")]
pub struct Input {
    /// A JSON, MPS or LP file, gzipped or not; - is standard input
    #[arg(help_heading = None)]
    file: PathBuf,
    /// The file's format [default: told from its content]
    #[arg(long)]
    format: Option<FormatName>,
    /// Take every digit of an MPS or LP file as meant, even in numbers printed from doubles
    #[arg(long)]
    exact_digits: bool,
    /// Minimise or maximise, whatever the file says
    #[arg(long)]
    sense: Option<SenseName>,
    /// The variables that lattice branching handles, by name or by number from 0; or none
    #[arg(long, value_name = "A,B,...")]
    complex: Option<String>,
    /// Load a plugin for the model's `plugin` terms, or else add it to g; may be repeated
    #[arg(long = "plugin", value_name = "NAME|PATH")]
    plugins: Vec<PathBuf>,
    /// Let the model load any plugin in this folder; may be repeated
    #[arg(long = "plugin-dir", value_name = "FOLDER")]
    plugin_folders: Vec<PathBuf>,
    /// Add the last --plugin to g as a term of its own, configured by this text
    #[arg(long, value_name = "TEXT", requires = "plugins", allow_hyphen_values = true)]
    plugin_config: Option<String>,
}

/// A plugin that the command line named.
struct Loaded {
    plugin: Plugin,
    is_used: Cell<bool>,
}

impl Loaded {
    fn term(&self, config: &str, rows: usize) -> Result<Term, Error> {
        self.is_used.set(true);
        self.plugin.oracle(config, rows).map(Term::Oracle)
    }
}

impl Input {
    pub fn of(file: PathBuf) -> Self {
        Self { file, ..Self::default() }
    }

    /// Whether `path` is the model's own file.
    pub fn is_at(&self, path: &Path) -> bool {
        let identity = |path: &Path| {
            let file = path.metadata().ok().filter(|file| file.is_file())?;
            Some((file.dev(), file.ino()))
        };
        let own = if self.file.as_os_str() == "-" { Path::new("/dev/stdin") } else { &self.file };
        identity(path).is_some_and(|file| Some(file) == identity(own))
    }

    pub fn read(&self) -> Result<Problem, Error> {
        let load = |name: &PathBuf| {
            // SAFETY: the user named this plugin, and so trusts it to keep the ABI.
            let plugin = unsafe { Plugin::load(name, &self.plugin_folders) }?;
            Ok(Loaded { plugin, is_used: Cell::new(false) })
        };
        let loaded = self.plugins.iter().map(load).collect::<Result<Vec<_>, Error>>()?;
        let mut problem = self.read_file(&|request| self.resolve(request, &loaded))?;

        for (index, extra) in loaded.iter().enumerate() {
            let config = self.plugin_config.as_deref().filter(|_| index + 1 == loaded.len());
            if config.is_some() || !extra.is_used.get() {
                let Problem::Model(model) = &mut problem else {
                    return Err(Error::invalid("--plugin needs a JSON model, which states its W"));
                };
                model.add_term(extra.term(config.unwrap_or(""), model.matrix().rows())?)?;
            }
        }
        if let Some(list) = &self.complex {
            choose_complex(&mut problem, list).map_err(|error| error.at("--complex"))?;
        }
        Ok(problem)
    }

    fn read_file(&self, resolve: &formats::PluginResolver<'_>) -> Result<Problem, Error> {
        let is_stdin = self.file.as_os_str() == "-";
        let warn = |note: &str| match is_stdin {
            true => terminal::warn(&format!("standard input: {note}")),
            false => terminal::warn(&format!("{}: {note}", self.file.display())),
        };
        let mut options = ReadOptions::default();
        options.plugins = Some(resolve);
        options.warn = Some(&warn);
        options.exact_digits = self.exact_digits;
        options.sense = self.sense.map(|name| match name {
            SenseName::Min => Sense::Minimise,
            SenseName::Max => Sense::Maximise,
        });
        options.format = self.format.map(|name| match name {
            FormatName::Json => Format::Json,
            FormatName::Mps => Format::Mps,
            FormatName::FixedMps => Format::FixedMps,
            FormatName::Lp => Format::Lp,
        });
        if is_stdin {
            formats::read_from(io::stdin().lock(), &options)
                .map_err(|error| error.at("standard input"))
        } else {
            formats::read_path(&self.file, &options)
        }
    }

    fn resolve(&self, request: &PluginRequest<'_>, loaded: &[Loaded]) -> Result<Term, Error> {
        let wanted = request.name.replace('-', "_");
        if let Some(found) =
            loaded.iter().find(|loaded| loaded.plugin.name().replace('-', "_") == wanted)
        {
            return found.term(request.config, request.rows);
        }
        if self.plugin_folders.is_empty() {
            let message = format!(
                "the model asks for the plugin `{}`, but a file cannot load code by itself; \
                 allow it with --plugin or --plugin-dir",
                request.name
            );
            return Err(Error::new(ErrorKind::Plugin, message));
        }
        let path = plugin::find(request.name, &self.plugin_folders)?;
        // SAFETY: the user named this folder, and so trusts its plugins to keep the ABI.
        unsafe { Plugin::load(path, &[]) }?.oracle(request.config, request.rows).map(Term::Oracle)
    }
}

fn choose_complex(problem: &mut Problem, list: &str) -> Result<(), Error> {
    let count = match problem {
        Problem::Model(model) => model.matrix().columns(),
        Problem::Milp(milp) => milp.variables.len(),
    };
    let by_name: HashMap<_, _> = (0..count).map(|column| (problem.label(column), column)).collect();
    let find = |name: &str| {
        let column = by_name.get(name).copied().or_else(|| name.parse().ok());
        column.ok_or_else(|| Error::invalid(format!("there is no variable named `{name}`")))
    };
    let columns = match list {
        "none" => Vec::new(),
        _ => list.split(',').map(find).collect::<Result<_, _>>()?,
    };
    match problem {
        Problem::Model(model) => model.set_complex_columns(Some(columns)),
        Problem::Milp(milp) => {
            milp.complex_columns = Some(columns);
            milp.validate()
        }
    }
}
