//! From what the command line says to all that a planner needs for its first frame.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use chrono::NaiveDate;
use unicode_width::UnicodeWidthStr;

use super::{Background, home_town};
use crate::advice::around::Timing;
use crate::advice::start::{MORNING, NotToday, Start};
use crate::app::input::place::{self, ChosenPlace, Finder};
use crate::app::input::start::{self, StartWords, TypedStart};
use crate::app::input::{options, present};
use crate::app::session::choice::Choice;
use crate::app::session::source::{self, Source};
use crate::app::session::{editions, scenario, timetables};
use crate::app::text::format;
use crate::app::user::data::UserData;
use crate::app::user::settings::Settings;
use crate::app::user::shelf::{self, Shelf};
use crate::base::progress::Progress;
use crate::demo;
use crate::engine::{Engine, Options};
use crate::feeds::Opened;
use crate::net::address;
use crate::places::Guess;
use crate::timetable::{Id, Moment, Position, Seconds};
use crate::tui::state::history::{History, UserChange, date_to_show};
use crate::tui::state::launch::{ChosenFeeds, Launch};
use crate::tui::state::live::{Feed, Live};
use crate::tui::state::search::Search;
use crate::tui::state::shared::Shared;
use crate::tui::state::user::UserState;
use crate::tui::state::world::World;

const POLL_INTERVAL: Duration = Duration::from_secs(30);
/// A town that is crossed sooner than this has no journey worth showing.
const SHORTEST_JOURNEY: Seconds = Seconds::minutes(10);
/// The columns that a notice has in one line of a terminal of 80.
const NOTICE_WIDTH: usize = 74;

/// Sources as they can be shown: files by name, and URLs without the parts that may hold a key.
pub(crate) fn title(sources: &[String]) -> String {
    let name = |source: &String| match Path::new(source).file_name() {
        _ if address::is_url(source) || address::lacks_scheme(source) => address::without_secrets(source),
        Some(name) => name.to_string_lossy().into_owned(),
        None => source.clone(),
    };
    if sources.is_empty() {
        "the timetable".to_owned()
    } else {
        sources.iter().map(name).collect::<Vec<_>>().join(", ")
    }
}

/// What the loading screen says is being opened.
pub(crate) fn title_of(launch: &Launch, shelf: Option<&Shelf>) -> String {
    let added = shelf.and_then(|shelf| shelf.of(&launch.sources)).filter(|entry| entry.added.is_some());
    match (&launch.chosen, added) {
        (Some(chosen), _) => Choice::of(&chosen.listings).title,
        (None, Some(entry)) => entry.title.clone(),
        (None, None) => title(&launch.sources),
    }
}

/// What the user's files say, and the present.
pub(crate) struct Environment {
    pub settings: Settings,
    pub user_data: UserData,
    pub shelf: Shelf,
    /// Why one of those files could not be read.
    pub faults: Vec<String>,
    pub now: Moment,
}

/// An open timetable, with the search and the changes to start from.
pub(crate) struct Loaded {
    pub world: Shared<World>,
    /// What [`finish`] goes on with.
    pub opened: Opened,
    pub user: UserState,
    pub now: Moment,
    pub search: Search,
    /// The search is for the present, because no other time was asked for.
    pub follows_real_time: bool,
    /// The date is a guess, because today is outside the timetable.
    pub date_is_guessed: bool,
    pub play: Option<Play>,
    pub history: History,
    pub scenario_file: Option<PathBuf>,
    /// The engine with the history in force.
    pub changed: Shared<Engine>,
    pub live: Live,
    /// What the user should know about the timetable or the date.
    pub remark: Option<String>,
    /// Words for which to offer the search for a timetable.
    pub find: Option<String>,
    /// Whether it has just been added to the user's timetables.
    pub is_new: bool,
    /// Whether it is the timetable that was open before, with streets added.
    pub has_new_streets: bool,
}

impl Loaded {
    pub fn add_remarks(&mut self, mut remarks: Vec<String>) {
        remarks.extend(self.remark.take());
        self.remark = (!remarks.is_empty()).then(|| remarks.join(" · "));
    }
}

