//! The flags that several commands share.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::Result;

use super::import_flags::ImportFlags;
use crate::advice::around::Timing;
use crate::app::input::present;
use crate::app::input::start::StartWords;
use crate::app::input::{options, typed};
use crate::app::report::export;
use crate::engine::Options;
use crate::net::Keys;

/// A flag turns out to be missing once the timetable is open. The exit status is that for any wrong usage.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct WrongUsage(pub &'static str);

/// Which timetable to ask.
#[derive(clap::Args)]
pub(crate) struct TimetableFlags {
    /// A name from `anyday timetables`, a timetable file, a GTFS zip, folder or URL, or `demo`; repeat it to join feeds [default: the last used]
    #[arg(short = 't', long = "timetable", value_name = "SOURCE", value_hint = clap::ValueHint::AnyPath)]
    #[arg(help_heading = None, value_parser = clap::builder::NonEmptyStringValueParser::new())]
    pub sources: Vec<String>,
    #[command(flatten)]
    pub import: ImportFlags,
}

/// A timetable and the changes to lay over it.
#[derive(clap::Args)]
pub(crate) struct NetworkFlags {
    #[command(flatten)]
    pub changes: ChangeFlags,
    #[command(flatten)]
    pub timetable: TimetableFlags,
}

/// The flag by which the commands that list their sources take them too.
#[derive(clap::Args)]
pub(crate) struct SourceFlags {
    /// The same, as the other commands take it
    #[arg(id = "timetable", short = 't', long = "timetable", value_name = "SOURCE", hide = true)]
    sources: Vec<String>,
}

impl SourceFlags {
    /// All sources: those `listed`, then those of the flag.
    pub fn after(&self, listed: &[String]) -> Vec<String> {
        [listed, &self.sources].concat()
    }
}

#[derive(clap::Args)]
pub(crate) struct TimeFlags {
    /// The day: 2026-06-01, 1 jun, tomorrow, fri or +3; a time may follow [default: today]
    #[arg(short, long, value_parser = date, allow_negative_numbers = true)]
    pub date: Option<String>,
    /// The time of day: 08:05, 8 or 8:05pm [default: now, or 08:00 on another day]
    #[arg(short, long, value_name = "TIME", value_parser = time)]
    pub at: Option<String>,
}

impl TimeFlags {
    pub fn words(&self) -> StartWords<'_> {
        StartWords { date: self.date.as_deref(), time: self.at.as_deref(), timing: Timing::LeaveAfter }
    }
}

/// Only the timetable can say which date is meant, but nonsense need not wait for it to open.
fn date(text: &str) -> Result<String, String> {
    let today = present::today();
    typed::date_or_both(text, today, &(today..=today)).map(|_| text.to_owned())
}

/// Like [`date`], for a time of day.
pub(crate) fn time(text: &str) -> Result<String, String> {
    let today = present::today();
    typed::time_or_both(text, today, &(today..=today)).map(|_| text.to_owned())
}

pub(crate) fn count(text: &str) -> Result<NonZeroUsize, &'static str> {
    typed::plain(text).parse().map_err(|_| "give a whole number from 1 on")
}

fn checked(name: &'static str) -> impl Fn(&str) -> Result<String> + Clone {
    move |text| options::set_plain(&mut Options::default(), name, text).map(|()| text.to_owned())
}

