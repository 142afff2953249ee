//! What a pressed key is called in the table of keys, and what it types.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

/// The keys that have names, as the table spells them.
pub(crate) const NAMED: &[(&str, KeyCode)] = &[
    ("↑", KeyCode::Up),
    ("↓", KeyCode::Down),
    ("←", KeyCode::Left),
    ("→", KeyCode::Right),
    ("enter", KeyCode::Enter),
    ("esc", KeyCode::Esc),
    ("tab", KeyCode::Tab),
    ("shift-tab", KeyCode::BackTab),
    ("space", KeyCode::Char(' ')),
    ("pgup", KeyCode::PageUp),
    ("pgdn", KeyCode::PageDown),
    ("home", KeyCode::Home),
    ("end", KeyCode::End),
    ("del", KeyCode::Delete),
    ("backspace", KeyCode::Backspace),
];

/// The character that a key types. Windows reports AltGr as Ctrl with Alt.
pub(crate) fn typed(key: KeyEvent) -> Option<char> {
    let plain = key.modifiers.contains(KeyModifiers::CONTROL) == key.modifiers.contains(KeyModifiers::ALT);
    key.code.as_char().filter(|letter| plain && !letter.is_control())
}

pub(crate) fn name(key: KeyEvent) -> Option<String> {
    let named = NAMED.iter().find(|(_, code)| *code == key.code).map(|(name, _)| (*name).to_owned());
    let base = named.or_else(|| key.code.as_char().filter(char::is_ascii).map(String::from))?;
    Some(match (key.modifiers.contains(KeyModifiers::CONTROL), key.modifiers.contains(KeyModifiers::ALT)) {
        (true, false) => format!("ctrl-{base}"),
        (false, true) => format!("alt-{base}"),
        _ => base,
    })
}
