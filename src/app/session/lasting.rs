//! Spells sources and extracts so that they can be stored, and found again from any folder.

use std::path::Path;

use crate::app::user::shelf;
use crate::base::paths;
use crate::feeds::recipe::StreetSource;
use crate::net::{address, is_url};

/// Links are not followed: `latest.zip` may point elsewhere tomorrow.
pub(super) fn source(source: &str) -> String {
    let path = Path::new(source);
    let whole = match (path.parent(), path.file_name()) {
        _ if is_url(source) || shelf::is_added(source) => None,
        (Some(folder), Some(name)) => paths::resolve(&Path::new(".").join(folder)).ok().map(|folder| folder.join(name)),
        _ => paths::resolve(path).ok(),
    };
    whole.and_then(|path| path.into_os_string().into_string().ok()).unwrap_or_else(|| address::for_storing(source))
}

pub(super) fn streets(streets: &StreetSource) -> StreetSource {
    StreetSource { extract: streets.extract.as_deref().map(source), ..streets.clone() }
}
