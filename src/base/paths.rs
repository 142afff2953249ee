//! Whole paths, spelled as the user would type them.

use std::io;
use std::path::{Path, PathBuf};

/// Returns the path from the root, with links followed.
///
/// Windows answers with a verbatim path, such as `\\?\C:\feeds`. That is kept only if the usual spelling would name
/// something else.
pub(crate) fn resolve(path: &Path) -> io::Result<PathBuf> {
    let whole = path.canonicalize()?;
    let usual = whole.to_str().and_then(usual_spelling).map(PathBuf::from);
    Ok(usual.filter(|usual| usual.canonicalize().is_ok_and(|again| again == whole)).unwrap_or(whole))
}

/// Returns `None` unless the path is a verbatim one of Windows, on a drive or a network share.
fn usual_spelling(path: &str) -> Option<String> {
    let rest = path.strip_prefix(r"\\?\")?;
    match rest.strip_prefix(r"UNC\") {
        Some(share) => Some(format!(r"\\{share}")),
        None => matches!(rest.as_bytes(), [_, b':', b'\\', ..]).then(|| rest.to_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn drives_and_shares_lose_the_verbatim_prefix() {
        assert_eq!(usual_spelling(r"\\?\C:\feeds\city.zip").unwrap(), r"C:\feeds\city.zip");
        assert_eq!(usual_spelling(r"\\?\UNC\server\feeds\city.zip").unwrap(), r"\\server\feeds\city.zip");
        for path in [r"\\?\Volume{1}\city.zip", r"C:\feeds", r"\\server\feeds", "/feeds"] {
            assert_eq!(usual_spelling(path), None, "{path}");
        }
    }
}
