//! What the Changes view says that a change does.

use super::*;
use crate::gtfs::realtime::Message;
use crate::net::Keys;
use crate::timetable::{CallTime, LiveCall, LiveRun, LiveState, LiveTrip, LiveUpdates, Seconds};
use crate::tui::jobs::impact::Listed;

/// A message by which these runs are so many minutes late.
fn late(delays: [(&str, i32); 2]) -> Reply {
    let timetable = ENGINE.timetable();
    let update = |(id, minutes): (&str, i32)| {
        let (trip, by) = (timetable.trips_named(id)[0], Seconds::minutes(minutes));
        let calls = timetable.trip_calls(trip).iter().enumerate().map(|(index, call)| {
            let due = timetable.trip_time(trip, index);
            let time = CallTime { arrival: due.arrival + by, departure: due.departure + by };
            LiveCall { scheduled: Some(index), ..LiveCall::new(call.stop, call.sequence, time) }
        });
        let state = LiveState::Running(calls.collect());
        LiveRun { trip: LiveTrip::Scheduled(trip), day: timetable.day(TODAY), state, details: Default::default() }
    };
    Reply::Live(0, Ok(Message { updates: LiveUpdates::new(delays.map(update).into()), ..Message::default() }))
}

#[test]
fn the_worst_update_is_first_and_the_selection_follows_its_run() {
    let launch = Launch { keys: Keys::new(&[], &["updates.pb".into()]), ..Launch::default() };
    let mut rig = Rig::launched(&launch, 120, 35).unwrap();
    let selected = |rig: &Rig| {
        let list = &rig.planner().changes.list;
        let Listed::Live(name) = &list.selected().unwrap().listed else { panic!("no update is selected") };
        (list.cursor.index, name.trip.clone())
    };
    rig.reply(late([("S1-out-0810", 0), ("S1-out-0910", 12)])).press("5").shows("Together, the changes break");
    rig.press("↓").shows("On top of the other changes, this breaks").shows("missed by");
    assert_eq!(selected(&rig), (1, "S1-out-0910".to_owned()));
    rig.reply(late([("S1-out-0810", 12), ("S1-out-0910", 0)])).shows("breaks no connection");
    assert_eq!(selected(&rig), (2, "S1-out-0910".to_owned()));
    rig.press("enter");
    assert_eq!((rig.planner().view, rig.planner().search.time.to_string()), (View::Plan, "09:10:00".to_owned()));
}
