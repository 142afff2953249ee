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

#[test]
fn a_line_cut_short_also_tells_the_days_on_which_it_does_not_run() {
    let user = User::new();
    let mut days = "service_id,date,exception_type\n".to_owned();
    (1..=31).for_each(|day| days += &format!("whole,202603{day:02},2\nshort,202603{day:02},1\n"));
    let tables = [
        ("agency", "agency_name,agency_url,agency_timezone\nRail,https://rail.test,UTC"),
        ("stops", "stop_id,stop_name,stop_lat,stop_lon\ne,East,41,-85\nm,Middle,41,-86\nw,West,41,-87"),
        ("routes", "route_id,route_short_name,route_type\ns,S,2\nb,B,3"),
        (
            "calendar",
            "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n\
             whole,1,1,1,1,1,1,1,20260101,20261231\nalways,1,1,1,1,1,1,1,20260101,20261231",
        ),
        ("calendar_dates", &(days + "whole,20260610,2")),
        ("trips", "route_id,service_id,trip_id\ns,whole,1\ns,short,2\nb,always,3"),
        (
            "stop_times",
            "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n\
             1,8:00:00,8:00:00,e,1\n1,9:00:00,9:00:00,m,2\n1,10:00:00,10:00:00,w,3\n\
             2,8:00:00,8:00:00,e,1\n2,9:00:00,9:00:00,m,2\n3,7:00:00,7:00:00,e,1\n3,9:00:00,9:00:00,m,2",
        ),
    ];
    tables.iter().for_each(|(name, text)| user.write(&format!("rail/{name}.txt"), text));
    let out = user.out("season -t rail");
    assert!(out.contains(", which affects West; does not run on 10 June"), "{out}");
}
