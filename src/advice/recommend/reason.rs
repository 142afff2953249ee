//! Says in a few words why a journey is recommended.

use super::candidate::Candidate;
use super::last::LastJourney;
use super::profile::AT_EASE;
use crate::advice::around::{Around, Timing};
use crate::advice::times::{by_the_clock, duration, takes};
use crate::timetable::Seconds;

/// Less walking or waiting than this is not worth a word.
const NOTICEABLE: Seconds = Seconds::minutes(3);
/// Up to this, a loss is "only" so much.
const SMALL_LOSS: Seconds = Seconds::minutes(10);
const FAR_TOO_EARLY: Seconds = Seconds::hours(2);

/// Holds the `chosen` journey against its `rivals`: the others that answer the question and that a traveller can see.
pub(super) fn words(chosen: &Candidate, rivals: &[&Candidate], around: &Around) -> String {
    let quickest = rivals.iter().min_by_key(|rival| (rival.lag(around), rival.own_cost()));
    let loss = quickest.map_or(Seconds::ZERO, |quickest| loss(chosen, quickest, around));
    if let Some(wait) = chosen.journey.long_wait() {
        let rank = if loss > Seconds::ZERO { "about the quickest" } else { "the quickest" };
        return format!("{rank}, but with {} to wait at a change", duration(wait));
    }
    match quickest {
        Some(quickest) if loss > Seconds::ZERO => {
            let only = if loss <= SMALL_LOSS { "only " } else { "" };
            let price = match around.timing {
                Timing::LeaveAfter => format!("{only}{} after the quickest", duration(loss)),
                Timing::ArriveBy | Timing::LastOfDay => format!("leaves {only}{} before the latest", duration(loss)),
            };
            format!("{}; {price}", advantages(chosen, quickest))
        }
        _ => as_quickest(chosen, rivals, around),
    }
}

/// Says in what sense the `chosen` journey is the last.
pub(super) fn as_last(chosen: &Candidate, last: &LastJourney) -> String {
    match chosen.journey.long_wait() {
        _ if chosen.journey.is_on_foot() => "no ride goes that day, but you can walk at any time".to_owned(),
        Some(wait) => format!("the last of the day, but with {} to wait at a change", duration(wait)),
        None if last.runs_all_night => "the last before midnight; the service goes on all night".to_owned(),
        None => "the last good one before the night".to_owned(),
    }
}

/// By how many minutes on the clock the chosen journey is behind a rival.
fn loss(chosen: &Candidate, rival: &Candidate, around: &Around) -> Seconds {
    let behind = match around.timing {
        Timing::LeaveAfter => by_the_clock(rival.journey.arrival, chosen.journey.arrival),
        Timing::ArriveBy | Timing::LastOfDay => by_the_clock(chosen.journey.departure, rival.journey.departure),
    };
    Seconds::minutes(behind.0 / 60)
}

fn as_quickest(chosen: &Candidate, rivals: &[&Candidate], around: &Around) -> String {
    if chosen.journey.is_on_foot() {
        return "no ride arrives sooner".to_owned();
    }
    if around.timing == Timing::ArriveBy && chosen.own_time(around) > FAR_TOO_EARLY {
        return format!("nothing later is in time, so it arrives {} early", duration(chosen.own_time(around)));
    }
    let quickest = if around.timing == Timing::LeaveAfter { "arrives first" } else { "leaves last" };
    let exact = rivals.iter().filter(|rival| rival.is_exact).min_by_key(|rival| (rival.lag(around), rival.own_cost()));
    let walks_further = exact.filter(|exact| !chosen.is_exact && chosen.walking - exact.walking >= NOTICEABLE);
    match walks_further {
        Some(exact) => {
            let changes = exact.journey.transfers.saturating_sub(chosen.journey.transfers);
            let time = -loss(chosen, exact, around);
            let savings =
                [(changes > 0).then(|| count_changes(changes)), (time > Seconds::ZERO).then(|| duration(time))];
            let savings: Vec<String> = savings.into_iter().flatten().collect();
            if savings.is_empty() {
                quickest.to_owned()
            } else {
                format!("{quickest}; a longer walk saves {}", savings.join(" and "))
            }
        }
        None if chosen.journey.transfers == 0 => format!("direct, and {quickest}"),
        None => quickest.to_owned(),
    }
}

/// The one or two things in which the chosen journey is better than the quickest.
fn advantages(chosen: &Candidate, quickest: &Candidate) -> String {
    let (own, other) = (&chosen.journey, &quickest.journey);
    let mut advantages = Vec::new();
    match other.transfers.saturating_sub(own.transfers) {
        _ if own.is_on_foot() => return "you can leave at any time".to_owned(),
        0 => {}
        _ if own.transfers == 0 => advantages.push("direct".to_owned()),
        fewer => advantages.push(format!("saves {}", count_changes(fewer))),
    }
    if quickest.walking - chosen.walking >= NOTICEABLE {
        advantages.push(format!("{} less on foot", duration(quickest.walking - chosen.walking)));
    }
    if own.transfers >= other.transfers && quickest.least_spare() < chosen.least_spare().min(AT_EASE) {
        advantages.push("more time to change".to_owned());
    }
    if takes(other) - takes(own) >= NOTICEABLE {
        advantages.push(format!("{} shorter", duration(takes(other) - takes(own))));
    }
    if advantages.is_empty() && quickest.most_spare() - chosen.most_spare() >= NOTICEABLE {
        advantages.push("less waiting".to_owned());
    }
    advantages.truncate(2);
    if advantages.is_empty() { "a little easier".to_owned() } else { advantages.join(", ") }
}

fn count_changes(count: u8) -> String {
    if count == 1 { "a change".to_owned() } else { format!("{count} changes") }
}
