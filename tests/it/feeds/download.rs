//! Feeds from URLs.

use std::io::Read;

use super::server::{Server, answer};
use super::*;

const VALIDATORS: &str = "ETag: \"one\"\r\nLast-Modified: Sun, 01 Mar 2026 00:00:00 GMT\r\n";

fn feed(first_stop: &str) -> Vec<u8> {
    answer("200 OK", VALIDATORS, &zipped(first_stop))
}

fn cut_short() -> Vec<u8> {
    let whole = feed("Mühlbrück");
    whole[..whole.len() - 100].to_vec()
}

fn page() -> Vec<u8> {
    answer("200 OK", "", b"<!doctype html><p>Please accept the terms")
}

#[test]
fn a_download_is_kept_until_the_server_has_a_newer_one() {
    let moved = answer("302 Found", "Location: /files/today.zip\r\n", b"");
    let server = Server::answering(vec![moved, feed("Mühlbrück"), answer("304 Not Modified", "", b""), feed("Neu")]);
    let (desk, url) = (Desk::new(), format!("{}/seetal.zip", server.origin));
    assert!(desk.run(&format!("info {url}")).out.starts_with("seetal\n"));
    assert_eq!(desk.plan(&url), "");
    desk.run(&format!("import {url} -o new.anyday"));
    assert!(desk.run("plan Neu C -t new.anyday").out.contains("Neu"));
    let requests = server.requests();
    assert!(requests[1].starts_with("get /files/today.zip") && !requests[1].contains("if-"), "{requests:?}");
    assert!(requests[2].contains("if-none-match: \"one\"") && requests[2].contains("if-modified-since: sun, 01 mar"));
    assert_eq!(desk.cached("download").len(), 1);
}

#[test]
fn the_earlier_copy_serves_when_the_server_does_not() {
    let server =
        Server::answering(vec![feed("Mühlbrück"), Vec::new(), answer("503 Busy", "", b""), page(), cut_short()]);
    let (desk, url) = (Desk::new(), format!("{}/seetal.zip", server.origin));
    desk.plan(&url);
    for cause in ["cannot reach the server", "answered 503", "a web page", "cut short"] {
        let notes = desk.plan(&url);
        assert!(notes.contains(cause) && notes.contains("using the copy that was downloaded earlier"), "{notes}");
    }
}

