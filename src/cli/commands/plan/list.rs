//! The list of journeys that the flags of `plan` ask for: the exact one, or advice.

use anyhow::{Result, ensure};

use super::args::{Args, Pick};
use crate::advice::around::{Around, Timing};
use crate::advice::journeys::{self, Coverage};
use crate::advice::query::Query;
use crate::advice::recommend::{Advice, Adviser, Profile, Role, USUAL_COUNT};
use crate::advice::rows::{self, Row};
use crate::advice::start::Start;
use crate::cli::common::inquiry::Inquiry;
use crate::engine::{Answer, Journey, When};
use crate::timetable::Moment;

pub(super) enum List {
    Exact(Answer),
    Advised(Advice),
}

pub(super) struct Found {
    pub list: List,
    /// The question for the chosen day alone.
    pub when: When,
    /// The same in words.
    pub words: String,
}

impl List {
    /// The journeys that a person is shown, with their marks.
    pub fn rows(&self) -> Vec<Row> {
        match self {
            Self::Exact(answer) => rows::marked(answer.journeys.clone()),
            Self::Advised(advice) => rows::advised(advice.suggestions.clone()),
        }
    }

    /// The journeys that a program is given, folded ones too.
    pub fn journeys(&self) -> Vec<Journey> {
        match self {
            Self::Exact(answer) => answer.journeys.clone(),
            Self::Advised(advice) => advice.suggestions.iter().map(|it| it.journey.clone()).collect(),
        }
    }

    pub fn has_walk(&self) -> bool {
        match self {
            Self::Exact(answer) => answer.walk.is_some(),
            Self::Advised(advice) => advice.walk.is_some(),
        }
    }

    /// Keeps one of the journeys shown, if there are any.
    pub fn pick(&mut self, pick: Pick) -> Result<()> {
        let listed = self.rows().len();
        if listed == 0 {
            return Ok(());
        }
        ensure!(pick.index < listed, "there is no journey {pick}; the list has {listed}, and --count makes it longer");
        match self {
            Self::Exact(answer) => answer.journeys = vec![answer.journeys.swap_remove(pick.index)],
            Self::Advised(advice) => {
                advice.suggestions.retain(|it| it.role != Role::Folded);
                advice.suggestions = vec![advice.suggestions.swap_remove(pick.index)];
                if advice.recommended().is_none() {
                    advice.reason = None;
                }
            }
        }
        Ok(())
    }
}

/// Gives advice if there is a `profile`.
pub(super) fn search(
    args: &Args,
    inquiry: &Inquiry,
    query: Query,
    start: &Start,
    profile: Option<Profile>,
) -> Result<Found> {
    let adviser = profile.map(|profile| Adviser::new(query, profile));
    let count = args.count.map_or(USUAL_COUNT, usize::from);
    let at_origin = |moment: Moment| inquiry.time(start.date, query.from, moment);
    if args.arrive_by.is_some() {
        let limit = start.moment;
        let list = match adviser {
            Some(adviser) => List::Advised(adviser.around(&Around::new(Timing::ArriveBy, limit, count))?),
            None => List::Exact(journeys::arriving(query, limit, count)?),
        };
        let words = format!("arriving by {}", inquiry.time(start.date, query.to, limit));
        return Ok(Found { list, when: When::ArriveBy(limit), words });
    }
    let whole_day = query.whole_day(start.date);
    if args.last {
        let list = match adviser {
            Some(adviser) => List::Advised(adviser.last_of_day(start.date)?),
            None => List::Exact(query.last_journeys(start.date)?),
        };
        return Ok(Found { list, when: whole_day, words: "last journey".to_owned() });
    }
    if let Some(time) = args.until {
        let start = start.of_window(query.origin_zone());
        let end = inquiry.end(&start, time, query.from);
        let when = When::DepartBetween(start.moment, end);
        let list = match adviser {
            Some(adviser) => List::Advised(adviser.between(start.moment, end)?),
            None => List::Exact(query.plan(when)?),
        };
        return Ok(Found { list, when, words: format!("leaving {} to {}", at_origin(start.moment), at_origin(end)) });
    }
    let (list, coverage) = match adviser {
        Some(adviser) => {
            let advice = adviser.leaving(start, count)?;
            let coverage = match *advice.window.start() {
                first if start.is_assumed && first == query.origin_zone().midnight(start.date) => Coverage::AllDay,
                first => Coverage::From(first),
            };
            (List::Advised(advice), coverage)
        }
        None => {
            let (answer, coverage) = journeys::leaving(query, start, count)?;
            (List::Exact(answer), coverage)
        }
    };
    Ok(match coverage {
        Coverage::AllDay => Found { list, when: whole_day, words: "all day".to_owned() },
        Coverage::From(first) => {
            let when = When::DepartBetween(first, query.origin_zone().end_of_day(start.date));
            Found { list, when, words: format!("from {}", at_origin(first)) }
        }
    })
}
