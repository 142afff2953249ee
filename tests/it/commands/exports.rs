//! Journeys to take along, read back by other parsers.

use chrono::{DateTime, NaiveDateTime};

use super::{User, assert_has, journeys};

const ODD_NAME: &str = r"=Alp; top, 山頂\end";

#[test]
fn another_calendar_parser_reads_the_same_instants_and_text() {
    let user = User::new();
    // The clocks go back between these journeys.
    let plans = ["24", "25"].map(|day| format!("plan berg odd -t VALLEY --date 2026-10-{day} -n 1"));
    let reply = plans.iter().map(|plan| user.json(&format!("{plan} --json"))["journeys"][0].clone());
    let calendar: String = plans.iter().map(|plan| user.out(&format!("{plan} --ics"))).collect();
    assert!(calendar.split_terminator("\r\n").all(|line| line.len() <= 75 && !line.contains('\n')), "{calendar}");
    let events: Vec<_> =
        ical::IcalParser::new(calendar.as_bytes()).flat_map(|calendar| calendar.unwrap().events).collect();
    assert_eq!(events.len(), 2);
    for (event, journey) in events.iter().zip(reply) {
        let value =
            |name: &str| event.properties.iter().find(|property| property.name == name).unwrap().value.clone().unwrap();
        for (property, field) in [("DTSTART", "departure"), ("DTEND", "arrival")] {
            let written = NaiveDateTime::parse_from_str(&value(property), "%Y%m%dT%H%M%SZ").unwrap().and_utc();
            assert_eq!(written, DateTime::parse_from_rfc3339(journey[field].as_str().unwrap()).unwrap());
        }
        assert_eq!(value("SUMMARY"), r"Bergdorf to =Alp\; top\, 山頂\\end");
        assert_has(&value("DESCRIPTION"), r"\n10:00");
        assert_eq!(value("DTSTAMP"), "20260601T050000Z");
    }
}

#[test]
fn a_name_like_a_formula_stays_text_in_every_csv() {
    let user = User::new();
    for (command, column) in
        [("plan berg odd", "to_name"), ("reach berg --within 4h", "name"), ("board berg", "headsign")]
    {
        let text = user.out(&format!("{command} -t VALLEY --csv"));
        let mut reader = csv::Reader::from_reader(text.as_bytes());
        let column = reader.headers().unwrap().iter().position(|name| name == column).unwrap();
        assert_eq!(&reader.records().last().unwrap().unwrap()[column], format!("'{ODD_NAME}"), "{command}");
    }
    assert_has(&user.out("reach berg --within 4h --csv"), ",-30.0,8.0,");
}

#[test]
fn the_extension_chooses_the_format_of_a_saved_journey() {
    let user = User::new();
    for file in ["trip.txt", "trip.JSON", "trip.csv", "trip.ics"] {
        user.out(&format!("plan hb berg -t VALLEY --pick 2 --save {file}"));
    }
    insta::assert_snapshot!(user.read("trip.txt"));
    assert_eq!(journeys(&serde_json::from_str(&user.read("trip.JSON")).unwrap()), ["ic8 bus8 08:50"]);
    assert_eq!(user.read("trip.csv").lines().count(), 4);
    assert_has(&user.read("trip.ics"), "DTEND:20260601T065000Z");
    user.out("plan hb see --save trip.txt");
    assert_has(&user.read("trip.txt"), "Bergdorf");
}

#[test]
fn a_journey_is_saved_though_nobody_reads_the_output() {
    let user = User::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = user.command("plan hb berg -t VALLEY --pick 2 --save trip.ics").stdout(writer).output().unwrap();
    assert_eq!(output.status.code(), Some(0));
    assert_has(&user.read("trip.ics"), "DTEND:20260601T065000Z");
}

#[test]
fn csv_has_a_byte_order_mark_only_on_request() {
    let user = User::new();
    let plain = user.run("plan hb tal -t VALLEY --csv --save trip.csv");
    assert!(plain.out.starts_with("journey,") && user.read("trip.csv") == plain.out);
    assert_has(&plain.err, "add --bom if a spreadsheet is to open it");
    assert!(!user.run("plan hb tal --bom --save trip.csv").err.contains("--bom"));
    assert_eq!(user.read("trip.csv"), format!("\u{feff}{}", plain.out));
    assert_eq!(user.out("board hb --csv --bom"), format!("\u{feff}{}", user.out("board hb --csv")));
}

#[test]
fn no_journey_makes_no_calendar() {
    let user = User::new();
    for (places, cause) in [("hb see", "Nothing arrives at Gletschersee"), ("tal 'talheim post'", "one walk")] {
        let outcome = user.run(&format!("plan {places} -t VALLEY --ics"));
        assert_eq!((outcome.status, outcome.out.as_str()), (0, ""));
        assert_has(&outcome.err, cause);
    }
}
