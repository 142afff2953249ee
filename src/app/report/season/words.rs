//! A season's pattern in words.

use chrono::Datelike;

use super::days::{Pattern, Weekdays};
use crate::advice::doubts::{Cause, Doubts};
use crate::advice::season::Counted;
use crate::app::report::doubts;
use crate::app::text::format;
use crate::engine::DaySummary;
use crate::timetable::Seconds;

/// One short statement about a season, in lower case.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Clause {
    pub text: String,
    /// It tells when a connection, or the best one, comes and goes.
    pub is_headline: bool,
}

impl Clause {
    fn headline(text: String) -> Self {
        Self { text, is_headline: true }
    }

    fn detail(text: String) -> Self {
        Self { text, is_headline: false }
    }
}

/// Such as `Daily 16 Jun to 15 Sep; otherwise no connection; 4 journeys a day; …`. `days` are consecutive.
pub(crate) fn in_words(days: &[DaySummary], walk: Option<Seconds>, doubts: &Doubts) -> String {
    let texts: Vec<String> = clauses(days, walk, doubts).into_iter().map(|clause| clause.text).collect();
    format::capitalised(&texts.join("; "))
}

/// The parts of [`in_words`], the most telling first. Where there is a `walk`, the days hold only faster journeys.
pub(crate) fn clauses(days: &[DaySummary], walk: Option<Seconds>, doubts: &Doubts) -> Vec<Clause> {
    let usual = doubts.usual_days(days);
    let mut clauses = pattern(usual, days, walk);
    // Where there is little room only the first clauses are shown, so the warnings come last.
    clauses.extend(doubts.all().map(|doubt| {
        let is_left_out = doubt.is_remnant() && usual.len() < days.len();
        let effect = match doubt.cause {
            Cause::ThinStart { .. } if is_left_out => ", so this summary covers only the later days",
            Cause::ThinEnd { .. } if is_left_out => ", so this summary covers only the earlier days",
            _ => "",
        };
        Clause::detail(doubts::sentence(doubt) + effect)
    }));
    clauses
}

/// Sums up `days`, which are a stretch of `all_days`.
fn pattern(days: &[DaySummary], all_days: &[DaySummary], walk: Option<Seconds>) -> Vec<Clause> {
    let counted = Counted::among(days);
    let season = Season { days, journeys: days.iter().map(|day| counted.journeys(day)).collect() };
    let on_foot = walk.map(|walk| Clause::headline(format!("a walk of {} on any day", format::walking_time(walk))));
    let mut clauses = Vec::from_iter(on_foot);
    if season.served().next().is_none() {
        clauses.push(match walk {
            Some(_) => Clause::detail("no ride is faster".to_owned()),
            None => Clause::headline("no connection on any day".to_owned()),
        });
        return clauses;
    }
    clauses.extend(season.availability(all_days, counted, walk.is_some()));
    clauses.extend((counted == Counted::All).then(|| Clause::detail("always with a wait of over 4 hours".to_owned())));
    clauses.extend(season.changes());
    let mut frequency = season.frequency().into_iter();
    clauses.extend(frequency.next().into_iter().chain(season.speed()).chain(frequency).map(Clause::detail));
    clauses
}

struct Season<'a> {
    days: &'a [DaySummary],
    journeys: Vec<usize>,
}

fn median<T: Ord + Copy>(values: impl Iterator<Item = T>) -> Option<T> {
    let mut values: Vec<T> = values.collect();
    values.sort_unstable();
    values.get(values.len() / 2).copied()
}

fn weekday(day: &DaySummary) -> usize {
    day.date.weekday().num_days_from_monday() as usize
}

