//! `stop_times.txt`: gathers each trip's calls, in whatever order the rows come.

use super::interner::Interner;
use super::joined::JoinedTables;
use super::repair::{self, StopTime, StopVisit};
use super::trips::{FeedTripId, FeedTrips, ShapeReferences, TripTimes};
use crate::gtfs::ImportError;
use crate::gtfs::csv::field::{Field, Ids, Rejected};
use crate::gtfs::csv::values;
use crate::gtfs::source::reader::FeedReader;
use crate::gtfs::table_name::TableName;
use crate::timetable::{
    Access, CallTime, LATEST_TIME, PatternCall, Seconds, StopId, StopKind, Table, TextId, id_types,
};

id_types! {
    VisitsId;
    OffsetsId;
}

/// The times and the line of a row, counted from those of its trip's first row.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct RowOffsets {
    arrival: Option<Seconds>,
    departure: Option<Seconds>,
    line: u32,
}

/// The first rows of a trip that came one after another: in most feeds, all of its rows.
#[derive(Clone, Copy)]
struct PackedRows {
    visits: VisitsId,
    offsets: OffsetsId,
    base: Seconds,
    line: u32,
}

/// Holds all rows until the table has ended, since the last may belong to the first trip. Trips that are alike
/// share their memory.
struct GatheredRows {
    visits: Interner<VisitsId, [StopVisit]>,
    offsets: Interner<OffsetsId, [RowOffsets]>,
    packed: Table<FeedTripId, Option<PackedRows>>,
    scattered: Table<FeedTripId, Vec<StopTime>>,
}

impl GatheredRows {
    fn add(&mut self, trip: FeedTripId, calls: &mut Vec<StopTime>) {
        if let (None, Some(first)) = (self.packed[trip], calls.first()) {
            let base = first.departure.unwrap_or_default();
            let line = first.line;
            let relative = |time: Option<Seconds>| time.map(|time| time - base);
            let offsets_of = |call: &StopTime| RowOffsets {
                arrival: relative(call.arrival),
                departure: relative(call.departure),
                line: call.line - line,
            };
            let offsets = self.offsets.intern(&calls.iter().map(offsets_of).collect::<Vec<_>>());
            let visits = self.visits.intern(&calls.drain(..).map(|call| call.visit).collect::<Vec<_>>());
            self.packed[trip] = Some(PackedRows { visits, offsets, base, line });
        }
        self.scattered[trip].append(calls);
    }

    fn take(&mut self, trip: FeedTripId, calls: &mut Vec<StopTime>) {
        calls.clear();
        if let Some(PackedRows { visits, offsets, base, line }) = self.packed[trip] {
            let absolute = |time: Option<Seconds>| time.map(|time| time + base);
            calls.extend(self.visits[visits].iter().zip(&self.offsets[offsets]).map(|(&visit, offset)| StopTime {
                visit,
                arrival: absolute(offset.arrival),
                departure: absolute(offset.departure),
                line: line + offset.line,
            }));
        }
        calls.extend(std::mem::take(&mut self.scattered[trip]));
    }
}

pub(super) fn read(
    feed: &FeedReader,
    stops: &Ids<StopId>,
    trip_ids: &Ids<FeedTripId>,
    trips: &mut FeedTrips,
    references: &mut ShapeReferences,
    joined: &mut JoinedTables,
) -> Result<(), ImportError> {
    let mut gathered = gather(feed, stops, trip_ids, trips, joined)?;
    let mut calls = Vec::new();
    let mut pattern = Vec::new();
    for id in trips.ids() {
        gathered.take(id, &mut calls);
        let trip = &mut trips[id];
        let note = |line, message| feed.report().row(TableName::StopTimes, line, &trip.id, message);
        match repair::times(&mut calls, &joined.stops, &note) {
            Ok(mut times) => {
                let start = times[0].departure;
                for time in &mut times {
                    *time = CallTime { arrival: time.arrival - start, departure: time.departure - start };
                }
                pattern.clear();
                pattern.extend(calls.iter().map(|call| call.visit.call));
                let pattern = joined.patterns.intern(&pattern);
                let timing = joined.timings.intern(&times);
                let untimed = calls.iter().filter(|call| call.arrival.or(call.departure).is_none());
                let estimated: Vec<u32> = untimed.map(|call| call.visit.call.sequence).collect();
                if !estimated.is_empty() {
                    joined.estimates.insert((pattern, timing), estimated);
                }
                if trip.shape_name.is_some() && calls.iter().all(|call| !call.visit.distance().is_nan()) {
                    let bits: Vec<u32> = calls.iter().map(|call| (call.visit.distance() as f32).to_bits()).collect();
                    trip.distances = Some(references.distances.intern(&bits));
                }
                trip.drop_runs_after(LATEST_TIME - times[times.len() - 1].departure, feed.report());
                trip.times = Some(TripTimes { pattern, timing, start });
            }
            Err(message) => feed.report().row(TableName::Trips, trip.row, &trip.id, message),
        }
    }
    Ok(())
}