fn zip_of(files: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn the_earlier_copy_is_kept_until_a_new_one_has_been_imported() {
    let desk = Desk::new();
    desk.run("import seetal.zip -o whole.anyday");
    let damaged_timetable = desk.read("whole.anyday")[..200].to_vec();
    let useless = [zip_of(&[]), zip_of(&[("stops.txt", "stop_id,stop_name\nA,Alone\n")]), damaged_timetable];
    let mut answers = vec![feed("Mühlbrück")];
    answers.extend(useless.iter().map(|body| answer("200 OK", "", body)));
    answers.extend([answer("200 OK", "", &zip_of(&[])), answer("204 No Content", "", b"")]);
    answers.extend([answer("203 Mirrored", "", &zipped("Neu")), answer("503 Busy", "", b"")]);
    let server = Server::answering(answers);
    let url = format!("{}/seetal.zip", server.origin);
    let is_earlier = |notes: &str| notes.contains(&url) && notes.contains("using the copy that was downloaded earlier");

    desk.plan(&url);
    for _ in useless {
        let notes = desk.plan(&url);
        assert!(is_earlier(&notes), "{notes}");
    }
    assert!(is_earlier(&desk.run(&format!("import {url} -o earlier.anyday")).notes));
    assert!(is_earlier(&desk.plan(&url)));
    assert!(!is_earlier(&desk.plan(&url)));
    assert!(desk.run(&format!("plan Neu C -t {url}")).out.contains("Neu"));
}

#[test]
fn a_bad_download_does_not_hold_back_a_good_one_beside_it() {
    let empty = answer("200 OK", "", &zip_of(&[]));
    let server = Server::answering(vec![feed("Eins"), feed("Zwei"), empty, feed("Neu")]);
    let (desk, sources) = (Desk::new(), format!("-t {0}/one.zip -t {0}/two.zip", server.origin));
    desk.run(&format!("stops Zwei {sources}"));
    let printed = desk.run(&format!("stops Neu {sources}"));
    assert!(printed.out.contains("Neu"), "{}", printed.out);
    assert!(printed.notes.contains("one.zip") && !printed.notes.contains("two.zip"), "{}", printed.notes);
}

#[test]
fn a_redirect_may_hold_spaces_and_letters_past_ascii() {
    let moved = answer("302 Found", "Location: /Fahrplan Zürich.zip\r\n", b"");
    let server = Server::answering(vec![moved, feed("Mühlbrück")]);
    Desk::new().plan(&format!("{}/seetal.zip", server.origin));
    assert!(server.requests()[1].starts_with("get /fahrplan%20z%c3%bcrich.zip "));
}

#[test]
fn a_socks_proxy_carries_the_request() {
    let (asked, hosts) = std::sync::mpsc::channel();
    // The proxy answers in the server's place. With `socks5h`, the client does not even look the host up.
    let proxy = Server::over("socks5h", vec![feed("Mühlbrück")], move |mut stream| {
        let mut exchange = |reply: &[u8], count: usize| {
            let mut bytes = vec![0; count];
            stream.write_all(reply).and_then(|()| stream.read_exact(&mut bytes)).unwrap();
            bytes
        };
        let methods = exchange(&[], 2)[1];
        exchange(&[], methods.into());
        let host_length = exchange(&[5, 0], 5)[4];
        asked.send(exchange(&[], host_length.into())).unwrap();
        let _port = exchange(&[], 2);
        exchange(&[5, 0, 0, 1, 0, 0, 0, 0, 0, 0], 0);
        stream
    });
    finish(Desk::new().command("info http://feeds.test/seetal.zip").env("ALL_PROXY", &proxy.origin), 0);
    assert_eq!(hosts.try_recv().unwrap(), b"feeds.test");
    assert!(proxy.requests()[0].starts_with("get /seetal.zip "));
}

#[test]
fn without_a_copy_the_cause_is_the_error_and_nothing_is_kept() {
    let zip = zipped("Mühlbrück");
    let failures = [
        (page(), "this is a web page, not a GTFS zip"),
        (cut_short(), "the download was cut short"),
        ([b"HTTP/1.0 200 OK\r\n\r\n", &zip[..zip.len() / 2]].concat(), "the zip is cut short"),
        (answer("404 Not Found", "", b""), "the server answered 404 Not Found"),
        (b"HTTP/1.1 200 OK\r\nContent-Length: 99999999999\r\n\r\n".to_vec(), "the download is over the limit of 32 GB"),
    ];
    let (desk, server) = (Desk::new(), Server::answering(failures.iter().map(|failure| failure.0.clone()).collect()));
    for (_, cause) in failures {
        desk.fail(
            &format!("info {}/feed.zip?key=secret", server.origin),
            &format!("{}/feed.zip: {cause}", server.origin),
        );
    }
    assert_eq!(fs::read_dir(desk.path("home/cache")).unwrap().count(), 0);
}

#[test]
fn a_damaged_download_is_fetched_again_and_no_key_is_kept() {
    let (desk, server) = (Desk::new(), Server::answering(vec![feed("Mühlbrück"); 2]));
    let info = format!("info {}/feed.zip?key=secret", server.origin);
    desk.run(&info);
    fs::write(desk.cached("download").remove(0), "PK").unwrap();
    desk.run(&info);
    let again = server.requests().remove(1);
    assert!(again.contains("key=secret") && !again.contains("if-"), "{again}");
    assert!(desk.run("cache").out.contains("/feed.zip\n"));
    assert!(!fs::read_to_string(desk.cached("json").remove(0)).unwrap().contains("secret"));
}
