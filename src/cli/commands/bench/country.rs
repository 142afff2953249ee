//! A synthetic country, as large as the paper's Germany or any part of that: towns with buses, joined by rail.
//!
//! Each town is a grid of 20 by 20 stops, 330 m apart, so that a stop has four footpaths. A bus line runs along each row
//! and column. Trains run along the rows and columns of towns. Regions have their own school holidays, and lines are
//! closed for building work now and then, so that nearly every day of the year is different.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use anyhow::{Context, Result};
use chrono::{Datelike, NaiveDate, TimeDelta, Weekday};

use crate::base::progress::Progress;
use crate::timetable::Seconds;

const SIDE: u32 = 20;
const METRES_BETWEEN_STOPS: f64 = 330.0;
const METRES_BETWEEN_TOWNS: f64 = 22_000.0;
const METRES_A_DEGREE: f64 = 111_195.0;
const REGIONS: u32 = 16;
const CLOSURES: u32 = 40;
const FIRST_DATE: NaiveDate = NaiveDate::from_ymd_opt(2027, 1, 1).expect("a date");

/// The runs of a bus line in each direction: their service, how many, the first, and the minutes between them.
const BUS_RUNS: [(&str, i32, Seconds, i32); 4] = [
    ("weekday", 16, Seconds::hours(6), 60),
    ("school", 2, Seconds::minutes(7 * 60 + 25), 6 * 60),
    ("saturday", 7, Seconds::hours(8), 120),
    ("sunday", 5, Seconds::hours(9), 150),
];

struct Writer {
    routes: BufWriter<File>,
    trips: BufWriter<File>,
    stop_times: BufWriter<File>,
    random: fastrand::Rng,
    line_count: u32,
    trip_count: u32,
    call_count: usize,
}

fn table(folder: &Path, name: &str, header: &str) -> io::Result<BufWriter<File>> {
    let mut file = BufWriter::new(File::create(folder.join(name))?);
    writeln!(file, "{header}")?;
    Ok(file)
}

fn stop(town: u32, row: u32, column: u32) -> u32 {
    (town * SIDE + row) * SIDE + column
}

/// Returns a line that sums it up.
pub(super) fn write(folder: &Path, towns: u32, seed: u64, progress: &Progress) -> Result<String> {
    fs::create_dir(folder).with_context(|| format!("cannot make the new folder {}", folder.display()))?;
    fs::write(folder.join("agency.txt"), "agency_name,agency_timezone\nSynthetic country,Europe/Berlin\n")?;
    let mut writer = Writer {
        routes: table(folder, "routes.txt", "route_id,route_type")?,
        trips: table(folder, "trips.txt", "trip_id,route_id,service_id")?,
        stop_times: table(folder, "stop_times.txt", "trip_id,stop_id,stop_sequence,arrival_time,departure_time")?,
        random: fastrand::Rng::with_seed(seed),
        line_count: 0,
        trip_count: 0,
        call_count: 0,
    };
    let width = towns.isqrt();
    write_stops(folder, towns, width)?;
    write_services(folder, &mut writer.random)?;
    progress.begin("Writing towns", towns.into());
    for town in 0..towns {
        for street in 0..SIDE {
            let region = town * REGIONS / towns;
            writer.bus_line((0..SIDE).map(|along| stop(town, street, along)).collect(), region)?;
            writer.bus_line((0..SIDE).map(|along| stop(town, along, street)).collect(), region)?;
        }
        progress.advance(1);
    }
    let rows = (0..towns).step_by(width as usize).map(|first| (first..towns.min(first + width)).collect::<Vec<u32>>());
    for line in rows.chain((0..width).map(|first| (first..towns).step_by(width as usize).collect())) {
        for (every, minutes) in [(1, 15), (3, 25)] {
            let stations = line.iter().step_by(every).map(|&town| stop(town, SIDE / 2, SIDE / 2));
            writer.rail_line(stations.collect(), minutes)?;
        }
    }
    [&mut writer.routes, &mut writer.trips, &mut writer.stop_times].into_iter().try_for_each(Write::flush)?;
    let stops = towns * SIDE * SIDE;
    let trips = writer.trip_count;
    let calls = writer.call_count;
    Ok(format!("Wrote a synthetic country to {}: {stops} stops, {trips} trips, {calls} calls", folder.display()))
}

