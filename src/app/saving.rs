//! The one rule for a file that the user names to save into: it may replace only an earlier one of its kind.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use crate::base::atomic;
use crate::store::{self, StoreError};

/// This much of a text file tells what it is.
const TELLING_BYTES: u64 = 16 << 20;

/// What a file that is in the way holds.
pub(crate) enum Occupant {
    /// What this release or an earlier one saves.
    Earlier,
    Newer,
    Other,
}

/// Fails if saving `kind` of file, such as "a scenario", would be refused or would lose anything but an earlier one.
pub(crate) fn check(path: &Path, kind: &str, occupant: impl FnOnce(&Path) -> io::Result<Occupant>) -> Result<()> {
    let shown = path.display();
    ensure!(path.as_os_str() != "-", "{kind} cannot go to standard output; name a file, such as ./- for one called -");
    // An empty file, such as `mktemp` makes, has nothing to lose.
    if path.metadata().is_ok_and(|found| found.is_file() && found.len() > 0) {
        let advice = "choose another name, or delete it first";
        match occupant(path).with_context(|| format!("{shown} exists and cannot be read"))? {
            Occupant::Earlier => {}
            Occupant::Newer => bail!("{shown} was written by a newer anyday; {advice}"),
            Occupant::Other => bail!("{shown} exists and is not {kind}; {advice}"),
        }
    }
    atomic::check_writable(path).with_context(|| format!("cannot write {shown}"))
}

/// Does the [`check`] for a timetable file. A damaged one may be replaced, since importing again is its cure.
pub(crate) fn check_timetable(path: &Path) -> Result<()> {
    check(path, "a timetable file", |path| match store::load(path) {
        Ok(_) | Err(StoreError::Damaged { .. }) => Ok(Occupant::Earlier),
        Err(StoreError::Newer { .. }) => Ok(Occupant::Newer),
        Err(StoreError::Io { kind, cause, .. }) => Err(io::Error::new(kind, cause)),
        Err(_) => Ok(Occupant::Other),
    })
}

/// Reads the start of a text file, without a byte-order mark.
pub(crate) fn telling_text(path: &Path) -> io::Result<String> {
    let mut bytes = Vec::new();
    File::open(path)?.take(TELLING_BYTES).read_to_end(&mut bytes)?;
    Ok(encoding_rs::UTF_8.decode(&bytes).0.into_owned())
}

/// Writes a file that has passed the [`check`].
pub(crate) fn write(path: &Path, text: &str) -> Result<()> {
    atomic::write_atomically(path, text.as_bytes()).with_context(|| format!("cannot write {}", path.display()))
}
