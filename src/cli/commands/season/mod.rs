//! `anyday season`: one journey on every day of the timetable.

mod calendar;
mod year;

use anyhow::Result;
use clap::builder::PossibleValue;

use super::batch::SeasonReply;
use crate::advice::empty::Emptiness;
use crate::advice::query::Query;
use crate::advice::season::{Findings, Measure, Scale, Season};
use crate::advice::start::Start;
use crate::app::input::present;
use crate::app::json::answers::DayJson;
use crate::app::report::season::{self, Sentence};
use crate::app::report::{doubts, explain};
use crate::app::text::format;
use crate::cli::common::flags::{FormatFlags, NetworkFlags, OptionFlags};
use crate::cli::common::inquiry::Inquiry;
use crate::cli::common::output::{self, BOLD, PLAIN, paint};
use crate::cli::common::progress_bar::with_progress;

const EXAMPLES: &str = "Examples:
  anyday season -t demo
  anyday season 'aurach hbf' 'sankt luzi' -t demo
  anyday season 'cham see' 'walchwil see' -t swiss.zip --measure transfers
  anyday season home work --csv > year.csv";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A stop's name or id, an address, a landmark, a favourite, or a position such as 47.17,8.52 [default: the whole network]
    #[arg(requires = "to")]
    from: Option<String>,
    /// The same for the destination
    to: Option<String>,
    /// Without places: the year to show, of a timetable that has several [default: this year]
    #[arg(long, conflicts_with = "from")]
    year: Option<i32>,
    /// What the calendar shows [default: typical, or fastest if no day has a typical time]
    #[arg(short, long, value_enum, requires = "from")]
    measure: Option<Measure>,
    #[command(flatten)]
    format: FormatFlags,
    #[command(flatten)]
    options: OptionFlags,
    #[command(flatten)]
    network: NetworkFlags,
}

impl clap::ValueEnum for Measure {
    fn value_variants<'a>() -> &'a [Self] {
        &Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let (name, help) = match self {
            Self::Typical => ("typical", "The median time to get there from 07:00 to 18:59, waiting included"),
            Self::Journeys => ("journeys", "The number of journeys"),
            Self::Fastest => ("fastest", "The shortest duration"),
            Self::Transfers => ("transfers", "The fewest changes"),
            Self::First => ("first", "The first departure"),
            Self::Last => ("last", "The last departure"),
        };
        Some(PossibleValue::new(name).help(help))
    }
}

pub(crate) fn run(args: Args) -> Result<()> {
    let (Some(from), Some(to)) = (&args.from, &args.to) else {
        return year::run(args.year, &args.format, &args.options, &args.network);
    };
    Inquiry::run(&args.network, |inquiry| {
        let (from, to) = inquiry.pair(from, to)?;
        let options = inquiry.options(&args.options)?;
        let query = Query { engine: &inquiry.engine, from: &from.place, to: &to.place, options: &options };
        let timetable = query.timetable();
        let zone = query.origin_zone();
        let season = with_progress(|progress| Season::search(query, progress))?;
        let date = Start::new(timetable, zone, present::now(zone), None, None).date;
        let mut findings = Findings::of(&season);
        with_progress(|progress| findings.explain(query, &season, progress));
        let reply = SeasonReply::new(zone, &season, &findings);
        if args.format.print(&reply, DayJson::COLUMNS, &reply.days)? {
            season.doubts.all().map(doubts::sentence).for_each(output::note);
            return Ok(());
        }
        let mut lines = inquiry.heading(&format!("{} → {}", from.name, to.name), &format::span(timetable), &options);
        let sentence = |sentence: Sentence| paint(if sentence.is_headline { BOLD } else { PLAIN }, sentence.text);
        lines.extend(season::sentences(&season, &findings).into_iter().map(sentence));
        if season.served().next().is_some() {
            lines.push(String::new());
            let measure = args.measure.unwrap_or_else(|| Measure::most_telling(&season));
            lines.extend(calendar::draw(&season, &Scale::new(&season, measure), &inquiry.settings));
        } else if season.walk.is_none() {
            let emptiness = Emptiness::of(query, query.whole_day(date));
            lines.push(paint(PLAIN, explain::reason(timetable, &emptiness, inquiry.settings.clock)));
        }
        output::print(&lines)
    })
}
