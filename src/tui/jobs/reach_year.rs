//! The travel time to every place on every day, from one search.

use chrono::NaiveTime;

use super::{Background, Question};
use crate::advice::reach::ReachYear;
use crate::app::report::season::reach as words;
use crate::base::progress::Progress;
use crate::engine::{Engine, Options, QueryError, ReachSeason};
use crate::timetable::{Day, Place, Seconds};
use crate::tui::geometry::extra_tracks::extra_tracks;
use crate::tui::geometry::ground::Extent;
use crate::tui::geometry::hops::Track;
use crate::tui::state::shared::Shared;
use crate::tui::state::world::World;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ReachYearQuestion {
    pub world: Shared<World>,
    pub engine: Shared<Engine>,
    pub from: Place,
    pub at: NaiveTime,
    pub budget: Seconds,
    pub options: Options,
}

#[derive(Debug)]
pub(crate) struct Year {
    pub season: ReachSeason,
    pub places: ReachYear,
    /// The days of each group of places.
    pub words: Vec<String>,
    pub tracks: Vec<Track>,
    /// Around all that is ever reached.
    pub extent: Option<Extent>,
}

impl Question for ReachYearQuestion {
    type Answer = Result<Shared<Year>, QueryError>;
    const IS_QUICK: bool = false;

    fn answer(&self, progress: &Progress) -> Self::Answer {
        static POOL: Background = Background::new();
        let season =
            POOL.run(|| self.engine.reach_season(&self.from, self.at, self.budget, &self.options, progress))?;
        let timetable = self.engine.timetable();
        let network_map = &self.world.network_map;
        let places = ReachYear::new(timetable, &self.world.places, &self.from, &season);
        let reached = places.groups.iter().flat_map(|group| &group.places).copied();
        let days = Day(0)..=timetable.day(*timetable.span().end());
        let mut tracks = network_map.tracks(&places.best, self.budget, &days);
        tracks.extend(extra_tracks(network_map, &self.engine, &places.best, &days));
        Ok(Shared::new(Year {
            words: places.groups.iter().map(|group| words::days(timetable, &places, &group.days)).collect(),
            tracks,
            extent: network_map.extent_of(&self.from, reached),
            season,
            places,
        }))
    }
}
