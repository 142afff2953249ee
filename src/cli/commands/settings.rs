//! `anyday settings`: shows or changes the settings file.

use anyhow::Result;
use clap::builder::PossibleValuesParser;

use crate::app::user::settings::Settings;
use crate::cli::common::output::{self, BOLD, DIM, PLAIN, paint};

const EXAMPLES: &str = "Settings:
  profile        balanced, fastest, fewest-changes or least-walking: what advice minds most
  theme          auto, dark or light
  clock          24 or 12
  first-weekday  monday to sunday
  language       auto, or tags such as de or fr-CH,fr: the language of alerts
  check-updates  yes or no: whether a timetable from the catalogue looks for its next edition, once a day
  rider-category auto, or whose fares are shown, such as Senior; `anyday info` lists those of a timetable
  fare-medium    auto, a name from `anyday info`, or cash, paper, contactless, app or card
  The others are defaults for the journey options of the same name; `any` switches one off.

Examples:
  anyday settings
  anyday settings clock 12
  anyday settings extra-change 5min";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The setting [default: list them all]
    #[arg(value_parser = PossibleValuesParser::new(Settings::names()))]
    name: Option<String>,
    /// Its new value [default: show the present one]
    value: Option<String>,
}

pub(crate) fn run(args: Args) -> Result<()> {
    let settings = match (&args.name, &args.value) {
        (Some(name), Some(value)) => Settings::store(name, value)?,
        (Some(name), None) => return output::print(&[paint(PLAIN, Settings::load_whole()?.value(name))]),
        (None, _) => Settings::load_whole()?,
    };
    let rows: Vec<Vec<String>> =
        Settings::names().map(|name| vec![name.to_owned(), paint(BOLD, settings.value(name))]).collect();
    output::print(&[vec![paint(DIM, Settings::path().to_string_lossy())], output::table(&rows, &[])].concat())
}
