//! Who can get on and off, as live data has it.

use anyday::{Access, Known, Need, Options, Progress, RunName};

use super::{Live, june, message_at, scheduled_with, update};

const MORNING: [&str; 2] = ["09:00", "10:59"];

fn at_c(properties: &str) -> String {
    update(r#"trip_id: "T""#, &[&format!("stop_sequence: 30 stop_time_properties {{ {properties} }}")])
}

/// Whether one can get on at C, and off.
fn serves_c(live: &Live) -> [bool; 2] {
    [("C", "D"), ("A", "C")].map(|(from, to)| live.journeys(from, to, MORNING, Options::default()) == ["T"])
}

#[test]
fn live_types_bar_one_side_of_a_call_or_ask_for_a_note() {
    assert_eq!(serves_c(&Live::new(&[&at_c("pickup_type: NONE")])), [false, true]);
    assert_eq!(serves_c(&Live::new(&[&at_c("drop_off_type: NONE")])), [true, false]);
    let live = Live::new(&[&at_c("pickup_type: PHONE_AGENCY")]);
    let call = live.engine.run(&RunName::new("T", june(1))).unwrap().call(2);
    assert_eq!((call.pickup, call.drop_off, serves_c(&live)), (Access::PhoneAhead, Access::Regular, [true, true]));
}

#[test]
fn live_types_open_a_call_that_the_schedule_bars() {
    // No scheduled run serves C at all, so the lower bounds know no way from it or to it.
    let engine =
        scheduled_with(&[("pickup_type", "pickup_type,drop_off_type"), ("C,30,", "C,30,1,1"), ("C,2,", "C,2,1,1")]);
    engine.preprocess(&Progress::new()).unwrap();
    let serves = |properties: &str| serves_c(&Live::over(&engine, &message_at("@09:55", &[&at_c(properties)])));
    assert_eq!(serves(""), [false, false]);
    assert_eq!(serves("pickup_type: REGULAR"), [true, false]);
    assert_eq!(serves("drop_off_type: REGULAR"), [false, true]);
}

#[test]
fn the_vehicle_says_whether_a_run_takes_a_wheelchair() {
    for (feed, word, expected) in [
        (1, "NO_VALUE", Known::Yes),
        (1, "UNKNOWN", Known::Unknown),
        (1, "WHEELCHAIR_INACCESSIBLE", Known::No),
        (2, "WHEELCHAIR_ACCESSIBLE", Known::Yes),
    ] {
        let rows = format!("trip_id,wheelchair_accessible\nrail,work,T,{feed}\n");
        let engine = scheduled_with(&[("trip_id\nrail,work,T\n", &rows)]);
        let text = format!(r#"trip {{ trip_id: "T" }} vehicle {{ wheelchair_accessible: {word} }}"#);
        let live = Live::over(&engine, &message_at("@09:55", &[&text]));
        assert_eq!(live.engine.run(&RunName::new("T", june(1))).unwrap().step_free(), expected);
        let mut options = Options::default();
        options.step_free = Need::UnlessRuledOut;
        assert_eq!(live.journeys("A", "D", MORNING, options).is_empty(), expected == Known::No, "{word}");
    }
}
