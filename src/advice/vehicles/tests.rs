//! Which vehicles there are, and where.

use super::super::sample::{DATE, Sample, at};
use super::*;
use crate::timetable::{Change, ExtraCall, ExtraTrip, LineId, OccupancyStatus, Position, Seconds};

fn sample() -> Sample {
    Sample::new(&["bus a 08:00 b 08:10 c 08:20", "owl c 23:50 a 24:30"])
}

fn report(trip: Option<&str>, latitude: f64, made: &str) -> VehicleReport {
    VehicleReport {
        runs: Vec::from_iter(trip.map(|trip| RunName::new(trip, DATE))),
        position: Some(Position { latitude, longitude: 8.0 }),
        made: Some(at(made)),
        ..VehicleReport::default()
    }
}

/// Each vehicle as its trip and its latitude, with a `!` if that is reported.
fn seen(sample: &Sample, reports: &[VehicleReport], time: &str) -> Vec<String> {
    let words = |vehicle: Vehicle| {
        let trip = vehicle.run.map_or("?".to_owned(), |run| run.name().trip);
        format!("{trip} {:.3}{}", vehicle.position.latitude, if vehicle.is_reported { "!" } else { "" })
    };
    let over_a_day = Fleet::new(&sample.engine, reports, at("00:00"), at("25:00")).at(at(time));
    assert_eq!(over_a_day, Fleet::new(&sample.engine, reports, at(time), at(time)).at(at(time)));
    over_a_day.into_iter().map(words).collect()
}

#[test]
fn a_run_is_where_its_times_put_it_from_its_first_departure_to_its_last_arrival() {
    let times = ["07:59", "08:00", "08:05", "08:20", "08:21", "00:10"];
    let vehicles = times.map(|time| seen(&sample(), &[], time).join(" "));
    assert_eq!(vehicles, ["", "bus 47.000", "bus 47.050", "bus 47.200", "", "owl 47.100"]);
}

#[test]
fn changes_move_add_and_remove_vehicles() {
    let late = sample().with(&[Sample::delay("bus", 30)]);
    assert!(seen(&late, &[], "08:05").is_empty());
    let vehicles = Fleet::new(&late.engine, &[], at("08:45"), at("08:45")).at(at("08:45"));
    assert_eq!((vehicles[0].delay, vehicles[0].next_call), (Seconds::minutes(30), Some(2)));

    let calls = vec![ExtraCall::new("b", Seconds::hours(8)), ExtraCall::new("c", Seconds::minutes(8 * 60 + 10))];
    let swapped = sample().with(&[Sample::cancel("bus"), Change::AddTrip(ExtraTrip::new("spare", DATE, calls))]);
    assert_eq!(seen(&swapped, &[report(Some("bus"), 47.01, "08:05")], "08:05"), ["spare 47.150"]);
}

#[test]
fn a_report_holds_from_a_minute_before_it_is_made_until_three_minutes_after() {
    let reports = [report(Some("bus"), 47.011, "08:05")];
    let vehicles = ["08:03", "08:04", "08:08", "08:09"].map(|time| seen(&sample(), &reports, time).join(" "));
    assert_eq!(vehicles, ["bus 47.030", "bus 47.011!", "bus 47.011!", "bus 47.090"]);
}

#[test]
fn a_vehicle_that_reports_is_there_without_a_trip_and_outside_its_times() {
    let reports = [report(Some("bus"), 47.19, "08:30"), report(Some("unknown"), 46.0, "08:30")];
    assert_eq!(seen(&sample(), &reports, "08:30"), ["bus 47.190!", "? 46.000!"]);
    assert!(seen(&sample(), &reports, "08:34").is_empty());
}

#[test]
fn a_report_without_a_position_is_at_its_stop_or_on_the_way_there() {
    let sample = sample();
    let stop = sample.engine.timetable().find_stop("b");
    let bound = VehicleReport { position: None, stop, ..report(Some("bus"), 0.0, "08:05") };
    assert_eq!(seen(&sample, std::slice::from_ref(&bound), "08:06"), ["bus 47.050!"]);
    assert_eq!(seen(&sample, &[VehicleReport { is_at_stop: true, ..bound.clone() }], "08:06"), ["bus 47.100!"]);
    assert_eq!(seen(&sample, &[VehicleReport { stop: None, ..bound }], "08:06"), ["bus 47.060"]);
}

#[test]
fn one_vehicle_is_not_drawn_twice() {
    let on_line = |latitude| VehicleReport { line: Some(LineId(0)), ..report(None, latitude, "08:05") };
    assert_eq!(seen(&sample(), &[report(None, 47.051, "08:05")], "08:05"), ["? 47.051!"]);
    assert_eq!(seen(&sample(), &[report(None, 47.06, "08:05")], "08:05"), ["bus 47.050", "? 47.060!"]);
    assert_eq!(seen(&sample(), &[on_line(47.06)], "08:05"), ["? 47.060!"]);
    assert_eq!(seen(&sample(), &[on_line(47.08)], "08:05"), ["bus 47.050", "? 47.080!"]);

    let numbered = |latitude, made| VehicleReport { id: Some("7".into()), ..report(None, latitude, made) };
    assert_eq!(seen(&sample(), &[numbered(46.0, "08:30"), numbered(46.001, "08:31")], "08:31"), ["? 46.001!"]);
    assert_eq!(seen(&sample(), &[numbered(46.0, "08:30"), numbered(45.0, "08:31")], "08:31").len(), 2);
}

#[test]
fn occupancy_is_told_while_its_report_is_fresh_now_or_then() {
    let occupancy = Occupancy::new(Some(OccupancyStatus::Full), None);
    let reports = [VehicleReport { occupancy, ..report(Some("bus"), 47.0, "08:00") }];
    let run = sample().engine.run(&RunName::new("bus", DATE)).unwrap();
    let told = |now, asked| Crowding::new(&reports, at(now), at(asked)).at(&run, 1).map(|load| load.occupancy);
    assert_eq!([told("08:01", "08:10"), told("20:00", "08:01"), told("08:10", "08:10")], [occupancy, occupancy, None]);
}
