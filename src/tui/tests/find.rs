//! The search for a timetable. The catalogue is invented, and what a download would bring is handed in.

use super::*;
use crate::feeds::catalogue::Catalogue;
use crate::feeds::obtain::{KeyWanted, ObtainError};
use crate::feeds::origin::KeySlot;
use crate::net::KeyPlace;
use crate::timetable::Position;
use crate::tui::jobs::shelf::ShelfNews;
use crate::tui::model::dialog::Dialog;
use crate::tui::state::launch::ChosenFeeds;
use crate::tui::state::shared::Shared;

const CATALOGUE: &str = "\
id,data_type,provider,status,location.country_code,urls.direct_download,urls.license,entity_type,static_reference,\
location.bounding_box.minimum_latitude,location.bounding_box.maximum_latitude,\
location.bounding_box.minimum_longitude,location.bounding_box.maximum_longitude
t-1,gtfs,Limmat Trams,active,CH,https://a.test/1.zip,https://creativecommons.org/licenses/by/4.0/,,,47.2,47.6,8.3,8.8
t-2,gtfs,Lake \u{1b}Boats,inactive,CH,https://a.test/2.zip,,,,47.2,47.4,8.5,8.8
t-3,gtfs,Far Coaches,active,DE,https://a.test/3.zip,,,,36.0,60.0,-9.0,30.0
t-4,gtfs_rt,Limmat Trams,active,CH,https://a.test/live,,tu|vp,t-1,,,,
";

pub(super) fn catalogue() -> Reply {
    Reply::Catalogue(Ok(Shared::new(Catalogue::read(CATALOGUE.as_bytes()).unwrap())))
}

pub(super) fn lack_of_key() -> anyhow::Error {
    let place = KeyPlace::Parameter("key".into());
    let slot = KeySlot { server: "a.test".into(), place, get_at: Some("https://a.test/keys".into()) };
    let wanted = KeyWanted { slot, operator: "Limmat Trams".into(), was_refused: false };
    ObtainError::Key { wanted, failure: "it needs a key".into() }.into()
}

impl Rig {
    fn finding(text: &str) -> Self {
        let mut rig = Self::new(80, 24);
        rig.press("F").reply(catalogue()).write(text);
        rig
    }

    pub(super) fn fail_to_load(&mut self, error: anyhow::Error) -> &mut Self {
        self.send(Event::Loaded(self.app.generation, Err(error)))
    }

    /// The queues of the jobs that would have downloaded something.
    pub(super) fn downloads(&self) -> Vec<Queue> {
        self.withheld.iter().map(|(queue, _)| *queue).collect()
    }

    fn attempt(&self) -> &ChosenFeeds {
        let Some(Dialog::Find(dialog)) = self.planner().dialogs.first() else { panic!("the search is not open") };
        dialog.attempt.as_ref().unwrap()
    }
}

#[test]
fn the_catalogue_is_fetched_only_when_asked_for_and_esc_cancels_that() {
    let mut rig = Rig::new(80, 24);
    assert_eq!(rig.shows("F find your own town").downloads(), []);
    rig.click("find your own town").shows("Getting the list of feeds").write("zur").press("enter");
    assert_eq!(rig.shows("still on its way").downloads(), [Queue::Catalogue]);
    assert!(rig.press("esc").lacks("Find a timetable").withheld[0].1.is_cancelled());

    rig.press("F").reply(Reply::Catalogue(Err("cannot get the catalogue".into())));
    rig.shows("Cannot get the catalogue").shows("no copy of it on this computer").click("tries again");
    rig.reply(catalogue()).shows("Type the name of your town").press("esc F").shows("Type the name of your town");
    assert_eq!(rig.downloads(), [Queue::Catalogue; 3]);
}

#[test]
fn words_from_the_command_line_wait_for_a_key() {
    let mut rig = Rig::launched(&Launch { find: Some("zurich".into()), ..Launch::default() }, 80, 24).unwrap();
    assert_eq!(rig.shows("Nothing has been fetched").press("↓ tab").downloads(), []);
    assert!(rig.planner().user.data.timetables[0].searches.is_empty());
    rig.press("enter").reply(catalogue()).shows("Limmat Trams");
    assert_eq!(rig.downloads(), [Queue::Catalogue]);
}

