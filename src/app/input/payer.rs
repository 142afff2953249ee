//! The rider category and the fare medium, as the user names them.

use anyhow::{Result, bail};

use crate::advice::fares::{Choice, Payer};
use crate::app::text::format;
use crate::timetable::Timetable;

/// The value that leaves the choice to the feed.
pub(crate) const AUTO: &str = "auto";

/// Returns the name of its setting and of its flag.
pub(crate) fn setting_name(choice: Choice) -> &'static str {
    match choice {
        Choice::Category => "rider-category",
        Choice::Medium => "fare-medium",
    }
}

pub(crate) fn unless_auto(text: &str) -> Option<String> {
    let text = text.trim();
    (!text.is_empty() && !text.eq_ignore_ascii_case(AUTO)).then(|| text.to_owned())
}

/// Sets a choice for one question. Unlike a setting, it must mean something in the timetable.
pub(crate) fn choose(timetable: &Timetable, payer: &mut Payer, choice: Choice, text: Option<&str>) -> Result<()> {
    let Some(text) = text else { return Ok(()) };
    payer.choose(choice, unless_auto(text));
    match unknown(timetable, payer, choice) {
        Some(complaint) => bail!(complaint),
        None => Ok(()),
    }
}

/// Says that the timetable lacks what a payer has chosen, if it does.
pub(crate) fn unknown(timetable: &Timetable, payer: &Payer, choice: Choice) -> Option<String> {
    let text = payer.chosen(choice)?;
    if payer.name_in(timetable, choice).is_some() {
        return None;
    }
    let names = |choice: Choice| {
        let names: Vec<String> = choice.names(timetable).iter().map(|name| format!("{name:?}")).collect();
        (!names.is_empty()).then(|| format::list(&names, "and"))
    };
    let noun = setting_name(choice).replace('-', " ");
    Some(match (names(choice), names(Choice::Medium)) {
        (Some(offered), _) => format!("the fares have no {noun} {text:?}; they have {offered}"),
        (None, Some(media)) => format!("no price in this timetable names a {noun}; --fare-medium takes {media}"),
        (None, None) => format!("anyday finds no prices by {noun} in this timetable"),
    })
}
