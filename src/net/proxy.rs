//! Chooses the proxy for a request.

use std::net::IpAddr;

use ureq::Proxy;
use ureq::http::Uri;

use super::error::RequestError;

/// The client reads these, and takes the first that is set.
const VARIABLES: [&str; 6] = ["ALL_PROXY", "all_proxy", "HTTPS_PROXY", "https_proxy", "HTTP_PROXY", "http_proxy"];

pub(super) fn for_url(url: &Uri) -> Result<Option<Proxy>, RequestError> {
    // A proxy cannot reach a server on this machine.
    if is_loopback(url) {
        return Ok(None);
    }
    check(|name| std::env::var(name).ok())?;
    Ok(Proxy::try_from_env())
}

/// The client would pass over a value that it cannot read, and so go round the proxy without a word.
fn check(variable: impl Fn(&str) -> Option<String>) -> Result<(), RequestError> {
    let mut values = VARIABLES.into_iter().filter_map(|name| Some((name, variable(name)?)));
    match values.find(|(_, value)| !value.is_empty()) {
        Some((name, value)) if Proxy::new(&value).is_err() => Err(RequestError::BadProxy(name)),
        _ => Ok(()),
    }
}

fn is_loopback(url: &Uri) -> bool {
    url.host().is_some_and(|host| {
        host.eq_ignore_ascii_case("localhost")
            || host.trim_matches(['[', ']']).parse().as_ref().is_ok_and(IpAddr::is_loopback)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_proxy_that_cannot_be_used_is_an_error() {
        let with = |value: &str| check(|name| (name == "https_proxy").then(|| value.to_owned()));
        for usable in ["", "proxy.test:3128", "http://me:secret@proxy.test", "socks5://proxy.test", "socks4a://p.test"]
        {
            assert_eq!(with(usable), Ok(()), "{usable}");
        }
        for unusable in ["socks6://proxy.test", "http://me:my secret@proxy.test"] {
            assert_eq!(with(unusable), Err(RequestError::BadProxy("https_proxy")));
        }
    }
}
