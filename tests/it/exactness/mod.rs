//! Compares the engine with a slow, plainly right search on random small networks.
//!
//! `ANYDAY_CASES=5000` runs that many cases in each test, and `ANYDAY_SEED=17` only the case with that seed; with both,
//! the cases start at that seed. A failure prints its seed and the case, shrunk.

mod advice;
mod all_days;
mod bridge;
mod case;
mod compare;
mod entrance_examples;
mod examples;
mod feed;
mod follow_up_examples;
mod follow_ups;
mod grid;
mod impact;
mod legs;
mod model;
mod other_runs;
mod place_examples;
mod random;
mod reimport;
mod rescues;
mod shrink;

use self::case::Tally;
use self::impact::ImpactTally;
use self::random::Recipe;

const PLAIN: Recipe = Recipe {
    all_of_gtfs: false,
    many_weeks: false,
    irregular: false,
    wishes: false,
    changes: false,
    new_stops: false,
    streets: false,
};
const ALL_OF_GTFS: Recipe = Recipe { all_of_gtfs: true, ..PLAIN };

fn setting(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

fn check(recipe: Recipe, usual_cases: u64) {
    let first = setting("ANYDAY_SEED");
    let count = setting("ANYDAY_CASES").unwrap_or(if first.is_some() { 1 } else { usual_cases });
    let mut tally = Tally::default();
    for seed in (first.unwrap_or(0)..).take(count as usize) {
        let case = random::case(seed, recipe);
        if let Err(fault) = case.run(&mut tally) {
            println!("seed {seed} fails, and is being shrunk: {fault}");
            let (case, fault) = shrink::shrink(case, fault);
            panic!("\n{case}--- fault\n{fault}\nANYDAY_SEED={seed} repeats this");
        }
    }

    println!("{tally:?}");
    if count >= usual_cases {
        let share = |count: usize| 100 * count / tally.plans;
        assert!(share(tally.with_a_journey) > 50, "most answers are empty: {tally:?}");
        assert!(share(tally.with_a_transfer) > 33 && share(tally.with_two_transfers) > 8, "too easy: {tally:?}");
        assert!(share(tally.with_a_choice) > 12, "too few answers offer a choice: {tally:?}");
        // Months of runs, each written as a trip, are often too many to import.
        let least_reimports = if recipe.irregular { 0 } else { count / 3 };
        assert!(!recipe.changes || tally.reimports as u64 > least_reimports, "too few fresh imports: {tally:?}");
        assert!(tally.all_days.days_with_a_journey > 0 && tally.all_days.stops_reached > 0, "no seasons: {tally:?}");
        let follow_ups = tally.follow_ups;
        assert!(follow_ups.ways_on > 0 && follow_ups.last_journeys > 0, "no follow-ups: {tally:?}");
        assert!(follow_ups.suggestions > 0, "no advice: {tally:?}");
        assert!(recipe.many_weeks || follow_ups.other_runs > 0, "no step to another run: {tally:?}");
        assert!(recipe.many_weeks || follow_ups.rescues > 0, "no rescue: {tally:?}");
        let ImpactTally { broken, made, places, .. } = tally.impact;
        let has_impact = broken > 0 && made > 0 && places > 0;
        assert!(!recipe.changes || recipe.many_weeks || has_impact, "changes do nothing: {tally:?}");
        assert!(!recipe.changes || follow_ups.broken > 0, "no journey breaks: {tally:?}");
        if recipe.new_stops {
            assert!(tally.with_a_new_stop > 0, "nobody uses a new stop: {tally:?}");
        } else {
            assert!(
                !recipe.changes || tally.searches_past_added_transfers > 0,
                "the budget is never exceeded: {tally:?}"
            );
        }
        assert!(!recipe.irregular || tally.with_over_128_classes as u64 > count / 2, "too few day classes: {tally:?}");
    }
}

#[test]
fn plain_networks() {
    check(PLAIN, 60);
}

#[test]
fn networks_with_all_of_gtfs() {
    check(ALL_OF_GTFS, 120);
}

#[test]
fn calendars_of_many_weeks() {
    check(Recipe { many_weeks: true, ..ALL_OF_GTFS }, 25);
}

#[test]
fn options_on_plain_networks() {
    check(Recipe { wishes: true, ..PLAIN }, 50);
}

#[test]
fn options_with_all_of_gtfs() {
    check(Recipe { wishes: true, ..ALL_OF_GTFS }, 100);
}

#[test]
fn changes_on_plain_networks() {
    check(Recipe { changes: true, ..PLAIN }, 40);
}

#[test]
fn changes_with_all_of_gtfs() {
    check(Recipe { changes: true, ..ALL_OF_GTFS }, 80);
}

#[test]
fn changes_and_options_together() {
    check(Recipe { changes: true, wishes: true, ..ALL_OF_GTFS }, 40);
}

#[test]
fn new_stops_and_trips_through_them() {
    check(Recipe { changes: true, new_stops: true, wishes: true, ..ALL_OF_GTFS }, 25);
}

#[test]
fn walks_on_streets() {
    check(Recipe { streets: true, ..ALL_OF_GTFS }, 15);
}

#[test]
fn options_on_streets() {
    check(Recipe { streets: true, wishes: true, ..ALL_OF_GTFS }, 40);
}

#[test]
fn new_stops_on_streets() {
    check(Recipe { streets: true, changes: true, new_stops: true, wishes: true, ..ALL_OF_GTFS }, 15);
}

#[test]
fn changes_over_many_weeks() {
    check(Recipe { changes: true, many_weeks: true, ..ALL_OF_GTFS }, 12);
}

/// Preprocessing takes 128 day classes at a time.
#[test]
fn changes_over_months_of_irregular_days() {
    check(Recipe { changes: true, many_weeks: true, irregular: true, ..ALL_OF_GTFS }, 6);
}
