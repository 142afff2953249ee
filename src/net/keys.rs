//! Decides which server gets which header, so that one operator's key never reaches another.

use std::fmt;

use ureq::http::{HeaderName, HeaderValue};

use super::address;

/// These hold headers, one a line, out of the shell's history.
const FEED_VARIABLE: &str = "ANYDAY_FEED_HEADER";
const REALTIME_VARIABLE: &str = "ANYDAY_REALTIME_HEADER";

/// The headers of one request.
pub(crate) type Headers = Vec<(HeaderName, HeaderValue)>;

/// Why a header cannot be sent. The text never holds the header.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum KeyError {
    #[error("header {0} is not of the form \"Name: value\" or \"HOST=Name: value\"")]
    BadHeader(usize),
    #[error(
        "header {number} must name its server, one of {}, as in \"{}=Name: value\"",
        servers.join(", "),
        servers[0]
    )]
    UnclearServer { number: usize, servers: Vec<String> },
    #[error("--header needs a URL to go to: that of a feed, or one after --realtime")]
    NoServer,
    #[error("each line of {variable} must name its server, as in \"{example}=Name: value\"")]
    BadVariable { variable: &'static str, example: String },
}

/// The headers that a command was given, with its realtime sources, which have the first claim on them.
#[derive(Clone, Default)]
pub(crate) struct Keys {
    given: Vec<String>,
    realtime: Vec<String>,
    declines_live: bool,
}

impl Keys {
    pub fn new(given: &[String], realtime: &[String]) -> Self {
        Self { given: given.to_vec(), realtime: realtime.to_vec(), declines_live: false }
    }

    /// Switches off the live data that is remembered for the timetable, if `declines_live`.
    pub fn declining_live(self, declines_live: bool) -> Self {
        Self { declines_live, ..self }
    }

    /// Whether the live data that is remembered for the timetable applies: none is named, and it is not declined.
    pub fn takes_remembered_live(&self) -> bool {
        self.realtime.is_empty() && !self.declines_live
    }

    /// Returns the headers for each of `feeds`. Those that are no URL have none.
    pub fn for_feeds(&self, feeds: &[String]) -> Result<Vec<Headers>, KeyError> {
        self.assign(feeds, feeds, FEED_VARIABLE, &std::env::var(FEED_VARIABLE).unwrap_or_default())
    }

    /// Returns each realtime source with its headers, for a timetable that was made from `feeds`.
    pub(super) fn for_realtime(&self, feeds: &[String]) -> Result<Vec<(&str, Headers)>, KeyError> {
        let standing = std::env::var(REALTIME_VARIABLE).unwrap_or_default();
        let headers = self.assign(&self.realtime, feeds, REALTIME_VARIABLE, &standing)?;
        Ok(self.realtime.iter().map(String::as_str).zip(headers).collect())
    }

    /// Returns the headers for each of `sources`, from those given and those `standing` in a variable.
    fn assign(
        &self,
        sources: &[String],
        feeds: &[String],
        variable: &'static str,
        standing: &str,
    ) -> Result<Vec<Headers>, KeyError> {
        let given = self.read_given(feeds)?;
        let standing = match servers(sources).first() {
            Some(example) => read_standing(standing, variable, example)?,
            None => Vec::new(),
        };
        let headers_for = |source: &String| {
            let Some(server) = address::server_of(source) else { return Headers::new() };
            let given: Vec<_> = given.iter().filter(|header| header.is_for(&server)).collect();
            // Those given with the command overrule the variable.
            let stands = |header: &&Header| header.is_for(&server) && given.iter().all(|it| it.name != header.name);
            let own = given.iter().copied().chain(standing.iter().filter(stands));
            own.map(|header| (header.name.clone(), header.value.clone())).collect()
        };
        Ok(sources.iter().map(headers_for).collect())
    }

    /// Reads the given headers, each with the one server that it is for.
    fn read_given(&self, feeds: &[String]) -> Result<Vec<Header>, KeyError> {
        let all = servers(&[feeds, &self.realtime].concat());
        if all.is_empty() {
            // A saved message can stand in for its URL without any other change to the command.
            let is_astray = !self.given.is_empty() && self.realtime.is_empty();
            return if is_astray { Err(KeyError::NoServer) } else { Ok(Vec::new()) };
        }
        let realtime = servers(&self.realtime);
        let implied = match if realtime.is_empty() { &all[..] } else { &realtime[..] } {
            [only] => Some(only),
            _ => None,
        };
        let read = |(text, number): (&String, usize)| {
            let header = Header::parse(text).ok_or(KeyError::BadHeader(number))?;
            let server = header.server.or_else(|| implied.cloned()).filter(|server| all.contains(server));
            if server.is_none() {
                return Err(KeyError::UnclearServer { number, servers: all.clone() });
            }
            Ok(Header { server, ..header })
        };
        self.given.iter().zip(1..).map(read).collect()
    }
}

impl fmt::Debug for Keys {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Keys").finish_non_exhaustive()
    }
}

/// Lists the distinct servers of those sources that are URLs.
fn servers(sources: &[String]) -> Vec<String> {
    let mut servers: Vec<String> = sources.iter().filter_map(|source| address::server_of(source)).collect();
    servers.sort();
    servers.dedup();
    servers
}

struct Header {
    /// The host in lower case, with the port if the URL states one.
    server: Option<String>,
    name: HeaderName,
    value: HeaderValue,
}

impl Header {
    /// Reads `Name: value` or `SERVER=Name: value`.
    fn parse(text: &str) -> Option<Self> {
        let named = text.split_once('=').filter(|(server, _)| is_server(server));
        let named =
            named.and_then(|(server, rest)| Some(Self { server: Some(server.to_lowercase()), ..Self::plain(rest)? }));
        named.or_else(|| Self::plain(text))
    }

