//! The reason for an empty answer, in words. Each is one sentence without a full stop.

use chrono::NaiveDate;

use crate::advice::empty::{self, Blame, Emptiness, JourneyEnd, Reason};
use crate::advice::nearby;
use crate::app::input::options;
use crate::app::input::place::ChosenPlace;
use crate::app::text::format::{self, Clock};
use crate::engine::Options;
use crate::timetable::{Place, Timetable};

/// Why there is no journey. It names no other day to try, since the nearest day with a journey is told beside it.
pub(crate) fn reason(timetable: &Timetable, emptiness: &Emptiness, clock: Clock) -> String {
    let Emptiness { request, reason } = emptiness;
    match reason {
        Reason::Options(blame) => blamed(timetable, &request.options, blame),
        Reason::Changes => "The changes in force leave no journey; the schedule has one".to_owned(),
        Reason::NoStopNear(end) | Reason::NotServed { end, .. } => {
            let place = if *end == JourneyEnd::Origin { &request.from } else { &request.to };
            unserved(timetable, place, empty::date_of(timetable, request), reason)
        }
        Reason::NotThatDay => {
            format!("No journey leaves on {}", format::short_date(empty::date_of(timetable, request)))
        }
        Reason::OnlyLater(departure) => {
            let local = timetable.zone_at(&request.from).local(*departure);
            let time = clock.time(local);
            let date = format::short_date(local.date_naive());
            format!("No journey leaves then; the next is at {} on {date}", time.trim())
        }
        Reason::NoConnection => {
            format!("No connection within {}", format::exact_duration(timetable.options().max_journey))
        }
    }
}

/// Which options must go for `has_answer` to hold, if that is all it takes.
pub(crate) fn blame_options(
    timetable: &Timetable,
    options: &Options,
    has_answer: impl Fn(&Options) -> bool,
) -> Option<String> {
    empty::options_to_blame(options, has_answer).map(|blame| blamed(timetable, options, &blame))
}

/// That a place has no service on a date, and when it next has; `None` if it has.
pub(crate) fn nothing_at(timetable: &Timetable, place: &Place, end: JourneyEnd, date: NaiveDate) -> Option<String> {
    let reason = empty::unserved(timetable, place, end, date)?;
    let other_day = match reason {
        Reason::NotServed { next: Some(next), .. } => format!(" (next: {})", format::date(next)),
        Reason::NotServed { previous: Some(last), .. } => format!(" (last: {})", format::date(last)),
        _ => String::new(),
    };
    Some(unserved(timetable, place, date, &reason) + &other_day)
}

fn blamed(timetable: &Timetable, options: &Options, blame: &Blame) -> String {
    let (Blame::AnyOf(kinds) | Blame::AllOf(kinds)) = blame;
    let quoted: Vec<String> =
        kinds.iter().map(|&kind| format!("\"{}\"", options::describe_one(timetable, options, kind))).collect();
    match (&quoted[..], blame) {
        ([only], _) => format!("The option {only} leaves no journey"),
        (_, Blame::AnyOf(_)) => format!("The options leave no journey; drop {}", format::list(&quoted, "or")),
        (_, Blame::AllOf(_)) => format!("The options leave no journey; drop {}", format::list(&quoted, "and")),
    }
}

fn unserved(timetable: &Timetable, place: &Place, date: NaiveDate, reason: &Reason) -> String {
    // Whoever gave an address would not know it by its coordinates.
    let is_by_a_street = |at| timetable.streets().is_some_and(|streets| nearby::neighbour(streets, at).is_some());
    let name = match (place, reason) {
        (Place::Position(at), Reason::NoStopNear(end) | Reason::NotServed { end, .. }) if is_by_a_street(*at) => {
            if *end == JourneyEnd::Origin { "the origin" } else { "the destination" }.to_owned()
        }
        _ => ChosenPlace::new(timetable, place.clone()).name,
    };
    let date = format::short_date(date);
    let Reason::NotServed { end, next, previous } = reason else {
        return format!("No stop is within walking distance of {name}");
    };
    let subject = format!("Nothing {} {name}", if *end == JourneyEnd::Origin { "leaves" } else { "arrives at" });
    match (next, previous) {
        (None, None) => format!("{subject} on any day of this timetable"),
        _ => format!("{subject} on {date}"),
    }
}
