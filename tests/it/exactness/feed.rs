//! Writes a network as GTFS and imports it.

use std::collections::BTreeMap;

use anyday::osm::{self, StreetOptions};
use anyday::{ImportOptions, Progress, Seconds, Timetable, gtfs};

use super::model::clock::{gtfs_date, gtfs_time};
use super::model::network::{End, FeedIx, Network, Service, Trip};
use super::model::streets::{StreetMap, WayKind};
use crate::pbf::Extract;

const HEADERS: &[(&str, &str)] = &[
    ("agency.txt", "agency_id,agency_name,agency_url,agency_timezone"),
    ("stops.txt", "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station,stop_timezone,wheelchair_boarding"),
    ("routes.txt", "route_id,route_short_name,agency_id,route_type"),
    ("trips.txt", "trip_id,route_id,service_id,block_id,wheelchair_accessible,bikes_allowed"),
    ("stop_times.txt", "trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type"),
    ("frequencies.txt", "trip_id,start_time,end_time,headway_secs,exact_times"),
    ("calendar.txt", "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date"),
    ("calendar_dates.txt", "service_id,date,exception_type"),
    ("pathways.txt", "pathway_id,from_stop_id,to_stop_id,pathway_mode,is_bidirectional,traversal_time,length"),
    (
        "transfers.txt",
        "from_stop_id,from_route_id,from_trip_id,to_stop_id,to_route_id,to_trip_id,transfer_type,min_transfer_time",
    ),
];

