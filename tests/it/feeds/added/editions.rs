//! Looking for the next edition, and updating.

use super::*;

fn longer() -> Vec<u8> {
    edition(&[("20260430", "20260630")])
}

#[test]
fn a_newer_edition_is_looked_for_once_a_day_and_takes_the_favourites_along() {
    let mut world = World::with_seetal();
    world.run("favourites home A");
    world.run("plan A C");
    world.now = "2026-03-03T07:00";
    assert!(!world.run("plan home C").contains("update"));
    let requests = world.requests();
    assert!(requests.len() == 1 && requests[0].contains("if-none-match"), "{requests:?}");

    // The look must not wait for content that never comes. This server gives no tag, so the length tells.
    world.publisher.put("/1.zip", Page::Stalled([longer(), vec![0; 99]].concat()));
    assert!(!world.run("plan home C").contains("update"));
    world.now = "2026-03-04T07:00";
    world.run("settings check-updates no");
    assert!(!world.run("plan home C").contains("update"));
    assert_eq!(world.requests(), [""; 0]);
    world.run("settings check-updates yes");
    assert_says(&world.run("plan home C"), &["a newer edition is out; run `anyday update seetal`"]);
    assert_says(&world.run("timetables"), &["newer edition out"]);

    world.publisher.put("/1.zip", Page::File(longer()));
    assert_says(&world.run("update"), &["seetal is updated (1 Mar 2026 to 30 Jun 2026)."]);
    assert_says(&world.run("favourites"), &["home", "Recent searches"]);
    assert!(!world.run("plan home C --date 2026-06-01").contains("update"));
    assert_says(&world.run("update seetal"), &["has the newest edition"]);
}

#[test]
fn the_end_is_told_without_a_network() {
    let mut world = World::with_seetal();
    world.publisher.put("/1.zip", Page::Down);
    world.now = "2026-04-27T07:00";
    let printed = world.run("plan A C");
    assert_says(&printed, &["this timetable ends on Thu 30 Apr 2026; run `anyday update seetal`"]);
    assert!(!printed.contains("warning"), "{printed}");
    assert_says(&world.fail("update"), &["seetal stays as it is", "cannot reach"]);
    assert_eq!(world.listed()[0]["state"], "ending");
}

#[test]
fn a_broken_an_ended_and_a_lagging_edition_leave_the_one_in_use() {
    let world = World::with_seetal();
    world.publisher.put("/1.zip", Page::File(edition(&[("stop_sequence", "other")])));
    assert_says(&world.fail("update seetal"), &["seetal stays as it is", "does not import"]);
    world.mirror.put("/1.zip", Page::File(edition(&[("20260430", "20260420")])));
    assert_says(&world.run("update seetal"), &["the mirror's is older"]);
    world.publisher.put("/1.zip", Page::File(edition(&[("20260", "20250")])));
    assert_says(&world.run("update seetal"), &["has already ended (1 Mar 2025 to 30 Apr 2025)"]);
    assert_says(&world.run("info seetal --json"), &["2026-04-30"]);
    assert_says(&world.run("update seetal --force"), &["is updated", "but it ended on"]);
}

#[test]
fn an_edition_that_starts_later_waits_for_its_first_day() {
    let mut world = World::with_seetal();
    world.publisher.put("/1.zip", Page::File(edition(&[("20260430", "20260630"), ("20260301", "20260401")])));
    for _ in 0..2 {
        assert_says(&world.run("update seetal"), &["keeps its edition for now", "takes over on Wed 1 Apr 2026"]);
    }
    assert_says(&world.run("plan A C --json"), &["2026-03-02T08:45:30+01:00"]);
    assert_eq!(world.listed()[0]["next_edition_from"], "2026-04-01");
    world.now = "2026-04-01T07:00";
    assert_says(&world.run("plan A C"), &["the next edition of seetal (1 Apr 2026 to 30 Jun 2026) has taken over"]);
    assert_eq!(world.listed()[0]["last_date"], "2026-06-30");
}

#[test]
fn a_stray_day_in_the_past_does_not_make_an_edition_begin() {
    let world = World::with_seetal();
    let stray = ("fest,20260405,1", "fest,20260405,1\ndaily,20260220,1\nwork,20260220,1");
    world.publisher.put("/1.zip", Page::File(edition(&[("20260430", "20260630"), ("20260301", "20260401"), stray])));
    assert_says(&world.run("update seetal"), &["keeps its edition for now", "takes over on Wed 1 Apr 2026"]);
}

#[test]
fn an_update_that_is_killed_loses_nothing() {
    let world = World::with_seetal();
    world.publisher.put("/1.zip", Page::Stalled(longer()));
    let mut update = world.command("update seetal").stdout(Stdio::null()).spawn().unwrap();
    while world.publisher.requests().is_empty() {
        assert!(update.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    update.kill().and_then(|()| update.wait()).unwrap();
    assert_says(&world.run("info seetal --json"), &["2026-04-30"]);

    // A kill between the new file and the list leaves the list as it was.
    let list = world.desk.read("home/data/timetables.toml");
    world.publisher.put("/1.zip", Page::File(longer()));
    world.run("update seetal");
    world.desk.write("home/data/timetables.toml", list);
    assert_says(&world.run("update seetal"), &["has the newest edition", "30 Jun 2026"]);
    assert_eq!(world.listed()[0]["last_date"], "2026-06-30");
}

#[test]
fn a_damaged_edition_is_fetched_again() {
    let world = World::with_seetal();
    let file = fs::read_dir(world.desk.path("home/data/timetables")).unwrap().next().unwrap().unwrap();
    fs::write(file.path(), "damaged").unwrap();
    assert_says(&world.fail("plan A C"), &["`anyday update seetal` fetches it again"]);
    assert_says(&world.run("update seetal"), &["is updated"]);
    world.run("plan A C");
}
