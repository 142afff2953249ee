//! Fetching and polling, against servers on loopback.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;

use flate2::Compression;
use flate2::write::GzEncoder;
use ureq::http::StatusCode;

use super::*;
use crate::net::request::MAX_REDIRECTS;

/// Only a test that has failed waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

/// Answers each request with the next of the replies it is given, and waits if there is none yet.
struct Server {
    url: String,
    requests: Receiver<String>,
    replies: Sender<Vec<u8>>,
}

impl Server {
    fn new(first_replies: impl IntoIterator<Item = Vec<u8>>) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let ((report, requests), (replies, script)) = (mpsc::channel(), mpsc::channel::<Vec<u8>>());
        first_replies.into_iter().for_each(|reply| replies.send(reply).unwrap());
        thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let lines = BufReader::new(&stream).lines().map_while(Result::ok).take_while(|line| !line.is_empty());
                report.send(lines.collect::<Vec<_>>().join("\n")).ok();
                let Ok(reply) = script.recv() else { return };
                stream.write_all(&reply).ok();
            }
        });
        Self { url, requests, replies }
    }

    fn source(&self) -> LiveSource {
        with_key(&format!("{}/live/trips?key=secret", self.url))
    }

    fn request(&self) -> String {
        self.requests.recv_timeout(PATIENCE).unwrap()
    }
}

fn with_key(url: &str) -> LiveSource {
    let key = ("x-api-key".parse().unwrap(), "secret".parse().unwrap());
    LiveSource { headers: vec![key], ..LiveSource::new(url).unwrap() }
}

fn reply(head: &str, body: &[u8]) -> Vec<u8> {
    [format!("HTTP/1.1 {head}\r\nContent-Length: {}\r\nConnection: close\r\n\r\n", body.len()).as_bytes(), body]
        .concat()
}

fn ok(body: &[u8]) -> Vec<u8> {
    reply("200 OK", body)
}

fn redirect(target: &str) -> Vec<u8> {
    reply(&format!("302 Found\r\nLocation: {target}"), b"")
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

const PACKED: &str = "200 OK\r\nContent-Encoding: gzip";

#[test]
fn a_request_carries_the_headers_and_a_packed_answer_is_unpacked() {
    let server = Server::new([reply(PACKED, &gzip(b"message"))]);
    assert_eq!(server.source().fetch().unwrap(), b"message");
    let request = server.request();
    for line in ["GET /live/trips?key=secret HTTP/1.1", "x-api-key: secret", "accept-encoding: gzip"] {
        assert!(request.contains(line), "{request}");
    }
}

#[test]
fn a_packed_answer_that_is_not_labelled_so_is_unpacked_too() {
    let packed = gzip(b"message");
    let server = Server::new([ok(&packed), ok(&packed[..packed.len() - 9])]);
    assert_eq!(server.source().fetch().unwrap(), b"message");
    assert!(server.source().fetch().unwrap_err().to_string().ends_with("damaged or cut short"));
}

#[test]
fn a_large_answer_is_read_whole_and_one_past_the_limit_is_refused() {
    let large = vec![7; 12 << 20];
    let mebibytes_of_zeros = gzip(&vec![0; 1 << 20]).repeat((MAX_MESSAGE_BYTES >> 20) + 1);
    let server = Server::new([ok(&large), reply(PACKED, &mebibytes_of_zeros)]);
    assert!(server.source().fetch().unwrap() == large);
    assert_eq!(server.source().fetch().map(|bytes| bytes.len()), Err(RealtimeError::TooLarge.into()));
}

#[test]
fn headers_follow_a_redirect_only_while_it_stays_on_the_server() {
    let (home, other) = (Server::new([redirect("v2")]), Server::new([]));
    home.replies.send(redirect(&format!("{}/cdn", other.url))).unwrap();
    other.replies.send(redirect(&format!("{}/back", home.url))).unwrap();
    home.replies.send(ok(b"message")).unwrap();
    assert_eq!(home.source().fetch().unwrap(), b"message");

    let requests = [home.request(), home.request(), other.request(), home.request()];
    let seen = requests.each_ref().map(|request| (request.split(' ').nth(1).unwrap(), request.contains("secret")));
    assert_eq!(seen, [("/live/trips?key=secret", true), ("/live/v2", true), ("/cdn", false), ("/back", false)]);
}

#[test]
fn a_password_is_decoded_and_follows_a_redirect_only_while_it_stays_on_the_server() {
    let (home, other) = (Server::new([]), Server::new([ok(b"message")]));
    home.replies.send(redirect(&format!("{}/v2", home.url))).unwrap();
    home.replies.send(redirect(&format!("{}/cdn", other.url))).unwrap();
    let source = LiveSource::new(&home.url.replace("//", "//me%40home:p%2Fw%3A@")).unwrap();
    assert_eq!(source.fetch().unwrap(), b"message");
    // This is "me@home:p/w:".
    let login = "authorization: Basic bWVAaG9tZTpwL3c6\n";
    assert!((home.request() + "\n").contains(login) && (home.request() + "\n").contains(login));
    assert!(!other.request().contains("authorization"));
}

#[test]
fn a_mirror_gives_a_message_and_no_content_is_one_without_updates() {
    let server = Server::new([reply("203 Mirrored", b"message"), reply("204 No Content", b"")]);
    assert_eq!(server.source().fetch().unwrap(), b"message");
    let timetable = crate::demo::timetable(chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap());
    let message = crate::gtfs::realtime::read(&timetable, &server.source().fetch().unwrap()).unwrap();
    assert_eq!((message.matched, message.unmatched), (0, 0));
}

#[test]
fn each_failure_is_named_and_shows_no_key() {
    let mut cut_short = ok(b"a whole message");
    cut_short.truncate(cut_short.len() - 5);
    let cases = [
        (
            vec![reply("403 Forbidden", b"secret")],
            "the server answered 403 Forbidden; is the API key missing or wrong?",
        ),
        (vec![reply("500 Oops", b"")], "the server answered 500 Internal Server Error"),
        (vec![reply("206 Partial Content", b"mess")], "the server answered 206 Partial Content"),
        (vec![reply("304 Not Modified", b"")], "the server answered 304 Not Modified"),
        (vec![cut_short], "the request failed: the answer was cut short"),
        (vec![reply(PACKED, b"this is not what gzip makes")], "the request failed: the packed answer is damaged"),
        (vec![b"secret secret\r\n\r\n".to_vec()], "the request failed: the answer is not HTTP"),
        (vec![redirect("/again?key=secret"); MAX_REDIRECTS + 1], "the server's redirects lead nowhere"),
        (vec![reply("302 Found", b"")], "the server's redirects lead nowhere"),
    ];
    for (replies, message) in cases {
        let server = Server::new(replies);
        assert_eq!(server.source().fetch().unwrap_err().to_string(), message);
    }
}

#[test]
fn a_busy_server_says_how_long_to_wait() {
    for when in ["90", "Sun, 01 Mar 2026 00:01:30 GMT", "Sunday, 01-Mar-26 00:01:30 GMT"] {
        let head = format!("429 Too Many Requests\r\nDate: Sun, 01 Mar 2026 00:00:00 GMT\r\nRetry-After: {when}");
        let retry_after = Some(Duration::from_secs(90));
        let refusal = RequestError::Refused { status: StatusCode::TOO_MANY_REQUESTS, retry_after };
        assert_eq!(Server::new([reply(&head, b"")]).source().fetch(), Err(refusal.into()));
    }
}

#[test]
fn a_silent_server_times_out() {
    let server = Server::new([]);
    let patience = Duration::from_millis(50);
    let source = LiveSource { limits: TimeLimits { patience, ..LIMITS }, ..server.source() };
    assert_eq!(source.fetch(), Err(RequestError::TimedOut(patience).into()));
}

#[test]
fn a_source_and_its_errors_show_no_key() {
    let source = with_key("https://me:secret@a.test:8443/secret?key=secret");
    assert_eq!(format!("{source} {source:?}"), "a.test:8443 LiveSource(a.test:8443)");
    assert_eq!(LiveSource::new("https://a.test/my secret"), Err(LiveError::BadUrl));
    assert_eq!(LiveSource::new("a.test/live?key=secret"), Err(LiveError::NoScheme));
}

#[test]
fn a_file_is_read_anew_each_time() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("updates.pb");
    let source = LiveSource::new(path.to_str().unwrap()).unwrap();
    assert!(matches!(source.fetch(), Err(LiveError::File(_))));
    for content in [b"one", b"two"] {
        std::fs::write(&path, content).unwrap();
        assert_eq!(source.fetch().unwrap(), content);
    }
}

