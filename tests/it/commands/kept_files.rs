//! Settings, favourites and scenarios. The files in `tests/fixtures` stay as version 1 wrote them.

use super::{Outcome, User, assert_has, fixture, journeys};

const SETTINGS: &str = "config/settings.toml";
const FAVOURITES: &str = "data/favourites.toml";

fn fixture_text(name: &str) -> String {
    std::fs::read_to_string(fixture(name)).unwrap()
}

#[test]
fn settings_of_version_1_open_whole() {
    let user = User::new();
    user.write(SETTINGS, &fixture_text("settings-1.toml"));
    let listed = user.out("settings");
    let values: Vec<&str> = listed.lines().skip(1).filter_map(|line| line.split_whitespace().nth(1)).collect();
    assert_eq!(
        values,
        [
            "balanced", "light", "12", "sunday", "auto", "yes", "auto", "auto", "3", "1min", "rail,bus", "yes", "no",
            "10", "usual"
        ]
    );
    let plan = user.out("plan hb berg -t VALLEY -n 1");
    assert_has(&plan, "only bus and rail · at most 3 changes · 1 min more to change · walks up to 10 min · step-free");
    assert_has(&plan, "8:00am");
    assert_has(&user.out("season hb berg"), "2026 S M T W");
    assert_eq!(journeys(&user.json("plan hb berg -n 1 --json --step-free=no")), ["r8 09:20"]);
}

#[test]
fn setting_one_value_keeps_the_rest_and_the_comments() {
    let user = User::new();
    user.write(SETTINGS, "\u{feff}# mine\nversion = 1\nclock = 12 # for now\nmodes = [\"bus\", \"rail\"]\n");
    user.out("settings clock 24");
    assert_eq!(user.read(SETTINGS), "# mine\nversion = 1\nclock = 24 # for now\nmodes = [\"bus\", \"rail\"]\n");
    user.fails("settings theme pink", 1, "auto, dark and light");
}

#[test]
fn a_broken_file_is_reported_with_its_line_and_never_overwritten() {
    let cases = [
        (SETTINGS, "version = 1\n\nclock = 13\n", "settings.toml, line 3: unknown clock", "settings theme dark"),
        (SETTINGS, "version = 1\ncolck = 12\n", "line 2: unknown setting \"colck\"", "settings theme dark"),
        (SETTINGS, "# new\nversion = 2\n", "line 2: version 2 is from a newer anyday", "settings theme dark"),
        (FAVOURITES, "version = 1\n[[timetable]\n", "favourites.toml, line 2", "favourites home hb -t VALLEY"),
        (
            FAVOURITES,
            "version = 9\nother = 1\n",
            "line 1: version 9 is from a newer anyday",
            "favourites home hb -t VALLEY",
        ),
    ];
    for (file, text, cause, change) in cases {
        let user = User::new();
        user.write(file, text);
        let plan = user.run("plan hb tal -t VALLEY");
        assert_has(&plan.out, "08:30");
        assert_has(&plan.err, cause);
        user.fails(change, 1, cause);
        assert_eq!(user.read(file), text);
    }
}

#[test]
fn a_faulty_setting_costs_only_itself() {
    for line in ["colck = 12", "clock = 13", "theme = dark", "clock 12", "theme = \"dark", "version = 1"] {
        let user = User::new();
        user.write(SETTINGS, &format!("version = 1\nmax-transfers = 3\n{line}\nstep-free = true\n"));
        let plan = user.run("plan hb berg -t VALLEY");
        assert_has(&plan.out, "at most 3 changes · step-free");
        assert_has(&plan.err, "settings.toml, line 3: ");
        assert_has(&plan.err, "that line is ignored");
    }
    let user = User::new();
    user.write(SETTINGS, "version = 2\nstep-free = true\n");
    assert_has(&user.run("plan hb berg -t VALLEY").err, "none of its settings is in force");
    user.write(SETTINGS, "version = 1\nclock = 13\n");
    user.out("settings clock 12");
    assert_eq!(user.read(SETTINGS), "version = 1\nclock = 12\n");
}

