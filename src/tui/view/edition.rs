//! The chip that says that the timetable should be updated, and how the update goes.

use super::chrome::{hint, percent};
use crate::advice::edition::{Successor, Term};
use crate::app::report::edition;
use crate::net::is_url;
use crate::tui::input::action::Action;
use crate::tui::model::Planner;
use crate::tui::model::edition::EditionState;
use crate::tui::paint::text::{Words, clip, width};
use crate::tui::paint::theme::Theme;

/// With more, the chip and its key would not fit 80 columns.
const LONGEST: u16 = 44;

pub(super) fn chip(theme: &Theme, planner: &Planner) -> Option<Words> {
    let (label, style, what) = match &planner.edition {
        EditionState::Idle => {
            let (label, what) = reminder(planner)?;
            (label, theme.warn, what)
        }
        EditionState::Updating(progress) => {
            let share = progress.fraction().map(percent).unwrap_or_default();
            let stage = clip(&progress.stage(), LONGEST - 14);
            (format!("updating · {stage} {share}").trim_end_matches([' ', '·']).to_owned(), theme.accent, "cancels")
        }
        EditionState::Ready(loaded) if loaded.has_new_streets => {
            ("the streets are ready".to_owned(), theme.good, "uses them")
        }
        EditionState::Ready(_) => ("the new edition is ready".to_owned(), theme.good, "moves to it"),
    };
    let mut words = Words::of(format!(" {label} "), theme.chip(style)).and(" ", theme.dim);
    words.append(hint(theme, Action::UpdateTimetable, what));
    Some(words.and(" ", theme.dim))
}

/// Why to update, and what the key does about it.
fn reminder(planner: &Planner) -> Option<(String, &'static str)> {
    let entry = planner.user.entry()?;
    let standing = entry.standing(planner.today())?;
    let has_server = entry.added.is_some() || entry.sources.iter().any(|source| is_url(source));
    // An old file is opened on purpose, and the planner has said that today is outside it.
    if !has_server && matches!(standing.term, Term::Ended(_)) {
        return None;
    }
    let sentence = edition::reminder(&standing)?;
    let label = if width(&sentence) <= LONGEST { sentence } else { edition::label(&standing) };
    let what = match standing.successor {
        Successor::Out => "updates",
        _ if has_server => "looks for the next",
        _ => "reads it again",
    };
    Some((label, what))
}
