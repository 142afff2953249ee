//! Trip modifications, and the trip updates for their runs.

use anyday::{Change, Options, RunName, Seconds};

use super::{Live, clock, june, message_of, scheduled, update};

pub(super) const NEW_STOP: &str =
    r#"stop { stop_id: "X" stop_name { translation { text: "Works" } } stop_lat: 50.15 stop_lon: 8.1 }"#;

/// The entity `m`, which modifies Monday's run of a trip.
pub(super) fn detour(trip: &str, modifications: &[&str]) -> String {
    let modifications: String = modifications.iter().map(|it| format!("modifications {{ {it} }} ")).collect();
    format!(
        r#"id: "m" trip_modifications {{ selected_trips {{ trip_ids: {trip:?} }} service_dates: "20260601" {modifications} }}"#
    )
}

fn span(start: u32, end: u32, rest: &str) -> String {
    format!("start_stop_selector {{ stop_sequence: {start} }} end_stop_selector {{ stop_sequence: {end} }} {rest}")
}

fn by_way_of(stop: &str, seconds: i32) -> String {
    format!("replacement_stops {{ stop_id: {stop:?} travel_time_to_stop: {seconds} }} ")
}

/// `T` goes by way of `X` in place of `B`, and loses four minutes.
pub(super) fn round_the_works() -> String {
    detour("T", &[&span(20, 20, &(by_way_of("X", 720) + "propagated_modification_delay: 240"))])
}

pub(super) fn for_modified_trip(stop: &str) -> String {
    let trip = r#"modified_trip { modifications_id: "m" affected_trip_id: "T" start_date: "20260601" }"#;
    format!("trip_update {{ {} }}", update(trip, &[stop]))
}

