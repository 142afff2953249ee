//! The network's year, in words and bars.

pub(crate) mod bar;
mod words;

use std::ops::RangeInclusive;

use chrono::NaiveDate;

use self::bar::Bar;
pub(crate) use self::words::Wording;
use crate::advice::year::{Candidates, CutOff, Period, SeasonalLine, Year};
use crate::app::text::format;
use crate::timetable::LineId;

/// A period, a line or a group of places.
pub(crate) struct Finding {
    /// The line that it is about, with the name that riders know.
    pub line: Option<(LineId, String)>,
    /// It stands beside the bar.
    pub label: String,
    /// What happens and when.
    pub summary: String,
    /// Further sentences, the most telling first.
    pub details: Vec<String>,
    pub bar: Bar,
    pub candidates: Candidates,
}

pub(crate) struct Part {
    pub title: &'static str,
    pub findings: Vec<Finding>,
}

pub(crate) struct Overview {
    pub dates: RangeInclusive<NaiveDate>,
    /// Only those with findings.
    pub parts: Vec<Part>,
    /// What to say if there are none.
    pub nothing: &'static str,
}

impl Overview {
    pub fn new(year: &Year, wording: &Wording) -> Self {
        let parts = [
            Part { title: "Periods", findings: year.periods.iter().map(|one| period(wording, one)).collect() },
            Part { title: "Lines that change", findings: year.lines.iter().map(|one| line(wording, one)).collect() },
            Part { title: "Places cut off", findings: year.places.iter().map(|one| places(wording, one)).collect() },
        ];
        Self {
            dates: year.dates.clone(),
            parts: parts.into_iter().filter(|part| !part.findings.is_empty()).collect(),
            nothing: match year.is_too_short() {
                true => "The timetable has less than two weeks of full service, which is too little to show a season.",
                false => "Nothing is seasonal here: every line runs much the same in every week.",
            },
        }
    }

    /// `13 Dec 2020 to 11 Dec 2021`.
    pub fn span(&self) -> String {
        let [first, last] = [self.dates.start(), self.dates.end()].map(|date| date.format("%-d %b %Y"));
        format!("{first} to {last}")
    }
}

fn period(wording: &Wording, period: &Period) -> Finding {
    Finding {
        line: None,
        label: words::period_label(period),
        summary: wording.period(period),
        details: wording.period_details(period),
        bar: Bar::of_period(period),
        candidates: Candidates { examples: period.examples.clone(), days: period.days.clone(), place: None },
    }
}

fn line(wording: &Wording, line: &SeasonalLine) -> Finding {
    let others = words::split_spells(line).1.into_iter().map(|spell| format::capitalised(&wording.spell(spell)));
    Finding {
        line: Some((line.ids[0], line.name.clone())),
        label: wording.course(line),
        summary: wording.line(line),
        details: wording.dates(&line.spells[0].days).into_iter().chain(others).collect(),
        bar: Bar::of_line(line),
        candidates: Candidates { examples: line.examples.clone(), days: line.spells[0].days.clone(), place: None },
    }
}

fn places(wording: &Wording, cut_off: &CutOff) -> Finding {
    let on_line = format!("{} serves {}", cut_off.line, wording.places(&cut_off.places, words::MOST_IN_DETAIL));
    let radius = wording.timetable.options().walk_radius;
    let nearby = format!("No other stop of this timetable within {radius:.0} m fills the gap");
    let first = wording.place(cut_off.places[0]);
    Finding {
        line: None,
        label: match cut_off.places.len() - 1 {
            0 => first.to_owned(),
            more => format!("{first} +{more}"),
        },
        summary: wording.cut_off(cut_off),
        details: wording.dates(&cut_off.days).into_iter().chain([on_line, nearby]).collect(),
        bar: Bar::of_places(cut_off),
        candidates: Candidates {
            examples: Vec::from_iter(cut_off.example),
            days: cut_off.days.clone(),
            place: Some(cut_off.places[0]),
        },
    }
}