fn poll(server: &Server, interval: Duration) -> (Poller, Receiver<Result<Vec<u8>, LiveError>>) {
    let (deliver, outcomes) = mpsc::channel();
    (Poller::start(server.source(), interval, move |outcome| deliver.send(outcome).unwrap()), outcomes)
}

#[test]
fn a_poller_goes_on_after_a_failure_and_discards_what_comes_after_its_end() {
    let server = Server::new([ok(b"one"), reply("503 Later", b""), ok(b"two")]);
    let (poller, outcomes) = poll(&server, Duration::from_millis(1));
    let seen = [(); 3].map(|()| outcomes.recv_timeout(PATIENCE).unwrap().ok());
    assert_eq!(seen, [Some(b"one".to_vec()), None, Some(b"two".to_vec())]);

    // The fourth request is under way, so a drop that waited for it would never return.
    (0..4).for_each(|_| drop(server.request()));
    drop(poller);
    server.replies.send(ok(b"late")).unwrap();
    assert_eq!(outcomes.recv_timeout(PATIENCE), Err(RecvTimeoutError::Disconnected));
}

#[test]
fn a_poller_asks_only_for_a_message_that_it_does_not_have() {
    let tagged = |tag: &str, body: &[u8]| reply(&format!("200 OK\r\nETag: \"{tag}\""), body);
    let server = Server::new([tagged("a", b"one"), reply("304 Not Modified", b""), ok(b"two"), tagged("b", b"three")]);
    let (_poller, outcomes) = poll(&server, Duration::from_millis(1));
    for (message, is_conditional) in [("one", false), ("one", true), ("two", true), ("three", false)] {
        assert_eq!(outcomes.recv_timeout(PATIENCE).unwrap().unwrap(), message.as_bytes());
        assert_eq!(server.request().contains("if-none-match: \"a\""), is_conditional);
    }
}

#[test]
fn a_dropped_poller_does_not_wait_out_its_interval() {
    let server = Server::new([ok(b"one")]);
    let (poller, outcomes) = poll(&server, Duration::from_secs(3600));
    assert_eq!(outcomes.recv_timeout(PATIENCE).unwrap().unwrap(), b"one");
    drop(poller);
    assert_eq!(outcomes.recv_timeout(PATIENCE), Err(RecvTimeoutError::Disconnected));
}
