//! Small versioned TOML files that users may edit, and so may break.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use serde::de::DeserializeOwned;
use toml_edit::Document;

use crate::base::atomic;

/// The text of a file; `None` if there is none.
pub(super) fn read(path: &Path) -> Result<Option<String>> {
    let bytes = match fs::read(path) {
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => return Ok(None),
        bytes => bytes.with_context(|| format!("cannot read {}", path.display()))?,
    };
    // Windows editors add a byte-order mark, and some write UTF-16.
    let (text, _, is_damaged) = encoding_rs::UTF_8.decode(&bytes);
    if is_damaged && let Some(at) = text.find(char::REPLACEMENT_CHARACTER) {
        return Err(fault(path, &text, Some(at..at), "the text is not UTF-8"));
    }
    Ok(Some(text.into_owned()).filter(|text| !text.trim().is_empty()))
}

/// Parses a file of `version` or an earlier one. Each item of the document knows where it stands in the text.
pub(super) fn document(path: &Path, text: &str, version: u32) -> Result<Document<String>> {
    let document =
        Document::parse(text.to_owned()).map_err(|error| fault(path, text, error.span(), error.message()))?;
    let stated = document.get("version");
    let cause = match stated.and_then(|item| u32::try_from(item.as_integer()?).ok()) {
        Some(stated) if stated <= version => return Ok(document),
        Some(stated) => format!("version {stated} is from a newer anyday; this one reads version {version}"),
        None => format!("it must start with `version = {version}`"),
    };
    Err(fault(path, text, stated.and_then(|item| item.span()), &cause))
}

/// The text with the lines that are not TOML left blank, and their faults. It suits a file of one value to a line.
pub(super) fn without_broken_lines(path: &Path, text: &str) -> (String, Vec<anyhow::Error>) {
    const MOST_BROKEN_LINES: usize = 20;
    let mut text = text.to_owned();
    let mut faults = Vec::new();
    while faults.len() < MOST_BROKEN_LINES
        && let Err(error) = Document::parse(text.as_str())
        && let Some(span) = error.span()
        && let Some((before, after)) = text.split_at_checked(span.start)
    {
        let start = before.rfind('\n').map_or(0, |line_end| line_end + 1);
        let end = span.start + after.find('\n').unwrap_or(after.len());
        if start == end {
            break;
        }
        faults.push(fault(path, &text, Some(span), error.message()));
        text.replace_range(start..end, "");
    }
    (text, faults)
}

/// Reads a value from a file of `version` or an earlier one.
pub(super) fn parse<T: DeserializeOwned>(path: &Path, text: &str, version: u32) -> Result<T> {
    let value = T::deserialize(toml_edit::de::Deserializer::from(document(path, text, version)?));
    value.map_err(|error| fault(path, text, error.span(), error.message()))
}

/// An error that names the line on which `span` starts, or the first.
pub(super) fn fault(path: &Path, text: &str, span: Option<Range<usize>>, cause: &str) -> anyhow::Error {
    let line = 1 + text.bytes().take(span.map_or(0, |span| span.start)).filter(|&byte| byte == b'\n').count();
    anyhow!("{}, line {line}: {cause}", path.display())
}

/// Replaces a file by what `edit` makes of its present text. Two processes take turns, so neither undoes the other.
pub(super) fn rewrite<T>(path: &Path, edit: impl FnOnce(Option<&str>) -> Result<(String, T)>) -> Result<T> {
    let cannot_write = || format!("cannot write {}", path.display());
    make_private_folder(path.parent().unwrap_or(path)).with_context(cannot_write)?;
    let turn = File::create(path.with_extension("lock")).with_context(cannot_write)?;
    // Some file systems have no locks; the write is whole even there.
    let _ = turn.lock();
    let before = read(path)?;
    let (after, outcome) = edit(before.as_deref())?;
    if before.as_ref() != Some(&after) {
        atomic::write_atomically(path, after.as_bytes()).with_context(cannot_write)?;
    }
    Ok(outcome)
}

/// Like [`rewrite`], for a file that its owner alone may read at any moment.
pub(super) fn rewrite_secret(path: &Path, edit: impl FnOnce(Option<&str>) -> Result<String>) -> Result<()> {
    rewrite(path, |text| {
        let after = edit(text)?;
        // The new file takes the permissions of the one that it replaces before anything is written to it.
        make_private_file(path).with_context(|| format!("cannot write {}", path.display()))?;
        Ok((after, ()))
    })
}

/// On Windows, a file in the user's profile is private already.
fn make_private_file(path: &Path) -> io::Result<()> {
    File::options().create(true).append(true).open(path)?;
    #[cfg(unix)]
    fs::set_permissions(path, std::os::unix::fs::PermissionsExt::from_mode(0o600))?;
    Ok(())
}

/// For its owner alone, since the files tell where the user lives.
pub(super) fn make_private_folder(folder: &Path) -> io::Result<()> {
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)
}
