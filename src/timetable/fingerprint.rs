//! Tells timetables apart.

use xxhash_rust::xxh3::Xxh3;

use super::{Table, Timetable};

impl Timetable {
    /// Hashes what changes refer to, the trips' ids, lines, stops and times, into sixteen hexadecimal digits.
    ///
    /// Names, import options and calendars are left out, so that a scenario outlives a renamed file, another walking
    /// speed, and a calendar that moves with the day of import. Scenarios store it, so it must never change.
    pub(crate) fn fingerprint(&self) -> String {
        let data = &self.data;
        let digest = |feed: &dyn Fn(&mut Xxh3)| {
            let mut hasher = Xxh3::new();
            feed(&mut hasher);
            hasher.digest()
        };
        let text = |hasher: &mut Xxh3, text: &str| {
            hasher.update(text.as_bytes());
            hasher.update(&[0]);
        };
        let patterns = data.patterns.iter().map(|calls| {
            digest(&|hasher| {
                for call in calls {
                    text(hasher, &data.stops[call.stop].id);
                    hasher.update(&call.sequence.to_le_bytes());
                }
            })
        });
        let timings = data.timings.iter().map(|times| {
            let seconds = || times.iter().flat_map(|time| [time.arrival.0, time.departure.0]);
            digest(&|hasher| seconds().for_each(|seconds| hasher.update(&seconds.to_le_bytes())))
        });
        let patterns: Table<_, u64> = patterns.collect();
        let timings: Table<_, u64> = timings.collect();
        let trips = data.trips.iter().map(|trip| {
            digest(&|hasher| {
                text(hasher, &trip.id);
                text(hasher, &data.lines[trip.line].id);
                hasher.update(&patterns[trip.pattern].to_le_bytes());
                hasher.update(&timings[trip.timing].to_le_bytes());
                hasher.update(&trip.start.0.to_le_bytes());
            })
        });
        // A sum, so that the order of the rows does not count.
        format!("{:016x}", trips.fold(0, u64::wrapping_add))
    }
}
