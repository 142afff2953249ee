//! The instance, its import, and its transfers: the paper's tables 1 to 3.

use std::time::Duration;

use anyhow::Result;

use super::report::{Section, Unit, memory, timed};
use super::sample::Sampler;
use crate::app::input::present;
use crate::app::session::source::DEMO;
use crate::base::progress::Progress;
use crate::engine::Engine;
use crate::feeds;
use crate::feeds::extract::{Extract, copy_of};
use crate::feeds::recipe::Recipe;
use crate::net::Keys;
use crate::{demo, gtfs, store};

const DAYS_EXTRACTED: usize = 20;

/// Goes past the cache of imported feeds, which would hide the work.
pub(super) fn import(
    sources: &[String],
    keys: &Keys,
    recipe: &Recipe,
    progress: &Progress,
) -> Result<(Engine, Section)> {
    let mut section = Section::new("Import");
    let is_demo = sources == [DEMO];
    let extract = Extract::named(&recipe.streets)?;
    let located = feeds::locate(if is_demo { &[] } else { sources }, keys, &mut Vec::new(), progress)?;
    let (engine, reading) = timed(|| -> Result<Engine> {
        Ok(match &located.sources()[..] {
            [] => Engine::new(demo::timetable(present::today())),
            [one] if feeds::is_timetable(&one.path) => store::load(&one.path)?,
            feeds => Engine::new(gtfs::import_sources(feeds, &recipe.options, present::today(), progress)?),
        })
    });
    let mut engine = engine?;
    section.time("reading", reading);
    if let Some(mut extract) = extract {
        extract.fetch(&mut Vec::new(), progress)?;
        let timetable = copy_of(engine.timetable())?;
        let (timetable, adding) = timed(|| extract.add_to(timetable, &mut Vec::new(), progress));
        engine = Engine::new(timetable?);
        section.time("adding the streets", adding);
    }
    if !engine.is_preprocessed() {
        let (done, preprocessing) = timed(|| engine.preprocess(progress));
        done?;
        section.time("preprocessing", preprocessing);
    }
    section.figure("peak memory", memory("VmHWM"), Unit::Bytes);

    progress.begin("Writing and opening the timetable", 0);
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("timetable");
    store::save(&engine, &path)?;
    section.figure("timetable file", path.metadata()?.len() as f64, Unit::Bytes);
    let request = Sampler::new(&engine, None, 0)?.requests(1, super::sample::depart_at).remove(0);
    drop(engine);
    let (opened, opening) = timed(|| -> Result<Engine> {
        let engine = store::load(&path)?;
        engine.plan(&request)?;
        Ok(engine)
    });
    section.time("opening it, with the first answer", opening);
    Ok((opened?, section))
}

pub(super) fn instance(engine: &Engine) -> Section {
    let mut section = Section::new("Instance");
    let timetable = engine.timetable();
    let instance = engine.instance();
    let data = &timetable.data;
    section.count("days", data.day_count as usize);
    section.count("day classes", instance.day_classes);
    section.count("stops", data.stops.len());
    section.count("footpaths", instance.footpaths);
    section.count("trips", data.trips.len());
    section.count("trips after merging", instance.trips);
    section.count("calls", data.trips.iter().map(|trip| data.patterns[trip.pattern].len()).sum());
    section.count("routes", instance.routes);
    section
}

pub(super) fn transfers(engine: &Engine, progress: &Progress) -> Result<Section> {
    let mut section = Section::new("Transfers");
    let (found, finding) = timed(|| engine.count_transfers(false, progress));
    let (kept, reducing) = timed(|| engine.count_transfers(true, progress));
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let (again, alone) = timed(|| one_thread.install(|| engine.count_transfers(true, progress)));
    let (found, kept, _) = (found?, kept?, again?);
    section.count("found", found);
    section.count("kept by reduction", kept);
    section.figure("found against kept", found as f64 / kept as f64, Unit::Ratio);
    section.time("finding alone", finding);
    section.time("finding and reducing", reducing);
    section.time("the same on one thread", alone);
    section.figure("speed-up from the threads", alone.div_duration_f64(reducing), Unit::Ratio);
    Ok(section)
}

pub(super) fn days(engine: &Engine, sampler: &mut Sampler, progress: &Progress) -> Section {
    let mut section = Section::new("Extracting a day");
    progress.begin("Extracting days", DAYS_EXTRACTED as u64);
    let (mut times, mut sizes): (Vec<Duration>, Vec<(usize, usize)>) = Default::default();
    for _ in 0..DAYS_EXTRACTED {
        let (size, time) = timed(|| engine.extract_day(sampler.any_day()));
        times.push(time);
        sizes.extend(size);
        progress.advance(1);
    }
    let (transfers, bytes) = engine.extract_day(sampler.day).unwrap_or_default();
    section.count("transfers on the chosen day", transfers);
    section.figure("memory for the chosen day", bytes as f64, Unit::Bytes);
    let total: usize = sizes.iter().map(|(_, bytes)| bytes).sum();
    section.figure("memory for a random day, mean", total as f64 / sizes.len() as f64, Unit::Bytes);
    section.timing("a random day", &times);
    section
}
