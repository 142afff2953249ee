//! The travel time to every place, and what is gained and lost against another day or the schedule.

use chrono::NaiveDate;

use super::Question;
use super::reach_year::Year;
use crate::advice::empty::{self, JourneyEnd};
use crate::advice::reach::{self, Difference, Outset, Ways};
use crate::base::progress::Progress;
use crate::engine::{Engine, Options, QueryError};
use crate::timetable::{Moment, Place, Seconds};
use crate::tui::geometry::extra_tracks::extra_tracks;
use crate::tui::geometry::ground::Extent;
use crate::tui::geometry::hops::Track;
use crate::tui::state::shared::Shared;
use crate::tui::state::world::World;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ReachQuestion {
    pub world: Shared<World>,
    pub engine: Shared<Engine>,
    pub from: Place,
    pub at: Moment,
    pub budget: Seconds,
    pub options: Options,
    pub baseline: Option<Baseline>,
    /// While the days play, they are read from this and nothing is searched.
    pub played: Option<Shared<Year>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Baseline {
    Day(Moment),
    Schedule,
}

#[derive(Debug)]
pub(crate) struct Reach {
    pub ways: Ways,
    pub tracks: Vec<Track>,
    /// Without the origin.
    pub reached: usize,
    pub baseline: Option<Ways>,
    pub difference: Difference,
    /// Around all that is reached or lost.
    pub extent: Option<Extent>,
    /// If nothing leaves the origin: the nearest date on which something does.
    pub nearest_day: Option<NaiveDate>,
}

impl ReachQuestion {
    pub fn outset(&self) -> Outset<'_> {
        let Self { world, engine, from, at, budget, options, .. } = self;
        Outset { engine, index: &world.places, from, at: *at, budget: *budget, options }
    }

    pub fn baseline_outset(&self) -> Option<Outset<'_>> {
        Some(match self.baseline? {
            Baseline::Day(at) => Outset { at, ..self.outset() },
            Baseline::Schedule => Outset { engine: &self.world.scheduled, ..self.outset() },
        })
    }

    fn ways(&self, outset: Outset) -> Result<Ways, QueryError> {
        self.played.as_ref().map_or_else(|| outset.search(), |year| Ok(outset.read(&year.season)))
    }
}

impl Question for ReachQuestion {
    type Answer = Result<Reach, QueryError>;

    fn answer(&self, _: &Progress) -> Self::Answer {
        let World { network_map, places, .. } = &*self.world;
        let timetable = self.engine.timetable();
        let outset = self.outset();
        let ways = self.ways(outset)?;
        let baseline = self.baseline_outset().and_then(|before| self.ways(before).ok());
        let mut difference = baseline.as_ref().map(|it| Difference::between(places, it, &ways)).unwrap_or_default();
        let mut nearest_day = None;
        if self.played.is_none() {
            self.baseline_outset().into_iter().for_each(|before| difference.find_causes(before, outset));
            nearest_day = empty::nearest_served(timetable, &self.from, JourneyEnd::Origin, outset.date());
        }
        let own = reach::own_places(places, &self.from);
        let others = || ways.ids().filter(|&place| ways[place].is_some() && !own.contains(&place));
        let reached = others().count();
        let extent = network_map.extent_of(&self.from, others().chain(difference.lost.places.iter().copied()));
        let [first, last] = [self.at, self.at + self.budget].map(|at| timetable.clock().local(at).date_naive());
        let days = timetable.day(first)..=timetable.day(last);
        let mut tracks = network_map.tracks(&ways, self.budget, &days);
        tracks.extend(extra_tracks(network_map, &self.engine, &ways, &days));
        Ok(Reach { ways, tracks, reached, baseline, difference, extent, nearest_day })
    }
}
