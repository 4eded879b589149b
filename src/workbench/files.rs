//! Reading text files, and writing files so that none of a user's is lost.

use std::fs::File;
use std::hash::BuildHasher;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use rustc_hash::FxBuildHasher;
use tempfile::{Builder, TempPath};

use super::{Failure, grammar};
use crate::budget::tick;
use crate::syntax;

/// The path that the user means: without quotes, and with `~` for the home folder.
pub fn path(typed: &str) -> PathBuf {
    let name = grammar::file_name(typed);
    let at_home = name.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    at_home.unwrap_or_else(|| name.into())
}

/// Absolute and without links, if the file exists.
pub fn resolved(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

pub fn read_file(path: &Path) -> Result<String, Failure> {
    let file = File::open(path).map_err(|error| Failure::file("read", path, &error))?;
    read_text(path, file)
}

/// `path` names the stream in messages.
pub fn read_text(path: &Path, stream: impl Read) -> Result<String, Failure> {
    let mut bytes = Vec::new();
    let read = stream.take(syntax::MAX_BYTES as u64 + 1).read_to_end(&mut bytes);
    read.map_err(|error| Failure::file("read", path, &error))?;
    syntax::decode(&bytes).map_err(|error| Failure::file("read", path, &error))
}

/// What a text was when it was read or written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fingerprint(u64);

impl Fingerprint {
    pub fn of(text: &str) -> Fingerprint {
        Fingerprint(FxBuildHasher.hash_one(text))
    }
}

/// When a file that holds something may be replaced.
#[derive(Clone, Copy)]
pub enum Replace {
    Never,
    Unchanged(Fingerprint),
    /// The test tells that its text is as offroot writes such files.
    Own(fn(&str) -> bool),
    Always,
}

impl Replace {
    pub fn or_forced(self, forced: bool) -> Replace {
        if forced { Replace::Always } else { self }
    }

    /// For an early refusal, before the work that is to be written.
    pub fn check(self, path: &Path) -> Result<(), WriteError> {
        let Ok(file) = path.metadata() else { return Ok(()) };
        let allowed = match self {
            _ if !file.is_file() || file.permissions().readonly() => {
                return Err(io::Error::other("it is read-only, or not an ordinary file").into());
            }
            Replace::Never => false,
            Replace::Unchanged(known) => {
                read_file(path).is_ok_and(|text| Fingerprint::of(&text) == known)
            }
            Replace::Own(is_own) => std::fs::read_to_string(path).is_ok_and(|text| is_own(&text)),
            Replace::Always => true,
        };
        if allowed || file.len() == 0 { Ok(()) } else { Err(WriteError::Occupied) }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum WriteError {
    #[error("offroot did not write it, or it has been changed since; --force replaces it")]
    Occupied,
    #[error(transparent)]
    System(#[from] io::Error),
}

/// Every whole file is written here: beside its place, and then renamed, so that a crash leaves the
/// old one. A link is followed, and permissions are kept.
pub fn write_file(path: &Path, contents: &str, replace: Replace) -> Result<(), WriteError> {
    let target = resolved(path);
    let folder = target.parent().filter(|p| !p.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let fill = |mut file: &File| -> Result<(), WriteError> {
        if let Ok(old) = target.metadata() {
            file.set_permissions(old.permissions())?;
        }
        file.write_all(contents.as_bytes())?;
        file.sync_all()?;
        tick(contents.len() as u64); // The last chance to cancel.
        replace.check(&target)
    };
    let draft = match nameless_draft(folder, fill)? {
        Some(draft) => draft,
        None => {
            let draft = Builder::new().make_in(folder, |name| File::create_new(name))?;
            fill(draft.as_file())?;
            draft.into_temp_path()
        }
    };
    Ok(draft.persist(&target).map_err(|error| error.error)?)
}

/// It gets a name only once it is whole, so a killed process leaves nothing. `None` where the file
/// system cannot do that.
#[cfg(target_os = "linux")]
fn nameless_draft(
    folder: &Path,
    fill: impl Fn(&File) -> Result<(), WriteError>,
) -> Result<Option<TempPath>, WriteError> {
    use rustix::fs::{AtFlags, CWD, OFlags, linkat, open};
    let Ok(own) = open(folder, OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC, 0o666.into())
    else {
        return Ok(None);
    };
    let handle = format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(&own));
    let file = File::from(own);
    fill(&file)?;
    let link = |name: &Path| Ok(linkat(CWD, &handle, CWD, name, AtFlags::SYMLINK_FOLLOW)?);
    Ok(Builder::new().make_in(folder, link).ok().map(|named| named.into_temp_path()))
}

#[cfg(not(target_os = "linux"))]
fn nameless_draft(_: &Path, _: impl Sized) -> Result<Option<TempPath>, WriteError> {
    Ok(None)
}
