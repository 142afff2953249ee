//! Advice in the planner, and the ways to depart from it.

use super::*;
use crate::advice::recommend::Profile;
use crate::advice::rows::Fate;
use crate::engine::{Journey, When};
use crate::gtfs::realtime::Message;
use crate::net::Keys;
use crate::timetable::{LiveRun, LiveState, LiveTrip, LiveUpdates};

fn journeys(rig: &Rig) -> Vec<Journey> {
    rig.planner().plan.rows().iter().map(|row| row.journey.clone()).collect()
}

fn selected(rig: &Rig) -> Journey {
    rig.planner().plan.selected().unwrap().journey.clone()
}

#[track_caller]
fn recommended(rig: &Rig) -> Journey {
    let rows: Vec<_> = rig.planner().plan.rows().iter().filter(|row| row.is_recommended).collect();
    assert_eq!(rows.len(), 1);
    rows[0].journey.clone()
}

#[test]
fn one_key_shows_the_exact_table_and_the_advice_again() {
    let mut rig = Rig::new(120, 40);
    let advice = journeys(rig.lacks("folded"));
    assert_eq!(selected(&rig), recommended(&rig));

    let exact = journeys(rig.press("z").shows("Every Pareto-optimal journey").lacks("★"));
    let window = When::DepartBetween(exact[0].departure, exact.last().unwrap().departure);
    assert_eq!(exact, rig.planner().pair().query().plan(window).unwrap().journeys);
    assert_eq!(exact, advice, "nothing was said to be folded");
    assert_eq!(journeys(rig.press("z").shows("★")), advice);
}

#[test]
fn another_profile_recommends_and_selects_another_journey() {
    let mut rig = Rig::new(120, 40);
    let balanced = recommended(&rig);
    rig.lacks("advice: ").press("o ↓ → → esc").shows("advice: fewest changes");
    assert_eq!(rig.planner().user.settings.profile, Profile::FewestChanges);
    assert!(recommended(&rig).transfers < balanced.transfers, "{}", rig.screen());
    assert_eq!(selected(&rig), recommended(&rig));
}

#[test]
fn a_ride_steps_to_a_later_run_and_back() {
    let mut rig = Rig::new(120, 40);
    let departures = |journey: &Journey| journey.rides().map(|ride| ride.start().departure).collect::<Vec<_>>();
    let planned = selected(&rig);
    let stepped = selected(rig.press("→ → >").shows("your choice"));
    assert_eq!(departures(&stepped)[..2], departures(&planned)[..2]);
    assert!(departures(&stepped)[2] > departures(&planned)[2] && stepped.arrival > planned.arrival);
    assert_eq!(selected(rig.press("<").lacks("your choice")), planned);
}

#[test]
fn no_journey_on_offer_rides_a_suspended_line() {
    let mut rig = Rig::new(120, 40);
    let rides_it = |journey: &Journey| journey.rides().any(|ride| ride.run.line().name == "R 41");
    assert!(rides_it(&recommended(&rig)));
    rig.press("S").write("R 41").press("enter enter").shows("✗");
    let rows = rig.planner().plan.rows();
    assert!(rows.iter().any(|row| matches!(row.fate, Fate::Broken(_)) && rides_it(&row.journey)));
    let today = |journey: &Journey| ENGINE.timetable().clock().local(journey.departure).date_naive() == TODAY;
    assert!(!rows.iter().any(|row| row.is_on_offer() && today(&row.journey) && rides_it(&row.journey)));
    assert!(!rides_it(&recommended(&rig)));
    assert!(rides_it(&recommended(rig.press("u"))));
}

#[test]
fn the_recommendation_says_what_to_do() {
    Rig::new(120, 40).shows("Take the 1 at 08:17: ");
    Rig::between("Aurach, Hauptbahnhof", "Brunnmatt", 120, 40).shows("★ Leave at 08:").shows(" for the 08:");
}

#[test]
fn an_earlier_run_before_the_time_asked_for_is_marked() {
    Rig::new(120, 40).press("< < <").shows("too early").shows("Your choice leaves ").shows(" before 08:00");
}

#[test]
fn a_delay_that_changes_nothing_leaves_the_recommendation_in_sight() {
    Rig::new(120, 40).press("d 1 enter").shows("+1").shows("★ Take the ");
}

#[test]
fn the_selection_follows_the_star_for_live_data_but_not_for_the_users_own_doing() {
    let launch = Launch { keys: Keys::new(&[], &["updates.pb".into()]), ..Launch::default() };
    let mut rig = Rig::launched(&launch, 120, 40).unwrap();
    let first = selected(&rig);
    assert_ne!(selected(rig.press("→ d 1 0 enter")), recommended(&rig));
    assert_eq!(selected(rig.press("u")), first);

    let timetable = ENGINE.timetable();
    let trip = LiveTrip::Scheduled(timetable.trips_named(&first.rides().nth(1).unwrap().run.name().trip)[0]);
    let run = LiveRun { trip, day: timetable.day(TODAY), state: LiveState::Cancelled, details: Default::default() };
    rig.reply(Reply::Live(0, Ok(Message { updates: LiveUpdates::new(vec![run]), ..Message::default() })));
    let second = selected(&rig);
    assert!(second == recommended(&rig) && second != first);
    assert_eq!(selected(rig.press("v")), second);
}
