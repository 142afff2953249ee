//! A web site on loopback whose pages a test can change while it runs.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use xxhash_rust::xxh3::xxh3_64;

use super::server::answer;

#[derive(Clone)]
pub(crate) enum Page {
    /// Content with an `ETag`, by which a conditional request is answered.
    File(Vec<u8>),
    /// Leads to this URL, with the request's query.
    Moved(String),
    /// Refuses a request that lacks this text.
    Locked(&'static str, Box<Page>),
    /// Content that comes in pieces, with pauses.
    Slow(Vec<u8>),
    /// Half of the content, and then nothing until the client leaves.
    Stalled(Vec<u8>),
    /// Hangs up without a word.
    Down,
}

#[derive(Default)]
struct State {
    pages: HashMap<String, Page>,
    requests: Vec<String>,
}

pub(crate) struct Site {
    origin: String,
    state: Arc<Mutex<State>>,
}

impl Site {
    pub fn new() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let site = Self { origin: format!("http://{}", listener.local_addr().unwrap()), state: Arc::default() };
        let state = site.state.clone();
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let state = state.clone();
                thread::spawn(move || serve(stream, &state));
            }
        });
        site
    }

    pub fn url(&self, path: &str) -> String {
        format!("{}{path}", self.origin)
    }

    pub fn put(&self, path: &str, page: Page) {
        self.state.lock().unwrap().pages.insert(path.to_owned(), page);
    }

    /// The heads of the requests since the last call.
    pub fn requests(&self) -> Vec<String> {
        std::mem::take(&mut self.state.lock().unwrap().requests)
    }
}

fn serve(mut stream: TcpStream, state: &Mutex<State>) {
    let lines = BufReader::new(&stream).lines().map_while(Result::ok);
    let head = lines.take_while(|line| !line.is_empty()).collect::<Vec<_>>().join("\n");
    let path = head.split([' ', '?']).nth(1).unwrap_or_default();
    let page = {
        let mut state = state.lock().unwrap();
        state.requests.push(head.clone());
        state.pages.get(path).cloned()
    };
    // The client may have heard enough.
    let _ = match page {
        Some(page) => send(&mut stream, &head, page),
        None => stream.write_all(&answer("404 Not Found", "", b"")),
    };
}

fn send(stream: &mut TcpStream, head: &str, page: Page) -> std::io::Result<()> {
    match page {
        Page::File(body) => {
            let tag = format!("\"{:x}\"", xxh3_64(&body));
            if head.contains(&tag) {
                return stream.write_all(&answer("304 Not Modified", "", b""));
            }
            stream.write_all(&answer("200 OK", &format!("ETag: {tag}\r\n"), &body))
        }
        Page::Moved(url) => {
            let target = head.split(' ').nth(1).unwrap_or_default();
            let query = target.find('?').map_or("", |start| &target[start..]);
            stream.write_all(&answer("302 Found", &format!("Location: {url}{query}\r\n"), b""))
        }
        Page::Locked(key, page) if head.contains(key) => send(stream, head, *page),
        Page::Locked(..) => stream.write_all(&answer("401 Unauthorized", "", head.as_bytes())),
        Page::Slow(body) => answer("200 OK", "", &body).chunks(body.len() / 4).try_for_each(|piece| {
            thread::sleep(Duration::from_millis(30));
            stream.write_all(piece)
        }),
        Page::Stalled(body) => {
            stream.write_all(&answer("200 OK", "", &body)[..body.len() / 2])?;
            stream.read(&mut [0]).map(drop)
        }
        Page::Down => Ok(()),
    }
}
