//! Where the vehicles are: where they say they are, or else where their times put them.

mod crowding;
mod doubles;
mod report;
#[cfg(test)]
mod tests;
mod vehicle;
mod way;

use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::RangeInclusive;

pub(crate) use self::crowding::{Crowding, Load};
use self::doubles::Seen;
use self::report::Report;
pub(crate) use self::vehicle::Vehicle;
use self::way::{next_call, position};
use crate::engine::{Engine, Run};
use crate::gtfs::realtime::VehicleReport;
use crate::timetable::{Moment, Occupancy, RunName};

/// All that moves in a stretch of time. It takes a while to gather, and then tells quickly where everything is.
#[derive(Clone, Debug)]
pub(crate) struct Fleet {
    runs: Vec<Duty>,
    /// The reports that name no known run.
    strays: Vec<Report>,
}

/// A run, with what is said of its vehicle.
#[derive(Clone, Debug)]
struct Duty {
    run: Run,
    under_way: RangeInclusive<Moment>,
    /// The newest is first.
    reports: Vec<Report>,
}

impl Fleet {
    /// Gathers the runs that move from `from` to `until` under the engine's changes, and those that report.
    pub fn new<'a>(
        engine: &Engine,
        reports: impl IntoIterator<Item = &'a VehicleReport>,
        from: Moment,
        until: Moment,
    ) -> Self {
        let mut runs: Vec<Duty> = engine.runs_between(from, until).into_iter().map(Duty::new).collect();
        let mut reports: Vec<_> = reports.into_iter().filter(|it| report::is_fresh_between(it, from, until)).collect();
        reports.sort_by_key(|report| Reverse(report.made));
        let mut strays = Vec::new();
        if reports.is_empty() {
            return Self { runs, strays };
        }

        let mut by_name: HashMap<RunName, usize> = runs.iter().map(|duty| duty.run.name()).zip(0..).collect();
        let mut seen = Seen::default();
        for stated in reports.into_iter().filter(|report| seen.is_first(report)) {
            match stated.runs.iter().find_map(|name| engine.run(name)) {
                None => strays.push(Report::new(engine.timetable(), stated, None)),
                Some(run) if run.is_cancelled() => {}
                Some(run) => {
                    let report = Report::new(engine.timetable(), stated, Some(&run));
                    let index = *by_name.entry(run.name()).or_insert(runs.len());
                    if index == runs.len() {
                        runs.push(Duty::new(run));
                    }
                    runs[index].reports.push(report);
                }
            }
        }
        Self { runs, strays }
    }

    /// Lists the vehicles to draw at an instant of the stretch. None is there twice, as far as that can be told.
    pub fn at(&self, now: Moment) -> Vec<Vehicle> {
        let mut vehicles = self.all_at(now);
        vehicles.retain(|vehicle| !vehicle.is_double);
        vehicles
    }

    /// Lists every run under way and every fresh report, the doubles too.
    pub fn all_at(&self, now: Moment) -> Vec<Vehicle> {
        let mut vehicles = Vec::new();
        for duty in &self.runs {
            let mut fresh = duty.reports.iter().filter(|report| report.is_fresh(now));
            vehicles.extend(duty.vehicle(fresh.next(), now));
            // A run has one vehicle. Others that claim it are on the road all the same.
            vehicles.extend(fresh.filter_map(Report::vehicle));
        }
        vehicles.extend(self.strays.iter().filter(|report| report.is_fresh(now)).filter_map(Report::vehicle));
        doubles::mark(&mut vehicles);
        vehicles
    }
}

impl Duty {
    fn new(run: Run) -> Self {
        // It comes into service at the first stop that it serves, and leaves at the last.
        let served = || run.calls().filter(|call| !call.skipped);
        let start = served().next().unwrap_or_else(|| run.call(0)).departure;
        let end = served().next_back().unwrap_or_else(|| run.call(0)).arrival;
        Self { under_way: start..=end, run, reports: Vec::new() }
    }

    fn vehicle(&self, report: Option<&Report>, now: Moment) -> Option<Vehicle> {
        let reported = report.and_then(|report| report.position);
        if reported.is_none() && !self.under_way.contains(&now) {
            return None;
        }
        let run = &self.run;
        let next_call = report.and_then(|report| report.call).unwrap_or_else(|| next_call(run, now));
        let call = run.call(next_call);
        let is_there = next_call == 0 || (call.arrival <= now && next_call + 1 < run.calls().len());
        let expected =
            || Occupancy::new(run.expected_occupancy(if is_there { next_call } else { next_call - 1 }), None);
        Some(Vehicle {
            position: reported.or_else(|| position(run, now))?,
            run: Some(run.clone()),
            line: run.line_id(),
            is_reported: reported.is_some(),
            delay: if is_there {
                call.departure - call.scheduled_departure
            } else {
                call.arrival - call.scheduled_arrival
            },
            next_call: Some(next_call),
            occupancy: report.and_then(|report| report.occupancy).or_else(expected),
            label: report.and_then(|report| report.label.clone()),
            is_double: false,
        })
    }
}