impl Season<'_> {
    /// The days with a connection, each with its number of journeys.
    fn served(&self) -> impl Iterator<Item = (&DaySummary, usize)> {
        self.days.iter().zip(self.journeys.iter().copied()).filter(|&(_, journeys)| journeys > 0)
    }

    /// The days with a connection for which `holds` is true; `None` if there are none.
    fn pattern(&self, holds: impl Fn(&DaySummary, usize) -> bool) -> Option<Pattern> {
        let marks =
            self.days.iter().zip(&self.journeys).map(|(day, &journeys)| (journeys > 0).then(|| holds(day, journeys)));
        let marks: Vec<Option<bool>> = marks.collect();
        marks.contains(&Some(true)).then(|| Pattern::new(self.days[0].date, marks))
    }

    fn availability(&self, all_days: &[DaySummary], counted: Counted, is_walkable: bool) -> Vec<Clause> {
        let summed_up = self.days[0].date..=self.days[self.days.len() - 1].date;
        // A day that is left out adds nothing to the pattern, but ends it if it has no connection.
        let mark = |day: &DaySummary| match counted.journeys(day) {
            0 => Some(false),
            _ => summed_up.contains(&day.date).then_some(true),
        };
        let marks: Vec<Option<bool>> = all_days.iter().map(mark).collect();
        let has_gaps = marks.contains(&Some(false));
        let mut phrases =
            if has_gaps { Pattern::new(all_days[0].date, marks).phrases("daily") } else { vec!["daily".to_owned()] };
        let own_marks = self.journeys.iter().map(|&journeys| Some(journeys > 0));
        let is_steady =
            !self.journeys.contains(&0) || Pattern::new(self.days[0].date, own_marks.collect()).is_all_year();
        match &mut phrases[..] {
            [first, ..] if is_walkable => first.insert_str(0, "faster rides "),
            _ if is_steady => {}
            [only] => only.push_str("; otherwise no connection"),
            _ => phrases.push("otherwise no connection".to_owned()),
        }
        phrases.into_iter().map(|text| Clause { text, is_headline: has_gaps }).collect()
    }

    fn changes(&self) -> Option<Clause> {
        let levels = || self.served().filter_map(|(day, _)| day.fewest_transfers);
        let fewest = levels().min()?;
        let higher = || levels().filter(|&level| level > fewest);
        let best = format::changes(fewest);
        // Where a change is needed anyway, a few days with one more are no news.
        let is_news = fewest == 0 || higher().count() * 30 > levels().count();
        let usual_otherwise = if is_news { median(higher()) } else { None };
        let Some(next) = usual_otherwise else {
            return Some(Clause::detail(if fewest == 0 { best } else { format!("at least {best}") }));
        };
        let mostly = if higher().all(|level| level == next) { "" } else { "mostly " };
        let next = format!("{mostly}{}", format::changes(next));
        // The days of the best are the news, unless they are nearly all days.
        Some(Clause::headline(if higher().count() * 4 < levels().count() {
            format!("{best}, but {next} {}", self.pattern(|day, _| day.fewest_transfers > Some(fewest))?.in_brief())
        } else {
            format!(
                "{best} {}, otherwise {next}",
                self.pattern(|day, _| day.fewest_transfers == Some(fewest))?.in_brief()
            )
        }))
    }

    fn frequency(&self) -> Vec<String> {
        let on =
            |index: usize| self.served().filter(move |(day, _)| weekday(day) == index).map(|(_, journeys)| journeys);
        let usual: [Option<usize>; 7] = std::array::from_fn(|index| median(on(index)));
        let mut groups: Vec<(usize, Weekdays)> = Vec::new();
        for (index, journeys) in usual.iter().enumerate().filter_map(|(index, journeys)| Some((index, (*journeys)?))) {
            match groups.iter_mut().find(|(first, _)| first.abs_diff(journeys) * 8 <= *first) {
                Some((_, weekdays)) => weekdays.0 |= 1 << index,
                None => groups.push((journeys, Weekdays(1 << index))),
            }
        }
        let phrase = |(position, &(_, weekdays)): (usize, &(usize, Weekdays))| {
            let counts = || (0..7).filter(|index| weekdays.0 >> index & 1 == 1).flat_map(on);
            let typical = median(counts()).unwrap_or(0);
            let about =
                if counts().filter(|&count| count == typical).count() * 2 > counts().count() { "" } else { "about " };
            match (groups.len(), position) {
                (1, _) => format!("{about}{} a day", format::count(typical, "journey")),
                (_, 0) => format!("{} {about}{}", weekdays.words(), format::count(typical, "journey")),
                _ => format!("{} {about}{typical}", weekdays.words()),
            }
        };
        let mut clauses = vec![groups.iter().enumerate().map(phrase).collect::<Vec<_>>().join(", ")];
        for (sign, word) in [(-1, "fewer"), (1, "more")] {
            let excess = |day: &DaySummary, journeys: usize| {
                let usual = usual[weekday(day)].unwrap_or(journeys) as i32;
                Some(sign * (journeys as i32 - usual)).filter(|&excess| excess * 4 >= usual)
            };
            clauses.extend(
                self.departing(excess, |excess| format!("{} {word}", format::count(excess as usize, "journey"))),
            );
        }
        clauses
    }

    fn speed(&self) -> Vec<String> {
        let Some(usual) = median(self.served().filter_map(|(day, _)| day.fastest)) else { return Vec::new() };
        let notable = Seconds::minutes(5).0.max(usual.0 / 10);
        let is_beaten = |fastest| usual - fastest >= Seconds::minutes(1);
        let usually = if self.served().filter_map(|(day, _)| day.fastest).any(is_beaten) { "usually " } else { "" };
        let mut clauses = vec![format!("fastest {usually}{}", format::duration(usual))];
        for (sign, word) in [(1, "slower"), (-1, "faster")] {
            let excess =
                |day: &DaySummary, _| Some(sign * (day.fastest? - usual).0).filter(|&excess| excess >= notable);
            clauses.extend(self.departing(excess, |excess| format!("{} {word}", format::duration(Seconds(excess)))));
        }
        clauses
    }

    /// The days that depart from the usual by some `excess`, if they form a pattern worth telling.
    fn departing(
        &self,
        excess: impl Fn(&DaySummary, usize) -> Option<i32>,
        amount: impl Fn(i32) -> String,
    ) -> Option<String> {
        let pattern = self.pattern(|day, journeys| excess(day, journeys).is_some())?;
        // Scattered days, such as holidays, are worth a word only if there are many.
        if !pattern.is_plain() && pattern.size() * 12 < self.served().count() {
            return None;
        }
        let amounts = || self.served().filter_map(|(day, journeys)| excess(day, journeys));
        let (least, typical, most) = (amounts().min()?, median(amounts())?, amounts().max()?);
        let amount = match most - least {
            0 => amount(typical),
            _ if amounts().filter(|amount| (amount - typical).abs() * 3 <= typical).count() * 3
                >= amounts().count() * 2 =>
            {
                format!("about {}", amount(typical))
            }
            _ => format!("up to {}", amount(most)),
        };
        Some(format!("{amount} {}", pattern.in_brief()))
    }
}

