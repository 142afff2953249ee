//! Who is given advice, and who the exact list.

use serde_json::{Value, json};

use super::{Outcome, User, assert_has, journeys};

const PLAN: &str = "plan hb berg -t twins --until 9:30";
const EXACT: [&str; 3] = ["direct 09:00", "first second 08:59", "later 10:00"];

/// A user with the feed `twins`, in which one change gains a minute.
fn user() -> User {
    let user = User::new();
    user.copy("valley", "twins");
    user.write("twins/transfers.txt", "from_stop_id,to_stop_id,transfer_type\n");
    let trips = "route_id,service_id,trip_id\nr,daily,direct\nic,daily,first\nbus,daily,second\nr,daily,later\n";
    user.write("twins/trips.txt", trips);
    let calls = [
        "trip_id,arrival_time,departure_time,stop_id,stop_sequence",
        "direct,08:00:00,08:00:00,hb1,1",
        "direct,09:00:00,09:00:00,berg,2",
        "first,08:01:00,08:01:00,hb1,1",
        "first,08:30:00,08:30:00,tal,2",
        "second,08:40:00,08:40:00,tal,1",
        "second,08:59:00,08:59:00,berg,2",
        "later,09:00:00,09:00:00,hb1,1",
        "later,10:00:00,10:00:00,berg,2",
    ];
    user.write("twins/stop_times.txt", &calls.join("\n"));
    user
}

fn batch(user: &User, field: &str, value: Value) -> Value {
    let mut request = json!({"op": "plan", "from": "hb", "to": "berg", "depart_at": "2026-06-01T07:00:00"});
    request[field] = value;
    serde_json::from_str(&Outcome::of(user.command("batch twins"), &format!("{request}\n")).out).unwrap()
}

/// The journeys of a reply that have this role.
fn with_role(reply: &Value, role: &str) -> Vec<String> {
    let roles = reply["journeys"].as_array().unwrap().iter().map(|journey| &journey["role"]);
    journeys(reply).into_iter().zip(roles).filter(|(_, its)| *its == role).map(|(journey, _)| journey).collect()
}

#[test]
fn programs_and_numbers_get_the_exact_list() {
    let user = user();
    let reply = user.json(&format!("{PLAN} --json"));
    assert_eq!(journeys(&reply), EXACT);
    assert!(reply.get("reason").is_none() && reply["journeys"][0].get("role").is_none(), "{reply}");

    let csv = user.out(&format!("{PLAN} --csv"));
    assert!(csv.lines().any(|line| line.starts_with("2,ride") && line.contains(",second,")), "{csv}");
    user.out(&format!("{PLAN} --save list.json"));
    assert_eq!(journeys(&serde_json::from_str(&user.read("list.json")).unwrap()), EXACT);
    assert_has(&user.out(&format!("{PLAN} --pick 2")), "58 min, 1 change");
    assert_has(&user.out(&format!("{PLAN} --pareto")), "\n2  08:01  08:59");
    assert_eq!(journeys(&batch(&user, "advice", false.into())), EXACT[..2]);
}

#[test]
fn the_text_recommends_one_journey_and_folds_a_change_that_gains_a_minute() {
    let text = user().out(PLAN);
    let starred: Vec<&str> = text.lines().filter(|line| line.contains('★') && line.contains("08:00  09:00")).collect();
    assert_eq!(starred.len(), 1, "{text}");
    assert!(!text.contains("08:01"), "{text}");
    assert_has(&text, "--pareto also lists the 1 folded away");
}

#[test]
fn advice_that_is_asked_for_recommends_exactly_one_journey() {
    let user = user();
    for (reply, expected) in [
        (user.json(&format!("{PLAN} --json --advice")), EXACT[0]),
        (user.json(&format!("{PLAN} --json --profile fewest-changes")), EXACT[0]),
        (batch(&user, "advice", true.into()), EXACT[0]),
        (batch(&user, "profile", "least-walking".into()), EXACT[0]),
    ] {
        assert_eq!(with_role(&reply, "recommended"), [expected]);
        assert_eq!(with_role(&reply, "folded"), [EXACT[1]]);
        assert_has(reply["reason"].as_str().unwrap(), "direct");
    }
}

#[test]
fn a_letter_picks_from_the_advice() {
    let user = user();
    assert_eq!(with_role(&user.json(&format!("{PLAN} --json --pick a")), "recommended"), [EXACT[0]]);
    assert_eq!(journeys(&user.json(&format!("{PLAN} --json --pick b"))), [EXACT[2]]);
    user.fails(&format!("{PLAN} --pareto --pick b"), 1, "takes a number");
}
