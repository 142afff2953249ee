//! Joins the feeds that have been read into one timetable.

mod clashes;
mod continuations;
mod span;
mod trips;

use chrono::NaiveDate;

use self::span::Span;
use self::trips::Copies;
use super::ImportError;
use super::table_name::TableName;
use super::tables::ReadFeed;
use super::tables::interner::Interner;
use super::tables::transfers::End;
use crate::base::progress::Progress;
use crate::timetable::*;

/// A timetable under construction.
#[derive(Default)]
pub(super) struct Draft {
    pub options: ImportOptions,
    pub operators: Table<OperatorId, Operator>,
    pub lines: Table<LineId, Line>,
    pub stops: Table<StopId, Stop>,
    pub patterns: Interner<PatternId, [PatternCall]>,
    pub timings: Interner<TimingId, [CallTime]>,
    pub texts: Interner<TextId, str>,
    pub pathways: Vec<Pathway>,
    /// How many all feeds so far ask for.
    pub frequency_runs: u64,
    zones: Table<ZoneId, Zone>,
    day_sets: Interner<DaySetId, DaySet>,
    trips: Table<TripId, Trip>,
    rules: Vec<TransferRule>,
    continuations: Vec<Continuation>,
}

impl Draft {
    pub fn new(options: &ImportOptions) -> Self {
        let mut draft = Self { options: options.clone(), ..Self::default() };
        draft.texts.intern("");
        draft
    }

    /// The zone with this IANA name. The first that is asked for becomes the timetable's clock.
    pub fn zone(&mut self, name: &str) -> Option<ZoneId> {
        let zone = Zone::named(name)?;
        let known = self.zones.entries().find(|(_, known)| known.name() == zone.name()).map(|(id, _)| id);
        Some(known.unwrap_or_else(|| self.zones.push(zone)))
    }

    pub fn finish(
        mut self,
        mut feeds: Vec<ReadFeed>,
        today: NaiveDate,
        progress: &Progress,
    ) -> Result<TimetableData, ImportError> {
        let (span, feed_dates) = span::settle(&feeds, &self.zones[ZoneId(0)], today)?;
        clashes::keep_apart(&mut feeds, &mut self);
        trips::check_size(&feeds, &self)?;
        let (mut summaries, mut report) = (Vec::new(), Vec::new());
        let several = feeds.len() > 1;
        for (feed, dates) in feeds.into_iter().zip(feed_dates) {
            progress.check()?;
            let copies = trips::place(&feed, &span, &dates, &mut self);
            self.add_rules(&feed, &copies);
            continuations::add(&feed, &copies, &span, &mut self, progress)?;
            let name = feed.files.name.clone();
            report.extend(feed.files.report.findings(&if several { format!("{name}/") } else { String::new() }));
            summaries.push(Feed {
                name,
                zone: feed.zone,
                first_day: span.day(*dates.start()),
                last_day: span.day(*dates.end()),
                version: feed.credits.version,
                attributions: feed.credits.attributions,
            });
        }
        Ok(self.into_data(&span, summaries, report))
    }

    fn add_rules(&mut self, feed: &ReadFeed, copies: &Copies) {
        for rule in &feed.transfers.rules {
            let runs = |end: &End| match end.trip {
                Some(trip) => copies.of(trip).next().map(Runs::Trip).ok_or(trip),
                None => Ok(end.line.map_or(Runs::All, Runs::Line)),
            };
            match (runs(&rule.from), runs(&rule.to)) {
                (Ok(from_runs), Ok(to_runs)) => {
                    let (from, to) = (rule.from.stop, rule.to.stop);
                    self.rules.push(TransferRule { from, to, from_runs, to_runs, effect: rule.effect });
                }
                (Err(idle), _) | (_, Err(idle)) => {
                    let message = "a rule names a trip that never runs; row skipped";
                    feed.files.report.row(TableName::Transfers, rule.row, &feed.trips[idle].id, message);
                }
            }
        }
    }

    fn into_data(self, span: &Span, feeds: Vec<Feed>, report: Vec<Finding>) -> TimetableData {
        let name = match feeds.as_slice() {
            [first, _, _, _, ..] => format!("{} + {} more", first.name, feeds.len() - 1),
            few => few.iter().map(|feed| feed.name.as_str()).collect::<Vec<_>>().join(" + "),
        };
        TimetableData {
            name,
            options: self.options,
            first_date: span.first,
            day_count: span.day_count(),
            zones: self.zones.iter().map(|zone| zone.name().to_owned()).collect(),
            feeds,
            operators: self.operators,
            lines: self.lines,
            stops: self.stops,
            trips: self.trips,
            patterns: self.patterns.into_table(),
            timings: self.timings.into_table(),
            day_sets: self.day_sets.into_table(),
            texts: self.texts.into_table(),
            pathways: self.pathways,
            rules: self.rules,
            continuations: self.continuations,
            report,
        }
    }
}
