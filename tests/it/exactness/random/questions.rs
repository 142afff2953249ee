//! Random questions, mostly at the hours when things run, and often at the very second of a call.

use super::dice::Dice;
use super::{Recipe, Theme, stops};
use crate::exactness::model::clock::{self, DAY, HOUR, Instant, MINUTE};
use crate::exactness::model::network::{Kind, Network};
use crate::exactness::model::question::{Need, Place, Question, When, Wishes};
use crate::exactness::model::search::Rider;
use crate::exactness::model::world::World;

/// `focus` is the day around which changes are made.
pub fn one(dice: &mut Dice, recipe: Recipe, theme: &Theme, focus: Option<i64>, world: &World) -> Question {
    let network = world.network;
    let from = place(dice, network, recipe.wishes);
    let wishes = if recipe.wishes && dice.chance(85) { wishes(dice, theme, network) } else { Wishes::default() };

    let day = match focus {
        _ if dice.chance(3) => dice.pick(&[-20, -1, theme.days, theme.days + 1, theme.days + 30]),
        Some(focus) if dice.chance(85) => (focus + dice.pick(&[0, 0, 0, 0, -1, -1, 1])).clamp(0, theme.days - 1),
        _ => dice.number(0..=theme.days - 1),
    };
    let peak = clock::service_start(network.feeds[0], theme.date(day)) + theme.peak;
    let start = instant(dice, theme, world, peak - HOUR);
    let (to, arrival) = match far_destination(dice, world, &from, start, &wishes) {
        Some(reached) if dice.chance(80) => reached,
        _ => (place(dice, network, recipe.wishes), peak + 2 * HOUR),
    };
    let lengths = [0, 20 * MINUTE, 2 * HOUR, 2 * HOUR, 5 * HOUR, DAY, DAY, 2 * DAY + HOUR];
    let end = start + dice.pick(&lengths);
    match dice.number(0..=29) {
        0..=9 => Question::Plan { from, to, when: When::DepartAt(start), wishes },
        10..=17 => Question::Plan { from, to, when: When::Window(start, end), wishes },
        18..=23 => Question::Plan { from, to, when: When::ArriveBy(instant(dice, theme, world, arrival)), wishes },
        24..=26 => Question::Reach { from, at: start, budget: dice.pick(&lengths), wishes },
        27..=28 => {
            Question::Board { place: place(dice, network, false), arrivals: dice.chance(50), from: start, until: end }
        }
        _ => Question::Season { from, to, wishes },
    }
}

/// A place that takes many transfers to reach, and the earliest arrival there.
fn far_destination(
    dice: &mut Dice,
    world: &World,
    from: &Place,
    start: Instant,
    wishes: &Wishes,
) -> Option<(Place, Instant)> {
    let network = world.network;
    let mut reached = Rider::new(world, wishes).reach(from, start, network.settings.max_journey);
    reached.retain(|&(_, arrival, _)| arrival > start + 10 * MINUTE);
    let sample = (0..5).filter_map(|_| dice.pick_from(reached.iter().copied()));
    let (stop, arrival, _) = sample.max_by_key(|&(_, _, transfers)| transfers)?;
    let place = match (dice.number(0..=9), network.point(stop)) {
        (0, Some(point)) => Place::Point(stops::near(dice, point, 700)),
        (1, _) => Place::Stops(vec![stop, dice.pick(&reached).0]),
        (2..=3, _) => Place::Stops(vec![network.station(stop)]),
        _ => Place::Stops(vec![stop]),
    };
    Some((place, arrival))
}

/// Mostly within the two and a half hours after `earliest`.
fn instant(dice: &mut Dice, theme: &Theme, world: &World, earliest: Instant) -> Instant {
    let hours = if dice.chance(15) { DAY } else { 150 * MINUTE };
    let rough = earliest + theme.up_to(dice, hours);
    let times = world.runs.iter().flat_map(|run| &run.calls).flat_map(|call| [call.arrival, call.departure]);
    // Both ends of the period that max-journey allows are edges too.
    let longest = world.network.settings.max_journey;
    let offset = dice.pick(&[0, 0, 0, 0, longest, -longest]);
    let edge = times.map(|time| time + offset).min_by_key(|time| (time - rough).abs());
    let edge = edge.filter(|edge| (edge - rough).abs() < HOUR && dice.chance(50));
    edge.map_or(rough, |edge| edge + dice.pick(&[0, 0, 1, -1]))
}

fn place(dice: &mut Dice, network: &Network, may_be_a_point: bool) -> Place {
    let served = |dice: &mut Dice| {
        let calls = &network.trips[dice.index(network.trips.len())].calls;
        dice.pick(calls).stop
    };
    let stop = served(dice);
    match (dice.number(0..=19), network.point(stop)) {
        (0..=2, Some(point)) if may_be_a_point => Place::Point(stops::near(dice, point, 700)),
        (3..=4, _) => Place::Stops(vec![stop, served(dice)]),
        (5..=9, _) => Place::Stops(vec![network.station(stop)]),
        (10, _) => {
            let others = network.stops_of_kind(Kind::Entrance).chain(network.stops_of_kind(Kind::Stop));
            Place::Stops(dice.pick_from(others).into_iter().collect())
        }
        _ => Place::Stops(vec![stop]),
    }
}

fn wishes(dice: &mut Dice, theme: &Theme, network: &Network) -> Wishes {
    let rate = dice.pick(&[12, 12, 30]);
    let need = |dice: &mut Dice| match dice.chance(rate) {
        true if theme.is_accessible && dice.chance(40) => Need::Confirmed,
        true => Need::UnlessRuledOut,
        false => Need::No,
    };
    let modes = ["rail", "metro", "tram", "bus", "ferry", "cable", "other"];
    let avoided_count = if dice.chance(rate) { dice.pick(&[1, 1, 2]) } else { 0 };
    Wishes {
        max_transfers: dice.chance(rate).then(|| dice.pick(&[0, 1, 1, 2, 2, 3, 200])),
        extra_change: if dice.chance(rate) { dice.pick(&[1, MINUTE, 5 * MINUTE, 20 * MINUTE, 22 * HOUR]) } else { 0 },
        modes: dice.chance(rate).then(|| modes.into_iter().filter(|_| dice.chance(80)).collect()),
        avoid_lines: dice.chance(rate).then(|| dice.index(network.lines.len())).into_iter().collect(),
        avoid_operators: dice.chance(rate / 2).then(|| dice.pick(&network.lines).operator).into_iter().collect(),
        via: dice.chance(rate + 5).then(|| (place(dice, network, false), dice.pick(&[0, 0, 5 * MINUTE, HOUR, DAY]))),
        step_free: need(dice),
        bicycle: need(dice),
        max_walk: dice.chance(rate).then(|| dice.pick(&[0, 45, 150, 300, 600])),
        end_walk: dice.chance(40).then(|| dice.pick(&[0, 100, 350, 450, 600, 900, 1500, 3350, HOUR])),
        avoid_stops: (0..avoided_count).map(|_| place(dice, network, false)).collect(),
    }
}
