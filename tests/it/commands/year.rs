//! `anyday season` without places.

use serde_json::{Value, json};

use super::User;

#[test]
fn the_networks_year_names_the_summer_line_and_its_example_has_a_journey() {
    let user = User::new();
    assert!(user.run("season -t VALLEY").out.contains("Served only from 16 June to 15 September"));
    let year: Value = serde_json::from_str(&user.run("season -t VALLEY --json").out).unwrap();
    let places = year["places"].as_array().unwrap();
    let lake = places.iter().find(|place| place["name"].as_str().unwrap().contains("Gletschersee")).unwrap();
    assert_eq!(lake["dates"], json!([["2026-06-16", "2026-09-15"]]));
    let [from, to, date] = ["example_from", "example_to", "example_date"].map(|field| lake[field].as_str().unwrap());
    let plan = user.run(&format!("plan '{from}' '{to}' -t VALLEY --date {date} --at 0:00 --json"));
    assert!(plan.out.contains(&format!("\"departure\":\"{date}")), "{plan:?}");

    let findings: usize = ["periods", "lines", "places"].iter().map(|part| year[part].as_array().unwrap().len()).sum();
    assert_eq!(user.run("season -t VALLEY --csv").out.lines().count(), findings + 1);
}

#[test]
fn what_needs_a_journey_or_another_year_is_refused() {
    let user = User::new();
    for (flags, cause) in [("--modes bus", "--modes is about a journey"), ("--year 1999", "no full service in 1999")] {
        let outcome = user.run(&format!("season -t VALLEY {flags}"));
        assert!(outcome.status != 0 && outcome.err.contains(cause), "{outcome:?}");
    }
}