/// The demonstration that was asked for.
pub(crate) struct Play {
    /// Whether the user has named a place.
    pub keeps_places: bool,
}

/// Reads the user's files and opens the timetable.
pub(crate) fn open(launch: &Launch, progress: &Progress) -> Result<Box<Loaded>> {
    match &launch.chosen {
        Some(chosen) => open_chosen(launch, chosen, progress),
        None => open_sources(launch, progress),
    }
}

/// Downloads the feeds first, unless they are one of the user's timetables already.
fn open_chosen(launch: &Launch, chosen: &ChosenFeeds, progress: &Progress) -> Result<Box<Loaded>> {
    let mut choice = Choice::of(&chosen.listings);
    if let Some(town) = &chosen.town {
        choice.name_hint.clone_from(town);
    }
    let launch = Launch { sources: vec![shelf::added_source(&choice.feeds)], ..launch.clone() };
    if timetables::load()?.of(&launch.sources).is_some_and(timetables::is_there) {
        return open_sources(&launch, progress);
    }
    let fetched = editions::add(&choice, progress)?;
    let mut loaded = open_sources(&launch, progress)?;
    loaded.is_new = true;
    loaded.add_remarks(fetched.notes);
    Ok(loaded)
}

fn open_sources(launch: &Launch, progress: &Progress) -> Result<Box<Loaded>> {
    let (settings, mut faults) = Settings::load();
    let user_data = UserData::load().map_err(|fault| faults.push(fault)).unwrap_or_default();
    let faults = faults.iter().map(|fault| format!("{fault:#}")).collect();
    let source =
        source::open(&launch.sources, &launch.keys, &launch.recipe, launch.scenario.as_deref(), &user_data, progress)?;
    progress.begin("Drawing the map", 0);
    let now = present::now(source.opened.engine.timetable().clock());
    // A fault in the list is among the source's notes.
    let shelf = timetables::load().unwrap_or_default();
    assemble(launch, source, Environment { settings, user_data, shelf, faults, now })
}

/// Gives the words of `launch` their meaning in the timetable.
pub(crate) fn assemble(launch: &Launch, source: Source, environment: Environment) -> Result<Box<Loaded>> {
    let Environment { settings, mut user_data, mut shelf, faults, now } = environment;
    user_data.put_first(&source.known);
    shelf.adopt(&source.known.name, &source.known.sources);
    if let Some(entry) = shelf.of_mut(&source.known.sources) {
        entry.edition = source.known.edition;
    }
    let opened = &source.opened.engine;
    let changes = launch.scenario.as_ref().map(|path| scenario::load(path, opened)).transpose()?.unwrap_or_default();
    let changed = Shared::new(opened.with_changes(&changes)?);
    let scheduled = if changes.is_empty() { changed.clone() } else { Shared::new(changed.scheduled()) };
    let world = Shared::new(World::new(scheduled));
    let timetable = world.timetable();
    let entries = UserChange::grouped(&world, &changes);
    let FirstSearch { mut search, not_today, remarks } = first_search(launch, &world, &source, &settings, now)?;
    if launch.date.is_none() {
        search.date = date_to_show(&entries, search.date);
    }
    let date_is_guessed = not_today.is_some() && entries.is_empty();
    let is_for_now = (Seconds::ZERO..Seconds::minutes(1)).contains(&(now - search.pivot(timetable)));
    let follows_real_time = is_for_now && launch.at.as_deref().is_none_or(|at| at == "now");
    let mut history = History::default();
    history.extend(entries.clone());
    history.mark_saved(entries);
    let feeds = source.live_sources(&launch.keys)?.into_iter().map(Feed::new).collect();

    // A note may start with a file's name, whose case matters.
    let mut notes = source.opened.notes.clone();
    notes.splice(..0, remarks);
    if date_is_guessed
        && !launch.play
        && let Some(cause) = not_today
    {
        notes.push(format!("{}, so this is {}", format::capitalised(&cause.to_string()), format::date(search.date)));
    }
    let mut recipe = source.known.recipe();
    if launch.recipe.streets.extract.is_some() && !source.is_demo() {
        recipe.streets.extract.clone_from(&launch.recipe.streets.extract);
    }
    let reopening = Launch {
        // Those that are remembered lack the keys in their URLs.
        sources: if launch.sources.is_empty() { &source.known.sources } else { &launch.sources }.clone(),
        recipe,
        keys: launch.keys.clone(),
        poll_interval: launch.poll_interval,
        ..Launch::default()
    };
    Ok(Box::new(Loaded {
        world,
        opened: source.opened,
        user: UserState {
            settings,
            data: user_data,
            known: source.known,
            shelf,
            reopening,
            favourites: Vec::new(),
            reported: faults,
        },
        now,
        search,
        follows_real_time,
        date_is_guessed,
        play: launch.play.then(|| Play { keeps_places: launch.from.is_some() || launch.to.is_some() }),
        history,
        scenario_file: launch.scenario.clone(),
        changed,
        live: Live { feeds, interval: launch.poll_interval.unwrap_or(POLL_INTERVAL) },
        remark: (!notes.is_empty()).then(|| notes.join(" · ")),
        find: launch.find.clone(),
        is_new: false,
        has_new_streets: false,
    }))
}

