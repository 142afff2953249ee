//! `anyday season`, `reach`, `board` and `stops`.

use serde_json::json;

use super::{User, assert_has};

#[test]
fn a_summer_only_season() {
    insta::assert_snapshot!(User::new().out("season hb see -t VALLEY"));
}

#[test]
fn a_season_as_data() {
    let user = User::new();
    let reply = user.json("season hb berg -t VALLEY --json");
    assert_eq!(reply["days"].as_array().unwrap().len(), 365);
    assert_eq!(
        (&reply["days"][0]["fastest_seconds"], &reply["days"][2]["fastest_seconds"]),
        (&json!(3000), &json!(5100))
    );
    assert_has(reply["pattern"].as_str().unwrap(), "At weekends");
    assert_has(
        &user.out("season hb see --csv"),
        "fewest_transfers,first_departure,last_departure,typical_seconds\n2026-01-01,0,,,,,\n",
    );
    assert_has(&user.out("season hb berg --modes ferry"), "The option \"only ferry\" leaves no journey");
}

#[test]
fn the_season_of_a_pair_that_can_be_walked_says_so() {
    assert_has(
        User::new().json("season tal post1 -t VALLEY --json")["pattern"].as_str().unwrap(),
        "A walk of 3 min on any day",
    );
}

#[test]
fn reach_lists_each_place_once() {
    insta::assert_snapshot!(User::new().out("reach hb -t VALLEY --at 7:50 --within 3h"));
}

#[test]
fn a_board_shows_the_changes_in_force() {
    let user = User::new();
    let scenario = super::fixture("scenario-1.jsonl");
    insta::assert_snapshot!(
        user.out(&format!("board 'mühlau' -t VALLEY --until 10 --scenario '{}'", scenario.display()))
    );
}

#[test]
fn an_empty_board_or_reach_says_why() {
    let user = User::new();
    assert_has(
        &user.out("board see --arrivals -t VALLEY"),
        "Nothing arrives at Gletschersee on Mon 1 Jun (next: Tue 16 Jun",
    );
    assert_has(&user.out("reach hb --within 10"), "try a longer --within");
    assert_has(&user.out("reach hb --within 3h --modes bus"), "The option \"only bus\"");
    assert_has(&user.out("board 10,10"), "No stop is within walking distance");
    user.fails("board hb --date 2031-01-01", 1, "2026-01-01 to 2026-12-31");
    user.fails("reach nowhere", 1, "no stop is called");
}

#[test]
fn stops_gives_ids() {
    let reply = User::new().json("stops post talheim -t VALLEY --json");
    assert_eq!(
        (&reply["places"][0]["ids"], &reply["places"][0]["lines"]),
        (&json!(["post1", "post2"]), &json!(["62"]))
    );
}
