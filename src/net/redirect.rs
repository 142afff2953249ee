//! Where a redirect leads, and whether keys may go along.

use oxiri::{Iri, IriRef};
use percent_encoding::{AsciiSet, CONTROLS, percent_encode};
use ureq::http::Uri;
use ureq::http::uri::Scheme;

use super::address;

/// Servers send these and bytes past ASCII as they are, and browsers escape them.
const ESCAPED: &AsciiSet =
    &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>').add(b'\\').add(b'^').add(b'`').add(b'{').add(b'|').add(b'}');

/// Finds where a `Location` header leads from `base`. The base's user and password are not part of the result.
pub(super) fn follow(base: &Uri, location: &[u8]) -> Option<Uri> {
    let target = percent_encode(location.trim_ascii(), ESCAPED).to_string();
    let base = Iri::parse_unchecked(address::without_login(base));
    address::parse(base.resolve_unchecked(&IriRef::parse_unchecked(target)).as_str())
}

/// Whether `next` is the same server as `url`, or its step up to HTTPS.
pub(super) fn may_see_keys(url: &Uri, next: &Uri) -> bool {
    let door = |url: &Uri| {
        let is_secure = url.scheme() == Some(&Scheme::HTTPS);
        (is_secure, url.port_u16().unwrap_or(if is_secure { 443 } else { 80 }))
    };
    let is_same_host = url.host().zip(next.host()).is_some_and(|(one, other)| one.eq_ignore_ascii_case(other));
    is_same_host && (door(url) == door(next) || (door(url), door(next)) == ((false, 80), (true, 443)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_go_neither_to_another_host_nor_from_https_to_http() {
        let may = |from: &str, to: &str| may_see_keys(&from.parse().unwrap(), &to.parse().unwrap());
        assert!(may("https://a.test/x", "https://A.test:443/y") && may("http://a.test/", "https://a.test/"));
        assert!(!may("https://a.test/", "http://a.test/") && !may("https://a.test/", "https://b.a.test/"));
        assert!(!may("https://a.test/", "https://a.test@b.test/") && !may("https://a.test/", "https://a.test:8443/"));
    }

    #[test]
    fn targets_are_resolved_and_escaped() {
        let base: Uri = "https://me:secret@a.test/one/two?key=1".parse().unwrap();
        let target = |location: &[u8]| follow(&base, location).map(|url| url.to_string());
        assert_eq!(target(b"three?at=08:00").unwrap(), "https://a.test/one/three?at=08:00");
        assert_eq!(target(b"/three").unwrap(), "https://a.test/three");
        assert_eq!(target(b"../three#part").unwrap(), "https://a.test/three");
        assert_eq!(target(b"?page=2").unwrap(), "https://a.test/one/two?page=2");
        assert_eq!(target(b"//b.test/x").unwrap(), "https://b.test/x");
        assert_eq!(target("/Zürich 26%2F.zip?a b".as_bytes()).unwrap(), "https://a.test/Z%C3%BCrich%2026%2F.zip?a%20b");
        assert_eq!(target(b"/Z\xfcrich").unwrap(), "https://a.test/Z%FCrich");
        assert_eq!(target(b"ftp://b.test/x"), None);
    }
}
