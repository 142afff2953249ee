//! What keys and clicks do while planning.

use super::*;
use crate::tui::geometry::projection::Projection;
use crate::tui::message::Timer;
use crate::tui::model::dialog::Dialog;
use crate::tui::model::setting::Setting;

#[test]
fn the_table_follows_the_stop_search_and_esc_takes_it_back() {
    let mut rig = Rig::new(120, 40);
    let before = rig.screen();
    assert_eq!(rig.press("t").write("brunnmat").planner().search.to.name, "Brunnmatt");
    rig.lacks("R 41  to Firnegg").press("esc");
    assert_eq!(rig.screen(), before);
}

#[test]
fn enter_chooses_for_the_whole_text_even_if_the_search_lags() {
    let mut rig = Rig::new(80, 24);
    rig.is_slow = true;
    rig.press("f").write("valdoro").press("tab").write("aurach hbf").press("enter ] 2");
    assert_eq!(rig.planner().search.from.name, "Aurach, Universität");
    let Planner { search, view, .. } = rig.work(|_, queue| queue == Queue::Places).planner();
    assert_eq!((&*search.from.name, &*search.to.name), ("Valdoro", "Aurach Hbf"));
    assert_eq!((search.date, *view), (TODAY.succ_opt().unwrap(), View::Season));
    assert!(rig.press("f x enter ctrl-c").has_quit);
}

#[test]
fn dates_and_times_are_typed_in_either_order() {
    let mut rig = Rig::new(80, 24);
    for (typed, expected) in [
        ("fri 8:30", "2026-07-10 08:30:00"),
        ("5pm tomorrow", "2026-07-05 17:00:00"),
        ("+3", "2026-07-07 17:00:00"),
        ("1 oct at 9", "2026-10-01 09:00:00"),
        ("12:15", "2026-10-01 12:15:00"),
        ("next monday 9am", "2026-07-06 09:00:00"),
        ("24/07/2026 8 p.m.", "2026-07-24 20:00:00"),
        ("24th July 24:00", "2026-07-25 00:00:00"),
        ("１０:３０", "2026-07-25 10:30:00"),
        ("now", "2026-07-04 08:00:00"),
    ] {
        let search = &rig.press("c").write(typed).press("enter").planner().search;
        assert_eq!(search.date.and_time(search.time).to_string(), expected, "{typed}");
    }
    rig.press("c").write("2031-01-01").press("enter").shows("outside the").press("esc");
    assert_eq!(rig.planner().search.date, TODAY);
}

#[test]
fn midnight_ends_the_day_for_an_arrival_and_a_past_time_is_pointed_out() {
    let clocks = |rig: &Rig| rig.planner().search.date.and_time(rig.planner().search.time).to_string();
    let mut rig = Rig::new(120, 40);
    rig.press("c").write("0:30").press("enter").shows("00:30 today, Sat 4 Jul, has passed; ] steps to tomorrow");
    rig.press("c").write("today 0:30").press("enter").lacks("has passed");
    assert_eq!(clocks(rig.press("a c").write("midnight").press("enter")), "2026-07-05 00:00:00");
    let last = *ENGINE.timetable().span().end();
    assert_eq!(clocks(rig.press("c").write(&format!("{last} 24:00")).press("enter")), format!("{last} 23:59:59"));
    rig.press("c").write("05/06/2026 8:30").press("enter").shows("could be");

    let launched = |time: &str| Launch { at: Some(time.into()), arrive_by: true, ..Launch::default() };
    assert_eq!(clocks(&Rig::launched(&launched("fri midnight"), 120, 40).unwrap()), "2026-07-11 00:00:00");
    Rig::launched(&launched("0:30"), 120, 40).unwrap().shows("has passed");
}

