//! What changes do to connections and to the places in reach, in words.

use chrono::NaiveDate;

use crate::advice::impact::{
    Connection, Connections, LONG_WAIT, NEXT_WITHIN, Obstacle, Rating, Shift, Shifts, Standing,
};
use crate::advice::times;
use crate::app::text::format::{self, Clock};
use crate::app::text::names::{self, StopName};
use crate::places::PlaceIndex;
use crate::timetable::{Moment, Seconds, StopId, Timetable};

pub(crate) const BROKEN: &str = "Connections broken";
pub(crate) const MADE: &str = "Connections made";
pub(crate) const LATER: &str = "Places reached later";
pub(crate) const SOONER: &str = "Places reached sooner";

/// Says what is compared with what, and how many connections are broken and made.
pub(crate) fn connections_summary(standing: Standing, date: NaiveDate, connections: &Connections) -> String {
    let (lead, breaks, makes) = match standing {
        Standing::All => ("Together, the changes", "break", "make"),
        Standing::Only => ("This", "breaks", "makes"),
        Standing::AmongOthers => ("On top of the other changes, this", "breaks", "makes"),
    };
    let (broken, made, date) = (connections.broken.len(), connections.made.len(), format::short_date(date));
    let does = match (broken, made) {
        (0, 0) => format!("{breaks} no connection"),
        (0, _) => format!("{makes} {} and {breaks} none", format::count(made, "connection")),
        (_, 0) => format!("{breaks} {}", format::count(broken, "connection")),
        _ => format!("{breaks} {} and {makes} {made}", format::count(broken, "connection")),
    };
    let long = format!("a wait of {} or more", format::duration(LONG_WAIT));
    let waits = match (connections.broken.iter().filter(|it| it.has_long_wait()).count(), &connections.broken[..]) {
        (_, []) => String::new(),
        (_, [only]) if only.next.is_some() => format!("; the miss leaves a wait of {}", format::duration(only.wait())),
        (_, [_]) => format!("; after the miss no direct run follows for {}", format::exact_duration(NEXT_WITHIN)),
        (0, [worst, ..]) => format!("; the longest wait is {}", format::duration(worst.wait())),
        (1, _) => format!("; 1 miss leaves {long}"),
        (count, _) => format!("; {count} misses leave {long}"),
    };
    format!("{lead} {does} on {date}{waits}.")
}

/// Says how many places are reached later and sooner by someone who leaves `origin` at `time`.
pub(crate) fn places_summary(origin: &str, time: &str, shifts: &Shifts) -> String {
    let lost = shifts.later.iter().filter(|shift| shift.after.is_none()).count();
    let most =
        |list: &[Shift]| list.iter().find_map(Shift::minutes).map(|time| format::duration(Seconds(time.0.abs())));
    let by = |count: usize, most: Option<String>| match most {
        Some(most) if count == 1 => format!(" by {most}"),
        Some(most) => format!(" by up to {most}"),
        None => String::new(),
    };
    let gained = shifts.sooner.iter().filter(|shift| shift.before.is_none()).count();
    let (later, sooner) = (shifts.later.len() - lost, shifts.sooner.len() - gained);
    let limit = format::exact_duration(shifts.searched);
    let parts = [
        (later, format!("reached later{}", by(later, most(&shifts.later)))),
        (lost, format!("no longer reached within {limit}")),
        (sooner, format!("reached sooner{}", by(sooner, most(&shifts.sooner)))),
        (gained, format!("newly reached within {limit}")),
    ];
    let clause = |(index, (count, what)): (usize, (usize, String))| {
        let subject = if index == 0 { format::count(count, "place") } else { count.to_string() };
        format!("{subject} {} {what}", if count == 1 { "is" } else { "are" })
    };
    let clauses: Vec<String> = parts.into_iter().filter(|&(count, _)| count > 0).enumerate().map(clause).collect();
    let all = if clauses.is_empty() { "no place is reached later".to_owned() } else { format::list(&clauses, "and") };
    let how = if shifts.has_delays && !shifts.sooner.is_empty() { ", as a late run can still be caught" } else { "" };
    format!("From {origin} at {time}, {all}{how}.")
}

