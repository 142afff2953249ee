//! The command palette, and the search in the help.

use super::*;
use crate::advice::around::Timing;
use crate::tui::model::dialog::Dialog;
use crate::tui::model::palette::Command;

fn found(rig: &mut Rig, text: &str) -> Vec<Command> {
    let Some(Dialog::Palette(palette)) = rig.press(":").write(text).planner().dialogs.last() else {
        panic!("the palette is not open")
    };
    let found = palette.found.clone();
    rig.press("esc");
    found
}

#[test]
fn the_words_that_a_user_tries_find_the_action_and_its_key() {
    let mut rig = Rig::new(80, 24);
    for (typed, name, key) in [
        ("late", "Delay the picked ride", "d"),
        ("my train is delayed", "Delay the picked ride", "d"),
        ("cancel", "Cancel the picked ride, or restore it", "x"),
        ("tomorrow", "Next day", "]"),
        ("go to tomorow", "Next day", "]"),
        ("reverse", "Swap origin and destination", "s"),
        ("wheelchair", "Option: Step-free", "o"),
        ("Dark", "Dark theme", "o"),
        ("last train", "Last of the day", "a"),
        ("departures", "Board view of departures", "3"),
        ("zoom", "Zoom in", "+"),
        ("!", "Start or pause simulated disruptions", "!"),
    ] {
        let best = found(&mut rig, typed).remove(0);
        assert_eq!((&*best.name, best.key), (name, key), "{typed}");
    }
    assert_eq!(found(rig.press("3"), "late")[0].name, "Delay the run");
    rig.press("ctrl-p").write("xyzzy").shows("No action or option").press("enter").shows("nothing to choose");
}

#[test]
fn every_action_has_a_name_of_its_own_by_which_it_is_found() {
    let mut rig = Rig::new(80, 24);
    rig.is_slow = true;
    for (view, digit) in View::ALL.into_iter().zip(["1", "2", "3", "4", "5", "6", "7"]) {
        rig.press(digit);
        let scopes = keys::Scope::SHARED.into_iter().filter(|_| view == View::Plan).chain([keys::Scope::of(view)]);
        for named in scopes.flat_map(keys::Scope::bindings).flat_map(keys::Binding::actions) {
            let is_offered = |command: &&Command| command.name == named.name;
            let keys: Vec<_> =
                found(&mut rig, named.name).iter().filter(is_offered).map(|command| command.key).collect();
            assert!(keys.contains(&named.key) || named.key == ":", "{}", named.name);
        }
    }
    let scopes = keys::Scope::SHARED.into_iter().chain(View::ALL.map(keys::Scope::of));
    for binding in scopes.flat_map(keys::Scope::bindings).filter(|binding| binding.keys.len() > 1) {
        assert!(binding.actions().all(|named| named.name != binding.help), "{} needs `named`", binding.help);
    }
}

#[test]
fn an_action_of_another_view_waits_for_that_views_answer() {
    let mut rig = Rig::between("Aurach Hbf", "Firnegg", 120, 40);
    rig.is_slow = true;
    rig.press(":").write("cancel the run").shows("in Board").press("enter");
    assert_eq!(rig.planner().view, View::Board);
    assert!(rig.planner().changes.history.entries().is_empty());
    let planner = rig.work(|_, queue| queue != Queue::Season).planner();
    assert_eq!(planner.changes.history.entries()[0].run(), Some(&planner.board.selected().unwrap().run.name()));
}

#[test]
fn options_and_settings_are_set_by_keys_and_by_the_mouse() {
    let mut rig = Rig::new(80, 24);
    assert_eq!(rig.click(": actions").write("dar").click("Dark theme").planner().user.settings.theme, Theme::Dark);
    assert_eq!(rig.press(":").write("arrive").press("enter").planner().search.timing, Timing::ArriveBy);
    let options = &rig.press(":").write("wheelchair").press("enter enter").planner().search.options;
    assert_eq!(options.step_free, crate::engine::Need::UnlessRuledOut);
}

#[test]
fn the_help_leads_with_a_few_keys_and_is_searched() {
    let mut rig = Rig::new(80, 24);
    rig.press("?").shows("All you need to start").write("quit").shows("q ctrl-c").lacks("Choose the origin");
    assert!(!rig.has_quit);
    rig.press("ctrl-u").write("dark").shows("No key does that").press(":").shows("Dark theme");
    rig.press("esc d ?").shows("While setting a delay").lacks("All you need to start");
}