pub(super) fn for_original(stop: &str) -> String {
    format!("trip_update {{ {} }}", update(r#"trip_id: "T" start_date: "20260601""#, &[stop]))
}

fn live(entities: &[&str]) -> Live {
    Live::over(&scheduled(), &message_of("@09:55", entities))
}

#[test]
fn a_detour_leaves_stops_out_and_serves_new_ones_on_its_dates() {
    let live = live(&[&round_the_works(), NEW_STOP]);
    assert_eq!(live.run("T"), "A 10:00, X 10:12, (B1 10:12-10:15), C 10:24, D 10:34");
    assert_eq!(live.spell(&RunName::new("T", june(2))), "A 10:00, B1 10:10-10:15, C 10:20, D 10:30");
    assert_eq!(live.counts(), [1, 0, 0]);
    assert_eq!(live.journeys("X", "D", ["10:00", "11:00"], Options::default()), ["T"]);
    assert!(live.journeys("A", "B", ["10:00", "11:00"], Options::default()).is_empty());
}

#[test]
fn a_stop_at_which_nothing_calls_is_not_added() {
    assert_eq!(live(&[NEW_STOP]).engine.timetable().find_stop("X"), None);
}

#[test]
fn a_stop_with_the_id_of_one_elsewhere_is_another_stop() {
    let entities = [&NEW_STOP.replace("\"X\"", "\"E\""), &round_the_works().replace("\"X\"", "\"E\"")];
    assert!(live(&entities.map(String::as_str)).run("T").starts_with("A 10:00, E+ 10:12"));
}

#[test]
fn stops_without_a_travel_time_lie_evenly_between_their_neighbours() {
    let untimed = r#"replacement_stops { stop_id: "E" } replacement_stops { stop_id: "B2" }"#;
    let run = |start, end| live(&[&detour("T", &[&span(start, end, untimed)])]).run("T");
    assert_eq!(run(20, 30), "A 10:00, E 10:10, (B1 10:10-10:15), (C 10:20), B2 10:20, D 10:30");
    assert_eq!(run(10, 10), "(A 10:00), E 10:00, B2 10:05, B1 10:10-10:15, C 10:20, D 10:30");
    assert_eq!(run(40, 40), "A 10:00, B1 10:10-10:15, C 10:20, E 10:25, (D 10:30), B2 10:30");
}

#[test]
fn without_an_end_nothing_is_left_out() {
    let run = |stop: &str, rest: &str| {
        live(&[&detour("T", &[&format!("start_stop_selector {{ stop_id: {stop:?} }} {rest}")])]).run("T")
    };
    assert_eq!(run("C", &by_way_of("E", 420)), "A 10:00, B1 10:10-10:15, E 10:17, C 10:20, D 10:30");
    assert_eq!(run("A", &by_way_of("E", -300)), "E 09:55, A 10:00, B1 10:10-10:15, C 10:20, D 10:30");
    assert_eq!(run("A", &by_way_of("E", 300)), "A 10:00, E 10:05, B1 10:10-10:15, C 10:20, D 10:30");
    assert_eq!(run("B", "propagated_modification_delay: 120"), "A 10:00, B1 10:10-10:15, C 10:22, D 10:32");
}

#[test]
fn a_replaced_stop_that_is_listed_again_is_served() {
    let live = live(&[&detour("T", &[&span(20, 30, &(by_way_of("E", 300) + &by_way_of("C", 1260)))])]);
    assert_eq!(live.run("T"), "A 10:00, E 10:05, (B1 10:10-10:15), C 10:21, D 10:30");
}

#[test]
fn start_times_choose_among_the_runs_of_a_frequency_trip() {
    let is_modified = |trip: &str, stated: &str, start: &str| {
        let entity = detour(trip, &[&span(2, 2, &by_way_of("C", 60))]);
        let live = live(&[&entity.replace("service_dates", &format!("start_times: {stated:?} service_dates"))]);
        live.spell(&RunName::new(trip, june(1)).starting_at(clock(start))).contains('C')
    };
    assert_eq!(["8:10", "8:20", "8:30"].map(|start| is_modified("F", "08:20:00", start)), [false, true, false]);
    assert_eq!(["8:10", "8:20", "8:30"].map(|start| is_modified("G", "08:23:00", start)), [false, true, false]);
}

#[test]
fn an_update_for_the_modified_trip_counts_its_calls_and_wins_in_either_order() {
    let modified = for_modified_trip("stop_sequence: 2 arrival { delay: 60 }");
    let plain = for_original("stop_sequence: 30 arrival { delay: 900 }");
    for [one, other] in [[&modified, &plain], [&plain, &modified]] {
        let live = live(&[one, other, NEW_STOP, &round_the_works()]);
        assert_eq!(live.run("T"), "A 10:00, X 10:13, (B1 10:13-10:15), C 10:25, D 10:35");
        assert_eq!(live.counts(), [3, 0, 0]);
    }
    assert_eq!(live(&[&modified]).counts(), [0, 1, 0]);
}

#[test]
fn an_update_for_the_original_trip_counts_from_the_timetable() {
    let run = |stop: &str| live(&[NEW_STOP, &round_the_works(), &for_original(stop)]).run("T");
    assert_eq!(run("stop_sequence: 30 arrival { delay: 60 }"), "A 10:00, X 10:12, (B1 10:12-10:15), C 10:21, D 10:31");
    assert_eq!(
        run("stop_sequence: 10 departure { delay: 60 }"),
        "A 10:00-10:01, X 10:13, (B1 10:13-10:15), C 10:25, D 10:35"
    );
    assert!(run("stop_sequence: 20 departure { delay: 120 }").ends_with("C 10:26, D 10:36"));

    let cancelled = r#"trip_update { trip { trip_id: "T" schedule_relationship: CANCELED } }"#;
    assert_eq!(live(&[cancelled, NEW_STOP, &round_the_works()]).run("T"), "cancelled");
}

#[test]
fn a_journey_that_a_detour_only_renumbers_holds() {
    let (planned, live) = (Live::new(&[]), live(&[NEW_STOP, &round_the_works()]));
    let replay = |to: &str| {
        let when = anyday::When::DepartAt(super::MONDAY + clock("10:00"));
        let request = anyday::Request::new(planned.place("A"), planned.place(to), when);
        live.engine.replay(&planned.engine.plan(&request).unwrap().journeys[0], &request.options)
    };
    assert_eq!((replay("D").broken, replay("D").journey.arrival), (None, super::MONDAY + clock("10:34")));
    assert!(replay("B").broken.is_some());
}

#[test]
fn a_delay_of_the_user_counts_from_the_detour() {
    let mut live = live(&[NEW_STOP, &round_the_works()]);
    let delay = Change::delay_from(RunName::new("T", june(1)), Seconds(60), 4);
    live.engine = live.engine.with_changes(&[Change::Live(live.message.updates.clone()), delay]).unwrap();
    assert!(live.run("T").ends_with("C 10:24, D 10:35"));
}

#[test]
fn a_faulty_entity_is_counted_and_the_rest_applies() {
    let sound = detour("back", &[&span(20, 20, &by_way_of("E", 600))]);
    let faults = [
        (detour("gone", &[&span(20, 20, "")]), "no such trip"),
        (detour("T", &[&span(25, 30, "")]), "names no call"),
        (detour("T", &[&span(30, 20, "")]), "ends before it starts"),
        (detour("T", &[&span(10, 20, ""), &span(20, 30, "")]), "overlap"),
        (detour("T", &[&span(20, 20, "propagated_modification_delay: -2147483648")]), "implausibly"),
        (detour("T", &[&span(20, 20, "")]).replace("20260601", "June"), "no valid service date"),
        (detour("T", &[&span(20, 20, "")]).replace("20260601", "20260606"), "does not run"),
        (NEW_STOP.replace("50.15", "NaN"), "not on the earth"),
        (r#"trip_modifications: "oops""#.to_owned(), "damaged"),
    ];
    for (faulty, cause) in faults {
        let live = live(&[&faulty, &sound]);
        assert_eq!(live.counts(), [1, 1, 0], "{faulty}");
        assert!(live.message.notes.last().unwrap().contains(cause), "{:?}", live.message.notes);
        assert_eq!(live.run("back"), "D 10:00, E 10:10, (A 10:30)");
    }
    let without_its_stop = live(&[&round_the_works()]);
    assert_eq!(without_its_stop.counts(), [1, 0, 1]);
    assert_eq!(without_its_stop.run("T"), "A 10:00, (B1 10:10-10:15), C 10:24, D 10:34");
}
