//! Writes the demo's network as GTFS tables.

use chrono::{Datelike, NaiveDate};

use super::curves;
use super::network::{Line, Network, Trip};
use super::path::{Point, Site, platform_id, site_id};
use crate::timetable::{EARTH_RADIUS, Known, Mode, Position};

/// Where the main station is put. Any spot would do whose zone changes its clocks.
const ORIGIN: Position = Position { latitude: 47.2, longitude: 9.0 };
const ZONE: &str = "Europe/Zurich";
const URL: &str = "https://example.org";
const PUBLISHER: &str = "An invented network, made for the anyday demo";

/// Neighbouring platforms are so many kilometres apart.
const PLATFORM_SPACING: f64 = 0.006;

/// Returns each table's name and content.
pub(super) fn write(network: &Network, dates: &[NaiveDate]) -> Vec<(&'static str, Vec<u8>)> {
    let trips = || network.lines.iter().flat_map(|line| line.trips.iter().map(move |trip| (line, trip)));
    let operators = network.operators.iter();
    let shapes = curves::all(network);
    vec![
        table("feed_info.txt", "feed_publisher_name,feed_publisher_url,feed_lang", [[PUBLISHER, URL, "de"]]),
        table(
            "agency.txt",
            "agency_id,agency_name,agency_phone,agency_url,agency_timezone",
            operators.map(|it| [site_id(&it.name), it.name.clone(), it.phone.clone(), URL.into(), ZONE.into()]),
        ),
        table(
            "stops.txt",
            "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station,platform_code,wheelchair_boarding",
            stops(network),
        ),
        table(
            "routes.txt",
            "route_id,agency_id,route_short_name,route_long_name,route_type,route_color,route_text_color",
            network.lines.iter().map(route),
        ),
        table(
            "trips.txt",
            "route_id,service_id,trip_id,trip_headsign,wheelchair_accessible,bikes_allowed,shape_id",
            trips().map(|(line, trip)| {
                let headsign = &network.sites[&trip.path[trip.path.len() - 1].site].name;
                let (shape, _) = &shapes[&curves::key(line.mode, &trip.path)];
                [&line.id, &trip.days, &trip.id, headsign, code(line.step_free), code(line.bicycles), shape]
            }),
        ),
        table(
            "shapes.txt",
            "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence",
            shapes.values().flat_map(|(id, points)| {
                points
                    .iter()
                    .map(|&point| degrees(point))
                    .zip(1_u32..)
                    .map(|([latitude, longitude], sequence)| [id.clone(), latitude, longitude, sequence.to_string()])
            }),
        ),
        table(
            "stop_times.txt",
            "trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type",
            trips().flat_map(|(line, trip)| stop_times(line, trip)),
        ),
        table(
            "frequencies.txt",
            "trip_id,start_time,end_time,headway_secs",
            trips().filter_map(|(_, trip)| {
                let (end, interval) = trip.repeats?;
                Some([trip.id.clone(), trip.start.to_clock(), end.to_clock(), interval.0.to_string()])
            }),
        ),
        table("calendar_dates.txt", "service_id,date,exception_type", service_dates(network, dates)),
        table(
            "transfers.txt",
            "from_stop_id,to_stop_id,from_trip_id,to_trip_id,transfer_type",
            network.through_trips.iter().map(|[from, to]| ["", "", from, to, "4"]),
        ),
        table(
            "pathways.txt",
            "pathway_id,from_stop_id,to_stop_id,pathway_mode,is_bidirectional,traversal_time",
            pathways(network),
        ),
        table(
            "translations.txt",
            "table_name,field_name,record_id,language,translation",
            network.aliases.iter().map(|[site, language, name]| ["stops", "stop_name", site, language, name]),
        ),
    ]
}

fn table<Row: IntoIterator<Item: AsRef<[u8]>>>(
    name: &'static str,
    header: &str,
    rows: impl IntoIterator<Item = Row>,
) -> (&'static str, Vec<u8>) {
    let mut writer = csv::Writer::from_writer(format!("{header}\n").into_bytes());
    for row in rows {
        writer.write_record(row).expect("rows are equally long");
    }
    (name, writer.into_inner().expect("memory takes every write"))
}

fn code(known: Known) -> &'static str {
    match known {
        Known::Unknown => "",
        Known::Yes => "1",
        Known::No => "2",
    }
}