#[test]
fn an_unreadable_date_leaves_no_trace() {
    let mut rig = Rig::new(80, 24);
    let search = &rig.press("c").write("31 feb").press("↓ enter").planner().search;
    assert_eq!(search.date.and_time(search.time).to_string(), "2026-07-11 08:00:00");
    let search = &rig.press("c").write("31 feb").click("15 16").planner().search;
    assert_eq!(search.date.and_time(search.time).to_string(), "2026-07-15 08:00:00");
}

#[test]
fn stepping_keeps_the_time_of_the_selection_and_stops_at_the_ends() {
    let mut rig = Rig::new(120, 40);
    assert_eq!(rig.press("↓ ↓").selected(), "Sat 08:47");
    assert_eq!(rig.press("] ]").selected(), "Mon 08:47");
    rig.press("{").shows("The timetable runs from 1 Jul 2026");
    assert_eq!(rig.selected(), "Wed 08:47");
}

#[test]
fn scrolling_past_either_end_loads_more_without_gaps() {
    let mut rig = Rig::new(80, 24);
    let departures = |rig: &Rig| rig.planner().plan.rows().iter().map(|row| row.journey.departure).collect::<Vec<_>>();
    let first_page = departures(&rig);
    rig.press("end ↓");
    assert_eq!(rig.planner().plan.cursor.index, first_page.len());
    assert_eq!(rig.press("home ↑").selected(), "Sat 07:57");
    let all = departures(&rig);
    let whole = rig.planner().pair().query().request(crate::When::DepartBetween(all[0], all[all.len() - 1]));
    assert!(all.len() > 2 * first_page.len());
    assert_eq!(all, ENGINE.plan(&whole).unwrap().journeys.iter().map(|journey| journey.departure).collect::<Vec<_>>());
}

#[test]
fn arrive_by_selects_the_last_journey_in_time() {
    let mut rig = Rig::new(80, 24);
    assert_eq!(rig.press("a c").write("11:05").press("enter").selected(), "Sat 09:47");
    assert!(
        rig.planner()
            .plan
            .rows()
            .iter()
            .all(|row| row.journey.arrival <= rig.planner().search.pivot(ENGINE.timetable()))
    );
    assert_eq!(rig.press("↓").selected(), "Sat 09:57");
}

#[test]
fn the_last_of_the_day_is_the_seasons_last_departure() {
    let mut rig = Rig::new(80, 24);
    let last = rig.press("a a").planner().plan.selected().unwrap().journey.departure;
    assert_eq!(
        rig.press("2").planner().season.survey().unwrap().season.day(TODAY).unwrap().summary.last_departure,
        Some(last)
    );
}

#[test]
fn an_empty_answer_names_the_nearest_day_and_a_key_goes_there() {
    let mut rig = Rig::between("Aurach Hbf", "Rosenau, Insel", 120, 40);
    rig.press("c").write("10 jan").press("enter").shows("Nearest day: ");
    assert!(rig.planner().plan.rows().is_empty());
    assert!(!rig.press("N").planner().plan.rows().is_empty());
}

#[test]
fn an_option_stays_in_view_and_is_blamed_for_an_empty_answer() {
    let mut rig = Rig::between("Montvert", "Firnegg", 120, 40);
    rig.press("o ↓ ↓ → esc").shows("The option \"direct only\" leaves no journey").press("3").shows("direct only");
    rig.press("o R esc 1").lacks("direct only").shows("Arrive");
}

#[test]
fn a_stop_to_avoid_is_picked_in_the_options_and_blamed_for_an_empty_answer() {
    let mut rig = Rig::between("Montvert", "Firnegg", 120, 40);
    let row = Setting::ALL.iter().position(|&setting| setting == Setting::AvoidStops).unwrap();
    rig.press("o").press(&vec!["↓"; row].join(" ")).press("enter").write("firnegg").press("enter");
    rig.shows("11:13 ● Firnegg, Bahn").press("enter").write("firnegg bahnhof").press("enter esc");
    rig.shows("The option \"not on or off at Firnegg or Firnegg, Bahnhof\" leaves no").shows("0 journeys");
    rig.press("o R esc").lacks("not on or off").shows("Arrive");
}