#[derive(clap::Args)]
#[command(next_help_heading = "Journey options")]
pub(crate) struct OptionFlags {
    /// Travel through this stop; with --stay, get off there
    #[arg(long, value_name = "PLACE")]
    via: Option<String>,
    /// Stay at the via stop at least this long, in minutes or as 1h30
    #[arg(long, value_name = "MINUTES", requires = "via")]
    #[arg(value_parser = |text: &str| options::minutes(text).map(|_| text.to_owned()))]
    stay: Option<String>,
    /// Change at most this often
    #[arg(long, value_name = "N", value_parser = checked("max-transfers"))]
    max_transfers: Option<String>,
    /// Allow this much more time for every change, in minutes or as 90s
    #[arg(long, value_name = "MINUTES", value_parser = checked("extra-change"))]
    extra_change: Option<String>,
    /// Ride only these, with commas: rail, metro, tram, bus, ferry, cable, other
    #[arg(long, value_parser = checked("modes"))]
    modes: Option<String>,
    /// Do not ride this line, by name or id; may be repeated
    #[arg(long, value_name = "LINE")]
    avoid_line: Vec<String>,
    /// Do not ride with this operator, by name or id; may be repeated
    #[arg(long, value_name = "OPERATOR")]
    avoid_operator: Vec<String>,
    /// Do not get on or off at this stop, though a ride may pass it; may be repeated
    #[arg(long, value_name = "PLACE")]
    avoid_stop: Vec<String>,
    /// Leave out what the feed says is unfit for a wheelchair; with =confirmed, also what it does not know
    #[arg(long, value_name = "confirmed", num_args = 0..=1, require_equals = true, default_missing_value = "yes")]
    #[arg(value_parser = checked("step-free"))]
    step_free: Option<String>,
    /// Leave out vehicles that take no bicycle; with =confirmed, also those of which the feed does not know
    #[arg(long, value_name = "confirmed", num_args = 0..=1, require_equals = true, default_missing_value = "yes")]
    #[arg(value_parser = checked("bicycle"))]
    bicycle: Option<String>,
    /// Walk at most this long at a time, in minutes or as 90s
    #[arg(long, value_name = "MINUTES", value_parser = checked("max-walk"))]
    max_walk: Option<String>,
    /// At the start and the end, also walk to any stop within this time, up to 60 minutes
    #[arg(long, value_name = "MINUTES", value_parser = checked("end-walk"))]
    end_walk: Option<String>,
}

impl OptionFlags {
    /// For [`options::parse`].
    pub fn words(&self) -> Vec<(String, String)> {
        let flags = [
            ("via", self.via.as_slice()),
            ("stay", self.stay.as_slice()),
            ("max-transfers", self.max_transfers.as_slice()),
            ("extra-change", self.extra_change.as_slice()),
            ("modes", self.modes.as_slice()),
            ("avoid-line", &self.avoid_line),
            ("avoid-operator", &self.avoid_operator),
            ("avoid-stop", &self.avoid_stop),
            ("step-free", self.step_free.as_slice()),
            ("bicycle", self.bicycle.as_slice()),
            ("max-walk", self.max_walk.as_slice()),
            ("end-walk", self.end_walk.as_slice()),
        ];
        flags
            .iter()
            .flat_map(|&(name, values)| values.iter().map(move |value| (name.to_owned(), value.clone())))
            .collect()
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Changes")]
pub(crate) struct ChangeFlags {
    /// Apply the delays, cancellations and other changes of a scenario file
    #[arg(long, value_name = "FILE")]
    pub scenario: Option<PathBuf>,
    /// Read GTFS-Realtime: trip updates, detours, vehicles or alerts; may be repeated
    #[arg(long, value_name = "FILE|URL", value_hint = clap::ValueHint::FilePath)]
    pub realtime: Vec<String>,
    /// Do without the live data that is switched on for this timetable
    #[arg(long, conflicts_with = "realtime")]
    pub no_live: bool,
}

impl ChangeFlags {
    /// The realtime sources, with the headers of `import`.
    pub fn keys(&self, import: &ImportFlags) -> Keys {
        import.keys(&self.realtime).declining_live(self.no_live)
    }
}

#[derive(clap::Args)]
pub(crate) struct FormatFlags {
    /// Print JSON, as `anyday batch` replies
    #[arg(long, group = "format")]
    pub json: bool,
    /// Print CSV
    #[arg(long, group = "format")]
    pub csv: bool,
    /// Start CSV with a byte-order mark, which spreadsheets need for letters beyond ASCII
    #[arg(long)]
    pub bom: bool,
}

impl FormatFlags {
    /// Prints `whole` or `rows` if a flag asks for it, and says whether one did.
    pub fn print(
        &self,
        whole: &impl serde::Serialize,
        columns: &[&str],
        rows: &[impl serde::Serialize],
    ) -> Result<bool> {
        if self.json {
            super::output::print_json(whole)?;
        } else if self.csv {
            super::output::print_data(&export::csv(columns, rows, self.bom)?)?;
        }
        Ok(self.json || self.csv)
    }
}
