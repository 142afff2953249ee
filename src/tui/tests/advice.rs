//! Advice in the planner, and the ways to depart from it.

use super::*;
use crate::advice::recommend::Profile;
use crate::advice::rows::Fate;
use crate::engine::{Journey, When};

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
    rig.press("o ↓ → → esc");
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
