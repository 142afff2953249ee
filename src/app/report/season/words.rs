//! A season in plain sentences.

use chrono::NaiveDate;

use super::cause;
use super::days::{Pattern, Weekdays, only};
use crate::advice::doubts::{Cause, Doubt};
use crate::advice::season::{DayFacts, Difference, Exception, Findings, Gain, Norm, Season, SeasonDay, Shift};
use crate::app::report::doubts;
use crate::app::text::format;

/// The letters that the days with a connection may take before they are given in outline.
const ROOM_FOR_CONNECTION: usize = 160;

/// One statement about a season, with its full stop.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Sentence {
    pub text: String,
    /// It tells of something that a traveller would not expect.
    pub is_headline: bool,
}

impl Sentence {
    fn new(text: &str, is_headline: bool) -> Self {
        Self { text: format::capitalised(text) + ".", is_headline }
    }
}

/// All [`sentences`] as one text.
pub(crate) fn in_words(season: &Season, findings: &Findings) -> String {
    sentences(season, findings).into_iter().map(|sentence| sentence.text).collect::<Vec<_>>().join(" ")
}

/// What matters most comes first, since a small screen shows only the first.
pub(crate) fn sentences(season: &Season, findings: &Findings) -> Vec<Sentence> {
    let mut headlines = Vec::from_iter(findings.gain.as_ref().map(|it| gain(season, it)));
    headlines.extend(season.walk.map(|walk| format!("a walk of {} on any day", format::walking_time(walk))));
    headlines.extend(connection(season, findings));
    let is_told = |exception: &Exception| {
        findings.gain.as_ref().is_some_and(|gain| gain.accounts_for(exception.difference, &exception.dates))
    };
    let (striking, minor): (Vec<_>, Vec<_>) =
        findings.exceptions.iter().filter(|it| !is_told(it)).partition(|exception| exception.is_striking);
    headlines.extend(striking.into_iter().map(|it| exception(season, it)));
    let is_cut = season.days.iter().any(|day| day.is_left_out);
    let (remnants, others): (Vec<_>, Vec<_>) = season.doubts.all().partition(|doubt| is_cut && doubt.is_remnant());
    headlines.extend(remnants.into_iter().map(remnant));

    let is_only = findings.norms.len() == 1;
    let mut details: Vec<String> = findings.norms.iter().map(|it| norm(it, is_only, findings)).collect();
    details.extend(minor.into_iter().map(|it| exception(season, it)));
    details.extend(others.into_iter().map(doubts::sentence));
    let headlines = headlines.iter().map(|text| Sentence::new(text, true));
    headlines.chain(details.iter().map(|text| Sentence::new(text, false))).collect()
}

/// `mark` says whether a day is in the set, or `None` where the question does not arise.
fn pattern(season: &Season, mark: impl Fn(&SeasonDay) -> Option<bool>) -> Pattern {
    let marks = season.days.iter().map(|day| if day.is_left_out { None } else { mark(day) });
    Pattern::new(season.days[0].summary.date, marks.collect())
}

fn with_cause(statement: String, cause: Option<String>) -> String {
    cause.into_iter().fold(statement, |statement, cause| format!("{statement}: {cause}"))
}

/// The days with a connection or those without, whichever are quicker to tell. `None` if every day has one.
fn connection(season: &Season, findings: &Findings) -> Option<String> {
    if season.served().next().is_none() {
        return Some(if season.walk.is_some() { "no ride is faster" } else { "no connection on any day" }.to_owned());
    }
    let lines = &findings.closure.as_ref()?.lines;
    let open = pattern(season, |day| Some(day.facts.service().is_some()));
    let closed = pattern(season, |day| Some(day.facts.service().is_none()));
    let days = || season.days.iter().filter(|day| !day.is_left_out);
    let served = season.served().count();
    let unserved = days().count() - served;
    // The smaller set is the news, unless the other takes clearly fewer words.
    let effort = |pattern: &Pattern, is_smaller: bool| match pattern.exact() {
        Some(words) if words.len() <= ROOM_FOR_CONNECTION && !pattern.is_nearly_all() => {
            words.len() + if is_smaller { 0 } else { 8 }
        }
        _ => usize::MAX - usize::from(is_smaller),
    };
    let at_night = days().filter(|day| day.facts == DayFacts::NightOnly).count();
    // The one evening before a season, on which one could set off and wait, is not worth a word.
    let what = match season.walk {
        Some(_) => "faster ride",
        None if at_night * 4 > unserved => "daytime connection",
        None => "connection",
    };
    Some(if effort(&closed, unserved < served) < effort(&open, served <= unserved) {
        with_cause(format!("no {what} {}", closed.words(ROOM_FOR_CONNECTION)), cause::closure(lines))
    } else {
        let cause = cause::gone(&lines.gone).map(|cause| format!("otherwise {cause}"));
        with_cause(format!("a {what} {}", only(&open.words(ROOM_FOR_CONNECTION))), cause)
    })
}

