//! Where the vehicles are: where they say they are, or else where their times put them.

mod doubles;
mod report;

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::ops::RangeInclusive;

use self::report::Report;
use crate::engine::{Engine, Run};
use crate::gtfs::realtime::VehicleReport;
use crate::timetable::{LineId, Moment, Occupancy, Position, RunName, Seconds};

/// One vehicle at one instant.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Vehicle {
    /// A vehicle that reports no known trip has none.
    pub run: Option<Run>,
    /// An extra trip has a line of its own, which only its run knows.
    pub line: Option<LineId>,
    pub position: Position,
    /// The position comes from a report, and not from the run's times.
    pub is_reported: bool,
    /// How late it is at its next call. It is zero without a run.
    pub delay: Seconds,
    /// The index of the run's call that it stands at or goes to.
    pub next_call: Option<usize>,
    pub occupancy: Option<Occupancy>,
    /// What is written on it, such as a fleet number.
    pub label: Option<String>,
    /// It has no report, but one without a trip is so near that the two are probably one vehicle.
    pub is_double: bool,
}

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
        let mut seen = HashSet::new();
        for stated in reports {
            // Two sources may tell of one vehicle, and two operators may give theirs one number.
            if stated.id.is_some() && stated.line.is_some() && !seen.insert((&stated.id, stated.line)) {
                continue;
            }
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
        Some(Vehicle {
            position: reported.or_else(|| run.position_at(now))?,
            run: Some(run.clone()),
            line: run.line_id(),
            is_reported: reported.is_some(),
            delay: if is_there {
                call.departure - call.scheduled_departure
            } else {
                call.arrival - call.scheduled_arrival
            },
            next_call: Some(next_call),
            occupancy: report.and_then(|report| report.occupancy),
            label: report.and_then(|report| report.label.clone()),
            is_double: false,
        })
    }
}

/// Finds the first call that a run serves and has not left, else its last.
fn next_call(run: &Run, now: Moment) -> usize {
    let last = run.calls().len() - 1;
    let (mut low, mut high) = (0, last);
    while low < high {
        let middle = low.midpoint(high);
        if run.call(middle).departure < now { low = middle + 1 } else { high = middle }
    }
    (low..last).find(|&call| !run.call(call).skipped).unwrap_or(last)
}
