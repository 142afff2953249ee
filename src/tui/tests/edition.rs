//! The list of timetables, updating the open one, and its live data.

use chrono::TimeDelta;

use super::find::lack_of_key;
use super::*;
use crate::advice::edition::Edition;
use crate::app::session::editions;
use crate::app::user::shelf::{Added, Entry};
use crate::feeds::geofabrik::Offer;
use crate::feeds::origin::LiveOrigin;
use crate::net::live::LiveSource;
use crate::tui::jobs::shelf::{LiveSwitch, ShelfNews, Update};

fn entry(days_left: i64) -> Entry {
    let last = TODAY + TimeDelta::days(days_left);
    let live = vec![LiveOrigin { url: "https://a.test/live".into(), key: None }];
    Entry {
        name: "aurach".into(),
        title: "Aurach Transit".into(),
        sources: vec!["catalogue:t-1".into()],
        edition: Some(Edition { first: TODAY - TimeDelta::days(30), last, good_until: last }),
        added: Some(Added { live, ..Added::default() }),
        ..Entry::default()
    }
}

/// The demo, as if it came from the catalogue and ended in so many days.
fn edition(days_left: i64) -> Box<Loaded> {
    let entry = entry(days_left);
    let known = KnownTimetable {
        name: entry.title.clone(),
        sources: entry.sources.clone(),
        edition: entry.edition,
        ..KnownTimetable::default()
    };
    let mut environment = Rig::environment();
    environment.shelf.entries.push(entry.clone());
    let source = Source { opened: ENGINE.clone().into(), known, entry: Some(entry) };
    load::assemble(&Launch::default(), source, environment).unwrap()
}

pub(super) fn next_edition() -> Reply {
    Reply::Shelf(ShelfNews::Updated(Ok(Update::Ready(edition(200)))))
}

impl Rig {
    pub(super) fn ending_in(days: i64) -> Self {
        Self::with(edition(days), 80, 24)
    }
}

#[test]
fn the_list_has_short_names_spans_and_states() {
    insta::assert_snapshot!(Rig::ending_in(3).press("T").screen());
}

#[test]
fn an_end_or_a_newer_edition_is_told_beside_the_journey() {
    Rig::ending_in(3).shows("this timetable ends on Tue 7 Jul 2026").shows("E looks for the next").lacks("own town");
    let mut rig = Rig::ending_in(100);
    assert_eq!(rig.lacks(" E ").downloads(), [Queue::EditionCheck]);
    let mut checked = entry(100);
    checked.added.as_mut().unwrap().is_outdated = true;
    rig.reply(Reply::Shelf(ShelfNews::Checked(Box::new(checked)))).shows("a newer edition is out").shows("E updates");
    Rig::new(80, 24).press("E").shows("The demo has no other edition");
}

#[test]
fn planning_goes_on_during_an_update_and_is_carried_over() {
    let mut rig = Rig::ending_in(3);
    rig.click("looks for the next").withheld[1].1.begin("Downloading", 4);
    rig.withheld[1].1.advance(1);
    rig.shows("updating · Downloading 25%").press("t").write("valdoro").press("enter ] . 3");
    let options = &mut rig.app.planner.as_mut().unwrap().search.options;
    options.max_transfers = Some(2);
    options.avoid_lines.extend(ENGINE.timetable().lines().map(|(line, _)| line).take(1));
    rig.press("f");
    // It waits for the dialog.
    assert_eq!(rig.reply(next_edition()).planner().generation.opened, 0);
    let search = rig.planner().search.clone();
    rig.press("esc").shows("This is the new edition").lacks("this timetable ends");
    let planner = rig.planner();
    assert_eq!((planner.generation.opened, planner.view, &planner.search), (1, View::Board, &search));
}

#[test]
fn unsaved_changes_hold_the_new_edition_back() {
    let mut rig = Rig::ending_in(3);
    rig.press("E d 5 enter").reply(next_edition()).shows("the new edition is ready").shows("Changes (1)");
    rig.press("E").shows("Moving to the new edition would lose 1 change").press("esc").shows("Changes (1)");
    rig.press("E d").shows("This is the new edition").lacks("Changes (1)");
}

#[test]
fn a_failed_or_cancelled_update_leaves_all_as_it_was() {
    let mut rig = Rig::ending_in(3);
    let before = rig.screen();
    let failure = |error| Reply::Shelf(ShelfNews::Updated(Err(error)));
    rig.press("E").reply(failure(anyhow::anyhow!("no network"))).shows("stays as it is: no network");
    assert_eq!(rig.press("esc").screen(), before);
    assert!(rig.press("E E").shows("cancelled").withheld.last().unwrap().1.is_cancelled());
    assert_eq!(rig.press("esc").screen(), before);
    rig.press("E").reply(failure(lack_of_key())).shows("A key for Limmat Trams").press("k enter");
    rig.reply(Reply::Shelf(ShelfNews::KeyStored(Ok(())))).shows("updating");
}

#[test]
fn live_data_is_offered_with_a_new_timetable_and_can_be_switched_later() {
    Rig::ending_in(100).lacks("Live data");
    let mut loaded = edition(100);
    loaded.is_new = true;
    let mut rig = Rig::with(loaded, 80, 24);
    insta::assert_snapshot!(rig.screen());
    let switched = |uses_live: bool, missing_keys| {
        let mut entry = entry(100);
        entry.added.as_mut().unwrap().uses_live = uses_live;
        let sources = uses_live.then(|| LiveSource::new("https://a.test/live").unwrap()).into_iter().collect();
        Reply::Shelf(ShelfNews::LiveSwitched(Ok(Box::new(LiveSwitch { entry, sources, missing_keys }))))
    };
    let wanted = editions::key_wanted(&lack_of_key()).cloned();
    rig.press("y").reply(switched(true, wanted.into_iter().collect())).shows("A key for the live data of");
    rig.press("esc").shows("D asks again").shows("waiting for a.test");
    rig.press("T").write("live").press("enter").shows("Go on using it?").press("n");
    rig.reply(switched(false, Vec::new())).shows("Live data is off").lacks("waiting for");
    Rig::new(80, 24).press("D").shows("No live data is known");
}

#[test]
fn streets_are_downloaded_only_after_a_yes_to_their_size() {
    let mut rig = Rig::ending_in(100);
    rig.press(":").write("openstreetmap").press("enter").shows("Looking for an OpenStreetMap").press("y");
    let offer =
        Offer { name: "Aurachland".into(), url: "https://a.test/a.pbf".into(), bytes: Some(3 << 20), stops_outside: 2 };
    rig.reply(Reply::Shelf(ShelfNews::Extract(Ok(offer.clone())))).shows("Aurachland (3.0 MB)").press("n");
    assert!(!rig.downloads().contains(&Queue::Edition));
    rig.press("M").reply(Reply::Shelf(ShelfNews::Extract(Err("no network".into())))).shows("No network").press("esc");
    rig.press("M").reply(Reply::Shelf(ShelfNews::Extract(Ok(offer)))).press("y").shows("updating");
    let mut loaded = edition(100);
    loaded.has_new_streets = true;
    rig.reply(Reply::Shelf(ShelfNews::Updated(Ok(Update::Ready(loaded))))).shows("The streets are in");
    Rig::new(80, 24).press("M").shows("The demo has its own streets");
}