/// `with the changes, faster from 4 July (typically 22 min, not 34 min)`.
fn gain(season: &Season, gain: &Gain) -> String {
    let on = |what: &str, dates: &[NaiveDate]| {
        let days = || pattern(season, |day| Some(dates.binary_search(&day.summary.date).is_ok()));
        (!dates.is_empty()).then(|| format!("{what} {}", days().in_brief()))
    };
    let shift = |shift: &Option<Shift>| {
        let Shift { dates, scheduled, changed } = shift.as_ref()?;
        let way = if changed < scheduled { "faster" } else { "slower" };
        let (was, is) = (format::duration(*scheduled), format::duration(*changed));
        Some(format!("{} (typically {is}, not {was})", on(way, dates)?))
    };
    let main = [
        on("a connection", &gain.connected),
        on("no connection", &gain.cut_off),
        shift(&gain.faster),
        shift(&gain.slower),
    ];
    let mut parts: Vec<String> = main.into_iter().flatten().collect();
    if parts.is_empty() {
        parts.extend(
            [on("more journeys", &gain.more_journeys), on("fewer journeys", &gain.fewer_journeys)]
                .into_iter()
                .flatten(),
        );
    }
    if parts.is_empty() {
        return "the changes make no difference to the typical time or the number of journeys".to_owned();
    }
    format!("with the changes, {}", parts.join("; "))
}

fn exception(season: &Season, exception: &Exception) -> String {
    let about = if exception.varies { "about " } else { "" };
    let length = |by| format!("{about}{}", format::duration(by));
    let journeys = |word, count| format!("{word} journeys, {about}{count} a day,");
    let what = match exception.difference {
        Difference::Slower(by) => format!("{} slower", length(by)),
        Difference::Faster(by) => format!("{} faster", length(by)),
        Difference::NoDirect => "no direct journey".to_owned(),
        Difference::Direct => "a direct journey".to_owned(),
        Difference::Fewer(count) => journeys("fewer", count),
        Difference::More(count) => journeys("more", count),
        Difference::MostlySlower(by) => format!("typically {} slower", length(by)),
        Difference::MostlyFaster(by) => format!("typically {} faster", length(by)),
        Difference::EndsEarlier(by) => format!("the last journey leaves {} earlier", length(by)),
    };
    let mark = |day: &SeasonDay| day.facts.service().map(|_| exception.dates.binary_search(&day.summary.date).is_ok());
    let statement = format!("{what} {}", pattern(season, mark).in_brief());
    if exception.is_as_on_sundays {
        return format!("{statement} (as on Sundays)");
    }
    let lines = &exception.sample.lines;
    let cause = if exception.difference.is_for_the_better() { cause::gain(lines) } else { cause::loss(lines) };
    with_cause(statement, cause)
}

/// `on weekdays 46 journeys, the fastest 1h05 with 1 change, or 1h30 direct`.
fn norm(norm: &Norm, is_only: bool, findings: &Findings) -> String {
    let service = norm.service();
    let count = format::count(service.journeys, "journey");
    let often = match is_only {
        true if findings.exceptions.is_empty() => format!("{count} a day"),
        true => format!("usually {count} a day"),
        false => format!("{} {count}", Weekdays::of(norm.days.iter().map(|&(date, _)| date)).words()),
    };
    let way = |duration, transfers| match transfers {
        0 => format!("{} direct", format::duration(duration)),
        _ => format!("{} with {}", format::duration(duration), format::changes(transfers)),
    };
    let (fastest, simplest) = (service.fastest, service.simplest);
    let link = if service.journeys == 1 { "" } else { "the fastest " };
    let mut words = format!("{often}, {link}{}", way(fastest.duration, fastest.transfers));
    if service.is_direct() && fastest.transfers > 0 {
        words += &format!(", or {}", way(simplest.duration, simplest.transfers));
    }
    words
}

