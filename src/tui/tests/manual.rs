//! The key table, and the manual's copy of it.

use std::fmt::Write;
use std::path::Path;

use super::*;
use crate::tui::input::action::Action;

/// The manual's key tables follow this line.
const MARK: &str =
    "<!-- From the key table. `ANYDAY_UPDATE_DOCS=1 cargo test manual` writes the rest of this page again. -->\n";

#[test]
fn the_manual_lists_the_keys_as_they_are() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/planner.md");
    let manual = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let mut expected = format!("{}{MARK}", manual.split_once(MARK).unwrap().0);
    for section in keys::TABLE {
        write!(expected, "\n### {}\n\n| keys | action |\n|---|---|\n", section.title).unwrap();
        for binding in section.bindings {
            writeln!(expected, "| `{}` | {} |", binding.names().join("` `"), binding.help).unwrap();
        }
    }
    if std::env::var_os("ANYDAY_UPDATE_DOCS").is_some() {
        std::fs::write(&path, &expected).unwrap();
    } else {
        assert_eq!(manual, expected);
    }
}

#[test]
fn no_key_hides_another() {
    let mut rig = Rig::new(80, 24);
    rig.is_slow = true;
    let views = ["1", "2", "3", "4", "5", "6", "7"].map(|view| rig.press(view).app.scopes());
    for scopes in views.into_iter().chain(keys::TABLE.iter().map(|section| vec![section.scope])) {
        for (names, action) in scopes.iter().flat_map(|scope| scope.bindings()).flat_map(|binding| binding.keys) {
            // On the board, `/` filters, and `f` alone chooses the origin.
            // In Season and Reach, `space` plays the days.
            let is_handed_over = |name: &str| match scopes[0] {
                keys::Scope::Board => name == "/" && *action == Action::From,
                keys::Scope::Season | keys::Scope::Reach => *action == Action::RunClock,
                _ => false,
            };
            names
                .split(' ')
                .filter(|name| !is_handed_over(name))
                .for_each(|name| assert_eq!(keys::action(&scopes, key(name)), Some(*action), "{name} in {scopes:?}"));
        }
    }
}
