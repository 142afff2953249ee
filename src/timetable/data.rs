//! The timetable in its plain form, as importers make it and the timetable file stores it.
//!
//! The order and types of the fields of its parts are the layout of the file's sections, and stay as they are. What is
//! new goes into a field of `TimetableData` and a section of its own.

use std::collections::BTreeMap;
use std::sync::Arc;

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::fares::Tariff;
use super::{
    Day, DaySet, DaySetId, LineId, Lists, Mode, OperatorId, PatternId, Position, Seconds, Shapes, SharedText, StopId,
    Streets, Table, TextId, TimingId, TripId, ZoneId,
};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TimetableData {
    /// What to call it on screen.
    pub name: String,
    pub options: ImportOptions,
    /// The date of `Day(0)`: the first on which a trip runs.
    pub first_date: NaiveDate,
    /// The number of service days. The last of them has a trip too.
    pub day_count: u32,
    /// These are IANA names. The first is the timetable's clock, from whose service days all trip times count.
    pub zones: Table<ZoneId, String>,
    pub feeds: Vec<Feed>,
    pub operators: Table<OperatorId, Operator>,
    pub lines: Table<LineId, Line>,
    pub stops: Table<StopId, Stop>,
    pub trips: Table<TripId, Trip>,
    /// Each has two calls or more.
    pub patterns: Table<PatternId, Vec<PatternCall>>,
    /// These are offsets from a trip's `start`. They never step back.
    pub timings: Lists<TimingId, CallTime>,
    pub day_sets: Table<DaySetId, DaySet>,
    /// These are the headsigns and trip names. `TextId(0)` is the empty text.
    pub texts: Table<TextId, String>,
    pub pathways: Vec<Pathway>,
    pub rules: Vec<TransferRule>,
    pub in_seat_transfers: Vec<InSeatTransfer>,
    pub report: Vec<Finding>,
    pub estimates: Estimates,
    pub shapes: Shapes,
    pub streets: Option<Arc<Streets>>,
    /// There is one for each feed that has fares.
    pub tariffs: Vec<Tariff>,
}

/// The `stop_sequence` of each call whose time the feed leaves blank, in order, for the trips of a pattern and a
/// timing.
pub(crate) type Estimates = BTreeMap<(PatternId, TimingId), Vec<u32>>;

/// The settings of an import that decide which journeys exist. Start from the defaults, and set what differs.
///
/// ```
/// let mut options = anyday::ImportOptions::default();
/// options.walk_radius = 600.0;
///
/// let timetable = anyday::gtfs::import(&["tests/fixtures/valley"], &options, &anyday::Progress::new())?;
/// assert_eq!(timetable.options(), &options);
/// # Ok::<(), anyday::gtfs::ImportError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ImportOptions {
    /// A change that the feed does not time takes at least so long. The default is 120 s, and the most is 24 hours.
    pub change_time: Seconds,
    /// Stops this close, in metres, are linked on foot; 0 links none by distance. The default is 400, and the most is
    /// 10,000.
    pub walk_radius: f64,
    /// Riders walk so many metres a second over the straight line, from 0.1 to 20. The default is 1.
    pub walk_speed: f64,
    /// No journey takes longer than this. The default is 48 hours, and the most is 14 days.
    pub max_journey: Seconds,
    /// If this is set, riders may stay aboard between the trips of one `block_id`. It is off by default.
    pub blocks: bool,
    /// If this is set, riders stay aboard where a line runs through: its vehicle goes onward as the next trip of the
    /// same line and `block_id` within 10 minutes. It is on by default, and `blocks` includes all that it allows.
    #[serde(default = "runs_through_by_default")]
    pub run_through: bool,
    /// The encoding of tables that are not Unicode, such as `windows-1252`. By default it is guessed.
    pub encoding: Option<String>,
}

/// Options that were remembered before there was this one did not switch it off.
fn runs_through_by_default() -> bool {
    true
}