fn remnant(doubt: &Doubt) -> String {
    let (word, date) = match doubt.cause {
        Cause::ThinStart { .. } => ("until", doubt.dates.end()),
        _ => ("from", doubt.dates.start()),
    };
    format!("the timetable lists few trips {word} {}, so those days are left out", date.format("%-d %B %Y"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::advice::doubts::Doubts;
    use crate::timetable::Seconds;

    type Journeys = Vec<(i32, i32, u8)>;

    fn words(day: impl Fn(u32, u32) -> Journeys) -> String {
        told(&Season::of_year(day, None, Doubts::default()))
    }

    fn told(season: &Season) -> String {
        in_words(season, &Findings::of(season))
    }

    /// So many journeys, evenly spread from 06:00 to 22:00.
    fn day(journeys: i32, minutes: i32, transfers: u8) -> Journeys {
        (1..=journeys).map(|index| (6 * 60 + index * 16 * 60 / journeys, minutes, transfers)).collect()
    }

    fn first_sentence(runs: fn(u32, u32) -> bool) -> String {
        let words = words(|date, weekday| day(runs(date, weekday).into(), 9, 0));
        words.split('.').next().unwrap().to_owned()
    }

    #[test]
    fn lasting_changes_are_held_against_the_schedule() {
        let season = |days: fn(u32, u32) -> Journeys| Season::of_year(days, None, Doubts::default());
        let scheduled = season(|_, weekday| if weekday < 6 { day(16, 40, 1) } else { Vec::new() });
        let said = |changed: &Season| gain(changed, &Gain::between(&scheduled, changed));
        assert_eq!(
            said(&season(|_, _| day(64, 10, 0))),
            "with the changes, a connection on Sundays; faster Monday to Saturday (typically 17 min, not 1h09)"
        );
        assert!(said(&scheduled).starts_with("the changes make no difference"));
    }

    #[test]
    fn slow_weekends_lead_though_they_have_more_journeys() {
        let journeys = |date, weekday| match date {
            613 | 614 | 620 | 621 => day(58, 86, 2),
            _ if weekday > 4 => day(37, 55, 1),
            _ => day(40, 48, 1),
        };
        assert_eq!(
            words(journeys),
            "38 min slower on 13–14 and 20–21 June. Usually 40 journeys a day, the fastest 48 min with 1 change."
        );
    }

    #[test]
    fn closed_weekends_take_one_sentence_though_friday_ends_after_midnight() {
        let journeys = |date, weekday| match date {
            1010 | 1017 | 1024 => vec![(3, 95, 0)],
            1011 | 1018 | 1025 => Vec::new(),
            _ if weekday > 4 => day(16, 95, 0),
            _ => day(46, 65, 0),
        };
        assert_eq!(
            words(journeys),
            "No daytime connection on 10–11, 17–18 and 24–25 October. On weekdays 46 journeys, the fastest 1h05 \
             direct. At weekends 16 journeys, the fastest 1h35 direct."
        );
    }

    #[test]
    fn a_remnant_is_not_the_norm() {
        let runs: Vec<u32> = (0..365).map(|day| if day < 178 { 100 } else { 4 }).collect();
        let doubts = Doubts::of_runs(NaiveDate::from_ymd_opt(2026, 1, 1).unwrap(), &runs);
        let season = Season::of_year(|date, _| if date < 628 { day(90, 57, 0) } else { day(2, 80, 1) }, None, doubts);
        assert_eq!(
            told(&season),
            "The timetable lists few trips from 28 June 2026, so those days are left out. \
             90 journeys a day, the fastest 57 min direct."
        );
    }

    #[test]
    fn a_slow_direct_way_is_not_taken_for_the_fastest() {
        let journeys = |date| [day(30, 40, 2), day(if (601..=930).contains(&date) { 2 } else { 0 }, 70, 0)].concat();
        assert_eq!(
            words(|date, _| journeys(date)),
            "A direct journey from 1 June to 30 September. Usually 30 journeys a day, the fastest 40 min with 2 changes."
        );
        assert_eq!(
            words(|_, _| journeys(601)),
            "32 journeys a day, the fastest 40 min with 2 changes, or 1h10 direct."
        );
    }

    #[test]
    fn an_intricate_exception_is_told_by_its_outline() {
        let runs = |date, weekday| {
            (207..=222).contains(&date) || (323..=405).contains(&date) || weekday > 4 && (110..=405).contains(&date)
        };
        let words = words(|date, weekday| day(30, if runs(date, weekday) { 50 } else { 60 }, 0));
        assert!(words.ends_with(" 10 min faster on many days from 10 January to 5 April."), "{words}");
    }

    #[test]
    fn most_days_are_most_days_of_every_month() {
        let outline = |is_in: fn(usize) -> bool| {
            let marks = (0..365).map(|day| Some(day < 120 && is_in(day))).collect();
            Pattern::new(NaiveDate::from_ymd_opt(2026, 1, 1).unwrap(), marks).words(0)
        };
        assert_eq!(outline(|day| day % 5 != 0), "on most days from 2 January to 30 April");
        assert_eq!(outline(|day| day < 80 || day % 5 == 4), "on many days until 30 April");
    }

    #[test]
    fn a_change_in_the_middle_of_the_year_is_no_weekly_pattern() {
        for (first, name) in [(630, "30 June"), (702, "2 July"), (704, "4 July")] {
            assert_eq!(
                words(|date, _| day(30, if date < first { 34 } else { 52 }, 0)),
                format!("18 min slower from {name} on. Usually 30 journeys a day, the fastest 34 min direct.")
            );
        }
    }

    #[test]
    fn one_odd_train_neither_hides_works_nor_makes_news() {
        let journeys = |date| match date {
            613 => day(48, 45, 0),
            614 => [day(48, 45, 0), vec![(5 * 60, 24, 0)]].concat(),
            901 => [day(96, 21, 0), vec![(5 * 60, 10, 0)]].concat(),
            _ => day(96, 21, 0),
        };
        assert_eq!(
            words(|date, _| journeys(date)),
            "Typically 29 min slower on 13–14 June. Usually 96 journeys a day, the fastest 21 min direct."
        );
    }

    #[test]
    fn a_weekend_of_works_is_not_split_by_its_fastest_journeys() {
        let journeys = |date| match date {
            613 => day(96, 45, 0),
            614 => [day(96, 45, 0), vec![(5 * 60, 31, 0)]].concat(),
            _ => day(96, 21, 0),
        };
        let words = words(|date, _| journeys(date));
        assert!(words.starts_with("Typically 24 min slower on 13–14 June. Usually"), "{words}");
    }

    #[test]
    fn public_holidays_are_no_season() {
        let is_holiday = |date| [101, 403, 501, 514, 1002, 1225].contains(&date);
        let words = words(|date, weekday| day(30, if weekday == 6 || is_holiday(date) { 47 } else { 40 }, 0));
        assert!(words.ends_with(" 7 min slower on 6 scattered days (as on Sundays)."), "{words}");
    }

    #[test]
    fn a_pair_that_can_be_walked_never_lacks_a_connection() {
        let walk = Some(Seconds::minutes(5));
        let words =
            |from: u32| told(&Season::of_year(|date, _| day((date >= from).into(), 2, 0), walk, Doubts::default()));
        assert_eq!(words(9999), "A walk of 5 min on any day. No ride is faster.");
        assert!(words(901).starts_with("A walk of 5 min on any day. A faster ride only from 1 September on."));
    }

    #[test]
    fn the_days_with_a_connection_or_those_without_are_told() {
        assert_eq!(
            first_sentence(|date, _| (616..=915).contains(&date)),
            "A connection only from 16 June to 15 September"
        );
        assert_eq!(
            first_sentence(|date, weekday| weekday < 5 && date != 501),
            "No connection at weekends, and on 1 May"
        );
        assert_eq!(
            first_sentence(|date, weekday| (701..=831).contains(&date) || weekday > 4 && (501..=1031).contains(&date)),
            "A connection only at weekends from 2 May to 28 June and from 5 September to 31 October, \
             and daily from 1 July to 31 August"
        );
        assert_eq!(first_sentence(|date, _| date == 801), "A connection only on 1 August");
        assert_eq!(first_sentence(|date, _| date % 100 == 13), "A connection only on 12 scattered days");
        assert_eq!(first_sentence(|_, _| false), "No connection on any day");
    }
}
