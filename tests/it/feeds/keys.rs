//! The keys and passwords that a feed's URL needs.

use xxhash_rust::xxh3::xxh3_128;

use super::server::{Server, answer};
use super::*;

fn feed() -> Vec<u8> {
    answer("200 OK", "", &zipped("Mühlbrück"))
}

/// Whether any file that the program keeps has the word in it.
fn is_stored(desk: &Desk, word: &str) -> bool {
    let folders = fs::read_dir(desk.path("home")).unwrap().map(|entry| entry.unwrap().path());
    let mut files = folders.flat_map(|folder| fs::read_dir(folder).unwrap()).map(|entry| entry.unwrap().path());
    files.any(|file| String::from_utf8_lossy(&fs::read(file).unwrap()).contains(word))
}

#[test]
fn a_header_goes_to_the_feed_and_not_past_its_server() {
    let other = Server::answering(vec![feed(); 3]);
    let moved = answer("302 Found", &format!("Location: {}/cdn.zip\r\n", other.origin), b"");
    let (desk, server) = (Desk::new(), Server::answering(vec![moved; 3]));
    let url = format!("{}/seetal.zip", server.origin);
    desk.run(&format!("import {url} -o seetal.anyday --header X-Key:secret"));
    desk.plan(&format!("{url} --header X-Key:secret"));
    let standing = format!("{}=X-Key: secret", server.origin.trim_start_matches("http://"));
    finish(desk.command("info").env("ANYDAY_FEED_HEADER", standing), 0);

    let has_key = |server: &Server| server.requests().iter().map(|it| it.contains("x-key: secret")).collect::<Vec<_>>();
    assert_eq!(has_key(&server), [true; 3]);
    assert_eq!(has_key(&other), [false; 3]);
    assert!(!is_stored(&desk, "secret"));
}

#[test]
fn the_timetable_last_used_opens_without_its_key() {
    let (desk, server) = (Desk::new(), Server::answering(vec![feed(); 2]));
    desk.plan(&format!("{}/seetal.zip?key=secret", server.origin.replace("//", "//me:secret@")));
    assert!(!is_stored(&desk, "secret"));

    let again = desk.run("info");
    assert!(again.out.starts_with("seetal\n") && again.notes.contains("name the whole URL again"), "{}", again.notes);
    desk.run("cache clear");
    desk.fail("info", "name the whole URL again");
    assert_eq!(server.requests().len(), 1);
}

#[test]
fn what_the_first_release_stored_with_a_key_opens_from_its_copy() {
    let (desk, server) = (Desk::new(), Server::answering(vec![feed(), answer("503 Busy", "", b"")]));
    let url = format!("{}/seetal.zip?key=secret", server.origin);
    desk.run(&format!("info {url}"));
    for extension in ["download", "json"] {
        let old_name = format!("home/cache/{:032x}.{extension}", xxh3_128(url.as_bytes()));
        fs::rename(desk.cached(extension).remove(0), desk.path(&old_name)).unwrap();
    }
    fs::create_dir_all(desk.path("home/data")).unwrap();
    desk.write(
        "home/data/favourites.toml",
        format!("version = 1\n[[timetable]]\nname = 'seetal'\nsources = ['{url}']\n"),
    );

    let notes = desk.run("plan A C").notes;
    assert!(notes.contains("answered 503") && notes.contains("downloaded earlier"), "{notes}");
    assert!(server.requests()[1].contains("key=secret"));
    assert!(!is_stored(&desk, "secret"));
    assert!(desk.run("info").out.starts_with("seetal\n"));
}

#[test]
fn a_url_without_its_scheme_shows_no_key() {
    let desk = Desk::new();
    for source in ["feeds.test/bus.zip?key=secret", "me:secret@feeds.test/bus.zip", "htps://feeds.test/?key=secret"] {
        for command in ["info", "import -o new.anyday", "plan A C -t", "plan A C -t seetal.zip --realtime"] {
            let notes = finish(&mut desk.command(&format!("{command} {source}")), 1).notes;
            assert!(notes.contains("must start with http") && !notes.contains("secret"), "{notes}");
        }
    }
}
