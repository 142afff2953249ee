//! Compares the engine with a slow, plainly right search on random small networks.
//!
//! `ANYDAY_CASES=5000` runs that many cases in each test, and `ANYDAY_SEED=17` only the case with that seed; with both,
//! the cases start at that seed. A failure prints its seed and the case, shrunk.

mod bridge;
mod case;
mod compare;
mod examples;
mod feed;
mod grid;
mod legs;
mod model;
mod random;
mod reimport;
mod shrink;

use self::case::Tally;
use self::random::Recipe;

const PLAIN: Recipe = Recipe { all_of_gtfs: false, many_weeks: false, wishes: false, changes: false };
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
        assert!(!recipe.changes || tally.reimports as u64 > count / 3, "too few fresh imports: {tally:?}");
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
    check(Recipe { wishes: true, ..PLAIN }, 40);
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
fn changes_over_many_weeks() {
    check(Recipe { changes: true, many_weeks: true, ..ALL_OF_GTFS }, 12);
}
