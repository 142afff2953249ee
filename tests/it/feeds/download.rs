//! Feeds from URLs.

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
