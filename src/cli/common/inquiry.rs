//! What every command that asks a timetable does before and after its question.

use std::collections::BTreeSet;
use std::panic::resume_unwind;
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use chrono::NaiveDate;

use super::allocator::keep_until_exit;
use super::flags::{ChangeFlags, NetworkFlags, OptionFlags, TimetableFlags};
use super::output::{self, BOLD, DIM, paint};
use super::progress_bar::with_progress;
use crate::advice::alerts::Alerts;
use crate::advice::doubts::Doubts;
use crate::advice::live;
use crate::advice::start::Start;
use crate::advice::vehicles::Crowding;
use crate::app::input::place::{self, ChosenPlace, Finder};
use crate::app::input::start::{self, StartWords, TypedStart};
use crate::app::input::typed::TimeOfDay;
use crate::app::input::{options, present};
use crate::app::report::live::contents;
use crate::app::report::{doubts, edition};
use crate::app::session::source::{self, Source};
use crate::app::session::{editions, scenario};
use crate::app::text::format;
use crate::app::user::data::{KnownTimetable, UserData};
use crate::app::user::settings::Settings;
use crate::engine::{Engine, Options};
use crate::gtfs::realtime::{Message, Sources};
use crate::net::Keys;
use crate::net::live::{LiveError, LiveSource};
use crate::places::PlaceIndex;
use crate::timetable::{Change, Moment, Place, Seconds, Timetable};

pub(crate) struct Inquiry {
    /// It has the changes in force.
    pub engine: Engine,
    pub alerts: Alerts,
    pub settings: Settings,
    pub index: PlaceIndex,
    pub source: Source,
    /// What each realtime source has said, by its index.
    pub messages: Sources<usize>,
    /// False if the favourites file is broken, which has been said.
    can_remember: bool,
    is_finished: bool,
}

impl Inquiry {
    /// Runs `ask` with the changes in force. The answer comes first; the preprocessing that makes the next one fast
    /// comes afterwards.
    pub fn run(flags: &NetworkFlags, ask: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let keys = flags.changes.keys(&flags.timetable.import);
        Self::open(&flags.timetable, &keys, flags.changes.scenario.as_deref(), |inquiry| {
            inquiry.apply(&flags.changes, &keys)?;
            ask(inquiry)?;
            // The demo has no cache to fill.
            if inquiry.source.is_demo() { Ok(()) } else { inquiry.preprocess() }
        })
    }

    /// Opens the timetable and runs `ask`. A feed just read is cached even after an error, so that the next try starts
    /// at once.
    pub fn look_up(flags: &TimetableFlags, ask: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        Self::open(flags, &flags.import.keys(&[]), None, ask)
    }

    fn open(
        flags: &TimetableFlags,
        keys: &Keys,
        scenario: Option<&Path>,
        ask: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let (settings, faults) = Settings::load();
        faults.iter().for_each(output::warn);
        let user_data = UserData::load().inspect_err(output::warn);
        let can_remember = user_data.is_ok();
        let user_data = user_data.unwrap_or_default();
        let recipe = flags.import.recipe();
        let source =
            with_progress(|progress| source::open(&flags.sources, keys, &recipe, scenario, &user_data, progress))?;
        source.opened.notes.iter().for_each(output::note);
        let engine = source.opened.engine.clone();
        let index = PlaceIndex::new(engine.timetable());
        let mut inquiry = Self {
            engine,
            alerts: Alerts::default(),
            settings,
            index,
            source,
            messages: Sources::default(),
            can_remember,
            is_finished: false,
        };
        let outcome = ask(&mut inquiry);
        if outcome.is_ok() {
            inquiry.remind_of_updates();
        }
        source::damage(&inquiry.engine).iter().for_each(output::note);
        if !inquiry.is_finished {
            inquiry.source.opened.keep_timetable().iter().for_each(output::note);
        }
        keep_until_exit((inquiry.engine, inquiry.index));
        outcome
    }

    /// Comes after the answer, which need not wait for a server.
    fn remind_of_updates(&mut self) {
        let Some(entry) = self.source.entry.as_ref().filter(|entry| entry.added.is_some()) else { return };
        let name = entry.name.clone();
        self.source.entry = Some(editions::look_for_newer(entry, &self.settings));
        if let Some(reminder) = self.source.standing().as_ref().and_then(edition::reminder) {
            output::note(format!("{reminder}; run `anyday update {name}`"));
        }
    }

    /// For questions that are sooner answered after it than without it.
    pub fn preprocess(&mut self) -> Result<()> {
        if !std::mem::replace(&mut self.is_finished, true) {
            with_progress(|progress| self.source.opened.finish(progress))?.iter().for_each(output::note);
        }
        Ok(())
    }

    pub fn timetable(&self) -> &Timetable {
        self.engine.timetable()
    }

