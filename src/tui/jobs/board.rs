//! The departures or arrivals at a place, and the days of one run.

use chrono::NaiveDate;

use super::Question;
use super::window::{Stretch, grow};
use crate::advice::empty::{self, End, Reason};
use crate::app::text::format;
use crate::base::progress::Progress;
use crate::engine::{BoardEntry, BoardKind, Engine, QueryError, Run};
use crate::timetable::{Moment, Place, Seconds};
use crate::tui::state::shared::Shared;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct BoardQuestion {
    pub engine: Shared<Engine>,
    pub place: Place,
    pub kind: BoardKind,
    pub at: Moment,
    pub before: Stretch,
    pub after: Stretch,
}

#[derive(Debug)]
pub(crate) struct Board {
    /// By scheduled time, as on a station's board.
    pub entries: Vec<BoardEntry>,
    /// The first that is not before the time asked for.
    pub next: usize,
    /// If the board is empty: the nearest date on which the schedule serves the place.
    pub nearest_day: Option<NaiveDate>,
}

/// The date nearest to `date` on which a place is served, if it is not served on `date`.
pub(super) fn nearest_served(engine: &Engine, place: &Place, end: End, date: NaiveDate) -> Option<NaiveDate> {
    match empty::unserved(engine.timetable(), place, end, date)? {
        Reason::NotServed { next, previous, .. } => {
            next.into_iter().chain(previous).min_by_key(|&other| (other - date).abs())
        }
        _ => None,
    }
}

impl Question for BoardQuestion {
    type Answer = Result<Board, QueryError>;

    fn answer(&self, _: &Progress) -> Self::Answer {
        let timetable = self.engine.timetable();
        let zone = timetable.zone_at(&self.place);
        let look = |from, until| self.engine.board(&self.place, self.kind, from, until);
        let (later, _) =
            grow(self.at, self.at + Seconds::hours(24 * self.after.days), self.after.rows, |_| true, look)?;
        let end = self.at - Seconds(1);
        let floor = (self.at - Seconds::hours(24 * self.before.days)).max(zone.midnight(*timetable.span().start()));
        let (mut entries, _) = grow(end, floor.min(end), self.before.rows, |_| true, look).unwrap_or((Vec::new(), end));
        entries.drain(..entries.len().saturating_sub(self.before.rows));
        entries.extend(later);
        let times = |entry: &BoardEntry| format::board_times(self.kind, &entry.run.call(entry.call));
        entries.sort_by_key(|entry| times(entry).0);
        let next = entries.iter().position(|entry| times(entry).1 >= self.at).unwrap_or(0);
        let side = if self.kind == BoardKind::Departures { End::Origin } else { End::Destination };
        let nearest = || nearest_served(&self.engine, &self.place, side, zone.local(self.at).date_naive());
        Ok(Board { nearest_day: entries.is_empty().then(nearest).flatten(), entries, next })
    }
}

/// The dates on which a run's trip operates.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RunQuestion(pub Run);

impl Question for RunQuestion {
    /// In order.
    type Answer = Vec<NaiveDate>;

    fn answer(&self, _: &Progress) -> Self::Answer {
        let mut dates = self.0.dates();
        dates.sort_unstable();
        dates
    }
}
