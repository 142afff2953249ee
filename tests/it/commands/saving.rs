//! A file that is saved replaces only an earlier one of its kind.

use std::fs;

use super::{User, assert_has, fixture};

#[test]
fn an_export_replaces_no_other_file() {
    let user = User::new();
    user.copy("valley", "feed");
    user.write("changes.json", &fs::read_to_string(fixture("scenario-1.jsonl")).unwrap());
    user.write("mine.json", r#"{"journeys": ["Rome", "Oslo"]}"#);
    user.write("mine.csv", "journey,cost\nRome,200\n");
    let dentist = "BEGIN:VEVENT\r\nUID:dentist\r\nEND:VEVENT\r\nEND:VCALENDAR";
    user.write("mine.ics", &user.out("plan hb tal -t feed --ics").replace("END:VCALENDAR", dentist));
    for file in ["feed/stops.txt", "changes.json", "mine.json", "mine.csv", "mine.ics"] {
        let before = user.read(file);
        user.fails(&format!("plan hb tal -t feed --scenario changes.json --save {file}"), 1, "is not an export");
        assert_eq!(user.read(file), before);
    }
}

#[test]
fn an_export_replaces_an_earlier_one_or_an_empty_file() {
    let user = User::new();
    for file in ["trip.txt", "trip.json", "trip.csv", "trip.ics"] {
        user.write(file, "");
        for flags in ["berg odd --bom", "hb berg --pick 2", "hb tal -d 2026-06-24"] {
            user.out(&format!("plan {flags} -t VALLEY --save {file}"));
        }
        assert!(!user.read(file).contains("Bergdorf"), "{file}");
        assert_has(&user.read(file), "Talheim");
    }
    for (flag, file) in [("--json", "trip.json"), ("--csv", "trip.csv"), ("--ics", "trip.ics")] {
        user.write(file, &user.out(&format!("plan hb tal {flag}")));
        user.out(&format!("plan hb berg --save {file}"));
        assert_has(&user.read(file), "Bergdorf");
    }
}

#[test]
fn an_import_replaces_only_a_timetable_that_is_not_newer() {
    let user = User::new();
    let path = user.home.path().join("my.anyday");
    let old = fs::read(fixture("timetable-1.anyday")).unwrap();
    let newer = [&old[..8], &[99], &old[9..]].concat();
    for (bytes, cause) in [(&b"my notes"[..], "is not a timetable file"), (&newer, "written by a newer anyday")] {
        fs::write(&path, bytes).unwrap();
        user.fails("import VALLEY -o my.anyday", 1, cause);
        assert_eq!(fs::read(&path).unwrap(), bytes);
    }
    for bytes in [&old[..], &old[..old.len() / 2], &[]] {
        fs::write(&path, bytes).unwrap();
        user.out("import VALLEY -o my.anyday");
        assert_has(&user.out("stops -t my.anyday"), "Bergdorf");
    }
    user.out("import VALLEY -o my.anyday");
    user.fails("import VALLEY -o -", 1, "cannot go to standard output");
    assert!(!user.home.path().join("-").exists());
}

#[test]
fn write_protection_holds_even_for_the_superuser() {
    for (file, first, second) in [
        ("trip.txt", "plan hb tal -t VALLEY --save trip.txt", "plan hb berg --save trip.txt"),
        ("my.anyday", "import VALLEY -o my.anyday", "import VALLEY -o my.anyday --walk-radius 0"),
        ("config/settings.toml", "settings clock 12", "settings clock 24"),
        ("data/favourites.toml", "favourites home hb -t VALLEY", "favourites home berg"),
    ] {
        let user = User::new();
        user.out(first);
        let path = user.home.path().join(file);
        let before = fs::read(&path).unwrap();
        let mut permissions = path.metadata().unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(&path, permissions).unwrap();
        user.fails(second, 1, "it is write-protected");
        assert_eq!(fs::read(&path).unwrap(), before);
    }
}
