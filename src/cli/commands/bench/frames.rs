//! The cost of drawing all vehicles as they move.

use anyhow::Result;

use super::report::Section;
use super::sample::Sampler;
use crate::base::progress::Progress;
use crate::engine::Engine;
use crate::tui;

pub(super) fn of_live_view(engine: &Engine, sampler: &Sampler, count: usize, progress: &Progress) -> Result<Section> {
    let date = engine.timetable().date(sampler.day);
    let frames = tui::frames(engine, date, count, progress)?;
    let mut section = Section::new(format!("The Live view of the whole network at 200x55, from {date} 08:00"));
    section.count("vehicles", frames.vehicles);
    section.timing("a frame", &frames.still);
    section.timing("a frame in which the map moves", &frames.panned);
    section.timing("gathering half an hour's vehicles", &frames.gathering);
    Ok(section)
}
