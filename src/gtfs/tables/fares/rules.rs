//! The rules of Fares v2 for legs, joined legs and transfers, with the networks, areas and time frames that they name.

use std::ops::Range;

use super::fields::{Subjects, unless_blank};
use super::offers;
use crate::gtfs::csv::field::{Field, Ids, Rejected};
use crate::gtfs::csv::values;
use crate::gtfs::source::reader::FeedReader;
use crate::gtfs::table_name::TableName;
use crate::gtfs::tables::calendar::ServiceId;
use crate::gtfs::tables::interner::Interner;
use crate::gtfs::{ImportError, limits};
use crate::timetable::fares::{
    AreaId, FareProducts, JoinRule, LegGroupId, LegKey, LegRule, NetworkId, ProductId, RideEvent, TimeframeId,
    TransferCharge, TransferFare, TransferLimit,
};
use crate::timetable::{Id, Seconds, Table};

const CHARGES: [TransferCharge; 3] =
    [TransferCharge::InsteadOfNext, TransferCharge::BesideBoth, TransferCharge::InsteadOfBoth];
/// The events of each `duration_limit_type`.
const EVENTS: [[RideEvent; 2]; 4] = {
    use RideEvent::{Arrival, Departure};
    [[Departure, Arrival], [Departure, Departure], [Arrival, Departure], [Arrival, Arrival]]
};

/// The time frames get their days once the timetable's span is known.
#[derive(Default)]
pub(in crate::gtfs) struct ReadProducts {
    pub fares: FareProducts,
    pub timeframes: Table<TimeframeId, Vec<(Range<Seconds>, ServiceId)>>,
}

struct Reader<'a> {
    feed: &'a FeedReader<'a>,
    subjects: &'a Subjects<'a>,
    read: ReadProducts,
    products: Ids<ProductId>,
    timeframes: Ids<TimeframeId>,
    networks: Interner<NetworkId, str>,
    areas: Interner<AreaId, str>,
    groups: Interner<LegGroupId, str>,
}

pub(super) fn read(feed: &FeedReader, subjects: &Subjects) -> Result<ReadProducts, ImportError> {
    let mut read = ReadProducts::default();
    let products = offers::read(feed, &mut read.fares)?;
    if products.is_empty() {
        return Err(feed.error("fare_products.txt: no product can be used"));
    }
    let (networks, areas, groups) = Default::default();
    let mut reader = Reader { feed, subjects, read, products, timeframes: Ids::default(), networks, areas, groups };
    reader.networks()?;
    reader.areas()?;
    reader.timeframes()?;
    reader.leg_rules()?;
    reader.join_rules()?;
    reader.transfer_rules()?;
    Ok(reader.read)
}

fn id_unless_blank<I: Id>(field: Field, ids: &mut Interner<I, str>) -> Option<I> {
    (!field.is_blank()).then(|| ids.intern(field.text))
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort_unstable();
    items.dedup();
    items
}

