//! The travel time to every place, and what is gained and lost against another day or the schedule.

use chrono::NaiveDate;

use super::Question;
use crate::advice::empty::{self, JourneyEnd};
use crate::base::progress::Progress;
use crate::engine::{Engine, Options, QueryError};
use crate::timetable::{Moment, Place, Seconds, Table};
use crate::tui::geometry::ground::Extent;
use crate::tui::geometry::network_map::PlaceRank;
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
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Baseline {
    Pinned(Moment),
    Schedule,
}

/// How a place is reached soonest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Way {
    pub takes: Seconds,
    pub transfers: u8,
}

pub(crate) type Ways = Table<PlaceRank, Option<Way>>;

#[derive(Debug)]
pub(crate) struct Reach {
    pub ways: Ways,
    /// Without the origin.
    pub reached: usize,
    pub baseline: Option<Ways>,
    pub gained: Vec<PlaceRank>,
    pub lost: Vec<PlaceRank>,
    /// Around all that is reached or lost.
    pub extent: Option<Extent>,
    /// If nothing leaves the origin: the nearest date on which something does.
    pub nearest_day: Option<NaiveDate>,
}

impl ReachQuestion {
    fn ways(&self, engine: &Engine, at: Moment) -> Result<Ways, QueryError> {
        let network_map = &self.world.network_map;
        let mut ways: Ways = Table::filled(network_map.points.len(), None);
        for reached in engine.reach(&self.from, at, self.budget, &self.options)? {
            if let Some(place_rank) = network_map.place_rank(reached.stop) {
                ways[place_rank].get_or_insert(Way { takes: reached.arrival - at, transfers: reached.transfers });
            }
        }
        Ok(ways)
    }
}

impl Question for ReachQuestion {
    type Answer = Result<Reach, QueryError>;

    fn answer(&self, _: &Progress) -> Self::Answer {
        let network_map = &self.world.network_map;
        let ways = self.ways(&self.engine, self.at)?;
        let baseline = self.baseline.and_then(|baseline| match baseline {
            Baseline::Pinned(at) => self.ways(&self.engine, at).ok(),
            Baseline::Schedule => self.ways(&self.world.scheduled, self.at).ok(),
        });
        let only = |these: &Ways, others: &Ways| {
            these.ids().filter(|&place_rank| these[place_rank].is_some() && others[place_rank].is_none()).collect()
        };
        let (gained, lost): (Vec<PlaceRank>, Vec<PlaceRank>) =
            baseline.as_ref().map(|baseline| (only(&ways, baseline), only(baseline, &ways))).unwrap_or_default();
        let place_ranks = || ways.ids().filter(|&place_rank| ways[place_rank].is_some());
        let origin = network_map.rank_of(&self.from);
        let reached = place_ranks().filter(|&place_rank| Some(place_rank) != origin).count();
        let points = place_ranks().chain(lost.iter().copied()).filter_map(|place_rank| network_map.points[place_rank]);
        let extent = if reached > 0 { Extent::around(points.chain(network_map.place_point(&self.from))) } else { None };
        let date = self.world.timetable().zone_at(&self.from).local(self.at).date_naive();
        let nearest_day = empty::nearest_served(self.engine.timetable(), &self.from, JourneyEnd::Origin, date);
        Ok(Reach { ways, reached, baseline, gained, lost, extent, nearest_day })
    }
}
