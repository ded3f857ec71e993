//! Writing to a path without losing what is there.
//!
//! A file is replaced whole or not at all, by a new one that takes its name. Whatever that would
//! cut loose is written through instead: a link, a device, a pipe, or a file that is this process's
//! own output.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;

use super::output::io_error;
use crate::{Error, ErrorKind};

/// Linux's own limit on a chain of symbolic links.
const MOST_LINKS: usize = 40;

type Fill<'a> = &'a dyn Fn(&mut dyn Write) -> Result<(), Error>;

/// Has `write` fill the file at `path`, gzipped if its name ends in `.gz`.
pub(super) fn save(path: &Path, write: Fill<'_>) -> Result<(), Error> {
    let fill = |file: &mut dyn Write| {
        if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz")) {
            return write(file);
        }
        let mut packed = GzEncoder::new(file, Compression::default());
        write(&mut packed)?;
        packed.try_finish().map_err(|error| io_error(&error))
    };
    write_to(path, &fill).map_err(|error| error.at(format_args!("cannot write {}", path.display())))
}

fn write_to(path: &Path, fill: Fill<'_>) -> Result<(), Error> {
    let failed = |error: io::Error| io_error(&error);
    let old = fs::metadata(path).ok();
    if let Some(mut stream) = old.as_ref().and_then(own_stream) {
        return fill(&mut stream);
    }
    let target = follow_links(path).map_err(failed)?;
    let Some(target) = target.filter(|_| old.as_ref().is_none_or(Metadata::is_file)) else {
        return fill(&mut File::options().append(true).open(path).map_err(failed)?);
    };
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(Error::new(ErrorKind::Io, "the file is read-only"));
    }
    if old.as_ref().is_some_and(has_other_names) {
        return overwrite(&target, fill);
    }
    let (draft, mut file) = match create_beside(&target) {
        Err(error) if old.is_some() && error.kind() == io::ErrorKind::PermissionDenied => {
            return overwrite(&target, fill);
        }
        created => created.map_err(failed)?,
    };
    let outcome = old
        .map_or(Ok(()), |old| file.set_permissions(old.permissions()))
        .map_err(failed)
        .and_then(|()| fill(&mut file))
        .and_then(|()| {
            let synced = file.sync_all();
            drop(file);
            synced.and_then(|()| fs::rename(&draft, &target)).map_err(failed)
        });
    if outcome.is_err() {
        // The first failure is the one to report.
        let _ = fs::remove_file(&draft);
    }
    outcome
}

/// Changes a file in place, once all of its new text is known.
fn overwrite(path: &Path, fill: Fill<'_>) -> Result<(), Error> {
    let mut text = Vec::new();
    fill(&mut text)?;
    fs::write(path, text).map_err(|error| io_error(&error))
}

/// The end of a chain of symbolic links, which need not exist. `None` where the chain passes
/// through an open descriptor such as `/dev/fd/3`, whose holder would keep the old file.
fn follow_links(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let folder = path.parent().unwrap_or(&path).canonicalize()?;
        if folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev")) {
            return Ok(None);
        }
        match fs::read_link(&path) {
            Ok(next) => path = folder.join(next),
            Err(_) => return Ok(Some(path)),
        }
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

fn create_beside(path: &Path) -> io::Result<(PathBuf, File)> {
    let mut attempt = 0_u32;
    loop {
        let draft = path.with_file_name(format!(".lowdim-{}-{attempt}.tmp", std::process::id()));
        match File::create_new(&draft) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
            created => return created.map(|file| (draft, file)),
        }
    }
}

/// Standard output or standard error, where it is that file. It shares their place in the file.
#[cfg(unix)]
fn own_stream(file: &Metadata) -> Option<File> {
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;

    let streams =
        [io::stdout().as_fd().try_clone_to_owned(), io::stderr().as_fd().try_clone_to_owned()];
    let is_same = |own: Metadata| (own.dev(), own.ino()) == (file.dev(), file.ino());
    streams.into_iter().flatten().map(File::from).find(|own| own.metadata().is_ok_and(is_same))
}

#[cfg(not(unix))]
fn own_stream(_: &Metadata) -> Option<File> {
    None
}

#[cfg(unix)]
fn has_other_names(file: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(file) > 1
}

#[cfg(not(unix))]
fn has_other_names(_: &Metadata) -> bool {
    false
}
