//! Delays and other changes, scenarios, the simulation and live data.

use indexmap::IndexMap;

use super::*;
use crate::advice::rows::Fate;
use crate::engine::When;
use crate::gtfs::realtime::Message;
use crate::gtfs::realtime::VehicleReport;
use crate::net::Keys;
use crate::timetable::Seconds;
use crate::timetable::{Occupancy, OccupancyStatus};

/// The manual promises this. Days on which the same trips run have the same journeys, so one of them stands for all.
#[test]
fn the_same_keys_break_a_connection_on_every_day() {
    let timetable = ENGINE.timetable();
    let service = |date: &NaiveDate| -> Vec<bool> {
        timetable.data.day_sets.iter().map(|days| days.contains(timetable.day(*date))).collect()
    };
    let dates = timetable.span().start().iter_days().take_while(|date| timetable.span().contains(date));
    let kinds_of_day: IndexMap<Vec<bool>, NaiveDate> = dates.map(|date| (service(&date), date)).collect();
    let mut rig = Rig::new(120, 40);
    for date in kinds_of_day.values() {
        rig.press("c").send(Event::Paste(format!("{date} 9:16"))).press("enter → d 1 0");
        assert!(matches!(rig.planner().plan.selected().unwrap().fate, Fate::Broken(_)), "{date}:\n{}", rig.screen());
        rig.press("esc ←");
    }
}

#[test]
fn a_delay_acts_at_once_and_can_be_flipped_undone_and_redone() {
    let mut rig = Rig::new(120, 40);
    let scheduled = rig.screen();
    let spare = rig.planner().plan.selected().unwrap().journey.rides().last().unwrap().spare.unwrap();
    rig.press("→ +").shows("08:32 +1 (08:33)").write(&(spare.0 / 60).to_string()).lacks("missed at Brunnmatt");
    rig.press("+").shows("missed at Brunnmatt").shows("now arrives 30 min later, one change fewer");
    rig.press("enter v").shows("as scheduled").lacks("missed at Brunnmatt").press("v").shows("missed at Brunnmatt");
    assert_eq!(rig.press("u ←").screen(), scheduled);
    rig.press("U").shows("missed at Brunnmatt");
}

#[test]
fn a_second_delay_of_a_run_replaces_the_first_and_esc_drops_an_edit() {
    let mut rig = Rig::new(120, 40);
    rig.press("→ d 5 enter d + enter d 3 0 esc 5").shows("1 change").shows("+6 min");
    rig.press("1 d 9 9 9 9").shows("+999 min").shows("24 hours").press("esc d 0 enter");
    assert!(rig.planner().changes.engine.changes().is_empty());
}

#[test]
fn keys_go_on_while_a_worker_puts_changes_in_force() {
    let mut rig = Rig::new(120, 40);
    rig.is_slow = true;
    rig.press("→ d 1 0").shows("+10 min").press("enter v").shows("as scheduled").press("v");
    assert!(rig.planner().changes.engine.changes().is_empty());
    rig.work(|_, queue| queue != Queue::Season).shows("missed at Brunnmatt");
}

#[test]
fn a_refused_trip_comes_back_to_be_put_right() {
    let mut rig = Rig::new(120, 40);
    rig.press("A ↓ t").write("800:00").press("enter enter").shows("over 30 days").shows("800:00 ● Firnegg");
    assert!(rig.planner().changes.history.entries().is_empty());
    rig.press("↓ t").write("9:00").press("enter enter").shows("Changes (1)").press("u u").shows("nothing to undo");
}

#[test]
fn a_broken_journey_keeps_its_scheduled_duration() {
    Rig::new(120, 40).press("d 3 0").shows("Missed at").shows("✗ 08:17 +30 09:33       1h16");
}

#[test]
fn the_offered_rows_are_the_changed_engines_answer() {
    let mut rig = Rig::new(120, 40);
    rig.press("→ d 1 0 enter ↓ x A enter").shows("new").shows("cancelled");
    let offered: Vec<_> =
        rig.planner().plan.rows().iter().filter(|row| row.is_on_offer()).map(|row| row.journey.clone()).collect();
    let request = rig.planner().pair().query().request(When::DepartBetween(rig.now, offered.last().unwrap().departure));
    assert_eq!(offered, rig.planner().changes.engine.plan(&request).unwrap().journeys);
}

#[test]
fn cancelling_twice_restores_a_run() {
    let mut rig = Rig::new(120, 40);
    rig.press("→ x").shows("IC 2 cancelled").press("x").lacks("IC 2 cancelled");
}

#[test]
fn a_closure_holds_for_its_range_of_dates() {
    let mut rig = Rig::new(120, 40);
    rig.press("C").write("brunnmatt").press("enter").write("+1 to -1").press("enter").shows("before the first");
    rig.press("ctrl-u").write("+1 to +2").press("enter").lacks("passes Brunnmatt");
    rig.press("]")
        .shows("passes Brunnmatt")
        .press("] ]")
        .shows("passes Brunnmatt")
        .press("]")
        .lacks("passes Brunnmatt");
}

