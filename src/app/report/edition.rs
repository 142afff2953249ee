//! A timetable's age, its updates and its keys, in words. Each sentence is in lower case and has no full stop.

use chrono::NaiveDate;

use crate::advice::edition::{Edition, Standing, Successor, Term, Verdict};
use crate::app::text::format;
use crate::feeds::obtain::KeyWanted;

/// `13 Dec 2020 to 11 Dec 2021`.
pub(crate) fn span(edition: &Edition) -> String {
    format!("{} to {}", edition.first.format("%-d %b %Y"), edition.last.format("%-d %b %Y"))
}

/// Says why the timetable should be updated, if it should.
pub(crate) fn reminder(standing: &Standing) -> Option<String> {
    let end = match standing.term {
        Term::EndsSoon(date) => Some(format!("this timetable ends on {}", format::date(date))),
        Term::Ended(date) => Some(format!("this timetable ended on {}", format::date(date))),
        Term::StartsOn(_) | Term::Current => None,
    };
    let news = (standing.successor == Successor::Out).then(|| "a newer edition is out".to_owned());
    standing.calls_for_update().then(|| end.into_iter().chain(news).collect::<Vec<_>>().join(", and "))
}

/// Says where a timetable stands in a few words, for a list.
pub(crate) fn label(standing: &Standing) -> String {
    match (standing.successor, standing.term) {
        (Successor::Waits(date), _) => format!("next edition from {}", format::short_date(date)),
        (Successor::Out, Term::Ended(_)) => "ended; newer edition out".to_owned(),
        (Successor::Out, _) => "newer edition out".to_owned(),
        (_, Term::StartsOn(date)) => format!("starts {}", format::short_date(date)),
        (_, Term::Current) => "current".to_owned(),
        (_, Term::EndsSoon(date)) => format!("ends {}", format::short_date(date)),
        (_, Term::Ended(_)) => "ended".to_owned(),
    }
}

/// Ends a sentence on an edition that does not serve today, or not for long.
fn caveat(term: Term) -> String {
    match term {
        Term::StartsOn(date) => format!(", but it starts only on {}", format::date(date)),
        Term::Current => String::new(),
        Term::EndsSoon(date) => format!(", but it ends on {}", format::date(date)),
        Term::Ended(date) => format!(", but it ended on {}", format::date(date)),
    }
}

pub(crate) fn added(name: &str, title: &str, edition: &Edition, today: NaiveDate) -> String {
    format!("{title} is added as {name} ({}){}", span(edition), caveat(edition.term(today)))
}

pub(crate) fn has_taken_over(name: &str, edition: &Edition) -> String {
    format!("the next edition of {name} ({}) has taken over", span(edition))
}

/// Says what became of the edition `fetched` for the timetable called `name`.
pub(crate) fn outcome(name: &str, verdict: Verdict, fetched: &Edition, today: NaiveDate) -> String {
    let span = span(fetched);
    let but = caveat(fetched.term(today));
    match verdict {
        Verdict::Take => format!("{name} is updated ({span}){but}"),
        Verdict::Same => format!("{name} has the newest edition that could be had ({span}){but}"),
        Verdict::WaitUntil(date) => format!(
            "{name} keeps its edition for now; the next one ({span}) is downloaded, and takes over on {}",
            format::date(date)
        ),
        Verdict::Ended => format!("{name} keeps its edition, since the published one has already ended ({span})"),
        Verdict::Older => format!("{name} keeps its edition, since the mirror's is older ({span})"),
    }
}

/// Says who wants a key, and where to get one.
pub(crate) fn key_wanted(KeyWanted { slot, operator, was_refused }: &KeyWanted) -> String {
    let fact = if *was_refused { "did not take the key" } else { "needs a key" };
    let source =
        slot.get_at.as_deref().map_or_else(|| format!("ask {operator} for one"), |url| format!("get one at {url}"));
    format!("the server {} {fact}; {source}", slot.server)
}
