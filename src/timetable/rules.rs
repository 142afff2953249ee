//! Which row of `transfers.txt` decides a change.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{LineId, RuleEffect, Runs, Seconds, StopId, Table, TimetableData, TripId};

/// What the rules can know of a run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Identity {
    pub line: Option<LineId>,
    /// The trip that stands for its id in the rules, if any rule names it.
    pub trip: Option<TripId>,
}

impl Identity {
    fn selectors(self) -> impl Iterator<Item = Runs> + Clone {
        [Some(Runs::All), self.line.map(Runs::Line), self.trip.map(Runs::Trip)].into_iter().flatten()
    }
}

/// One side of a change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Side {
    Arriving,
    Leaving,
}

#[derive(Debug)]
pub(crate) struct Rules {
    parents: Table<StopId, Option<StopId>>,
    rows: FxHashMap<(StopId, StopId, Runs, Runs), Vec<RuleEffect>>,
    /// The distinct effects of the rows that name a trip or line.
    special: FxHashMap<(StopId, StopId), Vec<RuleEffect>>,
    named: FxHashSet<(Side, StopId, Runs)>,
}

impl RuleEffect {
    pub fn time(self, default: Seconds) -> Seconds {
        match self {
            Self::DefaultTime => default,
            Self::Waits => Seconds::ZERO,
            Self::Takes(time) => time.min(Seconds::NEVER),
            Self::Impossible => Seconds::NEVER,
        }
    }
}

impl Rules {
    pub fn new(data: &TimetableData) -> Self {
        let parents = data.stops.iter().map(|stop| stop.parent).collect();
        let rows = FxHashMap::with_capacity_and_hasher(data.rules.len(), <_>::default());
        let mut rules = Self { parents, rows, special: <_>::default(), named: <_>::default() };
        let add = |effects: &mut Vec<RuleEffect>, effect: RuleEffect| {
            if !effects.contains(&effect) {
                effects.push(effect);
            }
        };
        for rule in &data.rules {
            add(rules.rows.entry((rule.from, rule.to, rule.from_runs, rule.to_runs)).or_default(), rule.effect);
            if (rule.from_runs, rule.to_runs) != (Runs::All, Runs::All) {
                add(rules.special.entry((rule.from, rule.to)).or_default(), rule.effect);
                rules.named.insert((Side::Arriving, rule.from, rule.from_runs));
                rules.named.insert((Side::Leaving, rule.to, rule.to_runs));
            }
        }
        rules
    }

    fn with_station(&self, stop: StopId) -> impl Iterator<Item = StopId> + Clone + use<> {
        [Some(stop), self.parents[stop]].into_iter().flatten()
    }

    /// Keeps the part of an identity that makes a difference at this stop.
    pub fn identity_at(&self, side: Side, stop: StopId, run: Identity) -> Identity {
        let is_named = |runs: Runs| self.with_station(stop).any(|place| self.named.contains(&(side, place, runs)));
        Identity {
            line: run.line.filter(|&line| is_named(Runs::Line(line))),
            trip: run.trip.filter(|&trip| is_named(Runs::Trip(trip))),
        }
    }

    /// Finds the time that the best matching row gives, where `time_of` reads a row's effect.
    pub fn time(
        &self,
        from: (StopId, Identity),
        to: (StopId, Identity),
        time_of: impl Fn(RuleEffect) -> Seconds + Copy,
    ) -> Option<Seconds> {
        if self.rows.is_empty() {
            return None;
        }
        let ends = |(stop, run): (StopId, Identity)| {
            self.with_station(stop).flat_map(move |place| run.selectors().map(move |runs| (place, runs)))
        };
        let pairs = ends(from).flat_map(|start| ends(to).map(move |end| (start, end)));
        let ranked = pairs.flat_map(|((start, arriving), (end, leaving))| {
            let sides = [arriving, leaving];
            let trips = sides.iter().filter(|runs| matches!(runs, Runs::Trip(_))).count();
            let lines = sides.iter().filter(|runs| matches!(runs, Runs::Line(_))).count();
            let platforms = usize::from(start == from.0) + usize::from(end == to.0);
            let effects = self.rows.get(&(start, end, arriving, leaving)).into_iter().flatten();
            effects.map(move |&effect| (trips, lines, platforms, time_of(effect)))
        });
        ranked.max().map(|(.., time)| time)
    }

    /// Lists the effects that a change between two stops can have for particular trips or lines.
    pub fn special(&self, from: StopId, to: StopId) -> impl Iterator<Item = RuleEffect> + '_ {
        // Most feeds have no such row, and this is asked for every pair of stops that a walk joins.
        let starts = if self.special.is_empty() { None } else { Some(self.with_station(from)) };
        let pairs =
            starts.into_iter().flatten().flat_map(move |start| self.with_station(to).map(move |end| (start, end)));
        pairs.filter_map(|pair| self.special.get(&pair)).flatten().copied()
    }
}
