//! Reads URLs, and shows them without the parts that may hold a key.

use std::path::Path;

use ureq::http::Uri;
use ureq::http::uri::Scheme;

/// Whether the text is meant as a URL rather than a path.
pub(crate) fn is_url(text: &str) -> bool {
    text.split_once("://")
        .is_some_and(|(scheme, _)| ["http", "https"].iter().any(|web| scheme.eq_ignore_ascii_case(web)))
}

/// Reads a valid HTTP or HTTPS URL.
pub(super) fn parse(text: &str) -> Option<Uri> {
    let url: Uri = text.parse().ok()?;
    let has_host = url.host().is_some_and(|host| !host.is_empty());
    let is_web = url.scheme().is_some_and(|scheme| [Scheme::HTTP, Scheme::HTTPS].contains(scheme));
    (has_host && is_web).then_some(url)
}

/// The host, with the port if the URL states one.
pub(super) fn server(url: &Uri) -> String {
    let host = url.host().unwrap_or_default();
    url.port().map_or_else(|| host.to_owned(), |port| format!("{host}:{port}"))
}

/// A feed's URL without its user, password and query. Nothing is shown of a URL that is not valid, since there is no
/// telling where its secrets are.
pub(crate) fn without_secrets(text: &str) -> String {
    match parse(text) {
        Some(url) => format!("{}://{}{}", url.scheme_str().unwrap_or_default(), server(&url), url.path()),
        None => "the URL".to_owned(),
    }
}

/// A name for the feed at a URL: that of its file, else its host.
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
        assert_eq!(without_secrets("https://user:my secret@feeds.test/bus.zip"), "the URL");
    }
}
