//! The sentences about the network's year. They have no full stop.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::super::cause;
use super::super::days::{Pattern, only};
use crate::advice::year::{CutOff, Effect, Marks, Period, PeriodKind, SeasonalLine, Shift, Spell};
use crate::app::text::format;
use crate::places::PlaceIndex;
use crate::timetable::{Mode, StopId, Timetable};

/// So many names are spelt out in a summary, and so many in its details.
const MOST_IN_SUMMARY: usize = 3;
pub(super) const MOST_IN_DETAIL: usize = 24;

pub(crate) struct Wording<'a> {
    pub timetable: &'a Timetable,
    pub index: &'a PlaceIndex,
    /// Many findings have the same days, and finding their shortest account is most of the work.
    worded: RefCell<FxHashMap<Marks, String>>,
}

impl<'a> Wording<'a> {
    pub fn new(timetable: &'a Timetable, index: &'a PlaceIndex) -> Self {
        Self { timetable, index, worded: RefCell::default() }
    }

    pub fn place(&self, stop: StopId) -> &'a str {
        self.index.place_of(stop).map_or(self.timetable.stop(stop).label(), |place| &place.name)
    }

    pub(super) fn places(&self, stops: &[StopId], most: usize) -> String {
        some_of(stops.iter().map(|&stop| self.place(stop)).collect(), most, "stop")
    }

    /// `on 12–13 June`, `at weekends from 2 to 24 October`.
    fn when(&self, days: &Marks) -> String {
        let word = || Pattern::new(self.timetable.date(days.first()), days.values().to_vec()).in_brief();
        self.worded.borrow_mut().entry(days.clone()).or_insert_with(word).clone()
    }

    /// Lists the dates, if there are few enough and the summary only counts them.
    pub(super) fn dates(&self, days: &Marks) -> Option<String> {
        let asked: Vec<_> = days.iter().filter_map(|(day, mark)| Some((self.timetable.date(day), (*mark)?))).collect();
        let stretches = asked.chunk_by(|one, next| one.1 == next.1).filter(|stretch| stretch[0].1);
        let dates = stretches.map(|stretch| match *stretch {
            [(first, _), .., (last, _)] => format!("{} to {}", first.format("%-d %b"), last.format("%-d %b")),
            _ => format::short_date(stretch[0].0),
        });
        let dates: Vec<String> = dates.collect();
        (dates.len() <= MOST_IN_DETAIL && self.when(days).contains(" days")).then(|| format::list(&dates, "and"))
    }

    /// `Works on 12–13 and 19–20 June: IR70 and IR75 do not run`.
    pub fn period(&self, period: &Period) -> String {
        if let Some(sentence) = self.end_of_feed(period) {
            return sentence;
        }
        let when = self.when(&period.days);
        let mut clauses = clauses(&period.effects, MOST_IN_SUMMARY).join("; ");
        if period.kind.is_none() && period.effects.iter().any(|effect| effect.shift == Shift::Runs) {
            clauses += caveat(&period.days);
        }
        match period.kind {
            Some(kind) if clauses.is_empty() => format!("{} {when}", kind_name(kind)),
            Some(PeriodKind::Works) => format!("Works {when}: {clauses}"),
            Some(kind) => format!("{}, {when}: {clauses}", kind_name(kind)),
            None => format!("{}: {clauses}", format::capitalised(&when)),
        }
    }

    /// `The timetable of line 7 ends on 31 October; whether it runs after that is not known`.
    fn end_of_feed(&self, period: &Period) -> Option<String> {
        let (verb, day, side) = match period.kind? {
            PeriodKind::BeforeTimetable => ("starts", period.days.days().last()? + 1, "before"),
            PeriodKind::AfterTimetable => ("ends", period.days.days().next()? + -1, "after"),
            _ => return None,
        };
        let names = names_with(&period.effects, Shift::Off);
        let they_run = if names.len() == 1 { "it runs" } else { "they run" };
        let lines = cause::names(&names);
        let date = self.timetable.date(day).format("%-d %B");
        Some(format!("The timetable of {lines} {verb} on {date}; whether {they_run} {side} that is not known"))
    }

    pub(super) fn period_details(&self, period: &Period) -> Vec<String> {
        if period.kind.is_some_and(PeriodKind::is_unknown) {
            let names = some_of(names_with(&period.effects, Shift::Off), MOST_IN_DETAIL, "line");
            return vec![format!("The calendar of {names} is shorter than that of the rest")];
        }
        let mut details = Vec::from_iter(self.dates(&period.days));
        if period.runs.abs_diff(period.usual_runs) * 50 >= period.usual_runs.max(1) {
            details.push(format!("The whole network has {}", difference(period.runs, period.usual_runs)));
        }
        let [brief, full] = [MOST_IN_SUMMARY, MOST_IN_DETAIL].map(|most| clauses(&period.effects, most));
        details.extend(full.into_iter().filter(|clause| !brief.contains(clause)));
        details
    }

    /// `Zug – Arth`.
    pub fn course(&self, line: &SeasonalLine) -> String {
        line.course.map(|ends| ends.map(|stop| self.place(stop)).join(" – ")).unwrap_or_default()
    }

    /// `Runs only from 16 June to 15 September`.
    pub fn line(&self, line: &SeasonalLine) -> String {
        let spells: Vec<String> = split_spells(line).0.into_iter().map(|spell| self.spell(spell)).collect();
        let spell = format::capitalised(&spells.join("; "));
        match &line.replaces[..] {
            [] => spell,
            lines => format!("{spell}; seems to stand in for {}", format::list(lines, "and")),
        }
    }

    pub fn spell(&self, spell: &Spell) -> String {
        let when = self.when(&spell.days);
        match spell.shift {
            Shift::Off => format!("does not run {when}"),
            Shift::Runs => format!("runs {}{}", only(&when), caveat(&spell.days)),
            Shift::Short if spell.missed.is_empty() => format!("cut short in various ways {when}"),
            Shift::Short => format!("cut short {when}, which affects {}", self.places(&spell.missed, 2)),
            Shift::Fewer | Shift::More => format!("{} {when}", difference(spell.runs, spell.usual_runs)),
        }
    }

    /// `Served only from 16 June to 15 September`.
    pub fn cut_off(&self, cut_off: &CutOff) -> String {
        let when = self.when(&cut_off.days);
        if cut_off.is_occasional { format!("Served {}", only(&when)) } else { format!("No service {when}") }
    }
}