    pub fn finder(&self) -> Finder<'_> {
        Finder {
            timetable: self.timetable(),
            index: &self.index,
            favourites: &self.source.known.favourites,
            say: &output::note,
        }
    }

    /// The flags over the defaults of the settings file.
    pub fn options(&self, flags: &OptionFlags) -> Result<Options> {
        options::parse(&[self.settings.options.clone(), flags.words()].concat(), self.finder())
    }

    /// Makes this timetable the last used. An answer is worth giving even if that fails.
    pub fn remember(&self, edit: impl FnOnce(&mut KnownTimetable)) {
        if self.can_remember
            && let Err(error) = UserData::update(&self.source.known, edit)
        {
            output::warn(&error);
        }
    }

    /// Finds an origin and a destination, and remembers them as the last search.
    pub fn pair(&self, from: &str, to: &str) -> Result<(ChosenPlace, ChosenPlace)> {
        let (from, to) = place::both(self.finder().find(from), self.finder().find(to))?;
        if from.place != to.place {
            self.remember(|known| known.add_search(from.saved(self.timetable()), to.saved(self.timetable())));
        }
        Ok((from, to))
    }

    fn apply(&mut self, flags: &ChangeFlags, keys: &Keys) -> Result<()> {
        let sources = self.source.live_sources(keys)?;
        if keys.takes_remembered_live() {
            self.receive_remembered(&sources);
        } else {
            for (index, source) in sources.iter().enumerate() {
                self.receive(index, source, source.fetch())?;
            }
        }
        let timetable = self.engine.timetable();
        self.messages.messages().for_each(|(index, message)| self.tell_of(&sources[index], message));
        self.alerts = Alerts::new(timetable, self.messages.alerts(), self.settings.languages.clone());
        let mut changes: Vec<_> = self.messages.messages().map(|(_, it)| Change::Live(it.updates.clone())).collect();
        if !changes.is_empty() {
            self.engine = self.engine.with_user_changes(&changes)?;
        }
        if let Some(path) = &flags.scenario {
            let own = scenario::load(path, &self.engine)?;
            output::note(format!("{} from {} in force", format::count(own.len(), "change"), path.display()));
            changes.extend(own);
            self.engine = self.engine.with_user_changes(&changes)?;
        }
        if !self.timetable().new_stops().is_empty() {
            self.index = PlaceIndex::new(self.timetable());
        }
        Ok(())
    }

    fn receive(&mut self, index: usize, source: &LiveSource, bytes: Result<Vec<u8>, LiveError>) -> Result<()> {
        let bytes = bytes.with_context(|| source.to_string())?;
        self.messages.receive(self.engine.timetable(), index, &bytes).with_context(|| source.to_string())?;
        Ok(())
    }

    /// The user has not asked for these now, so they are fetched side by side, and a failure is only a warning.
    fn receive_remembered(&mut self, sources: &[LiveSource]) {
        let answers: Vec<_> = std::thread::scope(|scope| {
            let fetches: Vec<_> = sources.iter().map(|it| scope.spawn(|| it.clone().impatient().fetch())).collect();
            fetches.into_iter().map(|fetch| fetch.join().unwrap_or_else(|panic| resume_unwind(panic))).collect()
        });
        let mut warnings = BTreeSet::new();
        for (index, (source, bytes)) in sources.iter().zip(answers).enumerate() {
            warnings.extend(self.receive(index, source, bytes).err().map(|error| format!("{error:#}")));
        }
        warnings.iter().for_each(|cause| output::warn(&anyhow!("this answer lacks live data from {cause}")));
        if let Some(entry) = &self.source.entry
            && entry.uses_live() == Some(true)
            && sources.is_empty()
        {
            output::warn(&anyhow!("live data needs a key; give it to `anyday timetables key {}`", entry.name));
        }
    }

    fn tell_of(&self, source: &LiveSource, message: &Message) {
        let age = match message.timestamp.map(|made| present::now(self.timetable().clock()) - made) {
            Some(age) if live::is_stale(age, None) => format!(", stale: {} old", format::duration(age)),
            Some(age) if age > Seconds::ZERO => format!(", {} old", format::duration(age)),
            _ => String::new(),
        };
        output::note(format!("{source}: {}{age}", contents(message)));
        if let Some(cause) = &message.likely_cause {
            output::note(format!("{source}: {cause}"));
        }
    }

    /// How full the vehicles are, for a question about the instant `asked`.
    pub fn crowding(&self, asked: Moment) -> Crowding<'_> {
        Crowding::new(self.messages.vehicles(), present::now(self.timetable().clock()), asked)
    }

    /// Reads a date and a time on the clocks at `place`.
    pub fn start(&self, words: StartWords, place: &Place) -> Result<Start> {
        let timetable = self.timetable();
        let zone = timetable.zone_at(place);
        let TypedStart { start, has_passed } =
            words.read(timetable, zone, present::now(zone)).map_err(anyhow::Error::msg)?;
        if has_passed {
            let fact = start::has_passed(self.settings.clock, zone, start.moment);
            output::note(format!("{fact}; --date tomorrow asks about the next"));
        }
        if let Some(cause) = start.not_today {
            let span = format::span(timetable);
            output::note(format!(
                "{cause} ({span}), so this is {}; --date picks another day",
                format::date(start.date)
            ));
        }
        Doubts::of(timetable).on(start.date).map(doubts::warning).for_each(output::note);
        Ok(start)
    }

    /// The first time from `start` on at which the clocks show `time`.
    pub fn end(&self, start: &Start, time: TimeOfDay, place: &Place) -> Moment {
        let zone = self.timetable().zone_at(place);
        let on = |date| zone.moment(time.as_limit().on(date, zone.local(present::now(zone)).time()));
        if on(start.date) >= start.moment { on(start.date) } else { on(start.date + chrono::Days::new(1)) }
    }

    /// A time of day at a place, marked if it is not on `date`, without padding.
    pub fn time(&self, date: NaiveDate, place: &Place, moment: Moment) -> String {
        self.settings.clock.time_on(date, self.timetable().zone_at(place), moment).trim().to_owned()
    }

    /// The lines that say what was asked, and a blank one.
    pub fn heading(&self, title: &str, when: &str, options: &Options) -> Vec<String> {
        let mut lines = vec![format!("{}  {}", paint(BOLD, title), paint(DIM, self.timetable().name()))];
        let parts = [vec![when.to_owned()], options::describe(self.timetable(), options)].concat();
        lines.extend([paint(output::PLAIN, parts.join(" · ")), String::new()]);
        lines
    }
}