fn write_stops(folder: &Path, towns: u32, width: u32) -> io::Result<()> {
    let mut file = table(folder, "stops.txt", "stop_id,stop_name,stop_lat,stop_lon")?;
    let metres =
        |towns: u32, stops: u32| f64::from(towns) * METRES_BETWEEN_TOWNS + f64::from(stops) * METRES_BETWEEN_STOPS;
    for town in 0..towns {
        let squeeze = (47.0 + metres(town / width, 0) / METRES_A_DEGREE).to_radians().cos();
        for (row, column) in (0..SIDE).flat_map(|row| (0..SIDE).map(move |column| (row, column))) {
            let latitude = 47.0 + metres(town / width, row) / METRES_A_DEGREE;
            let longitude = 6.0 + metres(town % width, column) / METRES_A_DEGREE / squeeze;
            writeln!(file, "{},Town {town} {row}-{column},{latitude:.5},{longitude:.5}", stop(town, row, column))?;
        }
    }
    file.flush()
}

fn write_services(folder: &Path, random: &mut fastrand::Rng) -> io::Result<()> {
    let mut file = table(folder, "calendar_dates.txt", "service_id,date,exception_type")?;
    let mut service = |name: String, runs: &dyn Fn(i64, Weekday) -> bool| {
        let dates = (0..365).map(|day| (day, FIRST_DATE + TimeDelta::days(day)));
        let mut running = dates.filter(|(day, date)| runs(*day, date.weekday()));
        running.try_for_each(|(_, date)| writeln!(file, "{name},{date},1"))
    };
    let is_weekday = |weekday: Weekday| weekday.num_days_from_monday() < 5;
    service("daily".into(), &|_, _| true)?;
    service("weekday".into(), &|_, weekday| is_weekday(weekday))?;
    service("saturday".into(), &|_, weekday| weekday == Weekday::Sat)?;
    service("sunday".into(), &|_, weekday| weekday == Weekday::Sun)?;
    for region in 0..REGIONS {
        let holidays = [(30, 7), (80, 14), (170, 42), (275, 10)].map(|(from, days)| (from + random.i64(0..35), days));
        let is_term = |day: i64| holidays.iter().all(|&(from, days)| !(from..from + days).contains(&day));
        service(format!("school{region}"), &|day, weekday| is_weekday(weekday) && is_term(day))?;
    }
    for closure in 0..CLOSURES {
        let from = random.i64(0..350);
        let days = random.i64(2..21);
        service(format!("weekday{closure}"), &|day, weekday| {
            is_weekday(weekday) && !(from..from + days).contains(&day)
        })?;
    }
    file.flush()
}

impl Writer {
    fn bus_line(&mut self, stops: Vec<u32>, region: u32) -> io::Result<()> {
        let closure = Some(self.random.u32(0..CLOSURES * 10)).filter(|&closure| closure < CLOSURES);
        let runs = BUS_RUNS.map(|(service, count, first, minutes)| match (service, closure) {
            ("school", _) => (format!("school{region}"), count, first, minutes),
            ("weekday", Some(closure)) => (format!("weekday{closure}"), count, first, minutes),
            _ => (service.to_owned(), count, first, minutes),
        });
        self.line(stops, 3, 1, &runs)
    }

    fn rail_line(&mut self, stops: Vec<u32>, minutes: i32) -> io::Result<()> {
        if stops.len() < 2 {
            return Ok(());
        }
        self.line(stops, 2, minutes, &[("daily".to_owned(), 18, Seconds::hours(5), 60)])
    }

    fn line(
        &mut self,
        mut stops: Vec<u32>,
        route_type: u8,
        minutes: i32,
        runs: &[(String, i32, Seconds, i32)],
    ) -> io::Result<()> {
        self.line_count += 1;
        writeln!(self.routes, "{},{route_type}", self.line_count)?;
        for _ in 0..2 {
            let offset = Seconds::minutes(self.random.i32(0..60));
            let hops: Vec<Seconds> = stops.iter().map(|_| Seconds::minutes(minutes + self.random.i32(0..2))).collect();
            for (service, count, first, interval) in runs {
                for run in 0..*count {
                    self.trip_count += 1;
                    self.call_count += stops.len();
                    writeln!(self.trips, "{},{},{service}", self.trip_count, self.line_count)?;
                    let mut time = *first + offset + Seconds::minutes(run * interval);
                    for (sequence, (stop, &hop)) in stops.iter().zip(&hops).enumerate() {
                        writeln!(self.stop_times, "{0},{stop},{sequence},{1},{1}", self.trip_count, time.to_clock())?;
                        time += hop;
                    }
                }
            }
            stops.reverse();
        }
        Ok(())
    }
}
