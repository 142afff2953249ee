//! Reads URLs, and shows and stores them without the parts that may hold a key.

use std::path::Path;

use ureq::http::Uri;
use ureq::http::uri::Scheme;
use xxhash_rust::xxh3::xxh3_64;

/// What to say of a source for which [`lacks_scheme`] holds.
pub(crate) const NO_SCHEME: &str = "there is no such file, and a URL must start with http:// or https://";
/// Marks a stored URL from which something was left out.
const WITHHELD: &str = "#withheld-";
/// The parameters with which publishers choose a feed. Any other may be a key.
const PUBLIC_PARAMETERS: &[&str] = &[
    "agency",
    "agencyid",
    "category",
    "dataset",
    "download",
    "export",
    "exportformat",
    "feed",
    "feedid",
    "file",
    "filename",
    "format",
    "id",
    "inline",
    "operator",
    "operatorcode",
    "operatorid",
    "operatorids",
    "path",
    "raw",
    "ref",
    "reftype",
    "regionid",
    "rel",
    "rid",
    "source",
    "type",
    "v",
    "version",
];

/// Whether the text is meant as a URL rather than a path.
pub(crate) fn is_url(text: &str) -> bool {
    text.split_once("://")
        .is_some_and(|(scheme, _)| ["http", "https"].iter().any(|web| scheme.eq_ignore_ascii_case(web)))
}

/// Whether the text names no file, and would be a URL but for a missing or wrong scheme.
pub(crate) fn lacks_scheme(text: &str) -> bool {
    let has_query = text.split_once('?').is_some_and(|(before, query)| {
        query.contains('=') || (before.contains('/') && !before.starts_with(['/', '.']))
    });
    let has_password = text.split_once('@').is_some_and(|(before, _)| before.contains(':') && !before.contains('\\'));
    !is_url(text) && (text.contains("://") || has_query || has_password) && !Path::new(text).exists()
}

/// Reads a valid HTTP or HTTPS URL.
pub(super) fn parse(text: &str) -> Option<Uri> {
    let url: Uri = text.parse().ok()?;
    let host = url.host().filter(|host| !host.is_empty())?;
    let is_web = url.scheme().is_some_and(|scheme| [Scheme::HTTP, Scheme::HTTPS].contains(scheme));
    // A password with a slash in it would pass for a port and a path.
    let has_sound_port = url.port().is_some() || url.authority()?.as_str().trim_end_matches(':').ends_with(host);
    (is_web && has_sound_port).then_some(url)
}

/// Returns the host, with the port if the URL states one.
pub(super) fn server(url: &Uri) -> String {
    let host = url.host().unwrap_or_default();
    url.port().map_or_else(|| host.to_owned(), |port| format!("{host}:{port}"))
}

/// Returns the server of a valid URL in lower case, as keys are filed.
pub(crate) fn server_of(source: &str) -> Option<String> {
    parse(source).map(|url| server(&url).to_lowercase())
}

/// Returns the user and the password, as the URL spells them.
pub(super) fn login(url: &Uri) -> Option<(&str, &str)> {
    let (login, _) = url.authority()?.as_str().rsplit_once('@')?;
    Some(login.split_once(':').unwrap_or((login, "")))
}

/// Returns the URL without its user and password.
pub(super) fn without_login(url: &Uri) -> String {
    let query = url.query().map(|query| format!("?{query}")).unwrap_or_default();
    format!("{}{query}", up_to_path(url))
}

fn up_to_path(url: &Uri) -> String {
    format!("{}://{}{}", url.scheme_str().unwrap_or_default(), server(url), url.path())
}

/// Returns a source as it can be shown: a path whole, and a URL without its user, password and query. Nothing is shown
/// of a URL that is not valid, since there is no telling where its secrets are.
pub(crate) fn without_secrets(source: &str) -> String {
    match parse(source) {
        Some(url) => up_to_path(&url),
        None if is_url(source) || lacks_scheme(source) => "the URL".to_owned(),
        None => source.to_owned(),
    }
}

/// Returns a source as it can be stored. A URL that may hold a key loses its user, password and query, and gets a tag
/// that tells it from other URLs with its path. The result names that URL's copy in the cache.
pub(crate) fn for_storing(source: &str) -> String {
    let Some(url) = parse(source) else { return source.to_owned() };
    let query = url.query().unwrap_or_default();
    if login(&url).is_none() && query.split('&').all(is_public) {
        return source.to_owned();
    }
    // The tag is too short to give a key away. It leaves out the password, which could be guessed and tried against it.
    let user = login(&url).map_or("", |(user, _)| user);
    let tag = xxh3_64(format!("{user}?{query}").as_bytes()) as u32;
    format!("{}{WITHHELD}{tag:08x}", up_to_path(&url))
}

/// Whether [`for_storing`] left something out of this URL, so that its server cannot be asked.
pub(crate) fn is_withheld(url: &str) -> bool {
    url.contains(WITHHELD)
}

fn is_public(parameter: &str) -> bool {
    let name = parameter.split_once('=').map_or(parameter, |(name, _)| name);
    parameter.is_empty() || PUBLIC_PARAMETERS.contains(&name.to_lowercase().replace(['_', '-'], "").as_str())
}

/// Returns a name for the feed at a URL: that of its file, else its host.
pub(crate) fn feed_name(text: &str) -> String {
    let Some(url) = parse(text) else { return String::new() };
    match Path::new(url.path()).file_stem() {
        Some(stem) => stem.to_string_lossy().into_owned(),
        None => url.host().unwrap_or_default().to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_form_of_a_url_shows_its_password_or_query() {
        let url = "https://user:secret@feeds.test:8443/v1/@city/bus.zip?key=secret#secret";
        assert_eq!(without_secrets(url), "https://feeds.test:8443/v1/@city/bus.zip");
        assert_eq!(server(&parse(url).unwrap()), "feeds.test:8443");
        assert_eq!(feed_name(url), "bus");
        assert_eq!(feed_name("http://feeds.test/?key=secret"), "feeds.test");
        for unsound in [
            "https://user:my secret@feeds.test/bus.zip",
            "https://user:my/secret@feeds.test/bus.zip",
            "feeds.test/bus.zip?key=secret",
            "feeds.test/bus.zip?secret",
            "user:secret@feeds.test/bus.zip",
            "https:/user:secret@feeds.test/bus.zip",
            "htps://secret@feeds.test/bus.zip",
        ] {
            assert_eq!(without_secrets(unsound), "the URL", "{unsound}");
        }
        for path in ["bus.zip", "/feeds/bus?.zip", "feeds/bus@2026.zip", r"C:\feeds\bus@2026.zip"] {
            assert_eq!(without_secrets(path), path);
        }
    }

    #[test]
    fn a_url_is_stored_whole_only_if_it_can_hold_no_key() {
        for whole in ["demo", "/feeds/bus.zip", "https://a.test/bus.zip", "https://a.test/get?File=bus.zip&ref_type=x"]
        {
            assert_eq!(for_storing(whole), whole);
        }
        let urls = ["me:secret@a.test/x", "secret@a.test/x", "a.test/x?id=1&k=secret", "a.test/x?id=2&k=secret"];
        let stored = urls.map(|url| for_storing(&format!("https://{url}")));
        for (index, url) in stored.iter().enumerate() {
            assert!(url.starts_with("https://a.test/x#") && is_withheld(url) && !url.contains("secret"), "{url}");
            assert!(for_storing(url) == *url && !stored[..index].contains(url), "{url}");
        }
        assert_eq!(for_storing("https://me:changed@a.test/x"), stored[0]);
    }
}