/// Returns the spells for a line's summary, and those for its details. Days without any run are never a detail.
pub(super) fn split_spells(line: &SeasonalLine) -> (Vec<&Spell>, Vec<&Spell>) {
    line.spells.iter().partition(|&spell| std::ptr::eq(spell, &line.spells[0]) || spell.shift == Shift::Off)
}

/// Service that is there from the first week on and then ends may have only come to the end of its calendar.
fn caveat(days: &Marks) -> &'static str {
    let days_in: Vec<i32> = days.days().map(|day| day.0 - days.first().0).collect();
    let is_unbroken = days_in.windows(2).all(|pair| pair[1] - pair[0] <= 7);
    if is_unbroken && days_in.first().is_some_and(|&first| first < 7) {
        "; later runs may just be missing from the feed"
    } else {
        ""
    }
}

/// The gist of a period without its dates, which its bar shows.
pub(super) fn period_label(period: &Period) -> String {
    if let Some(kind) = period.kind.filter(|kind| kind.is_unknown()) {
        return format!("{}: {}", kind_name(kind), few_or_counted(&period.effects));
    }
    let gist = period.effects.iter().find(|effect| effect.shift.is_loss() || period.kind != Some(PeriodKind::Works));
    let gist = gist.or(period.effects.first()).map(|lead| {
        // No one kind of change stands for a whole new timetable.
        if period.effects.iter().filter(|effect| effect.shift != lead.shift).count() > MOST_IN_DETAIL {
            return format!("{} lines change", period.effects.len());
        }
        let names = names_with(&period.effects, lead.shift);
        let lines = match names.len() {
            count @ 5.. => counted(count, lead.shift),
            _ => format!("{}{}", vehicle(lead.mode, &names), names.join(", ")),
        };
        match lead.shift {
            Shift::Off if names.len() >= 5 => format!("{lines} do not run"),
            Shift::Off => format!("no {lines}"),
            Shift::Short => format!("{lines} cut short"),
            Shift::Fewer => format!("less on {lines}"),
            Shift::Runs => format!("{lines} {}", if names.len() == 1 { "runs" } else { "run" }),
            Shift::More => format!("more on {lines}"),
        }
    });
    let parts: Vec<&str> = period.kind.map(kind_name).into_iter().chain(gist.as_deref()).collect();
    format::capitalised(&parts.join(": "))
}