/// The text of each table that has rows.
#[derive(Default)]
pub struct Tables(pub BTreeMap<&'static str, String>);

impl Tables {
    pub fn of(network: &Network, feed: FeedIx) -> Self {
        let mut tables = Self::default();
        tables.add_stops(network, feed);
        tables.add_lines(network, feed);
        let trips = network.trips.iter().filter(|trip| network.lines[trip.line].feed == feed);
        let mut services: Vec<&Service> = Vec::new();
        for trip in trips {
            let service = services.iter().position(|&known| *known == trip.service).unwrap_or_else(|| {
                tables.add_service(services.len(), &trip.service);
                services.push(&trip.service);
                services.len() - 1
            });
            tables.add_trip(network, trip, service);
        }
        tables.add_transfers(network, feed);
        tables
    }

    fn add(&mut self, table: &'static str, row: String) {
        let header = HEADERS.iter().find(|(name, _)| *name == table).unwrap().1;
        *self.0.entry(table).or_insert_with(|| format!("{header}\n")) += &(row + "\n");
    }

    fn add_stops(&mut self, network: &Network, feed: FeedIx) {
        let id = |stop: usize| &network.stops[stop].id;
        for stop in network.stops.iter().filter(|stop| stop.feed == feed && !stop.is_added) {
            let point = stop.point.map_or(",".to_owned(), |(north, east)| format!("{north},{east}"));
            let (kind, parent, zone) = (stop.kind as u8, blank_or(stop.parent.map(id)), blank_or(stop.zone));
            self.add(
                "stops.txt",
                format!("{0},{0},{point},{kind},{parent},{zone},{1}", stop.id, stop.wheelchair as u8),
            );
        }
        for (index, way) in network.pathways.iter().enumerate().filter(|(_, way)| network.stops[way.from].feed == feed)
        {
            let (from, to, both_ways) = (id(way.from), id(way.to), u8::from(way.both_ways));
            let (time, length) = (blank_or(way.time), blank_or(way.length));
            self.add("pathways.txt", format!("{index},{from},{to},{},{both_ways},{time},{length}", way.mode));
        }
    }

    fn add_lines(&mut self, network: &Network, feed: FeedIx) {
        let mut operators = Vec::new();
        for line in network.lines.iter().filter(|line| line.feed == feed) {
            if !operators.contains(&&line.operator) {
                operators.push(&line.operator);
                self.add("agency.txt", format!("{0},{0},https://example.org,{1}", line.operator, network.feeds[feed]));
            }
            self.add("routes.txt", format!("{0},{0},{1},{2}", line.id, line.operator, line.route_type));
        }
    }

    fn add_service(&mut self, id: usize, service: &Service) {
        if let Some((weekdays, first, last)) = service.weekly {
            let weekdays = weekdays.map(|runs| if runs { "1" } else { "0" }).join(",");
            self.add("calendar.txt", format!("s{id},{weekdays},{},{}", gtfs_date(first), gtfs_date(last)));
        }
        for (dates, exception) in [(&service.added, 1), (&service.removed, 2)] {
            dates
                .iter()
                .for_each(|&date| self.add("calendar_dates.txt", format!("s{id},{},{exception}", gtfs_date(date))));
        }
    }

    fn add_trip(&mut self, network: &Network, trip: &Trip, service: usize) {
        let (id, line, block) = (&trip.id, &network.lines[trip.line].id, blank_or(trip.block.as_ref()));
        self.add(
            "trips.txt",
            format!("{id},{line},s{service},{block},{},{}", trip.wheelchair as u8, trip.bicycles as u8),
        );
        for call in &trip.calls {
            let times = format!("{},{}", gtfs_time(call.arrival), gtfs_time(call.departure));
            let (stop, sequence) = (&network.stops[call.stop].id, call.sequence);
            self.add(
                "stop_times.txt",
                format!("{id},{times},{stop},{sequence},{},{}", call.pickup_type, call.drop_off_type),
            );
        }
        for period in &trip.frequencies {
            let (start, end) = (gtfs_time(period.start), gtfs_time(period.end));
            self.add("frequencies.txt", format!("{id},{start},{end},{},{}", period.headway, u8::from(period.exact)));
        }
    }

    fn add_transfers(&mut self, network: &Network, feed: FeedIx) {
        let end = |end: &End| {
            let line = blank_or(end.line.map(|line| &network.lines[line].id));
            format!("{},{line},{}", network.stops[end.stop].id, blank_or(end.trip.as_ref()))
        };
        for row in network.rows.iter().filter(|row| network.stops[row.from.stop].feed == feed) {
            let (from, to) = (end(&row.from), end(&row.to));
            self.add("transfers.txt", format!("{from},{to},{},{}", row.transfer_type, blank_or(row.time)));
        }
        for link in &network.links {
            if network.trip(&link.from).is_some_and(|trip| network.lines[trip.line].feed == feed) {
                self.add(
                    "transfers.txt",
                    format!(",,{},,,{},{},", link.from, link.to, if link.allowed { 4 } else { 5 }),
                );
            }
        }
    }
}

fn blank_or(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

pub fn import(network: &Network) -> Result<Timetable, String> {
    let settings = &network.settings;
    let mut options = ImportOptions::default();
    options.change_time = Seconds(settings.change_time as i32);
    options.walk_radius = settings.walk_radius;
    options.walk_speed = settings.walk_speed;
    options.max_journey = Seconds(settings.max_journey as i32);
    options.blocks = settings.blocks;
    options.run_through = settings.run_through;

    let imported = if network.feeds.len() == 1 {
        let Tables(tables) = Tables::of(network, 0);
        let tables: Vec<(&str, &[u8])> = tables.iter().map(|(name, text)| (*name, text.as_bytes())).collect();
        gtfs::import_tables("random", &tables, &options, &Progress::new())
    } else {
        let scratch = tempfile::tempdir().unwrap();
        let folders: Vec<_> = (0..network.feeds.len()).map(|feed| scratch.path().join(format!("feed{feed}"))).collect();
        for (feed, folder) in folders.iter().enumerate() {
            std::fs::create_dir(folder).unwrap();
            Tables::of(network, feed)
                .0
                .iter()
                .for_each(|(name, text)| std::fs::write(folder.join(name), text).unwrap());
        }
        gtfs::import(&folders, &options, &Progress::new())
    };
    let timetable = imported.map_err(|error| format!("the import failed: {error}"))?;
    match &network.streets {
        Some(streets) => add_streets(timetable, streets),
        None => Ok(timetable),
    }
}

fn add_streets(timetable: Timetable, streets: &StreetMap) -> Result<Timetable, String> {
    let mut extract = Extract::default();
    let nodes: Vec<i64> = streets.points.iter().map(|point| extract.node(point.0, point.1, "")).collect();
    for way in &streets.ways {
        let tags = match way.kind {
            WayKind::Street => "highway=residential",
            WayKind::Steps => "highway=steps",
            WayKind::Tunnel => "highway=footway|tunnel=yes|layer=-1",
            WayKind::Bridge => "highway=footway|bridge=yes",
        };
        extract.way(&way.points.iter().map(|&point| nodes[point]).collect::<Vec<_>>(), tags);
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, extract.bytes()).unwrap();
    let mut options = StreetOptions::default();
    options.walk_speed = streets.speed;
    osm::add_streets(timetable, &file, &options, &Progress::new()).map_err(|error| format!("no streets: {error}"))
}
