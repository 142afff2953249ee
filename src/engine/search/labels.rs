//! What a search has reached so far.

use std::ops::Range;

use crate::engine::network::{Routes, RunKey};
use crate::timetable::{Id, Seconds, StopId, Table};

/// Labels are compared and lowered this many at a time, in vector registers. Most segments are shorter.
const STRIDE: usize = 8;

/// What is reached with up to some number of rides, before or after the via.
#[derive(Clone, Default)]
pub struct Level {
    /// For each route stop, the earliest run on which it is reached. Along a route these never grow. Nobody reaches a
    /// route's first route stop aboard, so it holds [`RunKey::FIRST`], which ends the marking of the route before it.
    pub runs: Vec<RunKey>,
    /// The earliest arrival by vehicle whose transfers have been tried.
    pub arrivals: Table<StopId, Seconds>,
    /// From when on all departures have been tried.
    pub ready: Table<StopId, Seconds>,
}

impl Level {
    /// Marks the route stops from `first` on as reached by `run`, and returns the first that was reached as well
    /// before.
    #[inline(always)]
    pub fn mark(&mut self, run: RunKey, first: usize) -> usize {
        let mut end = first;
        loop {
            let count = run.lower_leading(self.runs[end..].first_chunk_mut::<STRIDE>().expect("labels are padded"));
            end += count;
            if count < STRIDE {
                return end;
            }
        }
    }
}

/// A search from one departure time goes round by round, and needs one level. A window search comes back to the early
/// rounds, so it has a level for each; a label then holds on all later levels too.
pub struct Labels {
    levels: Vec<Level>,
    in_use: usize,
    /// It is 2 with a via, else 1. The levels of one round lie side by side.
    stages: usize,
    has_rounds: bool,
    /// The runs of a level that nothing has touched, without added routes.
    blank: Vec<RunKey>,
    /// How many levels are known to have such runs.
    clean: usize,
    stop_count: usize,
}

fn blank_runs(routes: &Routes) -> Vec<RunKey> {
    let mut runs = vec![RunKey::NONE; routes.stops.len()];
    routes.routes.iter().for_each(|route| runs[route.first.index()] = RunKey::FIRST);
    runs
}

impl Labels {
    pub fn new(routes: &Routes, stop_count: usize) -> Self {
        Self {
            levels: Vec::new(),
            in_use: 0,
            stages: 1,
            has_rounds: false,
            blank: blank_runs(routes),
            clean: 0,
            stop_count,
        }
    }

    pub fn reset<'a>(&mut self, stages: usize, has_rounds: bool, added: impl Iterator<Item = &'a Routes> + Clone) {
        self.levels.resize_with(self.levels.len().max(stages), Level::default);
        for (index, level) in self.levels[..stages].iter_mut().enumerate() {
            if index >= self.clean {
                level.runs.clone_from(&self.blank);
            }
            level.runs.truncate(self.blank.len());
            added.clone().for_each(|routes| level.runs.extend(blank_runs(routes)));
            level.runs.extend([RunKey::FIRST; STRIDE]);
            level.arrivals.refill(self.stop_count, Seconds::NEVER);
            level.ready.refill(self.stop_count, Seconds::NEVER);
        }
        (self.in_use, self.stages, self.has_rounds, self.clean) = (stages, stages, has_rounds, 0);
    }

    /// Takes back `marks`, which are all that were made, so that the next reset need not copy every label.
    pub fn unmark(&mut self, marks: impl Iterator<Item = (usize, Range<usize>)>) {
        marks.for_each(|(level, stops)| self.levels[level].runs[stops].fill(RunKey::NONE));
        self.clean = self.stages;
    }

    /// Makes the levels of a round, as copies of the round before.
    pub fn open_round(&mut self, round: usize) {
        while self.has_rounds && self.in_use < (round + 1) * self.stages {
            self.levels.resize_with(self.levels.len().max(self.in_use + 1), Level::default);
            let (earlier, later) = self.levels.split_at_mut(self.in_use);
            let (model, level) = (&earlier[self.in_use - self.stages], &mut later[0]);
            level.runs.clone_from(&model.runs);
            level.arrivals.copy_from(&model.arrivals);
            level.ready.copy_from(&model.ready);
            self.in_use += 1;
        }
    }

    /// Brings the later levels up to date with a round's arrival labels at `stops`.
    pub fn pass_on_arrivals(&mut self, round: usize, stops: impl Iterator<Item = StopId> + Clone) {
        if !self.has_rounds {
            return;
        }
        for stage in 0..self.stages {
            let (own, later) = self.levels[round * self.stages + stage..self.in_use].split_first_mut().expect("open");
            for level in later.iter_mut().skip(self.stages - 1).step_by(self.stages) {
                let mut has_changed = false;
                for stop in stops.clone() {
                    has_changed |= own.arrivals[stop] < level.arrivals[stop];
                    level.arrivals[stop] = own.arrivals[stop].min(level.arrivals[stop]);
                }
                if !has_changed {
                    break;
                }
            }
        }
    }

    #[inline]
    pub fn level(&mut self, round: usize, stage: u8) -> Levels<'_> {
        let index = if self.has_rounds { round * self.stages } else { 0 } + usize::from(stage);
        let (own, later) = self.levels[index..self.in_use].split_first_mut().expect("the round is open");
        Levels { own, later, stride: self.stages }
    }
}

/// One level, and those of later rounds, which follow it.
pub struct Levels<'a> {
    pub own: &'a mut Level,
    later: &'a mut [Level],
    stride: usize,
}

impl Levels<'_> {
    /// Runs `lower` on each later level until it has nothing to do, as it then has on none after it.
    #[inline]
    fn pass_on(&mut self, mut lower: impl FnMut(&mut Level) -> bool) {
        let mut index = self.stride - 1;
        while self.later.get_mut(index).is_some_and(&mut lower) {
            index += self.stride;
        }
    }

    /// Does [`Level::mark`] on the later levels too.
    #[inline]
    pub fn mark(&mut self, run: RunKey, first: usize) -> usize {
        let end = self.own.mark(run, first);
        if end > first {
            self.pass_on(|level| level.mark(run, first) > first);
        }
        end
    }

    /// Repeats marks that were made on this level alone.
    pub fn pass_on_marks(&mut self, marks: impl Iterator<Item = (RunKey, usize)> + Clone) {
        self.pass_on(|level| marks.clone().fold(false, |any, (run, first)| any | (level.mark(run, first) > first)));
    }

    #[inline]
    pub fn lower_ready(&mut self, stop: StopId, time: Seconds) {
        let lower = |level: &mut Level| {
            let is_better = time < level.ready[stop];
            level.ready[stop] = time.min(level.ready[stop]);
            is_better
        };
        if lower(self.own) {
            self.pass_on(lower);
        }
    }
}
