//! A message from a URL, through the real program.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::path::Path;
use std::process::Command;
use std::{fs, thread};

use super::message_at;

fn all_text_in(path: &Path) -> String {
    match fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| all_text_in(&entry.unwrap().path())).collect(),
        Err(_) => String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned(),
    }
}

#[test]
fn plan_applies_a_message_from_a_url_and_neither_shows_nor_stores_its_keys() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    let url = format!("http://{address}/updates?key=hush");
    let server = thread::spawn(move || {
        let (mut stream, _) = listener.accept().unwrap();
        let head = BufReader::new(&stream).lines().map(Result::unwrap).take_while(|line| !line.is_empty());
        let head: Vec<String> = head.collect();
        let body =
            message_at("@05:55", &[r#"trip { trip_id: "IC1-out-0733" } delay: 420"#, r#"trip { trip_id: "gone" }"#]);
        write!(stream, "HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n", body.len()).unwrap();
        stream.write_all(&body).unwrap();
        head
    });

    let home = tempfile::tempdir().unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_anyday"))
        .args(["plan", "aurach-hbf", "brunnmatt", "-t", "demo", "--json", "--realtime", &url, "--header", "Key: hush"])
        .env("ANYDAY_HOME", home.path())
        .env("ANYDAY_NOW", "2026-06-01T07:56:00")
        .env("ANYDAY_REALTIME_HEADER", format!("other.test=Foreign: hush\n{address}=Own: hush"))
        .output()
        .unwrap();
    let (answer, notes) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    assert!(notes.contains("1 of 2 updates matched"), "{notes}");
    assert!(notes.contains("probably for another feed or edition"), "{notes}");
    assert!(answer.contains("2026-06-01T08:29:00+02:00"), "{answer}");
    let head = server.join().unwrap();
    assert!(head.iter().filter(|line| line.ends_with(": hush")).eq(["key: hush", "own: hush"]), "{head:?}");
    assert!(!format!("{answer}{notes}{}", all_text_in(home.path())).contains("hush"));
}