#[test]
fn a_favourite_is_found_by_its_label_until_it_is_forgotten() {
    let mut rig = Rig::new(100, 30);
    rig.press("*").write("home").press("↓").write("work").press("enter").shows("\"work\" now stands for Firnegg");
    rig.press("* ↓ ↓ enter").write("valdoro").press("enter").write("Home").press("enter").shows("Two places are");
    rig.press("ctrl-u").write("lake").press("enter f").write("lak").shows("★ lake").press("enter");
    assert_eq!(rig.planner().search.from.name, "Valdoro");
    rig.press("*")
        .write("beach")
        .press("enter * ↑ del")
        .shows("\"work\" is forgotten")
        .press("del")
        .shows("no favourite");
    let labels: Vec<_> = rig.press("esc").planner().user.favourites.iter().map(|(label, _)| label).collect();
    assert_eq!(labels, ["home", "beach"]);
}

#[test]
fn undo_and_cancel_work_while_a_delay_is_set_and_other_keys_keep_it() {
    let kinds = |rig: &mut Rig| {
        let (engine, entries) = (&rig.planner().changes.engine, rig.planner().changes.history.entries());
        entries.iter().map(|entry| entry.words(engine, Default::default()).kind).collect::<Vec<_>>().join(", ")
    };
    let mut rig = Rig::new(120, 40);
    assert_eq!(kinds(rig.press("→ d 1 0 u").shows("Undone")), "");
    assert_eq!(kinds(rig.press("U")), "+10 min");
    assert_eq!(kinds(rig.press("d u")), "+10 min");
    assert_eq!(kinds(Rig::new(120, 40).press("→ d 1 0 x")), "Cancelled");
    let mut rig = Rig::new(120, 40);
    assert_eq!(kinds(rig.press("→ d 7 ]")), "+7 min");
    assert_eq!(rig.planner().search.date, TODAY.succ_opt().unwrap());
}

#[test]
fn no_key_that_a_view_or_dialog_lacks_is_dropped_in_silence() {
    let bindings = keys::TABLE.iter().flat_map(|section| section.bindings);
    let names: std::collections::BTreeSet<_> = bindings.flat_map(keys::Binding::names).chain(["@", "é"]).collect();
    let mut rig = Rig::new(80, 24);
    rig.is_slow = true;
    for opening in ["1", "2", "3", "4", "5", "d 5", "o", "A", "x q"] {
        for &name in &names {
            let planner = rig.app.planner.as_mut().unwrap();
            planner.dialogs.clear();
            planner.changes.history = Default::default();
            planner.view = View::Plan;
            let scopes = rig.press(opening).app.scopes();
            let is_typed = scopes == [keys::Scope::Delay] && (name == "backspace" || name.parse::<u8>().is_ok());
            if keys::action(&scopes, key(name)).is_none() && !is_typed && name != "ctrl-z" {
                let has_acted = rig.press(name).app.scopes() != scopes;
                assert!(has_acted || rig.planner().notice.is_some(), "{name} after {opening}");
            }
        }
    }
    Rig::new(80, 24).press("2 d").shows("The key d works in Plan, Board and Live");
}

#[test]
fn a_proposed_trip_has_the_mode_and_the_pace_of_the_selected_journey() {
    let proposal = |rig: &mut Rig| match rig.press("A").planner().dialogs.last() {
        Some(Dialog::Trip(trip)) => (trip.mode, trip.calls[1].1 - trip.calls[0].1),
        _ => panic!("no trip is proposed"),
    };
    let mut rig = Rig::between("Aurach Hbf", "Brunnmatt", 120, 40);
    let takes = rig.planner().plan.selected().unwrap().journey.duration();
    assert_eq!(proposal(&mut rig), (crate::Mode::Rail, takes));
    // Here the list of journeys is that of another day.
    assert_eq!(proposal(rig.press("esc 3 ]")).0, crate::Mode::Rail);
}

