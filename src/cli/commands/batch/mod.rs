//! `anyday batch`: one JSON request a line in, one reply a line out.

mod alerts;
mod changes;
mod impact;
mod questions;
mod reach_season;
mod vehicles;
mod walk;

use std::collections::HashMap;
use std::io::{self, BufRead, Write};
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use serde::Serialize;

use crate::advice::alerts::Alerts;
use crate::app::json::{self, Fields, JsonLines};
use crate::app::session::{scenario, source};
use crate::app::user::data::UserData;
use crate::cli::common::allocator::keep_until_exit;
use crate::cli::common::flags::SourceFlags;
use crate::cli::common::import_flags::ImportFlags;
use crate::cli::common::output;
use crate::cli::common::progress_bar::with_progress;
use crate::engine::Engine;
use crate::gtfs::realtime::Sources;
use crate::places::PlaceIndex;
use crate::timetable::NewStop;
pub(super) use alerts::AlertsReply;
pub(super) use impact::{Findings, Inquest, Pick, Traveller};
pub(super) use questions::{BoardReply, PlanReply, ReachReply, SeasonReply};

const EXAMPLES: &str = r#"Requests:
  plan, season, reach, reach_season, board, walk, vehicles, alerts, impact; delay, cancel, add_trip, add_stop, divert, close_stop, suspend_line, realtime; undo, reset.
  Places are GTFS ids. A bad request gets {"error":"..."}, changes nothing, and the batch goes on.

Examples:
  echo '{"op":"season","from":"aurach-hbf","to":"firnegg"}' | anyday batch demo
  anyday batch city.anyday < requests.jsonl > replies.jsonl"#;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A timetable file, GTFS zips, folders or URLs, or `demo`
    #[arg(value_name = "SOURCE", required_unless_present = "timetable")]
    sources: Vec<String>,
    #[command(flatten)]
    more_sources: SourceFlags,
    #[command(flatten)]
    import: ImportFlags,
}

pub(crate) fn run(args: Args) -> Result<()> {
    let sources = args.more_sources.after(&args.sources);
    let keys = args.import.keys(&[]);
    let user_data = UserData::load().unwrap_or_default();
    let (engine, notes) = with_progress(|progress| -> Result<_> {
        let opened = source::open(&sources, &keys, &args.import.recipe(), None, &user_data, progress)?.opened;
        let more_notes = opened.finish(progress)?;
        Ok((opened.engine, [opened.notes, more_notes].concat()))
    })?;
    notes.iter().for_each(output::note);
    keep_until_exit(engine.clone());
    Ok(serve(engine, io::stdin().lock(), io::stdout().lock())?)
}

/// Answers until the input ends. Each reply is flushed before the next request is read.
pub(crate) fn serve(engine: Engine, input: impl BufRead, mut replies: impl Write) -> io::Result<()> {
    let mut batch = Batch {
        engine,
        owners: Vec::new(),
        changes_made: 0,
        messages: Sources::default(),
        source_names: HashMap::new(),
        alerts: Alerts::default(),
        places: None,
        spent: Duration::ZERO,
    };
    let mut has_warned = false;
    for line in JsonLines::new(input) {
        let reply = line?.1.and_then(|fields| batch.answer(fields));
        let reply = reply.unwrap_or_else(|error| serde_json::json!({ "error": format!("{error:#}") }).to_string());
        if !has_warned && let Some(warning) = source::damage(&batch.engine) {
            output::note(warning);
            has_warned = true;
        }
        replies.write_all((reply + "\n").as_bytes())?;
        replies.flush()?;
    }
    Ok(())
}

struct Batch {
    /// It has the changes in force.
    engine: Engine,
    /// For each of them, the number of the request that made it. These never fall.
    owners: Vec<u64>,
    changes_made: u64,
    /// The realtime messages in force, by the number of their request.
    messages: Sources<u64>,
    /// The `source` of those that have named one.
    source_names: HashMap<u64, String>,
    /// Those of `messages`, in the locale's languages.
    alerts: Alerts,
    /// It is made when a request first needs it, and holds as long as these are the new stops.
    places: Option<(Vec<NewStop>, PlaceIndex)>,
    /// The engine's time on the present request.
    spent: Duration,
}

impl Batch {
    fn answer(&mut self, mut fields: Fields) -> Result<String> {
        self.spent = Duration::ZERO;
        let op: String = fields.required("op")?;
        match op.as_str() {
            "plan" => self.plan(fields),
            "season" => self.season(fields),
            "reach" => self.reach(fields),
            "reach_season" => self.reach_season(fields),
            "board" => self.board(fields),
            "walk" => self.walk(fields),
            "vehicles" => self.vehicles(fields),
            "alerts" => self.list_alerts(fields),
            "impact" => self.impact(fields),
            "realtime" => self.realtime(fields),
            "undo" => self.undo(fields),
            "reset" => self.reset(fields),
            scenario::HEADER => scenario::check_header(fields, self.engine.timetable()).and_then(|()| self.reply(())),
            _ if json::changes::OPS.contains(&op.as_str()) => self.change(&op, fields),
            _ => bail!(
                "unknown op {op:?}; the ops are plan, season, reach, reach_season, board, walk, vehicles, alerts, impact, {}, realtime, undo, reset",
                json::changes::OPS.join(", ")
            ),
        }
    }

    fn timed<T>(&mut self, work: impl FnOnce(&mut Engine) -> T) -> T {
        let start = Instant::now();
        let outcome = work(&mut self.engine);
        self.spent += start.elapsed();
        outcome
    }

    fn reply(&self, content: impl Serialize) -> Result<String> {
        #[derive(Serialize)]
        struct Reply<T> {
            #[serde(flatten)]
            content: T,
            micros: u128,
        }
        Ok(serde_json::to_string(&Reply { content, micros: self.spent.as_micros() })?)
    }
}
