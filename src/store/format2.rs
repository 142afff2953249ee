//! What the sections of format 2 hold.
//!
//! A section's layout is that of the types in it, and stays as it is. What a later release stores besides goes into a
//! section of its own.

use std::io::{Read, Seek};
use std::sync::Arc;
use std::thread;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::bulk::Reader;
use super::codec;
use super::fault::Fault;
use super::index;
use super::periods::StoredTrips;
use super::sections::{Section, SectionFile, SectionKind};
use crate::base::threads::side_by_side;
use crate::engine::{Arrangement, Engine};
use crate::timetable::{Table, Timetable, TimetableData};

const fn required(name: &'static str) -> SectionKind {
    SectionKind { name, version: 1, is_required: true }
}

const ABOUT: SectionKind = required("about");
const STOPS: SectionKind = required("stops");
const LINES: SectionKind = required("lines");
const TRIPS: SectionKind = required("trips");
const CALLS: SectionKind = required("calls");
const DAYS: SectionKind = required("days");
const TEXTS: SectionKind = required("texts");
const TRANSFERS: SectionKind = required("transfers");
const REPORT: SectionKind = required("report");
const ESTIMATES: SectionKind = SectionKind { name: "estimates", version: 1, is_required: false };
const SHAPES: SectionKind = SectionKind { name: "shapes", version: 1, is_required: false };
const FARES: SectionKind = SectionKind { name: "fares", version: 1, is_required: false };
/// It is written only if there are streets. Without them, the walks and the index would be wrong.
const STREETS: SectionKind = required("streets");
/// An index holds only for the routes that it was computed on, so the two change their version together.
pub(super) const ROUTES: SectionKind =
    SectionKind { name: "routes", version: Engine::INDEX_VERSION, is_required: false };
pub(super) const INDEX: SectionKind = SectionKind { name: "index", version: Engine::INDEX_VERSION, is_required: false };

const TIMETABLE: [SectionKind; 9] = [ABOUT, STOPS, LINES, TRIPS, CALLS, DAYS, TEXTS, TRANSFERS, REPORT];

/// Encodes a timetable and, if there is one, its index.
pub(super) fn sections<'a>(data: &TimetableData, index: Option<&'a [u8]>) -> Vec<Section<'a>> {
    fn section(kind: SectionKind, value: impl Serialize) -> Section<'static> {
        Section { kind, bytes: codec::encode(&value).into() }
    }
    let mut sections = vec![
        section(ABOUT, (&data.name, &data.options, data.first_date, data.day_count, &data.zones, &data.feeds)),
        section(STOPS, &data.stops),
        section(LINES, (&data.operators, &data.lines)),
        section(TRIPS, StoredTrips::of(&data.trips)),
        section(CALLS, (&data.patterns, &data.timings)),
        section(DAYS, &data.day_sets),
        section(TEXTS, &data.texts),
        section(TRANSFERS, (&data.pathways, &data.rules, &data.in_seat_transfers)),
        section(REPORT, &data.report),
    ];
    if !data.estimates.is_empty() {
        sections.push(section(ESTIMATES, &data.estimates));
    }
    if !data.shapes.is_empty() {
        sections.push(section(SHAPES, &data.shapes));
    }
    if !data.tariffs.is_empty() {
        sections.push(section(FARES, &data.tariffs));
    }
    sections.extend(data.streets.as_deref().map(|streets| section(STREETS, streets)));
    sections.extend(index.map(|bytes| Section { kind: INDEX, bytes: bytes.into() }));
    sections
}

/// Encodes an engine's timetable, its arrangement, and its index if it has one.
pub(super) fn sections_of(engine: &Engine) -> Vec<Section<'_>> {
    let mut sections = sections(&engine.timetable().data, None);
    if let Some(arrangement) = engine.arrangement() {
        sections.insert(TIMETABLE.len(), Section { kind: ROUTES, bytes: codec::encode(&arrangement).into() });
    }
    sections.extend(engine.index_bytes().map(|bytes| Section { kind: INDEX, bytes }));
    sections
}

/// Reads the directory alone.
pub(super) fn open<R: Read + Seek>(source: R) -> Result<SectionFile<R>, Fault> {
    SectionFile::open(source, &[TIMETABLE.as_slice(), &[STREETS]].concat())
}

