//! Alerts, from a message to what the commands and the batch say.

use serde_json::json;

use super::*;
use crate::live::encode::encode;

/// From `A` to `E` there is one journey: the train `T` by way of `B1` and `C`, then the bus `U` from `D`.
const FEED: [(&str, &str); 7] = [
    (
        "agency",
        "agency_id,agency_name,agency_url,agency_timezone\nX,Rail,https://example.org,UTC\nY,Bus,https://example.org,UTC\n",
    ),
    (
        "stops",
        "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station\nA,Au,50.0,8,1,\nA1,Au,50.0,8,0,A\n\
         A2,Au,50.0,8,0,A\nB1,Berg,50.1,8,0,\nC,Cham,50.2,8,0,\nD,Dorf,50.3,8,0,\nE,Eck,50.4,8,0,\n",
    ),
    ("routes", "route_id,agency_id,route_short_name,route_type\nrail,X,S1,2\nbus,Y,7,3\n"),
    ("trips", "route_id,service_id,trip_id,direction_id\nrail,all,T,0\nbus,all,U,1\nbus,all,F,0\n"),
    (
        "stop_times",
        "trip_id,arrival_time,departure_time,stop_id,stop_sequence\nT,10:00:00,10:00:00,A1,1\nT,10:10:00,10:10:00,B1,2\n\
         T,10:20:00,10:20:00,C,3\nT,10:30:00,10:30:00,D,4\nU,10:40:00,10:40:00,D,1\nU,10:50:00,10:50:00,E,2\n\
         F,00:00:00,00:00:00,E,1\nF,00:10:00,00:10:00,D,2\n",
    ),
    ("frequencies", "trip_id,start_time,end_time,headway_secs,exact_times\nF,08:00:00,08:30:00,600,1\n"),
    ("calendar_dates", "service_id,date,exception_type\nall,20260601,1\nall,20260602,1\n"),
];
const PLAN: &str = "plan A E -t feed --realtime live.pb -n 1";
const MONDAY: i64 = 1_780_272_000;

/// Encodes alerts, whose ids count from 0. A word such as `@10:05` is that time on Monday.
fn message(alerts: &[impl AsRef<str>]) -> Vec<u8> {
    let entity = |(id, alert): (usize, &str)| format!("entity {{ id: \"{id}\" alert {{ {alert} }} }} ");
    let entities: String = alerts.iter().map(AsRef::as_ref).enumerate().map(entity).collect();
    let spell = |word: &str| match word.strip_prefix('@').and_then(|time| time.split_once(':')) {
        Some((hour, minute)) => {
            (MONDAY + 3600 * hour.parse::<i64>().unwrap() + 60 * minute.parse::<i64>().unwrap()).to_string()
        }
        None => word.to_owned(),
    };
    encode(&format!("header {{ }} {}", entities.split_whitespace().map(spell).collect::<Vec<_>>().join(" ")))
}

fn saying(header: &str, entity: &str) -> String {
    format!("header_text {{ translation {{ text: \"{header}\" }} }} informed_entity {{ {entity} }}")
}

impl User {
    fn with_message(bytes: &[u8]) -> Self {
        let user = Self::new();
        FEED.iter().for_each(|(name, text)| user.write(&format!("feed/{name}.txt"), text));
        std::fs::write(user.home.path().join("live.pb"), bytes).unwrap();
        user
    }

    /// The replies to reading the message and then to each request.
    fn after_message(&self, sources: &str, requests: &[Value]) -> Vec<Value> {
        let lines: String = requests.iter().map(|request| format!("{request}\n")).collect();
        let input = format!("{}\n{lines}", json!({"op": "realtime", "file": "live.pb"}));
        let mut command = self.command(&format!("batch {sources}"));
        command.env("LC_ALL", "fr_CH.UTF-8").env_remove("LANGUAGE");
        Outcome::of(command, &input).out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

fn plan_request() -> Value {
    json!({"op": "plan", "from": "A", "to": "E", "depart_at": "2026-06-01T09:00:00"})
}

/// One field of each of the `alerts` of a reply, a leg or a call.
fn each<'a>(holder: &'a Value, field: &str) -> Vec<&'a str> {
    holder["alerts"].as_array().into_iter().flatten().map(|alert| alert[field].as_str().unwrap()).collect()
}

