//! Journeys as a table, or step by step.

use chrono::NaiveDate;

use super::args::Pick;
use super::list::List;
use crate::advice::fares::{self, Pricer};
use crate::advice::query::Query;
use crate::advice::recommend::Advice;
use crate::advice::rows::{self, Row};
use crate::advice::vehicles::Crowding;
use crate::advice::walks::OnFoot;
use crate::advice::{times, transfers};
use crate::app::report::alerts::headline;
use crate::app::report::itinerary::{self, ABOARD_MARK, Point, STAY_ABOARD, Step};
use crate::app::report::{fare, recommendation, walk};
use crate::app::text::format::{self, RECOMMENDED_MARK};
use crate::app::text::time::TimeWriter;
use crate::cli::common::alerts;
use crate::cli::common::inquiry::Inquiry;
use crate::cli::common::output::{self, BAD, BOLD, CAUTION, DIM, GOOD, PLAIN, badge, paint};
use crate::engine::{Answer, Journey, Leg};
use crate::timetable::{Place, StopId};

/// The columns for an alert beside the track of a journey.
const ALERT_WIDTH: u16 = 68;
const FARE_COLUMN: usize = 6;

/// All that it takes to write journeys down.
pub(super) struct Writer<'a> {
    pub inquiry: &'a Inquiry,
    pub query: Query<'a>,
    pub crowding: Crowding<'a>,
    pub on_foot: OnFoot<'a>,
    pub pricer: &'a Pricer<'a>,
}

impl Writer<'_> {
    /// The lines below the heading; none for an empty answer.
    pub(super) fn list(&self, date: NaiveDate, list: &List, is_day_over: bool, in_detail: bool) -> Vec<String> {
        let Self { inquiry, on_foot, .. } = *self;
        let rows = list.rows();
        let mut paragraphs: Vec<Vec<String>> = Vec::new();
        if let List::Exact(Answer { walk: Some(walk), .. }) = list {
            paragraphs.push(vec![format!("Walk all the way: {}", paint(BOLD, format::walking_time(*walk)))]);
        }
        if is_day_over {
            paragraphs.push(vec![format!("No journey is left on {}; these are the next.", format::short_date(date))]);
        }
        if in_detail {
            paragraphs.extend(rows.iter().map(|row| detail(self, row)));
            if rows.iter().any(|row| on_foot.ways.along(&row.journey).next().is_some()) {
                let credit = walk::short_credit(inquiry.timetable());
                paragraphs.extend(credit.map(|credit| vec![paint(DIM, format!("Streets {credit}"))]));
            }
        } else if !rows.is_empty() {
            paragraphs.push(table(self, date, &rows, matches!(list, List::Advised(_))));
            let bulletins = inquiry.alerts.of_journeys(rows.iter().map(|row| &row.journey));
            paragraphs.push(alerts::below_table(inquiry.timetable(), &bulletins));
        }
        if let List::Advised(advice) = list {
            paragraphs.push(verdict(advice, &rows, in_detail));
        }
        paragraphs.retain(|lines| !lines.is_empty());
        paragraphs.join(&String::new())
    }
}

/// Why one journey is recommended, and how to see more.
fn verdict(advice: &Advice, rows: &[Row], in_detail: bool) -> Vec<String> {
    let (Some(reason), Some(index)) = (&advice.reason, rows.iter().position(|row| row.is_recommended)) else {
        return Vec::new();
    };
    let mut lines = vec![paint(GOOD, format!("{RECOMMENDED_MARK} Recommended: {reason}."))];
    if !in_detail {
        let mut hint = format!("--pick {} shows it step by step", Pick { index, is_letter: true });
        match rows::folded(&advice.suggestions) {
            0 => {}
            folded => hint += &format!("; --pareto also lists the {folded} folded away"),
        }
        lines.push(paint(DIM, hint + "."));
    }
    lines
}

fn departure_date(inquiry: &Inquiry, journey: &Journey) -> NaiveDate {
    format::journey_zones(inquiry.timetable(), journey).0.local(journey.departure).date_naive()
}