#[test]
fn removing_an_added_trip_offers_to_take_its_delay_along() {
    let offer = "named by 1 later change; x again removes both";
    let mut rig = Rig::new(120, 40);
    rig.press("A enter home d 5 enter 5 home x")
        .shows("Select one change")
        .press("end x")
        .shows(offer)
        .shows("2 changes");
    rig.press("↑ ↓ x").shows(offer).shows("2 changes");
    rig.press("x").shows("0 changes").press("u").shows("2 changes");
    rig.press("home ↓ x x").shows("0 changes");
}

#[test]
fn quitting_asks_about_unsaved_changes_and_a_scenario_comes_back() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("strike.jsonl");
    let mut rig = Rig::new(120, 40);
    rig.uses_files = true;
    rig.press("] x S enter enter d 4 ctrl-c").shows("Quitting would lose").press("esc q w");
    rig.write(&format!("{}/missing/x", folder.path().display())).press("enter").shows("cannot write");
    assert!(!rig.has_quit);
    assert!(rig.press("ctrl-u").write(path.to_str().unwrap()).press("enter").has_quit);

    let mut again = Rig::launched(&Launch { scenario: Some(path.clone()), ..Launch::default() }, 120, 40).unwrap();
    assert_eq!(again.planner().changes.history.entries(), rig.planner().changes.history.entries());
    assert_eq!(again.planner().search.date, rig.planner().search.date);
    again.uses_files = true;
    std::fs::write(
        &path,
        std::fs::read_to_string(&path).unwrap() + "{\"op\":\"cancel\",\"trip\":\"?\",\"date\":\"2026-07-04\"}\n",
    )
    .unwrap();
    again.press("W enter").shows("line ").press("esc");
    assert_eq!(again.planner().changes.history.entries(), rig.planner().changes.history.entries());
    assert!(again.press("q").has_quit);
}

#[test]
fn the_likely_cause_of_a_poor_match_is_shown() {
    let mut rig =
        Rig::launched(&Launch { keys: Keys::new(&[], &["updates.pb".into()]), ..Launch::default() }, 120, 40).unwrap();
    let unknown_trip = b"\x0a\x00\x12\x07\x1a\x05\x0a\x03\x0a\x01x";
    let message = crate::gtfs::realtime::read(rig.planner().timetable(), unknown_trip).unwrap();
    rig.reply(Reply::Live(0, Ok(message))).shows("The message is probably for another feed or edition");
    rig.send(Event::Resize(Size::new(80, 24))).shows(" warning  The message is").shows("… 5 shows it all");
    rig.lacks("are unknown").press("5").shows("are unknown");
}

#[test]
fn a_failed_poll_keeps_the_last_message_and_old_data_is_flagged() {
    let mut rig =
        Rig::launched(&Launch { keys: Keys::new(&[], &["updates.pb".into()]), ..Launch::default() }, 120, 40).unwrap();
    rig.shows("waiting for updates.pb");
    let message = Message { timestamp: Some(rig.now - Seconds(20)), matched: 3, unmatched: 1, ..Message::default() };
    rig.reply(Reply::Live(0, Ok(message))).shows("live  20 s old · 3 of 4 updates matched");
    rig.now = rig.now + Seconds::minutes(10);
    rig.reply(Reply::Live(0, Err("no answer".into())))
        .shows("stale  10 min old · 3 of 4 updates matched ✗ updates.pb: no answer");
    assert_eq!(rig.planner().changes.engine.changes().len(), 1);
}

#[test]
fn staying_aboard_is_marked_and_explained_until_a_delay_parts_the_trips() {
    let mut rig = Rig::new(200, 50);
    rig.press("↓").shows("= R 41").shows("= stay aboard").shows("stay aboard; it goes on as R 41 to Firnegg");
    rig.press("→ d 2 0").shows("✗ cannot stay aboard").shows("Cannot stay aboard at Brunnmatt: the next trip");
    rig.lacks("Missed at").lacks("it goes on as");
}

#[test]
fn a_poll_of_vehicles_leaves_the_engine_and_the_other_source_alone() {
    let keys = Keys::new(&[], &["updates.pb".into(), "vehicles.pb".into()]);
    let mut rig = Rig::launched(&Launch { keys, ..Launch::default() }, 120, 40).unwrap();
    rig.reply(Reply::Live(0, Ok(Message { matched: 1, ..Message::default() })));
    let engine = rig.planner().changes.engine.clone();

    let run = rig.planner().plan.rows()[1].journey.rides().next().unwrap().run.name();
    let occupancy = Occupancy::new(Some(OccupancyStatus::StandingRoomOnly), None);
    let mut message = Message {
        vehicles: [VehicleReport { runs: vec![run], occupancy, ..VehicleReport::default() }].into(),
        ..Message::default()
    };
    message.kinds.vehicles = true;
    rig.reply(Reply::Live(1, Ok(message))).shows("1 vehicle").shows("1 of 1 update matched").lacks("0 of 0");
    rig.shows("standing room only now");
    assert!(rig.planner().changes.engine == engine);
}
