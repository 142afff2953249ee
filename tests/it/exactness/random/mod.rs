//! Makes cases from seeds.
//!
//! Each network switches its own few oddities on, so that they also occur alone and do not hide one another.

mod changes;
mod dice;
mod questions;
mod rules;
mod stops;
mod streets;
mod trips;

use jiff::civil::{Date, date};

use self::dice::Dice;
use super::bridge::Setup;
use super::case::{Case, Stage};
use super::model::clock::{self, DAY, HOUR, MINUTE, Secs, ZoneName};
use super::model::network::{Network, Settings};
use super::model::world::World;

/// What the cases of one test may contain.
#[derive(Clone, Copy, Debug, Default)]
pub struct Recipe {
    /// Rules for routes and trips, staying aboard, frequencies, pathways, stop zones and second feeds.
    pub all_of_gtfs: bool,
    /// Weekly calendars over many weeks, in place of a few irregular days.
    pub many_weeks: bool,
    /// With `many_weeks`: for months, each service runs on days of its own, so that hardly two days are alike.
    pub irregular: bool,
    pub wishes: bool,
    pub changes: bool,
    /// With `changes`: they add stops, and often extra trips through those.
    pub new_stops: bool,
    pub streets: bool,
}

/// What the parts of one case have in common, so that they meet.
struct Theme {
    first_date: Date,
    days: i64,
    /// Most things happen in the three hours from this time of day.
    peak: Secs,
    /// Times are multiples of this, so a coarse one makes many of them equal.
    tick: Secs,
    /// Whether most stops and trips are said to be step-free and to take bicycles.
    is_accessible: bool,
}

/// Zones with a date on which their clocks change, or an ordinary one.
const CLOCKS: &[(ZoneName, Date)] = &[
    ("Europe/Berlin", date(2026, 3, 29)),
    ("Europe/Berlin", date(2026, 10, 25)),
    ("Europe/Berlin", date(2026, 6, 3)),
    ("America/New_York", date(2026, 3, 8)),
    ("America/New_York", date(2026, 11, 1)),
    ("Australia/Lord_Howe", date(2026, 4, 5)),
    ("Asia/Kolkata", date(2026, 3, 29)),
];
const OTHER_ZONES: &[ZoneName] =
    &["Europe/London", "Europe/Helsinki", "America/New_York", "Asia/Kolkata", "Europe/Berlin"];

pub fn case(seed: u64, recipe: Recipe) -> Case {
    let dice = &mut Dice::new(seed);
    let (zone, notable_date) = dice.pick(CLOCKS);
    let days = match recipe.many_weeks {
        true if recipe.irregular => dice.number(140..=170),
        // Past the 64 days that one machine word holds.
        true if dice.chance(25) => dice.number(65..=140),
        true => dice.number(22..=50),
        false => dice.number(1..=9),
    };
    let theme = Theme {
        first_date: clock::days_after(notable_date, -dice.number(0..=days - 1)),
        days,
        peak: dice.pick(&[0, HOUR, 8 * HOUR, 8 * HOUR, 22 * HOUR, 23 * HOUR, 25 * HOUR]),
        tick: dice.pick(&[1, MINUTE, MINUTE, 5 * MINUTE, 5 * MINUTE, 10 * MINUTE]),
        is_accessible: dice.chance(70),
    };
    let mut network = Network { settings: settings(dice, recipe), feeds: vec![zone], ..Network::default() };
    if recipe.all_of_gtfs && dice.chance(20) {
        network.feeds.push(dice.pick(OTHER_ZONES));
    }
    let sites = stops::add(dice, recipe, &theme, &mut network);
    trips::add(dice, recipe, &theme, &sites, &mut network);
    rules::add(dice, recipe, &theme, &mut network);
    if recipe.new_stops {
        stops::add_new(dice, &theme, &mut network);
    }
    if recipe.streets {
        streets::add(dice, &mut network);
    }

    let mut stages = Vec::new();
    let mut changes = Vec::new();
    let focus = dice.number(0..=days - 1);
    for _ in 0..if recipe.changes { dice.number(2..=6) } else { 1 } {
        if recipe.changes {
            changes::step(dice, &theme, focus, &network, &mut changes);
        }
        let world = World::new(&network, &changes).expect("the changes are valid");
        let (count, focus) = if recipe.changes { (10, Some(focus)) } else { (30, None) };
        let questions = (0..count).map(|_| questions::one(dice, recipe, &theme, focus, &world)).collect();
        stages.push(Stage { changes: changes.clone(), questions });
    }
    let fourth = if recipe.changes && dice.chance(70) { Setup::ReducedLate } else { Setup::FromFile };
    let mut setups = vec![Setup::OnDemand, Setup::Unreduced, Setup::Reduced, fourth];
    if recipe.changes {
        setups.push(Setup::TightBudget { added_transfers: dice.pick(&[0, 12]) });
    }
    Case { network, setups, stages }
}

fn settings(dice: &mut Dice, recipe: Recipe) -> Settings {
    let longest = if recipe.many_weeks { 3 * DAY } else { 14 * DAY };
    Settings {
        change_time: dice.pick(&[0, 0, 60, 120, 120, 300]),
        walk_radius: dice.pick(&[0.0, 250.0, 400.0, 400.0, 400.0, 1500.0]),
        walk_speed: dice.pick(&[0.7, 1.0, 1.0, 2.5]),
        max_journey: dice.pick(&[90 * MINUTE, 4 * HOUR, 23 * HOUR, DAY, 26 * HOUR, 2 * DAY, 2 * DAY, 2 * DAY, longest]),
        blocks: recipe.all_of_gtfs && dice.chance(40),
        run_through: dice.chance(90),
    }
}

impl Theme {
    fn date(&self, day: i64) -> Date {
        clock::days_after(self.first_date, day)
    }

    /// A multiple of the tick, from 0 to about `most`.
    fn up_to(&self, dice: &mut Dice, most: Secs) -> Secs {
        dice.number(0..=(most / self.tick).max(1)) * self.tick
    }
}