fn table(writer: &Writer, date: NaiveDate, list: &[Row], is_advice: bool) -> Vec<String> {
    let Writer { inquiry, query, pricer, .. } = *writer;
    let priced = pricer.fares(list.iter().map(|row| &row.journey));
    let cheapest = fares::cheapest(&list.iter().zip(priced.iter().map(Option::as_ref)).collect::<Vec<_>>());
    let has_other_days = list.iter().any(|row| departure_date(inquiry, &row.journey) != date);
    let mut rows = vec![output::headings(&[
        if is_advice { "" } else { "#" },
        "",
        "Leave",
        "Arrive",
        "Takes",
        "Changes",
        "Fare",
        "Lines",
    ])];
    let has_several_ways = rows::has_several_ways(list);
    let mut day_before = None;
    for (index, row) in list.iter().enumerate() {
        let journey = &row.journey;
        let day = departure_date(inquiry, journey);
        let [leaves, arrives] =
            TimeWriter::of_journey(inquiry.timetable(), inquiry.settings.clock, day, journey).ends(journey);
        let is_new_day = has_other_days && day_before != Some(day);
        day_before = Some(day);
        let style = if journey.long_wait().is_some() { DIM } else { BOLD };
        rows.push(vec![
            format!("{}{}", star(row), paint(DIM, Pick { index, is_letter: is_advice }.to_string())),
            if is_new_day { paint(CAUTION, format::short_date(day)) } else { String::new() },
            output::time(style, &leaves),
            output::time(style, &arrives),
            format::duration(times::takes(journey)),
            journey.transfers.to_string(),
            paint(if cheapest[index] { GOOD } else { PLAIN }, fare::cell(journey, priced[index].as_ref())),
            route(inquiry, query, journey),
            remarks(writer, row, cheapest[index], has_several_ways),
        ]);
    }
    let mut right_aligned = vec![0, 4, 5];
    if pricer.has_fares() {
        right_aligned.push(FARE_COLUMN);
    } else {
        rows.iter_mut().for_each(|cells| drop(cells.remove(FARE_COLUMN)));
    }
    let mut lines = output::table(&rows, &right_aligned);
    if list.iter().any(|row| itinerary::has_aboard_mark(&row.journey)) {
        let legend = format!("{ABOARD_MARK} {STAY_ABOARD}; the vehicle goes on as the next line");
        lines.extend([String::new(), paint(DIM, legend)]);
    }
    lines
}

fn star(row: &Row) -> String {
    if row.is_recommended { paint(GOOD, format!("{RECOMMENDED_MARK} ")) } else { String::new() }
}

/// The lines and walks, between the stations at which they start and end if a place has several.
fn route(inquiry: &Inquiry, query: Query, journey: &Journey) -> String {
    let station = |place: &Place, stop: Option<StopId>| {
        let Place::Stops(stops) = place else { return None };
        Some(paint(PLAIN, inquiry.index.station_among(inquiry.timetable(), stops, stop?)?))
    };
    let first = journey.legs.first().and_then(|leg| match leg {
        Leg::Walk(walk) => walk.from,
        Leg::Ride(ride) => Some(ride.start().stop),
    });
    let last = journey.legs.last().and_then(|leg| match leg {
        Leg::Walk(walk) => walk.to,
        Leg::Ride(ride) => Some(ride.end().stop),
    });
    let parts = [station(query.from, first), Some(lines_and_walks(journey)), station(query.to, last)];
    parts.into_iter().flatten().collect::<Vec<_>>().join(&paint(DIM, " › "))
}

