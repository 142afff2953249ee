//! The live data that is remembered for a timetable.

use super::*;

/// A realtime message with nothing but its header.
const QUIET: &[u8] = b"\x0a\x05\x0a\x032.0";

#[test]
fn remembered_live_data_is_used_unless_a_flag_says_otherwise() {
    let world = World::with_seetal();
    world.publisher.put("/trips", Page::File(QUIET.to_vec()));
    world.publisher.put("/others", Page::File(QUIET.to_vec()));
    world.desk.write("saved.pb", QUIET);
    assert_says(&world.given("", "alerts", 2), &["--realtime"]);
    world.run("timetables live seetal on");
    for (command, requests) in [
        ("plan A C", 2),
        ("alerts -t seetal", 2),
        ("plan A C --no-live", 0),
        ("plan A C --realtime saved.pb", 0),
        ("batch seetal", 0),
        ("timetables live seetal off", 0),
        ("plan A C", 0),
    ] {
        let printed = world.run(command);
        assert!(!printed.contains("warning"), "{command}: {printed}");
        assert_eq!(world.requests().len(), requests, "{command}");
    }
}

#[test]
fn live_data_that_cannot_be_had_is_only_a_warning() {
    let world = World::with_seetal();
    world.run("add t-1 --live");
    world.publisher.put("/trips", Page::Down);
    world.publisher.put("/others", Page::File(b"<html>Sorry</html>".to_vec()));
    let printed = world.run("plan A C --json");
    assert_says(&printed, &["2026-03-02T08:45:30+01:00"]);
    assert_eq!(printed.matches("warning: this answer lacks live data").count(), 2, "{printed}");
    assert_says(&world.fail("alerts"), &["the alerts are not known"]);
}

#[test]
fn live_data_waits_for_its_key() {
    let world = World::new();
    world.mirror.put("/3.zip", spring());
    world.publisher.put("/boats", Page::Locked("x-key: secret-1", Box::new(Page::File(QUIET.to_vec()))));
    assert_says(&world.run("add t-3 --live"), &["anyday timetables key oberdorf"]);
    assert_says(&world.run("plan A C"), &["live data needs a key"]);
    assert_eq!(world.publisher.requests(), [""; 0]);
    assert!(!world.run("plan A C --no-live").contains("warning"));

    world.given("secret-0\n", "timetables key oberdorf", 0);
    assert_says(&world.run("plan A C"), &["401"]);
    world.given("secret-1\n", "timetables key oberdorf", 0);
    let printed = world.run("plan A C");
    assert!(!printed.contains("warning") && !printed.contains("secret"), "{printed}");
}
