//! Search times, among them the paper's figure 1.

use std::time::Duration;

use anyhow::Result;

use super::report::{Section, Unit, mean, timed};
use super::sample::{Sampler, depart_at, whole_day};
use crate::advice::around::{Around, Timing};
use crate::advice::listing::{Listing, Selection};
use crate::advice::query::Query;
use crate::advice::recommend::Profile;
use crate::base::progress::Progress;
use crate::engine::{Engine, Request, When};
use crate::timetable::{Day, Mode, Seconds};

/// So many questions are asked first and not counted, so that their days are cached.
const WARM_UP: usize = 20;

/// Random days may have little service. After so many empty answers for each one wanted, the sample stays smaller.
const TRIES: usize = 10;

const TABLE_ROWS: usize = 10;

/// The time of each, with legs.
pub(super) fn time_each(engine: &Engine, requests: &[Request], progress: &Progress) -> Result<Vec<Duration>> {
    progress.begin("Searching", requests.len() as u64);
    let time = |request: &Request| {
        let (answer, time) = timed(|| engine.plan(request));
        answer?;
        progress.advance(1);
        Ok(time)
    };
    requests.iter().take(WARM_UP).try_for_each(|request| engine.plan(request).map(drop))?;
    requests.iter().map(time).collect()
}

pub(super) fn on_one_day(engine: &Engine, sampler: &mut Sampler, count: usize, progress: &Progress) -> Result<Section> {
    let mut section = Section::new(format!("Searches on {}", engine.timetable().date(sampler.day)));
    let plain = sampler.requests(count, depart_at);
    let varied = |vary: fn(&mut Request)| -> Vec<Request> {
        let mut requests = plain.clone();
        requests.iter_mut().for_each(vary);
        requests
    };
    let arrive_by = varied(|request| {
        if let When::DepartAt(time) = request.when {
            request.when = When::ArriveBy(time);
        }
    });
    let with_options = varied(|request| {
        request.options.extra_change = Seconds::minutes(3);
        request.options.modes = Some(Mode::ALL.iter().copied().filter(|&mode| mode != Mode::Ferry).collect());
    });
    section.timing("depart at", &time_each(engine, &plain, progress)?);
    section.timing("depart at, with options", &time_each(engine, &with_options, progress)?);
    section.timing("depart at, not preprocessed", &time_each(&engine.afresh(), &plain, progress)?);
    section.timing("arrive by", &time_each(engine, &arrive_by, progress)?);
    section.timing("whole-day window", &time_each(engine, &sampler.requests(count / 10, whole_day), progress)?);

    // Each day is asked once, after the one before, as by a user who steps through the days.
    engine.forget_days();
    let last = Day(engine.timetable().data.day_count as i32 - 1);
    let mut steps = Vec::new();
    for day in (0..8).map(|step| sampler.day + step).filter(|&day| day <= last).collect::<Vec<Day>>() {
        let request = sampler.request(day, depart_at);
        let cached = engine.cached_bytes();
        let (answer, time) = timed(|| engine.plan(&request));
        answer?;
        steps.extend((day > sampler.day && engine.cached_bytes() != cached).then_some(time));
    }
    section.timing("depart at, on a day not cached", &steps);
    Ok(section)
}

/// The planner's table, as the exact list and as advice.
pub(super) fn tables(engine: &Engine, sampler: &mut Sampler, count: usize, progress: &Progress) -> Result<Section> {
    let mut section = Section::new(format!("A table of {TABLE_ROWS} journeys"));
    let requests = sampler.requests(count, depart_at);
    progress.begin("Listing journeys", requests.len() as u64);
    let (mut exact, mut advised) = (Vec::new(), Vec::new());
    for request in &requests {
        let When::DepartAt(at) = request.when else { continue };
        let around = Around::new(Timing::LeaveAfter, at, TABLE_ROWS);
        let time = |selection| Listing::new(Query::of(engine, request), &around, selection).map(|listing| listing.took);
        // The first search of a pair loads its days and bounds, for whichever list comes first.
        time(Selection::Pareto)?;
        advised.push(time(Selection::Advice(Profile::default()))?);
        exact.push(time(Selection::Pareto)?);
        progress.advance(1);
    }
    section.timing("Pareto table", &exact);
    section.timing("advice", &advised);
    section.figure("advice against the table", mean(&advised) / mean(&exact), Unit::Ratio);
    Ok(section)
}

pub(super) fn on_random_days(
    engine: &Engine,
    sampler: &mut Sampler,
    count: usize,
    progress: &Progress,
) -> Result<Section> {
    let mut section = Section::new("Whole-day windows on random days, without those that have no journey");
    progress.begin("Searching random days", count as u64);
    let unprepared = engine.afresh();
    let mut cold = Vec::new();
    let mut cached = Vec::new();
    let mut on_demand = Vec::new();
    for _ in 0..count * TRIES {
        let day = sampler.any_day();
        let request = sampler.request(day, whole_day);
        engine.forget_days();
        let (answer, time) = timed(|| engine.plan(&request));
        if answer?.journeys.is_empty() {
            continue;
        }
        cold.push(time);
        cached.push(timed(|| engine.plan(&request)).1);
        unprepared.plan(&request)?;
        on_demand.push(timed(|| unprepared.plan(&request)).1);
        progress.advance(1);
        if cold.len() == count {
            break;
        }
    }
    section.figure("without against with transfers", mean(&on_demand) / mean(&cached), Unit::Ratio);
    section.timing("cold days", &cold);
    section.timing("cached days", &cached);
    section.timing("without precomputed transfers", &on_demand);
    Ok(section)
}

pub(super) fn season(engine: &Engine, sampler: &mut Sampler, progress: &Progress) -> Result<Section> {
    let mut section = Section::new("A season");
    let timetable = engine.timetable();
    let mut pairs = (0..TRIES).map(|_| sampler.request(sampler.day, whole_day)).collect::<Vec<Request>>();
    let served = pairs.iter().position(|pair| engine.plan(pair).is_ok_and(|answer| !answer.journeys.is_empty()));
    let pair = pairs.swap_remove(served.unwrap_or(0));
    progress.begin("Searching a season", 0);
    engine.forget_days();
    let (days, together) = timed(|| engine.season(&pair.from, &pair.to, &pair.options));
    let days = days?;
    let cached = engine.cached_bytes();
    engine.forget_days();
    let (done, singly) = timed(|| {
        days.iter().try_for_each(|day| {
            let when = When::whole_day(timetable.zone_at(&pair.from), day.date);
            engine.plan(&Request { when, ..pair.clone() }).map(drop)
        })
    });
    done?;
    section.time("all days, none cached", together);
    section.time("its days one by one", singly);
    section.figure("season against one by one", together.div_duration_f64(singly), Unit::Ratio);
    section.figure("cached after it", cached as f64, Unit::Bytes);
    Ok(section)
}