/// `breaks 4`, or `makes 2` if it breaks none, or nothing.
pub(crate) fn tally(rating: &Rating) -> String {
    match (rating.broken, rating.made) {
        (0, 0) => String::new(),
        (0, made) => format!("makes {made}"),
        (broken, _) => format!("breaks {broken}"),
    }
}

/// Writes the rows of the lists about one day.
#[derive(Clone, Copy)]
pub(crate) struct RowWriter<'a> {
    pub timetable: &'a Timetable,
    pub index: &'a PlaceIndex,
    pub clock: Clock,
    pub date: NaiveDate,
}

/// The times are those at which the connection holds. A broken one also has the minutes by which they move.
pub(crate) struct ConnectionWords<'a> {
    pub place: &'a str,
    pub arrival: String,
    pub departure: String,
    /// `to Firnegg`.
    pub towards: String,
    /// `missed by 3 min`, or `2 min to spare`.
    pub state: String,
    /// `wait 57 min`, or `saves 27 min`.
    pub cost: String,
}

pub(crate) struct ShiftWords<'a> {
    pub place: &'a str,
    /// `09:33 → 10:03`.
    pub arrivals: String,
    /// `+30 min`.
    pub difference: String,
}

impl<'a> RowWriter<'a> {
    fn time(self, stop: StopId, moment: Moment) -> String {
        self.clock.time_on(self.date, self.timetable.zone(stop), moment)
    }

    fn connection(self, connection: &Connection, state: String, cost: String) -> ConnectionWords<'a> {
        let (off, on) = (connection.arrival(), connection.departure());
        ConnectionWords {
            place: StopName::of(self.timetable, off.stop).station,
            arrival: self.time(off.stop, off.arrival),
            departure: self.time(on.stop, on.departure),
            towards: names::towards(connection.onward.run.headsign(connection.onward.call)),
            state,
            cost,
        }
    }

    pub fn broken(self, connection: &Connection) -> ConnectionWords<'a> {
        let state = match connection.obstacle {
            Obstacle::Missed(by) => format!("missed by {}", format::duration(times::walk_as_told(by))),
            Obstacle::NoFeeder => "arrival cancelled".to_owned(),
            Obstacle::FeederPasses => "no getting off".to_owned(),
            Obstacle::NoOnward => "departure cancelled".to_owned(),
            Obstacle::OnwardPasses => "no getting on".to_owned(),
            Obstacle::NoWay => "platform changed".to_owned(),
        };
        let cost = match &connection.next {
            Some(next) => format!("wait {}", format::duration(next.wait)),
            None => format!("none direct for {}", format::exact_duration(NEXT_WITHIN)),
        };
        let words = self.connection(connection, state, cost);
        let [arrival, departure] = connection.moved.map(|by| match by.0 / 60 {
            0 => String::new(),
            minutes => format!(" {minutes:+}"),
        });
        ConnectionWords { arrival: words.arrival + &arrival, departure: words.departure + &departure, ..words }
    }

    pub fn made(self, connection: &Connection) -> ConnectionWords<'a> {
        let spare = Seconds::minutes(connection.spare.0 / 60);
        let cost = connection.saves().map_or("new".to_owned(), |time| format!("saves {}", format::duration(time)));
        self.connection(connection, format!("{} to spare", format::duration(spare)), cost)
    }

    pub fn shift(self, shift: &Shift) -> ShiftWords<'a> {
        let place = shift.place.place(self.index);
        let [before, after] = [shift.before, shift.after].map(|arrival| match arrival {
            Some(arrival) => self.time(place.stops[0], arrival),
            None => format!("{:^1$}", "–", self.clock.width()),
        });
        let difference = match shift.minutes() {
            Some(minutes) if minutes > Seconds::ZERO => format!("+{}", format::duration(minutes)),
            Some(minutes) => format::duration(minutes),
            None if shift.after.is_none() => "lost".to_owned(),
            None => "new".to_owned(),
        };
        ShiftWords { place: &place.label, arrivals: format!("{before} → {after}"), difference }
    }
}