#[cfg(test)]
mod tests {
    use chrono::NaiveDate;

    use super::*;

    /// The words for 2026, given each day's month and day (as `1225`) and weekday (Monday is 0).
    /// A day is its journeys, its fastest in minutes and its fewest changes.
    fn words(day: impl Fn(u32, u32) -> (usize, i32, u8)) -> String {
        in_words(&year(day), None, &Doubts::default())
    }

    fn year(day: impl Fn(u32, u32) -> (usize, i32, u8)) -> Vec<DaySummary> {
        let summary = |date: NaiveDate| {
            let (journeys, minutes, transfers) =
                day(date.month() * 100 + date.day(), date.weekday().num_days_from_monday());
            DaySummary {
                date,
                journeys,
                fastest: (journeys > 0).then_some(Seconds::minutes(minutes)),
                fewest_transfers: (journeys > 0).then_some(transfers),
                first_departure: None,
                last_departure: None,
                without_long_wait: journeys,
                signature: 0,
                typical: None,
                outlines: Vec::new().into(),
            }
        };
        NaiveDate::from_ymd_opt(2026, 1, 1).unwrap().iter_days().take(365).map(summary).collect()
    }

    #[test]
    fn a_pattern_ends_where_a_remnant_breaks_it_and_the_warning_comes_last() {
        // The remnant starts on 28 June.
        let runs: Vec<u32> = (0..365).map(|day| if day < 178 { 100 } else { 4 }).collect();
        let doubts = Doubts::of_runs(NaiveDate::from_ymd_opt(2026, 1, 1).unwrap(), &runs);
        let days = year(|date, _| (if date <= 628 { 9 } else { 0 }, 57, 0));
        assert_eq!(
            in_words(&days, None, &doubts),
            "Daily until 27 Jun; direct; 9 journeys a day; fastest 57 min; service thins out from Sun 28 Jun 2026 on, \
             to 4% of its busiest week, so this summary covers only the earlier days"
        );
        let headlines = clauses(&days, None, &doubts).into_iter().filter(|clause| clause.is_headline);
        assert_eq!(headlines.map(|clause| clause.text).collect::<Vec<_>>(), ["daily until 27 Jun"]);
        assert!(in_words(&year(|_, _| (9, 57, 0)), None, &doubts).starts_with("Daily; "));
        assert_eq!(doubts.all().map(doubts::label).collect::<Vec<_>>(), ["few trips listed from Sun 28 Jun"]);
    }

