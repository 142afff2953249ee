//! A request's options, checked and ready for the search.

use super::place::stops_of;
use crate::engine::api::request::{Need, Options, QueryError};
use crate::engine::network::{MAX_RIDES, RunTraits};
use crate::timetable::Steps;
use crate::timetable::{
    Footpath, Heading, Identity, Known, LineId, Mode, Place, Seconds, StopId, Table, Timetable, WalkTimes,
};

pub struct Filter<'a> {
    timetable: &'a Timetable,
    options: &'a Options,
    /// It is empty if no line is avoided.
    is_avoided: Table<LineId, bool>,
    /// They are sorted.
    avoided_stops: Vec<StopId>,
    /// They are sorted, and empty without a via.
    pub via: Vec<StopId>,
    pub max_rides: usize,
    narrows_runs: bool,
    narrows_transfers: bool,
    /// Whether the rider is on the origin's platform already, in the middle of a journey.
    is_under_way: bool,
}

fn check(is_fine: bool, complaint: &str) -> Result<(), QueryError> {
    if is_fine { Ok(()) } else { Err(QueryError::Invalid(complaint.to_owned())) }
}

impl<'a> Filter<'a> {
    pub fn new(timetable: &'a Timetable, options: &'a Options) -> Result<Self, QueryError> {
        let Options {
            max_transfers,
            extra_change,
            modes,
            avoid_lines,
            avoid_operators,
            via,
            step_free,
            bicycle,
            max_walk,
            end_walk,
            avoid_stops,
        } = options;
        let data = &timetable.data;
        check((Seconds::ZERO..=Seconds::DAY).contains(extra_change), "the extra time to change must be 0 to 24 hours")?;
        check(max_walk.is_none_or(|walk| walk >= Seconds::ZERO), "the longest walk cannot be negative")?;
        check(
            end_walk.is_none_or(|walk| (Seconds::ZERO..=Options::LONGEST_END_WALK).contains(&walk)),
            "the walk at either end must be 0 to 60 minutes",
        )?;
        check(avoid_lines.iter().all(|&line| data.lines.has(line)), "a line to avoid is of another timetable")?;
        check(
            avoid_operators.iter().all(|&id| data.operators.has(id)),
            "an operator to avoid is of another timetable",
        )?;
        let mut via_stops = Vec::new();
        if let Some(via) = via {
            check(matches!(via.place, Place::Stops(_)), "the place to go via must be a stop, not a position")?;
            check((Seconds::ZERO..=Seconds::hours(14 * 24)).contains(&via.stay), "the stay must be 0 to 14 days")?;
            via_stops = stops_of(timetable, &via.place)?;
        }
        let mut avoided_stops = Vec::new();
        for place in avoid_stops {
            check(matches!(place, Place::Stops(_)), "a place to avoid must be a stop, not a position")?;
            avoided_stops.extend(stops_of(timetable, place)?);
        }
        avoided_stops.sort_unstable();
        let mut is_avoided = Table::default();
        if !avoid_lines.is_empty() || !avoid_operators.is_empty() {
            is_avoided =
                data.lines.iter().map(|line| line.operator.is_some_and(|id| avoid_operators.contains(&id))).collect();
            avoid_lines.iter().for_each(|&line| is_avoided[line] = true);
        }
        Ok(Self {
            timetable,
            options,
            max_rides: max_transfers.map_or(MAX_RIDES, |transfers| MAX_RIDES.min(usize::from(transfers) + 1)),
            narrows_runs: modes.is_some() || !is_avoided.is_empty() || (*step_free, *bicycle) != (Need::No, Need::No),
            narrows_transfers: *extra_change > Seconds::ZERO || *step_free != Need::No || max_walk.is_some(),
            is_avoided,
            avoided_stops,
            via: via_stops,
            is_under_way: false,
        })
    }

    /// Makes it the filter for the rest of a journey, whose rider need not get to the origin from the street.
    pub fn under_way(self) -> Self {
        Self { is_under_way: true, ..self }
    }

    /// Tells whether every journey of the timetable counts, up to `max_rides`. Reduced transfers are right only then.
    pub fn is_plain(&self) -> bool {
        !self.narrows_runs && !self.narrows_transfers && self.via.is_empty() && self.avoided_stops.is_empty()
    }

    /// Returns how long a first or last walk may take where there is no link.
    pub fn end_walk(&self) -> Option<Seconds> {
        self.options.end_walk
    }

    pub fn extra_change(&self) -> Seconds {
        self.options.extra_change
    }

    /// Tells whether there is a via, and riding through a call there is enough.
    #[inline]
    pub fn is_via_met_aboard(&self) -> bool {
        !self.via.is_empty() && self.stay() == Seconds::ZERO
    }

    /// Returns the least stay at the via.
    pub fn stay(&self) -> Seconds {
        self.options.via.as_ref().map_or(Seconds::ZERO, |via| via.stay)
    }

    #[inline]
    pub fn narrows_runs(&self) -> bool {
        self.narrows_runs
    }