#[test]
fn live_updates_are_counted_and_listed_among_the_changes() {
    let keys = crate::net::Keys::new(&[], &["updates.pb".into()]);
    let mut rig = Rig::launched(&Launch { keys, ..Launch::default() }, 120, 40).unwrap();
    let a_minute_late =
        b"\x0a\x05\x0a\x032.0\x12\x20\x0a\x011\x1a\x1b\x0a\x17\x0a\x0bS1-out-0810\x1a\x0820260704\x28\x3c";
    let message = crate::gtfs::realtime::read(rig.planner().timetable(), a_minute_late).unwrap();
    rig.reply(Reply::Live(0, Ok(message))).shows("Changes (1)").press("5").shows("1 live update").lacks("0 changes");
    rig.shows("+1 min").shows("08:10").press("x").shows("Live updates cannot be removed");
    rig.press("A enter").shows("Changes (2)").shows("1 live update · 1 change of yours");
}

#[test]
fn a_journey_is_copied_and_exported_and_replaces_only_an_earlier_export() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("trip.ics");
    let saved = || std::fs::read_to_string(&path).unwrap();
    std::fs::write(&path, "mine").unwrap();
    let mut rig = Rig::new(100, 30);
    rig.uses_files = true;
    assert!(rig.press("y").copied[0].contains("Brunnmatt"));
    rig.reply(Reply::NotCopied("it is busy".to_owned())).shows("Nothing was copied: it is busy").lacks("was sent");
    rig.press("e enter").write(&format!("{}/tr", folder.path().display())).press("tab enter enter").shows("exists and");
    assert_eq!(saved(), "mine");
    std::fs::remove_file(&path).unwrap();
    rig.press("enter").shows("is saved in");
    rig.press("↓ ↓ e enter").write(path.to_str().unwrap()).press("enter").shows("That file exists");
    assert!(saved().contains("DTSTART:20260704T061700Z"));
    rig.press("enter");
    assert!(saved().contains("DTSTART:20260704T064700Z"));

    let table = folder.path().join("trip.csv");
    rig.press("e enter").write(table.to_str().unwrap()).press("enter");
    assert!(std::fs::read_to_string(table).unwrap().starts_with("\u{feff}journey,kind,"));
}

#[test]
fn a_file_keeps_its_case_in_a_message_and_a_long_message_spares_the_border() {
    let mut rig = Rig::new(80, 24);
    let failed = crate::tui::jobs::files::FileOutcome::Failed("m.txt exists".into());
    rig.reply(Reply::File(failed)).shows("m.txt exists").press("↓");
    let screen = rig.reply(Reply::Prepared(vec![format!("old.anyday is {}", "very old ".repeat(12))])).screen();
    assert!(screen.contains("old.anyday is") && !screen.lines().nth(22).unwrap().contains("old"), "{screen}");
}

#[test]
fn the_legend_explains_just_the_marks_on_the_screen() {
    Rig::new(120, 40).shows("= stay aboard").lacks("1h16★").lacks("tight change");
}

