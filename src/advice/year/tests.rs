//! The rules, on small invented feeds and on the demo.

use std::fmt::Write;

use chrono::{Datelike, Weekday};

use super::*;
use crate::advice::doubts::Cause;
use crate::base::progress::Progress;
use crate::timetable::{ImportOptions, StopId};
use crate::{demo, gtfs};

const BUS: u8 = 3;
const RAIL: u8 = 2;

fn date(month: u32, day: u32) -> NaiveDate {
    NaiveDate::from_ymd_opt(2026, month, day).unwrap()
}

fn between(day: NaiveDate, first: (u32, u32), last: (u32, u32)) -> bool {
    (first..=last).contains(&(day.month(), day.day()))
}

fn is_workday(day: NaiveDate) -> bool {
    day.weekday().number_from_monday() <= 5
}

/// Stops `A` to `H` lie 11 km apart in a row, and `a` is 100 m from `A`. Each call of `line` adds a GTFS route.
struct Feed {
    dates: RangeInclusive<NaiveDate>,
    routes: String,
    days: String,
    trips: String,
    calls: String,
}

impl Feed {
    /// The year 2026, with a bus from `A` to `B` that has the same week all year.
    fn new() -> Self {
        Self::empty(date(1, 1)..=date(12, 31)).line("1", BUS, "AB", 10, |_| true).line("1", BUS, "AB", 10, is_workday)
    }

    fn empty(dates: RangeInclusive<NaiveDate>) -> Self {
        Self {
            dates,
            routes: "route_id,route_short_name,route_type\n".into(),
            days: "service_id,date,exception_type\n".into(),
            trips: "route_id,service_id,trip_id\n".into(),
            calls: "trip_id,stop_id,arrival_time,departure_time,stop_sequence\n".into(),
        }
    }

    fn line(mut self, name: &str, kind: u8, stops: &str, runs: u32, on: impl Fn(NaiveDate) -> bool) -> Self {
        let id = self.routes.lines().count();
        writeln!(self.routes, "{id},{name},{kind}").unwrap();
        for day in self.dates.start().iter_days().take_while(|day| self.dates.contains(day)).filter(|&day| on(day)) {
            writeln!(self.days, "{id},{},1", day.format("%Y%m%d")).unwrap();
        }
        for run in 0..runs {
            writeln!(self.trips, "{id},{id},{id}-{run}").unwrap();
            for (call, stop) in stops.chars().enumerate() {
                let time = format!("{}:{run:02}:00", 8 + call);
                writeln!(self.calls, "{id}-{run},{stop},{time},{time},{call}").unwrap();
            }
        }
        self
    }

    fn tables(self) -> [(&'static str, String); 6] {
        let mut stops = "stop_id,stop_name,stop_lat,stop_lon\na,Annex,47.0009,8\n".to_owned();
        ('A'..='H').zip(0..).for_each(|(stop, index)| writeln!(stops, "{stop},{stop},47.{index},8").unwrap());
        [
            ("agency.txt", "agency_name,agency_url,agency_timezone\nSample,https://sample.test,UTC".to_owned()),
            ("stops.txt", stops),
            ("routes.txt", self.routes),
            ("calendar_dates.txt", self.days),
            ("trips.txt", self.trips),
            ("stop_times.txt", self.calls),
        ]
    }

    fn survey_with(self, other: Self) -> Surveyed {
        let folders = [self, other].map(|feed| {
            let folder = tempfile::tempdir().unwrap();
            feed.tables().iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
            folder
        });
        Surveyed::new(gtfs::import(&folders, &ImportOptions::default(), &Progress::new()).unwrap())
    }

    fn survey(self) -> Surveyed {
        let tables = self.tables();
        let tables = tables.each_ref().map(|(name, text)| (*name, text.as_bytes()));
        Surveyed::new(gtfs::import_tables("sample", &tables, &ImportOptions::default(), &Progress::new()).unwrap())
    }
}

struct Surveyed {
    timetable: Timetable,
    year: Year,
}

impl Surveyed {
    fn new(timetable: Timetable) -> Self {
        let doubts = Doubts::of(&timetable);
        let dates = window(&full_span(&timetable, &doubts), 2026);
        Self { year: Year::of(&timetable, &PlaceIndex::new(&timetable), &doubts, dates), timetable }
    }

    fn dates(&self, marks: &Marks) -> Vec<NaiveDate> {
        marks.days().map(|day| self.timetable.date(day)).collect()
    }

    fn names(&self, stops: &[StopId]) -> String {
        stops.iter().map(|&stop| self.timetable.stop(stop).name.as_str()).collect()
    }

    fn kinds(&self) -> Vec<Option<PeriodKind>> {
        self.year.periods.iter().map(|period| period.kind).collect()
    }

