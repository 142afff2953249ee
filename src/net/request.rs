//! Sends a request for a feed or a realtime message, and follows its redirects.

use std::time::{Duration, SystemTime};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use percent_encoding::percent_decode_str;
use serde::{Deserialize, Serialize};
use ureq::http::uri::Scheme;
use ureq::http::{HeaderName, HeaderValue, Response, StatusCode, Uri, header};
use ureq::{Agent, Body};

use super::api_key::ApiKey;
use super::error::RequestError;
use super::keys::Headers;
use super::{address, proxy, redirect, trust};

pub(super) const MAX_REDIRECTS: usize = 10;

/// What lets a server tell whether a copy is still its newest.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Validators {
    pub(super) etag: Option<String>,
    pub(super) last_modified: Option<String>,
}

impl Validators {
    /// Whether both describe the same content; `None` if they have nothing to compare.
    pub(super) fn agree(&self, other: &Self) -> Option<bool> {
        // The machines of one site may each make a tag of their own, so either sign will do.
        let signs = [(&self.etag, &other.etag), (&self.last_modified, &other.last_modified)];
        signs.into_iter().filter_map(|(one, other)| Some(one.as_ref()? == other.as_ref()?)).max()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct TimeLimits {
    pub to_connect: Duration,
    /// The longest silence of a server.
    pub patience: Duration,
    /// Ends an answer that never does.
    pub in_all: Duration,
}

impl TimeLimits {
    /// For a request that the user can do without.
    pub const BRIEF: Self =
        Self { to_connect: Duration::from_secs(3), patience: Duration::from_secs(5), in_all: Duration::from_secs(30) };
}

pub(super) enum Answer {
    /// The copy that the request described is the newest.
    Unchanged,
    /// The server says that it has no content.
    Empty,
    Content(Validators, Body),
}

pub(super) struct Request<'a> {
    pub url: &'a Uri,
    /// These go to the URL's own server alone.
    pub keys: &'a Headers,
    /// So does this.
    pub api_key: Option<&'a ApiKey>,
    /// Describes the copy at hand.
    pub known: Option<&'a Validators>,
    pub limits: TimeLimits,
}

impl Request<'_> {
    /// Follows redirects by hand, since the client would pass on all headers but `Authorization` to any host.
    pub fn send(&self) -> Result<Answer, RequestError> {
        let mut url = self.url.clone();
        let mut keys = self.keys.clone();
        if let Some(key) = self.api_key {
            url = key.put_into(&url).ok_or(RequestError::BadAnswer("the key does not fit into the URL"))?;
            keys.retain(|(name, _)| key.header().is_none_or(|(own, _)| own != name));
            keys.extend(key.header());
        }
        for _ in 0..=MAX_REDIRECTS {
            if keys.iter().all(|(name, _)| name != header::AUTHORIZATION) {
                keys.extend(basic_authorization(&url));
            }
            let response = self.send_once(&url, &keys)?;
            if !response.status().is_redirection() || response.status() == StatusCode::NOT_MODIFIED {
                return self.judge(response);
            }
            let location = response.headers().get(header::LOCATION).ok_or(RequestError::BadRedirect)?;
            let next = redirect::follow(&url, location.as_bytes()).ok_or(RequestError::BadRedirect)?;
            if !redirect::may_see_keys(&url, &next) {
                keys.clear();
            }
            url = match self.api_key {
                Some(key) if !redirect::may_see_keys(self.url, &next) => {
                    key.take_out_of(&next).ok_or(RequestError::BadAnswer("a redirect would give the key away"))?
                }
                _ => next,
            };
        }
        Err(RequestError::BadRedirect)
    }

    fn send_once(&self, url: &Uri, keys: &Headers) -> Result<Response<Body>, RequestError> {
        let mut request = self.agent(url)?.get(address::without_login(url));
        for (name, value) in keys {
            request = request.header(name, value);
        }
        let Validators { etag, last_modified } = self.known.cloned().unwrap_or_default();
        for (name, value) in [(header::IF_NONE_MATCH, etag), (header::IF_MODIFIED_SINCE, last_modified)] {
            if let Some(value) = value {
                request = request.header(name, value);
            }
        }
        request.call().map_err(|error| RequestError::of_client(error, self.limits.patience))
    }

    fn agent(&self, url: &Uri) -> Result<Agent, RequestError> {
        let proxy = proxy::for_url(url)?;
        let may_use_tls = url.scheme() == Some(&Scheme::HTTPS) || proxy.is_some();
        let config = Agent::config_builder()
            .user_agent(concat!("anyday/", env!("CARGO_PKG_VERSION")))
            .http_status_as_error(false)
            .max_redirects(0)
            .proxy(proxy)
            .timeout_resolve(Some(self.limits.to_connect))
            .timeout_connect(Some(self.limits.to_connect))
            .timeout_per_read(Some(self.limits.patience))
            .timeout_global(Some(self.limits.in_all));
        let config = if may_use_tls { config.tls_config(trust::config()) } else { config };
        Ok(config.build().new_agent())
    }

    fn judge(&self, response: Response<Body>) -> Result<Answer, RequestError> {
        match response.status() {
            // A proxy or a mirror answers 203 with the same content.
            StatusCode::OK | StatusCode::NON_AUTHORITATIVE_INFORMATION => {
                let stated = |name| text_of(&response, name).map(str::to_owned);
                let validators =
                    Validators { etag: stated(header::ETAG), last_modified: stated(header::LAST_MODIFIED) };
                Ok(Answer::Content(validators, response.into_body()))
            }
            StatusCode::NO_CONTENT => Ok(Answer::Empty),
            StatusCode::NOT_MODIFIED if self.known.is_some() => Ok(Answer::Unchanged),
            status => Err(RequestError::Refused { status, retry_after: retry_after(&response) }),
        }
    }
}

/// Makes the header for a URL's user and password. The client's own would leave their escapes in.
fn basic_authorization(url: &Uri) -> Option<(HeaderName, HeaderValue)> {
    let (user, password) = address::login(url)?;
    let login: Vec<u8> = percent_decode_str(user).chain(*b":").chain(percent_decode_str(password)).collect();
    let mut value = HeaderValue::from_str(&format!("Basic {}", BASE64_STANDARD.encode(login))).ok()?;
    value.set_sensitive(true);
    Some((header::AUTHORIZATION, value))
}

fn text_of(response: &Response<Body>, name: HeaderName) -> Option<&str> {
    response.headers().get(name)?.to_str().ok().map(str::trim)
}

/// Reads seconds or a date. A date counts from the server's own clock, if the answer shows that.
fn retry_after(response: &Response<Body>) -> Option<Duration> {
    let date_of = |name| httpdate::parse_http_date(text_of(response, name)?).ok();
    match text_of(response, header::RETRY_AFTER)?.parse() {
        Ok(seconds) => Some(Duration::from_secs(seconds)),
        Err(_) => {
            date_of(header::RETRY_AFTER)?.duration_since(date_of(header::DATE).unwrap_or_else(SystemTime::now)).ok()
        }
    }
}