#[test]
fn a_leg_has_the_alerts_that_concern_it() {
    let and = |entity: &str| format!("}} informed_entity {{ {entity}");
    let closed_stretch = format!(r#"route_id: "rail" stop_id: "B1" {}"#, and(r#"route_id: "rail" stop_id: "C""#));
    let cases = [
        (r#"agency_id: "X""#, "", "T"),
        ("route_type: 3", "", "U"),
        ("route_type: 700", "", "U"),
        (r#"agency_id: "X" route_type: 3"#, "", ""),
        (r#"agency_id: "Y" route_id: "bus" route_type: 3"#, "", "U"),
        (r#"agency_id: "X" route_id: "bus""#, "", ""),
        (r#"route_id: "bus" direction_id: 1"#, "", "U"),
        (r#"route_id: "bus" direction_id: 0"#, "", ""),
        (r#"trip { route_id: "rail" direction_id: 0 }"#, "", "T"),
        (r#"trip { trip_id: "T" }"#, "", "T"),
        (r#"trip { trip_id: "T" start_date: "20260601" }"#, "", "T"),
        (r#"trip { trip_id: "T" start_date: "20260602" }"#, "", ""),
        (r#"trip { trip_id: "T" start_date: "June" }"#, "", ""),
        (r#"trip { route_id: "rail" start_time: "10:00:00" }"#, "", "T"),
        (r#"trip { route_id: "rail" start_time: "11:00:00" }"#, "", ""),
        (r#"stop_id: "A""#, "", "T"),
        (r#"stop_id: "A2""#, "", ""),
        (r#"stop_id: "D""#, "", "TU"),
        (r#"stop_id: "D" route_id: "bus""#, "", "U"),
        (r#"stop_id: "C""#, "effect: 3", ""),
        (r#"stop_id: "C" route_id: "rail""#, "effect: 1", ""),
        (r#"stop_id: "C" route_id: "rail""#, "effect: 3", "T"),
        (&closed_stretch, "effect: 1", "T"),
        (r#"stop_id: "nowhere" route_id: "rail""#, "", ""),
        (r#"route_id: "tram" stop_id: "D""#, "", ""),
        (r#"agency_id: "Z""#, "", ""),
        ("", "", ""),
        (r#"route_id: "rail""#, "active_period { end: @10:00 }", ""),
        (r#"route_id: "rail""#, "active_period { end: @10:01 }", "T"),
        (r#"route_id: "rail""#, "active_period { start: @10:31 }", ""),
        (r#"route_id: "rail""#, "active_period { start: @10:20 end: @10:10 }", ""),
        (r#"route_id: "rail""#, "active_period { end: @08:00 } active_period { start: @10:10 end: @10:11 }", "T"),
        (r#"stop_id: "D""#, "active_period { start: @10:35 }", "U"),
        (r#"stop_id: "A""#, "active_period { start: @10:05 }", ""),
    ];
    let user = User::with_message(&message(&cases.map(|(entity, rest, _)| saying("Mind", entity) + " " + rest)));
    let replies = user.after_message("feed", &[plan_request()]);
    assert_eq!((&replies[0]["alerts"], &replies[0]["unmatched"]), (&json!(cases.len()), &json!(0)));
    assert_eq!(journeys(&replies[1]), ["T U 10:50"]);
    for (id, case) in cases.iter().enumerate() {
        let legs = replies[1]["journeys"][0]["legs"].as_array().unwrap().iter();
        let concerned = legs.filter(|leg| each(leg, "id").contains(&id.to_string().as_str()));
        assert_eq!(concerned.map(|leg| leg["trip"].as_str().unwrap()).collect::<String>(), case.2, "{case:?}");
    }
}

#[test]
fn a_board_tells_the_runs_of_a_frequency_trip_apart() {
    let user = User::with_message(&message(&[saying("Full", r#"trip { trip_id: "F" start_time: "08:10:00" }"#)]));
    let replies = user.after_message("feed", &[json!({"op": "board", "stop": "E", "at": "2026-06-01T08:00:00"})]);
    assert!(replies[1]["calls"].as_array().unwrap().iter().map(|call| each(call, "id").len()).eq([0, 1, 0]));
    let text = user.out("board E -t feed --realtime live.pb -n 3");
    assert!(text.lines().any(|line| line.contains("08:10") && line.ends_with("⚠ alert")), "{text}");
    assert_eq!(text.matches('⚠').count(), 2, "{text}");
    assert_has(&text, "⚠ 7 (some runs): Full");
}

#[test]
fn the_list_has_those_in_force_the_most_serious_first_and_a_damaged_one_spoils_no_other() {
    let alerts = [
        saying("Fair", r#"stop_id: "E""#) + " effect: 5",
        saying("Elsewhere", r#"route_id: "tram""#),
        saying("Strike", r#"route_id: "rail""#) + " effect: 1 cause: 4 active_period { start: @06:00 end: @12:00 }",
        saying("Tonight", r#"route_id: "bus""#) + " severity_level: 4 active_period { start: @20:00 }",
        String::new(),
    ];
    let damaged = [0x12, 0x04, 0x2a, 0x02, 0x52, 0x7f];
    let user = User::with_message(&[&message(&alerts)[..], &damaged].concat());
    let at = |time: &str| json!({"op": "alerts", "at": format!("2026-06-01T{time}:00")});
    let replies = user.after_message("feed", &[at("06:00"), at("12:00"), json!({"op": "reset"}), at("12:00")]);
    assert_eq!((&replies[0]["alerts"], &replies[0]["unmatched"]), (&json!(4), &json!(2)));
    assert_has(&replies[0]["notes"].to_string(), "entity 6: its alert is damaged");
    assert_eq!(each(&replies[1], "header"), ["Strike", "Fair", "Elsewhere"]);
    let strike = &replies[1]["alerts"][0];
    assert_eq!([&strike["cause"], &strike["effect"], &strike["lines"][0]], ["strike", "no_service", "rail"]);
    assert_eq!(each(&replies[2], "header"), ["Fair", "Elsewhere"]);
    assert_eq!(replies[4]["alerts"], json!([]));

    let listed =
        |flags: &str| each(&user.json(&format!("alerts -t feed --realtime live.pb --json {flags}")), "id").concat();
    assert_eq!(["A", "E", "--line 7 --at 21:00", "--all"].map(listed), ["2", "0", "3", "2013"]);
    let text = user.out("alerts -t feed --realtime live.pb");
    assert_has(&text, "⚠ Strike\n  S1 · no service · strike · Mon 1 Jun 06:00 to Mon 1 Jun 12:00\n");
    assert_has(&text, "not in this timetable · until further notice");
    user.fails("alerts -t feed", 2, "--realtime");
}

#[test]
fn the_language_is_the_locales_unless_a_field_or_a_setting_says_otherwise() {
    let texts = ["de", "fr", "en"].map(|tag| format!("translation {{ text: \"in~{tag}\" language: \"{tag}\" }}"));
    let user = User::with_message(&message(&[format!("header_text {{ {} }}", texts.join(" "))]));
    let ask = |language: Value| json!({"op": "alerts", "at": "2026-06-01T08:00:00", "language": language});
    let replies = user.after_message("feed", &[Value::Null, json!("de-AT"), json!("it"), json!("german")].map(ask));
    assert!(replies[1..4].iter().flat_map(|reply| each(reply, "header")).eq(["in fr", "in de", "in en"]));
    assert_has(replies[4]["error"].as_str().unwrap(), "unknown language");
    user.out("settings language it,de");
    assert_has(&user.out("alerts -t feed --realtime live.pb"), "in de");
}

#[test]
fn an_id_that_feeds_share_means_the_feed_that_the_message_fits() {
    let user = User::with_message(&message(&[saying("One", r#"route_id: "rail""#)]));
    let lines = |sources: &str| {
        let replies = user.after_message(sources, &[json!({"op": "alerts", "at": "2026-06-01T08:00:00"})]);
        replies[1]["alerts"][0]["lines"].clone()
    };
    let copy = |folder: &str, edit: fn(&str) -> String| {
        FEED.iter().for_each(|(name, text)| user.write(&format!("{folder}/{name}.txt"), &edit(text)));
    };
    copy("same", str::to_owned);
    copy("other", |text| text.replace("S1", "R9"));
    copy("third", |text| text.replace("S1", "R9"));
    assert_eq!(lines("feed same"), json!(["feed:rail", "same:rail"]));
    assert_eq!(lines("feed other"), json!([]));
    let both = message(&[saying("One", r#"route_id: "rail""#), saying("Two", r#"agency_id: "X" route_id: "only""#)]);
    std::fs::write(user.home.path().join("live.pb"), both).unwrap();
    user.write(
        "third/routes.txt",
        "route_id,agency_id,route_short_name,route_type\nrail,X,R9,2\nbus,Y,7,3\nonly,X,R8,2\n",
    );
    user.write("third/trips.txt", "route_id,service_id,trip_id\nrail,all,T\nonly,all,U\nbus,all,F\n");
    user.write("third/agency.txt", &FEED[0].1.replace("Rail", "Tram"));
    assert_eq!(lines("feed third"), json!(["third:rail"]));
}

#[test]
fn seventy_alerts_do_not_bury_a_journey_and_each_is_said_once() {
    let mut alerts: Vec<_> = (0..68).map(|number| saying(&format!("Note~{number}"), r#"agency_id: "X""#)).collect();
    alerts.extend(["rail", "bus"].map(|line| saying("Flood", &format!("route_id: {line:?}")) + " severity_level: 4"));
    let user = User::with_message(&message(&alerts));
    for (flags, told) in [("", 3), ("--details", 2)] {
        let text = user.out(&format!("{PLAN} {flags}"));
        assert_eq!((text.matches("Flood").count(), text.matches("Note").count()), (1, told - 1), "{text}");
        assert!(text.find("Flood") < text.find("Note"), "{text}");
        assert_has(&text, &format!("and {} more alerts", 69 - told));
    }
}

#[test]
fn no_text_reaches_any_output_as_a_control() {
    let text = "=<b>A</b>\u{1b}[2J\u{1b}]52;c;x\u{7}\u{9b}\u{202e}\u{2066}\u{0}\u{8}B;END:VEVENT";
    let parts =
        ["header_text", "description_text", "url"].map(|it| format!("{it} {{ translation {{ text: \"{text}\" }} }}"));
    let entities =
        format!(r#"informed_entity {{ route_id: "rail" }} informed_entity {{ trip {{ trip_id: "{text}" }} }}"#);
    let entity = format!("entity {{ id: \"{text}\" alert {{ {} {entities} }} }}", parts.join(" "));
    let user = User::with_message(&encode(&format!("header {{ }} {entity}")));
    let plans = ["", "--details", "--json", "--csv", "--ics"].map(|flag| format!("{PLAN} {flag}"));
    let others = ["alerts", "alerts --json", "board A"].map(|command| format!("{command} -t feed --realtime live.pb"));
    for line in plans.iter().chain(&others) {
        let out = user.out(line).replace("\r\n ", "").replace("\r\n", "\n");
        assert_has(&out, "=<b>A</b>B");
        let is_odd = |letter: char| (letter.is_control() && letter != '\n') || "\u{202e}\u{2066}".contains(letter);
        assert!(!out.contains(is_odd) && !out.contains("\\u") && !out.contains(",="), "{line}: {out:?}");
    }
}
