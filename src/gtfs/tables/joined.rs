//! The rows that all feeds of an import have in common.

use super::interner::Interner;
use crate::timetable::{
    CallTime, Estimates, ImportOptions, Line, LineId, Operator, OperatorId, Pathway, PatternCall, PatternId, PieceId,
    ShapeId, Stop, StopId, Table, TextId, TimingId, Zone, ZoneId,
};

/// The tables of the timetable that do not depend on its days. Each feed adds its rows as it is read.
#[derive(Default)]
pub(in crate::gtfs) struct JoinedTables {
    pub options: ImportOptions,
    pub zones: Table<ZoneId, Zone>,
    pub operators: Table<OperatorId, Operator>,
    pub lines: Table<LineId, Line>,
    pub stops: Table<StopId, Stop>,
    pub patterns: Interner<PatternId, [PatternCall]>,
    pub timings: Interner<TimingId, [CallTime]>,
    pub estimates: Estimates,
    /// The pieces of shapes, as encoded polylines.
    pub pieces: Interner<PieceId, str>,
    pub shapes: Interner<ShapeId, [Option<PieceId>]>,
    pub texts: Interner<TextId, str>,
    pub pathways: Vec<Pathway>,
    /// Counts the runs that `frequencies.txt` asks for, in all feeds so far.
    pub frequency_runs: u64,
}

impl JoinedTables {
    pub fn new(options: &ImportOptions) -> Self {
        let mut joined = Self { options: options.clone(), ..Self::default() };
        joined.texts.intern("");
        joined
    }

    /// Finds or adds the zone with this IANA name. The first that is asked for becomes the timetable's clock.
    pub fn zone(&mut self, name: &str) -> Option<ZoneId> {
        let zone = Zone::named(name)?;
        let known = self.zones.entries().find(|(_, known)| known.name() == zone.name()).map(|(id, _)| id);
        Some(known.unwrap_or_else(|| self.zones.push(zone)))
    }
}
