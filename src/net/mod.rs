//! HTTP.

pub(crate) mod download;
pub(crate) mod live;

use std::net::IpAddr;

use ureq::http::Uri;
use ureq::http::uri::Scheme;

/// Whether the text is meant as a URL rather than a path.
pub(crate) fn is_url(text: &str) -> bool {
    text.split_once("://")
        .is_some_and(|(scheme, _)| ["http", "https"].iter().any(|web| scheme.eq_ignore_ascii_case(web)))
}

fn web_address(text: &str) -> Option<Uri> {
    let has_host = |url: &Uri| url.host().is_some_and(|host| !host.is_empty());
    text.parse().ok().filter(|url: &Uri| {
        has_host(url) && url.scheme().is_some_and(|scheme| [Scheme::HTTP, Scheme::HTTPS].contains(scheme))
    })
}

/// A proxy cannot reach a server on this machine.
fn is_loopback(url: &Uri) -> bool {
    url.host().is_some_and(|host| {
        host == "localhost" || host.trim_matches(['[', ']']).parse().as_ref().is_ok_and(IpAddr::is_loopback)
    })
}
