//! Replaces files whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// How the name of a file in the making begins. One that a killed process left behind can be deleted.
pub(crate) const UNFINISHED: &str = ".anyday-unfinished-";

/// A new file that takes the place of `target` on [`commit`](Self::commit) and vanishes if dropped before.
pub(crate) struct Replacement {
    target: PathBuf,
    file: NamedTempFile,
}

impl Replacement {
    pub fn of(path: &Path) -> io::Result<Self> {
        // Write through a link rather than over it.
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let existing = fs::metadata(&target).ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return Err(io::Error::new(io::ErrorKind::InvalidInput, "it is a folder or a device, not a file"));
        }
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        // Opened like any other file, since temporary files are readable by their owner alone.
        let mut refusal = None;
        let create = |path: &Path| File::create_new(path).inspect_err(|cause| refusal = Some(cause.to_string()));
        let made = tempfile::Builder::new().prefix(UNFINISHED).make_in(folder, create);
        let file = made.map_err(|cause| io::Error::new(cause.kind(), refusal.unwrap_or_else(|| cause.to_string())))?;
        if let Some(existing) = existing {
            file.as_file().set_permissions(existing.permissions())?;
        }
        Ok(Self { target, file })
    }

    pub fn file(&self) -> &File {
        self.file.as_file()
    }

    /// Returns the path at which the file lies until it is committed.
    #[cfg(feature = "cli")]
    pub fn path(&self) -> &Path {
        self.file.path()
    }

    pub fn commit(self) -> io::Result<()> {
        self.file().sync_all()?;
        self.file.persist(&self.target).map(drop).map_err(|failure| failure.error)
    }
}

/// Writes the parts one after another. The folder must exist.
pub(crate) fn write_parts(path: &Path, parts: &[&[u8]]) -> io::Result<()> {
    let replacement = Replacement::of(path)?;
    parts.iter().try_for_each(|part| replacement.file().write_all(part))?;
    replacement.commit()
}

/// Leaves the old content or the new, whatever happens. The program's own folders are made if need be.
#[cfg(feature = "cli")]
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if let Some(folder) = path.parent().filter(|folder| super::folders::folders().hold(folder)) {
        fs::create_dir_all(folder)?;
    }
    write_parts(path, &[bytes])
}

/// Fails now if saving to `path` would be refused later.
#[cfg(feature = "cli")]
pub(crate) fn check_writable(path: &Path) -> io::Result<()> {
    Replacement::of(path).map(drop)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_that_does_not_finish_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("file");
        write_parts(&path, &[b"o", b"ld"]).unwrap();
        let replacement = Replacement::of(&path).unwrap();
        replacement.file().write_all(b"new").unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"old");
        drop(replacement);
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[cfg(unix)]
    #[test]
    fn links_and_permissions_survive() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let (path, link) = (folder.path().join("file"), folder.path().join("link"));
        fs::write(&path, "old").unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
        symlink(&path, &link).unwrap();
        write_parts(&link, &[b"new"]).unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&path).unwrap(), b"new");
        assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    }
}