    #[test]
    fn a_summer_line() {
        assert_eq!(
            words(|date, _| (if (616..=915).contains(&date) { 4 } else { 0 }, 35, 0)),
            "Daily 16 Jun to 15 Sep; otherwise no connection; direct; 4 journeys a day; fastest 35 min"
        );
    }

    #[test]
    fn a_weekly_rhythm_with_building_work() {
        let journeys = |weekday| [14, 14, 14, 14, 14, 0, 5][weekday as usize];
        assert_eq!(
            words(|date, weekday| (journeys(weekday), if (803..=821).contains(&date) { 65 } else { 40 }, 1)),
            "Mon to Fri and Sun; at least 1 change; Mon to Fri 14 journeys, Sun 5; \
             fastest 40 min; 25 min slower 3 to 21 Aug"
        );
    }

    #[test]
    fn a_boat_that_saves_the_changes() {
        let sails = |date, weekday| (601..=930).contains(&date) || weekday == 6 && (401..=531).contains(&date);
        assert_eq!(
            words(|date, weekday| (30, 40, if sails(date, weekday) { 0 } else { 2 })),
            "Daily; direct Sundays 5 Apr to 24 May, daily 31 May to 30 Sep, otherwise 2 changes; \
             30 journeys a day; fastest 40 min"
        );
    }

    #[test]
    fn periods_with_the_same_weekdays_are_told_together() {
        let runs = |date, weekday| (701..=831).contains(&date) || weekday > 4 && (501..=1031).contains(&date);
        assert_eq!(
            words(|date, weekday| (runs(date, weekday).into(), 9, 0)),
            "Sat and Sun from 2 May to 28 Jun and 5 Sep to 31 Oct; daily 1 Jul to 31 Aug; otherwise no connection; \
             direct; 1 journey a day; fastest 9 min"
        );
    }

    #[test]
    fn an_intricate_detail_is_told_by_its_outline() {
        let runs = |date, weekday| {
            (207..=222).contains(&date) || (323..=405).contains(&date) || weekday > 4 && (110..=405).contains(&date)
        };
        assert_eq!(
            words(|date, weekday| (30, if runs(date, weekday) { 50 } else { 60 }, 0)),
            "Daily; direct; 30 journeys a day; fastest usually 1h00; 10 min faster on most days from 10 Jan to 5 Apr"
        );
    }

    #[test]
    fn a_pair_that_can_be_walked_never_lacks_a_connection() {
        let told = |runs: fn(u32) -> bool| {
            let days = year(|date, _| (runs(date).into(), 2, 0));
            let clauses = pattern(&days, &days, Some(Seconds::minutes(5)));
            clauses.into_iter().take(2).map(|clause| clause.text).collect::<Vec<_>>()
        };
        assert_eq!(told(|_| false), ["a walk of 5 min on any day", "no ride is faster"]);
        assert_eq!(told(|date| date >= 601), ["a walk of 5 min on any day", "faster rides daily from 1 Jun"]);
    }

    #[test]
    fn holidays_are_exceptions_and_a_winter_wraps_around_the_year() {
        let first = |text: String| text.split(';').next().unwrap().to_owned();
        let on = |runs: fn(u32, u32) -> bool| first(words(|date, weekday| (runs(date, weekday).into(), 9, 0)));
        assert_eq!(
            on(|date, weekday| weekday < 5 && date != 501 || date == 1003),
            "Mon to Fri, except 1 May, also 3 Oct"
        );
        assert_eq!(on(|date, _| !(413..1212).contains(&date)), "Daily until 12 Apr and from 12 Dec");
        assert_eq!(on(|date, _| date == 801), "On 1 Aug");
        assert_eq!(on(|date, _| date % 100 == 13), "On 12 days between 13 Jan and 13 Dec");
        assert_eq!(on(|_, _| false), "No connection on any day");
    }
}
