//! The departures or arrivals at a place, or at the stops around a position.

mod filter;
mod groups;
mod row;
mod site;
#[cfg(test)]
mod tests;
mod twins;

use std::ops::Range;

use chrono::NaiveDate;

use self::filter::Filter;
pub(crate) use self::groups::usual_end;
pub(crate) use self::row::{BoardRow, NoService, beyond, times};
pub(crate) use self::site::Site;
use super::empty::{self, JourneyEnd};
use super::window::{Stretch, grow};
use crate::engine::{BoardEntry, BoardKind, Engine, QueryError};
use crate::timetable::{Moment, Place, Seconds};

/// How a board is laid out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Order {
    /// A row for each call, by scheduled time as in a station.
    #[default]
    ByTime,
    /// A row for each line and direction.
    ByLine,
}

/// What a board is to show.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct BoardRequest {
    pub place: Place,
    pub kind: BoardKind,
    /// Countdowns start here.
    pub at: Moment,
    pub order: Order,
    /// As it was typed.
    pub filter: String,
}

#[derive(Debug)]
pub(crate) struct Board {
    pub site: Site,
    /// Row after row.
    pub entries: Vec<BoardEntry>,
    /// The entries of each row, of which there is at least one.
    pub rows: Vec<Range<usize>>,
    /// The first row that is not before the time asked for.
    pub next: usize,
    /// If the board is empty: the nearest date on which the schedule serves the place.
    pub nearest_day: Option<NaiveDate>,
}

impl BoardRequest {
    /// The calls that the filter keeps, by actual time, also those that two feeds both have.
    pub fn calls_until(&self, engine: &Engine, until: Moment) -> Result<Vec<BoardEntry>, QueryError> {
        self.look(engine, &self.site(engine), self.at, until)
    }

    /// The board of all calls until an instant.
    pub fn until(&self, engine: &Engine, until: Moment) -> Result<Board, QueryError> {
        let site = self.site(engine);
        let entries = self.look_once(engine, &site, self.at, until)?;
        Ok(self.arrange(engine, site, entries))
    }

    /// The board with so many rows on both sides of the chosen time. By line, it has the day that follows.
    pub fn around(&self, engine: &Engine, before: Stretch, after: Stretch) -> Result<Board, QueryError> {
        if self.order == Order::ByLine {
            return self.until(engine, self.at + Seconds::DAY - Seconds(1));
        }
        let timetable = engine.timetable();
        let site = self.site(engine);
        let look = |from, until| self.look_once(engine, &site, from, until);
        let later = grow(self.at, self.at + after.length(), after.rows, |_| true, look)?.found;
        let end = self.at - Seconds(1);
        let first_moment = timetable.zone_at(&self.place).midnight(*timetable.span().start());
        let floor = (self.at - before.length()).max(first_moment).min(end);
        // Before the timetable's first moment there is nothing to list, which is no error.
        let mut entries = grow(end, floor, before.rows, |_| true, look).map(|grown| grown.found).unwrap_or_default();
        entries.drain(..entries.len().saturating_sub(before.rows));
        entries.extend(later);
        Ok(self.arrange(engine, site, entries))
    }

    fn site(&self, engine: &Engine) -> Site {
        Site::of(engine.timetable(), &self.place, self.kind)
    }

    fn look(&self, engine: &Engine, site: &Site, from: Moment, until: Moment) -> Result<Vec<BoardEntry>, QueryError> {
        let timetable = engine.timetable();
        let filter = Filter::new(timetable, site, &self.filter);
        let mut entries = site.calls(engine, from, until)?;
        entries.retain(|entry| filter.keeps(timetable, &BoardRow::new(timetable, self.kind, entry)));
        Ok(entries)
    }

    /// A run that calls at several stations of the place is listed at the first, on either side of the chosen time.
    fn look_once(
        &self,
        engine: &Engine,
        site: &Site,
        from: Moment,
        until: Moment,
    ) -> Result<Vec<BoardEntry>, QueryError> {
        let timetable = engine.timetable();
        let filter = Filter::new(timetable, site, &self.filter);
        let is_past = |entry: &BoardEntry| site.due(entry) < self.at;
        let is_listed_before = |entry: &BoardEntry| {
            let calls = site.calls_elsewhere(timetable, &entry.run, entry.run.call(entry.call).stop).into_iter();
            calls.filter(|&(call, _)| call < entry.call).any(|(call, _)| {
                let earlier = BoardEntry { call, run: entry.run.clone() };
                is_past(&earlier) == is_past(entry)
                    && filter.keeps(timetable, &BoardRow::new(timetable, self.kind, &earlier))
            })
        };
        let mut entries = self.look(engine, site, from, until)?;
        entries.retain(|entry| !is_listed_before(entry));
        Ok(entries)
    }

    fn arrange(&self, engine: &Engine, site: Site, mut entries: Vec<BoardEntry>) -> Board {
        let timetable = engine.timetable();
        // The run's name settles ties, so that a delay does not change the order.
        entries.sort_by_cached_key(|entry| (times(self.kind, &entry.run.call(entry.call)).0, entry.run.name().trip));
        let entries = twins::merge(timetable, self.kind, entries);
        let groups = match self.order {
            Order::ByTime => entries.into_iter().map(|entry| vec![entry]).collect(),
            Order::ByLine => groups::by_line(timetable, &site, self.kind, entries),
        };
        let next = groups.iter().position(|group| site.due(&group[0]) >= self.at).unwrap_or(0);
        let nearest_day = if groups.is_empty() && !site.stops.is_empty() {
            let date = timetable.zone_at(&self.place).local(self.at).date_naive();
            empty::nearest_served(timetable, &Place::Stops(site.stops.clone()), JourneyEnd::of_board(self.kind), date)
        } else {
            None
        };
        let mut board = Board { site, entries: Vec::new(), rows: Vec::new(), next, nearest_day };
        for group in groups {
            board.rows.push(board.entries.len()..board.entries.len() + group.len());
            board.entries.extend(group);
        }
        board
    }
}

impl Board {
    /// The entries of a row; none if there is no such row.
    pub fn row(&self, index: usize) -> &[BoardEntry] {
        self.rows.get(index).map_or(&[], |row| &self.entries[row.clone()])
    }
}
