//! Sound inputs for each entry point, from which fuzzing starts.

use prost::encoding;

use super::sample::{FEED, SAMPLE};
use crate::osm::testing::Extract;
use crate::store::forge;
use crate::timetable::Position;

pub(super) const TYPED: &str = "2026-03-02|1 jun|feb 29 2028|2.3.|tomorrow|next fri|+3|-1|8:05pm|1h30|90s|47.1,8.5|\
                     2026-03-29T02:30:00|2026-03-02T08:00:00+01:00|barau post";

pub(super) const CATALOGUE: &str = include_str!("../../tests/fixtures/catalogue.csv");

const CHANGES: [&str; 7] = [
    r#"{"op":"delay","trip":"early","date":"2026-03-02","seconds":600,"from_sequence":2}"#,
    r#"{"op":"delay","trip":"ferry","date":"2026-03-02","seconds":-300,"start_time":"08:40:00"}"#,
    r#"{"op":"cancel","trip":"onward","date":"2026-03-02"}"#,
    r#"{"op":"close_stop","stop":"H","date":"2026-03-02","until":"2026-03-30"}"#,
    r#"{"op":"suspend_line","line":"62","date":"2026-03-02"}"#,
    r#"{"op":"add_trip","trip":"x","date":"2026-03-02","calls":[{"stop":"A","time":"08:05:00"},{"stop":"B","time":"08:25:00"}]}"#,
    r#"{"op":"divert","trip":"link","date":"2026-03-02","calls":[{"stop":"H1","time":"8:15"},{"stop":"P","arrival":"8:35"}]}"#,
];

const QUESTIONS: [&str; 8] = [
    r#"{"op":"plan","from":"A","to":"C","depart_at":"2026-03-02T07:00:00","depart_until":"2026-03-03T07:00:00Z"}"#,
    r#"{"op":"plan","from":"47.1,8.5","to":["W"],"arrive_by":"2026-03-02T12:00:00","max_transfers":3,"extra_change":30}"#,
    r#"{"op":"plan","from":"A","to":"W","last_on":"2026-03-02","via":"B","stay":60,"if_missed":true}"#,
    r#"{"op":"season","from":"A","to":"C","modes":["rail","bus"],"max_walk":600}"#,
    r#"{"op":"reach_season","from":"A","at":"07:00:00","within":7200}"#,
    r#"{"op":"reach","from":"A","depart_at":"2026-03-02T07:00:00","within":7200}"#,
    r#"{"op":"board","stop":"H","at":"2026-03-02T08:00:00","until":"2026-03-02T09:00:00"}"#,
    r#"{"op":"undo"}"#,
];

pub(super) fn tables() -> Vec<Vec<u8>> {
    FEED.iter().map(|(name, content)| [name.as_bytes(), b"\n", content].concat()).collect()
}

/// Makes a whole extract around the sample's first stop, and the same as one block.
pub(super) fn extracts() -> Vec<Vec<u8>> {
    let position = SAMPLE.timetable().stops().find_map(|(_, stop)| stop.position);
    let Position { latitude, longitude } = position.expect("the sample's stops have positions");
    let mut extract = Extract::default();
    let tags = ["entrance=main", "barrier=wall", "place=town|name=Barau", "addr:place=Hof|addr:housenumber=1;3"];
    let corners = [(0.0, 0.0), (0.001, 0.0), (0.001, 0.001), (0.0, 0.001)].into_iter().zip(tags);
    let nodes: Vec<_> =
        corners.map(|((north, east), tags)| extract.node(latitude + north, longitude + east, tags)).collect();
    let street = extract.way(&nodes, "highway=primary|name=Ring");
    let pavement = extract.way(&[nodes[2], nodes[3], nodes[0], 99], "highway=footway|footway=sidewalk");
    extract.multipolygon(&[street, pavement], "leisure=park|name=Park|addr:street=Ring|addr:housenumber=2");
    vec![extract.bytes(), extract.block(&extract.groups(10).concat())]
}

pub(super) fn sections() -> Vec<Vec<u8>> {
    let sections = forge::section_bytes(&SAMPLE);
    (0..).zip(sections).map(|(number, bytes)| [vec![number], bytes].concat()).collect()
}

pub(super) fn batches() -> Vec<Vec<u8>> {
    CHANGES
        .iter()
        .zip(QUESTIONS)
        .map(|(change, question)| format!("{change}\n{question}\n{}", QUESTIONS[0]).into())
        .collect()
}

