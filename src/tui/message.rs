//! What goes into `update`, and what it asks the runtime to do.

use std::time::Duration;

use crossterm::event::KeyEvent;
use ratatui::layout::Size;

use super::input::pointer::Gesture;
use super::jobs::board::{BoardQuestion, RunQuestion};
use super::jobs::changes::ChangesQuestion;
use super::jobs::day::DayQuestion;
use super::jobs::fallbacks::FallbackQuestion;
use super::jobs::feeds::FeedsQuestion;
use super::jobs::files::FileOutcome;
use super::jobs::fleet::FleetQuestion;
use super::jobs::impact::{ConnectionsQuestion, RankingQuestion, ShiftsQuestion};
use super::jobs::journeys::{JourneysQuestion, OtherRunQuestion};
use super::jobs::load::Loaded;
use super::jobs::places::PlacesQuestion;
use super::jobs::reach::ReachQuestion;
use super::jobs::reach_year::ReachYearQuestion;
use super::jobs::rider::RiderQuestion;
use super::jobs::scene::SceneQuestion;
use super::jobs::season::{NearestDayQuestion, SeasonNews};
use super::jobs::shelf::ShelfNews;
use super::jobs::simulate::DisruptionQuestion;
use super::jobs::step::StepQuestion;
use super::jobs::walks::{ShadingQuestion, WalksQuestion};
use super::jobs::year::{ExampleQuestion, YearQuestion};
use super::jobs::{Answered, Pair, Question};
use super::state::shared::Shared;
use crate::base::progress::Progress;
use crate::engine::Engine;
use crate::feeds::catalogue::Catalogue;
use crate::gtfs::realtime::Message;
use crate::net::live::LiveSource;

/// Tells timetables apart, so that late news of one never reaches the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Generation {
    /// How many have been opened.
    pub opened: u32,
    /// How often changes have added stops to this one, or taken them back.
    pub stops_changed: u32,
}

impl Generation {
    /// Whether a reply that was asked for in the generation `asked` still means something in this one.
    pub fn takes(self, reply: &Reply, asked: Self) -> bool {
        let outlasts_stops = matches!(
            reply,
            Reply::Changes(_)
                | Reply::Live(..)
                | Reply::Prepared(_)
                | Reply::File(_)
                | Reply::NotKept(_)
                | Reply::Catalogue(_)
                | Reply::Feeds(_)
                | Reply::Shelf(_)
        );
        self == asked || (self.opened == asked.opened && outlasts_stops)
    }
}

pub(crate) enum Event {
    Key(KeyEvent),
    Paste(String),
    Mouse(Gesture),
    Resize(Size),
    Timer(Timer),
    Loaded(Generation, anyhow::Result<Box<Loaded>>),
    /// For the planner of that generation only.
    Reply(Generation, Box<Reply>),
}

/// Fires again and again while the model asks for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Timer {
    /// Progress and the age of live data change by themselves.
    Redraw(Duration),
    /// The running clock's. It fires with the time that has in fact passed.
    Clock(Duration),
    Play,
}

impl Timer {
    pub fn interval(self) -> Duration {
        match self {
            Self::Redraw(interval) | Self::Clock(interval) => interval,
            Self::Play => Duration::from_millis(250),
        }
    }
}

/// The outcome of a job.
pub(crate) enum Reply {
    Changes(Answered<ChangesQuestion>),
    Ranking(Answered<RankingQuestion>),
    Connections(Answered<ConnectionsQuestion>),
    Shifts(Answered<ShiftsQuestion>),
    Journeys(Answered<JourneysQuestion>),
    Fallbacks(Answered<FallbackQuestion>),
    Walks(Answered<WalksQuestion>),
    OtherRun(Answered<OtherRunQuestion>),
    NearestDay(Answered<NearestDayQuestion>),
    Day(Answered<DayQuestion>),
    Step(Answered<StepQuestion>),
    Board(Answered<BoardQuestion>),
    Run(Answered<RunQuestion>),
    Reach(Answered<ReachQuestion>),
    Shading(Answered<ShadingQuestion>),
    ReachYear(Answered<ReachYearQuestion>),
    Places(Answered<PlacesQuestion>),
    Year(Answered<YearQuestion>),
    Fleet(Answered<FleetQuestion>),
    Example(Answered<ExampleQuestion>),
    Season(Pair, SeasonNews),
    Rider(Answered<RiderQuestion>),
    Disruption(Answered<DisruptionQuestion>),
    Scene(Answered<SceneQuestion>),
    /// From the source with this index.
    Live(usize, Result<Message, String>),
    /// Preprocessing is over, with these notes.
    Prepared(Vec<String>),
    Catalogue(Result<Shared<Catalogue>, String>),
    Feeds(Answered<FeedsQuestion>),
    Shelf(ShelfNews),
    File(FileOutcome),
    NotKept(String),
    NotCopied(String),
}

/// Jobs of one queue run one after another, and only the newest that waits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Queue {
    Load,
    Prepare,
    Changes,
    Ranking,
    Connections,
    Shifts,
    Journeys,
    Ahead,
    Fallbacks,
    Walks,
    OtherRun,
    NearestDay,
    Day,
    Step,
    Board,
    Run,
    Reach,
    Shading,
    ReachYear,
    Places,
    Addresses,
    Season,
    Year,
    Fleet,
    Example,
    Rider,
    Disruption,
    Scene,
    Catalogue,
    Feeds,
    EditionCheck,
    Extract,
    Edition,
}

impl Queue {
    /// Whether its jobs may wait for a server.
    pub fn downloads(self) -> bool {
        matches!(self, Self::Load | Self::Catalogue | Self::EditionCheck | Self::Extract | Self::Edition)
    }

