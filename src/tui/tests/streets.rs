//! Walks over the streets on the maps and in the detail, and the point that a click picks.

use super::*;
use crate::timetable::{About, Level, Place, Position, StreetsBuilder, Way, WayKind};
use crate::tui::model::views::MapFocus;

/// Beside Gerbergasse 52, and at the hospital in the park.
const ENDS: [&str; 2] = ["47.2023,9.0095", "47.22338,8.97167"];

impl Rig {
    pub(super) fn door_to_door(width: u16, height: u16) -> Self {
        Self::between(ENDS[0], ENDS[1], width, height)
    }

    pub(super) fn click_at(&mut self, column: u16, row: u16) -> &mut Self {
        self.frame();
        self.mouse(MouseEventKind::Down(MouseButton::Left), column, row);
        self.mouse(MouseEventKind::Up(MouseButton::Left), column, row)
    }

    fn map_width(&self) -> f32 {
        self.planner().journey_map_extent().unwrap().width
    }
}

#[test]
fn the_detail_and_a_copy_name_the_streets_and_step_free_keeps_off_the_steps() {
    let mut rig = Rig::door_to_door(200, 55);
    rig.shows("790 m, by Münstertreppe, Pfalzweg and Rathausgasse,").shows("with steps").shows("320 m, by Spitalpark");
    assert!(rig.press("y").copied[0].contains("walk 5 min, 320 m, by Spitalpark"), "{:?}", rig.copied);
    rig.app.planner.as_mut().unwrap().search.options.step_free = crate::engine::Need::UnlessRuledOut;
    rig.press("n").shows("by Gerbergasse").lacks("with steps");
}

#[test]
fn the_demo_offers_an_address_that_it_has() {
    let mut rig = Rig::new(80, 24);
    rig.press("f").shows(demo::ADDRESS).write(demo::ADDRESS).press("enter t").write("klinik am park").press("enter");
    rig.shows(&format!("○ {}", demo::ADDRESS)).shows("○ Klinik am Park").shows("by Spitalpark");
}

#[test]
fn the_map_goes_through_the_walks_and_back_to_the_whole_journey() {
    let mut rig = Rig::door_to_door(120, 35);
    let whole = rig.map_width();
    rig.shows("Z walks").lacks("Marktgasse").press("Z").shows("walk 1 of 2 · 790 m").shows("Marktgasse");
    assert!(rig.map_width() < whole / 4.0);
    rig.press("Z").shows("walk 2 of 2 · 320 m").press("Z");
    assert_eq!(rig.map_width(), whole);
    assert!(rig.press("+").map_width() < whole && rig.planner().changes.history.entries().is_empty());
    assert_eq!(rig.press("L 0").map_width(), whole);
    assert_eq!(rig.press("+ esc").shows("Journey · ").planner().plan.map.focus, MapFocus::Journey);
}

#[test]
fn a_click_picks_a_point_that_becomes_the_chosen_end_until_it_is_undone() {
    let mut rig = Rig::door_to_door(120, 35);
    let before = rig.planner().search.clone();
    rig.press("Z").click("Marktgasse").shows("f from here  t to here");
    assert_eq!(rig.press("esc").lacks("from here").planner().search, before);

    let name = rig.click("Marktgasse").planner().picked_point().unwrap().name.clone();
    assert!(name.starts_with("near ") && name.ends_with(|last: char| last.is_ascii_digit()), "{name}");
    let search = &rig.press("t").planner().search;
    assert_eq!((&search.from, &search.to.name), (&before.from, &name));
    rig.press("esc").shows(&format!("○ {name}")).lacks("Destination");
    assert_eq!(rig.press("u").planner().search, before);
    rig.press("u").shows("nothing to undo");
}

#[test]
fn a_change_after_a_point_is_undone_before_it() {
    let mut rig = Rig::door_to_door(120, 35);
    let before = rig.planner().search.from.clone();
    rig.press("Z").click("Marktgasse").press("f esc x u");
    assert!(rig.planner().changes.history.entries().is_empty() && rig.planner().search.from != before);
    assert_eq!(rig.press("u").planner().search.from, before);
}

#[test]
fn reach_shades_the_streets_within_the_budget_and_takes_a_clicked_origin() {
    let mut rig = Rig::door_to_door(120, 35);
    let planner = rig.press("4 < < < < < < < <").planner();
    let origin = planner.world.network_map.place_point(&planner.search.from.place).unwrap();
    let segments = &planner.reach.shading().unwrap().segments;
    let furthest = segments.iter().flat_map(|it| it.ends).map(|end| end.metres_to(origin)).fold(0.0, f32::max);
    assert!(furthest > 400.0 && segments.iter().flat_map(|it| it.takes).all(|takes| takes.0 <= 601));

    let before = planner.search.from.clone();
    let planner = rig.click_at(3, 3).press("f").planner();
    assert!(planner.view == View::Reach && planner.search.from != before);
    assert!(matches!(planner.search.from.place, Place::Position(_)));
}

#[test]
fn the_source_of_the_streets_is_credited_on_a_small_screen_unless_they_are_invented() {
    Rig::door_to_door(80, 24).lacks("©").press("Z").lacks("©");

    let mut streets = StreetsBuilder::default();
    let way = Way { name: streets.name("Quay"), kind: WayKind::Street, has_steps: false, level: Level::Ground };
    let ends = [9.0053, 9.007].map(|longitude| Position { latitude: 47.19685, longitude }.into());
    streets.way(&[(1, ends[0]), (2, ends[1])], way);
    let credit = "© OpenStreetMap contributors".to_owned();
    let streets = streets.finish(About { source: String::new(), credit, speed: 1.0, times_changes: false });
    let engine = Engine::new(demo::timetable(TODAY).with_streets(streets).unwrap());
    let launch =
        Launch { from: Some("47.19685,9.007".into()), to: Some("Aurach, Sternwarte".into()), ..Launch::default() };
    let mut rig = Rig::on(engine, &launch, 80, 24).unwrap();
    rig.shows("by Quay");
    for keys in ["1", "f", "esc m", "4", "7"] {
        rig.press(keys).shows("© OpenStreetMap ");
    }
}