fn gather(
    feed: &FeedReader,
    stops: &Ids<StopId>,
    trip_ids: &Ids<FeedTripId>,
    trips: &FeedTrips,
    joined: &mut JoinedTables,
) -> Result<GatheredRows, ImportError> {
    let mut gathered = GatheredRows {
        visits: Interner::default(),
        offsets: Interner::default(),
        packed: Table::filled(trips.len(), None),
        scattered: Table::filled(trips.len(), Vec::new()),
    };
    let mut current: Option<FeedTripId> = None;
    let mut calls: Vec<StopTime> = Vec::new();
    let mut has_times = false;
    let columns = [
        "trip_id",
        "stop_id",
        "stop_sequence",
        "arrival_time",
        "departure_time",
        "pickup_type",
        "drop_off_type",
        "stop_headsign",
        "shape_dist_traveled",
        "start_pickup_drop_off_window",
        "end_pickup_drop_off_window",
    ];
    feed.each_row(TableName::StopTimes, 3, columns, |row| {
        let [trip, stop, sequence, arrival, departure, pickup, drop_off, headsign, distance, opens, closes] = row;
        if stop.is_blank() || !opens.is_blank() || !closes.is_blank() {
            return Err(trip.skip("has a demand-responsive row, with a time window or without a stop; row skipped"));
        }
        if current.is_none_or(|current| trips[current].id != trip.text) {
            let next = trip.known(trip_ids)?;
            if let Some(previous) = current {
                gathered.add(previous, &mut calls);
            }
            current = Some(next);
        }
        let call = PatternCall {
            stop: calling_point(stop, stops, joined)?,
            sequence: sequence.required(values::whole)?,
            pickup: access(pickup),
            drop_off: access(drop_off),
            headsign: if headsign.is_blank() { TextId(0) } else { joined.texts.intern(headsign.text) },
        };
        let (arrival, departure) = (arrival.optional(values::time), departure.optional(values::time));
        has_times |= arrival.or(departure).is_some();
        calls.push(StopTime {
            visit: StopVisit::new(call, distance.distance()),
            arrival,
            departure,
            line: trip.row.line,
        });
        Ok(())
    })?;
    if !has_times {
        return Err(feed.error(format!(
            "stop_times.txt has no arrival_time or departure_time such as 08:05:00{}",
            feed.report().hint(&[TableName::StopTimes])
        )));
    }
    if let Some(last) = current {
        gathered.add(last, &mut calls);
    }
    Ok(gathered)
}

fn access(field: Field) -> Access {
    let code = field.optional(values::code::<3>).unwrap_or(0);
    [Access::Regular, Access::Barred, Access::PhoneAhead, Access::OnRequest][code as usize]
}

fn calling_point(field: Field, stops: &Ids<StopId>, joined: &JoinedTables) -> Result<StopId, Rejected> {
    let id = field.known(stops)?;
    let stop = &joined.stops[id];
    match (stop.kind, stop.parent) {
        (StopKind::Stop | StopKind::Station, _) | (_, None) => Ok(id),
        (_, Some(parent)) => {
            field.note("is a part of a platform or station; the trip calls at that instead");
            Ok(parent)
        }
    }
}