#[test]
fn the_mouse_selects_journeys_dates_views_and_places() {
    let mut rig = Rig::new(120, 40);
    assert_eq!(rig.click("08:47").selected(), "Sat 08:47");
    assert_eq!(rig.mouse(MouseEventKind::ScrollDown, 60, 5).selected(), "Sat 08:57");
    assert_eq!(rig.click("15  16").planner().search.date.to_string(), "2026-07-15");
    assert_eq!(
        rig.click("Firnegg").write("brunnm").click("Brunnmatt, Hafen").planner().search.to.name,
        "Brunnmatt, Hafen"
    );
    rig.press("t").write("firnegg").press("enter").click("Reach").press("esc");
    let network_map = &rig.planner().world.network_map;
    let place = network_map.place_point(&rig.planner().finder().find("Montvert").unwrap().place).unwrap();
    let projection = Projection::new(Rect::new(1, 2, 118, 34), rig.planner().reach.extent.unwrap());
    let (column, row) = projection.cell(place).unwrap();
    for expected in [View::Reach, View::Plan] {
        rig.screen();
        rig.mouse(MouseEventKind::Down(MouseButton::Left), column + 1, row + 2);
        assert_eq!(rig.mouse(MouseEventKind::Up(MouseButton::Left), column + 1, row + 2).planner().view, expected);
    }
    assert_eq!((rig.planner().view, &*rig.planner().search.to.name), (View::Plan, "Montvert"));
}

#[test]
fn a_paste_is_text_and_never_keys() {
    let mut rig = Rig::new(80, 24);
    rig.send(Event::Paste("q\u{1b}[2J\nx".into())).shows("q [2J x");
    assert!(!rig.has_quit && rig.planner().changes.history.entries().is_empty());
}

#[test]
fn the_season_jumps_to_the_next_day_that_differs_and_plays() {
    let mut rig = Rig::between("Aurach Hbf", "Sankt Luzi", 120, 40);
    let planner = rig.press("2 ] ] >").planner();
    let signature = |date: NaiveDate| planner.season.survey().unwrap().season.day(date).unwrap().summary.signature;
    let (monday, reached) = (TODAY + chrono::Days::new(2), planner.search.date);
    assert_ne!(signature(reached), signature(monday));
    assert!(monday.iter_days().take_while(|&date| date < reached).all(|date| signature(date) == signature(monday)));
    assert_eq!(rig.press("space").app.timers(), [Timer::Play]);
    assert_eq!(rig.send(Event::Timer(Timer::Play)).planner().search.date, reached.succ_opt().unwrap());
    assert_eq!(rig.press("esc").app.timers(), []);
}

#[test]
fn the_season_of_a_walk_says_that_it_is_one() {
    let mut rig = Rig::between("Aurach Hbf", "Aurach, Hauptbahnhof", 120, 40);
    rig.press("2").shows("A walk of 2 min on any day").shows("on foot only").lacks("connection").lacks("×");
}

#[test]
fn an_idle_planner_has_no_timer_and_asks_nothing_again() {
    let mut rig = Rig::at("2026-07-04", "8:00", 80, 24);
    rig.work(|_, _| true).is_slow = true;
    rig.press("enter enter ? esc");
    assert!(rig.app.timers().is_empty() && rig.waiting.is_empty());
}

#[test]
fn a_cancelled_or_failed_switch_leaves_the_planner_as_it_was() {
    let mut rig = Rig::new(80, 24);
    rig.press("T").write("other.zip").press("enter enter").shows("Opening other.zip");
    let progress = rig.app.loading.as_ref().unwrap().progress.clone();
    rig.press("esc").shows("cancelled").shows("08:17");
    assert!(progress.is_cancelled());
    rig.press("T").write("other.zip").press("enter enter");
    rig.send(Event::Loaded(Generation { opened: 1, stops_changed: 0 }, Err(anyhow::anyhow!("too late"))))
        .shows("Opening other.zip");
    rig.send(Event::Loaded(Generation { opened: 2, stops_changed: 0 }, Err(anyhow::anyhow!("no such file"))))
        .shows("no such file")
        .shows("08:17");
}

#[test]
fn bad_launch_words_are_refused_with_their_cause() {
    let fault = |launch| Rig::launched(&launch, 80, 24).err().unwrap().to_string();
    assert!(fault(Launch { from: Some("Xyzzy".into()), ..Launch::default() }).contains("no stop is called"));
    assert!(fault(Launch { date: Some("2020-01-01".into()), ..Launch::default() }).contains("1 Jul 2026 to"));
}
