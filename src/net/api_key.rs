//! A stored key for one server, which goes into a parameter of the URL or into a header.

use std::fmt;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde::{Deserialize, Serialize};
use ureq::http::{HeaderName, HeaderValue, Uri};

use super::address;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');
/// A shorter key may turn up in a URL by chance.
const TELLING_LENGTH: usize = 8;

/// Where a server looks for its key, with the name of that parameter or header.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum KeyPlace {
    Parameter(String),
    Header(String),
}

/// A key. `Debug` does not show it.
#[derive(Clone, PartialEq)]
pub(crate) struct ApiKey {
    place: KeyPlace,
    value: String,
}

impl ApiKey {
    pub fn new(place: KeyPlace, value: String) -> Self {
        Self { place, value }
    }

    pub(super) fn header(&self) -> Option<(HeaderName, HeaderValue)> {
        let KeyPlace::Header(name) = &self.place else { return None };
        let mut value = HeaderValue::from_str(&self.value).ok()?;
        value.set_sensitive(true);
        Some((name.parse().ok()?, value))
    }

    /// Returns the URL with the key, if that is a parameter. It takes the place of a placeholder.
    pub(super) fn put_into(&self, url: &Uri) -> Option<Uri> {
        let KeyPlace::Parameter(name) = &self.place else { return Some(url.clone()) };
        let own = format!("{}={}", utf8_percent_encode(name, ESCAPED), utf8_percent_encode(&self.value, ESCAPED));
        let others = parameters(url).filter(|parameter| parameter.split('=').next() != Some(name));
        with_query(url, others.chain([own.as_str()]))
    }

    /// Returns a redirect's target without the key, which servers copy along with the rest of the query. It is `None`
    /// if the key cannot be taken out.
    pub(super) fn take_out_of(&self, url: &Uri) -> Option<Uri> {
        let decoded = |text: &str| percent_decode_str(text).decode_utf8_lossy().into_owned();
        let is_key = |parameter: &&str| parameter.split_once('=').is_some_and(|(_, it)| decoded(it) == self.value);
        let bare = with_query(url, parameters(url).filter(|parameter| !is_key(parameter)))?;
        let still_shows = self.value.len() >= TELLING_LENGTH && decoded(&bare.to_string()).contains(&self.value);
        (!still_shows).then_some(bare)
    }
}

impl fmt::Debug for ApiKey {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("ApiKey").finish_non_exhaustive()
    }
}

fn parameters(url: &Uri) -> impl Iterator<Item = &str> {
    url.query().unwrap_or_default().split('&').filter(|parameter| !parameter.is_empty())
}

fn with_query<'a>(url: &Uri, parameters: impl Iterator<Item = &'a str>) -> Option<Uri> {
    let query = parameters.collect::<Vec<_>>().join("&");
    let mark = if query.is_empty() { "" } else { "?" };
    address::parse(&format!("{}://{}{}{mark}{query}", url.scheme_str()?, url.authority()?, url.path()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_parameter_replaces_its_placeholder_and_leaves_a_redirect_to_another_server() {
        let key = ApiKey::new(KeyPlace::Parameter("key".into()), "top&secret".into());
        let url = key.put_into(&"https://a.test/get?key=YOURS&id=1".parse().unwrap()).unwrap();
        assert_eq!(url, "https://a.test/get?id=1&key=top%26secret");
        assert_eq!(key.take_out_of(&url).unwrap(), "https://a.test/get?id=1");
        assert_eq!(key.take_out_of(&"https://b.test/top%26secret/get".parse().unwrap()), None);
        assert!(!format!("{key:?}").contains("secret"));
    }
}