/// `lines 4 and 12`, `27 lines`.
fn few_or_counted(effects: &[Effect]) -> String {
    let names = names_with(effects, Shift::Off);
    if names.len() > MOST_IN_SUMMARY { format::count(names.len(), "line") } else { cause::names(&names) }
}

/// "18 lines run" would read as if no others did.
fn counted(count: usize, shift: Shift) -> String {
    format::count(count, if shift == Shift::Runs { "extra line" } else { "line" })
}

/// Says what a lone short name such as `BAT` is, unless it is a train's.
fn vehicle(mode: Mode, names: &[&str]) -> &'static str {
    match (mode, names) {
        (Mode::Bus, [name]) if name.len() <= 4 => "bus ",
        (Mode::Tram, [name]) if name.len() <= 4 => "tram ",
        (Mode::Ferry, [name]) if name.len() <= 4 => "boat ",
        (Mode::Cable, [name]) if name.len() <= 4 => "cableway ",
        _ => "",
    }
}

fn kind_name(kind: PeriodKind) -> &'static str {
    match kind {
        PeriodKind::SundayService => "Sunday service",
        PeriodKind::SaturdayService => "Saturday service",
        PeriodKind::LittleService => "Little or no service",
        PeriodKind::Works => "Works",
        PeriodKind::Summer => "Summer",
        PeriodKind::Winter => "Winter",
        PeriodKind::SchoolHolidays => "Likely school holidays",
        PeriodKind::BeforeTimetable => "No timetable yet",
        PeriodKind::AfterTimetable => "Timetable ends",
    }
}

/// Lists the lines that shift so, each name once.
fn names_with(effects: &[Effect], shift: Shift) -> Vec<&str> {
    let names = effects.iter().filter(|effect| effect.shift == shift).map(|effect| effect.name.as_str());
    names.collect::<indexmap::IndexSet<_>>().into_iter().collect()
}

/// One for each way in which lines shift.
fn clauses(effects: &[Effect], most: usize) -> Vec<String> {
    let clause = |shift| {
        let names = names_with(effects, shift);
        let [one, several] = match shift {
            Shift::Off => ["does not run", "do not run"],
            Shift::Short => ["is cut short", "are cut short"],
            Shift::Fewer => ["runs less", "run less"],
            Shift::Runs => ["runs", "run"],
            Shift::More => ["runs more", "run more"],
        };
        let verb = if names.len() == 1 { one } else { several };
        match names.len() {
            0 => None,
            // A few names out of many would only hide the numbers.
            count if count > 3 * most => Some(format!("{} {verb}", counted(count, shift))),
            _ => Some(format!("{} {verb}", some_of(names, most, "line"))),
        }
    };
    Shift::ALL.into_iter().filter_map(clause).collect()
}

/// `A, B and 5 more lines`. A single one is never left out.
fn some_of(names: Vec<&str>, most: usize, noun: &str) -> String {
    match names.len().saturating_sub(most) {
        0 | 1 => format::list(&names, "and"),
        more => format!("{} and {more} more {noun}s", names[..most].join(", ")),
    }
}

/// `40% fewer runs`.
fn difference(runs: u64, usual: u64) -> String {
    match (runs, usual) {
        (0, _) => "no runs".to_owned(),
        (_, 0) => "extra runs".to_owned(),
        _ if runs < usual => format!("{}% fewer runs", (usual - runs) * 100 / usual),
        _ => format!("{}% more runs", (runs - usual) * 100 / usual),
    }
}
