//! The bundled demo: an invented network with a city, a lake and mountain valleys.

mod calendar;
mod curves;
mod network;
mod path;
mod streets;
mod tables;

use chrono::{Months, NaiveDate};

use self::network::Network;
use crate::base::progress::Progress;
use crate::gtfs;
use crate::timetable::{ImportOptions, Timetable};

/// The names of an origin and a destination that show what the planner can do.
#[cfg(feature = "cli")]
pub(crate) const SHOWCASE: (&str, &str) = ("Aurach, Universität", "Firnegg");

/// An address that the place search offers as an example.
#[cfg(feature = "cli")]
pub(crate) const ADDRESS: &str = "Gerbergasse 52";

pub(crate) const NAME: &str = "Aurachland (invented demo)";

/// `assets/demo/README.md` gives the format.
const DESCRIPTION: [&str; 4] = [
    include_str!("../../assets/demo/calendar.txt"),
    include_str!("../../assets/demo/rail.txt"),
    include_str!("../../assets/demo/city.txt"),
    include_str!("../../assets/demo/country.txt"),
];
const STREETS: &str = include_str!("../../assets/demo/streets.txt");

/// Builds the invented network, for the whole months from yesterday to a year after `today`.
///
/// Its ids are the same whatever the date. A date outside the years 1970 to 2199 counts as the nearest inside.
///
/// ```
/// let today = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
/// let timetable = anyday::demo::timetable(today);
/// assert!(timetable.span().contains(&today));
/// assert!(timetable.find_stop("aurach-hbf").is_some());
/// ```
pub fn timetable(today: NaiveDate) -> Timetable {
    timetable_since(today, today)
}

/// Returns the first date to which [`timetable_since`] reaches back, well within the span that a timetable can have.
pub(crate) fn earliest(today: NaiveDate) -> NaiveDate {
    today.checked_sub_months(Months::new(15 * 12)).unwrap_or(today)
}

/// Builds the demo as [`timetable`] does, but from the month of `since` on, if that is earlier and within reach.
pub(crate) fn timetable_since(since: NaiveDate, today: NaiveDate) -> Timetable {
    let since = if (earliest(today)..today).contains(&since) { since } else { today };
    let timetable = without_streets(since, today);
    let streets = streets::parse(STREETS, timetable.options().walk_speed).expect("the bundled streets are sound");
    timetable.with_streets(streets).expect("the demo has stops on its streets")
}

fn without_streets(since: NaiveDate, today: NaiveDate) -> Timetable {
    let network = Network::parse(&DESCRIPTION.join("\n")).expect("the bundled description is sound");
    let tables = tables::write(&network, &calendar::dates(since, today));
    let tables: Vec<(&str, &[u8])> = tables.iter().map(|(name, bytes)| (*name, bytes.as_slice())).collect();
    gtfs::import_tables(NAME, &tables, &ImportOptions::default(), &Progress::new())
        .expect("the demo's tables are sound")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::{Engine, Journey, Options, Request, When};
    use crate::timetable::Seconds;

    #[test]
    fn no_street_is_cut_off() {
        let streets = streets::parse(STREETS, 1.0).unwrap();
        assert!(streets.edges().iter().all(|edge| !edge.is_island));
    }

    #[test]
    fn the_streets_change_no_journey_between_stops() {
        let today = "2026-07-04".parse().unwrap();
        let engines = [timetable(today), without_streets(today, today)].map(Engine::new);
        let start = engines[0].timetable().clock().midnight(today) + Seconds::hours(8);
        let ids = ["aurach-hbf", "aurach-rathaus", "aurach-altstadt", "aurach-universitat", "firnegg-dorfplatz"];
        let pairs = ids.into_iter().flat_map(|from| ids.map(|to| [from, to])).filter(|[from, to]| from != to);
        for (pair, end_walk) in pairs.flat_map(|pair| [(pair, None), (pair, Some(Seconds::minutes(20)))]) {
            let [with, without] = engines.each_ref().map(|engine| {
                let [from, to] = pair.map(|id| engine.timetable().find_stop(id).unwrap().into());
                let options = Options { end_walk, ..Options::default() };
                let answer = engine.plan(&Request { from, to, when: When::DepartAt(start), options }).unwrap();
                let outline = |journey: &Journey| (journey.departure, journey.arrival, journey.legs.len());
                (answer.walk, answer.journeys.iter().map(outline).collect::<Vec<_>>())
            });
            assert!(with.0.is_some() || !with.1.is_empty(), "{pair:?}");
            assert_eq!(with, without, "{pair:?}");
        }
    }
}