/// Reads the timetable, and the index while that is being decoded.
pub(super) fn read(source: impl Read + Seek + Send + 'static) -> Result<Engine, Fault> {
    let mut file = open(source)?;
    let sections = TIMETABLE.into_iter().map(|kind| read_required(&mut file, kind));
    let mut sections = sections.collect::<Result<Vec<_>, _>>()?;
    for kind in [ROUTES, ESTIMATES, SHAPES, FARES, STREETS] {
        sections.extend(file.read(kind)?.map(|bytes| Section { kind, bytes: bytes.into() }));
    }
    thread::scope(|scope| {
        let decoding = scope.spawn(|| engine(sections));
        let index = index::open(file, INDEX);
        let engine = decoding.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
        if let Some(bytes) = index? {
            // One that is refused leaves the engine as if the file had none.
            engine.load_index(bytes);
        }
        Ok(engine)
    })
}

/// Reads the timetable's name, and no other section than the one that starts with it.
#[cfg(feature = "cli")]
pub(super) fn name(source: impl Read + Seek) -> Result<String, Fault> {
    decode(&[read_required(&mut open(source)?, ABOUT)?], ABOUT)
}

fn read_required(file: &mut SectionFile<impl Read + Seek>, kind: SectionKind) -> Result<Section<'static>, Fault> {
    let bytes = file.read(kind)?.ok_or_else(|| Fault::Damaged(format!("it has no section \"{}\"", kind.name)))?;
    Ok(Section { kind, bytes: bytes.into() })
}

fn decode_with<T>(sections: &[Section], kind: SectionKind, decoder: fn(&[u8]) -> Option<T>) -> Result<T, Fault> {
    let value = sections.iter().find(|section| section.kind == kind).and_then(|section| decoder(&section.bytes));
    value.ok_or_else(|| undecodable(kind))
}

fn undecodable(kind: SectionKind) -> Fault {
    Fault::Damaged(format!("its section \"{}\" cannot be decoded", kind.name))
}

fn decode<T: DeserializeOwned>(sections: &[Section], kind: SectionKind) -> Result<T, Fault> {
    decode_with(sections, kind, codec::decode)
}

fn decode_optional<T: DeserializeOwned>(sections: &[Section], kind: SectionKind) -> Result<Option<T>, Fault> {
    sections.iter().any(|section| section.kind == kind).then(|| decode(sections, kind)).transpose()
}

fn engine(mut sections: Vec<Section>) -> Result<Engine, Fault> {
    let trips = sections.extract_if(.., |section| section.kind == TRIPS).next().ok_or_else(|| undecodable(TRIPS))?;
    let (trips, rest) = side_by_side(
        || StoredTrips::decode(&trips.bytes.into_owned().into()).ok_or_else(|| undecodable(TRIPS))?.unfold(),
        || Ok::<_, Fault>((all_but_trips(&sections)?, decode_optional::<Arrangement>(&sections, ROUTES)?)),
    );
    drop(sections);
    let (data, arrangement) = rest?;
    let timetable = Timetable::new(TimetableData { trips: trips?, ..data }).map_err(Fault::Damaged)?;
    let Some(arrangement) = arrangement else { return Ok(Engine::new(timetable)) };
    Engine::arranged(timetable, &arrangement).ok_or_else(|| Fault::damaged("its routes do not fit its trips"))
}

fn all_but_trips(sections: &[Section]) -> Result<TimetableData, Fault> {
    let (name, options, first_date, day_count, zones, feeds) = decode(sections, ABOUT)?;
    let (operators, lines) = decode(sections, LINES)?;
    let (patterns, timings) = decode_with(sections, CALLS, |bytes| {
        let (patterns, rest) = codec::split(bytes)?;
        Some((patterns, Reader(rest).timings()?))
    })?;
    let (pathways, rules, in_seat_transfers) = decode(sections, TRANSFERS)?;
    Ok(TimetableData {
        name,
        options,
        first_date,
        day_count,
        zones,
        feeds,
        operators,
        lines,
        stops: decode(sections, STOPS)?,
        trips: Table::default(),
        patterns,
        timings,
        day_sets: decode(sections, DAYS)?,
        texts: decode(sections, TEXTS)?,
        pathways,
        rules,
        in_seat_transfers,
        report: decode(sections, REPORT)?,
        estimates: decode_optional(sections, ESTIMATES)?.unwrap_or_default(),
        shapes: decode_optional(sections, SHAPES)?.unwrap_or_default(),
        streets: decode_optional(sections, STREETS)?.map(Arc::new),
        tariffs: decode_optional(sections, FARES)?.unwrap_or_default(),
    })
}