impl Default for ImportOptions {
    fn default() -> Self {
        Self {
            change_time: Seconds(120),
            walk_radius: 400.0,
            walk_speed: 1.0,
            max_journey: Seconds::hours(48),
            blocks: false,
            run_through: runs_through_by_default(),
            encoding: None,
        }
    }
}

#[cfg(feature = "cli")]
impl ImportOptions {
    /// Tells whether these options ask for something that a timetable with the `stored` ones does not have. An option
    /// at its default asks for nothing.
    pub(crate) fn contradict(&self, stored: &Self) -> bool {
        fn asks_other<T: PartialEq>(asked: T, default: T, stored: T) -> bool {
            asked != default && asked != stored
        }
        let Self { change_time, walk_radius, walk_speed, max_journey, blocks, run_through, encoding } = Self::default();
        asks_other(self.change_time, change_time, stored.change_time)
            || asks_other(self.walk_radius, walk_radius, stored.walk_radius)
            || asks_other(self.walk_speed, walk_speed, stored.walk_speed)
            || asks_other(self.max_journey, max_journey, stored.max_journey)
            || asks_other(self.blocks, blocks, stored.blocks)
            || asks_other(self.run_through, run_through, stored.run_through)
            || asks_other(&self.encoding, &encoding, &stored.encoding)
    }
}

/// One of the feeds that a timetable was made from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Feed {
    /// The file or folder name without its extension; the `FEED` of `FEED:id`.
    pub name: String,
    pub zone: ZoneId,
    pub first_day: Day,
    pub last_day: Day,
    /// `feed_end_date`: the last date for which the publisher vouches. Trips may run after it.
    pub end_date: Option<NaiveDate>,
    pub version: String,
    /// The publisher and whom else the feed asks to be credited, a line each.
    pub attributions: Vec<String>,
}

/// Who runs a line.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Operator {
    /// The feed's `agency_id`.
    pub id: String,
    /// The name.
    pub name: String,
    /// The telephone number, which may be empty.
    pub phone: String,
}

/// What riders know as a line: a GTFS route.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Line {
    /// The feed's `route_id`.
    pub id: String,
    /// The name on the vehicle, such as `S2`. It is never empty: the long name or the id stands in.
    pub name: String,
    /// The long name, which may be empty.
    pub long_name: String,
    /// The kind of vehicle.
    pub mode: Mode,
    /// The line's colour as red, green and blue, if the feed gives one.
    pub colour: Option<[u8; 3]>,
    /// The colour of text on `colour`.
    pub text_colour: Option<[u8; 3]>,
    /// Who runs it.
    pub operator: Option<OperatorId>,
}

/// A stop, a platform, a station or a part of one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Stop {
    /// The feed's `stop_id`; `FEED:id` if several feeds use it.
    pub id: String,
    /// The name, which may be empty for a node inside a station.
    pub name: String,
    /// Its names in other languages.
    pub other_names: Vec<String>,
    /// The code on the sign, which may be empty.
    pub code: String,
    /// The platform, such as `7`. It may be empty.
    pub platform: String,
    /// Where it is, if the feed says.
    pub position: Option<Position>,
    /// What it is.
    pub kind: StopKind,
    /// The station it belongs to or, for a boarding area, its platform.
    pub parent: Option<StopId>,
    /// Whether a wheelchair can board here, inherited from the station where the stop does not say.
    pub step_free: Known,
    /// The zone is already inherited from the station or the feed.
    pub(crate) zone: ZoneId,
}

/// GTFS's `location_type`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum StopKind {
    /// A stop or platform, where vehicles call.
    Stop,
    /// A station, which stands for all its platforms.
    Station,
    /// A way into a station.
    Entrance,
    /// A point where pathways meet.
    Node,
    /// A part of a platform.
    BoardingArea,
}

/// A yes or no that a feed may leave open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Known {
    /// The feed does not say.
    #[default]
    Unknown,
    /// The feed says yes.
    Yes,
    /// The feed says no.
    No,
}

