//! What is in the demo.

use std::collections::BTreeSet;

use anyday::{Access, BoardKind, Known, Mode, Run, RunName, Seconds, StopKind, Timetable, demo};
use chrono::{Days, Months, NaiveDate};

use super::{DEMO, at, date, stop};

/// The runs that leave a place between 04:00 on a date and 04:00 on the next.
fn runs(place: &str, day: &str) -> Vec<Run> {
    let start = at(date(day), 4);
    let board = DEMO.board(&stop(place).into(), BoardKind::Departures, start, start + Seconds::DAY).unwrap();
    board.into_iter().map(|entry| entry.run).collect()
}

fn leaves(line: &str, place: &str, day: &str) -> bool {
    runs(place, day).iter().any(|run| run.line().name == line)
}

#[test]
fn it_is_labelled_as_invented_and_imports_without_a_finding() {
    assert!(DEMO.timetable().name().contains("invented"));
    assert_eq!(DEMO.timetable().report(), []);
}

#[test]
fn it_covers_yesterday_and_the_year_ahead_with_the_same_ids() {
    let ids = |timetable: &Timetable| -> Vec<String> {
        let stops = timetable.stops().map(|(_, stop)| stop.id.clone());
        stops.chain(timetable.lines().map(|(_, line)| line.id.clone())).collect()
    };
    for today in ["2026-01-01", "2026-12-31", "2028-02-29", "2031-07-31"].map(date) {
        let engine = anyday::Engine::new(demo::timetable(today));
        let span = engine.timetable().span();
        assert!(
            span.contains(&(today - Days::new(1))) && span.contains(&(today + Months::new(12))),
            "{today}: {span:?}"
        );
        assert_eq!(ids(engine.timetable()), ids(DEMO.timetable()));
        let run = engine.run(&RunName::new("IC1-out-0733", today)).unwrap();
        assert_eq!((run.line().name.as_str(), run.headsign(0)), ("IC 1", "Porto Lauro"));
    }
    for extreme in [NaiveDate::MIN, NaiveDate::MAX] {
        assert_eq!(demo::timetable(extreme).report(), []);
    }
}

#[test]
fn it_has_over_300_places_of_different_names_all_within_reach() {
    let timetable = DEMO.timetable();
    let places: Vec<_> = timetable.stops().filter(|(_, stop)| stop.parent.is_none()).collect();
    assert!(places.len() >= 300, "{} places", places.len());
    assert_eq!(places.iter().map(|(_, stop)| &stop.name).collect::<BTreeSet<_>>().len(), places.len());

    let mut unreached: BTreeSet<_> =
        timetable.stops().filter(|(_, it)| it.kind == StopKind::Stop).map(|it| &it.1.id).collect();
    for day in ["2027-01-20", "2027-06-16"] {
        let reached = DEMO.reach(&stop("aurach-hbf").into(), at(date(day), 7), Seconds::hours(10), &Default::default());
        reached.unwrap().iter().for_each(|it| _ = unreached.remove(&timetable.stop(it.stop).id));
    }
    assert_eq!(unreached, BTreeSet::new());
}

#[test]
fn every_vehicle_keeps_a_believable_speed() {
    let timetable = DEMO.timetable();
    let (mut lines_seen, mut complaints) = (BTreeSet::new(), BTreeSet::new());
    let places = timetable.stops().filter(|(_, stop)| stop.parent.is_none());
    let days = ["2027-02-12", "2027-07-23", "2027-11-10"];
    for run in places.flat_map(|(_, stop)| days.map(|day| runs(&stop.id, day))).flatten() {
        let line = run.line();
        lines_seen.insert(line.id.clone());
        let fastest = match line.mode {
            Mode::Rail => 150.0,
            Mode::Bus | Mode::Metro => 65.0,
            _ => 45.0,
        };
        for (from, to) in run.calls().zip(run.calls().skip(1)) {
            let [here, there] = [from, to].map(|call| timetable.stop(call.stop));
            let speed = 3.6 * here.position.unwrap().metres_to(there.position.unwrap())
                / f64::from((to.arrival - from.departure).0);
            if !(7.0..=fastest).contains(&speed) {
                complaints.insert(format!("{}: {} to {} at {speed:.0} km/h", line.name, here.name, there.name));
            }
        }
    }
    assert_eq!(complaints, BTreeSet::new());
    assert_eq!(lines_seen.len(), timetable.lines().len());
}

#[test]
fn it_has_a_city_and_every_mode_in_colour() {
    let timetable = DEMO.timetable();
    let modes: BTreeSet<Mode> = timetable.lines().map(|(_, line)| line.mode).collect();
    assert_eq!(modes, BTreeSet::from([Mode::Rail, Mode::Metro, Mode::Tram, Mode::Bus, Mode::Ferry, Mode::Cable]));
    assert!(timetable.lines().all(|(_, line)| line.colour.is_some() && line.operator.is_some()));
    assert!(timetable.stops().filter(|(_, stop)| stop.name.starts_with("Aurach, ")).count() > 60);
}

#[test]
fn services_keep_their_seasons() {
    for (line, place, day_on, day_off) in [
        ("Schulbus 1", "muotal-post", "2027-03-10", "2027-07-21"),
        ("Längsschiff", "aurach-schifflande", "2027-07-21", "2027-01-20"),
        ("Gletscherlift", "firnalp", "2027-01-20", "2027-07-21"),
        ("SN 1", "aurach-hbf", "2027-03-12", "2027-03-10"),
        ("R 41", "firnegg", "2027-11-02", "2027-11-10"),
        ("EV 41", "firnegg-bahnhof", "2027-11-10", "2027-11-02"),
    ] {
        assert!(leaves(line, place, day_on) && !leaves(line, place, day_off), "{line}");
    }
}

#[test]
fn a_night_train_runs_past_midnight() {
    let night = date("2027-03-10");
    let run = DEMO.run(&RunName::new("NZ9-out-2338", night)).unwrap();
    let midnight = at(night + Days::new(1), 0);
    assert!(run.call(0).departure < midnight && run.calls().last().unwrap().arrival > midnight + Seconds::hours(2));
}

#[test]
fn it_has_the_details_that_a_journey_shows() {
    let runs = ["aurach-hbf", "brunnmatt", "einsiedlen-klosterplatz"].map(|place| runs(place, "2027-03-10")).concat();
    let has_pickup = |access: Access| runs.iter().any(|run| run.calls().any(|call| call.pickup == access));
    assert!(has_pickup(Access::OnRequest) && has_pickup(Access::PhoneAhead));
    assert!(runs.iter().any(|run| run.approximate_headway() == Some(Seconds::minutes(6))));
    for known in [Known::Yes, Known::No, Known::Unknown] {
        assert!(runs.iter().any(|run| run.step_free() == known) && runs.iter().any(|run| run.bicycles() == known));
        assert!(DEMO.timetable().stops().any(|(_, stop)| stop.step_free == known));
    }
    assert_eq!(DEMO.timetable().stop(stop("aurach-hbf:3")).platform, "3");
    assert_eq!(DEMO.timetable().stop(stop("aurach-flughafen")).other_names.len(), 2);
}
