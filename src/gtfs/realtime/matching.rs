//! Finds the scheduled run that a trip update is about.

use super::error::Skip;
use super::finder::CallFinder;
use super::limits::LONGEST_DEVIATION;
use super::update::{ScheduledRun, UpdateReader};
use super::wire::instant;
use crate::timetable::{Day, DirectionId, Moment, Seconds, TripId};

/// A run this far from the stated times is nearer to them on another day.
const HALF_A_DAY: Seconds = Seconds::hours(12);

/// An instant at which the update has the vehicle, and how long after the trip's start it is scheduled.
#[derive(Clone, Copy)]
struct Sighting {
    moment: Moment,
    offset: Seconds,
}

impl UpdateReader<'_> {
    pub fn find_run(&self) -> Result<ScheduledRun, Skip> {
        let start = Seconds::parse_clock(&self.update.trip.start_time);
        let Some(day) = self.stated_day(&self.update.trip.start_date)? else { return self.run_on(None, start) };
        let stated = self.run_on(Some(day), start);
        if stated.is_ok_and(|run| self.distance(run).is_none_or(|distance| distance <= HALF_A_DAY)) {
            return stated;
        }

        // Some publishers give the calendar's date, and perhaps the clock's time, for a run that starts past midnight.
        let starts = [start].into_iter().chain(start.map(|start| Some(start + Seconds::DAY)));
        let day_before = starts.filter_map(|start| self.run_on(Some(day + -1), start).ok());
        let nearest = day_before.filter_map(|run| Some((self.distance(run)?, run))).min_by_key(|&(it, _)| it);
        match nearest {
            Some((distance, run)) if distance <= HALF_A_DAY => Ok(run),
            _ => stated,
        }
    }

    /// Finds the run of that day or, without one, the nearest.
    fn run_on(&self, day: Option<Day>, start: Option<Seconds>) -> Result<ScheduledRun, Skip> {
        let timetable = self.ids.timetable;
        let mut trips = self.named_trips(day, start)?;
        trips.retain(|&trip| self.runs_on(trip, day));
        let shift = |trip: TripId| {
            let trip = &timetable.data.trips[trip];
            match start {
                Some(start) if trip.headway.is_some() => start + trip.zone_shift - trip.start,
                _ => Seconds::ZERO,
            }
        };

        // Where times are only approximate, a vehicle may start at any time, and stands for the nearest copy.
        let is_approximate = |trip: TripId| timetable.data.trips[trip].headway.is_some_and(|headway| !headway.exact);
        let tolerance = |trip: TripId| if is_approximate(trip) { LONGEST_DEVIATION } else { Seconds::ZERO };
        if trips.is_empty() {
            return Err(Skip::NotThatDay);
        }
        trips.retain(|&trip| length(shift(trip)) <= tolerance(trip));
        let nearest = trips.iter().map(|&trip| length(shift(trip))).min().ok_or(Skip::NoSuchStart)?;
        trips.retain(|&trip| length(shift(trip)) == nearest);

        let first = trips[0];
        let is_copy_open = timetable.data.trips[first].headway.is_some() && start.is_none();
        let (trip, day) = match day {
            _ if is_copy_open && self.sighting(first).is_none() => return Err(Skip::NoSuchStart),
            Some(day) if !is_copy_open => (first, day),
            _ => self.nearest_run(&trips, day)?,
        };
        Ok(ScheduledRun { trip, day, shift: shift(trip) })
    }

    /// Finds the trips, all of one id, that the update means. Without a known id its line has to tell.
    pub fn named_trips(&self, day: Option<Day>, start: Option<Seconds>) -> Result<Vec<TripId>, Skip> {
        let trips = &self.ids.timetable.data.trips;
        let stated = &self.update.trip;
        let known = self.ids.trips(&stated.trip_id);
        if !known.is_empty() {
            return Ok(known.to_vec());
        }
        let line = self.ids.line(&stated.route_id).ok_or(Skip::UnknownTrip)?;

        let mut starting = start.map_or(&[][..], |start| self.ids.trips_starting(line, start)).to_vec();
        starting.retain(|&trip| self.fits_direction(trip));
        let mut starting = self.of_one_day(starting, day);
        if starting.len() == 1 {
            return Ok(starting);
        }

        let ending = self.of_one_day(self.ids.trips_ending(line, &stated.trip_id), day);
        if ending.first().is_some_and(|&first| ending.iter().all(|&trip| trips[trip].id == trips[first].id)) {
            return Ok(ending);
        }
        if starting.is_empty() && ending.is_empty() {
            return Err(Skip::UnknownTrip);
        }

        // Both directions may start at once, and the feed or the update may not say which is which.
        starting.retain(|&trip| CallFinder::new(self.ids, trip).agrees_with(&self.update.stops));
        if starting.len() == 1 { Ok(starting) } else { Err(Skip::SeveralTrips) }
    }

    /// Any direction fits where the update or the timetable has none.
    fn fits_direction(&self, trip: TripId) -> bool {
        let stated = self.update.trip.direction_id.and_then(DirectionId::from_code);
        stated.zip(self.ids.timetable.data.trips[trip].direction).is_none_or(|(stated, own)| stated == own)
    }

    fn runs_on(&self, trip: TripId, day: Option<Day>) -> bool {
        day.is_none_or(|day| self.ids.timetable.trip_days(trip).contains(day))
    }

    /// Keeps the trips that run on `day` or, without one, on the day of the nearest of all their runs.
    fn of_one_day(&self, mut trips: Vec<TripId>, day: Option<Day>) -> Vec<TripId> {
        let day = day.or_else(|| Some(self.nearest_run(&trips, None).ok()?.1));
        trips.retain(|&trip| self.runs_on(trip, day));
        trips
    }

    /// Finds the first absolute time that the update has for a call of the trip.
    fn sighting(&self, trip: TripId) -> Option<Sighting> {
        let timetable = self.ids.timetable;
        let mut finder = CallFinder::new(self.ids, trip);
        self.update.stops.iter().find_map(|stop| {
            let scheduled = timetable.trip_time(trip, finder.find(stop)?);
            let events = [(stop.arrival.time, scheduled.arrival), (stop.departure.time, scheduled.departure)];
            let (time, scheduled) = events.into_iter().find(|&(time, _)| time != 0)?;
            Some(Sighting { moment: Moment(time), offset: scheduled - timetable.data.trips[trip].start })
        })
    }

    /// Tells how far a run is from the update's absolute times, if it has any. For a vehicle that starts at a time of
    /// its own, the farther counts of that start and its copy's.
    fn distance(&self, run: ScheduledRun) -> Option<Seconds> {
        let timetable = self.ids.timetable;
        let Sighting { moment, offset } = self.sighting(run.trip)?;
        let scheduled = timetable.day_start(run.day) + timetable.data.trips[run.trip].start + offset;
        Some(length(moment - scheduled).max(length(moment - (scheduled + run.shift))))
    }

    /// Finds the run nearest to the update's times, else to the message's.
    fn nearest_run(&self, trips: &[TripId], day: Option<Day>) -> Result<(TripId, Day), Skip> {
        let timetable = self.ids.timetable;
        let message_time = self.message_time.or(instant(self.update.timestamp));
        let mut runs = Vec::new();
        for &trip in trips {
            let start = timetable.data.trips[trip].start;
            let end = timetable.trip_time(trip, timetable.trip_calls(trip).len() - 1).arrival;
            let (moment, from, until) = match self.sighting(trip) {
                Some(Sighting { moment, offset }) => (moment, start + offset, start + offset),
                None => (message_time.ok_or(Skip::NoDay)?, start, end),
            };
            let days = (self.day_at(moment - until).0 - 1..=self.day_at(moment - from).0 + 2).map(Day);
            for day in days.filter(|&it| day.is_none_or(|day| day == it) && timetable.trip_days(trip).contains(it)) {
                let midnight = timetable.day_start(day);
                let distance = ((midnight + from) - moment).max(moment - (midnight + until)).max(Seconds::ZERO);
                runs.push((distance, day, trip));
            }
        }
        let nearest = runs.into_iter().min().filter(|&(distance, ..)| distance <= LONGEST_DEVIATION);
        nearest.map(|(_, day, trip)| (trip, day)).ok_or(Skip::NotThatDay)
    }
}

fn length(difference: Seconds) -> Seconds {
    Seconds(difference.0.abs())
}
