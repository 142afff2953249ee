//! A season's pattern in words.

mod days;

use chrono::Datelike;

use super::format;
use crate::engine::DaySummary;
use crate::timetable::Seconds;
use days::{Pattern, Weekdays};

/// Such as `Daily 16 Jun to 15 Sep; otherwise no connection; 4 journeys a day; …`. `days` are consecutive.
pub(crate) fn in_words(days: &[DaySummary]) -> String {
    format::capitalised(&clauses(days).join("; "))
}

/// The parts of [`in_words`], the most telling first.
pub(crate) fn clauses(days: &[DaySummary]) -> Vec<String> {
    // A journey that waits overnight for another day's service does not make its own day a day with service.
    let needs_long_wait = days.iter().all(|day| day.without_long_wait == 0);
    let journeys = |day: &DaySummary| if needs_long_wait { day.journeys } else { day.without_long_wait };
    let season = Season { days, journeys: days.iter().map(journeys).collect() };
    if season.served().next().is_none() {
        return vec!["no connection on any day".to_owned()];
    }
    let mut clauses = season.availability();
    clauses.extend(needs_long_wait.then(|| "always with a wait of over 4 hours".to_owned()));
    clauses.extend(season.changes());
    clauses.extend(season.frequency());
    clauses.extend(season.speed());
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

    fn availability(&self) -> Vec<String> {
        if !self.journeys.contains(&0) {
            return vec!["daily".to_owned()];
        }
        let pattern =
            Pattern::new(self.days[0].date, self.journeys.iter().map(|&journeys| Some(journeys > 0)).collect());
        let otherwise = (!pattern.is_all_year()).then(|| "otherwise no connection".to_owned());
        [pattern.words("daily")].into_iter().chain(otherwise).collect()
    }

    fn changes(&self) -> Option<String> {
        let levels = || self.served().filter_map(|(day, _)| day.fewest_transfers);
        let (fewest, usual) = (levels().min()?, median(levels())?);
        let Some(next) = median(levels().filter(|&level| level > fewest)) else { return Some(format::changes(fewest)) };
        let best = self.pattern(|day, _| day.fewest_transfers == Some(fewest))?;
        let worse = self.pattern(|day, _| day.fewest_transfers > Some(fewest))?;
        let (best_words, worse_words) = (best.words(""), worse.words(""));
        let is_only_level = levels().all(|level| level == fewest || level == next);
        let next = format!("{}{}", if is_only_level { "" } else { "mostly " }, format::changes(next));
        // What is best stands out by itself, unless it is nearly always so.
        Some(
            if usual == fewest
                && worse_words.len() < best_words.len()
                && levels().filter(|&level| level > fewest).count() * 4 < levels().count()
            {
                format!("{}, but {next} {worse_words}", format::changes(fewest))
            } else {
                format!("{} {best_words}, otherwise {next}", format::changes(fewest))
            },
        )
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
            clauses.extend(self.departing(excess, |excess| format!("{excess} {word}")));
        }
        clauses
    }

    fn speed(&self) -> Vec<String> {
        let Some(usual) = median(self.served().filter_map(|(day, _)| day.fastest)) else { return Vec::new() };
        let notable = Seconds::minutes(5).0.max(usual.0 / 10);
        let mut clauses = vec![format!("fastest {}", format::duration(usual))];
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
        let pattern = self.pattern(|day, journeys| excess(day, journeys).is_some()).filter(Pattern::is_plain)?;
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
        Some(format!("{amount} {}", pattern.words("")))
    }
}
