//! Closed stops and suspended lines.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::amended::AmendedRun;
use super::tally::Tally;
use crate::timetable::{Day, LineId, StopId};

/// Something that is out of service.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Outage {
    Stop(StopId),
    Line(LineId),
}

#[derive(Clone, Default)]
pub struct Outages {
    periods: BTreeMap<Outage, Vec<RangeInclusive<Day>>>,
    days: Tally<Day>,
}

pub fn each_day(period: &RangeInclusive<Day>) -> impl Iterator<Item = Day> + use<> {
    (period.start().0..=period.end().0).map(Day)
}

impl Outages {
    pub fn add(&mut self, outage: Outage, period: RangeInclusive<Day>) {
        each_day(&period).for_each(|day| self.days.add(day));
        self.periods.entry(outage).or_default().push(period);
    }

    /// Removes the period that was added last for `outage`.
    pub fn take_back(&mut self, outage: Outage) {
        let period = self.periods.get_mut(&outage).and_then(Vec::pop).expect("only what was added is taken back");
        each_day(&period).for_each(|day| self.days.remove(day));
    }

    pub fn touch(&self, day: Day) -> bool {
        self.days.contains(day)
    }

    pub fn holds(&self, outage: Outage, day: Day) -> bool {
        self.periods.get(&outage).is_some_and(|periods| periods.iter().any(|period| period.contains(&day)))
    }

    pub fn on(&self, day: Day) -> FxHashSet<Outage> {
        self.periods.keys().copied().filter(|&outage| self.holds(outage, day)).collect()
    }
}

/// Cancels the run if its line is out, and has it pass the stops that are.
pub fn with_outages(mut shared: Arc<AmendedRun>, is_out: impl Fn(Outage) -> bool) -> Arc<AmendedRun> {
    let run = Arc::make_mut(&mut shared);
    run.is_cancelled |= run.line_id().is_some_and(|line| is_out(Outage::Line(line)));
    run.calls.iter_mut().for_each(|call| call.is_skipped |= is_out(Outage::Stop(call.stop)));
    shared
}
