//! Opens a shared object, or takes a table in-process, and checks what it offers.

use std::error::Error as _;
use std::ffi::{OsStr, c_void};
use std::mem::offset_of;
use std::path::{self, Path, PathBuf};
use std::ptr;
use std::sync::Arc;

use libloading::Library;

use super::abi::*;
use super::call::{HOST, text_at};
use super::folders::{default_folders, find, is_name, name_of};
use super::foreign::Foreign;
use super::wire::read_sized;
use crate::oracle::Oracle;
use crate::{Error, ErrorKind};

const ENTRY: &str = "lowdim_plugin_entry";

/// A maker of oracles. Its code stays loaded while it, a copy or one of its oracles lives.
#[derive(Clone, Debug)]
pub struct Plugin(Arc<Parts>);

#[derive(Debug)]
struct Parts {
    table: lowdim_oracle,
    name: String,
    description: String,
    example_config: String,
    file: Option<(PathBuf, Library)>,
}

// SAFETY: the table's only pointers to data are its texts, which are never read after the copy.
unsafe impl Send for Parts {}
// SAFETY: as above.
unsafe impl Sync for Parts {}

pub(super) fn refusal(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Plugin, message)
}

impl Plugin {
    /// Loads a plugin by path, or by name from `folders` and then the [`default_folders`].
    /// A name has only letters, digits, `_` and `-`. Anything else is a path.
    ///
    /// # Safety
    /// This runs the plugin's code, which must keep the ABI.
    pub unsafe fn load(
        name_or_path: impl AsRef<OsStr>,
        folders: &[PathBuf],
    ) -> Result<Self, Error> {
        let given = name_or_path.as_ref();
        let path = match given.to_str().filter(|text| is_name(text)) {
            Some(name) => find(name, &[folders, &default_folders()].concat())?,
            None => given.into(),
        };
        // SAFETY: the caller vouches for the code.
        unsafe { Self::open(&path) }
            .map_err(|error| error.at(format_args!("plugin {}", path.display())))
    }

    unsafe fn open(path: &Path) -> Result<Self, Error> {
        // An absolute path keeps the system's loader from searching folders of its own.
        let path = path::absolute(path).ok().filter(|path| path.is_file());
        let path = path.ok_or_else(|| refusal("there is no such file"))?;
        // SAFETY: the caller vouches for the code, and so for the type of its entry and its table.
        unsafe {
            let library = open_now(&path).map_err(|error| {
                let cause = error.source().map_or_else(|| error.to_string(), ToString::to_string);
                refusal(format!("it cannot be loaded: {cause}"))
            })?;
            let entry = library.get::<lowdim_plugin_entry_fn>(ENTRY).ok().and_then(|entry| *entry);
            let entry =
                entry.ok_or_else(|| refusal(format!("it does not export the symbol `{ENTRY}`")))?;
            let table = entry(&raw const HOST);
            if table.is_null() {
                let version = LOWDIM_PLUGIN_ABI_VERSION;
                return Err(refusal(format!("it refused this host, of ABI version {version}")));
            }
            Self::adopt(table, Some((path, library)))
        }
    }

    /// A plugin from a table in this process. The table and its texts are copied.
    ///
    /// # Safety
    /// `table` is null or has the size that it states, and its callbacks keep the ABI.
    pub unsafe fn from_table(table: *const lowdim_oracle) -> Result<Self, Error> {
        if table.is_null() {
            return Err(Error::invalid("the oracle's table is NULL"));
        }
        // SAFETY: as the caller promises.
        unsafe { Self::adopt(table, None) }.map_err(|error| error.at("the oracle"))
    }

    unsafe fn adopt(
        table: *const lowdim_oracle,
        file: Option<(PathBuf, Library)>,
    ) -> Result<Self, Error> {
        // SAFETY: the table has the size that it states.
        let table = unsafe { read_sized(table) };
        check(&table)?;
        // SAFETY: each of these is null or a C text.
        let [name, description, example_config] =
            [table.name, table.description, table.example_config]
                .map(|text| unsafe { text_at(text) });
        let name = file.as_ref().and_then(|(path, _)| name_of(path)).or(name);
        Ok(Self(Arc::new(Parts {
            table,
            name: name.unwrap_or_else(|| "in-process".into()),
            description: description.unwrap_or_default(),
            example_config: example_config.unwrap_or_default(),
            file,
        })))
    }

    /// An oracle for a model of `rows` rows, as `config` describes it.
    pub fn oracle(&self, config: &str, rows: usize) -> Result<Arc<dyn Oracle>, Error> {
        // SAFETY: no data is always allowed.
        unsafe { self.oracle_with_data(config, rows, ptr::null_mut()) }
    }

    /// As [`Plugin::oracle`], with the pointer that the oracle's state starts from.
    ///
    /// # Safety
    /// `data` is null or what the plugin expects, for as long as the plugin expects it.
    pub unsafe fn oracle_with_data(
        &self,
        config: &str,
        rows: usize,
        data: *mut c_void,
    ) -> Result<Arc<dyn Oracle>, Error> {
        // SAFETY: as the caller promises.
        Ok(Arc::new(unsafe { Foreign::create(self, config, rows, data) }?))
    }

    /// The name that its file is found by, or else the name in its table.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// One line about it. May be empty.
    pub fn description(&self) -> &str {
        &self.0.description
    }

    /// A configuration for one row. May be empty.
    pub fn example_config(&self) -> &str {
        &self.0.example_config
    }

    /// The file that it was loaded from.
    pub fn path(&self) -> Option<&Path> {
        self.0.file.as_ref().map(|(path, _)| path.as_path())
    }

    pub(super) fn table(&self) -> &lowdim_oracle {
        &self.0.table
    }
}

fn check(table: &lowdim_oracle) -> Result<(), Error> {
    let lowdim_oracle { size, abi_version, .. } = *table;
    let has_version = size >= offset_of!(lowdim_oracle, name);
    Err(refusal(if has_version && abi_version != LOWDIM_PLUGIN_ABI_VERSION {
        format!(
            "it was built for plugin ABI version {abi_version}, but this lowdim has version \
             {LOWDIM_PLUGIN_ABI_VERSION}"
        )
    } else if size < offset_of!(lowdim_oracle, value) {
        format!("its table gives its size as {size}: set it to sizeof(lowdim_oracle)")
    } else if table.minimise.is_none() && table.value.is_none() {
        "its table has no `minimise` callback, and no `value`".into()
    } else {
        return Ok(());
    }))
}

/// Resolves every symbol now, so that a missing one is an error here and not a crash later.
unsafe fn open_now(path: &Path) -> Result<Library, libloading::Error> {
    #[cfg(unix)]
    {
        use libloading::os::unix::{Library, RTLD_LOCAL, RTLD_NOW};
        // SAFETY: the caller vouches for the code.
        unsafe { Library::open(Some(path), RTLD_NOW | RTLD_LOCAL) }.map(Into::into)
    }
    #[cfg(not(unix))]
    // SAFETY: the caller vouches for the code.
    unsafe {
        Library::new(path)
    }
}
