//! Riding along, the simulation, and the demonstration that plays by itself.

use insta::assert_snapshot;

use super::*;
use crate::timetable::{Change, Seconds};

/// The journey with a tight change at Brunnmatt, on a Monday.
fn commute() -> Rig {
    Rig::at("2026-07-06", "9:16", 80, 24)
}

impl Rig {
    /// Ticks until the screen shows `text`, and returns the real seconds that this took.
    #[track_caller]
    fn run_until(&mut self, text: &str) -> usize {
        let seconds = (0..150).find(|_| self.screen().contains(text) || self.tick(1.0).screen().contains(text));
        seconds.unwrap_or_else(|| panic!("no {text:?} came; the screen is\n{}", self.screen()))
    }
}

#[test]
fn the_journey_that_has_left_stays_selected_until_the_rider_is_there() {
    let mut rig = commute();
    let journey = rig.selected();
    rig.press("space )").run_until("next stop");
    rig.tick(5.0);
    assert_eq!(rig.selected(), journey);
    rig.run_until("Arrived");
    assert_eq!(rig.selected(), journey);
    assert_ne!(rig.tick(5.0).selected(), journey);
}

#[test]
fn a_delay_that_breaks_the_ride_brings_a_rescue_and_its_undo_takes_that_back() {
    let mut rig = commute();
    rig.press("space )").run_until("next stop");
    rig.press("space → d 1 0 enter").shows("broken at Brunnmatt").shows("Rescue: take");
    assert_snapshot!("ride_rescued", rig.screen());
    rig.press("u").lacks("Rescue");
    rig.press("3 U").shows("broken at Brunnmatt; take");
}

#[test]
fn a_delay_that_is_dropped_leaves_the_rider_alone_while_the_real_time_goes_on() {
    let mut rig = Rig::new(80, 24);
    let journey = |rig: &Rig| rig.planner().riding.as_ref().unwrap().prospect.rider.journey.clone();
    let planned = journey(rig.press("@"));
    assert_ne!(journey(rig.press("d 9 0")), planned);
    rig.now = rig.now + Seconds(5);
    assert_eq!(journey(rig.press("esc")), planned);
}

#[test]
fn the_simulation_is_the_same_however_the_ticks_fall_and_is_one_undo() {
    let stream = |tick: f64| {
        let mut rig = commute();
        rig.press("@ !");
        while rig.planner().changes.simulation.made < 4 {
            rig.tick(tick);
        }
        rig
    };
    let mut rig = stream(0.7);
    rig.shows("4 simulated disruptions").shows("connection");
    assert_eq!(rig.planner().changes.history.entries(), stream(60.0).planner().changes.history.entries());
    assert!(rig.press("u").planner().changes.engine.changes().is_empty());
}

#[test]
fn simulated_disruptions_leave_the_past_alone_and_are_dropped_once_over() {
    let mut rig = Rig::at("2026-07-06", "7:00", 80, 24);
    rig.press("3 ) ) ) !");
    for _ in 0..16 {
        let planner = rig.tick(60.0).planner();
        let news = &planner.changes.simulation.ticker[0];
        let run = planner.changes.engine.run(&news.disruption.mishap.run.name()).unwrap();
        let mut past = run.calls().filter(|call| call.scheduled_arrival <= news.at);
        assert!(past.all(|call| !run.is_cancelled() && call.departure == call.scheduled_departure), "{run:?}");
    }
    let changes = &rig.planner().changes;
    assert_eq!(changes.simulation.made, 17);
    assert!(changes.history.entries().len() < 9, "{:?}", changes.history.entries());
}

#[test]
fn the_demonstration_breaks_a_connection_soon_arrives_and_goes_on() {
    for date in ["2027-01-01", "2026-07-04", "2026-11-10"] {
        let launch = Launch { play: true, date: Some(date.into()), ..Launch::default() };
        let mut rig = Rig::launched(&launch, 80, 24).unwrap();
        let places = rig.planner().pair();
        assert!(rig.shows("Any key takes over").run_until("Rescue: ") < 15, "{date}");
        rig.shows("rider's journey broken");
        if date == "2026-07-04" {
            rig.run_until("Arrived");
            rig.run_until("Setting off");
            assert!(!rig.planner().pair().has_same_ends(&places));
            rig.press("x").shows("Over to you").lacks("Any key");
        }
        assert!(rig.press("q").has_quit, "{date}");
    }
}

#[test]
fn a_demonstration_between_places_without_a_change_cancels_the_ride() {
    let (from, to) = (Some("Aurach Hbf".into()), Some("Brunnmatt".into()));
    let mut rig = Rig::launched(&Launch { play: true, from, to, ..Launch::default() }, 80, 24).unwrap();
    rig.run_until("Rescue: ");
    assert!(matches!(rig.planner().changes.engine.changes(), [Change::Cancel { .. }]));
}
