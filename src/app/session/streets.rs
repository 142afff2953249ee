//! Gives one of the user's timetables streets, or takes them away.

use anyhow::{Result, ensure};

use super::source::{self, Source};
use super::{editions, lasting, timetables};
use crate::app::user::data::{KnownTimetable, UserData};
use crate::app::user::shelf::{Entry, Files};
use crate::base::progress::Progress;
use crate::feeds::extract::{Extract, copy_of};
use crate::feeds::recipe::{Recipe, StreetSource};
use crate::net::Keys;
use crate::store;

/// Opens a timetable as it was last used, but with the streets of `extract` or with none from outside its sources.
pub(crate) fn open(entry: &Entry, extract: Option<&str>, progress: &Progress) -> Result<Source> {
    let user_data = UserData::load()?;
    let mut recipe = user_data.of(&entry.sources).map(KnownTimetable::recipe).unwrap_or_default();
    recipe.streets.extract = extract.map(str::to_owned);
    let recipe = Recipe { is_remembered: false, ..recipe };
    Ok(source::open(&entry.sources, &Keys::default(), &recipe, None, &user_data, progress)?)
}

/// Gives a timetable the streets of `extract` from now on, or none, and returns it open. If that fails, it stays as it
/// was.
pub(crate) fn set(name: &str, extract: Option<&str>, progress: &Progress) -> Result<Source> {
    let entry = timetables::named(name)?;
    let (Some(added), [stored]) = (&entry.added, &entry.sources[..]) else {
        let mut source = open(&entry, extract, progress)?;
        let is_as_asked = source.opened.engine.timetable().streets().is_some() == extract.is_some();
        ensure!(is_as_asked, "the streets of {name} are part of its file; import its feeds again without them");
        let notes = source.opened.finish(progress)?;
        source.opened.notes.extend(notes);
        UserData::update(&source.known, |_| ())?;
        return Ok(source);
    };
    let streets = StreetSource { extract: extract.map(str::to_owned), ..added.streets.clone() };
    let mut notes = Vec::new();
    let mut extract = Extract::named(&streets)?;
    // This lets an edition that is due take over, and explains one that is damaged.
    let before = open(&entry, None, progress)?.opened;
    let timetable = copy_of(before.engine.timetable())?;
    let current = match &mut extract {
        Some(extract) => extract.add_to(timetable, &mut notes, progress)?,
        None => timetable.without_streets().map_err(anyhow::Error::msg)?,
    };
    notes.extend(before.notes);
    let files = Files::of(stored);
    let next = store::load(&files.next).ok().map(|next| copy_of(next.timetable())).transpose()?;
    let speed = streets.options(current.options()).walk_speed;
    let next = next.map(|next| next.with_streets_of(&current, speed)).transpose().map_err(anyhow::Error::msg)?;
    drop(before.engine);
    editions::save(current, &files.current, progress)?;
    timetables::change(name, |entry| {
        entry.added.iter_mut().for_each(|added| added.streets = lasting::streets(&streets));
        Ok(())
    })?;
    if let Some(next) = next {
        // Cancelling now would leave the two editions unlike.
        editions::save(next, &files.next, &Progress::new())?;
    }
    let mut source = open(&entry, None, &Progress::new())?;
    source.opened.notes.extend(notes);
    Ok(source)
}
