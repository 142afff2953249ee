//! Replaces files whole or not at all.

use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tempfile::NamedTempFile;

use super::paths;

/// How the name of a file in the making begins.
const UNFINISHED: &str = ".anyday-unfinished-";
/// An unfinished file that nobody has written to for this long was left by a process that was killed.
const ABANDONED_AFTER: Duration = Duration::from_secs(24 * 3600);

/// The unfinished files of this process. They are made and renamed only under this lock.
static IN_THE_MAKING: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn in_the_making() -> MutexGuard<'static, Vec<PathBuf>> {
    IN_THE_MAKING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Keeps a path in [`IN_THE_MAKING`] until it is dropped.
struct Listed(PathBuf);

impl Drop for Listed {
    fn drop(&mut self) {
        in_the_making().retain(|path| *path != self.0);
    }
}

/// A new file that takes the place of `target` on [`commit`](Self::commit) and vanishes if dropped before.
pub(crate) struct Replacement {
    target: PathBuf,
    file: NamedTempFile,
    _listed: Listed,
}

impl Replacement {
    pub fn of(path: &Path) -> io::Result<Self> {
        // Write through a link rather than over it.
        let target = paths::resolve(path).unwrap_or_else(|_| path.to_owned());
        let permissions = permissions_to_keep(&target)?;
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        remove_abandoned(folder);
        let (file, listed) = make_unfinished(folder)?;
        if let Some(permissions) = permissions {
            file.as_file().set_permissions(permissions)?;
        }
        Ok(Self { target, file, _listed: listed })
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
        let _turn = in_the_making();
        let mut unfinished = self.file.into_temp_path();
        // Unlike `persist`, this replaces a file that is open on Windows, as a large timetable is while it is searched.
        fs::rename(&unfinished, &self.target)?;
        unfinished.disable_cleanup(true);
        Ok(())
    }
}

/// Those of the file at `target`, if there is one. Fails if it must not be replaced.
fn permissions_to_keep(target: &Path) -> io::Result<Option<Permissions>> {
    let Ok(existing) = fs::metadata(target) else { return Ok(None) };
    if !existing.is_file() {
        return Err(io::Error::new(io::ErrorKind::InvalidInput, "it is a folder or a device, not a file"));
    }
    // The system would let a rename replace any file, and lets the superuser write to any.
    let is_denied = |error: io::Error| error.kind() == io::ErrorKind::PermissionDenied;
    if is_write_protected(&existing.permissions()) || File::options().write(true).open(target).is_err_and(is_denied) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is write-protected"));
    }
    Ok(Some(existing.permissions()))
}

#[cfg(unix)]
fn is_write_protected(permissions: &Permissions) -> bool {
    const OWNER_WRITES: u32 = 0o200;
    std::os::unix::fs::PermissionsExt::mode(permissions) & OWNER_WRITES == 0
}

#[cfg(not(unix))]
fn is_write_protected(permissions: &Permissions) -> bool {
    permissions.readonly()
}

fn make_unfinished(folder: &Path) -> io::Result<(NamedTempFile, Listed)> {
    let mut list = in_the_making();
    // Opened like any other file, since temporary files are readable by their owner alone.
    let mut refusal = None;
    let create = |path: &Path| File::create_new(path).inspect_err(|cause| refusal = Some(cause.to_string()));
    let made = tempfile::Builder::new().prefix(UNFINISHED).make_in(folder, create);
    let file = made.map_err(|cause| io::Error::new(cause.kind(), refusal.unwrap_or_else(|| cause.to_string())))?;
    let path = file.path().to_owned();
    list.push(path.clone());
    Ok((file, Listed(path)))
}

/// Removes the unfinished files of a process that is about to end. No other is begun while the result is held.
#[cfg(feature = "cli")]
#[must_use]
pub(crate) fn discard_unfinished() -> impl Sized {
    let list = in_the_making();
    for path in list.iter() {
        // One that stays is abandoned, and goes with a later write.
        let _ = fs::remove_file(path);
    }
    list
}

/// Removes what killed processes have left unfinished in a folder. What cannot be removed waits for the next time.
pub(crate) fn remove_abandoned(folder: &Path) {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    for entry in entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(UNFINISHED)) {
        let age = entry.metadata().and_then(|found| found.modified()).ok().and_then(|time| time.elapsed().ok());
        if age > Some(ABANDONED_AFTER) {
            let _ = fs::remove_file(entry.path());
        }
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
    make_own_folder(path)?;
    write_parts(path, &[bytes])
}

/// Fails now if saving to `path` would be refused later.
#[cfg(feature = "cli")]
pub(crate) fn check_writable(path: &Path) -> io::Result<()> {
    make_own_folder(path)?;
    Replacement::of(path).map(drop)
}

#[cfg(feature = "cli")]
fn make_own_folder(path: &Path) -> io::Result<()> {
    path.parent().filter(|folder| super::folders::folders().hold(folder)).map_or(Ok(()), fs::create_dir_all)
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

    #[test]
    fn a_write_clears_away_what_a_killed_process_left_long_ago() {
        let folder = tempfile::tempdir().unwrap();
        let long_ago = std::time::SystemTime::now() - 2 * ABANDONED_AFTER;
        let [old, fresh, other] =
            [&format!("{UNFINISHED}old"), &format!("{UNFINISHED}fresh"), ".other"].map(|name| folder.path().join(name));
        File::create(&old).unwrap().set_modified(long_ago).unwrap();
        File::create(&other).unwrap().set_modified(long_ago).unwrap();
        File::create(&fresh).unwrap();
        write_parts(&folder.path().join("file"), &[b"new"]).unwrap();
        assert_eq!([old, fresh, other].map(|path| path.exists()), [false, true, true]);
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