#[test]
fn a_town_lists_its_feeds() {
    insta::assert_snapshot!(Rig::finding("zurich").screen());
    Rig::finding("zurich").press("↓").shows("its timetable may have run out").shows("no licence stated");
    Rig::finding("xqzzy").shows("No town, operator or feed is called").press("enter").shows("nothing to choose");
    Rig::finding("47.37,8.54").shows("Limmat Trams");
    Rig::new(80, 24).press("T").write("zurich").press("enter").reply(catalogue()).shows("Limmat Trams");
}

#[test]
fn enter_waits_for_the_list_of_the_whole_text() {
    let mut rig = Rig::finding("far");
    rig.is_slow = true;
    assert!(rig.press("ctrl-u").write("boats").press("enter").app.loading.is_none());
    assert_eq!(rig.work(|_, queue| queue == Queue::Feeds).attempt().listings[0].id, "t-2");
}

#[test]
fn marked_feeds_open_together_and_a_failure_leaves_the_search_as_it_was() {
    let mut rig = Rig::finding("zurich");
    rig.press("tab ctrl-u").write("coaches").press("tab").shows("opens the 2 marked: Limmat Trams, Far Coaches");
    let before = rig.screen();
    rig.press("enter").shows("Opening Limmat Trams + Far Coaches").press("esc").shows("was cancelled");
    assert!(rig.withheld.last().unwrap().1.is_cancelled());
    assert_eq!(rig.attempt().town.as_deref(), Some("Zürich"));
    rig.press("enter").fail_to_load(anyhow::anyhow!("the server is gone")).shows("Not opened: the server is gone");
    assert_eq!(rig.press("↑").screen(), before);
}

#[test]
fn a_click_selects_and_a_second_one_opens() {
    let mut rig = Rig::finding("zurich");
    assert!(rig.click("Boats").shows("t-2").app.loading.is_none());
    rig.click("· Limmat").shows("opens the 1 marked").click("✓ Limmat").lacks("marked");
    rig.click("Limmat").shows("Opening Limmat Trams");
}

#[test]
fn a_key_is_taken_masked_and_the_download_goes_on() {
    let mut rig = Rig::finding("zurich");
    rig.press("enter").fail_to_load(lack_of_key()).shows("get one at https://a.test/keys").press("ctrl-o");
    assert_eq!(rig.copied, ["https://a.test/keys"]);
    rig.write("sec").send(Event::Paste("ret\n".into())).shows("› •••••• ").lacks("secret").press("enter");
    rig.reply(Reply::Shelf(ShelfNews::KeyStored(Err(anyhow::anyhow!("the disk is full"))))).shows("The disk is full");
    rig.press("enter").reply(Reply::Shelf(ShelfNews::KeyStored(Ok(())))).shows("Opening Limmat Trams");
    rig.fail_to_load(lack_of_key()).press("esc").shows("Not opened: it needs a key");
}

#[test]
fn the_first_search_is_in_the_town_that_was_typed() {
    let near = |position: Position| {
        let chosen = ChosenFeeds { listings: Vec::new(), town: Some("Atlantis".into()), position: Some(position) };
        // As the demo, it would start with its showcase.
        let source = Source { opened: ENGINE.clone().into(), known: KnownTimetable::default(), entry: None };
        let launch = Launch { chosen: Some(chosen), ..Launch::default() };
        Rig::with(load::assemble(&launch, source, Rig::environment()).unwrap(), 80, 24)
    };
    let usual = Rig::new(80, 24);
    let position = |rig: &Rig, name: &str| rig.planner().world.places.search(name, 1)[0].position.unwrap();
    for (name, must_stay) in [("Firnegg", false), ("Aurach Hbf", true)] {
        let centre = position(&usual, name);
        let rig = near(centre);
        let search = &rig.planner().search;
        assert!(position(&rig, &search.from.name).metres_to(centre) <= 2_000.0, "{search:?}");
        assert!(!must_stay || position(&rig, &search.to.name).metres_to(centre) <= 6_000.0, "{search:?}");
        assert!(!rig.planner().plan.rows().is_empty());
    }
    near(Position { latitude: 0.0, longitude: -30.0 }).shows("no stop in or near Atlantis");
}