impl Reader<'_> {
    fn networks(&mut self) -> Result<(), ImportError> {
        let of_routes = self.subjects.networks.iter().map(|(line, network)| (*line, self.networks.intern(network)));
        let mut lines = Vec::from_iter(of_routes);
        self.feed.each_row(TableName::RouteNetworks, 2, ["route_id", "network_id"], |[route, network]| {
            lines.push((route.known(self.subjects.routes)?.line, self.networks.intern(network.filled()?)));
            Ok(())
        })?;
        self.read.fares.networks = sorted(lines);
        self.read.fares.networks.dedup_by_key(|&mut (line, _)| line);
        Ok(())
    }

    fn areas(&mut self) -> Result<(), ImportError> {
        let mut stops = Vec::new();
        self.feed.each_row(TableName::StopAreas, 2, ["stop_id", "area_id"], |[stop, area]| {
            stops.push((stop.known(self.subjects.stops)?, self.areas.intern(area.filled()?)));
            Ok(())
        })?;
        self.read.fares.areas = sorted(stops);
        Ok(())
    }

    fn timeframes(&mut self) -> Result<(), ImportError> {
        let mut rows = 0;
        let columns = ["timeframe_group_id", "service_id", "start_time", "end_time"];
        self.feed.each_row(TableName::Timeframes, 2, columns, |[id, service, start, end]| {
            rows += 1;
            if rows > limits::TIMEFRAME_ROWS {
                return Err(id.refuse(&format!("is over the limit of {} rows", limits::TIMEFRAME_ROWS)));
            }
            let hours = time_of_day(start)?.unwrap_or(Seconds::ZERO)..time_of_day(end)?.unwrap_or(Seconds::DAY);
            if hours.is_empty() {
                return Err(end.skip("is not after start_time; row skipped"));
            }
            let (id, service) = (id.filled()?.to_owned(), service.known(self.subjects.services)?);
            let group = *self.timeframes.entry(id).or_insert_with(|| self.read.timeframes.push(Vec::new()));
            self.read.timeframes[group].push((hours, service));
            Ok(())
        })
    }

    /// A rule whose product has no price stays, or one of a lower priority would give a wrong one.
    fn product(&mut self, id: Field) -> Result<ProductId, Rejected> {
        Ok(self.products.get(id.filled()?).copied().unwrap_or_else(|| {
            id.note("is not defined in the feed; the rule has no price");
            *self.products.entry(String::new()).or_insert_with(|| self.read.fares.products.push(Vec::new()))
        }))
    }

    fn leg_rules(&mut self) -> Result<(), ImportError> {
        let columns = [
            "fare_product_id",
            "leg_group_id",
            "network_id",
            "from_area_id",
            "to_area_id",
            "from_timeframe_group_id",
            "to_timeframe_group_id",
            "rule_priority",
        ];
        let feed = self.feed;
        feed.each_row(
            TableName::FareLegRules,
            1,
            columns,
            |[product, group, network, from, to, start, end, priority]| {
                let rule = LegRule {
                    key: LegKey {
                        from: id_unless_blank(from, &mut self.areas),
                        to: id_unless_blank(to, &mut self.areas),
                        network: id_unless_blank(network, &mut self.networks),
                    },
                    from_timeframe: start.known_or_blank(&self.timeframes)?,
                    to_timeframe: end.known_or_blank(&self.timeframes)?,
                    priority: unless_blank(priority, values::whole)?.unwrap_or(0),
                    group: id_unless_blank(group, &mut self.groups),
                    product: self.product(product)?,
                };
                self.read.fares.has_priorities = !priority.is_absent();
                self.read.fares.leg_rules.push(rule);
                Ok(())
            },
        )?;
        let fares = &mut self.read.fares;
        fares.leg_rules.sort_by_key(|rule| rule.key);
        let keys = || fares.leg_rules.iter().map(|rule| rule.key);
        fares.listed_networks = sorted(keys().filter_map(|key| key.network));
        fares.listed_origins = sorted(keys().filter_map(|key| key.from));
        fares.listed_destinations = sorted(keys().filter_map(|key| key.to));
        Ok(())
    }

    fn join_rules(&mut self) -> Result<(), ImportError> {
        let mut rules = Vec::new();
        let columns = ["from_network_id", "to_network_id", "from_stop_id", "to_stop_id"];
        self.feed.each_row(TableName::FareLegJoinRules, 2, columns, |[from, to, from_stop, to_stop]| {
            let networks = [from.filled()?, to.filled()?].map(|network| self.networks.intern(network));
            let stops = match from_stop.is_blank() && to_stop.is_blank() {
                true => None,
                false => Some([from_stop.known(self.subjects.stops)?, to_stop.known(self.subjects.stops)?]),
            };
            rules.push(JoinRule { networks, stops });
            Ok(())
        })?;
        self.read.fares.join_rules = sorted(rules);
        Ok(())
    }

    fn transfer_rules(&mut self) -> Result<(), ImportError> {
        let columns = [
            "fare_transfer_type",
            "from_leg_group_id",
            "to_leg_group_id",
            "transfer_count",
            "duration_limit",
            "duration_limit_type",
            "fare_product_id",
        ];
        let feed = self.feed;
        feed.each_row(
            TableName::FareTransferRules,
            1,
            columns,
            |[charge, from, to, count, duration, events, product]| {
                let limit = match unless_blank(duration, values::seconds)? {
                    Some(duration) => {
                        let [from, to] = EVENTS[events.required(values::code::<3>)? as usize];
                        Some(TransferLimit { duration, from, to })
                    }
                    None => None,
                };
                let is_unlimited = values::decimal(count.text) == Some(-1.0);
                let rule = TransferFare {
                    from: id_unless_blank(from, &mut self.groups),
                    to: id_unless_blank(to, &mut self.groups),
                    most_transfers: if is_unlimited { None } else { unless_blank(count, values::whole)? },
                    limit,
                    charge: CHARGES[charge.required(values::code::<2>)? as usize],
                    product: if product.is_blank() { None } else { Some(self.product(product)?) },
                };
                self.read.fares.transfer_rules.push(rule);
                Ok(())
            },
        )?;
        let fares = &mut self.read.fares;
        fares.transfer_rules.sort_by_key(|rule| (rule.from, rule.to));
        fares.listed_next_groups = sorted(fares.transfer_rules.iter().filter_map(|rule| rule.to));
        Ok(())
    }
}

fn time_of_day(field: Field) -> Result<Option<Seconds>, Rejected> {
    unless_blank(field, |text| values::time(text).filter(|&time| time <= Seconds::DAY))
}