/// The lines, and the walks at either end.
fn lines_and_walks(journey: &Journey) -> String {
    if journey.is_on_foot() {
        return "on foot".to_owned();
    }
    let walk = |leg: Option<&Leg>| match leg {
        Some(Leg::Walk(walk)) => Some(format!("walk {}", format::duration(times::walk_within(journey, walk)))),
        _ => None,
    };
    let mut route = walk(journey.legs.first()).map(|walk| paint(DIM, walk)).unwrap_or_default();
    for stretch in itinerary::stretches(journey) {
        if !route.is_empty() {
            route += &paint(DIM, format!(" {} ", if stretch[0].stay_seated { ABOARD_MARK } else { "›" }));
        }
        route += &badge(stretch[0].run.line());
    }
    if let Some(walk) = walk(journey.legs.last()) {
        route += &paint(DIM, format!(" › {walk}"));
    }
    route
}

fn remarks(writer: &Writer, row: &Row, is_cheapest: bool, has_several_ways: bool) -> String {
    let Writer { inquiry, query, ref crowding, .. } = *writer;
    let journey = &row.journey;
    let remarks = [
        inquiry.alerts.mark_of_journey(journey).map(alerts::remark),
        row.headway.map(|headway| paint(PLAIN, recommendation::repeats(headway, has_several_ways).to_string())),
        journey.is_on_foot().then(|| paint(PLAIN, "at any time")),
        row.marks.is_fastest.then(|| paint(GOOD, "fastest")),
        row.marks.has_fewest_transfers.then(|| paint(GOOD, "fewest changes")),
        is_cheapest.then(|| paint(GOOD, "cheapest")),
        transfers::has_tight(journey).then(|| paint(CAUTION, "tight change")),
        journey.long_wait().map(|wait| paint(CAUTION, format!("waits {}", format::duration(wait)))),
        times::is_moved_only_on_the_way(journey).then(|| paint(BAD, "times changed")),
        journey.rides().any(|ride| ride.run.is_extra()).then(|| paint(CAUTION, "extra trip")),
        journey
            .rides()
            .filter_map(|ride| crowding.at(&ride.run, ride.board))
            .find(|it| it.is_crowded())
            .map(output::load),
        journey
            .rides()
            .any(|ride| !itinerary::notes(query.timetable(), ride, query.options).is_empty())
            .then(|| paint(DIM, "notes in --details")),
    ];
    remarks.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

fn detail(writer: &Writer, row: &Row) -> Vec<String> {
    let Writer { inquiry, query, ref crowding, on_foot, pricer } = *writer;
    let journey = &row.journey;
    let timetable = inquiry.timetable();
    let clock = inquiry.settings.clock;
    let length = format::duration(times::takes(journey));
    let changes = if journey.is_on_foot() { "on foot".to_owned() } else { format::changes(journey.transfers) };
    let fallbacks = transfers::fallbacks(query, journey);
    let title = paint(BOLD, format!("{}: {length}, {changes}", format::short_date(departure_date(inquiry, journey))));
    let beside = |mark: &str, text: String| vec![String::new(), format!("{} {text}", paint(DIM, mark))];
    let mut rows = Vec::new();
    for step in itinerary::steps(timetable, journey, query.options, &inquiry.alerts, on_foot, clock) {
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
                rows.extend(crowding.at(&ride.run, ride.board).map(|load| beside("┃", output::load(load))));
            }
            Step::Between { words, is_tight } => {
                rows.push(beside("┊", paint(if is_tight { CAUTION } else { DIM }, words.to_string())))
            }
            Step::Note(words) => rows.push(beside("┃", paint(CAUTION, words))),
            Step::Alerts { told, untold } => {
                let lines = told.iter().flat_map(|&it| alerts::brief(it.severity(), headline(it), ALERT_WIDTH));
                rows.extend(lines.chain((untold > 0).then(|| alerts::more(untold))).map(|line| beside("┃", line)));
            }
        }
    }
    let mut lines = [vec![star(row) + &title], output::table(&rows, &[])].concat();
    if let Some(priced) = pricer.fare(journey) {
        lines.push(paint(BOLD, format!("Fare: {}", fare::total(&priced))));
        lines.extend(fare::lines(journey, &priced).into_iter().map(|line| paint(PLAIN, format!("  {line}"))));
    }
    lines
}
