//! Checks that plain timetable data is sound, so that nothing after it needs to.
//!
//! A timetable file with a good checksum can hold anything: whatever could make a search panic or hang ends here.

use std::ops::RangeInclusive;

use chrono::Datelike;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{
    Day, DaySet, Headway, Id, ImportOptions, LATEST_TIME, LONGEST_JOURNEY, Line, MAX_CALLS, MAX_TRIP_CALLS, Moment,
    PatternCall, Position, RuleEffect, Runs, Seconds, StopId, StopKind, TimetableData, Zone, ZoneId,
};

const MAX_DAYS: u32 = 21 * 366;
const YEARS: RangeInclusive<i32> = 1800..=3000;
/// This is more than any two zones have ever been apart.
const MAX_ZONE_SHIFT: Seconds = Seconds::hours(32);

/// Fails with the message unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err(format!($($message)+));
        }
    };
}

impl ImportOptions {
    /// Checks the ranges. The error names the option that is out of range.
    pub(crate) fn check(&self) -> Result<(), String> {
        let &Self { change_time, walk_radius, walk_speed, max_journey, .. } = self;
        ensure!(up_to(change_time, Seconds::DAY), "the change time must be from 0 to 86400 s, not {} s", change_time.0);
        ensure!(
            (0.0..=10_000.0).contains(&walk_radius),
            "the walk radius must be from 0 to 10000 m, not {walk_radius} m"
        );
        check_walk_speed(walk_speed)?;
        ensure!(
            (Seconds(1)..=LONGEST_JOURNEY).contains(&max_journey),
            "the longest journey must be above 0 and at most 336 hours (14 days), not {} hours",
            f64::from(max_journey.0) / 3600.0
        );
        Ok(())
    }
}

pub(crate) fn check_walk_speed(speed: f64) -> Result<(), String> {
    ensure!((0.1..=20.0).contains(&speed), "the walk speed must be from 0.1 to 20 m/s, not {speed} m/s");
    Ok(())
}

fn up_to(time: Seconds, most: Seconds) -> bool {
    (Seconds::ZERO..=most).contains(&time)
}

/// Checks all that the walks are derived from.
pub(super) fn check_network(data: &TimetableData) -> Result<(), String> {
    data.options.check()?;
    check_texts(data)?;
    check_days(data)?;
    check_stops(data)?;
    check_patterns(data)?;
    if let Some(streets) = &data.streets {
        check_walk_speed(streets.about().speed)?;
        ensure!(streets.is_sound(), "its streets do not fit together");
        ensure!(streets.texts().all(|text| is_printable(text)), "{CONTROL_CHARACTERS}");
    }
    check_links(data)
}

/// Checks the rest, but for the in-seat transfers. It relies on no other check, and so can run beside them.
pub(super) fn check_service(data: &TimetableData) -> Result<(), String> {
    check_timings(data)?;
    ensure!(data.shapes.is_sound(data.trips.len()), "its shapes do not fit together");
    for tariff in &data.tariffs {
        ensure!(tariff.is_sound(), "its fares do not fit together");
        ensure!(tariff.texts().all(|text| is_printable(text)), "{CONTROL_CHARACTERS}");
    }
    check_trips(data)
}

const CONTROL_CHARACTERS: &str = "a text holds control characters";

fn is_printable(text: &str) -> bool {
    let are_plain = |bytes: &[u8]| bytes.iter().fold(true, |plain, byte| plain & (b' '..=b'~').contains(byte));
    // A block of a fixed length is tested in one step. The last one overlaps the one before.
    let is_plain = match text.as_bytes().last_chunk::<16>() {
        Some(last) => are_plain(last) && text.as_bytes().as_chunks::<16>().0.iter().all(|block| are_plain(block)),
        None => are_plain(text.as_bytes()),
    };
    is_plain || !text.contains(char::is_control)
}

