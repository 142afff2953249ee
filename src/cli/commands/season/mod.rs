//! `anyday season`: one journey on every day of the timetable.

mod calendar;

use std::sync::{Mutex, PoisonError};

use anyhow::Result;
use clap::builder::PossibleValue;

use super::batch::SeasonReply;
use crate::advice::doubts::Doubts;
use crate::advice::empty::Emptiness;
use crate::advice::query::Query;
use crate::advice::season::{Counted, Measure, Scale};
use crate::advice::start::Start;
use crate::app::input::present;
use crate::app::json::answers::DayJson;
use crate::app::report::{doubts, explain, season};
use crate::app::text::format;
use crate::cli::common::flags::{FormatFlags, NetworkFlags, OptionFlags};
use crate::cli::common::inquiry::Inquiry;
use crate::cli::common::output::{self, PLAIN, paint};
use crate::cli::common::progress_bar::with_progress;
use crate::engine::DaySummary;

const EXAMPLES: &str = "Examples:
  anyday season 'aurach hbf' 'sankt luzi' -t demo
  anyday season 'cham see' 'walchwil see' -t swiss.zip --measure transfers
  anyday season home work --csv > year.csv";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A stop's name or id, a favourite, or a position such as 47.17,8.52
    from: String,
    /// The same for the destination
    to: String,
    /// What the calendar shows [default: journeys, or transfers where a direct service comes and goes]
    #[arg(short, long, value_enum)]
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
    Inquiry::run(&args.network, |inquiry| {
        let (from, to) = inquiry.pair(&args.from, &args.to)?;
        let options = inquiry.options(&args.options)?;
        inquiry.preprocess()?;
        let query = Query { engine: &inquiry.engine, from: &from.place, to: &to.place, options: &options };
        let timetable = query.timetable();
        let zone = query.origin_zone();
        let days = all_days(query)?;
        let date = Start::new(timetable, zone, present::now(zone), None, None).date;
        let walk = query.walk()?;
        let reply = SeasonReply::new(timetable, query.from, &days, walk);
        let doubts = Doubts::of(timetable);
        if args.format.print(&reply, DayJson::COLUMNS, &reply.days)? {
            doubts.all().map(doubts::sentence).for_each(output::note);
            return Ok(());
        }
        let mut lines = inquiry.heading(&format!("{} → {}", from.name, to.name), &format::span(timetable), &options);
        lines.extend(season::clauses(&days, walk, &doubts).iter().map(|clause| format::capitalised(&clause.text)));
        if days.iter().any(|day| day.journeys > 0) {
            lines.push(String::new());
            let measure = args.measure.unwrap_or_else(|| Measure::most_telling(&days));
            let scale = Scale::new(&days, measure, Counted::among(&days), walk.is_some(), zone);
            lines.extend(calendar::draw(&days, &scale, &inquiry.settings));
        } else if walk.is_none() {
            let emptiness = Emptiness::of(query, query.whole_day(date));
            lines.push(paint(PLAIN, explain::reason(timetable, &emptiness, inquiry.settings.clock)));
        }
        output::print(&lines)
    })
}

fn all_days(query: Query) -> Result<Vec<DaySummary>> {
    let days = Mutex::new(Vec::new());
    let first = *query.timetable().span().start();
    let keep = |day| days.lock().unwrap_or_else(PoisonError::into_inner).push(day);
    with_progress(|progress| {
        query.engine.season_streamed(query.from, query.to, query.options, first, progress, &keep)
    })?;
    let mut days = days.into_inner().unwrap_or_else(PoisonError::into_inner);
    days.sort_by_key(|day| day.date);
    Ok(days)
}