pub(super) fn position([east, north]: Point) -> Position {
    let degrees = |kilometres: f64| (kilometres * 1000.0 / EARTH_RADIUS).to_degrees();
    let longitude = ORIGIN.longitude + degrees(east) / libm::cos(ORIGIN.latitude.to_radians());
    Position { latitude: ORIGIN.latitude + degrees(north), longitude }
}

/// Writes a point's latitude and longitude.
fn degrees(point: Point) -> [String; 2] {
    let Position { latitude, longitude } = position(point);
    [latitude, longitude].map(|degrees| format!("{degrees:.6}"))
}

fn stops(network: &Network) -> Vec<[String; 8]> {
    let row = |id: &str, site: &Site, [east, north]: Point, kind: &str, parent: &str, platform: &str| {
        let [latitude, longitude] = degrees([site.point[0] + east, site.point[1] + north]);
        [id, &site.name, &latitude, &longitude, kind, parent, platform, code(site.step_free)].map(str::to_owned)
    };
    let mut rows = Vec::new();
    for (id, site) in &network.sites {
        rows.push(row(id, site, [0.0; 2], if site.platforms.is_empty() { "0" } else { "1" }, "", ""));
        for &platform in &site.platforms {
            let offset = [0.0, PLATFORM_SPACING * f64::from(platform)];
            rows.push(row(&platform_id(id, platform), site, offset, "0", id, &platform.to_string()));
        }
    }
    for station in network.concourses.iter().map(|concourse| &concourse.station) {
        let site = &network.sites[station];
        rows.push(row(&format!("{station}:entrance"), site, [-0.075, 0.095], "2", station, ""));
        rows.push(row(&format!("{station}:hall"), site, [-0.03, 0.04], "3", station, ""));
    }
    rows
}

fn route(line: &Line) -> [String; 7] {
    let route_type = match line.mode {
        Mode::Tram => "0",
        Mode::Metro => "1",
        Mode::Rail => "2",
        Mode::Bus | Mode::Other => "3",
        Mode::Ferry => "4",
        Mode::Cable => "6",
    };
    let [_, red, green, blue] = line.colour.to_be_bytes().map(u32::from);
    let is_light = 299 * red + 587 * green + 114 * blue > 150_000;
    let colour = format!("{:06X}", line.colour);
    let text_colour = if is_light { "000000" } else { "FFFFFF" };
    [&line.id, &line.operator, &line.name, &line.long_name, route_type, &colour, text_colour].map(str::to_owned)
}

fn stop_times<'a>(line: &'a Line, trip: &'a Trip) -> impl Iterator<Item = [String; 7]> + 'a {
    trip.path.iter().zip(1_u32..).map(|(call, sequence)| {
        let drop_off = if call.on_request { "3" } else { "0" };
        let pickup = if line.phone_ahead { "2" } else { drop_off };
        let [arrival, departure] = [call.time.arrival, call.time.departure].map(|time| (trip.start + time).to_clock());
        [trip.id.clone(), arrival, departure, call.stop_id(), sequence.to_string(), pickup.into(), drop_off.into()]
    })
}

fn service_dates(network: &Network, dates: &[NaiveDate]) -> Vec<[String; 3]> {
    let mut rows = Vec::new();
    for (name, rule) in &network.days {
        for date in dates.iter().filter(|&&date| rule.holds_on(date)) {
            rows.push([name.clone(), format!("{}{:02}{:02}", date.year(), date.month(), date.day()), "1".to_owned()]);
        }
    }
    rows
}

fn pathways(network: &Network) -> Vec<[String; 6]> {
    let mut rows = Vec::new();
    for concourse in &network.concourses {
        let station = &concourse.station;
        let hall = format!("{station}:hall");
        let mut link = |to: &str, kind: &str, mode: &str, seconds: &str| {
            rows.push([&format!("{to}:{kind}"), &hall, to, mode, "1", seconds].map(str::to_owned));
        };
        link(&format!("{station}:entrance"), "walkway", "1", "40");
        for &platform in &network.sites[station].platforms {
            link(&platform_id(station, platform), "stairs", "2", "70");
            if !concourse.platforms_without_lift.contains(&platform) {
                link(&platform_id(station, platform), "lift", "5", "130");
            }
        }
    }
    rows
}
