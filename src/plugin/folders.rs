//! Where plugins are looked for.
//!
//! The plugin `NAME` is the file `liblowdim_NAME.so` or `NAME.so`, in the platform's spelling.
//! The default folders are relative to this code's own file, so an installation can be moved.

use std::env::consts::{DLL_EXTENSION, DLL_PREFIX};
use std::path::{Path, PathBuf};
use std::{env, fs};

use super::loader::refusal;
use crate::Error;

/// Folders to search before the default ones, separated as in `PATH`.
const PATH_VARIABLE: &str = "LOWDIM_PLUGIN_PATH";

pub(super) fn is_name(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '-')
}

fn prefix() -> String {
    format!("{DLL_PREFIX}lowdim_")
}

/// The name by which the file at `path` is found.
pub(super) fn name_of(path: &Path) -> Option<String> {
    let stem = path.file_stem()?.to_str()?;
    Some(stem.strip_prefix(&prefix()).unwrap_or(stem).into())
}

/// The folders that a name is looked for in: those of `LOWDIM_PLUGIN_PATH`, then `lib/lowdim` of
/// the installation that holds this library or program, then its own folder, where a build leaves
/// the bundled plugins. Only folders that exist are listed.
pub fn default_folders() -> Vec<PathBuf> {
    let listed = env::var_os(PATH_VARIABLE).unwrap_or_default();
    let near = own_folder().map(|own| [own.join("lowdim"), own.join("../lib/lowdim"), own]);
    let mut folders = Vec::new();
    for folder in env::split_paths(&listed).chain(near.into_iter().flatten()) {
        let folder = folder.canonicalize().ok();
        folders.extend(folder.filter(|folder| folder.is_dir() && !folders.contains(folder)));
    }
    folders
}

/// The plugin files in `folder`, sorted. Nothing is loaded.
pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    // This code's own folder holds other libraries too, which must not be taken for plugins.
    let is_shared = own_folder().is_some_and(|own| folder.canonicalize().is_ok_and(|f| f == own));
    let prefix = if is_shared { prefix() } else { String::new() };
    let mut files: Vec<PathBuf> = fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .filter(|entry| entry.file_name().to_string_lossy().starts_with(&prefix))
        .map(|entry| entry.path())
        .filter(|path| path.extension().is_some_and(|end| end == DLL_EXTENSION || end == "so"))
        .collect();
    files.sort();
    files
}

/// The file of the plugin `name` in the first of `folders` that has one. No other folder is
/// searched and a path is refused, so the name may come from a model file. `-` matches `_`.
pub fn find(name: &str, folders: &[PathBuf]) -> Result<PathBuf, Error> {
    if !is_name(name) {
        let rule = "a name has only letters, digits, `_` and `-`";
        return Err(refusal(format!("{name:?} is not the name of a plugin: {rule}")));
    }
    let wanted = name.replace('-', "_");
    let mut others = Vec::new();
    for path in folders.iter().flat_map(|folder| files_in(folder)) {
        match name_of(&path) {
            Some(found) if found.replace('-', "_") == wanted => return Ok(path),
            found => others.extend(found),
        }
    }
    let searched: Vec<_> = folders.iter().map(|folder| folder.display().to_string()).collect();
    let list = |items: &[String]| if items.is_empty() { "none".into() } else { items.join(", ") };
    Err(refusal(format!(
        "there is no plugin named `{name}` (folders searched: {}; plugins found: {})",
        list(&searched),
        list(&others)
    )))
}

/// The folder of the shared library or program that holds this code.
fn own_folder() -> Option<PathBuf> {
    let file = mapped_file().or_else(own_library).or_else(|| env::current_exe().ok())?;
    let file = file.canonicalize().unwrap_or(file);
    file.parent()?.canonicalize().ok()
}

/// The file from which Linux mapped this code, however it was named and wherever the process has
/// moved since.
#[cfg(unix)]
fn mapped_file() -> Option<PathBuf> {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    let here = (mapped_file as *const ()).addr();
    fs::read("/proc/self/maps").ok()?.split(|&byte| byte == b'\n').find_map(|line| {
        let (fields, path) = line.split_at(line.iter().position(|&byte| byte == b'/')?);
        let (start, end) = str::from_utf8(fields).ok()?.split(' ').next()?.split_once('-')?;
        let address = |text| usize::from_str_radix(text, 16).ok();
        (address(start)?..address(end)?).contains(&here).then(|| OsStr::from_bytes(path).into())
    })
}

#[cfg(not(unix))]
fn mapped_file() -> Option<PathBuf> {
    None
}

#[cfg(unix)]
fn own_library() -> Option<PathBuf> {
    use std::ffi::{CStr, OsStr};
    use std::mem::MaybeUninit;
    use std::os::unix::ffi::OsStrExt;

    let mut info = MaybeUninit::<libc::Dl_info>::uninit();
    // SAFETY: `dladdr` fills `info` where it returns non-zero, with a name that is null or a text.
    let name = unsafe {
        if libc::dladdr(own_library as *const _, info.as_mut_ptr()) == 0 {
            return None;
        }
        CStr::from_ptr(info.assume_init().dli_fname.as_ref()?)
    };
    // For a program the name is whatever it was called by, which need not be its file. A
    // relative one would lead to the working directory.
    let path = Path::new(OsStr::from_bytes(name.to_bytes()));
    let is_library = path.file_name()?.to_string_lossy().contains(&format!(".{DLL_EXTENSION}"));
    (is_library && path.is_absolute()).then(|| path.into())
}

#[cfg(not(unix))]
fn own_library() -> Option<PathBuf> {
    None
}