fn check_texts(data: &TimetableData) -> Result<(), String> {
    ensure!(data.texts.first().is_some_and(String::is_empty), "the first text is not the empty one");
    ensure!(data.lines.iter().all(|line| !line.name.is_empty()), "a line has no name");
    let mut texts = [&data.name]
        .into_iter()
        .chain(&data.options.encoding)
        .chain(data.zones.iter())
        .chain(data.texts.iter())
        .chain(data.feeds.iter().flat_map(|feed| [&feed.name, &feed.version].into_iter().chain(&feed.attributions)))
        .chain(data.operators.iter().flat_map(|operator| [&operator.id, &operator.name, &operator.phone]))
        .chain(data.lines.iter().flat_map(|line| [&line.id, &line.name, &line.long_name]))
        .chain(data.stops.iter().flat_map(|stop| [&stop.id, &stop.name, &stop.code, &stop.platform]))
        .chain(data.stops.iter().flat_map(|stop| &stop.other_names))
        .chain(data.report.iter().flat_map(|found| [&found.file, &found.message].into_iter().chain(&found.examples)));
    ensure!(texts.all(|text| is_printable(text)), "{CONTROL_CHARACTERS}");
    Ok(())
}

fn check_days(data: &TimetableData) -> Result<(), String> {
    ensure!(YEARS.contains(&data.first_date.year()), "its service starts in the year {}", data.first_date.year());
    ensure!((1..=MAX_DAYS).contains(&data.day_count), "it spans {} days", data.day_count);
    let span = Day(0)..Day(data.day_count as i32);
    let in_span = |days: &DaySet| days.last().is_none_or(|last| span.contains(&last));
    ensure!(data.day_sets.iter().all(in_span), "a service runs after the last day");
    ensure!(!data.zones.is_empty(), "it has no time zone");
    for feed in &data.feeds {
        let is_sound = span.contains(&feed.first_day) && span.contains(&feed.last_day) && data.zones.has(feed.zone);
        ensure!(is_sound, "the feed {} lies outside the span or has no time zone", feed.name);
    }
    Ok(())
}

fn check_stops(data: &TimetableData) -> Result<(), String> {
    let mut ids = FxHashSet::with_capacity_and_hasher(data.stops.len(), FxBuildHasher);
    for stop in data.stops.iter() {
        let id = &stop.id;
        ensure!(ids.insert(id), "two stops have the id {id}");
        ensure!(data.zones.has(stop.zone), "stop {id} has no time zone");
        ensure!(stop.position.is_none_or(Position::is_on_earth), "stop {id} is not on the earth");
        // Each parent is of a higher kind than its child, so there is no cycle.
        let fits = |parent: StopId| {
            data.stops.get(parent.index()).is_some_and(|parent| match (stop.kind, parent.kind) {
                (StopKind::Station, _) => false,
                (_, StopKind::Station) | (StopKind::BoardingArea, StopKind::Stop) => true,
                _ => false,
            })
        };
        ensure!(stop.parent.is_none_or(fits), "stop {id} has a parent that cannot hold it");
    }
    let has_operator = |line: &Line| line.operator.is_none_or(|operator| data.operators.has(operator));
    ensure!(data.lines.iter().all(has_operator), "a line has an unknown operator");
    Ok(())
}

fn check_patterns(data: &TimetableData) -> Result<(), String> {
    for calls in data.patterns.iter() {
        ensure!((2..=MAX_TRIP_CALLS).contains(&calls.len()), "a trip has {} calls", calls.len());
        let is_known = |call: &PatternCall| data.stops.has(call.stop) && data.texts.has(call.headsign);
        ensure!(calls.iter().all(is_known), "a call has an unknown stop or headsign");
        ensure!(calls.is_sorted_by_key(|call| call.sequence), "a trip's calls are out of order");
    }
    Ok(())
}

fn check_timings(data: &TimetableData) -> Result<(), String> {
    for times in data.timings.iter() {
        let [first, .., last] = times else { return Err("a trip has fewer than two times".to_owned()) };
        // These folds have no branch, so they take several calls a step.
        let stays_hold = times.iter().fold(true, |hold, time| hold & (time.arrival <= time.departure));
        let rides_hold = times.iter().zip(&times[1..]).fold(true, |hold, (a, b)| hold & (a.departure <= b.arrival));
        ensure!(stays_hold && rides_hold, "a trip's times step back");
        ensure!(first.departure == Seconds::ZERO, "a trip does not leave at its start");
        ensure!(-LATEST_TIME <= first.arrival && last.departure <= LATEST_TIME, "a trip takes over 30 days");
    }
    Ok(())
}

