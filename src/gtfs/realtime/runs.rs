//! Finds the run that a trip update is about, and what becomes of it.

use chrono::NaiveDate;

use super::calls::{self, CallFinder, ScheduledRun};
use super::error::Skip;
use super::limits::{LATEST_TIME, LONGEST_DEVIATION};
use super::update::UpdateReader;
use super::wire::{TripRelationship, instant};
use crate::timetable::{Day, LiveCall, LiveRun, LiveTrip, Moment, Seconds, TripId};

impl UpdateReader<'_> {
    /// Works out the run that the update describes. Stop updates that cannot be used are added to `skipped`.
    pub fn run(&self, skipped: &mut Vec<Skip>) -> Result<LiveRun, Skip> {
        use TripRelationship as Is;
        let trip = &self.update.trip;
        match Is::try_from(trip.relationship).map_err(|_| Skip::UnknownRelationship)? {
            Is::Scheduled | Is::Unscheduled => self.scheduled(|run| calls::updated(self, run, skipped).map(Some)),
            Is::Canceled | Is::Deleted => self.scheduled(|_| Ok(None)),
            Is::Replacement => self.scheduled(|run| calls::listed(self, run.day, Some(run), skipped).map(Some)),
            Is::Duplicated => {
                let copy = &self.update.duplicate;
                self.duplicate(&copy.trip_id, &copy.start_date, &copy.start_time, skipped)
            }
            // Before there was DUPLICATED, a copy was an ADDED trip with its original's id.
            Is::Added if self.update.stops.len() < 2 && !self.ids.trips(&trip.trip_id).is_empty() => {
                self.duplicate("", &trip.start_date, &trip.start_time, skipped)
            }
            Is::Added | Is::New => self.new_trip(skipped),
        }
    }

    fn scheduled(
        &self,
        calls: impl FnOnce(ScheduledRun) -> Result<Option<Vec<LiveCall>>, Skip>,
    ) -> Result<LiveRun, Skip> {
        let run = self.find_run()?;
        Ok(LiveRun { trip: LiveTrip::Scheduled(run.trip), day: run.day, calls: calls(run)? })
    }

    fn find_run(&self) -> Result<ScheduledRun, Skip> {
        let timetable = self.ids.timetable;
        let day = self.stated_day(&self.update.trip.start_date)?;
        let mut trips = self.candidates()?;
        trips.retain(|&trip| day.is_none_or(|day| timetable.trip_days(trip).contains(day)));
        let start = Seconds::parse_clock(&self.update.trip.start_time);
        let shift = |trip: TripId| {
            let trip = &timetable.data.trips[trip];
            match start {
                Some(start) if trip.headway.is_some() => start + trip.zone_shift - trip.start,
                _ => Seconds::ZERO,
            }
        };

        // Where times are only approximate, a vehicle may start at any time, and stands for the nearest copy.
        let nearest = trips.iter().map(|&trip| shift(trip).0.abs()).min().ok_or(Skip::NotThatDay)?;
        trips.retain(|&trip| {
            let tolerance = timetable.data.trips[trip].headway.filter(|it| !it.exact).map_or(0, |it| it.interval.0);
            shift(trip).0.abs() == nearest && nearest <= tolerance
        });
        let first = *trips.first().ok_or(Skip::NoSuchStart)?;
        let anchor = self.first_stated_time(first);
        let is_frequent = timetable.data.trips[first].headway.is_some();
        if is_frequent && start.is_none() && anchor.is_none() {
            return Err(Skip::NoSuchStart);
        }
        let (trip, day) = match (day, anchor) {
            (Some(day), _) if start.is_some() || !is_frequent => (first, day),
            _ => self.nearest_run(&trips, day, anchor)?,
        };
        Ok(ScheduledRun { trip, day, shift: shift(trip) })
    }

    /// Finds the trips with the stated id or, without one, the trip of the stated line and start.
    fn candidates(&self) -> Result<Vec<TripId>, Skip> {
        let timetable = self.ids.timetable;
        let stated = &self.update.trip;
        if !stated.trip_id.is_empty() {
            let trips = self.ids.trips(&stated.trip_id);
            return if trips.is_empty() { Err(Skip::UnknownTrip) } else { Ok(trips.to_vec()) };
        }
        let line = self.ids.line(&stated.route_id).ok_or(Skip::UnknownTrip)?;
        let start = Seconds::parse_clock(&stated.start_time).ok_or(Skip::UnknownTrip)?;
        let day = self.stated_day(&stated.start_date)?.ok_or(Skip::UnknownTrip)?;
        let mut trips = self.ids.trips_starting(line, start).to_vec();
        trips.retain(|&trip| timetable.trip_days(trip).contains(day));
        // Both directions may start at once; the stops tell them apart.
        if trips.len() > 1 {
            trips.retain(|&trip| CallFinder::new(self.ids, trip).agrees_with(&self.update.stops));
        }
        if trips.len() == 1 { Ok(trips) } else { Err(Skip::UnknownTrip) }
    }

    /// Finds the first absolute time in the update, and how long after the trip's start it is scheduled.
    fn first_stated_time(&self, trip: TripId) -> Option<(Moment, Seconds)> {
        let timetable = self.ids.timetable;
        let mut finder = CallFinder::new(self.ids, trip);
        self.update.stops.iter().find_map(|stop| {
            let scheduled = timetable.trip_time(trip, finder.find(stop)?);
            let events = [(stop.arrival.time, scheduled.arrival), (stop.departure.time, scheduled.departure)];
            let (time, scheduled) = events.into_iter().find(|&(time, _)| time != 0)?;
            Some((Moment(time), scheduled - timetable.data.trips[trip].start))
        })
    }

    fn nearest_run(
        &self,
        trips: &[TripId],
        day: Option<Day>,
        anchor: Option<(Moment, Seconds)>,
    ) -> Result<(TripId, Day), Skip> {
        let timetable = self.ids.timetable;
        let message_time = self.message_time.or(instant(self.update.timestamp));
        let moment = anchor.map(|(moment, _)| moment).or(message_time).ok_or(Skip::NoDay)?;
        let mut runs = Vec::new();
        for &trip in trips {
            let start = timetable.data.trips[trip].start;
            let end = timetable.trip_time(trip, timetable.trip_calls(trip).len() - 1).arrival;
            let (from, until) = anchor.map_or((start, end), |(_, offset)| (start + offset, start + offset));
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

    fn duplicate(&self, id: &str, date: &str, start: &str, skipped: &mut Vec<Skip>) -> Result<LiveRun, Skip> {
        let timetable = self.ids.timetable;
        let day = self.stated_day(date)?.or(self.message_time.map(|moment| self.day_at(moment)));
        let day = self.in_span(day.ok_or(Skip::NoDay)?)?;
        let start = Seconds::parse_clock(start).filter(|&it| it <= LATEST_TIME).ok_or(Skip::NoSuchStart)?;
        let originals = self.ids.trips(&self.update.trip.trip_id);
        let trip = originals.iter().min_by_key(|&&trip| !timetable.trip_days(trip).contains(day));
        let trip = *trip.ok_or(Skip::UnknownTrip)?;
        let original = &timetable.data.trips[trip];
        let run = ScheduledRun { trip, day, shift: start + original.zone_shift - original.start };
        let id = if id.is_empty() { format!("{} at {}", original.id, start.to_clock()) } else { id.to_owned() };
        let extra = LiveTrip::Extra { id: self.unused_id(&id), line: Some(original.line), copy_of: Some(trip) };
        Ok(LiveRun { trip: extra, day, calls: Some(calls::updated(self, run, skipped)?) })
    }

    fn new_trip(&self, skipped: &mut Vec<Skip>) -> Result<LiveRun, Skip> {
        let timetable = self.ids.timetable;
        let stated = &self.update.trip;
        let day = match self.stated_day(&stated.start_date)? {
            Some(day) => day,
            None => {
                let events = self.update.stops.iter().flat_map(|stop| [stop.arrival, stop.departure]);
                let first = events.flat_map(|event| [event.time, event.scheduled_time]).find(|&time| time != 0);
                let day = self.day_at(Moment(first.ok_or(Skip::TooFewCalls)?));
                // The small hours after the last service day belong to it.
                if day.0 == timetable.data.day_count as i32 { day + -1 } else { day }
            }
        };
        let calls = calls::listed(self, self.in_span(day)?, None, skipped)?;
        let namesake = self.ids.trips(&stated.trip_id).first().map(|&trip| timetable.data.trips[trip].line);
        let id = self.unused_id(if stated.trip_id.is_empty() { self.entity_id } else { &stated.trip_id });
        let extra = LiveTrip::Extra { id, line: self.ids.line(&stated.route_id).or(namesake), copy_of: None };
        Ok(LiveRun { trip: extra, day, calls: Some(calls) })
    }

    /// Makes an id for an extra run. It is shown to riders, and must not name a scheduled trip as well.
    fn unused_id(&self, id: &str) -> String {
        let mut id: String = id.chars().map(|letter| if letter.is_control() { ' ' } else { letter }).collect();
        while id.is_empty() || !self.ids.timetable.trips_named(&id).is_empty() {
            id.push('+');
        }
        id
    }

    fn stated_day(&self, date: &str) -> Result<Option<Day>, Skip> {
        if date.is_empty() {
            return Ok(None);
        }
        let parsed = ["%Y%m%d", "%Y-%m-%d"].iter().find_map(|format| NaiveDate::parse_from_str(date, format).ok());
        Ok(Some(self.ids.timetable.day(parsed.ok_or(Skip::BadDate)?)))
    }

    fn day_at(&self, moment: Moment) -> Day {
        let timetable = self.ids.timetable;
        timetable.day(timetable.clock().local(moment).date_naive())
    }

    fn in_span(&self, day: Day) -> Result<Day, Skip> {
        let is_inside = (0..self.ids.timetable.data.day_count as i32).contains(&day.0);
        if is_inside { Ok(day) } else { Err(Skip::OutsideSpan) }
    }
}