struct FirstSearch {
    search: Search,
    /// The reason if the date should have been today and is not.
    not_today: Option<NotToday>,
    /// What was guessed, and whether the time has passed.
    remarks: Vec<String>,
}

/// What the command line asks for, filled up from the last search or a well-chosen one.
fn first_search(
    launch: &Launch,
    world: &World,
    source: &Source,
    settings: &Settings,
    now: Moment,
) -> Result<FirstSearch> {
    let timetable = world.timetable();
    let guesses = RefCell::new(Vec::new());
    let say = |guess| guesses.borrow_mut().push(guess);
    let finder = Finder { timetable, index: &world.places, favourites: &source.known.favourites, say: &say };
    let find = |text: &Option<String>| text.as_ref().map(|text| finder.find(text)).transpose();
    let (from, to) = place::both(find(&launch.from), find(&launch.to))?;
    let centre = launch.chosen.as_ref().and_then(|chosen| chosen.position);
    let in_town = centre.and_then(|centre| home_town::busiest_near(&world.places, centre));
    let from = from.or(in_town.map(ChosenPlace::from));
    let last = if launch.play || in_town.is_some() { None } else { source.known.searches.first() };
    let last = last.and_then(|last| finder.restore(&last.from).zip(finder.restore(&last.to)));
    let showcase = || {
        if source.is_demo() { finder.find(demo::SHOWCASE.0).ok().zip(finder.find(demo::SHOWCASE.1).ok()) } else { None }
    };
    let usual = last.or_else(showcase).into_iter().flat_map(<[ChosenPlace; 2]>::from);
    let mut origins = usual.clone().chain(world.places.places().iter().map(ChosenPlace::from));
    let from =
        from.or_else(|| origins.find(|chosen| to.as_ref() != Some(chosen))).context("the timetable has no stops")?;

    let timing = if launch.arrive_by { Timing::ArriveBy } else { Timing::LeaveAfter };
    let zone = match &to {
        Some(to) if launch.arrive_by => timetable.zone_at(&to.place),
        _ => timetable.zone_at(&from.place),
    };
    // A demonstration needs traffic, whatever the hour at which it is given.
    let time = launch.at.as_deref().or(launch.play.then_some("08:00"));
    let words = StartWords { date: launch.date.as_deref(), time, timing };
    let TypedStart { start, has_passed } = words.read(timetable, zone, now).map_err(anyhow::Error::msg)?;
    let Start { date, time, not_today, .. } = start;
    ensure!(
        timetable.span().contains(&date),
        "{date} is outside the timetable, which runs from {}",
        format::span(timetable)
    );

    let to = to
        .or_else(|| usual.rev().find(|chosen| *chosen != from))
        .unwrap_or_else(|| worth_a_journey(world, &from, date, centre));
    let options = options::parse(&[&settings.options[..], &launch.options].concat(), finder)?;
    let mut search = Search { from, to, date, time, instant: Some(start.moment), timing, options };
    search.set_clocks(zone.local(start.moment).naive_local(), timetable);
    let mut remarks = Vec::from_iter(in_one_line(&guesses.take()));
    remarks.extend((has_passed && !launch.play).then(|| start::has_passed(settings.clock, zone, start.moment)));
    if centre.is_some() && in_town.is_none() {
        let town = launch.chosen.as_ref().and_then(|chosen| chosen.town.as_deref());
        remarks.push(format!("This timetable has no stop in or near {}", town.unwrap_or("that position")));
    }
    Ok(FirstSearch { search, not_today, remarks })
}

