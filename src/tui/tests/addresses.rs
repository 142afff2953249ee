//! Addresses and landmarks in the place search.

use super::Rig;
use crate::app::input::sample_town;
use crate::engine::Engine;
use crate::timetable::Place;
use crate::tui::model::dialog::PickerPurpose;
use crate::tui::state::launch::Launch;

#[test]
fn addresses_are_listed_as_such_and_a_stand_in_is_said() {
    let mut rig = Rig::on(Engine::new(sample_town::timetable()), &Launch::default(), 160, 35).unwrap();
    rig.press("f").write("36 cleve").shows("36 Clevedon Road").shows("⌂ address · Newport").press("enter");
    assert!(matches!(rig.planner().search.from.place, Place::Position(_)));
    rig.press("t").write("hospital").shows("◆ hospital · Mill Lane").press("esc");
    rig.press("t").write("9 mill lane").shows("9 is not mapped").press("enter").shows("the middle of the street");
    assert_eq!(rig.planner().search.to.name, "Mill Lane");

    rig.app.planner.as_mut().unwrap().open_picker(PickerPurpose::Via);
    rig.write("2 clevedon road").shows("nearest stop: Aurach, Kunsthaus").press("enter").shows("the nearest stop");
    assert!(matches!(rig.planner().search.options.via.as_ref().unwrap().place, Place::Stops(_)));
}