#[test]
fn comments_in_the_favourites_stay_with_what_they_are_about() {
    let user = User::new();
    let source = format!("{:?}", fixture("valley").canonicalize().unwrap());
    let top = "# My places\nversion = 1 # leave this\n";
    let demo = "\n# To try things\n[[timetable]]\nname = 'Demo'\nsources = ['demo']\n";
    let valley = format!("\n# The valley\n[[timetable]]\nname = \"valley\"\nsources = [{source}] # moves in May\n");
    let home = "\n# Since 2020\n[[timetable.favourite]]\nlabel = 'home'\nplace = { name = 'Mühlau HB', stops = ['hb'] } # back door\n";
    let work = "\n# Mondays\n[[timetable.favourite]]\nlabel = 'work'\nplace.name = 'Talheim' # for now\nplace.stops = ['tal']\n";
    let end = "# The end\n";
    user.write(FAVOURITES, &[top, demo, &valley, home, work, end].concat());
    user.out("board home -t VALLEY");
    assert_eq!(user.read(FAVOURITES), [top, &valley, home, work, demo, end].concat());

    for line in ["plan home work", "plan work berg", "favourites work 47.2,8.001", "favourites shop berg"] {
        user.out(line);
    }
    let text = user.read(FAVOURITES);
    for kept in [top, &valley, home, "# Mondays\n[[timetable.favourite]]\nlabel = 'work'", "# for now", demo, end] {
        assert_has(&text, kept);
    }
    let listed = "home  Mühlau HB\nwork  47.2,8.001\nshop  Bergdorf\n\nRecent searches\nTalheim → Bergdorf\nMühlau HB → Talheim\n";
    assert_has(&user.out("favourites"), listed);
}

#[test]
fn favourites_that_were_written_on_one_line_each_can_be_changed() {
    let user = User::new();
    let home = "\n  # Since 2020\n  { label = 'home', place = { name = 'Firnegg', stops = ['firnegg'] } },";
    user.write(
        FAVOURITES,
        &format!("version = 1\n[[timetable]]\nname = 'Demo'\nsources = ['demo']\nfavourite = [{home}\n]\n"),
    );
    user.out("favourites work valdoro");
    assert_has(&user.read(FAVOURITES), home);
    assert_has(&user.out("favourites"), "home  Firnegg\nwork  Valdoro\n");
}

#[test]
fn favourites_outlast_another_order_of_the_feeds() {
    let user = User::new();
    user.copy("timetable-feed", "lake");
    user.out("favourites home bergdorf -t VALLEY -t lake");
    assert_has(&user.out("board home -t lake -t VALLEY"), "Departures from Bergdorf");
    assert_eq!(user.read(FAVOURITES).matches("[[timetable]]").count(), 1);
}

#[test]
fn favourites_follow_a_renamed_feed_and_no_other() {
    let user = User::new();
    let rename =
        |from: &str, to: &str| std::fs::rename(user.home.path().join(from), user.home.path().join(to)).unwrap();
    user.copy("valley", "spring");
    user.copy("timetable-feed", "lake");
    user.out("favourites home bergdorf -t spring");
    assert_has(&user.out("favourites -t VALLEY"), "None yet");
    rename("spring", "summer");
    assert_has(&user.out("favourites -t lake"), "None yet");
    assert_has(&user.out("board home -t summer"), "Departures from Bergdorf");
    user.out("favourites work talheim");
    rename("summer", "spring");
    assert_has(&user.out("favourites -t spring"), "home  Bergdorf\nwork  Talheim\n");
}

#[test]
fn a_feed_on_a_drive_that_is_away_keeps_its_favourites() {
    let user = User::new();
    user.copy("valley", "drive/feed");
    user.out("favourites home bergdorf -t drive/feed");
    std::fs::remove_dir_all(user.home.path().join("drive")).unwrap();
    user.out("favourites --remove home -t VALLEY");
    user.copy("valley", "drive/feed");
    assert_has(&user.out("favourites -t drive/feed"), "home  Bergdorf");
}

#[test]
fn favourites_stand_for_places_in_their_own_timetable_only() {
    let user = User::new();
    user.out("favourites home 'muhlau' -t VALLEY");
    user.out("favourites Work 47.2,8.001");
    user.out("favourites shop talheim");
    assert_eq!(journeys(&user.json("plan HOME work --via shop -n 1 --json")), ["ic8 bus8 08:51"]);
    user.out("favourites --remove shop");
    user.fails("favourites --remove shop", 1, "valley has home, Work");
    assert_has(&user.out("favourites -t demo"), "None yet");
}

