//! The timetable as format 1 stores it. The order and types of these fields and variants are the bytes of files that
//! users have, so this file is never edited, and it uses no type from the rest of the crate.

use serde::Deserialize;

#[derive(Deserialize)]
pub(super) struct Timetable {
    pub name: String,
    pub options: Options,
    pub first_date: String,
    pub day_count: u32,
    pub zones: Vec<String>,
    pub feeds: Vec<Feed>,
    pub operators: Vec<Operator>,
    pub lines: Vec<Line>,
    pub stops: Vec<Stop>,
    pub trips: Vec<Trip>,
    pub patterns: Vec<Vec<PatternCall>>,
    pub timings: Vec<Vec<CallTime>>,
    pub day_sets: Vec<Vec<u64>>,
    pub texts: Vec<String>,
    pub pathways: Vec<Pathway>,
    pub rules: Vec<TransferRule>,
    pub in_seat_transfers: Vec<InSeatTransfer>,
    pub report: Vec<Finding>,
}

#[derive(Deserialize)]
pub(super) struct Options {
    pub change_time: i32,
    pub walk_radius: f64,
    pub walk_speed: f64,
    pub max_journey: i32,
    pub blocks: bool,
    pub encoding: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct Feed {
    pub name: String,
    pub zone: u32,
    pub first_day: i32,
    pub last_day: i32,
    pub version: String,
    pub attributions: Vec<String>,
}

#[derive(Deserialize)]
pub(super) struct Operator {
    pub id: String,
    pub name: String,
    pub phone: String,
}

#[derive(Deserialize)]
pub(super) struct Line {
    pub id: String,
    pub name: String,
    pub long_name: String,
    pub mode: Mode,
    pub colour: Option<[u8; 3]>,
    pub text_colour: Option<[u8; 3]>,
    pub operator: Option<u32>,
}

#[derive(Deserialize)]
pub(super) struct Stop {
    pub id: String,
    pub name: String,
    pub other_names: Vec<String>,
    pub code: String,
    pub platform: String,
    pub position: Option<Position>,
    pub kind: StopKind,
    pub parent: Option<u32>,
    pub step_free: Known,
    pub zone: u32,
}

#[derive(Deserialize)]
pub(super) struct Position {
    pub latitude: f64,
    pub longitude: f64,
}

#[derive(Deserialize)]
pub(super) struct Trip {
    pub id: String,
    pub line: u32,
    pub pattern: u32,
    pub timing: u32,
    pub start: i32,
    pub zone_shift: i32,
    pub days: u32,
    pub headsign: u32,
    pub name: u32,
    pub headway: Option<Headway>,
    pub step_free: Known,
    pub bicycles: Known,
}

#[derive(Deserialize)]
pub(super) struct Headway {
    pub interval: i32,
    pub exact: bool,
}

#[derive(Deserialize)]
pub(super) struct PatternCall {
    pub stop: u32,
    pub sequence: u32,
    pub pickup: Access,
    pub drop_off: Access,
    pub headsign: u32,
}

#[derive(Deserialize)]
pub(super) struct CallTime {
    pub arrival: i32,
    pub departure: i32,
}

#[derive(Deserialize)]
pub(super) struct Pathway {
    pub from: u32,
    pub to: u32,
    pub time: i32,
    pub step_free: bool,
}

#[derive(Deserialize)]
pub(super) struct TransferRule {
    pub from: u32,
    pub to: u32,
    pub from_runs: Runs,
    pub to_runs: Runs,
    pub effect: RuleEffect,
}

#[derive(Deserialize)]
pub(super) struct InSeatTransfer {
    pub from: u32,
    pub to: u32,
    pub day_offset: i8,
    pub days: u32,
}

#[derive(Deserialize)]
pub(super) struct Finding {
    pub file: String,
    pub message: String,
    pub count: u64,
    pub examples: Vec<String>,
}

#[derive(Deserialize)]
pub(super) enum Mode {
    Rail,
    Metro,
    Tram,
    Bus,
    Ferry,
    Cable,
    Other,
}

#[derive(Deserialize)]
pub(super) enum StopKind {
    Stop,
    Station,
    Entrance,
    Node,
    BoardingArea,
}

#[derive(Deserialize)]
pub(super) enum Known {
    Unknown,
    Yes,
    No,
}

#[derive(Deserialize)]
pub(super) enum Access {
    Regular,
    Barred,
    PhoneAhead,
    OnRequest,
}

#[derive(Deserialize)]
pub(super) enum Runs {
    All,
    Line(u32),
    Trip(u32),
}

#[derive(Deserialize)]
pub(super) enum RuleEffect {
    DefaultTime,
    Waits,
    Takes(i32),
    Impossible,
}