fn check_trips(data: &TimetableData) -> Result<(), String> {
    ensure!(!data.trips.is_empty(), "it has no trip");
    let mut calls: u64 = 0;
    for trip in data.trips.iter() {
        let id = &trip.id;
        ensure!(is_printable(id), "{CONTROL_CHARACTERS}");
        let has_parts = data.lines.has(trip.line)
            && data.patterns.has(trip.pattern)
            && data.timings.has(trip.timing)
            && data.day_sets.has(trip.days)
            && data.texts.has(trip.headsign)
            && data.texts.has(trip.name);
        ensure!(has_parts, "trip {id} refers to something that is not there");
        let times = &data.timings[trip.timing];
        ensure!(times.len() == data.patterns[trip.pattern].len(), "trip {id} has not as many times as calls");
        ensure!(!data.day_sets[trip.days].is_empty(), "trip {id} has no day");
        ensure!((-MAX_ZONE_SHIFT..=MAX_ZONE_SHIFT).contains(&trip.zone_shift), "trip {id} is in no time zone");
        let starts = trip.zone_shift..=trip.zone_shift + LATEST_TIME - times[times.len() - 1].departure;
        ensure!(starts.contains(&trip.start), "trip {id} has times outside 0 to 30 days");
        let repeats = |headway: Headway| (Seconds(1)..=LATEST_TIME).contains(&headway.interval);
        ensure!(trip.headway.is_none_or(repeats), "trip {id} has an impossible headway");
        calls += times.len() as u64;
    }
    ensure!(calls <= MAX_CALLS.into(), "its runs have {calls} calls, over the limit of {MAX_CALLS}");
    Ok(())
}

fn check_links(data: &TimetableData) -> Result<(), String> {
    for way in &data.pathways {
        ensure!(data.stops.has(way.from) && data.stops.has(way.to), "a pathway has an unknown end");
        ensure!(up_to(way.time, Seconds::DAY), "a pathway takes {} s", way.time.0);
    }
    let is_known = |runs: Runs| match runs {
        Runs::All => true,
        Runs::Line(line) => data.lines.has(line),
        Runs::Trip(trip) => data.trips.has(trip),
    };
    for rule in &data.rules {
        ensure!(data.stops.has(rule.from) && data.stops.has(rule.to), "a transfer rule has an unknown stop");
        ensure!(is_known(rule.from_runs) && is_known(rule.to_runs), "a transfer rule has an unknown line or trip");
        if let RuleEffect::Takes(time) = rule.effect {
            ensure!(up_to(time, LONGEST_JOURNEY), "a transfer takes {} s", time.0);
        }
    }
    Ok(())
}

/// This relies on both of the other checks.
pub(super) fn check_in_seat_transfers(data: &TimetableData) -> Result<(), String> {
    if data.in_seat_transfers.is_empty() {
        return Ok(());
    }
    let clock = Zone::named(&data.zones[ZoneId(0)]).ok_or("its time zone is unknown")?;
    let dates = data.first_date.iter_days().take(data.day_count as usize);
    let day_starts: Vec<Moment> = dates.map(|date| clock.service_start(date)).collect();
    let day_start = |day: Day| day_starts[day.0 as usize];
    // Many links differ only in their trips, so the days are gone through once for them all.
    let mut checked = FxHashMap::default();
    for link in &data.in_seat_transfers {
        let has_parts = data.trips.has(link.from) && data.trips.has(link.to) && data.day_sets.has(link.days);
        ensure!(has_parts, "an in-seat transfer refers to something that is not there");
        let (from, to) = (&data.trips[link.from], &data.trips[link.to]);
        let offset = i32::from(link.day_offset);
        let least_between_days = *checked.entry((link.days, from.days, to.days, offset)).or_insert_with(|| {
            let both_run =
                |day| data.day_sets[from.days].contains(day) && data.day_sets[to.days].contains(day + offset);
            let between = |day| both_run(day).then(|| day_start(day + offset) - day_start(day));
            data.day_sets[link.days].iter().map(between).min().flatten()
        });
        let Some(between_days) = least_between_days else {
            return Err(format!("trip {} continues as {} on a day on which they do not both run", from.id, to.id));
        };
        let arrival = from.start + data.timings[from.timing].last().map_or(Seconds::ZERO, |time| time.arrival);
        let is_later = (link.from, 0) != (link.to, offset) && arrival <= between_days + to.start;
        ensure!(is_later, "trip {} continues as {}, which leaves before it arrives", from.id, to.id);
    }
    Ok(())
}
