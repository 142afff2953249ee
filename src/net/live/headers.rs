//! Decides which server gets which header, so that one operator's key never reaches another.

use ureq::http::{HeaderName, HeaderValue};

use super::error::LiveError;

/// Holds headers, one a line, out of the shell's history.
pub(super) const VARIABLE: &str = "ANYDAY_REALTIME_HEADER";

/// The headers of one request.
pub(super) type Headers = Vec<(HeaderName, HeaderValue)>;

struct Header<'a> {
    /// The host, with the port if the URL states one.
    server: Option<&'a str>,
    name: HeaderName,
    value: HeaderValue,
}

impl<'a> Header<'a> {
    /// Reads `Name: value` or `SERVER=Name: value`.
    fn parse(text: &'a str) -> Option<Self> {
        let named = text.split_once('=').filter(|(server, _)| is_server(server));
        let named = named.and_then(|(server, rest)| Some(Self { server: Some(server), ..Self::plain(rest)? }));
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
        self.server.is_none_or(|named| named.eq_ignore_ascii_case(server))
    }
}

/// Whether the text is a host with or without a port, rather than the start of a header with `=` in its value.
fn is_server(text: &str) -> bool {
    let after_address = text.rsplit(']').next().unwrap_or(text);
    !text.contains(' ') && after_address.split_once(':').is_none_or(|(_, port)| port.parse::<u16>().is_ok())
}

/// The headers for each of `servers`, from those `given` with the command and those `standing` in the environment.
pub(super) fn for_each_server(servers: &[String], given: &[String], standing: &str) -> Result<Vec<Headers>, LiveError> {
    let mut distinct: Vec<String> = servers.iter().map(|server| server.to_lowercase()).collect();
    distinct.sort();
    distinct.dedup();
    let Some(example) = distinct.first() else { return Ok(Vec::new()) };
    let given = read_given(given, &distinct)?;
    let standing = read_standing(standing, example)?;
    let headers_for = |server: &String| {
        let given: Vec<_> = given.iter().filter(|header| header.is_for(server)).collect();
        // Those given with the command overrule the variable.
        let stands = |header: &&Header| header.is_for(server) && given.iter().all(|other| other.name != header.name);
        let own = given.iter().copied().chain(standing.iter().filter(stands));
        own.map(|header| (header.name.clone(), header.value.clone())).collect()
    };
    Ok(servers.iter().map(headers_for).collect())
}

/// Each header must be for exactly one of `servers`.
fn read_given<'a>(texts: &'a [String], servers: &[String]) -> Result<Vec<Header<'a>>, LiveError> {
    let read = |(text, number): (&'a String, usize)| {
        let header = Header::parse(text).ok_or(LiveError::BadHeader(number))?;
        if servers.iter().filter(|server| header.is_for(server)).count() != 1 {
            return Err(LiveError::UnclearServer { number, servers: servers.to_vec() });
        }
        Ok(header)
    };
    texts.iter().zip(1..).map(read).collect()
}

/// The variable outlasts the command for which it was set, so each line must say whom it is for.
fn read_standing<'a>(text: &'a str, example: &str) -> Result<Vec<Header<'a>>, LiveError> {
    let read = |line| {
        let header = Header::parse(line).filter(|header| header.server.is_some());
        header.ok_or_else(|| LiveError::BadVariable { variable: VARIABLE, example: example.to_owned() })
    };
    text.lines().map(str::trim).filter(|line| !line.is_empty()).map(read).collect()
}

#[cfg(test)]
mod tests {
    use super::super::{LiveSource, assign_headers};
    use super::*;

    /// Each source's headers, or the error.
    fn sent(locations: &[&str], given: &[&str], standing: &str) -> Result<Vec<String>, String> {
        let mut sources: Vec<_> = locations.iter().map(|location| LiveSource::new(location).unwrap()).collect();
        let given: Vec<String> = given.iter().map(|&header| header.to_owned()).collect();
        assign_headers(&mut sources, &given, standing).map_err(|error| error.to_string())?;
        let spell = |(name, value): &(HeaderName, HeaderValue)| format!("{name}: {};", value.to_str().unwrap());
        Ok(sources.iter().map(|source| source.headers.iter().map(spell).collect()).collect())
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
        let error = "realtime header 1 must name its server, one of a.test, b.test:8443, as in \"a.test=Name: value\"";
        for header in ["Key: secret", "b.test=Key: secret"] {
            assert_eq!(sent(&TWO, &[header], "").unwrap_err(), error);
        }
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
            assert_eq!(error, "realtime header 2 is not of the form \"Name: value\" or \"HOST=Name: value\"");
        }
    }
}