    fn lines(&self) -> Vec<(&str, Shift)> {
        self.year.lines.iter().map(|line| (line.name.as_str(), line.spells[0].shift)).collect()
    }

    #[track_caller]
    fn has_nothing(&self) {
        let Year { periods, lines, places, .. } = &self.year;
        assert!(periods.is_empty() && lines.is_empty() && places.is_empty(), "{:?} {:?}", self.kinds(), self.lines());
    }
}

#[test]
fn the_ordinary_week_is_no_season() {
    Feed::new().line("2", BUS, "BC", 4, |day| day.weekday() == Weekday::Sun).survey().has_nothing();
}

#[test]
fn a_holiday_is_a_period_and_makes_no_line_seasonal() {
    let works = |day| is_workday(day) && day != date(5, 14);
    let feed = Feed::empty(date(1, 1)..=date(12, 31)).line("1", BUS, "AB", 10, |_| true);
    let found = feed.line("2", BUS, "BC", 10, works).survey();
    assert_eq!(found.kinds(), [Some(PeriodKind::SundayService)]);
    assert_eq!(found.dates(&found.year.periods[0].days), [date(5, 14)]);
    assert!(found.year.lines.is_empty() && found.year.places.is_empty());
}

#[test]
fn a_summer_line_brings_a_period_and_its_places() {
    let found = Feed::new().line("Beach", BUS, "BCD", 4, |day| between(day, (6, 16), (9, 15))).survey();
    assert_eq!(found.kinds(), [Some(PeriodKind::Summer)]);
    assert_eq!(found.lines(), [("Beach", Shift::Runs)]);
    let [cut_off] = &found.year.places[..] else { panic!("{:?}", found.year.places) };
    assert_eq!(found.names(&cut_off.places), "CD");
    assert_eq!(found.dates(&cut_off.days), date(6, 16).iter_days().take(92).collect::<Vec<_>>());
    assert_eq!(found.names(&cut_off.example.unwrap().ends), "BC");
}

#[test]
fn a_winter_is_seen_at_both_ends_of_a_calendar_year() {
    let found = Feed::new().line("Ski", BUS, "BC", 4, |day| !between(day, (4, 7), (12, 11))).survey();
    assert_eq!(found.kinds(), [Some(PeriodKind::Winter)]);
}

#[test]
fn a_line_that_starts_for_good_is_no_summer() {
    assert_eq!(Feed::new().line("New", BUS, "BC", 4, |day| day >= date(6, 1)).survey().kinds(), [None]);
}

#[test]
fn ids_of_one_name_are_one_line_only_if_they_meet() {
    let halves = |second| {
        let feed = Feed::new().line("7", BUS, "CD", 4, |day| day < date(7, 1));
        feed.line("7", BUS, second, 4, |day| day >= date(7, 1)).survey()
    };
    halves("CD").has_nothing();
    assert_eq!(halves("EF").lines(), [("7", Shift::Runs); 2]);
}

#[test]
fn trains_that_are_each_a_line_count_as_their_kind() {
    let train = |feed: Feed, number: u32| {
        feed.line(&format!("ICE {}", 500 + number), RAIL, "BC", 1, move |day| day.month0() == number % 12)
    };
    (0..24).fold(Feed::new(), train).survey().has_nothing();
}

#[test]
fn a_line_cut_short_with_a_bus_in_its_place_is_works() {
    let works = |day| between(day, (3, 9), (3, 22));
    let feed = Feed::new().line("S", RAIL, "BCDE", 10, |day| !works(day)).line("S", RAIL, "BC", 10, works);
    let found = feed.line("EV", BUS, "CE", 10, works).survey();
    assert_eq!(found.kinds(), [Some(PeriodKind::Works)]);
    assert_eq!(found.lines(), [("S", Shift::Short), ("EV", Shift::Runs)]);
    assert_eq!(found.names(&found.year.lines[0].spells[0].missed), "DE");
    assert_eq!(found.year.lines[1].replaces, ["S"]);
    // The bus serves E.
    assert_eq!(found.year.places.iter().map(|cut_off| found.names(&cut_off.places)).collect::<Vec<_>>(), ["D"]);
}

#[test]
fn different_works_on_one_line_each_name_their_own_stops() {
    let feed = Feed::new().line("S", RAIL, "BCDE", 10, |day| ![3, 8, 10].contains(&day.month()));
    let feed = feed.line("S", RAIL, "BC", 10, |day| day.month() == 3);
    let found = feed.line("S", RAIL, "CDE", 10, |day| day.month() == 8).survey();
    let line = &found.year.lines[0];
    let cuts = line.spells.iter().filter(|spell| spell.shift == Shift::Short);
    let cuts: Vec<_> = cuts.map(|spell| (found.dates(&spell.days), found.names(&spell.missed))).collect();
    let month = |month| date(month, 1).iter_days().take(31).collect::<Vec<_>>();
    assert_eq!(cuts, [(month(3), "DE".to_owned()), (month(8), "B".to_owned())]);
}

#[test]
fn a_closure_without_a_bus_has_no_name_and_keeps_to_its_main_days() {
    let closed = [date(6, 13), date(6, 14), date(6, 20), date(6, 21)];
    let feed = Feed::new().line("S", RAIL, "AB", 18, |day| !closed.contains(&day));
    let found = feed.line("S", RAIL, "AB", 2, |day| !closed.contains(&day) && day != date(6, 12)).survey();
    let [period] = &found.year.periods[..] else { panic!("{:?}", found.kinds()) };
    assert_eq!(period.kind, None);
    assert_eq!(found.dates(&period.days), closed);
    assert_eq!(period.effects[0].shift, Shift::Off);
}

#[test]
fn buses_that_thin_out_in_several_working_weeks_suggest_school_holidays() {
    let school = |day| is_workday(day) && !between(day, (2, 9), (2, 20)) && !between(day, (10, 5), (10, 16));
    let feed = Feed::new().line("2", BUS, "BC", 6, |_| true).line("2", BUS, "BC", 3, school);
    let found = feed.line("3", BUS, "BD", 2, school).survey();
    assert_eq!(found.kinds(), [Some(PeriodKind::SchoolHolidays)]);
    assert_eq!(found.year.periods[0].days.days().count(), 20);
    assert_eq!(found.lines(), [("3", Shift::Off), ("2", Shift::Fewer)]);
}

#[test]
fn a_stop_with_service_a_short_walk_away_is_not_cut_off() {
    let found = Feed::new().line("Boat", 4, "aH", 4, |day| day.month() == 7).survey();
    assert_eq!(found.year.places.iter().map(|cut_off| found.names(&cut_off.places)).collect::<Vec<_>>(), ["H"]);
}

#[test]
fn a_remnant_at_the_end_is_no_season() {
    let feed = Feed::empty(date(1, 1)..=date(12, 31)).line("1", BUS, "AB", 20, |day| day < date(9, 1));
    let found = feed.line("2", BUS, "BC", 1, |_| true).survey();
    assert_eq!(found.year.dates, date(1, 1)..=date(8, 31));
    found.has_nothing();
}

#[test]
fn a_network_that_closes_has_one_period_and_no_seasonal_lines() {
    let found = Feed::empty(date(1, 1)..=date(12, 31)).line("1", BUS, "AB", 9, |day| day.month() != 11).survey();
    assert_eq!(found.kinds(), [Some(PeriodKind::LittleService)]);
    assert_eq!(found.lines(), []);
}

#[test]
fn a_week_is_too_short_to_tell() {
    let found = Feed::empty(date(6, 1)..=date(6, 7)).line("1", BUS, "AB", 9, is_workday).survey();
    assert!(found.year.is_too_short());
    found.has_nothing();
}

#[test]
fn a_long_timetable_is_shown_twelve_months_at_a_time() {
    let on = |year, month, day| NaiveDate::from_ymd_opt(year, month, day).unwrap();
    let span = on(2013, 4, 1)..=on(2029, 3, 31);
    assert_eq!(window(&span, 2020), on(2020, 1, 1)..=on(2020, 12, 31));
    assert_eq!(window(&span, 1999), on(2013, 4, 1)..=on(2014, 3, 31));
    assert_eq!(window(&span, 2029), on(2028, 4, 1)..=on(2029, 3, 31));
}

#[test]
fn the_demo_has_each_kind_of_period_and_an_example_for_all() {
    let found = Surveyed::new(demo::timetable(date(1, 15)));
    use PeriodKind::*;
    for kind in [SundayService, Works, Summer, Winter, SchoolHolidays] {
        assert!(found.kinds().contains(&Some(kind)), "no {kind:?} in {:?}", found.kinds());
    }
    let Year { periods, lines, places, .. } = &found.year;
    let examples = periods.iter().map(|one| one.examples.first()).chain(lines.iter().map(|one| one.examples.first()));
    for example in examples.chain(places.iter().map(|one| one.example.as_ref())) {
        let [from, to] = example.unwrap().ends;
        assert_ne!(from, to);
    }
}

/// Chooses among pairs of stops for a finding about August.
fn choice(feed: Feed, pairs: &[&str]) -> (bool, String) {
    let found = feed.survey();
    let days = found.year.lines[0].spells[0].days.clone();
    let stop = |id: &str| found.timetable.find_stop(id).unwrap();
    let day = found.timetable.day(date(8, 12));
    let example = |pair: &&str| Example { ends: [stop(&pair[..1]), stop(&pair[1..])], day, usual_day: None };
    let candidates = Candidates { examples: pairs.iter().map(example).collect(), days, place: None };
    let index = PlaceIndex::new(&found.timetable);
    let engine = crate::engine::Engine::new(found.timetable);
    let names = |example: Example| example.ends.map(|stop| engine.timetable().stop(stop).name.as_str()).concat();
    match candidates.choose(&engine, &index, &Progress::new()).unwrap() {
        Choice::Journey(example) => (true, names(example)),
        Choice::Departures(example) => (false, names(example)),
    }
}

#[test]
fn the_example_chosen_is_one_whose_season_differs_on_those_days() {
    let feed = || Feed::new().line("S", RAIL, "CD", 4, |day| day.month() != 8);
    assert_eq!(choice(feed(), &["AB", "CD"]), (true, "CD".to_owned()));
    assert_eq!(choice(feed(), &["AB"]), (false, "AB".to_owned()));
}

#[test]
fn a_closed_line_is_shown_on_its_busiest_stretch_before_its_ends() {
    let feed = Feed::new().line("2", BUS, "BD", 20, |_| true);
    let found = feed.line("S", RAIL, "HDCBG", 4, |day| day.month() != 8).survey();
    assert_eq!(found.names(&found.year.lines[0].examples[0].ends), "DB");
}

#[test]
fn a_feed_that_ends_early_makes_no_line_seasonal_and_cuts_no_place_off() {
    let buses = Feed::new().line("2", BUS, "AB", 2, |day| between(day, (3, 1), (5, 31)));
    let trains = Feed::empty(date(1, 1)..=date(5, 31)).line("S1", RAIL, "CD", 4, |_| true);
    let trains = trains.line("S2", RAIL, "CD", 2, |day| !between(day, (2, 9), (2, 15)));
    let found = trains.survey_with(buses);
    let mut lines = found.lines();
    lines.sort_unstable();
    assert_eq!(lines, [("2", Shift::Runs), ("S2", Shift::Off)]);
    assert!(found.year.places.is_empty());
    let ended = found.year.periods.iter().find(|period| period.kind == Some(PeriodKind::AfterTimetable)).unwrap();
    assert_eq!(ended.effects.iter().map(|effect| &effect.name).collect::<Vec<_>>(), ["S1", "S2"]);
    assert_eq!(found.dates(&ended.days)[0], date(6, 1));
}

#[test]
fn a_line_that_the_next_timetable_lacks_does_stop() {
    let half = |dates| Feed::empty(dates).line("1", BUS, "AB", 10, |_| true).line("2", BUS, "BC", 10, |_| true);
    let first = half(date(1, 1)..=date(5, 31)).line("3", BUS, "AC", 2, |_| true);
    let found = first.survey_with(half(date(6, 1)..=date(12, 31)));
    assert_eq!(found.lines(), [("3", Shift::Runs)]);
    assert_eq!(found.kinds(), [None]);
}

#[test]
fn a_whole_railway_that_ends_in_a_merged_feed_is_no_season_but_a_few_lines_are() {
    let with = |names: &[&str]| {
        let add = |feed: Feed, name: &&str| feed.line(name, RAIL, "CD", 1, |day| day <= date(5, 31));
        names.iter().fold(Feed::new(), add).survey()
    };
    let railway = with(&["S1", "S2", "S3", "S4", "S5"]);
    assert_eq!(railway.kinds(), [Some(PeriodKind::AfterTimetable)]);
    assert!(railway.year.lines.is_empty() && railway.year.places.is_empty());
    let few = with(&["S1", "S2"]);
    assert_eq!(few.lines(), [("S1", Shift::Runs), ("S2", Shift::Runs)]);

    let doubted = |found: &Surveyed| -> Vec<_> {
        let ended = Doubts::of(&found.timetable);
        ended.all().filter(|it| matches!(it.cause, Cause::NetworkEnded { .. })).map(|it| *it.dates.start()).collect()
    };
    assert_eq!([doubted(&railway), doubted(&few)], [vec![date(6, 1)], vec![]]);

    let lacks = |Surveyed { timetable, .. }: &Surveyed, day| {
        let (line, _) = timetable.lines().find(|(_, line)| line.name == "S1").unwrap();
        crate::advice::sources::lacks_timetable(timetable, line, timetable.day(day))
    };
    assert_eq!(
        [lacks(&railway, date(5, 31)), lacks(&railway, date(6, 1)), lacks(&few, date(6, 1))],
        [false, true, false]
    );
}
