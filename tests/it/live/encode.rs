//! Encodes a GTFS-Realtime message from protobuf's text form, with no help from the crate's own decoder.

/// A name and its number.
type Field = (&'static str, u64);

/// Field numbers from `gtfs-realtime.proto`, by the name of the enclosing field.
const FIELDS: &[(&[&str], &[Field])] = &[
    (&[""], &[("header", 1), ("entity", 2)]),
    (&["header"], &[("gtfs_realtime_version", 1), ("timestamp", 3)]),
    (&["entity"], &[("id", 1), ("is_deleted", 2), ("trip_update", 3), ("vehicle", 4), ("alert", 5)]),
    (&["trip_update"], &[("trip", 1), ("stop_time_update", 2), ("timestamp", 4), ("delay", 5), ("trip_properties", 6)]),
    (&["trip"], &[("trip_id", 1), ("start_time", 2), ("start_date", 3), ("schedule_relationship", 4), ("route_id", 5)]),
    (&["trip_update"], &[("vehicle", 3)]),
    (&["vehicle"], &[("wheelchair_accessible", 4)]),
    (&["trip"], &[("direction_id", 6)]),
    (&["trip_properties"], &[("trip_headsign", 5), ("trip_short_name", 6)]),
    (&["trip_properties"], &[("trip_id", 1), ("start_date", 2), ("start_time", 3)]),
    (&["stop_time_update"], &[("stop_sequence", 1), ("arrival", 2), ("departure", 3), ("stop_id", 4)]),
    (&["stop_time_update"], &[("schedule_relationship", 5), ("stop_time_properties", 6)]),
    (
        &["stop_time_properties"],
        &[("assigned_stop_id", 1), ("stop_headsign", 2), ("pickup_type", 3), ("drop_off_type", 4)],
    ),
    (&["stop_time_update"], &[("departure_occupancy_status", 7)]),
    (&["trip"], &[("modified_trip", 7)]),
    (&["modified_trip"], &[("modifications_id", 1), ("affected_trip_id", 2), ("start_time", 3), ("start_date", 4)]),
    (&["vehicle"], &[("trip", 1), ("position", 2), ("current_stop_sequence", 3), ("current_status", 4)]),
    (&["vehicle"], &[("timestamp", 5), ("stop_id", 7), ("occupancy_status", 9), ("occupancy_percentage", 10)]),
    (&["position"], &[("latitude", 1), ("longitude", 2)]),
    (&["entity"], &[("stop", 7), ("trip_modifications", 8)]),
    (&["stop"], &[("stop_id", 1), ("stop_name", 3), ("stop_lat", 6), ("stop_lon", 7)]),
    (&["stop_name"], &[("translation", 1)]),
    (&["trip_modifications"], &[("selected_trips", 1), ("start_times", 2), ("service_dates", 3), ("modifications", 4)]),
    (&["selected_trips"], &[("trip_ids", 1)]),
    (&["modifications"], &[("start_stop_selector", 1), ("end_stop_selector", 2)]),
    (&["modifications"], &[("propagated_modification_delay", 3), ("replacement_stops", 4)]),
    (&["start_stop_selector", "end_stop_selector"], &[("stop_sequence", 1), ("stop_id", 2)]),
    (&["replacement_stops"], &[("travel_time_to_stop", 1), ("stop_id", 2)]),
    (&["alert"], &[("active_period", 1), ("informed_entity", 5), ("cause", 6), ("effect", 7), ("url", 8)]),
    (&["alert"], &[("header_text", 10), ("description_text", 11), ("severity_level", 14)]),
    (&["active_period"], &[("start", 1), ("end", 2)]),
    (&["informed_entity"], &[("agency_id", 1), ("route_id", 2), ("route_type", 3), ("trip", 4), ("stop_id", 5)]),
    (&["informed_entity"], &[("direction_id", 6)]),
    (&["url", "header_text", "description_text"], &[("translation", 1)]),
    (&["translation"], &[("text", 1), ("language", 2)]),
    (&["arrival", "departure"], &[("delay", 1), ("time", 2), ("scheduled_time", 4)]),
];

const CONSTANTS: &[(&str, i64)] = &[
    ("true", 1),
    ("REGULAR", 0),
    ("NONE", 1),
    ("PHONE_AGENCY", 2),
    ("NO_VALUE", 0),
    ("UNKNOWN", 1),
    ("WHEELCHAIR_ACCESSIBLE", 2),
    ("WHEELCHAIR_INACCESSIBLE", 3),
    ("SKIPPED", 1),
    ("NO_DATA", 2),
    ("ADDED", 1),
    ("UNSCHEDULED", 2),
    ("CANCELED", 3),
    ("REPLACEMENT", 5),
    ("DUPLICATED", 6),
    ("DELETED", 7),
    ("NEW", 8),
    ("STOPPED_AT", 1),
    ("FEW_SEATS_AVAILABLE", 2),
    ("STANDING_ROOM_ONLY", 3),
];

/// Words and braces are separated by spaces, so strings write `~` for one.
pub(crate) fn encode(text: &str) -> Vec<u8> {
    fields("", &mut text.split_whitespace())
}

fn fields<'a>(parent: &str, words: &mut impl Iterator<Item = &'a str>) -> Vec<u8> {
    let mut bytes = Vec::new();
    while let Some(name) = words.next().filter(|&word| word != "}").map(|word| word.trim_end_matches(':')) {
        let mut known = FIELDS.iter().filter(|(parents, _)| parents.contains(&parent)).flat_map(|(_, fields)| *fields);
        let &(_, number) = known.find(|(field, _)| *field == name).unwrap_or_else(|| panic!("no {name} in {parent:?}"));
        let content = match words.next().expect("a value") {
            "{" => fields(name, words),
            quoted if quoted.starts_with('"') => quoted.trim_matches('"').replace('~', " ").into(),
            float if float.contains('.') || float == "NaN" => {
                varint(number << 3 | 5, &mut bytes);
                bytes.extend(float.parse::<f32>().expect("a number").to_le_bytes());
                continue;
            }
            word => {
                let constant = CONSTANTS.iter().find(|(name, _)| *name == word).map(|&(_, value)| value);
                varint(number << 3, &mut bytes);
                varint(constant.unwrap_or_else(|| word.parse().expect("a number")) as u64, &mut bytes);
                continue;
            }
        };
        varint(number << 3 | 2, &mut bytes);
        varint(content.len() as u64, &mut bytes);
        bytes.extend(content);
    }
    bytes
}

fn varint(mut value: u64, bytes: &mut Vec<u8>) {
    while value >= 0x80 {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    bytes.push(value as u8);
}
