//! The cache of timetables.

use std::process::Stdio;

use super::*;

#[test]
fn a_feed_is_cached_by_content_and_options() {
    let desk = Desk::new();
    assert_eq!(desk.plan("seetal.zip"), "");
    let first = desk.cached("anyday").remove(0);
    // Another timetable under the same key shows that the entry is what gets opened.
    desk.run("import seetal.zip -o marked.anyday --walk-radius 77");
    fs::copy(desk.path("marked.anyday"), &first).unwrap();
    assert!(desk.run("info seetal.zip").out.contains("--walk-radius 77"));

    assert!(desk.run("info seetal.zip --change-time 60").out.contains("--walk-radius 400"));
    desk.write("seetal.zip", zipped("Umbenannt"));
    assert!(desk.run("info seetal.zip").out.contains("--walk-radius 400"));
    assert_eq!(desk.cached("anyday").len(), 3);
}

#[test]
fn a_damaged_entry_is_rebuilt() {
    let desk = Desk::new();
    desk.plan("seetal.zip");
    let entry = desk.cached("anyday").remove(0);
    let whole = fs::read(&entry).unwrap();
    fs::write(&entry, &whole[..whole.len() / 2]).unwrap();
    assert!(desk.plan("seetal.zip").contains("damaged and has been rebuilt"));
    assert_eq!(fs::read(&entry).unwrap(), whole);
}

#[test]
fn processes_share_the_cache() {
    let desk = Desk::new();
    let start = |_| desk.command("info seetal.zip").stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    for child in [(); 6].map(start) {
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr.as_slice()), (Some(0), &b""[..]));
    }
    assert_eq!(fs::read_dir(desk.path("home/cache")).unwrap().count(), 1);
}

#[test]
fn a_cache_that_cannot_be_written_costs_only_a_note() {
    let desk = Desk::new();
    fs::create_dir(desk.path("home")).unwrap();
    desk.write("home/cache", "a file in the folder's place");
    assert!(desk.plan("seetal.zip").contains("the timetable is not cached"));
}

#[test]
fn the_entry_unused_for_longest_makes_room() {
    let desk = Desk::new();
    fs::create_dir_all(desk.path("home/cache")).unwrap();
    let [older, newer] = [1, 2].map(|age: u64| {
        let path = desk.path(&format!("home/cache/{age:032x}.anyday"));
        fs::write(&path, vec![0; 600 << 10]).unwrap();
        let used = std::time::UNIX_EPOCH + std::time::Duration::from_secs(age);
        fs::File::options().append(true).open(&path).unwrap().set_modified(used).unwrap();
        path
    });
    finish(desk.command("info seetal.zip").env("ANYDAY_CACHE_MB", "1"), 0);
    assert_eq!((older.exists(), newer.exists(), desk.cached("anyday").len()), (false, true, 2));
    assert!(finish(desk.command("cache").env("ANYDAY_CACHE_MB", "lots"), 1).notes.contains("ANYDAY_CACHE_MB"));
}

#[test]
fn the_cache_is_listed_and_cleared() {
    let desk = Desk::new();
    desk.write("other.zip", zipped("Anderswo"));
    desk.run("info seetal.zip");
    desk.run("info other.zip");
    desk.write("home/cache/mine.anyday", "not the cache's own");
    let listed = desk.run("cache").out;
    assert!(["  seetal\n", "  other\n", "2 items"].iter().all(|part| listed.contains(part)), "{listed}");
    desk.fail("cache clear zug", "nothing in the cache is called \"zug\"");
    assert!(desk.run("cache clear OTHER").out.starts_with("Removed 1 item,"));
    assert!(desk.run("cache clear").out.starts_with("Removed 1 item,"));
    assert_eq!(desk.cached("anyday"), [desk.path("home/cache/mine.anyday")]);
}

#[test]
fn the_pinned_date_decides_which_years_of_an_endless_calendar_are_kept() {
    let desk = Desk::new();
    fs::create_dir(desk.path("endless")).unwrap();
    for entry in fs::read_dir(fixture("timetable-feed")).unwrap().map(Result::unwrap) {
        let text = fs::read_to_string(entry.path()).unwrap().replace("20260430", "29991231");
        fs::write(desk.path("endless").join(entry.file_name()), text).unwrap();
    }
    for (now, first) in [("2026-03-02", "2026-03-01"), ("2100-06-01", "2099-06-01")] {
        let info = finish(desk.command("info endless --json").env("ANYDAY_NOW", now), 0).out;
        assert!(info.contains(&format!(r#""first_date":"{first}""#)), "{now}");
    }
}

#[test]
fn a_first_opening_tells_of_lost_service_and_not_of_routine_repairs() {
    let desk = Desk::new();
    let feed_with = |folder: &str, table: &str, row: &str| {
        fs::create_dir(desk.path(folder)).unwrap();
        for entry in fs::read_dir(fixture("timetable-feed")).unwrap().map(Result::unwrap) {
            let added = if entry.file_name() == table { row } else { "" };
            let text = fs::read_to_string(entry.path()).unwrap() + added;
            fs::write(desk.path(folder).join(entry.file_name()), text).unwrap();
        }
    };
    feed_with("routine", "transfers.txt", "nowhere,nowhere,2\n");
    assert_eq!(desk.plan("routine"), "");
    assert!(desk.run("info routine").out.contains("\"nowhere\""));
    feed_with("lossy", "trips.txt", "unknown,unknown,unknown\n");
    assert!(desk.plan("lossy").starts_with("note: journeys may be missing: 1 row of the feed's trips"));
}
