//! Joins rides into the legs of Fares v2, and finds the rules of each.

use chrono::Timelike;

use super::ride::{WholeRide, entries_of};
use crate::base::sorted;
use crate::timetable::fares::{AreaId, FareProducts, JoinRule, LegKey, LegRule, NetworkId, TimeframeId};
use crate::timetable::{Day, LineId, Moment, Seconds, StopId, Timetable};

#[derive(Clone, Copy)]
pub(super) struct Legs<'a> {
    pub timetable: &'a Timetable,
    pub fares: &'a FareProducts,
}

/// How far a blank reaches in a table without priorities.
#[derive(Clone, Copy, PartialEq)]
enum Blanks {
    /// It holds only where the leg has no value that the column lists.
    Narrow,
    /// It also holds for a stop that lies in a listed area and in another.
    Wide,
}

impl<'a> Legs<'a> {
    fn network(self, line: Option<LineId>) -> Option<NetworkId> {
        let found = self.fares.networks.binary_search_by_key(&line?, |&(line, _)| line);
        found.ok().map(|index| self.fares.networks[index].1)
    }

    /// Whether a join rule makes one leg of two rides.
    pub fn are_joined(self, before: &WholeRide, after: &WholeRide) -> bool {
        let networks = [before.lines().last(), after.lines().next()].map(|line| self.network(line.flatten()));
        let [Some(from), Some(to)] = networks else { return false };
        let has = |stops| self.fares.join_rules.binary_search(&JoinRule { networks: [from, to], stops }).is_ok();
        let with_station = |stop: StopId| [stop, self.timetable.stop(stop).parent.unwrap_or(stop)];
        let (ends, starts) = (with_station(before.end.stop), with_station(after.start.stop));
        (ends[1] == starts[1] && has(None))
            || ends.iter().any(|&end| starts.iter().any(|&start| has(Some([end, start]))))
    }

    /// Lists the rules that hold for a leg of these rides, and have the highest priority.
    pub fn rules(self, rides: &[WholeRide]) -> Vec<&'a LegRule> {
        let mut rules = self.matching(rides, Blanks::Narrow);
        if rules.is_empty() && !self.fares.has_priorities {
            rules = self.matching(rides, Blanks::Wide);
        }
        let highest = rules.iter().map(|rule| rule.priority).max();
        rules.retain(|rule| Some(rule.priority) == highest);
        rules
    }

    fn matching(self, rides: &[WholeRide], blanks: Blanks) -> Vec<&'a LegRule> {
        let fares = self.fares;
        let (start, end) = (&rides[0].start, &rides[rides.len() - 1].end);
        let mut networks = rides.iter().flat_map(WholeRide::lines).map(|line| self.network(line));
        let network = networks.next().flatten().filter(|&first| networks.all(|other| other == Some(first)));
        let areas = |stop: StopId| entries_of(self.timetable, &fares.areas, stop).iter().map(|entry| entry.1);
        let destinations = self.values::<AreaId>(areas(end.stop), &fares.listed_destinations, blanks);
        let networks = self.values(network.into_iter(), &fares.listed_networks, blanks);

        let mut rules: Vec<&LegRule> = Vec::new();
        for from in self.values(areas(start.stop), &fares.listed_origins, blanks) {
            for (to, network) in destinations.clone().flat_map(|to| networks.clone().map(move |it| (to, it))) {
                rules.extend(sorted::with_key(&fares.leg_rules, LegKey { from, to, network }, |rule| rule.key));
            }
        }
        // Many rules share few time frames.
        let within = |stop: StopId, moment: Moment| {
            let mut last: Option<(TimeframeId, bool)> = None;
            move |timeframe: TimeframeId| {
                let known = last.filter(|&(id, _)| id == timeframe);
                last.insert(known.unwrap_or_else(|| (timeframe, self.is_within(timeframe, stop, moment)))).1
            }
        };
        let mut starts_within = within(start.stop, start.scheduled_departure);
        let mut ends_within = within(end.stop, end.scheduled_arrival);
        rules.retain(|rule| {
            rule.from_timeframe.is_none_or(&mut starts_within) && rule.to_timeframe.is_none_or(&mut ends_within)
        });
        rules
    }

    /// Lists what a column of a rule may say of a leg that has these values: those that are listed, and perhaps a blank.
    fn values<T: Copy + Ord>(
        self,
        own: impl Iterator<Item = T> + Clone,
        listed: &[T],
        blanks: Blanks,
    ) -> impl Iterator<Item = Option<T>> + Clone {
        let is_listed = move |value: &T| listed.binary_search(value).is_ok();
        let has_blank = self.fares.has_priorities
            || !own.clone().any(|value| is_listed(&value))
            || (blanks == Blanks::Wide && !own.clone().all(|value| is_listed(&value)));
        own.filter(is_listed).map(Some).chain(has_blank.then_some(None))
    }

    fn is_within(self, timeframe: TimeframeId, stop: StopId, moment: Moment) -> bool {
        let local = self.timetable.zone(stop).local(moment).naive_local();
        let day = Day((local.date() - self.fares.first_date).num_days() as i32);
        let time = Seconds(local.num_seconds_from_midnight() as i32);
        self.fares.timeframes[timeframe].iter().any(|it| (it.start..it.end).contains(&time) && it.days.contains(day))
    }
}
