//! Tiny timetables on which the rules are tested.

use std::fmt::Write;

use chrono::NaiveDate;

use super::query::Query;
use crate::base::progress::Progress;
use crate::engine::{Engine, Options};
use crate::gtfs;
use crate::timetable::{Change, ImportOptions, Moment, Place, RunName, Seconds};

pub(super) const DATE: NaiveDate = NaiveDate::from_ymd_opt(2026, 6, 10).unwrap();

/// A time such as `08:00` on [`DATE`], or such as `32:00` on the day after.
pub(super) fn at(time: &str) -> Moment {
    let (hours, minutes) = time.split_once(':').unwrap();
    let midnight = Moment(DATE.and_time(Default::default()).and_utc().timestamp());
    midnight + Seconds::hours(hours.parse().unwrap()) + Seconds::minutes(minutes.parse().unwrap())
}

/// Three stops, `a`, `b` and `c`, too far apart to walk, and a traveller who goes from `a` to `c`. Two more, `near-a`
/// and `near-c`, are 11 minutes on foot from those: not linked, but within an end walk. `far-from-a` is 24 minutes
/// away.
pub(super) struct Sample {
    pub engine: Engine,
    from: Place,
    to: Place,
    options: Options,
}

impl Sample {
    /// Each trip is its id and its calls, such as `bus a 08:00 c 09:00`, and runs daily in June 2026.
    pub fn new(trips: &[&str]) -> Self {
        let mut trip_rows = "route_id,service_id,trip_id\n".to_owned();
        let mut call_rows = "trip_id,stop_id,arrival_time,departure_time,stop_sequence\n".to_owned();
        for trip in trips {
            let words: Vec<&str> = trip.split(' ').collect();
            writeln!(trip_rows, "1,daily,{}", words[0]).unwrap();
            for (sequence, call) in words[1..].chunks(2).enumerate() {
                writeln!(call_rows, "{},{},{time}:00,{time}:00,{sequence}", words[0], call[0], time = call[1]).unwrap();
            }
        }
        let calendar = "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n\
                        daily,1,1,1,1,1,1,1,20260601,20260630";
        let tables = [
            ("agency.txt", "agency_name,agency_url,agency_timezone\nSample,https://sample.test,UTC"),
            (
                "stops.txt",
                "stop_id,stop_name,stop_lat,stop_lon\na,A,47.0,8\nb,B,47.1,8\nc,C,47.2,8\nfar-from-a,F,46.987,8\nnear-a,D,47.006,8\nnear-c,E,47.194,8",
            ),
            ("routes.txt", "route_id,route_short_name,route_type\n1,1,3"),
            ("calendar.txt", calendar),
            ("trips.txt", &trip_rows),
            ("stop_times.txt", &call_rows),
        ];
        let tables = tables.map(|(name, text)| (name, text.as_bytes()));
        let timetable = gtfs::import_tables("sample", &tables, &ImportOptions::default(), &Progress::new()).unwrap();
        let [from, to] = ["a", "c"].map(|id| timetable.find_stop(id).unwrap().into());
        Self { engine: Engine::new(timetable), from, to, options: Options::default() }
    }

    pub fn with(self, changes: &[Change]) -> Self {
        Self { engine: self.engine.with_changes(changes).unwrap(), ..self }
    }

    /// A delay of the trip's whole run on [`DATE`].
    pub fn delay(trip: &str, minutes: i32) -> Change {
        Change::delay(RunName::new(trip, DATE), Seconds::minutes(minutes))
    }

    /// A cancellation of the trip's run on [`DATE`].
    pub fn cancel(trip: &str) -> Change {
        Change::cancel(RunName::new(trip, DATE))
    }

    pub fn query(&self) -> Query<'_> {
        Query { engine: &self.engine, from: &self.from, to: &self.to, options: &self.options }
    }
}
