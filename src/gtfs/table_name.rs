//! The tables of GTFS that are read, and what an import expects of each.

use super::limits;

/// The tables that are read, in the order of the report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum TableName {
    Agency,
    Stops,
    Routes,
    Calendar,
    CalendarDates,
    Trips,
    StopTimes,
    Shapes,
    Frequencies,
    Transfers,
    Pathways,
    Translations,
    FeedInfo,
    Attributions,
    FareAttributes,
    FareRules,
    FareMedia,
    RiderCategories,
    FareProducts,
    RouteNetworks,
    StopAreas,
    Timeframes,
    FareLegRules,
    FareLegJoinRules,
    FareTransferRules,
}

/// What an import does without a table.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Importance {
    /// It fails.
    Required,
    /// It goes on if the table is absent, and fails if it is unusable, since journeys would be wrong.
    Optional,
    /// It goes on: no journey depends on the table.
    Cosmetic,
}

impl TableName {
    pub const ALL: [Self; 25] = {
        use TableName::*;
        [
            Agency,
            Stops,
            Routes,
            Calendar,
            CalendarDates,
            Trips,
            StopTimes,
            Shapes,
            Frequencies,
            Transfers,
            Pathways,
            Translations,
            FeedInfo,
            Attributions,
            FareAttributes,
            FareRules,
            FareMedia,
            RiderCategories,
            FareProducts,
            RouteNetworks,
            StopAreas,
            Timeframes,
            FareLegRules,
            FareLegJoinRules,
            FareTransferRules,
        ]
    };

    pub fn file(self) -> &'static str {
        match self {
            Self::Agency => "agency.txt",
            Self::Stops => "stops.txt",
            Self::Routes => "routes.txt",
            Self::Calendar => "calendar.txt",
            Self::CalendarDates => "calendar_dates.txt",
            Self::Trips => "trips.txt",
            Self::StopTimes => "stop_times.txt",
            Self::Shapes => "shapes.txt",
            Self::Frequencies => "frequencies.txt",
            Self::Transfers => "transfers.txt",
            Self::Pathways => "pathways.txt",
            Self::Translations => "translations.txt",
            Self::FeedInfo => "feed_info.txt",
            Self::Attributions => "attributions.txt",
            Self::FareAttributes => "fare_attributes.txt",
            Self::FareRules => "fare_rules.txt",
            Self::FareMedia => "fare_media.txt",
            Self::RiderCategories => "rider_categories.txt",
            Self::FareProducts => "fare_products.txt",
            Self::RouteNetworks => "route_networks.txt",
            Self::StopAreas => "stop_areas.txt",
            Self::Timeframes => "timeframes.txt",
            Self::FareLegRules => "fare_leg_rules.txt",
            Self::FareLegJoinRules => "fare_leg_join_rules.txt",
            Self::FareTransferRules => "fare_transfer_rules.txt",
        }
    }

    pub fn importance(self) -> Importance {
        match self {
            Self::Agency | Self::Stops | Self::Routes | Self::Trips | Self::StopTimes => Importance::Required,
            Self::Translations | Self::FeedInfo | Self::Attributions => Importance::Cosmetic,
            _ => Importance::Optional,
        }
    }

    /// Whether the import goes on without the table if it is over a limit. Shapes and fares decide no journey.
    pub fn may_be_dropped(self) -> bool {
        self == Self::Shapes || self >= Self::FareAttributes
    }

    /// Names the column without which the rows can be used, but may not mean what their author meant.
    pub fn expected_column(self) -> Option<&'static str> {
        match self {
            Self::Transfers => Some("transfer_type"),
            Self::Pathways => Some("pathway_mode"),
            _ => None,
        }
    }

    pub fn most_rows(self) -> u32 {
        match self {
            Self::Agency | Self::Stops | Self::Routes | Self::Calendar => limits::NAMED_ROWS,
            Self::Trips => limits::TRIPS,
            Self::CalendarDates => limits::CALENDAR_DATE_ROWS,
            Self::StopTimes => limits::CALLS,
            Self::Shapes => limits::SHAPE_ROWS,
            _ => limits::OTHER_ROWS,
        }
    }

    /// Refuses a table in which this many lines have ended, if that is too many. The header is no row.
    pub fn check_lines(self, lines: u64) -> Result<(), String> {
        if lines > u64::from(self.most_rows()) + 1 {
            return Err(format!("{} is over the limit of {} rows", self.file(), self.most_rows()));
        }
        Ok(())
    }

    /// Tells which table a file of this name holds: `stops.txt`, `Stops.TXT`, `stops.csv` or `stops.txt.txt`.
    pub fn of_file(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        let (stem, extensions) = name.split_once('.')?;
        let is_text = extensions.split('.').all(|extension| ["txt", "csv", "tsv"].contains(&extension));
        Self::ALL.into_iter().find(|table| is_text && table.file().strip_suffix(".txt") == Some(stem))
    }
}
