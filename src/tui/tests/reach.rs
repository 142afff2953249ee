//! The Reach view across the days.

use chrono::NaiveDate;

use super::Rig;
use crate::advice::reach::PlaceRank;
use crate::timetable::Seconds;
use crate::tui::geometry::ground::Point;
use crate::tui::input::action::View;
use crate::tui::message::{Event, Queue, Timer};

fn date(text: &str) -> NaiveDate {
    text.parse().unwrap()
}

/// Two hours from Aurach Hbf, with the island marked.
fn island(width: u16, height: u16) -> Rig {
    let mut rig = Rig::between("Aurach Hbf", "Firnegg", width, height);
    rig.press("4 t").write("rosenau insel").press("enter c").write("10:00").press("enter");
    rig
}

#[test]
fn the_year_tells_the_days_of_a_place_and_plans_on_one_of_them() {
    let mut rig = island(120, 40);
    rig.press("c").write("1 dec").press("enter").shows("Rosenau, Insel · not reached");
    rig.press("m").shows("Each day at 10:00").shows("nearly every day").shows("Days ●");
    let planner = rig.planner();
    let days = &planner.reach.shown_year().unwrap().places.group(planner.reach.marked.unwrap()).unwrap().days;
    let count = days.len();
    let last = planner
        .timetable()
        .date(days.iter().filter(|&day| planner.timetable().date(day) < date("2026-12-01")).last().unwrap());
    rig.shows(&format!("Rosenau, Insel · {count} days: "));
    let planner = rig.press("enter").planner();
    assert_eq!((planner.view, planner.search.date), (View::Plan, last));
}

#[test]
fn a_step_names_the_places_lost_and_their_line_until_it_is_dismissed() {
    let mut rig = island(120, 40);
    rig.lacks("Against").press("c").write("5 dec").press("enter").shows("Against Sat 4 Jul").shows("places lost");
    let lost = &rig.planner().reach.day().unwrap().difference.lost;
    let island = rig.planner().reach.marked.unwrap();
    let line = rig.planner().timetable().line(island.place(&rig.planner().world.places).lines[0]);
    assert!(lost.places.contains(&island) && lost.cause.all_day.contains(&line.name), "{lost:?}");
    rig.shows("Firnbahn, 510, Längsschiff and 520 do not").press("]").shows("Against Sat 5 Dec");
    rig.press("p ] ]").shows("Against Sun 6 Dec").press("esc esc esc").lacks("Against");
}

#[test]
fn the_days_play_from_one_result_with_the_times_that_a_search_finds() {
    let mut rig = island(80, 24);
    rig.is_slow = true;
    let start = rig.planner().search.date;
    rig.press("space").send(Event::Timer(Timer::Play)).shows("searching all days");
    assert_eq!(rig.planner().search.date, start);
    rig.work(|_, queue| queue != Queue::Season);
    for _ in 0..8 {
        rig.send(Event::Timer(Timer::Play)).work(|_, queue| queue == Queue::Reach);
        assert!(rig.waiting.iter().all(|(queue, _)| *queue != Some(Queue::ReachYear)));
        let (question, reach) = rig.planner().reach.reach.held.as_ref().unwrap();
        let searched = question.outset().search().unwrap();
        let read = &reach.as_ref().unwrap().ways;
        assert!(question.played.is_some());
        assert!(read.ids().all(|place| read[place].map(|way| way.takes) == searched[place].map(|way| way.takes)));
    }
    assert_eq!(rig.planner().search.date, start + chrono::Days::new(8));
}

#[test]
fn every_station_that_a_train_reaches_is_joined_to_the_origin() {
    let mut rig = Rig::between("Aurach Hbf", "Firnegg", 120, 40);
    let planner = rig.press("4 < <").planner();
    let (reach, network_map) = (planner.reach.day().unwrap(), &planner.world.network_map);
    let mut joined: Vec<Point> = vec![network_map.place_point(&planner.search.from.place).unwrap()];
    let mut next = 0;
    while let Some(&point) = joined.get(next) {
        for track in reach.tracks.iter().filter(|track| track.ends[0] == point) {
            if !joined.contains(&track.ends[1]) {
                joined.push(track.ends[1]);
            }
        }
        next += 1;
    }
    let is_station =
        |place: &PlaceRank| place.place(&planner.world.places).modes.contains(&crate::timetable::Mode::Rail);
    let is_far = |place: &PlaceRank| reach.ways[*place].is_some_and(|way| way.takes > Seconds::minutes(15));
    let stations: Vec<PlaceRank> = reach.ways.ids().filter(is_station).filter(is_far).collect();
    assert!(stations.len() > 3);
    assert!(stations.iter().all(|&station| joined.contains(&network_map.points[station].unwrap())));
    let is_passed = |point: Point| {
        let detour = |[from, to]: [Point; 2]| from.metres_to(point) + point.metres_to(to) - from.metres_to(to);
        reach.tracks.iter().any(|track| detour(track.ends) < 20.0)
    };
    let passes_a_place_out_of_reach =
        |&(place, point): &(PlaceRank, Point)| reach.ways[place].is_none() && is_passed(point);
    assert!(network_map.landmarks.iter().any(passes_a_place_out_of_reach));
}

#[test]
fn the_legend_stays_beside_a_marked_place_and_a_comparison() {
    island(80, 24).press("p ]").shows("Takes 0 ━").press("m").shows("Days ●");
}

#[test]
fn the_key_bar_offers_the_year_only_while_a_day_is_shown() {
    island(160, 40).shows("m year").press("m").lacks("m year").shows("m shows one day");
}

#[test]
fn an_origin_without_service_names_the_nearest_day_with_some() {
    let mut rig = Rig::between("Rosenau, Insel", "Firnegg", 80, 24);
    rig.press("4 c").write("1 dec").press("enter");
    assert_eq!(rig.planner().reach.day().unwrap().reached, 0);
    rig.shows("Nothing leaves here on this day  N goes to ").lacks("on foot");
}

#[test]
fn the_year() {
    insta::assert_snapshot!("year", island(80, 24).press("m pgdn").screen());
}
