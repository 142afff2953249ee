//! The journeys that the demo is there to show.

use anyday::{Change, Engine, Journey, Need, Options, Request, Seconds, When};
use chrono::NaiveDate;

use super::{DEMO, at, date, stop};

fn showcase(engine: &Engine, when: When) -> Vec<Journey> {
    engine.plan(&Request::new(stop("aurach-universitat"), stop("firnegg"), when)).unwrap().journeys
}

fn every_day() -> impl Iterator<Item = NaiveDate> {
    let span = DEMO.timetable().span();
    span.start().iter_days().take_while(move |day| span.contains(day))
}

#[test]
fn each_change_saves_time_on_every_day() {
    for day in every_day() {
        let mut journeys = showcase(&DEMO, When::DepartBetween(at(day, 10), at(day, 12)));
        journeys.sort_by_key(|journey| (journey.transfers, journey.duration()));
        journeys.dedup_by_key(|journey| journey.transfers);
        let fastest: Vec<Seconds> = journeys.iter().map(Journey::duration).collect();
        assert!(fastest.len() >= 3 && fastest[0] > fastest[1] && fastest[1] > fastest[2], "{day}: {fastest:?}");
    }
}

#[test]
fn a_delay_of_ten_minutes_breaks_the_fastest_connection_on_every_day() {
    for day in every_day() {
        let journeys = showcase(&DEMO, When::DepartBetween(at(day, 9), at(day, 10)));
        let fastest = journeys.iter().min_by_key(|journey| journey.duration()).unwrap();
        let train = fastest.rides().find(|ride| ride.run.line().name.starts_with("IC")).unwrap();
        let delayed = DEMO.with_changes(&[Change::delay(train.run.name(), Seconds::minutes(10))]).unwrap();
        let arrival = showcase(&delayed, When::DepartAt(fastest.departure)).iter().map(|it| it.arrival).min().unwrap();
        assert!(arrival - fastest.arrival > Seconds::minutes(10), "{day}: {:?} later", arrival - fastest.arrival);
    }
}

#[test]
fn the_lake_train_runs_on_into_the_valley() {
    let day = date("2027-03-10");
    let journeys = showcase(&DEMO, When::DepartBetween(at(day, 8), at(day, 10)));
    let seated = journeys.iter().find(|journey| journey.rides().any(|ride| ride.stay_seated)).unwrap();
    let lines: Vec<&str> = seated.rides().map(|ride| ride.run.line().name.as_str()).collect();
    assert_eq!((&lines[1..], seated.transfers), (&["S1", "R 41"][..], 1));
}

#[test]
fn the_building_site_slows_the_showcase() {
    let days = DEMO.season(&stop("aurach-universitat").into(), &stop("firnegg").into(), &Options::default()).unwrap();
    let fastest = |day: &str| days.iter().find(|it| it.date == date(day)).unwrap().fastest.unwrap();
    assert!(fastest("2027-11-10") - fastest("2027-10-27") >= Seconds::minutes(15));
}

#[test]
fn sankt_luzi_is_reached_by_lift_in_winter_by_bus_in_summer_and_not_between() {
    let days = DEMO.season(&stop("aurach-hbf").into(), &stop("sankt-luzi").into(), &Options::default()).unwrap();
    let last_line = |day: &str| {
        let journeys = days.iter().find(|it| it.date == date(day)).unwrap().journeys;
        let answer = DEMO.plan(&Request::new(stop("aurach-hbf"), stop("sankt-luzi"), When::DepartAt(at(date(day), 8))));
        (journeys > 0).then(|| answer.unwrap().journeys[0].rides().next_back().unwrap().run.line().name.clone())
    };
    let lines = ["2027-02-10", "2027-04-21", "2027-07-21", "2027-11-17"].map(last_line);
    assert_eq!(lines.each_ref().map(Option::as_deref), [Some("Luzibahn"), None, Some("510"), None]);
}

#[test]
fn pathways_make_a_step_free_change_longer_or_impossible() {
    let walk = |platform: &str, need: Need| {
        let mut request = Request::new(stop("aurach-hbf:1"), stop(platform), When::DepartAt(at(date("2027-03-10"), 8)));
        request.options.step_free = need;
        DEMO.plan(&request).unwrap().walk.map(|walk| walk.0)
    };
    assert_eq!([walk("aurach-hbf:5", Need::No), walk("aurach-hbf:5", Need::Confirmed)], [Some(140), Some(260)]);
    assert_eq!([walk("aurach-hbf:7", Need::No), walk("aurach-hbf:7", Need::Confirmed)], [Some(140), None]);
}
