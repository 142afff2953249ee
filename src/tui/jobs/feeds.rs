//! The catalogue of feeds, and the search in it.

use super::Question;
use crate::app::input::feed;
use crate::base::progress::Progress;
use crate::feeds::catalogue::{Catalogue, Found, Refresh};
use crate::tui::state::shared::Shared;

/// May ask the catalogue's server.
pub(crate) fn load(progress: &Progress) -> Result<Shared<Catalogue>, String> {
    Catalogue::load(Refresh::WhenOld, progress).map(Shared::new).map_err(|error| error.to_string())
}

/// Which feeds serve the town, the operator or the position that is typed?
#[derive(Clone, PartialEq)]
pub(crate) struct FeedsQuestion {
    pub catalogue: Shared<Catalogue>,
    pub text: String,
}

impl Question for FeedsQuestion {
    type Answer = Result<Found, String>;

    fn answer(&self, _: &Progress) -> Self::Answer {
        if self.text.is_empty() { Ok(Found::default()) } else { feed::search(&self.catalogue, &self.text) }
    }
}
