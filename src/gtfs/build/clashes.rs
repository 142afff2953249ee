//! Keeps apart the ids that several feeds use.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::gtfs::tables::ReadFeed;
use crate::gtfs::tables::joined::JoinedTables;

/// Rewrites each stop, line, operator and trip id that occurs in more than one feed as `FEED:id`.
pub(super) fn keep_apart(feeds: &mut [ReadFeed], joined: &mut JoinedTables) {
    if feeds.len() < 2 {
        return;
    }
    let owners = |rows: fn(&ReadFeed) -> Range<usize>| -> Vec<&str> {
        feeds.iter().flat_map(|feed| rows(feed).map(|_| feed.files.name.as_str())).collect()
    };
    qualify(joined.stops.iter_mut().map(|stop| &mut stop.id).collect(), &owners(|feed| feed.stops.clone()));
    qualify(joined.lines.iter_mut().map(|line| &mut line.id).collect(), &owners(|feed| feed.lines.clone()));
    qualify(
        joined.operators.iter_mut().map(|operator| &mut operator.id).collect(),
        &owners(|feed| feed.operators.clone()),
    );
    let trip_owners = owners(|feed| 0..feed.trips.len());
    qualify(feeds.iter_mut().flat_map(|feed| feed.trips.iter_mut()).map(|trip| &mut trip.id).collect(), &trip_owners);
}

fn qualify(mut ids: Vec<&mut String>, owners: &[&str]) {
    // Again and again, since `FEED:id` may be what another feed already calls something.
    loop {
        let mut uses: FxHashMap<&str, u32> = FxHashMap::default();
        ids.iter().for_each(|id| *uses.entry(id).or_default() += 1);
        let clashing: Vec<usize> = (0..ids.len()).filter(|&index| uses[ids[index].as_str()] > 1).collect();
        if clashing.is_empty() {
            return;
        }
        let mut renamed: FxHashMap<String, u32> = FxHashMap::default();
        for index in clashing {
            let id = format!("{}:{}", owners[index], ids[index]);
            let earlier = renamed.entry(id.clone()).and_modify(|count| *count += 1).or_insert(0);
            // Two ids of one feed can meet too, and the same prefix would never part them.
            *ids[index] = if *earlier == 0 { id } else { format!("{id}:{earlier}") };
        }
    }
}
