//! Turns the timetable of format 1 into today's. What that format did not store is absent or switched off.

use super::layout;
use crate::timetable::*;

/// Returns `None` if the first date is no date. `Timetable::new` checks the rest.
pub(super) fn timetable(old: layout::Timetable) -> Option<TimetableData> {
    Some(TimetableData {
        name: old.name,
        options: options(old.options),
        first_date: old.first_date.parse().ok()?,
        day_count: old.day_count,
        zones: old.zones.into(),
        feeds: each(old.feeds, feed),
        operators: each(old.operators, operator),
        lines: each(old.lines, line),
        stops: each(old.stops, stop),
        trips: each(old.trips, trip),
        patterns: each(old.patterns, |calls| each(calls, call)),
        timings: old.timings.into_iter().map(|times| times.into_iter().map(call_time)).collect(),
        day_sets: each(old.day_sets, DaySet::from),
        texts: old.texts.into(),
        pathways: each(old.pathways, pathway),
        rules: each(old.rules, rule),
        in_seat_transfers: each(old.in_seat_transfers, in_seat_transfer),
        estimates: Default::default(),
        shapes: Default::default(),
        streets: None,
        tariffs: Vec::new(),
        report: each(old.report, finding),
    })
}

fn each<Old, New, All: FromIterator<New>>(old: Vec<Old>, upgrade: impl Fn(Old) -> New) -> All {
    old.into_iter().map(upgrade).collect()
}

fn options(old: layout::Options) -> ImportOptions {
    ImportOptions {
        change_time: Seconds(old.change_time),
        walk_radius: old.walk_radius,
        walk_speed: old.walk_speed,
        max_journey: Seconds(old.max_journey),
        blocks: old.blocks,
        run_through: false,
        encoding: old.encoding,
    }
}

fn feed(old: layout::Feed) -> Feed {
    Feed {
        name: old.name,
        zone: ZoneId(old.zone),
        first_day: Day(old.first_day),
        last_day: Day(old.last_day),
        end_date: None,
        version: old.version,
        attributions: old.attributions,
    }
}

fn operator(old: layout::Operator) -> Operator {
    Operator { id: old.id, name: old.name, phone: old.phone }
}

fn line(old: layout::Line) -> Line {
    Line {
        id: old.id,
        name: old.name,
        long_name: old.long_name,
        mode: mode(old.mode),
        colour: old.colour,
        text_colour: old.text_colour,
        operator: old.operator.map(OperatorId),
    }
}

fn stop(old: layout::Stop) -> Stop {
    Stop {
        id: old.id,
        name: old.name,
        other_names: old.other_names,
        code: old.code,
        platform: old.platform,
        position: old.position.map(|old| Position { latitude: old.latitude, longitude: old.longitude }),
        kind: stop_kind(old.kind),
        parent: old.parent.map(StopId),
        step_free: known(old.step_free),
        zone: ZoneId(old.zone),
    }
}

fn trip(old: layout::Trip) -> Trip {
    Trip {
        id: old.id.as_str().into(),
        line: LineId(old.line),
        pattern: PatternId(old.pattern),
        timing: TimingId(old.timing),
        start: Seconds(old.start),
        zone_shift: Seconds(old.zone_shift),
        days: DaySetId(old.days),
        headsign: TextId(old.headsign),
        name: TextId(old.name),
        direction: None,
        headway: old.headway.map(|old| Headway { interval: Seconds(old.interval), exact: old.exact }),
        step_free: known(old.step_free),
        bicycles: known(old.bicycles),
    }
}

fn call(old: layout::PatternCall) -> PatternCall {
    PatternCall {
        stop: StopId(old.stop),
        sequence: old.sequence,
        pickup: access(old.pickup),
        drop_off: access(old.drop_off),
        headsign: TextId(old.headsign),
    }
}

fn call_time(old: layout::CallTime) -> CallTime {
    CallTime { arrival: Seconds(old.arrival), departure: Seconds(old.departure) }
}

fn pathway(old: layout::Pathway) -> Pathway {
    Pathway { from: StopId(old.from), to: StopId(old.to), time: Seconds(old.time), step_free: old.step_free }
}

fn rule(old: layout::TransferRule) -> TransferRule {
    TransferRule {
        from: StopId(old.from),
        to: StopId(old.to),
        from_runs: runs(old.from_runs),
        to_runs: runs(old.to_runs),
        effect: effect(old.effect),
    }
}

fn in_seat_transfer(old: layout::InSeatTransfer) -> InSeatTransfer {
    InSeatTransfer { from: TripId(old.from), to: TripId(old.to), day_offset: old.day_offset, days: DaySetId(old.days) }
}

fn finding(old: layout::Finding) -> Finding {
    Finding { file: old.file, message: old.message, count: old.count, examples: old.examples }
}

fn runs(old: layout::Runs) -> Runs {
    match old {
        layout::Runs::All => Runs::All,
        layout::Runs::Line(line) => Runs::Line(LineId(line)),
        layout::Runs::Trip(trip) => Runs::Trip(TripId(trip)),
    }
}

fn effect(old: layout::RuleEffect) -> RuleEffect {
    match old {
        layout::RuleEffect::DefaultTime => RuleEffect::DefaultTime,
        layout::RuleEffect::Waits => RuleEffect::Waits,
        layout::RuleEffect::Takes(time) => RuleEffect::Takes(Seconds(time)),
        layout::RuleEffect::Impossible => RuleEffect::Impossible,
    }
}

fn mode(old: layout::Mode) -> Mode {
    match old {
        layout::Mode::Rail => Mode::Rail,
        layout::Mode::Metro => Mode::Metro,
        layout::Mode::Tram => Mode::Tram,
        layout::Mode::Bus => Mode::Bus,
        layout::Mode::Ferry => Mode::Ferry,
        layout::Mode::Cable => Mode::Cable,
        layout::Mode::Other => Mode::Other,
    }
}

fn stop_kind(old: layout::StopKind) -> StopKind {
    match old {
        layout::StopKind::Stop => StopKind::Stop,
        layout::StopKind::Station => StopKind::Station,
        layout::StopKind::Entrance => StopKind::Entrance,
        layout::StopKind::Node => StopKind::Node,
        layout::StopKind::BoardingArea => StopKind::BoardingArea,
    }
}

fn known(old: layout::Known) -> Known {
    match old {
        layout::Known::Unknown => Known::Unknown,
        layout::Known::Yes => Known::Yes,
        layout::Known::No => Known::No,
    }
}

fn access(old: layout::Access) -> Access {
    match old {
        layout::Access::Regular => Access::Regular,
        layout::Access::Barred => Access::Barred,
        layout::Access::PhoneAhead => Access::PhoneAhead,
        layout::Access::OnRequest => Access::OnRequest,
    }
}
