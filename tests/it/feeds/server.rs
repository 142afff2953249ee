//! A web server on loopback that gives prepared answers.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::mpsc::{self, Receiver};
use std::thread;

pub(super) struct Server {
    pub origin: String,
    requests: Receiver<String>,
}

/// An answer whose headers each end in a line end, and state the length of `body`.
pub(super) fn answer(status: &str, headers: &str, body: &[u8]) -> Vec<u8> {
    let head = format!("HTTP/1.1 {status}\r\nConnection: close\r\nContent-Length: {}\r\n{headers}\r\n", body.len());
    [head.as_bytes(), body].concat()
}

impl Server {
    /// Gives the answers in turn, one for each connection. An empty one hangs up without a word.
    pub fn answering(answers: Vec<Vec<u8>>) -> Self {
        Self::over("http", answers, |stream| stream)
    }

    /// Does the same over whatever `wrap` makes of each connection.
    pub fn over<S: Read + Write>(
        scheme: &str,
        answers: Vec<Vec<u8>>,
        wrap: impl Fn(TcpStream) -> S + Send + 'static,
    ) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let origin = format!("{scheme}://{}", listener.local_addr().unwrap());
        let (heard, requests) = mpsc::channel();
        thread::spawn(move || {
            for answer in answers {
                let mut stream = wrap(listener.accept().unwrap().0);
                let lines = BufReader::new(&mut stream).lines().map_while(Result::ok);
                let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
                heard.send(head.join("\n").to_lowercase()).ok();
                // The client may have heard enough.
                let _ = stream.write_all(&answer).and_then(|()| stream.flush());
            }
        });
        Self { origin, requests }
    }

    /// The heads of the requests so far, in lower case.
    pub fn requests(&self) -> Vec<String> {
        self.requests.try_iter().collect()
    }
}
