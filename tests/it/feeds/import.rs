//! `import` and `info`.

use super::*;

#[test]
fn an_imported_file_is_planned_on_and_described() {
    let desk = Desk::new();
    let printed = desk.run("import seetal.zip -o seetal.anyday --walk-radius 250 --blocks");
    assert!(printed.out.ends_with("seetal: 1 Mar 2026 to 30 Apr 2026, 7 stops, 3 lines, 8 trips\n"), "{}", printed.out);
    assert!(printed.notes.contains("stop_times.txt: a call has no time"), "{}", printed.notes);
    desk.plan("seetal.anyday");
    insta::assert_snapshot!(desk.run("info seetal.anyday").out, @r#"
    seetal
      Span       1 Mar 2026 to 30 Apr 2026 (61 days)
      Time zone  Europe/Zurich, Europe/London
      Network    7 stops, 1 station, 3 lines, 2 operators
      Service    8 trips, 17 calls
      Changes    4 transfer rules, 5 pathways, 1 stay-aboard link
      Options    --change-time 120 --walk-radius 250 --walk-speed 1 --max-journey 48h --blocks
      Version    spring
      Data by    An invented network, https://example.org
      Data by    Fähren Süd (operator)

    Runs per day
                1   5    10   15   20   25   30
      Mar 2026  ▆█████▆▆█████▆▆█████▆▆█████▆▆██  5 to 7
      Apr 2026  ██▆▆▇█████▆▆█████▆▆█████▆▆████   5 to 7

    Import report
      stop_times.txt: a call has no time; estimated by shape_dist_traveled (once)
          line 13: "special"
    "#);
    assert!(desk.cached("anyday").is_empty());
}

#[test]
fn info_speaks_json_and_names_each_feed() {
    let desk = Desk::new();
    desk.write("other.zip", zipped("Anderswo"));
    let info: serde_json::Value = serde_json::from_str(&desk.run("info seetal.zip other.zip --json").out).unwrap();
    assert_eq!(
        [&info["name"], &info["feeds"][1]["name"], &info["last_date"]],
        ["seetal + other", "other", "2026-04-30"]
    );
    assert_eq!([&info["sizes"]["trips"], &info["runs_per_day"][1], &info["report"][0]["count"]], [16, 14, 1]);
}

#[test]
fn the_file_of_the_first_release_still_plans() {
    let desk = Desk::new();
    desk.write("old.anyday", fs::read(fixture("timetable-1.anyday")).unwrap());
    desk.plan("old.anyday");
    assert_eq!(desk.read("old.anyday"), fs::read(fixture("timetable-1.anyday")).unwrap());
}

#[test]
fn a_file_of_format_1_says_what_it_lacks_until_it_is_imported_again() {
    let desk = Desk::new();
    desk.write("old.anyday", fs::read(fixture("timetable-1.anyday")).unwrap());
    let info = desk.run("info old.anyday");
    assert!(info.out.contains("--max-journey 48h --no-run-through\n"), "{}", info.out);
    assert!(info.notes.contains("a new import would add staying aboard") && !info.notes.contains("ignored"));
    assert!(desk.run("info old.anyday --blocks").notes.contains("those given now are ignored"));
    desk.plan("old.anyday");
    desk.run("import seetal.zip -o old.anyday");
    assert_eq!(desk.run("info").notes, "");
    assert!(desk.run("info old.anyday --no-run-through").notes.contains("those given now are ignored"));
}

#[test]
fn running_through_is_on_unless_it_is_switched_off() {
    let desk = Desk::new();
    for (flags, expected) in [("", true), (" --no-run-through", false)] {
        desk.run(&format!("import seetal.zip -o new.anyday{flags}"));
        let info: serde_json::Value = serde_json::from_str(&desk.run("info new.anyday --json").out).unwrap();
        assert_eq!([&info["options"]["run_through"], &info["options"]["blocks"]], [expected, false]);
    }
}

#[test]
fn a_traveller_is_told_of_a_remnant_and_of_the_end_of_a_feed() {
    let desk = Desk::new();
    fs::create_dir(desk.path("thin")).unwrap();
    for entry in fs::read_dir(fixture("timetable-feed")).unwrap().map(Result::unwrap) {
        let text = fs::read_to_string(entry.path()).unwrap();
        fs::write(desk.path("thin").join(entry.file_name()), text.replace("spring,20260430", "spring,20260420"))
            .unwrap();
    }
    // Only the special trip runs after April, on one day.
    desk.write("thin/calendar_dates.txt", "service_id,date,exception_type\nfest,20260630,1");
    let (remnant, ended) = ("service thins out from Fri 1 May 2026 on, to 1%", "valid only until Mon 20 Apr 2026");
    for (date, expected) in
        [("2026-04-20", [false, false]), ("2026-04-21", [false, true]), ("2026-06-30", [true, true])]
    {
        let notes = desk.run(&format!("plan A C -t thin --date {date}")).notes;
        assert_eq!([notes.contains(remnant), notes.contains(ended)], expected, "{date}: {notes}");
    }
    let season = desk.run("season A H -t thin").out;
    let words = "\n\nThe timetable lists few trips from 1 May 2026, so those days are left out.\n2 journeys a day,";
    assert!(season.contains(words) && season.contains(ended), "{season}");
    for text in [desk.run("season A H -t thin --csv").notes, desk.run("info thin").out] {
        assert!(text.contains(remnant) && text.contains(ended), "{text}");
    }
}

#[test]
fn a_failed_import_harms_no_file() {
    let desk = Desk::new();
    desk.run("import seetal.zip -o kept.anyday");
    desk.write("page.zip", "<html>Sign in</html>");
    let before = ["kept.anyday", "seetal.zip"].map(|name| desk.read(name));
    desk.fail("import gone.zip -o kept.anyday", "gone.zip: no such file or folder");
    desk.fail("import page.zip -o kept.anyday", "page.zip: this is a web page");
    desk.fail("import seetal.zip -o kept.anyday --walk-speed 0", "the walk speed must be from 0.1 to 20 m/s");
    desk.fail("import seetal.zip -o seetal.zip", "seetal.zip exists and is not a timetable file");
    desk.fail("import seetal.zip -o nowhere/new.anyday", "cannot write nowhere/new.anyday");
    desk.fail("import kept.anyday -o new.anyday", "kept.anyday is already a timetable file");
    assert_eq!(["kept.anyday", "seetal.zip"].map(|name| desk.read(name)), before);
}

/// A limit on the size of files stops the write part of the way, as a full disk or a kill does.
#[cfg(unix)]
#[test]
fn a_write_that_is_stopped_leaves_the_previous_file() {
    let desk = Desk::new();
    desk.run("import seetal.zip -o kept.anyday");
    let before = desk.read("kept.anyday");
    for signal in ["trap '' XFSZ;", ""] {
        let script =
            format!("{signal} ulimit -c 0; ulimit -f 1; exec \"$0\" import seetal.zip -o kept.anyday --blocks");
        let mut shell = Command::new("sh");
        let output =
            shell.args(["-c", &script, env!("CARGO_BIN_EXE_anyday")]).current_dir(desk.path("")).output().unwrap();
        assert_eq!(output.status.code(), (!signal.is_empty()).then_some(1));
        assert_eq!(desk.read("kept.anyday"), before);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn too_little_memory_is_an_error_and_no_abort() {
    let desk = Desk::new();
    fs::create_dir(desk.path("many")).unwrap();
    for entry in fs::read_dir(fixture("timetable-feed")).unwrap().map(Result::unwrap) {
        fs::copy(entry.path(), desk.path("many").join(entry.file_name())).unwrap();
    }
    desk.write(
        "many/frequencies.txt",
        "trip_id,start_time,end_time,headway_secs\nferry,0:00,690:00,1\nearly,0:00,690:00,1",
    );
    let script = "ulimit -c 0; ulimit -v 250000; exec \"$0\" import many -o many.anyday";
    let mut shell = Command::new("sh");
    let printed = finish(shell.args(["-c", script, env!("CARGO_BIN_EXE_anyday")]).current_dir(desk.path("")), 1);
    assert!(printed.notes.starts_with("error: out of memory"), "{}", printed.notes);
}

#[test]
fn a_damaged_or_newer_file_is_named_as_such() {
    let desk = Desk::new();
    let whole = fs::read(fixture("timetable-1.anyday")).unwrap();
    desk.write("short.anyday", &whole[..whole.len() - 1]);
    desk.write("newer.anyday", [&whole[..8], &[99], &whole[9..]].concat());
    desk.write("notes.anyday", "notes");
    desk.write("whole.anyday", whole);
    desk.fail("info short.anyday", "short.anyday is damaged: it is cut short");
    desk.fail("info newer.anyday", "newer.anyday was written by a newer anyday, in format 99");
    desk.fail("info notes.anyday", "notes.anyday is not a timetable file");
    desk.fail("info whole.anyday seetal.zip", "cannot be joined with other sources");
    assert!(desk.run("info whole.anyday --blocks").notes.contains("keeps the options that it was imported with"));
}
