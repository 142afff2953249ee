use super::*;
use crate::advice::sample::{DATE, Sample, at};
use crate::engine::Journey;

fn trips(journey: &Journey) -> String {
    journey.rides().map(|ride| ride.run.name().trip).collect::<Vec<_>>().join(" ")
}

fn advice(feed: &[&str], when: When, profile: Profile) -> Advice {
    let sample = Sample::new(feed);
    advise(&sample.engine, &sample.query().request(when), profile).unwrap()
}

/// The trips of the journey that is recommended at 08:00, and why.
fn recommended(feed: &[&str], profile: Profile) -> (String, String) {
    let advice = advice(feed, When::DepartAt(at("08:00")), profile);
    (trips(advice.recommended().unwrap()), advice.reason.unwrap())
}

fn balanced(feed: &[&str]) -> (String, String) {
    recommended(feed, Profile::Balanced)
}

fn words(trips: &str, reason: &str) -> (String, String) {
    (trips.to_owned(), reason.to_owned())
}

/// The trips and the role of each journey on [`DATE`].
fn roles(feed: &[&str]) -> Vec<(String, Role)> {
    let advice = advice(feed, When::DepartBetween(at("00:00"), at("23:59")), Profile::Balanced);
    advice.suggestions.iter().map(|it| (trips(&it.journey), it.role)).collect()
}

const TWO_MINUTES_FOR_A_CHANGE: [&str; 3] = ["direct a 08:00 c 08:42", "in a 08:00 b 08:15", "out b 08:25 c 08:40"];

#[test]
fn a_change_is_not_worth_two_minutes_but_to_the_hurried() {
    assert_eq!(balanced(&TWO_MINUTES_FOR_A_CHANGE), words("direct", "direct; only 2 min after the quickest"));
    assert_eq!(recommended(&TWO_MINUTES_FOR_A_CHANGE, Profile::Fastest), words("in out", "arrives first"));
    assert_eq!(
        roles(&TWO_MINUTES_FOR_A_CHANGE),
        [("in out".into(), Role::Folded), ("direct".into(), Role::Recommended)]
    );
}

#[test]
fn a_change_is_worth_twenty_minutes_but_to_those_who_would_stay_seated() {
    let feed = ["direct a 08:00 c 09:00", "in a 08:00 b 08:15", "out b 08:25 c 08:40"];
    assert_eq!(roles(&feed), [("in out".into(), Role::Recommended), ("direct".into(), Role::Shown)]);
    assert_eq!(recommended(&feed, Profile::FewestChanges), words("direct", "direct; 20 min after the quickest"));
}

#[test]
fn nobody_waits_for_a_bus_that_is_no_quicker_than_walking() {
    let feed = ["train a 08:00 near-c 08:30", "bus near-c 08:38 c 08:40"];
    assert_eq!(balanced(&feed), words("train", "direct; only 1 min after the quickest"));
    assert_eq!(recommended(&feed, Profile::LeastWalking).0, "train bus");
}

#[test]
fn nobody_gets_off_early_and_walks_to_gain_a_minute() {
    assert_eq!(balanced(&["bus a 08:00 near-c 08:30 c 08:43"]), words("bus", "direct, and arrives first"));
}

#[test]
fn a_longer_walk_finds_a_way_where_the_request_has_none_or_a_far_slower_one() {
    assert_eq!(balanced(&["train near-a 08:15 c 08:45"]).0, "train");
    let feed = ["train near-a 08:15 c 08:45", "bus a 08:30 c 09:30"];
    assert_eq!(balanced(&feed), words("train", "arrives first; a longer walk saves 45 min"));
}

#[test]
fn a_tight_change_is_avoided_only_if_a_miss_would_cost_much() {
    let tight_or_safe =
        ["in a 08:00 b 08:20", "tight b 08:22 c 08:50", "in-2 a 08:00 near-a 08:02", "safe near-a 08:10 c 08:55"];
    let (trips, reason) = balanced(&tight_or_safe);
    assert_eq!(words(&trips, &reason), words("in-2 safe", "more time to change; only 5 min after the quickest"));
    let with_another_soon = [&tight_or_safe[..], &["soon b 08:24 c 08:52"]].concat();
    assert!(balanced(&with_another_soon).0.starts_with("in "));
}