pub(super) fn scenarios() -> Vec<Vec<u8>> {
    let fingerprint = SAMPLE.timetable().fingerprint();
    let header = format!(r#"{{"op":"scenario","version":1,"timetable":"sample","fingerprint":"{fingerprint}"}}"#);
    CHANGES.windows(2).map(|changes| format!("{header}\n{}", changes.join("\n")).into()).collect()
}

/// Encodes a protocol buffer field that holds text or other fields.
fn field(tag: u32, parts: &[&[u8]]) -> Vec<u8> {
    let mut bytes = Vec::new();
    encoding::bytes::encode(tag, &parts.concat(), &mut bytes);
    bytes
}

fn number(tag: u32, value: i64) -> Vec<u8> {
    let mut bytes = Vec::new();
    encoding::int64::encode(tag, &value, &mut bytes);
    bytes
}

fn float(tag: u32, value: f32) -> Vec<u8> {
    let mut bytes = Vec::new();
    encoding::float::encode(tag, &value, &mut bytes);
    bytes
}

/// Makes messages with each kind of trip update, vehicles, detours and alerts, all about 2 March 2026.
pub(super) fn messages() -> Vec<Vec<u8>> {
    const AT_EIGHT: i64 = 1_772_434_800;
    let call = |sequence, stop: &str, event: Vec<u8>| {
        field(2, &[&number(1, sequence), &field(3, &[&event]), &field(4, &[stop.as_bytes()])])
    };
    let calls = [call(1, "A", number(1, 120)), call(2, "H2", number(2, AT_EIGHT + 900))].concat();
    let timed = [call(1, "A", number(2, AT_EIGHT)), call(2, "B", number(2, AT_EIGHT + 900))].concat();
    let copy = field(6, &[&field(1, &[b"copy"]), &field(2, &[b"20260302"]), &field(3, &[b"09:00:00"])]);
    let header = field(1, &[&field(1, &[b"2.0"]), &number(3, AT_EIGHT)]);
    let entity = |tag, parts: &[&[u8]]| field(2, &[&field(1, &[b"1"]), &field(tag, parts)]);
    let message = |(trip, relationship, rest): (&str, i64, &Vec<u8>)| {
        let trip = field(1, &[&field(1, &[trip.as_bytes()]), &field(3, &[b"20260302"]), &number(4, relationship)]);
        let position = field(2, &[&float(1, 47.1), &float(2, 8.5)]);
        let vehicle = entity(4, &[&trip, &position, &number(3, 2), &field(7, &[b"H1"]), &number(9, 2)]);
        [header.clone(), entity(3, &[&trip, rest]), vehicle].concat()
    };
    let updates =
        [("early", 0, &calls), ("link", 3, &calls), ("link", 5, &timed), ("early", 6, &copy), ("new", 8, &timed)];

    let stop = entity(
        7,
        &[&field(1, &[b"N"]), &field(3, &[&field(1, &[&field(1, &[b"New"])])]), &float(6, 47.1), &float(7, 8.5)],
    );
    let replacements = [field(4, &[&number(1, 300), &field(2, &[b"N"])]), field(4, &[&field(2, &[b"B"])])].concat();
    let modification =
        field(4, &[&field(1, &[&number(1, 2)]), &field(2, &[&field(2, &[b"H1"])]), &number(3, 60), &replacements]);
    let detour = entity(8, &[&field(1, &[&field(1, &[b"early"])]), &field(3, &[b"20260302"]), &modification]);
    let modified = field(1, &[&field(7, &[&field(1, &[b"1"]), &field(2, &[b"early"]), &field(4, &[b"20260302"])])]);
    let on_its_way = entity(4, &[&modified, &number(3, 3)]);
    let detours = [
        [&*header, &stop, &detour, &on_its_way].concat(),
        [&*header, &stop, &detour, &entity(3, &[&modified, &call(2, "N", number(1, 60))])].concat(),
        [message(updates[0]), stop, detour].concat(),
    ];
    updates.map(message).into_iter().chain(detours).chain([alerts()]).collect()
}

/// Makes a message with an alert for each kind of informed entity.
fn alerts() -> Vec<u8> {
    let text = |tag, language: &[u8]| field(tag, &[&field(1, &[&field(1, &[b"Works\n<b>"]), &field(2, &[language])])]);
    let run = [field(1, &[b"ferry"]), field(2, &[b"08:40:00"]), field(3, &[b"20260302"])].concat();
    let line = [field(2, &[b"62"]), number(6, 1)].concat();
    let period = field(1, &[&number(1, 1_772_434_800), &number(2, 1_772_521_200)]);
    let entity = |informed: Vec<u8>| {
        let kinds = [number(6, 10), number(7, 1), number(14, 3)].concat();
        let alert = field(5, &[&period, &field(5, &[&informed]), &kinds, &text(10, b"en"), &text(11, b"de-CH")]);
        field(2, &[&field(1, &[b"1"]), &alert])
    };
    let entities = [number(3, 2), line, field(4, &[&run]), field(5, &[b"H"])].map(entity);
    [field(1, &[]), entities.concat()].concat()
}