/// Whether and how a rider can get on or off at a call.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Access {
    /// Riders get on or off as usual.
    #[default]
    Regular,
    /// Nobody can get on or off.
    Barred,
    /// Riders must phone the operator beforehand.
    PhoneAhead,
    /// Riders must tell the driver.
    OnRequest,
}

impl Access {
    pub(crate) fn is_open(self) -> bool {
        self != Self::Barred
    }
}

/// A trip, stored once for all its days.
///
/// Several may share an `id`: the copies of a frequency trip, which differ in `start`, and the copies of a trip from
/// a feed in another zone, which differ in `zone_shift` and share no day.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Trip {
    pub id: SharedText,
    pub line: LineId,
    pub pattern: PatternId,
    /// The timing has as many entries as the pattern.
    pub timing: TimingId,
    /// The first departure, on the timetable's clock. It can be negative for a feed in another zone.
    pub start: Seconds,
    /// What was added to the feed's own times to put them on the timetable's clock.
    pub zone_shift: Seconds,
    /// A trip has at least one day.
    pub days: DaySetId,
    pub headsign: TextId,
    /// `trip_short_name`, such as a train number.
    pub name: TextId,
    pub direction: Option<DirectionId>,
    pub headway: Option<Headway>,
    pub step_free: Known,
    pub bicycles: Known,
}

/// GTFS's `direction_id`, which tells the two ways along a line apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) enum DirectionId {
    Zero,
    One,
}

impl DirectionId {
    /// Reads the number in a feed or a realtime message.
    pub fn from_code(code: u32) -> Option<Self> {
        match code {
            0 => Some(Self::Zero),
            1 => Some(Self::One),
            _ => None,
        }
    }
}

/// Marks a copy of a trip in `frequencies.txt`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Headway {
    pub interval: Seconds,
    pub exact: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct PatternCall {
    pub stop: StopId,
    /// The feed's `stop_sequence`.
    pub sequence: u32,
    pub pickup: Access,
    pub drop_off: Access,
    /// The feed's `stop_headsign`. Where it is the empty text, the trip's headsign holds.
    pub headsign: TextId,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct CallTime {
    pub arrival: Seconds,
    pub departure: Seconds,
}

/// One direction of a row in `pathways.txt`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Pathway {
    pub from: StopId,
    pub to: StopId,
    pub time: Seconds,
    /// A step-free pathway has neither stairs nor an escalator.
    pub step_free: bool,
}

/// A row of `transfers.txt` of type 0 to 3. Either end may be a station.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct TransferRule {
    pub from: StopId,
    pub to: StopId,
    pub from_runs: Runs,
    pub to_runs: Runs,
    pub effect: RuleEffect,
}

/// The runs to which one side of a rule applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) enum Runs {
    All,
    Line(LineId),
    /// The first trip with that id; it stands for all that share the id.
    Trip(TripId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum RuleEffect {
    /// The row is of type 0 or 2, and has no time.
    DefaultTime,
    /// The row is of type 1 and has no time: the next vehicle waits.
    Waits,
    /// The row is of type 0, 1 or 2, and has a `min_transfer_time`.
    Takes(Seconds),
    /// The row is of type 3.
    Impossible,
}

/// Leave to stay aboard from the last call of `from` into the first call of `to`, paired by scheduled times.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct InSeatTransfer {
    pub from: TripId,
    pub to: TripId,
    /// The service day of `to` less that of `from`.
    pub day_offset: i8,
    /// The service days of `from` on which the pair holds; both trips run then.
    pub days: DaySetId,
}

/// One kind of skip, repair or warning of an import.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// The table, such as `stop_times.txt`.
    pub file: String,
    /// What was wrong and what was done about it.
    pub message: String,
    /// How often it happened.
    pub count: u64,
    /// The first few cases, each with its line.
    pub examples: Vec<String>,
}
