//! One scene of the demonstration: a journey, and a mishap that breaks it but leaves a rescue.

use super::simulate::{BUSIEST, Mishap, dice, is_undisturbed};
use super::{Pair, Question};
use crate::advice::query::Query;
use crate::advice::rider::Rider;
use crate::app::input::place::ChosenPlace;
use crate::base::progress::Progress;
use crate::engine::{Engine, Journey, Options, When};
use crate::timetable::{Moment, Seconds};
use crate::tui::state::shared::Shared;
use crate::tui::state::speed::Speed;
use crate::tui::state::world::World;

/// So many pairs of places are tried, and so many journeys between those that are asked for.
const PAIRS_TRIED: usize = 60;
const JOURNEYS_TRIED: usize = 8;
/// A rescue that arrives later than this after the plan is dull to watch.
const LONGEST_SETBACK: Seconds = Seconds::minutes(75);
/// A change with more time to spare takes an unlikely delay to break.
const MOST_SPARE: Seconds = Seconds::minutes(25);
/// A journey with a change must save more than this.
const WORTH_A_CHANGE: Seconds = Seconds::minutes(10);
/// At less than this, the wait for a rescue drags.
const SLOWEST: Speed = Speed(60);
/// The least real seconds before the rider sets off.
const OPENING: u32 = 2;
/// The real seconds until the mishap, in which the audience takes the scene in.
const CALM: u32 = 7;
/// The most real seconds that the planned journey takes.
const LENGTH: u32 = 45;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SceneQuestion {
    pub world: Shared<World>,
    pub engine: Shared<Engine>,
    pub options: Options,
    /// How many came before.
    pub number: usize,
    pub at: Moment,
    /// The origin and the destination to try first.
    pub ends: Option<[ChosenPlace; 2]>,
    /// Whether the user has named them, so that a journey without a change will do.
    pub is_named: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Scene {
    pub ends: [ChosenPlace; 2],
    pub journey: Journey,
    pub speed: Speed,
    pub start: Moment,
    pub mishap: Mishap,
    pub mishap_at: Moment,
}

/// Invents what happens to a journey, no later than at the given instant, and says when.
type Plot = fn(&Journey, Moment) -> Option<(Mishap, Moment)>;

impl Question for SceneQuestion {
    type Answer = Option<Scene>;

    fn answer(&self, progress: &Progress) -> Self::Answer {
        let mut plots: Vec<Plot> = vec![missed_change];
        if self.is_named {
            plots.push(cancelled_ride);
        }
        let asked_for = plots.into_iter().find_map(|plot| self.between(self.ends.as_ref()?, JOURNEYS_TRIED, plot));
        asked_for.or_else(|| {
            let (mut random, places) = (dice(self.number), self.world.places.places());
            let mut place = || random.choice(places.iter().take(BUSIEST)).map(ChosenPlace::from);
            let mut tries = (0..PAIRS_TRIED).take_while(|_| !progress.is_cancelled());
            tries.find_map(|_| self.between(&[place()?, place()?], 1, missed_change))
        })
    }
}

impl SceneQuestion {
    fn between(&self, ends: &[ChosenPlace; 2], most: usize, plot: Plot) -> Option<Scene> {
        let [from, to] = ends.clone().map(|chosen| chosen.place);
        let pair = Pair { engine: self.engine.clone(), from, to, options: self.options.clone() };
        let query = pair.query();
        let journeys = std::iter::successors(query.soonest(self.at), |last| query.soonest(last.departure + Seconds(1)));
        journeys.take(most).filter(|journey| !has_direct_rival(query, journey)).find_map(|journey| {
            let speed =
                Speed::ALL.into_iter().find(|speed| *speed >= SLOWEST && speed.over(LENGTH) >= journey.duration())?;
            let (mishap, mishap_at) = plot(&journey, journey.departure + speed.over(CALM - OPENING))?;
            let start = mishap_at - speed.over(CALM);
            let engine = &mishap.laid_over(&self.engine)?;
            let onward = Rider::new(journey.clone()).go_on(Query { engine, ..query }, mishap_at);
            let is_rescued = onward.setback.is_some()
                && onward.rider.stranded_after.is_none()
                && onward.rider.journey.arrival - journey.arrival <= LONGEST_SETBACK;
            is_rescued.then(|| Scene { ends: ends.clone(), journey, speed, start, mishap, mishap_at })
        })
    }
}

/// Whether a local would rather stay on one vehicle.
fn has_direct_rival(query: Query, journey: &Journey) -> bool {
    let is_rival = |other: &Journey| other.transfers == 0 && other.arrival <= journey.arrival + WORTH_A_CHANGE;
    journey.transfers > 0
        && query.plan(When::DepartAt(journey.departure)).is_ok_and(|answer| answer.journeys.iter().any(is_rival))
}

/// The ride before the first change is held up just too long.
fn missed_change(journey: &Journey, latest: Moment) -> Option<(Mishap, Moment)> {
    let (ride, spare) =
        journey.rides().zip(journey.rides().skip(1)).find_map(|(ride, next)| Some((ride, next.spare?)))?;
    if spare > MOST_SPARE || !is_undisturbed(&ride.run) {
        return None;
    }
    let at = latest.min(Moment(ride.start().departure.0.midpoint(ride.end().arrival.0)));
    Some((Mishap::delay(ride.run.clone(), Seconds::minutes(spare.0 / 60 + 4), at)?, at))
}

/// The first ride is cancelled just before the rider would set off.
fn cancelled_ride(journey: &Journey, _: Moment) -> Option<(Mishap, Moment)> {
    let ride = journey.rides().next()?;
    Some((Mishap { run: ride.run.clone(), call: ride.board, delay: None }, journey.departure))
}
