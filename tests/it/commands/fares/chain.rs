//! Stops S0, S1 and so on, with a line from each to the next by way of a stop M.

use serde_json::{Value, json};

use crate::commands::{Outcome, User};

pub const LINES: usize = 5;
/// Line Ln leaves n times so many minutes after L0, and takes half as long.
pub const STEP: i64 = 30;
/// The minutes of the day at which L0 leaves.
pub const STARTS: [i64; 4] = [7 * 60 + 30, 11 * 60 + 30, 18 * 60 + 45, 21 * 60 + 4];
/// It is a Monday, and the timetable has the whole week.
pub const DATE: &str = "2026-06-01";

pub struct Chain(pub User);

pub fn clock(minutes: i64) -> String {
    format!("{:02}:{:02}:00", minutes / 60, minutes % 60)
}

/// Makes the request for the rides from one stop to a later one that follow the `start` of L0.
pub fn request(from: usize, to: usize, date: &str, start: i64) -> Value {
    let time = format!("{date}T{}", clock(start + from as i64 * STEP));
    json!({"op": "plan", "from": format!("S{from}"), "to": format!("S{to}"), "depart_at": time})
}

impl Chain {
    /// Stop Sn lies in zone n, and Mn in zone mn. Even lines belong to the operator `even`, and others to `odd`.
    pub fn new() -> Self {
        let chain = Self(User::new());
        let (mut stops, mut routes, mut trips, mut calls) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for line in 0..=LINES {
            stops.push(format!("S{line},Stop {line},{line},8,{line}\nM{line},Halt {line},{line}.5,8,m{line}"));
        }
        for line in 0..LINES {
            routes.push(format!("L{line},L{line},3,{}", ["even", "odd"][line % 2]));
            for start in STARTS {
                trips.push(format!("L{line}-{start},L{line},all"));
                let times = [0, 5, STEP / 2].map(|later| clock(start + line as i64 * STEP + later));
                let stops = [format!("S{line}"), format!("M{line}"), format!("S{}", line + 1)];
                calls.extend((0..3).map(|call| format!("L{line}-{start},{},{call},{}", stops[call], times[call])));
            }
        }
        let weeks = ["all,1,1,1,1,1,1,1", "weekdays,1,1,1,1,1,0,0", "weekend,0,0,0,0,0,1,1"];
        let calendar = "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date";
        chain
            .with("agency", "agency_id,agency_name,agency_timezone\neven,Even,Europe/Zurich\nodd,Odd,Europe/Zurich")
            .with_rows("stops", "stop_id,stop_name,stop_lat,stop_lon,zone_id", stops)
            .with_rows("routes", "route_id,route_short_name,route_type,agency_id", routes)
            .with_rows("calendar", calendar, weeks.map(|week| format!("{week},20260601,20260607")))
            .with_rows("trips", "trip_id,route_id,service_id", trips)
            .with_rows("stop_times", "trip_id,stop_id,stop_sequence,departure_time", calls)
    }

    pub fn with(self, table: &str, content: &str) -> Self {
        self.0.write(&format!("chain/{table}.txt"), content);
        self
    }

    pub fn with_rows(self, table: &str, header: &str, rows: impl IntoIterator<Item = String>) -> Self {
        self.with(table, &[header.to_owned()].into_iter().chain(rows).collect::<Vec<_>>().join("\n"))
    }

    /// Returns the `fare` of each request's only journey.
    pub fn fares(&self, requests: &[Value]) -> Vec<Value> {
        let input: String = requests.iter().map(|request| format!("{request}\n")).collect();
        let outcome = Outcome::of(self.0.command("batch chain"), &input);
        assert_eq!(outcome.out.lines().count(), requests.len(), "{outcome:?}");
        let fare = |line: &str| {
            let reply: Value = serde_json::from_str(line).unwrap();
            assert_eq!(reply["journeys"].as_array().map(Vec::len), Some(1), "{reply}");
            reply["journeys"][0]["fare"].clone()
        };
        outcome.out.lines().map(fare).collect()
    }

    /// Returns each fare as `2.00 USD`, `at least 2.00 USD` or `none`.
    pub fn totals(&self, requests: &[Value]) -> Vec<String> {
        let total = |fare: Value| match (fare["amount"].as_str(), fare["currency"].as_str()) {
            (Some(amount), Some(currency)) if fare["complete"] == true => format!("{amount} {currency}"),
            (Some(amount), Some(currency)) => format!("at least {amount} {currency}"),
            _ => "none".to_owned(),
        };
        self.fares(requests).into_iter().map(total).collect()
    }
}
