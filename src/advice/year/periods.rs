//! The periods of the year. A feed does not name them, so one has a kind only where the evidence carries it.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use chrono::{Datelike, Weekday};

use super::calendar::{Calendar, DayKind};
use super::daily::Marks;
use super::episodes::{Episode, KnownLineId, Member, SEASON, length, stretches};
use super::example::{Example, MOST_EXAMPLES, Network, shortlist};
use super::known::KnownLine;
use super::lines::{LineYear, Shift};
use super::replacements::Replaced;
use crate::timetable::{Day, LineId, Mode, Table};

/// A period with less than this part of the weightiest's weight is left to the list of lines.
const LEAST_PART: u64 = 200;
const MOST_PERIODS: usize = 30;
/// So many of a period's lines give it examples.
const MOST_LEADS: usize = 5;
/// No summer or winter lasts more days.
const LONGEST_SEASON: i32 = 230;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PeriodKind {
    SundayService,
    SaturdayService,
    /// Less than a quarter of the usual service runs.
    LittleService,
    /// Buses run along a line that loses service, and at few other times.
    Works,
    Summer,
    Winter,
    /// Several lines lose runs on working days, in several stretches of about a week or more.
    SchoolHolidays,
    /// The days come before the feed of some lines starts, so nothing is known of them.
    BeforeTimetable,
    /// The days come after it ends.
    AfterTimetable,
}

impl PeriodKind {
    /// Tells whether its lines are only missing from the timetable, and may well run.
    pub fn is_unknown(self) -> bool {
        matches!(self, Self::BeforeTimetable | Self::AfterTimetable)
    }
}

/// What a period does to one line.
#[derive(Debug)]
pub(crate) struct Effect {
    pub name: String,
    pub ids: Vec<LineId>,
    pub mode: Mode,
    pub shift: Shift,
    /// The lines for which it seems to stand in.
    pub replaces: Vec<String>,
}

#[derive(Debug)]
pub(crate) struct Period {
    pub kind: Option<PeriodKind>,
    pub days: Marks,
    /// The weightiest comes first. There are none where the whole network changes.
    pub effects: Vec<Effect>,
    /// The whole network's runs on these days, and those of as many ordinary ones.
    pub runs: u64,
    pub usual_runs: u64,
    pub examples: Vec<Example>,
    weight: u64,
}

pub(super) struct Survey<'a> {
    pub network: Network<'a>,
    pub calendar: &'a Calendar,
    pub lines: &'a Table<KnownLineId, LineYear<'a>>,
    pub replaced: &'a Replaced,
}

