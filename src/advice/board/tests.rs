use super::*;
use crate::advice::sample::{DATE, Sample, at};
use crate::timetable::{Change, Position};

fn request(sample: &Sample, order: Order, filter: &str) -> BoardRequest {
    let place = sample.query().from.clone();
    BoardRequest { place, kind: BoardKind::Departures, at: at("07:55"), order, filter: filter.to_owned() }
}

/// The trips of each row until noon.
fn trips(sample: &Sample, request: &BoardRequest) -> Vec<String> {
    let board = request.until(&sample.engine, at("12:00")).unwrap();
    let row = |index| board.row(index).iter().map(|entry| entry.run.name().trip).collect::<Vec<_>>().join(" ");
    (0..board.rows.len()).map(row).collect()
}

#[test]
fn a_late_run_keeps_its_place_and_a_cancelled_one_shows_no_delay() {
    let changes = [Sample::delay("first", 30), Sample::delay("second", 5), Sample::cancel("second")];
    let sample = Sample::new(&["first a 08:00 c 09:00", "second a 08:10 c 09:10"]).with(&changes);
    let page = Stretch { rows: 2, days: 1 };
    let board = request(&sample, Order::ByTime, "").around(&sample.engine, Stretch::default(), page).unwrap();
    let row = |entry| {
        let row = BoardRow::new(sample.engine.timetable(), BoardKind::Departures, entry);
        (row.scheduled, row.delay(), row.no_service)
    };
    assert_eq!(
        board.entries.iter().map(row).collect::<Vec<_>>(),
        [(at("08:00"), Seconds::minutes(30), None), (at("08:10"), Seconds::ZERO, Some(NoService::Cancelled))]
    );
}

#[test]
fn a_run_that_ends_early_shows_where_it_ends() {
    let sample = Sample::new(&["long a 08:00 b 08:30 c 09:00", "express a 08:10 c 08:50"]);
    let sample = sample.with(&[Change::close_stop("c", DATE, DATE)]);
    let board = request(&sample, Order::ByTime, "").until(&sample.engine, at("12:00")).unwrap();
    let rows = board.entries.iter().map(|entry| BoardRow::new(sample.engine.timetable(), BoardKind::Departures, entry));
    assert_eq!(
        rows.map(|row| (row.other_end, row.is_cut_short, row.no_service)).collect::<Vec<_>>(),
        [("B", true, None), ("C", false, Some(NoService::EndsHere))]
    );
}

#[test]
fn a_group_holds_one_direction_whatever_the_destination_in_the_order_in_which_they_really_leave() {
    let trips_at_b = [
        "up a 07:40 b 08:00 c 08:30",
        "down c 07:40 b 08:05 a 08:30",
        "next a 07:50 b 08:10 c 08:40",
        "on b 08:20 c 08:50 a 10:00",
    ];
    let sample = Sample::new(&trips_at_b).with(&[Sample::delay("up", 15)]);
    let place = sample.engine.timetable().find_stop("b").unwrap().into();
    assert_eq!(trips(&sample, &BoardRequest { place, ..request(&sample, Order::ByLine, "") }), ["next up on", "down"]);
}

#[test]
fn a_filter_needs_every_word() {
    let sample = Sample::new(&["short a 08:00 b 08:30", "long a 08:10 c 09:10"]);
    let kept = |filter| trips(&sample, &request(&sample, Order::ByTime, filter));
    assert_eq!(kept("1"), ["short", "long"]);
    assert_eq!(kept("Ç 1"), ["long"]);
    assert_eq!(kept("b c"), [""; 0]);
}

#[test]
fn around_a_position_only_what_can_be_reached_on_foot_is_listed() {
    let sample = Sample::new(&["missed a 07:58 c 09:00", "caught a 08:01 c 09:10"]);
    let near = |latitude| BoardRequest {
        place: Position { latitude, longitude: 8.0 }.into(),
        ..request(&sample, Order::ByTime, "")
    };
    // That is 334 m, or 5 min 34 s.
    assert_eq!(trips(&sample, &near(47.003)), ["caught"]);
    assert_eq!(trips(&sample, &near(47.05)), [""; 0]);
}

#[test]
fn a_run_through_several_stations_of_a_place_is_listed_at_the_first_that_is_still_ahead() {
    let sample = Sample::new(&["under-way a 07:50 b 08:05 c 09:00", "through a 08:00 b 08:15 c 09:10"]);
    let town = Place::Stops(["a", "b"].map(|id| sample.engine.timetable().find_stop(id).unwrap()).into());
    let request = |filter| BoardRequest { place: town.clone(), ..request(&sample, Order::ByTime, filter) };
    assert_eq!(trips(&sample, &request("")), ["through", "under-way"]);
    assert_eq!(trips(&sample, &request("b")), ["under-way", "through"]);
    assert_eq!(request("").calls_until(&sample.engine, at("12:00")).unwrap().len(), 3);
}