/// Words the guesses so that they cover nothing. The screen shows the places' names in any case.
fn in_one_line(guesses: &[Guess]) -> Option<String> {
    if guesses.is_empty() {
        return None;
    }
    let each = |words: fn(&Guess) -> String| guesses.iter().map(words).collect::<Vec<_>>().join(" and ");
    let wordings = [
        format!("Taking {}", each(|guess| format!("{:?} as {}", guess.typed, guess.meant))),
        format!("Guessed what is meant by {}", each(|guess| format!("{:?}", guess.typed))),
    ];
    let fitting = wordings.into_iter().find(|words| words.width() <= NOTICE_WIDTH);
    Some(fitting.unwrap_or_else(|| "Guessed which places are meant".to_owned()))
}

/// A busy place a fair way off, preferably one change away, so that the first screen has something to show.
/// It lies in the town around `centre` if that has another place.
fn worth_a_journey(world: &World, from: &ChosenPlace, date: NaiveDate, centre: Option<Position>) -> ChosenPlace {
    let start = world.timetable().zone_at(&from.place).moment(date.and_time(MORNING));
    let mut reached =
        world.scheduled.reach(&from.place, start, Seconds::hours(3), &Options::default()).unwrap_or_default();
    let metres_out = |stop| Some(world.timetable().stop(stop).position?.metres_to(centre?));
    let is_in_town = |stop| metres_out(stop).is_some_and(|metres| metres <= home_town::TOWN_RADIUS);
    if reached.iter().any(|way| is_in_town(way.stop) && way.arrival - start >= SHORTEST_JOURNEY) {
        reached.retain(|way| is_in_town(way.stop));
    }
    let typical = reached.get(reached.len() / 2).map_or(start, |middle| middle.arrival);
    let mut seen = rustc_hash::FxHashSet::default();
    let firsts = reached.iter().filter_map(|way| {
        Some((world.network_map.place_rank(way.stop).filter(|&place_rank| seen.insert(place_rank))?, way))
    });
    let best = firsts
        .min_by_key(|&(place_rank, way)| (way.arrival < typical, way.transfers != 1, place_rank))
        .map(|(place_rank, _)| place_rank.index());
    let places = world.places.places();
    let mut choices = best.map(|index| &places[index]).into_iter().chain(places).map(ChosenPlace::from);
    choices.find(|chosen| chosen != from).unwrap_or_else(|| from.clone())
}

/// Readies the engine for quick answers, preprocesses, and fills the cache. `None` if that was cancelled.
pub(crate) fn finish(opened: &Opened, progress: &Progress) -> Option<Vec<String>> {
    static POOL: Background = Background::new();
    opened.engine.warm_up(progress).ok()?;
    POOL.run(|| opened.finish(progress)).ok()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::places::PlaceIndex;

    #[test]
    fn guesses_take_one_line() {
        let timetable = demo::timetable(NaiveDate::from_ymd_opt(2026, 7, 4).unwrap());
        let index = PlaceIndex::new(&timetable);
        let said = |texts: &[&str]| {
            let guesses = texts.iter().filter_map(|text| index.read(&timetable, text).unwrap().guess);
            in_one_line(&guesses.collect::<Vec<_>>())
        };
        assert_eq!(said(&["Aurach Hbf"]), None);
        assert_eq!(said(&["aurahc hbf"]).unwrap(), "Taking \"aurahc hbf\" as Aurach Hbf");
        assert_eq!(
            said(&["aurahc hbf", "kurhaus firnegh"]).unwrap(),
            "Guessed what is meant by \"aurahc hbf\" and \"kurhaus firnegh\""
        );
    }
}
