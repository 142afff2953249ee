//! `anyday alerts`: what the operators tell riders in words.

use anyhow::{Result, bail, ensure};

use super::batch::AlertsReply;
use crate::advice::alerts::{Bulletin, is_about_line, is_about_site};
use crate::advice::board::Site;
use crate::app::input::{options, present};
use crate::app::report::alerts;
use crate::app::text::cells::wrap;
use crate::app::text::format;
use crate::cli::common::alerts::{TEXT_WIDTH, marked};
use crate::cli::common::flags::WrongUsage;
use crate::cli::common::flags::{NetworkFlags, TimeFlags};
use crate::cli::common::inquiry::Inquiry;
use crate::cli::common::output::{self, BOLD, DIM, PLAIN, paint};
use crate::engine::{BoardKind, Options};
use crate::timetable::{Moment, Place};

const EXAMPLES: &str = "Examples:
  anyday alerts -t city.zip --realtime https://example.org/alerts
  anyday alerts 'times sq' -t subway.zip --realtime alerts.pb
  anyday alerts --line M15 --date sat --at 9:00 -t bus.zip --realtime alerts.pb --json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// List only those about this place or the lines that call there
    place: Option<String>,
    /// List only those about this line, by name or id
    #[arg(long)]
    line: Option<String>,
    #[command(flatten)]
    time: TimeFlags,
    /// List those that are over or yet to come too
    #[arg(long)]
    all: bool,
    /// Print JSON, as `anyday batch` replies
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    network: NetworkFlags,
}

pub(crate) fn run(args: Args) -> Result<()> {
    Inquiry::run(&args.network, |inquiry| {
        // Without a message, an empty list would pass for good news.
        if inquiry.messages.messages().next().is_none() {
            let is_on = inquiry.source.entry.as_ref().is_some_and(|entry| entry.uses_live() == Some(true));
            ensure!(!is_on || args.network.changes.no_live, "no live data could be had, so the alerts are not known");
            bail!(WrongUsage("alerts come from live data; name some with --realtime FILE|URL"));
        }
        let timetable = inquiry.timetable();
        let chosen = args.place.as_deref().map(|place| inquiry.finder().find(place)).transpose()?;
        let lines = args.line.as_deref().map(|line| options::lines(timetable, line)).transpose()?;
        // A place without stops has the timetable's own clocks.
        let place = chosen.as_ref().map_or(Place::Stops(Vec::new()), |chosen| chosen.place.clone());
        let zone = timetable.zone_at(&place);
        // Unlike a journey, an alert needs no day of the timetable.
        let is_about_now = args.time.date.is_none() && args.time.at.is_none();
        let at = if is_about_now { present::now(zone) } else { inquiry.start(args.time.words(), &place)?.moment };

        let mut bulletins: Vec<Bulletin> = inquiry.alerts.all().collect();
        if chosen.is_some() {
            let site = Site::of(timetable, &place, BoardKind::Departures);
            bulletins.retain(|bulletin| is_about_site(timetable, bulletin.alert, &site));
        }
        if let Some(lines) = &lines {
            bulletins.retain(|bulletin| lines.iter().any(|&line| is_about_line(timetable, bulletin.alert, line)));
        }
        let (mut listed, mut others): (Vec<_>, Vec<_>) = bulletins.into_iter().partition(|it| it.is_in_force(at));
        if args.all {
            listed.append(&mut others);
        }
        if args.json {
            return output::print_json(&AlertsReply::new(timetable, listed));
        }

        let mut title = "Alerts".to_owned();
        title.extend(args.line.as_ref().map(|line| format!(" for {line}")));
        title.extend(chosen.map(|chosen| format!(" at {}", chosen.name)));
        let date = zone.local(at).date_naive();
        let when = format!("{}, {}", format::date(date), inquiry.time(date, &place, at));
        let mut paragraphs: Vec<_> = listed.iter().map(|&bulletin| in_full(inquiry, bulletin, at)).collect();
        if listed.is_empty() {
            let none = if inquiry.alerts.is_empty() { "The live data has no alerts." } else { "No alert is in force." };
            paragraphs.push(vec![none.to_owned()]);
        }
        if !others.is_empty() {
            let others = format::count(others.len(), "alert");
            paragraphs.push(vec![paint(DIM, format!("--all adds {others} for other times."))]);
        }
        output::print(&[inquiry.heading(&title, &when, &Options::default()), paragraphs.join(&String::new())].concat())
    })
}

fn in_full(inquiry: &Inquiry, bulletin: Bulletin, at: Moment) -> Vec<String> {
    let timetable = inquiry.timetable();
    let facts = alerts::facts(timetable, bulletin, at, inquiry.settings.clock);
    let mut lines = marked(bulletin.severity(), BOLD, alerts::headline(bulletin), TEXT_WIDTH);
    for (style, text) in [(DIM, facts.as_str()), (PLAIN, alerts::body(bulletin))] {
        lines.extend(wrap(text, TEXT_WIDTH).iter().map(|line| format!("  {}", paint(style, line)).trim_end().into()));
    }
    // It stays in one piece, so that a terminal can open it.
    lines.extend(bulletin.url().map(|url| format!("  {}", paint(DIM, url))));
    lines
}
