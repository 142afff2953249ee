//! The flags that say how feeds are fetched and read.

use crate::app::input::typed;
use crate::feeds::recipe::{Recipe, StreetSource};
use crate::net::Keys;
use crate::timetable::{ImportOptions, Seconds};

/// For `#[command(flatten)]` in every command that may read a feed.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Import options")]
pub(crate) struct ImportFlags {
    /// Walk along the streets of this OpenStreetMap .osm.pbf, and find its addresses and landmarks
    #[arg(long, value_name = "FILE|URL", value_hint = clap::ValueHint::FilePath)]
    #[arg(value_parser = clap::builder::NonEmptyStringValueParser::new())]
    streets: Option<String>,
    /// Least time for a change that the feed does not time, in seconds or as 3min [default: 120]
    #[arg(long, value_name = "SECONDS", value_parser = |text: &str| typed::duration(text, Seconds(1)))]
    change_time: Option<Seconds>,
    /// Link stops this close on foot, in metres or as 0.5km; 0 links none by distance [default: 400]
    #[arg(long, value_name = "METRES", value_parser = typed::distance)]
    walk_radius: Option<f64>,
    /// Walking speed, in metres a second or as 5km/h [default: 1 over the straight line, 1.33 on streets]
    #[arg(long, value_name = "SPEED", value_parser = typed::speed)]
    walk_speed: Option<f64>,
    /// Longest journey, in hours or as 3d, up to 14 days [default: 48]
    #[arg(long, value_name = "HOURS", value_parser = |text: &str| typed::duration(text, Seconds::hours(1)))]
    max_journey: Option<Seconds>,
    /// Let riders stay aboard through any block_id, not only where a line runs through
    #[arg(long)]
    blocks: bool,
    /// Do not let riders stay aboard where a line runs through as the next trip of its block
    #[arg(long)]
    no_run_through: bool,
    /// Encoding of tables that are not Unicode, such as windows-1252 [default: guessed]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Send "Name: value" to the realtime server, else to the feed's, or "HOST=Name: value" to one of several; it is
    /// never shown or stored. ANYDAY_FEED_HEADER and ANYDAY_REALTIME_HEADER take the second form
    #[arg(long = "header", value_name = "HEADER")]
    headers: Vec<String>,
}

impl ImportFlags {
    /// The headers, for a command with these realtime sources.
    pub fn keys(&self, realtime: &[String]) -> Keys {
        Keys::new(&self.headers, realtime)
    }

    pub fn has_headers(&self) -> bool {
        !self.headers.is_empty()
    }

    /// The defaults, with what the flags say in their place.
    pub fn recipe(&self) -> Recipe {
        let default = ImportOptions::default();
        let options = ImportOptions {
            change_time: self.change_time.unwrap_or(default.change_time),
            walk_radius: self.walk_radius.unwrap_or(default.walk_radius),
            walk_speed: self.walk_speed.unwrap_or(default.walk_speed),
            max_journey: self.max_journey.unwrap_or(default.max_journey),
            blocks: self.blocks,
            run_through: !self.no_run_through,
            encoding: self.encoding.clone(),
        };
        let streets = StreetSource { extract: self.streets.clone(), walk_speed: self.walk_speed };
        Recipe { options, streets, is_remembered: false }
    }
}
