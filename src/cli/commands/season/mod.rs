//! `anyday season`: one journey on every day of the timetable.

mod calendar;

use std::sync::{Mutex, PoisonError};

use anyhow::Result;

use super::batch::SeasonReply;
use crate::advice::empty;
use crate::app::input::present;
use crate::app::json::answers::WireDay;
use crate::app::report::explain;
use crate::app::report::season::{self, Measure};
use crate::app::text::format;
use crate::cli::common::flags::{FormatFlags, NetworkFlags, OptionFlags};
use crate::cli::common::inquiry::Inquiry;
use crate::cli::common::output::{self, PLAIN, paint};
use crate::cli::common::progress_bar::with_progress;
use crate::engine::{DaySummary, Request, When};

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

pub(crate) fn run(args: Args) -> Result<()> {
    Inquiry::run(&args.network, |inquiry| {
        let (from, to) = inquiry.pair(&args.from, &args.to)?;
        let options = inquiry.options(&args.options)?;
        inquiry.preprocess()?;
        let (timetable, zone) = (inquiry.timetable(), inquiry.timetable().zone_at(&from.place));
        let when = When::whole_day(zone, present::opening_day(timetable, present::today()));
        let request = Request { from: from.place, to: to.place, when, options };
        let days = all_days(inquiry, &request)?;
        let walk = inquiry.engine.plan(&request)?.walk;
        let reply = SeasonReply::new(timetable, &request.from, &days, walk);
        if args.format.print(&reply, WireDay::COLUMNS, &reply.days)? {
            return Ok(());
        }
        let mut lines =
            inquiry.heading(&format!("{} → {}", from.name, to.name), &format::span(timetable), &request.options);
        lines.extend(season::clauses(&days, walk).iter().map(|clause| format::capitalised(&clause.text)));
        if days.iter().any(|day| day.journeys > 0) {
            lines.push(String::new());
            let measure = args.measure.unwrap_or_else(|| Measure::most_telling(&days));
            lines.extend(calendar::draw(&days, measure, walk.is_some(), zone, &inquiry.settings));
        } else if walk.is_none() {
            let reason = empty::reason(&inquiry.engine, &request);
            lines.push(paint(PLAIN, explain::reason(timetable, &request, &reason, inquiry.settings.clock)));
        }
        output::print(&lines)
    })
}

fn all_days(inquiry: &Inquiry, request: &Request) -> Result<Vec<DaySummary>> {
    let (days, first) = (Mutex::new(Vec::new()), *inquiry.timetable().span().start());
    let keep = |day| days.lock().unwrap_or_else(PoisonError::into_inner).push(day);
    with_progress(|progress| {
        inquiry.engine.season_streamed(&request.from, &request.to, &request.options, first, progress, &keep)
    })?;
    let mut days = days.into_inner().unwrap_or_else(PoisonError::into_inner);
    days.sort_by_key(|day| day.date);
    Ok(days)
}
