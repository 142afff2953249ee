//! Journeys as a table, or step by step.

use chrono::NaiveDate;

use crate::advice::query::Query;
use crate::advice::rows::{self, Row};
use crate::advice::{times, transfers};
use crate::app::report::itinerary::{self, ABOARD_MARK, Point, STAY_ABOARD, Step};
use crate::app::text::format;
use crate::app::text::time::TimeWriter;
use crate::cli::common::inquiry::Inquiry;
use crate::cli::common::output::{self, BAD, BOLD, CAUTION, DIM, GOOD, PLAIN, badge, paint};
use crate::engine::{Answer, Journey, Leg};

/// The lines below the heading; none for an empty answer.
pub(super) fn answer(
    inquiry: &Inquiry,
    query: Query,
    date: NaiveDate,
    answer: &Answer,
    in_detail: bool,
) -> Vec<String> {
    let mut lines = Vec::new();
    if let Some(walk) = answer.walk {
        lines.push(format!("Walk all the way: {}", paint(BOLD, format::walking_time(walk))));
        lines.extend((!answer.journeys.is_empty()).then(String::new));
    }
    let leaves_another_day = answer.journeys.first().is_some_and(|first| departure_date(inquiry, first) > date);
    if leaves_another_day && answer.walk.is_none() {
        lines.extend([
            format!("No journey is left on {}; these are the next.", format::short_date(date)),
            String::new(),
        ]);
    }
    if in_detail {
        let blocks: Vec<Vec<String>> = answer.journeys.iter().map(|journey| detail(inquiry, query, journey)).collect();
        lines.extend(blocks.join(&String::new()));
    } else if !answer.journeys.is_empty() {
        lines.extend(table(inquiry, query, date, &answer.journeys));
    }
    lines
}

fn departure_date(inquiry: &Inquiry, journey: &Journey) -> NaiveDate {
    format::journey_zones(inquiry.timetable(), journey).0.local(journey.departure).date_naive()
}

fn table(inquiry: &Inquiry, query: Query, date: NaiveDate, list: &[Journey]) -> Vec<String> {
    let has_other_days = list.iter().any(|journey| departure_date(inquiry, journey) != date);
    let mut rows = vec![output::headings(&["#", "", "Leave", "Arrive", "Takes", "Changes", "Lines"])];
    let mut day_before = None;
    for (row, number) in rows::marked(list.to_vec()).iter().zip(1..) {
        let journey = &row.journey;
        let day = departure_date(inquiry, journey);
        let [leaves, arrives] =
            TimeWriter::of_journey(inquiry.timetable(), inquiry.settings.clock, day, journey).ends(journey);
        let is_new_day = has_other_days && day_before != Some(day);
        day_before = Some(day);
        let style = if journey.long_wait().is_some() { DIM } else { BOLD };
        rows.push(vec![
            paint(DIM, format!("{number}")),
            if is_new_day { paint(CAUTION, format::short_date(day)) } else { String::new() },
            output::time(style, &leaves),
            output::time(style, &arrives),
            format::duration(times::takes(journey)),
            journey.transfers.to_string(),
            route(journey),
            remarks(query, row),
        ]);
    }
    let mut lines = output::table(&rows, &[0, 4, 5]);
    if list.iter().any(itinerary::has_aboard_mark) {
        let legend = format!("{ABOARD_MARK} {STAY_ABOARD}; the vehicle goes on as the next line");
        lines.extend([String::new(), paint(DIM, legend)]);
    }
    lines
}

/// The lines, and the walks at either end.
fn route(journey: &Journey) -> String {
    let is_walk = |leg: Option<&Leg>| matches!(leg, Some(Leg::Walk(_)));
    let mut route = if is_walk(journey.legs.first()) { paint(DIM, "walk") } else { String::new() };
    for stretch in itinerary::stretches(journey) {
        if !route.is_empty() {
            route += &paint(DIM, format!(" {} ", if stretch[0].stay_seated { ABOARD_MARK } else { "›" }));
        }
        route += &badge(stretch[0].run.line());
    }
    if journey.legs.len() > 1 && is_walk(journey.legs.last()) {
        route += &paint(DIM, " › walk");
    }
    route
}

fn remarks(query: Query, row: &Row) -> String {
    let journey = &row.journey;
    let remarks = [
        row.marks.is_fastest.then(|| paint(GOOD, "fastest")),
        row.marks.has_fewest_transfers.then(|| paint(GOOD, "fewest changes")),
        transfers::has_tight(journey).then(|| paint(CAUTION, "tight change")),
        journey.long_wait().map(|wait| paint(CAUTION, format!("waits {}", format::duration(wait)))),
        times::is_moved_only_on_the_way(journey).then(|| paint(BAD, "times changed")),
        journey.rides().any(|ride| ride.run.is_extra()).then(|| paint(CAUTION, "extra trip")),
        journey
            .rides()
            .any(|ride| !itinerary::notes(query.timetable(), ride, query.options).is_empty())
            .then(|| paint(DIM, "notes in --details")),
    ];
    remarks.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

fn detail(inquiry: &Inquiry, query: Query, journey: &Journey) -> Vec<String> {
    let timetable = inquiry.timetable();
    let clock = inquiry.settings.clock;
    let length = format::duration(times::takes(journey));
    let changes = format::changes(journey.transfers);
    let fallbacks = transfers::fallbacks(query, journey);
    let title = paint(BOLD, format!("{}: {length}, {changes}", format::short_date(departure_date(inquiry, journey))));
    let beside = |mark: &str, text: String| vec![String::new(), format!("{} {text}", paint(DIM, mark))];
    let mut rows = Vec::new();
    for step in itinerary::steps(timetable, journey, query.options, clock) {
        match step {
            Step::At { point, time, late, place, platform } => {
                if let Point::Boarding { leg, .. } = point
                    && let Some((_, fallback)) = fallbacks.iter().find(|(missed, _)| *missed == leg)
                {
                    let words = itinerary::if_missed(timetable, journey, fallback.as_ref(), clock);
                    rows.push(beside("┊", paint(DIM, format!("if missed: {words}"))));
                }
                let platform =
                    if platform.is_empty() { String::new() } else { paint(DIM, format!("  platform {platform}")) };
                let time = [paint(BOLD, time), paint(BAD, late)].join(" ").trim_end().to_owned();
                rows.push(vec![time, format!("● {}{platform}", paint(PLAIN, place))]);
            }
            Step::Ride { ride, words } => {
                rows.push(beside("┃", format!("{} {}", badge(ride.run.line()), paint(PLAIN, words.to_string()))));
            }
            Step::Between { words, is_tight } => {
                rows.push(beside("┊", paint(if is_tight { CAUTION } else { DIM }, words)))
            }
            Step::Note(words) => rows.push(beside("┃", paint(CAUTION, words))),
        }
    }
    [vec![title], output::table(&rows, &[])].concat()
}
