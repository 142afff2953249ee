//! The ways over the streets: those of the listed journeys' walks, and all that can be walked to in the time left.

use super::Question;
use super::reach::ReachQuestion;
use crate::advice::walks::{WalkStops, WalkWays};
use crate::base::progress::Progress;
use crate::engine::Options;
use crate::timetable::Place;
use crate::tui::geometry::shading::Shading;
use crate::tui::state::shared::Shared;
use crate::tui::state::world::World;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct WalksQuestion {
    pub world: Shared<World>,
    pub ends: [Place; 2],
    pub options: Options,
    pub walks: Vec<WalkStops>,
}

impl Question for WalksQuestion {
    type Answer = WalkWays;

    fn answer(&self, _: &Progress) -> Self::Answer {
        WalkWays::find(self.world.timetable(), self.ends.each_ref(), &self.options, &self.walks)
    }
}

/// The streets in reach take longer to find than the stops, so the map does not wait for them.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ShadingQuestion(pub ReachQuestion);

impl Question for ShadingQuestion {
    type Answer = Shading;

    fn answer(&self, _: &Progress) -> Self::Answer {
        Shading::new(&self.0.world.network_map, &self.0.outset().streets().unwrap_or_default())
    }
}