    pub fn allows_mode(&self, mode: Mode) -> bool {
        self.options.modes.as_ref().is_none_or(|modes| modes.contains(&mode))
    }

    #[inline]
    pub fn allows_run(&self, run: &RunTraits) -> bool {
        !self.narrows_runs
            || self.allows_mode(run.mode)
                && !run.identity.line.is_some_and(|line| self.is_avoided.has(line) && self.is_avoided[line])
                && self.allows_step_free(run.step_free)
                && self.options.bicycle.is_met_by(run.bicycles)
    }

    pub fn allows_step_free(&self, vehicle: Known) -> bool {
        self.options.step_free.is_met_by(vehicle)
    }

    /// Tells whether the rider can get on or off there.
    #[inline]
    pub fn allows_stop(&self, stop: StopId) -> bool {
        let need = self.options.step_free;
        !self.avoids_stop(stop) && (need == Need::No || need.is_met_by(self.timetable.stop(stop).step_free))
    }

    #[inline]
    pub fn avoids_stop(&self, stop: StopId) -> bool {
        self.avoided_stops.binary_search(&stop).is_ok()
    }

    /// Tells whether the stop can be a journey's first platform, which a wheelchair must reach from the street.
    pub fn allows_start(&self, stop: StopId) -> bool {
        self.is_under_way || self.has_way_to_street(stop, Heading::Towards)
    }

    /// Tells whether the stop can be a journey's last platform, which a wheelchair must leave for the street.
    pub fn allows_end(&self, stop: StopId) -> bool {
        self.has_way_to_street(stop, Heading::Away)
    }

    fn has_way_to_street(&self, stop: StopId, heading: Heading) -> bool {
        self.options.step_free == Need::No || self.timetable.walks.is_step_free_to_street(stop, heading)
    }

    pub fn allows_walk(&self, walk: Seconds) -> bool {
        walk < Seconds::NEVER && self.options.max_walk.is_none_or(|longest| walk <= longest)
    }

    pub fn is_via(&self, stop: StopId) -> bool {
        self.via.binary_search(&stop).is_ok()
    }

    /// Returns the walking along a footpath, by the way that this rider takes.
    pub fn walk(&self, footpath: &Footpath) -> Seconds {
        self.walking(WalkTimes { walk: footpath.walk, step_free_walk: footpath.step_free_walk })
    }

    pub fn steps(&self) -> Steps {
        Steps::avoided_if(self.options.step_free != Need::No)
    }

    /// Picks the time of the way that this rider takes.
    pub fn walking(&self, times: WalkTimes) -> Seconds {
        if self.options.step_free == Need::No { times.walk } else { times.walk.max(times.step_free_walk) }
    }

    /// Returns what becomes of a `time` to get along a footpath: it may grow, or turn into [`Seconds::NEVER`].
    #[inline]
    pub fn along(&self, footpath: &Footpath, time: Seconds) -> Seconds {
        match self.options.step_free {
            _ if self.options.max_walk.is_some() && !self.allows_walk(self.walk(footpath)) => Seconds::NEVER,
            Need::No => time,
            _ => time.max(footpath.step_free_walk),
        }
    }

    /// Lists the first or last walks that `end_walk` adds at a stop, each with its other end.
    pub fn unlinked_walks(&self, stop: StopId, heading: Heading) -> impl Iterator<Item = (StopId, Seconds)> {
        self.end_walk().into_iter().flat_map(move |longest| {
            let footpaths = self.timetable.walks.unlinked(stop, heading, longest, self.steps());
            let walks = footpaths.map(|footpath| (footpath.stop, self.along(&footpath, footpath.on_foot)));
            walks.filter(move |&(_, time)| time <= longest)
        })
    }

    /// Lists the stops at which a journey can end after its last ride to `stop`, each with the walk there.
    pub fn last_walks(&self, stop: StopId) -> impl Iterator<Item = (StopId, Seconds)> {
        let is_allowed = self.allows_stop(stop) && self.allows_end(stop);
        is_allowed.then_some(stop).into_iter().flat_map(|stop| {
            let linked = self.timetable.walks.out[stop].iter().map(|path| (path.stop, self.along(path, path.on_foot)));
            linked.chain(self.unlinked_walks(stop, Heading::Away))
        })
    }

    /// Returns what a transfer along `footpath` takes this rider, if the timetable allows `time` for it.
    #[inline]
    pub fn transfer(&self, footpath: &Footpath, time: Seconds, is_via: bool) -> Seconds {
        let time = if self.narrows_transfers { self.along(footpath, time) + self.options.extra_change } else { time };
        if is_via { time.max(self.stay()) } else { time }
    }

    /// Does the same for two particular runs, in the order of travel.
    pub fn transfer_between(
        &self,
        footpath: &Footpath,
        from: (StopId, Identity),
        to: (StopId, Identity),
        is_via: bool,
    ) -> Seconds {
        self.transfer(footpath, self.timetable.walks.transfer_time(footpath, from, to), is_via)
    }
}
