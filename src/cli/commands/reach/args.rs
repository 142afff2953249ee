//! The flags of `anyday reach`.

use crate::app::input::options;
use crate::app::input::place::ChosenPlace;
use crate::app::text::format;
use crate::cli::common::flags::{FormatFlags, NetworkFlags, OptionFlags, TimeFlags};
use crate::timetable::Seconds;

const EXAMPLES: &str = "Examples:
  anyday reach 'aurach hbf' -t demo --within 30
  anyday reach 47.17,8.52 -t swiss.zip --date sun --at 9 --within 1h30 --csv > reach.csv
  anyday reach 'aurach hbf' -t demo --at 9 --within 2h --all-days
  anyday reach 'aurach hbf' -t demo --date sun --against -2
  anyday reach 'aurach hbf' -t demo --geojson > reach.geojson";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("via", |via| via.hide(true)), mut_arg("stay", |stay| stay.hide(true)))]
pub(crate) struct Args {
    /// A stop's name or id, an address, a landmark, a favourite, or a position such as 47.17,8.52
    pub(super) from: String,
    #[command(flatten)]
    pub(super) time: TimeFlags,
    /// The time budget, in minutes or as 1h30
    #[arg(short, long, value_name = "MINUTES", default_value = "60", value_parser = options::minutes)]
    pub(super) within: Seconds,
    /// Tell on which days of the timetable each place is in reach, leaving at --at [default: 08:00]
    #[arg(long, conflicts_with = "date")]
    pub(super) all_days: bool,
    /// Name the places gained and lost against this day; a weekday or -1 counts from --date
    #[arg(long, value_name = "DATE", allow_negative_numbers = true, conflicts_with_all = ["all_days", "format"])]
    pub(super) against: Option<String>,
    #[command(flatten)]
    pub(super) format: FormatFlags,
    /// Print GeoJSON, with a point for each stop
    #[arg(long, group = "format")]
    pub(super) geojson: bool,
    #[command(flatten)]
    pub(super) options: OptionFlags,
    #[command(flatten)]
    pub(super) network: NetworkFlags,
}

impl Args {
    pub(super) fn title(&self, from: &ChosenPlace) -> String {
        format!("Within {} of {}", format::exact_duration(self.within), from.name)
    }
}
