//! Advice in words: what to do, what is minded most, and how often a journey repeats.

use chrono::NaiveDate;

use super::itinerary::Wordings;
use crate::advice::recommend::{Headway, Profile};
use crate::advice::times;
use crate::app::text::format::{self, Clock};
use crate::engine::Journey;
use crate::timetable::{Moment, Seconds, Timetable};

/// `Take the 08:00 N`, or `Leave at 08:18 for the 08:29 IR70`. A day other than `date` is named.
pub(crate) fn what_to_do(timetable: &Timetable, journey: &Journey, clock: Clock, date: NaiveDate) -> Wordings {
    let Some(ride) = journey.rides().next() else { return Wordings::only("Walk".to_owned()) };
    let (origin, _) = format::journey_zones(timetable, journey);
    let time = |moment: Moment| clock.time(origin.local(moment)).trim().to_owned();
    let (line, boards) = (&ride.run.line().name, ride.start().scheduled_departure);
    // A number right after a time is hard to read.
    let run = if line.starts_with(|letter: char| letter.is_ascii_digit()) {
        format!("the {line} at {}", time(boards))
    } else {
        format!("the {} {line}", time(boards))
    };
    let is_late = times::whole_minutes(boards, ride.start().departure) > Seconds::ZERO;
    let run = if is_late { format!("{run} (now {})", time(ride.start().departure)) } else { run };
    // A late run may make up its delay, and an early one does not wait.
    let leaves = times::scheduled_departure(journey).min(journey.departure);
    let day = origin.local(leaves).date_naive();
    let on_its_day = |words: String| {
        if day == date { format::capitalised(&words) } else { format!("On {}, {words}", day.format("%a")) }
    };
    let leave = format!("leave at {}", time(leaves));
    let wordings = if times::whole_minutes(journey.departure, ride.start().departure) == Seconds::ZERO {
        [format!("take {run}"), format!("take the {line}")]
    } else {
        [format!("{leave} for {run}"), leave]
    };
    let [full, short] = wordings.map(on_its_day);
    Wordings::new(full, vec![short])
}

/// It is said of any profile but the usual one, since that changes what is recommended.
pub(crate) fn profile_in_force(profile: Profile) -> Option<String> {
    (profile != Profile::Balanced).then(|| format!("advice: {profile}"))
}

/// `every 30 min`. Beside journeys on other lines it must not read as if it were all the service.
pub(crate) fn repeats(headway: Headway, is_among_others: bool) -> Wordings {
    let every = headway.to_string();
    let short = every.replace("every ", "/");
    if is_among_others {
        Wordings::new(format!("this way {every}"), vec![format!("this way {short}"), short])
    } else {
        Wordings::new(every, vec![short])
    }
}
