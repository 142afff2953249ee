//! Why a request brings no usable answer.

use std::io;
use std::time::Duration;

use ureq::http::StatusCode;

use super::trust;

/// The text never holds the URL, in which there may be a key.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum RequestError {
    #[error("{0} is not the URL of an HTTP, HTTPS, SOCKS4 or SOCKS5 proxy")]
    BadProxy(&'static str),
    #[error("cannot reach the server: {0}")]
    Unreachable(String),
    #[error("the server's certificate is refused ({cause}); {advice}")]
    Untrusted { cause: String, advice: String },
    #[error("no answer within {} s", .0.as_secs_f32())]
    TimedOut(Duration),
    #[error("the server answered {status}{}", hint(*status))]
    Refused { status: StatusCode, retry_after: Option<Duration> },
    #[error("the server's redirects lead nowhere")]
    BadRedirect,
    #[error("the request failed: {0}")]
    BadAnswer(&'static str),
}

impl RequestError {
    /// Some of the client's own messages quote the URL, so only those known not to are passed on.
    pub(super) fn of_client(error: ureq::Error, patience: Duration) -> Self {
        use ureq::Error;
        if let Some(cause) = certificate_fault(&error) {
            return Self::Untrusted { cause, advice: trust::advice() };
        }
        let unreachable = |cause: &str| Self::Unreachable(cause.to_owned());
        match error {
            Error::Timeout(ureq::Timeout::Resolve | ureq::Timeout::Connect) => unreachable("it does not answer"),
            Error::Timeout(ureq::Timeout::Global) => Self::BadAnswer("the answer does not end"),
            Error::Timeout(_) => Self::TimedOut(patience),
            Error::Io(cause) if cause.kind() == io::ErrorKind::UnexpectedEof => unreachable("it hung up"),
            Error::Io(cause) => unreachable(&cause.to_string()),
            Error::HostNotFound => unreachable("its name was not found"),
            Error::ConnectProxyFailed(_) => unreachable("the proxy refuses to connect"),
            Error::Tls(_) | Error::Rustls(_) => unreachable(&error.to_string()),
            Error::Decompress(..) => Self::BadAnswer("the packed answer is damaged"),
            Error::Protocol(_) => Self::BadAnswer("the answer is not HTTP"),
            _ => unreachable("no connection could be made"),
        }
    }

    /// Explains a failure to read the body of an answer.
    pub(super) fn of_body(error: io::Error, patience: Duration) -> Self {
        match error.into() {
            ureq::Error::Io(_) => Self::BadAnswer("the answer was cut short"),
            error => Self::of_client(error, patience),
        }
    }
}

fn certificate_fault(error: &ureq::Error) -> Option<String> {
    let error = match error {
        ureq::Error::Rustls(error) => error,
        ureq::Error::Io(error) => error.get_ref()?.downcast_ref()?,
        _ => return None,
    };
    match error {
        rustls::Error::InvalidCertificate(rustls::CertificateError::UnknownIssuer) => {
            Some("its issuer is unknown".to_owned())
        }
        rustls::Error::InvalidCertificate(cause) => Some(cause.to_string()),
        _ => None,
    }
}

fn hint(status: StatusCode) -> &'static str {
    match status {
        StatusCode::UNAUTHORIZED | StatusCode::FORBIDDEN => "; is the API key missing or wrong?",
        StatusCode::TOO_MANY_REQUESTS => "; ask less often",
        _ => "",
    }
}
