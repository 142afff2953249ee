//! HTTPS, against a server whose certificate comes from an authority that the test makes.

use std::sync::Arc;

use rcgen::{BasicConstraints, CertificateParams, CertifiedIssuer, DnType, IsCa, KeyPair};
use rustls::pki_types::PrivateKeyDer;
use rustls::{ServerConfig, ServerConnection, StreamOwned};

use super::server::{Server, answer};
use super::*;

struct Authority(CertifiedIssuer<'static, KeyPair>);

impl Authority {
    fn new(name: &str) -> Self {
        let mut params = CertificateParams::default();
        params.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
        params.distinguished_name.push(DnType::CommonName, name);
        Self(CertifiedIssuer::self_signed(params, KeyPair::generate().unwrap()).unwrap())
    }

    /// Starts a server on loopback with a certificate for `host`.
    fn server(&self, host: &str, answers: Vec<Vec<u8>>) -> Server {
        let key = KeyPair::generate().unwrap();
        let certificate = CertificateParams::new([host.to_owned()]).unwrap().signed_by(&key, &self.0).unwrap();
        let key = PrivateKeyDer::Pkcs8(key.serialize_der().into());
        let provider = Arc::new(rustls::crypto::aws_lc_rs::default_provider());
        let config = ServerConfig::builder_with_provider(provider).with_safe_default_protocol_versions().unwrap();
        let config = Arc::new(config.with_no_client_auth().with_single_cert(vec![certificate.into()], key).unwrap());
        Server::over("https", answers, move |stream| {
            StreamOwned::new(ServerConnection::new(config.clone()).unwrap(), stream)
        })
    }
}

fn feed() -> Vec<u8> {
    answer("200 OK", "", &zipped("Mühlbrück"))
}

#[test]
fn an_authority_is_trusted_only_if_ssl_cert_file_names_it() {
    let (desk, authority) = (Desk::new(), Authority::new("Own"));
    desk.write("own.pem", authority.0.pem());
    desk.write("other.pem", Authority::new("Other").0.pem());
    let server = authority.server("127.0.0.1", vec![feed(); 4]);
    let info = format!("info {}/seetal.zip", server.origin);

    desk.fail(&info, "certificate is refused (its issuer is unknown); SSL_CERT_FILE can name");
    for (file, cause) in [("other.pem", "its issuer is unknown"), ("missing.pem", "missing.pem")] {
        let notes = finish(desk.command(&info).env("SSL_CERT_FILE", file), 1).notes;
        assert!(notes.contains(cause), "{notes}");
    }
    assert_eq!(server.requests().concat(), "");
    assert!(finish(desk.command(&info).env("SSL_CERT_FILE", "own.pem"), 0).out.starts_with("seetal\n"));
}

#[test]
fn a_trusted_certificate_for_another_host_is_refused() {
    let (desk, authority) = (Desk::new(), Authority::new("Own"));
    desk.write("own.pem", authority.0.pem());
    let server = authority.server("feeds.test", vec![feed()]);
    let notes = finish(desk.command(&format!("info {}/a.zip", server.origin)).env("SSL_CERT_FILE", "own.pem"), 1).notes;
    assert!(notes.contains("certificate is refused") && notes.contains("not valid for name"), "{notes}");
}

#[test]
fn realtime_trusts_the_same_authorities() {
    let (desk, authority) = (Desk::new(), Authority::new("Own"));
    desk.write("own.pem", authority.0.pem());
    let server = authority.server("127.0.0.1", vec![answer("204 No Content", "", b""); 2]);
    let plan = format!("plan A C -t seetal.zip --realtime {}/live", server.origin);
    desk.fail(&plan, "certificate is refused");
    let notes = finish(desk.command(&plan).env("SSL_CERT_FILE", "own.pem"), 0).notes;
    assert!(notes.contains("0 updates"), "{notes}");
}
