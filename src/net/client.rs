//! What all requests have in common.

use std::net::IpAddr;

use ureq::config::ConfigBuilder;
use ureq::http::Uri;
use ureq::typestate::AgentScope;

/// The start of the settings for a request to `url`. The caller judges the answer's status.
pub(super) fn config_for(url: &Uri) -> ConfigBuilder<AgentScope> {
    let config = ureq::Agent::config_builder()
        .http_status_as_error(false)
        .user_agent(concat!("anyday/", env!("CARGO_PKG_VERSION")));
    // A proxy cannot reach a server on this machine.
    if is_loopback(url) { config.proxy(None) } else { config }
}

fn is_loopback(url: &Uri) -> bool {
    url.host().is_some_and(|host| {
        host == "localhost" || host.trim_matches(['[', ']']).parse().as_ref().is_ok_and(IpAddr::is_loopback)
    })
}