    /// Whether its jobs can take long, or only add to a screen that is of use without them.
    pub fn gives_way(self) -> bool {
        matches!(
            self,
            Self::Prepare
                | Self::Addresses
                | Self::Season
                | Self::Step
                | Self::NearestDay
                | Self::Fallbacks
                | Self::Shading
                | Self::Year
        )
    }
}

/// Where a question waits for a worker, and the reply that brings its answer back.
pub(crate) trait Routed: Question {
    const QUEUE: Queue;
    const REPLY: fn(Answered<Self>) -> Reply;
}

impl Routed for ChangesQuestion {
    const QUEUE: Queue = Queue::Changes;
    const REPLY: fn(Answered<Self>) -> Reply = Reply::Changes;
}

impl Routed for RankingQuestion {
    const QUEUE: Queue = Queue::Ranking;
    const REPLY: fn(Answered<Self>) -> Reply = Reply::Ranking;
}

impl Routed for ConnectionsQuestion {
    const QUEUE: Queue = Queue::Connections;
    const REPLY: fn(Answered<Self>) -> Reply = Reply::Connections;
}

impl Routed for ShiftsQuestion {
    const QUEUE: Queue = Queue::Shifts;
    const REPLY: fn(Answered<Self>) -> Reply = Reply::Shifts;
}

impl Routed for JourneysQuestion {
    const QUEUE: Queue = Queue::Journeys;
    const REPLY: fn(Answered<Self>) -> Reply = Reply::Journeys;
}

impl Routed for OtherRunQuestion {
    const QUEUE: Queue = Queue::OtherRun;
    const REPLY: fn(Answered<Self>) -> Reply = Reply::OtherRun;
}

impl Routed for FallbackQuestion {
    const QUEUE: Queue = Queue::Fallbacks;
    const REPLY: fn(Answered<Self>) -> Reply = Reply::Fallbacks;
}

impl Routed for WalksQuestion {
    const QUEUE: Queue = Queue::Walks;
    const REPLY: fn(Answered<Self>) -> Reply = Reply::Walks;
}

impl Routed for ShadingQuestion {
    const QUEUE: Queue = Queue::Shading;
    const REPLY: fn(Answered<Self>) -> Reply = Reply::Shading;
}

impl Routed for NearestDayQuestion {
    const QUEUE: Queue = Queue::NearestDay;
    const REPLY: fn(Answered<Self>) -> Reply = Reply::NearestDay;
}

impl Routed for DayQuestion {
    const QUEUE: Queue = Queue::Day;
    const REPLY: fn(Answered<Self>) -> Reply = Reply::Day;
}

impl Routed for StepQuestion {
    const QUEUE: Queue = Queue::Step;
    const REPLY: fn(Answered<Self>) -> Reply = Reply::Step;
}

impl Routed for BoardQuestion {
    const QUEUE: Queue = Queue::Board;
    const REPLY: fn(Answered<Self>) -> Reply = Reply::Board;
}

impl Routed for RunQuestion {
    const QUEUE: Queue = Queue::Run;
    const REPLY: fn(Answered<Self>) -> Reply = Reply::Run;
}

impl Routed for ReachQuestion {
    const QUEUE: Queue = Queue::Reach;
    const REPLY: fn(Answered<Self>) -> Reply = Reply::Reach;
}

impl Routed for ReachYearQuestion {
    const QUEUE: Queue = Queue::ReachYear;
    const REPLY: fn(Answered<Self>) -> Reply = Reply::ReachYear;
}

impl Routed for PlacesQuestion {
    const QUEUE: Queue = Queue::Places;
    const REPLY: fn(Answered<Self>) -> Reply = Reply::Places;
}

impl Routed for FleetQuestion {
    const QUEUE: Queue = Queue::Fleet;
    const REPLY: fn(Answered<Self>) -> Reply = Reply::Fleet;
}

impl Routed for YearQuestion {
    const QUEUE: Queue = Queue::Year;
    const REPLY: fn(Answered<Self>) -> Reply = Reply::Year;
}

impl Routed for ExampleQuestion {
    const QUEUE: Queue = Queue::Example;
    const REPLY: fn(Answered<Self>) -> Reply = Reply::Example;
}

impl Routed for RiderQuestion {
    const QUEUE: Queue = Queue::Rider;
    const REPLY: fn(Answered<Self>) -> Reply = Reply::Rider;
}

impl Routed for DisruptionQuestion {
    const QUEUE: Queue = Queue::Disruption;
    const REPLY: fn(Answered<Self>) -> Reply = Reply::Disruption;
}

impl Routed for SceneQuestion {
    const QUEUE: Queue = Queue::Scene;
    const REPLY: fn(Answered<Self>) -> Reply = Reply::Scene;
}

impl Routed for FeedsQuestion {
    const QUEUE: Queue = Queue::Feeds;
    const REPLY: fn(Answered<Self>) -> Reply = Reply::Feeds;
}

/// Hands a job's outcomes to `update`.
pub(crate) type Post<'a> = &'a (dyn Fn(Event) + Sync);
pub(crate) type Job = Box<dyn FnOnce(Post) + Send>;

pub(crate) enum Effect {
    /// The progress is cancelled when a newer job comes.
    Work(Queue, Progress, Job),
    /// Reads or writes a file that the user named. None is dropped, even on quitting.
    File(Job),
    /// The same for settings and favourites.
    Keep(Job),
    /// Polls these sources in place of any others.
    Poll {
        generation: Generation,
        engine: Engine,
        sources: Vec<LiveSource>,
        interval: Duration,
    },
    Copy(String),
    Suspend,
    Quit(anyhow::Result<()>),
}
