//! Where a rider is and what has set them back, in words.

use super::itinerary;
use crate::advice::rider::{Rider, Setback, Whereabouts};
use crate::app::text::format::{self, Clock};
use crate::app::text::names::StopName;
use crate::engine::{BreakCause, Leg, Ride};
use crate::timetable::{Line, Mode, Moment, Seconds, StopId, Timetable};

/// Tells of one rider at one instant.
#[derive(Clone, Copy)]
pub(crate) struct RiderWords<'a> {
    pub timetable: &'a Timetable,
    pub clock: Clock,
    pub rider: &'a Rider,
    pub now: Moment,
}

/// `in 3 min`, rounded up so that it reads `now` only when it is.
pub(crate) fn countdown(now: Moment, then: Moment) -> String {
    match (then - now).0 {
        ..=0 => "now".to_owned(),
        seconds => format!("in {}", format::duration(Seconds::minutes((seconds + 59) / 60))),
    }
}

/// A bare number says little in a sentence, so it gets its kind of vehicle: `tram 1`.
fn spoken(line: &Line) -> String {
    let is_number = line.name.chars().all(|sign| sign.is_ascii_digit());
    match line.mode {
        Mode::Bus | Mode::Tram | Mode::Ferry if is_number => format!("{} {}", line.mode, line.name),
        _ if is_number => format!("line {}", line.name),
        _ => line.name.clone(),
    }
}

impl RiderWords<'_> {
    fn station(&self, stop: StopId) -> &str {
        StopName::of(self.timetable, stop).station
    }

    /// `On S1, next stop Brunnmatt in 3 min`.
    pub fn whereabouts(&self) -> String {
        let until = |then| countdown(self.now, then);
        match self.rider.whereabouts(self.now) {
            Whereabouts::AtOrigin => format!("Setting off {}", until(self.rider.journey.departure)),
            Whereabouts::Walking(walk) => {
                let goal = walk.to.map_or("the destination", |stop| self.station(stop));
                format!("Walking to {goal}, there {}", until(walk.arrival))
            }
            Whereabouts::Waiting(stop, ride) => {
                format!(
                    "At {}, {} leaves {}",
                    self.station(stop),
                    spoken(ride.run.line()),
                    until(ride.start().departure)
                )
            }
            Whereabouts::Aboard(ride, next) => {
                let is_seated_on = self.ride_after(ride).is_some_and(|after| after.stay_seated);
                let what = if next == ride.alight && !is_seated_on { "getting off at" } else { "next stop" };
                let call = ride.run.call(next);
                format!("On {}, {what} {} {}", spoken(ride.run.line()), self.station(call.stop), until(call.arrival))
            }
            Whereabouts::Arrived => "Arrived".to_owned(),
            Whereabouts::Stranded(stop) => {
                format!("No way on from {}", stop.map_or("the origin", |stop| self.station(stop)))
            }
        }
    }

    fn ride_after(&self, ride: &Ride) -> Option<&Ride> {
        self.rider.journey.rides().skip_while(|known| *known != ride).nth(1)
    }

    /// `Connection to R 41 broken at Brunnmatt`.
    pub fn why(&self, setback: &Setback) -> String {
        let Setback { planned, broken, .. } = setback;
        let is_first = planned.legs.iter().take(broken.leg).all(|leg| matches!(leg, Leg::Walk(_)));
        match (broken.cause, planned.legs.get(broken.leg)) {
            (BreakCause::Missed, Some(Leg::Ride(ride))) if is_first => {
                format!("{} leaves {} too soon", ride.run.line().name, self.station(broken.stop))
            }
            (BreakCause::Missed, Some(Leg::Ride(ride))) if !ride.stay_seated => {
                format!("Connection to {} broken at {}", spoken(ride.run.line()), self.station(broken.stop))
            }
            _ => format::capitalised(&itinerary::why_broken(self.timetable, planned, *broken).to_string()),
        }
    }

    /// The first thing that the rescue does otherwise: `get off at Seeburg, take S2 at 09:12`.
    pub fn rescue(&self, setback: &Setback) -> Option<String> {
        if self.rider.stranded_after.is_some() {
            return None;
        }
        let legs = &self.rider.journey.legs;
        let is_same_seat = match (legs.get(setback.parting), setback.planned.legs.get(setback.parting)) {
            (Some(Leg::Ride(new)), Some(Leg::Ride(old))) => new.run == old.run && new.board == old.board,
            _ => false,
        };
        let (kept, new) = legs.split_at(setback.parting + usize::from(is_same_seat));
        let left = if let Some(Leg::Ride(ride)) = kept.last() { Some(ride.end().stop) } else { None };
        let mut steps = Vec::new();
        if is_same_seat && let Some(stop) = left {
            steps.push(format!("get off at {}", self.station(stop)));
        }
        match new.iter().find_map(|leg| if let Leg::Ride(ride) = leg { Some(ride) } else { None }) {
            Some(ride) if ride.stay_seated => steps = vec![format!("stay aboard as {}", ride.run.line().name)],
            Some(ride) => {
                let start = ride.start();
                let said = if is_same_seat { left } else { Some(setback.broken.stop) };
                let is_said = said.is_some_and(|stop| self.station(stop) == self.station(start.stop));
                let place = if is_said { String::new() } else { format!(" from {}", self.station(start.stop)) };
                let time = self.time(Some(start.stop), start.departure, setback.planned.departure);
                steps.push(format!("take {} at {time}{place}", spoken(ride.run.line())));
            }
            None if new.is_empty() => {}
            None => steps.push("walk".to_owned()),
        }
        Some(steps.join(", "))
    }

    /// Whether the rider has taken the rescue's first new ride, or has arrived, so that the setback is history.
    pub fn is_behind(&self, setback: &Setback) -> bool {
        let begun = self.rider.legs_begun(self.now);
        let is_new = |ride: &Ride| setback.planned.rides().all(|old| old.run != ride.run);
        self.rider.whereabouts(self.now) == Whereabouts::Arrived
            || begun.iter().any(|leg| matches!(leg, Leg::Ride(ride) if is_new(ride)))
    }

    /// When the rider arrives, unless they are stranded.
    pub fn arrival(&self) -> Option<String> {
        let journey = &self.rider.journey;
        let stop = journey.rides().next_back().map(|ride| ride.end().stop);
        self.rider.stranded_after.is_none().then(|| self.time(stop, journey.arrival, journey.departure))
    }

    /// A time at a stop, with its weekday if it is hours after `since` and on another date.
    fn time(&self, stop: Option<StopId>, moment: Moment, since: Moment) -> String {
        let zone = stop.map_or(self.timetable.clock(), |stop| self.timetable.zone(stop));
        let local = zone.local(moment);
        let time = self.clock.time(local).trim().to_owned();
        let is_other_day = local.date_naive() != zone.local(since).date_naive() && moment - since > Seconds::hours(3);
        if is_other_day { format!("{time} on {}", local.format("%a")) } else { time }
    }
}