    fn plain(text: &str) -> Option<Self> {
        // A URL in the server's place would pass for a header called `https`.
        let (name, value) = text.split_once(':').filter(|(_, value)| !value.starts_with("//"))?;
        let mut value = HeaderValue::from_str(value.trim()).ok()?;
        value.set_sensitive(true);
        Some(Self { server: None, name: name.trim().parse().ok()?, value })
    }

    fn is_for(&self, server: &str) -> bool {
        self.server.as_deref() == Some(server)
    }
}

/// Whether the text is a host with or without a port, rather than the start of a header with `=` in its value.
fn is_server(text: &str) -> bool {
    let after_address = text.rsplit(']').next().unwrap_or(text);
    !text.contains(' ') && after_address.split_once(':').is_none_or(|(_, port)| port.parse::<u16>().is_ok())
}

/// The variable outlasts the command for which it was set, so each line must say whom it is for.
fn read_standing(text: &str, variable: &'static str, example: &str) -> Result<Vec<Header>, KeyError> {
    let read = |line| {
        let header = Header::parse(line).filter(|header| header.server.is_some());
        header.ok_or_else(|| KeyError::BadVariable { variable, example: example.to_owned() })
    };
    text.lines().map(str::trim).filter(|line| !line.is_empty()).map(read).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn owned(texts: &[&str]) -> Vec<String> {
        texts.iter().map(|&text| text.to_owned()).collect()
    }

    /// The headers of each feed and then of each realtime source, or the error.
    fn sent_with(feeds: &[&str], realtime: &[&str], given: &[&str], standing: &str) -> Result<Vec<String>, String> {
        let keys = Keys::new(&owned(given), &owned(realtime));
        let headers = keys.assign(&owned(&[feeds, realtime].concat()), &owned(feeds), REALTIME_VARIABLE, standing);
        let spell = |(name, value): &(HeaderName, HeaderValue)| format!("{name}: {};", value.to_str().unwrap());
        let headers = headers.map_err(|error| error.to_string())?;
        Ok(headers.iter().map(|headers| headers.iter().map(spell).collect()).collect())
    }

    fn sent(realtime: &[&str], given: &[&str], standing: &str) -> Result<Vec<String>, String> {
        sent_with(&[], realtime, given, standing)
    }

    const TWO: [&str; 2] = ["https://a.test/x", "https://b.test:8443/x"];

    #[test]
    fn a_header_needs_no_server_while_there_is_only_one() {
        let locations = ["https://a.test/bus", "file.pb", "https://A.test/rail"];
        assert_eq!(sent(&locations, &["Key: 1"], "").unwrap(), ["key: 1;", "", "key: 1;"]);
        for header in ["authorization: Basic YQ==", "cookie: a=b:c"] {
            assert_eq!(sent(&TWO[..1], &[header], "").unwrap(), [format!("{header};")]);
        }
        assert_eq!(sent(&TWO[..1], &["Cookie:a=b:c"], "").unwrap(), ["cookie: a=b:c;"]);
    }

    #[test]
    fn among_several_servers_a_header_goes_only_to_the_one_that_it_names() {
        assert_eq!(sent(&TWO, &["B.test:8443=Key: 2=="], "").unwrap(), ["", "key: 2==;"]);
        assert_eq!(sent(&["http://[::1]/", TWO[0]], &["[::1]=Key: 1"], "").unwrap(), ["key: 1;", ""]);
        let error = "header 1 must name its server, one of a.test, b.test:8443, as in \"a.test=Name: value\"";
        for header in ["Key: secret", "b.test=Key: secret"] {
            assert_eq!(sent(&TWO, &[header], "").unwrap_err(), error);
        }
    }

    #[test]
    fn a_header_without_a_server_goes_to_a_feed_only_if_no_realtime_server_can_be_meant() {
        assert_eq!(sent_with(&TWO[..1], &[], &["Key: 1"], "").unwrap(), ["key: 1;"]);
        assert_eq!(sent_with(&TWO[..1], &TWO[1..], &["Key: 1"], "").unwrap(), ["", "key: 1;"]);
        assert_eq!(sent_with(&TWO[..1], &TWO[1..], &["Key: 1", "a.test=Key: 2"], "").unwrap(), ["key: 2;", "key: 1;"]);
        assert!(sent_with(&TWO, &[], &["Key: 1"], "").unwrap_err().contains("must name its server"));
        assert!(sent_with(&["bus.zip"], &[], &["Key: 1"], "").unwrap_err().contains("needs a URL"));
        assert_eq!(sent_with(&["bus.zip"], &["saved.pb"], &["Key: 1"], "").unwrap(), ["", ""]);
    }

    #[test]
    fn the_variable_always_names_its_servers() {
        let standing = "a.test=Key: 1\nc.test=Key: 3\n";
        assert_eq!(sent(&TWO, &[], standing).unwrap(), ["key: 1;", ""]);
        assert_eq!(sent(&TWO[..1], &["Key: 2"], standing).unwrap(), ["key: 2;"]);
        assert!(sent(&TWO[..1], &[], "Key: secret").unwrap_err().ends_with("as in \"a.test=Name: value\""));
        assert_eq!(sent(&["file.pb"], &[], "Key: secret").unwrap(), [""]);
    }

    #[test]
    fn a_malformed_header_is_named_by_its_number_alone() {
        for header in
            ["secret", ": secret", "Bad name: secret", "Key: secret\r\nOther: 1", "https://a.test=Key: secret"]
        {
            let error = sent(&TWO[..1], &["Fine: 1", header], "").unwrap_err();
            assert_eq!(error, "header 2 is not of the form \"Name: value\" or \"HOST=Name: value\"");
        }
    }
}
