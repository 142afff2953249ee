//! Makes one timetable to be added of the listings that the user has chosen.

use crate::app::user::short_name;
use crate::feeds::catalogue::{self, KeyNeed, Listing, LiveListing};
use crate::feeds::origin::{KeySlot, LiveOrigin, Origin};
use crate::feeds::recipe::Recipe;
use crate::net::{KeyPlace, address};

/// A title names so many operators, and counts the rest.
const MOST_NAMED: usize = 2;

/// A timetable to be added.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Choice {
    /// The short name that the user asks for.
    pub name: Option<String>,
    /// What a short name is made from otherwise.
    pub name_hint: String,
    pub title: String,
    pub feeds: Vec<Origin>,
    pub live: Vec<LiveOrigin>,
    /// `None` leaves the live data as it was: off, unless the timetable is added again.
    pub uses_live: Option<bool>,
    pub recipe: Recipe,
}

impl Choice {
    /// Takes each listing once, with all its live data.
    pub fn of(listings: &[Listing]) -> Self {
        let mut choice = Self::default();
        let mut operators: Vec<&str> = Vec::new();
        for listing in listings {
            if choice.feeds.iter().any(|feed| feed.id == listing.id) {
                continue;
            }
            let is_taken = |name: &str| choice.feeds.iter().any(|feed| feed.name == name);
            choice.feeds.push(origin(listing, short_name::made_from(brief(operator(listing)), is_taken)));
            for live in listing.live.iter().filter_map(live_origin) {
                if choice.live.iter().all(|other| other.url != live.url) {
                    choice.live.push(live);
                }
            }
            if !operators.contains(&operator(listing)) {
                operators.push(operator(listing));
            }
        }
        choice.title = match (listings, &operators[..]) {
            ([only], [operator]) if !only.name.is_empty() && !operator.contains(&only.name) => {
                format!("{operator}, {}", only.name)
            }
            (_, [first, others @ ..]) if others.len() >= MOST_NAMED => format!("{first} + {} more", others.len()),
            _ => operators.join(" + "),
        };
        if let Some(first) = listings.first() {
            let town = &first.area.municipality;
            let operator = brief(operator(first));
            // The town is often just the operator's seat, so a name of one word says more.
            choice.name_hint = if town.is_empty() || !operator.contains(' ') { operator } else { town }.to_owned();
        }
        choice
    }
}

fn operator(listing: &Listing) -> &str {
    [&listing.operator, &listing.name].into_iter().find(|name| !name.is_empty()).unwrap_or(&listing.id)
}

/// Returns the abbreviation in `Aurach Transit (AT)`, else the whole name.
fn brief(operator: &str) -> &str {
    let bracketed = operator.strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
    bracketed.map(|(_, word)| word).filter(|word| !word.is_empty() && !word.contains(' ')).unwrap_or(operator)
}

fn origin(listing: &Listing, name: String) -> Origin {
    Origin {
        id: listing.id.clone(),
        name,
        operator: operator(listing).to_owned(),
        licence: listing.licence.clone(),
        url: listing.url.clone(),
        mirror: listing.mirror.clone(),
        key: listing.url.as_ref().zip(listing.key.as_ref()).and_then(|(url, need)| slot(url, need)),
        receipt: None,
    }
}

fn live_origin(live: &LiveListing) -> Option<LiveOrigin> {
    let key = match &live.key {
        Some(need) => Some(slot(&live.url, need)?),
        None => None,
    };
    Some(LiveOrigin { url: live.url.clone(), key })
}

/// `None` if the catalogue does not say where the key goes.
fn slot(url: &str, need: &KeyNeed) -> Option<KeySlot> {
    let place = match need.how {
        _ if need.parameter.is_empty() => return None,
        catalogue::KeyPlace::Parameter => KeyPlace::Parameter(need.parameter.clone()),
        catalogue::KeyPlace::Header => KeyPlace::Header(need.parameter.clone()),
    };
    Some(KeySlot { server: address::server_of(url)?, place, get_at: need.where_to_get.clone() })
}