impl Survey<'_> {
    /// Finds the periods, those that matter to most riders first.
    pub fn periods(&self) -> Vec<Period> {
        let runs_as = |weekday| move |kind: DayKind| !kind.is_closed && !kind.is_ordinary() && kind.runs_as == weekday;
        let whole = [
            self.of_network(PeriodKind::SundayService, runs_as(Weekday::Sun)),
            self.of_network(PeriodKind::SaturdayService, runs_as(Weekday::Sat)),
            self.of_network(PeriodKind::LittleService, |kind| kind.is_closed),
        ];
        let episodes = Episode::all(self.calendar, self.lines);
        let least = episodes.first().map_or(0, Episode::weight) / LEAST_PART;
        let weighty = episodes.iter().take(MOST_PERIODS).filter(|episode| episode.weight() >= least);
        let mut periods: Vec<Period> = weighty.filter_map(|episode| self.of_episode(episode)).collect();
        periods.extend(whole.into_iter().flatten());
        periods.extend(self.beyond_feeds());
        periods.sort_by_key(|period| Reverse(period.weight));
        periods
    }

    fn period(&self, kind: Option<PeriodKind>, days: Marks, weight: u64) -> Period {
        let Calendar { runs, usual, kinds, .. } = self.calendar;
        Period {
            kind,
            effects: Vec::new(),
            runs: days.days().map(|day| u64::from(runs[day])).sum(),
            usual_runs: days.days().map(|day| u64::from(usual[kinds[day].weekday])).sum(),
            examples: Vec::new(),
            weight,
            days,
        }
    }

    fn of_network(&self, kind: PeriodKind, holds: impl Fn(DayKind) -> bool) -> Option<Period> {
        let calendar = self.calendar;
        let days = calendar.kinds.map(|_, &kind| (calendar.usual[kind.weekday] > 0).then(|| holds(kind)));
        if !calendar.is_telling(days.days()) {
            return None;
        }
        let lost = |day: Day| calendar.usual[calendar.kinds[day].weekday].saturating_sub(calendar.runs[day]);
        let day = days.days().min_by_key(|&day| Reverse(lost(day)))?;
        let examples = calendar.day_like(day, |_| true).map_or(Vec::new(), |usual_day| {
            let mut lines: Vec<_> = self.lines.iter().map(|year| year.line).collect();
            lines.sort_by_key(|line| Reverse(line.runs[usual_day].saturating_sub(line.runs[day])));
            let thinned = lines.into_iter().take(MOST_LEADS);
            let rides = thinned.flat_map(|line| self.network.rides_gained(line, usual_day, Some(day)));
            shortlist(rides.map(|ends| Example { ends, day, usual_day: Some(usual_day) }))
        });
        let weight = days.days().map(|day| u64::from(lost(day))).sum();
        Some(Period { examples, ..self.period(Some(kind), days, weight) })
    }

    /// Finds the days before each feed that starts late, and after each that ends early.
    fn beyond_feeds(&self) -> Vec<Period> {
        let kinds = &self.calendar.kinds;
        let mut missing: BTreeMap<[Day; 2], Vec<&KnownLine>> = BTreeMap::new();
        for LineYear { line, .. } in self.lines.iter() {
            let sides = [[kinds.first(), *line.covered.start() + -1], [*line.covered.end() + 1, kinds.last()]];
            for days in sides.into_iter().filter(|[first, last]| first <= last) {
                missing.entry(days).or_default().push(line);
            }
        }
        missing.into_iter().filter_map(|(days, lines)| self.beyond_feed(days, lines)).collect()
    }

    fn beyond_feed(&self, [first, last]: [Day; 2], mut lines: Vec<&KnownLine>) -> Option<Period> {
        let days = self.calendar.kinds.map(|day, _| Some((first..=last).contains(&day)));
        if !self.calendar.is_telling(days.days()) {
            return None;
        }
        let daily_weight = |line: &KnownLine| {
            let runs: u64 = line.runs.values().iter().map(|&runs| u64::from(runs)).sum();
            runs * line.riders() / (line.covered.end().0 - line.covered.start().0 + 1) as u64
        };
        lines.sort_by_cached_key(|line| Reverse(daily_weight(line)));
        let weight = lines.iter().map(|line| daily_weight(line)).sum::<u64>() * days.days().count() as u64;
        let (kind, day) = match first == days.first() {
            true => (PeriodKind::BeforeTimetable, first),
            false => (PeriodKind::AfterTimetable, last),
        };
        let example = |line: &&KnownLine| {
            let usual_day = self.calendar.day_like(day, |other| line.runs[other] > 0);
            Some(Example { ends: self.network.course(line)?, day, usual_day })
        };
        let effect = |line: &&KnownLine| Effect {
            name: line.name.clone(),
            ids: line.ids.clone(),
            mode: line.mode,
            shift: Shift::Off,
            replaces: Vec::new(),
        };
        Some(Period {
            effects: lines.iter().map(effect).collect(),
            examples: shortlist(lines.iter().take(MOST_LEADS).filter_map(example)),
            ..self.period(Some(kind), days, weight)
        })
    }

    fn of_episode(&self, episode: &Episode) -> Option<Period> {
        let mut members: Vec<(Member, Shift)> =
            episode.members.keys().filter_map(|&member| Some((member, self.shift(member, &episode.days)?))).collect();
        members.sort_by_key(|(member, _)| Reverse(episode.members[member]));
        let effect = |&(member, shift): &(Member, Shift)| {
            let line = self.lines[member.line].line;
            let replaces =
                self.replaced[member.line].iter().map(|&other| self.lines[other].line.name.clone()).collect();
            Effect { name: line.name.clone(), ids: line.ids.clone(), mode: line.mode, shift, replaces }
        };
        let effects: Vec<Effect> = members.iter().map(effect).collect();
        let explained = members.iter().filter(|&&(member, _)| self.is_works(member, &episode.days));
        let is_works = explained.map(|(member, _)| episode.members[member]).sum::<u64>() * 4 >= episode.weight();
        if members.is_empty() {
            return None;
        }
        let mut leads: Vec<Member> = members.iter().map(|&(member, _)| member).collect();
        // What is lost shows more than what stands in for it.
        leads.sort_by_key(|member| is_works && !member.is_loss);
        let of_line = |&lead: &Member| {
            self.lines[lead.line].examples(self.network, self.calendar, self.days_of(lead, &episode.days))
        };
        let by_line: Vec<Vec<Example>> = leads.iter().take(MOST_LEADS).map(of_line).collect();
        // Every line's busiest stretch comes before any line's far ends.
        let of_rank = |rank| by_line.iter().filter_map(move |examples| examples.get(rank).copied());
        let examples = shortlist((0..MOST_EXAMPLES).flat_map(of_rank));
        // A line that never runs at weekends leaves it open whether they belong.
        let is_idle = |member: Member, day| {
            let line = self.lines[member.line].line;
            member.is_loss && line.runs[day] == 0 || !line.covered.contains(&day)
        };
        let days = self.calendar.marks(|day| match episode.days.binary_search(&day) {
            Ok(_) => Some(true),
            Err(_) if members.iter().all(|&(member, _)| is_idle(member, day)) => None,
            Err(_) => self.calendar.kinds[day].is_ordinary().then_some(false),
        });
        let kind = if is_works { Some(PeriodKind::Works) } else { self.kind(episode, &effects) };
        Some(Period { effects, examples, ..self.period(kind, days, episode.weight()) })
    }

    fn days_of(&self, member: Member, days: &[Day]) -> impl Iterator<Item = Day> {
        let shifts = &self.lines[member.line].shifts;
        days.iter().copied().filter(move |&day| shifts[day].is_some_and(|shift| shift.is_loss() == member.is_loss))
    }

    /// Says what is true of a line over all the days, if it differs on at least half of those on which it could.
    fn shift(&self, member: Member, days: &[Day]) -> Option<Shift> {
        let LineYear { rhythm, shifts, .. } = &self.lines[member.line];
        let own: Vec<Shift> = self.days_of(member, days).filter_map(|day| shifts[day]).collect();
        let possible = days.iter().filter(|&&day| rhythm.runs[day] + rhythm.usual(day) > 0).count();
        let short = own.iter().filter(|&&shift| shift == Shift::Short).count();
        match *own.first()? {
            _ if own.len() * 2 < possible => None,
            shift if !member.is_loss => Some(shift),
            _ if days.iter().all(|&day| rhythm.runs[day] == 0) => Some(Shift::Off),
            _ if short * 2 > own.len() => Some(Shift::Short),
            _ => Some(Shift::Fewer),
        }
    }

    /// Tells whether a bus stands in for the line on nearly all of the days, or the line is such a bus.
    fn is_works(&self, member: Member, days: &[Day]) -> bool {
        let mut buses = self.replaced.entries().filter(|(_, replaced)| replaced.contains(&member.line));
        let runs_then =
            |bus| days.iter().filter(|&&day| self.lines[bus].line.runs[day] > 0).count() * 4 >= days.len() * 3;
        !self.replaced[member.line].is_empty() || member.is_loss && buses.any(|(bus, _)| runs_then(bus))
    }

    /// Names a season if both its start and its end are seen. Otherwise it may be an old timetable, or a new one.
    fn season(&self, days: &[Day]) -> Option<PeriodKind> {
        let (timetable, kinds) = (self.network.timetable, &self.calendar.kinds);
        let starts_inside = |days: &[Day]| days[0] > kinds.first() + 7;
        let ends_inside = |days: &[Day]| days[days.len() - 1] + 7 < kinds.last();
        let stretches: Vec<&[Day]> = stretches(days).collect();
        let (first, length) = match stretches[..] {
            // One season ends, and the next starts.
            [old, new] if !starts_inside(old) && !ends_inside(new) => (new[0], old[old.len() - 1].0 + 365 - new[0].0),
            _ => {
                let whole = stretches.into_iter().filter(|days| starts_inside(days) && ends_inside(days));
                whole.map(|days| (days[0], length(days))).max_by_key(|&(_, length)| length)?
            }
        };
        let is_southern = timetable.stops().find_map(|(_, stop)| stop.position).is_some_and(|at| at.latitude < 0.0);
        match (timetable.date(first + length / 2).month(), is_southern) {
            _ if !(SEASON..=LONGEST_SEASON).contains(&length) => None,
            (7 | 8, false) | (1 | 2, true) => Some(PeriodKind::Summer),
            (7 | 8, true) | (1 | 2, false) => Some(PeriodKind::Winter),
            _ => None,
        }
    }

    fn kind(&self, episode: &Episode, effects: &[Effect]) -> Option<PeriodKind> {
        if episode.is_season() {
            return self.season(&episode.days);
        }
        let thinned = effects.iter().filter(|effect| matches!(effect.shift, Shift::Off | Shift::Fewer));
        let buses = thinned.filter(|effect| effect.mode == Mode::Bus).count();
        let has_sunday = episode.days.iter().any(|&day| self.calendar.kinds[day].weekday == Weekday::Sun);
        let weeks_off = stretches(&episode.days).filter(|days| days.len() >= 4 && length(days) < 2 * days.len() as i32);
        (buses >= 2 && !has_sunday && weeks_off.count() >= 2).then_some(PeriodKind::SchoolHolidays)
    }
}
