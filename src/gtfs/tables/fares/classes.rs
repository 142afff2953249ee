//! `fare_attributes.txt` and `fare_rules.txt`: Fares v1.

use super::fields::{Subjects, money, unless_blank};
use crate::gtfs::ImportError;
use crate::gtfs::csv::field::Ids;
use crate::gtfs::csv::values;
use crate::gtfs::report::quoted;
use crate::gtfs::source::reader::FeedReader;
use crate::gtfs::table_name::TableName;
use crate::gtfs::tables::interner::Interner;
use crate::timetable::fares::{ClassId, ClassRule, FareClass, FareClasses, FareZoneId};
use crate::timetable::{Id, Table};

pub(super) fn read(feed: &FeedReader, subjects: &Subjects) -> Result<FareClasses, ImportError> {
    let (classes, ids) = attributes(feed, subjects)?;
    let mut zone_ids: Interner<FareZoneId, str> = Interner::default();
    zone_ids.intern("");
    let zones = subjects.zones.iter().map(|(stop, zone)| (*stop, zone_ids.intern(zone))).collect();

    let mut rules: Vec<Vec<ClassRule>> = vec![Vec::new()];
    let mut has_rows = Table::filled(classes.len(), false);
    let mut is_any_known = false;
    let mut rows = 0_u32;
    let columns = ["fare_id", "route_id", "origin_id", "destination_id", "contains_id"];
    feed.each_row(TableName::FareRules, 1, columns, |[id, route, origin, destination, contains]| {
        rows += 1;
        let class = id.known(&ids)?;
        is_any_known = true;
        // A class whose rows are all skipped must not hold everywhere.
        has_rows[class] = true;
        let line = route.known_or_blank(subjects.routes)?.map(|route| route.line);
        let [origin, destination, contains] = [origin, destination, contains].map(|zone| zone_ids.intern(zone.text));
        rules.resize_with(rules.len().max(origin.index() + 1), Vec::new);
        rules[origin.index()].push(ClassRule { destination, class, line, contains });
        Ok(())
    })?;
    if rows > 0 && !is_any_known {
        return Err(feed.error("fare_rules.txt: no row names a fare that can be used"));
    }
    let without_rules: Vec<ClassId> = classes.ids().filter(|&class| !has_rows[class]).collect();
    if rows > 0 {
        for &class in &without_rules {
            let message = "a fare has no rule, though others have; it holds only where none of those does";
            feed.report().table(TableName::FareAttributes, message, quoted(&classes[class].id));
        }
    }
    rules.resize_with(zone_ids.into_table().len(), Vec::new);
    for rules in &mut rules {
        rules.sort_unstable();
        rules.dedup();
    }
    Ok(FareClasses { classes, rules: rules.into(), without_rules, zones })
}

fn attributes(
    feed: &FeedReader,
    subjects: &Subjects,
) -> Result<(Table<ClassId, FareClass>, Ids<ClassId>), ImportError> {
    let (mut classes, mut ids) = (Table::default(), Ids::default());
    let agencies = &subjects.agencies.by_id;
    let columns = ["fare_id", "price", "currency_type", "transfers", "transfer_duration", "agency_id"];
    feed.each_row(TableName::FareAttributes, 4, columns, |[id, amount, currency, transfers, duration, agency]| {
        let own_id = id.new_id(&ids)?;
        let price = money(amount, currency)?;
        if price.minor < 0 {
            return Err(amount.skip("is negative; row skipped"));
        }
        // A feed's only agency need not have an id.
        let agency = if agencies.len() > 1 { agency.known_or_blank(agencies)? } else { None };
        let class = FareClass {
            id: own_id.clone(),
            price,
            most_transfers: unless_blank(transfers, values::whole)?,
            transfer_duration: unless_blank(duration, values::seconds)?,
            operator: agency.map(|(operator, _)| operator),
        };
        ids.insert(own_id, classes.push(class));
        Ok(())
    })?;
    Ok((classes, ids))
}