#[test]
fn a_night_on_a_platform_is_folded() {
    let feed = ["late a 23:30 b 23:50", "first b 05:30 c 06:00", "morning a 05:20 c 06:30", "evening a 23:00 c 23:50"];
    let advice = advice(&feed, When::DepartAt(at("22:00")), Profile::Balanced);
    let night = advice.suggestions.iter().find(|it| trips(&it.journey) == "late first").unwrap();
    assert_eq!(night.role, Role::Folded);
    let last = Adviser::new(Sample::new(&feed).query(), Profile::Balanced).last_of_day(DATE).unwrap();
    assert_eq!(last.recommended().unwrap().departure, at("23:00"));
}

#[test]
fn a_night_on_a_platform_that_gains_hours_is_recommended_with_a_warning() {
    let feed = ["late a 18:00 b 18:30", "first b 05:30 c 06:00", "noon a 07:00 c 12:00"];
    assert_eq!(balanced(&feed), words("late first", "the quickest, but with 11h00 to wait at a change"));
}

#[test]
fn the_last_of_the_day_is_the_last_good_one_before_the_nights_gap() {
    let last = |feed: &[&str]| {
        let advice = Adviser::new(Sample::new(feed).query(), Profile::Balanced).last_of_day(DATE).unwrap();
        (advice.recommended().unwrap().departure, advice.reason.unwrap())
    };
    let after_midnight = ["evening a 23:40 c 24:00", "night a 24:40 c 25:00", "morning a 05:00 c 05:20"];
    assert_eq!(last(&after_midnight).0, at("24:40"));
    assert_eq!(last(&["quick a 19:00 c 20:00", "crawl a 21:00 c 26:00"]).0, at("19:00"));
    let hourly: Vec<String> = (0..24).map(|hour| format!("t{hour} a {hour}:10 c {hour}:30")).collect();
    let (departure, reason) = last(&hourly.iter().map(String::as_str).collect::<Vec<_>>());
    assert!(departure == at("23:10") && reason.contains("all night"), "{reason}");
}

#[test]
fn half_an_hour_on_foot_is_better_than_waiting_for_tomorrow() {
    assert_eq!(balanced(&["gone a 07:00 c 07:30", "other far-from-a 09:00 c 09:30"]).0, "other");
    assert_eq!(balanced(&["later a 11:00 c 11:30", "other far-from-a 09:00 c 09:30"]).0, "later");
}

#[test]
fn arriving_by_a_time_weighs_the_departure() {
    let feed = ["direct a 07:58 c 08:40", "in a 08:00 b 08:15", "out b 08:25 c 08:40", "too-late a 08:01 c 08:41"];
    let advice = advice(&feed, When::ArriveBy(at("08:40")), Profile::Balanced);
    assert_eq!(trips(advice.recommended().unwrap()), "direct");
    assert_eq!(advice.reason.unwrap(), "direct; leaves only 2 min before the latest");
}

#[test]
fn only_the_first_journey_of_a_pattern_tells_its_headway() {
    let feed: Vec<String> = (0..6).map(|tens| format!("t{tens} a 08:{tens}0 c 09:{tens}0")).collect();
    let feed: Vec<&str> = feed.iter().map(String::as_str).collect();
    let advice = advice(&feed, When::DepartBetween(at("08:00"), at("08:59")), Profile::Balanced);
    let told: Vec<String> = advice.suggestions.iter().filter_map(|it| it.headway).map(|it| it.to_string()).collect();
    assert_eq!((advice.suggestions.len(), told), (6, vec!["every 10 min".to_owned()]));
}

#[test]
fn a_profile_is_known_by_its_name_however_it_is_joined() {
    for &profile in Profile::ALL {
        assert_eq!([profile.name().parse(), profile.to_string().to_uppercase().parse()], [Ok(profile), Ok(profile)]);
    }
    assert!("quick".parse::<Profile>().unwrap_err().to_string().contains("balanced"));
}

#[test]
fn a_short_list_still_says_how_often_its_journey_repeats() {
    let trips: Vec<String> = (8..16).map(|hour| format!("bus{hour} a {hour}:10 c {hour}:50")).collect();
    let sample = Sample::new(&trips.iter().map(String::as_str).collect::<Vec<_>>());
    let around = Around::new(Timing::LeaveAfter, at("08:00"), 1);
    let advice = Adviser::new(sample.query(), Profile::Balanced).around(&around).unwrap();
    let headways: Vec<_> = advice.suggestions.iter().map(|it| it.headway.map(|headway| headway.to_string())).collect();
    assert_eq!(headways, [Some("every hour".to_owned())]);
}
