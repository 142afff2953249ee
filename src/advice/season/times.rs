//! The travel time from each minute of a day.

use chrono::{NaiveDate, NaiveTime, TimeDelta};

use super::measure::Measure;
use super::scale::Spread;
use super::{Season, median, outlines_of};
use crate::timetable::{Moment, Seconds, Zone};

/// With a longer wait for the next departure, a minute lies in a gap of the service.
pub(crate) const LONGEST_WAIT: Seconds = Seconds::hours(2);

/// The time to get there from any minute of one date, waiting included.
pub(crate) struct TravelTimes<'a> {
    date: NaiveDate,
    zone: &'a Zone,
    walk: Option<Seconds>,
    /// Each departure, with the earliest arrival from then on.
    arrivals: Vec<(Moment, Moment)>,
}

impl<'a> TravelTimes<'a> {
    /// `zone` is the origin's.
    pub fn new(season: &Season, date: NaiveDate, zone: &'a Zone) -> Self {
        let mut arrivals = Vec::new();
        for date in date.iter_days().take(2) {
            let midnight = zone.midnight(date);
            let journeys = outlines_of(season.day(date).map(|day| &day.summary)).iter();
            let counted = journeys.filter(|journey| season.counted.counts(journey));
            arrivals.extend(counted.map(|it| (midnight + it.departure, midnight + it.departure + it.duration)));
        }
        for index in (1..arrivals.len()).rev() {
            arrivals[index - 1].1 = arrivals[index - 1].1.min(arrivals[index].1);
        }
        Self { date, zone, walk: season.walk, arrivals }
    }

    /// `None` in a gap.
    pub fn at(&self, time: NaiveTime) -> Option<Seconds> {
        self.starting(self.zone.moment(self.date.and_time(time)))
    }

    /// The mean over the minutes of a stretch that lie in no gap, if those are at least half.
    pub fn during(&self, start: NaiveTime, length: TimeDelta) -> Option<Seconds> {
        let (start, minutes) = (self.zone.moment(self.date.and_time(start)), length.num_minutes() as i32);
        let times = (0..minutes).filter_map(|minute| self.starting(start + Seconds::minutes(minute)));
        let (count, sum) = times.fold((0, 0), |(count, sum), time| (count + 1, sum + time.0));
        (count * 2 >= minutes.max(1)).then(|| Seconds(sum / count))
    }

    fn starting(&self, start: Moment) -> Option<Seconds> {
        let next = self.arrivals.get(self.arrivals.partition_point(|&(departure, _)| departure < start));
        let ride = next.filter(|&&(departure, _)| departure - start <= LONGEST_WAIT);
        ride.map(|&(_, arrival)| arrival - start).into_iter().chain(self.walk).min()
    }

    /// The scale for these times, in minutes. It is the same on all dates.
    pub fn spread(season: &Season) -> Spread {
        let minutes = |measure: Measure| season.served().filter_map(move |(_, service)| measure.value(service));
        let on_foot = season.walk.map(|walk| (walk.0 + 30) / 60);
        let fastest = median(minutes(Measure::Fastest)).or(on_foot).unwrap_or(0);
        let longest_wait = LONGEST_WAIT.0 / 60;
        let usual = median(minutes(Measure::Typical)).unwrap_or(i32::MAX).min(fastest + longest_wait / 2);
        let usual = usual.min(on_foot.unwrap_or(usual));
        let best = minutes(Measure::Fastest).min().unwrap_or(usual).min(usual);
        let worst = (fastest + longest_wait).max(usual + Measure::Typical.large_difference(usual));
        Spread::new(Measure::Typical, usual, best, on_foot.unwrap_or(worst))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_minute_gets_the_earliest_arrival_unless_it_lies_in_a_gap() {
        let day = |_, _| vec![(20, 30, 0), (8 * 60, 90, 0), (8 * 60 + 10, 30, 1)];
        let (season, zone) = (Season::of_year(day, None, Default::default()), Zone::named("UTC").unwrap());
        let times = TravelTimes::new(&season, season.days[0].summary.date, &zone);
        let minutes = |time: &str| times.at(time.parse().unwrap()).map(|length| length.0 / 60);
        assert_eq!(["05:59", "07:50", "08:11", "23:50"].map(minutes), [None, Some(50), None, Some(60)]);
    }
}