#[test]
fn favourites_of_version_1_open_whole() {
    let user = User::new();
    let source = format!("{:?}", fixture("valley").canonicalize().unwrap());
    user.write(FAVOURITES, &fixture_text("favourites-1.toml").replace("\"/feeds/valley\"", &source));
    let listed =
        "Favourites in valley\nhome  Mühlau HB\nwork  47.2,8.001\n\nRecent searches\nMühlau HB → Talheim, Post\n";
    assert_eq!(user.out("favourites"), listed);
    // The change time of 10 minutes is remembered too, and rules out the bus at 08:34.
    assert_eq!(journeys(&user.json("plan home work --until 8:30 --json")), ["r8 09:21"]);
}

#[test]
fn a_favourite_follows_its_name_when_a_new_edition_changes_the_ids() {
    let user = User::new();
    user.out("favourites home talheim -t VALLEY");
    user.write(FAVOURITES, &user.read(FAVOURITES).replace("\"tal\"", "\"berg\""));
    assert_has(&user.out("board home"), "Departures from Talheim ");
}

#[test]
fn a_scenario_of_version_1_opens_whole_in_plan_and_in_batch() {
    let (user, scenario) = (User::new(), fixture_text("scenario-1.jsonl"));
    user.write("s.jsonl", &scenario);
    let plan =
        |flags: &str| journeys(&user.json(&format!("plan -t VALLEY --scenario s.jsonl --json --until 9:30 {flags}")));
    assert_eq!(plan("hb berg"), ["extra 09:40", "ic9 bus9 09:56"]);
    assert_eq!(plan("hb tal"), ["ic8 08:40", "ic9 09:30"]);
    assert_eq!(plan("hb see -d 2026-07-01"), [""; 0]);
    assert_eq!(plan("hb berg -d 2026-06-03"), ["r8 09:20"]);
    let batch = Outcome::of(user.command("batch VALLEY"), &scenario);
    assert_eq!(batch.out.matches("micros").count(), scenario.lines().count(), "{batch:?}");
}

#[test]
fn a_bad_scenario_names_the_line_and_the_cause() {
    let (user, scenario) = (User::new(), fixture_text("scenario-1.jsonl"));
    let header = scenario.lines().next().unwrap();
    let check = |text: &str, cause: &str| {
        user.write("s.jsonl", text);
        user.fails("plan hb berg -t VALLEY --scenario s.jsonl", 1, cause);
    };
    check(&scenario.replace("\"r8\"", "\"r9\""), "s.jsonl, line 3: ");
    check(&format!("{header}\n\n{{\"op\":\"cancel\",\"trip\":\"bus8\",\"date\":\"2026-06-06\"}}"), "s.jsonl, line 3: ");
    check(&format!("{header}\n{{\"op\":\"plan\"}}"), "line 2: \"plan\" is no change");
    check(&scenario.replace("\"version\":1", "\"version\":2"), "line 1: version 2 is from a newer anyday");
    check(&scenario.replace(header, ""), &format!("starts with the line {header}"));
    check("", "the file is empty");
    user.write("s.jsonl", &scenario);
    user.fails(
        "board 'aurach hbf' -t demo --scenario s.jsonl",
        1,
        "line 1: the scenario was made for another timetable",
    );
}

#[test]
fn a_scenario_for_the_demo_opens_in_later_years() {
    let user = User::new();
    user.write("s.jsonl", &fixture_text("scenario-demo-1.jsonl"));
    let later = |date: &str| {
        let mut command = user.command(&format!("board aurach-hbf -t demo --scenario s.jsonl --at 8 --json -d {date}"));
        command.env("ANYDAY_NOW", "2028-02-29");
        let outcome = Outcome::of(command, "");
        assert_eq!(outcome.status, 0, "{outcome:?}");
        outcome.out
    };
    assert_has(&later("2026-06-01"), r#""delay_seconds":420"#);
    assert_has(&later("2029-02-28"), "IC1-out-0733");
}

#[cfg(unix)]
#[test]
fn the_folder_of_favourites_is_private() {
    use std::os::unix::fs::PermissionsExt;
    let user = User::new();
    user.out("favourites home hb -t VALLEY");
    assert_eq!(user.home.path().join("data").metadata().unwrap().permissions().mode() & 0o077, 0);
}
