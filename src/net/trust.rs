//! The certificate authorities that HTTPS trusts.

use std::sync::LazyLock;

use ureq::tls::{Certificate, RootCerts, TlsConfig};

struct Trust {
    config: TlsConfig,
    /// Why some of the platform's certificates could not be read.
    fault: Option<String>,
}

/// The platform's authorities are those of `SSL_CERT_FILE` and `SSL_CERT_DIR`, if either is set. Mozilla's come on top,
/// since a container may have none, and Windows fetches many only when its own client needs them.
static TRUST: LazyLock<Trust> = LazyLock::new(|| {
    let platform = rustls_native_certs::load_native_certs();
    let all = platform.certs.iter().chain(webpki_root_certs::TLS_SERVER_ROOT_CERTS);
    let roots = RootCerts::from(all.map(|certificate| Certificate::from_der(certificate).to_owned()));
    Trust {
        config: TlsConfig::builder().root_certs(roots).build(),
        fault: platform.errors.first().map(ToString::to_string),
    }
});

pub(super) fn config() -> TlsConfig {
    TRUST.config.clone()
}

/// Says what a user can do about a certificate that is refused.
pub(super) fn advice() -> String {
    match &TRUST.fault {
        Some(fault) => format!("the trusted certificates cannot all be read: {fault}"),
        None => "SSL_CERT_FILE can name a file of certificates to trust".to_owned(),
    }
}
